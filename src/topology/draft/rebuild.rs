//! A draft from a list of faces: orders the face table and rebuilds the cells.

use std::ops::Range;

use bytemuck::cast_slice;

use super::Draft;
use crate::base::error::{Result, counted, error};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::mesh::{CellType, Cells, FaceTable, Lists, NO_CELL, Nodes, Numbering, Renumbering};
use crate::topology::cell_faces;
use crate::topology::geometry::tetrahedron_size;
use crate::topology::orientation::turn_faces_outward;
use crate::topology::recognise::Recogniser;
use crate::topology::sides::reverse_loop;
use crate::topology::solids::{self, BATCH};

/// A mesh as a face-based source gives it. Indices are in range, each face has as many nodes as the dimension
/// needs, and its two cells differ.
pub struct FaceMesh {
    pub dimension: usize,
    pub nodes: Nodes,
    /// In any order. Either cell may be missing, and normals should point out of the first.
    pub faces: FaceTable,
    pub cell_count: usize,
    /// Empty, or the type that the source claims for each cell.
    pub declared: Vec<Option<CellType>>,
    /// The source is refined, so polyhedra whose edges do not pair up are to be expected.
    pub has_hanging_nodes: bool,
    /// A declared polyhedron that its faces do not close is kept, with a warning. Cut-cell solvers write such.
    pub keeps_open_cells: bool,
    pub numbering: Numbering,
}

/// How many cells have some flaw, and the first of them.
#[derive(Clone, Copy, Default)]
struct FlawCount {
    count: usize,
    first: usize,
}

impl FlawCount {
    fn add(&mut self, more: Self) {
        if self.count == 0 || (more.count > 0 && more.first < self.first) {
            self.first = more.first;
        }
        self.count += more.count;
    }

    #[inline]
    fn note(&mut self, cell: usize, flawed: bool) {
        if flawed {
            self.add(Self { count: 1, first: cell });
        }
    }
}

#[derive(Default)]
struct Rebuilt {
    cells: Cells,
    open: FlawCount,
    kept_open: FlawCount,
    inverted: FlawCount,
    retyped: FlawCount,
    unmatched_edges: FlawCount,
}

impl FaceMesh {
    /// Also returns where each of the source's faces went in the table.
    pub fn into_draft(mut self, job: &Job) -> Result<(Draft, Renumbering)> {
        // Checked first, so that a bare count cannot make us allocate.
        if self.cell_count > self.faces.len() {
            let (faces, cells) = (counted(self.faces.len(), "face"), counted(self.cell_count, "cell"));
            return Err(error!(Topology, "{faces} cannot enclose {cells}"));
        }
        let order = order_faces(&mut self.faces, job.threads)?;
        let cell_faces = cell_faces::signed(&self.faces, self.cell_count, job.threads)?;
        let mut rebuilt = self.rebuild_cells(&cell_faces, job)?;
        if self.dimension > 1 && rebuilt.open.count + rebuilt.kept_open.count + rebuilt.inverted.count > 0 {
            let turned = turn_faces_outward(self.dimension, &self.nodes, &mut self.faces, &cell_faces)?;
            if turned > 0 {
                job.warn(format!("turned {} that pointed the wrong way", counted(turned, "face")));
                drop(rebuilt);
                rebuilt = self.rebuild_cells(&cell_faces, job)?;
            }
        }
        self.report_flaws(&rebuilt, &cell_faces, job)?;
        let mut draft = Draft::from_cells(self.dimension, self.nodes, rebuilt.cells, job.threads);
        draft.set_numbering(self.numbering);
        draft.set_faces(self.faces);
        draft.mesh.origin.open_cell = (rebuilt.kept_open.count > 0).then_some(rebuilt.kept_open.first);
        Ok((draft, order))
    }

    fn rebuild_cells(&self, cell_faces: &Lists, job: &Job) -> Result<Rebuilt> {
        let mut all = Rebuilt::default();
        memory::reserve(&mut all.cells.types, self.cell_count)?;
        // Exact for lines, polygons and tetrahedra, which have as many nodes as faces.
        all.cells.nodes.reserve(cell_faces.values().len())?;
        job.threads.in_blocks(
            self.cell_count,
            |cells, block| self.rebuild_block(cell_faces, cells, block),
            |cells, block| {
                all.cells.append(&block.cells)?;
                all.open.add(block.open);
                all.kept_open.add(block.kept_open);
                all.inverted.add(block.inverted);
                all.retyped.add(block.retyped);
                all.unmatched_edges.add(block.unmatched_edges);
                job.report(stage::BUILDING_CELLS, cells.end as u64, self.cell_count as u64)
            },
        )?;
        Ok(all)
    }

    fn rebuild_block(&self, cell_faces: &Lists, cells: Range<usize>, block: &mut Rebuilt) -> Result<()> {
        let signed = self.nodes.constant_from(self.dimension);
        let mut recogniser = Recogniser::new(self.dimension, &self.nodes, &self.faces.nodes);
        *block = Rebuilt { cells: std::mem::take(&mut block.cells), ..Rebuilt::default() };
        block.cells.types.clear();
        block.cells.nodes.clear();
        memory::reserve(&mut block.cells.types, cells.len())?;
        block.cells.nodes.reserve(cell_faces.span(cells.clone()).len())?;
        for first in cells.clone().step_by(BATCH) {
            let batch = first..cells.end.min(first + BATCH);
            if !self.add_tetrahedra(cell_faces, batch.clone(), block)? {
                for cell in batch {
                    self.add_cell(cell, cell_faces, &mut recogniser, signed, block)?;
                }
            }
        }
        Ok(())
    }

    /// Adds none unless all are tetrahedra that the source does not call something else.
    fn add_tetrahedra(&self, cell_faces: &Lists, batch: Range<usize>, block: &mut Rebuilt) -> Result<bool> {
        let mut declared = self.declared.get(batch.clone()).unwrap_or_default().iter().flatten();
        if self.dimension != 3
            || self.faces.nodes.width() != Some(3)
            || !cell_faces.rows(batch.clone()).all(|faces| faces.len() == 4)
            || declared.any(|&own| own != CellType::TETRA_4)
        {
            return Ok(false);
        }
        let (triangles, signed_faces) =
            (self.faces.nodes.values(), &cell_faces.values()[cell_faces.span(batch.clone())]);
        let Some(found) = solids::tetrahedra(cast_slice(triangles), cast_slice(signed_faces)) else {
            return Ok(false);
        };
        block.cells.types.extend(std::iter::repeat_n(CellType::TETRA_4, batch.len()));
        block.cells.nodes.push_rows(batch.len(), 4, found[..batch.len()].as_flattened())?;
        for (cell, corners) in batch.zip(found) {
            block.inverted.note(cell, tetrahedron_size(&self.nodes, corners) < 0.0);
        }
        Ok(true)
    }

    #[inline]
    fn add_cell(
        &self,
        cell: usize,
        cell_faces: &Lists,
        recogniser: &mut Recogniser,
        has_sign: bool,
        block: &mut Rebuilt,
    ) -> Result<()> {
        let declared = self.declared.get(cell).copied().flatten();
        let general = matches!(declared, Some(CellType::POLYGON | CellType::POLYHEDRON));
        let Some(found) = recogniser.recognise(cell_faces.row(cell), general)? else {
            let is_kept = self.keeps_open_cells
                && declared == Some(CellType::POLYHEDRON)
                && !recogniser.corners.is_empty();
            block.open.note(cell, !is_kept);
            block.kept_open.note(cell, is_kept);
            block.cells.types.push(CellType::POLYHEDRON);
            return block.cells.nodes.push(&recogniser.corners);
        };
        block.inverted.note(cell, has_sign && found.size < 0.0);
        block.retyped.note(cell, declared.is_some_and(|declared| declared != found.cell_type));
        block.unmatched_edges.note(cell, found.has_unmatched_edges && !self.has_hanging_nodes);
        block.cells.types.push(found.cell_type);
        block.cells.nodes.push(&recogniser.corners)
    }

    fn report_flaws(&self, rebuilt: &Rebuilt, cell_faces: &Lists, job: &Job) -> Result<()> {
        let FlawCount { count, first } = rebuilt.open;
        if count > 0 {
            let (cell, faces) = (self.numbering.number(first), counted(cell_faces.row(first).len(), "face"));
            let all = counted(count, "open cell");
            return Err(error!(Topology, "cell {cell} is not closed by its {faces} ({all} in all)"));
        }
        for (tally, flaw) in [
            (rebuilt.kept_open, "not closed by their faces, and so without a true size"),
            (rebuilt.inverted, "folded over, with a negative size"),
            (rebuilt.retyped, "typed by their faces, which contradict the declared type"),
            (rebuilt.unmatched_edges, "closed in space, but with edges that do not pair up"),
        ] {
            if tally.count > 0 {
                let (cells, first) = (counted(tally.count, "cell"), self.numbering.number(tally.first));
                job.warn(format!("{cells} {flaw}; the first is cell {first}"));
            }
        }
        Ok(())
    }
}

/// Gives every face an owner and moves the interior faces to the front, otherwise keeping the order.
pub fn order_faces(table: &mut FaceTable, threads: Threads) -> Result<Renumbering> {
    let is_inner = |cells: &[i32; 2]| (cells[0] | cells[1]) >= 0;
    table.interior = table.cells.partition_point(is_inner);
    let (inner, outer) = table.cells.split_at(table.interior);
    if !threads.any(inner, |cells| !is_inner(cells))
        && !threads.any(outer, |cells| (cells[0] < 0) | (cells[1] >= 0))
    {
        return Ok(Renumbering::default());
    }
    let mut in_order = true;
    table.interior = 0;
    for (face, cells) in table.cells.iter_mut().enumerate() {
        if cells[0] == NO_CELL {
            cells.reverse();
            reverse_loop(table.nodes.row_mut(face));
        } else if cells[1] != NO_CELL {
            in_order &= table.interior == face;
            table.interior += 1;
        }
    }
    if in_order {
        return Ok(Renumbering::default());
    }
    let cells = &table.cells;
    let group = |boundary| (0..cells.len()).filter(move |&face| (cells[face][1] == NO_CELL) == boundary);
    let order = group(false).chain(group(true));
    let (mut places, mut moved) = (memory::zeroed(cells.len())?, memory::with_capacity(cells.len())?);
    for face in order.clone() {
        places[face] = moved.len() as i32;
        moved.push(cells[face]);
    }
    table.nodes = table.nodes.select(order)?;
    table.cells = moved;
    Ok(Renumbering::new(places))
}
