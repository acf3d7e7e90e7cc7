//! An unstructured zone's elements: which are its cells, and what each element number stands for.

use std::ops::Range;

use super::draft::Draft;
use crate::error::{Result, error};
use crate::formats::cgns::elements::{Codes, Section, Types};
use crate::formats::cgns::index_space::{Rind, ZoneSize};
use crate::formats::cgns::timeline::ZoneAtStep;
use crate::formats::cgns::tree::Node;
use crate::job::Job;
use crate::memory;
use crate::mesh::{CellType, Cells, NO_CELL, NO_FACE};

/// A section without its rind, and where its elements went.
pub struct Group<'t> {
    pub section: Section<'t>,
    /// The highest dimension among its elements.
    pub dimension: usize,
    cells: CellIds,
    /// Each element's place among the draft's faces. Empty where none is there.
    entries: Vec<i32>,
}

enum CellIds {
    From(i32),
    /// Empty where it has no cell.
    Each(Vec<i32>),
}

#[derive(PartialEq)]
enum CellSource {
    Nodes,
    /// `NFACE_n`, perhaps beside cells that are listed by node.
    FaceLists,
    /// The parents of the faces, which count from this number.
    Parents(i64),
}

pub struct Sections<'t> {
    /// By element number.
    pub groups: Vec<Group<'t>>,
    pub dimension: usize,
    source: CellSource,
    pub cell_count: usize,
}

pub enum Element<'s> {
    Cell(i32),
    /// Its corners, and its place among the draft's faces or `NO_FACE`.
    Face(&'s [i32], i32),
    Lower(&'s [i32]),
}

fn dimension_of(cell_type: Option<CellType>, len: usize) -> usize {
    match cell_type {
        None => 0,
        // Some writers list the edges of a 2D zone, or the points of a 1D one, as polygons.
        Some(CellType::POLYGON) => len.saturating_sub(1).min(2),
        Some(cell_type) => cell_type.dimension(),
    }
}

fn corners(cell_type: Option<CellType>, nodes: &[i32]) -> &[i32] {
    &nodes[..cell_type.and_then(|cell_type| cell_type.shape().corner_count()).unwrap_or(nodes.len())]
}

impl<'t> Group<'t> {
    fn read(node: Node<'t>, codes: Codes, size: &ZoneSize, grid_rind: &Rind) -> Result<Self> {
        let mut section = Section::read(node, codes, grid_rind.node_numbers(size.vertex_count()))?;
        section.drop_rind(&Rind::of(node, 1)?, grid_rind, size.vertex_count())?;
        let dimensions = section.rows.iter().enumerate().map(|(row, nodes)| dimension_of(section.type_of(row), nodes.len()));
        let is_uniform = matches!(section.types, Types::All(_)) && section.rows.width().is_some();
        let dimension = dimensions.take(if is_uniform { 1 } else { usize::MAX }).max().unwrap_or(0);
        Ok(Self { section, dimension, cells: CellIds::Each(Vec::new()), entries: Vec::new() })
    }

    pub fn len(&self) -> usize {
        (self.section.numbers.end - self.section.numbers.start) as usize
    }

    fn lists_faces(&self) -> bool {
        matches!(self.section.types, Types::All(Some(CellType::POLYHEDRON)))
    }

    /// The array of its elements' parents, if it has one.
    fn parent_array(&self) -> Result<Option<Node<'t>>> {
        Ok(self.section.node.child("ParentElements")?.or(self.section.node.child("ParentData")?))
    }

    /// The two parents of each element, with 0 for none.
    pub fn parents(&self) -> Result<Vec<[i32; 2]>> {
        let Some(node) = self.parent_array()? else { return Ok(Vec::new()) };
        let (values, stored) = (node.read::<i32>()?, self.section.stored_count);
        let columns = if node.name() == "ParentData" { 4 } else { 2 };
        if values.len() != stored * columns {
            return Err(node.blame(error!(Format, "it has {} values; expected {columns} for each of {stored} elements", values.len())));
        }
        // libcgns stores a column after the other. The draft's example has an element after the other.
        let (row_step, column_step) = if node.dimensions()? == [stored, columns] { (1, stored) } else { (columns, 1) };
        let rows = self.section.first_stored..self.section.first_stored + self.len();
        memory::collect(rows.map(|row| [values[row * row_step], values[row * row_step + column_step]]))
    }

    fn cell_of(&self, row: usize) -> Option<i32> {
        match &self.cells {
            CellIds::From(first) => Some(first + row as i32),
            CellIds::Each(ids) => ids.get(row).copied().filter(|&cell| cell != NO_CELL),
        }
    }

    /// The cell that each element is, in the zone's numbering.
    pub fn cell_of_each(&self) -> impl Iterator<Item = Option<i32>> {
        (0..self.len()).map(|row| self.cell_of(row))
    }

    pub fn cells(&self) -> impl Iterator<Item = i32> {
        self.cell_of_each().flatten()
    }

    fn element(&self, row: usize, dimension: usize) -> Element<'_> {
        if let Some(cell) = self.cell_of(row) {
            return Element::Cell(cell);
        }
        let (cell_type, nodes) = (self.section.type_of(row), self.section.rows.row(row));
        match dimension_of(cell_type, nodes.len()) + 1 == dimension && !nodes.is_empty() {
            true => Element::Face(corners(cell_type, nodes), self.entries.get(row).copied().unwrap_or(NO_FACE)),
            false => Element::Lower(nodes),
        }
    }
}

impl<'t> Sections<'t> {
    pub fn read(zone: Node<'t>, at_step: &ZoneAtStep<'t>, size: &ZoneSize, grid_rind: &Rind, base_dimension: usize) -> Result<Self> {
        let codes = Codes::of_tree(zone);
        let groups = at_step.labelled(&["Elements_t"]).into_iter().map(|node| Group::read(node, codes, size, grid_rind));
        let mut groups = groups.collect::<Result<Vec<_>>>()?;
        groups.retain(|group| group.len() > 0);
        groups.sort_by_key(|group| group.section.numbers.start);
        let of_nodes = groups.iter().filter(|group| !group.lists_faces()).map(|group| group.dimension).max().unwrap_or(0);
        let mut sections = Self { groups, dimension: of_nodes, source: CellSource::Nodes, cell_count: 0 };

        let first_face = sections.groups.iter().find(|group| group.lists_faces()).map(|group| group.section.rows.values().first());
        let is_face_based = zone.first_labelled("ZoneElementsType_t")?.map(Node::text).transpose()?.is_some_and(|word| word == "FaceBased");
        if let Some(first_face) = first_face {
            let face = first_face.and_then(|number| sections.locate(number.unsigned_abs().into()));
            let section = face.map(|(group, row)| (&sections.groups[group].section, row));
            let face_dimension = section.map_or(2, |(section, row)| dimension_of(section.type_of(row), section.rows.row(row).len()));
            (sections.dimension, sections.source) = ((face_dimension + 1).min(3).max(of_nodes), CellSource::FaceLists);
        } else if (is_face_based || of_nodes < base_dimension) && of_nodes < 3 {
            let mut tops = sections.groups.iter().filter(|group| group.dimension == of_nodes);
            if tops.any(|group| matches!(group.parent_array(), Ok(Some(_)))) {
                (sections.dimension, sections.source) = (of_nodes + 1, CellSource::Parents(1));
            } else if is_face_based {
                return Err(zone.blame(error!(Format, "it is FaceBased, and its faces have no parents")));
            }
        }
        Ok(sections)
    }

    pub fn needs_faces(&self) -> bool {
        self.source != CellSource::Nodes
    }

    pub fn element_count(&self) -> usize {
        self.groups.iter().map(Group::len).sum()
    }

    /// About as many as there will be cells, or more.
    pub fn top_element_count(&self) -> usize {
        let is_top = |group: &&Group| group.dimension >= self.dimension || matches!(self.source, CellSource::Parents(_));
        self.groups.iter().filter(is_top).map(Group::len).sum()
    }

    /// The group and the row of an element number.
    pub fn locate(&self, number: i64) -> Option<(usize, usize)> {
        let group = self.groups.partition_point(|group| group.section.numbers.start <= number).checked_sub(1)?;
        let numbers = &self.groups[group].section.numbers;
        numbers.contains(&number).then(|| (group, (number - numbers.start) as usize))
    }

    pub fn element(&self, (group, row): (usize, usize)) -> Element<'_> {
        self.groups[group].element(row, self.dimension)
    }

    /// The cell with this number in a zone whose cells are no elements.
    pub fn implied_cell(&self, number: i64) -> Option<i32> {
        let CellSource::Parents(first) = self.source else { return None };
        (0..self.cell_count as i64).contains(&(number - first)).then(|| (number - first) as i32)
    }

    /// Moves the cells into the draft, in the order of their numbers.
    pub fn add_to(&mut self, draft: &mut Draft, first_node: usize, job: &Job) -> Result<()> {
        if let Some(pair) = self.groups.windows(2).find(|pair| pair[1].section.numbers.start < pair[0].section.numbers.end) {
            let [one, other] = [0, 1].map(|at| pair[at].section.node);
            let overlap = format!("its element numbers overlap those of {}", one.name());
            // Nothing need refer to elements by number, but faces that are told by it must be certain.
            match self.source == CellSource::FaceLists {
                true => return Err(other.blame(error!(Format, "{overlap}"))),
                false => job.warn(format!("{}: {overlap}, so sets of elements may be wrong", other.path())),
            }
        }
        let first_cell = draft.cell_count;
        for at in 0..self.groups.len() {
            let (node, first) = (self.groups[at].section.node, (draft.cell_count - first_cell) as i32);
            if self.groups[at].lists_faces() {
                self.add_face_lists(at, draft, first_node).map_err(|error| node.blame(error))?;
                self.groups[at].cells = CellIds::From(first);
            } else if self.groups[at].dimension == self.dimension {
                self.groups[at].cells = add_cells(&mut self.groups[at].section, self.dimension, first, (draft, first_node))?;
            }
        }
        if matches!(self.source, CellSource::Parents(_)) {
            self.add_faces_with_parents(draft, first_node)?;
        }
        self.cell_count = draft.cell_count - first_cell;
        Ok(())
    }

    /// The place of a face element among the draft's faces, where it is put at its first use.
    fn entry(&mut self, (group, row): (usize, usize), draft: &mut Draft, first_node: usize) -> Result<Option<usize>> {
        let entry = match self.element((group, row)) {
            Element::Face(corners, NO_FACE) if !self.groups[group].lists_faces() => draft.add_face(corners, first_node)?,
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

    fn add_face_lists(&mut self, at: usize, draft: &mut Draft, first_node: usize) -> Result<()> {
        let (numbers, lists) = (self.groups[at].section.numbers.clone(), std::mem::take(&mut self.groups[at].section.rows));
        // The faces keep their order, whatever order the cells name them in.
        let mut used = memory::collect(lists.values().iter().map(|face| face.unsigned_abs()))?;
        used.sort_unstable();
        used.dedup();
        for number in used {
            let place = self.locate(number.into()).filter(|(group, _)| !self.groups[*group].lists_faces());
            let entry = place.map(|place| self.entry(place, draft, first_node)).transpose()?.flatten();
            entry.ok_or_else(|| error!(Format, "a cell names element {number}, which is no face"))?;
        }
        let general = [None, Some(CellType::POLYGON), Some(CellType::POLYHEDRON)][self.dimension - 1];
        for (faces, number) in lists.iter().zip(numbers) {
            let cell = draft.add_unlisted_cells(1, general)?.start as i32;
            for &face in faces {
                let Some((group, row)) = self.locate(face.unsigned_abs().into()) else { continue };
                let cells = &mut draft.faces.cells[self.groups[group].entries[row] as usize];
                // Signs are often wrong, so a side that is taken gives way to the other.
                let side = [usize::from(face < 0), usize::from(face > 0)].into_iter().find(|&side| cells[side] == NO_CELL);
                match side.filter(|_| !cells.contains(&cell)) {
                    Some(side) => cells[side] = cell,
                    None => return Err(error!(Topology, "cell {number} names face {}, which has two cells already, or names it twice", face.unsigned_abs())),
                }
            }
        }
        Ok(())
    }

    fn add_faces_with_parents(&mut self, draft: &mut Draft, first_node: usize) -> Result<()> {
        let parents = self.groups.iter().map(|group| if group.dimension + 1 == self.dimension { group.parents() } else { Ok(Vec::new()) });
        let parents = parents.collect::<Result<Vec<_>>>()?;
        // The cells count from 1, or on from the last face.
        let named = parents.iter().flat_map(|parents| parents.as_flattened()).copied().filter(|&parent| parent != 0);
        let numbers: Range<i64> = named.clone().min().map_or(1, i64::from)..named.clone().max().map_or(0, i64::from) + 1;
        let (count, faces) = ((numbers.end - numbers.start) as usize, parents.iter().map(Vec::len).sum::<usize>());
        if numbers.start < 1 || count > faces {
            let fault = error!(Topology, "its {faces} faces cannot enclose their parents, {} to {}", numbers.start, numbers.end - 1);
            return Err(self.groups[0].section.node.parent().map_or(fault.clone(), |zone| zone.blame(fault)));
        }
        let first_cell = draft.add_unlisted_cells(count, None)?.start as i64;
        for (group, parents) in parents.iter().enumerate() {
            for (row, pair) in parents.iter().enumerate().filter(|(_, pair)| **pair != [0, 0]) {
                let Section { node, numbers: own, .. } = &self.groups[group].section;
                if pair[0] == pair[1] {
                    return Err(node.blame(error!(Topology, "element {} has cell {} on both sides", own.start + row as i64, pair[0])));
                }
                if let Some(entry) = self.entry((group, row), draft, first_node)? {
                    let cell = |parent: i32| if parent == 0 { NO_CELL } else { (first_cell + i64::from(parent) - numbers.start) as i32 };
                    draft.faces.cells[entry] = pair.map(cell);
                }
            }
        }
        self.source = CellSource::Parents(numbers.start);
        Ok(())
    }
}

/// A section of nothing but cells gives up its rows. Another keeps them, for its faces.
fn add_cells(section: &mut Section, dimension: usize, first: i32, (draft, first_node): (&mut Draft, usize)) -> Result<CellIds> {
    let as_cell = |cell_type: Option<CellType>| if dimension == 1 { cell_type.filter(|own| own.dimension() == 1).or(Some(CellType::BAR_2)) } else { cell_type };
    let is_cell = |row: usize| dimension_of(section.type_of(row), section.rows.row(row).len()) == dimension;
    let (cells, ids) = match (&section.types, section.rows.len()) {
        (Types::All(Some(cell_type)), count) if *cell_type != CellType::POLYGON => {
            (Cells::new(memory::filled(count, *cell_type)?, std::mem::take(&mut section.rows)), CellIds::From(first))
        }
        (_, count) => {
            let (rows, mut ids) = (memory::collect((0..count).filter(|&row| is_cell(row)))?, memory::filled(count, NO_CELL)?);
            rows.iter().zip(first..).for_each(|(&row, cell)| ids[row] = cell);
            let types = memory::collect(rows.iter().filter_map(|&row| as_cell(section.type_of(row))))?;
            (Cells::new(types, section.rows.select(rows.iter().copied())?), CellIds::Each(ids))
        }
    };
    draft.add_listed_cells(cells, first_node)?;
    Ok(ids)
}
