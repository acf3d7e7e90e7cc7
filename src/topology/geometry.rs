//! Sizes and centres. A face with more than three corners is a fan of triangles about the mean of its
//! corners, so that both of its cells see the same surface and the volumes add up to the whole.

use super::sides::edges;
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{CellGeometry, FaceGeometry, FaceTable, Lists, Mesh, Nodes, Shape, Vector};

/// The triangles of a loop, measured from `origin` to keep the digits of a mesh far from zero.
#[inline(always)]
fn triangles(nodes: &Nodes, corners: &[i32], origin: Vector, mut visit: impl FnMut([Vector; 3])) {
    let point = |node| nodes.point(node) - origin;
    if let [a, b, c] = *corners {
        return visit([point(a), point(b), point(c)]);
    }
    let middle = corners.iter().map(|&node| point(node)).sum::<Vector>() * (1.0 / corners.len() as f64);
    edges(corners).for_each(|(from, to)| visit([point(from), point(to), middle]));
}

/// The right-hand area vector of a loop, or the right-hand side of an edge in the x-y plane.
pub fn loop_area(nodes: &Nodes, corners: &[i32]) -> Vector {
    if let [from, to] = *corners {
        return (nodes.point(to) - nodes.point(from)).cross(Vector::Z);
    }
    let mut twice = Vector::ZERO;
    triangles(nodes, corners, nodes.point(corners[0]), |[a, b, c]| twice += (b - a).cross(c - a));
    twice * 0.5
}

/// The signed size of the cone from `apex` to a face.
pub fn flux(dimension: usize, nodes: &Nodes, corners: &[i32], apex: Vector) -> f64 {
    if dimension == 3 {
        return six_cones(nodes, corners, apex) / 6.0;
    }
    (nodes.mean(corners) - apex).dot(loop_area(nodes, corners)) / dimension as f64
}

/// Triangles count against `area`'s direction as negative, which makes concave loops right.
pub fn loop_centroid(nodes: &Nodes, corners: &[i32], area: Vector) -> Vector {
    if corners.len() <= 3 {
        return nodes.mean(corners);
    }
    let (origin, normal) = (nodes.point(corners[0]), area.unit());
    let (mut total, mut moment) = (0.0, Vector::ZERO);
    triangles(nodes, corners, origin, |[a, b, c]| {
        let weight = (b - a).cross(c - a).dot(normal);
        total += weight;
        moment += (a + b + c) * weight;
    });
    if total.is_normal() { origin + moment * (1.0 / (3.0 * total)) } else { nodes.mean(corners) }
}

/// Sums the tetrahedra between one point and a closed surface.
pub struct Solid<'a> {
    nodes: &'a Nodes,
    origin: Vector,
    six_volumes: f64,
    moment: Vector,
}

impl<'a> Solid<'a> {
    #[inline]
    pub fn new(nodes: &'a Nodes, any_corner: i32) -> Self {
        Self { nodes, origin: nodes.point(any_corner), six_volumes: 0.0, moment: Vector::ZERO }
    }

    #[inline]
    fn standard(nodes: &'a Nodes, shape: Shape, corners: &[i32]) -> Self {
        let mut solid = Self::new(nodes, corners[0]);
        if let [_, b, c, d] = *corners {
            // The other three faces of a tetrahedron touch the origin and add nothing.
            solid.add_face(&[b, c, d], true);
            return solid;
        }
        for face in shape.solid_faces() {
            let (mut distinct, mut len) = ([0; 4], 0);
            for (at, &corner) in face.iter().enumerate() {
                distinct[len] = corners[corner];
                len += usize::from(corners[corner] != corners[face[(at + 1) % face.len()]]);
            }
            if len >= 3 {
                solid.add_face(&distinct[..len], true);
            }
        }
        solid
    }

    #[inline]
    pub fn add_face(&mut self, corners: &[i32], outward: bool) {
        triangles(self.nodes, corners, self.origin, |[a, b, c]| {
            let volume = a.dot(b.cross(c)) * if outward { 1.0 } else { -1.0 };
            self.six_volumes += volume;
            self.moment += (a + b + c) * volume;
        });
    }

    #[inline]
    pub fn volume(&self) -> f64 {
        self.six_volumes / 6.0
    }

    fn centroid(&self) -> Option<Vector> {
        self.six_volumes.is_normal().then(|| self.origin + self.moment * (0.25 / self.six_volumes))
    }
}

/// The size that a cell's node order gives it in a mesh that fills its space. Not for polyhedra.
#[inline]
pub fn signed_size(nodes: &Nodes, shape: Shape, corners: &[i32]) -> f64 {
    match shape {
        Shape::Line => nodes.point(corners[1]).0[0] - nodes.point(corners[0]).0[0],
        Shape::Triangle | Shape::Quadrilateral | Shape::Polygon => loop_area(nodes, corners).0[2],
        Shape::Tetrahedron => tetrahedron_size(nodes, [corners[0], corners[1], corners[2], corners[3]]),
        Shape::Pyramid => solid_size::<5>(nodes, const { Shape::Pyramid.solid_faces() }, corners),
        Shape::Prism => solid_size::<6>(nodes, const { Shape::Prism.solid_faces() }, corners),
        Shape::Hexahedron => solid_size::<8>(nodes, const { Shape::Hexahedron.solid_faces() }, corners),
        _ => 0.0,
    }
}

/// What [`Solid`] gives, in a third of the work: a quadrilateral's fan has the area of its diagonals' product.
#[inline(always)]
fn solid_size<const CORNERS: usize>(nodes: &Nodes, faces: &[&[usize]], corners: &[i32]) -> f64 {
    let origin = nodes.point(corners[0]);
    let points: [Vector; CORNERS] = std::array::from_fn(|at| nodes.point(corners[at]) - origin);
    let cone = |face: &&[usize]| {
        let (a, b, c, d) = (points[face[0]], points[face[1]], points[face[2]], points[face[face.len() - 1]]);
        (a + b + c + d).dot((c - a).cross(d - b))
    };
    faces.iter().map(cone).sum::<f64>() / 24.0
}

/// Six times the size of the cone from `apex` to a loop.
#[inline]
pub fn six_cones(nodes: &Nodes, corners: &[i32], apex: Vector) -> f64 {
    let (mut sum, mut area) = (Vector::ZERO, Vector::ZERO);
    let mut from = nodes.point(corners[corners.len() - 1]) - apex;
    for &node in corners {
        let to = nodes.point(node) - apex;
        (sum, area, from) = (sum + to, area + from.cross(to), to);
    }
    sum.dot(area) / corners.len() as f64
}

#[inline(always)]
pub fn tetrahedron_size(nodes: &Nodes, [a, b, c, d]: [i32; 4]) -> f64 {
    let a = nodes.point(a);
    (nodes.point(b) - a).dot((nodes.point(c) - a).cross(nodes.point(d) - a)) / 6.0
}

/// The face table and the faces of each cell, where the mesh has polyhedra.
pub type Polyhedra<'a> = Option<(&'a FaceTable, &'a Lists)>;

/// A cell's size and centre, with its nodes at these places.
pub fn measure_cell(mesh: &Mesh, nodes: &Nodes, cell: usize, polyhedra: Polyhedra) -> (f64, Vector) {
    let (shape, corners) = mesh.cells.corners(cell);
    if mesh.dimension < 3 {
        let area = loop_area(nodes, corners);
        let size = match shape {
            _ if mesh.fills_space() => signed_size(nodes, shape, corners),
            Shape::Line => (nodes.point(corners[1]) - nodes.point(corners[0])).length(),
            _ => area.length(),
        };
        return (size, loop_centroid(nodes, corners, area));
    }
    let solid = match polyhedra {
        Some((table, cell_faces)) if shape == Shape::Polyhedron => {
            let mut solid = Solid::new(nodes, corners[0]);
            for &face in cell_faces.row(cell) {
                solid.add_face(table.nodes.row(face as usize), table.cells[face as usize][0] == cell as i32);
            }
            solid
        }
        _ => Solid::standard(nodes, shape, corners),
    };
    (solid.volume(), solid.centroid().unwrap_or_else(|| nodes.mean(corners)))
}

fn measure_face(mesh: &Mesh, table: &FaceTable, face: usize) -> (Vector, Vector) {
    let (nodes, corners) = (&mesh.nodes, table.nodes.row(face));
    let owner = || mesh.cells.corners(table.cells[face][0] as usize).1;
    let area = match *corners {
        [end] => (nodes.point(end) - nodes.mean(owner())).unit(),
        [from, to] if !mesh.fills_space() => {
            let along = nodes.point(to) - nodes.point(from);
            along.cross(loop_area(nodes, owner())).unit() * along.length()
        }
        _ => loop_area(nodes, corners),
    };
    (area, loop_centroid(nodes, corners, area))
}

/// Two arrays with a row for each of `count` items: the first `width` wide, the second as the coordinates.
fn tabulate(
    mesh: &Mesh,
    count: usize,
    width: usize,
    measure: impl Fn(usize) -> (Vector, Vector) + Sync,
) -> Result<(Vec<f64>, Vec<f64>)> {
    let columns = mesh.space_dimension();
    let (mut sizes, mut centroids) =
        (memory::with_capacity(count * width)?, memory::with_capacity(count * columns)?);
    mesh.threads.in_blocks(
        count,
        |items, rows| memory::refill(rows, items.map(&measure)),
        |_, rows| {
            for (size, centroid) in rows.iter() {
                sizes.extend(size.0.iter().take(width));
                centroids.extend(centroid.0.iter().take(columns));
            }
            Ok(())
        },
    )?;
    Ok((sizes, centroids))
}

pub fn of_cells(mesh: &Mesh, polyhedra: Polyhedra) -> Result<CellGeometry> {
    let (volumes, centroids) = tabulate(mesh, mesh.cell_count(), 1, |cell| {
        let (size, centroid) = measure_cell(mesh, &mesh.nodes, cell, polyhedra);
        (Vector([size, 0.0, 0.0]), centroid)
    })?;
    Ok(CellGeometry { volumes, centroids })
}

pub fn of_faces(mesh: &Mesh, table: &FaceTable) -> Result<FaceGeometry> {
    let (area_vectors, centroids) =
        tabulate(mesh, table.len(), mesh.space_dimension(), |face| measure_face(mesh, table, face))?;
    Ok(FaceGeometry { area_vectors, centroids })
}
