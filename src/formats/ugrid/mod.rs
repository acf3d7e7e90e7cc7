//! AFLR3 UGRID: seven counts, the nodes, the surface faces with their ids, the cells, and optional records.

mod codes;
mod detect;
mod flavour;
mod grid;
mod plan;
mod read;
mod side_files;
mod tail;
mod values;
mod write;

use super::{Format, Reader};
use crate::job::{OptionInfo, Values};

pub const FORMAT: Format = Format {
    name: "ugrid",
    summary: "AFLR3 UGRID volume, surface and 2D grids, text and binary, with .mapbc and .tags",
    suffixes: &[".ugrid", ".ugrid64"],
    options: &[FLAVOUR_OPTION, SIDE_FILES_OPTION],
    needs_hdf5: false,
    reader: Some(Reader { recognises: detect::recognises, mesh: read::read, fields: None }),
    write: Some(write::write),
};

const FLAVOUR_OPTION: OptionInfo = OptionInfo {
    key: "flavour",
    values: Values::OneOf(&flavour::NAMES),
    default: "from the file name, else text",
    on_read: false,
    on_write: true,
    summary: "the encoding to write",
};

const SIDE_FILES_OPTION: OptionInfo = OptionInfo {
    key: "side_files",
    values: Values::Flag,
    default: "true",
    on_read: true,
    on_write: true,
    summary: "read names from .mapbc and .tags, and write a .mapbc",
};

/// What a rewrite needs beyond the mesh.
struct Extras {
    /// The id of each surface face or 2D boundary edge, in the file's order, which the records follow.
    boundary_ids: Vec<i32>,
    records: tail::Records,
}
