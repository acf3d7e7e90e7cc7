//! What several formats need, so that none has to import another.

mod face_lists;
mod ids;
pub mod look_alikes;
mod names;
mod precision;

pub use face_lists::refuse_cells_beyond_rebuilding;
pub use ids::IdPool;
pub use names::{NamePool, UNASSIGNED, default_name, respell};
pub use precision::{PRECISION_OPTION, check_single_coordinates, check_single_precision};
