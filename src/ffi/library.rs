//! What needs no handle: the version, errors, warnings and the names of constants.

use std::ffi::c_char;

use super::arguments::Out;
use super::guard::{LAST_ERROR, LAST_WARNINGS, guard};
use super::mfy_status;
use crate::base::error::{Result, error};
use crate::mesh::{CellType, Name, PatchKind, item};

pub fn cell_type(code: i32) -> Result<CellType> {
    CellType::from_code(code).ok_or_else(|| error!(Argument, "{code} is not a cell type such as MFY_TETRA_4"))
}

pub fn patch_kind(code: i32) -> Result<PatchKind> {
    PatchKind::from_code(code).ok_or_else(|| error!(Argument, "{code} is not one of the MFY_PATCH_ kinds"))
}

/// # Safety
/// `place` is null or writable.
unsafe fn answer<T>(place: *mut T, get: impl FnOnce() -> Result<T>) -> mfy_status {
    guard(|| {
        // SAFETY: passed on from the caller.
        unsafe { Out::required(place) }?.set(get()?);
        Ok(())
    })
}

/// The library's version, as "major.minor.patch". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's last failure, or "" if there was none. Never NULL.
/// The string lives until this thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_last_error() -> *const c_char {
    let last = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(Name::as_ptr));
    last.ok().flatten().unwrap_or(c"".as_ptr())
}

/// The number of warnings from this thread's last call that reads, writes or builds a mesh or a table, opens,
/// saves or adds a zone to a tree, reads a zone or writes a step. A call that failed has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_last_warning_count(count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { answer(count, || Ok(LAST_WARNINGS.try_with(|last| last.borrow().len()).unwrap_or(0) as i64)) }
}

/// One of those warnings, indexed from 0. The string lives until this thread's next such call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_last_warning(warning: i64, message: *mut *const c_char) -> mfy_status {
    // SAFETY: the header asks for a writable `message`.
    unsafe {
        answer(message, || {
            let get = |warnings: &[Name]| item(warnings, warning, "warning").map(Name::as_ptr);
            LAST_WARNINGS.try_with(|last| get(&last.borrow())).unwrap_or_else(|_| get(&[]))
        })
    }
}

/// An `MFY_PATCH_` kind in words, such as "far-field". The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_kind_name(kind: i32, name: *mut *const c_char) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { answer(name, || Ok(patch_kind(kind)?.c_name().as_ptr())) }
}

/// A cell type in words, such as "TETRA_4". The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_cell_type_name(r#type: i32, name: *mut *const c_char) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { answer(name, || Ok(cell_type(r#type)?.name_with_nul().as_ptr().cast())) }
}

/// The nodes in a cell of this type, or 0 for `MFY_POLYGON` and `MFY_POLYHEDRON`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_cell_type_node_count(r#type: i32, count: *mut i32) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { answer(count, || Ok(cell_type(r#type)?.node_count().unwrap_or(0) as i32)) }
}
