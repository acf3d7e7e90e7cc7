//! Fields as named arrays with a row for every item, which is NaN where they have no value.

use std::borrow::Cow;
use std::collections::HashMap;

use super::xml::spell;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::NamePool;
use crate::mesh::{Field, Location, Mesh};

pub const NO_ROW: usize = usize::MAX;

/// Some rows of an array, and NaN for [`NO_ROW`].
pub fn gather(values: &[f64], width: usize, rows: impl Iterator<Item = usize>) -> Result<Vec<f64>> {
    let mut picked = memory::with_capacity(rows.size_hint().0.saturating_mul(width))?;
    for row in rows {
        memory::reserve(&mut picked, width)?;
        match row {
            NO_ROW => picked.resize(picked.len() + width, f64::NAN),
            _ => picked.extend_from_slice(&values[row * width..][..width]),
        }
    }
    Ok(picked)
}

/// Whether a field at the cells' nodes has just one row for each node of each of its cells.
pub fn fits_its_cells(field: &Field, mesh: &Mesh) -> bool {
    let Some(ids) = field.ids() else { return field.row_count() == mesh.cell_nodes().values().len() };
    ids.chunk_by(i32::eq).all(|run| run.len() == mesh.cell_nodes().row(run[0] as usize).len())
}

pub struct Array<'m> {
    pub name: String,
    pub location: Location,
    pub width: usize,
    pub values: Cow<'m, [f64]>,
    /// Whether a field gave each row. `None` if all.
    is_given: Option<Vec<bool>>,
}

impl Array<'_> {
    pub fn has_row(&self, row: usize) -> bool {
        row != NO_ROW && self.is_given.as_ref().is_none_or(|is_given| is_given[row])
    }

    fn agrees_with(&self, field: &Field, rows: &[(usize, usize)]) -> bool {
        let agree = |(old, new): (&f64, &f64)| old == new || old.is_nan() || new.is_nan();
        let old = |item: usize| &self.values[item * self.width..][..self.width];
        rows.iter().all(|&(item, row)| old(item).iter().zip(row_of(field, row)).all(agree))
    }

    fn take_in(&mut self, field: &Field, rows: &[(usize, usize)]) -> Result<()> {
        if let Cow::Borrowed(values) = self.values {
            self.values = memory::copied(values)?.into();
        }
        for &(item, row) in rows {
            let old = self.values.to_mut()[item * self.width..].iter_mut();
            old.zip(row_of(field, row)).filter(|(old, _)| old.is_nan()).for_each(|(old, new)| *old = *new);
            self.is_given.iter_mut().for_each(|is_given| is_given[item] = true);
        }
        Ok(())
    }
}

fn row_of(field: &Field, row: usize) -> &[f64] {
    &field.values[row * field.components..][..field.components]
}

/// Each item at `location` that the field has a value for, with the field's row.
fn rows_at(location: Location, field: &Field, mesh: &Mesh) -> Result<Vec<(usize, usize)>> {
    let items = (0..field.row_count()).map(|row| (field.ids().map_or(row, |ids| ids[row] as usize), row));
    match (field.location, field.ids()) {
        (Location::Regions, _) if location == Location::Cells => memory::collect(
            items
                .flat_map(|(at, row)| mesh.regions[at].cells().iter().map(move |&cell| (cell as usize, row))),
        ),
        (Location::CellNodes, Some(ids)) => {
            let starts = mesh.cell_nodes().offsets()?;
            let runs = ids.chunk_by(i32::eq).map(|run| (starts[run[0] as usize] as usize, run.len()));
            memory::collect(runs.flat_map(|(start, len)| start..start + len).zip(0..))
        }
        _ => memory::collect(items),
    }
}

/// Makes one array of the fields of one name, unless they disagree somewhere.
pub struct Merger<'m> {
    mesh: &'m Mesh,
    arrays: Vec<Array<'m>>,
    by_kind: HashMap<(String, Location, usize), Vec<usize>>,
}

impl<'m> Merger<'m> {
    pub fn new(mesh: &'m Mesh) -> Self {
        Self { mesh, arrays: Vec::new(), by_kind: HashMap::new() }
    }

    /// `location` is the field's own, or the cells for one at regions.
    pub fn add(&mut self, field: &'m Field, location: Location) -> Result<()> {
        let (mesh, name, width) = (self.mesh, field.name().to_owned(), field.components);
        let namesakes = self.by_kind.entry((name.clone(), location, width)).or_default();
        if namesakes.is_empty() && field.ids.is_none() && location == field.location {
            namesakes.push(self.arrays.len());
            let whole = Array { name, location, width, values: field.values().into(), is_given: None };
            return memory::push(&mut self.arrays, whole);
        }
        let rows = rows_at(location, field, mesh)?;
        if let Some(&at) = namesakes.iter().find(|&&at| self.arrays[at].agrees_with(field, &rows)) {
            return self.arrays[at].take_in(field, &rows);
        }
        let count = match location {
            Location::CellNodes => mesh.cell_nodes().values().len(),
            _ => mesh.count_at(location)?.0,
        };
        let values = memory::filled(count.saturating_mul(width), f64::NAN)?.into();
        let mut array = Array { name, location, width, values, is_given: Some(memory::zeroed(count)?) };
        array.take_in(field, &rows)?;
        namesakes.push(self.arrays.len());
        memory::push(&mut self.arrays, array)
    }

    /// The arrays, under names that differ from each other and from `reserved` wherever they can meet in a file.
    pub fn finish(mut self, reserved: &[&str], job: &Job) -> Vec<Array<'m>> {
        let mut pools = <[NamePool; 3]>::default();
        pools[1..].iter_mut().for_each(|pool| reserved.iter().for_each(|name| _ = pool.take(name)));
        for Array { name, location, .. } in &mut self.arrays {
            let pool = match location {
                Location::Nodes | Location::CellNodes => &mut pools[0],
                Location::Faces => &mut pools[1],
                _ => &mut pools[2],
            };
            let free = pool.fresh(&spell(name));
            if free != *name {
                job.warn(format!("renamed a field {name:?} to {free:?}"));
                *name = free;
            }
        }
        self.arrays
    }
}
