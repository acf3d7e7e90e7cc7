//! A draft finished into a mesh; faces from cells, cells from faces, orientation, geometry and checks.

#![forbid(unsafe_code)]

mod cell_faces;
mod check;
mod draft;
mod edge_numbering;
mod face_table;
mod geometry;
mod grouping;
mod high_order;
mod join;
mod orientation;
mod outward;
mod ownership;
mod patches;
mod periodic;
mod queries;

mod recognise;
mod sides;
mod simplify;
mod solids;
mod solver_fields;

pub use check::check;
pub use draft::{
    Draft, FaceMesh, Index3, ORIENT_OPTION, SCALE_OPTION, StructuredBlock, ZoneCells, order_faces,
    scale_factor,
};
pub use edge_numbering::{NumberedEdges, find_edges, number_edges};
pub use geometry::{flux, loop_area, loop_centroid, signed_size, tetrahedron_size};
pub use high_order::curved_face;
pub use join::{MergedNodes, NodeMerger, curved_twins, sorted_keys};
pub use orientation::{Parities, joints};
pub use ownership::{UNCLAIMED, claim_cells, claim_faces};
pub use patches::find_faces;
pub use recognise::Recogniser;
pub use sides::{direction, edges, has_repeats, reverse_loop, sides};
pub use simplify::{ORDER_OPTION, POLYHEDRA_OPTION, remedy_for, simplified};
