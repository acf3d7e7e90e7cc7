//! Sorts entries into a list for each key, on several threads.
//!
//! Each thread owns a range of keys, and visits only the blocks of items that can have some. A list keeps the order of
//! its items, so it is the same for any number of threads.

use std::ops::Range;

use bytemuck::Zeroable;

use crate::base::error::Result;
use crate::base::memory;
use crate::base::parallel::{self, Threads};

/// Items, each of which has some entries.
pub trait Entries: Sync {
    type Value: Copy + Zeroable + Send;

    fn item_count(&self) -> usize;

    /// Holds the keys of these items' entries. It may hold others too, and negative numbers.
    fn keys_of(&self, items: Range<usize>) -> &[i32];

    fn each(&self, items: Range<usize>, visit: impl FnMut(usize, Self::Value));
}

/// Where each key's list starts, and then the end; and the lists.
pub fn group<E: Entries>(
    entries: &E,
    key_count: usize,
    threads: Threads,
) -> Result<(Vec<i64>, Vec<E::Value>)> {
    let blocks = Vec::from_iter(parallel::blocks(entries.item_count()));
    let parts = threads.count().min(blocks.len()).max(1);
    let spans = threads.map(blocks.clone(), |items| {
        let keys = if parts > 1 { entries.keys_of(items) } else { &[0, i32::MAX] };
        let (least, most) =
            keys.iter().fold((u32::MAX, 0), |(least, most), &key| (least.min(key as u32), most.max(key)));
        least as usize..most as usize + 1
    });
    let blocks_for = |keys: Range<usize>| {
        let may_have_keys =
            move |(_, span): &(_, &Range<usize>)| span.start < keys.end && keys.start < span.end;
        blocks.iter().cloned().zip(&spans).filter(may_have_keys).map(|(items, _)| items)
    };

    // Shifted by one, so that filling each list turns its start into the next one's.
    let mut offsets = memory::zeroed::<i64>(key_count + 1)?;
    let part_len = key_count.div_ceil(parts).max(1);
    let lens = threads.map(offsets[1..].chunks_mut(part_len).enumerate().collect(), |(part, counts)| {
        let first = part * part_len;
        for items in blocks_for(first..first + counts.len()) {
            entries.each(items, |key, _| {
                counts.get_mut(key.wrapping_sub(first)).into_iter().for_each(|count| *count += 1)
            });
        }
        counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start)) as usize
    });

    let mut values = memory::zeroed(lens.iter().sum())?;
    let (mut rest, mut before) = (values.as_mut_slice(), 0);
    let pieces = offsets[1..].chunks_mut(part_len).zip(lens).enumerate().map(|(part, (next, len))| {
        let own;
        (own, rest) = std::mem::take(&mut rest).split_at_mut(len);
        before += len;
        (part * part_len, next, own, (before - len) as i64)
    });
    threads.map(pieces.collect(), |(first, next, own, before): (usize, &mut [i64], &mut [E::Value], i64)| {
        for items in blocks_for(first..first + next.len()) {
            entries.each(items, |key, value| {
                if let Some(next) = next.get_mut(key.wrapping_sub(first)) {
                    own[*next as usize] = value;
                    *next += 1;
                }
            });
        }
        next.iter_mut().for_each(|end| *end += before);
    });
    Ok((offsets, values))
}
