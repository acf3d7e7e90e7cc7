//! The cells of a source that has several zones, before the zones' nodes are joined.

use std::collections::HashSet;
use std::ops::Range;

use super::{Draft, FaceMesh};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{CellType, Cells, FaceTable, Lists, NO_CELL, Nodes, Numbering, Renumbering, check_count};
use crate::topology::join::join_faces;
use crate::topology::{MergedNodes, edges};

/// Each zone adds its cells, listed by node or told by their faces. Nodes are numbered zone after zone.
#[derive(Default)]
pub struct ZoneCells {
    /// Some zone's cells are told by their faces, so the whole mesh is built from faces.
    is_face_based: bool,
    pub cell_count: usize,
    pub listed: Cells,
    /// Where it is face-based, the place of each listed cell among all.
    listed_ids: Vec<i32>,
    declared: Vec<Option<CellType>>,
    pub faces: FaceTable,
    /// Two of these faces stay apart even on a join.
    pub walls: HashSet<i32>,
}

impl ZoneCells {
    pub fn new(is_face_based: bool) -> Self {
        Self { is_face_based, ..Self::default() }
    }

    /// Their nodes count from `first_node`.
    pub fn add_listed_cells(&mut self, mut cells: Cells, first_node: usize) -> Result<()> {
        if first_node > 0 {
            cells.nodes.values_mut().iter_mut().for_each(|node| *node += first_node as i32);
        }
        let ids = self.add_unlisted_cells(cells.len(), None)?;
        if self.is_face_based {
            memory::append(&mut self.listed_ids, &memory::collect(ids.start as i32..ids.end as i32)?)?;
        }
        match self.listed.len() {
            0 => self.listed = cells,
            _ => self.listed.append(&cells)?,
        }
        Ok(())
    }

    /// Cells that faces will name. Returns their numbers.
    pub fn add_unlisted_cells(&mut self, count: usize, declared: Option<CellType>) -> Result<Range<usize>> {
        let ids = self.cell_count..check_count((self.cell_count + count) as u64, "cells")?;
        self.cell_count = ids.end;
        if self.is_face_based {
            memory::reserve(&mut self.declared, count)?;
            self.declared.resize(ids.end, declared);
        }
        Ok(ids)
    }

    /// A face that has no cell yet.
    pub fn add_face(&mut self, corners: &[i32], first_node: usize) -> Result<usize> {
        let face = check_count(self.faces.len() as u64 + 1, "faces")? - 1;
        self.faces.nodes.push(corners)?;
        self.faces.nodes.row_mut(face).iter_mut().for_each(|node| *node += first_node as i32);
        memory::push(&mut self.faces.cells, [NO_CELL; 2]).map(|()| face)
    }

    /// The length of the shortest edge at each node, or something near it.
    pub fn shortest_edges(&self, nodes: &Nodes) -> Result<Vec<f64>> {
        let mut shortest = memory::filled(nodes.len(), f64::INFINITY)?;
        let mut note = |(from, to): (i32, i32)| {
            let length = (nodes.point(from) - nodes.point(to)).length();
            for node in [from, to].into_iter().filter(|_| length > 0.0) {
                shortest[node as usize] = shortest[node as usize].min(length);
            }
        };
        self.faces.nodes.iter().flat_map(edges).for_each(&mut note);
        for (shape, corners) in (0..self.listed.len()).map(|cell| self.listed.corners(cell)) {
            match shape.solid_faces() {
                [] => edges(corners).for_each(&mut note),
                faces => faces.iter().for_each(|face| {
                    (0..face.len())
                        .for_each(|at| note((corners[face[at]], corners[face[(at + 1) % face.len()]])))
                }),
            }
        }
        Ok(shortest)
    }

    /// Also returns where each of `faces` went in the mesh's table.
    pub fn into_draft(
        mut self,
        dimension: usize,
        nodes: Nodes,
        merged: &MergedNodes,
        job: &Job,
    ) -> Result<(Draft, Renumbering)> {
        if !self.is_face_based {
            merged.renumber(self.listed.nodes.values_mut());
            return Ok((
                Draft::from_cells(dimension, nodes, self.listed, job.threads),
                Renumbering::default(),
            ));
        }
        let joined = join_faces(&mut self.faces, (&self.listed, &self.listed_ids), merged, &self.walls)?;
        let source = FaceMesh {
            dimension,
            nodes,
            faces: self.faces,
            cell_count: self.cell_count,
            declared: self.declared,
            has_hanging_nodes: false,
            keeps_open_cells: true,
            numbering: Numbering::default(),
        };
        let (mut draft, order) = source.into_draft(job)?;
        if !self.listed_ids.is_empty() {
            merged.renumber(self.listed.nodes.values_mut());
            draft.mesh.cells = with_listed(&draft.mesh.cells, &self.listed, &self.listed_ids)?;
        }
        Ok((draft, joined.then(order)))
    }
}

/// Cells that the file lists by node stay as it has them, and not as their faces gave them back.
fn with_listed(rebuilt: &Cells, listed: &Cells, ids: &[i32]) -> Result<Cells> {
    let (mut types, mut nodes, mut next) = (memory::with_capacity(rebuilt.len())?, Lists::default(), 0);
    for cell in 0..rebuilt.len() {
        let is_listed = ids.get(next) == Some(&(cell as i32));
        let (source, row) = if is_listed { (listed, next) } else { (rebuilt, cell) };
        types.push(source.types[row]);
        nodes.push(source.nodes.row(row))?;
        next += usize::from(is_listed);
    }
    Ok(Cells::new(types, nodes))
}
