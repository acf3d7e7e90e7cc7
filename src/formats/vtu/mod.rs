//! VTK's XML format for unstructured grids, to look at a mesh in ParaView. It is only written.

mod arrays;
mod cells;
mod values;

use std::path::Path;

use arrays::Document;

use super::{Format, export};
use crate::error::Result;
use crate::job::{Job, OptionInfo, Values};
use crate::memory;
use crate::mesh::{Location, Mesh, PatchKind};

pub const FORMAT: Format = Format {
    name: "vtu",
    summary: "a VTK unstructured grid with regions and fields, for ParaView",
    suffixes: &[".vtu"],
    options: &[SURFACE_OPTION],
    needs_hdf5: false,
    reader: None,
    write: Some(write),
};

const SURFACE_OPTION: OptionInfo = OptionInfo {
    key: "surface",
    values: Values::Flag,
    default: "false",
    on_read: false,
    on_write: true,
    summary: "write the faces of the patches instead of the cells",
};

fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let is_surface = job.flag(&SURFACE_OPTION);
    let (topology, sets) =
        if is_surface { cells::of_patches(mesh, job)? } else { cells::of_cells(mesh, job)? };
    let shown = if is_surface { &[Location::Faces][..] } else { &[Location::Cells, Location::Regions] };
    let hidden = mesh
        .fields
        .iter()
        .filter(|field| field.location != Location::Nodes && !shown.contains(&field.location));
    export::warn_of_dropped(
        "the fields that are not on these cells or their nodes",
        hidden.map(|field| &field.name),
        job,
    );
    if !is_surface {
        let patches = mesh.patches.iter().map(|patch| &patch.label.name);
        export::warn_of_dropped("the patches, which surface=true writes", patches, job);
        export::warn_of_materials(mesh, job);
    }
    let typed =
        sets.labels.iter().filter(|label| label.kind != PatchKind::Unspecified || label.has_special_type);
    export::warn_of_dropped("the kinds and types", typed.map(|label| &label.name), job);
    export::warn_of_foreign_extras(mesh, job);
    export::warn_of_length_unit(mesh, job);
    export::warn_of_node_sets(mesh, job);
    export::warn_of_periodic_pairs(mesh, job);

    let mut document = Document::default();
    // ParaView colours by numbers, so the names are a key to those.
    document.section("FieldData", |document| {
        let mut names = export::NamePool::default();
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
        values::add_fields(document, mesh, shown, sets.faces.as_deref(), sets.array_name, job)
    })?;
    document.text("</Piece>\n");
    document.save(path, job)
}
