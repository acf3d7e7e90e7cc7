//! The Rust tests. They are one program, since each further one takes long to compile and link.

#![cfg(feature = "cli")]

mod builder;
mod cgns_containers;
mod cgns_damage;
mod cgns_series;
mod cgns_standard;
mod cgns_structured;
mod cgns_unstructured;
mod cgns_writing;
mod check;
mod command;
mod common;
mod conversion;
mod damage;
mod dfise_grids;
mod dfise_values;
mod failed_writes;
mod fluent;
mod fluent_cases;
mod fluent_solutions;
mod header;
mod large;
mod other_programs;
mod properties;
mod saved_forms;
mod simplify;
mod topology;
mod ugrid;
mod vtu;
