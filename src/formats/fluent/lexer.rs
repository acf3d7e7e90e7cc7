//! The syntax of a section: `(number (header)(body))`, with a body in text or in binary.

use memchr::memmem;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, multispace0};
use nom::combinator::map_opt;
use nom::multi::many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::case::number::{COMMENT, DOUBLE, HEADER, SINGLE};
use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::io::{ByteOrder, Decimal, Hexadecimal, Input, Layout, Notation, ReadBytes, Real};

const END: &[u8] = b"End of Binary Section";
const LONGEST_HEADER: usize = 4096;

pub struct Lexer<'a, 'job> {
    pub input: &'a mut Input<'job>,
    order: ByteOrder,
    /// The open section: its number in the file, where it starts, and the parentheses that it has open.
    pub number: u32,
    pub start: u64,
    depth: usize,
    /// `None` in a text section.
    pub layout: Option<Layout>,
    pub met_binary: bool,
}

/// A parenthesised list of whole numbers.
fn fields(text: &[u8], radix: u32) -> IResult<&[u8], Vec<u64>> {
    let value = |digits| u64::from_str_radix(std::str::from_utf8(digits).ok()?, radix).ok();
    let field = preceded(multispace0, map_opt(take_while1(|byte: u8| byte.is_ascii_alphanumeric()), value));
    delimited(char('('), many0(field), (multispace0, char(')'))).parse(text)
}

/// The length of a quoted comment that ends on its first line. Writers do not escape what they put in one, be it
/// an inch mark or a Windows folder, so it runs to the `")` that the line's end or another section follows.
fn one_line_comment(text: &[u8]) -> Option<usize> {
    let text = &text[..text.len().min(LONGEST_HEADER)];
    let line = &text[..memchr::memchr(b'\n', text)?];
    memchr::memchr_iter(b'"', line).skip(1).find_map(|quote| {
        let after = line[quote + 1..].trim_ascii_start().strip_prefix(b")")?;
        matches!(after.trim_ascii_start(), [] | [b'(', b'0'..=b'9', ..]).then_some(line.len() - after.len())
    })
}

impl<'a, 'job> Lexer<'a, 'job> {
    pub fn new(input: &'a mut Input<'job>, order: ByteOrder) -> Result<Self> {
        input.seek(0)?;
        input.skip_byte_order_mark()?;
        Ok(Self { input, order, number: 0, start: 0, depth: 0, layout: None, met_binary: false })
    }

    /// Opens the next section, and returns its number as a text section would have it.
    pub fn next_section(&mut self) -> Result<Option<u32>> {
        // Padding and end-of-file marks of old systems, and the odd closing parenthesis too many.
        while let Some(0 | 0x1a | b')') = self.input.skip_blanks()? {
            self.input.advance(1);
        }
        self.start = self.input.position();
        if self.input.peek_byte()?.is_none() {
            return Ok(None);
        }
        self.expect(b'(', "the \"(\" that opens a section")?;
        self.input.skip_blanks()?;
        let Some((number @ 0.., len)) = Decimal::parse(self.input.peek(16)?) else {
            return Err(self.input.unexpected("a section number"));
        };
        self.input.advance(len);
        (self.number, self.depth) = (number as u32, 1);
        let family =
            [(SINGLE, 4), (DOUBLE, 8)].into_iter().find(|(base, _)| self.number / 1000 == base / 1000);
        self.layout =
            family.map(|(_, real_bytes)| Layout { order: self.order, integer_bytes: 4, real_bytes });
        self.met_binary |= family.is_some();
        Ok(Some(self.number - family.map_or(0, |(base, _)| base)))
    }

    /// Goes back to just after the open section's number.
    pub fn reopen(&mut self) -> Result<()> {
        self.input.seek(self.start)?;
        self.next_section().map(drop)
    }

    fn expect(&mut self, byte: u8, expected: &str) -> Result<()> {
        if self.take(byte)? { Ok(()) } else { Err(self.input.unexpected(expected)) }
    }

    fn take(&mut self, byte: u8) -> Result<bool> {
        let found = self.input.skip_blanks()? == Some(byte);
        self.input.advance(usize::from(found));
        Ok(found)
    }

    /// Adds the place where the open section starts.
    pub fn at_section(&mut self, error: Error) -> Error {
        self.input.place(error, self.start)
    }

    /// The header's numbers, of which there must be `least`.
    pub fn header(&mut self, radix: u32, least: usize) -> Result<Vec<u64>> {
        self.input.skip_blanks()?;
        let text = self.input.peek(LONGEST_HEADER)?;
        let text = &text[..text.len().min(LONGEST_HEADER)];
        if let Some((rest, fields)) = fields(text, radix).ok().filter(|(_, fields)| fields.len() >= least) {
            let len = text.len() - rest.len();
            self.input.advance(len);
            return Ok(fields);
        }
        let shown = text.split_inclusive(|&byte| byte == b')' || byte == b'\n').next().unwrap_or_default();
        let found = shown[..shown.len().min(60)].trim_ascii().escape_ascii().to_string();
        let (number, base) = (self.number, if radix == 16 { "hexadecimal" } else { "decimal" });
        let fault = error!(
            Format,
            "found \"{found}\"; expected the header of section {number}: {least} {base} numbers in parentheses"
        );
        Err(self.at_section(fault))
    }

    /// Enters the body, and says whether there is one with anything in it.
    pub fn open_body(&mut self) -> Result<bool> {
        if !self.take(b'(')? {
            return Ok(false);
        }
        self.depth += 1;
        Ok(match self.layout {
            None => self.input.skip_blanks()? != Some(b')'),
            Some(_) => {
                let next = self.input.peek(64)?.trim_ascii_start();
                !next.strip_prefix(b")").unwrap_or(next).trim_ascii_start().starts_with(END)
            }
        })
    }

    /// Refuses a body that cannot fit in the rest of the file, before anything is allocated for it.
    pub fn check_room(&mut self, integers: u64, reals: u64) -> Result<()> {
        let (integer_bytes, real_bytes) = self.layout.map_or((2, 2), |layout| (4, layout.real_bytes as u128));
        let needed = u128::from(integers) * integer_bytes + u128::from(reals) * real_bytes;
        if needed <= self.input.most_remaining().into() {
            return Ok(());
        }
        let fault =
            error!(Format, "section {} needs more bytes than the file has left; is it cut off?", self.number);
        Err(self.at_section(fault))
    }

    /// Hands `take` the next `count` integers, in batches of any length.
    fn integers(&mut self, count: usize, mut take: impl FnMut(&[i32]) -> Result<()>) -> Result<()> {
        let found = match self.layout {
            None => self.input.scan_each::<Hexadecimal>(count, take)?,
            Some(layout) => self.input.each_integer(layout.order, count, &mut take)?,
        };
        if found < count { Err(self.missing("a hexadecimal number")) } else { Ok(()) }
    }

    /// Adds `count` reals to `into`.
    pub fn reals(&mut self, count: usize, into: &mut Vec<f64>) -> Result<()> {
        self.check_room(0, count as u64)?;
        let found = match self.layout {
            None => {
                memory::reserve(into, count)?;
                self.input.scan_each::<Real>(count, |values| memory::append(into, values))?
            }
            Some(layout) => {
                let mut values = memory::zeroed(count)?;
                let found = self.input.read_reals(layout, &mut values)?;
                if into.is_empty() {
                    *into = values
                } else {
                    memory::append(into, &values)?
                }
                found
            }
        };
        if found < count { Err(self.missing("a real number")) } else { Ok(()) }
    }

    /// Hands `visit` the values of `rows` rows of one width, some rows at a time.
    pub fn fixed_rows(
        &mut self,
        rows: usize,
        width: usize,
        mut visit: impl FnMut(&[i32]) -> Result<()>,
    ) -> Result<()> {
        self.check_room(rows as u64 * width as u64, 0)?;
        let mut begun = Vec::new();
        self.integers(rows * width, |values| {
            let (ending, values) = values.split_at(((width - begun.len()) % width).min(values.len()));
            begun.extend_from_slice(ending);
            if begun.len() == width {
                visit(&begun)?;
                begun.clear();
            }
            let (whole, rest) = values.split_at(values.len() / width * width);
            begun.extend_from_slice(rest);
            visit(whole)
        })
    }

    /// Hands `visit` each of `rows` rows that hold a count, that many values, and `extra` more.
    pub fn counted_rows(
        &mut self,
        mut rows: usize,
        extra: usize,
        mut visit: impl FnMut(&[i32]) -> Result<()>,
    ) -> Result<()> {
        let (len_of, mut begun) = (|count: i32| 1 + extra + count as u32 as usize, Vec::new());
        while rows > 0 {
            // Binary data has no end mark to stop at, so only what must be there is read.
            let certain =
                (rows - 1) * (1 + extra) + len_of(begun.first().copied().unwrap_or(0)) - begun.len();
            self.check_room(certain as u64, 0)?;
            self.integers(certain, |mut values| {
                while let Some(&count) = begun.first().or(values.first()) {
                    let Some((ending, rest)) = values.split_at_checked(len_of(count) - begun.len()) else {
                        break;
                    };
                    if begun.is_empty() {
                        visit(&ending[1..])?;
                    } else {
                        memory::append(&mut begun, ending).and_then(|()| visit(&begun[1..]))?;
                        begun.clear();
                    }
                    (values, rows) = (rest, rows - 1);
                }
                memory::append(&mut begun, values)
            })?;
        }
        Ok(())
    }

    fn missing(&mut self, what: &str) -> Error {
        // A number that touches the end of the file is not the fault.
        let len = self.input.peek_word().map_or(0, <[u8]>::len);
        if self.input.peek(len + 1).is_ok_and(|rest| rest.len() == len) {
            self.input.advance(len);
        }
        self.input.unexpected(&format!("{what} in section {}", self.number))
    }

    /// Closes a section whose body was read to what its header makes its end.
    pub fn close_after_body(&mut self) -> Result<()> {
        let number = self.number;
        if self.layout.is_none() {
            self.expect(b')', &format!("the \")\" that ends the body of section {number}"))?;
            self.depth -= 1;
            return self.close(None);
        }
        // The body's own parenthesis comes before the end mark, or after it.
        while self.depth > 0 && self.take(b')')? {
            self.depth -= 1;
        }
        self.input.skip_blanks()?;
        if self.input.peek(END.len())?.starts_with(END) {
            self.skip_to_end_mark(None)
        } else if self.depth > 0 {
            Err(self.input.unexpected(&format!(
                "the end of binary section {number}; was the file cut, or changed by a conversion of line ends?"
            )))
        } else {
            Ok(())
        }
    }

    /// Passes over the rest of the section, copying it to `keep`.
    pub fn close(&mut self, keep: Option<&mut Vec<u8>>) -> Result<()> {
        let bodiless = self.depth == 1 && self.input.peek(64)?.trim_ascii_start().starts_with(b")");
        if self.layout.is_some() && !bodiless { self.skip_to_end_mark(keep) } else { self.skip_text(keep) }
    }

    /// The whole of a section of which only the number was read.
    pub fn verbatim(&mut self) -> Result<Vec<u8>> {
        let mut bytes = format!("({}", self.number).into_bytes();
        self.close(Some(&mut bytes))?;
        Ok(bytes)
    }

    fn pass(&mut self, count: usize, keep: &mut Option<&mut Vec<u8>>) -> Result<()> {
        if let Some(keep) = keep {
            memory::append(keep, &self.input.peek(0)?[..count])?;
        }
        self.input.advance(count);
        Ok(())
    }

    fn never_closed(&mut self) -> Error {
        let fault = error!(Format, "the file ends inside section {}, which starts here", self.number);
        self.at_section(fault)
    }

    fn skip_to_end_mark(&mut self, mut keep: Option<&mut Vec<u8>>) -> Result<()> {
        const LONGEST_MARK: usize = 64;
        let (finder, number) = (memmem::Finder::new(END), self.number.to_string());
        loop {
            let bytes = self.input.peek(2 * LONGEST_MARK)?;
            match finder.find(bytes) {
                Some(0) => {
                    let rest = bytes[END.len()..].trim_ascii_start().strip_prefix(number.as_bytes());
                    let rest = rest.and_then(|rest| rest.trim_ascii_start().strip_prefix(b")"));
                    // A second parenthesis belongs to the section if the body's was not closed before the mark.
                    let rest = rest.map(|rest| rest.strip_prefix(b")").unwrap_or(rest).len());
                    let len = rest.map_or(END.len(), |rest| bytes.len() - rest);
                    self.pass(len, &mut keep)?;
                    if rest.is_some() {
                        return Ok(());
                    }
                }
                Some(at) => self.pass(at, &mut keep)?,
                None if bytes.len() < 2 * LONGEST_MARK => return Err(self.never_closed()),
                None => {
                    let len = bytes.len() - END.len();
                    self.pass(len, &mut keep)?;
                }
            }
        }
    }

    /// Counts parentheses outside strings. A comment that does not start with a quote has no strings.
    fn skip_text(&mut self, mut keep: Option<&mut Vec<u8>>) -> Result<()> {
        const LOOKAHEAD: usize = 4;
        let is_comment = matches!(self.number, COMMENT | HEADER);
        let mut has_strings = true;
        if is_comment {
            let start = self.input.peek(LONGEST_HEADER)?;
            has_strings = start.trim_ascii_start().starts_with(b"\"");
            if let Some(len) = has_strings.then(|| one_line_comment(start)).flatten() {
                return self.pass(len, &mut keep);
            }
        }
        let mut in_string = false;
        while self.depth > 0 {
            let bytes = self.input.peek(2 * LOOKAHEAD)?;
            let limit = if bytes.len() < 2 * LOOKAHEAD { bytes.len() } else { bytes.len() - LOOKAHEAD };
            let mut at = 0;
            while at < limit && self.depth > 0 {
                match bytes[at..] {
                    [b'\\', _, ..] if in_string => at += 1,
                    [b'"', ..] if has_strings => in_string = !in_string,
                    _ if in_string => {}
                    // A Scheme character, such as #\(.
                    [b'#', b'\\', _, ..] if !is_comment => at += 2,
                    [b'(', ..] => self.depth += 1,
                    [b')', ..] => self.depth -= 1,
                    _ => {}
                }
                at += 1;
            }
            if at == 0 {
                return Err(self.never_closed());
            }
            self.pass(at, &mut keep)?;
        }
        Ok(())
    }

    /// Adds the place of the integer that has `before` others in front of it in a body.
    pub fn at_integer(
        &mut self,
        error: Error,
        (offset, layout): (u64, Option<Layout>),
        before: usize,
    ) -> Error {
        if layout.is_some() {
            return error.at(format!("byte {}", offset + 4 * before as u64));
        }
        self.layout = None;
        let found = self.input.seek(offset).and_then(|()| self.fixed_rows(before, 1, |_| Ok(())));
        let found = found.and_then(|()| self.input.skip_blanks()).map_or(offset, |_| self.input.position());
        self.input.place(error, found)
    }
}
