//! Fluent meshes, cases and solutions.

mod cases;
mod openfoam;
mod solutions;
mod syntax;
