//! How a mesh comes to be. Every reader, and the builder, fills a [`Draft`], and [`Draft::finish`] makes the mesh.
//!
//! A draft starts from its cells, in one of three ways:
//!
//! | The source has | Start with |
//! |---|---|
//! | cells listed by node | [`Draft::from_cells`] |
//! | faces, each with its two cells | [`FaceMesh::into_draft`] |
//! | several zones of either sort, or [`StructuredBlock`]s | [`ZoneCells::into_draft`] |
//!
//! Sets and fields come next. They often depend on the cells and faces, which [`Draft::mesh`] lets a reader ask for.

mod block;
mod from_builder;
mod read_options;
mod rebuild;
mod zones;

use std::sync::Arc;

pub use block::{Index3, StructuredBlock};
pub use read_options::{ORIENT_OPTION, SCALE_OPTION, scale_factor};
pub use rebuild::{FaceMesh, order_faces};
pub use zones::ZoneCells;

use super::periodic::{link_periodic, prefer_stated_rotation};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::mesh::{
    Cells, Extras, FaceTable, Field, Label, Listed, Mesh, Name, NodeSet, Nodes, Numbering, Overlaps, Patch,
    Placement, Region, Settings, Steps, Tree,
};

/// A mesh that is still being put together. Whoever fills it has checked that every index is in range.
pub struct Draft {
    mesh: Mesh,
}

impl Draft {
    pub fn from_cells(dimension: usize, nodes: Nodes, cells: Cells, threads: Threads) -> Self {
        Self { mesh: Mesh::new(dimension, nodes, cells, threads) }
    }

    /// What there is so far. Its coordinates and cells are still those of the source.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// For a source that lists both cells and faces. The table has been through [`order_faces`].
    pub fn set_faces(&mut self, table: FaceTable) {
        self.mesh.derived.faces = table.into();
    }

    /// For a source that numbers its edges.
    pub fn set_edges(&mut self, edges: Arc<Vec<[i32; 2]>>) {
        self.mesh.derived.edges = edges.into();
    }

    /// Returns the patch's index. A wall of no thickness must be added before the faces are first asked for, since
    /// it changes the face table.
    pub fn add_patch(&mut self, label: Label, listed: Listed) -> Result<usize> {
        let matched = &mut self.mesh.derived.patch_faces;
        match (matched.get_mut(), &listed) {
            (Some(of_patches), Listed::Faces(faces)) => memory::push(of_patches, memory::copied(faces)?)?,
            _ => drop(matched.take()),
        }
        memory::push(&mut self.mesh.patches, Patch::new(label, listed))?;
        Ok(self.mesh.patches.len() - 1)
    }

    /// Returns the region's index.
    pub fn add_region(&mut self, label: Label, cells: Vec<i32>) -> Result<usize> {
        memory::push(&mut self.mesh.regions, Region { label, cells })?;
        Ok(self.mesh.regions.len() - 1)
    }

    pub fn add_node_set(&mut self, name: &str, nodes: Vec<i32>) -> Result<()> {
        memory::push(&mut self.mesh.node_sets, NodeSet { name: Name::new(name), nodes })
    }

    pub fn add_field(&mut self, field: Field) -> Result<()> {
        memory::push(&mut self.mesh.fields, field)
    }

    /// For a caller that wants only the fields of a file.
    pub fn take_fields(&mut self) -> Vec<Field> {
        std::mem::take(&mut self.mesh.fields)
    }

    pub fn patch_label_mut(&mut self, patch: usize) -> &mut Label {
        &mut self.mesh.patches[patch].label
    }

    pub fn region_label_mut(&mut self, region: usize) -> &mut Label {
        &mut self.mesh.regions[region].label
    }

    /// Pairs two patches by pairs of their faces, and fits the motion between them. Pairs that the source has not
    /// `declared` are a guess, which is dropped if no motion fits. Returns whether the pair was added.
    pub fn add_periodic(
        &mut self,
        patches: [usize; 2],
        faces: Vec<[i32; 2]>,
        declared: bool,
        job: &Job,
    ) -> Result<bool> {
        link_periodic(&mut self.mesh, patches, faces, declared, job)
    }

    /// Gives the newest periodic pair the centre, angles and translation that the source states, if they fit.
    pub fn state_periodic_motion(&mut self, stated: [[f64; 3]; 3]) {
        prefer_stated_rotation(&mut self.mesh, stated);
    }

    pub fn set_refinement(&mut self, cell_tree: Tree, face_tree: Tree) {
        (self.mesh.cell_tree, self.mesh.face_tree) = (cell_tree, face_tree);
    }

    pub fn set_overlaps(&mut self, overlaps: Overlaps) {
        self.mesh.overlaps = overlaps;
    }

    /// The reference values. Those of a patch or a region are in its label.
    pub fn set_settings(&mut self, settings: Settings) {
        self.mesh.settings = settings;
    }

    pub fn set_steps(&mut self, steps: Steps) {
        self.mesh.steps = steps;
    }

    pub fn set_length_unit(&mut self, metres: Option<f64>) {
        self.mesh.length_unit = metres;
    }

    pub fn set_placement(&mut self, placement: Option<Placement>) {
        self.mesh.placement = placement;
    }

    /// How the source counts its items, for messages. The default is from 1.
    pub fn set_numbering(&mut self, numbering: Numbering) {
        self.mesh.origin.numbering = numbering;
    }

    pub fn extras_mut(&mut self) -> &mut Extras {
        &mut self.mesh.origin.extras
    }

    /// Records where the mesh came from, applies the options of reading, and hands over the job's warnings, unless
    /// `strict` forbids one. `format` is empty for a built mesh.
    pub fn finish(self, format: &str, job: &Job) -> Result<Mesh> {
        let mut mesh = self.mesh;
        mesh.origin.format = Name::new(format);
        mesh.origin.path = job.file().map(Into::into);
        // A reader may have searched before it had added all.
        (mesh.name_indices, mesh.field_search) = Default::default();
        let mut mesh =
            read_options::apply_read_options(mesh, job).map_err(|error| job.with_file_name(error))?;
        mesh.warnings = job.finish()?;
        Ok(mesh)
    }
}
