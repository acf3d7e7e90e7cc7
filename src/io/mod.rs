//! Bytes: sources, chunked and gzip input, number scanning and printing, Fortran records and atomic output.

mod binary;
#[cfg_attr(not(test), expect(dead_code, reason = "no format is a folder yet"))]
mod folder_output;
mod gzip;
#[cfg(feature = "hdf5")]
pub mod hdf5;
mod input;
mod output;
mod paths;
mod print;
mod records;
mod scan;
mod seekable;
mod source;
mod text;
mod utf16;
mod words;

pub use binary::{ByteOrder, Layout, ReadBytes};
#[cfg(test)]
pub use folder_output::FolderOutput;
#[cfg(feature = "hdf5")]
pub use input::GREATEST_EXPANSION;
pub use input::{GZIP_MAGIC, Input};
pub use output::{Output, Sink, StagedFile, TEMPORARY_PREFIX};
pub use paths::{ends_in_gz, plain_name, without_gz};
pub use print::{Encoding, Printer, print_blocks, print_rows};
pub use records::{Payload, RecordWriter};
pub use scan::{Decimal, Hexadecimal, Notation, Real, is_blank};
pub use seekable::{OpenFile, Seekable};
pub use source::Source;
pub use text::{decode_name, quote, read_text};

pub const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";
#[cfg(not(feature = "hdf5"))]
pub const NO_HDF5: &str = "meshferry was built without the feature hdf5";

/// The error for HDF5 input.
#[cfg(not(feature = "hdf5"))]
pub fn no_hdf5() -> crate::base::error::Error {
    crate::base::error::error!(Unsupported, "this is an HDF5 file, and {NO_HDF5}")
}
