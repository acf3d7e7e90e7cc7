//! Fluent's words and codes for zones and cells.

use crate::mesh::{CellType, PatchKind};

pub const VIRTUAL_NODES: i32 = 0;
pub const ORDINARY_NODES: i32 = 1;

pub const DEAD_CELLS: i32 = 0;
pub const ACTIVE_CELLS: i32 = 1;
pub const INACTIVE_CELLS: i32 = 32;

pub const INTERIOR: i32 = 2;
pub const SHADOW: i32 = 8;
pub const PERIODIC: i32 = 12;
pub const PARENT_FACES: i32 = 31;
/// Added to the code of a zone whose faces are the intersections of an interface's two sides.
pub const INTERSECTION: i32 = 1000;

pub const MIXED: i32 = 0;
pub const POLYGONAL_FACES: i32 = 5;

/// The first row of a code gives its word, and the first of a kind is the one written.
const BOUNDARY_TYPES: [(&str, i32, PatchKind); 23] = [
    ("wall", 3, PatchKind::Wall),
    ("velocity-inlet", 10, PatchKind::Inlet),
    ("pressure-inlet", 4, PatchKind::Inlet),
    ("inlet-vent", 4, PatchKind::Inlet),
    ("intake-fan", 4, PatchKind::Inlet),
    ("mass-flow-inlet", 20, PatchKind::Inlet),
    ("pressure-outlet", 5, PatchKind::Outlet),
    ("exhaust-fan", 5, PatchKind::Outlet),
    ("outlet-vent", 5, PatchKind::Outlet),
    ("outflow", 36, PatchKind::Outlet),
    ("mass-flow-outlet", 20, PatchKind::Outlet),
    ("symmetry", 7, PatchKind::Symmetry),
    ("pressure-far-field", 9, PatchKind::FarField),
    ("periodic", PERIODIC, PatchKind::Periodic),
    ("shadow", SHADOW, PatchKind::Periodic),
    ("periodic-shadow", SHADOW, PatchKind::Periodic),
    ("axis", 37, PatchKind::Axis),
    ("interface", 24, PatchKind::Interface),
    ("interior", INTERIOR, PatchKind::Unspecified),
    ("internal", INTERIOR, PatchKind::Internal),
    ("fan", 14, PatchKind::Internal),
    ("porous-jump", 14, PatchKind::Internal),
    ("radiator", 14, PatchKind::Internal),
];

pub const CELL_ZONE_TYPES: [&str; 3] = ["fluid", "solid", "dead"];

pub fn is_boundary_type(word: &str) -> bool {
    BOUNDARY_TYPES.iter().any(|row| row.0 == word)
}

pub fn word_of_code(code: i32) -> Option<&'static str> {
    BOUNDARY_TYPES.iter().find(|row| row.1 == code).map(|row| row.0)
}

/// The word rules, since exporters often give every boundary the code of a wall.
pub fn kind(word: &str, code: i32) -> PatchKind {
    let by_word = BOUNDARY_TYPES.iter().find(|row| row.0.eq_ignore_ascii_case(word));
    by_word
        .or_else(|| BOUNDARY_TYPES.iter().find(|row| row.1 == code))
        .map_or(PatchKind::Unspecified, |row| row.2)
}

/// The word and code to write: `word` itself where it is ours and fits the kind.
pub fn boundary_type(kind: PatchKind, word: &str) -> Option<(&'static str, i32)> {
    let mut fitting = BOUNDARY_TYPES.iter().filter(|row| row.2 == kind && kind != PatchKind::Unspecified);
    fitting.clone().find(|row| row.0 == word).or_else(|| fitting.next()).map(|row| (row.0, row.1))
}

/// Codes 1 to 6. Code 7 is a polyhedron or, in 2D, a polygon.
const CELL_TYPES: [CellType; 6] = [
    CellType::TRI_3,
    CellType::TETRA_4,
    CellType::QUAD_4,
    CellType::HEXA_8,
    CellType::PYRA_5,
    CellType::PENTA_6,
];
pub const GENERAL_CELL: u8 = 7;

pub fn cell_type(code: u8, dimension: usize) -> Option<CellType> {
    match code {
        GENERAL_CELL => Some(if dimension == 2 { CellType::POLYGON } else { CellType::POLYHEDRON }),
        _ => CELL_TYPES.get(usize::from(code).checked_sub(1)?).copied(),
    }
}

pub fn cell_code(cell_type: CellType) -> u8 {
    CELL_TYPES.iter().position(|&known| known == cell_type).map_or(GENERAL_CELL, |at| at as u8 + 1)
}
