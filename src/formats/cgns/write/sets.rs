//! A mesh's patches, regions, node sets, periodic pairs and fields, as nodes that refer to its elements.

use std::collections::HashMap;

use super::layout::{Layout, index_array};
use super::sections::Numbers;
use crate::error::Result;
use crate::formats::cgns::index_space::GridLocation;
use crate::formats::cgns::tree::Data;
use crate::formats::export::warn_of_dropped;
use crate::memory;
use crate::mesh::{Field, Label, Location, Mesh, PatchKind, Vector};

fn face_location(mesh: &Mesh) -> GridLocation {
    [GridLocation::Vertex, GridLocation::EdgeCenter, GridLocation::FaceCenter][mesh.dimension - 1]
}

fn add_list(layout: &mut Layout, parent: usize, name: &str, numbers: Vec<i64>) -> Result<()> {
    let (count, greatest) = (numbers.len(), numbers.iter().copied().max().unwrap_or(0) as usize);
    layout.document.add(parent, name, "IndexArray_t", index_array(&[1, count], greatest, move |at| numbers[at])).map(drop)
}

/// A range where the numbers, of which there are some, run on without a gap.
fn add_points(layout: &mut Layout, parent: usize, location: GridLocation, numbers: Vec<i64>) -> Result<()> {
    layout.add_location(parent, location)?;
    if !numbers.windows(2).all(|pair| pair[1] == pair[0] + 1) {
        return add_list(layout, parent, "PointList", numbers);
    }
    let ends = [numbers[0], numbers[numbers.len() - 1]];
    layout.document.add(parent, "PointRange", "IndexRange_t", index_array(&[1, 2], ends[1] as usize, move |end| ends[end])).map(drop)
}

fn node_numbers(nodes: impl IntoIterator<Item = i32>) -> Result<Vec<i64>> {
    memory::collect(nodes.into_iter().map(|node| i64::from(node) + 1))
}

fn add_boundary(layout: &mut Layout, label: &Label, location: GridLocation, mut numbers: Vec<i64>) -> Result<String> {
    let node = layout.add_boundary(label.name.as_str(), label.kind, label.type_name.as_str(), "")?;
    numbers.sort_unstable();
    add_points(layout, node, location, numbers)?;
    if let Ok(id) = i32::try_from(label.id) {
        layout.document.add(node, "Ordinal", "Ordinal_t", Data::numbers(&[id])?)?;
    }
    Ok(layout.document.records[node].name.as_str().to_owned())
}

pub fn add_sets(layout: &mut Layout, mesh: &Mesh, numbers: &mut Numbers) -> Result<()> {
    let (mut names, mut empty) = (Vec::new(), Vec::new());
    for (at, patch) in mesh.patches.iter().enumerate() {
        let elements = match numbers.patches.get_mut(at) {
            Some(elements) => std::mem::take(elements),
            None => node_numbers(mesh.patch_nodes(at)?.values().iter().copied())?,
        };
        if elements.is_empty() {
            empty.push(&patch.label.name);
        }
        names.push(if elements.is_empty() { String::new() } else { add_boundary(layout, &patch.label, face_location(mesh), elements)? });
    }
    for region in &mesh.regions {
        let (label, cells) = (&region.label, memory::collect(region.cells.iter().map(|&cell| numbers.cell(cell)))?);
        if cells.is_empty() {
            empty.push(&label.name);
        } else if label.kind != PatchKind::Unspecified {
            add_boundary(layout, label, GridLocation::CellCenter, cells)?;
        } else {
            let node = layout.add_subregion(label.name.as_str(), mesh.dimension)?;
            add_points(layout, node, GridLocation::CellCenter, cells)?;
            layout.add_family_name(node, label.type_name.as_str(), None)?;
        }
    }
    for set in &mesh.node_sets {
        if set.nodes.is_empty() {
            empty.push(&set.name);
            continue;
        }
        let node = layout.add_subregion(set.name(), mesh.dimension)?;
        add_points(layout, node, GridLocation::Vertex, node_numbers(set.nodes.iter().copied())?)?;
    }
    warn_of_dropped("the empty sets", empty, layout.job);
    add_periodics(layout, mesh, &names)
}

/// Each pair is a connection of the zone with itself, from either side, under the name of that side's patch.
fn add_periodics(layout: &mut Layout, mesh: &Mesh, patch_names: &[String]) -> Result<()> {
    let zone = layout.document.records[layout.zone].name.as_str().to_owned();
    for (periodic, side) in mesh.periodics.iter().flat_map(|periodic| [(periodic, 0), (periodic, 1)]) {
        let holder = layout.connections()?;
        let node = layout.add_near(holder, &patch_names[periodic.patches[side]], "GridConnectivity_t", Data::text(&zone))?;
        layout.document.add_text(node, "GridConnectivityType", "GridConnectivityType_t", "Abutting1to1")?;
        for (name, side) in [("PointList", side), ("PointListDonor", 1 - side)] {
            add_list(layout, node, name, node_numbers(periodic.nodes.iter().map(|pair| pair[side]))?)?;
        }
        layout.add_periodic(node, &motion_of(&if side == 0 { periodic.transform } else { inverse(&periodic.transform) }))?;
    }
    Ok(())
}

fn inverse(transform: &[[f64; 4]; 3]) -> [[f64; 4]; 3] {
    [0, 1, 2].map(|row| {
        let [x, y, z] = transform.map(|other| other[row]);
        [x, y, z, -Vector([x, y, z]).dot(Vector(transform.map(|other| other[3])))]
    })
}

/// `[R | t]` as a centre, the angles of turns about x, then y, then z, and a translation along the axis.
fn motion_of(m: &[[f64; 4]; 3]) -> [[f64; 3]; 3] {
    const NOISE: f64 = 1e-7;
    let (shift, cos) = (Vector(m.map(|row| row[3])), (m[0][0] + m[1][1] + m[2][2] - 1.0) / 2.0);
    let twice_sine = Vector([m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]]);
    if cos > 0.0 && twice_sine.length() < NOISE {
        return [[0.0; 3], [0.0; 3], shift.0];
    }
    // Near half a turn the sine tells nothing, and the axis is the longest column of R + R' - 2 cos I.
    let columns = [0, 1, 2].map(|column| Vector([0, 1, 2].map(|row| m[row][column] + m[column][row] - 2.0 * cos * f64::from(row == column))));
    let longest = columns.into_iter().max_by(|one, other| one.length().total_cmp(&other.length())).unwrap_or(Vector::Z).unit();
    let axis = if cos > 0.0 { twice_sine.unit() } else { longest };
    let angle = (twice_sine.dot(axis) / 2.0).atan2(cos);
    let along = axis * shift.dot(axis);
    let centre = (shift - along + axis.cross(shift) * (1.0 / (angle / 2.0).tan())) * 0.5;
    let angles = match axis.0.iter().filter(|part| part.abs() > NOISE).count() {
        1 => axis.0.map(|part| part.round() * angle),
        _ if m[0][0].hypot(m[1][0]) < NOISE => [(-m[1][2]).atan2(m[1][1]), -m[2][0].signum() * std::f64::consts::FRAC_PI_2, 0.0],
        _ => [m[2][1].atan2(m[2][2]), (-m[2][0]).atan2(m[0][0].hypot(m[1][0])), m[1][0].atan2(m[0][0])],
    };
    [centre.0, angles, along.0]
}

/// Fields over all nodes or cells are solutions. The others are sub-regions, one for each list of items.
pub fn add_fields<'a>(layout: &mut Layout<'a>, mesh: &'a Mesh, numbers: &Numbers) -> Result<()> {
    let is_lost = |field: &Field| field.values.is_empty() || (field.location == Location::Faces && mesh.dimension == 1);
    warn_of_dropped("the fields that are empty or lie on the ends of lines", mesh.fields.iter().filter(|field| is_lost(field)).map(|field| &field.name), layout.job);
    let mut holders = HashMap::new();
    for field in mesh.fields.iter().filter(|field| !is_lost(field)) {
        let rows = field.values.len() / field.components;
        let (location, total) = match field.location {
            Location::Nodes => (GridLocation::Vertex, mesh.node_count()),
            Location::Cells => (GridLocation::CellCenter, mesh.cell_count()),
            Location::Faces => (face_location(mesh), 0),
        };
        let (key, is_whole) = ((field.location as i32, field.ids().filter(|_| rows != total)), rows == total);
        if !holders.contains_key(&key) {
            let holder = if is_whole { layout.add_solution(location)? } else { add_partial_holder(layout, mesh, field, location, numbers)? };
            holders.insert(key, holder);
        }
        let mut row_of = memory::zeroed::<i32>(if is_whole { field.ids().map_or(0, <[i32]>::len) } else { 0 })?;
        field.ids().unwrap_or(&[]).iter().zip(0..).take(row_of.len()).for_each(|(&id, row)| row_of[id as usize] = row);
        let (row_of, order) = (std::sync::Arc::new(row_of), (is_whole && field.location == Location::Cells).then(|| numbers.cell_order.clone()));
        let row = move |at: usize| {
            let item = order.as_ref().map_or(at, |order| order.place_of(at) as usize);
            row_of.get(item).map_or(item, |&row| row as usize)
        };
        layout.add_field(holders[&key], [field.name(), field.standard_name()], &[rows], (&field.values, field.components), row)?;
    }
    Ok(())
}

fn add_partial_holder(layout: &mut Layout, mesh: &Mesh, field: &Field, location: GridLocation, numbers: &Numbers) -> Result<usize> {
    let ids = (0..field.values.len() / field.components).map(|row| field.ids().map_or(row as i32, |ids| ids[row]));
    let (points, dimension) = match field.location {
        Location::Nodes => (node_numbers(ids)?, mesh.dimension),
        Location::Cells => (memory::collect(ids.map(|cell| numbers.cell(cell)))?, mesh.dimension),
        Location::Faces => (memory::collect(ids.map(|face| numbers.face(face)))?, mesh.dimension - 1),
    };
    let name = layout.document.default_name(layout.zone, &format!("{}Values", location.name()));
    let holder = layout.add_subregion(&name, dimension)?;
    add_points(layout, holder, location, points).map(|()| holder)
}
