//! Rows of ids in one flat array.

use std::ops::Range;

use once_cell::sync::OnceCell;

use crate::error::Result;
use crate::memory;
use crate::parallel::{self, Threads};

/// Rows of ids, of any lengths, stored one after another.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    values: Vec<i32>,
    rows: usize,
    /// The length of every row, while `ragged` is empty.
    width: usize,
    /// Where each row starts, and the end. It stays empty while all rows have one length.
    ragged: Vec<i64>,
    uniform_offsets: OnceCell<Vec<i64>>,
}

impl Lists {
    pub(crate) fn uniform(width: usize, values: Vec<i32>) -> Self {
        Self { rows: values.len() / width, values, width, ..Self::default() }
    }

    /// Splits `values` into runs of `(rows, width)`.
    pub(crate) fn in_runs(runs: &[(usize, usize)], values: Vec<i32>) -> Result<Self> {
        let mut lists = Self::default();
        for &(rows, width) in runs {
            lists.add_rows(rows, width)?;
        }
        lists.values = values;
        Ok(lists)
    }

    pub(crate) fn ragged(offsets: Vec<i64>, values: Vec<i32>) -> Self {
        Self { rows: offsets.len() - 1, values, ragged: offsets, ..Self::default() }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// One row.
    ///
    /// # Panics
    /// If there is no such row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[i32] {
        &self.values[self.span(row..row + 1)]
    }

    /// Every row in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[i32]> + Clone {
        (0..self.rows).map(|row| self.row(row))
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
        let blocks = parallel::blocks(self.rows).map(|rows| {
            let own;
            (own, rest) = std::mem::take(&mut rest).split_at_mut(self.span(rows.clone()).len());
            (rows, own)
        });
        let states = threads.map(blocks.collect(), |(rows, mut rest): (_, &mut [i32])| {
            let mut state = start();
            for row in rows {
                let own;
                (own, rest) = rest.split_at_mut(self.span(row..row + 1).len());
                change(&mut state, row, own);
            }
            state
        });
        self.values = values;
        states
    }

    pub(crate) fn clear(&mut self) {
        self.values.clear();
        self.ragged.clear();
        (self.rows, self.uniform_offsets) = (0, OnceCell::new());
    }

    /// All rows, end to end.
    pub fn values(&self) -> &[i32] {
        &self.values
    }

    /// Where each row starts in [`values`](Self::values), and then their length.
    pub fn offsets(&self) -> Result<&[i64]> {
        if !self.ragged.is_empty() {
            return Ok(&self.ragged);
        }
        Ok(self.uniform_offsets.get_or_try_init(|| self.spell_out_offsets())?)
    }

    /// The rows' common length, if it is known that they have one.
    pub(crate) fn width(&self) -> Option<usize> {
        self.ragged.is_empty().then_some(self.width)
    }

    /// Where some consecutive rows lie in `values`.
    #[inline(always)]
    pub(crate) fn span(&self, rows: Range<usize>) -> Range<usize> {
        if self.ragged.is_empty() {
            rows.start * self.width..rows.end * self.width
        } else {
            self.ragged[rows.start] as usize..self.ragged[rows.end] as usize
        }
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [i32] {
        let span = self.span(row..row + 1);
        &mut self.values[span]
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
        self.add_rows(rows, width)?;
        self.values.extend_from_slice(values);
        Ok(())
    }

    /// Adds another's rows. A failure adds none.
    pub(crate) fn append(&mut self, other: &Self) -> Result<()> {
        if let Some(width) = other.width() {
            return self.push_rows(other.rows, width, &other.values);
        }
        self.reserve(other.values.len())?;
        self.make_ragged(other.rows)?;
        let start = self.values.len() as i64;
        self.ragged.extend(other.ragged[1..].iter().map(|offset| start + offset));
        self.values.extend_from_slice(&other.values);
        self.rows += other.rows;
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

    #[inline(always)]
    fn add_rows(&mut self, rows: usize, width: usize) -> Result<()> {
        if self.ragged.is_empty() && (self.rows == 0 || self.width == width) {
            self.width = width;
        } else if rows > 0 {
            self.make_ragged(rows)?;
            let end = self.ragged[self.rows];
            self.ragged.extend((1..rows + 1).map(|row| end + (row * width) as i64));
        }
        self.rows += rows;
        Ok(())
    }

    #[inline]
    fn make_ragged(&mut self, more_rows: usize) -> Result<()> {
        if self.ragged.is_empty() {
            memory::refill(&mut self.ragged, (0..self.rows + 1).map(|row| (row * self.width) as i64))?;
        }
        memory::reserve(&mut self.ragged, more_rows)
    }

    fn spell_out_offsets(&self) -> Result<Vec<i64>> {
        let mut offsets = memory::with_capacity(self.rows + 1)?;
        offsets.extend((0..self.rows + 1).map(|row| (row * self.width) as i64));
        Ok(offsets)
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
