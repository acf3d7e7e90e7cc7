//! DF-ISE: TCAD grids and boundaries, the datasets on them, and curves.
//!
//! `syntax` turns any file into blocks. A grid's become a `Grid`, which `read` makes a draft of and `plan` makes
//! from one. Datasets are tied to a mesh through that `Grid`.

mod contents;
mod coverage;
mod dataset;
mod dataset_plan;
mod dataset_write;
mod extras;
mod grid;
mod header;
mod lexer;
mod loops;
mod plan;
mod plot;

mod read;
mod shells;
mod syntax;
mod write;

pub use contents::contents;
pub use extras::function_of;

use super::contract::{Capacity, Format, MeshWriter, Rule};
use crate::base::options::{OptionInfo, OptionValues};
use crate::mesh::{Label, PatchKind};

/// The three formats start alike, so this one claims and reads all their files.
pub const FORMAT: Format = Format {
    name: "dfise",
    summary: "DF-ISE grids and boundaries in 1, 2 and 3 dimensions",
    suffixes: &[".grd", ".bnd"],
    options: &[TRANSFORM_OPTION],
    probe_file: Some(header::probe),
    read_mesh: Some(read::read),
    read_fields: Some(dataset::read_fields),
    read_table: Some(plot::read_table),
    outline: Some(contents::outline),
    write_mesh: Some(MeshWriter { capacity: &CAPACITY_OF_GRIDS, write: write::write }),
    solution_format: Some(&DATA_FORMAT),
    ..Format::EMPTY
};

pub const DATA_FORMAT: Format = Format {
    name: "dfise-data",
    summary: "DF-ISE datasets; .dat means this for a mesh that was read from DF-ISE",
    suffixes: &[".dat"],
    read_fields: Some(dataset::read_fields),
    write_mesh: Some(MeshWriter { capacity: &CAPACITY_OF_DATASETS, write: dataset_write::write }),
    ..Format::EMPTY
};

pub const PLOT_FORMAT: Format = Format {
    name: "dfise-plot",
    summary: "DF-ISE curves, as a table",
    suffixes: &[".plt"],
    read_table: Some(plot::read_table),
    write_table: Some(plot::write_table),
    ..Format::EMPTY
};

const CAPACITY_OF_GRIDS: Capacity = Capacity {
    title: "DF-ISE",
    standard_cells: Rule::ALL,
    general_cells: Rule::ALL,
    high_order_cells: Rule::none("with `order=1`"),
    patches: Rule::ALL,
    patch_kinds: Rule::<Label>::only("contact and interface", |label, _, _| {
        matches!(label.kind, PatchKind::Contact | PatchKind::Interface)
    }),
    regions: Rule::ALL,
    region_names: Rule::ALL,
    materials: Rule::ALL,
    node_sets: Rule::ALL,
    fields: Rule::none("in a `.dat`").advising(", which belong in a dfise-data file"),
    length_unit: Rule::only("micrometres are assumed", |&metres, _, _| metres == 1e-6)
        .advising("; device simulators assume micrometres"),
    placement: Rule::ALL,
    extras: Rule::when("its numbering", |mesh, _| mesh.extra::<grid::Grid>().is_some()),
    ..Capacity::NOTHING
};

const CAPACITY_OF_DATASETS: Capacity = Capacity {
    title: "DF-ISE `.dat`",
    fields: Rule::adapted("on whole regions and patches"),
    field_extras: Rule::ALL,
    ..Capacity::OF_A_SOLUTION_FILE
};

const TRANSFORM_OPTION: OptionInfo = OptionInfo {
    key: "transform",
    values: OptionValues::Flag,
    default: "false",
    on_read: true,
    on_write: false,
    summary: "apply a grid's CoordSystem to its coordinates",
};
