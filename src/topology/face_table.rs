//! The face table of a mesh that lists its cells by node.
//!
//! Every side goes into the bucket of its lowest node. Sorting a bucket puts the two sides of a face next to
//! each other, and keeps a node that very many cells share from costing quadratic time.

use super::geometry::signed_size;
use super::orientation::Parities;
use super::sides::{Side, reverse_loop, sides};
use crate::error::{Error, Result, error, listed};
use crate::job::{Job, stage};
use crate::mesh::{CellType, FaceTable, Lists, Mesh, NO_CELL, check_count};
use crate::{memory, parallel};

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

    #[inline]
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
    fn cell(self, packed: u128) -> usize {
        (packed as u64 >> (self.position_bits + 1)) as usize & ID_MASK as usize
    }

    #[inline]
    fn position(self, packed: u128) -> usize {
        ((packed as u64 >> 1) & ((1 << self.position_bits) - 1)) as usize
    }
}

#[inline]
fn lowest(side: &Side) -> i32 {
    side.nodes().iter().copied().fold(i32::MAX, i32::min)
}

/// What lies across each side. A cell has no more sides than nodes, so a side's slot is its position among
/// the cell's nodes in the connectivity.
struct Matches {
    across: Vec<i32>,
    /// Pairs of cells that run round their shared face the same way, so that one is mirrored.
    clashes: Vec<[usize; 2]>,
    interior: usize,
    boundary: usize,
}

pub fn from_cells(mesh: &Mesh, job: &Job) -> Result<FaceTable> {
    let report = |step| job.report(stage::MATCHING_FACES, step, 3);
    report(0)?;
    let matches = {
        let (starts, packed) = sorted_buckets(mesh, job)?;
        report(1)?;
        match_sides(mesh, &starts, &packed)?
    };
    report(2)?;
    check_count((matches.interior + matches.boundary) as u64, "faces")?;
    let table = list_faces(mesh, &matches, &mirrored_cells(mesh, &matches, job)?)?;
    report(3)?;
    Ok(table)
}

#[inline]
fn all_sides(mesh: &Mesh, mut visit: impl FnMut(usize, Side)) {
    for cell in 0..mesh.cell_count() {
        let (shape, corners) = mesh.cells.corners(cell);
        sides(shape, corners, |side| visit(cell, side));
    }
}

#[inline]
fn slot(mesh: &Mesh, cell: usize, position: usize) -> usize {
    mesh.cells.nodes.span(cell..cell).start + position
}

fn sorted_buckets(mesh: &Mesh, job: &Job) -> Result<(Vec<usize>, Vec<u128>)> {
    let (nodes, packing) = (mesh.node_count(), Packing::new(mesh.dimension));
    // Shifted by one, so that filling the buckets turns each start into the next one's.
    let mut starts = memory::zeroed::<usize>(nodes + 2)?;
    all_sides(mesh, |_, side| starts[lowest(&side) as usize + 2] += 1);
    (2..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
    let mut packed = memory::zeroed(starts[nodes + 1])?;
    all_sides(mesh, |cell, side| {
        let next = &mut starts[lowest(&side) as usize + 1];
        packed[*next] = packing.pack(&side, cell);
        *next += 1;
    });
    starts.pop();

    let mut rest = packed.as_mut_slice();
    let pieces = parallel::blocks(nodes).map(|block| {
        let piece;
        (piece, rest) = std::mem::take(&mut rest).split_at_mut(starts[block.end] - starts[block.start]);
        (&starts[block.start..=block.end], piece)
    });
    job.threads.map(pieces.collect(), |(starts, piece): (&[usize], &mut [u128])| {
        starts
            .windows(2)
            .for_each(|bucket| piece[bucket[0] - starts[0]..bucket[1] - starts[0]].sort_unstable());
    });
    Ok((starts, packed))
}

fn match_sides(mesh: &Mesh, starts: &[usize], packed: &[u128]) -> Result<Matches> {
    let packing = Packing::new(mesh.dimension);
    let across = memory::filled(mesh.cells.nodes.values().len(), NO_CELL)?;
    let mut matches = Matches { across, clashes: Vec::new(), interior: 0, boundary: 0 };
    let mut spare = Vec::new();
    for bucket in starts.windows(2) {
        for face in packed[bucket[0]..bucket[1]].chunk_by(|&one, &other| packing.same_face(one, other)) {
            let face = if mesh.dimension == 2 && face.len() > 1 {
                drop_bridges(mesh, face, &mut matches, &mut spare)?
            } else {
                face
            };
            match *face {
                [] => {}
                [_] => matches.boundary += 1,
                [first, second] if packing.cell(first) != packing.cell(second) => {
                    let cells = [packing.cell(first), packing.cell(second)];
                    matches.across[slot(mesh, cells[0], packing.position(first))] = cells[1] as i32;
                    matches.across[slot(mesh, cells[1], packing.position(second))] = cells[0] as i32;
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
    }
    Ok(matches)
}

/// A polygon walks the way to a hole in both directions. The cell lies across that from itself, so it is no face.
fn drop_bridges<'s>(
    mesh: &Mesh,
    sides: &[u128],
    matches: &mut Matches,
    kept: &'s mut Vec<u128>,
) -> Result<&'s [u128]> {
    let packing = Packing::new(mesh.dimension);
    kept.clear();
    for own in sides.chunk_by(|&one, &other| packing.cell(one) == packing.cell(other)) {
        let cell = packing.cell(own[0]);
        match *own {
            [there, back] if (there ^ back) & 1 == 1 && mesh.cells.types[cell] == CellType::POLYGON => own
                .iter()
                .for_each(|&side| matches.across[slot(mesh, cell, packing.position(side))] = cell as i32),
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
fn mirrored_cells(mesh: &Mesh, matches: &Matches, job: &Job) -> Result<Vec<bool>> {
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
    all_sides(mesh, |cell, side| {
        if let Ok(other) = usize::try_from(matches.across[slot(mesh, cell, side.position)]) {
            parities.link(cell, other, false);
        }
    });
    parities.flips(size)
}

/// Faces come in the order of their owners, and the owner is the lower cell.
fn list_faces(mesh: &Mesh, matches: &Matches, mirrored: &[bool]) -> Result<FaceTable> {
    let count = matches.interior + matches.boundary;
    let mut table = FaceTable { cells: memory::with_capacity(count)?, ..FaceTable::default() };
    let quads = mesh.cell_type_counts().any(|(cell_type, _)| cell_type.shape().solid_faces().len() > 4);
    table.nodes.reserve(count * (mesh.dimension + usize::from(quads)))?;
    let (mut outer_nodes, mut outer_cells) = (Lists::default(), memory::with_capacity(matches.boundary)?);
    let mut outcome = Ok(());
    all_sides(mesh, |cell, side| {
        let other = matches.across[slot(mesh, cell, side.position)];
        let (nodes, cells) = match other {
            NO_CELL => (&mut outer_nodes, &mut outer_cells),
            _ if other as usize > cell => (&mut table.nodes, &mut table.cells),
            _ => return,
        };
        cells.push([cell as i32, other]);
        match nodes.push(side.nodes()) {
            Ok(()) if mirrored.get(cell) == Some(&true) => reverse_loop(nodes.row_mut(nodes.len() - 1)),
            Ok(()) => {}
            failure => outcome = failure,
        }
    });
    outcome?;
    table.interior = matches.interior;
    table.nodes.append(&outer_nodes)?;
    table.cells.extend_from_slice(&outer_cells);
    Ok(table)
}
