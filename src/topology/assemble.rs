//! Turns a builder into a mesh, and takes the last steps that every new mesh needs.

use super::geometry::signed_size;
use super::high_order;
use super::periodic::link_periodic;
use super::rebuild::FaceMesh;
use super::simplify::simplified;
use crate::error::{Result, counted, error};
use crate::job::{Job, OptionInfo, Values};
use crate::memory;
use crate::mesh::{Builder, Listed, Mesh, NO_FACE, Nodes, Shape, length_unit};

pub const ORIENT_OPTION: OptionInfo = OptionInfo {
    key: "orient",
    values: Values::Flag,
    default: "false",
    on_read: true,
    on_write: false,
    summary: "mirror the cells whose node order gives a negative size",
};

pub const SCALE_OPTION: OptionInfo = OptionInfo {
    key: "scale",
    values: Values::PositiveReal,
    default: "1",
    on_read: true,
    on_write: false,
    summary: "multiply the coordinates by this factor",
};

pub fn scale_factor(job: &Job) -> Option<f64> {
    job.given(&SCALE_OPTION)?.parse().ok().filter(|&factor| factor != 1.0)
}

pub fn assemble(builder: Builder, job: &Job) -> Result<Mesh> {
    let Builder { dimension, numbering, nodes, cells, faces, cells_in_faces, mut patches, .. } = builder;
    let nodes = nodes.ok_or_else(|| error!(Argument, "the builder has no coordinates"))?;
    let mut mesh = if cells.len() > 0 {
        Mesh::new(dimension, nodes, cells, job.threads)
    } else if faces.is_empty() {
        return Err(error!(Argument, "the builder has neither cells nor faces"));
    } else {
        let source = FaceMesh {
            dimension,
            nodes,
            faces,
            cell_count: cells_in_faces,
            declared: Vec::new(),
            has_hanging_nodes: false,
            keeps_open_cells: false,
            numbering,
        };
        let (mesh, order) = source.into_mesh(job)?;
        for patch in &mut patches {
            if let Listed::Faces(faces) = &mut patch.listed {
                faces.iter_mut().for_each(|face| *face = order.place_of(*face as usize));
            }
        }
        mesh
    };
    (mesh.origin.numbering, mesh.length_unit) = (numbering, builder.length_unit);
    (mesh.patches, mesh.regions, mesh.node_sets) = (patches, builder.regions, builder.node_sets);
    for patches in builder.periodics {
        mesh.faces_during(job)?;
        let faces = pair_in_order(&mesh, patches)?;
        link_periodic(&mut mesh, patches, faces, true, job)?;
    }
    Ok(mesh)
}

fn pair_in_order(mesh: &Mesh, patches: [usize; 2]) -> Result<Vec<[i32; 2]>> {
    let [name, shadow] = patches.map(|patch| &mesh.patches[patch].label.name);
    let (first, second) = (mesh.patch_faces(patches[0])?, mesh.patch_faces(patches[1])?);
    if first.len() != second.len() || first.is_empty() {
        let counts = format!("{} and {}", first.len(), second.len());
        return Err(error!(Topology, "periodic patches {name:?} and {shadow:?} have {counts} faces"));
    }
    let pairs = memory::collect(first.iter().zip(second).map(|(&one, &other)| [one, other]))?;
    match pairs.iter().position(|pair| pair.contains(&NO_FACE)).map(|at| mesh.origin.numbering.number(at)) {
        Some(entry) => {
            Err(error!(Topology, "entry {entry} of periodic patch {name:?} or {shadow:?} is no cell's face"))
        }
        None => Ok(pairs),
    }
}

/// Applies the options `scale`, `orient`, `order` and `polyhedra`, and warns of coordinates that no solver can use.
pub fn settle(mut mesh: Mesh, job: &Job) -> Result<Mesh> {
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
        job.remark(format!("mirrored {} of negative size", counted(mirrored, "cell")));
    }
    Ok(())
}
