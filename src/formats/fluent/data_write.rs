//! Writes a mesh's fields as the .dat file of the case that `write` makes of it.

use std::collections::{HashMap, HashSet};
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

/// The file's cell zones or face zones, and how the mesh's items lie in them.
struct ZonesAt<'a> {
    /// By their first item.
    zones: Vec<&'a Zone>,
    /// The mesh's item for each of the file's, and the way back.
    places: &'a Renumbering,
    in_file: Renumbering,
}

/// A zone that a field covers whole, with the field's row for each of its items.
type CoveredZone<'a> = (&'a Zone, Vec<u32>);

impl<'a> ZonesAt<'a> {
    fn new(zones: impl Iterator<Item = &'a Zone>, places: &'a Renumbering, count: usize) -> Result<Self> {
        let mut zones = memory::collect(zones.filter(|zone| !zone.range.is_empty()))?;
        zones.sort_by_key(|zone| zone.range.start);
        Ok(Self { zones, places, in_file: places.inverse(count)? })
    }

    /// It costs no more than the field's rows, however many zones there are.
    fn covered_by(&self, field: &Field, job: &Job) -> Result<Vec<CoveredZone<'a>>> {
        let items = (0..field.row_count())
            .map(|row| (self.in_file.place_of(field.item_of(row) as usize), row as u32));
        let mut items = memory::collect(items.filter(|&(item, _)| item != DROPPED))?;
        items.sort_unstable();
        let (mut covered, mut rest) = (Vec::new(), &items[..]);
        while let Some(&(first, _)) = rest.first() {
            let at = self.zones.partition_point(|zone| zone.range.end <= first as usize);
            let Some(&zone) = self.zones.get(at) else { break };
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|&(item, _)| (item as usize) < zone.range.end));
            if own.len() == zone.range.len() {
                memory::push(&mut covered, (zone, memory::collect(own.iter().map(|&(_, row)| row))?))?;
            } else {
                let (name, id) = (&field.name, zone.id);
                job.warn(format!(
                    "dropped the values of {name:?} in zone {id}, which they cover only in part"
                ));
            }
        }
        Ok(covered)
    }
}

/// One section: a variable in a zone.
struct VariableSection<'a> {
    variable: &'a WrittenVariable<'a>,
    zone: &'a Zone,
    /// The field's row for each of the zone's items.
    rows: Vec<u32>,
    places: &'a Renumbering,
}

impl VariableSection<'_> {
    fn values(&self) -> impl Iterator<Item = &f64> {
        let WrittenVariable { field, columns, .. } = self.variable;
        self.rows.iter().flat_map(|&row| &field.values[row as usize * field.components..][columns.clone()])
    }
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
        let runs = if outline.is_surface { Vec::new() } else { choose_runs(&variables, mesh, outline, job)? };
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
    let (mut variables, mut user_ids, mut renamed) = (Vec::new(), HashMap::new(), HashSet::new());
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
        if names != own_name && renamed.insert(field.name()) {
            job.warn(format!("renamed the field {:?} to {names}", field.name));
        }
    }
    Ok(variables)
}

/// One run for each variable and zone. Where two fields are the same variable, the later one has it.
fn choose_runs<'a>(
    variables: &'a [WrittenVariable],
    mesh: &Mesh,
    outline: &'a Outline,
    job: &Job,
) -> Result<Vec<VariableSection<'a>>> {
    let of_cells = ZonesAt::new(cell_zones(&outline.sections), &outline.cell_places, mesh.cell_count())?;
    let of_faces = ZonesAt::new(face_zones(&outline.sections), &outline.face_places, mesh.faces()?.len())?;
    let (mut runs, mut index) = (Vec::<VariableSection>::new(), HashMap::new());
    for variable in variables {
        let zones = if variable.field.location == Location::Cells { &of_cells } else { &of_faces };
        for (zone, rows) in zones.covered_by(variable.field, job)? {
            let key = (variable.id, variable.phase, variable.field.location as i32, zone.range.start);
            let (at, run) = (
                *index.entry(key).or_insert(runs.len()),
                VariableSection { variable, zone, rows, places: zones.places },
            );
            let Some(earlier) = runs.get_mut(at) else {
                runs.push(run);
                continue;
            };
            if !earlier.values().eq(run.values()) {
                let (old, new, id) = (&earlier.variable.field.name, &variable.field.name, zone.id);
                job.warn(format!(
                    "dropped {old:?} in zone {id}, where the later {new:?} is the same variable"
                ));
            }
            *earlier = run;
        }
    }
    Ok(runs)
}

fn write_run(
    writer: &mut SectionWriter,
    VariableSection { variable, zone, rows, places }: &VariableSection,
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
        let sign = if is_on_faces { outline.sign(name, places.place_of(item)) } else { 1.0 };
        let row = &field.values[rows[at] as usize * field.components..];
        row[columns.clone()].iter().try_for_each(|value| out.real(value * sign))
    })
}
