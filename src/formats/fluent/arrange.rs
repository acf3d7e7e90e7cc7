//! Checks that a case is complete and that its indices are in range, and puts its zones in index order.

use super::case::{Case, Place, Totals, Zone, cell_zones, face_zones, node_zones, number, tables};
use super::zone_types::{INTERSECTION, PERIODIC, SHADOW};
use crate::base::error::{Error, Result, counted, error};
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::mesh::{FaceTable, NO_CELL};

/// Refinement halves a cell at every level, so no real tree comes near this.
pub const DEEPEST_TREE: usize = 64;

/// Where an error lies, for the reader to put in its own terms.
pub enum FaultPlace<'a> {
    /// In a zone's body, after so many values.
    Value(&'a Zone, usize),
    At(&'a Place),
}

pub struct Arranged {
    pub case: Case,
    pub totals: Totals<usize>,
    pub dimension: usize,
    /// The parent of each cell and of each face, or -1. Empty where there is no tree.
    pub cell_parents: Vec<i32>,
    pub face_parents: Vec<i32>,
}

pub fn arrange(
    mut case: Case,
    threads: Threads,
    mut place: impl FnMut(Error, FaultPlace) -> Error,
) -> Result<Arranged> {
    let totals = Totals {
        nodes: total(node_zones(&case.sections), case.declared.nodes, "node")?,
        cells: total(cell_zones(&case.sections), case.declared.cells, "cell")?,
        faces: total(face_zones(&case.sections), case.declared.faces, "face")?,
    };
    let Some(columns) = case.columns.filter(|_| totals.faces > 0) else {
        let lacking = if totals.nodes == 0 { "nodes" } else { "faces" };
        return Err(error!(Format, "found no {lacking}; is the file cut off?").at("end of the file"));
    };
    let dimension = case.dimension.unwrap_or(columns);
    let fault = if dimension > columns {
        Some(format!("the dimension is {dimension}, but the nodes have {columns} coordinates"))
    } else {
        (totals.cells > totals.faces)
            .then(|| format!("{} cannot enclose {} cells", counted(totals.faces, "face"), totals.cells))
    };
    if let Some(fault) = fault {
        return Err(error!(Format, "{fault}").at("end of the file"));
    }
    check_faces(&case, totals, dimension, threads, &mut place)?;
    check_tables(&case, totals, &mut place)?;
    let cell_parents = parents(&case, number::CELL_TREE, totals.cells, &mut place)?;
    let face_parents = parents(&case, number::FACE_TREE, totals.faces, &mut place)?;
    sort_zones(&mut case, columns)?;
    Ok(Arranged { case, totals, dimension, cell_parents, face_parents })
}

/// The number of items, which the zones must cover once each.
fn total<'a>(zones: impl Iterator<Item = &'a Zone>, declared: Option<usize>, noun: &str) -> Result<usize> {
    let mut zones = memory::collect(zones.filter(|zone| !zone.range.is_empty()))?;
    zones.sort_unstable_by_key(|zone| zone.range.start);
    let absent = |from: usize, to: usize| {
        error!(Format, "no zone holds the {noun}s {:x} to {to:x}; is the file cut off?", from + 1)
            .at("end of the file")
    };
    let mut end = 0;
    for zone in zones {
        if zone.range.start > end {
            return Err(absent(end, zone.range.start));
        } else if zone.range.start < end {
            let fault = error!(Format, "{noun} {:x} is in another zone too", zone.range.start + 1);
            return Err(fault.at(format!("{noun} zone {:x}", zone.id)));
        }
        end = zone.range.end;
    }
    // A total that is too low loses nothing.
    declared.filter(|&declared| declared > end).map_or(Ok(end), |declared| Err(absent(end, declared)))
}

/// Each zone with the rows that it was given as it arrived.
fn with_rows<'a>(
    zones: impl Iterator<Item = &'a Zone>,
) -> impl Iterator<Item = (&'a Zone, std::ops::Range<usize>)> {
    zones.scan(0, |next, zone| {
        *next += zone.range.len();
        Some((zone, *next - zone.range.len()..*next))
    })
}

fn check_faces(
    case: &Case,
    totals: Totals<usize>,
    dimension: usize,
    threads: Threads,
    place: &mut impl FnMut(Error, FaultPlace) -> Error,
) -> Result<()> {
    let faces = &case.faces;
    let bad_node = |node: &i32| *node as u32 >= totals.nodes as u32;
    let bad_cell = |cell: &i32| cell.wrapping_add(1) as u32 > totals.cells as u32;
    let twice = |cells: &[i32; 2]| (cells[0] == cells[1]) & (cells[0] != NO_CELL);
    for (zone, rows) in with_rows(face_zones(&case.sections)) {
        let bad_size = |nodes: usize| nodes.min(3) != dimension && zone.code < INTERSECTION;
        // The search below runs only on a bad file.
        let nodes = &faces.nodes.values()[faces.nodes.span(rows.clone())];
        let any_bad = threads.any(nodes, bad_node)
            | threads.any(&faces.cells[rows.clone()], |cells| {
                bad_cell(&cells[0]) | bad_cell(&cells[1]) | twice(cells)
            })
            | faces
                .nodes
                .width()
                .map_or_else(|| rows.clone().any(|row| bad_size(faces.nodes.row(row).len())), bad_size);
        let mut before = 0;
        for (row, face) in rows.zip(zone.range.start + 1..).take_while(|_| any_bad) {
            let (nodes, cells) = (faces.nodes.row(row), &faces.cells[row]);
            before += usize::from(zone.face_width().is_none());
            let fault = if bad_size(nodes.len()) {
                Some((0, format!("has {} in a mesh of dimension {dimension}", counted(nodes.len(), "node"))))
            } else if let Some(at) = nodes.iter().position(bad_node) {
                Some((
                    at,
                    format!("names node {:x}; expected 1 to {:x}", nodes[at].wrapping_add(1), totals.nodes),
                ))
            } else if let Some(at) = cells.iter().position(bad_cell) {
                Some((
                    nodes.len() + at,
                    format!("names cell {:x}; expected 0 to {:x}", cells[at].wrapping_add(1), totals.cells),
                ))
            } else {
                // A periodic face may name the cell beyond its partner, which in a single layer is its own.
                (twice(cells) && zone.code < INTERSECTION && ![PERIODIC, SHADOW].contains(&zone.code))
                    .then(|| (nodes.len(), format!("has cell {:x} on both sides", cells[0] + 1)))
            };
            if let Some((at, fault)) = fault {
                return Err(place(
                    error!(Format, "face {face:x} of zone {:x} {fault}", zone.id),
                    FaultPlace::Value(zone, before + at),
                ));
            }
            before += nodes.len() + 2;
        }
    }
    Ok(())
}

fn check_tables(
    case: &Case,
    totals: Totals<usize>,
    place: &mut impl FnMut(Error, FaultPlace) -> Error,
) -> Result<()> {
    for (number, noun, least, most) in [
        (number::PAIRS, "face", 1, totals.faces),
        (number::CELL_TREE, "cell", 1, totals.cells),
        (number::FACE_TREE, "face", 1, totals.faces),
        (number::FACE_PARENTS, "face", 0, totals.faces),
    ] {
        for table in tables(&case.sections, number) {
            // The range of a list of pairs counts the pairs, not faces.
            let last = table
                .numbered_rows()
                .last()
                .filter(|_| number != number::PAIRS)
                .map(|(item, _)| item as i32 + 1);
            let mut named = table.rows().flatten().copied().chain(last);
            if let Some(item) = named.find(|item| !(least..=most as i32).contains(item)) {
                let fault =
                    error!(Format, "section {number} names {noun} {item:x}; expected {least} to {most:x}");
                return Err(place(fault, FaultPlace::At(&table.place)));
            }
        }
    }
    Ok(())
}

fn parents(
    case: &Case,
    number: u32,
    count: usize,
    place: &mut impl FnMut(Error, FaultPlace) -> Error,
) -> Result<Vec<i32>> {
    let trees = tables(&case.sections, number);
    let Some(first) = trees.clone().next() else { return Ok(Vec::new()) };
    let mut parents = memory::filled(count, -1)?;
    for table in trees {
        for (parent, children) in table.numbered_rows() {
            for &child in children {
                let earlier = std::mem::replace(&mut parents[child as usize - 1], parent as i32);
                if earlier != -1 && earlier != parent as i32 {
                    let fault = error!(
                        Format,
                        "section {number} gives {child:x} the parents {:x} and {:x}",
                        earlier + 1,
                        parent + 1
                    );
                    return Err(place(fault, FaultPlace::At(&table.place)));
                }
            }
        }
    }
    if let Some(item) = (0..count).find(|&item| ancestors(&parents, item).nth(DEEPEST_TREE).is_some()) {
        let fault = error!(
            Format,
            "in section {number}, the ancestors of {:x} form a cycle or pass {DEEPEST_TREE} levels",
            item + 1
        );
        return Err(place(fault, FaultPlace::At(&first.place)));
    }
    Ok(parents)
}

/// The item's parent, that one's parent, and so on.
pub fn ancestors(parents: &[i32], item: usize) -> impl Iterator<Item = usize> {
    let parent = |item: &usize| usize::try_from(*parents.get(*item)?).ok();
    std::iter::successors(parent(&item), parent)
}

/// The rows of the zones in index order, unless they arrived that way.
fn index_order<'a>(zones: impl Iterator<Item = &'a Zone>) -> Result<Option<Vec<std::ops::Range<usize>>>> {
    let mut zones = memory::collect(with_rows(zones).filter(|(_, rows)| !rows.is_empty()))?;
    if zones.iter().all(|(zone, rows)| zone.range == *rows) {
        return Ok(None);
    }
    zones.sort_unstable_by_key(|(zone, _)| zone.range.start);
    memory::collect(zones.into_iter().map(|(_, rows)| rows)).map(Some)
}

fn sort_zones(case: &mut Case, columns: usize) -> Result<()> {
    if let Some(order) = index_order(node_zones(&case.sections))? {
        let mut sorted = memory::with_capacity(case.coordinates.len())?;
        order.iter().for_each(|rows| {
            sorted.extend_from_slice(&case.coordinates[rows.start * columns..rows.end * columns])
        });
        case.coordinates = sorted;
    }
    if let Some(order) = index_order(face_zones(&case.sections))? {
        let mut cells = memory::with_capacity(case.faces.len())?;
        order.iter().for_each(|rows| cells.extend_from_slice(&case.faces.cells[rows.clone()]));
        case.faces = FaceTable {
            nodes: case.faces.nodes.select(order.iter().cloned().flatten())?,
            cells,
            interior: 0,
        };
    }
    Ok(())
}
