//! The sample meshes, changed or with a solution.

use crate::common::*;
use meshferry::{Location, Mesh};

pub fn strip_with(changes: &[(&str, &str)]) -> meshferry::Result<Mesh> {
    try_read("a.msh", changes.iter().fold(data("strip.msh"), |text, (old, new)| replaced(&text, old, new)))
}

pub fn strip() -> Mesh {
    strip_with(&[]).unwrap()
}

pub fn with_solution(name: &str, content: impl AsRef<[u8]>) -> meshferry::Result<Mesh> {
    let mut mesh = parse("a.cas", data(name));
    meshferry::read_fields(&mut mesh, Folder::new().put("a.dat", content), &options(""))?;
    Ok(mesh)
}

pub type Described<'a> = (&'a str, &'a str, Location, Option<&'a [i32]>, &'a [f64]);

pub fn fields(mesh: &Mesh) -> Vec<Described<'_>> {
    mesh.fields()
        .iter()
        .map(|field| (field.name(), field.standard_name(), field.location(), field.ids(), field.values()))
        .collect()
}
