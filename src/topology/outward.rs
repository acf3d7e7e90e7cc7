//! Turns the faces of patches outward without the face table, which would be most of the cost of a write.

use std::borrow::Cow;

use super::geometry::signed_size;
use super::patches::find_faces_both_ways;
use super::sides::sides;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::{memory, parallel};
use crate::mesh::{FaceTable, Listed, Lists, Mesh, NO_CELL, NO_FACE};

impl Mesh {
    /// What [`patch_nodes`](Self::patch_nodes) gives for each patch.
    pub(crate) fn patch_loops(&self, job: &Job) -> Result<Vec<Cow<'_, Lists>>> {
        if let Some(loops) = self.plain_patch_loops(job)? {
            return Ok(loops.into_iter().map(Cow::Owned).collect());
        }
        self.faces_during(job)?;
        (0..self.patches.len()).map(|patch| self.patch_nodes(patch).map(Cow::Borrowed)).collect()
    }

    /// The same, if there is no face table yet and each loop is listed once, and is a side of one positive cell alone.
    pub(crate) fn plain_patch_loops(&self, job: &Job) -> Result<Option<Vec<Lists>>> {
        let mut listed = Lists::default();
        for patch in &self.patches {
            match &patch.listed {
                Listed::Nodes(loops) if self.derived.faces.get().is_none() && self.dimension == 3 => {
                    listed.append(loops)?
                }
                _ => return Ok(None),
            }
        }
        let Some(near) = self.sides_on(&listed, job)? else { return Ok(None) };
        let pairs = find_faces_both_ways(self, &near, listed.iter())?;
        let only = |pair: &[i32; 2]| if pair.contains(&NO_FACE) { pair[0].max(pair[1]) } else { NO_FACE };
        let (found, mut is_taken) =
            (memory::collect(pairs.iter().map(only))?, memory::zeroed::<bool>(near.len())?);
        let is_new = |&side: &i32| side != NO_FACE && !std::mem::replace(&mut is_taken[side as usize], true);
        if !found.iter().all(is_new) {
            return Ok(None);
        }
        let mut rest = found.as_slice();
        let loops = self.patches.iter().map(|patch| {
            let own;
            (own, rest) = rest.split_at(patch.face_count());
            near.nodes.select(own.iter().map(|&side| side as usize))
        });
        loops.collect::<Result<_>>().map(Some)
    }

    /// Every side whose nodes are all in these loops, unless a cell with one is not positive.
    fn sides_on(&self, loops: &Lists, job: &Job) -> Result<Option<FaceTable>> {
        let mut is_listed = memory::zeroed::<u8>(self.node_count())?;
        loops.values().iter().for_each(|&node| is_listed[node as usize] = 1);
        let listed_among =
            |nodes: &[i32]| nodes.iter().map(|&node| usize::from(is_listed[node as usize])).sum::<usize>();
        let blocks = parallel::blocks(if loops.is_empty() { 0 } else { self.cell_count() }).collect();
        let in_blocks = job.threads.map(blocks, |cells| -> Result<_> {
            let (mut near, rows) = (FaceTable::default(), cells.clone().zip(self.cells.nodes.rows(cells)));
            for (cell, _) in rows.filter(|(_, nodes)| listed_among(nodes) >= 3) {
                let ((shape, corners), mut outcome) = (self.cells.corners(cell), Ok(()));
                let before = near.len();
                sides(shape, corners, |side| {
                    if outcome.is_ok() && listed_among(side.nodes()) == side.nodes().len() {
                        outcome = near
                            .nodes
                            .push(side.nodes())
                            .and_then(|()| memory::push(&mut near.cells, [cell as i32, NO_CELL]));
                    }
                });
                outcome?;
                let is_positive = || signed_size(&self.nodes, shape, corners) > 0.0;
                if near.len() > before && !is_positive() {
                    return Ok(None);
                }
            }
            Ok(Some(near))
        });
        let mut all = FaceTable::default();
        for block in in_blocks {
            let Some(near) = block? else { return Ok(None) };
            all.nodes.append(&near.nodes)?;
            memory::append(&mut all.cells, &near.cells)?;
        }
        Ok(Some(all))
    }
}
