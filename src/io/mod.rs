//! Bytes: chunked and gzip input, number scanning and printing, Fortran records and atomic output.

mod binary;
mod gzip;
#[cfg(feature = "hdf5")]
pub mod hdf5;
mod input;
mod output;
mod print;
mod records;
mod scan;
mod seekable;
mod text;
mod utf16;
mod words;

pub use binary::{ByteOrder, Layout, ReadBytes};
#[cfg(feature = "hdf5")]
pub use input::GREATEST_EXPANSION;
pub use input::{GZIP_MAGIC, Input};
pub use output::{Output, Sink, TEMPORARY_PREFIX, ends_in_gz};
pub use print::{Encoding, Printer, print_blocks, print_rows};
pub use records::{Payload, RecordWriter};
pub use scan::{Decimal, Hexadecimal, Notation, Real, is_blank};
pub use seekable::{OpenFile, Seekable};
pub use text::{decode_name, quote, read_text};

pub const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";
#[cfg(not(feature = "hdf5"))]
pub const NO_HDF5: &str = "meshferry was built without the feature hdf5";
