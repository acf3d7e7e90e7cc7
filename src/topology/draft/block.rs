//! A structured block as nodes, cells and faces, numbered with i fastest.

use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{CellType, Cells, Lists, Nodes};
use crate::topology::{reverse_loop, signed_size};

/// The cells whose sizes tell a block's handedness.
const SAMPLES: usize = 4096;
/// The corners of a cell, as steps along its directions, in CGNS order.
const CORNERS: [[usize; 3]; 8] =
    [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];

/// An index in up to three directions, from 0. Unused directions hold 0.
pub type Index3 = [i64; 3];

pub struct StructuredBlock {
    pub vertices: [usize; 3],
    pub cells: [usize; 3],
    /// The directions with more than one vertex.
    pub axes: Vec<usize>,
    is_left_handed: bool,
}

/// The place of an index in an array with i fastest: `[1, 2, 0]` among `[4, 3, 2]` is at 1 + 4 * 2.
fn position_of(index: Index3, extents: [usize; 3]) -> usize {
    index[0] as usize + extents[0] * (index[1] as usize + extents[1] * index[2] as usize)
}

impl StructuredBlock {
    /// From the count of vertices in each of up to three directions. A block that is one vertex thick has one layer of
    /// flat cells.
    pub fn new(vertex_counts: &[usize]) -> Self {
        let vertices = [0, 1, 2].map(|axis| vertex_counts.get(axis).copied().unwrap_or(1));
        let cells = vertices.map(|count| count.saturating_sub(1).max(count.min(1)));
        let axes = (0..3).filter(|&axis| vertices[axis] > 1 && !vertices.contains(&0)).collect();
        Self { vertices, cells, axes, is_left_handed: false }
    }

    pub fn cell_count(&self) -> usize {
        self.cells.iter().product()
    }

    pub fn node(&self, index: Index3) -> i32 {
        position_of(index, self.vertices) as i32
    }

    pub fn cell(&self, index: Index3) -> i32 {
        position_of(index, self.cells) as i32
    }

    /// The corners of a cell or a face that spans these directions, counted from its first.
    fn corner_steps(&self, axes: &[usize]) -> Vec<i32> {
        let stride = |axis: usize| self.vertices[..axis].iter().product::<usize>();
        let step = |corner: &[usize; 3]| {
            axes.iter().zip(corner).map(|(&axis, step)| stride(axis) * step).sum::<usize>() as i32
        };
        CORNERS[..1 << axes.len()].iter().map(step).collect()
    }

    /// Left-handed cells are mirrored, if `nodes` gives them a sign. The block's own start at `first_node`.
    pub fn make_cells(&mut self, nodes: &Nodes, first_node: usize) -> Result<Cells> {
        let cell_type = [CellType::BAR_2, CellType::QUAD_4, CellType::HEXA_8][self.axes.len() - 1];
        let ([ni, nj, _], count, mut steps) = (self.cells, self.cell_count(), self.corner_steps(&self.axes));
        let origin = |cell: usize| {
            (first_node
                + position_of(
                    [cell % ni, cell / ni % nj, cell / ni / nj].map(|index| index as i64),
                    self.vertices,
                )) as i32
        };
        let size = |cell| {
            signed_size(
                nodes,
                cell_type.shape(),
                &Vec::from_iter(steps.iter().map(|step| origin(cell) + step)),
            )
        };
        // The sign is a majority's, since a few cells at a pole or a far boundary may be huge or folded.
        let votes = || {
            (0..count)
                .step_by(count.div_ceil(SAMPLES) | 1)
                .map(|cell| size(cell).partial_cmp(&0.0).map_or(0, |sign| sign as i64))
                .sum::<i64>()
        };
        let is_left_handed = nodes.constant_from(self.axes.len()) && votes() < 0;
        if is_left_handed {
            cell_type.shape().mirror(&mut steps);
        }
        let mut values = memory::with_capacity(count * steps.len())?;
        for row in (0..count).step_by(ni) {
            let start = origin(row);
            (start..start + ni as i32).for_each(|first| values.extend(steps.iter().map(|step| first + step)));
        }
        self.is_left_handed = is_left_handed;
        Ok(Cells::new(memory::filled(count, cell_type)?, Lists::uniform(steps.len(), values)))
    }

    /// Adds the faces across `axis` that start at these vertices, with the block's own node numbers. They point
    /// out of the block on its sides, and towards higher indices elsewhere.
    pub fn add_faces(
        &self,
        axis: usize,
        starts: impl Iterator<Item = Index3>,
        loops: &mut Lists,
    ) -> Result<()> {
        let along: Vec<_> = [1, 2]
            .map(|turn| (axis + turn) % 3)
            .into_iter()
            .filter(|other| self.axes.contains(other))
            .collect();
        let (steps, mut face) = (self.corner_steps(&along), Vec::new());
        // An edge has its owner on the left, so the one across the second direction runs backwards.
        let is_backward = (self.axes.len() == 2 && axis == self.axes[1]) != self.is_left_handed;
        for start in starts {
            face.clear();
            face.extend(steps.iter().map(|step| self.node(start) + step));
            if is_backward != (start[axis] == 0) {
                reverse_loop(&mut face);
            }
            loops.push(&face)?;
        }
        Ok(())
    }
}
