//! The options that change a mesh as it is read or built.

use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::base::options::{OptionInfo, OptionValues};
use crate::topology::{high_order, signed_size, simplified};

use crate::mesh::{Field, Lists, Mesh, Nodes, Shape, length_unit};

pub const ORIENT_OPTION: OptionInfo = OptionInfo {
    key: "orient",
    values: OptionValues::Flag,
    default: "false",
    on_read: true,
    on_write: false,
    summary: "mirror the cells whose node order gives a negative size",
};

pub const SCALE_OPTION: OptionInfo = OptionInfo {
    key: "scale",
    values: OptionValues::PositiveReal,
    default: "1",
    on_read: true,
    on_write: false,
    summary: "multiply the coordinates by this factor",
};

pub fn scale_factor(job: &Job) -> Option<f64> {
    job.given(&SCALE_OPTION)?.parse().ok().filter(|&factor| factor != 1.0)
}

/// Applies the options `scale`, `orient`, `order` and `polyhedra`, and warns of coordinates that no solver can use.
pub fn apply_read_options(mut mesh: Mesh, job: &Job) -> Result<Mesh> {
    if let Some(factor) = scale_factor(job) {
        scale(&mut mesh, factor);
    }
    let values = &mesh.nodes.values;
    if job.threads.any(values, |value| !value.is_finite()) {
        let at = values.iter().position(|value| !value.is_finite()).unwrap_or(0);
        let node = mesh.origin.numbering.number(at / mesh.nodes.columns);
        job.warn(format!("some coordinates are not finite; the first is {} at node {node}", values[at]));
    }
    mesh = simplified(&mesh, job)?.unwrap_or(mesh);
    if job.flag(&ORIENT_OPTION) && mesh.fills_space() {
        mirror_negative_cells(&mut mesh, job)?;
        mesh.derived.cell_geometry.take();
    }
    Ok(mesh)
}

fn scale(mesh: &mut Mesh, factor: f64) {
    let multiply = |values: &mut [f64], factor: f64| values.iter_mut().for_each(|value| *value *= factor);
    multiply(&mut mesh.nodes.values, factor);
    mesh.nodes = Nodes::new(mesh.nodes.columns, std::mem::take(&mut mesh.nodes.values));
    multiply(&mut mesh.overlaps.centroids, factor);
    multiply(&mut mesh.overlaps.area_vectors, factor.powi(mesh.dimension as i32 - 1));
    mesh.periodics.iter_mut().flat_map(|periodic| &mut periodic.transform).for_each(|row| row[3] *= factor);
    mesh.placement.iter_mut().flatten().for_each(|row| row[3] *= factor);
    mesh.length_unit = mesh.length_unit.map(|metres| length_unit::scaled(metres, factor));
    mesh.origin.scale = Some(factor);
    mesh.derived.cell_geometry.take();
    mesh.derived.face_geometry.take();
}

/// The face table does not depend on the cells' handedness, so one that exists stays right.
fn mirror_negative_cells(mesh: &mut Mesh, job: &Job) -> Result<()> {
    let follows_cells = |field: &Field| field.has_a_row_for_each_cell_node(&mesh.cells.nodes);
    let at_cell_nodes = Vec::from_iter((0..mesh.fields.len()).filter(|&at| follows_cells(&mesh.fields[at])));
    let before = if at_cell_nodes.is_empty() { Lists::default() } else { mesh.cells.nodes.copied()? };
    let mut mirrored = 0;
    for cell in 0..mesh.cell_count() {
        let (shape, corners) = mesh.cells.corners(cell);
        if shape != Shape::Polyhedron && signed_size(&mesh.nodes, shape, corners) < 0.0 {
            let (cell_type, nodes) = (mesh.cells.types[cell], mesh.cells.nodes.row_mut(cell));
            if !cell_type.is_high_order() {
                shape.mirror(nodes);
            } else if let Some(image) = high_order::mirrored(cell_type, nodes) {
                nodes.copy_from_slice(&image);
            } else {
                let number = mesh.origin.numbering.number(cell);
                return Err(error!(
                    Unsupported,
                    "cell {number} is negative, and orient cannot mirror a {cell_type:?}; order=1 allows it"
                ));
            }
            mirrored += 1;
        }
    }
    if mirrored > 0 {
        for at in at_cell_nodes {
            mesh.fields[at] = mesh.fields[at].on_relisted_cells([&before, &mesh.cells.nodes], |cell| cell)?;
        }
        job.remark(format!("mirrored {} of negative size", counted(mirrored, "cell")));
    }
    Ok(())
}
