//! DF-ISE grids, datasets and curves.

mod command;
mod curves;
mod datasets;
mod grids;
pub mod sketch;
