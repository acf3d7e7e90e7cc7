//! ADF, the container that CGNS began with: fixed-size headers, joined by pointers.

mod read;
mod write;

pub use read::read;
pub use write::write;

use std::ops::Range;

const SIGNATURE: &[u8] = b"ADF Database Version";
const BLOCK: u64 = 4096;
const POINTER_BYTES: usize = 12;
/// A tag, and a pointer to the end tag.
const PREAMBLE_BYTES: usize = 4 + POINTER_BYTES;
/// A name and a pointer, in a table of children.
const ENTRY_BYTES: usize = 32 + POINTER_BYTES;
const LINK_TYPE: &[u8] = b"LK";
const LINK_SEPARATOR: u8 = b'>';

/// Where things lie in the file's header.
mod file_header {
    pub const BYTES: usize = 186;
    pub const VERSION: usize = 25;
    pub const BYTE_ORDER: usize = 100;
    pub const ROOT: usize = 134;
    pub const LAST_BYTE: usize = 146;
}

/// Where things lie in a node's header.
mod node_header {
    use super::Range;

    pub const BYTES: usize = 246;
    pub const NAME: Range<usize> = 4..36;
    pub const LABEL: Range<usize> = 36..68;
    pub const CHILD_COUNT: Range<usize> = 68..76;
    pub const CHILDREN: usize = 84;
    pub const TYPE: Range<usize> = 96..128;
    pub const RANK: Range<usize> = 128..130;
    pub const DIMENSIONS: usize = 130;
    pub const CHUNK_COUNT: Range<usize> = 226..230;
    pub const DATA: usize = 230;
}

/// Version A spells pointers and dimensions in hexadecimal, and version B in binary.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Version {
    A,
    B,
}

pub fn has_signature(start: &[u8]) -> bool {
    start.get(4..).is_some_and(|rest| rest.starts_with(SIGNATURE))
}
