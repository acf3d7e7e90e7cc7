//! A mesh as one .vtu file: its cells, or the faces of its patches.

use std::path::Path;

use super::SURFACE_OPTION;
use super::grid::{Grid, Recipes, distinct};
use super::piece::{Items, MeshValues, NO_SET, PATCH_IDS, Piece, REGION_IDS};
use super::points::Points;
use super::recipe::Version;
use super::values::{Merger, fits_its_cells};
use super::vectors::ShownFields;
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{CellType, Field, Location, Mesh};
use crate::topology::{UNCLAIMED, claim_cells};

/// The array with the mesh's index of each cell, in a file that has them in another order.
const CELL_INDICES: &str = "cell_index";
/// Any number will do that is large enough for a progress bar.
const ROWS: usize = 1 << 24;

pub fn holds(field: &Field, mesh: &Mesh, job: &Job) -> bool {
    match (field.location, job.flag(&SURFACE_OPTION)) {
        (Location::Nodes, _) | (Location::Faces, true) | (Location::Cells | Location::Regions, false) => true,
        (Location::CellNodes, false) => fits_its_cells(field, mesh),
        _ => false,
    }
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let (is_surface, mut recipes) = (job.flag(&SURFACE_OPTION), Recipes::new(mesh, job));
    if is_surface && mesh.patches.is_empty() {
        return Err(error!(Unsupported, "the mesh has no patches to make a surface of"));
    } else if is_surface {
        mesh.faces_during(job)?;
    } else {
        recipes.remark_on_added_points(mesh, job);
    }
    let is_all_polyhedra = !is_surface && recipes.version() == Version::Any && can_be_all_polyhedra(mesh);
    let order = if is_all_polyhedra { plan_polyhedra(mesh, job)? } else { None };

    let (fields, mut merger) = (ShownFields::with_vectors_beside(mesh)?, Merger::new(mesh));
    for field in fields.iter().filter(|field| holds(field, mesh, job)) {
        merger
            .add(field, if field.location == Location::Regions { Location::Cells } else { field.location })?;
    }
    let mut reserved = vec![if is_surface { PATCH_IDS } else { REGION_IDS }];
    reserved.extend(order.as_ref().map(|_| CELL_INDICES));
    let values = MeshValues::new(mesh, merger.finish(&reserved, job))?;

    let mut grid = Grid::new(mesh, &mut recipes, &values.is_apart, Points::of_all_nodes(mesh.node_count()));
    let mut faces = Vec::new();
    let piece = match is_surface {
        true => of_patches(mesh, &mut grid, &mut faces)?,
        false => of_cells(mesh, &mut grid, is_all_polyhedra, order.as_deref(), job)?,
    };
    let document = piece.document(grid, &values)?;
    job.expect_rows(ROWS)?;
    document.save(path, ROWS, job)
}

/// meshio takes polyhedra only if there are no other cells. A curved cell cannot become one.
fn can_be_all_polyhedra(mesh: &Mesh) -> bool {
    let types = || mesh.cell_type_counts().map(|(cell_type, _)| cell_type);
    types().any(|cell_type| cell_type == CellType::POLYHEDRON) && !types().any(CellType::is_high_order)
}

/// The order of the cells, unless it is the mesh's. meshio groups polyhedra by their numbers of nodes as it meets
/// those, but their values by rising number. So each new number must be the largest so far.
fn plan_polyhedra(mesh: &Mesh, job: &Job) -> Result<Option<Vec<i32>>> {
    let cells = mesh.cell_types().iter().zip(mesh.cell_nodes().iter());
    let sizes = memory::collect(cells.map(|(&cell_type, nodes)| match cell_type {
        CellType::POLYHEDRON => nodes.len(),
        _ => distinct(nodes.iter().copied()).len(),
    }))?;
    let mut met = Vec::new();
    let is_in_order = sizes.iter().all(|&size| match met.last() {
        Some(&largest) if size <= largest => met.binary_search(&size).is_ok(),
        _ => {
            met.push(size);
            true
        }
    });
    let retyped =
        (mesh.cell_type_counts().count() > 1).then(|| "wrote every cell as a polyhedron".to_owned());
    let sorted = (!is_in_order).then(|| {
        format!("sorted the cells by their numbers of nodes, with their indices in {CELL_INDICES:?}")
    });
    let changes = Vec::from_iter(retyped.into_iter().chain(sorted)).join(" and ");
    if !changes.is_empty() {
        job.remark(format!("{changes}, as meshio needs; vtk_version=9.6 or 9.7 keeps them as they are"));
    }
    if is_in_order {
        return Ok(None);
    }
    let mut order = memory::collect(0..sizes.len() as i32)?;
    order.sort_unstable_by_key(|&cell| (sizes[cell as usize], cell));
    Ok(Some(order))
}

fn of_cells<'a>(
    mesh: &'a Mesh,
    grid: &mut Grid,
    is_all_polyhedra: bool,
    order: Option<&'a [i32]>,
    job: &Job,
) -> Result<Piece<'a>> {
    let mut cells = (0..mesh.cell_count()).map(|at| order.map_or(at, |order| order[at] as usize));
    let (labels, owners) =
        (Vec::from_iter(mesh.regions.iter().map(|set| &set.label)), claim_cells(mesh, job)?);
    let id_of =
        |cell: usize| if owners[cell] == UNCLAIMED { NO_SET } else { labels[owners[cell] as usize].id };
    let mut numbers = vec![(REGION_IDS, memory::collect(cells.clone().map(id_of))?)];
    if order.is_some() {
        numbers.push((CELL_INDICES, memory::collect(cells.clone().map(|cell| cell as i64))?));
    }
    cells.try_for_each(
        |cell| if is_all_polyhedra { grid.add_as_polyhedron(cell) } else { grid.add_cell(cell) },
    )?;
    Ok(Piece { items: order.map_or(Items::AllCells, Items::Cells), labels, numbers, has_every_array: true })
}

fn of_patches<'a>(mesh: &'a Mesh, grid: &mut Grid, faces: &'a mut Vec<i32>) -> Result<Piece<'a>> {
    for patch in 0..mesh.patches.len() {
        memory::append(faces, mesh.patch_faces(patch)?)?;
        grid.add_patch(patch)?;
    }
    let ids = mesh.patches.iter().flat_map(|patch| std::iter::repeat_n(patch.id(), patch.face_count()));
    Ok(Piece {
        items: Items::Faces(faces),
        labels: mesh.patches.iter().map(|patch| &patch.label).collect(),
        numbers: vec![(PATCH_IDS, memory::collect(ids)?)],
        has_every_array: true,
    })
}
