//! Chains a polygon's edges through their vertices, since files get signs and order wrong.

use std::collections::HashMap;
use std::ops::Range;

use super::grid::{ends_of, turn_over};
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{Nodes, Vector};
use crate::topology::{edges, loop_area};

/// With more loops than this in one polygon, their directions are taken as stored.
const MOST_NESTED: usize = 1 << 10;

/// Puts each edge's first vertex in its place, and says whether the edges were one loop, as [`Chainer`] would leave it.
#[inline]
pub fn to_plain_loop(edges: &[[i32; 2]], references: &mut [i32]) -> bool {
    let home = ends_of(edges, references[0])[0];
    let (mut here, mut is_chain, mut returns) = (home, true, 0);
    for reference in references {
        let [from, to] = ends_of(edges, *reference);
        (is_chain, returns) = (is_chain & (from == here), returns + usize::from(to == home));
        (*reference, here) = (from, to);
    }
    is_chain & (here == home) & (returns == 1)
}

/// Holds the space that one polygon after another needs.
pub struct Chainer<'a> {
    nodes: &'a Nodes,
    edges: &'a [[i32; 2]],
    loops: Vec<Range<usize>>,
    /// The last polygon as one loop. It goes to each further loop from its first corner, and comes back.
    pub corners: Vec<i32>,
}

impl<'a> Chainer<'a> {
    pub fn new(nodes: &'a Nodes, edges: &'a [[i32; 2]]) -> Self {
        Self { nodes, edges, loops: Vec::new(), corners: Vec::new() }
    }

    /// Orders and signs the edges, so that holes run against their outlines. These run counterclockwise about
    /// `up`, or else as the largest is stored. Returns whether the edges close.
    pub fn chain(&mut self, references: &mut [i32], up: Option<Vector>) -> Result<bool> {
        if !self.find_loops(references) && !self.search_loops(references)? {
            return Ok(false);
        }
        self.list_corners(references)?;
        if self.loops.len() > 1 && self.loops.len() <= MOST_NESTED {
            self.turn_holes(references);
            self.list_corners(references)?;
        }
        if self.loops.len() > 1 {
            self.bridge_loops()?;
        }
        if up.is_some_and(|up| loop_area(self.nodes, &self.corners).dot(up) < 0.0) {
            self.loops.iter().for_each(|range| turn_over(&mut references[range.clone()]));
            self.corners[1..].reverse();
        }
        Ok(true)
    }

    /// Whether the edges form loops as they stand.
    fn find_loops(&mut self, references: &[i32]) -> bool {
        self.loops.clear();
        let mut start = 0;
        for (at, &reference) in references.iter().enumerate() {
            let [from, to] = ends_of(self.edges, reference);
            if at > start && from != ends_of(self.edges, references[at - 1])[1] {
                return false;
            } else if to == ends_of(self.edges, references[start])[0] {
                self.loops.push(start..at + 1);
                start = at + 1;
            }
        }
        start == references.len() && self.loops.iter().all(|range| range.len() > 2)
    }

    fn search_loops(&mut self, references: &mut [i32]) -> Result<bool> {
        let given = memory::copied(references)?;
        // Each edge at both of its ends, first at the one where it starts.
        let ends = |(at, &reference)| {
            let [from, to] = ends_of(self.edges, reference);
            [(from, false, at), (to, true, at)]
        };
        let mut at_vertices = memory::collect(given.iter().enumerate().flat_map(ends))?;
        at_vertices.sort_unstable();
        let (mut is_used, mut passed) =
            (memory::zeroed::<bool>(given.len())?, memory::zeroed::<usize>(at_vertices.len())?);
        let mut count = 0;
        for first in 0..given.len() {
            let (home, mut next) =
                (ends_of(self.edges, given[first])[0], Some((first, false)).filter(|_| !is_used[first]));
            while let Some((at, is_reversed)) = next {
                (is_used[at], references[count]) = (true, if is_reversed { !given[at] } else { given[at] });
                let vertex = ends_of(self.edges, references[count])[1];
                count += 1;
                let run = at_vertices.partition_point(|&(own, ..)| own < vertex);
                while at_vertices
                    .get(run + passed[run])
                    .is_some_and(|&(own, _, at)| own == vertex && is_used[at])
                {
                    passed[run] += 1;
                }
                let onward =
                    at_vertices.get(run + passed[run]).filter(|&&(own, ..)| own == vertex && own != home);
                next = onward.map(|&(_, is_reversed, at)| (at, is_reversed));
            }
        }
        if !self.find_loops(references) {
            return Ok(false);
        }
        let parted = self.parted_at_repeats(references)?;
        if self.find_loops(&parted) {
            references.copy_from_slice(&parted);
        }
        Ok(self.find_loops(references))
    }

    /// Where loops touch, a walk may enter the second in either direction. Apart, each gets its own.
    fn parted_at_repeats(&self, walks: &[i32]) -> Result<Vec<i32>> {
        let (mut parted, mut path) =
            (memory::with_capacity(walks.len())?, memory::with_capacity(walks.len())?);
        let mut places = HashMap::new();
        for &reference in walks {
            let [from, to] = ends_of(self.edges, reference);
            places.insert(from, path.len());
            path.push(reference);
            for done in path.drain(places.get(&to).copied().unwrap_or(path.len())..) {
                places.remove(&ends_of(self.edges, done)[0]);
                parted.push(done);
            }
        }
        Ok(parted)
    }

    fn list_corners(&mut self, references: &[i32]) -> Result<()> {
        self.corners.clear();
        memory::reserve(&mut self.corners, references.len())?;
        self.corners.extend(references.iter().map(|&reference| ends_of(self.edges, reference)[0]));
        Ok(())
    }

    /// A loop is a hole if an odd number of others lie around it.
    fn turn_holes(&self, references: &mut [i32]) {
        let outlines = Vec::from_iter(self.loops.iter().map(|range| &self.corners[range.clone()]));
        let areas = Vec::from_iter(outlines.iter().map(|corners| loop_area(self.nodes, corners)));
        let up = areas
            .iter()
            .copied()
            .max_by(|one, other| one.length().total_cmp(&other.length()))
            .unwrap_or_default();
        for (at, range) in self.loops.iter().enumerate() {
            // Loops may touch at a corner, but not along an edge.
            let point = self.nodes.mean(&outlines[at][..2]);
            let around = (0..outlines.len())
                .filter(|&other| other != at && self.surrounds(outlines[other], point, up.unit()));
            if (around.count() % 2 == 1) != (areas[at].dot(up) < 0.0) {
                turn_over(&mut references[range.clone()]);
            }
        }
    }

    fn surrounds(&self, corners: &[i32], point: Vector, up: Vector) -> bool {
        let angle = |(from, to)| {
            let [from, to] = [from, to].map(|node| self.nodes.point(node) - point);
            from.cross(to).dot(up).atan2(from.dot(to))
        };
        edges(corners).map(angle).sum::<f64>().abs() > std::f64::consts::PI
    }

    /// The bridges are walked both ways, and so add no area.
    fn bridge_loops(&mut self) -> Result<()> {
        let (mut whole, home) = (memory::copied(&self.corners[self.loops[0].clone()])?, self.corners[0]);
        for corners in self.loops[1..].iter().map(|range| &self.corners[range.clone()]) {
            let is_apart = usize::from(corners[0] != home);
            memory::append(&mut whole, &[&[home][..is_apart], corners, &corners[..is_apart]].concat())?;
        }
        self.corners = whole;
        Ok(())
    }
}
