//! What the standard says of each node: one table, which checks trees and shapes new nodes. Beside it is what
//! its sizes, point sets, elements and boundary types mean.

pub mod boundary_types;
mod check;
mod context;
pub mod elements;
pub mod field_notes;
pub mod index_space;
mod rule;
pub mod setting_names;
mod slot;
mod table;
mod value_rules;
mod words;

pub use check::{errors_in_memory, fault_of_new};
pub use slot::Slot;
pub use words::BC_TYPES;

/// Whether the standard has a use for this name under a node of this label.
pub fn is_reserved(label: &str, name: &str) -> bool {
    slot::USUAL_NAMES.contains(&name) || table::by_label(label).is_some_and(|parent| parent.has_child(name))
}

/// Whether a word may stand in this row of `DimensionalUnits`.
pub fn is_unit(row: usize, word: &str) -> bool {
    words::is_one_of(word, words::UNITS[row])
}
