//! What the fuzz targets share. Any error is a fine outcome; a panic, a hang or a huge allocation is a finding.

use std::path::PathBuf;

use meshferry::{Mesh, Options};

/// A file in the current folder, which `scripts/fuzz.sh` puts in memory.
pub fn put(name: &str, bytes: &[u8]) -> PathBuf {
    std::fs::write(name, bytes).unwrap();
    name.into()
}

pub fn options() -> Options {
    let mut options = Options::new();
    options.set("threads", "1").unwrap();
    options
}

/// Asks a mesh all that a solver might, and writes it in the format that `choice` picks.
pub fn exercise(mesh: &Mesh, choice: usize) {
    assert!(mesh.cell_nodes().values().iter().all(|&node| (node as usize) < mesh.node_count()));
    let _ = (mesh.cell_geometry(), mesh.face_geometry(), mesh.cell_faces(), mesh.edges());
    (0..mesh.patches().len()).for_each(|patch| drop(mesh.patch_nodes(patch)));
    let names = ["out.msh", "out.adf", "out.lb8.ugrid", "out.grd", "out.vtu", "out.dat"];
    let mut options = options();
    if choice / names.len() % 2 == 1 {
        options.set("order", "1").unwrap().set("polyhedra", "split").unwrap();
    }
    let _ = (meshferry::write(mesh, names[choice % names.len()], &options), mesh.check());
}

pub fn as_mesh(name: &str, bytes: &[u8]) {
    if let Ok(mesh) = meshferry::read(put(name, bytes), &options()) {
        exercise(&mesh, bytes.len());
    }
}

/// The input's two halves, which a line of `%%` parts.
pub fn halves(bytes: &[u8]) -> (&[u8], &[u8]) {
    const MARK: &[u8] = b"\n%%\n";
    let at = bytes.windows(MARK.len()).position(|window| window == MARK);
    at.map_or((bytes, &[]), |at| (&bytes[..at], &bytes[at + MARK.len()..]))
}

pub fn as_mesh_and_solution(name: &str, bytes: &[u8]) {
    let (grid, solution) = halves(bytes);
    if let Ok(mut mesh) = meshferry::read(put(name, grid), &options())
        && meshferry::read_fields(&mut mesh, put("in.dat", solution), &options()).is_ok()
    {
        exercise(&mesh, bytes.len());
    }
}
