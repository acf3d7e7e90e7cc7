//! CGNS.
//!
//! `adf` and `hdf5` turn files into documents and back, behind `container`. `tree` presents a document with its
//! links, and `standard` says what its nodes must look like. On top of those, `zone` reads a zone alone, `read`
//! makes a mesh of zones, `write` lays out a mesh as a zone, and `series` writes one step after another.

mod adf;
mod boundary_types;
mod container;
mod elements;
#[cfg(feature = "hdf5")]
mod hdf5;
mod index_space;
mod options;
mod read;
mod salvage;
mod series;
mod standard;
mod timeline;
mod tree;
mod write;
mod zone;

use std::path::Path;

pub(crate) use container::open;
pub use index_space::{GridLocation, PointSet};
pub use series::Series;
pub(crate) use tree::with_scalar;
pub use tree::{Container, Data, DataType, MOST_DIMENSIONS, Node, NodeId, Scalar, Tree, byte_count};
pub use zone::{Boundary, Connection, ConnectionType, Hole, Zone, ZoneArray, ZoneField};

use super::{Format, Reader};
use crate::error::Result;
use crate::io::Input;
use crate::job::{Job, OptionInfo};

pub const FORMAT: Format = Format {
    name: "cgns",
    summary: "CGNS meshes, solutions and whole trees, in HDF5 and ADF",
    suffixes: &[".cgns", ".cgn", ".adf", ".hdf"],
    options: &[
        options::BASE,
        options::ZONE,
        options::JOIN,
        options::FAMILIES,
        options::STEP,
        options::RIND,
        container::CONTAINER_OPTION,
        container::DEFLATE_OPTION,
        options::VERSION,
        options::ELEMENTS,
        super::export::PRECISION_OPTION,
        tree::LINKS_OPTION,
        tree::VALIDATE_OPTION,
    ],
    needs_hdf5: false,
    reader: Some(Reader { recognises, mesh: read::read_mesh, fields: Some(read::read_fields) }),
    write: Some(write::write),
};

/// The options that a copy of a tree can honour. Any other needs the mesh.
const TREE_OPTIONS: [OptionInfo; 7] = [
    container::CONTAINER_OPTION,
    container::DEFLATE_OPTION,
    tree::LINKS_OPTION,
    tree::VALIDATE_OPTION,
    super::FORMAT_OPTION,
    crate::job::STRICT_OPTION,
    crate::options::THREADS_OPTION,
];

pub fn needs_only_the_tree(job: &Job) -> bool {
    job.given_keys().all(|key| TREE_OPTIONS.iter().any(|option| option.key == key))
}

fn recognises(input: &mut Input, path: &Path) -> Result<bool> {
    let is_named_so = FORMAT.is_named_by(path);
    Ok(match container::container_of(input)? {
        None => false,
        Some(Container::Adf) => true,
        // Fluent uses HDF5 too. Where the content cannot be seen, the name decides whose error it is.
        Some(Container::Hdf5) if input.is_gzip() => !super::plain_name(path).ends_with(".h5"),
        #[cfg(feature = "hdf5")]
        Some(Container::Hdf5) => hdf5::holds_a_tree(path).unwrap_or(is_named_so),
        #[cfg(not(feature = "hdf5"))]
        Some(Container::Hdf5) => is_named_so,
    })
}
