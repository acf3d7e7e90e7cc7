//! What every other layer needs: errors, fallible memory, threads, and one call's options and warnings.

pub mod error;
pub mod job;
pub mod memory;
pub mod options;
pub mod parallel;

/// The library's version, as `major.minor.patch`.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
