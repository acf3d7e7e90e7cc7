//! VTK's XML formats, to look at a mesh in ParaView. They are only written, and all keep their cells in .vtu files.
//!
//! | Part | Job |
//! |---|---|
//! | `lattice`, `interpolation`, `recipe` | which VTK cell stands for each type of ours |
//! | `points`, `grid` | the points and cells of one file |
//! | `vectors`, `values` | the fields as arrays |
//! | `xml`, `piece` | one .vtu file |
//! | `single` | a mesh as one such file |
//! | `store`, `blocks` | a mesh as a .vtm file with a folder of them |
//! | `collection`, `series` | steps as a .pvd file, all at once or one by one |

mod blocks;
mod collection;
mod grid;
mod interpolation;
mod lattice;
mod piece;
mod points;
mod recipe;
mod series;
mod single;
mod store;
mod values;
mod vectors;
mod xml;

use recipe::VERSION_OPTION;

use super::contract::{AllSteps, Capacity, Format, MeshWriter, Rule};
use crate::base::options::{OptionInfo, OptionValues};

pub const FORMAT: Format = Format {
    name: "vtu",
    summary: "a VTK unstructured grid with regions and fields, for ParaView",
    suffixes: &[".vtu"],
    options: &[SURFACE_OPTION, VERSION_OPTION],
    write_mesh: Some(MeshWriter { capacity: &CAPACITY, write: single::write }),
    ..Format::EMPTY
};

pub const BLOCKS_FORMAT: Format = Format {
    name: "vtm",
    summary: "VTK blocks, one for each region and patch with its fields, for ParaView",
    suffixes: &[".vtm"],
    options: &[VERSION_OPTION],
    write_mesh: Some(MeshWriter { capacity: &CAPACITY_OF_BLOCKS, write: blocks::write }),
    ..Format::EMPTY
};

pub const STEPS_FORMAT: Format = Format {
    name: "pvd",
    summary: "a time series of VTK blocks, for ParaView",
    suffixes: &[".pvd"],
    options: &[VERSION_OPTION],
    write_mesh: Some(MeshWriter { capacity: &CAPACITY_OF_A_COLLECTION, write: collection::write }),
    write_steps: Some(AllSteps { capacity: &CAPACITY_OF_A_STEP, begin: collection::begin }),
    open_series: Some(series::open),
    ..Format::EMPTY
};

const CAPACITY: Capacity = Capacity {
    title: "`.vtu`",
    patches: Rule::when("with `surface=true`", |_, job| job.flag(&SURFACE_OPTION))
        .advising(", which surface=true writes"),
    regions: Rule::if_chosen("without `surface=true`", |_, job| !job.flag(&SURFACE_OPTION)),
    node_sets: Rule::NONE,
    fields: Rule::only("at nodes, and on the cells that are written", single::holds)
        .advising(" that are not on these cells or their nodes"),
    ..CAPACITY_OF_BLOCKS
};

const CAPACITY_OF_BLOCKS: Capacity = Capacity {
    title: "`.vtm`",
    standard_cells: Rule::ALL,
    general_cells: Rule::ALL,
    high_order_cells: Rule::ALL,
    patches: Rule::ALL,
    regions: Rule::ALL,
    region_names: Rule::ALL,
    node_sets: Rule::ALL,
    empty_sets: Rule::ALL,
    fields: Rule::only("at nodes, on cells and on patches", blocks::holds)
        .advising(" that are not on cells, faces or their nodes"),
    length_unit: Rule::METRES,
    ..Capacity::NOTHING
};

const CAPACITY_OF_A_COLLECTION: Capacity = Capacity {
    title: "`.pvd`",
    steps: Rule::only("all from `convert`, or else the one that was read", |&step, mesh, _| {
        Some(step) == mesh.steps.current
    }),
    ..CAPACITY_OF_BLOCKS
};

/// The other steps of the mesh's file are not this one's to keep.
const CAPACITY_OF_A_STEP: Capacity = Capacity { steps: Rule::ALL, ..CAPACITY_OF_A_COLLECTION };

const SURFACE_OPTION: OptionInfo = OptionInfo {
    key: "surface",
    values: OptionValues::Flag,
    default: "false",
    on_read: false,
    on_write: true,
    summary: "write the faces of the patches instead of the cells",
};
