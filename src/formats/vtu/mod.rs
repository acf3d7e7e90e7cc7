//! VTK's XML format for unstructured grids, to look at a mesh in ParaView. It is only written.

mod arrays;
mod cells;
mod values;

use std::path::Path;

use arrays::VtuFile;

use super::common::NamePool;
use super::contract::{Capacity, Format, MeshWriter, Rule};
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::base::options::{OptionInfo, OptionValues};
use crate::mesh::{Field, Location, Mesh};

pub const FORMAT: Format = Format {
    name: "vtu",
    summary: "a VTK unstructured grid with regions and fields, for ParaView",
    suffixes: &[".vtu"],
    options: &[SURFACE_OPTION],
    write_mesh: Some(MeshWriter { capacity: &CAPACITY, write }),
    ..Format::EMPTY
};

const CAPACITY: Capacity = Capacity {
    title: "`.vtu`",
    standard_cells: Rule::ALL,
    general_cells: Rule::ALL,
    high_order_cells: Rule::adapted("to second order"),
    patches: Rule::when("with `surface=true`", |_, job| job.flag(&SURFACE_OPTION))
        .advising(", which surface=true writes"),
    regions: Rule::when("without `surface=true`", |_, job| !job.flag(&SURFACE_OPTION)),
    region_names: Rule::ALL,
    empty_sets: Rule::ALL,
    fields: Rule::<Field>::only("at nodes, and on the cells that are written", |field, _, job| {
        field.location == Location::Nodes || locations_shown_on_cells(job).contains(&field.location)
    })
    .advising(" that are not on these cells or their nodes"),
    length_unit: Rule::METRES,
    ..Capacity::NOTHING
};

const SURFACE_OPTION: OptionInfo = OptionInfo {
    key: "surface",
    values: OptionValues::Flag,
    default: "false",
    on_read: false,
    on_write: true,
    summary: "write the faces of the patches instead of the cells",
};

/// The locations whose fields become VTK's cell data.
fn locations_shown_on_cells(job: &Job) -> &'static [Location] {
    if job.flag(&SURFACE_OPTION) { &[Location::Faces] } else { &[Location::Cells, Location::Regions] }
}

fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let is_surface = job.flag(&SURFACE_OPTION);
    let (topology, sets) =
        if is_surface { cells::of_patches(mesh, job)? } else { cells::of_cells(mesh, job)? };

    let mut document = VtuFile::default();
    // ParaView colours by numbers, so the names are a key to those.
    document.section("FieldData", |document| {
        let mut names = NamePool::default();
        sets.labels
            .iter()
            .try_for_each(|label| document.array(&names.fresh(label.name.as_str()), 1, vec![label.id].into()))
    })?;
    document.text(&format!(
        "<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
        mesh.node_count(),
        topology.types.len()
    ));
    document.section("Points", |document| {
        let points = match mesh.space_dimension() {
            3 => mesh.coordinates().into(),
            _ => memory::collect((0..mesh.node_count() as i32).flat_map(|node| mesh.nodes.point(node).0))?
                .into(),
        };
        document.array::<f64>("Points", 3, points)
    })?;
    document.section("Cells", |document| topology.add_to(document))?;
    document.section("PointData", |document| {
        values::add_fields(document, mesh, &[Location::Nodes], None, "", job)
    })?;
    document.section("CellData", |document| {
        document.array(sets.array_name, 1, sets.ids.into())?;
        values::add_fields(
            document,
            mesh,
            locations_shown_on_cells(job),
            sets.faces.as_deref(),
            sets.array_name,
            job,
        )
    })?;
    document.text("</Piece>\n");
    document.save(path, job)
}
