//! Joins the parts of a mesh: nodes that are one, and then the faces that have become one.

use super::sides::sides;
use crate::error::Result;
use crate::memory;
use crate::mesh::{Cells, FaceTable, Lists, NO_CELL, Nodes, Renumbering, check_count};

/// Collects pairs of nodes that are one. It costs nothing until there is a pair.
pub struct NodeMerger {
    count: usize,
    /// A lower node that each is one with, or itself.
    lower: Vec<i32>,
}

/// Where each node went, and which nodes were made from several.
#[derive(Default)]
pub struct MergedNodes {
    places: Renumbering,
    is_shared: Vec<bool>,
}

impl NodeMerger {
    pub fn new(count: usize) -> Self {
        Self { count, lower: Vec::new() }
    }

    fn lowest(&mut self, mut node: i32) -> i32 {
        while self.lower[node as usize] != node {
            self.lower[node as usize] = self.lower[self.lower[node as usize] as usize];
            node = self.lower[node as usize];
        }
        node
    }

    pub fn unite(&mut self, pairs: &[[i32; 2]]) -> Result<()> {
        if self.lower.is_empty() {
            self.lower = memory::collect(0..self.count as i32)?;
        }
        for pair in pairs {
            let [one, other] = pair.map(|node| self.lowest(node));
            self.lower[one.max(other) as usize] = one.min(other);
        }
        Ok(())
    }

    /// Keeps the first of each set of nodes, and so their order.
    pub fn apply(self, nodes: Nodes) -> Result<(Nodes, MergedNodes)> {
        let Self { count, lower: mut places } = self;
        if places.is_empty() {
            return Ok((nodes, MergedNodes::default()));
        }
        let (columns, mut values, mut is_shared) =
            (nodes.columns, nodes.values, memory::with_capacity(count)?);
        for node in 0..count {
            // The entries below `node` have already turned from nodes into places.
            if places[node] as usize == node {
                values.copy_within(node * columns..(node + 1) * columns, is_shared.len() * columns);
                places[node] = is_shared.len() as i32;
                is_shared.push(false);
            } else {
                places[node] = places[places[node] as usize];
                is_shared[places[node] as usize] = true;
            }
        }
        values.truncate(is_shared.len() * columns);
        Ok((Nodes::new(columns, values), MergedNodes { places: Renumbering::new(places), is_shared }))
    }
}

impl MergedNodes {
    pub fn is_empty(&self) -> bool {
        self.is_shared.is_empty()
    }

    pub fn renumber(&self, nodes: &mut [i32]) {
        if !self.is_empty() {
            nodes.iter_mut().for_each(|node| *node = self.places.place_of(*node as usize));
        }
    }

    /// Whether these nodes, already renumbered, were all made from several.
    pub fn are_all_shared(&self, nodes: &[i32]) -> bool {
        nodes.iter().all(|&node| self.is_shared.get(node as usize) == Some(&true))
    }
}

/// Each row sorted, and the rows' indices in the order of those keys.
pub fn sorted_keys(rows: &Lists) -> Result<(Lists, Vec<usize>)> {
    let mut keys = rows.select(0..rows.len())?;
    (0..keys.len()).for_each(|row| keys.row_mut(row).sort_unstable());
    let mut order = memory::collect(0..keys.len())?;
    order.sort_unstable_by_key(|&row| (keys.row(row), row));
    Ok((keys, order))
}

/// Completes a list of faces whose nodes are not yet renumbered. It adds the sides of the cells that are `listed`
/// by node, and makes one face of two that lie on the same nodes. Two that did so all along stay apart, as a
/// thin wall. Returns where each of the given faces went.
pub fn join_faces(
    table: &mut FaceTable,
    listed: (&Cells, &[i32]),
    merged: &MergedNodes,
) -> Result<Renumbering> {
    let (given, (cells, ids)) = (table.len(), listed);
    for (cell, &id) in ids.iter().enumerate() {
        let ((shape, corners), mut outcome) = (cells.corners(cell), Ok(()));
        sides(shape, corners, |side| {
            outcome = outcome
                .clone()
                .and_then(|()| table.nodes.push(side.nodes()))
                .and_then(|()| memory::push(&mut table.cells, [id, NO_CELL]));
        });
        outcome?;
    }
    check_count(table.len() as u64, "faces")?;
    if merged.is_empty() && ids.is_empty() {
        return Ok(Renumbering::default());
    }
    let loose = memory::collect((0..table.len()).filter(|&face| table.cells[face].contains(&NO_CELL)))?;
    let (before, _) = sorted_keys(&table.nodes.select(loose.iter().copied())?)?;
    merged.renumber(table.nodes.values_mut());
    let (keys, order) = sorted_keys(&table.nodes.select(loose.iter().copied())?)?;

    let mut places = memory::collect(0..table.len() as i32)?;
    for run in order.chunk_by(|&one, &other| keys.row(one) == keys.row(other)) {
        let &[one, other, ..] = run else { continue };
        let [kept, dropped] = [loose[one], loose[other]];
        let [own, across] = [kept, dropped].map(|face| table.cells[face][0].max(table.cells[face][1]));
        if own != across && (dropped >= given || before.row(one) != before.row(other)) {
            table.cells[kept] = table.cells[kept].map(|cell| if cell == NO_CELL { across } else { cell });
            places[dropped] = kept as i32;
        }
    }
    let kept = memory::collect((0..table.len()).filter(|&face| places[face] as usize == face))?;
    let mut count = 0;
    for face in 0..places.len() {
        let is_kept = places[face] as usize == face;
        places[face] = if is_kept { count } else { places[places[face] as usize] };
        count += i32::from(is_kept);
    }
    table.nodes = table.nodes.select(kept.iter().copied())?;
    table.cells = memory::collect(kept.iter().map(|&face| table.cells[face]))?;
    Ok(Renumbering::new(places))
}
