//! Quick ways to tell a solid from its faces, each of which is `face`, or `!face` where it points inward.
//!
//! Which way a face runs and where it starts are as good as random, so little here branches on them.

use super::sides::are_distinct;
use crate::mesh::{CellType, Lists, Shape};

#[inline(always)]
fn loop_of(loops: &Lists, signed: i32) -> &[i32] {
    loops.row(signed.max(!signed) as usize)
}

/// The corners that [`standard`] would give, if the faces close a tetrahedron.
#[inline(always)]
pub fn tetrahedron(loops: &Lists, signed_faces: &[i32]) -> Option<[i32; 4]> {
    let outward = |signed: i32| {
        let &[x, y, z] = loop_of(loops, signed) else { return None };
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

/// The type and, at the start of the array, the corners of the standard solid that the faces close.
#[inline]
pub fn standard(loops: &Lists, signed_faces: &[i32]) -> Option<(CellType, [i32; 8])> {
    if !(4..=6).contains(&signed_faces.len()) {
        return None;
    }
    // Each points outward, and a triangle has one of its nodes twice.
    let (mut faces, mut lens) = ([[-1; 4]; 6], [0; 6]);
    for ((face, len), &signed) in faces.iter_mut().zip(&mut lens).zip(signed_faces) {
        let nodes = loop_of(loops, signed);
        let (&[a, b, c], &d) = (nodes.first_chunk()?, nodes.last()?);
        let swap = (b ^ d) & (signed >> 31);
        (*face, *len) = ([a, b ^ swap, c, d ^ swap], nodes.len());
    }
    let cell_type = CellType::of_solid(lens[..signed_faces.len()].iter().copied())?;
    let base = |len: usize| lens.iter().position(|&own| own == len).map(|at| faces[at]);
    let corners = match cell_type {
        CellType::TETRA_4 => tetrahedron(loops, signed_faces).map(|[a, b, c, d]| [a, b, c, d, 0, 0, 0, 0]),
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
