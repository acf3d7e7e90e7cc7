//! CGNS, as trees and as meshes.

mod boundary_types;
mod command;
mod containers;
mod damage;
mod editing;
mod large;
mod libcgns;
mod links;
mod restarts;
mod series;
mod standard;
mod steps;
mod structured;
pub mod trees;
mod unstructured;
mod writing;
mod zone_fields;
mod zone_results;
mod zones;
