//! The faces that a series has stored. A later step numbers its faces by them, whatever order its mesh has.

use std::collections::HashMap;

use crate::base::error::{Error, Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::standard::elements::{Codes, Section, Types};
use crate::formats::cgns::standard::index_space::ZoneSize;
use crate::formats::cgns::tree::Node;
use crate::mesh::{CellType, Lists, Location, Mesh, NO_FACE};
use crate::topology::{direction, find_faces};

pub struct FaceSection {
    pub name: String,
    pub face_type: CellType,
    pub nodes: Lists,
}

/// A mesh's faces among the stored ones.
pub struct FaceNumbers {
    /// The element of each face, or 0.
    pub faces: Vec<i64>,
    /// Whether the element points against the face.
    pub turned: Vec<bool>,
    /// The elements of each patch.
    pub patches: Vec<Vec<i64>>,
}

/// The sections after the cells, in a zone that we laid out for a mesh like this one.
pub fn read_face_sections(zone: Node, mesh: &Mesh) -> Result<Vec<FaceSection>> {
    let size = ZoneSize::of(zone)?;
    if (size.vertex_count(), size.cell_count()) != (mesh.node_count(), mesh.cell_count()) {
        return Err(other_sizes());
    }
    let (mut sections, nodes) = (Vec::new(), 1..size.vertex_count() as i64 + 1);
    let elements =
        zone.children()?.into_iter().filter(|child| child.label().is_ok_and(|label| label == "Elements_t"));
    for node in elements {
        let Section { types, rows, .. } = Section::read(node, Codes::of_tree(zone), nodes.clone())?;
        if let Types::All(Some(face_type)) = types {
            let section = FaceSection { name: node.name().to_owned(), face_type, nodes: rows };
            sections.extend((face_type.dimension() + 1 == mesh.dimension).then_some(section));
        }
    }
    Ok(sections)
}

fn other_sizes() -> Error {
    error!(Topology, "the step has other sizes than the series")
}

fn sorted(corners: &[i32]) -> Vec<i32> {
    let mut sorted = corners.to_vec();
    sorted.sort_unstable();
    sorted
}

/// `first` is the number of the first section's first element.
pub fn number_by_stored(mesh: &Mesh, sections: &[FaceSection], first: i64, job: &Job) -> Result<FaceNumbers> {
    let loops = sections.iter().flat_map(|section| {
        let corners = section.face_type.shape().corner_count();
        section.nodes.iter().map(move |nodes| &nodes[..corners.unwrap_or(nodes.len())])
    });
    if loops.clone().flatten().any(|&node| node as usize >= mesh.node_count()) {
        return Err(other_sizes());
    }
    let table = mesh.faces_during(job)?;
    let (mut faces, mut turned, mut strays) =
        (memory::zeroed(table.len())?, memory::zeroed(table.len())?, HashMap::new());
    for ((face, corners), number) in
        find_faces(mesh, table, loops.clone())?.into_iter().zip(loops).zip(first..)
    {
        match usize::try_from(face) {
            Ok(face) => {
                (faces[face], turned[face]) = (number, direction(corners) != direction(table.nodes.row(face)))
            }
            Err(_) => _ = strays.insert(sorted(corners), number),
        }
    }
    let mut patches = memory::with_capacity(mesh.patches.len())?;
    for patch in 0..mesh.patches.len() {
        let number = |(&face, corners): (&i32, &[i32])| match face {
            NO_FACE => strays.get(&sorted(corners)).copied().unwrap_or(0),
            face => faces[face as usize],
        };
        patches.push(memory::collect(
            mesh.patch_faces(patch)?.iter().zip(mesh.patch_nodes(patch)?.iter()).map(number),
        )?);
    }
    let mut on_faces = mesh.fields.iter().filter(|field| field.location == Location::Faces);
    let stray_field =
        on_faces.find(|field| (0..field.row_count()).any(|row| faces[field.item_of(row) as usize] == 0));
    let stray_patch =
        patches.iter().position(|numbers| numbers.contains(&0)).map(|at| &mesh.patches[at].label.name);
    match stray_patch.or(stray_field.map(|field| &field.name)) {
        None => Ok(FaceNumbers { faces, turned, patches }),
        Some(name) => Err(error!(
            Topology,
            "{name:?} lies on other faces than the series has; it has those that had a patch or a field at its first step"
        )),
    }
}
