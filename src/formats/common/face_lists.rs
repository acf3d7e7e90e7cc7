//! The limits of formats that store faces, from which their readers rebuild the cells.

use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::{CellType, Mesh};
use crate::topology::edges;

/// Refuses open polyhedra and polygons of several loops, which no reader could rebuild.
pub fn refuse_cells_beyond_rebuilding(mesh: &Mesh, format: &str) -> Result<()> {
    let number = |cell: usize| mesh.origin.numbering.number(cell);
    if let Some(cell) = mesh.origin.open_cell {
        return Err(error!(
            Unsupported,
            "{format} cannot hold cell {}, which its faces do not close",
            number(cell)
        ));
    }
    let mut starts = Vec::new();
    for cell in (0..mesh.cell_count()).filter(|&cell| mesh.cell_types()[cell] == CellType::POLYGON) {
        let own = edges(mesh.cells.nodes.row(cell));
        starts.clear();
        own.filter(|(from, to)| from != to).try_for_each(|(from, _)| memory::push(&mut starts, from))?;
        starts.sort_unstable();
        if starts.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(error!(
                Unsupported,
                "{format} cannot hold cell {}, a polygon of several loops; set polyhedra=split",
                number(cell)
            ));
        }
    }
    Ok(())
}
