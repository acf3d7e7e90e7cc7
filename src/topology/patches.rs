//! Finds the faces of patches in the face table.

use std::cmp::Ordering;

use super::sides::{direction, reverse_loop};
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{FaceTable, Listed, Lists, Mesh, NO_CELL, NO_FACE, Patch, check_count};

/// The loops that patches list, patch after patch.
fn listed_loops(patches: &[Patch]) -> impl Iterator<Item = &[i32]> + Clone {
    let lists = patches.iter().filter_map(|patch| match &patch.listed {
        Listed::Nodes(loops) => Some(loops),
        Listed::Faces(_) => None,
    });
    lists.flat_map(Lists::iter)
}

fn match_loops(mesh: &Mesh, table: &FaceTable) -> Result<Vec<i32>> {
    find_faces(mesh, table, listed_loops(&mesh.patches))
}

/// The face of each loop, or `NO_FACE`. Of two faces on the same nodes, a loop takes the one that points its way.
pub fn find_faces<'a>(
    mesh: &Mesh,
    table: &FaceTable,
    loops: impl Iterator<Item = &'a [i32]> + Clone,
) -> Result<Vec<i32>> {
    let pairs = find_faces_both_ways(mesh, table, loops)?;
    memory::collect(pairs.iter().map(|&[along, against]| if along == NO_FACE { against } else { along }))
}

/// For each loop, the face on its nodes that points its way, and the one that points against it.
pub fn find_faces_both_ways<'a>(
    mesh: &Mesh,
    table: &FaceTable,
    loops: impl Iterator<Item = &'a [i32]> + Clone,
) -> Result<Vec<[i32; 2]>> {
    let mut keys = Lists::default();
    let mut on_patch = memory::zeroed::<bool>(mesh.node_count())?;
    for nodes in loops.clone() {
        keys.push(nodes)?;
        keys.row_mut(keys.len() - 1).sort_unstable();
        nodes.iter().for_each(|&node| on_patch[node as usize] = true);
    }
    if keys.is_empty() {
        return Ok(Vec::new());
    }
    let sorted = &keys;
    let keyed = |&(start, row): &(u128, usize)| (start, move || sorted.row(row));
    let mut order = memory::collect(keys.iter().map(start_of).zip(0..))?;
    order.sort_unstable_by(|one, other| compare(keyed(one), keyed(other)));

    // Indexed by the first place in `order` of a run of equal keys, then by direction.
    let mut candidates = memory::filled(order.len(), [NO_FACE; 2])?;
    let mut key = Vec::new();
    for (face, nodes) in table.nodes.iter().enumerate() {
        if nodes.iter().all(|&node| on_patch[node as usize]) {
            key.clear();
            memory::append(&mut key, nodes)?;
            key.sort_unstable();
            let sought = (start_of(&key), || key.as_slice());
            let at = order.partition_point(|entry| compare(keyed(entry), sought).is_lt());
            if order.get(at).is_some_and(|entry| compare(keyed(entry), sought).is_eq()) {
                candidates[at][usize::from(direction(nodes))] = face as i32;
            }
        }
    }

    let directions = memory::collect(loops.map(|nodes| usize::from(direction(nodes))))?;
    let (mut faces, mut at) = (memory::zeroed(order.len())?, 0);
    for run in order.chunk_by(|one, other| compare(keyed(one), keyed(other)).is_eq()) {
        for &(_, row) in run {
            faces[row] = [candidates[at][directions[row]], candidates[at][1 - directions[row]]];
        }
        at += run.len();
    }
    Ok(faces)
}

/// The first four nodes as one number, which is the whole key of most faces.
fn start_of(sorted: &[i32]) -> u128 {
    distinct(sorted).take(4).fold(0, |start, node| start << 32 | (node as u128 + 1))
}

/// Each key is given by its start and a way to get all of it.
#[inline(always)]
fn compare<'a, 'b>(one: (u128, impl Fn() -> &'a [i32]), other: (u128, impl Fn() -> &'b [i32])) -> Ordering {
    match one.0.cmp(&other.0) {
        Ordering::Equal if one.0 >> 96 != 0 => distinct(one.1()).cmp(distinct(other.1())),
        settled => settled,
    }
}

/// A collapsed quadrilateral is a triangle in the table, so repeated nodes do not count.
fn distinct(sorted: &[i32]) -> impl Iterator<Item = i32> {
    sorted.chunk_by(PartialEq::eq).map(|run| run[0])
}

/// The face ids of every patch.
pub fn match_faces(mesh: &Mesh, table: &FaceTable) -> Result<Vec<Vec<i32>>> {
    by_patch(mesh, &match_loops(mesh, table)?)
}

fn by_patch(mesh: &Mesh, mut matched: &[i32]) -> Result<Vec<Vec<i32>>> {
    let mut all = memory::with_capacity(mesh.patches.len())?;
    for patch in &mesh.patches {
        let faces;
        (faces, matched) = match &patch.listed {
            Listed::Nodes(loops) => matched.split_at(loops.len()),
            Listed::Faces(faces) => (faces.as_slice(), matched),
        };
        all.push(memory::copied(faces)?);
    }
    Ok(all)
}

/// Like [`match_faces`], for a table derived from cells. An interior face that patches list from both sides
/// is a wall of no thickness, and first becomes two boundary faces.
pub fn split_thin_walls_and_match(mesh: &Mesh, table: &mut FaceTable) -> Result<Vec<Vec<i32>>> {
    let matched = match_loops(mesh, table)?;
    let listings = listed_loops(&mesh.patches).zip(&matched);
    let inside = listings.filter(|&(_, &face)| (0..table.interior as i32).contains(&face));
    let mut inside = memory::collect(inside.map(|(nodes, &face)| (face as usize, direction(nodes))))?;
    inside.sort_unstable();
    inside.dedup();
    let walls =
        memory::collect(inside.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].0))?;
    if walls.is_empty() || !mesh.fills_space() {
        return by_patch(mesh, &matched);
    }

    check_count((table.len() + walls.len()) as u64, "faces")?;
    let kept = (0..table.len()).filter(|face| walls.binary_search(face).is_err());
    let mut split = FaceTable {
        nodes: table.nodes.select(kept.clone())?,
        cells: memory::collect(kept.map(|face| table.cells[face]))?,
        interior: table.interior - walls.len(),
    };
    for &wall in &walls {
        for cell in table.cells[wall] {
            split.nodes.push(table.nodes.row(wall))?;
            memory::push(&mut split.cells, [cell, NO_CELL])?;
        }
        reverse_loop(split.nodes.row_mut(split.cells.len() - 1));
    }
    *table = split;
    match_faces(mesh, table)
}

/// A patch's loops as the table has them. One that is no cell's face stays as it was listed.
pub fn oriented_loops(patch: &Patch, faces: &[i32], table: &FaceTable) -> Result<Lists> {
    let mut loops = Lists::default();
    for (row, &face) in faces.iter().enumerate() {
        loops.push(match &patch.listed {
            Listed::Nodes(listed) if face == NO_FACE => listed.row(row),
            _ => table.nodes.row(face as usize),
        })?;
    }
    Ok(loops)
}
