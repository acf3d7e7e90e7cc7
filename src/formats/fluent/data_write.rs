//! Writes a mesh's fields as the .dat file of the case that `write` makes of it.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use super::case::{Outline, Totals, Zone, cell_zones, face_zones, number};
use super::solution::with_numbering;
use super::variables::{self, FIRST_USER_SCALAR, USER_SCALARS};
use super::write::{SectionWriter, own_outline};
use crate::error::{Result, error};
use crate::formats::export;
use crate::job::Job;
use crate::memory;
use crate::mesh::{DROPPED, Field, Location, Mesh, Renumbering};

/// Some columns of a field, under one of Fluent's ids.
struct Variable<'a> {
    field: &'a Field,
    columns: Range<usize>,
    id: i32,
    name: String,
    phase: u64,
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let (at_nodes, fields): (Vec<_>, Vec<_>) =
        mesh.fields.iter().partition(|field| field.location == Location::Nodes);
    export::warn_of_dropped("the fields at nodes", at_nodes.iter().map(|field| &field.name), job);
    let variables = name_variables(&fields, job)?;
    with_numbering(mesh, own_outline(mesh, job), job, |outline| {
        let mut writer = SectionWriter::create(path, job)?;
        writer.line(format!("({} \"meshferry {}\")", number::HEADER, crate::VERSION))?;
        writer.machine()?;
        let Totals { nodes, cells, faces } = outline.totals;
        writer.line(format!("({} ({cells} {faces} {nodes}))", number::GRID_SIZE))?;
        if writer.is_single() {
            export::check_single_precision(fields.iter().flat_map(|field| &field.values), job)?;
        }
        job.expect_rows(
            variables.iter().map(|variable| variable.field.values.len() / variable.field.components).sum(),
        )?;
        let mut written = 0;
        for variable in variables.iter().filter(|_| !outline.is_surface) {
            written += write_variable(&mut writer, variable, mesh, outline, job)?;
        }
        if written == 0 {
            return Err(error!(
                Unsupported,
                "a .dat file holds fields on whole cell or face zones, and the mesh has none"
            ));
        }
        job.expect_rows(0)?;
        writer.commit()
    })
}

fn name_variables<'a>(fields: &[&'a Field], job: &Job) -> Result<Vec<Variable<'a>>> {
    let mut variables = Vec::new();
    let mut user_ids = HashMap::new();
    let mut free_ids = (FIRST_USER_SCALAR..)
        .take(USER_SCALARS)
        .filter(|&id| fields.iter().all(|field| field.code != Some(id)));
    for &field in fields {
        let phased = field.name().strip_prefix("phase-").and_then(|rest| rest.split_once('/'));
        let (phase, name) =
            phased.and_then(|(phase, name)| Some((phase.parse().ok()?, name))).unwrap_or((1, field.name()));
        // Fluent stores the velocity as three scalars.
        let parts: Vec<_> = match (name, field.components) {
            ("Velocity", 2 | 3) => ["SV_U", "SV_V", "SV_W"]
                .into_iter()
                .zip(0..field.components)
                .map(|(name, at)| (name, at..at + 1))
                .collect(),
            _ => vec![(name, 0..field.components)],
        };
        for (name, columns) in parts {
            let known = variables::by_name(name).or_else(|| variables::by_name(field.standard_name()));
            let spelt = known
                .map_or(name, |known| known.name)
                .replace(|letter: char| letter.is_control() || "\",\\()".contains(letter), "_");
            if spelt != name || name == "SV_U" && field.name() == "Velocity" {
                job.warn(format!("renamed the field {:?} to Fluent's {spelt}", field.name));
            }
            let id = match field.code.or(known.and_then(|known| known.id)).or(user_ids.get(&spelt).copied()) {
                Some(id) => id,
                None => *user_ids.entry(spelt.clone()).or_insert(free_ids.next().ok_or_else(|| {
                    error!(
                        Limit,
                        "field {:?} would be user-defined scalar number {}; Fluent has {USER_SCALARS}",
                        field.name,
                        USER_SCALARS + 1
                    )
                })?),
            };
            variables.push(Variable { field, columns, id, name: spelt, phase });
        }
    }
    Ok(variables)
}

/// Writes a section for each zone that the field covers, and returns how many.
fn write_variable(
    writer: &mut SectionWriter,
    variable: &Variable,
    mesh: &Mesh,
    outline: &Outline,
    job: &Job,
) -> Result<usize> {
    let Variable { field, columns, id, name, phase } = variable;
    let (zones, places, count, noun): (Vec<&Zone>, _, _, _) = match field.location {
        Location::Cells => {
            (cell_zones(&outline.sections).collect(), &outline.cell_places, mesh.cell_count(), "cell")
        }
        _ => (face_zones(&outline.sections).collect(), &outline.face_places, mesh.faces()?.len(), "face"),
    };
    let mut rows = Renumbering::default();
    if let Some(ids) = &field.ids {
        let mut row_of = memory::filled(count, DROPPED)?;
        ids.iter().zip(0..).for_each(|(&item, row)| row_of[item as usize] = row);
        rows = Renumbering::new(row_of);
    }
    let row_of =
        |item: usize| usize::try_from(rows.place_of(usize::try_from(places.place_of(item)).ok()?)).ok();
    let mut written = 0;
    for zone in zones {
        let covered = zone.range.clone().filter_map(row_of).count();
        if covered > 0 && covered < zone.range.len() {
            job.warn(format!(
                "dropped the values of {:?} in zone {}, which they cover only in part",
                field.name, zone.id
            ));
        } else if covered > 0 {
            let (zone_id, first, last) = (zone.id, zone.range.start + 1, zone.range.end);
            writer
                .line(format!("(0 \"{name}, domain {phase}, {noun} zone {zone_id}, {covered} {noun}s:\")"))?;
            let header = format!("{id} {zone_id} {} 0 1 {first} {last}", columns.len());
            writer.section(number::VARIABLE, &header, covered, |at, out| {
                let row = row_of(zone.range.start + at).unwrap_or(0);
                out.reals(&field.values[row * field.components..][columns.clone()])
            })?;
            written += 1;
        }
    }
    Ok(written)
}
