//! CGNS, as trees and as meshes.

mod containers;
mod damage;
mod series;
mod standard;
mod structured;
pub mod trees;
mod unstructured;
mod writing;
