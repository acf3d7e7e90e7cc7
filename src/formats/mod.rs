//! The file formats. `contract` says what a format is, each folder fulfils it, and `table` lists them all.
//! No format imports another.

#![forbid(unsafe_code)]

pub mod cgns;
mod common;
mod contract;
mod csv;
pub mod dfise;
mod fluent;
mod table;
mod ugrid;
mod vtu;

pub use contract::{AllSteps, Contents, Entry, Format, SeriesStart, SeriesWriter};
pub use table::{
    FORMAT_OPTION, INPUT_FORMAT_OPTION, formats, mesh_output_format, open, output_format, series_format,
};
