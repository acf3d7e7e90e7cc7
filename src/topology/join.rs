//! Joins the parts of a mesh: nodes that are one, and then the faces that have become one.

use std::collections::{HashMap, HashSet};

use super::sides::sides;
use crate::base::error::Result;
use crate::base::memory;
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

/// The pairs of nodes beyond the corners that lie in one place, in the high-order cells on either side of
/// these pairs of faces.
pub fn curved_twins(nodes: &Nodes, cells: &Cells, faces: &[Lists; 2]) -> Result<Vec<[i32; 2]>> {
    /// Of the distance between a cell's nearest corners.
    const LARGEST_GAP: f64 = 0.02;
    let key = |corners: &[i32]| {
        let mut key = corners.to_vec();
        key.sort_unstable();
        key
    };
    let curved = || (0..cells.len()).filter(|&cell| cells.types[cell].order() > 1);
    if faces[0].is_empty() || curved().next().is_none() {
        return Ok(Vec::new());
    }
    let mut cell_of: HashMap<_, _> =
        faces.iter().flat_map(Lists::iter).map(|face| (key(face), None)).collect();
    for cell in curved() {
        let (shape, corners) = cells.corners(cell);
        sides(shape, corners, |side| {
            cell_of.entry(key(side.nodes())).and_modify(|found| *found = Some(cell));
        });
    }
    let gap = |one: i32, other: i32| (nodes.point(one) - nodes.point(other)).length();
    let mut twins = Vec::new();
    for pair in faces[0].iter().zip(faces[1].iter()) {
        let [Some(own), Some(other)] = [pair.0, pair.1].map(|face| cell_of[&key(face)]) else { continue };
        let (corners, [own, other]) = (
            cells.corners(own).1,
            [own, other].map(|cell| &cells.nodes.row(cell)[cells.corners(cell).1.len()..]),
        );
        let spans = corners.iter().flat_map(|&one| corners.iter().map(move |&two| gap(one, two)));
        let limit = LARGEST_GAP * spans.filter(|&span| span > 0.0).fold(f64::INFINITY, f64::min);
        for &node in own {
            let nearest =
                other.iter().copied().min_by(|&one, &two| gap(node, one).total_cmp(&gap(node, two)));
            nearest
                .filter(|&twin| gap(node, twin) <= limit)
                .map_or(Ok(()), |twin| memory::push(&mut twins, [node, twin]))?;
        }
    }
    Ok(twins)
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
/// thin wall, and so do two `walls`. Returns where each of the given faces went.
pub fn join_faces(
    table: &mut FaceTable,
    listed: (&Cells, &[i32]),
    merged: &MergedNodes,
    walls: &HashSet<i32>,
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
        let is_wall = [kept, dropped].iter().all(|&face| walls.contains(&(face as i32)));
        if own != across && !is_wall && (dropped >= given || before.row(one) != before.row(other)) {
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
