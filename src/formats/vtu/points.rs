//! The points of one .vtu file, and the values at them.
//!
//! First come the mesh's nodes, if the file keeps them all. Then come those that it has picked or copied, and last
//! those that are blended from others.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use super::recipe::Blend;
use super::values::{NO_ROW, gather};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::check_count;

const NO_POINT: i32 = -1;

/// The point of each of the mesh's nodes. All blocks share one, so that a small block costs little.
pub struct PointOfNode(Vec<i32>);

impl PointOfNode {
    pub fn new(node_count: usize) -> Result<Self> {
        memory::filled(node_count, NO_POINT).map(Self)
    }
}

pub struct Points<'a> {
    /// `None` if the file keeps all nodes under their own numbers.
    picked: Option<&'a mut PointOfNode>,
    kept: usize,
    nodes: Vec<i32>,
    /// For each of `nodes`, its row in a field at the cells' nodes. Those at the end that have none are left off.
    cell_rows: Vec<usize>,
    blends: Vec<Rc<Blend>>,
    /// The point for each weight of each blend.
    blended: Vec<i32>,
    blends_on_faces: HashMap<[(i32, u32); 4], i32>,
}

impl Drop for Points<'_> {
    fn drop(&mut self) {
        if let Some(PointOfNode(points)) = &mut self.picked {
            self.nodes.iter().for_each(|&node| points[node as usize] = NO_POINT);
        }
    }
}

impl<'a> Points<'a> {
    pub fn of_all_nodes(count: usize) -> Self {
        Self::new(None, count)
    }

    pub fn of_used_nodes(picked: &'a mut PointOfNode) -> Self {
        Self::new(Some(picked), 0)
    }

    fn new(picked: Option<&'a mut PointOfNode>, kept: usize) -> Self {
        let (nodes, cell_rows, blends, blended, blends_on_faces) = Default::default();
        Self { picked, kept, nodes, cell_rows, blends, blended, blends_on_faces }
    }

    pub fn len(&self) -> usize {
        self.kept + self.nodes.len() + self.blends.len()
    }

    fn add_node(&mut self, node: i32) -> Result<i32> {
        check_count(self.len() as u64 + 1, "points")?;
        memory::push(&mut self.nodes, node).map(|()| (self.kept + self.nodes.len() - 1) as i32)
    }

    /// The point that all cells at a node have in common.
    #[inline]
    pub fn shared(&mut self, node: i32) -> Result<i32> {
        match self.picked.as_ref().map_or(node, |picked| picked.0[node as usize]) {
            NO_POINT => {
                let point = self.add_node(node)?;
                self.picked.iter_mut().for_each(|picked| picked.0[node as usize] = point);
                Ok(point)
            }
            point => Ok(point),
        }
    }

    /// A new point at a node, for one cell alone.
    pub fn unshared(&mut self, node: i32, cell_row: usize) -> Result<i32> {
        let gap = self.nodes.len() - self.cell_rows.len();
        memory::reserve(&mut self.cell_rows, gap + 1)?;
        self.cell_rows.extend(std::iter::repeat_n(NO_ROW, gap).chain([cell_row]));
        self.add_node(node)
    }

    /// The number of a blended point is not known before all others are. So this gives a negative one, for
    /// [`settle`](Self::settle) to put right.
    pub fn blend(
        &mut self,
        blend: &Rc<Blend>,
        mut point_at: impl FnMut(&mut Self, usize) -> Result<i32>,
    ) -> Result<i32> {
        check_count(self.len() as u64 + 1, "points")?;
        let (number, mut key) = (!(self.blends.len() as i32), [(NO_POINT, 0); 4]);
        if blend.corner_shares.len() <= key.len() {
            for (entry, &(place, share)) in key.iter_mut().zip(&blend.corner_shares) {
                *entry = (point_at(self, place)?, share);
            }
            key.sort_unstable();
            self.blends_on_faces
                .try_reserve(1)
                .map_err(|_| error!(Memory, "cannot allocate the added points"))?;
            let known = *self.blends_on_faces.entry(key).or_insert(number);
            if known != number {
                return Ok(known);
            }
        }
        for &(place, _) in &blend.weights {
            let point = point_at(self, place)?;
            memory::push(&mut self.blended, point)?;
        }
        memory::push(&mut self.blends, blend.clone()).map(|()| number)
    }

    pub fn settle(&self, connectivity: &mut [i32]) {
        let first = (self.kept + self.nodes.len()) as i32;
        connectivity.iter_mut().filter(|point| **point < 0).for_each(|point| *point = first + !*point);
    }

    /// For each point that is not blended, its row in a field at the nodes.
    pub fn node_rows(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.kept).chain(self.nodes.iter().map(|&node| node as usize))
    }

    /// Likewise in a field at the cells' nodes.
    pub fn cell_node_rows(&self) -> impl Iterator<Item = usize> + Clone {
        let none = |count| std::iter::repeat_n(NO_ROW, count);
        none(self.kept)
            .chain(self.cell_rows.iter().copied())
            .chain(none(self.nodes.len() - self.cell_rows.len()))
    }

    pub fn values_from_nodes<'v>(&self, values: &'v [f64], width: usize) -> Result<Cow<'v, [f64]>> {
        if self.picked.is_none() && self.len() == self.kept {
            return Ok(values.into());
        }
        self.with_blends(gather(values, width, self.node_rows())?, width).map(Cow::Owned)
    }

    pub fn values_from_cell_nodes(&self, values: &[f64], width: usize) -> Result<Vec<f64>> {
        self.with_blends(gather(values, width, self.cell_node_rows())?, width)
    }

    fn with_blends(&self, mut values: Vec<f64>, width: usize) -> Result<Vec<f64>> {
        memory::reserve(&mut values, self.blends.len() * width)?;
        let mut rest = &self.blended[..];
        for blend in &self.blends {
            for component in 0..width {
                let terms = blend.weights.iter().zip(rest);
                let term =
                    |(&(_, weight), &point): (_, &i32)| weight * values[point as usize * width + component];
                values.push(terms.map(term).sum());
            }
            rest = &rest[blend.weights.len()..];
        }
        Ok(values)
    }
}
