//! Reading and writing.

use std::ffi::c_char;

use super::arguments::{self, Out};
use super::guard::{guard, refuse_in_callback, set_warnings};
use super::handles::{change, inspect, mfy_mesh, mfy_options, options_or_defaults, register};
use super::mfy_status;
use crate::api;

/// Reads a mesh in any format, which it tells from the content. `options` may be NULL.
/// Free the mesh with `mfy_mesh_free`. `mfy_last_warning` lists what was repaired or skipped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_read(
    path: *const c_char,
    options: *const mfy_options,
    mesh: *mut *mut mfy_mesh,
) -> mfy_status {
    guard(|| {
        set_warnings(&[]);
        // SAFETY: the header asks for a string and a writable `mesh`.
        let (path, out) = unsafe { (arguments::path(path)?, Out::required(mesh)?) };
        let mesh = crate::read(path, &options_or_defaults(options)?)?;
        set_warnings(mesh.warnings());
        out.set(register(mesh));
        Ok(())
    })
}

/// Writes a mesh in the format that the name, or the option `format`, gives. `options` may be NULL.
/// The file appears only when whole; after a failure the old one is as it was.
/// `mfy_last_warning` lists what was dropped or renamed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_write(
    mesh: *const mfy_mesh,
    path: *const c_char,
    options: *const mfy_options,
) -> mfy_status {
    guard(|| {
        set_warnings(&[]);
        let warnings = inspect(mesh, |mesh| {
            // SAFETY: the header asks for a string.
            let path = unsafe { arguments::path(path) }?;
            crate::write(mesh, path, &options_or_defaults(options)?)
        })?;
        set_warnings(&warnings);
        Ok(())
    })
}

/// Adds the fields of a solution file, such as a Fluent or DF-ISE .dat or a CGNS step. `options` may be NULL.
/// A field that the mesh has, with the same name, location and ids, takes the new values in place.
/// A solution of another mesh is `MFY_ERROR_TOPOLOGY`. After a failure the mesh is as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_read_fields(
    mesh: *mut mfy_mesh,
    path: *const c_char,
    options: *const mfy_options,
) -> mfy_status {
    guard(|| {
        refuse_in_callback()?;
        set_warnings(&[]);
        let (fields, warnings) = inspect(mesh.cast_const(), |mesh| {
            // SAFETY: the header asks for a string.
            api::load_fields(mesh, &unsafe { arguments::path(path) }?, &options_or_defaults(options)?)
        })?;
        change(mesh, |mesh| mesh.attach_fields(fields))?;
        set_warnings(&warnings);
        Ok(())
    })
}
