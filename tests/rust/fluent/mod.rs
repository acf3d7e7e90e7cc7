//! Fluent meshes, cases and solutions.

mod cases;
#[cfg(feature = "hdf5")]
mod hdf5;
mod openfoam;
mod samples;
mod settings;
mod solutions;
mod syntax;
mod writing;
mod zones;
