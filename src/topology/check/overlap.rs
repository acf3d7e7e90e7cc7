//! Cells that lie on the same side of a face that they share.

use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{FaceTable, Mesh};
use crate::topology::sides::{direction, sides};

/// Ascending. Cells with another fault are passed over, since an inverted cell overlaps all its neighbours.
pub fn overlapping_cells(mesh: &Mesh, table: &FaceTable, flawed: &[Vec<i32>]) -> Result<Vec<i32>> {
    if mesh.dimension == 1 || !mesh.fills_space() {
        return Ok(Vec::new());
    }
    let cell_faces = mesh.cell_faces()?;
    // How many of each face's cells walk it forward, and how many backward.
    let mut walks = memory::zeroed::<[u8; 2]>(table.interior)?;
    let is_sound = |cell: &usize| flawed.iter().all(|cells| cells.binary_search(&(*cell as i32)).is_err());
    for cell in (0..mesh.cell_count()).filter(is_sound) {
        let ((shape, corners), mut faces) =
            (mesh.cells.corners(cell), cell_faces.row(cell).iter().peekable());
        // The faces come in the order of the sides, but a bridge to a hole is a side without one.
        sides(shape, corners, |side| {
            let is_side = |&&face: &&i32| side.is_on(table.nodes.row(face as usize));
            if let Some(counts) = faces.next_if(is_side).and_then(|&face| walks.get_mut(face as usize)) {
                counts[usize::from(direction(side.nodes()))] += 1;
            }
        });
    }
    let folds = walks.iter().zip(&table.cells).filter(|(counts, _)| counts.contains(&2));
    let mut cells = memory::collect(folds.flat_map(|(_, cells)| *cells))?;
    cells.sort_unstable();
    cells.dedup();
    Ok(cells)
}
