//! A zone's boundary conditions, connections and overset holes.

use std::ffi::c_char;

use super::arguments::{Out, give};
use super::arrays::{give_views, mfy_array, view};
use super::handles::mfy_zone;
use super::mfy_status;
use super::zone::array_view;
use crate::base::error::Result;
use crate::cgns::{PointSet, Zone};
use crate::mesh::item;

/// The range and the list, of which at most one has rows.
pub fn point_views(points: Option<&PointSet>) -> [mfy_array; 2] {
    let columns = points.map_or(1, PointSet::dimension);
    [PointSet::range, PointSet::list].map(|form| view(points.and_then(form).unwrap_or(&[]), columns))
}

/// # Safety
/// Each place is null or writable.
unsafe fn give_points(
    zone: *const mfy_zone,
    location: *mut i32,
    views: [*mut mfy_array; 2],
    get: impl FnOnce(&Zone) -> Result<Option<&PointSet>>,
) -> mfy_status {
    // SAFETY: passed on from the caller.
    unsafe {
        give_views(zone, views, |zone| {
            let points = get(zone)?;
            Out::optional(location).set(points.map_or(0, |points| points.location() as i32));
            Ok(point_views(points))
        })
    }
}

/// The number of boundary conditions. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_boundary_count(zone: *const mfy_zone, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(zone, count, |zone| Ok(zone.boundaries().len() as i64)) }
}

/// The boundary's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_boundary_name(
    zone: *const mfy_zone,
    boundary: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(item(zone.boundaries(), boundary, "boundary")?.name.as_ptr())) }
}

/// What the boundary does: one of the `MFY_PATCH_` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_boundary_kind(
    zone: *const mfy_zone,
    boundary: i64,
    kind: *mut i32,
) -> mfy_status {
    // SAFETY: the header asks for a writable `kind`.
    unsafe { give(zone, kind, |zone| Ok(item(zone.boundaries(), boundary, "boundary")?.kind() as i32)) }
}

/// The boundary's own type or its family's, such as "BCWallViscous".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_boundary_type_name(
    zone: *const mfy_zone,
    boundary: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(item(zone.boundaries(), boundary, "boundary")?.type_name.as_ptr())) }
}

/// The name of the boundary's family, or "".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_boundary_family(
    zone: *const mfy_zone,
    boundary: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(item(zone.boundaries(), boundary, "boundary")?.family.as_ptr())) }
}

/// Where the boundary lies. `location`, which may be NULL, is the `MFY_AT_` value that the indices count. A range
/// on a side of a structured zone is one of vertices, however the file gave it. In an unstructured zone, any
/// location but nodes counts elements.
///
/// range: MFY_I32, 2 x d, the first index and the last, from 0; it may run backwards. list: MFY_I32, n x d.
/// One of the two has no rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_boundary_points(
    zone: *const mfy_zone,
    boundary: i64,
    location: *mut i32,
    range: *mut mfy_array,
    list: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable places or NULLs.
    unsafe {
        give_points(zone, location, [range, list], |zone| {
            Ok(Some(item(zone.boundaries(), boundary, "boundary")?.points()))
        })
    }
}

/// The number of connections of all types. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_count(zone: *const mfy_zone, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(zone, count, |zone| Ok(zone.connections().len() as i64)) }
}

/// The connection's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_name(
    zone: *const mfy_zone,
    connection: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(item(zone.connections(), connection, "connection")?.name.as_ptr())) }
}

/// The name of the donor zone, which may be this one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_donor(
    zone: *const mfy_zone,
    connection: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(item(zone.connections(), connection, "connection")?.donor.as_ptr())) }
}

/// How the zones meet: one of the `MFY_CONNECTION_` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_type(
    zone: *const mfy_zone,
    connection: i64,
    connection_type: *mut i32,
) -> mfy_status {
    // SAFETY: the header asks for a writable `connection_type`.
    unsafe {
        give(zone, connection_type, |zone| {
            Ok(item(zone.connections(), connection, "connection")?.connection_type() as i32)
        })
    }
}

/// The connection's points in this zone, as in `mfy_zone_boundary_points`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_points(
    zone: *const mfy_zone,
    connection: i64,
    location: *mut i32,
    range: *mut mfy_array,
    list: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable places or NULLs.
    unsafe {
        give_points(zone, location, [range, list], |zone| {
            Ok(Some(item(zone.connections(), connection, "connection")?.points()))
        })
    }
}

/// Likewise in the donor, with as many columns as that has directions. For interpolation they are cells.
/// Where the file gives none, neither view has rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_donor_points(
    zone: *const mfy_zone,
    connection: i64,
    location: *mut i32,
    range: *mut mfy_array,
    list: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable places or NULLs.
    unsafe {
        give_points(zone, location, [range, list], |zone| {
            Ok(item(zone.connections(), connection, "connection")?.donor_points())
        })
    }
}

/// For each direction, the donor's direction that it runs along, from 1 and with a sign, as the standard has it.
///
/// transform: MFY_I32, d x 1. It has no rows unless the connection is between two ranges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_transform(
    zone: *const mfy_zone,
    connection: i64,
    transform: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(zone, [transform], |zone| {
            Ok([view(item(zone.connections(), connection, "connection")?.transform(), 1)])
        })
    }
}

/// The weights that place each point in its donor cell. weights: MFY_F64, points x weights, or no rows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_interpolants(
    zone: *const mfy_zone,
    connection: i64,
    weights: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(zone, [weights], |zone| {
            Ok([array_view(item(zone.connections(), connection, "connection")?.interpolants())])
        })
    }
}

/// The motion that takes this side of a periodic connection to the donor's.
///
/// motion: MFY_F64, 3 x 3, with rows for the centre of rotation, the angles about x, y and z in radians, and the
/// translation. It has no rows unless the connection is periodic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_connection_periodic(
    zone: *const mfy_zone,
    connection: i64,
    motion: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(zone, [motion], |zone| {
            Ok([view(
                item(zone.connections(), connection, "connection")?
                    .periodic()
                    .map_or(&[][..], |motion| motion.as_flattened()),
                3,
            )])
        })
    }
}

/// The number of overset holes. One that the file gives as several ranges counts once for each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_hole_count(zone: *const mfy_zone, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(zone, count, |zone| Ok(zone.holes().len() as i64)) }
}

/// The hole's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_hole_name(
    zone: *const mfy_zone,
    hole: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(zone, name, |zone| Ok(item(zone.holes(), hole, "hole")?.name.as_ptr())) }
}

/// The points that the hole blanks, as in `mfy_zone_boundary_points`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_zone_hole_points(
    zone: *const mfy_zone,
    hole: i64,
    location: *mut i32,
    range: *mut mfy_array,
    list: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable places or NULLs.
    unsafe {
        give_points(zone, location, [range, list], |zone| {
            Ok(Some(item(zone.holes(), hole, "hole")?.points()))
        })
    }
}
