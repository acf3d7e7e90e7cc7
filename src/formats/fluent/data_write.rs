//! Writes a mesh's fields as the .dat file of the case that `write` makes of it.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use super::capacity::has_a_place_in_a_solution;
use super::case::{Outline, Totals, Zone, cell_zones, face_zones, number};
use super::solution::{variable_id, with_numbering};
use super::variables::{self, FIRST_USER_SCALAR, USER_SCALARS};
use super::write::{SectionWriter, own_outline};
use crate::base::error::{Result, error, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::check_single_precision;
use crate::mesh::field_names::component_ending;
use crate::mesh::{DROPPED, Field, Location, Mesh, Renumbering};

/// Some columns of a field, under one of Fluent's ids.
struct WrittenVariable<'a> {
    field: &'a Field,
    columns: Range<usize>,
    id: i32,
    name: String,
    phase: u64,
}

/// Finds a field's row for each of the file's cells or faces.
struct FieldRows<'a> {
    places: &'a Renumbering,
    rows: Renumbering,
}

impl<'a> FieldRows<'a> {
    fn new(field: &Field, mesh: &Mesh, outline: &'a Outline) -> Result<Self> {
        let (places, count) = match field.location {
            Location::Cells => (&outline.cell_places, mesh.cell_count()),
            _ => (&outline.face_places, mesh.faces()?.len()),
        };
        let Some(ids) = &field.ids else { return Ok(Self { places, rows: Renumbering::default() }) };
        let mut rows = memory::filled(count, DROPPED)?;
        ids.iter().zip(0..).for_each(|(&item, row)| rows[item as usize] = row);
        Ok(Self { places, rows: Renumbering::new(rows) })
    }

    fn of(&self, item: usize) -> Option<usize> {
        usize::try_from(self.rows.place_of(usize::try_from(self.places.place_of(item)).ok()?)).ok()
    }
}

/// One section: a variable in a zone.
struct VariableSection<'a> {
    variable: &'a WrittenVariable<'a>,
    rows: &'a FieldRows<'a>,
    zone: &'a Zone,
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let fields = Vec::from_iter(mesh.fields.iter().filter(|field| has_a_place_in_a_solution(field)));
    let variables = name_variables(&fields, job)?;
    with_numbering(mesh, own_outline(mesh, job), job, |outline| {
        let mut writer = SectionWriter::create(path, job)?;
        writer.line(format!("({} \"meshferry {}\")", number::HEADER, crate::base::VERSION))?;
        writer.machine()?;
        let Totals { nodes, cells, faces } = outline.totals;
        writer.line(format!("({} ({cells} {faces} {nodes}))", number::GRID_SIZE))?;
        if writer.is_single() {
            check_single_precision(fields.iter().flat_map(|field| &field.values), job)?;
        }
        let rows = variables.iter().map(|variable| FieldRows::new(variable.field, mesh, outline));
        let rows = rows.collect::<Result<Vec<_>>>()?;
        let runs = if outline.is_surface { Vec::new() } else { choose_runs(&variables, &rows, outline, job) };
        if runs.is_empty() {
            return Err(error!(
                Unsupported,
                "a .dat file holds fields on whole cell or face zones, and the mesh has none"
            ));
        }
        job.expect_rows(runs.iter().map(|run| run.zone.range.len()).sum())?;
        runs.iter().try_for_each(|run| write_run(&mut writer, run, outline))?;
        writer.commit()
    })
}

/// Fluent's name for each part of a field. It stores the velocity, and whatever it does not know, as scalars.
fn parts(field: &Field, name: &str) -> Vec<(String, Range<usize>)> {
    let known = variables::by_name(name);
    if field.components == 1 || variable_id(field).is_some() || known.is_some() {
        return vec![(known.map_or(name, |known| known.name).to_owned(), 0..field.components)];
    }
    let part = |at: usize| {
        let name = name.to_owned() + &component_ending(at, field.components);
        (variables::by_name(&name).map_or(name, |known| known.name.to_owned()), at..at + 1)
    };
    (0..field.components).map(part).collect()
}

fn name_variables<'a>(fields: &[&'a Field], job: &Job) -> Result<Vec<WrittenVariable<'a>>> {
    let (mut variables, mut user_ids) = (Vec::new(), HashMap::new());
    let mut free_ids = (FIRST_USER_SCALAR..)
        .take(USER_SCALARS)
        .filter(|&id| fields.iter().all(|field| variable_id(field) != Some(id)));
    for &field in fields {
        let phased = field.name().strip_prefix("phase-").and_then(|rest| rest.split_once('/'));
        let (phase, own_name) =
            phased.and_then(|(phase, name)| Some((phase.parse().ok()?, name))).unwrap_or((1, field.name()));
        let first = variables.len();
        for (name, columns) in parts(field, own_name) {
            let name = name.replace(|letter: char| letter.is_control() || "\",\\()".contains(letter), "_");
            let known = variable_id(field).or(variables::by_name(&name).map(|known| known.id));
            let Some(id) = known.or(user_ids.get(&name).copied()).or_else(|| free_ids.next()) else {
                return Err(error!(
                    Limit,
                    "{name} needs a user-defined scalar, and all {USER_SCALARS} are taken"
                ));
            };
            if known.is_none() && user_ids.insert(name.clone(), id).is_none() {
                let scalar = id - FIRST_USER_SCALAR;
                job.warn(format!(
                    "wrote {name} as user-defined scalar {scalar}, since its number in Fluent is not known"
                ));
            }
            variables.push(WrittenVariable { field, columns, id, name, phase });
        }
        let names = listed(variables[first..].iter().map(|variable| &variable.name));
        if names != own_name {
            job.warn(format!("renamed the field {:?} to {names}", field.name));
        }
    }
    Ok(variables)
}

/// One run for each variable and zone. Where two fields are the same variable, the later one has it.
fn choose_runs<'a>(
    variables: &'a [WrittenVariable],
    rows: &'a [FieldRows],
    outline: &'a Outline,
    job: &Job,
) -> Vec<VariableSection<'a>> {
    let (mut runs, mut index) = (Vec::<VariableSection>::new(), HashMap::new());
    for (variable, rows) in variables.iter().zip(rows) {
        for zone in covered_zones(variable.field, rows, outline, job) {
            let key = (variable.id, variable.phase, variable.field.location as i32, zone.range.start);
            let (at, run) =
                (*index.entry(key).or_insert(runs.len()), VariableSection { variable, rows, zone });
            let Some(earlier) = runs.get_mut(at) else {
                runs.push(run);
                continue;
            };
            let (old, new, id) = (&earlier.variable.field.name, &variable.field.name, zone.id);
            job.warn(format!("dropped {old:?} in zone {id}, where the later {new:?} is the same variable"));
            *earlier = run;
        }
    }
    runs
}

fn covered_zones<'a>(field: &Field, rows: &FieldRows, outline: &'a Outline, job: &Job) -> Vec<&'a Zone> {
    let mut zones: Vec<_> = match field.location {
        Location::Cells => cell_zones(&outline.sections).collect(),
        _ => face_zones(&outline.sections).collect(),
    };
    zones.retain(|zone| {
        let covered = zone.range.clone().filter_map(|item| rows.of(item)).count();
        if covered > 0 && covered < zone.range.len() {
            job.warn(format!(
                "dropped the values of {:?} in zone {}, which they cover only in part",
                field.name, zone.id
            ));
        }
        covered > 0 && covered == zone.range.len()
    });
    zones
}

fn write_run(
    writer: &mut SectionWriter,
    VariableSection { variable, rows, zone }: &VariableSection,
    outline: &Outline,
) -> Result<()> {
    let WrittenVariable { field, columns, id, name, phase } = variable;
    let (zone_id, first, last, count) = (zone.id, zone.range.start + 1, zone.range.end, zone.range.len());
    let is_on_faces = field.location == Location::Faces;
    let noun = if is_on_faces { "face" } else { "cell" };
    writer.line(format!("(0 \"{name}, domain {phase}, {noun} zone {zone_id}, {count} {noun}s:\")"))?;
    let header = format!("{id} {zone_id} {} 0 1 {first} {last}", columns.len());
    writer.section(number::VARIABLE, &header, count, |at, out| {
        let item = zone.range.start + at;
        let sign = if is_on_faces { outline.sign(name, rows.places.place_of(item)) } else { 1.0 };
        let row = &field.values[rows.of(item).unwrap_or(0) * field.components..];
        row[columns.clone()].iter().try_for_each(|value| out.real(value * sign))
    })
}
