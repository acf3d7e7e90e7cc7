//! Quick ways to tell a solid from its faces, each of which is `face`, or `!face` where it points inward.
//!
//! Which way a face runs and where it starts are as good as random, so little here branches on them.

use super::sides::are_distinct;
use crate::mesh::{CellType, Lists, Shape};

#[inline(always)]
fn loop_of(loops: &Lists, signed: i32) -> &[i32] {
    loops.row(signed.max(!signed) as usize)
}

/// How many cells' faces and nodes fit in the nearest cache.
pub const BATCH: usize = 64;

/// The corners, if the faces close a tetrahedron.
#[inline(always)]
pub fn tetrahedron(loops: &Lists, signed_faces: &[i32]) -> Option<[i32; 4]> {
    let mut faces = [[0; 3]; 4];
    for (face, &signed) in faces.iter_mut().zip(<&[i32; 4]>::try_from(signed_faces).ok()?) {
        *face = outward(loop_of(loops, signed).try_into().ok()?, signed);
    }
    let [base, walls @ ..] = faces;
    let (corners, is_closed) = tetrahedron_of(base, walls);
    is_closed.then_some(corners)
}

/// The same for up to [`BATCH`] cells of four triangles, if each is a tetrahedron.
pub fn tetrahedra(triangles: &[[i32; 3]], cells: &[[i32; 4]]) -> Option<[[i32; 4]; BATCH]> {
    // Fetched first, so that the waits for memory overlap, and laid out so that vectors take several cells at once.
    let (mut nodes, mut signs) = ([[[0; BATCH]; 3]; 4], [[0; BATCH]; 4]);
    for (cell, signed_faces) in (0..BATCH).zip(cells) {
        for (side, &signed) in signed_faces.iter().enumerate() {
            let [x, y, z] = &mut nodes[side];
            [x[cell], y[cell], z[cell]] = triangles[signed.max(!signed) as usize];
            signs[side][cell] = signed;
        }
    }
    let (mut corners, mut closed) = ([[0; 4]; BATCH], 0);
    for cell in 0..BATCH {
        let face = |side: usize| {
            let [x, y, z] = &nodes[side];
            outward([x[cell], y[cell], z[cell]], signs[side][cell])
        };
        let is_closed;
        (corners[cell], is_closed) = tetrahedron_of(face(0), [face(1), face(2), face(3)]);
        closed += u32::from(is_closed);
    }
    (closed as usize == cells.len()).then_some(corners)
}

#[inline(always)]
fn outward([x, y, z]: [i32; 3], signed: i32) -> [i32; 3] {
    let swap = (y ^ z) & (signed >> 31);
    [x, y ^ swap, z ^ swap]
}

/// The corners, and whether these outward faces close them.
#[inline(always)]
fn tetrahedron_of([a, c, b]: [i32; 3], walls: [[i32; 3]; 3]) -> ([i32; 4], bool) {
    // Among the walls, each node of the base cancels itself, and the apex is left.
    let d = walls.as_flattened().iter().fold(0, |all, node| all ^ node);
    let mut found = [false; 3];
    for [x, y, z] in walls {
        let (at_x, at_y, at_z) = (-i32::from(x == d), -i32::from(y == d), -i32::from(z == d));
        let (from, to) = (y & at_x | z & at_y | x & at_z, z & at_x | x & at_y | y & at_z);
        let is_edge = |one, next| (from == one) & (to == next) & (at_x + at_y + at_z == -1);
        found = [found[0] | is_edge(a, b), found[1] | is_edge(b, c), found[2] | is_edge(c, a)];
    }
    ([a, b, c, d], found[0] & found[1] & found[2] & are_distinct([a, b, c, d]))
}

/// The type and, at the start of the array, the corners of the standard solid that the faces close.
#[inline]
pub fn standard(loops: &Lists, signed_faces: &[i32]) -> Option<(CellType, [i32; 8])> {
    if !(5..=6).contains(&signed_faces.len()) {
        return tetrahedron(loops, signed_faces)
            .map(|[a, b, c, d]| (CellType::TETRA_4, [a, b, c, d, 0, 0, 0, 0]));
    }
    // Each points outward, and a triangle has one of its nodes twice.
    let (mut faces, mut lens) = ([[-1; 4]; 6], [0; 6]);
    for ((face, len), &signed) in faces.iter_mut().zip(&mut lens).zip(signed_faces) {
        let nodes = loop_of(loops, signed);
        let (&[a, b, c], &d) = (nodes.first_chunk()?, nodes.last()?);
        let [a, b, d] = outward([a, b, d], signed);
        (*face, *len) = ([a, b, c, d], nodes.len());
    }
    let cell_type = CellType::of_solid(lens[..signed_faces.len()].iter().copied())?;
    let base = |len: usize| lens.iter().position(|&own| own == len).map(|at| faces[at]);
    let corners = match cell_type {
        CellType::PYRA_5 => upon::<4, 5>(base(4)?, &faces, const { side_edge_sets(Shape::Pyramid) }),
        CellType::PENTA_6 => upon::<3, 6>(base(3)?, &faces, const { side_edge_sets(Shape::Prism) }),
        _ => upon::<4, 8>(base(4)?, &faces, const { side_edge_sets(Shape::Hexahedron) }),
    };
    Some((cell_type, corners?))
}

/// One more than each node's last place among the corners, or 0.
#[inline(always)]
fn places(faces: &[[i32; 4]; 6], corners: &[i32]) -> [[i32; 4]; 6] {
    let mut places = [[0; 4]; 6];
    for (&corner, own) in corners.iter().zip(1..) {
        for (place, &node) in places.as_flattened_mut().iter_mut().zip(faces.as_flattened()) {
            *place = if node == corner { own } else { *place };
        }
    }
    places
}

/// Guesses the corners from the base and its neighbours, then checks every face against them.
#[inline(always)]
fn upon<const BASE: usize, const CORNERS: usize>(
    [a, b, c, d]: [i32; 4],
    faces: &[[i32; 4]; 6],
    sides: [u64; 6],
) -> Option<[i32; 8]> {
    const UNUSED: usize = 15;
    let (face_count, mut corners) = (if CORNERS == 8 { 6 } else { 5 }, [-2; UNUSED + 1]);
    // The base of a CGNS solid faces inward.
    corners[..4].copy_from_slice(&[a, d, if BASE == 4 { c } else { b }, b]);
    // Each upright edge runs upward in exactly one of its two faces.
    for (face, below) in faces.iter().zip(places(faces, &corners[..BASE])).take(face_count) {
        for (from, to) in [(0, 1), (1, 2), (2, 3), (3, 0)] {
            let above = if CORNERS == BASE + 1 { BASE } else { BASE - 1 + below[from] as usize };
            let is_upward = (below[from] != 0) & (below[to] == 0);
            corners[(above | (usize::from(!is_upward) * UNUSED)) & UNUSED] = face[to];
        }
    }
    // A corner that is missing or repeated leaves some place out of every face, and so some side unfound.
    let (mut found, mut has_stranger) = (0u8, false);
    for places in places(faces, &corners[..CORNERS]).into_iter().take(face_count) {
        has_stranger |= places.into_iter().fold(false, |any, place| any | (place == 0));
        let edges = edge_set(&places.map(|place| (place - 1) as usize % 8));
        found |=
            sides[..face_count].iter().rev().fold(0, |mask, &side| (mask << 1) | u8::from(side == edges));
    }
    corners.first_chunk().copied().filter(|_| !has_stranger && found == (1 << face_count) - 1)
}

/// A side is known by its set of directed edges, held as one bit for each ordered pair of different corners.
#[inline(always)]
const fn edge_set(places: &[usize]) -> u64 {
    let (mut set, mut at, mut previous) = (0, 0, places[places.len() - 1]);
    while at < places.len() {
        set |= 1 << (previous * 8 + places[at]);
        previous = places[at];
        at += 1;
    }
    set & !0x8040_2010_0804_0201
}

const fn side_edge_sets(shape: Shape) -> [u64; 6] {
    let (faces, mut sets, mut at) = (shape.solid_faces(), [0; 6], 0);
    while at < faces.len() {
        sets[at] = edge_set(faces[at]);
        at += 1;
    }
    sets
}

/// The nodes and their count, if there are few enough, and the faces walk each edge once in either direction.
pub fn small_shell(loops: &Lists, signed_faces: &[i32]) -> Option<([i32; 64], usize)> {
    let (mut nodes, mut count) = ([0; 64], 0);
    // A hash table, of one more than each node's place.
    let mut places = [0u8; 256];
    let mut place_of = |node: i32| {
        let mut slot = ((node as u32).wrapping_mul(0x9e37_79b9) >> 24) as u8;
        loop {
            let place = &mut places[usize::from(slot)];
            if *place == 0 {
                *nodes.get_mut(count)? = node;
                count += 1;
                *place = count as u8;
            }
            let place = usize::from(*place - 1) % 64;
            if nodes[place] == node {
                return Some(place);
            }
            slot = slot.wrapping_add(1);
        }
    };
    // For each node, a bit for each that an edge leads to, and that one comes from.
    let (mut joined, mut repeats) = ([[0u64; 2]; 64], 0);
    for &signed in signed_faces {
        let (corners, way) = (loop_of(loops, signed), usize::from(signed < 0));
        let mut from = place_of(*corners.last()?)?;
        for &node in corners {
            let to = place_of(node)?;
            repeats |= (joined[from][way] & (1 << to)) | u64::from(from == to);
            joined[from][way] |= 1 << to;
            joined[to][1 - way] |= 1 << from;
            from = to;
        }
    }
    (repeats == 0 && joined[..count].iter().all(|[ahead, behind]| ahead == behind)).then_some((nodes, count))
}

#[cfg(test)]
mod tests {
    use super::{BATCH, tetrahedra};

    /// Cells that share nothing, each on nodes `4 * cell..`, with every second face stored inward.
    fn separate(count: i32) -> (Vec<[i32; 3]>, Vec<[i32; 4]>) {
        let faces = [[0, 2, 1], [0, 3, 1], [2, 3, 1], [0, 2, 3]];
        let triangles = (0..count).flat_map(|cell| faces.map(|face| face.map(|node| 4 * cell + node)));
        let cells = (0..count).map(|cell| [4 * cell, !(4 * cell + 1), 4 * cell + 2, !(4 * cell + 3)]);
        (triangles.collect(), cells.collect())
    }

    #[test]
    fn a_batch_gives_each_cell_its_corners() {
        for count in [1, 7, BATCH] {
            let (triangles, cells) = separate(count as i32);
            let corners = tetrahedra(&triangles, &cells).unwrap();
            assert_eq!(corners[..count].as_flattened(), Vec::from_iter(0..4 * count as i32));
        }
    }

    #[test]
    fn one_wrong_node_or_side_refuses_the_batch() {
        let (triangles, cells) = separate(BATCH as i32);
        for face in 0..triangles.len() {
            let mut turned = cells.clone();
            turned[face / 4][face % 4] ^= -1;
            assert_eq!(tetrahedra(&triangles, &turned), None);
            for corner in 0..3 {
                let mut torn = triangles.clone();
                torn[face][corner] += 4;
                assert_eq!(tetrahedra(&torn, &cells), None);
            }
        }
    }
}
