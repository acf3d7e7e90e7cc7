//! Words, quoted names and runs of numbers. Line breaks mean nothing, and `#` starts a comment.

use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::io::{Input, Notation, decode_name, is_blank};

const LONGEST_WORD: usize = 1 << 12;

pub struct Lexer<'i, 'a> {
    pub input: &'i mut Input<'a>,
    /// The last error came from the end of the file.
    pub is_cut_off: bool,
}

fn word_length(bytes: &[u8]) -> usize {
    bytes
        .iter()
        .take(LONGEST_WORD)
        .take_while(|&&byte| !is_blank(byte) && !b"{}()[]=#\"".contains(&byte))
        .count()
}

impl Lexer<'_, '_> {
    /// The first byte of the next token, which stays unread.
    pub fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.input.skip_blanks()? {
                Some(b'#') => self.skip_line()?,
                next => return Ok(next),
            }
        }
    }

    fn skip_line(&mut self) -> Result<()> {
        loop {
            let bytes = self.input.peek(1)?;
            let (end, len) = (memchr::memchr2(b'\n', b'\r', bytes), bytes.len());
            self.input.advance(end.unwrap_or(len));
            if end.is_some() || len == 0 {
                return Ok(());
            }
        }
    }

    pub fn take(&mut self, mark: u8) -> Result<bool> {
        let is_next = self.peek()? == Some(mark);
        self.input.advance(usize::from(is_next));
        Ok(is_next)
    }

    pub fn expect(&mut self, mark: u8) -> Result<()> {
        if self.take(mark)? { Ok(()) } else { Err(self.unexpected(&format!("\"{}\"", char::from(mark)))) }
    }

    /// A bare word or a quoted name.
    pub fn word(&mut self, expected: &str) -> Result<String> {
        if self.take(b'"')? {
            return self.rest_of_name();
        }
        let bytes = self.input.peek(LONGEST_WORD)?;
        let len = word_length(bytes);
        let word = decode_name(&bytes[..len]);
        self.input.advance(len);
        if len == 0 { Err(self.unexpected(expected)) } else { Ok(word) }
    }

    fn rest_of_name(&mut self) -> Result<String> {
        let (bytes, mut name, mut at) = (self.input.peek(LONGEST_WORD)?, Vec::new(), 0);
        while let Some(&byte) = bytes.get(at).filter(|_| at < LONGEST_WORD) {
            if byte == b'"' {
                self.input.advance(at + 1);
                return Ok(decode_name(&name));
            }
            at += usize::from(byte == b'\\' && matches!(bytes.get(at + 1), Some(b'"' | b'\\')));
            name.push(bytes[at]);
            at += 1;
        }
        let start = self.input.position();
        self.is_cut_off = at < LONGEST_WORD;
        Err(self.input.place(error!(Format, "a name has no closing quote"), start))
    }

    /// Reads numbers up to a `}`, which it takes, or to the end of the file. Returns whether there was a `}`.
    /// A number that touches the end may be cut short, and is left out.
    pub fn numbers<N: Notation>(
        &mut self,
        into: &mut Vec<N::Value>,
        undefined: Option<N::Value>,
    ) -> Result<bool> {
        loop {
            self.input.scan_each::<N>(usize::MAX, |values| memory::append(into, values))?;
            if self.take(b'}')? {
                return Ok(true);
            }
            let bytes = self.input.peek(LONGEST_WORD + 1)?;
            let len = word_length(bytes);
            let value = N::parse(&bytes[..len]).filter(|&(_, used)| used == len).map(|(value, _)| value);
            match value.or(undefined.filter(|_| &bytes[..len] == b"u")) {
                _ if len == bytes.len() => {
                    self.input.advance(len);
                    return Ok(false);
                }
                Some(value) => memory::push(into, value)?,
                None => return Err(self.unexpected("a number or \"}\"")),
            }
            self.input.advance(len);
        }
    }

    /// Passes over anything up to the matching `}`. Returns whether there was one.
    pub fn skip_block(&mut self) -> Result<bool> {
        let mut depth = 1usize;
        while let Some(next) = self.peek()? {
            match next {
                b'{' => depth += 1,
                b'}' => depth -= 1,
                b'"' => {
                    self.word("a name")?;
                    continue;
                }
                _ => {}
            }
            let len = word_length(self.input.peek(1)?);
            self.input.advance(len.max(1));
            if depth == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn unexpected(&mut self, expected: &str) -> Error {
        self.is_cut_off = matches!(self.input.peek_byte(), Ok(None));
        self.input.unexpected(expected)
    }
}
