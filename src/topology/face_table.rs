//! The face table of a mesh that lists its cells by node.
//!
//! Every side goes into the bucket of its lowest node. Sorting a bucket puts the two sides of a face next to
//! each other, and keeps a node that very many cells share from costing quadratic time.

use std::ops::Range;
use std::sync::atomic::AtomicI32;
use std::sync::atomic::Ordering::Relaxed;

use super::geometry::signed_size;
use super::grouping::{Entries, group};
use super::orientation::Parities;
use super::sides::{Side, reverse_loop, sides};
use crate::base::error::{Error, Result, error, listed};
use crate::base::job::{Job, stage};
use crate::base::{memory, parallel};
use crate::mesh::{CellType, FaceTable, Mesh, NO_CELL, check_count};

const ID_BITS: u32 = 31;
const ID_MASK: u128 = (1 << ID_BITS) - 1;

/// Packs a side into one sortable number: its other nodes, its cell, its position and its direction.
#[derive(Clone, Copy)]
struct Packing {
    position_bits: u32,
}

impl Packing {
    fn new(dimension: usize) -> Self {
        // A solid needs room for three nodes; a polygon for any number of edges.
        Self { position_bits: if dimension == 3 { 3 } else { 32 } }
    }

    #[inline(always)]
    fn pack(self, side: &Side, cell: usize) -> u128 {
        let around = |low: i32, high: i32, opposite: u128| {
            ((((low as u128) << ID_BITS) | high as u128) << ID_BITS) | opposite
        };
        // Which node is lowest is as good as random, so these do not branch on it.
        let (key, direction) = match *side.nodes() {
            [a, b] => (a.max(b) as u128, a < b),
            [a, b, c] => {
                let middle = a.min(b).max(a.max(b).min(c));
                (around(middle, a.max(b).max(c), ID_MASK), (a < b) ^ (b < c) ^ (c > a))
            }
            [a, b, c, d] => {
                let at =
                    [usize::from(c < a) * 2, usize::from(d < b) * 2 + 1][usize::from(b.min(d) < a.min(c))];
                let [next, opposite, previous] = [1, 2, 3].map(|step| [a, b, c, d][(at + step) % 4]);
                (around(next.min(previous), next.max(previous), opposite as u128), next < previous)
            }
            _ => (0, side.position == 0),
        };
        let place = ((cell as u64) << self.position_bits) | side.position as u64;
        (key << (ID_BITS + self.position_bits + 1)) | u128::from((place << 1) | u64::from(direction))
    }

    #[inline]
    fn same_face(self, one: u128, other: u128) -> bool {
        (one ^ other) >> (ID_BITS + self.position_bits + 1) == 0
    }

    #[inline]
    fn hash(self, packed: u128) -> u8 {
        let key = packed >> (ID_BITS + self.position_bits + 1);
        ((key as u64 ^ (key >> 64) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8
    }

    #[inline]
    fn cell(self, packed: u128) -> usize {
        (packed as u64 >> (self.position_bits + 1)) as usize & ID_MASK as usize
    }

    #[inline]
    fn position(self, packed: u128) -> usize {
        ((packed as u64 >> 1) & ((1 << self.position_bits) - 1)) as usize
    }
}

#[inline(always)]
fn lowest(side: &Side) -> i32 {
    side.nodes().iter().copied().fold(i32::MAX, i32::min)
}

/// What lies across each side. A cell has no more sides than nodes, so a side's slot is its position among
/// the cell's nodes in the connectivity. Only the thread that has a side's bucket writes its slot.
struct Across<'m> {
    mesh: &'m Mesh,
    /// One more than the cell, so that zero is none.
    slots: Vec<AtomicI32>,
}

impl Across<'_> {
    #[inline(always)]
    fn slot(&self, cell: usize, position: usize) -> &AtomicI32 {
        &self.slots[self.mesh.cells.nodes.span(cell..cell).start + position]
    }

    #[inline(always)]
    fn get(&self, cell: usize, position: usize) -> i32 {
        self.slot(cell, position).load(Relaxed) - 1
    }

    #[inline(always)]
    fn set(&self, packing: Packing, side: u128, other: usize) {
        self.slot(packing.cell(side), packing.position(side)).store(other as i32 + 1, Relaxed);
    }
}

#[derive(Default)]
struct Matches {
    /// Pairs of cells that run round their shared face the same way, so that one is mirrored.
    clashes: Vec<[usize; 2]>,
    interior: usize,
    boundary: usize,
}

pub fn from_cells(mesh: &Mesh, job: &Job) -> Result<FaceTable> {
    let report = |step| job.report(stage::MATCHING_FACES, step, 3);
    report(0)?;
    let (starts, packed) = group(mesh, mesh.node_count(), job.threads)?;
    report(1)?;
    let across = Across { mesh, slots: memory::zeroed(mesh.cells.nodes.values().len())? };
    let matches = match_sides(&across, &starts, packed, job)?;
    report(2)?;
    check_count((matches.interior + matches.boundary) as u64, "faces")?;
    let table = list_faces(&across, &matches, &mirrored_cells(&across, &matches, job)?, job)?;
    report(3)?;
    Ok(table)
}

#[inline(always)]
fn each_side(mesh: &Mesh, cells: Range<usize>, mut visit: impl FnMut(usize, Side)) {
    for cell in cells {
        let (shape, corners) = mesh.cells.corners(cell);
        sides(
            shape,
            corners,
            #[inline(always)]
            |side| visit(cell, side),
        );
    }
}

/// The sides of the cells, by their lowest nodes.
impl Entries for Mesh {
    type Value = u128;

    fn item_count(&self) -> usize {
        self.cell_count()
    }

    fn keys_of(&self, cells: Range<usize>) -> &[i32] {
        &self.cells.nodes.values()[self.cells.nodes.span(cells)]
    }

    #[inline(always)]
    fn each(&self, cells: Range<usize>, mut visit: impl FnMut(usize, u128)) {
        let packing = Packing::new(self.dimension);
        each_side(
            self,
            cells,
            #[inline(always)]
            |cell, side| visit(lowest(&side) as usize, packing.pack(&side, cell)),
        );
    }
}

fn match_sides(across: &Across, starts: &[i64], mut packed: Vec<u128>, job: &Job) -> Result<Matches> {
    let (mut rest, mut all) = (packed.as_mut_slice(), Matches::default());
    let pieces = parallel::blocks(starts.len() - 1).map(|nodes| {
        let piece;
        (piece, rest) =
            std::mem::take(&mut rest).split_at_mut((starts[nodes.end] - starts[nodes.start]) as usize);
        (&starts[nodes.start..=nodes.end], piece)
    });
    let match_piece = |(starts, piece): (&[i64], &mut [u128])| {
        let (mut matches, mut spare) = (Matches::default(), Vec::new());
        for bucket in starts.windows(2) {
            let bucket = &mut piece[(bucket[0] - starts[0]) as usize..(bucket[1] - starts[0]) as usize];
            if !match_plain_bucket(across, bucket, &mut matches) {
                match_bucket(across, bucket, &mut matches, &mut spare)?;
            }
        }
        Ok(matches)
    };
    for matches in job.threads.map(pieces.collect(), match_piece) {
        let Matches { clashes, interior, boundary } = matches?;
        memory::append(&mut all.clashes, &clashes)?;
        (all.interior, all.boundary) = (all.interior + interior, all.boundary + boundary);
    }
    Ok(all)
}

/// Matches a small bucket through a table of hashes, which is quicker than sorting it. Gives up, having counted
/// nothing, unless each face has one side, or two opposite ones of different cells.
#[inline]
fn match_plain_bucket(across: &Across, bucket: &[u128], matches: &mut Matches) -> bool {
    const MOST_SIDES: usize = 127;
    const IS_PAIRED: u8 = 128;
    if bucket.len() > MOST_SIDES || across.mesh.dimension < 3 {
        return false;
    }
    // Each place has one more than the index of a side, or zero.
    let (packing, mut places, mut pairs) = (Packing::new(3), [0u8; 256], 0);
    for (&side, number) in bucket.iter().zip(1..) {
        let mut at = packing.hash(side);
        loop {
            let place = &mut places[usize::from(at)];
            let Some(&first) = bucket.get(usize::from(*place & !IS_PAIRED).wrapping_sub(1)) else {
                *place = number;
                break;
            };
            if packing.same_face(first, side) {
                if *place >= IS_PAIRED || (first ^ side) & 1 == 0 || packing.cell(first) == packing.cell(side)
                {
                    return false;
                }
                across.set(packing, first, packing.cell(side));
                across.set(packing, side, packing.cell(first));
                (*place, pairs) = (*place | IS_PAIRED, pairs + 1);
                break;
            }
            at = at.wrapping_add(1);
        }
    }
    (matches.interior, matches.boundary) =
        (matches.interior + pairs, matches.boundary + bucket.len() - 2 * pairs);
    true
}

fn match_bucket(
    across: &Across,
    bucket: &mut [u128],
    matches: &mut Matches,
    spare: &mut Vec<u128>,
) -> Result<()> {
    let (mesh, packing) = (across.mesh, Packing::new(across.mesh.dimension));
    bucket.sort_unstable();
    for face in bucket.chunk_by(|&one, &other| packing.same_face(one, other)) {
        let face =
            if mesh.dimension == 2 && face.len() > 1 { drop_bridges(across, face, spare)? } else { face };
        match *face {
            [] => {}
            [_] => matches.boundary += 1,
            [first, second] if packing.cell(first) != packing.cell(second) => {
                let cells = [packing.cell(first), packing.cell(second)];
                across.set(packing, first, cells[1]);
                across.set(packing, second, cells[0]);
                matches.interior += 1;
                if (first ^ second) & 1 == 0 {
                    memory::push(&mut matches.clashes, cells)?;
                }
            }
            // Sheets of a surface and branches of a line may meet. Each then ends in a face of its own.
            _ if !mesh.fills_space() => matches.boundary += face.len(),
            _ => return Err(overused_face(mesh, packing, face)),
        }
    }
    Ok(())
}

/// A polygon walks the way to a hole in both directions. The cell lies across that from itself, so it is no face.
fn drop_bridges<'s>(across: &Across, sides: &[u128], kept: &'s mut Vec<u128>) -> Result<&'s [u128]> {
    let (mesh, packing) = (across.mesh, Packing::new(2));
    kept.clear();
    for own in sides.chunk_by(|&one, &other| packing.cell(one) == packing.cell(other)) {
        let cell = packing.cell(own[0]);
        match *own {
            [there, back] if (there ^ back) & 1 == 1 && mesh.cells.types[cell] == CellType::POLYGON => {
                own.iter().for_each(|&side| across.set(packing, side, cell))
            }
            _ => memory::append(kept, own)?,
        }
    }
    Ok(kept)
}

fn overused_face(mesh: &Mesh, packing: Packing, face: &[u128]) -> Error {
    let numbering = mesh.origin.numbering;
    let (shape, corners) = mesh.cells.corners(packing.cell(face[0]));
    let mut nodes = String::new();
    sides(shape, corners, |side| {
        if side.position == packing.position(face[0]) {
            nodes = listed(side.nodes().iter().map(|&node| numbering.number(node as usize)));
        }
    });
    let cells = listed(face.iter().map(|&side| numbering.number(packing.cell(side))));
    error!(
        Topology,
        "the face on nodes {nodes} belongs to cells {cells}; expected one cell, or two different ones"
    )
}

/// Flags the cells whose node order makes their sides point inward; empty when none does. A negative size is
/// not enough: a cell that is folded over agrees with its neighbours, and turning its faces would open them.
fn mirrored_cells(across: &Across, matches: &Matches, job: &Job) -> Result<Vec<bool>> {
    let mesh = across.mesh;
    let size = |cell| {
        let (shape, corners) = mesh.cells.corners(cell);
        signed_size(&mesh.nodes, shape, corners)
    };
    let any_negative = || {
        let blocks = parallel::blocks(mesh.cell_count()).collect();
        job.threads.map(blocks, |mut cells| cells.any(|cell| size(cell) < 0.0)).contains(&true)
    };
    if !mesh.fills_space() || (matches.clashes.is_empty() && !any_negative()) {
        return Ok(Vec::new());
    }
    let mut parities = Parities::new(mesh.cell_count())?;
    // Clashes go first, because a later link between cells that are already joined changes nothing.
    matches.clashes.iter().for_each(|&[one, other]| parities.link(one, other, true));
    each_side(mesh, 0..mesh.cell_count(), |cell, side| {
        if let Ok(other) = usize::try_from(across.get(cell, side.position)) {
            parities.link(cell, other, false);
        }
    });
    parities.flips(size)
}

/// Faces come in the order of their owners, and the owner is the lower cell.
fn list_faces(across: &Across, matches: &Matches, mirrored: &[bool], job: &Job) -> Result<FaceTable> {
    let (mesh, count) = (across.mesh, matches.interior + matches.boundary);
    let mut inner = FaceTable {
        cells: memory::with_capacity(count)?,
        interior: matches.interior,
        ..FaceTable::default()
    };
    let quads = mesh.cell_type_counts().any(|(cell_type, _)| cell_type.shape().solid_faces().len() > 4);
    inner.nodes.reserve(count * (mesh.dimension + usize::from(quads)))?;
    let mut outer = FaceTable::default();
    let list_block = |cells: Range<usize>, (owned, tables): &mut (Vec<(Side, [i32; 2])>, [FaceTable; 2])| {
        // Whether a cell owns a side is as good as random, so all are stored, and only some are counted.
        memory::lengthen(owned, mesh.cells.nodes.span(cells.clone()).len())?;
        let mut count = 0;
        each_side(
            mesh,
            cells,
            #[inline(always)]
            |cell, side| {
                let other = across.get(cell, side.position);
                owned[count] = (side, [cell as i32, other]);
                count += usize::from(other as u32 > cell as u32);
            },
        );
        tables.iter_mut().for_each(FaceTable::clear);
        for (side, cells) in &owned[..count] {
            let table = &mut tables[usize::from(cells[1] == NO_CELL)];
            table.nodes.push(side.nodes())?;
            if mirrored.get(cells[0] as usize) == Some(&true) {
                reverse_loop(table.nodes.row_mut(table.cells.len()));
            }
            memory::push(&mut table.cells, *cells)?;
        }
        Ok(())
    };
    job.threads.in_blocks(mesh.cell_count(), list_block, |_, (_, tables)| {
        inner.append(&tables[0]).and_then(|()| outer.append(&tables[1]))
    })?;
    inner.append(&outer).map(|()| inner)
}
