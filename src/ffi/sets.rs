//! Patches, regions and node sets.

use std::ffi::c_char;

use super::arguments::{give, text};
use super::arrays::{give_views, list_views, mfy_array, view};
use super::guard::{guard, refuse_in_callback};
use super::handles::{change, mfy_mesh};
use super::library::patch_kind;
use super::mfy_status;
use crate::base::error::Result;
use crate::mesh::{Mesh, item};

/// The number of patches: named sets of faces. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_patch_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.patches().len() as i64)) }
}

/// The index, from 0, of the first patch with exactly this name. If there is none, the status is
/// `MFY_ERROR_ARGUMENT` and the message lists the names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_find_patch(
    mesh: *const mfy_mesh,
    name: *const c_char,
    patch: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `patch`.
    unsafe { give(mesh, patch, |mesh| Ok(mesh.find_patch(&text(name, "the name")?)? as i64)) }
}

/// The patch's name, which others may share.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_name(
    mesh: *const mfy_mesh,
    patch: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(item(mesh.patches(), patch, "patch")?.label.name.as_ptr())) }
}

/// The file's number for the patch: a UGRID surface id or a Fluent zone id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_id(mesh: *const mfy_mesh, patch: i64, id: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `id`.
    unsafe { give(mesh, id, |mesh| Ok(item(mesh.patches(), patch, "patch")?.id())) }
}

/// What the boundary does: one of the `MFY_PATCH_` values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_kind(mesh: *const mfy_mesh, patch: i64, kind: *mut i32) -> mfy_status {
    // SAFETY: the header asks for a writable `kind`.
    unsafe { give(mesh, kind, |mesh| Ok(item(mesh.patches(), patch, "patch")?.kind() as i32)) }
}

/// The format's own word for the patch's type, such as "velocity-inlet", or "" where it has none.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_type_name(
    mesh: *const mfy_mesh,
    patch: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(item(mesh.patches(), patch, "patch")?.label.type_name.as_ptr())) }
}

/// The CGNS family that the patch belongs to, or "". The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_family(
    mesh: *const mfy_mesh,
    patch: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(item(mesh.patches(), patch, "patch")?.label.family.as_ptr())) }
}

/// The format's own number for the patch's type, such as FUN3D's 4000, or 0 where it has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_type_code(
    mesh: *const mfy_mesh,
    patch: i64,
    code: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `code`.
    unsafe { give(mesh, code, |mesh| Ok(item(mesh.patches(), patch, "patch")?.type_code())) }
}

/// The number of faces in the patch. It never needs the face table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_face_count(
    mesh: *const mfy_mesh,
    patch: i64,
    count: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(item(mesh.patches(), patch, "patch")?.face_count() as i64)) }
}

/// The corners of the patch's faces, as the face table has them: outward on the boundary, whatever the file
/// did. It may derive the face table.
///
/// offsets: MFY_I64, (faces + 1) x 1. nodes: MFY_I32, one column.
/// Both count from 0. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_nodes(
    mesh: *const mfy_mesh,
    patch: i64,
    offsets: *mut mfy_array,
    nodes: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [offsets, nodes], |mesh| {
            item(mesh.patches(), patch, "patch")?;
            list_views(mesh.patch_nodes(patch as usize)?, offsets)
        })
    }
}

/// The patch's faces, in the order of `mfy_patch_nodes`. It may derive the face table.
///
/// faces: MFY_I32, n x 1, indices in the face table from 0, or -1 for a face that no cell has.
/// The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_faces(
    mesh: *const mfy_mesh,
    patch: i64,
    faces: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(mesh, [faces], |mesh| {
            item(mesh.patches(), patch, "patch")?;
            Ok([view(mesh.patch_faces(patch as usize)?, 1)])
        })
    }
}

/// The number of regions: named sets of cells. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_region_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.regions().len() as i64)) }
}

/// The index, from 0, of the first region with this name, as for `mfy_mesh_find_patch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_find_region(
    mesh: *const mfy_mesh,
    name: *const c_char,
    region: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `region`.
    unsafe { give(mesh, region, |mesh| Ok(mesh.find_region(&text(name, "the name")?)? as i64)) }
}

/// The region's name, which others may share.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_region_name(
    mesh: *const mfy_mesh,
    region: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(item(mesh.regions(), region, "region")?.label.name.as_ptr())) }
}

/// The file's number for the region: a UGRID volume id or a Fluent zone id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_region_id(mesh: *const mfy_mesh, region: i64, id: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `id`.
    unsafe { give(mesh, id, |mesh| Ok(item(mesh.regions(), region, "region")?.id())) }
}

/// For a region of a surface mesh, the `MFY_PATCH_` kind of that boundary. Otherwise `MFY_PATCH_UNSPECIFIED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_region_kind(mesh: *const mfy_mesh, region: i64, kind: *mut i32) -> mfy_status {
    // SAFETY: the header asks for a writable `kind`.
    unsafe { give(mesh, kind, |mesh| Ok(item(mesh.regions(), region, "region")?.kind() as i32)) }
}

/// The format's own word for the region's type, such as "fluid" or "solid", or "" where it has none.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_region_type_name(
    mesh: *const mfy_mesh,
    region: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(item(mesh.regions(), region, "region")?.label.type_name.as_ptr())) }
}

/// The region's cells.
///
/// cells: MFY_I32, n x 1, from 0. The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_region_cells(
    mesh: *const mfy_mesh,
    region: i64,
    cells: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(mesh, [cells], |mesh| Ok([view(item(mesh.regions(), region, "region")?.cells(), 1)]))
    }
}

/// The number of named sets of nodes. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_node_set_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.node_sets().len() as i64)) }
}

/// The index, from 0, of the first node set with this name, as for `mfy_mesh_find_patch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_find_node_set(
    mesh: *const mfy_mesh,
    name: *const c_char,
    node_set: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `node_set`.
    unsafe { give(mesh, node_set, |mesh| Ok(mesh.find_node_set(&text(name, "the name")?)? as i64)) }
}

/// The node set's name.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_node_set_name(
    mesh: *const mfy_mesh,
    node_set: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(item(mesh.node_sets(), node_set, "node set")?.name.as_ptr())) }
}

/// The node set's nodes.
///
/// nodes: MFY_I32, n x 1, from 0. The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_node_set_nodes(
    mesh: *const mfy_mesh,
    node_set: i64,
    nodes: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(mesh, [nodes], |mesh| Ok([view(item(mesh.node_sets(), node_set, "node set")?.nodes(), 1)]))
    }
}

fn relabel(mesh: *mut mfy_mesh, work: impl FnOnce(&mut Mesh) -> Result<()>) -> mfy_status {
    guard(|| refuse_in_callback().and_then(|()| change(mesh, work)))
}

fn index<T>(items: &[T], index: i64, noun: &str) -> Result<usize> {
    item(items, index, noun).map(|_| index as usize)
}

/// Renames a patch, and its family if that has the same name. Strings that the mesh gave out stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_patch_set_name(
    mesh: *mut mfy_mesh,
    patch: i64,
    name: *const c_char,
) -> mfy_status {
    relabel(mesh, |mesh| {
        // SAFETY: the header asks for a string.
        mesh.set_patch_name(index(&mesh.patches, patch, "patch")?, &unsafe { text(name, "the name") }?)
    })
}

/// Gives a patch another `MFY_PATCH_` kind, which drops the format's own type for it. One of a periodic pair
/// cannot change.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_patch_set_kind(mesh: *mut mfy_mesh, patch: i64, kind: i32) -> mfy_status {
    relabel(mesh, |mesh| mesh.set_patch_kind(index(&mesh.patches, patch, "patch")?, patch_kind(kind)?))
}

/// Like `mfy_patch_set_name`, for a region.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_region_set_name(
    mesh: *mut mfy_mesh,
    region: i64,
    name: *const c_char,
) -> mfy_status {
    relabel(mesh, |mesh| {
        // SAFETY: the header asks for a string.
        mesh.set_region_name(index(&mesh.regions, region, "region")?, &unsafe { text(name, "the name") }?)
    })
}

/// Like `mfy_patch_set_kind`, for a region of a surface mesh.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_region_set_kind(mesh: *mut mfy_mesh, region: i64, kind: i32) -> mfy_status {
    relabel(mesh, |mesh| mesh.set_region_kind(index(&mesh.regions, region, "region")?, patch_kind(kind)?))
}
