//! DF-ISE grids, datasets and curves.

mod datasets;
mod grids;
pub mod sketch;
