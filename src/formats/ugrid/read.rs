//! A grid as a mesh.

use std::collections::BTreeMap;

use super::codes::fun3d_code;
use super::flavour::Flavour;
use super::grid::{GridReader, UgridArrays};
use super::side_files::{self, SideFileRows};
use super::tail::{self, Tail};
use super::values::{Binary, NumberStream, Text};
use super::{KeptRecords, SIDE_FILES_OPTION, detect};
use crate::base::error::{ErrorKind, Result, error, listed};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::formats::common::default_name;
use crate::io::{Input, Payload, Source};
use crate::mesh::{Label, Listed, Lists, Mesh, Nodes, PatchKind};
use crate::topology::{Draft, reverse_loop};

pub fn read(source: &mut Source, job: &Job) -> Result<Draft> {
    let (claimed, input) = (Flavour::from_path(source.path()), source.input()?);
    let (flavour, (grid, tail)) = match detect::is_text(input)? {
        true => (Flavour::Text, read_arrays(&mut Text::new(input)?, job)?),
        false => read_binary(input, claimed, job)?,
    };
    job.report(stage::READING, 1, 1)?;
    if let Some(claimed) = claimed.filter(|&claimed| claimed != flavour) {
        job.warn(format!("the name says {}, but the content is {}", claimed.name(), flavour.name()));
    }
    let rows = if job.flag(&SIDE_FILES_OPTION) { side_files::read(source, job)? } else { None };
    into_draft(grid, tail, rows.as_ref(), job)
}

fn read_arrays(values: &mut dyn NumberStream, job: &Job) -> Result<(UgridArrays, Tail)> {
    let mut reader = GridReader::new(values, job.threads)?;
    let grid = reader.read_grid()?;
    let tail = tail::read(&mut reader, &grid, job)?;
    Ok((grid, tail))
}

fn read_binary(
    input: &mut Input,
    claimed: Option<Flavour>,
    job: &Job,
) -> Result<(Flavour, (UgridArrays, Tail))> {
    input.reporting = false;
    let candidates = detect::candidates(input, claimed)?;
    input.reporting = true;
    let mut first_failure = None;
    for candidate in candidates {
        let (layout, flavour) = (candidate.layout, candidate.flavour());
        let payload = Payload::from_start(input, layout.order, candidate.marker_bytes)?;
        match candidate.payload.and_then(|length| read_arrays(&mut Binary::new(payload, layout, length), job))
        {
            Ok(arrays) => return Ok((flavour, arrays)),
            Err(error) if error.kind() == ErrorKind::Format => _ = first_failure.get_or_insert(error),
            Err(error) => return Err(error),
        }
    }
    Err(first_failure.unwrap_or_else(|| {
        error!(Format, "in no binary flavour does the file start with the seven counts of a UGRID header")
            .at("byte 0")
    }))
}

/// The items of each id, by ascending id.
fn group(ids: &[i32]) -> Result<BTreeMap<i32, Vec<i32>>> {
    let (mut groups, mut start) = (BTreeMap::<i32, Vec<i32>>::new(), 0);
    for run in ids.chunk_by(PartialEq::eq) {
        let members = groups.entry(run[0]).or_default();
        memory::reserve(members, run.len())?;
        members.extend(start..start + run.len() as i32);
        start += run.len() as i32;
    }
    Ok(groups)
}

fn label(noun: &str, id: i32, rows: Option<&SideFileRows>) -> Label {
    let row = rows.and_then(|rows| rows.get(&id)).cloned().unwrap_or_default();
    let name = if row.name.is_empty() { default_name(noun, id.into()) } else { row.name };
    let is_usual = [0, fun3d_code(row.kind)].contains(&row.code) || row.kind == PatchKind::Symmetry;
    Label { type_code: row.code, has_special_type: !is_usual, ..Label::new(&name, id.into(), row.kind) }
}

fn add_regions(draft: &mut Draft, ids: &[i32], rows: Option<&SideFileRows>) -> Result<()> {
    group(ids)?
        .into_iter()
        .try_for_each(|(id, cells)| draft.add_region(label("region", id, rows), cells).map(drop))
}

fn add_patches(draft: &mut Draft, loops: &Lists, ids: &[i32], rows: Option<&SideFileRows>) -> Result<()> {
    for (id, members) in group(ids)? {
        let loops = loops.select(members.iter().map(|&row| row as usize))?;
        draft.add_patch(label("patch", id, rows), Listed::Nodes(loops))?;
    }
    Ok(())
}

fn into_draft(
    grid: UgridArrays,
    Tail { edges, records }: Tail,
    rows: Option<&SideFileRows>,
    job: &Job,
) -> Result<Draft> {
    let could_be_2d = edges.is_none() && records.integers.is_empty() && tail::is_flat(&grid);
    let UgridArrays { coordinates, mut faces, face_ids, solids, .. } = grid;
    let nodes = Nodes::new(3, coordinates);
    let (mut draft, boundary_ids);
    if solids.len() > 0 {
        // The format's normals point into the domain.
        (0..faces.len()).for_each(|face| reverse_loop(faces.nodes.row_mut(face)));
        draft = Draft::from_cells(3, nodes, solids, job.threads);
        add_patches(&mut draft, &faces.nodes, &face_ids, rows)?;
        add_regions(&mut draft, records.integers.get(1).map_or(&[], Vec::as_slice), None)?;
        boundary_ids = face_ids;
    } else {
        draft = Draft::from_cells(2, nodes, faces, job.threads);
        add_regions(&mut draft, &face_ids, rows.filter(|_| edges.is_none()))?;
        if let Some(edges) = &edges {
            add_patches(&mut draft, &edges.nodes, &edges.ids, rows)?;
        }
        boundary_ids = edges.map(|edges| edges.ids).unwrap_or_default();
    }
    if let Some(rows) = rows {
        compare_ids(draft.mesh(), rows, could_be_2d, job)?;
    }
    let has_flags = records.integers.len() > usize::from(draft.mesh().dimension == 3) * 2;
    draft.extras_mut().keep(KeptRecords { boundary_ids, records, has_flags });
    Ok(draft)
}

fn compare_ids(mesh: &Mesh, rows: &SideFileRows, could_be_2d: bool, job: &Job) -> Result<()> {
    let used: Vec<_> = match mesh.dimension == 2 && mesh.patches.is_empty() {
        true => mesh.regions.iter().map(|region| region.id() as i32).collect(),
        false => mesh.patches.iter().map(|patch| patch.id() as i32).collect(),
    };
    let unused = listed(rows.keys().filter(|id| used.binary_search(id).is_err()));
    let unnamed = listed(used.iter().filter(|id| !rows.contains_key(id)));
    let is_named_surface = used.len() > 1 && unnamed.is_empty();
    if !unused.is_empty() && could_be_2d && !is_named_surface {
        // A 2D grid cut before its edges is a valid surface grid, and only the side file can tell.
        let fault = error!(
            Format,
            "found no boundary edges, but the side file names the ids {unused}; if the grid is not cut off, \
             read it with side_files=false"
        );
        return Err(fault.at("end of the file"));
    }
    if !unused.is_empty() {
        job.warn(format!("the side file names ids that no face has: {unused}"));
    }
    if !unnamed.is_empty() {
        job.warn(format!("the side file does not name the ids {unnamed}"));
    }
    Ok(())
}
