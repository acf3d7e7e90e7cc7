//! The mesh in memory: building it, its topology, checking it and simplifying it.

mod builder;
mod check;
mod edges;
mod field_names;
mod lookup;
mod simplify;
mod topology;
