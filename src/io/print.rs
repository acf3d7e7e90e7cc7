//! Rows of numbers, as text that reads back exactly or as binary.

use super::{ByteOrder, Layout, Sink};
use crate::error::Result;
use crate::job::Job;
use crate::memory;

/// No number takes more, with its separator.
const LONGEST_VALUE: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Decimal,
    /// Reals stay decimal.
    Hexadecimal,
    Binary(Layout),
}

pub struct Printer {
    encoding: Encoding,
    bytes: Vec<u8>,
}

impl Printer {
    /// Hexadecimal text takes no negative values.
    #[inline]
    pub fn integer(&mut self, value: i32) -> Result<()> {
        memory::reserve(&mut self.bytes, LONGEST_VALUE)?;
        match self.encoding {
            Encoding::Decimal => self.word(itoa::Buffer::new().format(value).as_bytes()),
            Encoding::Hexadecimal => {
                let digits: [u8; 8] =
                    std::array::from_fn(|at| b"0123456789abcdef"[(value >> (28 - 4 * at)) as usize & 15]);
                self.word(&digits[(value | 1).leading_zeros() as usize / 4..]);
            }
            Encoding::Binary(Layout { order, integer_bytes: 4, .. }) => self.raw(order, value.to_le_bytes()),
            Encoding::Binary(Layout { order, .. }) => self.raw(order, i64::from(value).to_le_bytes()),
        }
        Ok(())
    }

    /// Indices as files count them, from 1.
    #[inline]
    pub fn indices(&mut self, indices: impl IntoIterator<Item = i32>) -> Result<()> {
        indices.into_iter().try_for_each(|index| self.integer(index + 1))
    }

    #[inline]
    pub fn real(&mut self, value: f64) -> Result<()> {
        memory::reserve(&mut self.bytes, LONGEST_VALUE)?;
        match self.encoding {
            Encoding::Binary(Layout { order, real_bytes: 4, .. }) => {
                self.raw(order, (value as f32).to_le_bytes())
            }
            Encoding::Binary(Layout { order, .. }) => self.raw(order, value.to_le_bytes()),
            _ => self.word(ryu::Buffer::new().format(value).as_bytes()),
        }
        Ok(())
    }

    #[inline]
    pub fn reals(&mut self, values: &[f64]) -> Result<()> {
        values.iter().try_for_each(|&value| self.real(value))
    }

    /// A letter that stands for a number, in text.
    pub fn letter(&mut self, letter: u8) -> Result<()> {
        memory::append(&mut self.bytes, &[letter, b' '])
    }

    #[inline]
    fn word(&mut self, text: &[u8]) {
        self.bytes.extend_from_slice(text);
        self.bytes.push(b' ');
    }

    #[inline]
    fn raw<const N: usize>(&mut self, order: ByteOrder, mut little_endian: [u8; N]) {
        if order == ByteOrder::Big {
            little_endian.reverse();
        }
        self.bytes.extend_from_slice(&little_endian);
    }

    #[inline]
    fn end_row(&mut self) {
        if let (Some(separator), Encoding::Decimal | Encoding::Hexadecimal) =
            (self.bytes.last_mut(), self.encoding)
        {
            *separator = b'\n';
        }
    }
}

/// Prints `count` rows on the job's threads; in text, each is a line.
pub fn print_rows(
    sink: &mut dyn Sink,
    encoding: Encoding,
    job: &Job,
    count: usize,
    row: impl Fn(usize, &mut Printer) -> Result<()> + Sync,
) -> Result<()> {
    job.threads.in_blocks(
        count,
        |rows| {
            let mut printer = Printer { encoding, bytes: memory::with_capacity(rows.len() * LONGEST_VALUE)? };
            for index in rows {
                row(index, &mut printer)?;
                printer.end_row();
            }
            Ok(printer.bytes)
        },
        |rows, bytes| {
            sink.put(&bytes)?;
            job.wrote_rows(rows.len())
        },
    )
}
