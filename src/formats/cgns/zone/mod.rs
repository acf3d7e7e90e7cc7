//! One zone in its own index space, as a structured solver wants it.

mod build;
mod connections;
mod coordinates;
mod fields;
pub mod flat;
mod left_behind;
mod read;
pub mod salvage;
mod search;
mod sides;
pub mod timeline;

pub use fields::FIELD_HOLDERS;
pub use read::{read_zone, type_of_family};

use crate::formats::cgns::standard::index_space::{GridLocation, PointSet, Rind, ZoneSize};
use crate::mesh::{Name, Numbering, PatchKind, Steps};

/// A zone without its elements: sizes, coordinates, fields, boundaries, connections and holes. Arrays run with
/// i fastest, then j, then k. [`Node::read_zone`](crate::cgns::Node::read_zone) reads one, and
/// [`Zone::new`] starts a structured one for [`Tree::add_zone`](crate::cgns::Tree::add_zone).
#[derive(Debug)]
pub struct Zone {
    pub(crate) name: Name,
    pub(crate) family: Name,
    pub(crate) size: ZoneSize,
    pub(crate) coordinates: ZoneArray,
    pub(crate) length_unit: Option<f64>,
    pub(crate) fields: Vec<ZoneField>,
    search: search::FieldSearch,
    pub(crate) boundaries: Vec<Boundary>,
    pub(crate) connections: Vec<Connection>,
    pub(crate) holes: Vec<Hole>,
    /// Sub-regions without values.
    pub(crate) subsets: Vec<Boundary>,
    pub(crate) steps: Steps,
    pub(crate) warnings: Vec<String>,
    left_behind: left_behind::LeftBehind,
    /// How the indices that a caller adds are counted.
    pub(crate) numbering: Numbering,
}

/// Values over a zone.
#[derive(Debug, Default)]
pub struct ZoneArray {
    pub(crate) values: Vec<f64>,
    pub(crate) components: usize,
    pub(crate) sizes: Vec<usize>,
    pub(crate) rind: Rind,
    pub(crate) has_rind: bool,
}

/// One array of a solution, of discrete data or of a sub-region.
#[derive(Debug)]
pub struct ZoneField {
    pub(crate) name: Name,
    /// The node that holds it.
    pub(crate) holder: Name,
    pub(crate) location: GridLocation,
    pub(crate) points: Option<PointSet>,
    pub(crate) array: ZoneArray,
}

/// A boundary condition.
#[derive(Debug)]
pub struct Boundary {
    pub(crate) name: Name,
    pub(crate) kind: PatchKind,
    pub(crate) type_name: Name,
    pub(crate) family: Name,
    pub(crate) ordinal: Option<i64>,
    pub(crate) states_its_location: bool,
    pub(crate) points: PointSet,
}

/// How two zones meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConnectionType {
    /// Point for point: `GridConnectivity1to1_t` or `Abutting1to1`.
    OneToOne = 1,
    /// On one surface, with points that differ: `Abutting`.
    Mismatched = 2,
    /// One lies over the other: `Overset`.
    Overset = 3,
}

/// Where a zone takes values from a donor zone, which may be itself.
#[derive(Debug)]
pub struct Connection {
    pub(crate) name: Name,
    pub(crate) donor: Name,
    pub(crate) connection_type: ConnectionType,
    pub(crate) points: PointSet,
    pub(crate) donor_points: Option<PointSet>,
    pub(crate) transform: Vec<i32>,
    pub(crate) interpolants: ZoneArray,
    pub(crate) periodic: Option<[[f64; 3]; 3]>,
}

/// Points that an overset solver blanks.
#[derive(Debug)]
pub struct Hole {
    pub(crate) name: Name,
    pub(crate) points: PointSet,
}

impl Zone {
    /// Its name.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// Whether it is structured. An unstructured zone has one index direction.
    pub fn is_structured(&self) -> bool {
        self.size.is_structured
    }

    /// Its vertices in each index direction: ni, nj and nk.
    pub fn vertex_sizes(&self) -> &[usize] {
        &self.size.vertices
    }

    /// Its cells in each index direction.
    pub fn cell_sizes(&self) -> &[usize] {
        &self.size.cells
    }

    /// The Cartesian coordinates of each vertex.
    pub fn coordinates(&self) -> &ZoneArray {
        &self.coordinates
    }

    /// The size in metres of the unit that the coordinates are in, where that is known.
    pub fn length_unit(&self) -> Option<f64> {
        self.length_unit
    }

    /// The arrays of the step that was read, and those that belong to no step.
    pub fn fields(&self) -> &[ZoneField] {
        &self.fields
    }

    /// Its boundary conditions.
    pub fn boundaries(&self) -> &[Boundary] {
        &self.boundaries
    }

    /// Its connections of all types.
    pub fn connections(&self) -> &[Connection] {
        &self.connections
    }

    /// Its overset holes. One that the file gives as several ranges comes once for each.
    pub fn holes(&self) -> &[Hole] {
        &self.holes
    }

    /// The time steps of its base, and the one that was read.
    pub fn steps(&self) -> &Steps {
        &self.steps
    }

    /// What reading it skipped.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl ZoneArray {
    /// The rows, one after another.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values in one row.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The rows in each index direction, with the rind if that was kept.
    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The rind planes that the file has below and above, in each direction. The values include them only
    /// with the option `rind=true`.
    pub fn rind(&self) -> [[usize; 2]; 3] {
        self.rind.0
    }

    /// The planes that the values include.
    pub(crate) fn held_rind(&self) -> Rind {
        if self.has_rind { self.rind.clone() } else { Rind::default() }
    }

    /// The rows in each index direction, without the rind.
    pub(crate) fn core_sizes(&self) -> Vec<usize> {
        self.sizes.iter().zip(self.held_rind().0).map(|(size, [low, high])| size - low - high).collect()
    }
}

impl ZoneField {
    /// Its name. Where a later solution has the same, this one has its solution's name and a slash in front.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// Its name without its solution's, if that is in front.
    pub(crate) fn name_in_its_solution(&self) -> Option<&str> {
        let holder = Some(self.holder.as_str()).filter(|holder| !holder.is_empty())?;
        self.name().strip_prefix(holder)?.strip_prefix('/')
    }

    /// What its rows belong to.
    pub fn location(&self) -> GridLocation {
        self.location
    }

    /// The point of each row, unless it covers the zone.
    pub fn points(&self) -> Option<&PointSet> {
        self.points.as_ref()
    }

    /// Its values.
    pub fn array(&self) -> &ZoneArray {
        &self.array
    }
}

impl Boundary {
    /// Its name.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// What it does.
    pub fn kind(&self) -> PatchKind {
        self.kind
    }

    /// Its own type or its family's, such as `BCWallViscous`.
    pub fn type_name(&self) -> &str {
        self.type_name.as_str()
    }

    /// The name of its family. Empty where it has none.
    pub fn family(&self) -> &str {
        self.family.as_str()
    }

    /// Where it lies. A range on a side of a structured zone is one of vertices, however the file gave it.
    pub fn points(&self) -> &PointSet {
        &self.points
    }
}

impl Connection {
    /// Its name.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// The name of the donor zone.
    pub fn donor(&self) -> &str {
        self.donor.as_str()
    }

    /// How the zones meet.
    pub fn connection_type(&self) -> ConnectionType {
        self.connection_type
    }

    /// Its points in this zone.
    pub fn points(&self) -> &PointSet {
        &self.points
    }

    /// Its points or cells in the donor, where the file gives them.
    pub fn donor_points(&self) -> Option<&PointSet> {
        self.donor_points.as_ref()
    }

    /// Between two ranges: for each direction, the donor's direction that it runs along, from 1 and with a
    /// sign. Otherwise empty.
    pub fn transform(&self) -> &[i32] {
        &self.transform
    }

    /// The weights that place each point in its donor cell. They may be empty.
    pub fn interpolants(&self) -> &ZoneArray {
        &self.interpolants
    }

    /// For a periodic connection: the centre of rotation, the angles about x, y and z in radians, and the
    /// translation, which take this side to the donor's.
    pub fn periodic(&self) -> Option<&[[f64; 3]; 3]> {
        self.periodic.as_ref()
    }
}

impl Hole {
    /// Its name.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// Its points.
    pub fn points(&self) -> &PointSet {
        &self.points
    }
}
