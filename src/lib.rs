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

// The layers, from the bottom up. Each imports only from those before it.
mod base;

mod io;

mod mesh;

mod topology;

mod formats;

mod api;

mod ffi;

/// What only CGNS has: trees of typed nodes, zones that are read alone, and time series.
pub mod cgns {
    pub use crate::formats::cgns::{
        Boundary, Connection, ConnectionType, Container, Data, DataType, GridLocation, Hole, Node, NodeId,
        PointSet, Scalar, Series, Tree, Zone, ZoneArray, ZoneField,
    };
}

/// What only DF-ISE has: files that are no mesh.
pub mod dfise {
    pub use crate::formats::dfise::contents;
    pub use crate::formats::{Contents, Entry};
}

pub use api::{
    check, contents, convert, convert_with, read, read_fields, read_table, read_with_fields, write,
    write_table,
};
pub use base::VERSION;
pub use base::error::{Error, ErrorKind, Result};
pub use base::options::{OptionInfo, Options};
pub use formats::{Contents, Entry as ContentsEntry, Format, formats};
pub use mesh::{
    Builder, CellBlock, CellGeometry, CellType, Column, FaceGeometry, FaceTable, Fault, Field, Finding,
    Index, Lists, Location, Measure, Mesh, NodeSet, Overlaps, Patch, PatchKind, Periodic, Region, Report,
    Rows, Scope, Setting, Severity, Steps, Table, Tree,
};
