//! The `meshferry` command.

use crate::cgns::trees;
use crate::common::*;
use serde_json::{Value, json};

/// The exit status, stdout and stderr.
fn meshferry(arguments: &[&str]) -> (i32, String, String) {
    let output =
        std::process::Command::new(env!("CARGO_BIN_EXE_meshferry")).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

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
fn tree_lists_nodes_and_convert_copies_them() {
    let folder = Folder::new();
    let text = "Base CGNSBase_t 3 3\n  * DimensionalUnits_t \"Gram|Inch|Second|Kelvin|Degree\"\n  \
                Mine Odd_t 1x13:1 2 3 4 5 6 7 8 9 10 11 12 13\n    Half Odd_t 0.5\n  Twin -> :/Base/Mine\n  Lost -> :/No";
    folder.save(&trees::grow(text, ""), "a.cgns", "");
    let [original, copy] = ["a.cgns", "b.cgns"].map(|name| folder.path(name).display().to_string());
    let warning =
        format!("meshferry: warning: {copy}: /Base/Lost links to /No, which the new file does not hold\n");
    assert_eq!(meshferry(&["convert", &original, &copy, "--set", "container=adf"]), (0, "".into(), warning));
    assert!(folder.bytes("b.cgns")[4..].starts_with(b"ADF Database"));
    let expected = "CGNSLibraryVersion  CGNSLibraryVersion_t  R4[1]  3.3\nBase  CGNSBase_t  I4[2]  3 3\n  \
        DimensionalUnits  DimensionalUnits_t  C1[32,5]  \"Gram, Inch, Second, Kelvin, Degree\"\n  \
        Mine  Odd_t  I4[1,13]\n    Half  Odd_t  R8[1]  0.5\n  Twin  -> /Base/Mine\n  Lost  -> /No\n";
    assert_eq!(meshferry(&["tree", &copy]).1, expected);
    assert_eq!(
        meshferry(&["tree", &copy, "/Base/Twin"]).1,
        "Twin  -> /Base/Mine  Odd_t  I4[1,13]\n  Half  Odd_t  R8[1]  0.5\n"
    );
    let followed = meshferry(&["tree", &copy, "--follow-links"]).1;
    assert!(
        followed.matches("Half").count() == 2 && followed.contains("there is no node \"No\""),
        "{followed}"
    );
    assert_eq!(meshferry(&["tree", &copy, "Base/Lost"]).0, 1);
}

#[test]
fn check_tells_errors_from_warnings_by_its_status() {
    let folder = Folder::new();
    folder.save(&trees::grow("Base CGNSBase_t 3 3\n  Mine Odd_t", ""), "odd.cgns", "");
    folder.save(&trees::grow("Base CGNSBase_t 3 3\n  Wing Zone_t 4 1 0", "validate=false"), "bad.cgns", "");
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
        (&["info", DUCT, "--set", "colour=red"], 2, "the options are format, strict, order, polyhedra"),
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
