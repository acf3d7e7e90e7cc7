//! Finds which rows of a patch or a region the points of a boundary condition stand for.
//!
//! It goes by the faces' corners, so it does not matter how the set was put together, merged or thinned out.

use std::ops::Range;

use super::super::Assembly;
use super::super::part::Part;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet};
use crate::mesh::{Listed, Lists, Scope};

/// The members of one set.
pub struct Rows<'a, 't> {
    assembly: &'a Assembly<'t>,
    is_of_cells: bool,
    /// Each member's cell, or its corners in ascending order.
    keys: Lists,
    /// The rows by key.
    order: Vec<usize>,
    is_claimed: Vec<bool>,
}

/// The part of a set that some points cover.
#[derive(Default)]
pub struct Cover {
    /// The rows, ascending.
    pub rows: Vec<usize>,
    /// The row of each face or cell, in the order of the points.
    pub by_member: Vec<Option<usize>>,
    /// Each vertex with its place among the points, ascending.
    pub vertices: Vec<(i32, usize)>,
}

fn sort_each(mut lists: Lists) -> Lists {
    (0..lists.len()).for_each(|row| lists.row_mut(row).sort_unstable());
    lists
}

impl<'a, 't> Rows<'a, 't> {
    pub fn of(assembly: &'a Assembly<'t>, scope: Scope) -> Result<Self> {
        let mesh = assembly.draft.mesh();
        let keys = sort_each(match scope {
            Scope::Patch(patch) => match &mesh.patches[patch].listed {
                Listed::Nodes(loops) => loops.copied()?,
                Listed::Faces(_) => mesh.patch_nodes(patch)?.copied()?,
            },
            Scope::Region(region) => Lists::uniform(1, memory::copied(&mesh.regions[region].cells)?),
            Scope::Mesh => Lists::default(),
        });
        let mut order = memory::collect(0..keys.len())?;
        order.sort_unstable_by_key(|&row| (keys.row(row), row));
        let (is_of_cells, is_claimed) = (matches!(scope, Scope::Region(_)), memory::zeroed(keys.len())?);
        Ok(Self { assembly, is_of_cells, keys, order, is_claimed })
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The places in `order` of the keys that start so.
    fn starting_with(&self, start: &[i32]) -> Range<usize> {
        let first = self.order.partition_point(|&row| self.keys.row(row) < start);
        first..first + self.order[first..].partition_point(|&row| self.keys.row(row).starts_with(start))
    }

    /// The rows with this key, ascending. The two sides of a thin wall have one key.
    fn with_key(&self, key: &[i32]) -> &[usize] {
        let rows = &self.order[self.starting_with(key)];
        &rows[..rows.partition_point(|&row| self.keys.row(row).len() == key.len())]
    }

    /// `pick` chooses among the rows of one key.
    fn cover(
        &mut self,
        part: &Part,
        points: &PointSet,
        mut pick: impl FnMut(&mut Self, &[i32]) -> Option<usize>,
    ) -> Result<Cover> {
        let (mut members, mut cover) = (part.spanned_by(points)?, Cover::default());
        self.assembly.merged.renumber(members.faces.loops.values_mut());
        let keys =
            if self.is_of_cells { Lists::uniform(1, members.cells) } else { sort_each(members.faces.loops) };
        cover.by_member = memory::collect(keys.iter().map(|key| pick(self, key)))?;
        cover.rows = memory::collect(cover.by_member.iter().flatten().copied())?;
        if points.location == GridLocation::Vertex && !self.is_of_cells {
            let mut nodes = part.members(points)?.nodes;
            self.assembly.merged.renumber(&mut nodes);
            cover.vertices = memory::collect(nodes.into_iter().zip(0..))?;
            cover.vertices.sort_unstable();
        }
        // A list of vertices stands for the faces that have no other corners.
        for same in cover.vertices.chunk_by(|one, other| one.0 == other.0).filter(|_| keys.is_empty()) {
            for &row in &self.order[self.starting_with(&[same[0].0])] {
                if self.keys.row(row).iter().all(|&corner| cover.place_of(corner).is_some()) {
                    memory::push(&mut cover.rows, row)?;
                }
            }
        }
        cover.rows.sort_unstable();
        cover.rows.dedup();
        Ok(cover)
    }

    /// The rows of a boundary condition. Those of one set must claim theirs in the order in which they filled it.
    pub fn claim(&mut self, part: &Part, points: &PointSet) -> Result<Cover> {
        self.cover(part, points, |all, key| {
            let rows = all.with_key(key);
            let row = *rows.get(rows.partition_point(|&row| all.is_claimed[row])).or(rows.first())?;
            all.is_claimed[row] = true;
            Some(row)
        })
    }

    /// The rows of a data set that has its own points, which lie within those of its boundary condition.
    pub fn within(&mut self, whole: &Cover, part: &Part, mut points: PointSet) -> Result<Cover> {
        let is_inside = |row: &usize| whole.rows.binary_search(row).is_ok();
        let lacks_direction = part.zone.size.is_structured
            && matches!(points.location, GridLocation::FaceCenter | GridLocation::EdgeCenter);
        let locations = if lacks_direction { &GridLocation::FACES_ACROSS[..] } else { &[points.location] };
        for &location in locations {
            points.location = location;
            match self
                .cover(part, &points, |all, key| all.with_key(key).iter().take(2).copied().find(is_inside))
            {
                Ok(mut cover) if !cover.by_member.contains(&None) => {
                    cover.rows.retain(is_inside);
                    if !cover.rows.is_empty() {
                        return Ok(cover);
                    }
                }
                Err(cause) if !lacks_direction => return Err(cause),
                _ => {}
            }
        }
        Err(error!(Format, "its points are not among those of its boundary condition"))
    }

    /// The mean of the values at a face's corners.
    pub fn mean_at(&self, row: usize, cover: &Cover, values: &[f64]) -> f64 {
        let corners = self.keys.row(row);
        let at_corners =
            corners.iter().map(|&corner| cover.place_of(corner).map_or(f64::NAN, |at| values[at]));
        at_corners.sum::<f64>() / corners.len() as f64
    }
}

impl Cover {
    fn place_of(&self, vertex: i32) -> Option<usize> {
        self.vertices.binary_search_by_key(&vertex, |&(vertex, _)| vertex).ok().map(|at| self.vertices[at].1)
    }
}
