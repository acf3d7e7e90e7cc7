//! Writes a mesh's fields as datasets on the grid that the same mesh gives.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::coverage::{Coverage, Site};
use super::plan::with_grid;
use super::syntax::{bare, bracketed, quoted, spell};
use super::write::{PER_LINE, opening, region_names};
use crate::error::{Result, counted, error};
use crate::formats::export::respell;
use crate::io::{Encoding, Output, Sink, print_rows};
use crate::job::Job;
use crate::memory;
use crate::mesh::{Field, Location, Mesh};

struct Dataset<'m> {
    field: &'m Field,
    site: Site,
    regions: Vec<usize>,
    /// The field's row for each of the dataset's.
    rows: Vec<usize>,
}

impl Dataset<'_> {
    fn function(&self) -> String {
        let words = [self.field.function(), self.field.name(), "Default"];
        bare(words.into_iter().find(|word| !word.is_empty()).unwrap_or_default())
    }

    fn len(&self) -> usize {
        self.rows.len() * self.field.components
    }
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    with_grid(mesh, &Job::unattended(job.threads), |grid| {
        let regions = region_names(grid, mesh, &Job::unattended(job.threads));
        let (coverage, mut datasets) = (Coverage::new(mesh, grid), Vec::new());
        for field in &mesh.fields {
            datasets.extend(lay_out(field, &coverage, &regions, job)?);
        }
        if datasets.is_empty() {
            let clash = namesakes_in_words(&regions);
            return Err(error!(
                Unsupported,
                "the mesh has no field that covers a whole region or patch{clash}"
            ));
        }
        let names = respell(datasets.iter().map(|dataset| dataset.field.name()), spell, job);
        job.expect_rows(datasets.iter().map(|dataset| dataset.len().div_ceil(PER_LINE)).sum())?;
        let lists = [
            ("datasets", bracketed(names.iter().map(|name| quoted(name)))),
            ("functions", bracketed(datasets.iter().map(Dataset::function))),
        ];
        let mut output = Output::create(path)?;
        output.put(opening("dataset", Some((grid, mesh)), lists).as_bytes())?;
        datasets
            .iter()
            .zip(&names)
            .try_for_each(|(dataset, name)| write_dataset(&mut output, dataset, name, &regions, job))?;
        output.put(b"\n}\n")?;
        Output::commit([output], job)
    })
}

/// The end of a message about rows that no dataset can hold.
fn namesakes_in_words(names: &[String]) -> String {
    let mut seen = HashSet::new();
    let repeated = names.iter().find(|name| !seen.insert(*name));
    repeated.map_or(String::new(), |name| format!("; all that are named {name:?} count as one"))
}

/// A dataset is valid in whole regions, so a field keeps only what it has on those.
fn lay_out<'m>(
    field: &'m Field,
    coverage: &Coverage,
    names: &[String],
    job: &Job,
) -> Result<Option<Dataset<'m>>> {
    let Coverage { mesh, grid, .. } = coverage;
    let site = match field.location {
        Location::Nodes => Site::Vertex,
        Location::Edges => Site::Edge,
        Location::Faces => Site::of_faces(mesh),
        Location::Cells => Site::Element,
        Location::Regions => Site::Region,
        Location::CellNodes => Site::VertexElement,
        Location::CellEdges => Site::EdgeElement,
    };
    let faces = if field.location == Location::Faces { coverage.mesh_faces()? } else { &[] };
    let id_of = |item: i32| match field.location {
        Location::Nodes | Location::Edges => item,
        Location::Faces => faces[item as usize],
        Location::Regions => grid.regions[item as usize].region.map_or(-1, |region| region as i32),
        _ => grid.cells[item as usize],
    };
    let mut by_id = memory::collect(field.ids().unwrap_or_default().iter().copied().zip(0usize..))?;
    by_id.sort_unstable();
    let first_row = |id: i32| match field.ids {
        None => usize::try_from(id).ok(),
        Some(_) => by_id
            .get(by_id.partition_point(|&(own, _)| own < id))
            .filter(|(own, _)| *own == id)
            .map(|(_, row)| *row),
    };
    // The rows of one cell follow each other at the Voronoi sites. Elsewhere no item repeats.
    let rows_in = |regions: &[usize]| -> Result<Option<Vec<usize>>> {
        let (items, mut rows) = (coverage.items(site, regions)?, Vec::new());
        for run in items.chunk_by(PartialEq::eq) {
            let Some(first) = first_row(id_of(run[0])) else { return Ok(None) };
            (first..first + run.len()).try_for_each(|row| memory::push(&mut rows, row))?;
        }
        Ok(Some(rows).filter(|rows| !rows.is_empty()))
    };
    // A name in `validity` stands for every region that has it.
    let (mut namesakes, mut regions) = (HashMap::<&str, Vec<usize>>::new(), Vec::new());
    names.iter().enumerate().for_each(|(at, name)| namesakes.entry(name).or_default().push(at));
    for group in namesakes.values() {
        let is_wanted = match field.validity.is_empty() {
            true => field.ids.is_some() || group.iter().any(|&at| grid.regions[at].patch.is_none()),
            false => field.validity.binary_search(&group[0]).is_ok(),
        };
        if is_wanted && rows_in(group)?.is_some() {
            regions.extend(group);
        }
    }
    regions.sort_unstable();
    let (rows, all) = (rows_in(&regions)?.unwrap_or_default(), field.values.len() / field.components);
    if rows.len() < all {
        job.warn(format!(
            "dropped {} of {:?}, since a dataset covers whole regions{}",
            counted(all - rows.len(), "row"),
            field.name,
            namesakes_in_words(names)
        ));
    }
    Ok((!rows.is_empty()).then_some(Dataset { field, site, regions, rows }))
}

fn write_dataset(
    output: &mut Output,
    dataset: &Dataset,
    name: &str,
    regions: &[String],
    job: &Job,
) -> Result<()> {
    let (Field { components, values, .. }, len) = (dataset.field, dataset.len());
    let mut names = Vec::from_iter(dataset.regions.iter().map(|&at| quoted(&regions[at])));
    names.dedup();
    let start = format!(
        "\n  Dataset ({}) {{\n    function  = {}\n    type      = {}\n    dimension = {components}\n    location  = {}\n    validity  = {}\n    Values ({len}) {{\n",
        quoted(name),
        dataset.function(),
        if *components == 1 { "scalar" } else { "vector" },
        dataset.site.word(),
        bracketed(names)
    );
    output.put(start.as_bytes())?;
    let rows = &dataset.rows;
    print_rows(output, Encoding::Decimal, job, len.div_ceil(PER_LINE), |line, out| {
        (line * PER_LINE..len.min((line + 1) * PER_LINE))
            .try_for_each(|at| out.real(values[rows[at / components] * components + at % components]))
    })?;
    output.put(b"    }\n  }\n")
}
