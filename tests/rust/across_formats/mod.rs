//! What must hold for every format, and between any two.

mod conversion;
mod damage;
mod failed_writes;
mod large;
mod progress;
mod properties;
mod saved_forms;
