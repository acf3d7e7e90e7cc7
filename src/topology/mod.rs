//! Faces from cells, cells from faces, orientation and geometry.

mod assemble;
mod cell_faces;
mod face_table;
mod geometry;
mod orientation;
mod patches;
mod periodic;
mod queries;
mod rebuild;
mod recognise;
mod sides;

pub use assemble::{ORIENT_OPTION, assemble, settle};
pub use geometry::{loop_area, loop_centroid};
pub use periodic::link_periodic;
pub use rebuild::FaceMesh;
pub use sides::{direction, has_repeats, reverse_loop, sides};
