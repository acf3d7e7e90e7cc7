//! Whether two meshes are the same.

use std::fmt::Debug;

use meshferry::{Field, Mesh, Patch, Periodic, Region};

use super::{patches, regions};

/// The meshes have the same nodes, cells, faces, sets, periodic pairs and fields.
#[track_caller]
pub fn assert_same(one: &Mesh, other: &Mesh) {
    assert_differ_only_in(one, other, &[]);
}

/// The meshes differ in each of these aspects, named and ordered as in `differences`, and in no other.
#[track_caller]
pub fn assert_differ_only_in(one: &Mesh, other: &Mesh, aspects: &[&str]) {
    let (found, details): (Vec<_>, Vec<_>) = differences([one, other]).into_iter().unzip();
    assert!(found == aspects, "the meshes differ in {found:?}, expected {aspects:?}\n{}", details.join("\n"));
}

fn differences(meshes: [&Mesh; 2]) -> Vec<(&'static str, String)> {
    let all = [
        difference("coordinates", meshes.map(Mesh::coordinates)),
        difference("cells", meshes.map(|mesh| (mesh.cell_types(), mesh.cell_nodes()))),
        difference("faces", meshes.map(|mesh| mesh.faces().unwrap())),
        difference("patches", meshes.map(patches)),
        difference("patch ids", each(meshes, Mesh::patches, Patch::id)),
        difference("patch faces", meshes.map(faces_by_patch)),
        difference("regions", meshes.map(regions)),
        difference("region ids", each(meshes, Mesh::regions, Region::id)),
        difference("node sets", each(meshes, Mesh::node_sets, |set| (set.name(), set.nodes()))),
        difference("periodic patches", each(meshes, Mesh::periodics, Periodic::patches)),
        difference("periodic faces", each(meshes, Mesh::periodics, Periodic::faces)),
        difference("periodic nodes", each(meshes, Mesh::periodics, Periodic::nodes)),
        difference("periodic transforms", each(meshes, Mesh::periodics, Periodic::transform)),
        difference("field names", each(meshes, Mesh::fields, Field::name)),
        difference("field locations", each(meshes, Mesh::fields, Field::location)),
        difference("field ids", each(meshes, Mesh::fields, Field::ids)),
        difference("field components", each(meshes, Mesh::fields, Field::components)),
        difference("field values", each(meshes, Mesh::fields, exact_values)),
    ];
    all.into_iter().flatten().collect()
}

fn difference<T: PartialEq + Debug>(
    aspect: &'static str,
    [one, other]: [T; 2],
) -> Option<(&'static str, String)> {
    (one != other).then(|| (aspect, format!("{aspect}:\n  {one:?}\n  {other:?}")))
}

fn each<'m, Item: 'm, T>(
    meshes: [&'m Mesh; 2],
    items: fn(&Mesh) -> &[Item],
    property: impl Fn(&'m Item) -> T,
) -> [Vec<T>; 2] {
    meshes.map(|mesh| items(mesh).iter().map(&property).collect())
}

fn faces_by_patch(mesh: &Mesh) -> Vec<&[i32]> {
    (0..mesh.patches().len()).map(|patch| mesh.patch_faces(patch).unwrap()).collect()
}

/// As text, which tells any two numbers apart, even the two zeros, and makes all NaNs alike.
fn exact_values(field: &Field) -> String {
    format!("{:?}", field.values())
}
