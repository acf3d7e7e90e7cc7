//! What must hold for every format, and between any two.

mod conversion;
mod damage;
mod failed_writes;
mod ignored_options;
mod large;
mod losses;
mod pairs;
mod progress;
mod properties;
mod recognition;
mod saved_forms;
