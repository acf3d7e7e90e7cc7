//! The model: nodes, cells, faces and the named sets over them. It knows no format.

#![forbid(unsafe_code)]

mod ancestry;
mod builder;
mod cell_node_rows;
mod cell_type;
mod cells;
mod extent;
mod extras;
mod faces;
mod field;
pub mod field_names;
mod field_search;
mod indices;
mod key_index;
pub mod length_unit;
mod lists;
mod lookup;
mod name;
mod nodes;
mod offsets;
mod relabel;
mod renumbering;
mod report;
mod sets;
mod settings;
mod steps;
mod table;
mod vector;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use once_cell::sync::OnceCell;

pub use ancestry::{Overlaps, Tree};
pub use builder::Builder;
pub use cell_node_rows::CellNodeOrder;
pub use cell_type::{CellType, Shape};
pub use cells::{CellBlock, Cells};
pub use extras::{Extra, Extras};
pub use faces::{FaceTable, NO_CELL, NO_FACE};
pub use field::{Field, Location};
pub use indices::{Index, Numbering, Rows, count_from_zero, count_piece_from_zero};
pub use key_index::{KeyIndex, not_found};
pub use lists::Lists;
pub use name::Name;
pub use nodes::Nodes;
pub use renumbering::{DROPPED, Renumbering};
pub use report::{Fault, Finding, Measure, Report, Severity};
pub use sets::{Label, Listed, NodeSet, Patch, PatchKind, Periodic, Region};
pub use settings::{NamedSetting, Scope, Setting, SettingList, SettingValue, Settings, UnparsedSettings};
pub use steps::Steps;
pub use table::{Column, Table};
pub use vector::Vector;

use crate::base::error::{Error, Result, error};
use crate::base::parallel::Threads;

/// The most nodes, cells or faces in one mesh.
pub const MOST_ITEMS: usize = i32::MAX as usize;

/// The rows of `[M | t]`.
pub type Placement = [[f64; 4]; 3];
static NO_PLACEMENT: Placement = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]];

pub fn check_count(count: u64, noun: &str) -> Result<usize> {
    if count > MOST_ITEMS as u64 {
        return Err(error!(Limit, "{count} {noun} pass the limit of {MOST_ITEMS} in one mesh"));
    }
    Ok(count as usize)
}

/// A mesh whose geometry never changes. What a file does not store, such as the faces of a UGRID mesh, is
/// derived at first use and kept, so those queries can fail. Threads may query one mesh at once.
pub struct Mesh {
    pub(crate) dimension: usize,
    pub(crate) nodes: Nodes,
    pub(crate) cells: Cells,
    pub(crate) patches: Vec<Patch>,
    pub(crate) regions: Vec<Region>,
    pub(crate) node_sets: Vec<NodeSet>,
    pub(crate) periodics: Vec<Periodic>,
    pub(crate) cell_tree: Tree,
    pub(crate) face_tree: Tree,
    pub(crate) overlaps: Overlaps,
    pub(crate) fields: Vec<Field>,
    /// The reference values.
    pub(crate) settings: Settings,
    pub(crate) steps: Steps,
    pub(crate) length_unit: Option<f64>,
    /// Where the file puts the coordinates, if that has not been applied.
    pub(crate) placement: Option<Placement>,
    pub(crate) warnings: Vec<String>,
    pub(crate) origin: Origin,
    pub(crate) threads: Threads,
    pub(crate) derived: Derived,
    pub(crate) name_indices: lookup::NameIndices,
    pub(crate) field_search: field_search::FieldSearch,
}

/// Where a mesh came from.
#[derive(Clone, Default)]
pub struct Origin {
    /// Empty for a built mesh.
    pub format: Name,
    pub path: Option<PathBuf>,
    /// How the source counts, so that messages name items as the user knows them.
    pub numbering: Numbering,
    /// The factor between the source's coordinates and the mesh's, which `extras` knows nothing of.
    pub scale: Option<f64>,
    /// The first polyhedron that was kept although its faces do not close it.
    pub open_cell: Option<usize>,
    pub extras: Extras,
}

/// Filled at first use.
#[derive(Default)]
pub struct Derived {
    pub faces: OnceCell<FaceTable>,
    pub patch_faces: OnceCell<Vec<Vec<i32>>>,
    pub cell_faces: OnceCell<Lists>,
    pub edges: OnceCell<Arc<Vec<[i32; 2]>>>,
    pub face_locations: OnceCell<Vec<u8>>,
    pub cell_geometry: OnceCell<CellGeometry>,
    pub face_geometry: OnceCell<FaceGeometry>,
}

/// The size and centre of every cell.
#[derive(Debug)]
#[non_exhaustive]
pub struct CellGeometry {
    /// Volumes, areas or lengths. An inverted cell's is negative; a curved surface's or line's never is.
    pub volumes: Vec<f64>,
    /// Centres of mass, laid out like the coordinates.
    pub centroids: Vec<f64>,
}

/// The normal, size and centre of every face.
#[derive(Debug)]
#[non_exhaustive]
pub struct FaceGeometry {
    /// Normals out of the owner, as long as the face is large, laid out like the coordinates.
    pub area_vectors: Vec<f64>,
    /// Centres of mass, laid out like the coordinates.
    pub centroids: Vec<f64>,
}

impl Mesh {
    /// For `topology` alone; a reader starts a `Draft`. The caller has checked every index.
    pub(crate) fn new(dimension: usize, nodes: Nodes, cells: Cells, threads: Threads) -> Self {
        Self {
            dimension,
            nodes,
            cells,
            patches: Vec::new(),
            regions: Vec::new(),
            node_sets: Vec::new(),
            periodics: Vec::new(),
            cell_tree: Tree::default(),
            face_tree: Tree::default(),
            overlaps: Overlaps::default(),
            fields: Vec::new(),
            settings: Settings::default(),
            steps: Steps::default(),
            length_unit: None,
            placement: None,
            warnings: Vec::new(),
            origin: Origin::default(),
            threads,
            derived: Derived::default(),
            name_indices: lookup::NameIndices::default(),
            field_search: field_search::FieldSearch::default(),
        }
    }

    /// The dimension of the cells: 1, 2 or 3.
    pub fn cell_dimension(&self) -> usize {
        self.dimension
    }

    /// The coordinates per node, as the file stores them. It is at least the cell dimension.
    pub fn space_dimension(&self) -> usize {
        self.nodes.columns
    }

    /// The number of nodes, used or not.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// [`space_dimension`](Self::space_dimension) values for each node in turn.
    pub fn coordinates(&self) -> &[f64] {
        &self.nodes.values
    }

    /// The type of each cell.
    pub fn cell_types(&self) -> &[CellType] {
        &self.cells.types
    }

    /// The nodes of each cell, in CGNS order. A polyhedron lists its distinct nodes.
    pub fn cell_nodes(&self) -> &Lists {
        &self.cells.nodes
    }

    /// The types that occur, by ascending code, each with its number of cells.
    pub fn cell_type_counts(&self) -> impl Iterator<Item = (CellType, usize)> {
        let census = self.cells.census();
        census.types.iter().zip(&census.counts).map(|(&cell_type, &count)| (cell_type, count as usize))
    }

    /// The cells of one type as a rectangular array. Polygons and polyhedra have none.
    pub fn cells_of_type(&self, cell_type: CellType) -> Result<CellBlock<'_>> {
        self.cells.of_type(cell_type)
    }

    /// The named sets of faces.
    pub fn patches(&self) -> &[Patch] {
        &self.patches
    }

    /// The named sets of cells.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// The named sets of nodes.
    pub fn node_sets(&self) -> &[NodeSet] {
        &self.node_sets
    }

    /// The pairs of periodic patches.
    pub fn periodics(&self) -> &[Periodic] {
        &self.periodics
    }

    /// The parents and children of refined cells.
    pub fn cell_tree(&self) -> &Tree {
        &self.cell_tree
    }

    /// The parents and children of refined faces.
    pub fn face_tree(&self) -> &Tree {
        &self.face_tree
    }

    /// Where the faces of non-conformal interfaces overlap.
    pub fn overlaps(&self) -> &Overlaps {
        &self.overlaps
    }

    /// The values on its nodes, cells, faces and other items.
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The time steps of its file, and the one that its fields are from.
    pub fn steps(&self) -> &Steps {
        &self.steps
    }

    /// The size in metres of the unit that the coordinates are in, where that is known.
    pub fn length_unit(&self) -> Option<f64> {
        self.length_unit
    }

    /// The rows of `[M | t]` from a DF-ISE `CoordSystem` that has not been applied: a node `x` belongs at
    /// `M x + t`. Otherwise it is the identity.
    pub fn transform(&self) -> &[[f64; 4]; 3] {
        self.placement.as_ref().unwrap_or(&NO_PLACEMENT)
    }

    /// The name of the format that the mesh was read from. A built mesh has none.
    pub fn format(&self) -> Option<&str> {
        Some(self.origin.format.as_str()).filter(|name| !name.is_empty())
    }

    /// What reading or building the mesh repaired or skipped.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether the mesh is a volume, a plane of constant z or a line along x. Only then do cells have a sign.
    pub(crate) fn fills_space(&self) -> bool {
        self.nodes.constant_from(self.dimension)
    }

    /// The trees and overlaps that it has, which few formats hold.
    pub(crate) fn ancestry_in_words(&self) -> impl Iterator<Item = &'static str> {
        let is_refined = !self.cell_tree.parents.is_empty() || !self.face_tree.parents.is_empty();
        let overlaps = (!self.overlaps.faces.is_empty()).then_some("the overlaps of the interfaces");
        is_refined.then_some("the refinement trees").into_iter().chain(overlaps)
    }

    pub(crate) fn extra<T: Extra>(&self) -> Option<&T> {
        self.origin.extras.get()
    }

    /// Names the mesh's file on an error that was found after the read.
    pub(crate) fn with_file_name(&self, error: Error) -> Error {
        error.in_file_if_any(self.origin.path.as_deref())
    }
}

impl fmt::Debug for Mesh {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Mesh")
            .field("cell_dimension", &self.dimension)
            .field("nodes", &self.node_count())
            .field("cells", &self.cell_count())
            .finish_non_exhaustive()
    }
}

/// `items[index]`, or an error that says how many there are.
pub fn item<'a, T>(
    items: &'a [T],
    index: impl TryInto<usize> + fmt::Display + Copy,
    noun: &str,
) -> Result<&'a T> {
    let found = index.try_into().ok().and_then(|index| items.get(index));
    found.ok_or_else(|| {
        error!(Argument, "there is no {noun} {index}: there are {}, counted from 0", items.len())
    })
}
