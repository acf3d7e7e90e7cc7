//! .vtu, .vtm and .pvd files, as VTK and meshio read them.

mod blocks;
mod cell_types;
mod meshio;
mod series;
mod single;
mod steps;

use crate::common::*;
use serde_json::Value;

/// The Pythons with VTK 9.7 or later, and with one from before its wedges turned.
fn both_vtks() -> [String; 2] {
    [("VTK_PYTHON", "vtk"), ("OLD_VTK_PYTHON", "old_vtk")].map(|(variable, folder)| {
        std::env::var(variable).unwrap_or(format!("{}/build/{folder}/bin/python", env!("CARGO_MANIFEST_DIR")))
    })
}

#[track_caller]
fn ask_vtk(folder: &Folder, python: &str, script: &str, files: &[&str]) -> Value {
    let script = format!("{}/tests/peers/{script}", env!("CARGO_MANIFEST_DIR"));
    run(folder, python, &[&[script.as_str()], files].concat());
    serde_json::from_str(&folder.text("vtk.json")).unwrap()
}

/// Every file below the folder, by its path there.
fn files_in(folder: &Folder) -> Vec<String> {
    let listing = run(folder, "find", &[".", "-type", "f", "-o", "-type", "d", "-empty"]);
    let mut paths =
        Vec::from_iter(listing.lines().filter_map(|line| Some(line.strip_prefix("./")?.to_owned())));
    paths.sort();
    paths
}
