//! The rows of our own sub-regions for items that are no elements: edges, regions, the nodes of each cell, and the
//! faces of lines. `standard::field_notes` has the layout.

use std::collections::HashMap;

use super::Assembly;
use super::part::Part;
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet};
use crate::formats::cgns::zone::ZoneField;
use crate::mesh::{CellNodeOrder, Location, NO_FACE};
use crate::topology::find_edges;

pub enum NotedItems {
    /// The item of each row, or `NO_FACE` if the mesh lacks it.
    Ids(Vec<i32>),
    CellNodes(CellNodeOrder),
}

/// `items` is the sub-region's `ITEM_ARRAY`.
pub fn noted_items(
    assembly: &Assembly,
    part: &Part,
    location: Location,
    items: &ZoneField,
    job: &Job,
) -> Result<NotedItems> {
    let vertices = items
        .points
        .as_ref()
        .filter(|points| points.location == GridLocation::Vertex && points.dimension == 1);
    let vertices = vertices.filter(|points| points.len() == items.array.values.len());
    let vertices = vertices.ok_or_else(|| error!(Format, "its items need a list of as many vertices"))?;
    let members_at = |location| {
        let indices =
            memory::collect(items.array.values.iter().map(|&number| (number as i32).saturating_sub(1)))?;
        part.members(&PointSet { location, is_range: false, indices, ..*vertices })
    };
    let joined = |mut nodes: Vec<i32>| {
        assembly.merged.renumber(&mut nodes);
        nodes
    };
    let (mesh, nodes) = (assembly.draft.mesh(), joined(part.members(vertices)?.nodes));
    let cells = || {
        let cells =
            Some(members_at(GridLocation::CellCenter)?.cells).filter(|cells| cells.len() == nodes.len());
        cells.ok_or_else(|| error!(Format, "some of its items are no cells"))
    };
    Ok(match location {
        Location::CellNodes => {
            NotedItems::CellNodes(CellNodeOrder::new(&cells()?, &nodes, mesh.cell_nodes())?)
        }
        Location::Edges => {
            let others = joined(members_at(GridLocation::Vertex)?.nodes);
            mesh.count_at(location)?;
            NotedItems::Ids(find_edges(mesh, nodes.iter().zip(&others).map(|(&one, &other)| [one, other]))?)
        }
        Location::Regions => {
            let by_id: HashMap<_, _> = mesh.regions.iter().map(|region| region.id()).zip(0..).collect();
            let region = |&id: &f64| by_id.get(&(id as i64)).copied().unwrap_or(NO_FACE);
            NotedItems::Ids(memory::collect(items.array.values.iter().map(region))?)
        }
        _ => {
            let (table, cell_faces) = (mesh.faces_during(job)?, mesh.cell_faces()?);
            let face = |(cell, &node): (i32, &i32)| {
                let mut faces = cell_faces.row(cell as usize).iter().copied();
                faces.find(|&face| table.nodes.row(face as usize) == [node]).unwrap_or(NO_FACE)
            };
            NotedItems::Ids(memory::collect(cells()?.into_iter().zip(&nodes).map(face))?)
        }
    })
}
