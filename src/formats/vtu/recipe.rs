//! Which of VTK's cells stands for a cell or a face of ours, and where each of its points comes from.

use std::rc::Rc;

use super::interpolation::{Position, TINY, polynomial, position, weights};
use super::lattice::{cgns_sites, corners, site_between, vtk_sites};
use crate::base::job::Job;
use crate::base::options::{OptionInfo, OptionValues};
use crate::mesh::{CellType, Shape};

pub const VERSION_OPTION: OptionInfo = OptionInfo {
    key: "vtk_version",
    values: OptionValues::OneOf(&["any", "9.6", "9.7"]),
    default: "any",
    on_read: false,
    on_write: true,
    summary: "write cells that any VTK and meshio read, or the plainest for VTK up to 9.6, or from 9.7 on",
};

/// VTK 9.7 turned its wedges inside out, and a file cannot say which way it means. Lagrange wedges never changed.
#[derive(Clone, Copy, PartialEq)]
pub enum Version {
    Any,
    Old,
    New,
}

impl Version {
    pub fn of(job: &Job) -> Self {
        match job.given(&VERSION_OPTION) {
            Some("9.6") => Self::Old,
            Some("9.7") => Self::New,
            _ => Self::Any,
        }
    }
}

pub const VERTEX: u8 = 1;
const QUADRILATERAL_OF_8: u8 = 23;

pub fn linear_code(shape: Shape) -> u8 {
    match shape {
        Shape::Line => 3,
        Shape::Triangle => 5,
        Shape::Polygon => 7,
        Shape::Quadrilateral => 9,
        Shape::Tetrahedron => 10,
        Shape::Hexahedron => 12,
        Shape::Prism => 13,
        Shape::Pyramid => 14,
        Shape::Polyhedron => 42,
    }
}

fn lagrange_code(shape: Shape) -> u8 {
    match shape {
        Shape::Line => 68,
        Shape::Triangle => 69,
        Shape::Quadrilateral => 70,
        Shape::Tetrahedron => 71,
        Shape::Prism => 73,
        _ => 72,
    }
}

/// The type with just the same nodes, if VTK has one that the reader takes.
fn plain_code(cell_type: CellType, version: Version) -> Option<u8> {
    Some(match cell_type {
        // A wedge suits only some versions, and meshio fails on this pyramid.
        CellType::PENTA_6 | CellType::PENTA_15 | CellType::PYRA_13 if version == Version::Any => return None,
        CellType::BAR_3 => 21,
        CellType::TRI_6 => 22,
        CellType::QUAD_8 => QUADRILATERAL_OF_8,
        CellType::TETRA_10 => 24,
        CellType::HEXA_20 => 25,
        CellType::PENTA_15 => 26,
        CellType::PYRA_13 => 27,
        CellType::QUAD_9 => 28,
        CellType::HEXA_27 => 29,
        _ if cell_type.is_high_order() => return None,
        _ => linear_code(cell_type.shape()),
    })
}

/// A point that VTK's cell needs where ours has no node. Nodes are given by their places in the cell.
pub struct Blend {
    pub weights: Vec<(usize, f64)>,
    /// The corners around it, each with its share in whole numbers. A neighbour finds the same for the same point.
    pub corner_shares: Vec<(usize, u32)>,
}

pub enum Ingredient {
    Node(usize),
    Blend(Rc<Blend>),
}

pub struct Recipe {
    pub code: u8,
    pub points: Vec<Ingredient>,
}

impl Recipe {
    /// For any cell but a polygon or a polyhedron.
    pub fn of_cell(cell_type: CellType, version: Version) -> Self {
        let (shape, order) = (cell_type.shape(), cell_type.order() as i32);
        let (code, targets) = match plain_code(cell_type, version) {
            Some(code) => {
                let is_mirrored = shape == Shape::Prism && version == Version::Old;
                let sites =
                    vtk_sites(shape, order, false).into_iter().take(cell_type.node_count().unwrap_or(0));
                let turned = sites.map(|[i, j, k]| if is_mirrored { [j, i, k] } else { [i, j, k] });
                (code, Vec::from_iter(turned.map(|site| position(site, order))))
            }
            // VTK has no Lagrange pyramid, but a hexahedron whose top is one point has the same shape and values.
            None if shape == Shape::Pyramid => {
                let cube =
                    vtk_sites(Shape::Hexahedron, order, true).into_iter().map(|site| position(site, order));
                (lagrange_code(shape), cube.map(|[x, y, z]| [x * (1.0 - z), y * (1.0 - z), z]).collect())
            }
            None => {
                let sites = vtk_sites(shape, order, true);
                (lagrange_code(shape), sites.into_iter().map(|site| position(site, order)).collect())
            }
        };
        Self { code, points: ingredients(cell_type, &targets) }
    }

    /// For the face of a high-order cell that has its 2 to 4 corners at these places.
    pub fn of_face(cell_type: CellType, places: &[usize]) -> Self {
        let order = cell_type.order() as i32;
        let quadratic = [CellType::BAR_3, CellType::TRI_6, CellType::QUAD_9][places.len() - 2];
        let ends = [0, 1, places.len() - 1].map(|at| corners(cell_type.shape())[places[at]]);
        let sites = vtk_sites(quadratic.shape(), order, true).into_iter();
        let targets = sites.map(|[a, b, _]| position(site_between(ends, [a, b], order), order));
        let mut points = ingredients(cell_type, &Vec::from_iter(targets));
        let code = match plain_code(quadratic, Version::Any).filter(|_| order == 2) {
            Some(_) if matches!(points.last(), Some(Ingredient::Blend(_))) => {
                points.pop();
                QUADRILATERAL_OF_8
            }
            code => code.unwrap_or(lagrange_code(quadratic.shape())),
        };
        Self { code, points }
    }

    pub fn adds_points(&self) -> bool {
        self.points.iter().any(|point| matches!(point, Ingredient::Blend(_)))
    }
}

fn ingredients(cell_type: CellType, targets: &[Position]) -> Vec<Ingredient> {
    let (shape, order) = (cell_type.shape(), cell_type.order() as i32);
    let nodes = &cgns_sites(shape, order)[..cell_type.node_count().unwrap_or(0)];
    let node_at = |target: &Position| {
        nodes
            .iter()
            .position(|&node| position(node, order).iter().zip(target).all(|(a, b)| (a - b).abs() < TINY))
    };
    let missing = Vec::from_iter(targets.iter().copied().filter(|target| node_at(target).is_none()));
    let mut all_weights =
        if missing.is_empty() { Vec::new() } else { weights(cell_type, &missing) }.into_iter();
    let mut blend_at = |target: Position| {
        let share = |&corner| (polynomial(shape, corner, 1, target) * f64::from(order.pow(3))).round() as u32;
        let weights = all_weights.next().into_iter().flatten().enumerate();
        Ingredient::Blend(Rc::new(Blend {
            weights: weights.filter(|(_, weight)| weight.abs() > TINY).collect(),
            corner_shares: corners(shape)
                .iter()
                .map(share)
                .enumerate()
                .filter(|&(_, share)| share > 0)
                .collect(),
        }))
    };
    targets.iter().map(|target| node_at(target).map_or_else(|| blend_at(*target), Ingredient::Node)).collect()
}
