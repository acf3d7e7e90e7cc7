//! A CGNS tree in HDF5: a group for each node, with attributes for its label and type and a dataset for its
//! values. Names that start with a blank are bookkeeping.

mod read;
mod write;

use std::ffi::CStr;

pub use read::{holds_a_tree, read};
pub use write::{update, write};

const DATA: &CStr = c" data";
const LINK_FILE: &CStr = c" file";
const LINK_PATH: &CStr = c" path";
const LIBRARY_VERSION: &CStr = c" hdf5version";
const LINK_TYPE: &[u8] = b"LK";
