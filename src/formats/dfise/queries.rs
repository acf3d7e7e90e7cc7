//! What DF-ISE says of a mesh beyond the common model. Any mesh can be asked.

use super::grid::Grid;
use super::plan::with_grid;
use crate::error::Result;
use crate::formats::export::claim_cells;
use crate::job::Job;
use crate::memory;
use crate::mesh::{Mesh, NO_CELL, NO_PLACEMENT};

impl Mesh {
    /// The two nodes of each edge, numbered as in the mesh's DF-ISE file, or in the one that it would be written
    /// to. A mesh of lines has none, and high-order cells are an error.
    pub fn edges(&self) -> Result<&[[i32; 2]]> {
        if let Some(grid) = self.extras::<Grid>() {
            return Ok(&grid.edges);
        }
        let derive = || with_grid(self, &Job::unattended(self.threads), |grid| memory::copied(&grid.edges));
        Ok(self.derived.edges.get_or_try_init(derive)?)
    }

    /// A letter for each face: `e` on the boundary, `f` between two regions and `i` within one. They are worked
    /// out from the cells, since those in files are often wrong.
    pub fn face_locations(&self) -> Result<&[u8]> {
        let derive = || {
            let regions = claim_cells(self, &Job::unattended(self.threads))?;
            memory::collect(self.faces()?.cells.iter().map(|&[owner, neighbour]| match neighbour {
                NO_CELL => b'e',
                _ if regions[owner as usize] == regions[neighbour as usize] => b'i',
                _ => b'f',
            }))
        };
        Ok(self.derived.face_locations.get_or_try_init(derive)?)
    }

    /// The rows of `[M | t]` from a DF-ISE `CoordSystem` that has not been applied: a node `x` belongs at
    /// `M x + t`. Otherwise it is the identity.
    pub fn transform(&self) -> &[[f64; 4]; 3] {
        self.placement.as_ref().unwrap_or(&NO_PLACEMENT)
    }
}
