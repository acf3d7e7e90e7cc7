//! One cell's type and CGNS node order, from its faces.

use super::geometry::{Solid, loop_area, signed_size, six_cones};
use super::orientation::joints;
use super::solids;
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{CellType, Lists, Nodes, Vector};

/// The share of its surface by which a polyhedron with unmatched edges may stay open. Hanging nodes leave
/// gaps of rounding size; a missing face leaves far more.
pub const LARGEST_GAP: f64 = 1e-3;

pub struct Recognised {
    pub cell_type: CellType,
    pub size: f64,
    /// The faces enclose a volume, but their edges do not pair up.
    pub has_unmatched_edges: bool,
}

/// One face of the cell at hand, seen from inside it.
#[derive(Clone, Copy)]
struct Face<'a> {
    corners: &'a [i32],
    outward: bool,
}

/// Holds the space that one cell after another needs.
pub struct Recogniser<'a> {
    dimension: usize,
    nodes: &'a Nodes,
    loops: &'a Lists,
    faces: Vec<Face<'a>>,
    joints: Vec<((i32, i32), bool)>,
    /// The nodes of the last cell recognised, or those of a polyhedron that has enough faces but is open.
    pub corners: Vec<i32>,
}

impl<'a> Recogniser<'a> {
    pub fn new(dimension: usize, nodes: &'a Nodes, loops: &'a Lists) -> Self {
        Self { dimension, nodes, loops, faces: Vec::new(), joints: Vec::new(), corners: Vec::new() }
    }

    /// The corners that [`recognise`](Self::recognise) would give, if the faces close a tetrahedron.
    #[inline(always)]
    pub fn tetrahedron(&self, signed_faces: &[i32]) -> Option<[i32; 4]> {
        solids::tetrahedron(self.loops, signed_faces)
    }

    /// `None` where the faces, as they are turned, enclose no cell. `general` keeps the cell a polygon or a
    /// polyhedron even if it has a standard shape.
    #[inline]
    pub fn recognise(&mut self, signed_faces: &[i32], general: bool) -> Result<Option<Recognised>> {
        self.corners.clear();
        if let Some(found) = (self.dimension == 3).then(|| self.usual_solid(signed_faces, general)).flatten()
        {
            return Ok(Some(found));
        }
        self.faces.clear();
        memory::reserve(&mut self.faces, signed_faces.len())?;
        self.faces.extend(signed_faces.iter().map(|&signed| Face {
            corners: self.loops.row(signed.max(!signed) as usize),
            outward: signed >= 0,
        }));
        let cell_type = match self.dimension {
            1 => self.line(),
            2 if general => self.polygon()?.then_some(CellType::POLYGON),
            2 => self.polygon()?.then(|| CellType::of_loop(self.corners.len())),
            _ => return self.polyhedron(),
        };
        Ok(cell_type.map(|cell_type| Recognised {
            cell_type,
            size: signed_size(self.nodes, cell_type.shape(), &self.corners),
            has_unmatched_edges: false,
        }))
    }

    #[inline]
    fn usual_solid(&mut self, signed_faces: &[i32], general: bool) -> Option<Recognised> {
        if let Some((cell_type, corners)) = solids::standard(self.loops, signed_faces).filter(|_| !general) {
            let shape = cell_type.shape();
            self.corners.extend_from_slice(&corners[..shape.corner_count()?]);
            let size = signed_size(self.nodes, shape, &self.corners);
            return Some(Recognised { cell_type, size, has_unmatched_edges: false });
        }
        let (corners, count) =
            solids::small_shell(self.loops, signed_faces).filter(|_| signed_faces.len() >= 4)?;
        self.corners.extend_from_slice(&corners[..count]);
        self.corners.sort_unstable();
        let origin = self.nodes.point(corners[0]);
        let cone = |&signed: &i32| {
            let size = six_cones(self.nodes, self.loops.row(signed.max(!signed) as usize), origin);
            if signed < 0 { -size } else { size }
        };
        let size = signed_faces.iter().map(cone).sum::<f64>() / 6.0;
        Some(Recognised { cell_type: CellType::POLYHEDRON, size, has_unmatched_edges: false })
    }

    /// Points have no direction, so a line runs towards greater x.
    fn line(&mut self) -> Option<CellType> {
        let [one, other] = self.faces[..] else { return None };
        self.corners.extend([one.corners[0], other.corners[0]]);
        if self.nodes.point(self.corners[1]).0 < self.nodes.point(self.corners[0]).0 {
            self.corners.reverse();
        }
        (self.corners[0] != self.corners[1]).then_some(CellType::BAR_2)
    }

    /// Whether the edges chain into one loop.
    fn polygon(&mut self) -> Result<bool> {
        let ends =
            |face: &Face| (face.corners[usize::from(!face.outward)], face.corners[usize::from(face.outward)]);
        if self.faces.len() < 3 {
            return Ok(false);
        }
        let first = ends(&self.faces[0]).0;
        self.faces.sort_unstable_by_key(ends);
        memory::reserve(&mut self.corners, self.faces.len())?;
        let mut node = first;
        for remaining in (0..self.faces.len()).rev() {
            self.corners.push(node);
            match self.faces.binary_search_by_key(&node, |face| ends(face).0) {
                Ok(edge) => node = ends(&self.faces[edge]).1,
                Err(_) => return Ok(false),
            }
            if (node == first) != (remaining == 0) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn polyhedron(&mut self) -> Result<Option<Recognised>> {
        if self.faces.len() < 4 {
            return Ok(None);
        }
        self.corners.clear();
        self.joints.clear();
        let mut solid = Solid::new(self.nodes, self.faces[0].corners[0]);
        for face in &self.faces {
            solid.add_face(face.corners, face.outward);
            memory::append(&mut self.corners, face.corners)?;
            memory::reserve(&mut self.joints, face.corners.len())?;
            joints(face.corners, |edge, direction| self.joints.push((edge, direction == face.outward)));
        }
        self.corners.sort_unstable();
        self.corners.dedup();
        self.joints.sort_unstable();
        let mut has_unmatched_edges = false;
        for uses in self.joints.chunk_by(|one, other| one.0 == other.0) {
            if uses.len() % 2 == 1 {
                has_unmatched_edges = true;
            } else if 2 * uses.iter().filter(|(_, forward)| *forward).count() != uses.len() {
                return Ok(None);
            }
        }
        let closed = !has_unmatched_edges || self.closes_in_space();
        Ok(closed.then(|| Recognised {
            cell_type: CellType::POLYHEDRON,
            size: solid.volume(),
            has_unmatched_edges,
        }))
    }

    fn closes_in_space(&self) -> bool {
        let (mut gap, mut surface) = (Vector::ZERO, 0.0);
        for face in &self.faces {
            let area = loop_area(self.nodes, face.corners);
            gap += area * if face.outward { 1.0 } else { -1.0 };
            surface += area.length();
        }
        gap.length() < LARGEST_GAP * surface
    }
}
