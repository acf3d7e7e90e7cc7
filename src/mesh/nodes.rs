//! Node coordinates.

use std::sync::OnceLock;

use super::Vector;

#[derive(Debug)]
pub struct Nodes {
    pub columns: usize,
    pub values: Vec<f64>,
    varying_columns: OnceLock<usize>,
}

impl Nodes {
    pub fn new(columns: usize, values: Vec<f64>) -> Self {
        Self { columns, values, varying_columns: OnceLock::new() }
    }

    pub fn len(&self) -> usize {
        self.values.len() / self.columns
    }

    /// Coordinates that the mesh does not store are zero.
    #[inline(always)]
    pub fn point(&self, node: i32) -> Vector {
        if self.columns == 3 {
            return Vector(self.values[3 * node as usize..][..3].try_into().unwrap_or_default());
        }
        let at = node as usize * self.columns;
        match self.values[at..at + self.columns] {
            [x, y] => Vector([x, y, 0.0]),
            _ => Vector([self.values[at], 0.0, 0.0]),
        }
    }

    /// The average of some nodes.
    #[inline]
    pub fn mean(&self, nodes: &[i32]) -> Vector {
        nodes.iter().map(|&node| self.point(node)).sum::<Vector>() * (1.0 / nodes.len() as f64)
    }

    /// Whether all nodes agree in this column and the ones after it.
    pub fn constant_from(&self, column: usize) -> bool {
        let varies = |&column: &usize| {
            self.values.chunks_exact(self.columns).any(|node| node[column] != self.values[column])
        };
        column
            >= *self
                .varying_columns
                .get_or_init(|| (0..self.columns).rfind(varies).map_or(0, |last| last + 1))
    }
}
