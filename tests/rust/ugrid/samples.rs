//! UGRID files, made byte by byte and without the library's writer.

use crate::common::*;
use meshferry::Mesh;

/// The sample's numbers: the header, the coordinates, and the rest.
fn duct_numbers() -> (Vec<i64>, Vec<f64>, Vec<i64>) {
    let text = std::fs::read_to_string(DUCT).unwrap();
    let all: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let whole = |values: &[f64]| values.iter().map(|&value| value as i64).collect();
    (whole(&all[..7]), all[7..58].to_vec(), whole(&all[58..]))
}

fn ordered(flavour: &str, mut little_endian: Vec<u8>) -> Vec<u8> {
    if !flavour.starts_with('l') {
        little_endian.reverse();
    }
    little_endian
}

pub fn integers(flavour: &str, values: &[i64]) -> Vec<u8> {
    let width = if flavour.ends_with('l') { 8 } else { 4 };
    values.iter().flat_map(|value| ordered(flavour, value.to_le_bytes()[..width].to_vec())).collect()
}

/// The header, and everything else.
pub fn duct_arrays(flavour: &str) -> [Vec<u8>; 2] {
    let (header, xyz, rest) = duct_numbers();
    let real = |&x: &f64| {
        if flavour.contains('8') { x.to_le_bytes().to_vec() } else { (x as f32).to_le_bytes().to_vec() }
    };
    let xyz: Vec<_> = xyz.iter().flat_map(|x| ordered(flavour, real(x))).collect();
    [integers(flavour, &header), [xyz, integers(flavour, &rest)].concat()]
}

pub fn record(flavour: &str, marker_bytes: usize, (opening, closing): (i64, i64), content: &[u8]) -> Vec<u8> {
    let marker =
        |sign: i64| ordered(flavour, (sign * content.len() as i64).to_le_bytes()[..marker_bytes].to_vec());
    [marker(opening), content.to_vec(), marker(closing)].concat()
}

pub fn encode(flavour: &str, arrays: &[Vec<u8>]) -> Vec<u8> {
    let framed = |array: &Vec<u8>| {
        if flavour.contains('r') { record(flavour, 4, (1, 1), array) } else { array.clone() }
    };
    arrays.iter().flat_map(framed).collect()
}

pub fn flavours() -> Vec<String> {
    let stems = ["b8", "b4", "r8", "r4"];
    stems
        .iter()
        .flat_map(|stem| [stem.to_string(), format!("l{stem}"), format!("{stem}l"), format!("l{stem}l")])
        .collect()
}

pub fn duct_text() -> String {
    std::fs::read_to_string(DUCT).unwrap()
}

pub fn bare_duct() -> Mesh {
    parse("duct.ugrid", duct_text())
}

pub fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

pub const PLATE: &str = "5 1 1 0 0 0 0\n0 0 3\n1 0 3\n1 1 3\n0 1 3\n2 0 3\n2 5 3\n1 2 3 4\n0 0\n";
pub const PLATE_EDGES: &str = "5\n1 2 1\n5 2 1\n5 3 20\n3 4 1\n4 1 3\n";
