//! The value anywhere in a high-order cell, as weights of its nodes.
//!
//! Each node brings one polynomial, which is zero on the edges and faces that do not hold that node. So a cell
//! without inner nodes just lacks theirs, and two cells agree on the face that they share.

use super::lattice::{Site, cgns_sites};
use crate::mesh::{CellType, Shape};

/// A place in the reference cell of order 1.
pub type Position = [f64; 3];

/// Below this, a weight or a distance is rounding.
pub const TINY: f64 = 1e-10;

/// The polynomial of a node of a line, a triangle or a tetrahedron.
fn of_simplex(node: &[i32], order: i32, at: &[f64]) -> f64 {
    let first = (order - node.iter().sum::<i32>(), 1.0 - at.iter().sum::<f64>());
    let by_corner = [first].into_iter().chain(node.iter().copied().zip(at.iter().copied()));
    let mut near = by_corner.filter(|&(steps, _)| steps > 0);
    let base = near.next().map_or(1.0, |(_, share)| share);
    near.fold(base, |product, (steps, share)| product * share * (share - base).powi(steps - 1))
}

/// These span Bergot's space, which is polynomial in the cube whose top has shrunk to the apex.
fn of_pyramid([i, j, k]: Site, order: i32, [x, y, z]: Position) -> f64 {
    let (side, width) = (order - k, 1.0 - z);
    if side == 0 {
        return z;
    } else if width < TINY {
        return 0.0;
    }
    let degree =
        [i, j].map(|steps| if steps % side == 0 { 1 } else { steps + 1 }).into_iter().fold(1, i32::max);
    let flat =
        of_simplex(&[i], side, &[x / width]) * of_simplex(&[j], side, &[y / width]) * width.powi(degree);
    match (k, degree) {
        (0, _) => flat,
        (_, 1) => flat * z * (z - flat).powi(k - 1),
        _ => flat * z.powi(k),
    }
}

pub fn polynomial(shape: Shape, node: Site, order: i32, at: Position) -> f64 {
    // The other shapes are products of simplices, each over some of the axes.
    let factors: &[[usize; 2]] = match shape {
        Shape::Pyramid => return of_pyramid(node, order, at),
        Shape::Quadrilateral | Shape::Hexahedron => &[[0, 1], [1, 2], [2, 3]],
        Shape::Prism => &[[0, 2], [2, 3]],
        _ => &[[0, 3]],
    };
    factors.iter().map(|&[from, to]| of_simplex(&node[from..to], order, &at[from..to])).product()
}

pub fn position(site: Site, order: i32) -> Position {
    site.map(|steps| f64::from(steps) / f64::from(order))
}

/// For each target, the weight of each of the cell's nodes.
pub fn weights(cell_type: CellType, targets: &[Position]) -> Vec<Vec<f64>> {
    let (shape, order) = (cell_type.shape(), cell_type.order() as i32);
    let mut nodes = cgns_sites(shape, order);
    nodes.truncate(cell_type.node_count().unwrap_or(0));
    // The weights must give every polynomial its value at the target: one equation for each.
    let places =
        Vec::from_iter(nodes.iter().map(|&node| position(node, order)).chain(targets.iter().copied()));
    let equation = |&node: &Site| Vec::from_iter(places.iter().map(|&at| polynomial(shape, node, order, at)));
    let mut rows = Vec::from_iter(nodes.iter().map(equation));
    eliminate(&mut rows);
    (nodes.len()..places.len()).map(|target| rows.iter().map(|row| row[target]).collect()).collect()
}

/// Gauss and Jordan's method, which leaves the solutions in the columns after the square.
fn eliminate(rows: &mut [Vec<f64>]) {
    for at in 0..rows.len() {
        let largest = (at..rows.len()).max_by(|&a, &b| rows[a][at].abs().total_cmp(&rows[b][at].abs()));
        rows.swap(at, largest.unwrap_or(at));
        let pivot = Vec::from_iter(rows[at].iter().map(|value| value / rows[at][at]));
        for row in rows.iter_mut().filter(|row| row[at] != 0.0) {
            let factor = row[at];
            row.iter_mut().zip(&pivot).for_each(|(value, pivot)| *value -= factor * pivot);
        }
        rows[at] = pivot;
    }
}
