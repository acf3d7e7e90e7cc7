//! AFLR3 UGRID: seven counts, the nodes, the surface faces with their ids, the cells, and optional records.

mod codes;
mod detect;
mod flavour;
mod grid;
mod plan;
mod read;
mod side_files;
mod tail;
mod values;
mod write;

use super::common::default_name;
use super::contract::{Capacity, Format, MeshWriter, Rule};
use crate::base::options::{OptionInfo, OptionValues};
use crate::mesh::{CellType, Extra, Label};

pub const FORMAT: Format = Format {
    name: "ugrid",
    summary: "AFLR3 UGRID volume, surface and 2D grids, text and binary, with .mapbc and .tags",
    suffixes: &[".ugrid", ".ugrid64"],
    options: &[FLAVOUR_OPTION, SIDE_FILES_OPTION],
    probe_file: Some(detect::probe),
    read_mesh: Some(read::read),
    write_mesh: Some(MeshWriter { capacity: &CAPACITY, write: write::write }),
    ..Format::EMPTY
};

const CAPACITY: Capacity = Capacity {
    title: "UGRID",
    standard_cells: Rule::<CellType>::only("all but lines", |cell_type, _, _| cell_type.dimension() > 1),
    general_cells: Rule::none("with `polyhedra=split`"),
    high_order_cells: Rule::none("with `order=1`"),
    patches: Rule::when("except on a surface", |mesh, _| !plan::is_surface(mesh))
        .advising(" of a surface mesh"),
    patch_kinds: Rule::adapted("in the `.mapbc`"),
    exact_types: Rule::only("FUN3D's", |label, mesh, _| plan::keeps_code(mesh, label)),
    regions: Rule::adapted("as ids"),
    region_names: Rule::<Label>::only("of a surface", |label, mesh, _| {
        plan::is_surface(mesh) || label.name.as_str() == default_name("region", label.id)
    }),
    region_kinds: Rule::when("of a surface", |mesh, _| plan::is_surface(mesh)),
    empty_sets: Rule::adapted("no"),
    length_unit: Rule::METRES,
    extras: Rule::when("its trailing records", |mesh, _| mesh.extra::<KeptRecords>().is_some()),
    ..Capacity::NOTHING
};

const FLAVOUR_OPTION: OptionInfo = OptionInfo {
    key: "flavour",
    values: OptionValues::OneOf(&flavour::NAMES),
    default: "from the file name, else text",
    on_read: false,
    on_write: true,
    summary: "the encoding to write",
};

const SIDE_FILES_OPTION: OptionInfo = OptionInfo {
    key: "side_files",
    values: OptionValues::Flag,
    default: "true",
    on_read: true,
    on_write: true,
    summary: "read names from .mapbc and .tags, and write a .mapbc",
};

/// What a rewrite needs beyond the mesh.
struct KeptRecords {
    /// The id of each surface face or 2D boundary edge, in the file's order, which the records follow.
    boundary_ids: Vec<i32>,
    records: tail::Records,
    /// The records hold more than the volume ids, which the mesh has as its regions.
    has_flags: bool,
}

impl Extra for KeptRecords {
    fn in_words(&self) -> Option<&'static str> {
        self.has_flags.then_some("the mesher's flags in the trailing records")
    }
}
