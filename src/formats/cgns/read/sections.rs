//! An unstructured zone's elements: which are its cells, and what each element number stands for.

use super::group::{CellIds, Element, ElementGroup, dimension_of};
use super::solids::read_solids;
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::standard::elements::{Codes, Section, Types, has_no_type};
use crate::formats::cgns::standard::index_space::{Rind, ZoneSize};
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::zone::timeline::ZoneAtStep;
use crate::mesh::{CellType, Cells, NO_CELL, check_count};
use crate::topology::ZoneCells;

#[derive(PartialEq)]
pub enum CellSource {
    Nodes,
    /// `NFACE_n`, perhaps beside cells that are listed by node.
    FaceLists,
    /// The parents of the faces, which count from this number.
    Parents(i64),
}

pub struct Sections<'t> {
    /// By element number.
    pub groups: Vec<ElementGroup<'t>>,
    pub dimension: usize,
    pub source: CellSource,
    pub cell_count: usize,
}

impl<'t> Sections<'t> {
    pub fn read(
        zone: Node<'t>,
        at_step: &ZoneAtStep<'t>,
        size: &ZoneSize,
        grid_rind: &Rind,
        base_dimension: usize,
        job: &Job,
    ) -> Result<Self> {
        let codes = Codes::of_tree(zone);
        let (untyped, typed): (Vec<_>, _) =
            at_step.labelled(&["Elements_t"]).into_iter().partition(|&node| has_no_type(node));
        untyped.iter().for_each(|node| {
            job.warn(format!("skipped {}, whose element type is Null or UserDefined", node.path()))
        });
        let groups = typed.into_iter().map(|node| ElementGroup::read(node, codes, size, grid_rind));
        let mut groups = groups.collect::<Result<Vec<_>>>()?;
        groups.retain(|group| group.len() > 0);
        groups.sort_by_key(|group| group.section.numbers.start);
        let of_nodes = groups
            .iter()
            .filter(|group| !group.lists_faces())
            .map(|group| group.dimension)
            .max()
            .unwrap_or(0);
        let mut sections = Self { groups, dimension: of_nodes, source: CellSource::Nodes, cell_count: 0 };

        let first_face = sections
            .groups
            .iter()
            .find(|group| group.lists_faces())
            .map(|group| group.section.rows.values().first());
        let is_face_based = zone
            .first_labelled("ZoneElementsType_t")?
            .map(Node::text)
            .transpose()?
            .is_some_and(|word| word == "FaceBased");
        if let Some(first_face) = first_face {
            let face = first_face.and_then(|number| sections.locate(number.unsigned_abs().into()));
            let section = face.map(|(group, row)| (&sections.groups[group].section, row));
            let face_dimension = section
                .map_or(2, |(section, row)| dimension_of(section.type_of(row), section.rows.row(row).len()));
            (sections.dimension, sections.source) =
                ((face_dimension + 1).min(3).max(of_nodes), CellSource::FaceLists);
        } else if (is_face_based || of_nodes < base_dimension) && of_nodes < 3 {
            let mut tops = sections.groups.iter().filter(|group| group.dimension == of_nodes);
            // A surface that was cut from a volume may have kept its parents. Its faces are the cells that it declares.
            let is_surface = !is_face_based
                && tops.clone().map(ElementGroup::len).sum::<usize>() == size.cell_count()
                && tops.clone().all(|group| {
                    group.parents().is_ok_and(|parents| parents.iter().all(|pair| pair.contains(&0)))
                });
            if !is_surface && tops.any(|group| matches!(group.parent_array(), Ok(Some(_)))) {
                (sections.dimension, sections.source) = (of_nodes + 1, CellSource::Parents(1));
            } else if is_face_based {
                return Err(
                    zone.with_node_path(error!(Format, "it is FaceBased, and its faces have no parents"))
                );
            }
        }
        Ok(sections)
    }

    pub fn needs_faces(&self) -> bool {
        self.source != CellSource::Nodes
    }

    pub fn element_count(&self) -> usize {
        self.groups.iter().map(ElementGroup::len).sum()
    }

    /// About as many as there will be cells, or more.
    pub fn top_element_count(&self) -> usize {
        let is_top = |group: &&ElementGroup| {
            group.dimension >= self.dimension || matches!(self.source, CellSource::Parents(_))
        };
        self.groups.iter().filter(is_top).map(ElementGroup::len).sum()
    }

    /// The group and the row of an element number.
    pub fn locate(&self, number: i64) -> Option<(usize, usize)> {
        let group =
            self.groups.partition_point(|group| group.section.numbers.start <= number).checked_sub(1)?;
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

    /// Moves the cells into those of all zones, in the order of their numbers.
    pub fn add_to(&mut self, zone_cells: &mut ZoneCells, first_node: usize, job: &Job) -> Result<()> {
        if let Some(pair) =
            self.groups.windows(2).find(|pair| pair[1].section.numbers.start < pair[0].section.numbers.end)
        {
            let [one, other] = [0, 1].map(|at| pair[at].section.node);
            let overlap = format!("its element numbers overlap those of {}", one.name());
            // Nothing need refer to elements by number, but faces that are told by it must be certain.
            match self.source == CellSource::FaceLists {
                true => return Err(other.with_node_path(error!(Format, "{overlap}"))),
                false => job.warn(format!("{}: {overlap}, so sets of elements may be wrong", other.path())),
            }
        }
        let first_cell = zone_cells.cell_count;
        for at in 0..self.groups.len() {
            let (node, first) = (self.groups[at].section.node, (zone_cells.cell_count - first_cell) as i32);
            if self.groups[at].lists_faces() {
                self.add_face_lists(at, zone_cells, first_node)
                    .map_err(|error| node.with_node_path(error))?;
                self.groups[at].cells = CellIds::From(first);
            } else if self.groups[at].unread.is_some() {
                zone_cells.add_listed_cells(self.read_solids_from(at, first)?, first_node)?;
            } else if self.groups[at].dimension == self.dimension && !self.groups[at].section.rows.is_empty()
            {
                self.groups[at].cells =
                    add_cells(&mut self.groups[at].section, self.dimension, first, (zone_cells, first_node))?;
            }
        }
        if matches!(self.source, CellSource::Parents(_)) {
            self.add_faces_with_parents(zone_cells, first_node)?;
        }
        self.cell_count = zone_cells.cell_count - first_cell;
        Ok(())
    }

    /// Reads every unread group from this one up to the next that has other cells.
    fn read_solids_from(&mut self, at: usize, mut first_cell: i32) -> Result<Cells> {
        let count = self.groups[at..]
            .iter()
            .take_while(|group| group.unread.is_some() || group.dimension < 3)
            .count();
        let groups = &mut self.groups[at..at + count];
        check_count(
            first_cell as u64 + groups.iter().map(|group| group.len() as u64).sum::<u64>(),
            "elements",
        )?;
        let cells = read_solids(groups)?;
        for group in groups.iter_mut().filter(|group| group.unread.is_some()) {
            (group.unread, group.cells) = (None, CellIds::From(first_cell));
            first_cell += group.len() as i32;
        }
        Ok(cells)
    }
}

/// A section of nothing but cells gives up its rows. Another keeps them, for its faces.
fn add_cells(
    section: &mut Section,
    dimension: usize,
    first: i32,
    (zone_cells, first_node): (&mut ZoneCells, usize),
) -> Result<CellIds> {
    let as_cell = |cell_type: Option<CellType>| {
        if dimension == 1 {
            cell_type.filter(|own| own.dimension() == 1).or(Some(CellType::BAR_2))
        } else {
            cell_type
        }
    };
    let is_cell = |row: usize| dimension_of(section.type_of(row), section.rows.row(row).len()) == dimension;
    let (cells, ids) = match (&section.types, section.rows.len()) {
        (Types::All(Some(cell_type)), count) if *cell_type != CellType::POLYGON => (
            Cells::new(memory::filled(count, *cell_type)?, std::mem::take(&mut section.rows)),
            CellIds::From(first),
        ),
        (_, count) => {
            let (rows, mut ids) =
                (memory::collect((0..count).filter(|&row| is_cell(row)))?, memory::filled(count, NO_CELL)?);
            rows.iter().zip(first..).for_each(|(&row, cell)| ids[row] = cell);
            let types = memory::collect(rows.iter().filter_map(|&row| as_cell(section.type_of(row))))?;
            (Cells::new(types, section.rows.select(rows.iter().copied())?), CellIds::Each(ids))
        }
    };
    zone_cells.add_listed_cells(cells, first_node)?;
    Ok(ids)
}
