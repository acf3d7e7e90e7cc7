//! Numbers the edges of a mesh whose source does not. The numbering is released, and must not change.

use std::collections::HashMap;

use super::sides::without_bridges;
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{Lists, Mesh, check_count};

/// The edges of a plane mesh are its faces. Others are numbered as they are first met, going round each face of a
/// volume mesh or each cell of a curved surface, and then round the faces of a volume mesh's patches.
#[derive(Default)]
pub struct NumberedEdges {
    /// The two nodes of each edge.
    pub ends: Vec<[i32; 2]>,
    /// The edges round each face or surface cell, with `!edge` for one that is walked backwards.
    pub loops: Lists,
    /// Likewise for the faces of a volume mesh's patches, one patch after another.
    pub patch_loops: Lists,
}

/// Holds the edges that have been met so far.
#[derive(Default)]
struct EdgeCollector {
    ends: Vec<[i32; 2]>,
    /// By its nodes, the lower first.
    numbers: HashMap<[i32; 2], i32>,
    around: Vec<i32>,
}

impl EdgeCollector {
    fn add_loop(&mut self, corners: &[i32], loops: &mut Lists) -> Result<()> {
        self.numbers
            .try_reserve(corners.len())
            .map_err(|_| error!(Memory, "cannot allocate room for the edges"))?;
        self.around.clear();
        for (from, to) in without_bridges(corners)? {
            let ends = [from.min(to), from.max(to)];
            let edge = *self.numbers.entry(ends).or_insert(self.ends.len() as i32);
            if edge as usize == self.ends.len() {
                check_count(edge as u64 + 1, "edges")?;
                memory::push(&mut self.ends, ends)?;
            }
            memory::push(&mut self.around, if from < to { edge } else { !edge })?;
        }
        loops.push(&self.around)
    }
}

pub fn number_edges(mesh: &Mesh, job: &Job) -> Result<NumberedEdges> {
    let (mut collector, mut numbered) = (EdgeCollector::default(), NumberedEdges::default());
    match mesh.dimension {
        1 => {}
        2 if mesh.fills_space() => {
            collector.ends =
                memory::collect(mesh.faces_during(job)?.nodes.iter().map(|ends| [ends[0], ends[1]]))?
        }
        2 => (0..mesh.cell_count())
            .try_for_each(|cell| collector.add_loop(mesh.cells.corners(cell).1, &mut numbered.loops))?,
        _ => {
            for corners in mesh.faces_during(job)?.nodes.iter() {
                collector.add_loop(corners, &mut numbered.loops)?;
            }
            for patch in 0..mesh.patches.len() {
                for corners in mesh.patch_nodes(patch)?.iter() {
                    collector.add_loop(corners, &mut numbered.patch_loops)?;
                }
            }
        }
    }
    Ok(NumberedEdges { ends: collector.ends, ..numbered })
}

/// The number of the edge between each two nodes, in either direction, or -1 where there is none.
pub fn find_edges(mesh: &Mesh, pairs: impl Iterator<Item = [i32; 2]>) -> Result<Vec<i32>> {
    let key = |[one, other]: [i32; 2]| [one.min(other), one.max(other)];
    let mut edges = memory::collect(mesh.edges()?.iter().map(|&ends| key(ends)).zip(0..))?;
    edges.sort_unstable();
    memory::collect(
        pairs.map(|ends| edges.binary_search_by_key(&key(ends), |edge| edge.0).map_or(-1, |at| edges[at].1)),
    )
}
