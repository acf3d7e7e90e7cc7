//! Cells that a zone tells by their faces: in `NFACE_n`, or as the parents of faces.

use super::group::Element;
use super::sections::{CellSource, Sections};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::standard::elements::Section;
use crate::mesh::{CellType, NO_CELL, NO_FACE};
use crate::topology::ZoneCells;
use std::ops::Range;

/// The magnitudes in ascending order, each once.
fn in_order(signed: &[i32]) -> Result<Vec<u32>> {
    let numbers = signed.iter().map(|number| number.unsigned_abs());
    let (least, most) =
        numbers.clone().fold((u32::MAX, 0), |(least, most), own| (own.min(least), own.max(most)));
    let span = most.saturating_sub(least) as usize + 1;
    if span > 4 * signed.len() {
        let mut sparse = memory::collect(numbers)?;
        sparse.sort_unstable();
        sparse.dedup();
        return Ok(sparse);
    }
    let mut is_used = memory::zeroed::<bool>(span)?;
    numbers.for_each(|number| is_used[(number - least) as usize] = true);
    memory::collect((least..=most).zip(is_used).filter_map(|(number, is_used)| is_used.then_some(number)))
}

impl Sections<'_> {
    /// The place of a face element among the faces of all zones, where it is put at its first use.
    fn entry(
        &mut self,
        (group, row): (usize, usize),
        zone_cells: &mut ZoneCells,
        first_node: usize,
    ) -> Result<Option<usize>> {
        let entry = match self.element((group, row)) {
            Element::Face(corners, NO_FACE) if !self.groups[group].lists_faces() => {
                zone_cells.add_face(corners, first_node)?
            }
            Element::Face(_, entry @ 0..) => return Ok(Some(entry as usize)),
            _ => return Ok(None),
        };
        let group = &mut self.groups[group];
        if group.entries.is_empty() {
            group.entries = memory::filled(group.len(), NO_FACE)?;
        }
        group.entries[row] = entry as i32;
        Ok(Some(entry))
    }

    pub(super) fn add_face_lists(
        &mut self,
        at: usize,
        zone_cells: &mut ZoneCells,
        first_node: usize,
    ) -> Result<()> {
        let (numbers, lists) =
            (self.groups[at].section.numbers.clone(), std::mem::take(&mut self.groups[at].section.rows));
        // The faces keep their order, whatever order the cells name them in.
        for number in in_order(lists.values())? {
            let place = self.locate(number.into()).filter(|(group, _)| !self.groups[*group].lists_faces());
            let entry = place.map(|place| self.entry(place, zone_cells, first_node)).transpose()?.flatten();
            entry.ok_or_else(|| error!(Format, "a cell names element {number}, which is no face"))?;
        }
        let general = [None, Some(CellType::POLYGON), Some(CellType::POLYHEDRON)][self.dimension - 1];
        for (faces, number) in lists.iter().zip(numbers) {
            let cell = zone_cells.add_unlisted_cells(1, general)?.start as i32;
            for &face in faces {
                let Some((group, row)) = self.locate(face.unsigned_abs().into()) else { continue };
                let cells = &mut zone_cells.faces.cells[self.groups[group].entries[row] as usize];
                // Signs are often wrong, so a side that is taken gives way to the other.
                let side = [usize::from(face < 0), usize::from(face > 0)]
                    .into_iter()
                    .find(|&side| cells[side] == NO_CELL);
                match side.filter(|_| !cells.contains(&cell)) {
                    Some(side) => cells[side] = cell,
                    None => {
                        return Err(error!(
                            Topology,
                            "cell {number} names face {}, which has two cells already, or names it twice",
                            face.unsigned_abs()
                        ));
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn add_faces_with_parents(
        &mut self,
        zone_cells: &mut ZoneCells,
        first_node: usize,
    ) -> Result<()> {
        let parents = self.groups.iter().map(|group| {
            if group.dimension + 1 == self.dimension { group.parents() } else { Ok(Vec::new()) }
        });
        let parents = parents.collect::<Result<Vec<_>>>()?;
        // The cells count from 1, or on from the last face.
        let named =
            parents.iter().flat_map(|parents| parents.as_flattened()).copied().filter(|&parent| parent != 0);
        let numbers: Range<i64> =
            named.clone().min().map_or(1, i64::from)..named.clone().max().map_or(0, i64::from) + 1;
        let (count, faces) =
            ((numbers.end - numbers.start) as usize, parents.iter().map(Vec::len).sum::<usize>());
        if numbers.start < 1 || count > faces {
            let fault = error!(
                Topology,
                "its {faces} faces cannot enclose their parents, {} to {}",
                numbers.start,
                numbers.end - 1
            );
            return Err(self.groups[0]
                .section
                .node
                .parent()
                .map_or(fault.clone(), |zone| zone.with_node_path(fault)));
        }
        let first_cell = zone_cells.add_unlisted_cells(count, None)?.start as i64;
        for (group, parents) in parents.iter().enumerate() {
            for (row, pair) in parents.iter().enumerate().filter(|(_, pair)| **pair != [0, 0]) {
                let Section { node, numbers: own, .. } = &self.groups[group].section;
                if pair[0] == pair[1] {
                    return Err(node.with_node_path(error!(
                        Topology,
                        "element {} has cell {} on both sides",
                        own.start + row as i64,
                        pair[0]
                    )));
                }
                if let Some(entry) = self.entry((group, row), zone_cells, first_node)? {
                    let cell = |parent: i32| {
                        if parent == 0 {
                            NO_CELL
                        } else {
                            (first_cell + i64::from(parent) - numbers.start) as i32
                        }
                    };
                    zone_cells.faces.cells[entry] = pair.map(cell);
                }
            }
        }
        self.source = CellSource::Parents(numbers.start);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::in_order;

    #[test]
    fn face_numbers_come_in_order_however_far_apart() {
        assert_eq!(in_order(&[]).unwrap(), [0u32; 0]);
        assert_eq!(in_order(&[9, -7, 7, -5]).unwrap(), [5, 7, 9]);
        assert_eq!(in_order(&[i32::MIN, 3, -3, 0]).unwrap(), [0, 3, 1 << 31]);
    }
}
