//! Reads `/results/1/phase-N/{cells,faces}/NAME/SECTION`.

use std::collections::HashSet;
use std::ops::Range;

use super::sections;
use crate::base::error::{Result, error};
use crate::base::job::{Job, stage};
use crate::formats::fluent::case::{Zone, cell_zones, face_zones};
use crate::formats::fluent::solution::{Quantity, Solution, with_numbering};
use crate::io::Source;
use crate::io::hdf5::{Node, with_file};
use crate::mesh::{Field, Location, Mesh};

/// One dataset of values.
struct ResultDataset {
    group: String,
    variable: String,
    phase: u64,
    location: Location,
    section: String,
    items: Range<usize>,
}

pub fn read_fields(mesh: &Mesh, source: &mut Source, job: &Job) -> Result<Vec<Field>> {
    with_numbering(mesh, mesh.extra(), job, |outline| {
        let mut solution = Solution::new(mesh, outline)?;
        with_file(super::file_of(source)?, |root| {
            if !root.has("results") {
                return Err(error!(
                    Unsupported,
                    "this HDF5 file has no /results; fields come from a .dat.h5 file"
                ));
            }
            let all = root.child("results")?;
            let results = all.child("1")?;
            if all.has("residuals") {
                job.warn("skipped the solver's state and residual histories".into());
            }
            let runs = list_runs(&results)?;
            check_ranges(&runs, &solution).map_err(|error| error.at(results.path_of("")))?;
            for (done, run) in runs.iter().enumerate() {
                job.report(stage::READING, done as u64, runs.len() as u64)?;
                read_run(&results.child(&run.group)?.child(&run.variable)?, run, &mut solution)?;
            }
            Ok(())
        })?;
        job.report(stage::READING, 1, 1)?;
        solution.finish(job)
    })
}

fn list_runs(results: &Node) -> Result<Vec<ResultDataset>> {
    let mut runs = Vec::new();
    for name in results.members()? {
        let Some(phase) = name.strip_prefix("phase-").and_then(|number| number.parse().ok()) else {
            continue;
        };
        let domain = results.child(&name)?;
        for location in
            [Location::Cells, Location::Faces].into_iter().filter(|location| domain.has(location.name()))
        {
            let (variables, group) = (domain.child(location.name())?, format!("{name}/{}", location.name()));
            // "fields" lists the other members.
            for variable in variables.members()?.into_iter().filter(|member| member != "fields") {
                for (section, items) in sections(&variables.child(&variable)?)? {
                    runs.push(ResultDataset {
                        group: group.clone(),
                        variable: variable.clone(),
                        phase,
                        location,
                        section,
                        items,
                    });
                }
            }
        }
    }
    Ok(runs)
}

/// The file gives no totals. Its runs cover whole zones, so those of another mesh end in the wrong places.
fn check_ranges(runs: &[ResultDataset], solution: &Solution) -> Result<()> {
    fn bounds<'a>(zones: impl Iterator<Item = &'a Zone>) -> HashSet<usize> {
        zones.flat_map(|zone| [zone.range.start, zone.range.end]).collect()
    }
    let (cells, faces) =
        (bounds(cell_zones(&solution.outline.sections)), bounds(face_zones(&solution.outline.sections)));
    let fits = |run: &ResultDataset| {
        let bounds = if run.location == Location::Cells { &cells } else { &faces };
        bounds.contains(&run.items.start) && bounds.contains(&run.items.end)
    };
    if runs.iter().all(fits) {
        return Ok(());
    }
    let last = |location| {
        runs.iter().filter(|run| run.location == location).map(|run| run.items.end).max().unwrap_or(0)
    };
    Err(solution.mismatch(&format!(
        "values for {} cells and {} faces, in other zones",
        last(Location::Cells),
        last(Location::Faces)
    )))
}

fn read_run(variable: &Node, run: &ResultDataset, solution: &mut Solution) -> Result<()> {
    let (values, place) = (variable.array::<f64>(&run.section)?, variable.path_of(&run.section));
    if values.is_empty() || values.len() % run.items.len() != 0 {
        return Err(error!(
            Format,
            "found {} values; expected a multiple of {}",
            values.len(),
            run.items.len()
        )
        .at(place));
    }
    let components = values.len() / run.items.len();
    let quantity = Quantity {
        name: run.variable.clone(),
        phase: run.phase,
        id: None,
        location: run.location,
        components,
    };
    solution.add(&quantity, run.items.clone(), &values).map_err(|error| error.at(place))
}
