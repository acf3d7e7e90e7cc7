//! Rows of numbers, as text that reads back exactly or as binary.

use std::ops::Range;

use super::{ByteOrder, Layout, Sink};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Decimal,
    /// Reals stay decimal.
    Hexadecimal,
    Binary(Layout),
}

pub struct Printer {
    encoding: Encoding,
    /// Longer than what has been printed, so that a short word can be copied as a whole number.
    bytes: Vec<u8>,
    len: usize,
}

const EACH_BYTE: u64 = u64::MAX / 255;

/// Eight digits with their leading zeros, the first in the lowest byte.
#[inline(always)]
fn decimal_digits(value: u32) -> u64 {
    let fours = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((fours * 5243) >> 19) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

#[inline(always)]
fn hexadecimal_digits(value: u32) -> u64 {
    let spread = [(16, 0x0000_ffff_0000_ffff), (8, 0x00ff_00ff_00ff_00ff), (4, 15 * EACH_BYTE)];
    spread
        .into_iter()
        .fold(u64::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
        .swap_bytes()
}

impl Printer {
    #[inline(always)]
    fn room(&mut self, bytes: usize) -> Result<&mut [u8]> {
        if self.len + bytes > self.bytes.len() {
            self.grow(bytes)?;
        }
        Ok(&mut self.bytes[self.len..self.len + bytes])
    }

    #[cold]
    fn grow(&mut self, bytes: usize) -> Result<()> {
        memory::lengthen(&mut self.bytes, self.len + bytes + self.len / 2)
    }

    /// Hexadecimal text takes no negative values.
    #[inline(always)]
    pub fn integer(&mut self, value: i32) -> Result<()> {
        match self.encoding {
            Encoding::Decimal if value.unsigned_abs() >= 100_000_000 => {
                self.word(itoa::Buffer::new().format(value).as_bytes())
            }
            Encoding::Decimal => self.digits(value < 0, decimal_digits(value.unsigned_abs())),
            Encoding::Hexadecimal => self.digits(false, hexadecimal_digits(value as u32)),
            Encoding::Binary(Layout { order, integer_bytes: 4, .. }) => self.raw(order, value.to_le_bytes()),
            Encoding::Binary(Layout { order, .. }) => self.raw(order, i64::from(value).to_le_bytes()),
        }
    }

    #[inline(always)]
    fn digits(&mut self, is_negative: bool, digits: u64) -> Result<()> {
        let zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let letters = (digits + 6 * EACH_BYTE) >> 4 & EACH_BYTE;
        let text = digits + u64::from(b'0') * EACH_BYTE + u64::from(b'a' - b'0' - 10) * letters;
        let (room, start) = (self.room(10)?, usize::from(is_negative));
        room[0] = b'-';
        room[start..start + 8].copy_from_slice(&(text >> (8 * zeros)).to_le_bytes());
        room[start + 8 - zeros] = b' ';
        self.len += start + 9 - zeros;
        Ok(())
    }

    /// Like [`indices`](Self::indices), for very many.
    pub fn binary_indices(&mut self, indices: &[i32]) -> Result<()> {
        let Encoding::Binary(Layout { order, integer_bytes: 4, .. }) = self.encoding else {
            return self.indices(indices.iter().copied());
        };
        for (place, index) in self.room(4 * indices.len())?.chunks_exact_mut(4).zip(indices) {
            place.copy_from_slice(&if order == ByteOrder::Big {
                (index + 1).to_be_bytes()
            } else {
                (index + 1).to_le_bytes()
            });
        }
        self.len += 4 * indices.len();
        Ok(())
    }

    /// Indices as files count them, from 1.
    #[inline(always)]
    pub fn indices(&mut self, indices: impl IntoIterator<Item = i32>) -> Result<()> {
        for index in indices {
            self.integer(index + 1)?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn real(&mut self, value: f64) -> Result<()> {
        match self.encoding {
            Encoding::Binary(Layout { order, real_bytes: 4, .. }) => {
                self.raw(order, (value as f32).to_le_bytes())
            }
            Encoding::Binary(Layout { order, .. }) => self.raw(order, value.to_le_bytes()),
            _ => self.word(ryu::Buffer::new().format(value).as_bytes()),
        }
    }

    #[inline]
    pub fn reals(&mut self, values: &[f64]) -> Result<()> {
        values.iter().try_for_each(|&value| self.real(value))
    }

    /// A letter that stands for a number, in text.
    pub fn letter(&mut self, letter: u8) -> Result<()> {
        self.word(&[letter])
    }

    fn word(&mut self, text: &[u8]) -> Result<()> {
        let room = self.room(text.len() + 1)?;
        room[..text.len()].copy_from_slice(text);
        room[text.len()] = b' ';
        self.len += text.len() + 1;
        Ok(())
    }

    #[inline(always)]
    fn raw<const N: usize>(&mut self, order: ByteOrder, mut little_endian: [u8; N]) -> Result<()> {
        if order == ByteOrder::Big {
            little_endian.reverse();
        }
        self.room(N)?.copy_from_slice(&little_endian);
        self.len += N;
        Ok(())
    }

    #[inline]
    fn end_row(&mut self) {
        if self.len > 0 && !matches!(self.encoding, Encoding::Binary(_)) {
            self.bytes[self.len - 1] = b'\n';
        }
    }
}

/// Prints `count` rows on the job's threads, a block of them at a time.
pub fn print_blocks(
    sink: &mut dyn Sink,
    encoding: Encoding,
    job: &Job,
    count: usize,
    block: impl Fn(Range<usize>, &mut Printer) -> Result<()> + Sync,
) -> Result<()> {
    job.threads.in_blocks(
        count,
        |rows, (bytes, len): &mut (Vec<u8>, usize)| {
            let mut printer = Printer { encoding, bytes: std::mem::take(bytes), len: 0 };
            block(rows, &mut printer)?;
            (*bytes, *len) = (printer.bytes, printer.len);
            Ok(())
        },
        |rows, (bytes, len)| sink.put(&bytes[..*len]).and_then(|()| job.wrote_rows(rows.len())),
    )
}

/// Likewise a row at a time. In text, each is a line.
pub fn print_rows(
    sink: &mut dyn Sink,
    encoding: Encoding,
    job: &Job,
    count: usize,
    row: impl Fn(usize, &mut Printer) -> Result<()> + Sync,
) -> Result<()> {
    print_blocks(sink, encoding, job, count, |mut rows, printer| {
        rows.try_for_each(|index| row(index, printer).map(|()| printer.end_row()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_print_as_the_standard_library_prints_them() {
        let around_powers =
            (0..31).flat_map(|bit| [1 << bit, 10i32.pow(bit % 10)]).flat_map(|n| [n - 1, n, n + 1]);
        for value in around_powers.chain((0..i32::MAX).step_by(104_729)).chain(0..20_000).chain([i32::MAX]) {
            let mut printer = Printer { encoding: Encoding::Decimal, bytes: Vec::new(), len: 0 };
            printer.integer(value).and_then(|()| printer.integer(!value)).unwrap();
            printer.encoding = Encoding::Hexadecimal;
            printer.integer(value).unwrap();
            assert_eq!(printer.bytes[..printer.len], *format!("{value} {} {value:x} ", !value).as_bytes());
        }
    }
}
