//! The nodes of high-order cells beyond their corners. CGNS lists those on edges first, edge after edge, and
//! then those on faces, in the order of the faces.

use super::sides::edges;
use crate::mesh::{CellType, Shape};

const FACE_TYPES: [CellType; 11] = [
    CellType::BAR_3,
    CellType::BAR_4,
    CellType::BAR_5,
    CellType::TRI_6,
    CellType::TRI_9,
    CellType::TRI_10,
    CellType::TRI_12,
    CellType::QUAD_8,
    CellType::QUAD_9,
    CellType::QUAD_12,
    CellType::QUAD_P4_16,
];

fn edges_of(shape: Shape) -> &'static [[usize; 2]] {
    match shape {
        Shape::Line => &[[0, 1]],
        Shape::Triangle => &[[0, 1], [1, 2], [2, 0]],
        Shape::Quadrilateral => &[[0, 1], [1, 2], [2, 3], [3, 0]],
        Shape::Tetrahedron => &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
        Shape::Pyramid => &[[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 4], [2, 4], [3, 4]],
        Shape::Prism => &[[0, 1], [1, 2], [2, 0], [0, 3], [1, 4], [2, 5], [3, 4], [4, 5], [5, 3]],
        Shape::Hexahedron => {
            &[[0, 1], [1, 2], [2, 3], [3, 0], [0, 4], [1, 5], [2, 6], [3, 7], [4, 5], [5, 6], [6, 7], [7, 4]]
        }
        Shape::Polygon | Shape::Polyhedron => &[],
    }
}

/// A high-order cell.
struct Curved<'a> {
    cell_type: CellType,
    corners: &'a [i32],
    on_edges: &'a [i32],
    inner: &'a [i32],
    per_edge: usize,
}

impl<'a> Curved<'a> {
    fn new(cell_type: CellType, nodes: &'a [i32]) -> Self {
        let per_edge = cell_type.order() - 1;
        let (corners, rest) = nodes.split_at(cell_type.shape().corner_count().unwrap_or(nodes.len()));
        let (on_edges, inner) = rest.split_at(per_edge * edges_of(cell_type.shape()).len());
        Self { cell_type, corners, on_edges, inner, per_edge }
    }

    /// Adds the nodes between two corners, in that direction.
    fn add_edge(&self, (from, to): (i32, i32), nodes: &mut Vec<i32>) -> Option<()> {
        let ends = |edge: &[usize; 2]| edge.map(|corner| self.corners[corner]);
        let all = edges_of(self.cell_type.shape());
        let at = all.iter().position(|edge| ends(edge) == [from, to] || ends(edge) == [to, from])?;
        let start = nodes.len();
        nodes.extend(&self.on_edges[at * self.per_edge..][..self.per_edge]);
        if ends(&all[at])[0] != from {
            nodes[start..].reverse();
        }
        Some(())
    }

    /// The solids whose faces have at most one inner node. Where more lie depends on more than the face.
    fn has_plain_faces(&self) -> bool {
        use CellType as T;
        self.inner.is_empty() || matches!(self.cell_type, T::PYRA_14 | T::PENTA_18 | T::HEXA_27 | T::TETRA_20)
    }

    fn centre_of(&self, face: &[i32]) -> Option<i32> {
        let mut faces = self.cell_type.shape().solid_faces().iter();
        let at = faces.position(|corners| {
            corners.len() == face.len() && corners.iter().all(|&at| face.contains(&self.corners[at]))
        })?;
        self.inner.get(at).copied().filter(|_| self.has_plain_faces())
    }
}

/// A face of a cell as an element of the cell's order. Of its inner nodes it keeps only a single one.
pub fn curved_face(cell_type: CellType, cell: &[i32], face: &[i32]) -> Option<(CellType, Vec<i32>)> {
    let (cell, mut nodes) = (Curved::new(cell_type, cell), face.to_vec());
    edges(face)
        .take(if face.len() == 2 { 1 } else { face.len() })
        .try_for_each(|edge| cell.add_edge(edge, &mut nodes))?;
    nodes.extend(cell.centre_of(face));
    let fits = |other: &CellType| {
        other.shape().corner_count() == Some(face.len())
            && other.order() == cell_type.order()
            && other.node_count() == Some(nodes.len())
    };
    Some((FACE_TYPES.into_iter().find(fits)?, nodes))
}

/// The nodes of the cell's mirror image, for the types whose every node the corners place.
pub fn mirrored(cell_type: CellType, nodes: &[i32]) -> Option<Vec<i32>> {
    let (shape, places) = (cell_type.shape(), Vec::from_iter(0..nodes.len() as i32));
    // Places are mirrored, and not nodes, since a collapsed cell repeats those.
    let cell = Curved::new(cell_type, &places);
    let mut image = cell.corners.to_vec();
    shape.mirror(&mut image);
    for &[from, to] in edges_of(shape) {
        cell.add_edge((image[from], image[to]), &mut image)?;
    }
    for face in shape.solid_faces() {
        image.extend(cell.centre_of(&Vec::from_iter(face.iter().map(|&corner| image[corner]))));
    }
    if image.len() + 1 == nodes.len() {
        image.push(places[image.len()]);
    }
    (image.len() == nodes.len()).then(|| image.iter().map(|&place| nodes[place as usize]).collect())
}
