//! A grid as a mesh.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::codes::fun3d_code;
use super::flavour::Flavour;
use super::grid::{Grid, GridReader};
use super::side_files::{self, Rows};
use super::tail::{self, Tail};
use super::values::{Binary, Text, Values};
use super::{Extras, SIDE_FILES_OPTION, detect};
use crate::error::{ErrorKind, Result, error, listed};
use crate::formats::export::default_name;
use crate::io::{Input, Payload};
use crate::job::{Job, stage};
use crate::memory;
use crate::mesh::{Label, Listed, Lists, Mesh, Nodes, Patch, PatchKind, Region};
use crate::topology::reverse_loop;

pub fn read(input: &mut Input, path: &Path, job: &Job) -> Result<Mesh> {
    let claimed = Flavour::from_path(path);
    let (flavour, (grid, tail)) = match detect::is_text(input)? {
        true => (Flavour::Text, read_arrays(&mut Text::new(input)?, job)?),
        false => read_binary(input, claimed, job)?,
    };
    job.report(stage::READING, 1, 1)?;
    if let Some(claimed) = claimed.filter(|&claimed| claimed != flavour) {
        job.warn(format!("the name says {}, but the content is {}", claimed.name(), flavour.name()));
    }
    let rows = if job.flag(&SIDE_FILES_OPTION) { side_files::read(path, job)? } else { None };
    into_mesh(grid, tail, rows.as_ref(), job)
}

fn read_arrays(values: &mut dyn Values, job: &Job) -> Result<(Grid, Tail)> {
    let mut reader = GridReader::new(values, job.threads)?;
    let grid = reader.read_grid()?;
    let tail = tail::read(&mut reader, &grid, job)?;
    Ok((grid, tail))
}

fn read_binary(input: &mut Input, claimed: Option<Flavour>, job: &Job) -> Result<(Flavour, (Grid, Tail))> {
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

fn label(noun: &str, id: i32, rows: Option<&Rows>) -> Label {
    let row = rows.and_then(|rows| rows.get(&id)).cloned().unwrap_or_default();
    let name = if row.name.is_empty() { default_name(noun, id.into()) } else { row.name };
    let is_usual = [0, fun3d_code(row.kind)].contains(&row.code) || row.kind == PatchKind::Symmetry;
    Label { type_code: row.code, has_special_type: !is_usual, ..Label::new(&name, id.into(), row.kind) }
}

fn regions(ids: &[i32], rows: Option<&Rows>) -> Result<Vec<Region>> {
    memory::collect(
        group(ids)?.into_iter().map(|(id, cells)| Region { label: label("region", id, rows), cells }),
    )
}

fn patches(loops: &Lists, ids: &[i32], rows: Option<&Rows>) -> Result<Vec<Patch>> {
    let mut patches = Vec::new();
    for (id, members) in group(ids)? {
        let loops = loops.select(members.iter().map(|&row| row as usize))?;
        memory::push(&mut patches, Patch::new(label("patch", id, rows), Listed::Nodes(loops)))?;
    }
    Ok(patches)
}

fn into_mesh(grid: Grid, Tail { edges, records }: Tail, rows: Option<&Rows>, job: &Job) -> Result<Mesh> {
    let could_be_2d = edges.is_none() && records.integers.is_empty() && tail::is_flat(&grid);
    let Grid { coordinates, mut faces, face_ids, solids, .. } = grid;
    let nodes = Nodes::new(3, coordinates);
    let (mut mesh, boundary_ids);
    if solids.len() > 0 {
        // The format's normals point into the domain.
        (0..faces.len()).for_each(|face| reverse_loop(faces.nodes.row_mut(face)));
        mesh = Mesh::new(3, nodes, solids, job.threads);
        mesh.patches = patches(&faces.nodes, &face_ids, rows)?;
        mesh.regions = regions(records.integers.get(1).map_or(&[], Vec::as_slice), None)?;
        boundary_ids = face_ids;
    } else {
        mesh = Mesh::new(2, nodes, faces, job.threads);
        mesh.regions = regions(&face_ids, rows.filter(|_| edges.is_none()))?;
        if let Some(edges) = &edges {
            mesh.patches = patches(&edges.nodes, &edges.ids, rows)?;
        }
        boundary_ids = edges.map(|edges| edges.ids).unwrap_or_default();
    }
    if let Some(rows) = rows {
        compare_ids(&mesh, rows, could_be_2d, job)?;
    }
    if records.integers.len() > usize::from(mesh.dimension == 3) * 2 {
        mesh.origin.extras_worth_a_warning = vec!["the mesher's flags in the trailing records".into()];
    }
    mesh.origin.extras = Some(Arc::new(Extras { boundary_ids, records }));
    Ok(mesh)
}

fn compare_ids(mesh: &Mesh, rows: &Rows, could_be_2d: bool, job: &Job) -> Result<()> {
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
