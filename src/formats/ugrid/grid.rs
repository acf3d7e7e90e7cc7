//! The arrays that every grid has, read and checked. Indices come out counted from 0, in CGNS order.

use super::values::NumberStream;
use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::io::Layout;
use crate::mesh::{CellType, Cells, Lists, check_count, count_from_zero};
use crate::topology::{has_repeats, sides};

pub const FACE_TYPES: [CellType; 2] = [CellType::TRI_3, CellType::QUAD_4];
pub const SOLID_TYPES: [CellType; 4] =
    [CellType::TETRA_4, CellType::PYRA_5, CellType::PENTA_6, CellType::HEXA_8];

/// UGRID puts a pyramid's apex third. CGNS node `i` is UGRID node `PYRAMID_ORDER[i]`.
pub const PYRAMID_ORDER: [usize; 5] = [1, 0, 3, 4, 2];

/// Values read at a time: enough for several threads, and few enough to be checked while in the last-level cache.
const CHUNK: usize = 1 << 22;
/// Values passed over at a time.
const SKIPPED: usize = 1 << 14;
/// Greater than any file's count, and small enough that sums of them cannot overflow.
const GREATEST_COUNT: i64 = 1 << 40;

#[derive(Clone, Copy)]
pub struct Counts {
    pub nodes: u64,
    /// In the order of [`FACE_TYPES`] and [`SOLID_TYPES`].
    pub faces: [u64; 2],
    pub solids: [u64; 4],
}

impl Counts {
    /// `None` unless the seven numbers could head a grid.
    pub fn from_header(header: [i64; 7]) -> Option<Self> {
        let [nodes, triangles, quads, solids @ ..] = header.map(|count| count as u64);
        let sane = header.iter().all(|count| (0..GREATEST_COUNT).contains(count));
        (sane && nodes > 0 && header[1..] != [0; 6]).then_some(Self {
            nodes,
            faces: [triangles, quads],
            solids,
        })
    }

    pub fn face_count(&self) -> u64 {
        self.faces.iter().sum()
    }

    pub fn solid_count(&self) -> u64 {
        self.solids.iter().sum()
    }

    /// The indices and ids between the coordinates and the trailing records.
    pub fn integers(&self) -> u64 {
        let solids = runs(&self.solids, &SOLID_TYPES);
        let indices =
            runs(&self.faces, &FACE_TYPES).into_iter().chain(solids).map(|(rows, width)| rows * width);
        indices.sum::<usize>() as u64 + self.face_count()
    }

    /// The header's bytes and those that it announces.
    pub fn binary_bytes(&self, layout: Layout) -> u64 {
        3 * self.nodes * layout.real_bytes as u64 + (7 + self.integers()) * layout.integer_bytes as u64
    }

    /// The lengths of a volume grid's trailing records: the number of boundary-layer tetrahedra, a volume id
    /// per cell, then a reconnection flag and a boundary flag per face.
    pub fn volume_records(&self) -> [u64; 4] {
        [1, self.solid_count(), self.face_count(), self.face_count()]
    }
}

fn runs(counts: &[u64], types: &[CellType]) -> Vec<(usize, usize)> {
    let widths = types.iter().filter_map(|cell_type| cell_type.node_count());
    counts.iter().map(|&count| count as usize).zip(widths).collect()
}

pub struct UgridArrays {
    pub counts: Counts,
    pub coordinates: Vec<f64>,
    pub faces: Cells,
    pub face_ids: Vec<i32>,
    pub solids: Cells,
}

pub struct GridReader<'a> {
    pub values: &'a mut dyn NumberStream,
    pub counts: Counts,
    /// The integers read since the coordinates.
    pub integers_read: u64,
    threads: Threads,
}

impl<'a> GridReader<'a> {
    /// Reads the header, and refuses one that announces more than the file can hold.
    pub fn new(values: &'a mut dyn NumberStream, threads: Threads) -> Result<Self> {
        let mut header = [0; 7];
        if values.integers(&mut header)? < header.len() {
            return Err(values.missing("the seven counts that start a UGRID file"));
        }
        let shown = header.map(|count| count.to_string()).join(" ");
        let fault = match Counts::from_header(header.map(i64::from)) {
            None => {
                error!(Format, "the header is {shown}; expected counts of nodes and of some faces or cells")
            }
            Some(counts) if !values.could_hold(counts.integers(), 3 * counts.nodes) => {
                error!(
                    Format,
                    "the header is {shown}, which needs more bytes than the file has; is it cut off?"
                )
            }
            Some(counts) => {
                check_count(counts.face_count(), "faces")?;
                check_count(counts.solid_count(), "cells")?;
                return Ok(Self { values, counts, integers_read: 0, threads });
            }
        };
        values.restart()?;
        Err(values.place(fault))
    }

    pub fn read_grid(&mut self) -> Result<UgridArrays> {
        let counts = self.counts;
        let mut coordinates = memory::zeroed(3 * counts.nodes as usize)?;
        for (chunk, values) in coordinates.chunks_mut(CHUNK).enumerate() {
            let count = self.values.reals(values)?;
            if count < values.len() {
                let node = (chunk * CHUNK + count) / 3 + 1;
                return Err(self.values.missing(&format!("a coordinate of node {node} of {}", counts.nodes)));
            }
        }
        let faces = self.read_elements(&counts.faces, &FACE_TYPES)?;
        let mut face_ids = memory::zeroed(faces.len())?;
        self.read_all(&mut face_ids, |at| format!("the id of face {} of {}", at + 1, faces.len()))?;
        let mut solids = self.read_elements(&counts.solids, &SOLID_TYPES)?;
        for pyramid in (counts.solids[0]..).take(counts.solids[1] as usize) {
            let nodes = solids.nodes.row_mut(pyramid as usize);
            let reordered = PYRAMID_ORDER.map(|at| nodes[at]);
            nodes.copy_from_slice(&reordered);
        }
        let grid = UgridArrays { counts, coordinates, faces, face_ids, solids };
        if self.values.ended_in_a_number() && !grid.last_number_is_whole()? {
            return Err(self.last_number_cut());
        }
        Ok(grid)
    }

    fn read_all(&mut self, into: &mut [i32], describe: impl Fn(usize) -> String) -> Result<()> {
        let count = self.values.integers(into)?;
        self.integers_read += count as u64;
        if count < into.len() { Err(self.values.missing(&describe(count))) } else { Ok(()) }
    }

    fn read_elements(&mut self, counts: &[u64], types: &[CellType]) -> Result<Cells> {
        let (runs, node_count) = (runs(counts, types), self.counts.nodes as u32);
        let mut nodes = memory::zeroed::<i32>(runs.iter().map(|(rows, width)| rows * width).sum())?;
        let mut all_types = memory::with_capacity(counts.iter().sum::<u64>() as usize)?;
        let mut rest = nodes.as_mut_slice();
        for (&(rows, width), &cell_type) in runs.iter().zip(types) {
            let run;
            (run, rest) = rest.split_at_mut(rows * width);
            for (chunk, indices) in run.chunks_mut(CHUNK).enumerate() {
                let element =
                    |at: usize| format!("{cell_type:?} {} of {rows}", (chunk * CHUNK + at) / width + 1);
                self.read_all(indices, |at| format!("a node of {}", element(at)))?;
                if !count_from_zero(indices, 1, node_count, self.threads) {
                    let at = indices.iter().position(|&index| index as u32 >= node_count).unwrap_or(0);
                    let found = indices[at].wrapping_add(1);
                    let fault =
                        error!(Format, "{} names node {found}; expected 1 to {node_count}", element(at));
                    return Err(self.at_integer(self.integers_read - (indices.len() - at) as u64, fault));
                }
            }
            all_types.resize(all_types.len() + rows, cell_type);
        }
        Ok(Cells::new(all_types, Lists::in_runs(&runs, nodes)?))
    }

    /// Goes back to the integer that has `before` others between it and the coordinates.
    pub fn seek_integer(&mut self, before: u64) -> Result<()> {
        let pieces = |count: u64| {
            (0..count).step_by(SKIPPED).map(move |start| (count - start).min(SKIPPED as u64) as usize)
        };
        let (mut integers, mut reals) = (memory::zeroed(SKIPPED)?, memory::zeroed(SKIPPED)?);
        self.values.restart()?;
        self.values.integers(&mut integers[..7])?;
        pieces(3 * self.counts.nodes).try_for_each(|len| self.values.reals(&mut reals[..len]).map(drop))?;
        pieces(before).try_for_each(|len| self.values.integers(&mut integers[..len]).map(drop))?;
        self.integers_read = before;
        Ok(())
    }

    pub fn at_integer(&mut self, before: u64, error: Error) -> Error {
        match self.seek_integer(before) {
            Ok(()) => self.values.place(error),
            Err(_) => error,
        }
    }

    pub fn last_number_cut(&mut self) -> Error {
        self.values.place(error!(
            Format,
            "the file ends in a number that seems to have lost digits; if it is whole, end it with a newline"
        ))
    }
}

/// Whether the last id is the start of a longer one that other items have, and not its neighbour's.
pub fn last_id_seems_cut(ids: &[i32]) -> bool {
    let [earlier @ .., last] = ids else { return false };
    let extends =
        |id: &i32| std::iter::successors(Some(id / 10), |id| Some(id / 10)).take(9).any(|id| id == *last);
    *last != 0 && earlier.last() != Some(last) && earlier.iter().any(extends)
}

impl UgridArrays {
    /// A missing last newline is harmless, but a cut can look the same. A last node that is right has its
    /// sides in common with other cells or with the surface.
    fn last_number_is_whole(&self) -> Result<bool> {
        let Some(cell) = self.solids.len().checked_sub(1) else {
            return Ok(!last_id_seems_cut(&self.face_ids));
        };
        let (shape, corners) = self.solids.corners(cell);
        let last = corners[if self.solids.types[cell] == CellType::PYRA_5 { 3 } else { corners.len() - 1 }];
        if (last as u64 + 1) * 10 > self.counts.nodes {
            return Ok(true);
        }
        let others = self.solids.nodes.iter().take(cell).chain(self.faces.nodes.iter());
        let touching = memory::collect(others.filter(|nodes| nodes.contains(&last)))?;
        let (mut shared, mut alone) = (0, 0);
        sides(shape, corners, |side| {
            if side.nodes().contains(&last) {
                let found = touching.iter().any(|other| side.nodes().iter().all(|node| other.contains(node)));
                *if found { &mut shared } else { &mut alone } += 1;
            }
        });
        Ok(!has_repeats(corners) && shared > 0 && (alone == 0 || self.face_ids.is_empty()))
    }
}
