//! Writes a mesh's fields as datasets on the grid that the same mesh gives.

use std::path::Path;

use super::coverage::Coverage;
use super::dataset_plan::{Dataset, DatasetPlanner};
use super::plan::with_grid;
use super::syntax::{bracketed, quoted, spell};
use super::write::{PER_LINE, opening, region_names};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::formats::common::respell;
use crate::io::{Encoding, Output, Sink, print_rows};

use crate::mesh::{Field, Mesh};

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    with_grid(mesh, &Job::unattended(job.threads), |grid| {
        let regions = region_names(grid, mesh, &Job::unattended(job.threads));
        let (mut planner, mut datasets) =
            (DatasetPlanner::new(Coverage::new(mesh, grid), &regions), Vec::new());
        for field in &mesh.fields {
            datasets.extend(planner.lay_out(field, job)?);
        }
        if datasets.is_empty() {
            let clash = &planner.clash_of_names;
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
