//! What the standard says of each node: one table, which checks trees and shapes new nodes.

mod check;
mod context;
mod rule;
mod slot;
mod table;
mod value_rules;
mod words;

pub use check::{errors_in_memory, fault_of_new};
pub use slot::Slot;
pub use words::BC_TYPES;
