//! A mesh's nodes, cells, faces and geometry.

use std::ffi::c_char;

use super::arguments::give;
use super::arrays::{give_views, list_views, mfy_array, view};
use super::guard::guard;
use super::handles::{mfy_mesh, release};
use super::library::cell_type;
use super::mfy_status;

/// Frees a mesh, and with it every view and string that it gave out. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_mesh_free(mesh: *mut mfy_mesh) -> mfy_status {
    guard(|| release(mesh))
}

/// The format that the mesh was read from, such as "fluent", or "" for a built mesh.
/// The string lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_format(mesh: *const mfy_mesh, name: *mut *const c_char) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(mesh, name, |mesh| Ok(mesh.origin.format.as_ptr())) }
}

/// The size in metres of the unit that the coordinates are in, or 0 where that is not known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_length_unit(mesh: *const mfy_mesh, metres: *mut f64) -> mfy_status {
    // SAFETY: the header asks for a writable `metres`.
    unsafe { give(mesh, metres, |mesh| Ok(mesh.length_unit().unwrap_or(0.0))) }
}

/// The dimension of the cells: 1, 2 or 3. A surface mesh has 2.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cell_dimension(mesh: *const mfy_mesh, dimension: *mut i32) -> mfy_status {
    // SAFETY: the header asks for a writable `dimension`.
    unsafe { give(mesh, dimension, |mesh| Ok(mesh.cell_dimension() as i32)) }
}

/// The coordinates per node, as the file stores them: from the cell dimension up to 3.
/// It is the `columns` of every view of points or vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_space_dimension(mesh: *const mfy_mesh, dimension: *mut i32) -> mfy_status {
    // SAFETY: the header asks for a writable `dimension`.
    unsafe { give(mesh, dimension, |mesh| Ok(mesh.space_dimension() as i32)) }
}

/// The number of nodes, used or not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_node_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.node_count() as i64)) }
}

/// The number of cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cell_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.cell_count() as i64)) }
}

/// The number of faces. It may derive the face table: see `mfy_mesh_faces`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_face_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.faces()?.len() as i64)) }
}

/// The number of faces with two cells, which come first. It may derive the face table.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_interior_face_count(mesh: *const mfy_mesh, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(mesh, count, |mesh| Ok(mesh.faces()?.interior_count() as i64)) }
}

/// The nodes, in the file's order and units.
///
/// xyz: MFY_F64, nodes x space dimension. The view lives until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_coordinates(mesh: *const mfy_mesh, xyz: *mut mfy_array) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe { give_views(mesh, [xyz], |mesh| Ok([view(mesh.coordinates(), mesh.space_dimension())])) }
}

/// The cells, in the file's order. Cell i has the nodes nodes[offsets[i]] to nodes[offsets[i + 1] - 1], in CGNS
/// order. A polygon lists its loop. A polyhedron lists its distinct nodes; `mfy_mesh_cell_faces` gives its shape.
///
/// types: MFY_U8, cells x 1. offsets: MFY_I64, (cells + 1) x 1. nodes: MFY_I32, one column.
/// Offsets and nodes count from 0. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cells(
    mesh: *const mfy_mesh,
    types: *mut mfy_array,
    offsets: *mut mfy_array,
    nodes: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [types, offsets, nodes], |mesh| {
            let [offsets, nodes] = list_views(mesh.cell_nodes(), offsets)?;
            Ok([view(mesh.cell_types(), 1), offsets, nodes])
        })
    }
}

/// The cell types that occur, ascending, and how many cells each has.
///
/// types: MFY_U8, n x 1. counts: MFY_I64, n x 1. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cell_type_counts(
    mesh: *const mfy_mesh,
    types: *mut mfy_array,
    counts: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [types, counts], |mesh| {
            let census = mesh.cells.census();
            Ok([view(&census.types, 1), view(&census.counts, 1)])
        })
    }
}

/// The cells of one type, such as `MFY_TETRA_4`, as a rectangular array. A type that does not occur gives no
/// rows. `MFY_POLYGON` and `MFY_POLYHEDRON` have no fixed width, and are an error.
///
/// ids: MFY_I32, n x 1, each cell's index in the mesh. nodes: MFY_I32, n x the type's node count.
/// Both count from 0. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cells_of_type(
    mesh: *const mfy_mesh,
    r#type: i32,
    ids: *mut mfy_array,
    nodes: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [ids, nodes], |mesh| {
            let wanted = cell_type(r#type)?;
            let own = if ids.is_null() { &[] } else { mesh.cells_of_type(wanted)?.ids };
            Ok([view(own, 1), view(mesh.cells.nodes_of_type(wanted)?, wanted.node_count().unwrap_or(1))])
        })
    }
}

/// The face table: every face once, edges in 2D and points in 1D. Interior faces come first. The right-hand
/// normal points out of the owner; in 2D the owner is on the left. A mesh that lists cells derives the table at
/// first use, and gives `MFY_ERROR_TOPOLOGY` if three cells share a face.
///
/// offsets: MFY_I64, (faces + 1) x 1. nodes: MFY_I32, one column, each face's corners.
/// cells: MFY_I32, faces x 2, the owner and the neighbour, which is -1 on the boundary.
/// All count from 0. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_faces(
    mesh: *const mfy_mesh,
    offsets: *mut mfy_array,
    nodes: *mut mfy_array,
    cells: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [offsets, nodes, cells], |mesh| {
            let table = mesh.faces()?;
            let [offsets, nodes] = list_views(table.nodes(), offsets)?;
            Ok([offsets, nodes, view(table.cells().as_flattened(), 2)])
        })
    }
}

/// The faces of each cell, in CGNS face order; a polyhedron's are ascending. A face points out of the cell
/// that is its owner. It may derive the face table.
///
/// offsets: MFY_I64, (cells + 1) x 1. faces: MFY_I32, one column.
/// Both count from 0. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cell_faces(
    mesh: *const mfy_mesh,
    offsets: *mut mfy_array,
    faces: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe { give_views(mesh, [offsets, faces], |mesh| list_views(mesh.cell_faces()?, offsets)) }
}

/// Each cell's volume, area or length, and its centre of mass, from its corners. An inverted cell's size is
/// negative; on a curved surface or line none is.
///
/// volumes: MFY_F64, cells x 1. centroids: MFY_F64, cells x space dimension.
/// The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_cell_geometry(
    mesh: *const mfy_mesh,
    volumes: *mut mfy_array,
    centroids: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [volumes, centroids], |mesh| {
            let geometry = mesh.cell_geometry()?;
            Ok([view(&geometry.volumes, 1), view(&geometry.centroids, mesh.space_dimension())])
        })
    }
}

/// Each face's normal out of its owner, as long as the face is large, and its centre of mass. In 1D the
/// length is 1. It may derive the face table.
///
/// area_vectors, centroids: MFY_F64, faces x space dimension. The views live until the mesh is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_face_geometry(
    mesh: *const mfy_mesh,
    area_vectors: *mut mfy_array,
    centroids: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views.
    unsafe {
        give_views(mesh, [area_vectors, centroids], |mesh| {
            let geometry = mesh.face_geometry()?;
            Ok([&geometry.area_vectors, &geometry.centroids]
                .map(|values| view(values, mesh.space_dimension())))
        })
    }
}
