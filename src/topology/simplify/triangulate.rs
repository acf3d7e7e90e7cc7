//! Cuts one loop into triangles that all face its way.

use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{Nodes, Vector};
use crate::topology::geometry::loop_area;
use crate::topology::sides::edges;

/// The sine of an angle that is too nearly straight for a corner.
const STRAIGHT: f64 = 1e-6;
/// Cutting off ears takes up to cubic time.
const MOST_CORNERS_FOR_EARS: usize = 1024;

/// The sine of the turn at `b`, which is positive to the left as seen against `normal`.
fn turn([a, b, c]: [Vector; 3], normal: Vector) -> f64 {
    (b - a).unit().cross((c - b).unit()).dot(normal)
}

fn corner_at(corners: &[i32], at: usize) -> [i32; 3] {
    [corners.len() - 1, 0, 1].map(|step| corners[(at + step) % corners.len()])
}

pub fn is_convex(nodes: &Nodes, corners: &[i32]) -> bool {
    let normal = loop_area(nodes, corners).unit();
    (0..corners.len()).all(|at| turn(corner_at(corners, at).map(|node| nodes.point(node)), normal) > STRAIGHT)
}

/// Whether triangles about the mean of the corners cover the loop once. They are the surface that sizes assume.
pub fn suits_a_fan(nodes: &Nodes, corners: &[i32]) -> bool {
    let (normal, middle) = (loop_area(nodes, corners).unit(), nodes.mean(corners));
    edges(corners).all(|(from, to)| turn([nodes.point(from), nodes.point(to), middle], normal) > STRAIGHT)
}

/// Triangles on the loop's own corners, or `None` if it crosses itself or has no area.
pub fn ears(nodes: &Nodes, corners: &[i32]) -> Result<Option<Vec<[i32; 3]>>> {
    if corners.len() > MOST_CORNERS_FOR_EARS {
        return Ok(None);
    }
    let normal = loop_area(nodes, corners).unit();
    let (mut rest, mut triangles, mut last) = (memory::copied(corners)?, Vec::new(), 0);
    while rest.len() >= 3 {
        let is_ear = |&at: &usize| {
            let ear = corner_at(&rest, at);
            let [a, b, c] = ear.map(|node| nodes.point(node));
            // A corner on the cut counts as inside, since cutting there would leave a rest without area.
            let is_inside = |node: &i32| {
                let within = |(from, to)| turn([from, to, nodes.point(*node)], normal) > -STRAIGHT;
                !ear.contains(node) && [(c, a), (a, b), (b, c)].into_iter().all(within)
            };
            turn([a, b, c], normal) > STRAIGHT && !rest.iter().any(is_inside)
        };
        let Some(at) = (1..=rest.len()).map(|step| (last + step) % rest.len()).find(is_ear) else {
            return Ok(None);
        };
        memory::push(&mut triangles, corner_at(&rest, at))?;
        rest.remove(at);
        last = at;
    }
    Ok(Some(triangles))
}
