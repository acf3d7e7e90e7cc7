//! Changes a tree and saves it. Both are held against the standard.

mod batch;
mod change;
mod save;

pub use batch::{Batch, Target};
pub use change::checked_name;
pub use save::LINKS_OPTION;
