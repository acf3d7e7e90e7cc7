//! Cells, or the faces of patches, in VTK's types and node orders.

use super::arrays::VtuFile;
use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{CellType, Label, Mesh, Shape};
use crate::topology::{UNCLAIMED, claim_cells};

const VERTEX: u8 = 1;
/// The id of a cell in no region.
const NO_SET: i64 = -1;

#[derive(Default)]
pub struct Topology {
    pub types: Vec<u8>,
    connectivity: Vec<i32>,
    ends: Vec<i64>,
    /// For each polyhedron its count of faces, and each face with its count of nodes.
    faces: Vec<i32>,
    face_ends: Vec<i64>,
}

/// The regions or the patches.
pub struct ShownSets<'m> {
    pub array_name: &'static str,
    pub labels: Vec<&'m Label>,
    /// That of each cell's set.
    pub ids: Vec<i64>,
    /// The mesh's face for each cell of a surface.
    pub faces: Option<Vec<i32>>,
}

fn linear_type(shape: Shape) -> u8 {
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

/// A quadratic type's code, and the CGNS node at each place. VTK lists the top edges before the upright ones.
fn quadratic_type(cell_type: CellType) -> Option<(u8, &'static [usize])> {
    const SAME: [usize; 13] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
    const PRISM: [usize; 18] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 14, 9, 10, 11, 15, 16, 17];
    const BRICK: [usize; 27] =
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, 12, 13, 14, 15, 24, 22, 21, 23, 20, 25, 26];
    Some(match cell_type {
        CellType::BAR_3 => (21, &SAME[..3]),
        CellType::TRI_6 => (22, &SAME[..6]),
        CellType::QUAD_8 => (23, &SAME[..8]),
        CellType::QUAD_9 => (28, &SAME[..9]),
        CellType::TETRA_10 => (24, &SAME[..10]),
        CellType::PYRA_13 | CellType::PYRA_14 => (27, &SAME),
        CellType::PENTA_15 => (26, &PRISM[..15]),
        CellType::PENTA_18 => (32, &PRISM),
        CellType::HEXA_20 => (25, &BRICK[..20]),
        CellType::HEXA_27 => (29, &BRICK),
        _ => return None,
    })
}

pub fn of_cells<'m>(mesh: &'m Mesh, job: &Job) -> Result<(Topology, ShownSets<'m>)> {
    let (mut topology, mut straightened) = (Topology::default(), 0);
    for (cell, (&cell_type, nodes)) in mesh.cell_types().iter().zip(mesh.cell_nodes().iter()).enumerate() {
        let (shape, corners) = mesh.cells.corners(cell);
        match quadratic_type(cell_type) {
            Some((code, order)) => topology.add(code, order.iter().map(|&place| nodes[place]))?,
            None => topology.add(linear_type(shape), corners.iter().copied())?,
        }
        straightened += usize::from(cell_type.order() > 2);
        if shape == Shape::Polyhedron {
            topology.add_faces(mesh, cell)?;
        }
    }
    if straightened > 0 {
        job.warn(format!("kept only the corners of {} above second order", counted(straightened, "cell")));
    }
    let labels = Vec::from_iter(mesh.regions.iter().map(|region| &region.label));
    let id_of = |owner: u32| if owner == UNCLAIMED { NO_SET } else { labels[owner as usize].id };
    let ids = memory::collect(claim_cells(mesh, job)?.into_iter().map(id_of))?;
    Ok((topology, ShownSets { array_name: "region", labels, ids, faces: None }))
}

pub fn of_patches<'m>(mesh: &'m Mesh, job: &Job) -> Result<(Topology, ShownSets<'m>)> {
    if mesh.patches.is_empty() {
        return Err(error!(Unsupported, "the mesh has no patches to make a surface of"));
    }
    mesh.faces_during(job)?;
    let (mut topology, mut ids, mut faces) = (Topology::default(), Vec::new(), Vec::new());
    for (at, patch) in mesh.patches.iter().enumerate() {
        memory::append(&mut faces, mesh.patch_faces(at)?)?;
        for corners in mesh.patch_nodes(at)?.iter() {
            let code = if corners.len() == 1 {
                VERTEX
            } else {
                linear_type(CellType::of_loop(corners.len()).shape())
            };
            topology.add(code, corners.iter().copied())?;
            memory::push(&mut ids, patch.id())?;
        }
    }
    let labels = mesh.patches.iter().map(|patch| &patch.label).collect();
    Ok((topology, ShownSets { array_name: "patch", labels, ids, faces: Some(faces) }))
}

impl Topology {
    fn add(&mut self, code: u8, nodes: impl ExactSizeIterator<Item = i32>) -> Result<()> {
        memory::reserve(&mut self.connectivity, nodes.len())?;
        self.connectivity.extend(nodes);
        memory::push(&mut self.ends, self.connectivity.len() as i64)?;
        memory::push(&mut self.types, code)
    }

    fn add_faces(&mut self, mesh: &Mesh, cell: usize) -> Result<()> {
        let (table, faces) = (mesh.faces()?, mesh.cell_faces()?.row(cell));
        memory::push(&mut self.faces, faces.len() as i32)?;
        for face in faces.iter().map(|&face| face as usize) {
            let (corners, start) = (table.nodes.row(face), self.faces.len() + 1);
            memory::push(&mut self.faces, corners.len() as i32)?;
            memory::append(&mut self.faces, corners)?;
            if table.cells[face][0] != cell as i32 {
                self.faces[start..].reverse();
            }
        }
        if self.face_ends.is_empty() {
            self.face_ends = memory::filled(mesh.cell_count(), -1)?;
        }
        self.face_ends[cell] = self.faces.len() as i64;
        Ok(())
    }

    pub fn add_to(self, document: &mut VtuFile) -> Result<()> {
        document.array("connectivity", 1, self.connectivity.into())?;
        document.array("offsets", 1, self.ends.into())?;
        document.array("types", 1, self.types.into())?;
        if !self.faces.is_empty() {
            document.array("faces", 1, self.faces.into())?;
            document.array("faceoffsets", 1, self.face_ends.into())?;
        }
        Ok(())
    }
}
