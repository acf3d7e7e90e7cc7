//! Reads and writes simulation meshes: Fluent/TGrid, CGNS, AFLR3 UGRID and DF-ISE.
//!
//! ```
//! use meshferry::Options;
//!
//! let mesh = meshferry::read("samples/duct.ugrid", &Options::new())?;
//! for (index, patch) in mesh.patches().iter().enumerate() {
//!     println!("{}: {} faces", patch.name(), mesh.patch_faces(index)?.len());
//! }
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("duct.msh");
//! for warning in meshferry::write(&mesh, path, &Options::new())? {
//!     eprintln!("{warning}");
//! }
//! # Ok::<(), meshferry::Error>(())
//! ```
//!
//! Every index that a [`Mesh`] returns counts from 0. C, C++ and Fortran reach the same library through
//! `include/meshferry.h`.

mod check;
mod error;
mod ffi;
mod formats;
mod io;
mod job;
mod memory;
mod mesh;
mod operations;
mod options;
mod parallel;
mod report;
mod table;
mod topology;

/// What only CGNS has: trees of typed nodes, zones that are read alone, and time series.
pub mod cgns {
    pub use crate::formats::cgns::{
        Boundary, Connection, ConnectionType, Container, Data, DataType, GridLocation, Hole, Node, NodeId,
        PointSet, Scalar, Series, Tree, Zone, ZoneArray, ZoneField,
    };
}

/// What only DF-ISE has: files that are no mesh.
pub mod dfise {
    pub use crate::formats::dfise::{Contents, Entry, contents};
}

pub use check::check;
pub use error::{Error, ErrorKind, Result};
pub use formats::{Format, formats};
pub use job::OptionInfo;
pub use mesh::{
    Builder, CellBlock, CellGeometry, CellType, FaceGeometry, FaceTable, Field, Index, Lists, Location, Mesh,
    NodeSet, Overlaps, Patch, PatchKind, Periodic, Region, Rows, Steps, Tree,
};
pub use operations::{convert, read, read_fields, read_table, write, write_table};
pub use options::Options;
pub use report::{Fault, Finding, Measure, Report, Severity};
pub use table::{Column, Table};

/// The library's version, as `major.minor.patch`.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
