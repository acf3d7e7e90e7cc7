//! A caller's index arrays: of any width, counted from 0 or 1, and checked on the way in.

use std::fmt;

use super::Lists;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::base::parallel::Threads;

/// An integer type that indices may have, such as `i32`, `i64` or `usize`.
pub trait Index: Copy + TryInto<i64> + fmt::Display {}

impl<T: Copy + TryInto<i64> + fmt::Display> Index for T {}

/// How a flat array splits into rows.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Rows<'a> {
    /// Every row has this many values.
    Width(usize),
    /// Where each row starts, and then the end. The first offset is 0, or the builder's base.
    Offsets(&'a [i64]),
}

/// The number that a source gives its first item.
#[derive(Clone, Copy, Debug)]
pub struct Numbering(i64);

/// Files count from 1.
impl Default for Numbering {
    fn default() -> Self {
        Self(1)
    }
}

impl Numbering {
    pub const FROM_ZERO: Self = Self(0);

    pub fn new(base: i32) -> Result<Self> {
        match base {
            0 | 1 => Ok(Self(base.into())),
            _ => Err(error!(Argument, "the index base is {base}; expected 0 or 1")),
        }
    }

    /// The source's number for an index.
    pub fn number(self, index: usize) -> i64 {
        index as i64 + self.0
    }

    /// The index for a source's number, if it is one of `count` items.
    pub fn index(self, number: impl Index, count: usize) -> Option<i32> {
        let index = number.try_into().ok()?.checked_sub(self.0)?;
        (0..count as i64).contains(&index).then_some(index as i32)
    }

    /// Whether this is the number before the first, which stands for no cell.
    pub fn is_none(self, number: impl Index) -> bool {
        number.try_into().ok() == Some(self.0 - 1)
    }

    /// Converts numbers of `count` `noun`s. `owner` describes what holds the number at a position.
    pub fn indices<I: Index>(
        self,
        numbers: &[I],
        (count, noun): (usize, &str),
        owner: impl Fn(usize) -> String,
    ) -> Result<Vec<i32>> {
        let mut indices = memory::with_capacity(numbers.len())?;
        for (at, &number) in numbers.iter().enumerate() {
            let Some(index) = self.index(number, count) else {
                let expected = match count {
                    0 => format!("there is no {noun} yet"),
                    _ => format!("expected {} to {}", self.number(0), self.number(count - 1)),
                };
                return Err(error!(Argument, "{} names {noun} {number}; {expected}", owner(at)));
            };
            indices.push(index);
        }
        Ok(indices)
    }

    /// Converts rows of node numbers. `owner` describes a row.
    pub fn node_lists<I: Index>(
        self,
        rows: Rows<'_>,
        numbers: &[I],
        node_count: usize,
        owner: impl Fn(usize) -> String,
    ) -> Result<Lists> {
        let nodes = (node_count, "node");
        match rows {
            Rows::Width(width) if width == 0 || numbers.len() % width != 0 => {
                Err(error!(Argument, "{} node indices do not make rows of {width}", numbers.len()))
            }
            Rows::Width(width) => {
                Ok(Lists::uniform(width, self.indices(numbers, nodes, |at| owner(at / width))?))
            }
            Rows::Offsets(offsets) => {
                let offsets = self.offsets(offsets, numbers.len())?;
                let row_of = |at| offsets.partition_point(|&offset| offset <= at as i64) - 1;
                let indices = self.indices(numbers, nodes, |at| owner(row_of(at)))?;
                Ok(Lists::ragged(offsets, indices))
            }
        }
    }

    fn offsets(self, offsets: &[i64], values: usize) -> Result<Vec<i64>> {
        let (Some(&first), Some(&last)) = (offsets.first(), offsets.last()) else {
            return Err(error!(Argument, "the offsets are empty; expected one more than there are rows"));
        };
        if first != 0 && first != self.0 {
            return Err(error!(Argument, "the first offset is {first}; expected 0 or the index base"));
        }
        if let Some(at) = offsets.windows(2).position(|pair| pair[1] < pair[0]) {
            let (number, found) = (self.number(at + 1), offsets[at + 1]);
            return Err(error!(Argument, "offset {number} is {found}, less than the one before it"));
        }
        if last - first != values as i64 {
            return Err(error!(
                Argument,
                "the offsets span {} node indices, but {values} are given",
                last - first
            ));
        }
        memory::collect(offsets.iter().map(|offset| offset - first))
    }
}

/// Takes `first` from each number, and says whether all are then below `count`.
pub fn count_from_zero(numbers: &mut [i32], first: i32, count: u32, threads: Threads) -> bool {
    !threads.each_piece(numbers, |_, piece| count_piece_from_zero(piece, first, count)).contains(&false)
}

/// Likewise, on the calling thread.
pub fn count_piece_from_zero(numbers: &mut [i32], first: i32, count: u32) -> bool {
    // Without an early exit the loop vectorises.
    numbers.iter_mut().fold(true, |all_exist, number| {
        *number = number.wrapping_sub(first);
        all_exist & ((*number as u32) < count)
    })
}
