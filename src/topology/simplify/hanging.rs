//! Finds the nodes that hang on edges: a polyhedron beside finer cells may have an edge whole in one face and in
//! parts in the next. Pieces of it can only conform if every face with that edge gets those nodes.

use std::collections::HashMap;

use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::{CellType, Mesh, Nodes};
use crate::topology::sides::edges;

/// The cosine of the angle by which a part may turn from its whole edge, on a curved boundary.
const STRAIGHT_ENOUGH: f64 = 0.8;
/// Each level halves an edge, so this only ends a cycle.
const DEEPEST: usize = 8;

/// The nodes within each such edge, from its lower end to its higher.
#[derive(Default)]
pub struct HangingNodes(HashMap<(i32, i32), Vec<i32>>);

impl HangingNodes {
    pub fn of(mesh: &Mesh) -> Result<Self> {
        let (mut hanging, mut all) = (Self::default(), Vec::new());
        let (table, cell_faces) = (mesh.faces()?, mesh.cell_faces()?);
        for cell in (0..mesh.cell_count()).filter(|&cell| mesh.cells.types[cell] == CellType::POLYHEDRON) {
            all.clear();
            for &face in cell_faces.row(cell) {
                let corners = table.nodes.row(face as usize);
                let is_outward = table.cells[face as usize][0] == cell as i32;
                memory::reserve(&mut all, corners.len())?;
                all.extend(edges(corners).map(|(from, to)| if is_outward { (from, to) } else { (to, from) }));
            }
            all.sort_unstable();
            let unpaired = all.iter().copied().filter(|&(from, to)| all.binary_search(&(to, from)).is_err());
            hanging.add(&mesh.nodes, &memory::collect(unpaired)?)?;
        }
        Ok(hanging)
    }

    fn add(&mut self, nodes: &Nodes, unpaired: &[(i32, i32)]) -> Result<()> {
        for &(from, to) in unpaired {
            let Some(mut inner) = way_back(nodes, unpaired, to, from)? else { continue };
            if from < to {
                inner.reverse();
            }
            self.0.try_reserve(1).map_err(|_| error!(Memory, "cannot allocate room for hanging nodes"))?;
            let known = self.0.entry((from.min(to), from.max(to))).or_default();
            if inner.len() > known.len() {
                *known = inner;
            }
        }
        Ok(())
    }

    /// A loop with the nodes that hang on its edges.
    pub fn complete(&self, corners: &[i32], whole: &mut Vec<i32>) -> Result<()> {
        whole.clear();
        edges(corners).try_for_each(|(from, to)| self.walk(from, to, DEEPEST, whole))
    }

    /// Adds `from` and what lies before `to`.
    fn walk(&self, from: i32, to: i32, depth: usize, whole: &mut Vec<i32>) -> Result<()> {
        let Some(inner) = self.0.get(&(from.min(to), from.max(to))).filter(|_| depth > 0) else {
            return memory::push(whole, from);
        };
        let in_order = (0..inner.len()).map(|at| inner[if from < to { at } else { inner.len() - 1 - at }]);
        let mut last = from;
        in_order
            .chain([to])
            .try_for_each(|next| self.walk(std::mem::replace(&mut last, next), next, depth - 1, whole))
    }
}

/// The nodes that the sorted edges pass on a nearly straight way from `start` to `end`.
fn way_back(nodes: &Nodes, edges: &[(i32, i32)], start: i32, end: i32) -> Result<Option<Vec<i32>>> {
    let (mut passed, mut here) = (Vec::new(), start);
    while passed.len() < edges.len() {
        let ahead = nodes.point(end) - nodes.point(here);
        let leaving = edges[edges.partition_point(|edge| edge.0 < here)..].iter();
        let steps = leaving.take_while(|edge| edge.0 == here).filter_map(|&(_, next)| {
            let step = nodes.point(next) - nodes.point(here);
            let cosine = step.unit().dot(ahead.unit());
            (cosine > STRAIGHT_ENOUGH && step.length() <= ahead.length()).then_some((cosine, next))
        });
        match steps.max_by(|one, other| one.0.total_cmp(&other.0)) {
            None => break,
            Some((_, next)) if next == end => return Ok(Some(passed)),
            Some((_, next)) => here = next,
        }
        memory::push(&mut passed, here)?;
    }
    Ok(None)
}
