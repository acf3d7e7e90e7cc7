//! Finds boundary faces by their nodes.

use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::Mesh;
use std::collections::HashSet;

/// The boundary faces, by their first node.
pub struct Skin {
    faces: Vec<(i32, i32)>,
}

impl Skin {
    pub fn new(mesh: &Mesh) -> Result<Self> {
        Self::from_face(mesh, mesh.faces()?.interior)
    }

    /// With the interior faces too.
    pub fn of_all_faces(mesh: &Mesh) -> Result<Self> {
        Self::from_face(mesh, 0)
    }

    fn from_face(mesh: &Mesh, first: usize) -> Result<Self> {
        let table = mesh.faces()?;
        let mut faces =
            memory::collect((first..table.len()).map(|face| (table.nodes.row(face)[0], face as i32)))?;
        faces.sort_unstable();
        Ok(Self { faces })
    }

    fn starting_at(&self, node: i32) -> impl Iterator<Item = i32> {
        let start = self.faces.partition_point(|&(first, _)| first < node);
        self.faces[start..].iter().take_while(move |(first, _)| *first == node).map(|(_, face)| *face)
    }

    /// The faces whose corners are all among these sorted nodes, ascending.
    pub fn within(&self, mesh: &Mesh, nodes: &[i32]) -> Result<Vec<i32>> {
        let table = mesh.faces()?;
        let is_inside =
            |&face: &i32| table.nodes.row(face as usize).iter().all(|node| nodes.binary_search(node).is_ok());
        let mut faces =
            memory::collect(nodes.iter().flat_map(|&node| self.starting_at(node)).filter(is_inside))?;
        faces.sort_unstable();
        Ok(faces)
    }

    /// The face on exactly these corners.
    pub fn find(&self, mesh: &Mesh, corners: &[i32]) -> Option<i32> {
        let (table, wanted) = (mesh.faces().ok()?, HashSet::<&i32>::from_iter(corners));
        let is_it = |&face: &i32| {
            table.nodes.row(face as usize).len() == corners.len()
                && table.nodes.row(face as usize).iter().all(|node| wanted.contains(node))
        };
        corners.iter().flat_map(|&node| self.starting_at(node)).find(is_it)
    }
}
