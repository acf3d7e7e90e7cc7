//! The faces of each cell: the face table turned round.

use super::sides::{edges, sides};
use crate::error::Result;
use crate::memory;
use crate::mesh::{FaceTable, Lists, Mesh, NO_CELL, Shape};

/// Each cell's faces in ascending order, as `face` where the cell is the owner and `!face` where it is not.
pub fn signed(table: &FaceTable, cell_count: usize) -> Result<Lists> {
    // Shifted by one, so that filling the rows turns each start into the next one's.
    let mut offsets = memory::zeroed::<i64>(cell_count + 2)?;
    for &cell in table.cells.as_flattened().iter().filter(|&&cell| cell != NO_CELL) {
        offsets[cell as usize + 2] += 1;
    }
    (2..offsets.len()).for_each(|cell| offsets[cell] += offsets[cell - 1]);
    let mut faces = memory::zeroed(offsets[cell_count + 1] as usize)?;
    let mut add = |cell: i32, face: i32| {
        let next = &mut offsets[cell as usize + 1];
        faces[*next as usize] = face;
        *next += 1;
    };
    for (face, &[owner, neighbour]) in table.cells.iter().enumerate() {
        add(owner, face as i32);
        if neighbour != NO_CELL {
            add(neighbour, !(face as i32));
        }
    }
    offsets.pop();
    Ok(Lists::ragged(offsets, faces))
}

/// Each cell's faces in the order of its sides. A polyhedron's stay ascending.
pub fn in_side_order(mesh: &Mesh, table: &FaceTable) -> Result<Lists> {
    let mut cell_faces = signed(table, mesh.cell_count())?;
    let mut loop_edges = Vec::new();
    for cell in 0..mesh.cell_count() {
        let (faces, (shape, corners)) = (cell_faces.row_mut(cell), mesh.cells.corners(cell));
        faces.iter_mut().for_each(|face| *face = (*face).max(!*face));
        if shape == Shape::Polygon {
            // A polygon may have too many edges to search for each.
            let key = |a: i32, b: i32| (a.min(b), a.max(b));
            loop_edges.clear();
            memory::reserve(&mut loop_edges, corners.len())?;
            loop_edges.extend(edges(corners).enumerate().map(|(position, (a, b))| (key(a, b), position)));
            loop_edges.sort_unstable();
            faces.sort_unstable_by_key(|&face| {
                let ends = table.nodes.row(face as usize);
                let at = loop_edges.partition_point(|(edge, _)| *edge < key(ends[0], ends[1]));
                loop_edges.get(at).map(|(_, position)| *position)
            });
            continue;
        }
        let mut placed = 0;
        sides(shape, corners, |side| {
            let is_side = |&face: &i32| {
                let nodes = table.nodes.row(face as usize);
                nodes.len() == side.nodes().len() && nodes.iter().all(|node| side.nodes().contains(node))
            };
            if let Some(ahead) = faces[placed..].iter().position(is_side) {
                faces.swap(placed, placed + ahead);
                placed += 1;
            }
        });
    }
    Ok(cell_faces)
}
