//! Numbers in text, many at a time.

use super::Input;
use crate::error::Result;

/// No number is longer than this.
const LONGEST_NUMBER: usize = 1024;

#[inline]
pub fn is_blank(byte: u8) -> bool {
    byte == b' ' || (b'\t'..=b'\r').contains(&byte)
}

/// A way of writing numbers.
pub trait Notation {
    type Value: Copy;

    /// The number at the start of `text`, and its length.
    fn parse(text: &[u8]) -> Option<(Self::Value, usize)>;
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
}

impl Notation for Hexadecimal {
    type Value = i32;

    #[inline]
    fn parse(text: &[u8]) -> Option<(i32, usize)> {
        let (value, len) = digits::<16>(text)?;
        Some((i32::try_from(value).ok()?, len))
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

impl Input<'_> {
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
            let (mut at, mut stopped) = (0, last_chunk);
            while count < into.len() && at < limit {
                if is_blank(text[at]) {
                    at += 1;
                    continue;
                }
                let ends =
                    |len: usize| text.get(at + len).is_some_and(|&byte| is_blank(byte) || byte == b')');
                let Some((value, len)) = N::parse(&text[at..]).filter(|&(_, len)| ends(len)) else {
                    stopped = true;
                    break;
                };
                into[count] = value;
                count += 1;
                at += len;
            }
            self.advance(at);
            if stopped {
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
