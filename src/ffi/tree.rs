//! CGNS trees: opening, saving and moving about.

use std::ffi::c_char;

use super::arguments::{self, Out, give, optional_text, text};
use super::buffers::{fill_buffer, fill_text};
use super::guard::{guard, set_warnings};
use super::handles::{inspect, mfy_options, mfy_tree, options_or_defaults, register, release};
use super::mfy_status;
use crate::base::error::Result;
use crate::base::memory;
use crate::cgns::{Node, NodeId, Tree};
use crate::formats::cgns::MOST_DIMENSIONS;

const NO_NODE: i64 = -1;

/// The whole of an export that gives one value of a node.
///
/// # Safety
/// `place` is null or writable.
pub unsafe fn give_of_node<T>(
    tree: *const mfy_tree,
    node: i64,
    place: *mut T,
    get: impl FnOnce(Node) -> Result<T>,
) -> mfy_status {
    // SAFETY: passed on from the caller.
    unsafe { give(tree, place, |tree: &Tree| get(tree.node(NodeId(node))?)) }
}

pub fn with_node(tree: *const mfy_tree, node: i64, work: impl FnOnce(Node) -> Result<()>) -> mfy_status {
    guard(|| inspect(tree, |tree| work(tree.node(NodeId(node))?)))
}

/// Opens a CGNS file, in HDF5 or ADF, as a tree of nodes. It reads no bulk data and follows no link.
/// `options` may be NULL. Free the tree with `mfy_tree_free`.
///
/// A node is named by an id, from `MFY_TREE_ROOT` down, that lasts until the node is deleted. A link keeps its
/// name and otherwise acts as its target; a call that needs the target of a broken link fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_open(
    path: *const c_char,
    options: *const mfy_options,
    tree: *mut *mut mfy_tree,
) -> mfy_status {
    guard(|| {
        set_warnings(&[]);
        // SAFETY: the header asks for a string and a writable `tree`.
        let (path, out) = unsafe { (arguments::path(path)?, Out::required(tree)?) };
        let tree = Tree::open(path, &options_or_defaults(options)?)?;
        set_warnings(tree.warnings());
        out.set(register(tree));
        Ok(())
    })
}

/// Makes a tree that holds only the version stamp, 3.3. `options` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_new(options: *const mfy_options, tree: *mut *mut mfy_tree) -> mfy_status {
    guard(|| {
        // SAFETY: the header asks for a writable `tree`.
        unsafe { Out::required(tree) }?.set(register(Tree::new(&options_or_defaults(options)?)?));
        Ok(())
    })
}

/// Writes the tree to a file, which appears only when whole and may be the one that was opened.
/// The options `container`, `deflate`, `links` and `validate` apply; `options` may be NULL.
/// It is `MFY_ERROR_ARGUMENT` if changes have left an error that the tree did not have, such as a zone without
/// its ZoneType. `mfy_last_warning` lists links that may not work from the new file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_save(
    tree: *const mfy_tree,
    path: *const c_char,
    options: *const mfy_options,
) -> mfy_status {
    guard(|| {
        set_warnings(&[]);
        let warnings = inspect(tree, |tree| {
            // SAFETY: the header asks for a string.
            tree.save(unsafe { arguments::path(path) }?, &options_or_defaults(options)?)
        })?;
        set_warnings(&warnings);
        Ok(())
    })
}

/// Frees a tree, with any changes that were not saved. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_tree_free(tree: *mut mfy_tree) -> mfy_status {
    guard(|| release(tree))
}

/// "hdf5" or "adf" for a tree that was opened, and "" for a new one. The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_container(
    tree: *const mfy_tree,
    container: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `container`.
    unsafe {
        give(tree, container, |tree| {
            Ok(tree.container().map_or(c"", |container| container.c_name()).as_ptr())
        })
    }
}

/// The node at `path`, which starts at `from`, or at the root if it begins with a slash. ".." goes up.
/// If there is none, the status is `MFY_ERROR_ARGUMENT` and the message lists the names that there are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_find(
    tree: *const mfy_tree,
    from: i64,
    path: *const c_char,
    node: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `node`.
    unsafe { give_of_node(tree, from, node, |from| Ok(from.find(&text(path, "the path")?)?.id().0)) }
}

/// A node's children in their stored order: all for a NULL `label`, or else those with that label.
/// `children` has room for `capacity` ids, or is NULL to ask only for the count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_children(
    tree: *const mfy_tree,
    node: i64,
    label: *const c_char,
    children: *mut i64,
    capacity: i64,
    count: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string or NULL, room for `capacity` ids or NULL, and a writable `count`.
    unsafe {
        give_of_node(tree, node, count, |node| {
            let found = optional_text(label)
                .map_or_else(|| node.children(), |label| node.children_labelled(&label))?;
            if !children.is_null() {
                fill_buffer(children, capacity, &memory::collect(found.iter().map(|child| child.id().0))?)?;
            }
            Ok(found.len() as i64)
        })
    }
}

/// The node that this one was reached from, or -1 for the root.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_parent(tree: *const mfy_tree, node: i64, parent: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `parent`.
    unsafe {
        give_of_node(tree, node, parent, |node| Ok(node.parent().map_or(NO_NODE, |parent| parent.id().0)))
    }
}

/// The node in force at `node` by the standard's precedence rule, which is the nearest on the way to the root,
/// or -1 for none. `label` is "DataClass_t", "DimensionalUnits_t", "ReferenceState_t" or "FlowEquationSet_t".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_in_force(
    tree: *const mfy_tree,
    node: i64,
    label: *const c_char,
    found: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `found`.
    unsafe {
        give_of_node(tree, node, found, |node| {
            Ok(node.in_force(&text(label, "the label")?)?.map_or(NO_NODE, |found| found.id().0))
        })
    }
}

/// A node's name. The string lives until the node is renamed or deleted, or the tree is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_name(
    tree: *const mfy_tree,
    node: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give_of_node(tree, node, name, |node| Ok(node.stored().name.text.as_ptr())) }
}

/// A node's label, such as "Zone_t". The string lives until the node is deleted, or the tree is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_label(
    tree: *const mfy_tree,
    node: i64,
    label: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `label`.
    unsafe { give_of_node(tree, node, label, |node| Ok(node.record()?.label.text.as_ptr())) }
}

/// A node's path from the root. `path` has room for `capacity` bytes with the NUL, or is NULL.
/// `length`, without the NUL, may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_path(
    tree: *const mfy_tree,
    node: i64,
    path: *mut c_char,
    capacity: i64,
    length: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for room for `capacity` bytes and a writable `length`, or for NULLs.
    with_node(tree, node, |node| unsafe { fill_text(path, capacity, length, &node.path()) })
}

/// The type of a node's values: `MFY_EMPTY`, `MFY_CHAR`, `MFY_I32`, `MFY_F64` and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_type(tree: *const mfy_tree, node: i64, data_type: *mut i32) -> mfy_status {
    // SAFETY: the header asks for a writable `data_type`.
    unsafe { give_of_node(tree, node, data_type, |node| Ok(node.data_type()? as i32)) }
}

/// A node's number of dimensions, 0 without values, and their sizes with the fastest first, as in Fortran.
/// `dimensions` has room for `MFY_MAX_RANK` sizes, of which only `rank` are written, or is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_dimensions(
    tree: *const mfy_tree,
    node: i64,
    rank: *mut i32,
    dimensions: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `rank`, and room for 12 sizes or NULL.
    unsafe {
        give_of_node(tree, node, rank, |node| {
            let sizes: Vec<_> = node.dimensions()?.iter().map(|&size| size as i64).collect();
            if !dimensions.is_null() {
                fill_buffer(dimensions, MOST_DIMENSIONS as i64, &sizes)?;
            }
            Ok(sizes.len() as i32)
        })
    }
}

/// The number of a node's values: the product of its dimensions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_value_count(
    tree: *const mfy_tree,
    node: i64,
    count: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give_of_node(tree, node, count, |node| Ok(node.value_count()? as i64)) }
}

/// Where a link leads, without following it. `file` is "" within one file, and both are "" for a node that is
/// no link. The strings live until the link is changed or deleted, or the tree is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_link(
    tree: *const mfy_tree,
    node: i64,
    file: *mut *const c_char,
    path: *mut *const c_char,
) -> mfy_status {
    with_node(tree, node, |node| {
        // SAFETY: the header asks for a writable `file` and `path`.
        let (file, path) = unsafe { (Out::required(file)?, Out::required(path)?) };
        let link = node.stored().link.as_ref();
        file.set(link.map_or(c"".as_ptr(), |link| link.file.text.as_ptr()));
        path.set(link.map_or(c"".as_ptr(), |link| link.path.text.as_ptr()));
        Ok(())
    })
}
