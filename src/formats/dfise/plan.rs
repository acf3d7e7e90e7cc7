//! The grid of any mesh: the one that it was read from, or else a new one.

use std::sync::Arc;

use super::CAPACITY_OF_GRIDS;
use super::grid::{Grid, GridRegion, POINT, POLYGON, POLYHEDRON, SEGMENT, SHAPES};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::UNASSIGNED;
use crate::mesh::{CellType, Lists, Mesh, PatchKind};
use crate::topology::{NumberedEdges, UNCLAIMED, claim_cells, number_edges, signed_size};

/// For a region whose source names none.
pub const NO_MATERIAL: &str = "Unknown";

pub fn with_grid<T>(mesh: &Mesh, job: &Job, work: impl FnOnce(&Grid) -> Result<T>) -> Result<T> {
    match mesh.extra() {
        Some(grid) => work(grid),
        None => work(&plan(mesh, job)?),
    }
}

struct GridPlanner<'m> {
    mesh: &'m Mesh,
    grid: Grid,
}

fn plan(mesh: &Mesh, job: &Job) -> Result<Grid> {
    // Datasets are laid out by this plan too, and have not been through that check.
    CAPACITY_OF_GRIDS.refuse_cell_types(mesh, job)?;
    let is_used = |axis: &usize| {
        mesh.coordinates().iter().skip(*axis).step_by(mesh.space_dimension()).any(|&value| value != 0.0)
    };
    let dimension =
        (mesh.dimension..mesh.space_dimension()).rfind(is_used).map_or(mesh.dimension, |axis| axis + 1);
    let NumberedEdges { ends, loops, patch_loops } = number_edges(mesh, job)?;
    let mut planner =
        GridPlanner { mesh, grid: Grid { dimension, edges: Arc::new(ends), ..Grid::default() } };
    match mesh.dimension {
        1 => {
            mesh.cell_nodes().iter().try_for_each(|ends| planner.grid.add_element(SEGMENT, ends).map(drop))?
        }
        2 if !mesh.fills_space() => {
            loops.iter().try_for_each(|edges| planner.add_polygon(edges).map(drop))?
        }
        _ => planner.add_cells_by_faces(loops)?,
    }
    planner.grid.cells = memory::collect(0..mesh.cell_count() as i32)?;
    planner.add_regions(job)?;
    planner.add_lower_regions(&patch_loops)?;
    Ok(planner.grid)
}

pub fn material_of_patch(kind: PatchKind) -> &'static str {
    if matches!(kind, PatchKind::Interface | PatchKind::Internal) { "Interface" } else { "Contact" }
}

fn code_of(cell_type: CellType) -> u8 {
    SHAPES.iter().rposition(|shape| shape.cell_type == cell_type).map_or(POLYGON, |code| code as u8)
}

impl GridPlanner<'_> {
    fn add_polygon(&mut self, edges: &[i32]) -> Result<i32> {
        self.grid.add_element(code_of(CellType::of_loop(edges.len().max(3))), edges)
    }

    /// The grid's faces, or its edges in 2D, are the mesh's faces.
    fn add_cells_by_faces(&mut self, edges_of_faces: Lists) -> Result<()> {
        let (mesh, table) = (self.mesh, self.mesh.faces()?);
        self.grid.faces = edges_of_faces;
        self.grid.mesh_faces = memory::collect(0..table.len() as i32)?;
        let mut references = Vec::new();
        for (faces, cell) in mesh.cell_faces()?.iter().zip(0..) {
            references.clear();
            references.extend(
                faces.iter().map(|&face| if table.cells[face as usize][0] == cell { face } else { !face }),
            );
            let code = shape_code(mesh, &table.nodes, cell as usize, faces, &mut references)?;
            self.grid.add_element(code, &references)?;
        }
        Ok(())
    }

    fn add_regions(&mut self, job: &Job) -> Result<()> {
        let labels = self
            .mesh
            .regions
            .iter()
            .enumerate()
            .map(|(at, region)| (region.name(), region.type_name(), Some(at)));
        for (name, material, region) in labels.chain([(UNASSIGNED, "", None)]) {
            let material = if material.is_empty() { NO_MATERIAL } else { material }.to_owned();
            self.grid.regions.push(GridRegion {
                name: name.into(),
                material,
                region,
                ..GridRegion::default()
            });
        }
        for (owner, cell) in claim_cells(self.mesh, job)?.into_iter().zip(0..) {
            let owner = if owner == UNCLAIMED { self.mesh.regions.len() } else { owner as usize };
            memory::push(&mut self.grid.regions[owner].elements, cell)?;
        }
        self.grid.regions.retain(|region| !region.elements.is_empty());
        Ok(())
    }

    /// `polygons` has the edges of each patch face of a volume mesh.
    fn add_lower_regions(&mut self, polygons: &Lists) -> Result<()> {
        let (mesh, mut polygons) = (self.mesh, polygons.iter());
        for (at, patch) in self.mesh.patches.iter().enumerate() {
            let add = |corners: &[i32]| match polygons.next() {
                Some(edges) => self.add_polygon(edges),
                None => self.grid.add_element(if corners.len() == 1 { POINT } else { SEGMENT }, corners),
            };
            let elements = mesh.patch_nodes(at)?.iter().map(add).collect::<Result<_>>()?;
            self.grid.regions.push(GridRegion {
                name: patch.name().into(),
                material: material_of_patch(patch.kind()).into(),
                elements,
                region: None,
                patch: Some(at),
            });
        }
        for set in &self.mesh.node_sets {
            let elements =
                set.nodes.iter().map(|&node| self.grid.add_element(POINT, &[node])).collect::<Result<_>>()?;
            self.grid.regions.push(GridRegion {
                name: set.name().into(),
                material: "Contact".into(),
                elements,
                ..GridRegion::default()
            });
        }
        Ok(())
    }
}

/// Also puts the faces in the order that readers expect. A collapsed cell gets the shape that its faces make.
fn shape_code(mesh: &Mesh, loops: &Lists, cell: usize, faces: &[i32], references: &mut [i32]) -> Result<u8> {
    let (own, (shape, corners)) = (mesh.cell_types()[cell], mesh.cells.corners(cell));
    if faces.len() <= mesh.dimension {
        let number = mesh.origin.numbering.number(cell);
        return Err(error!(Unsupported, "cell {number} has collapsed to nothing, which DF-ISE cannot hold"));
    } else if mesh.dimension == 2 {
        if signed_size(&mesh.nodes, shape, corners) < 0.0 {
            references.reverse();
        }
        return Ok(code_of(if own == CellType::POLYGON { own } else { CellType::of_loop(faces.len()) }));
    }
    let found = CellType::of_solid(faces.iter().map(|&face| loops.row(face as usize).len()));
    match found.filter(|_| own != CellType::POLYHEDRON) {
        // The sides come first, in a ring, and then the base.
        Some(found @ (CellType::PYRA_5 | CellType::HEXA_8)) if found == own => {
            references[..5].rotate_left(1);
            Ok(code_of(own))
        }
        Some(found) if found == own || found == CellType::TETRA_4 => Ok(code_of(found)),
        _ => Ok(POLYHEDRON),
    }
}
