//! The options for reading and writing zones and meshes.

use crate::base::job::Job;
use crate::base::options::{OptionInfo, OptionValues};

const fn reading(
    key: &'static str,
    values: OptionValues,
    default: &'static str,
    summary: &'static str,
) -> OptionInfo {
    OptionInfo { key, values, default, on_read: true, on_write: false, summary }
}

const fn writing(
    key: &'static str,
    values: OptionValues,
    default: &'static str,
    summary: &'static str,
) -> OptionInfo {
    OptionInfo { key, values, default, on_read: false, on_write: true, summary }
}

pub const BASE: OptionInfo = OptionInfo {
    on_write: true,
    ..reading(
        "base",
        OptionValues::Name,
        "the first that has zones",
        "the CGNS base to read, or the name to write",
    )
};
pub const ZONE: OptionInfo = OptionInfo {
    on_write: true,
    ..reading("zone", OptionValues::Name, "all", "the one CGNS zone to read, or the name to write")
};
pub const JOIN: OptionInfo =
    reading("join", OptionValues::Flag, "true", "merge the nodes that the file declares one-to-one");
pub const FAMILIES: OptionInfo = reading(
    "families",
    OptionValues::Flag,
    "false",
    "name each boundary after its family, so that a family is one patch",
);
pub const STEP: OptionInfo = reading(
    "step",
    OptionValues::CountOrLast,
    "the last step's fields, on the original grid",
    "the time step whose fields and grid to read",
);
pub const RIND: OptionInfo = reading(
    "rind",
    OptionValues::Flag,
    "false",
    "keep the rind planes in the arrays of a zone that is read alone",
);
pub const ELEMENTS: OptionInfo = writing(
    "elements",
    OptionValues::OneOf(&["cells", "ngon", "faces"]),
    "cells",
    "list cells by node, or by their faces in NGON_n and NFACE_n, or list only faces with their parents",
);
pub const VERSION: OptionInfo = writing(
    "cgns_version",
    OptionValues::OneOf(&["3.3", "4.0"]),
    "3.3",
    "the version stamp of a new file, and so the layout of its polygons and polyhedra",
);

pub const BOUNDARY_TYPES: OptionInfo = writing(
    "boundary_types",
    OptionValues::OneOf(&["own", "families"]),
    "own",
    "give each CGNS boundary its type, or leave that to its family, so that VTK shows every patch",
);

pub fn types_are_in_families(job: &Job) -> bool {
    job.given(&BOUNDARY_TYPES) == Some("families")
}

pub fn stamp(job: &Job) -> f32 {
    if job.given(&VERSION) == Some("4.0") { 4.0 } else { 3.3 }
}
