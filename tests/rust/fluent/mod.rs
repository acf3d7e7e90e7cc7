//! Fluent meshes, cases and solutions.

mod cases;
mod hdf5;
mod openfoam;
mod samples;
mod solutions;
mod syntax;
mod writing;
mod zones;
