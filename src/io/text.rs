//! Text that people edit: names, small side files, and quotations in messages.

use std::path::Path;

use super::{Input, is_blank};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;

/// A side file has a line per patch. One larger than this is something else.
const LARGEST_SIDE_FILE: usize = 64 << 20;

/// UTF-8, or else Latin-1.
pub fn decode_name(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
    }
}

/// The first word of `bytes`, quoted, with nothing in it that could upset a terminal.
pub fn quote(bytes: &[u8]) -> String {
    const LONGEST: usize = 24;
    let len = 1 + bytes.iter().skip(1).take_while(|&&byte| !is_blank(byte)).count();
    let shown = &bytes[..len.min(LONGEST).min(bytes.len())];
    format!("\"{}{}\"", shown.escape_ascii(), if len > LONGEST { "..." } else { "" })
}

/// A whole small file, in UTF-8, Latin-1 or UTF-16. Every line ends in LF.
pub fn read_text(path: &Path, job: &Job) -> Result<String> {
    let mut input = Input::open(path, job)?;
    input.skip_byte_order_mark()?;
    let mut bytes = Vec::new();
    while let chunk @ [_, ..] = input.peek(1)? {
        let len = chunk.len();
        memory::append(&mut bytes, chunk)?;
        input.advance(len);
        if bytes.len() > LARGEST_SIDE_FILE {
            return Err(error!(Limit, "a side file may hold at most {LARGEST_SIDE_FILE} bytes"));
        }
    }
    Ok(decode_name(&bytes).replace("\r\n", "\n").replace('\r', "\n"))
}
