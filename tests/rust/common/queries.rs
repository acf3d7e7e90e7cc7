//! What a mesh holds, in forms that are easy to compare.

use meshferry::{Field, Mesh, PatchKind};

pub fn patches(mesh: &Mesh) -> Vec<(&str, PatchKind, usize)> {
    mesh.patches().iter().map(|patch| (patch.name(), patch.kind(), patch.face_count())).collect()
}

pub fn regions(mesh: &Mesh) -> Vec<(&str, &[i32])> {
    mesh.regions().iter().map(|region| (region.name(), region.cells())).collect()
}

pub fn volumes(mesh: &Mesh) -> &[f64] {
    &mesh.cell_geometry().unwrap().volumes
}

pub fn point(mesh: &Mesh, node: i32) -> [f64; 3] {
    let columns = mesh.space_dimension();
    std::array::from_fn(
        |axis| if axis < columns { mesh.coordinates()[node as usize * columns + axis] } else { 0.0 },
    )
}

/// The right-hand area vector of a loop by the shoelace formula, or the right-hand side of an edge.
pub fn area_of(mesh: &Mesh, nodes: &[i32]) -> [f64; 3] {
    let points: Vec<_> = nodes.iter().map(|&node| point(mesh, node)).collect();
    if let [a, b] = points[..] {
        return [b[1] - a[1], a[0] - b[0], 0.0];
    }
    std::array::from_fn(|axis| {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        points.iter().zip(points.iter().cycle().skip(1)).map(|(a, b)| (a[u] * b[v] - a[v] * b[u]) / 2.0).sum()
    })
}

/// The sum of a patch's area vectors.
pub fn patch_area(mesh: &Mesh, name: &str) -> [f64; 3] {
    let patch = mesh.patches().iter().position(|patch| patch.name() == name).unwrap();
    let areas: Vec<_> = mesh.patch_nodes(patch).unwrap().iter().map(|nodes| area_of(mesh, nodes)).collect();
    std::array::from_fn(|axis| areas.iter().map(|area| area[axis]).sum())
}

pub fn faces_of(mesh: &Mesh) -> Vec<(Vec<i32>, [i32; 2])> {
    let table = mesh.faces().unwrap();
    table.nodes().iter().map(<[i32]>::to_vec).zip(table.cells().iter().copied()).collect()
}

#[track_caller]
pub fn field<'m>(mesh: &'m Mesh, name: &str) -> &'m Field {
    mesh.fields()
        .iter()
        .rfind(|field| field.name() == name)
        .unwrap_or_else(|| panic!("no {name} in {:?}", mesh.fields()))
}
