//! Where each row of a flat array starts.

use std::ops::Range;

use once_cell::sync::OnceCell;

use crate::base::error::Result;
use crate::base::memory;

/// Enough for each type of solid in turn, and few enough to search for every row.
const MOST_EARLIER_RUNS: usize = 4;

/// Rows come mostly in a few runs of one width each, and then need no array until a caller asks for it.
#[derive(Clone, Debug, Default)]
pub struct Offsets {
    rows: usize,
    last_run: Run,
    earlier_runs: Vec<Run>,
    /// Each row's start, and the end. While it is empty, the runs tell them.
    ragged: Vec<i64>,
    spelt_out: OnceCell<Vec<i64>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Run {
    first_row: usize,
    first_value: usize,
    width: usize,
}

impl Run {
    #[inline(always)]
    fn start_of(&self, row: usize) -> usize {
        self.first_value + (row - self.first_row) * self.width
    }
}

impl Offsets {
    pub fn uniform(rows: usize, width: usize) -> Self {
        Self { rows, last_run: Run { width, ..Run::default() }, ..Self::default() }
    }

    pub fn ragged(offsets: Vec<i64>) -> Self {
        Self { rows: offsets.len() - 1, ragged: offsets, ..Self::default() }
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The rows' common length, if it is known that they have one.
    pub fn width(&self) -> Option<usize> {
        (self.ragged.is_empty() && self.earlier_runs.is_empty()).then_some(self.last_run.width)
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> Range<usize> {
        if !self.ragged.is_empty() {
            return self.ragged[row] as usize..self.ragged[row + 1] as usize;
        }
        let run = self.run_of(row);
        let start = run.start_of(row);
        start..start + run.width
    }

    /// The row may be one past the last.
    #[inline(always)]
    pub fn start_of(&self, row: usize) -> usize {
        if self.ragged.is_empty() { self.run_of(row).start_of(row) } else { self.ragged[row] as usize }
    }

    #[inline(always)]
    fn run_of(&self, row: usize) -> &Run {
        if row >= self.last_run.first_row {
            return &self.last_run;
        }
        self.earlier_runs.iter().rfind(|run| run.first_row <= row).unwrap_or(&self.last_run)
    }

    pub fn as_array(&self) -> Result<&[i64]> {
        if !self.ragged.is_empty() {
            return Ok(&self.ragged);
        }
        let spell_out = || {
            let mut offsets = Vec::new();
            self.spell_out(&mut offsets, 0).map(|()| offsets)
        };
        Ok(self.spelt_out.get_or_try_init(spell_out)?)
    }

    pub fn clear(&mut self) {
        self.ragged.clear();
        self.earlier_runs.clear();
        (self.rows, self.last_run, self.spelt_out) = (0, Run::default(), OnceCell::new());
    }

    /// A failure adds none.
    #[inline(always)]
    pub fn add_rows(&mut self, rows: usize, width: usize) -> Result<()> {
        if self.ragged.is_empty() && (self.rows == 0 || self.last_run.width == width) {
            self.last_run.width = width;
        } else if rows > 1 && self.ragged.is_empty() && self.earlier_runs.len() < MOST_EARLIER_RUNS {
            memory::push(&mut self.earlier_runs, self.last_run)?;
            self.last_run = Run { first_row: self.rows, first_value: self.start_of(self.rows), width };
        } else if rows > 0 {
            self.make_ragged(rows)?;
            let end = self.ragged[self.rows];
            self.ragged.extend((1..rows + 1).map(|row| end + (row * width) as i64));
        }
        self.rows += rows;
        Ok(())
    }

    /// A failure adds none.
    pub fn append(&mut self, other: &Self) -> Result<()> {
        if let Some(width) = other.width() {
            return self.add_rows(other.rows, width);
        }
        self.make_ragged(other.rows)?;
        let end = self.ragged[self.rows];
        match other.ragged.split_first() {
            Some((_, ends)) => self.ragged.extend(ends.iter().map(|own| end + own)),
            None => self.ragged.extend((1..other.rows + 1).map(|row| end + other.start_of(row) as i64)),
        }
        self.rows += other.rows;
        Ok(())
    }

    #[inline]
    fn make_ragged(&mut self, more_rows: usize) -> Result<()> {
        if !self.ragged.is_empty() {
            return memory::reserve(&mut self.ragged, more_rows);
        }
        let mut offsets = std::mem::take(&mut self.ragged);
        self.spell_out(&mut offsets, more_rows).map(|()| self.ragged = offsets)
    }

    /// Fills an empty array from the runs.
    fn spell_out(&self, offsets: &mut Vec<i64>, more_rows: usize) -> Result<()> {
        memory::reserve(offsets, self.rows + 1 + more_rows)?;
        let runs = self.earlier_runs.iter().chain([&self.last_run]);
        let ends = runs.clone().skip(1).map(|next| next.first_row).chain([self.rows + 1]);
        for (run, end) in runs.zip(ends) {
            offsets.extend((run.first_row..end).map(|row| run.start_of(row) as i64));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::Offsets;

    fn of_runs(runs: &[(usize, usize)]) -> Offsets {
        let mut offsets = Offsets::default();
        runs.iter().for_each(|&(rows, width)| offsets.add_rows(rows, width).unwrap());
        offsets
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
        })]

        #[test]
        fn every_layout_gives_the_running_sum(
            head in prop::collection::vec((0..9usize, 0..4usize), 0..9),
            tail in prop::collection::vec((0..9usize, 0..4usize), 0..4),
        ) {
            let mut offsets = of_runs(&head);
            offsets.append(&of_runs(&tail)).unwrap();
            let mut sums = vec![0];
            for &(rows, width) in head.iter().chain(&tail) {
                (0..rows).for_each(|_| sums.push(sums[sums.len() - 1] + width));
            }
            assert_eq!(offsets.as_array().unwrap(), Vec::from_iter(sums.iter().map(|&sum| sum as i64)));
            assert_eq!(Vec::from_iter((0..=offsets.rows()).map(|row| offsets.start_of(row))), sums);
            for (row, ends) in sums.windows(2).enumerate() {
                assert_eq!(offsets.row(row), ends[0]..ends[1]);
                assert!(offsets.width().is_none_or(|width| width == ends[1] - ends[0]));
            }
        }
    }
}
