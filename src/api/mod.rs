//! The calls that take a path or options, and work for every format.

mod check;
mod convert;
mod options;
mod read;
mod write;

pub use check::check;
pub use convert::{convert, convert_with};
pub(crate) use read::load_fields;
pub use read::{contents, read, read_fields, read_table, read_with_fields};
pub use write::{write, write_table};
