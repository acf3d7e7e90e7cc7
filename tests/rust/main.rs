//! The Rust tests. They are one program, since each further one takes long to compile and link.

#![cfg(feature = "cli")]

mod across_formats;
mod cgns;
mod command;
mod common;
mod dfise;
mod fluent;
mod header;
mod layers;
mod model;
mod ugrid;
mod vtu;
#[cfg(not(feature = "hdf5"))]
mod without_hdf5;
