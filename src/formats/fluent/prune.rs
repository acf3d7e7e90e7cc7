//! Leaves out what a case stores but a solver must not count: refined parents, dead cells, and the
//! intersection faces of interfaces.

use super::arrange::{Arranged, ancestors};
use super::case::{Case, Spare, Zone, cell_zones, face_zones, number, tables};
use super::zone_types::{DEAD_CELLS, INACTIVE_CELLS, INTERSECTION, PARENT_FACES};
use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{DROPPED, FaceTable, NO_CELL, Renumbering};

#[derive(Default)]
pub struct Pruned {
    /// The faces that remain, in the file's order, with the cells' new numbers.
    pub faces: FaceTable,
    pub cell_count: usize,
    pub cell_places: Renumbering,
    pub face_places: Renumbering,
    pub spare: Spare,
    /// Cells, by their new numbers, that use the children of a face in place of the face.
    pub split_cells: Vec<i32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Leaf,
    Parent,
    Intersection,
}

pub fn prune(arranged: &mut Arranged, job: &Job) -> Result<Pruned> {
    let (cell_count, cell_places) = live_cells(arranged, job)?;
    let roles = face_roles(arranged)?;
    let all = std::mem::take(&mut arranged.case.faces);
    let Arranged { case, totals, face_parents, .. } = &*arranged;
    let is_surface = totals.cells == 0;
    let far_sides = far_sides(case, &all)?;
    let mut pruned = Pruned { cell_count, cell_places, ..Pruned::default() };
    let untouched = cell_count == totals.cells
        && far_sides.is_empty()
        && !job.threads.any(&roles, |&role| role != Role::Leaf);
    if untouched && (is_surface || !job.threads.any(&all.cells, |cells| (cells[0] & cells[1]) == NO_CELL)) {
        return Ok(Pruned { faces: all, ..pruned });
    }

    let live = |cell: i32| if cell == NO_CELL { NO_CELL } else { pruned.cell_places.place_of(cell as usize) };
    let mut places = memory::filled(totals.faces, DROPPED)?;
    for (face, place) in places.iter_mut().enumerate() {
        let stored = all.cells[face].map(live);
        let mut cells = stored;
        if far_sides.binary_search(&face).is_ok() {
            cells[1] = NO_CELL;
        }
        // Fluent gives a child face the coarse cell beside it. Where a writer does not, an ancestor has it.
        for coarse in ancestors(face_parents, face).flat_map(|ancestor| all.cells[ancestor].map(live)) {
            if let Some(vacant) =
                cells.iter().position(|&cell| cell == NO_CELL).filter(|_| !cells.contains(&coarse))
            {
                cells[vacant] = coarse;
            }
        }
        match roles[face] {
            Role::Leaf if is_surface || cells != [NO_CELL; 2] => {
                *place = pruned.faces.len() as i32;
                pruned.faces.nodes.push(all.nodes.row(face))?;
                memory::push(&mut pruned.faces.cells, cells)?;
            }
            Role::Parent => {
                stored
                    .iter()
                    .filter(|&&cell| cell != NO_CELL)
                    .try_for_each(|&cell| memory::push(&mut pruned.split_cells, cell))?;
            }
            _ => {}
        }
        let lost_a_cell = (0..2).any(|side| stored[side] == NO_CELL && all.cells[face][side] != NO_CELL);
        if *place == DROPPED || cells != stored || lost_a_cell {
            memory::push(&mut pruned.spare.ids, face as i32)?;
            pruned.spare.faces.nodes.push(all.nodes.row(face))?;
            memory::push(&mut pruned.spare.faces.cells, all.cells[face])?;
        }
    }
    if pruned.faces.is_empty() {
        return Err(error!(Topology, "every face is a parent, an intersection or beside no cell"));
    }
    pruned.face_places = Renumbering::new(places);
    Ok(pruned)
}

fn live_cells(arranged: &Arranged, job: &Job) -> Result<(usize, Renumbering)> {
    let Arranged { case, totals, cell_parents, .. } = arranged;
    let zones = cell_zones(&case.sections).filter(|zone| !zone.range.is_empty());
    let is_dead = |zone: &&Zone| match case.names.of_cells(zone.id).map(|name| name.type_name.as_str()) {
        Some("dead") => true,
        // Some writers leave the code at 0 whatever the zone is.
        Some("fluid" | "solid") => false,
        _ => zone.code == DEAD_CELLS,
    };
    let all_dead = zones.clone().all(|zone| is_dead(&zone) || zone.code == INACTIVE_CELLS);
    if all_dead && zones.clone().any(|zone| is_dead(&zone)) {
        job.warn("every cell zone is marked dead; read them as active".into());
    }
    let mut absent =
        zones.filter(|zone| zone.code == INACTIVE_CELLS || (is_dead(zone) && !all_dead)).peekable();
    if absent.peek().is_none() && cell_parents.is_empty() {
        return Ok((totals.cells, Renumbering::default()));
    }
    let mut places = memory::zeroed(totals.cells)?;
    cell_parents.iter().filter(|&&parent| parent >= 0).for_each(|&parent| places[parent as usize] = DROPPED);
    for zone in absent {
        let childless = places[zone.range.clone()].iter().filter(|&&place| place != DROPPED).count();
        if childless > 0 {
            job.warn(format!(
                "left out {} of the dead or inactive zone {}",
                counted(childless, "cell"),
                zone.id
            ));
        }
        places[zone.range.clone()].fill(DROPPED);
    }
    let count = places
        .iter_mut()
        .filter(|place| **place != DROPPED)
        .zip(0..)
        .map(|(place, next)| *place = next)
        .count();
    Ok((count, Renumbering::new(places)))
}

fn face_roles(arranged: &Arranged) -> Result<Vec<Role>> {
    let sections = &arranged.case.sections;
    let mut roles = memory::filled(arranged.totals.faces, Role::Leaf)?;
    for &parent in arranged.face_parents.iter().filter(|&&parent| parent >= 0) {
        roles[parent as usize] = Role::Parent;
    }
    for zone in face_zones(sections) {
        match zone.code {
            PARENT_FACES => roles[zone.range.clone()].fill(Role::Parent),
            INTERSECTION.. => roles[zone.range.clone()].fill(Role::Intersection),
            _ => {}
        }
    }
    for (face, _) in tables(sections, number::FACE_PARENTS).flat_map(|table| table.numbered_rows()) {
        roles[face] = Role::Intersection;
    }
    Ok(roles)
}

/// The paired faces, ascending, whose c1 is the cell beyond their partner, which they do not bound.
fn far_sides(case: &Case, faces: &FaceTable) -> Result<Vec<usize>> {
    let pairs = tables(&case.sections, number::PAIRS).flat_map(|table| table.rows());
    let both_ways = pairs.flat_map(|pair| [[pair[0], pair[1]], [pair[1], pair[0]]]);
    let crossing = both_ways.map(|pair| pair.map(|face| face as usize - 1)).filter(|&[face, partner]| {
        !faces.cells[face].contains(&NO_CELL) && faces.cells[face][1] == faces.cells[partner][0]
    });
    let mut found = memory::collect(crossing.map(|[face, _]| face))?;
    found.sort_unstable();
    Ok(found)
}
