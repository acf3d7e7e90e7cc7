//! DF-ISE: TCAD grids and boundaries, the datasets on them, and curves.
//!
//! `syntax` turns any file into blocks. A grid's become a `Grid`, which `read` makes a mesh of and `plan` makes
//! from one. Datasets are tied to a mesh through that `Grid`.

mod contents;
mod coverage;
mod dataset;
mod dataset_write;
mod grid;
mod header;
mod lexer;
mod loops;
mod plan;
mod plot;
mod queries;
mod read;
mod shells;
mod syntax;
mod write;

pub use contents::{Contents, Entry, contents, outline};
pub use plot::{read_table, write_table};

use super::{Format, Reader};
use crate::job::{OptionInfo, Values};

const READER: Reader =
    Reader { recognises: header::recognises, mesh: read::read, fields: Some(dataset::read_fields) };

pub const FORMAT: Format = Format {
    name: "dfise",
    summary: "DF-ISE grids and boundaries in 1, 2 and 3 dimensions",
    suffixes: &[".grd", ".bnd"],
    options: &[TRANSFORM_OPTION],
    needs_hdf5: false,
    reader: Some(READER),
    write: Some(write::write),
};

pub const DATA_FORMAT: Format = Format {
    name: "dfise-data",
    summary: "DF-ISE datasets; .dat means this for a mesh that was read from DF-ISE",
    suffixes: &[".dat"],
    options: &[],
    needs_hdf5: false,
    reader: Some(READER),
    write: Some(dataset_write::write),
};

pub const PLOT_FORMAT: Format = Format {
    name: "dfise-plot",
    summary: "DF-ISE curves, as a table",
    suffixes: &[".plt"],
    options: &[],
    needs_hdf5: false,
    reader: Some(READER),
    write: Some(super::refuse_mesh_as_table),
};

const TRANSFORM_OPTION: OptionInfo = OptionInfo {
    key: "transform",
    values: Values::Flag,
    default: "false",
    on_read: true,
    on_write: false,
    summary: "apply a grid's CoordSystem to its coordinates",
};
