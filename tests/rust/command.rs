//! The `meshferry` command.

use crate::cgns::trees::grow;
use crate::common::*;
use meshferry::{Location, PatchKind};
use serde_json::{Value, json};

#[test]
fn the_readme_shows_what_info_prints() {
    let (status, out, err) = meshferry(&["info", DUCT]);
    assert_eq!((status, err.as_str()), (0, ""));
    assert!(
        out.contains("midplane   3  symmetry  6662      3") && include_str!("../../README.md").contains(&out),
        "{out}"
    );
}

#[test]
fn json_goes_to_stdout_and_warnings_to_stderr() {
    let (status, out, err) = meshferry(&["info", "--json", "tests/data/refined.cas"]);
    let warning = "tests/data/refined.cas: skipped the unknown sections 99";
    assert_eq!((status, err), (0, format!("meshferry: warning: {warning}\n")));
    let patch = |name, id, kind, type_name, type_code, faces| {
        json!({
            "name": name, "id": id, "kind": kind, "type_name": type_name, "type_code": type_code,
            "family": "", "faces": faces,
        })
    };
    let expected = json!({
        "file": "tests/data/refined.cas", "format": "fluent", "cell_dimension": 2, "space_dimension": 2,
        "nodes": 13, "cells": 6, "cell_types": {"QUAD_4": 5, "POLYGON": 1},
        "bounds": {"min": [0.0, 0.0], "max": [6.0, 2.0]}, "size": 12.0,
        "length_unit": null, "times": [], "iterations": [], "step": null,
        "negative_cells": 0, "parent_cells": 1, "overlaps": 0,
        "patches": [
            patch("bottom", 4, "periodic", "periodic", 12, 4), patch("shadow-5", 5, "periodic", "shadow", 8, 4),
            patch("left", 6, "inlet", "velocity-inlet", 10, 1), patch("right", 7, "outlet", "pressure-outlet", 5, 2),
        ],
        "regions": [{"name": "air", "id": 2, "kind": "unspecified", "type_name": "fluid", "cells": 6}],
        "node_sets": [],
        "periodics": [{
            "patch": 0, "shadow": 1, "faces": 4,
            "transform": [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 2.0], [0.0, 0.0, 1.0, 0.0]],
        }],
        "fields": [],
        "warnings": [warning],
    });
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap(), expected);
}

#[test]
fn convert_takes_options_and_solutions() {
    let folder = Folder::new();
    let [mesh, solution, copy] =
        ["out", "a.dat", "b.dat"].map(|name| folder.path(name).to_str().unwrap().to_owned());
    assert_eq!(
        meshferry(&["convert", DUCT, &mesh, "--set", "format=fluent", "--set=binary=TRUE"]),
        (0, String::new(), String::new())
    );
    assert!(folder.bytes("out").contains(&0));
    assert_eq!(patches(&folder.read("out")), patches(&read(DUCT)));

    folder.put("a.dat", "(300 (3 2 1 0 1 1 3)(300 310 320))");
    assert_eq!(meshferry(&["convert", "tests/data/strip.msh", &copy, "--fields", &solution]).0, 0);
    let (_, out, _) = meshferry(&["info", "tests/data/strip.msh", "--fields", &copy]);
    assert!(out.contains("SV_T   Temperature    cells     3           1"), "{out}");
}

#[test]
fn check_tells_errors_from_warnings_by_its_status() {
    let folder = Folder::new();
    folder.save(&grow("Base CGNSBase_t 3 3\n  Mine Odd_t", ""), "odd.cgns", "");
    folder.save(&grow("Base CGNSBase_t 3 3\n  Wing Zone_t 4 1 0", "validate=false"), "bad.cgns", "");
    let [odd, bad] = ["odd.cgns", "bad.cgns"].map(|name| folder.path(name).display().to_string());
    let (status, out, _) = meshferry(&["check", &odd]);
    assert!(
        status == 0 && out.starts_with("warning: /Base/Mine: ") && out.ends_with("0 errors, 2 warnings\n"),
        "{out}"
    );
    let (status, out, _) = meshferry(&["check", &bad, "--json"]);
    let finding = json!({
        "severity": "error", "fault": "standard", "place": "/Base/Wing", "message": "it has no ZoneType",
        "location": null, "count": null, "items": [],
    });
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &report["file"], &report["findings"][0]), (1, &json!(bad), &finding));
    assert_eq!((&report["findings"][1]["fault"], &report["error_count"]), (&json!("no_mesh"), &json!(2)));

    let thrice =
        folder.put("thrice.ugrid", "4 0 0 3 0 0 0\n0 0 0 1 0 0 0 1 0 0 0 1\n1 2 3 4 1 2 3 4 1 2 3 4\n");
    let (status, out, _) = meshferry(&["check", thrice.to_str().unwrap()]);
    assert!(status == 1 && out.contains("error: the face on nodes"), "{out}");
}

#[test]
fn failures_have_a_status_and_print_only_to_stderr() {
    for (arguments, status, phrase) in [
        (&["info", "absent.msh"][..], 1, "meshferry: error: absent.msh: cannot open"),
        (&["convert", DUCT, "a.stl"], 1, "the name tells no format"),
        (
            &["info", DUCT, "--set", "colour=red"],
            2,
            "the options are format, input_format, strict, order, polyhedra",
        ),
        (&["info", DUCT, "--set", "orient=maybe"], 2, "expected true, false"),
        (&["info", DUCT, "--set", "threads=0"], 2, "expected 1 to 256"),
        (&["convert", DUCT], 2, "<OUTPUT>"),
    ] {
        let (found, out, err) = meshferry(arguments);
        assert!(found == status && out.is_empty() && err.contains(phrase), "{arguments:?}: {found} {err}");
    }
}

#[test]
fn every_format_and_option_is_listed_and_documented() {
    let (_, out, _) = meshferry(&["formats"]);
    let manual = include_str!("../../docs/command.md");
    let options = meshferry::Options::common()
        .iter()
        .chain(meshferry::formats().iter().flat_map(|format| format.options()));
    for name in
        meshferry::formats().iter().map(|format| format.name()).chain(options.map(|option| option.key()))
    {
        assert!(out.contains(&format!("{name} ")) && manual.contains(&format!("| `{name}` |")), "{name}");
    }
}

#[test]
fn the_command_renames_attaches_solutions_and_then_splits() {
    let folder = Folder::new();
    let mut builder = l_prism_and_cube();
    builder.add_patch_faces("a", 1, PatchKind::Wall, &[6]).unwrap();
    builder.add_patch_faces("b", 2, PatchKind::Wall, &[11]).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field("Pressure", Location::Cells, None, 1, &[4., 4.]).unwrap();
    ["a.cas", "a.dat"].iter().for_each(|name| drop(folder.write(&mesh, name, "")));
    let convert = |rest: &str| meshferry_in_shell(&folder, ":", &format!("convert a.cas b.cgns {rest}"));
    let said = convert(
        "--fields a.dat --rename a=b --rename b=a --rename fluid=air --kind b=far-field --set polyhedra=split",
    );
    assert!(said.ends_with("status 0\n"), "{said}");
    let copy = folder.read("b.cgns");
    assert_eq!(patches(&copy)[..2], [("b", PatchKind::FarField, 4), ("a", PatchKind::Wall, 1)]);
    assert_eq!((copy.regions()[0].name(), copy.fields()[0].values()), ("air", &[4.; 15][..]));
    assert!(
        convert("--rename lid=top")
            .contains("no patch or region is named \"lid\"; the names are [\"a\", \"b\"")
    );
    assert!(convert("--kind a=door").contains("expected unspecified, wall"));
}

#[test]
fn a_conversion_that_fails_still_says_what_the_read_noticed() {
    let folder = Folder::new();
    let misnamed = folder.put("a.b8.ugrid", std::fs::read(DUCT).unwrap());
    let (status, _, err) =
        meshferry(&["convert", misnamed.to_str().unwrap(), "unwritten.msh", "--kind", "absent=wall"]);
    assert!(status == 1 && err.contains("the name says b8") && err.contains("named \"absent\""), "{err}");
}
