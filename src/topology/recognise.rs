//! One cell's type and CGNS node order, from its faces.

use super::geometry::{Solid, loop_area, signed_size};
use super::orientation::joints;
use super::sides::{are_distinct, edges, has_repeats};
use crate::error::Result;
use crate::memory;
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

    /// The corners that [`recognise`](Self::recognise) would give, if the faces close a tetrahedron. Which
    /// way each face runs is as good as random, so this does not branch on it.
    #[inline(always)]
    pub fn tetrahedron(&self, signed_faces: &[i32]) -> Option<[i32; 4]> {
        let outward = |signed: i32| {
            let &[x, y, z] = self.loops.row(signed.max(!signed) as usize) else { return None };
            let swap = (y ^ z) & (signed >> 31);
            Some([x, y ^ swap, z ^ swap])
        };
        let &[base, first, second, third] = signed_faces else { return None };
        let ([a, c, b], walls) = (outward(base)?, [outward(first)?, outward(second)?, outward(third)?]);
        // Among the walls, each node of the base cancels itself, and the apex is left.
        let d = walls.as_flattened().iter().fold(0, |all, node| all ^ node);
        let mut found = 0;
        for [x, y, z] in walls {
            let (at_x, at_y, at_z) = (-i32::from(x == d), -i32::from(y == d), -i32::from(z == d));
            let (from, to) = (y & at_x | z & at_y | x & at_z, z & at_x | x & at_y | y & at_z);
            let is_edge = |one, next| u8::from((from == one) & (to == next) & (at_x + at_y + at_z == -1));
            found |= is_edge(a, b) | is_edge(b, c) << 1 | is_edge(c, a) << 2;
        }
        let corners = [a, b, c, d];
        (found == 7 && are_distinct(corners)).then_some(corners)
    }

    /// `None` where the faces, as they are turned, enclose no cell. `general` keeps the cell a polygon or a
    /// polyhedron even if it has a standard shape.
    #[inline]
    pub fn recognise(&mut self, signed_faces: &[i32], general: bool) -> Result<Option<Recognised>> {
        self.faces.clear();
        self.corners.clear();
        memory::reserve(&mut self.faces, signed_faces.len())?;
        self.faces.extend(signed_faces.iter().map(|&signed| Face {
            corners: self.loops.row(signed.max(!signed) as usize),
            outward: signed >= 0,
        }));
        let cell_type = match self.dimension {
            1 => self.line(),
            2 if general => self.polygon()?.then_some(CellType::POLYGON),
            2 => self.polygon()?.then(|| CellType::of_loop(self.corners.len())),
            _ => match self.standard_solid().filter(|_| !general) {
                None => return self.polyhedron(),
                standard => standard,
            },
        };
        Ok(cell_type.map(|cell_type| Recognised {
            cell_type,
            size: signed_size(self.nodes, cell_type.shape(), &self.corners),
            has_unmatched_edges: false,
        }))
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

    /// Guesses the corners from one face and its neighbours, then checks every face against them.
    #[inline]
    fn standard_solid(&mut self) -> Option<CellType> {
        let cell_type = CellType::of_solid(self.faces.iter().map(|face| face.corners.len()))?;
        let (base_len, count) = match cell_type {
            CellType::TETRA_4 => (3, 4),
            CellType::PYRA_5 => (4, 5),
            CellType::PENTA_6 => (3, 6),
            _ => (4, 8),
        };
        let base = self.faces.iter().find(|face| face.corners.len() == base_len)?;
        let mut corners = [-1; 8];
        // The base of a CGNS solid faces inward.
        for (at, &node) in base.corners.iter().enumerate() {
            corners[if base.outward && at > 0 { base_len - at } else { at }] = node;
        }
        if count == base_len + 1 {
            let mut others = self.faces.iter().rev().flat_map(|face| face.corners);
            corners[base_len] = *others.find(|node| !corners[..4].contains(node))?;
        } else {
            // Each upright edge runs upward in exactly one of its two faces.
            for face in &self.faces {
                for (a, b) in edges(face.corners) {
                    let (from, to) = if face.outward { (a, b) } else { (b, a) };
                    let below = corners[..base_len].iter().position(|&node| node == from);
                    if let Some(at) = below.filter(|_| !corners[..base_len].contains(&to)) {
                        corners[base_len + at] = to;
                    }
                }
            }
        }
        let corners = &corners[..count];
        if has_repeats(corners) || !self.faces_are_sides_of(cell_type, corners) {
            return None;
        }
        self.corners.extend_from_slice(corners);
        Some(cell_type)
    }

    /// A side is known by its set of directed edges, held as one bit for each ordered pair of corners.
    #[inline]
    fn faces_are_sides_of(&self, cell_type: CellType, corners: &[i32]) -> bool {
        let sides = side_edge_sets(cell_type);
        let mut found = 0u8;
        for face in &self.faces {
            let mut places = [0; 4];
            for (place, node) in places.iter_mut().zip(face.corners) {
                // Branch-free, since the place is as good as random.
                let mask =
                    corners.iter().rev().fold(0u32, |mask, corner| (mask << 1) | u32::from(corner == node));
                if mask == 0 {
                    return false;
                }
                *place = mask.trailing_zeros() as usize;
            }
            let edge_set = edge_set(places.split_at(face.corners.len()).0, face.outward);
            found |= sides.iter().rev().fold(0, |mask, &side| (mask << 1) | u8::from(side == edge_set));
        }
        found.count_ones() as usize == self.faces.len()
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

#[inline]
const fn edge_set(places: &[usize], forward: bool) -> u64 {
    let (mut set, mut at, mut previous) = (0, 0, places[places.len() - 1]);
    while at < places.len() {
        set |= 1 << if forward { previous * 8 + places[at] } else { places[at] * 8 + previous };
        previous = places[at];
        at += 1;
    }
    set
}

#[inline]
fn side_edge_sets(cell_type: CellType) -> &'static [u64; 6] {
    use crate::mesh::Shape::{self, Hexahedron, Prism, Pyramid, Tetrahedron};

    const fn of(shape: Shape) -> [u64; 6] {
        let (faces, mut sets, mut at) = (shape.solid_faces(), [0; 6], 0);
        while at < faces.len() {
            sets[at] = edge_set(faces[at], true);
            at += 1;
        }
        sets
    }
    match cell_type {
        CellType::TETRA_4 => const { &of(Tetrahedron) },
        CellType::PYRA_5 => const { &of(Pyramid) },
        CellType::PENTA_6 => const { &of(Prism) },
        _ => const { &of(Hexahedron) },
    }
}
