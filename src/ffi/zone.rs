//! A CGNS zone that is read alone: its sizes, coordinates and fields.

use std::ffi::c_char;

use super::arguments::{Out, give};
use super::arrays::{give_views, mfy_array, view};
use super::buffers::fill_buffer;
use super::guard::{guard, set_warnings};
use super::handles::{
    inspect, mfy_mesh, mfy_options, mfy_tree, mfy_zone, options_or_defaults, register, release,
};
use super::mfy_status;

use super::tree::give_of_node;
use super::zone_sets::point_views;
use crate::base::error::Result;
use crate::cgns::{Zone, ZoneArray};

/// Writes three sizes, with 1 for a direction that is not there.
///
/// # Safety
/// `to` is null or has room for three.
unsafe fn give_sizes(to: *mut i64, sizes: &[usize]) -> Result<()> {
    if to.is_null() {
        return Ok(());
    }
    // SAFETY: passed on from the caller.
    unsafe { fill_buffer(to, 3, &[0, 1, 2].map(|axis| sizes.get(axis).map_or(1, |&size| size as i64))) }
}

/// # Safety
/// `sizes` is null or has room for three, and `rind` likewise for six.
unsafe fn give_shape(
    zone: *const mfy_zone,
    sizes: *mut i64,
    rind: *mut i64,
    get: impl FnOnce(&Zone) -> Result<&ZoneArray>,
) -> mfy_status {
    guard(|| {
        inspect(zone, |zone| {
            let array = get(zone)?;
            let planes = array.rind().map(|planes| planes.map(|count| count as i64));
            // SAFETY: passed on from the caller.
            unsafe {
                give_sizes(sizes, array.sizes()).and_then(|()| {
                    if rind.is_null() { Ok(()) } else { fill_buffer(rind, 6, planes.as_flattened()) }
                })
            }
        })
    })
}

pub fn array_view(array: &ZoneArray) -> mfy_array {
    view(array.values(), array.components().max(1))
}

/// Reads a mesh as `mfy_read` does: of the zone `node`, of the zones of the base `node`, or of the root.
/// `options` may be NULL. The mesh does not need the tree afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_read_mesh(
    tree: *const mfy_tree,
    node: i64,
    options: *const mfy_options,
    mesh: *mut *mut mfy_mesh,
) -> mfy_status {
    set_warnings(&[]);
    // SAFETY: the header asks for a writable `mesh`.
    unsafe {
        give_of_node(tree, node, mesh, |node| {
            node.read_mesh(&options_or_defaults(options)?)
                .inspect(|mesh| set_warnings(mesh.warnings()))
                .map(register)
        })
    }
}

/// Reads the Zone_t `node` alone, in its own index space and without its elements. The options `step`, `rind`
/// and `scale` apply; `options` may be NULL. Free the zone with `mfy_zone_free`; it does not need the tree.
///
/// A zone's arrays run with i fastest, then j, then k. Its views and strings live until it is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_read_zone(
    tree: *const mfy_tree,
    node: i64,
    options: *const mfy_options,
    zone: *mut *mut mfy_zone,
) -> mfy_status {
    set_warnings(&[]);
    // SAFETY: the header asks for a writable `zone`.
    unsafe {
        give_of_node(tree, node, zone, |node| {
            node.read_zone(&options_or_defaults(options)?)
                .inspect(|zone| set_warnings(zone.warnings()))
                .map(register)
        })
    }
}

/// Frees a zone. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_zone_free(zone: *mut mfy_zone) -> mfy_status {
    guard(|| release(zone))
}

/// The zone's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_name(zone: *const mfy_zone, name: *mut *const c_char) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(zone.name.as_ptr())) }
}

/// 1 for a structured zone, and 0 for an unstructured one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_is_structured(
    zone: *const mfy_zone,
    is_structured: *mut i32,
) -> mfy_status {
    // SAFETY: the header asks for a writable `is_structured`.
    unsafe { give(zone, is_structured, |zone| Ok(zone.is_structured().into())) }
}

/// The number d of index directions, which is 1 for an unstructured zone, and the vertices and cells in each:
/// ni, nj and nk. Each array has room for 3, and gets 1 for a direction that is not there. Any may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_sizes(
    zone: *const mfy_zone,
    dimension: *mut i32,
    vertices: *mut i64,
    cells: *mut i64,
) -> mfy_status {
    guard(|| {
        // SAFETY: the header asks for room for these, or for NULLs.
        inspect(zone, |zone| unsafe {
            give_sizes(vertices, zone.vertex_sizes())?;
            give_sizes(cells, zone.cell_sizes())?;
            Out::optional(dimension).set(zone.vertex_sizes().len() as i32);
            Ok(())
        })
    })
}

/// The Cartesian coordinates. xyz: MFY_F64, vertices x space dimension.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_coordinates(zone: *const mfy_zone, xyz: *mut mfy_array) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe { give_views(zone, [xyz], |zone| Ok([array_view(zone.coordinates())])) }
}

/// The 3 `sizes` of the coordinates' array, and the 6 widths of the `rind` that the file has: low i, high i,
/// low j and so on. The array includes the rind only if it was read with `rind=true`. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_coordinate_shape(
    zone: *const mfy_zone,
    sizes: *mut i64,
    rind: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for room for these, or for NULLs.
    unsafe { give_shape(zone, sizes, rind, |zone| Ok(zone.coordinates())) }
}

/// The size in metres of the unit that the coordinates are in, or 0 where that is not known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_length_unit(zone: *const mfy_zone, metres: *mut f64) -> mfy_status {
    // SAFETY: the header asks for a writable `metres`.
    unsafe { give(zone, metres, |zone| Ok(zone.length_unit().unwrap_or(0.0))) }
}

/// Like `mfy_mesh_steps`, for the zone's base.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_steps(
    zone: *const mfy_zone,
    times: *mut mfy_array,
    iterations: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(zone, [times, iterations], |zone| {
            Ok([view(&zone.steps().times, 1), view(&zone.steps().iterations, 1)])
        })
    }
}

/// The number of fields: those of the step that was read, and those of no step. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_field_count(zone: *const mfy_zone, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(zone, count, |zone| Ok(zone.fields().len() as i64)) }
}

/// The index of the field that a name stands for, among those that cover the zone at an `MFY_AT_` location. The name
/// may be one with the same meaning, that of a component such as "VelocityX" or "Q_2", or that of the whole which such
/// components make. What has to be put together has an index beyond the count, and follows later changes.
/// If there is none, the status is `MFY_ERROR_ARGUMENT` and the message lists the names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_find_field(
    zone: *const mfy_zone,
    name: *const c_char,
    location: i32,
    field: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `field`.
    unsafe {
        give(zone, field, |zone| {
            let (name, location) =
                (super::arguments::text(name, "the name")?, super::zone_builder::location_of(location)?);
            Ok(zone.find_field_index(&name, location)? as i64)
        })
    }
}

/// The field's name. Where a later solution has the same, this one has its solution's and a slash in front.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_field_name(
    zone: *const mfy_zone,
    field: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(zone.field_at(field)?.name.as_ptr())) }
}

/// What the field's rows belong to, as an `MFY_AT_` value, and which they are if it does not cover the zone.
/// `range` and `list` are as in `mfy_zone_boundary_points`; for a field that covers the zone, neither has rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_field_points(
    zone: *const mfy_zone,
    field: i64,
    location: *mut i32,
    range: *mut mfy_array,
    list: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable places or NULLs.
    unsafe {
        give_views(zone, [range, list], |zone| {
            let field = zone.field_at(field)?;
            Out::optional(location).set(field.location() as i32);
            Ok(point_views(field.points()))
        })
    }
}

/// The field's values. values: MFY_F64, rows x components.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_field_values(
    zone: *const mfy_zone,
    field: i64,
    values: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe { give_views(zone, [values], |zone| Ok([array_view(zone.field_at(field)?.array())])) }
}

/// Like `mfy_zone_coordinate_shape`, for a field.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_field_shape(
    zone: *const mfy_zone,
    field: i64,
    sizes: *mut i64,
    rind: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for room for these, or for NULLs.
    unsafe { give_shape(zone, sizes, rind, |zone| Ok(zone.field_at(field)?.array())) }
}
