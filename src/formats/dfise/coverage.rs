//! The items that a dataset has values for: those of its regions, each once, in ascending order.

use std::cell::RefCell;

use once_cell::unsync::OnceCell;

use super::grid::{Grid, GridRegion, index_of};
use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{Mesh, NO_CELL, NO_FACE};
use crate::topology::find_faces;

/// Where a dataset's values lie.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Vertex,
    Edge,
    Face,
    Element,
    Region,
    VertexElement,
    EdgeElement,
}

const WORDS: [(Site, &str); 7] = [
    (Site::Vertex, "vertex"),
    (Site::Edge, "edge"),
    (Site::Face, "face"),
    (Site::Element, "element"),
    (Site::Region, "region"),
    (Site::VertexElement, "vertex_element"),
    (Site::EdgeElement, "edge_element"),
];

impl Site {
    pub fn from_word(word: &str) -> Option<Self> {
        WORDS.iter().find(|(_, own)| *own == word).map(|(site, _)| *site)
    }

    pub fn word(self) -> &'static str {
        WORDS[self as usize].1
    }

    /// Where the faces of a mesh are.
    pub fn of_faces(mesh: &Mesh) -> Self {
        [Self::Vertex, Self::Edge, Self::Face][mesh.dimension - 1]
    }
}

pub struct Coverage<'a> {
    pub mesh: &'a Mesh,
    pub grid: &'a Grid,
    /// The mesh's face for each of the grid's, and the way back.
    faces: OnceCell<[Vec<i32>; 2]>,
    /// A flag for each vertex, edge or face, all false between calls, so that a small region costs little.
    is_marked: RefCell<Vec<bool>>,
}

impl<'a> Coverage<'a> {
    pub fn new(mesh: &'a Mesh, grid: &'a Grid) -> Self {
        Self { mesh, grid, faces: OnceCell::new(), is_marked: RefCell::default() }
    }

    fn face_maps(&self) -> Result<&[Vec<i32>; 2]> {
        self.faces.get_or_try_init(|| {
            let (mesh, table) = (self.mesh, self.mesh.faces()?);
            let forth = match (self.grid.mesh_faces.is_empty(), mesh.dimension) {
                (false, _) => memory::copied(&self.grid.mesh_faces)?,
                (_, 1) => find_faces(mesh, table, memory::collect(0..mesh.node_count() as i32)?.chunks(1))?,
                _ => find_faces(mesh, table, self.grid.edges.iter().map(|ends| ends.as_slice()))?,
            };
            let mut back = memory::filled(table.len(), NO_FACE)?;
            forth
                .iter()
                .zip(0..)
                .filter(|(face, _)| **face != NO_FACE)
                .for_each(|(&face, own)| back[face as usize] = own);
            Ok([forth, back])
        })
    }

    /// The mesh's face, or `NO_FACE`, for each item at [`Site::of_faces`].
    pub fn mesh_faces(&self) -> Result<&[i32]> {
        Ok(&self.face_maps()?[0])
    }

    /// The elements of a region that are faces of the mesh, each with that face.
    pub fn patch_elements(&self, region: &GridRegion) -> Result<Vec<(i32, i32)>> {
        let Some(patch) = region.patch else { return Ok(Vec::new()) };
        let is_face = |element: &i32| self.grid.shape(*element as usize).dimension + 1 == self.mesh.dimension;
        let pairs = region
            .elements
            .iter()
            .copied()
            .filter(is_face)
            .zip(self.mesh.patch_faces(patch)?.iter().copied());
        memory::collect(pairs.filter(|&(_, face)| face != NO_FACE))
    }

    /// Calls `visit` with the vertices, edges or faces of an element, some of them several times.
    fn parts(&self, element: usize, site: Site, visit: &mut impl FnMut(usize)) {
        let (grid, own) = (self.grid, self.grid.elements.row(element).iter().map(|&part| index_of(part)));
        let mut edge = |edge: usize| match site {
            Site::Vertex => grid.edges[edge].iter().for_each(|&vertex| visit(vertex as usize)),
            _ => visit(edge),
        };
        match (grid.shape(element).dimension, site) {
            (2, Site::Vertex | Site::Edge) => own.for_each(edge),
            (3, Site::Vertex | Site::Edge) => {
                own.flat_map(|face| grid.faces.row(face)).for_each(|&part| edge(index_of(part)))
            }
            (0 | 1, Site::Vertex) | (3, Site::Face) => own.for_each(visit),
            _ => {}
        }
    }

    /// The item of each row. At the two Voronoi sites that is the element, once for each vertex or edge.
    pub fn items(&self, site: Site, regions: &[usize]) -> Result<Vec<i32>> {
        let grid = self.grid;
        let elements = || regions.iter().flat_map(|&at| &grid.regions[at].elements).copied();
        let mut items = match site {
            Site::Region => memory::collect(regions.iter().map(|&at| at as i32))?,
            Site::Element | Site::VertexElement | Site::EdgeElement => memory::collect(elements())?,
            _ => return self.parts_of_regions(site, regions),
        };
        items.sort_unstable();
        items.dedup();
        match site {
            Site::VertexElement => self.once_for_each(&items, Site::Vertex),
            Site::EdgeElement => self.once_for_each(&items, Site::Edge),
            _ => Ok(items),
        }
    }

    /// The vertices, edges or faces of some regions, ascending.
    fn parts_of_regions(&self, site: Site, regions: &[usize]) -> Result<Vec<i32>> {
        let count = [self.mesh.node_count(), self.grid.edges.len(), self.grid.faces.len()][site as usize];
        let (mut is_marked, mut found, mut outcome) = (self.is_marked.take(), Vec::new(), Ok(()));
        memory::lengthen(&mut is_marked, count)?;
        let mut add = |part: usize| {
            if !std::mem::replace(&mut is_marked[part], true) && outcome.is_ok() {
                outcome = memory::push(&mut found, part as i32);
            }
        };
        for region in regions.iter().map(|&at| &self.grid.regions[at]) {
            region.elements.iter().for_each(|&element| self.parts(element as usize, site, &mut add));
            // A contact repeats the vertices or edges of its faces, and does not name them.
            if site == Site::of_faces(self.mesh) && site != Site::Vertex {
                let back = &self.face_maps()?[1];
                let own = self.patch_elements(region)?.into_iter().map(|(_, face)| back[face as usize]);
                own.filter(|&own| own != NO_FACE).for_each(|own| add(own as usize));
            }
        }
        outcome?;
        if found.len() > count / 16 {
            // Faster than sorting so many.
            found.clear();
            found.extend((0..count as i32).filter(|&part| is_marked[part as usize]));
        } else {
            found.sort_unstable();
        }
        found.iter().for_each(|&part| is_marked[part as usize] = false);
        self.is_marked.replace(is_marked);
        Ok(found)
    }

    fn once_for_each(&self, elements: &[i32], part: Site) -> Result<Vec<i32>> {
        let (mut rows, mut parts) = (Vec::new(), Vec::new());
        for &element in elements.iter().filter(|&&element| self.grid.cells[element as usize] != NO_CELL) {
            parts.clear();
            self.parts(element as usize, part, &mut |part| parts.push(part));
            parts.sort_unstable();
            parts.dedup();
            // A segment is its own edge.
            (0..parts.len().max(1)).try_for_each(|_| memory::push(&mut rows, element))?;
        }
        Ok(rows)
    }
}
