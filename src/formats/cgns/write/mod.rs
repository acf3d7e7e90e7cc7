//! A mesh as one unstructured zone. Arrays are worked out from the mesh as they are written.

mod boundary_style;
mod field_arrays;
mod fields;
mod graft;
mod layout;
mod names;
mod periodic;
mod ragged;
mod results;
mod sections;
mod sets;
mod settings;
mod stored_faces;
mod structured;

use std::path::Path;

use layout::ZoneLayout;
pub use names::{free_name, spelt};
pub use stored_faces::{FaceSection, read_face_sections};

use super::zone::timeline;
use super::{container, options};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::formats::cgns::base_facts::BaseFacts;
use crate::formats::cgns::document::{Document, ROOT, Word};
use crate::formats::cgns::standard::boundary_types::type_of;
use crate::formats::cgns::standard::is_unit;
use crate::formats::cgns::tree::STAMP_NAME;
use crate::formats::common::check_single_coordinates;
use crate::formats::contract::{Capacity, Rule};
use crate::mesh::{Field, Label, Mesh, length_unit};

pub const CAPACITY: Capacity = Capacity {
    title: "CGNS",
    standard_cells: Rule::ALL,
    general_cells: Rule::ALL,
    high_order_cells: Rule::ALL,
    patches: Rule::ALL,
    patch_kinds: Rule::ALL,
    exact_types: Rule::<Label>::only("CGNS's", |label, _, _| {
        type_of(label.kind, label.type_name.as_str()) == label.type_name.as_str()
    }),
    families: Rule::ALL,
    regions: Rule::ALL,
    region_names: Rule::ALL,
    region_kinds: Rule::ALL,
    materials: Rule::adapted("as families"),
    settings: Rule::adapted("all but Fluent's own"),
    node_sets: Rule::ALL,
    periodic_pairs: Rule::ALL,
    fields: Rule::<Field>::only("all but those at the edges of each cell", |field, mesh, _| {
        fields::has_elements_to_lie_on(field, mesh)
    })
    .advising(" that are empty or have no elements to lie on"),
    steps: Rule::only("the one that was read", |&step, mesh, _| Some(step) == mesh.steps.current),
    length_unit: Rule::adapted("m, cm, mm, ft and in"),
    extras: Rule::when("its names and units", |mesh, _| mesh.extra::<BaseFacts>().is_some()),
    ..Capacity::NOTHING
};

/// A step of a series is given its own time, so the mesh's is not missed.
pub const CAPACITY_OF_A_STEP: Capacity = Capacity { steps: Rule::ALL, ..CAPACITY };

/// Steps belong to a base, and so a zone that is added to one has none.
const CAPACITY_OF_A_ZONE: Capacity = Capacity { steps: Rule::NONE, ..CAPACITY };

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let mut document = named_document(mesh, None, job)?;
    if let Some(step) = mesh.steps.current {
        let (times, iterations) = (&mesh.steps.times[step..=step], &mesh.steps.iterations[step..=step]);
        let base = document.first_labelled(ROOT, "CGNSBase_t").unwrap_or(ROOT);
        timeline::set_steps(&mut document, base, times, iterations)?;
    }
    container::save(&document, path, job)
}

/// Under the names that the options give, or those that the mesh was read from.
/// With `stored_faces`, those are its face sections.
pub fn named_document<'a>(
    mesh: &'a Mesh,
    stored_faces: Option<&'a [FaceSection]>,
    job: &'a Job,
) -> Result<Document<'a>> {
    let name = |option, kept: fn(&BaseFacts) -> &str, usual: &str| {
        let wanted =
            job.given(option).or(mesh.extra().map(kept).filter(|name| !name.is_empty())).unwrap_or(usual);
        // A file with steps needs these names for itself.
        let is_taken = [
            "SimulationType",
            "BaseIterativeData",
            "TimeSeries",
            "DataClass",
            "DimensionalUnits",
            "ReferenceState",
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
    let mut document =
        mesh_document(mesh, &zone, sections::new_file_has_offsets(mesh, job), stored_faces, job)?;
    let base = document.first_labelled(ROOT, "CGNSBase_t").unwrap_or(ROOT);
    document.rename(base, Word::new(&name(&options::BASE, |kept| &kept.base, "Base")))?;
    Ok(document)
}

fn mesh_document<'a>(
    mesh: &'a Mesh,
    zone: &str,
    has_offsets: bool,
    stored_faces: Option<&'a [FaceSection]>,
    job: &'a Job,
) -> Result<Document<'a>> {
    if mesh.cell_count() == 0 {
        return Err(error!(Unsupported, "the mesh has no cells"));
    }
    let mut layout = ZoneLayout::new(
        zone,
        &[mesh.node_count(), mesh.cell_count()],
        [mesh.dimension, mesh.space_dimension()],
        false,
        job,
    )?;
    if layout.is_single() {
        check_single_coordinates(mesh, &Job::unattended(job.threads))?;
    }

    add_units(&mut layout, mesh)?;
    layout.add_grid(mesh.coordinates(), mesh.space_dimension(), &[mesh.node_count()])?;
    let mut numbers = sections::add_sections(&mut layout, mesh, has_offsets, stored_faces)?;
    sets::add_sets(&mut layout, mesh, &mut numbers)?;
    fields::add_fields(&mut layout, mesh, &numbers)?;
    layout.finish()
}

/// A mesh from CGNS keeps all five units and its class of data, unless its unit of length has changed.
fn add_units(layout: &mut ZoneLayout, mesh: &Mesh) -> Result<()> {
    let Some(BaseFacts { data_class, units, .. }) = mesh.extra().filter(|_| mesh.origin.scale.is_none())
    else {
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
