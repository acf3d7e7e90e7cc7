//! Rows of ids in one flat array.

use std::ops::Range;

use super::offsets::Offsets;
use crate::base::error::Result;
use crate::base::memory;
use crate::base::parallel::{self, Threads};

/// Rows of ids, of any lengths, stored one after another.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    values: Vec<i32>,
    offsets: Offsets,
}

impl Lists {
    pub(crate) fn uniform(width: usize, values: Vec<i32>) -> Self {
        Self { offsets: Offsets::uniform(values.len() / width, width), values }
    }

    /// Splits `values` into runs of `(rows, width)`.
    pub(crate) fn in_runs(runs: &[(usize, usize)], values: Vec<i32>) -> Result<Self> {
        let mut offsets = Offsets::default();
        runs.iter().try_for_each(|&(rows, width)| offsets.add_rows(rows, width))?;
        Ok(Self { values, offsets })
    }

    pub(crate) fn ragged(offsets: Vec<i64>, values: Vec<i32>) -> Self {
        Self { values, offsets: Offsets::ragged(offsets) }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.offsets.rows()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[i32] {
        &self.values[self.offsets.row(row)]
    }

    /// Every row in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[i32]> + Clone {
        (0..self.len()).map(|row| self.row(row))
    }

    /// Some consecutive rows.
    #[inline]
    pub(crate) fn rows(&self, rows: Range<usize>) -> impl ExactSizeIterator<Item = &[i32]> + Clone {
        rows.map(|row| self.row(row))
    }

    /// Changes every row, on several threads. `start` makes the state for a block of rows, and each block's is returned.
    pub(crate) fn change_rows<S: Send>(
        &mut self,
        threads: Threads,
        start: impl Fn() -> S + Sync,
        change: impl Fn(&mut S, usize, &mut [i32]) + Sync,
    ) -> Vec<S> {
        let mut values = std::mem::take(&mut self.values);
        let mut rest = values.as_mut_slice();
        let blocks = parallel::blocks(self.len()).map(|rows| {
            let own;
            (own, rest) = std::mem::take(&mut rest).split_at_mut(self.span(rows.clone()).len());
            (rows, own)
        });
        let states = threads.map(blocks.collect(), |(rows, mut rest): (_, &mut [i32])| {
            let mut state = start();
            for row in rows {
                let own;
                (own, rest) = rest.split_at_mut(self.offsets.row(row).len());
                change(&mut state, row, own);
            }
            state
        });
        self.values = values;
        states
    }

    pub(crate) fn clear(&mut self) {
        self.values.clear();
        self.offsets.clear();
    }

    /// All rows, end to end.
    pub fn values(&self) -> &[i32] {
        &self.values
    }

    /// Where each row starts in [`values`](Self::values), and then their length.
    pub fn offsets(&self) -> Result<&[i64]> {
        self.offsets.as_array()
    }

    /// The rows' common length, if it is known that they have one.
    pub(crate) fn width(&self) -> Option<usize> {
        self.offsets.width()
    }

    /// Where some consecutive rows lie in `values`.
    #[inline(always)]
    pub(crate) fn span(&self, rows: Range<usize>) -> Range<usize> {
        self.offsets.start_of(rows.start)..self.offsets.start_of(rows.end)
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [i32] {
        &mut self.values[self.offsets.row(row)]
    }

    pub(crate) fn values_mut(&mut self) -> &mut [i32] {
        &mut self.values
    }

    pub(crate) fn reserve(&mut self, values: usize) -> Result<()> {
        memory::reserve(&mut self.values, values)
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, row: &[i32]) -> Result<()> {
        // The usual lengths need no call to copy them.
        match *row {
            [a, b, c] => self.push_rows(1, 3, &[a, b, c]),
            [a, b, c, d] => self.push_rows(1, 4, &[a, b, c, d]),
            _ => self.push_rows(1, row.len(), row),
        }
    }

    /// Adds rows of one width. A failure adds none.
    #[inline(always)]
    pub(crate) fn push_rows(&mut self, rows: usize, width: usize, values: &[i32]) -> Result<()> {
        self.reserve(values.len())?;
        self.offsets.add_rows(rows, width)?;
        self.values.extend_from_slice(values);
        Ok(())
    }

    /// Adds another's rows. A failure adds none.
    pub(crate) fn append(&mut self, other: &Self) -> Result<()> {
        self.reserve(other.values.len())?;
        self.offsets.append(&other.offsets)?;
        self.values.extend_from_slice(&other.values);
        Ok(())
    }

    pub(crate) fn copied(&self) -> Result<Self> {
        let mut copy = Self::default();
        copy.append(self).map(|()| copy)
    }

    /// A copy of the chosen rows, in the order given.
    pub(crate) fn select(&self, rows: impl Iterator<Item = usize> + Clone) -> Result<Self> {
        let mut chosen = Self::default();
        chosen.reserve(rows.clone().map(|row| self.row(row).len()).sum())?;
        for row in rows {
            chosen.push(self.row(row))?;
        }
        Ok(chosen)
    }
}

impl PartialEq for Lists {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

#[cfg(test)]
mod tests {
    use super::Lists;

    #[test]
    fn rows_survive_the_change_from_uniform_to_ragged() {
        let mut lists = Lists::uniform(2, vec![1, 2, 3, 4]);
        lists.push_rows(0, 7, &[]).unwrap();
        assert_eq!(lists.width(), Some(2));
        lists.push(&[5, 6, 7]).unwrap();
        lists.append(&Lists::in_runs(&[(1, 1), (0, 9), (1, 2)], vec![8, 9, 10]).unwrap()).unwrap();
        assert_eq!(lists.offsets().unwrap(), [0, 2, 4, 7, 8, 10]);
        assert_eq!(lists.row(4), [9, 10]);
    }
}
