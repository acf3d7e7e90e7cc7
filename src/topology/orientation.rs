//! Decides which faces or cells to turn over: topology makes neighbours agree, and the sign of each connected
//! part's total size then tells inside from outside.

use super::geometry::flux;
use super::sides::{edges, reverse_loop};
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{FaceTable, Lists, Nodes, Vector};

/// A union-find whose links also say whether two items are turned alike.
pub struct Parities {
    parent: Vec<u32>,
    unlike_parent: Vec<bool>,
    rank: Vec<u8>,
}

impl Parities {
    pub fn new(count: usize) -> Result<Self> {
        let parent = memory::collect(0..count as u32)?;
        Ok(Self { parent, unlike_parent: memory::zeroed(count)?, rank: memory::zeroed(count)? })
    }

    /// The item's root, and whether it is turned unlike that root.
    pub fn root(&mut self, mut item: usize) -> (usize, bool) {
        let mut unlike = false;
        while self.parent[item] as usize != item {
            let parent = self.parent[item] as usize;
            self.unlike_parent[item] ^= self.unlike_parent[parent];
            self.parent[item] = self.parent[parent];
            unlike ^= self.unlike_parent[item];
            item = self.parent[item] as usize;
        }
        (item, unlike)
    }

    /// Joins two items. A link between items that are already joined changes nothing.
    pub fn link(&mut self, one: usize, other: usize, unlike: bool) {
        let ((one, one_unlike), (other, other_unlike)) = (self.root(one), self.root(other));
        if one != other {
            let (child, root) = if self.rank[one] < self.rank[other] { (one, other) } else { (other, one) };
            self.parent[child] = root as u32;
            self.unlike_parent[child] = unlike ^ one_unlike ^ other_unlike;
            self.rank[root] += u8::from(self.rank[root] == self.rank[child]);
        }
    }

    /// The items to turn so that all links hold and every part's total `size` is positive.
    pub fn flips(mut self, size: impl Fn(usize) -> f64) -> Result<Vec<bool>> {
        let count = self.parent.len();
        let mut totals = memory::zeroed::<f64>(count)?;
        for item in 0..count {
            let ((root, unlike), size) = (self.root(item), size(item));
            if size.is_finite() {
                totals[root] += if unlike { -size } else { size };
            }
        }
        memory::collect((0..count).map(|item| {
            let (root, unlike) = self.root(item);
            unlike != (totals[root] < 0.0)
        }))
    }
}

/// Calls `visit` with each place where a face meets the others of its cell, and the direction it takes there:
/// the edges of a loop, the ends of an edge. Two faces that agree take opposite directions.
pub fn joints(face: &[i32], mut visit: impl FnMut((i32, i32), bool)) {
    match *face {
        [from, to] => {
            visit((from, from), true);
            visit((to, to), false);
        }
        _ => edges(face).filter(|(a, b)| a != b).for_each(|(a, b)| visit((a.min(b), a.max(b)), a < b)),
    }
}

/// Turns faces until each points out of its owner, and returns how many it turned.
/// `cell_faces` holds `!face` where the cell is the neighbour.
pub fn turn_faces_outward(
    dimension: usize,
    nodes: &Nodes,
    table: &mut FaceTable,
    cell_faces: &Lists,
) -> Result<usize> {
    let mut parities = Parities::new(table.len())?;
    let mut sizes = memory::zeroed::<f64>(table.len())?;
    let mut meetings = Vec::new();
    for signed_faces in cell_faces.iter() {
        let faces = signed_faces.iter().map(|&signed| (signed.max(!signed) as usize, signed < 0));
        let middles = faces.clone().map(|(face, _)| nodes.mean(table.nodes.row(face)));
        let inside = middles.sum::<Vector>() * (1.0 / signed_faces.len() as f64);
        meetings.clear();
        for (face, inward) in faces {
            let corners = table.nodes.row(face);
            let size = flux(dimension, nodes, corners, inside);
            sizes[face] += if inward { -size } else { size };
            memory::reserve(&mut meetings, corners.len())?;
            joints(corners, |joint, direction| meetings.push((joint, face, direction != inward)));
        }
        meetings.sort_unstable();
        for meeting in meetings.chunk_by(|one, other| one.0 == other.0) {
            if let [(_, one, one_way), (_, other, other_way)] = *meeting {
                parities.link(one, other, one_way == other_way);
            }
        }
    }
    let mut turned = 0;
    for (face, _) in parities.flips(|face| sizes[face])?.iter().enumerate().filter(|(_, flip)| **flip) {
        reverse_loop(table.nodes.row_mut(face));
        turned += 1;
    }
    Ok(turned)
}
