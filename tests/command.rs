//! The `meshferry` command.

#![cfg(feature = "cli")]

mod common;

use common::*;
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
        out.contains("midplane   3  symmetry  6662      3") && include_str!("../README.md").contains(&out),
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
            "name": name, "id": id, "kind": kind, "type_name": type_name, "type_code": type_code, "faces": faces,
        })
    };
    let expected = json!({
        "file": "tests/data/refined.cas", "format": "fluent", "cell_dimension": 2, "space_dimension": 2,
        "nodes": 13, "cells": 6, "cell_types": {"QUAD_4": 5, "POLYGON": 1},
        "bounds": {"min": [0.0, 0.0], "max": [6.0, 2.0]}, "size": 12.0,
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
fn failures_have_a_status_and_print_only_to_stderr() {
    for (arguments, status, phrase) in [
        (&["info", "absent.msh"][..], 1, "meshferry: error: absent.msh: cannot open"),
        (&["convert", DUCT, "a.stl"], 1, "the name tells no format"),
        (&["info", DUCT, "--set", "colour=red"], 2, "the options are format, orient, threads, binary"),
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
    let manual = include_str!("../docs/command.md");
    let options = meshferry::Options::common()
        .iter()
        .chain(meshferry::formats().iter().flat_map(|format| format.options()));
    for name in
        meshferry::formats().iter().map(|format| format.name()).chain(options.map(|option| option.key()))
    {
        assert!(out.contains(&format!("{name} ")) && manual.contains(&format!("| `{name}` |")), "{name}");
    }
}
