//! A mesh's fields as solutions and sub-regions.

use std::collections::hash_map::{Entry, HashMap};
use std::sync::Arc;

use super::layout::{ZoneLayout, index_array};
use super::sections::ElementNumbers;
use super::sets::{add_points, face_location, node_numbers};
use crate::base::error::Result;
use crate::base::memory;
use crate::formats::cgns::standard::field_notes::{ITEM_ARRAY, LOCATION_NOTE};
use crate::formats::cgns::standard::index_space::GridLocation;
use crate::mesh::field_names::{canonical, follows_face_normal};
use crate::mesh::{Field, Location, Mesh};

/// Whether each of a field's rows can be told again from the file.
pub fn has_elements_to_lie_on(field: &Field, mesh: &Mesh) -> bool {
    // A region is known by its id, of which 0 stands for none.
    let has_known_regions = || {
        let mut uses = HashMap::<i64, usize>::new();
        mesh.regions.iter().for_each(|region| *uses.entry(region.id()).or_default() += 1);
        let mut regions = (0..field.row_count()).map(|row| &mesh.regions[field.item_of(row) as usize]);
        regions.all(|region| {
            !region.cells.is_empty()
                && uses[&region.id()] == 1
                && i32::try_from(region.id()).is_ok_and(|id| id != 0)
        })
    };
    !field.values.is_empty()
        && match field.location {
            Location::Nodes | Location::Cells | Location::Faces | Location::Edges => true,
            Location::Regions => has_known_regions(),
            _ => field.has_a_row_for_each_cell_node(mesh.cell_nodes()),
        }
}

/// Fields over all nodes or cells are solutions. The others are sub-regions, one for each list of items.
pub fn add_fields<'a>(layout: &mut ZoneLayout<'a>, mesh: &'a Mesh, numbers: &ElementNumbers) -> Result<()> {
    let (mut holders, mut last_holder_of) = (HashMap::new(), HashMap::new());
    for field in mesh.fields.iter().filter(|field| has_elements_to_lie_on(field, mesh)) {
        let (rows, location) = (field.row_count(), field.location);
        let is_whole =
            matches!(location, Location::Nodes | Location::Cells) && rows == mesh.count_at(location)?.0;
        // Where parts of one field overlap the later one counts, so they must be read in this order.
        let last = last_holder_of.entry((canonical(field.name()), location)).or_insert(0);
        let holder = match holders.entry((location, field.ids().filter(|_| !is_whole))) {
            Entry::Occupied(known) if is_whole || *known.get() >= *last => *known.get(),
            place if is_whole => *place.or_insert(layout.add_solution(grid_location(location, mesh))?),
            place => *place.insert_entry(add_partial_holder(layout, mesh, field, numbers)?).get(),
        };
        *last = if is_whole { *last } else { holder };

        let mut row_of = memory::zeroed::<i32>(field.ids().filter(|_| is_whole).map_or(0, <[i32]>::len))?;
        field
            .ids
            .iter()
            .flatten()
            .zip(0..)
            .take(row_of.len())
            .for_each(|(&id, row)| row_of[id as usize] = row);
        let (row_of, order) =
            (Arc::new(row_of), (is_whole && location == Location::Cells).then(|| numbers.cell_order.clone()));
        let row = move |at: usize| {
            let item = order.as_ref().map_or(at, |order| order.place_of(at) as usize);
            row_of.get(item).map_or(item, |&row| row as usize)
        };
        layout.add_field(holder, field.name(), &[rows], (&field.values, field.components), row)?;
        if location == Location::Faces
            && follows_face_normal(field.name())
            && !numbers.turned_faces.is_empty()
        {
            layout
                .negate_rows_of_last_field(holder, |row| numbers.turned_faces[field.item_of(row) as usize])?;
        }
    }
    Ok(())
}

fn grid_location(location: Location, mesh: &Mesh) -> GridLocation {
    match location {
        Location::Cells => GridLocation::CellCenter,
        Location::Faces => face_location(mesh),
        _ => GridLocation::Vertex,
    }
}

/// For a field at items that are no elements: the vertex of each row, and what `ITEM_ARRAY` says of it.
fn vertices_and_items(
    mesh: &Mesh,
    field: &Field,
    numbers: &ElementNumbers,
) -> Result<Option<(Vec<i32>, Vec<i64>)>> {
    let ids = (0..field.row_count()).map(|row| field.item_of(row) as usize);
    let both = |of_item: &dyn Fn(usize) -> (i32, i64)| {
        Ok(Some((
            memory::collect(ids.clone().map(|id| of_item(id).0))?,
            memory::collect(ids.clone().map(|id| of_item(id).1))?,
        )))
    };
    match field.location {
        Location::Faces if mesh.dimension == 1 => {
            let table = mesh.faces()?;
            both(&|face| (table.nodes.row(face)[0], numbers.cell(table.cells[face][0])))
        }
        Location::Edges => {
            let edges = mesh.edges()?;
            both(&|edge| (edges[edge][0], i64::from(edges[edge][1]) + 1))
        }
        Location::Regions => both(&|region| {
            let region = &mesh.regions[region];
            (mesh.cells.nodes.row(region.cells[0] as usize)[0], region.id())
        }),
        Location::CellNodes => {
            let cells = memory::collect(ids.map(|cell| numbers.cell(cell as i32)))?;
            Ok(Some((field.node_of_each_row(mesh.cell_nodes())?, cells)))
        }
        _ => Ok(None),
    }
}

fn add_partial_holder(
    layout: &mut ZoneLayout,
    mesh: &Mesh,
    field: &Field,
    numbers: &ElementNumbers,
) -> Result<usize> {
    let (ids, location) =
        ((0..field.row_count()).map(|row| field.item_of(row)), grid_location(field.location, mesh));
    let name = layout.document.default_name(layout.zone, &format!("{}Values", location.name()));
    let is_on_face_elements = ![GridLocation::Vertex, GridLocation::CellCenter].contains(&location);
    let holder = layout.add_subregion(&name, mesh.dimension - usize::from(is_on_face_elements))?;
    let points = match (vertices_and_items(mesh, field, numbers)?, field.location) {
        (Some((vertices, items)), _) => {
            layout.document.add_text(holder, LOCATION_NOTE, "Descriptor_t", field.location.name())?;
            let (rows, greatest) = (items.len(), items.iter().copied().fold(0, i64::max) as usize);
            let items = index_array(&[rows], greatest, move |row| items[row]);
            layout.document.add(holder, ITEM_ARRAY, "DataArray_t", items)?;
            node_numbers(vertices)?
        }
        (None, Location::Nodes) => node_numbers(ids)?,
        (None, Location::Cells) => memory::collect(ids.map(|cell| numbers.cell(cell)))?,
        (None, _) => memory::collect(ids.map(|face| numbers.face(face)))?,
    };
    add_points(layout, holder, location, points).map(|()| holder)
}
