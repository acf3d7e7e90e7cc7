//! Fluent and TGrid: meshes, cases and solutions, as text, binary and HDF5.
//!
//! `lexer` and `parse` turn a file into a `Case`, as `cff` does for HDF5. `arrange`, `prune` and `interpret`
//! make a draft of it, and keep its `Outline`. `write` prints an outline: that one, or a new one from `plan`.

mod arrange;
mod capacity;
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
mod scheme;
mod settings;
mod solution;
mod variables;
mod write;
mod zone_types;
mod zones;

use std::path::Path;

use super::common::PRECISION_OPTION;
use super::contract::{Format, MeshWriter, Recognition};
use crate::base::error::Result;
use crate::base::options::{OptionInfo, OptionValues};
use crate::io::{HDF5_SIGNATURE, Input};

pub const FORMAT: Format = Format {
    name: "fluent",
    summary: "Fluent and TGrid meshes and cases, text and binary",
    suffixes: &[".msh", ".cas"],
    options: &OPTIONS,
    probe_file: Some(probe),
    read_mesh: Some(parse::read),
    read_fields: Some(data_read::read),
    write_mesh: Some(MeshWriter { capacity: &capacity::OF_CASES, write: write::write }),
    solution_format: Some(&DATA_FORMAT),
    ..Format::EMPTY
};

/// Its files start as a mesh does, so [`FORMAT`] claims them first and passes them to the same functions.
pub const DATA_FORMAT: Format = Format {
    name: "fluent-data",
    summary: "Fluent solutions, text and binary: the fields of a mesh, without the mesh",
    suffixes: &[".dat"],
    options: &OPTIONS,
    read_fields: Some(data_read::read),
    write_mesh: Some(MeshWriter { capacity: &capacity::OF_SOLUTIONS, write: data_write::write }),
    ..Format::EMPTY
};

pub const HDF5_FORMAT: Format = Format {
    name: "fluent-hdf5",
    summary: "Fluent meshes, cases and solutions in HDF5",
    suffixes: &[".msh.h5", ".cas.h5", ".dat.h5"],
    needs_hdf5: true,
    probe_file: Some(probe_hdf5),
    #[cfg(feature = "hdf5")]
    read_mesh: Some(cff::read_mesh),
    #[cfg(feature = "hdf5")]
    read_fields: Some(cff::read_fields),
    #[cfg(not(feature = "hdf5"))]
    read_mesh: Some(|_, _| Err(crate::io::no_hdf5())),
    #[cfg(not(feature = "hdf5"))]
    read_fields: Some(|_, _, _| Err(crate::io::no_hdf5())),
    ..Format::EMPTY
};

const OPTIONS: [OptionInfo; 3] = [BINARY_OPTION, PRECISION_OPTION, GRID_ONLY_OPTION];

const BINARY_OPTION: OptionInfo = OptionInfo {
    key: "binary",
    values: OptionValues::Flag,
    default: "false",
    on_read: false,
    on_write: true,
    summary: "write binary sections",
};

const GRID_ONLY_OPTION: OptionInfo = OptionInfo {
    key: "grid_only",
    values: OptionValues::Flag,
    default: "false",
    on_read: false,
    on_write: true,
    summary: "write a Fluent mesh anew, without its Scheme, parents and intersections, as other programs need",
};

/// A file starts with a section, as in `(0 "`. A binary UGRID can start with the same two bytes, but has a NUL soon after.
fn probe(input: &mut Input, _: &Path) -> Result<Recognition> {
    input.skip_byte_order_mark()?;
    input.skip_blanks()?;
    let start = input.peek(16)?;
    let start = &start[..start.len().min(16)];
    let number = start.strip_prefix(b"(").and_then(|rest| rest.trim_ascii_start().first());
    Ok(Recognition::sure_if(number.is_some_and(u8::is_ascii_digit) && !start.contains(&0)))
}

fn probe_hdf5(input: &mut Input, path: &Path) -> Result<Recognition> {
    if !input.peek(8)?.starts_with(HDF5_SIGNATURE) {
        return Ok(Recognition::No);
    }
    #[cfg(feature = "hdf5")]
    if let Some(is_ours) = (!input.is_gzip()).then(|| cff::has_meshes_or_results(path).ok()).flatten() {
        return Ok(Recognition::sure_if(is_ours));
    }
    // Its groups cannot be seen.
    let _ = path;
    Ok(Recognition::Maybe)
}
