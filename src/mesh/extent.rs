//! The items that a field covers, whatever order it lists them in.

use std::borrow::Cow;

use super::{Field, Location};
use crate::base::error::Result;
use crate::base::memory;

/// Equal for fields that cover the same items, and hardly ever for others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ExtentKey {
    location: Location,
    rows: usize,
    /// The sum of the scrambled ids, which no order changes. Zero for the ids from 0 to `rows - 1`.
    checksum: u64,
}

/// For each row of one field, the row of another that has the same item.
pub enum RowMap {
    Same,
    /// With [`NO_ROW`] for a row that has no place there.
    Each(Vec<usize>),
}

pub const NO_ROW: usize = usize::MAX;

/// How many consecutive items make a stretch. See [`Field::stretches`].
const STRETCH: i32 = 256;

fn scrambled(id: i32) -> u64 {
    let spread = (id as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ (spread >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

impl Field {
    pub(crate) fn row_count(&self) -> usize {
        self.values.len() / self.components
    }

    pub(crate) fn item_of(&self, row: usize) -> i32 {
        self.ids().map_or(row as i32, |ids| ids[row])
    }

    /// The item of each row.
    pub(crate) fn items(&self) -> Result<Cow<'_, [i32]>> {
        Ok(match self.ids() {
            Some(ids) => ids.into(),
            None => memory::collect(0..self.row_count() as i32)?.into(),
        })
    }

    pub(crate) fn extent_key(&self) -> ExtentKey {
        let surplus = |(&id, row)| scrambled(id).wrapping_sub(scrambled(row));
        let checksum = self.ids.iter().flatten().zip(0..).map(surplus).fold(0, u64::wrapping_add);
        ExtentKey { location: self.location, rows: self.row_count(), checksum }
    }

    /// The stretches of items that it has ids in, ascending. Two parts that share an item share a stretch, so an index
    /// of stretches finds them without a look at all the other parts.
    pub(crate) fn stretches(&self) -> Result<Vec<i32>> {
        let runs = self.ids().unwrap_or_default().chunk_by(|a, b| a / STRETCH == b / STRETCH);
        let mut stretches = memory::collect(runs.map(|run| run[0] / STRETCH))?;
        stretches.sort_unstable();
        stretches.dedup();
        Ok(stretches)
    }

    /// Where `other` has each of this field's rows, or `None` if they do not cover the same items.
    pub(crate) fn rows_in(&self, other: &Self) -> Result<Option<RowMap>> {
        if self.location != other.location || self.row_count() != other.row_count() {
            return Ok(None);
        } else if self.ids == other.ids {
            return Ok(Some(RowMap::Same));
        }
        let [own, others] = [self.rows_by_item()?, other.rows_by_item()?];
        let mut map = memory::zeroed(own.len())?;
        for (&(item, row), &(other_item, other_row)) in own.iter().zip(&others) {
            if item != other_item {
                return Ok(None);
            }
            map[row] = other_row;
        }
        Ok(Some(RowMap::Each(map)))
    }

    /// Where `other` has each of this field's rows, if one of the two covers all that the other does, and more.
    pub(crate) fn rows_in_nested(&self, other: &Self) -> Result<Option<RowMap>> {
        if self.row_count() < other.row_count() {
            return Ok(self.rows_within(other)?.map(RowMap::Each));
        }
        let Some(own_rows) = other.rows_within(self)? else { return Ok(None) };
        let mut rows = memory::filled(self.row_count(), NO_ROW)?;
        own_rows.into_iter().enumerate().for_each(|(other_row, row)| rows[row] = other_row);
        Ok(Some(RowMap::Each(rows)))
    }

    /// The row of a larger field for each of this one's, unless it lacks any.
    fn rows_within(&self, larger: &Self) -> Result<Option<Vec<usize>>> {
        // Most parts lie apart, which their first item shows.
        let is_apart = || larger.ids().is_some_and(|ids| !ids.contains(&self.item_of(0)));
        if !(1..larger.row_count()).contains(&self.row_count()) || is_apart() {
            return Ok(None);
        }
        let rows = larger.rows_of(&self.items()?)?;
        Ok((rows.len() == self.row_count()).then_some(rows))
    }

    /// The row of each of these items that it has.
    pub(crate) fn rows_of(&self, items: &[i32]) -> Result<Vec<usize>> {
        let unsorted = self.ids().filter(|ids| !ids.is_sorted()).map(|_| self.rows_by_item()).transpose()?;
        let row_of = |&item: &i32| match (self.ids(), &unsorted) {
            (None, _) => usize::try_from(item).ok().filter(|&row| row < self.row_count()),
            (Some(ids), None) => ids.binary_search(&item).ok(),
            (_, Some(rows)) => rows.binary_search_by_key(&item, |&(own, _)| own).ok().map(|at| rows[at].1),
        };
        memory::collect(items.iter().filter_map(row_of))
    }

    /// Each item with its row, ascending.
    fn rows_by_item(&self) -> Result<Vec<(i32, usize)>> {
        let mut rows = memory::collect(self.items()?.iter().copied().zip(0..))?;
        rows.sort_unstable();
        Ok(rows)
    }

    /// Overwrites one component with a component of another field, whose rows go where `rows` says.
    pub(crate) fn copy_component(
        &mut self,
        component: usize,
        from: &Self,
        from_component: usize,
        rows: &RowMap,
    ) {
        let given = from.values.iter().skip(from_component).step_by(from.components);
        match rows {
            RowMap::Same => {
                let own = self.values.iter_mut().skip(component).step_by(self.components);
                own.zip(given).for_each(|(own, given)| *own = *given);
            }
            RowMap::Each(rows) => {
                for (&row, &given) in rows.iter().zip(given).filter(|(row, _)| **row != NO_ROW) {
                    self.values[row * self.components + component] = given;
                }
            }
        }
    }
}
