//! The builder.

use std::ffi::c_char;

use super::arguments::{Out, text};
use super::arrays::{Given, mfy_array, with_integers};
use super::guard::{guard, set_warnings};
use super::handles::{change, mfy_builder, mfy_mesh, mfy_options, options_or_defaults, register, release};
use super::library::{cell_type, patch_kind};
use super::mfy_status;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::{Builder, CellType, Rows};

fn build(builder: *mut mfy_builder, work: impl FnOnce(&mut Builder) -> Result<()>) -> mfy_status {
    guard(|| change(builder, work))
}

/// Calls `work` with the rows that `offsets` gives, or without them those of `nodes` itself.
fn with_rows(offsets: Option<Given>, nodes: &Given, work: impl FnOnce(Rows) -> Result<()>) -> Result<()> {
    match offsets {
        Some(offsets) => work(Rows::Offsets(&offsets.wide_integers()?)),
        None => work(Rows::Width(nodes.columns)),
    }
}

fn cell_types(builder: &Builder, codes: &Given) -> Result<Vec<CellType>> {
    let codes = codes.wide_integers()?;
    let mut types = memory::with_capacity(codes.len())?;
    for (at, &code) in codes.iter().enumerate() {
        let known = i32::try_from(code).ok().and_then(CellType::from_code);
        let cell = builder.numbering.number(builder.cells.len() + at);
        types.push(known.ok_or_else(|| {
            error!(Argument, "cell {cell} has the type {code}; expected one such as MFY_TETRA_4")
        })?);
    }
    Ok(types)
}

/// The number of coordinate arrays that are given, and their values side by side.
///
/// # Safety
/// Each is null or a readable view.
pub unsafe fn given_columns(
    x: *const mfy_array,
    y: *const mfy_array,
    z: *const mfy_array,
) -> Result<(usize, Vec<f64>)> {
    // SAFETY: passed on from the caller.
    let (x, y, z) = unsafe { (Given::required(x, "x")?, Given::optional(y, "y")?, Given::optional(z, "z")?) };
    if y.is_none() && z.is_some() {
        return Err(error!(Argument, "the array y is NULL, but z is not"));
    }
    let columns: Vec<_> = [Some(x), y, z].into_iter().flatten().collect();
    Ok((columns.len(), interleave(&columns)?))
}

fn interleave(columns: &[Given]) -> Result<Vec<f64>> {
    let columns = columns.iter().map(Given::reals).collect::<Result<Vec<_>>>()?;
    if let Some(other) = columns.iter().find(|column| column.len() != columns[0].len()) {
        return Err(error!(
            Argument,
            "the coordinate arrays have {} and {} values",
            columns[0].len(),
            other.len()
        ));
    }
    memory::collect(
        (0..columns[0].len() * columns.len()).map(|at| columns[at % columns.len()][at / columns.len()]),
    )
}

/// Starts a mesh whose cells have 1, 2 or 3 dimensions. Free the builder with `mfy_builder_free`.
///
/// Set the coordinates, add either cells or faces, add the named sets, then call `mfy_builder_finish`.
/// Every node, cell and face index given to this builder counts from `base`, 0 or 1, in any integer type.
/// Each call copies its arrays and strings. One that fails names the item and changes nothing.
///
/// Where a call takes `offsets` and `nodes`, `offsets` has one more entry than there are rows, and starts at 0
/// or at `base`. If it is NULL, each row of `nodes` is one item.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_new(
    cell_dimension: i32,
    base: i32,
    builder: *mut *mut mfy_builder,
) -> mfy_status {
    guard(|| {
        // SAFETY: the header asks for a writable `builder`.
        let out = unsafe { Out::required(builder) }?;
        let dimension =
            cell_dimension.try_into().map_err(|_| error!(Argument, "the cell dimension is negative"))?;
        out.set(register(Builder::new(dimension, base)?));
        Ok(())
    })
}

/// Sets the nodes, once.
///
/// xyz: any type, nodes x space dimension, which is from the cell dimension up to 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_set_coordinates(
    builder: *mut mfy_builder,
    xyz: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for readable views.
        let xyz = unsafe { Given::required(xyz, "xyz") }?;
        builder.set_coordinates(xyz.columns, &xyz.reals()?)
    })
}

/// Sets the nodes, once, from one array per axis.
///
/// x, y, z: any type, nodes x 1. In 2D `z` is NULL, and in 1D `y` is too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_set_coordinate_columns(
    builder: *mut mfy_builder,
    x: *const mfy_array,
    y: *const mfy_array,
    z: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for readable views.
        let (columns, values) = unsafe { given_columns(x, y, z) }?;
        builder.set_coordinates(columns, &values)
    })
}

/// Says what unit the coordinates are in, by its size in metres.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_builder_set_length_unit(builder: *mut mfy_builder, metres: f64) -> mfy_status {
    build(builder, |builder| builder.set_length_unit(metres))
}

/// Adds cells of one type, such as `MFY_TETRA_4`, after those already added.
///
/// nodes: n x the type's node count, or the same values in one column, in CGNS order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_cells(
    builder: *mut mfy_builder,
    r#type: i32,
    nodes: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for readable views.
        let nodes = unsafe { Given::required(nodes, "nodes") }?;
        let cell_type = cell_type(r#type)?;
        if nodes.columns != 1 && cell_type.node_count().is_some_and(|count| count != nodes.columns) {
            return Err(error!(
                Argument,
                "the array nodes has {} columns, and the cells are {cell_type:?}", nodes.columns
            ));
        }
        with_integers!(nodes, |nodes| builder.add_cells(cell_type, nodes))
    })
}

/// Adds cells of any types, polygons included. A mesh with polyhedra is built from its faces.
///
/// types: n x 1. offsets, nodes: each cell's nodes, in CGNS order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_mixed_cells(
    builder: *mut mfy_builder,
    types: *const mfy_array,
    offsets: *const mfy_array,
    nodes: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for readable views.
        let (types, offsets, nodes) = unsafe {
            (
                Given::required(types, "types")?,
                Given::optional(offsets, "offsets")?,
                Given::required(nodes, "nodes")?,
            )
        };
        let types = cell_types(builder, &types)?;
        with_rows(offsets, &nodes, |rows| {
            with_integers!(nodes, |nodes| builder.add_mixed_cells(&types, rows, nodes))
        })
    })
}

/// Adds faces, from which the cells are rebuilt: in CGNS order where they have a standard shape, and otherwise
/// as polygons or polyhedra. In the mesh, interior faces come first, each group in the order given.
///
/// offsets, nodes: each face's corners. Normals should point out of the first cell; others are turned.
/// cells: n x 2, each face's two cells, with `base` - 1 for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_faces(
    builder: *mut mfy_builder,
    offsets: *const mfy_array,
    nodes: *const mfy_array,
    cells: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for readable views.
        let (offsets, nodes, cells) = unsafe {
            (
                Given::optional(offsets, "offsets")?,
                Given::required(nodes, "nodes")?,
                Given::required(cells, "cells")?,
            )
        };
        if cells.columns > 2 {
            return Err(error!(
                Argument,
                "the array cells has {} rows of {}; expected rows of 2", cells.rows, cells.columns
            ));
        }
        with_rows(offsets, &nodes, |rows| {
            with_integers!(nodes, |nodes| with_integers!(cells, |cells| builder
                .add_faces(rows, nodes, cells)))
        })
    })
}

/// Adds a patch of an `MFY_PATCH_` kind by its faces' corners. Another call with the same name and id adds
/// faces to it. An interior face that is listed in both directions becomes a wall of no thickness.
///
/// offsets, nodes: each face's corners, in either direction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_patch(
    builder: *mut mfy_builder,
    name: *const c_char,
    id: i64,
    kind: i32,
    offsets: *const mfy_array,
    nodes: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for strings and readable views.
        let (name, offsets, nodes) = unsafe {
            (text(name, "the name")?, Given::optional(offsets, "offsets")?, Given::required(nodes, "nodes")?)
        };
        let kind = patch_kind(kind)?;
        with_rows(offsets, &nodes, |rows| {
            with_integers!(nodes, |nodes| builder.add_patch(&name, id, kind, rows, nodes))
        })
    })
}

/// As `mfy_builder_add_patch`, for a mesh that is built from faces.
///
/// faces: n x 1, indices among the faces in the order that they were added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_patch_faces(
    builder: *mut mfy_builder,
    name: *const c_char,
    id: i64,
    kind: i32,
    faces: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for strings and readable views.
        let (name, faces) = unsafe { (text(name, "the name")?, Given::required(faces, "faces")?) };
        with_integers!(faces, |faces| builder.add_patch_faces(&name, id, patch_kind(kind)?, faces))
    })
}

/// Adds a named set of cells.
///
/// cells: n x 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_region(
    builder: *mut mfy_builder,
    name: *const c_char,
    id: i64,
    cells: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for strings and readable views.
        let (name, cells) = unsafe { (text(name, "the name")?, Given::required(cells, "cells")?) };
        with_integers!(cells, |cells| builder.add_region(&name, id, cells))
    })
}

/// Adds a named set of nodes.
///
/// nodes: n x 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_node_set(
    builder: *mut mfy_builder,
    name: *const c_char,
    nodes: *const mfy_array,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for strings and readable views.
        let (name, nodes) = unsafe { (text(name, "the name")?, Given::required(nodes, "nodes")?) };
        with_integers!(nodes, |nodes| builder.add_node_set(&name, nodes))
    })
}

/// Gives the patches of this name a format's own type: a Fluent word such as "pressure-inlet", a FUN3D code such
/// as 3000, or both. Use "" or 0 for neither. A writer takes the one that it knows, if it fits the kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_set_patch_type(
    builder: *mut mfy_builder,
    name: *const c_char,
    type_name: *const c_char,
    type_code: i64,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for strings.
        let (name, type_name) = unsafe { (text(name, "the name")?, text(type_name, "the type name")?) };
        builder.set_patch_type(&name, &type_name, type_code)
    })
}

/// Gives the regions of this name a format's own word for their type, such as Fluent's "solid", or "".
/// `kind` is `MFY_PATCH_UNSPECIFIED`, or on a surface mesh the kind of boundary that they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_set_region_type(
    builder: *mut mfy_builder,
    name: *const c_char,
    type_name: *const c_char,
    kind: i32,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for strings.
        let (name, type_name) = unsafe { (text(name, "the name")?, text(type_name, "the type name")?) };
        builder.set_region_type(&name, &type_name, patch_kind(kind)?)
    })
}

/// Pairs two patches, given by name, face by face in the order that their faces were added.
/// The translation or rotation between them is found from the geometry.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_add_periodic(
    builder: *mut mfy_builder,
    patch: *const c_char,
    shadow: *const c_char,
) -> mfy_status {
    build(builder, |builder| {
        // SAFETY: the header asks for strings.
        let (patch, shadow) = unsafe { (text(patch, "the patch")?, text(shadow, "the shadow")?) };
        builder.add_periodic(&patch, &shadow)
    })
}

/// Makes the mesh, and leaves the builder as new, whether or not the parts fit together. `options` may be NULL.
/// Free the mesh with `mfy_mesh_free`. `mfy_last_warning` lists what was repaired.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_builder_finish(
    builder: *mut mfy_builder,
    options: *const mfy_options,
    mesh: *mut *mut mfy_mesh,
) -> mfy_status {
    guard(|| {
        set_warnings(&[]);
        // SAFETY: the header asks for a writable `mesh`.
        let (out, options) = (unsafe { Out::required(mesh) }?, options_or_defaults(options)?);
        let take = |builder: &mut Builder| {
            Ok(std::mem::replace(builder, Builder::empty(builder.dimension, builder.numbering)))
        };
        let mesh = change(builder, take)?.finish(&options)?;
        set_warnings(mesh.warnings());
        out.set(register(mesh));
        Ok(())
    })
}

/// Frees a builder. NULL is fine. Meshes that it made live on.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_builder_free(builder: *mut mfy_builder) -> mfy_status {
    guard(|| release(builder))
}
