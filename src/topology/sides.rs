//! The faces of one cell, from its corner nodes.

use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::Shape;

/// A face of a standard cell, or an edge of a polygon, as the cell's node order directs it.
#[derive(Clone, Copy, Default)]
pub struct Side {
    /// Its place in the CGNS face order.
    pub position: usize,
    corners: [i32; 4],
    len: usize,
}

impl Side {
    #[inline]
    pub fn nodes(&self) -> &[i32] {
        &self.corners[..self.len]
    }

    /// Whether a face has the same nodes, in any order.
    #[inline]
    pub fn is_on(&self, face: &[i32]) -> bool {
        face.len() == self.len && face.iter().all(|node| self.nodes().contains(node))
    }
}

/// Calls `visit` for each side. Meshers collapse cells by repeating nodes: a side loses its repeats, and one
/// that is left with no area is no side. A polyhedron has none, since its nodes do not give its shape.
#[inline(always)]
pub fn sides(shape: Shape, corners: &[i32], mut visit: impl FnMut(Side)) {
    match (shape, corners) {
        (Shape::Tetrahedron, &[a, b, c, d]) if are_distinct([a, b, c, d]) => {
            for (position, [a, b, c]) in [[a, c, b], [a, b, d], [b, c, d], [c, a, d]].into_iter().enumerate()
            {
                visit(Side { position, corners: [a, b, c, 0], len: 3 });
            }
        }
        (Shape::Line, _) => {
            for (position, &node) in corners.iter().enumerate().filter(|_| corners[0] != corners[1]) {
                visit(Side { position, corners: [node, 0, 0, 0], len: 1 });
            }
        }
        (Shape::Triangle | Shape::Quadrilateral | Shape::Polygon, _) => {
            for (position, (from, to)) in edges(corners).enumerate().filter(|(_, (from, to))| from != to) {
                visit(Side { position, corners: [from, to, 0, 0], len: 2 });
            }
        }
        _ => {
            for (position, face) in shape.solid_faces().iter().enumerate() {
                let (a, b, c) = (corners[face[0]], corners[face[1]], corners[face[2]]);
                let side = match face.get(3) {
                    None => (a != b && b != c && c != a).then_some(([a, b, c, 0], 3)),
                    Some(&last) => without_repeats([a, b, c, corners[last]]),
                };
                if let Some((corners, len)) = side {
                    visit(Side { position, corners, len });
                }
            }
        }
    }
}

#[inline(always)]
pub fn are_distinct([a, b, c, d]: [i32; 4]) -> bool {
    (a != b) & (a != c) & (a != d) & (b != c) & (b != d) & (c != d)
}

#[inline]
fn without_repeats([a, b, c, d]: [i32; 4]) -> Option<([i32; 4], usize)> {
    match [a == b, b == c, c == d, d == a] {
        _ if a == c || b == d => None,
        [false, false, false, false] => Some(([a, b, c, d], 4)),
        [true, false, false, false] | [false, true, false, false] => Some(([a, c, d, 0], 3)),
        [false, false, true, false] | [false, false, false, true] => Some(([a, b, c, 0], 3)),
        _ => None,
    }
}

/// Each node of a closed loop with the next.
#[inline]
pub fn edges(nodes: &[i32]) -> impl Iterator<Item = (i32, i32)> + Clone {
    (0..nodes.len()).map(|at| (nodes[at], nodes[if at + 1 == nodes.len() { 0 } else { at + 1 }]))
}

/// The edges of a loop that bound something. One that is walked both ways only leads to a hole.
pub fn without_bridges(corners: &[i32]) -> Result<Vec<(i32, i32)>> {
    const FEWEST_WITH_A_BRIDGE: usize = 8;
    let mut all = memory::collect(edges(corners).filter(|(from, to)| from != to))?;
    if all.len() >= FEWEST_WITH_A_BRIDGE {
        let mut sorted = memory::copied(&all)?;
        sorted.sort_unstable();
        all.retain(|&(from, to)| sorted.binary_search(&(to, from)).is_err());
    }
    Ok(all)
}

pub fn has_repeats(corners: &[i32]) -> bool {
    (1..corners.len()).any(|at| corners[..at].contains(&corners[at]))
}

/// Turns a face over. A loop keeps its first node, and turning twice restores it.
#[inline]
pub fn reverse_loop(nodes: &mut [i32]) {
    match nodes {
        [one, other] | [_, one, other] | [_, one, _, other] => std::mem::swap(one, other),
        [_, rest @ ..] => rest.reverse(),
        [] => {}
    }
}

/// Tells a loop from its reverse, wherever either starts.
#[inline]
pub fn direction(nodes: &[i32]) -> bool {
    if let Some([a, b, c]) = nodes.try_into().ok().filter(|&[a, b, c]: &[i32; 3]| are_distinct([a, b, c, -1]))
    {
        return (a < b) ^ (b < c) ^ (a < c);
    }
    let lowest = (0..nodes.len()).min_by_key(|&at| nodes[at]).unwrap_or(0);
    let mut others = nodes[lowest..].iter().chain(&nodes[..lowest]).filter(|&&node| node != nodes[lowest]);
    if nodes.len() <= 2 { lowest == 0 } else { others.next() < others.next_back() }
}
