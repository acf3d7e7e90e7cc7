//! What may follow the cells: a 2D grid's boundary edges, and the mesher's optional records.

use super::grid::{GridReader, UgridArrays, last_id_seems_cut};
use crate::base::error::{ErrorKind, Result, counted, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::Lists;
use crate::topology::sides;

/// A reconnection flag has one bit for each edge of a triangle.
const RECONNECTION_FLAGS: std::ops::Range<i32> = 0..8;

/// Trailing records, kept for a rewrite. Those of integers come first.
#[derive(Default)]
pub struct Records {
    pub integers: Vec<Vec<i32>>,
    pub reals: Vec<Vec<f64>>,
}

/// A 2D grid's boundary.
pub struct Edges {
    pub nodes: Lists,
    pub ids: Vec<i32>,
}

pub struct Tail {
    pub edges: Option<Edges>,
    pub records: Records,
}

pub fn is_flat(grid: &UgridArrays) -> bool {
    grid.solids.len() == 0 && grid.coordinates.chunks_exact(3).all(|node| node[2] == grid.coordinates[2])
}

pub fn read(reader: &mut GridReader, grid: &UgridArrays, job: &Job) -> Result<Tail> {
    let (nodes, faces) = (grid.counts.nodes, grid.counts.face_count());
    let edges = if is_flat(grid) && reader.values.has_more()? { read_edges(reader, grid)? } else { None };
    let start = reader.integers_read;
    let records = match &edges {
        // A boundary flag per edge, then a spacing per node.
        Some(edges) => read_records(reader, &[edges.ids.len() as u64], &[nodes])?,
        // The two flags per face, then a spacing and a layer thickness per node.
        None if grid.solids.len() == 0 => read_records(reader, &[faces; 2], &[nodes; 2])?,
        None => read_records(reader, &grid.counts.volume_records(), &[])?,
    };
    if records.is_none() {
        reader.seek_integer(start)?;
        let bytes = counted(reader.values.skip_rest()? as usize, "byte");
        job.warn(format!("skipped {bytes} at the end that fit no trailing record"));
    }
    Ok(Tail { edges, records: records.unwrap_or_default() })
}

/// Whether the array came whole. Junk in a flavour with 8-byte integers fails to narrow, which is no error here.
fn try_integers(reader: &mut GridReader, into: &mut [i32]) -> Result<bool> {
    match reader.values.integers(into) {
        Err(error) if error.kind() == ErrorKind::Format => Ok(false),
        result => Ok(result? == into.len()),
    }
}

/// `None` unless the file ends exactly after one of the records. Junk would otherwise pass for volume ids.
fn read_records(
    reader: &mut GridReader,
    integer_lengths: &[u64],
    real_lengths: &[u64],
) -> Result<Option<Records>> {
    let mut records = Records::default();
    for &length in integer_lengths {
        if !reader.values.has_more()? {
            break;
        }
        let mut record = memory::zeroed(length as usize)?;
        if !try_integers(reader, &mut record)?
            || (reader.values.ended_in_a_number() && last_id_seems_cut(&record))
        {
            return Ok(None);
        }
        records.integers.push(record);
    }
    for &length in real_lengths {
        if !reader.values.has_more()? {
            break;
        }
        let mut record = memory::zeroed(length as usize)?;
        if reader.values.reals(&mut record)? < record.len() {
            return Ok(None);
        }
        records.reals.push(record);
    }
    Ok((!reader.values.has_more()?).then_some(records))
}

/// A flat surface grid has the same header as a 2D grid, and flags where that has its edges. So the tail is
/// taken for edges if most are edges of the mesh, and for flags if it fits those. What is neither is damaged.
fn read_edges(reader: &mut GridReader, grid: &UgridArrays) -> Result<Option<Edges>> {
    let start = reader.integers_read;
    let fault = match read_edge_list(reader, grid) {
        Ok(edges) if !edges.ids.is_empty() => return Ok(Some(edges)),
        Ok(_) if !reader.values.has_more()? && grid.faces.len() > 1 => return Ok(None),
        Ok(_) => None,
        Err(error) if error.kind() == ErrorKind::Format => Some(error),
        Err(error) => return Err(error),
    };
    reader.seek_integer(start)?;
    let records = read_records(reader, &[grid.counts.face_count(); 2], &[grid.counts.nodes; 2])?;
    let flags = records.as_ref().and_then(|records| records.integers.first());
    let are_flags = flags.is_some_and(|flags| flags.iter().all(|flag| RECONNECTION_FLAGS.contains(flag)));
    reader.seek_integer(start)?;
    fault.filter(|_| !are_flags).map_or(Ok(None), Err)
}

fn read_edge_list(reader: &mut GridReader, grid: &UgridArrays) -> Result<Edges> {
    let (start, mut count) = (reader.integers_read, [0]);
    if reader.values.integers(&mut count)? == 0 {
        return Err(reader.values.missing("the number of boundary edges"));
    }
    // Twice every edge of every cell, to leave room for strays.
    let most = 2 * grid.faces.nodes.values().len();
    let Some(count) = usize::try_from(count[0]).ok().filter(|&count| count <= most) else {
        let fault = error!(Format, "found {}; expected the number of boundary edges, 0 to {most}", count[0]);
        return Err(reader.at_integer(start, fault));
    };
    let mut triples = memory::zeroed::<[i32; 3]>(count)?;
    let read = reader.values.integers(triples.as_flattened_mut())?;
    if read < 3 * count {
        return Err(reader.values.missing(&format!("boundary edge {} of {count}", read / 3 + 1)));
    }
    reader.integers_read += 1 + read as u64;
    let outside = |node: &&i32| !(1..=grid.counts.nodes as i32).contains(node);
    if let Some((edge, node)) =
        triples.iter().enumerate().find_map(|(edge, triple)| Some((edge, triple[..2].iter().find(outside)?)))
    {
        let fault = error!(
            Format,
            "boundary edge {} names node {node}; expected 1 to {}",
            edge + 1,
            grid.counts.nodes
        );
        return Err(reader.at_integer(start + 1 + 3 * edge as u64, fault));
    }
    let edges = Edges {
        nodes: Lists::uniform(
            2,
            memory::collect(triples.iter().flat_map(|triple| [triple[0] - 1, triple[1] - 1]))?,
        ),
        ids: memory::collect(triples.iter().map(|triple| triple[2]))?,
    };
    if reader.values.ended_in_a_number() && last_id_seems_cut(&edges.ids) {
        return Err(reader.last_number_cut());
    }
    let strays = count_strays(&edges.nodes, grid)?;
    if 2 * strays > count {
        let fault = error!(Format, "{strays} of the {count} boundary edges are no edge of any cell");
        return Err(reader.at_integer(start, fault));
    }
    Ok(edges)
}

fn count_strays(edges: &Lists, grid: &UgridArrays) -> Result<usize> {
    let key = |ends: &[i32]| (ends[0].min(ends[1]), ends[0].max(ends[1]));
    let mut keys = memory::collect(edges.iter().map(key))?;
    keys.sort_unstable();
    keys.dedup();
    let mut found = memory::zeroed::<bool>(keys.len())?;
    for cell in 0..grid.faces.len() {
        let (shape, corners) = grid.faces.corners(cell);
        sides(shape, corners, |side| {
            if let Ok(at) = keys.binary_search(&key(side.nodes())) {
                found[at] = true;
            }
        });
    }
    Ok(edges.iter().filter(|ends| keys.binary_search(&key(ends)).is_ok_and(|at| !found[at])).count())
}
