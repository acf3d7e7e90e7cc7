//! The queries of a mesh that derive their answer at first use.

use std::sync::Arc;

use super::{cell_faces, claim_cells, face_table, geometry, number_edges, patches};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{CellGeometry, CellType, FaceGeometry, FaceTable, Lists, Mesh, NO_CELL, Nodes, item};

impl Mesh {
    /// The face table. It fails where three cells share a face, except on a curved surface or line.
    pub fn faces(&self) -> Result<&FaceTable> {
        self.derived.faces.get_or_try_init(|| self.derive_faces(&Job::unattended(self.threads)))
    }

    /// [`Mesh::faces`], for a caller that wants to see progress. The work is done outside the cell's lock,
    /// since the progress callback may ask for the faces itself.
    pub(crate) fn faces_during(&self, job: &Job) -> Result<&FaceTable> {
        if let Some(table) = self.derived.faces.get() {
            return Ok(table);
        }
        let table = self.derive_faces(job)?;
        Ok(self.derived.faces.get_or_init(|| table))
    }

    fn derive_faces(&self, job: &Job) -> Result<FaceTable> {
        let mut table = face_table::from_cells(self, job).map_err(|error| self.with_file_name(error))?;
        let patch_faces = patches::split_thin_walls_and_match(self, &mut table)?;
        self.derived.patch_faces.get_or_init(|| patch_faces);
        Ok(table)
    }

    /// The faces of each cell, in CGNS face order; a polyhedron's are ascending. A face points out of the
    /// cell that is its owner.
    pub fn cell_faces(&self) -> Result<&Lists> {
        self.derived.cell_faces.get_or_try_init(|| cell_faces::in_side_order(self, self.faces()?))
    }

    /// The id of each face of a patch, or -1 for one that is no cell's face.
    pub fn patch_faces(&self, patch: usize) -> Result<&[i32]> {
        item(&self.patches, patch, "patch")?;
        let table = self.faces()?;
        Ok(&self.derived.patch_faces.get_or_try_init(|| patches::match_faces(self, table))?[patch])
    }

    /// The corners of each face of a patch, as the face table has them: outward on the boundary.
    pub fn patch_nodes(&self, patch: usize) -> Result<&Lists> {
        let faces = self.patch_faces(patch)?;
        let patch = &self.patches[patch];
        patch.oriented.get_or_try_init(|| patches::oriented_loops(patch, faces, self.faces()?))
    }

    /// The two nodes of each edge, numbered as in the mesh's DF-ISE file, or in the one that it would be written
    /// to. A mesh of lines has none, and high-order cells have those between their corners.
    pub fn edges(&self) -> Result<&[[i32; 2]]> {
        let derive = || number_edges(self, &Job::unattended(self.threads)).map(|edges| Arc::new(edges.ends));
        Ok(self.derived.edges.get_or_try_init(derive)?)
    }

    /// A letter for each face: `e` on the boundary, `f` between two regions and `i` within one. They are worked
    /// out from the cells, since those in files are often wrong.
    pub fn face_locations(&self) -> Result<&[u8]> {
        let derive = || {
            let regions = claim_cells(self, &Job::unattended(self.threads))?;
            memory::collect(self.faces()?.cells.iter().map(|&[owner, neighbour]| match neighbour {
                NO_CELL => b'e',
                _ if regions[owner as usize] == regions[neighbour as usize] => b'i',
                _ => b'f',
            }))
        };
        Ok(self.derived.face_locations.get_or_try_init(derive)?)
    }

    /// The size and centre of every cell, from its corners.
    pub fn cell_geometry(&self) -> Result<&CellGeometry> {
        self.derived.cell_geometry.get_or_try_init(|| geometry::of_cells(self, self.polyhedra()?))
    }

    fn polyhedra(&self) -> Result<geometry::Polyhedra<'_>> {
        let has_any = self.cells.census().types.contains(&CellType::POLYHEDRON);
        Ok(if has_any { Some((self.faces()?, self.cell_faces()?)) } else { None })
    }

    /// The first cell whose size would vanish or change sign if the nodes moved to these places.
    pub(crate) fn first_cell_spoilt_by(&self, moved: &Nodes) -> Result<Option<usize>> {
        let polyhedra = self.polyhedra()?;
        Ok((0..self.cell_count()).find(|&cell| {
            let [before, after] =
                [&self.nodes, moved].map(|nodes| geometry::measure_cell(self, nodes, cell, polyhedra).0);
            before != 0.0 && after / before <= 0.0
        }))
    }

    /// The area vector and centre of every face. A point's vector has length 1.
    pub fn face_geometry(&self) -> Result<&FaceGeometry> {
        self.derived.face_geometry.get_or_try_init(|| geometry::of_faces(self, self.faces()?))
    }
}
