//! Finds the rigid motion between two periodic patches from their paired faces, and pairs their nodes.

use super::geometry::loop_area;
use crate::base::error::{Result, counted};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{Mesh, Nodes, Periodic, Vector};

/// How far a node may miss its image, as a share of the patch's size, in an exact translation and in any fit.
const TRANSLATION_TOLERANCE: f64 = 1e-6;
const FIT_TOLERANCE: f64 = 1e-3;

/// Two faces' corners. They run in opposite directions, since both point out of the mesh.
type FacePair<'a> = [&'a [i32]; 2];

#[derive(Clone, Copy)]
struct Motion {
    rotation: [Vector; 3],
    translation: Vector,
}

impl Motion {
    const IDENTITY: [Vector; 3] = [Vector([1.0, 0.0, 0.0]), Vector([0.0, 1.0, 0.0]), Vector::Z];

    /// Takes `from[0]` to `to[0]`, with this rotation.
    fn through(rotation: [Vector; 3], [from, to]: [Vector; 2]) -> Self {
        let turned = Self { rotation, translation: Vector::ZERO }.apply(from);
        Self { rotation, translation: to - turned }
    }

    /// The motion that takes an origin and two directions to another three.
    fn between(origins: [Vector; 2], along: [Vector; 2], aside: [Vector; 2]) -> Self {
        let [from, to] = [0, 1].map(|side| {
            let (first, third) = (along[side].unit(), along[side].cross(aside[side]).unit());
            [first, third.cross(first), third]
        });
        Self::through([0, 1, 2].map(|row| (0..3).map(|axis| from[axis] * to[axis].0[row]).sum()), origins)
    }

    fn apply(&self, point: Vector) -> Vector {
        Vector(self.rotation.map(|row| row.dot(point))) + self.translation
    }

    fn matrix(&self) -> [[f64; 4]; 3] {
        [0, 1, 2].map(|row| {
            let [x, y, z] = self.rotation[row].0;
            [x, y, z, self.translation.0[row]]
        })
    }

    /// Greater for a smaller angle.
    fn trace(&self) -> f64 {
        (0..3).map(|axis| self.rotation[axis].0[axis]).sum()
    }

    fn miss(&self, points: impl Iterator<Item = [Vector; 2]>) -> f64 {
        points.map(|[from, to]| (self.apply(from) - to).length()).fold(0.0, f64::max)
    }
}

/// Records that `faces` pair the two patches. Unless they are `declared`, they are a guess, which the geometry
/// must bear out. Returns whether they were recorded.
pub fn link_periodic(
    mesh: &mut Mesh,
    patches: [usize; 2],
    faces: Vec<[i32; 2]>,
    declared: bool,
    job: &Job,
) -> Result<bool> {
    let [name, shadow] = patches.map(|patch| &mesh.patches[patch].label.name);
    let (table, nodes) = (mesh.faces_during(job)?, &mesh.nodes);
    let pairs = memory::collect(faces.iter().map(|pair| pair.map(|face| table.nodes.row(face as usize))))?;
    let unlike = pairs.iter().filter(|[one, other]| one.len() != other.len()).count();
    if unlike > 0 || pairs.is_empty() {
        let unlike = counted(unlike, "pair");
        job.warn(format!(
            "dropped the periodic link of {name:?} and {shadow:?}: {unlike} of faces differ in shape"
        ));
        return Ok(false);
    }

    let origin = nodes.point(pairs[0][0][0]);
    let reach = pairs.iter().flat_map(|pair| pair[0]).map(|&node| (nodes.point(node) - origin).length());
    let size = reach.fold(0.0, f64::max);
    let rough = rough_motion(nodes, &pairs, size)?;
    let node_pairs = pair_nodes(nodes, &pairs, &rough)?;
    let points = memory::collect(node_pairs.iter().map(|pair| pair.map(|node| nodes.point(node))))?;
    let motion = refine(&points, rough, size);
    let miss = motion.miss(points.iter().copied());
    if miss > FIT_TOLERANCE * size && !declared {
        return Ok(false);
    } else if miss > FIT_TOLERANCE * size {
        job.warn(format!(
            "periodic patch {shadow:?} is no rigid image of {name:?}: a node is off by {miss:.3e}"
        ));
    }
    let transform = motion.matrix();
    memory::push(&mut mesh.periodics, Periodic { patches, faces, nodes: node_pairs, transform })?;
    Ok(true)
}

/// Nodes on one line suit a turn by any angle about it. So where the motion that a file states suits the newest
/// pair too, in either direction, it replaces a fit that differs. It turns about x, then y, then z.
pub fn prefer_stated_rotation(mesh: &mut Mesh, stated: [[f64; 3]; 3]) {
    let ([centre, angles, shift], Some(periodic)) = (stated.map(Vector), mesh.periodics.last_mut()) else {
        return;
    };
    let turn = |point: Vector| {
        (0..3).fold(point, |Vector(mut turned), axis| {
            let ((sin, cos), [one, two]) = (angles.0[axis].sin_cos(), [(axis + 1) % 3, (axis + 2) % 3]);
            (turned[one], turned[two]) =
                (turned[one] * cos - turned[two] * sin, turned[one] * sin + turned[two] * cos);
            Vector(turned)
        })
    };
    let columns = Motion::IDENTITY.map(turn);
    let rows = [0, 1, 2].map(|row| Vector(columns.map(|column| column.0[row])));
    let points = periodic.nodes.iter().map(|pair| pair.map(|node| mesh.nodes.point(node)));
    let Some(first) = points.clone().next() else { return };
    let size = points
        .clone()
        .map(|[from, _]| (from - first[0]).length())
        .fold((first[1] - first[0]).length(), f64::max);
    let motions =
        [Motion::through(rows, [centre, centre + shift]), Motion::through(columns, [centre + shift, centre])];
    let Some(motion) = motions.iter().find(|motion| motion.miss(points.clone()) <= FIT_TOLERANCE * size)
    else {
        return;
    };
    let differs = |row: usize| {
        (0..3)
            .any(|at| (motion.rotation[row].0[at] - periodic.transform[row][at]).abs() > 10.0 * FIT_TOLERANCE)
    };
    if (0..3).any(differs) {
        periodic.transform = Motion::through(motion.rotation, first).matrix();
    }
}

/// The corner of the second face that answers corner `at` of the first, for one way of aligning them.
fn partner(pair: FacePair, alignment: usize, at: usize) -> i32 {
    let len = pair[1].len();
    pair[1][(alignment + len - at) % len]
}

/// The alignments worth trying: an edge has one, and a loop of very many corners is only sampled.
fn alignments(pair: FacePair) -> impl Iterator<Item = usize> + use<> {
    const MOST: usize = 256;
    let len = pair[1].len();
    (usize::from(len == 2)..len).step_by(len.div_ceil(MOST))
}

/// Lays the largest face on its partner in every alignment, and keeps the one that suits all faces best.
/// A patch of one regular face suits several; the smallest rotation is then taken.
fn rough_motion(nodes: &Nodes, pairs: &[FacePair], size: f64) -> Result<Motion> {
    let centres = memory::collect(pairs.iter().map(|pair| pair.map(|face| nodes.mean(face))))?;
    let area = |at: usize| loop_area(nodes, pairs[at][0]).length();
    let largest = (0..pairs.len()).max_by(|&one, &other| area(one).total_cmp(&area(other))).unwrap_or(0);
    let (pair, centre) = (pairs[largest], centres[largest]);
    let shift = Motion::through(Motion::IDENTITY, centre);
    if pair[0].len() == 1 {
        return Ok(shift);
    }
    let normals = [loop_area(nodes, pair[0]), loop_area(nodes, pair[1]) * -1.0];
    let fits = alignments(pair).map(|alignment| {
        let corner = |at| [pair[0][at], partner(pair, alignment, at)].map(|node| nodes.point(node));
        let motion = Motion::between(centre, normals, [0, 1].map(|side| corner(0)[side] - centre[side]));
        (motion.miss(centres.iter().copied().chain((0..pair[0].len()).map(corner))), motion)
    });
    let fits: Vec<_> = fits.collect();
    let least = fits.iter().map(|(miss, _)| *miss).fold(f64::INFINITY, f64::min);
    let good = fits.iter().filter(|(miss, _)| *miss <= 2.0 * least + TRANSLATION_TOLERANCE * size);
    Ok(good
        .map(|(_, motion)| *motion)
        .max_by(|one, other| one.trace().total_cmp(&other.trace()))
        .unwrap_or(shift))
}

/// Aligns each pair about its own centres, so that an error in `rough` does not grow with distance.
fn pair_nodes(nodes: &Nodes, pairs: &[FacePair], rough: &Motion) -> Result<Vec<[i32; 2]>> {
    let mut node_pairs = Vec::new();
    for &pair in pairs {
        let local = Motion::through(rough.rotation, pair.map(|face| nodes.mean(face)));
        let corners =
            |alignment| (0..pair[0].len()).map(move |at| [pair[0][at], partner(pair, alignment, at)]);
        let miss = |alignment| local.miss(corners(alignment).map(|pair| pair.map(|node| nodes.point(node))));
        let best = alignments(pair).map(|at| (miss(at), at)).min_by(|one, other| one.0.total_cmp(&other.0));
        memory::reserve(&mut node_pairs, pair[0].len())?;
        node_pairs.extend(corners(best.map_or(0, |(_, alignment)| alignment)));
    }
    node_pairs.sort_unstable();
    node_pairs.dedup_by_key(|pair| pair[0]);
    Ok(node_pairs)
}

/// An exact translation where one fits. Otherwise the motion through three nodes far apart, which rounding
/// in the coordinates disturbs less than it does one face.
fn refine(points: &[[Vector; 2]], rough: Motion, size: f64) -> Motion {
    let first = points[0];
    let miss = |motion: &Motion| motion.miss(points.iter().copied());
    let spokes = points.iter().map(|point| [point[0] - first[0], point[1] - first[1]]);
    let farthest = |distance: &dyn Fn(Vector) -> f64| {
        spokes
            .clone()
            .max_by(|one, other| distance(one[0]).total_cmp(&distance(other[0])))
            .unwrap_or_default()
    };
    let along = farthest(&|spoke| spoke.length());
    let flat = points.iter().all(|point| point[0].0[2] == first[0].0[2] && point[1].0[2] == first[0].0[2]);
    // The edges of a 2D mesh may lie in one line, but then the motion keeps the z axis.
    let keeps_z = flat && rough.rotation[2].0[2] > 0.0;
    let aside = if keeps_z { [Vector::Z; 2] } else { farthest(&|spoke| spoke.cross(along[0]).length()) };
    let spread = Motion::between(first, along, aside);
    let best = if miss(&spread) <= miss(&rough) && points.len() > 1 { spread } else { rough };
    let shift = Motion::through(Motion::IDENTITY, first);
    if miss(&shift) <= (TRANSLATION_TOLERANCE * size).max(2.0 * miss(&best)) { shift } else { best }
}
