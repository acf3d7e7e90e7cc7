//! Grids and boundaries, laid out as line-based readers expect: a record on each line.

use std::path::Path;

use super::grid::{Grid, index_of};
use super::header::FIRST_LINE;
use super::plan::with_grid;
use super::syntax::{bare, bracketed, quoted};
use crate::error::Result;
use crate::formats::{export, plain_name};
use crate::io::{Encoding, Output, Printer, Sink, print_rows};
use crate::job::Job;
use crate::memory;
use crate::mesh::{Mesh, PatchKind};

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

pub fn warn_of_renamed<'a>(names: impl IntoIterator<Item = &'a str>, job: &Job) {
    for name in names.into_iter().filter(|name| quoted(name) != format!("\"{name}\"")) {
        job.warn(format!("renamed {name:?} to {}", quoted(name)));
    }
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    with_grid(mesh, job, |grid| {
        warn_of_losses(mesh, grid, job);
        let file_type = if plain_name(path).ends_with(".bnd") { "boundary" } else { "grid" };
        let names = bracketed(grid.regions.iter().map(|region| quoted(&region.name)));
        let materials = bracketed(grid.regions.iter().map(|region| material(&region.material)));
        let region_lines: usize =
            grid.regions.iter().map(|region| region.elements.len().div_ceil(PER_LINE)).sum();
        job.expect_rows(
            mesh.node_count() + grid.edges.len() + grid.faces.len() + grid.codes.len() + region_lines,
        )?;
        let mut output = Output::create(path)?;
        output.put(
            opening(file_type, Some((grid, mesh)), [("regions", names), ("materials", materials)]).as_bytes(),
        )?;
        write_data(&mut output, mesh, grid, job)?;
        Output::commit([output])
    })
}

fn material(word: &str) -> String {
    if word.is_empty() { super::plan::NO_MATERIAL.into() } else { bare(word) }
}

fn warn_of_losses(mesh: &Mesh, grid: &Grid, job: &Job) {
    if mesh.extras::<Grid>().is_none() {
        export::warn_of_foreign_extras(mesh, job);
    }
    let is_kept = |kind| matches!(kind, PatchKind::Unspecified | PatchKind::Contact | PatchKind::Interface);
    let typed = mesh.patches.iter().filter(|patch| !is_kept(patch.kind()));
    export::warn_of_dropped("the kinds of the patches", typed.map(|patch| &patch.label.name), job);
    export::warn_of_dropped(
        "the fields, which belong in a dfise-data file",
        mesh.fields.iter().map(|field| &field.name),
        job,
    );
    if let Some(metres) = mesh.length_unit.filter(|&metres| metres != 1e-6) {
        job.warn(format!("dropped the unit of length, {metres} m; device simulators assume micrometres"));
    }
    warn_of_renamed(grid.regions.iter().map(|region| region.name.as_str()), job);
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
    flags.chunks(PER_LINE).try_for_each(|line| output.put(line).and_then(|()| output.put(b"\n")))?;
    output.put(b"  }\n")?;
    block(output, "Elements", grid.codes.len(), &|element, out| {
        let parts = grid.elements.row(element);
        let start = [grid.codes[element].into(), parts.len() as i32];
        integers(&start[..1 + usize::from(grid.shape(element).parts.is_none())], out)
            .and_then(|()| integers(parts, out))
    })?;
    for region in &grid.regions {
        let (name, material, count) =
            (quoted(&region.name), material(&region.material), region.elements.len());
        output.put(
            format!("\n  Region ({name}) {{\n    material = {material}\n    Elements ({count}) {{\n")
                .as_bytes(),
        )?;
        print_rows(output, Encoding::Decimal, job, count.div_ceil(PER_LINE), |line, out| {
            integers(&region.elements[line * PER_LINE..count.min((line + 1) * PER_LINE)], out)
        })?;
        output.put(b"    }\n  }\n")?;
    }
    output.put(b"\n}\n")
}

/// A letter for each vertex, edge or face, by the grid's dimension.
fn locations(grid: &Grid, vertices: usize) -> Result<Vec<u8>> {
    let count = [vertices, grid.edges.len(), grid.faces.len()][grid.dimension - 1];
    let (mut regions, mut flags) =
        (memory::filled(grid.codes.len(), usize::MAX)?, memory::filled(count, b'u')?);
    for (at, region) in grid.regions.iter().enumerate().rev() {
        region.elements.iter().for_each(|&element| regions[element as usize] = at);
    }
    let mut first_region = memory::zeroed::<usize>(count)?;
    for element in (0..grid.codes.len()).filter(|&element| grid.shape(element).dimension == grid.dimension) {
        for side in grid.elements.row(element).iter().map(|&side| index_of(side)) {
            flags[side] = match flags[side] {
                b'u' => b'e',
                _ if first_region[side] == regions[element] => b'i',
                _ => b'f',
            };
            first_region[side] = regions[element];
        }
    }
    Ok(flags)
}
