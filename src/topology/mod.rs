//! Faces from cells, cells from faces, orientation and geometry.

mod assemble;
mod cell_faces;
mod check;
mod face_table;
mod geometry;
mod grouping;
mod high_order;
mod join;
mod orientation;
mod outward;
mod patches;
mod periodic;
mod queries;
mod rebuild;
mod recognise;
mod sides;
mod simplify;
mod solids;

pub use assemble::{ORIENT_OPTION, SCALE_OPTION, assemble, scale_factor, settle};
pub use check::check;
pub use geometry::{flux, loop_area, loop_centroid, signed_size, tetrahedron_size};
pub use high_order::curved_face;
pub use join::{MergedNodes, NodeMerger, curved_twins, join_faces, sorted_keys};
pub use orientation::{Parities, joints};
pub use patches::find_faces;
pub use periodic::{link_periodic, prefer_stated_rotation};
pub use rebuild::{FaceMesh, order_faces};
pub use recognise::Recogniser;
pub use sides::{direction, edges, has_repeats, reverse_loop, sides, without_bridges};
pub use simplify::{ORDER_OPTION, POLYHEDRA_OPTION, remedy_for, simplified};
