//! The shape that all files share: nested blocks of settings or numbers.

use std::fmt::Write;

use super::lexer::Lexer;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::io::{Decimal, Real};

const DEEPEST: usize = 8;
/// Well within what the lexer takes.
const LONGEST_NAME: usize = 1 << 10;

/// `Name (argument) { ... }`.
#[derive(Default)]
pub struct Block {
    pub name: String,
    pub argument: String,
    /// Where it starts in the file.
    pub offset: u64,
    settings: Vec<(String, Vec<String>)>,
    pub blocks: Vec<Block>,
    pub integers: Vec<i32>,
    pub reals: Vec<f64>,
    /// False where the file ends within it.
    pub is_closed: bool,
}

impl Block {
    /// Reads a block whose name is next. In `holds_rows` numbers stand directly.
    pub fn read(lexer: &mut Lexer, name: &str, holds_rows: bool) -> Result<Self> {
        lexer.peek()?;
        let mut block = Self { name: name.into(), offset: lexer.input.position(), ..Self::default() };
        if lexer.word(&format!("\"{name}\""))? != name {
            lexer.input.seek(block.offset)?;
            return Err(lexer.unexpected(&format!("\"{name}\"")));
        }
        lexer.expect(b'{')?;
        let outcome = match holds_rows {
            true => {
                lexer.numbers::<Real>(&mut block.reals, Some(f64::NAN)).map(|closed| block.is_closed = closed)
            }
            false => block.read_entries(lexer, 0),
        };
        outcome.or_else(|cause| if lexer.is_cut_off { Ok(()) } else { Err(cause) }).map(|()| block)
    }

    fn read_entries(&mut self, lexer: &mut Lexer, depth: usize) -> Result<()> {
        if depth > DEEPEST {
            return Err(lexer.input.place(error!(Format, "blocks are nested too deeply"), self.offset));
        }
        while !lexer.take(b'}')? {
            let (offset, name) = (lexer.input.position(), lexer.word("a name or \"}\"")?);
            if lexer.take(b'=')? {
                let (is_list, mut words) = (lexer.take(b'[')?, Vec::new());
                while if is_list { !lexer.take(b']')? } else { words.is_empty() } {
                    memory::push(&mut words, lexer.word("a value")?)?;
                }
                memory::push(&mut self.settings, (name, words))?;
                continue;
            }
            let mut block = Self { name, offset, ..Self::default() };
            let outcome = block.read_rest(lexer, depth + 1);
            memory::push(&mut self.blocks, block)?;
            outcome?;
        }
        self.is_closed = true;
        Ok(())
    }

    fn read_rest(&mut self, lexer: &mut Lexer, depth: usize) -> Result<()> {
        if lexer.take(b'(')? {
            self.argument = lexer.word("a count or a name")?;
            lexer.expect(b')')?;
        }
        lexer.expect(b'{')?;
        self.reserve(lexer);
        let is_closed = match self.name.as_str() {
            "Vertices" | "Values" => lexer.numbers::<Real>(&mut self.reals, Some(f64::NAN))?,
            "Edges" | "Faces" | "Elements" => lexer.numbers::<Decimal>(&mut self.integers, None)?,
            "CoordSystem" | "Region" | "Dataset" => return self.read_entries(lexer, depth),
            _ => lexer.skip_block()?,
        };
        self.is_closed = is_closed;
        self.integers.shrink_to_fit();
        self.reals.shrink_to_fit();
        Ok(())
    }

    /// Room for as many numbers as the stated count suggests, which spares copies as the array grows. It is only a
    /// guess, so failing to get it is no error.
    fn reserve(&mut self, lexer: &Lexer) {
        const MOST_GUESSED: u64 = 1 << 28;
        let stated = self.argument.parse::<u64>().unwrap_or(0);
        let numbers = |each: u64| {
            stated.saturating_mul(each).min(lexer.input.most_remaining() / 2).min(MOST_GUESSED) as usize
        };
        let _ = match self.name.as_str() {
            _ if lexer.input.is_gzip() || stated < 1 << 16 => Ok(()),
            "Vertices" => memory::reserve(&mut self.reals, numbers(3)),
            "Values" => memory::reserve(&mut self.reals, numbers(1)),
            "Edges" => memory::reserve(&mut self.integers, numbers(2)),
            "Faces" | "Elements" => memory::reserve(&mut self.integers, numbers(7)),
            _ => Ok(()),
        };
    }

    pub fn list(&self, key: &str) -> Option<&[String]> {
        self.settings.iter().rfind(|(own, _)| own == key).map(|(_, words)| words.as_slice())
    }

    /// Empty where it is missing.
    pub fn word(&self, key: &str) -> &str {
        self.list(key).and_then(<[_]>::first).map_or("", String::as_str)
    }

    pub fn count(&self, key: &str) -> Option<usize> {
        self.word(key).parse().ok()
    }

    pub fn named<'b>(&'b self, name: &'b str) -> impl Iterator<Item = &'b Self> {
        self.blocks.iter().filter(move |block| block.name == name)
    }
}

/// A name that can stand in quotes, on one line. Most readers know no escapes, so it has none.
pub fn spell(name: &str) -> String {
    let name = name.replace(|letter: char| "\"\\".contains(letter) || letter.is_control(), "_");
    name.char_indices().take_while(|&(at, _)| at < LONGEST_NAME).map(|(_, letter)| letter).collect()
}

pub fn quoted(spelt: &str) -> String {
    format!("\"{spelt}\"")
}

/// A material or a function, which stands without quotes.
pub fn bare(word: &str) -> String {
    word.replace(
        |letter: char| letter.is_whitespace() || letter.is_control() || "{}()[]=#\"".contains(letter),
        "_",
    )
}

pub fn bracketed(words: impl IntoIterator<Item = String>) -> String {
    words.into_iter().fold("[".to_owned(), |mut list, word| {
        let _ = write!(list, " {word}");
        list
    }) + " ]"
}
