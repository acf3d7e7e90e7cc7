//! The calls that take a path or options, and work for every format.

mod check;
mod convert;
mod convert_steps;
mod options;
mod read;
mod series;
mod write;
mod write_pair;

pub use check::check;
pub use convert::{convert, convert_with};
pub(crate) use read::load_fields;
pub use read::{contents, read, read_fields, read_table, read_with_fields};
pub use series::Series;
pub use write::{write, write_table};
