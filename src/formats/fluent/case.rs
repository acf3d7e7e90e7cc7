//! A Fluent file as it is laid out, before it means a mesh. Indices count from 0 except inside tables.

use std::collections::HashMap;
use std::ops::Range;

use super::zone_types::{CELL_ZONE_TYPES, is_boundary_type};
use crate::io::Layout;
use crate::mesh::field_names::follows_face_normal;
use crate::mesh::{FaceTable, Lists, Renumbering};

/// Section numbers, as text sections have them.
pub mod number {
    pub const COMMENT: u32 = 0;
    pub const HEADER: u32 = 1;
    pub const DIMENSION: u32 = 2;
    pub const MACHINE: u32 = 4;
    pub const NODES: u32 = 10;
    pub const CELLS: u32 = 12;
    pub const FACES: u32 = 13;
    pub const PAIRS: u32 = 18;
    pub const GRID_SIZE: u32 = 33;
    pub const SOLVER_SETTINGS: u32 = 37;
    pub const ZONE_SETTINGS: u32 = 39;
    pub const PARTITIONS: u32 = 40;
    pub const NODE_FLAGS: u32 = 41;
    pub const ZONE_NAME: u32 = 45;
    pub const CELL_TREE: u32 = 58;
    pub const FACE_TREE: u32 = 59;
    pub const FACE_PARENTS: u32 = 61;
    /// A centre and an area vector for each face of an intersection zone whose faces have no nodes.
    pub const FACE_GEOMETRY: u32 = 67;
    pub const VARIABLE: u32 = 300;
    pub const DERIVED_VARIABLE: u32 = 314;
    /// The settings of the solver, its interface, the mesher and the domains.
    pub const SCHEME: [u32; 4] = [SOLVER_SETTINGS, 38, 60, 64];
    /// What a binary section adds to its number, for 4-byte and for 8-byte reals.
    pub const SINGLE: u32 = 2000;
    pub const DOUBLE: u32 = 3000;
}

/// Starts the header of the files that we lay out, in which every zone has a name.
pub const OUR_HEADER: &str = "(1 \"meshferry ";

/// A run of nodes, cells or faces.
#[derive(Clone, Debug)]
pub struct Zone {
    pub id: i32,
    pub range: Range<usize>,
    /// The node type, the cells' activity, or the boundary condition.
    pub code: i32,
    /// The cells' or faces' type, where the header gives one. 0 means that each has its own.
    pub element: Option<i32>,
    /// Where its numbers start in a text or binary file.
    pub body: Option<(u64, Option<Layout>)>,
}

impl Zone {
    /// The nodes of each face, unless each gives its own count.
    pub fn face_width(&self) -> Option<usize> {
        self.element.filter(|nodes| (2..=4).contains(nodes)).map(|nodes| nodes as usize)
    }
}

#[derive(Debug)]
pub enum Body {
    None,
    Integers(Lists),
    /// Each row starts with its length in the file.
    CountedIntegers(Lists),
    /// The values, and how many make a row.
    Reals(Vec<f64>, usize),
}

/// A section of numbers that the mesh does not hold as they are.
#[derive(Debug)]
pub struct NumberSection {
    pub number: u32,
    pub header: Vec<u64>,
    pub body: Body,
    /// Where it was found, for messages.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Place {
    Offset(u64),
    /// A path in an HDF5 file.
    #[cfg_attr(not(feature = "hdf5"), expect(dead_code))]
    Named(String),
}

impl NumberSection {
    pub fn rows(&self) -> impl Iterator<Item = &[i32]> {
        let rows = match &self.body {
            Body::Integers(rows) | Body::CountedIntegers(rows) => Some(rows),
            _ => None,
        };
        rows.into_iter().flat_map(Lists::iter)
    }

    /// Each row with the index of the cell or face that it is about.
    pub fn numbered_rows(&self) -> impl Iterator<Item = (usize, &[i32])> {
        ((self.header[0] as usize).saturating_sub(1)..).zip(self.rows())
    }
}

#[derive(Debug)]
pub enum Section {
    /// Comments, names, Scheme and whatever we do not know, byte for byte, under the file's number.
    Verbatim(u32, Vec<u8>),
    Nodes(Zone),
    /// With each cell's type, for a mixed zone.
    Cells(Zone, Vec<u8>),
    Faces(Zone),
    Table(NumberSection),
}

#[derive(Clone, Debug)]
pub struct ZoneName {
    pub type_name: String,
    pub name: String,
    /// What follows the name in the header, with a blank before it.
    pub domain: String,
}

/// A cell zone and a face zone may share an id, and then the type tells whose name is whose.
#[derive(Default)]
pub struct ZoneNames(HashMap<(i32, bool), ZoneName>);

impl ZoneNames {
    /// The first name stays, since a multiphase case repeats each zone for every phase.
    pub fn add(&mut self, id: i32, name: ZoneName) {
        let is_of_cells = CELL_ZONE_TYPES.contains(&name.type_name.as_str());
        self.0.entry((id, is_of_cells)).or_insert(name);
    }

    #[cfg(feature = "hdf5")]
    pub fn add_all(&mut self, other: Self) {
        other.0.into_iter().for_each(|((id, _), name)| self.add(id, name));
    }

    pub fn of_faces(&self, id: i32) -> Option<&ZoneName> {
        self.0.get(&(id, false))
    }

    pub fn of_cells(&self, id: i32) -> Option<&ZoneName> {
        self.0.get(&(id, true)).or(self.of_faces(id).filter(|name| !is_boundary_type(&name.type_name)))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals<T> {
    pub nodes: T,
    pub cells: T,
    pub faces: T,
}

#[derive(Default)]
pub struct Case {
    pub sections: Vec<Section>,
    pub names: ZoneNames,
    pub dimension: Option<usize>,
    pub declared: Totals<Option<usize>>,
    pub columns: Option<usize>,
    /// Zone after zone, as the sections come, until `arrange` puts them in index order.
    pub coordinates: Vec<f64>,
    /// Likewise. The cells are c0 and c1.
    pub faces: FaceTable,
    /// The file names periodic zones' shadows, and the face pairs are our guess.
    pub pairs_are_guessed: bool,
}

/// What ties a mesh to a file: the file's sections without their bulk, and the mesh's place for each item.
#[derive(Default)]
pub struct Outline {
    pub sections: Vec<Section>,
    pub totals: Totals<usize>,
    pub columns: usize,
    /// The file has no cells, and its faces are the mesh's cells.
    pub is_surface: bool,
    pub cell_places: Renumbering,
    pub face_places: Renumbering,
    /// The faces that the mesh lacks or has changed, as the file has them.
    pub spare: Spare,
    /// The mesh's faces, ascending, whose owner is the file's c1, because they have no c0.
    pub swapped: Vec<i32>,
    /// Fluent would refuse the file as it was: an interior zone holds boundary faces.
    pub needs_new_zones: bool,
}

impl Outline {
    pub fn is_swapped(&self, face: i32) -> bool {
        self.swapped.binary_search(&face).is_ok()
    }

    /// The factor between a face's value in the file and in the mesh. The file's flux leaves c0, and ours leaves
    /// the owner.
    pub fn sign(&self, variable: &str, face: i32) -> f64 {
        if follows_face_normal(variable) && self.is_swapped(face) { -1.0 } else { 1.0 }
    }
}

#[derive(Default)]
pub struct Spare {
    /// Ascending indices in the file.
    pub ids: Vec<i32>,
    pub faces: FaceTable,
}

impl Spare {
    #[inline]
    pub fn get(&self, face: usize) -> Option<(&[i32], [i32; 2])> {
        let row = self.ids.binary_search(&(face as i32)).ok()?;
        Some((self.faces.nodes.row(row), self.faces.cells[row]))
    }
}

pub fn node_zones(sections: &[Section]) -> impl Iterator<Item = &Zone> + Clone {
    sections.iter().filter_map(|section| if let Section::Nodes(zone) = section { Some(zone) } else { None })
}

pub fn cell_zones(sections: &[Section]) -> impl Iterator<Item = &Zone> + Clone {
    sections
        .iter()
        .filter_map(|section| if let Section::Cells(zone, _) = section { Some(zone) } else { None })
}

pub fn face_zones(sections: &[Section]) -> impl Iterator<Item = &Zone> + Clone {
    sections.iter().filter_map(|section| if let Section::Faces(zone) = section { Some(zone) } else { None })
}

pub fn tables(sections: &[Section], number: u32) -> impl Iterator<Item = &NumberSection> + Clone {
    sections.iter().filter_map(move |section| match section {
        Section::Table(table) if table.number == number => Some(table),
        _ => None,
    })
}
