//! CGNS. Each part imports only from those before it:
//!
//! | Part | Job |
//! |---|---|
//! | `options`, `base_facts` | the options, and what a mesh remembers of its base |
//! | `document` | the nodes of one file, with their bulk data left where it is |
//! | `container` | ADF and HDF5: a file becomes a document, and a document a file |
//! | `tree` | a document as a user sees it, through its links |
//! | `standard` | what nodes must look like, and what their sizes, elements and types mean |
//! | `edit` | changes to a tree, held against the standard, and saving it |
//! | `zone` | one zone in its own index space |
//! | `read`, `write` | zones as the draft of a mesh, and a mesh as a zone |
//! | `series` | one step after another |

mod base_facts;
mod container;
mod document;
mod edit;
mod options;
mod read;
mod series;
mod standard;
mod tree;
mod write;
mod zone;

use std::any::Any;
use std::path::Path;

pub(crate) use document::with_scalar;
pub use document::{Container, Data, DataType, MOST_DIMENSIONS, Scalar, byte_count};
pub use series::Series;
pub use standard::index_space::{GridLocation, PointSet};
pub use tree::{Node, NodeId, Tree};
pub use zone::{Boundary, Connection, ConnectionType, Hole, Zone, ZoneArray, ZoneField};

use super::common::PRECISION_OPTION;
use super::contract::{Format, MeshWriter, SeriesStart, SeriesWriter, WholeCopy};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::options::Options;
use crate::io::Source;
use crate::mesh::{Mesh, Report};

pub const FORMAT: Format = Format {
    name: read::FORMAT_NAME,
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
        options::BOUNDARY_TYPES,
        PRECISION_OPTION,
        edit::LINKS_OPTION,
        tree::VALIDATE_OPTION,
    ],
    options_of_own_calls: &[options::RIND, edit::LINKS_OPTION, tree::VALIDATE_OPTION],
    probe_file: Some(container::probe),
    read_mesh: Some(read::read_draft),
    read_fields: Some(read::read_fields),
    check: Some(check_tree),
    step_option: Some(options::STEP),
    open_series: Some(open_series),
    write_mesh: Some(MeshWriter { capacity: &write::CAPACITY, write: write::write }),
    copy: Some(WholeCopy {
        options: &[
            container::CONTAINER_OPTION,
            container::DEFLATE_OPTION,
            edit::LINKS_OPTION,
            tree::VALIDATE_OPTION,
        ],
        copy: copy_tree,
    }),
    ..Format::EMPTY
};

fn check_tree(source: &mut Source, job: &Job) -> Result<Report> {
    Tree::load(source, job)?.check()
}

fn copy_tree(input: &Path, output: &Path, options: &Options) -> Result<Vec<String>> {
    let tree = Tree::open(input, options)?;
    Ok([tree.warnings(), &tree.save(output, options)?].concat())
}

fn open_series(path: &Path, options: &Options, start: SeriesStart) -> Result<Box<dyn SeriesWriter>> {
    Ok(Box::new(match start {
        SeriesStart::Create => Series::create(path, options)?,
        SeriesStart::Resume => Series::resume(path, options)?,
    }))
}

impl SeriesWriter for Series {
    fn times(&self) -> &[f64] {
        Series::times(self)
    }

    fn iterations(&self) -> &[i64] {
        Series::iterations(self)
    }

    fn write_mesh(&mut self, mesh: &Mesh, time: f64, iteration: i64) -> Result<Vec<String>> {
        Series::write_mesh(self, mesh, time, iteration)
    }

    fn truncate(&mut self, count: usize) -> Result<()> {
        Series::truncate(self, count)
    }

    fn as_any(&mut self) -> &mut dyn Any {
        self
    }
}
