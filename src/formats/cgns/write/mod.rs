//! A mesh as one unstructured zone. Arrays are worked out from the mesh as they are written.

mod fields;
mod graft;
mod layout;
mod names;
mod periodic;
mod ragged;
mod sections;
mod sets;

use std::path::Path;

pub use layout::Layout;
pub use names::{free_name, spelt};

use super::boundary_types::type_of;
use super::read::Kept;
use super::standard::is_unit;
use super::tree::{Document, ROOT, STAMP_NAME, Word};
use super::{container, options, timeline};
use crate::error::{Result, counted, error};
use crate::formats::export;
use crate::job::Job;
use crate::mesh::{Mesh, length_unit};

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let mut document = named_document(mesh, job)?;
    if let Some(step) = mesh.steps.current {
        let (times, iterations) = (&mesh.steps.times[step..=step], &mesh.steps.iterations[step..=step]);
        let base = document.first_labelled(ROOT, "CGNSBase_t").unwrap_or(ROOT);
        timeline::set_steps(&mut document, base, times, iterations)?;
        if mesh.steps.times.len() > 1 {
            job.warn(format!("kept step {} alone of {}", step + 1, counted(mesh.steps.times.len(), "step")));
        }
    }
    container::save(&document, path, job)
}

/// Under the names that the options give, or those that the mesh was read from.
pub fn named_document<'a>(mesh: &'a Mesh, job: &'a Job) -> Result<Document<'a>> {
    let name = |option, kept: fn(&Kept) -> &str, usual: &str| {
        let wanted =
            job.given(option).or(mesh.extras().map(kept).filter(|name| !name.is_empty())).unwrap_or(usual);
        // A file with steps needs these names for itself.
        let is_taken = [
            "SimulationType",
            "BaseIterativeData",
            "TimeSeries",
            "DataClass",
            "DimensionalUnits",
            STAMP_NAME,
        ]
        .contains(&wanted);
        let name = spelt(wanted, if is_taken { "_2" } else { "" });
        if name != wanted {
            job.warn(format!("renamed {wanted:?} to {name:?}"));
        }
        name
    };
    let zone = name(&options::ZONE, |kept| &kept.zone, "Zone");
    let mut document = mesh_document(mesh, &zone, options::stamp(job) >= 4.0, job)?;
    let base = document.first_labelled(ROOT, "CGNSBase_t").unwrap_or(ROOT);
    document.rename(base, Word::new(&name(&options::BASE, |kept| &kept.base, "Base")))?;
    Ok(document)
}

fn mesh_document<'a>(mesh: &'a Mesh, zone: &str, has_offsets: bool, job: &'a Job) -> Result<Document<'a>> {
    if mesh.cell_count() == 0 {
        return Err(error!(Unsupported, "the mesh has no cells"));
    }
    let mut layout = Layout::new(
        zone,
        &[mesh.node_count(), mesh.cell_count()],
        [mesh.dimension, mesh.space_dimension()],
        false,
        job,
    )?;
    if layout.is_single() {
        export::check_single_coordinates(mesh, &Job::unattended(job.threads))?;
    }
    export::warn_of_foreign_extras(mesh, job);
    export::warn_of_special_types(
        mesh,
        |label| type_of(label.kind, label.type_name.as_str()) == label.type_name.as_str(),
        job,
    );
    add_units(&mut layout, mesh)?;
    layout.add_grid(mesh.coordinates(), mesh.space_dimension(), &[mesh.node_count()])?;
    let mut numbers = sections::add_sections(&mut layout, mesh, has_offsets)?;
    sets::add_sets(&mut layout, mesh, &mut numbers)?;
    fields::add_fields(&mut layout, mesh, &numbers)?;
    Ok(layout.finish())
}

/// A mesh from CGNS keeps all five units and its class of data, unless its unit of length has changed.
fn add_units(layout: &mut Layout, mesh: &Mesh) -> Result<()> {
    let Some(Kept { data_class, units, .. }) = mesh.extras().filter(|_| mesh.origin.scale.is_none()) else {
        return layout.add_length_unit(mesh.length_unit);
    };
    let units = units
        .as_deref()
        .filter(|units| units.len() == 5 && units.iter().enumerate().all(|(at, word)| is_unit(at, word)))
        .unwrap_or(&[]);
    let class = data_class.as_deref().filter(|class| {
        ["Dimensional", "NormalizedByDimensional", "NormalizedByUnknownDimensional"].contains(class)
    });
    let stated = units
        .get(1)
        .and_then(|name| length_unit::by_name(name))
        .filter(|_| class.is_none_or(|class| class == "Dimensional"));
    match stated == mesh.length_unit {
        true => layout.add_units(layout.base, class, units),
        false => layout.add_length_unit(mesh.length_unit),
    }
}
