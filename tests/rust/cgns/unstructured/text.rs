//! A zone of two cubes and its parts, as the text of a tree.

use crate::common::*;

/// Two unit cubes along x, whose nodes run with x fastest.
pub fn two_cubes(zone: &str, shift: i32) -> String {
    let x = spaced((0..12).map(|node| node % 3 + shift));
    format!(
        "  {zone} Zone_t 12 2 0\n    * ZoneType_t \"Unstructured\"\n    * GridCoordinates_t\n      CoordinateX DataArray_t {x}
      CoordinateY DataArray_t 0 0 0 1 1 1 0 0 0 1 1 1\n      CoordinateZ DataArray_t 0 0 0 0 0 0 1 1 1 1 1 1\n"
    )
}

pub const CUBES: [&str; 2] = ["1 2 5 4 7 8 11 10", "2 3 6 5 8 9 12 11"];
/// West, middle, east, then the floor, roof, front and back of each cube.
pub const QUADS: [&str; 11] = [
    "1 7 10 4",
    "2 5 11 8",
    "3 6 12 9",
    "1 4 5 2",
    "7 8 11 10",
    "1 2 8 7",
    "4 10 11 5",
    "2 5 6 3",
    "8 9 12 11",
    "2 3 9 8",
    "5 11 12 6",
];

pub const CUBE_FACES: [&str; 2] = ["1 2 4 5 6 7", "-2 3 8 9 10 11"];

pub fn section(name: &str, code: i32, [first, last]: [usize; 2], connectivity: &str) -> String {
    format!(
        "    {name} Elements_t {code} 0\n      * IndexRange_t {first} {last}\n      ElementConnectivity DataArray_t {connectivity}\n"
    )
}

pub fn prefixed(prefix: i32, rows: &[&str]) -> String {
    rows.iter().map(|row| format!("{prefix} {row} ")).collect()
}

pub fn cubes_with(rest: &str) -> String {
    format!("Base CGNSBase_t 3 3\n{}{rest}", two_cubes("Zone", 0))
}

pub fn hexahedra() -> String {
    section("HEXA_8", 17, [1, 2], &CUBES.join(" "))
}

pub fn polyhedra() -> String {
    section("NGON_n", 22, [1, 11], &prefixed(4, &QUADS))
        + &section("NFACE_n", 23, [12, 13], &prefixed(6, &CUBE_FACES))
}

pub fn boundary(name: &str, word: &str, points: &str) -> String {
    format!(
        "      {name} BC_t \"{word}\"\n{}",
        points.split('|').map(|line| format!("        {line}\n")).collect::<String>()
    )
}

pub fn connection(donor: &str, lines: &str) -> String {
    let lines: String = lines.split('|').map(|line| format!("        {line}\n")).collect();
    format!("    * ZoneGridConnectivity_t\n      To{donor} GridConnectivity_t \"{donor}\"\n{lines}")
}
