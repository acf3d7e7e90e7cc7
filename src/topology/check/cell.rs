//! One cell's fault and qualities.

use std::f64::consts::PI;

use crate::base::error::Result;
use crate::mesh::Fault;
use crate::mesh::{CellGeometry, FaceTable, Lists, Mesh, Shape, Vector};
use crate::topology::geometry::{loop_area, loop_centroid};
use crate::topology::recognise::LARGEST_GAP;
use crate::topology::sides::{edges, sides};

/// A cell is flat if it is no thicker than this share of its coordinates, which rounding alone can give.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A quality is NaN where the cell has none.
pub struct Verdict {
    pub fault: Option<Fault>,
    pub size: f64,
    pub aspect_ratio: f64,
    pub skewness: f64,
    pub non_orthogonality: f64,
}

pub struct Inspector<'m> {
    mesh: &'m Mesh,
    geometry: &'m CellGeometry,
    faces: Option<(&'m FaceTable, &'m Lists)>,
}

impl<'m> Inspector<'m> {
    pub fn new(mesh: &'m Mesh, table: Option<&'m FaceTable>) -> Result<Self> {
        let faces = table.map(|table| mesh.cell_faces().map(|faces| (table, faces))).transpose()?;
        Ok(Self { mesh, geometry: mesh.cell_geometry()?, faces })
    }

    fn centre(&self, cell: usize) -> Vector {
        let columns = self.mesh.space_dimension();
        let own = &self.geometry.centroids[cell * columns..][..columns];
        Vector([0, 1, 2].map(|axis| own.get(axis).copied().unwrap_or(0.0)))
    }

    /// `normal` is that of the cell, if it is a polygon.
    fn area(&self, corners: &[i32], normal: Vector) -> Vector {
        let nodes = &self.mesh.nodes;
        match *corners {
            [from, to] => (nodes.point(to) - nodes.point(from)).cross(normal),
            _ => loop_area(nodes, corners),
        }
    }

    /// Visits each face's corners, with -1 where they run inward and otherwise 1.
    fn each_face(&self, cell: usize, mut visit: impl FnMut(&[i32], f64)) {
        match (self.mesh.cells.corners(cell), self.faces) {
            ((Shape::Polyhedron, _), Some((table, cell_faces))) => {
                for face in cell_faces.row(cell).iter().map(|&face| face as usize) {
                    visit(
                        table.nodes.row(face),
                        if table.cells[face][0] == cell as i32 { 1.0 } else { -1.0 },
                    );
                }
            }
            ((shape, corners), _) => sides(shape, corners, |side| visit(side.nodes(), 1.0)),
        }
    }

    pub fn inspect(&self, cell: usize) -> Verdict {
        let (nodes, corners) = (&self.mesh.nodes, self.mesh.cells.corners(cell).1);
        let (size, centre, none) = (self.geometry.volumes[cell], self.centre(cell), f64::NAN);
        let mut verdict =
            Verdict { fault: None, size, aspect_ratio: none, skewness: none, non_orthogonality: none };
        let (mut surface, mut gap) = (1.0, Vector::ZERO);
        if !corners.iter().all(|&node| nodes.point(node).is_finite()) {
            return verdict;
        } else if self.mesh.dimension > 1 {
            let is_polygon = self.mesh.dimension == 2;
            let normal = if is_polygon { loop_area(nodes, corners).unit() } else { Vector::ZERO };
            let (mut nearest, mut farthest) = (f64::INFINITY, 0.0f64);
            (surface, verdict.skewness) = (0.0, if is_polygon { self.skewness(corners) } else { 0.0 });
            self.each_face(cell, |face, sign| {
                let area = self.area(face, normal);
                let reach = loop_centroid(nodes, face, area) - centre;
                (surface, gap) = (surface + area.length(), gap + area * sign);
                (nearest, farthest) =
                    (nearest.min(reach.dot(area.unit()).abs()), farthest.max(reach.length()));
                verdict.skewness = verdict.skewness.max(self.skewness(face));
            });
            verdict.aspect_ratio = farthest / nearest;
            verdict.non_orthogonality = self.non_orthogonality(cell, normal);
        }
        let scale =
            corners.iter().flat_map(|&node| nodes.point(node).0).fold(0.0f64, |most, x| most.max(x.abs()));
        if size.abs() <= ROUNDING * scale * surface {
            (verdict.fault, verdict.aspect_ratio) = (Some(Fault::FlatCell), none);
        } else if self.mesh.dimension == 3 && gap.length() >= LARGEST_GAP * surface {
            verdict.fault = Some(Fault::OpenCell);
        } else if size < 0.0 {
            verdict.fault = Some(Fault::InvertedCell);
        } else if self.is_twisted(cell, ROUNDING * scale * surface) {
            verdict.fault = Some(Fault::TwistedCell);
        }
        verdict
    }

    /// Whether some cone from the centre to a triangle of a face, or to a quadrilateral's edge, is negative.
    fn is_twisted(&self, cell: usize, rounding: f64) -> bool {
        let (nodes, (shape, corners)) = (&self.mesh.nodes, self.mesh.cells.corners(cell));
        let (centre, mut least) = (self.centre(cell), 0.0f64);
        let mut cones_over = |corners: &[i32], height: Vector| {
            for (from, to) in edges(corners) {
                least = least.min((nodes.point(from) - centre).cross(nodes.point(to) - centre).dot(height));
            }
        };
        match shape {
            Shape::Quadrilateral => cones_over(corners, loop_area(nodes, corners).unit()),
            Shape::Pyramid | Shape::Prism | Shape::Hexahedron => {
                sides(shape, corners, |side| cones_over(side.nodes(), nodes.mean(side.nodes()) - centre))
            }
            _ => {}
        }
        least < -6.0 * rounding
    }

    /// How far a loop's angles are from a regular polygon's, from 0 to 1. A node that hangs on a side is no corner.
    fn skewness(&self, corners: &[i32]) -> f64 {
        const STRAIGHT: f64 = 1e-6;
        let directions =
            edges(corners).map(|(from, to)| self.mesh.nodes.point(to) - self.mesh.nodes.point(from));
        let directions = directions.filter(|&along| along != Vector::ZERO);
        let turns = directions.clone().zip(directions.cycle().skip(1)).map(|(one, next)| one.angle_to(next));
        let turns = turns.filter(|&turn| corners.len() <= 4 || turn > STRAIGHT);
        let (count, least, most) =
            turns.fold((0, PI, 0.0f64), |(n, low, high), turn| (n + 1, low.min(turn), high.max(turn)));
        let regular = 2.0 * PI / f64::from(count);
        if count < 3 {
            0.0
        } else {
            ((regular - least) / regular).max((most - regular) / (PI - regular)).max(0.0)
        }
    }

    /// The greatest angle, in degrees, between an inner face's normal and the line through the centres beside it.
    fn non_orthogonality(&self, cell: usize, normal: Vector) -> f64 {
        let Some((table, cell_faces)) = self.faces else { return f64::NAN };
        let normal = if self.mesh.fills_space() { Vector::Z } else { normal };
        let inner =
            cell_faces.row(cell).iter().map(|&face| face as usize).filter(|&face| face < table.interior);
        let angles = inner.map(|face| {
            let [from, to] = table.cells[face].map(|cell| self.centre(cell as usize));
            let angle = self.area(table.nodes.row(face), normal).angle_to(to - from).to_degrees();
            // On a curved surface, neighbours need not face the same way.
            if self.mesh.fills_space() { angle } else { angle.min(180.0 - angle) }
        });
        angles.fold(0.0, f64::max)
    }
}
