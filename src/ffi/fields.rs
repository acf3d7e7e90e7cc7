//! Fields.

use std::ffi::c_char;

use super::arguments::{give, text};
use super::arrays::{Given, give_views, mfy_array, view};
use super::guard::{guard, refuse_in_callback};
use super::handles::{change, inspect, mfy_mesh};
use super::mfy_status;

use super::buffers::fill_buffer;
use crate::base::error::{Result, error};
use crate::formats::dfise::function_of;
use crate::mesh::{Location, Numbering, item};

fn location_of(code: i32) -> Result<Location> {
    Location::from_code(code)
        .ok_or_else(|| error!(Argument, "{code} is not one of the MFY_AT_ locations that a mesh has"))
}

/// The time steps of the mesh's file. Row k is what the option `step` calls k + 1.
///
/// times: MFY_F64, n x 1, NaN where the file gives none. iterations: MFY_I64, n x 1, -1 where it gives none.
/// The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_steps(
    mesh: *const mfy_mesh,
    times: *mut mfy_array,
    iterations: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [times, iterations], |mesh| {
            Ok([view(&mesh.steps().times, 1), view(&mesh.steps().iterations, 1)])
        })
    }
}

/// The row, from 0, of the step that the mesh was read at, or -1 if its file has no steps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_current_step(mesh: *const mfy_mesh, step: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `step`.
    unsafe { give(mesh, step, |mesh| Ok(mesh.steps().current.map_or(-1, |step| step as i64))) }
}

/// The number of fields. They are indexed from 0, and keep their index when more are added.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_field_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.fields().len() as i64)) }
}

/// The index of the field at an `MFY_AT_` location that a name stands for.
///
/// The name may be another with the same meaning, such as "Pressure" for "SV_P". It may be that of one component,
/// such as "VelocityX" or "Q_2", or of the whole that such components make. A field over all items goes before others
/// of its name. Those that each cover some faces, such as one for each patch, are joined. Elsewhere several parts are
/// `MFY_ERROR_ARGUMENT`, and so is a name that stands for nothing.
///
/// A field that has to be put together is not counted by `mfy_mesh_field_count`, and its index is 2^30 or more. It can
/// be asked for all that any field can, and follows later changes to the values that it was made of.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_find_field(
    mesh: *const mfy_mesh,
    name: *const c_char,
    location: i32,
    field: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `field`.
    unsafe {
        give(mesh, field, |mesh| {
            Ok(mesh.find_field_index(&text(name, "the name")?, location_of(location)?)? as i64)
        })
    }
}

/// The field's name, as its source gave it. It may recur with another location or other ids.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_field_name(
    mesh: *const mfy_mesh,
    field: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(mesh.field_at(field)?.name.as_ptr())) }
}

/// The CGNS standard name of the field, such as "Pressure", or "" where none is known.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_field_standard_name(
    mesh: *const mfy_mesh,
    field: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(mesh.field_at(field)?.standard_name.as_ptr())) }
}

/// The field's DF-ISE function, such as "ElectricField", or "" where it has none.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_field_function(
    mesh: *const mfy_mesh,
    field: i64,
    function: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `function`.
    unsafe { give(mesh, function, |mesh| Ok(function_of(mesh.field_at(field)?).as_ptr())) }
}

/// What the field's rows belong to: one of the `MFY_AT_` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_field_location(
    mesh: *const mfy_mesh,
    field: i64,
    location: *mut i32,
) -> mfy_status {
    // SAFETY: the header asks for a writable `location`.
    unsafe { give(mesh, location, |mesh| Ok(mesh.field_at(field)?.location() as i32)) }
}

/// The field's values.
///
/// ids: MFY_I32, n x 1, the node, cell or other item of each row, from 0. It has no rows if the field covers all
/// of them in order. values: MFY_F64, n x components. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_field_values(
    mesh: *const mfy_mesh,
    field: i64,
    ids: *mut mfy_array,
    values: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [ids, values], |mesh| {
            let field = mesh.field_at(field)?;
            Ok([view(field.ids().unwrap_or(&[]), 1), view(field.values(), field.components())])
        })
    }
}

/// Adds a copy of `values` as a field at an `MFY_AT_` location. Where the mesh has this quantity on the same items,
/// under any name that `mfy_mesh_find_field` takes for it, the values are replaced in place, as a solver's next step
/// needs. Values on some items also go into a field that has those among others, and the other way round.
/// At `MFY_AT_CELL_NODES` the items are cells, and each has a row for each of its nodes.
///
/// ids: NULL for all nodes, cells or faces in order, or else n integers counted from `base`, 0 or 1.
/// values: any type, n x components. Neither is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_add_field(
    mesh: *mut mfy_mesh,
    name: *const c_char,
    location: i32,
    base: i32,
    ids: *const mfy_array,
    values: *const mfy_array,
) -> mfy_status {
    guard(|| {
        refuse_in_callback()?;
        // Copied before the mesh changes, since the values may be a view of it.
        let field = inspect(mesh.cast_const(), |mesh| {
            // SAFETY: the header asks for a string and readable views.
            let (name, ids, values) = unsafe {
                (text(name, "the name")?, Given::optional(ids, "ids")?, Given::required(values, "values")?)
            };
            let (numbering, ids) = (Numbering::new(base)?, ids.map(|ids| ids.wide_integers()).transpose()?);
            // The empty view that `mfy_field_values` gives for a whole field means the same here.
            let ids = ids.as_deref().filter(|ids| !ids.is_empty()).map(|ids| (ids, numbering));
            mesh.checked_field(&name, location_of(location)?, ids, values.columns, &values.reals()?)
        })?;
        change(mesh, |mesh| mesh.attach_fields(vec![field]))
    })
}

/// The values of a field at faces for each face of a patch, in the order of `mfy_patch_faces`. If one of those has no
/// value, the status is `MFY_ERROR_ARGUMENT`. `to` needs room for the patch's faces x the field's components.
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_values(
    mesh: *const mfy_mesh,
    patch: i64,
    field: i64,
    to: *mut f64,
    capacity: i64,
) -> mfy_status {
    guard(|| {
        let values = inspect(mesh, |mesh| {
            item(mesh.patches(), patch, "patch")?;
            mesh.patch_values(patch as usize, mesh.field_at(field)?)
        })?;
        // SAFETY: the header asks for a buffer of that capacity.
        unsafe { fill_buffer(to, capacity, &values) }
    })
}

/// Sets the DF-ISE function of one of the mesh's counted fields. A field without one is written with its name as its
/// function. Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_field_set_function(
    mesh: *mut mfy_mesh,
    field: i64,
    function: *const c_char,
) -> mfy_status {
    guard(|| {
        refuse_in_callback()?;
        // SAFETY: the header asks for a string.
        let function = unsafe { text(function, "the function") }?;
        change(mesh, |mesh| {
            item(mesh.fields(), field, "field")?;
            mesh.set_field_function(field as usize, &function)
        })
    })
}
