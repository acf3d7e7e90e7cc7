//! Signs a solid's faces so that they point out of it, whatever the file said.

use super::grid::index_of;
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{CellType, Lists, Nodes, Vector};
use crate::topology::{Parities, Recogniser, edges, flux, joints, tetrahedron_size};

/// With more shells than this in one polyhedron, their sides are taken as stored.
const MOST_NESTED: usize = 1 << 10;

/// Holds the space that one solid after another needs.
pub struct Turner<'a> {
    nodes: &'a Nodes,
    loops: &'a Lists,
    recogniser: Recogniser<'a>,
    /// Each edge of each face, with the face's place in the solid and its direction there.
    meetings: Vec<((i32, i32), usize, bool)>,
}

impl<'a> Turner<'a> {
    pub fn new(nodes: &'a Nodes, loops: &'a Lists) -> Self {
        Self { nodes, loops, recogniser: Recogniser::new(3, nodes, loops), meetings: Vec::new() }
    }

    fn corners(&self, face: i32) -> &'a [i32] {
        self.loops.row(index_of(face))
    }

    fn size(&self, face: i32, apex: Vector) -> f64 {
        flux(3, self.nodes, self.corners(face), apex) * if face < 0 { -1.0 } else { 1.0 }
    }

    fn edge_uses(&self) -> impl Iterator<Item = &[((i32, i32), usize, bool)]> {
        self.meetings.chunk_by(|one, other| one.0 == other.0)
    }

    pub fn turn_outward(&mut self, faces: &mut [i32], may_have_shells: bool) -> Result<()> {
        let size = match self.recogniser.tetrahedron(faces) {
            _ if may_have_shells => None,
            Some(corners) => Some(tetrahedron_size(self.nodes, corners)),
            None => self
                .recogniser
                .recognise(faces, false)?
                .filter(|found| found.cell_type != CellType::POLYHEDRON)
                .map(|found| found.size),
        };
        if size.is_some_and(|size| size > 0.0) {
            return Ok(());
        }
        self.meetings.clear();
        for (at, &face) in faces.iter().enumerate() {
            let corners = self.corners(face);
            memory::reserve(&mut self.meetings, corners.len())?;
            joints(corners, |edge, direction| self.meetings.push((edge, at, direction == (face >= 0))));
        }
        self.meetings.sort_unstable();
        let apex = self.nodes.point(self.corners(faces[0])[0]);
        let signs_agree =
            self.edge_uses().all(|uses| 2 * uses.iter().filter(|meeting| meeting.2).count() == uses.len());
        if may_have_shells || !signs_agree {
            let mut parities = Parities::new(faces.len())?;
            for uses in self.edge_uses() {
                if let [(_, one, one_way), (_, other, other_way)] = *uses {
                    parities.link(one, other, one_way == other_way);
                }
            }
            let shell_of = memory::collect((0..faces.len()).map(|at| parities.root(at).0))?;
            let mut order = memory::collect(0..faces.len())?;
            order.sort_by_key(|&at| shell_of[at]);
            let shells = memory::collect(order.chunk_by(|&one, &other| shell_of[one] == shell_of[other]))?;
            // Pieces that close only together, along edges of four faces, have no side of their own.
            if !signs_agree || (shells.len() <= MOST_NESTED && self.each_is_closed(&shell_of)) {
                let flips = parities.flips(|at| self.size(faces[at], apex))?;
                faces.iter_mut().zip(flips).filter(|(_, flip)| *flip).for_each(|(face, _)| *face = !*face);
                self.turn_cavities(faces, &shells[..shells.len().min(MOST_NESTED)]);
            }
        }
        if faces.iter().map(|&face| self.size(face, apex)).sum::<f64>() < 0.0 {
            faces.iter_mut().for_each(|face| *face = !*face);
        }
        Ok(())
    }

    fn each_is_closed(&self, shell_of: &[usize]) -> bool {
        self.edge_uses().filter(|uses| uses.len() > 2).all(|uses| {
            let mut shells = Vec::from_iter(uses.iter().map(|meeting| shell_of[meeting.1]));
            shells.sort_unstable();
            shells.chunk_by(PartialEq::eq).all(|run| run.len() % 2 == 0)
        })
    }

    /// A shell is a cavity if an odd number of others lie around it.
    fn turn_cavities(&self, faces: &mut [i32], shells: &[&[usize]]) {
        for (at, shell) in shells.iter().enumerate().filter(|_| shells.len() > 1) {
            // The middle of a face with few corners lies on it, and on no other shell.
            let simplest =
                shell.iter().map(|&place| self.corners(faces[place])).min_by_key(|corners| corners.len());
            let point = self.nodes.mean(simplest.unwrap_or_default());
            let surrounds = |other: &[usize]| {
                let angle: f64 = other.iter().map(|&place| self.solid_angle(faces[place], point)).sum();
                angle.abs() > std::f64::consts::TAU
            };
            if (0..shells.len()).filter(|&other| other != at && surrounds(shells[other])).count() % 2 == 1 {
                shell.iter().for_each(|&place| faces[place] = !faces[place]);
            }
        }
    }

    fn solid_angle(&self, face: i32, from: Vector) -> f64 {
        let (corners, toward) = (self.corners(face), |node| (self.nodes.point(node) - from).unit());
        let a = toward(corners[0]);
        let half = |(b, c): (i32, i32)| {
            let [b, c] = [b, c].map(toward);
            a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
        };
        let fan = edges(corners).skip(1).take(corners.len() - 2);
        fan.map(half).sum::<f64>() * if face < 0 { -2.0 } else { 2.0 }
    }
}
