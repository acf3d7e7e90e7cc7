//! The first line and the `Info` block, which tell what a file holds.

use std::path::Path;

use super::lexer::Lexer;
use super::syntax::Block;
use crate::base::error::{Error, Result, error};
use crate::formats::contract::Recognition;
use crate::io::Input;

pub const FIRST_LINE: &str = "DF-ISE text";

pub struct Header<'i, 'a> {
    lexer: Lexer<'i, 'a>,
    pub info: Block,
}

pub fn probe(input: &mut Input, _: &Path) -> Result<Recognition> {
    input.skip_byte_order_mark()?;
    Lexer { input, is_cut_off: false }.peek()?;
    Ok(Recognition::sure_if(input.peek(6)?.starts_with(b"DF-ISE")))
}

impl<'i, 'a> Header<'i, 'a> {
    pub fn read(input: &'i mut Input<'a>) -> Result<Self> {
        input.skip_byte_order_mark()?;
        let mut lexer = Lexer { input, is_cut_off: false };
        lexer.word("\"DF-ISE\"")?;
        lexer.peek()?;
        match lexer.input.peek(6)? {
            start if start.starts_with(b"text") => lexer.input.advance(4),
            start if start.starts_with(b"binary") => {
                return Err(error!(
                    Unsupported,
                    "this is a binary DF-ISE file, whose layout is not documented; save it as text"
                ));
            }
            _ => return Err(lexer.unexpected("\"text\"")),
        }
        let info = Block::read(&mut lexer, "Info", false)?;
        match info.is_closed {
            true => Ok(Self { lexer, info }),
            false => Err(lexer.input.place(error!(Format, "the file ends within Info"), info.offset)),
        }
    }

    /// Old files do not state it.
    pub fn file_type(&self) -> &str {
        match (self.info.word("type"), self.info.list("datasets"), self.info.list("nb_vertices")) {
            ("", None, _) => "grid",
            ("", _, None) => "xyplot",
            ("", ..) => "dataset",
            (stated, ..) => stated,
        }
    }

    pub fn is_grid(&self) -> bool {
        matches!(self.file_type(), "grid" | "boundary")
    }

    /// The error for a file of another type than the caller wants.
    pub fn refusal(&self, wanted: &str) -> Error {
        let file_type = self.file_type();
        let why = match file_type {
            "grid" | "boundary" => "read it as a mesh",
            "dataset" => "read its grid, and add it to that as fields",
            "xyplot" => "read it as a table",
            _ => "its layout is not documented",
        };
        error!(Unsupported, "this is a DF-ISE {file_type} file, which gives no {wanted}; {why}")
    }

    pub fn read_data(&mut self) -> Result<Block> {
        let holds_rows = self.file_type() == "xyplot";
        Block::read(&mut self.lexer, "Data", holds_rows)
    }

    /// Puts the line of a block on an error.
    pub fn with_line_of(&mut self, block: &Block, error: Error) -> Error {
        self.lexer.input.place(error, block.offset)
    }
}
