//! Numbers in text, many at a time.

use std::ops::ControlFlow;

use super::Input;
use super::words::short_numbers;
use crate::base::error::Result;
use crate::base::memory;

/// No number is longer than this.
const LONGEST_NUMBER: usize = 1024;
/// Numbers that are handed over at a time, and that must come in a row before threads are worth starting.
const BATCH: usize = 1 << 14;
/// The bytes that a thread takes at a time. They and their numbers stay in its cache.
const PIECE: usize = 1 << 18;

#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || (b'\t'..=b'\r').contains(&byte)
}

/// A way of writing numbers.
pub trait Notation {
    type Value: Copy + Default + Send;

    /// The number at the start of `text`, and its length.
    fn parse(text: &[u8]) -> Option<(Self::Value, usize)>;

    /// Takes as many of the first numbers as it can take quickly, and returns their bytes and their count.
    #[inline]
    fn parse_many(_text: &[u8], _into: &mut [Self::Value]) -> (usize, usize) {
        (0, 0)
    }
}

/// Whole numbers that fit 32 bits, with an optional sign.
pub struct Decimal;
/// Whole numbers from 0 to 7fffffff, in either case.
pub struct Hexadecimal;
/// Reals as C writes them, rounded correctly.
pub struct Real;

impl Notation for Decimal {
    type Value = i32;

    #[inline]
    fn parse(text: &[u8]) -> Option<(i32, usize)> {
        let sign = usize::from(matches!(text.first()?, b'-' | b'+'));
        let (size, len) = digits::<10>(&text[sign..])?;
        Some((i32::try_from(if text[0] == b'-' { -size } else { size }).ok()?, sign + len))
    }

    fn parse_many(text: &[u8], into: &mut [i32]) -> (usize, usize) {
        short_numbers::<false>(text, into)
    }
}

impl Notation for Hexadecimal {
    type Value = i32;

    #[inline]
    fn parse(text: &[u8]) -> Option<(i32, usize)> {
        let (value, len) = digits::<16>(text)?;
        Some((i32::try_from(value).ok()?, len))
    }

    fn parse_many(text: &[u8], into: &mut [i32]) -> (usize, usize) {
        short_numbers::<true>(text, into)
    }
}

impl Notation for Real {
    type Value = f64;

    #[inline]
    fn parse(text: &[u8]) -> Option<(f64, usize)> {
        fast_float2::parse_partial(text).ok()
    }
}

static DIGIT_VALUES: [u8; 256] = {
    let (mut values, mut byte) = ([u8::MAX; 256], 0);
    while byte < 256 {
        if let Some(digit) = (byte as u8 as char).to_digit(16) {
            values[byte] = digit as u8;
        }
        byte += 1;
    }
    values
};

#[inline]
fn digits<const RADIX: u8>(text: &[u8]) -> Option<(i64, usize)> {
    let (mut value, mut len) = (0, 0);
    while let Some(digit) =
        text.get(len).map(|&byte| DIGIT_VALUES[usize::from(byte)]).filter(|&digit| digit < RADIX)
    {
        value = value * i64::from(RADIX) + i64::from(digit);
        if value > i64::from(u32::MAX) {
            return None;
        }
        len += 1;
    }
    (len > 0).then_some((value, len))
}

/// How far a scan of some text came.
#[derive(Clone, Copy, Default)]
struct Scanned {
    count: usize,
    end: usize,
    /// Something that is no number is next.
    is_stopped: bool,
}

/// Reads the numbers that start from `start` on and before `limit`, until `into` is full.
fn scan_text<N: Notation>(text: &[u8], [start, limit]: [usize; 2], into: &mut [N::Value]) -> Scanned {
    let (mut at, mut count) = (start, 0);
    while count < into.len() && at < limit {
        if is_blank(text[at]) {
            at += 1;
            continue;
        }
        let (mut len, mut found) = N::parse_many(&text[at..limit], &mut into[count..]);
        if found == 0 {
            let ends = |len: usize| text.get(at + len).is_some_and(|&byte| is_blank(byte) || byte == b')');
            let Some(number) = N::parse(&text[at..]).filter(|&(_, len)| ends(len)) else {
                return Scanned { count, end: at, is_stopped: true };
            };
            (into[count], len, found) = (number.0, number.1, 1);
        }
        (at, count) = (at + len, count + found);
    }
    Scanned { count, end: at, is_stopped: text.get(at) == Some(&b')') }
}

/// One thread's share of a run of numbers.
#[derive(Default)]
struct Piece<V> {
    /// It starts a byte early, to tell whether the piece starts within a number, and runs on to hold the last one.
    text: Vec<u8>,
    starts: [usize; 2],
    values: Vec<V>,
    scanned: Scanned,
}

impl Input<'_> {
    /// Like [`scan`](Self::scan), for up to `most` numbers, which `take` gets in batches. A long run in a plain file
    /// is parsed on several threads.
    pub fn scan_each<N: Notation>(
        &mut self,
        most: usize,
        mut take: impl FnMut(&[N::Value]) -> Result<()>,
    ) -> Result<usize> {
        let (mut batch, mut count) = (Vec::new(), 0);
        while count < most {
            // A caller that stops often must not pay for a large buffer each time.
            let len = (count + 64).min(BATCH).min(most - count);
            memory::lengthen(&mut batch, len)?;
            let found = self.scan::<N>(&mut batch[..len])?;
            take(&batch[..found])?;
            count += found;
            if found < len {
                break;
            } else if len == BATCH && most - count > 4 * BATCH {
                count += self.scan_in_parallel::<N>(most - count, &mut take)?;
            }
        }
        Ok(count)
    }

    /// It may stop early, such as near the end of the file, and leaves the rest to [`scan`](Self::scan).
    fn scan_in_parallel<N: Notation>(
        &mut self,
        most: usize,
        take: &mut impl FnMut(&[N::Value]) -> Result<()>,
    ) -> Result<usize> {
        self.skip_blanks()?;
        let (first, mut count) = (self.position() - 1, 0);
        let Some(file) = self.shared_file() else { return Ok(0) };
        let pieces = (self.most_remaining().saturating_sub(LONGEST_NUMBER as u64) / PIECE as u64) as usize;
        let (offset_of, mut end) = (|index: usize| first + (index * PIECE) as u64, first + 1);
        let parse = |index: usize, piece: &mut Piece<N::Value>| {
            memory::lengthen(&mut piece.text, 1 + PIECE + LONGEST_NUMBER)?;
            memory::lengthen(&mut piece.values, PIECE / 2 + 1)?;
            file.read_at(offset_of(index), &mut piece.text)?;
            let start =
                if index == 0 { 1 } else { piece.text.iter().take_while(|&&byte| !is_blank(byte)).count() };
            piece.starts = [start, 1 + PIECE];
            piece.scanned = scan_text::<N>(&piece.text, piece.starts, &mut piece.values);
            Ok(())
        };
        self.job().threads.pipeline(pieces, parse, |index, piece| {
            if piece.scanned.count >= most - count {
                piece.scanned = scan_text::<N>(&piece.text, piece.starts, &mut piece.values[..most - count]);
            }
            take(&piece.values[..piece.scanned.count])?;
            (count, end) = (count + piece.scanned.count, offset_of(index) + piece.scanned.end as u64);
            self.report(end)?;
            Ok(if piece.scanned.is_stopped || count == most {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
        self.seek(end).map(|()| count)
    }

    /// Passes over blanks, and returns the byte after them.
    pub fn skip_blanks(&mut self) -> Result<Option<u8>> {
        loop {
            let bytes = self.peek(1)?;
            let blanks = bytes.iter().take_while(|&&byte| is_blank(byte)).count();
            let (next, done) = (bytes.get(blanks).copied(), blanks < bytes.len() || bytes.is_empty());
            self.advance(blanks);
            if done {
                return Ok(next);
            }
        }
    }

    /// The bytes up to the next blank or comma, which stay unread.
    pub fn peek_word(&mut self) -> Result<&[u8]> {
        let bytes = self.peek(LONGEST_NUMBER)?;
        let len =
            bytes.iter().take(LONGEST_NUMBER).take_while(|&&byte| !is_blank(byte) && byte != b',').count();
        Ok(&bytes[..len])
    }

    /// Reads numbers that end in a blank or `)` until `into` is full or something else comes, and returns how
    /// many it read. What stopped it stays unread, for the caller to interpret or to report. That includes a
    /// number that touches the end of the file, since it may be cut short.
    pub fn scan<N: Notation>(&mut self, into: &mut [N::Value]) -> Result<usize> {
        let mut count = 0;
        while count < into.len() {
            self.peek(2 * LONGEST_NUMBER)?;
            let last_chunk = self.sees_end();
            let text = self.peek(0)?;
            // A number that starts before this limit ends inside the chunk.
            let limit = if last_chunk { text.len() } else { text.len() - LONGEST_NUMBER };
            let scanned = scan_text::<N>(text, [0, limit], &mut into[count..]);
            count += scanned.count;
            self.advance(scanned.end);
            if scanned.is_stopped || last_chunk {
                break;
            }
        }
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_stop_at_32_bits() {
        assert_eq!(Decimal::parse(b"-2147483648 "), Some((i32::MIN, 11)));
        assert_eq!(Decimal::parse(b"+000000000000000012x"), Some((12, 19)));
        assert_eq!(Decimal::parse(b"2147483648"), None);
        assert_eq!(Decimal::parse(b"-"), None);
        assert_eq!(Hexadecimal::parse(b"7fffFFFF)"), Some((i32::MAX, 8)));
        assert_eq!(Hexadecimal::parse(b"80000000"), None);
        assert_eq!(Hexadecimal::parse(b"10000000000000001"), None);
    }
}
