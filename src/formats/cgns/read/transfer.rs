//! Moves the fields of a mesh that was just read to another that has the same nodes, cells and faces.

use std::collections::HashMap;

use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::field_names::follows_face_normal;
use crate::mesh::{Field, Lists, Location, Mesh};
use crate::topology::{Draft, direction, find_edges, sorted_keys};

/// The row of `to` that has the nodes of each row of `from`. Writing groups the cells by type, so a solver's own
/// mesh has them in another order than its file.
fn places(from: &Lists, to: &Lists, noun: &str) -> Result<Option<Vec<i32>>> {
    if from == to {
        return Ok(None);
    }
    let ((from_keys, from_order), (to_keys, to_order)) = (sorted_keys(from)?, sorted_keys(to)?);
    let mut places = memory::zeroed(from.len())?;
    for (&row, &place) in from_order.iter().zip(&to_order) {
        if from_keys.row(row) != to_keys.row(place) || from.len() != to.len() {
            return Err(error!(Topology, "its {noun}s are not those of the mesh"));
        }
        places[row] = place as i32;
    }
    Ok(Some(places))
}

fn edge_places(from: &Mesh, to: &Mesh) -> Result<Vec<i32>> {
    find_edges(to, from.edges()?.iter().copied())
}

/// The region of `to` with the id of each region of `from`, or -1. Names may have had to change.
fn region_places(from: &Mesh, to: &Mesh) -> Result<Vec<i32>> {
    let mut by_id: HashMap<_, _> = to.regions.iter().map(|region| region.id()).zip(0..).collect();
    memory::collect(from.regions.iter().map(|region| by_id.remove(&region.id()).unwrap_or(-1)))
}

pub fn transfer_fields(mut draft: Draft, mesh: &Mesh, job: &Job) -> Result<Vec<Field>> {
    let (mut fields, source) = (draft.take_fields(), draft.mesh());
    if (source.node_count(), source.cell_count()) != (mesh.node_count(), mesh.cell_count()) {
        let size = |mesh: &Mesh| {
            format!("{} and {}", counted(mesh.node_count(), "node"), counted(mesh.cell_count(), "cell"))
        };
        return Err(error!(Topology, "it has {}, and the mesh has {}", size(source), size(mesh)));
    }

    if fields.is_empty() {
        return Err(error!(Unsupported, "it holds no fields"));
    }
    let cells = places(&source.cells.nodes, &mesh.cells.nodes, "cell")?;
    let tables = match fields.iter().any(|field| field.location == Location::Faces) {
        true => Some([&source.faces_during(job)?.nodes, &mesh.faces_during(job)?.nodes]),
        false => None,
    };
    let faces = tables.map_or(Ok(None), |[from, to]| places(from, to, "face"))?;
    let has_any_at = |location| fields.iter().any(|field| field.location == location);
    let edges = has_any_at(Location::Edges).then(|| edge_places(source, mesh)).transpose()?;
    let regions = has_any_at(Location::Regions).then(|| region_places(source, mesh)).transpose()?;
    for field in &mut fields {
        let places = match field.location {
            Location::Cells => &cells,
            Location::Faces => &faces,
            Location::Edges => &edges,
            Location::Regions => &regions,
            Location::CellNodes => {
                let place_of = |cell: i32| cells.as_ref().map_or(cell, |places| places[cell as usize]);
                *field = field.on_relisted_cells([source.cell_nodes(), mesh.cell_nodes()], place_of)?;
                continue;
            }
            _ => &None,
        };
        let Some(places) = places else { continue };
        if (0..field.row_count()).any(|row| places[field.item_of(row) as usize] < 0) {
            return Err(error!(
                Topology,
                "{:?} lies on {} that the mesh lacks",
                field.name,
                field.location.name()
            ));
        }
        if let Some([from, to]) =
            tables.filter(|_| field.location == Location::Faces && follows_face_normal(field.name()))
        {
            for (row, values) in field.values.chunks_exact_mut(field.components).enumerate() {
                let face = field.ids.as_ref().map_or(row, |ids| ids[row] as usize);
                if direction(from.row(face)) != direction(to.row(places[face] as usize)) {
                    values.iter_mut().for_each(|value| *value = -*value);
                }
            }
        }
        match &mut field.ids {
            Some(ids) => ids.iter_mut().for_each(|id| *id = places[*id as usize]),
            None if places.len() < mesh.count_at(field.location)?.0 => {
                field.ids = Some(memory::copied(places)?)
            }
            None => {
                let (width, old) = (field.components, memory::copied(&field.values)?);
                old.chunks_exact(width).zip(places).for_each(|(row, &place)| {
                    field.values[place as usize * width..][..width].copy_from_slice(row)
                });
            }
        }
    }
    Ok(fields)
}
