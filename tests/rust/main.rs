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
mod command;
mod common;
mod damage;
mod dfise_grids;
mod dfise_values;
mod fluent;
mod fluent_cases;
mod fluent_solutions;
mod header;
mod other_programs;
mod properties;
mod topology;
mod ugrid;
mod vtu;
