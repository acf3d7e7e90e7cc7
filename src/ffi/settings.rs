//! The settings of patches, regions and the whole mesh.

use std::ffi::c_char;

use super::arguments::{give, text};
use super::arrays::{Given, give_views, mfy_array, view};
use super::constants::{
    MFY_OF_MESH, MFY_OF_PATCH, MFY_OF_REGION, MFY_VALUE_LIST, MFY_VALUE_NONE, MFY_VALUE_NUMBER,
    MFY_VALUE_PER_MEMBER, MFY_VALUE_TEXT,
};
use super::guard::{guard, refuse_in_callback};
use super::handles::{change, mfy_mesh};
use super::mfy_status;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::{Mesh, Scope, Setting, item};

fn scope_of(mesh: &Mesh, scope: i32, index: i64) -> Result<Scope> {
    match scope {
        MFY_OF_MESH => Ok(Scope::Mesh),
        MFY_OF_PATCH => item(mesh.patches(), index, "patch").map(|_| Scope::Patch(index as usize)),
        MFY_OF_REGION => item(mesh.regions(), index, "region").map(|_| Scope::Region(index as usize)),
        _ => Err(error!(Argument, "{scope} is not one of the MFY_OF_ scopes")),
    }
}

/// The number of settings of a patch, a region or the mesh, as the `MFY_OF_` value `scope` says. They are Fluent's
/// zone settings and reference values, or CGNS's boundary data and reference state.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_count(
    mesh: *const mfy_mesh,
    scope: i32,
    index: i64,
    count: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe {
        give(mesh, count, |mesh| Ok(mesh.setting_list(scope_of(mesh, scope, index)?)?.all().len() as i64))
    }
}

/// The name of a setting, counted from 0. The string lives until the mesh is freed.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_name(
    mesh: *const mfy_mesh,
    scope: i32,
    index: i64,
    setting: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe {
        give(mesh, name, |mesh| {
            Ok(item(mesh.setting_list(scope_of(mesh, scope, index)?)?.all(), setting, "setting")?
                .name
                .as_ptr())
        })
    }
}

/// What the setting of this name is: one of the `MFY_VALUE_` values, and `MFY_VALUE_NONE` if there is none.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_kind(
    mesh: *const mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    kind: *mut i32,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `kind`.
    unsafe {
        give(mesh, kind, |mesh| {
            Ok(match mesh.setting(scope_of(mesh, scope, index)?, &text(name, "the name")?)? {
                None => MFY_VALUE_NONE,
                Some(Setting::Number(_)) => MFY_VALUE_NUMBER,
                Some(Setting::List(_)) => MFY_VALUE_LIST,
                Some(Setting::PerMember(_)) => MFY_VALUE_PER_MEMBER,
                Some(Setting::Text(_)) => MFY_VALUE_TEXT,
            })
        })
    }
}

/// A setting that is one number. True is 1, and false is 0. For any other, such as a Fluent profile, the status is
/// `MFY_ERROR_ARGUMENT` and the message says what it is. If there is none, the message lists the names.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_number(
    mesh: *const mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    number: *mut f64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `number`.
    unsafe {
        give(mesh, number, |mesh| {
            mesh.setting_number(scope_of(mesh, scope, index)?, &text(name, "the name")?)
        })
    }
}

/// The numbers of any setting but text. Those of `MFY_VALUE_PER_MEMBER` are in the order of `mfy_patch_faces` or
/// `mfy_region_cells`, with NaN where the file gives none.
///
/// values: MFY_F64, n x 1. The view lives until the mesh is freed. Setting the name again may change its numbers.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_values(
    mesh: *const mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    values: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable view.
    unsafe {
        give_views(mesh, [values], |mesh| {
            let setting = mesh.named_setting(scope_of(mesh, scope, index)?, &text(name, "the name")?)?;
            Ok([view(setting.numbers()?, 1)])
        })
    }
}

/// A setting that is text. The string lives until the mesh is freed.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_text(
    mesh: *const mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    value: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `value`.
    unsafe {
        give(mesh, value, |mesh| {
            Ok(mesh.named_setting(scope_of(mesh, scope, index)?, &text(name, "the name")?)?.text()?.as_ptr())
        })
    }
}

/// # Safety
/// `name` is null or a NUL-terminated string.
unsafe fn set(
    mesh: *mut mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    value: Setting,
) -> Result<()> {
    refuse_in_callback()?;
    // SAFETY: passed on from the caller.
    let name = unsafe { text(name, "the name") }?;
    change(mesh, |mesh| mesh.set_setting(scope_of(mesh, scope, index)?, &name, value))
}

/// Adds or replaces a setting that is one number. CGNS output holds it, and other formats warn that they do not.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_set_number(
    mesh: *mut mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    number: f64,
) -> mfy_status {
    // SAFETY: the header asks for a string.
    guard(|| unsafe { set(mesh, scope, index, name, Setting::Number(number)) })
}

/// Like `mfy_setting_set_number`, with a number for each face of the patch or each cell of the region.
///
/// values: any type, n x 1. They are copied.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_set_values(
    mesh: *mut mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    values: *const mfy_array,
) -> mfy_status {
    guard(|| {
        // SAFETY: the header asks for a readable view.
        let given = unsafe { Given::required(values, "values") }?;
        if given.columns != 1 {
            return Err(error!(Argument, "the array values has {} columns; expected 1", given.columns));
        }
        // The caller may have passed the view of this very setting, which is about to be written.
        let numbers = memory::copied(&given.reals()?)?;
        // SAFETY: the header asks for a string.
        unsafe { set(mesh, scope, index, name, Setting::PerMember(&numbers)) }
    })
}

/// Like `mfy_setting_set_number`, with text.
///
/// Since 0.2.0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_setting_set_text(
    mesh: *mut mfy_mesh,
    scope: i32,
    index: i64,
    name: *const c_char,
    value: *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for two strings.
    guard(|| unsafe { set(mesh, scope, index, name, Setting::Text(&text(value, "the text")?)) })
}
