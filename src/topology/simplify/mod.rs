//! Meshes of simpler cells, for formats and solvers that hold only those.

mod carry;
mod hanging;
mod linear;
mod pieces;
mod split;
mod triangulate;

use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::options::{OptionInfo, OptionValues};
use crate::mesh::{CellType, Mesh};

pub const ORDER_OPTION: OptionInfo = OptionInfo {
    key: "order",
    values: OptionValues::OneOf(&["keep", "1"]),
    default: "keep",
    on_read: true,
    on_write: true,
    summary: "1 drops the nodes of high-order cells that are no corners",
};

pub const POLYHEDRA_OPTION: OptionInfo = OptionInfo {
    key: "polyhedra",
    values: OptionValues::OneOf(&["keep", "split"]),
    default: "keep",
    on_read: true,
    on_write: true,
    summary: "split makes conforming tetrahedra and pyramids of polyhedra, and triangles of polygons",
};

/// The setting that would do away with cells of this type.
pub fn remedy_for(cell_type: CellType) -> Option<&'static str> {
    match cell_type.node_count() {
        None => Some("polyhedra=split"),
        Some(_) => cell_type.is_high_order().then_some("order=1"),
    }
}

/// The mesh that the options `order` and `polyhedra` ask for, unless it is this one.
pub fn simplified(mesh: &Mesh, job: &Job) -> Result<Option<Mesh>> {
    let has = |test: fn(CellType) -> bool| mesh.cell_type_counts().any(|(cell_type, _)| test(cell_type));
    let wants_linear = job.given(&ORDER_OPTION) == Some("1") && has(CellType::is_high_order);
    let linear = wants_linear.then(|| linear::linear(mesh, job)).transpose()?;
    if job.given(&POLYHEDRA_OPTION) == Some("split") && has(|cell_type| cell_type.node_count().is_none()) {
        return split::split(linear.as_ref().unwrap_or(mesh), job).map(Some);
    }
    Ok(linear)
}
