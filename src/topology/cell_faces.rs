//! The faces of each cell: the face table turned round.

use std::ops::Range;

use super::grouping::{Entries, group};
use super::sides::{edges, sides};
use crate::base::error::Result;
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::mesh::{FaceTable, Lists, Mesh, Shape};

/// Each cell's faces in ascending order, as `face` where the cell is the owner and `!face` where it is not.
pub fn signed(table: &FaceTable, cell_count: usize, threads: Threads) -> Result<Lists> {
    group(table, cell_count, threads).map(|(offsets, faces)| Lists::ragged(offsets, faces))
}

impl Entries for FaceTable {
    type Value = i32;

    fn item_count(&self) -> usize {
        self.len()
    }

    fn keys_of(&self, faces: Range<usize>) -> &[i32] {
        self.cells[faces].as_flattened()
    }

    /// `NO_CELL` is beyond every key.
    #[inline(always)]
    fn each(&self, faces: Range<usize>, mut visit: impl FnMut(usize, i32)) {
        for (&[owner, neighbour], face) in self.cells[faces.clone()].iter().zip(faces.start as i32..) {
            visit(owner as usize, face);
            visit(neighbour as usize, !face);
        }
    }
}

/// Each cell's faces in the order of its sides. A polyhedron's stay ascending.
pub fn in_side_order(mesh: &Mesh, table: &FaceTable) -> Result<Lists> {
    let mut cell_faces = signed(table, mesh.cell_count(), mesh.threads)?;
    let mut loop_edges = Vec::new();
    for cell in 0..mesh.cell_count() {
        let (faces, (shape, corners)) = (cell_faces.row_mut(cell), mesh.cells.corners(cell));
        faces.iter_mut().for_each(|face| *face = (*face).max(!*face));
        if shape == Shape::Polygon {
            // A polygon may have too many edges to search for each.
            let key = |a: i32, b: i32| (a.min(b), a.max(b));
            loop_edges.clear();
            memory::reserve(&mut loop_edges, corners.len())?;
            loop_edges.extend(edges(corners).enumerate().map(|(position, (a, b))| (key(a, b), position)));
            loop_edges.sort_unstable();
            faces.sort_unstable_by_key(|&face| {
                let ends = table.nodes.row(face as usize);
                let at = loop_edges.partition_point(|(edge, _)| *edge < key(ends[0], ends[1]));
                loop_edges.get(at).map(|(_, position)| *position)
            });
            continue;
        }
        let mut placed = 0;
        sides(shape, corners, |side| {
            let is_side = |&face: &i32| side.is_on(table.nodes.row(face as usize));
            if let Some(ahead) = faces[placed..].iter().position(is_side) {
                faces.swap(placed, placed + ahead);
                placed += 1;
            }
        });
    }
    Ok(cell_faces)
}
