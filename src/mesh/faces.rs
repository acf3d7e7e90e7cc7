//! The face table.

use super::Lists;
use crate::base::error::Result;
use crate::base::memory;

/// The neighbour of a boundary face.
pub const NO_CELL: i32 = -1;
/// The id of a patch face that is no cell's face.
pub const NO_FACE: i32 = -1;

/// Every face of a mesh once: edges in 2D, points in 1D. Interior faces come first.
#[derive(Debug, Default, PartialEq)]
pub struct FaceTable {
    pub(crate) nodes: Lists,
    pub(crate) cells: Vec<[i32; 2]>,
    pub(crate) interior: usize,
}

impl FaceTable {
    /// The number of faces.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Whether there are no faces.
    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.cells.clear();
    }

    pub(crate) fn append(&mut self, other: &Self) -> Result<()> {
        self.nodes.append(&other.nodes).and_then(|()| memory::append(&mut self.cells, &other.cells))
    }

    /// The number of faces with two cells.
    pub fn interior_count(&self) -> usize {
        self.interior
    }

    /// Each face's corners. The right-hand normal points out of the owner; in 2D the owner is on the left.
    pub fn nodes(&self) -> &Lists {
        &self.nodes
    }

    /// Each face's owner and neighbour. On the boundary the neighbour is -1.
    pub fn cells(&self) -> &[[i32; 2]] {
        &self.cells
    }
}
