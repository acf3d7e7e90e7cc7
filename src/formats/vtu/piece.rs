//! One .vtu file, put together from a grid and the mesh's values.

use std::borrow::Cow;

use super::grid::Grid;
use super::values::{Array, NO_ROW, gather};
use super::xml::{VtuFile, spell};
use crate::base::error::Result;
use crate::base::memory;
use crate::formats::common::NamePool;
use crate::mesh::{Label, Location, Mesh};

pub const REGION_IDS: &str = "region";
pub const PATCH_IDS: &str = "patch";
/// The id of a cell in no region.
pub const NO_SET: i64 = -1;

/// What all the files of one mesh take their values from.
pub struct MeshValues<'m> {
    coordinates: Cow<'m, [f64]>,
    pub arrays: Vec<Array<'m>>,
    /// Whether each cell has values at its own nodes. Empty if none has.
    pub is_apart: Vec<bool>,
}

impl<'m> MeshValues<'m> {
    pub fn new(mesh: &'m Mesh, arrays: Vec<Array<'m>>) -> Result<Self> {
        let coordinates = match mesh.space_dimension() {
            3 => mesh.coordinates().into(),
            _ => memory::collect((0..mesh.node_count() as i32).flat_map(|node| mesh.nodes.point(node).0))?
                .into(),
        };
        let apart = memory::collect(arrays.iter().filter(|array| array.location == Location::CellNodes))?;
        let starts = if apart.is_empty() { &[] } else { &mesh.cell_nodes().offsets()?[..mesh.cell_count()] };
        let ends = mesh.cell_nodes().values().len() as i64;
        let is_apart = |&start: &i64| start < ends && apart.iter().any(|array| array.has_row(start as usize));
        Ok(Self { coordinates, is_apart: memory::collect(starts.iter().map(is_apart))?, arrays })
    }
}

/// The mesh's items that a file's cells stand for.
#[derive(Clone, Copy)]
pub enum Items<'a> {
    AllCells,
    Cells(&'a [i32]),
    /// A region's index and its cells.
    Region(usize, &'a [i32]),
    Faces(&'a [i32]),
    Nodes,
}

pub struct Piece<'a> {
    pub items: Items<'a>,
    /// The sets whose ids it has.
    pub labels: Vec<&'a Label>,
    /// Arrays with a whole number for each cell.
    pub numbers: Vec<(&'static str, Vec<i64>)>,
    /// Whether it also gets the arrays that have no value in it.
    pub has_every_array: bool,
}

impl<'a> Piece<'a> {
    pub fn document(mut self, mut grid: Grid, values: &'a MeshValues) -> Result<VtuFile<'a>> {
        let (mut document, mut names) = (VtuFile::default(), NamePool::default());
        // ParaView colours by numbers, so the names are a key to those.
        document.section("FieldData", |document| {
            self.labels
                .iter()
                .for_each(|set| document.number(&names.fresh(&spell(set.name.as_str())), set.id));
            Ok(())
        })?;
        let (points, cells) = (grid.points.len(), grid.cell_count());
        document.text(&format!("<Piece NumberOfPoints=\"{points}\" NumberOfCells=\"{cells}\">\n"));
        document.section("Points", |document| {
            document.array("Points", 3, grid.points.values_from_nodes(&values.coordinates, 3)?)
        })?;
        document.section("Cells", |document| grid.move_cells_to(document))?;
        document.section("PointData", |document| {
            values.arrays.iter().try_for_each(|array| add(document, array, self.at_points(array, &grid)?))
        })?;
        document.section("CellData", |document| {
            self.numbers.drain(..).try_for_each(|(name, numbers)| document.array(name, 1, numbers.into()))?;
            values.arrays.iter().try_for_each(|array| add(document, array, self.at_cells(array)?))
        })?;
        document.text("</Piece>\n");
        Ok(document)
    }

    fn shows(&self, array: &Array, mut rows: impl Iterator<Item = usize>) -> bool {
        self.has_every_array || rows.any(|row| array.has_row(row))
    }

    fn at_points(&self, array: &'a Array, Grid { points, .. }: &Grid) -> Result<Option<Cow<'a, [f64]>>> {
        Ok(Some(match array.location {
            Location::Nodes if self.shows(array, points.node_rows()) => {
                points.values_from_nodes(&array.values, array.width)?
            }
            Location::CellNodes if self.shows(array, points.cell_node_rows()) => {
                points.values_from_cell_nodes(&array.values, array.width)?.into()
            }
            _ => return Ok(None),
        }))
    }

    fn at_cells(&self, array: &'a Array) -> Result<Option<Cow<'a, [f64]>>> {
        let (items, region) = match (self.items, array.location) {
            (Items::AllCells, Location::Cells) => return Ok(Some(array.values[..].into())),
            (Items::Cells(items) | Items::Region(_, items), Location::Cells) => (items, None),
            (Items::Region(region, items), Location::Regions) => (items, Some(region)),
            (Items::Faces(items), Location::Faces) => (items, None),
            _ => return Ok(None),
        };
        let rows = items.iter().map(|&item| region.or(usize::try_from(item).ok()).unwrap_or(NO_ROW));
        self.shows(array, rows.clone())
            .then(|| gather(&array.values, array.width, rows).map(Cow::Owned))
            .transpose()
    }
}

fn add<'a>(document: &mut VtuFile<'a>, array: &Array, values: Option<Cow<'a, [f64]>>) -> Result<()> {
    values.map_or(Ok(()), |values| document.array(&array.name, array.width, values))
}
