//! Periodic pairs, refinement trees and interface overlaps.

use super::arguments::give;
use super::arrays::{give_views, list_views, mfy_array, view};
use super::handles::mfy_mesh;
use super::mfy_status;
use crate::base::error::Result;
use crate::mesh::{Tree, item};

fn tree_views(tree: &Tree, wanted: *mut mfy_array) -> Result<[mfy_array; 3]> {
    let [offsets, children] = list_views(&tree.children, wanted)?;
    Ok([view(&tree.parents, 1), offsets, children])
}

/// The number of periodic pairs of patches. They are indexed from 0. A wall and its shadow are not one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_periodic_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.periodics().len() as i64)) }
}

/// The index, from 0, of the pair's first patch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_periodic_patch(
    mesh: *const mfy_mesh,
    periodic: i64,
    patch: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `patch`.
    unsafe {
        give(mesh, patch, |mesh| Ok(item(mesh.periodics(), periodic, "periodic pair")?.patches()[0] as i64))
    }
}

/// The index, from 0, of the pair's second patch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_periodic_shadow(
    mesh: *const mfy_mesh,
    periodic: i64,
    patch: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `patch`.
    unsafe {
        give(mesh, patch, |mesh| Ok(item(mesh.periodics(), periodic, "periodic pair")?.patches()[1] as i64))
    }
}

/// Each face of the patch, and its face of the shadow.
///
/// faces: MFY_I32, n x 2, indices in the face table from 0. The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_periodic_faces(
    mesh: *const mfy_mesh,
    periodic: i64,
    faces: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(mesh, [faces], |mesh| {
            Ok([view(item(mesh.periodics(), periodic, "periodic pair")?.faces().as_flattened(), 2)])
        })
    }
}

/// Each node of the patch, ascending, and its node of the shadow.
///
/// nodes: MFY_I32, n x 2, from 0. The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_periodic_nodes(
    mesh: *const mfy_mesh,
    periodic: i64,
    nodes: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(mesh, [nodes], |mesh| {
            Ok([view(item(mesh.periodics(), periodic, "periodic pair")?.nodes().as_flattened(), 2)])
        })
    }
}

/// The rigid motion from the patch to its shadow: a point x goes to R x + t. For a translation, R is exactly
/// the identity.
///
/// transform: MFY_F64, 3 x 4, the rows of [R | t], in any dimension. The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_periodic_transform(
    mesh: *const mfy_mesh,
    periodic: i64,
    transform: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe {
        give_views(mesh, [transform], |mesh| {
            Ok([view(item(mesh.periodics(), periodic, "periodic pair")?.transform().as_flattened(), 4)])
        })
    }
}

/// How the cells came from coarser ones. The mesh holds the n leaves. Their a ancestors are not in the mesh,
/// and take the numbers n to n + a - 1. A mesh that was not refined has no parents and no children.
///
/// parents: MFY_I32, (n + a) x 1, or -1 for none. offsets: MFY_I64, (a + 1) x 1.
/// children: MFY_I32, one column; those of n + k start at offsets[k].
/// All count from 0. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cell_tree(
    mesh: *const mfy_mesh,
    parents: *mut mfy_array,
    offsets: *mut mfy_array,
    children: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe { give_views(mesh, [parents, offsets, children], |mesh| tree_views(mesh.cell_tree(), offsets)) }
}

/// How the faces came from coarser ones. The mesh holds the n leaves. Their a ancestors are not in the mesh,
/// and take the numbers n to n + a - 1. A mesh that was not refined has no parents and no children.
///
/// parents: MFY_I32, (n + a) x 1, or -1 for none. offsets: MFY_I64, (a + 1) x 1.
/// children: MFY_I32, one column; those of n + k start at offsets[k].
/// All count from 0. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_face_tree(
    mesh: *const mfy_mesh,
    parents: *mut mfy_array,
    offsets: *mut mfy_array,
    children: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe { give_views(mesh, [parents, offsets, children], |mesh| tree_views(mesh.face_tree(), offsets)) }
}

/// The pieces in which the two sides of non-conformal interfaces meet. Cells close on their own faces, and
/// these pieces are not in the face table.
///
/// faces: MFY_I32, n x 2, the two faces that share each piece, from 0; the second is -1 where there is none.
/// area_vectors: MFY_F64, n x space dimension, out of the first face's cell. centroids: likewise.
/// Both are NaN where the file gives no geometry. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_overlaps(
    mesh: *const mfy_mesh,
    faces: *mut mfy_array,
    area_vectors: *mut mfy_array,
    centroids: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [faces, area_vectors, centroids], |mesh| {
            let (overlaps, columns) = (mesh.overlaps(), mesh.space_dimension());
            Ok([
                view(overlaps.faces.as_flattened(), 2),
                view(&overlaps.area_vectors, columns),
                view(&overlaps.centroids, columns),
            ])
        })
    }
}

/// The edges, numbered as in the mesh's DF-ISE file, or in the one that it would be written to.
/// A mesh of lines has none, and high-order cells have those between their corners.
///
/// nodes: MFY_I32, edges x 2, from 0. The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_edges(mesh: *const mfy_mesh, nodes: *mut mfy_array) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe { give_views(mesh, [nodes], |mesh| Ok([view(mesh.edges()?.as_flattened(), 2)])) }
}

/// The DF-ISE location of each face, worked out from the cells.
///
/// letters: MFY_U8, faces x 1: 'e' on the boundary, 'f' between two regions and 'i' within one.
/// The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_face_locations(
    mesh: *const mfy_mesh,
    letters: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe { give_views(mesh, [letters], |mesh| Ok([view(mesh.face_locations()?, 1)])) }
}

/// A DF-ISE CoordSystem that has not been applied, or else the identity.
///
/// transform: MFY_F64, 3 x 4, the rows of [M | t]: a node x belongs at M x + t.
/// The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_transform(mesh: *const mfy_mesh, transform: *mut mfy_array) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe { give_views(mesh, [transform], |mesh| Ok([view(mesh.transform().as_flattened(), 4)])) }
}
