//! The numbers of a grid as one stream, from text or from binary.

use crate::base::error::{Error, Result, error};
use crate::io::{Decimal, Input, Layout, Notation, Payload, ReadBytes, Real};

/// Reads fill their array unless the numbers end, and return how many they read.
pub trait NumberStream {
    fn integers(&mut self, into: &mut [i32]) -> Result<usize>;
    fn reals(&mut self, into: &mut [f64]) -> Result<usize>;
    fn has_more(&mut self) -> Result<bool>;
    fn restart(&mut self) -> Result<()>;

    /// Whether so many more numbers can be in the file.
    fn could_hold(&self, integers: u64, reals: u64) -> bool;

    /// Whether the last number touched the end of a text file, and so may have lost digits.
    fn ended_in_a_number(&self) -> bool {
        false
    }

    /// Adds the place of the next number.
    fn place(&mut self, error: Error) -> Error;

    /// The error for a read that came up short.
    fn missing(&mut self, expected: &str) -> Error;

    /// Passes over the rest of the file, and returns its length in bytes.
    fn skip_rest(&mut self) -> Result<u64>;
}

pub struct Binary<'a, 'job> {
    payload: Payload<'a, 'job>,
    layout: Layout,
    length: u64,
    left: u64,
}

impl<'a, 'job> Binary<'a, 'job> {
    pub fn new(payload: Payload<'a, 'job>, layout: Layout, length: u64) -> Self {
        Self { payload, layout, length, left: length }
    }

    fn took(&mut self, count: usize, width: usize) -> usize {
        self.left = self.left.saturating_sub((count * width) as u64);
        count
    }
}

impl NumberStream for Binary<'_, '_> {
    fn integers(&mut self, into: &mut [i32]) -> Result<usize> {
        let count = self.payload.read_integers(self.layout, into)?;
        Ok(self.took(count, self.layout.integer_bytes))
    }

    fn reals(&mut self, into: &mut [f64]) -> Result<usize> {
        let count = self.payload.read_reals(self.layout, into)?;
        Ok(self.took(count, self.layout.real_bytes))
    }

    fn has_more(&mut self) -> Result<bool> {
        Ok(self.left > 0)
    }

    fn restart(&mut self) -> Result<()> {
        self.left = self.length;
        self.payload.restart()
    }

    fn could_hold(&self, integers: u64, reals: u64) -> bool {
        integers * self.layout.integer_bytes as u64 + reals * self.layout.real_bytes as u64 <= self.left
    }

    fn place(&mut self, error: Error) -> Error {
        error.at(format!("byte {}", self.payload.offset()))
    }

    fn missing(&mut self, expected: &str) -> Error {
        self.place(error!(Format, "found the end of the file; expected {expected}"))
    }

    fn skip_rest(&mut self) -> Result<u64> {
        Ok(std::mem::take(&mut self.left))
    }
}

/// Text as Fortran's list-directed input takes it: lines mean nothing, a comma may separate values, `3*0`
/// repeats one, and an exponent may start with D or have only its sign.
pub struct Text<'a, 'job> {
    input: &'a mut Input<'job>,
    /// The last word's value, and how many more times it stands.
    word: Vec<u8>,
    repeats: usize,
    after_comma: bool,
    ended_in_a_number: bool,
}

impl<'a, 'job> Text<'a, 'job> {
    pub fn new(input: &'a mut Input<'job>) -> Result<Self> {
        let mut text =
            Self { input, word: Vec::new(), repeats: 0, after_comma: false, ended_in_a_number: false };
        text.restart()?;
        Ok(text)
    }

    /// Passes over blanks and one comma. A second comma would be a null value, and stays to be refused.
    fn skip_separator(&mut self) -> Result<Option<u8>> {
        if self.input.skip_blanks()? == Some(b',') && !self.after_comma {
            self.input.advance(1);
            self.after_comma = true;
        }
        self.input.skip_blanks()
    }

    fn read<N: Notation>(
        &mut self,
        into: &mut [N::Value],
        parse: fn(&[u8]) -> Option<N::Value>,
    ) -> Result<usize> {
        let mut count = 0;
        while count < into.len() {
            if self.repeats > 0 {
                let Some(value) = parse(&self.word) else { break };
                let now = self.repeats.min(into.len() - count);
                into[count..count + now].fill(value);
                (count, self.repeats) = (count + now, self.repeats - now);
                continue;
            }
            let mut rest = &mut into[count..];
            let wanted = rest.len();
            let fill = |values: &[N::Value]| {
                let filled;
                (filled, rest) = std::mem::take(&mut rest).split_at_mut(values.len());
                filled.copy_from_slice(values);
                Ok(())
            };
            match self.input.scan_each::<N>(wanted, fill)? {
                0 if self.take_unusual_word(parse)? => {}
                0 => break,
                plain => (count, self.after_comma) = (count + plain, false),
            }
        }
        Ok(count)
    }

    fn take_unusual_word<T>(&mut self, parse: fn(&[u8]) -> Option<T>) -> Result<bool> {
        self.skip_separator()?;
        let word = self.input.peek_word()?;
        let (repeats, value) = match word.iter().position(|&byte| byte == b'*') {
            Some(star) => (integer(&word[..star]).unwrap_or(0), &word[star + 1..]),
            None => (1, word),
        };
        if repeats < 1 || parse(value).is_none() {
            return Ok(false);
        }
        let len = word.len();
        value.clone_into(&mut self.word);
        self.input.advance(len);
        (self.repeats, self.after_comma) = (repeats as usize, false);
        self.ended_in_a_number = self.input.peek_byte()?.is_none();
        Ok(true)
    }
}

fn whole<N: Notation>(word: &[u8]) -> Option<N::Value> {
    N::parse(word).filter(|&(_, len)| len == word.len()).map(|(value, _)| value)
}

fn integer(word: &[u8]) -> Option<i32> {
    whole::<Decimal>(word)
}

fn real(word: &[u8]) -> Option<f64> {
    let (value, len) = Real::parse(word)?;
    let exponent = match &word[len..] {
        [] => return Some(value),
        [b'd' | b'D' | b'q' | b'Q', exponent @ ..] | exponent @ [b'+' | b'-', ..] => exponent,
        _ => return None,
    };
    whole::<Real>(&[&word[..len], b"e", exponent].concat())
}

impl NumberStream for Text<'_, '_> {
    fn integers(&mut self, into: &mut [i32]) -> Result<usize> {
        self.read::<Decimal>(into, integer)
    }

    fn reals(&mut self, into: &mut [f64]) -> Result<usize> {
        self.read::<Real>(into, real)
    }

    fn has_more(&mut self) -> Result<bool> {
        Ok(self.repeats > 0 || self.skip_separator()?.is_some())
    }

    fn restart(&mut self) -> Result<()> {
        (self.repeats, self.after_comma, self.ended_in_a_number) = (0, false, false);
        self.input.seek(0)?;
        self.input.skip_byte_order_mark()
    }

    /// An index takes two bytes. Repeats can squeeze ids and coordinates, but not the indices around them.
    fn could_hold(&self, integers: u64, reals: u64) -> bool {
        integers + reals / 3 <= self.input.most_remaining()
    }

    fn ended_in_a_number(&self) -> bool {
        self.ended_in_a_number
    }

    fn place(&mut self, error: Error) -> Error {
        let offset = self.has_more().map_or(0, |_| self.input.position());
        self.input.place(error, offset)
    }

    fn missing(&mut self, expected: &str) -> Error {
        if self.repeats == 0 {
            return self.input.unexpected(expected);
        }
        let found = self.word.escape_ascii().to_string();
        self.place(error!(Format, "found a repeat of {found}; expected {expected}"))
    }

    fn skip_rest(&mut self) -> Result<u64> {
        self.input.skip(u64::MAX)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn reals_take_every_fortran_spelling() {
        let spellings =
            [("1.5D+02", 150.0), ("-.5d-1", -0.05), ("1.0-100", 1e-100), ("2+3", 2000.0), ("7", 7.0)];
        for (word, value) in spellings {
            assert_eq!(super::real(word.as_bytes()), Some(value), "{word}");
        }
        for word in ["1.5D", "1e5-3", "1.2.3", "/", ""] {
            assert_eq!(super::real(word.as_bytes()), None, "{word}");
        }
    }
}
