//! Unstructured CGNS zones as meshes.

mod elements;
mod joining;
mod sets;
mod settings;
mod text;
