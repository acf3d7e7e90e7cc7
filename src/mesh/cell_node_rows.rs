//! The rows of a field at each cell's own nodes, as discontinuous Galerkin solvers have them. A cell's rows follow each
//! other in the order of its nodes, and each has the cell as its id.

use super::{Field, Lists, Location};
use crate::base::error::{Result, error};
use crate::base::memory;

/// Rows at the nodes of some cells, in the order that a mesh wants them.
pub struct CellNodeOrder {
    pub ids: Vec<i32>,
    /// The given row for each of the mesh's.
    pub sources: Vec<usize>,
}

impl CellNodeOrder {
    /// For rows that each name a cell and one of its nodes, with a cell's rows together. A cell may have come to
    /// list its nodes in another order, or only some of them.
    pub fn new(cells: &[i32], nodes: &[i32], cell_nodes: &Lists) -> Result<Self> {
        let (mut order, mut start, mut given) =
            (Self { ids: Vec::new(), sources: Vec::new() }, 0, Vec::new());
        for run in cells.chunk_by(PartialEq::eq) {
            let rows = start..start + run.len();
            memory::refill(&mut given, rows.clone().map(|row| (nodes[row], row, 0)))?;
            given.sort_unstable();
            for &node in cell_nodes.row(run[0] as usize) {
                let first = given.partition_point(|&(own, ..)| own < node);
                let Some((_, first_row, uses)) = given.get_mut(first).filter(|(own, ..)| *own == node) else {
                    return Err(error!(
                        Topology,
                        "a field at the nodes of cells lacks a node of one of its cells"
                    ));
                };
                // A collapsed cell repeats a node, and has a row for each time.
                let (first_row, repeat) = (*first_row, first + std::mem::replace(uses, *uses + 1));
                let repeat = given.get(repeat).filter(|(own, ..)| *own == node);
                memory::push(&mut order.sources, repeat.map_or(first_row, |&(_, row, _)| row))?;
                memory::push(&mut order.ids, run[0])?;
            }
            start = rows.end;
        }
        Ok(order)
    }

    pub fn apply(&self, values: &[f64], components: usize) -> Result<Vec<f64>> {
        memory::collect(
            self.sources.iter().flat_map(|&row| &values[row * components..][..components]).copied(),
        )
    }
}

impl Field {
    fn cell_runs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.ids().unwrap_or_default().chunk_by(PartialEq::eq).map(|run| (run[0] as usize, run.len()))
    }

    /// False also for a DF-ISE dataset on a cell that repeats nodes, which has a row for each distinct one.
    pub(crate) fn has_a_row_for_each_cell_node(&self, cell_nodes: &Lists) -> bool {
        self.location == Location::CellNodes
            && self.cell_runs().all(|(cell, rows)| cell_nodes.row(cell).len() == rows)
    }

    /// The node of each row of such a field.
    pub(crate) fn node_of_each_row(&self, cell_nodes: &Lists) -> Result<Vec<i32>> {
        memory::collect(self.cell_runs().flat_map(|(cell, _)| cell_nodes.row(cell)).copied())
    }

    /// Such a field for cells that list their nodes as `new` does. `place_of` gives each cell's new number.
    pub(crate) fn on_relisted_cells(
        &self,
        [old, new]: [&Lists; 2],
        place_of: impl Fn(i32) -> i32,
    ) -> Result<Self> {
        let cells = memory::collect(self.ids.iter().flatten().map(|&cell| place_of(cell)))?;
        let order = CellNodeOrder::new(&cells, &self.node_of_each_row(old)?, new)?;
        let values = order.apply(&self.values, self.components)?;
        Ok(self.with_rows(Some(order.ids), values))
    }
}
