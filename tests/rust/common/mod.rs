//! Helpers that know no format.

mod assertions;
mod files;
mod meshes;
mod programs;
mod queries;
mod same;
mod same_tests;

pub use assertions::*;
pub use files::*;
pub use meshes::*;
pub use programs::*;
pub use queries::*;
pub use same::*;
