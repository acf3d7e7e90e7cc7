//! Grids and boundaries, laid out as line-based readers expect: a record on each line.

use std::path::Path;

use super::grid::{Grid, GridRegion, index_of};
use super::header::FIRST_LINE;
use super::plan::{NO_MATERIAL, material_of_patch, with_grid};
use super::syntax::{bare, bracketed, quoted, spell};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::respell;
use crate::io::{Encoding, Output, Printer, Sink, plain_name, print_rows};
use crate::mesh::{Label, Mesh};

pub const PER_LINE: usize = 10;

/// The start of a file, up to the brace that opens `Data`. `lists` end its `Info`.
pub fn opening(file_type: &str, grid: Option<(&Grid, &Mesh)>, lists: [(&str, String); 2]) -> String {
    let mut text = format!("{FIRST_LINE}\n\nInfo {{\n  version = 1.0\n  type    = {file_type}\n");
    let mut add = |key: &str, value: String| text += &format!("  {key:11} = {value}\n");
    if let Some((grid, mesh)) = grid {
        add("dimension", grid.dimension.to_string());
        grid.counts(mesh.node_count())
            .iter()
            .for_each(|(noun, count)| add(&format!("nb_{noun}"), count.to_string()));
    }
    lists.into_iter().for_each(|(key, list)| add(key, list));
    text + "}\n\nData {\n"
}

/// The label that a region of the grid has in the mesh, where the user may have changed it.
fn labels_of<'m>(region: &GridRegion, mesh: &'m Mesh) -> impl Iterator<Item = &'m Label> + use<'m> {
    let patch = region.patch.map(|patch| &mesh.patches[patch].label);
    region.region.map(|region| &mesh.regions[region].label).into_iter().chain(patch)
}

/// The name of each of the grid's regions, without its quotes.
pub fn region_names(grid: &Grid, mesh: &Mesh, job: &Job) -> Vec<String> {
    let names = grid.regions.iter().map(|region| {
        labels_of(region, mesh)
            .find(|label| label.is_renamed)
            .map_or(region.name.as_str(), |label| label.name.as_str())
    });
    respell(names, spell, job)
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    with_grid(mesh, job, |grid| {
        let file_type = if plain_name(path).ends_with(".bnd") { "boundary" } else { "grid" };
        let names = Vec::from_iter(region_names(grid, mesh, job).iter().map(|name| quoted(name)));
        let materials = Vec::from_iter(grid.regions.iter().map(|region| material(region, mesh, job)));
        let lists = [("regions", bracketed(names.clone())), ("materials", bracketed(materials.clone()))];
        let region_lines: usize =
            grid.regions.iter().map(|region| region.elements.len().div_ceil(PER_LINE)).sum();
        job.expect_rows(
            mesh.node_count() + grid.edges.len() + grid.faces.len() + grid.codes.len() + region_lines,
        )?;
        let mut output = Output::create(path)?;
        output.put(opening(file_type, Some((grid, mesh)), lists).as_bytes())?;
        write_data(&mut output, mesh, grid, job)?;
        for (region, (name, material)) in grid.regions.iter().zip(names.iter().zip(&materials)) {
            write_region(&mut output, region, name, material, job)?;
        }
        output.put(b"\n}\n")?;
        Output::commit([output], job)
    })
}

fn material(region: &GridRegion, mesh: &Mesh, job: &Job) -> String {
    match region.patch.map(|patch| &mesh.patches[patch].label) {
        Some(label) if label.has_new_kind && region.region.is_none() => material_of_patch(label.kind).into(),
        _ if region.material.is_empty() => NO_MATERIAL.into(),
        _ => respell([region.material.as_str()].into_iter(), bare, job).concat(),
    }
}

fn write_data(output: &mut Output, mesh: &Mesh, grid: &Grid, job: &Job) -> Result<()> {
    let placement = mesh.transform();
    let reals = |values: Vec<f64>| bracketed(values.iter().map(|value| format!("{value:?}")));
    let (shift, matrix) =
        (placement.iter().map(|row| row[3]), placement.iter().flat_map(|row| row[..3].to_vec()));
    let (shift, matrix) = (reals(shift.collect()), reals(matrix.collect()));
    output.put(
        format!("\n  CoordSystem {{\n    translate = {shift}\n    transform = {matrix}\n  }}\n").as_bytes(),
    )?;

    let integers =
        |values: &[i32], out: &mut Printer| values.iter().try_for_each(|&value| out.integer(value));
    let block = |output: &mut Output,
                 name: &str,
                 count: usize,
                 row: &(dyn Fn(usize, &mut Printer) -> Result<()> + Sync)| {
        output.put(format!("\n  {name} ({count}) {{\n").as_bytes())?;
        print_rows(output, Encoding::Decimal, job, count, row)?;
        output.put(b"  }\n")
    };
    block(output, "Vertices", mesh.node_count(), &|node, out| {
        out.reals(&mesh.nodes.point(node as i32).0[..grid.dimension])
    })?;
    if grid.dimension > 1 {
        block(output, "Edges", grid.edges.len(), &|edge, out| integers(&grid.edges[edge], out))?;
    }
    if grid.dimension > 2 {
        block(output, "Faces", grid.faces.len(), &|face, out| {
            out.integer(grid.faces.row(face).len() as i32).and_then(|()| integers(grid.faces.row(face), out))
        })?;
    }
    let flags = locations(grid, mesh.node_count())?;
    output.put(format!("\n  Locations ({}) {{\n", flags.len()).as_bytes())?;
    for lines in flags.chunks(PER_LINE << 12) {
        output.put(&lines.chunks(PER_LINE).chain([&[][..]]).collect::<Vec<_>>().join(&b'\n'))?;
    }
    output.put(b"  }\n")?;
    block(output, "Elements", grid.codes.len(), &|element, out| {
        let parts = grid.elements.row(element);
        let start = [grid.codes[element].into(), parts.len() as i32];
        integers(&start[..1 + usize::from(grid.shape(element).parts.is_none())], out)
            .and_then(|()| integers(parts, out))
    })
}

fn write_region(
    output: &mut Output,
    region: &GridRegion,
    name: &str,
    material: &str,
    job: &Job,
) -> Result<()> {
    let count = region.elements.len();
    output.put(
        format!("\n  Region ({name}) {{\n    material = {material}\n    Elements ({count}) {{\n").as_bytes(),
    )?;
    print_rows(output, Encoding::Decimal, job, count.div_ceil(PER_LINE), |line, out| {
        let elements = &region.elements[line * PER_LINE..count.min((line + 1) * PER_LINE)];
        elements.iter().try_for_each(|&element| out.integer(element))
    })?;
    output.put(b"    }\n  }\n")
}

/// A letter for each vertex, edge or face, by the grid's dimension.
fn locations(grid: &Grid, vertices: usize) -> Result<Vec<u8>> {
    let count = [vertices, grid.edges.len(), grid.faces.len()][grid.dimension - 1];
    let (mut regions, mut flags) =
        (memory::filled(grid.codes.len(), u32::MAX)?, memory::filled(count, b'u')?);
    for (at, region) in grid.regions.iter().enumerate().rev() {
        region.elements.iter().for_each(|&element| regions[element as usize] = at as u32);
    }
    let mut first_region = memory::zeroed::<u32>(count)?;
    for element in (0..grid.codes.len()).filter(|&element| grid.shape(element).dimension == grid.dimension) {
        for side in grid.elements.row(element).iter().map(|&side| index_of(side)) {
            let is_within = first_region[side] == regions[element];
            flags[side] = [[b'f', b'i'][usize::from(is_within)], b'e'][usize::from(flags[side] == b'u')];
            first_region[side] = regions[element];
        }
    }
    Ok(flags)
}
