//! A mesh's fields as solutions and sub-regions.

use super::layout::ZoneLayout;
use super::sections::ElementNumbers;
use super::sets::{add_points, face_location, node_numbers};
use crate::base::error::Result;
use crate::formats::cgns::standard::index_space::GridLocation;

use crate::base::memory;
use crate::mesh::{Field, Location, Mesh};
use std::collections::hash_map::{Entry, HashMap};

pub fn has_elements_to_lie_on(field: &Field, mesh: &Mesh) -> bool {
    let is_on_faces = field.location == Location::Faces && mesh.dimension > 1;
    !field.values.is_empty() && (is_on_faces || matches!(field.location, Location::Nodes | Location::Cells))
}

/// Fields over all nodes or cells are solutions. The others are sub-regions, one for each list of items.
pub fn add_fields<'a>(layout: &mut ZoneLayout<'a>, mesh: &'a Mesh, numbers: &ElementNumbers) -> Result<()> {
    let mut holders = HashMap::new();
    for field in mesh.fields.iter().filter(|field| has_elements_to_lie_on(field, mesh)) {
        let rows = field.values.len() / field.components;
        let (location, total) = match field.location {
            Location::Nodes => (GridLocation::Vertex, mesh.node_count()),
            Location::Cells => (GridLocation::CellCenter, mesh.cell_count()),
            _ => (face_location(mesh), 0),
        };
        let (key, is_whole) = ((field.location as i32, field.ids().filter(|_| rows != total)), rows == total);
        if let Entry::Vacant(vacant) = holders.entry(key) {
            let holder = if is_whole {
                layout.add_solution(location)?
            } else {
                add_partial_holder(layout, mesh, field, location, numbers)?
            };
            vacant.insert(holder);
        }
        let mut row_of =
            memory::zeroed::<i32>(if is_whole { field.ids().map_or(0, <[i32]>::len) } else { 0 })?;
        field
            .ids()
            .unwrap_or(&[])
            .iter()
            .zip(0..)
            .take(row_of.len())
            .for_each(|(&id, row)| row_of[id as usize] = row);
        let (row_of, order) = (
            std::sync::Arc::new(row_of),
            (is_whole && field.location == Location::Cells).then(|| numbers.cell_order.clone()),
        );
        let row = move |at: usize| {
            let item = order.as_ref().map_or(at, |order| order.place_of(at) as usize);
            row_of.get(item).map_or(item, |&row| row as usize)
        };
        layout.add_field(
            holders[&key],
            [field.name(), field.standard_name()],
            &[rows],
            (&field.values, field.components),
            row,
        )?;
    }
    Ok(())
}

fn add_partial_holder(
    layout: &mut ZoneLayout,
    mesh: &Mesh,
    field: &Field,
    location: GridLocation,
    numbers: &ElementNumbers,
) -> Result<usize> {
    let ids =
        (0..field.values.len() / field.components).map(|row| field.ids().map_or(row as i32, |ids| ids[row]));
    let (points, dimension) = match field.location {
        Location::Nodes => (node_numbers(ids)?, mesh.dimension),
        Location::Cells => (memory::collect(ids.map(|cell| numbers.cell(cell)))?, mesh.dimension),
        _ => (memory::collect(ids.map(|face| numbers.face(face)))?, mesh.dimension - 1),
    };
    let name = layout.document.default_name(layout.zone, &format!("{}Values", location.name()));
    let holder = layout.add_subregion(&name, dimension)?;
    add_points(layout, holder, location, points).map(|()| holder)
}
