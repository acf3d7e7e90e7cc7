//! HDF5 files, through a library that the host may be using too. No HDF5 handle outlives a call of ours.
//!
//! `groups` looks things up by name. `read` and `write` serve whole trees, whose names may be any bytes and whose
//! arrays move piece by piece, so they use the crate's C layer.

mod disk_reservation;
mod groups;
mod library;
mod number;
pub mod read;
pub mod write;

pub use groups::{Node, with_file};
pub use library::Library;
pub use number::Number;
