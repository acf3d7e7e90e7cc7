//! A mesh's patches, regions and node sets, as nodes that refer to its elements.

use super::layout::{ZoneLayout, index_array};
use super::periodic::add_periodics;
use super::sections::ElementNumbers;
use crate::base::error::Result;
use crate::formats::cgns::document::Data;
use crate::formats::cgns::standard::boundary_types::ID_NOTE;
use crate::formats::cgns::standard::index_space::GridLocation;

use crate::base::memory;
use crate::mesh::{Label, Mesh, PatchKind};

pub fn face_location(mesh: &Mesh) -> GridLocation {
    [GridLocation::Vertex, GridLocation::EdgeCenter, GridLocation::FaceCenter][mesh.dimension - 1]
}

pub fn add_list(layout: &mut ZoneLayout, parent: usize, name: &str, numbers: Vec<i64>) -> Result<()> {
    let (count, greatest) = (numbers.len(), numbers.iter().copied().max().unwrap_or(0) as usize);
    layout
        .document
        .add(parent, name, "IndexArray_t", index_array(&[1, count], greatest, move |at| numbers[at]))
        .map(drop)
}

/// A range where the numbers, of which there are some, run on without a gap.
pub fn add_points(
    layout: &mut ZoneLayout,
    parent: usize,
    location: GridLocation,
    numbers: Vec<i64>,
) -> Result<()> {
    layout.add_location(parent, location)?;
    if !numbers.windows(2).all(|pair| pair[1] == pair[0] + 1) {
        return add_list(layout, parent, "PointList", numbers);
    }
    let ends = [numbers[0], numbers[numbers.len() - 1]];
    layout
        .document
        .add(
            parent,
            "PointRange",
            "IndexRange_t",
            index_array(&[1, 2], ends[1] as usize, move |end| ends[end]),
        )
        .map(drop)
}

pub fn node_numbers(nodes: impl IntoIterator<Item = i32>) -> Result<Vec<i64>> {
    memory::collect(nodes.into_iter().map(|node| i64::from(node) + 1))
}

fn add_boundary(
    layout: &mut ZoneLayout,
    label: &Label,
    location: GridLocation,
    mut numbers: Vec<i64>,
) -> Result<String> {
    let node = layout.add_boundary(
        label.name.as_str(),
        label.kind,
        label.type_name.as_str(),
        label.family.as_str(),
    )?;
    numbers.sort_unstable();
    add_points(layout, node, location, numbers)?;
    if let Ok(id) = i32::try_from(label.id) {
        layout.document.add(node, "Ordinal", "Ordinal_t", Data::numbers(&[id])?)?;
    }
    Ok(layout.document.records[node].name.as_str().to_owned())
}

pub fn add_sets(layout: &mut ZoneLayout, mesh: &Mesh, numbers: &mut ElementNumbers) -> Result<()> {
    let mut names = Vec::new();
    for (at, patch) in mesh.patches.iter().enumerate() {
        let elements = match numbers.patches.get_mut(at) {
            Some(elements) => std::mem::take(elements),
            None => node_numbers(mesh.patch_nodes(at)?.values().iter().copied())?,
        };

        names.push(if elements.is_empty() {
            String::new()
        } else {
            add_boundary(layout, &patch.label, face_location(mesh), elements)?
        });
    }
    for region in mesh.regions.iter().filter(|region| !region.cells.is_empty()) {
        let (label, cells) =
            (&region.label, memory::collect(region.cells.iter().map(|&cell| numbers.cell(cell)))?);
        if label.kind != PatchKind::Unspecified {
            add_boundary(layout, label, GridLocation::CellCenter, cells)?;
        } else {
            let node = layout.add_subregion(label.name.as_str(), mesh.dimension)?;
            add_points(layout, node, GridLocation::CellCenter, cells)?;
            layout.add_family_name(node, label.type_name.as_str(), None)?;
            layout.document.add_text(node, ID_NOTE, "Descriptor_t", &label.id.to_string())?;
        }
    }
    for set in mesh.node_sets.iter().filter(|set| !set.nodes.is_empty()) {
        let node = layout.add_subregion(set.name(), mesh.dimension)?;
        add_points(layout, node, GridLocation::Vertex, node_numbers(set.nodes.iter().copied())?)?;
    }
    add_periodics(layout, mesh, &names)
}
