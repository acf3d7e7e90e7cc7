//! Arrays of binary numbers, in either byte order and either width.

use std::ops::ControlFlow;

use bytemuck::Pod;

use super::Input;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::base::parallel::Threads;

/// Values converted at a time where the file's width is not ours.
const BATCH: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };

    #[inline]
    pub fn is_native(self) -> bool {
        self == Self::NATIVE
    }
}

/// How a file stores its numbers. Widths are 4 or 8 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub order: ByteOrder,
    pub integer_bytes: usize,
    pub real_bytes: usize,
}

/// A stream of bytes. Each read fills its array unless the stream ends, and returns the values read whole.
pub trait ReadBytes {
    fn read_bytes(&mut self, into: &mut [u8]) -> Result<usize>;

    /// The offset in the file, for messages.
    fn offset(&self) -> u64;

    fn threads(&self) -> Threads;

    fn read_integers(&mut self, layout: Layout, into: &mut [i32]) -> Result<usize> {
        if layout.integer_bytes == 4 {
            return read_words(self, layout.order, into, i32::swap_bytes);
        }
        read_converted(self, layout.order, into, i64::swap_bytes, |wide| {
            i32::try_from(wide)
                .map_err(|_| error!(Format, "found {wide}; expected a number that fits 32 bits"))
        })
    }

    fn read_reals(&mut self, layout: Layout, into: &mut [f64]) -> Result<usize> {
        if layout.real_bytes == 8 {
            return read_words(self, layout.order, bytemuck::cast_slice_mut(into), u64::swap_bytes);
        }
        read_converted(self, layout.order, into, u32::swap_bytes, |bits| Ok(f32::from_bits(bits).into()))
    }

    /// One signed integer of either width.
    fn read_integer(&mut self, order: ByteOrder, bytes: usize) -> Result<Option<i64>> {
        let (mut narrow, mut wide) = ([0i32], [0i64]);
        Ok(match bytes {
            4 => (read_words(self, order, &mut narrow, i32::swap_bytes)? == 1).then_some(narrow[0].into()),
            _ => (read_words(self, order, &mut wide, i64::swap_bytes)? == 1).then_some(wide[0]),
        })
    }
}

impl Input<'_> {
    /// Hands `take` up to `most` 4-byte integers in batches, and returns their count. Other threads read ahead.
    pub fn each_integer(
        &mut self,
        order: ByteOrder,
        most: usize,
        take: &mut impl FnMut(&[i32]) -> Result<()>,
    ) -> Result<usize> {
        const LEN: usize = 1 << 16;
        let (start, pieces) = (self.position(), (most as u64).min(self.most_remaining() / 4) as usize / LEN);
        let (mut count, mut batch) = (0, Vec::new());
        if let Some(file) = (pieces > 1).then(|| self.shared_file()).flatten() {
            let offset_of = |piece: usize| start + (4 * LEN * piece) as u64;
            let read = |piece: usize, values: &mut Vec<i32>| {
                memory::lengthen(values, LEN)?;
                file.read_at(offset_of(piece), bytemuck::cast_slice_mut(values))?;
                values
                    .iter_mut()
                    .filter(|_| !order.is_native())
                    .for_each(|value| *value = value.swap_bytes());
                Ok(())
            };
            self.threads().pipeline(pieces, read, |piece, values| {
                take(values).and_then(|()| self.report(offset_of(piece))).map(ControlFlow::Continue)
            })?;
            self.seek(offset_of(pieces))?;
            count = pieces * LEN;
        }
        while count < most {
            let len = LEN.min(most - count);
            memory::lengthen(&mut batch, len)?;
            let found = read_words(self, order, &mut batch[..len], i32::swap_bytes)?;
            take(&batch[..found])?;
            count += found;
            if found < len {
                break;
            }
        }
        Ok(count)
    }
}

impl ReadBytes for Input<'_> {
    fn read_bytes(&mut self, into: &mut [u8]) -> Result<usize> {
        Input::read_bytes(self, into)
    }

    fn offset(&self) -> u64 {
        self.position()
    }

    fn threads(&self) -> Threads {
        self.job().threads
    }
}

fn read_words<W: Pod + Send>(
    source: &mut (impl ReadBytes + ?Sized),
    order: ByteOrder,
    into: &mut [W],
    swap: impl Fn(W) -> W + Sync,
) -> Result<usize> {
    let count = source.read_bytes(bytemuck::cast_slice_mut(into))? / size_of::<W>();
    if !order.is_native() {
        source
            .threads()
            .each_piece(&mut into[..count], |_, words| words.iter_mut().for_each(|word| *word = swap(*word)));
    }
    Ok(count)
}

fn read_converted<W: Pod + Send, T>(
    source: &mut (impl ReadBytes + ?Sized),
    order: ByteOrder,
    into: &mut [T],
    swap: impl Fn(W) -> W + Sync,
    convert: impl Fn(W) -> Result<T>,
) -> Result<usize> {
    let (mut words, mut total) = ([W::zeroed(); BATCH], 0);
    for batch in into.chunks_mut(BATCH) {
        let start = source.offset();
        let count = read_words(source, order, &mut words[..batch.len()], &swap)?;
        for (at, (value, &word)) in batch.iter_mut().zip(&words[..count]).enumerate() {
            *value = convert(word)
                .map_err(|error| error.at(format!("byte {}", start + (at * size_of::<W>()) as u64)))?;
        }
        total += count;
    }
    Ok(total)
}
