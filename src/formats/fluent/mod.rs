//! Fluent and TGrid: meshes, cases and solutions, as text, binary and HDF5.
//!
//! `lexer` and `parse` turn a file into a `Case`, as `cff` does for HDF5. `arrange`, `prune` and `interpret`
//! make a mesh of it, and keep its `Outline`. `write` prints an outline: that one, or a new one from `plan`.

mod arrange;
mod case;
#[cfg(feature = "hdf5")]
mod cff;
mod data_read;
mod data_write;
mod interpret;
mod lexer;
mod links;
mod parse;
mod plan;
mod prune;
mod relabel;
mod solution;
mod variables;
mod write;
mod zone_types;
mod zones;

use std::path::Path;

use super::export::PRECISION_OPTION;
use super::{Format, Reader};
use crate::error::Result;
use crate::io::{HDF5_SIGNATURE, Input};
use crate::job::{OptionInfo, Values};

pub const FORMAT: Format = Format {
    name: "fluent",
    summary: "Fluent and TGrid meshes and cases, text and binary",
    suffixes: &[".msh", ".cas"],
    options: &[BINARY_OPTION, PRECISION_OPTION, GRID_ONLY_OPTION],
    needs_hdf5: false,
    reader: Some(Reader {
        recognises: starts_with_a_section,
        mesh: parse::read,
        fields: Some(data_read::read),
    }),
    write: Some(write::write),
};

/// Its files start as a mesh does, so [`FORMAT`] claims them first and passes them to the same functions.
pub const DATA_FORMAT: Format = Format {
    name: "fluent-data",
    summary: "Fluent solutions, text and binary: the fields of a mesh, without the mesh",
    suffixes: &[".dat"],
    write: Some(data_write::write),
    ..FORMAT
};

pub const HDF5_FORMAT: Format = Format {
    name: "fluent-hdf5",
    summary: "Fluent meshes, cases and solutions in HDF5",
    suffixes: &[".msh.h5", ".cas.h5", ".dat.h5"],
    options: &[],
    needs_hdf5: true,
    #[cfg(feature = "hdf5")]
    reader: Some(Reader { recognises: is_hdf5, mesh: cff::read_mesh, fields: Some(cff::read_fields) }),
    #[cfg(not(feature = "hdf5"))]
    reader: Some(Reader {
        recognises: is_hdf5,
        mesh: |_, _, _| no_hdf5(),
        fields: Some(|_, _, _, _| no_hdf5()),
    }),
    write: None,
};

const BINARY_OPTION: OptionInfo = OptionInfo {
    key: "binary",
    values: Values::Flag,
    default: "false",
    on_read: false,
    on_write: true,
    summary: "write binary sections",
};

const GRID_ONLY_OPTION: OptionInfo = OptionInfo {
    key: "grid_only",
    values: Values::Flag,
    default: "false",
    on_read: false,
    on_write: true,
    summary: "write a Fluent mesh anew, without its Scheme, parents and intersections, as other programs need",
};

/// A binary UGRID can start with the same two bytes, but has a NUL soon after.
fn starts_with_a_section(input: &mut Input, _: &Path) -> Result<bool> {
    input.skip_byte_order_mark()?;
    input.skip_blanks()?;
    let start = input.peek(16)?;
    let start = &start[..start.len().min(16)];
    let number = start.strip_prefix(b"(").and_then(|rest| rest.trim_ascii_start().first());
    Ok(number.is_some_and(u8::is_ascii_digit) && !start.contains(&0))
}

fn is_hdf5(input: &mut Input, _: &Path) -> Result<bool> {
    Ok(input.peek(8)?.starts_with(HDF5_SIGNATURE))
}

#[cfg(not(feature = "hdf5"))]
fn no_hdf5<T>() -> Result<T> {
    Err(crate::error::error!(Unsupported, "this is an HDF5 file, and {}", crate::io::NO_HDF5))
}
