//! Where the nodes of a high-order cell lie in its reference cell, in the order of CGNS and in that of VTK.

use crate::mesh::Shape;

/// A place in a reference cell whose edges are as long as the order is high.
pub type Site = [i32; 3];

/// The corners of the reference cell of order 1. A pyramid's apex is above its first corner.
pub fn corners(shape: Shape) -> &'static [Site] {
    match shape {
        Shape::Line => &[[0, 0, 0], [1, 0, 0]],
        Shape::Triangle => &[[0, 0, 0], [1, 0, 0], [0, 1, 0]],
        Shape::Quadrilateral => &[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]],
        Shape::Tetrahedron => &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
        Shape::Pyramid => &[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]],
        Shape::Prism => &[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
        Shape::Hexahedron => {
            &[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]]
        }
        Shape::Polygon | Shape::Polyhedron => &[],
    }
}

/// The site that is `a` steps from the first of three corners towards the second, and `b` towards the third.
pub fn site_between([from, one, other]: [Site; 3], [a, b]: [i32; 2], order: i32) -> Site {
    [0, 1, 2].map(|axis| order * from[axis] + a * (one[axis] - from[axis]) + b * (other[axis] - from[axis]))
}

/// The steps to the nodes inside a triangle. Up to fourth order, CGNS and VTK agree on them.
fn inside_triangle(order: i32) -> &'static [[i32; 2]] {
    match order {
        3 => &[[1, 1]],
        4 => &[[1, 1], [2, 1], [1, 2]],
        _ => &[],
    }
}

/// CGNS goes round the inside of a quadrilateral.
fn in_a_spiral(order: i32) -> Vec<[i32; 2]> {
    match order {
        2 => vec![[1, 1]],
        3 => vec![[1, 1], [2, 1], [2, 2], [1, 2]],
        4 => vec![[1, 1], [2, 1], [3, 1], [3, 2], [3, 3], [2, 3], [1, 3], [1, 2], [2, 2]],
        _ => Vec::new(),
    }
}

/// VTK goes through it row by row.
fn in_rows(order: i32) -> Vec<[i32; 2]> {
    (1..order).flat_map(|b| (1..order).map(move |a| [a, b])).collect()
}

/// The corners, and the nodes inside each of `parts` and inside the solid. A part is an edge or a face, whose digits
/// are its corners.
fn sites(shape: Shape, order: i32, parts: &str, inside_quadrilateral: &[[i32; 2]]) -> Vec<Site> {
    let mut sites = Vec::from_iter(corners(shape).iter().map(|corner| corner.map(|along| along * order)));
    let inside_edge = Vec::from_iter((1..order).map(|a| [a, 0]));
    for part in parts.split(' ').map(str::as_bytes) {
        let ends = [0, 1, part.len() - 1].map(|at| corners(shape)[usize::from(part[at] - b'0')]);
        let steps = [&inside_edge, inside_triangle(order), inside_quadrilateral][part.len() - 2];
        sites.extend(steps.iter().map(|&steps| site_between(ends, steps, order)));
    }
    for height in 1..order {
        let layer = match shape {
            Shape::Tetrahedron => inside_triangle(order - height),
            Shape::Pyramid => &in_a_spiral(order - height),
            Shape::Prism => inside_triangle(order),
            Shape::Hexahedron => inside_quadrilateral,
            _ => &[],
        };
        sites.extend(layer.iter().map(|&[a, b]| [a, b, height]));
    }
    sites
}

/// The nodes of a complete cell. An incomplete one has the first of them.
pub fn cgns_sites(shape: Shape, order: i32) -> Vec<Site> {
    let parts = match shape {
        Shape::Line => "01",
        Shape::Triangle => "01 12 20 012",
        Shape::Quadrilateral => "01 12 23 30 0123",
        Shape::Tetrahedron => "01 12 20 03 13 23 012 013 123 203",
        Shape::Pyramid => "01 12 23 30 04 14 24 34 0123 014 124 234 304",
        Shape::Prism => "01 12 20 03 14 25 34 45 53 012 0143 1254 2035 345",
        Shape::Hexahedron => "01 12 23 30 04 15 26 37 45 56 67 74 0123 0154 1265 2376 3047 4567",
        Shape::Polygon | Shape::Polyhedron => return Vec::new(),
    };
    sites(shape, order, parts, &in_a_spiral(order))
}

/// The nodes of a Lagrange cell, or of a quadratic one, which may have only the first of them.
pub fn vtk_sites(shape: Shape, order: i32, is_lagrange: bool) -> Vec<Site> {
    let parts = match shape {
        Shape::Line | Shape::Triangle | Shape::Pyramid => return cgns_sites(shape, order),
        Shape::Quadrilateral => "01 12 32 03 0123",
        Shape::Tetrahedron => "01 12 20 03 13 23 013 231 032 021",
        Shape::Prism => "01 12 20 34 45 53 03 14 25 012 345 0143 1254 2035",
        // Files of version 1.0, which is the newest that meshio takes, have the last two edges the other way round.
        Shape::Hexahedron if is_lagrange => {
            "01 12 32 03 45 56 76 47 04 15 37 26 0374 1265 0154 3267 0123 4567"
        }
        Shape::Hexahedron => "01 12 32 03 45 56 76 47 04 15 26 37 0374 1265 0154 3267 0123 4567",
        Shape::Polygon | Shape::Polyhedron => return Vec::new(),
    };
    sites(shape, order, parts, &in_rows(order))
}
