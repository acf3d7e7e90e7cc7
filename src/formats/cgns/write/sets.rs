//! A mesh's patches, regions and node sets, as nodes that refer to its elements.

use super::layout::{ZoneLayout, index_array};
use super::periodic::add_periodics;
use super::sections::ElementNumbers;
use super::settings::{add_data_sets, add_reference_state, add_user_data};
use crate::base::error::Result;
use crate::formats::cgns::document::Data;
use crate::formats::cgns::standard::boundary_types::ID_NOTE;
use crate::formats::cgns::standard::index_space::GridLocation;

use crate::base::memory;
use crate::mesh::{Label, Mesh, NO_FACE, PatchKind};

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

/// The members of a set, in the order of their element numbers. Only settings need that.
fn rows_by_number(label: &Label, numbers: &[i64]) -> Result<Vec<usize>> {
    let has_settings = label.settings.for_output().next().is_some();
    let mut rows = memory::collect(0..if has_settings { numbers.len() } else { 0 })?;
    rows.sort_unstable_by_key(|&row| (numbers[row], row));
    Ok(rows)
}

/// `rows` is from [`rows_by_number`].
fn add_boundary(
    layout: &mut ZoneLayout,
    label: &Label,
    location: GridLocation,
    mut numbers: Vec<i64>,
    rows: &[usize],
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
    add_data_sets(layout, node, label, rows)?;
    Ok(layout.document.records[node].name.as_str().to_owned())
}

pub fn add_sets(layout: &mut ZoneLayout, mesh: &Mesh, numbers: &mut ElementNumbers) -> Result<()> {
    add_reference_state(layout, mesh)?;
    let mut names = Vec::new();
    for (at, patch) in mesh.patches.iter().enumerate() {
        let elements = match numbers.patches.get_mut(at) {
            Some(elements) => std::mem::take(elements),
            None => node_numbers(mesh.patch_nodes(at)?.values().iter().copied())?,
        };
        let mut rows = rows_by_number(&patch.label, &elements)?;
        // Among polyhedra, a face that no cell has gets no element.
        if !rows.is_empty() && elements.len() < patch.face_count() {
            let faces = mesh.patch_faces(at)?;
            let written = memory::collect((0..faces.len()).filter(|&row| faces[row] != NO_FACE))?;
            rows.iter_mut().for_each(|row| *row = written[*row]);
        }
        names.push(if elements.is_empty() {
            String::new()
        } else {
            add_boundary(layout, &patch.label, face_location(mesh), elements, &rows)?
        });
    }
    for region in mesh.regions.iter().filter(|region| !region.cells.is_empty()) {
        let (label, cells) =
            (&region.label, memory::collect(region.cells.iter().map(|&cell| numbers.cell(cell)))?);
        if label.kind != PatchKind::Unspecified {
            let rows = rows_by_number(label, &cells)?;
            add_boundary(layout, label, GridLocation::CellCenter, cells, &rows)?;
        } else {
            let node = layout.add_subregion(label.name.as_str(), mesh.dimension)?;
            add_points(layout, node, GridLocation::CellCenter, cells)?;
            layout.add_family_name(node, label.type_name.as_str(), None)?;
            layout.document.add_text(node, ID_NOTE, "Descriptor_t", &label.id.to_string())?;
            add_user_data(layout, node, label)?;
        }
    }
    for set in mesh.node_sets.iter().filter(|set| !set.nodes.is_empty()) {
        let node = layout.add_subregion(set.name(), mesh.dimension)?;
        add_points(layout, node, GridLocation::Vertex, node_numbers(set.nodes.iter().copied())?)?;
    }
    add_periodics(layout, mesh, &names)
}
