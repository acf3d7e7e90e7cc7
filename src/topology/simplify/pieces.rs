//! The pieces that polygons and polyhedra fall into, and the nodes that are added for them.

use super::hanging::HangingNodes;
use super::triangulate::{ears, is_convex, suits_a_fan};
use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::mesh::{CellType, Cells, Lists, Mesh, NO_CELL, Nodes, Vector, check_count};
use crate::topology::geometry::loop_area;
use crate::topology::sides::{edges, reverse_loop};

/// Pieces follow the order of what they came from.
#[derive(Default)]
pub struct Parents(pub Vec<i32>);

impl Parents {
    pub fn pieces_of(&self, parent: i32) -> std::ops::Range<usize> {
        self.0.partition_point(|&own| own < parent)..self.0.partition_point(|&own| own <= parent)
    }
}

#[derive(Default)]
pub struct Pieces {
    /// The mesh's nodes, and then the new ones.
    pub coordinates: Vec<f64>,
    /// The old nodes around each new one.
    pub surroundings: Lists,
    pub cells: Cells,
    pub cell_parents: Parents,
    /// The pieces of the mesh's faces, which point as those do.
    pub faces: Lists,
    pub face_parents: Parents,
    /// Each face that became a fan, ascending, with the node in its middle.
    pub face_middles: Vec<(i32, i32)>,
}

pub fn cannot_split(mesh: &Mesh, cell: usize, why: &str) -> Error {
    error!(Unsupported, "cannot split cell {}: {why}", mesh.origin.numbering.number(cell))
}

impl Pieces {
    pub fn of(mesh: &Mesh) -> Result<Self> {
        let mut pieces = Self { coordinates: memory::copied(mesh.coordinates())?, ..Self::default() };
        let mut is_split = memory::collect(mesh.cells.types.iter().map(|own| own.node_count().is_none()))?;
        pieces.cut_faces(mesh, &mut is_split)?;
        for (cell, is_split) in is_split.into_iter().enumerate() {
            if !is_split {
                pieces.add_cell(cell, mesh.cells.types[cell], mesh.cells.nodes.row(cell))?;
            } else if mesh.dimension == 2 {
                pieces.cut_polygon(mesh, cell)?;
            } else {
                pieces.cut_solid(mesh, cell)?;
            }
        }
        check_count(pieces.cells.len() as u64, "cells")?;
        Ok(pieces)
    }

    fn add_node(&mut self, mesh: &Mesh, point: Vector, around: &[i32]) -> Result<i32> {
        let node = check_count((mesh.node_count() + self.surroundings.len()) as u64 + 1, "nodes")? - 1;
        memory::append(&mut self.coordinates, &point.0[..mesh.space_dimension()])?;
        self.surroundings.push(around).map(|()| node as i32)
    }

    fn add_cell(&mut self, parent: usize, cell_type: CellType, nodes: &[i32]) -> Result<()> {
        memory::push(&mut self.cells.types, cell_type)?;
        memory::push(&mut self.cell_parents.0, parent as i32)?;
        self.cells.nodes.push(nodes)
    }

    /// Also gives the node that it added in the middle, if any.
    fn triangles(
        &mut self,
        mesh: &Mesh,
        corners: &[i32],
        cell: usize,
    ) -> Result<(Vec<[i32; 3]>, Option<i32>)> {
        if !suits_a_fan(&mesh.nodes, corners) {
            let why = "a loop of its nodes crosses itself, has no area or is too long";
            return Ok((ears(&mesh.nodes, corners)?.ok_or_else(|| cannot_split(mesh, cell, why))?, None));
        }
        // The mean of equal numbers need not equal them, and a flat mesh must stay flat.
        let first = mesh.nodes.point(corners[0]);
        let offsets = corners.iter().map(|&node| mesh.nodes.point(node) - first).sum::<Vector>();
        let middle = self.add_node(mesh, first + offsets * (1.0 / corners.len() as f64), corners)?;
        let fan = edges(corners).map(|(from, to)| [from, to, middle]);
        Ok((memory::collect(fan)?, Some(middle)))
    }

    fn cut_polygon(&mut self, mesh: &Mesh, cell: usize) -> Result<()> {
        let mut corners = memory::copied(mesh.cells.nodes.row(cell))?;
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if corners.len() == 3 {
            return self.add_cell(cell, CellType::TRI_3, &corners);
        }
        let (triangles, _) = self.triangles(mesh, &corners, cell)?;
        if triangles.is_empty() {
            return Err(cannot_split(mesh, cell, "it has no area"));
        }
        triangles.iter().try_for_each(|triangle| self.add_cell(cell, CellType::TRI_3, triangle))
    }

    /// A standard cell has to be split too if a node hangs on one of its edges.
    fn cut_faces(&mut self, mesh: &Mesh, is_split: &mut [bool]) -> Result<()> {
        let table = mesh.faces()?;
        if mesh.dimension == 2 {
            self.face_parents.0 = memory::collect(0..table.len() as i32)?;
            return self.faces.append(&table.nodes);
        }
        let (hanging, mut whole) = (HangingNodes::of(mesh)?, Vec::new());
        for (face, corners) in table.nodes.iter().enumerate() {
            let cells =
                || table.cells[face].into_iter().filter(|&cell| cell != NO_CELL).map(|cell| cell as usize);
            hanging.complete(corners, &mut whole)?;
            let must_be_cut = whole.len() > corners.len().min(4);
            if must_be_cut {
                cells().for_each(|cell| is_split[cell] = true);
            }
            let would_spoil_a_pyramid =
                || whole.len() == 4 && cells().all(|cell| is_split[cell]) && !is_convex(&mesh.nodes, &whole);
            if must_be_cut || would_spoil_a_pyramid() {
                let (triangles, middle) = self.triangles(mesh, &whole, table.cells[face][0] as usize)?;
                middle
                    .iter()
                    .try_for_each(|&node| memory::push(&mut self.face_middles, (face as i32, node)))?;
                self.faces.push_rows(triangles.len(), 3, triangles.as_flattened())?;
            } else {
                self.faces.push(corners)?;
            }
            let added = self.faces.len() - self.face_parents.0.len();
            memory::reserve(&mut self.face_parents.0, added)?;
            self.face_parents.0.resize(self.faces.len(), face as i32);
        }
        Ok(())
    }

    /// Each piece of the cell's surface becomes the base of a cone to one node inside.
    fn cut_solid(&mut self, mesh: &Mesh, cell: usize) -> Result<()> {
        let (table, mut bases, mut planes) = (mesh.faces()?, Lists::default(), Vec::new());
        for &face in mesh.cell_faces()?.row(cell) {
            for piece in self.face_parents.pieces_of(face) {
                bases.push(self.faces.row(piece))?;
                if table.cells[face as usize][0] == cell as i32 {
                    reverse_loop(bases.row_mut(bases.len() - 1));
                }
            }
        }
        for base in bases.iter() {
            let points = base.iter().flat_map(|&node| &self.coordinates[3 * node as usize..][..3]);
            let (own, corners) = (Nodes::new(3, points.copied().collect()), &[0, 1, 2, 3][..base.len()]);
            memory::push(&mut planes, (own.mean(corners), loop_area(&own, corners).unit()))?;
        }
        let centroid = &mesh.cell_geometry()?.centroids[3 * cell..][..3];
        let apex = point_that_sees(&planes, Vector([centroid[0], centroid[1], centroid[2]]))
            .ok_or_else(|| cannot_split(mesh, cell, "no point inside it sees all of its faces"))?;
        let apex = self.add_node(mesh, apex, mesh.cells.corners(cell).1)?;
        bases.iter().try_for_each(|base| match *base {
            [a, b, c] => self.add_cell(cell, CellType::TETRA_4, &[a, b, c, apex]),
            _ => self.add_cell(cell, CellType::PYRA_5, &[base[0], base[1], base[2], base[3], apex]),
        })
    }
}

/// A point on the inner side of every plane, each given by a point and its unit normal. It is `start` if that will
/// do. Otherwise the search steps away from the nearest plane, in ever smaller steps.
fn point_that_sees(planes: &[(Vector, Vector)], start: Vector) -> Option<Vector> {
    const STEPS: usize = 2000;
    const SHRINKING: f64 = 0.993;
    const LEAST_CLEARANCE: f64 = 1e-9;
    let nearest = |point: Vector| {
        let distances = planes.iter().map(|&(on, normal)| ((point - on).dot(normal), normal));
        distances.min_by(|one, other| one.0.total_cmp(&other.0))
    };
    let mut step = planes.iter().map(|&(on, _)| (on - start).length()).fold(0.0, f64::max) / 10.0;
    let (mut point, mut best, enough) = (start, (nearest(start)?.0, start), LEAST_CLEARANCE * step);
    for _ in 0..if best.0 > enough { 0 } else { STEPS } {
        let (clearance, normal) = nearest(point)?;
        if clearance > best.0 {
            best = (clearance, point);
        }
        point += normal * step;
        step *= SHRINKING;
    }
    (best.0 > enough).then_some(best.1)
}
