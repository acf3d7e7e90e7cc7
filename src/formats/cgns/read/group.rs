//! One section of an unstructured zone, and what each of its elements is in the mesh.

use super::solids::UnreadSolids;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::standard::elements::{Codes, Section, Types};
use crate::formats::cgns::standard::index_space::{Rind, ZoneSize};
use crate::formats::cgns::tree::Node;
use crate::mesh::{CellType, NO_CELL, NO_FACE};

/// A section without its rind, and where its elements went.
pub struct ElementGroup<'t> {
    pub section: Section<'t>,
    /// The highest dimension among its elements.
    pub dimension: usize,
    pub cells: CellIds,
    /// Each element's place in `ZoneCells::faces`. Empty where none is there.
    pub entries: Vec<i32>,
    /// Where this is set, the section has no rows.
    pub unread: Option<UnreadSolids<'t>>,
}

pub enum CellIds {
    From(i32),
    /// Empty where it has no cell.
    Each(Vec<i32>),
}

pub enum Element<'s> {
    Cell(i32),
    /// Its corners, and its place in `ZoneCells::faces` or `NO_FACE`.
    Face(&'s [i32], i32),
    Lower(&'s [i32]),
}

pub fn dimension_of(cell_type: Option<CellType>, len: usize) -> usize {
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

impl<'t> ElementGroup<'t> {
    pub fn read(node: Node<'t>, codes: Codes, size: &ZoneSize, grid_rind: &Rind) -> Result<Self> {
        let (rind, cells, entries) = (Rind::of(node, 1)?, CellIds::Each(Vec::new()), Vec::new());
        if rind.is_none() && grid_rind.is_none() {
            if let Some((section, unread)) = UnreadSolids::of(node, codes, size.vertex_count()) {
                return Ok(Self { section, dimension: 3, cells, entries, unread: Some(unread) });
            }
        }
        let mut section = Section::read(node, codes, grid_rind.node_numbers(size.vertex_count()))?;
        section.drop_rind(&rind, grid_rind, size.vertex_count())?;
        let dimensions = section
            .rows
            .iter()
            .enumerate()
            .map(|(row, nodes)| dimension_of(section.type_of(row), nodes.len()));
        let is_uniform = matches!(section.types, Types::All(_)) && section.rows.width().is_some();
        let dimension = dimensions.take(if is_uniform { 1 } else { usize::MAX }).max().unwrap_or(0);
        Ok(Self { section, dimension, cells, entries, unread: None })
    }

    pub fn len(&self) -> usize {
        (self.section.numbers.end - self.section.numbers.start) as usize
    }

    pub fn lists_faces(&self) -> bool {
        matches!(self.section.types, Types::All(Some(CellType::POLYHEDRON)))
    }

    /// The array of its elements' parents, if it has one.
    pub fn parent_array(&self) -> Result<Option<Node<'t>>> {
        Ok(self.section.node.child("ParentElements")?.or(self.section.node.child("ParentData")?))
    }

    /// The two parents of each element, with 0 for none.
    pub fn parents(&self) -> Result<Vec<[i32; 2]>> {
        let Some(node) = self.parent_array()? else { return Ok(Vec::new()) };
        let (values, stored) = (node.read::<i32>()?, self.section.stored_count);
        let columns = if node.name() == "ParentData" { 4 } else { 2 };
        if values.len() != stored * columns {
            return Err(node.with_node_path(error!(
                Format,
                "it has {} values; expected {columns} for each of {stored} elements",
                values.len()
            )));
        }
        // libcgns stores a column after the other. The draft's example has an element after the other.
        let (row_step, column_step) =
            if node.dimensions()? == [stored, columns] { (1, stored) } else { (columns, 1) };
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

    /// Its cells in a mesh where the zone's start at `first_of_zone`.
    pub fn cells_from(&self, first_of_zone: i32) -> Result<Vec<i32>> {
        let CellIds::From(first) = self.cells else {
            return memory::collect(self.cells().map(|cell| cell + first_of_zone));
        };
        let mut cells = Vec::new();
        memory::refill(&mut cells, (0..self.len() as i32).map(|row| first_of_zone + first + row))?;
        Ok(cells)
    }

    pub fn element(&self, row: usize, dimension: usize) -> Element<'_> {
        if let Some(cell) = self.cell_of(row) {
            return Element::Cell(cell);
        }
        let (cell_type, nodes) = (self.section.type_of(row), self.section.rows.row(row));
        match dimension_of(cell_type, nodes.len()) + 1 == dimension && !nodes.is_empty() {
            true => {
                Element::Face(corners(cell_type, nodes), self.entries.get(row).copied().unwrap_or(NO_FACE))
            }
            false => Element::Lower(nodes),
        }
    }
}
