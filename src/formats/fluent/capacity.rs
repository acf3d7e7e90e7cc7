//! What Fluent's files can hold.

use super::plan::is_surface;
use super::write::own_outline;
use super::zone_types::is_boundary_type;
use crate::base::job::Job;
use crate::formats::contract::{Capacity, Rule};
use crate::mesh::{Field, Label, Location, Mesh};

/// Whether the mesh is written under the sections of the file that it was read from.
fn is_rewritten(mesh: &Mesh, job: &Job) -> bool {
    own_outline(mesh, job).is_some()
}

pub const OF_CASES: Capacity = Capacity {
    title: "Fluent",
    standard_cells: Rule::ALL,
    general_cells: Rule::adapted("if closed; 2D holes with `polyhedra=split`"),
    high_order_cells: Rule::none("with `order=1`"),
    patches: Rule::when("except on a surface", |mesh, job| is_rewritten(mesh, job) || !is_surface(mesh))
        .advising(" of a surface mesh"),
    patch_kinds: Rule::adapted("all but contact and unspecified"),
    exact_types: Rule::<Label>::only("Fluent's", |label, mesh, job| {
        is_rewritten(mesh, job) || is_boundary_type(label.type_name.as_str())
    }),
    regions: Rule::ALL,
    region_names: Rule::ALL,
    region_kinds: Rule::when("of a surface", |mesh, _| is_surface(mesh)),
    materials: Rule::<Label>::only("`solid`", |label, mesh, job| {
        is_rewritten(mesh, job) || label.type_name.as_str() == "solid"
    }),
    settings: Rule::none("its own, as they were read")
        .advising(", since Fluent output has only those that its own case had"),
    node_sets: Rule::when("its own virtual nodes", is_rewritten),
    empty_sets: Rule::adapted("no"),
    periodic_pairs: Rule::ALL,
    fields: Rule::none("in a `.dat`").advising(", which a .dat file holds"),
    length_unit: Rule::METRES,
    ancestry: Rule::when("its own", is_rewritten),
    extras: Rule::when("its settings", is_rewritten),
    ..Capacity::NOTHING
};

pub const OF_SOLUTIONS: Capacity = Capacity {
    title: "Fluent `.dat`",
    fields: Rule::<Field>::only("on whole cell and face zones", |field, _, _| {
        has_a_place_in_a_solution(field)
    })
    .advising(" at nodes, edges or regions"),
    ..Capacity::OF_A_SOLUTION_FILE
};

pub fn has_a_place_in_a_solution(field: &Field) -> bool {
    matches!(field.location, Location::Cells | Location::Faces)
}
