//! CGNS trees: changes.

use std::ffi::{c_char, c_void};

use super::arguments::{Out, optional_text, text};
use super::buffers::given_slice;
use super::guard::{guard, refuse_in_callback};
use super::handles::{change, mfy_tree};
use super::mfy_status;
use super::tree_values::data_type_of;
use crate::base::error::{Result, error};
use crate::cgns::{Data, DataType, NodeId, Tree};
use crate::formats::cgns::{MOST_DIMENSIONS, byte_count};

fn edit(tree: *mut mfy_tree, work: impl FnOnce(&mut Tree) -> Result<()>) -> mfy_status {
    guard(|| refuse_in_callback().and_then(|()| change(tree, work)))
}

/// # Safety
/// `node` is null or writable.
unsafe fn add(
    tree: *mut mfy_tree,
    node: *mut i64,
    work: impl FnOnce(&mut Tree) -> Result<NodeId>,
) -> mfy_status {
    // SAFETY: passed on from the caller.
    edit(tree, |tree| work(tree).map(|added| unsafe { Out::optional(node) }.set(added.0)))
}

/// # Safety
/// `dimensions` is null or holds `rank` sizes, and `values` is null or holds as many values as they say.
unsafe fn data(code: i32, rank: i32, dimensions: *const i64, values: *const c_void) -> Result<Data> {
    let data_type = data_type_of(code)?;
    let Some(rank) = usize::try_from(rank).ok().filter(|&rank| rank <= MOST_DIMENSIONS) else {
        return Err(error!(Argument, "the rank is {rank}; expected 0 to {MOST_DIMENSIONS}"));
    };
    // SAFETY: passed on from the caller.
    let given = unsafe {
        given_slice(dimensions, if data_type == DataType::Empty { 0 } else { rank }, "dimensions")
    }?;
    let sizes = given.iter().map(|&size| usize::try_from(size)).collect::<std::result::Result<Vec<_>, _>>();
    let sizes = sizes.map_err(|_| error!(Argument, "the dimensions {given:?} are negative"))?;
    // SAFETY: likewise.
    let data = Data::from_bytes(data_type, unsafe {
        given_slice(values.cast(), byte_count(data_type, &sizes)?, "values")
    }?)?;
    if sizes.len() > 1 { data.with_dimensions(&sizes) } else { Ok(data) }
}

/// Adds the last child of `parent`, with a copy of `values`. For no data, pass `MFY_EMPTY`, 0, NULL and NULL.
/// `dimensions` has `rank` sizes, the fastest first. `node` may be NULL.
///
/// A NULL `name` gives the one that the standard fixes, or else the label with the first free number: Zone1,
/// Zone2. A name has at most 32 bytes, and no sibling may have it.
///
/// A standard node must be allowed there. Its numbers are converted to the standard's type, and values of
/// rank 1 get the standard's dimensions. What does not fit is `MFY_ERROR_ARGUMENT`, unless the tree was made with
/// `validate=false`. So add a GridLocation, Rind or point set before the arrays that it sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_add(
    tree: *mut mfy_tree,
    parent: i64,
    name: *const c_char,
    label: *const c_char,
    data_type: i32,
    rank: i32,
    dimensions: *const i64,
    values: *const c_void,
    node: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for strings, arrays of the sizes given, and a writable `node`.
    unsafe {
        add(tree, node, |tree| {
            let data = data(data_type, rank, dimensions, values)?;
            tree.add(NodeId(parent), optional_text(name).as_deref(), &text(label, "the label")?, data)
        })
    }
}

/// Like `mfy_tree_add`, for text. Where the standard wants a table of names, as for units, each line is one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_add_text(
    tree: *mut mfy_tree,
    parent: i64,
    name: *const c_char,
    label: *const c_char,
    value: *const c_char,
    node: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for strings and a writable `node`.
    unsafe {
        add(tree, node, |tree| {
            let data = Data::text(&text(value, "the text")?);
            tree.add(NodeId(parent), optional_text(name).as_deref(), &text(label, "the label")?, data)
        })
    }
}

/// Adds a link to the node at `path` in `file`, or in this tree if `file` is "" or NULL. A relative `file` is
/// looked for beside the linking file. The target need not exist yet. `node` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_add_link(
    tree: *mut mfy_tree,
    parent: i64,
    name: *const c_char,
    file: *const c_char,
    path: *const c_char,
    node: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for strings and a writable `node`.
    unsafe {
        add(tree, node, |tree| {
            let file = optional_text(file).unwrap_or_default();
            tree.add_link(NodeId(parent), &text(name, "the name")?, &file, &text(path, "the path")?)
        })
    }
}

/// Replaces a node's data, under the rules of `mfy_tree_add`. A link, and what lies below one, cannot be changed
/// through the link.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_set(
    tree: *mut mfy_tree,
    node: i64,
    data_type: i32,
    rank: i32,
    dimensions: *const i64,
    values: *const c_void,
) -> mfy_status {
    // SAFETY: the header asks for arrays of the sizes given.
    edit(tree, |tree| tree.set_data(NodeId(node), unsafe { data(data_type, rank, dimensions, values) }?))
}

/// Like `mfy_tree_set`, for text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_set_text(
    tree: *mut mfy_tree,
    node: i64,
    value: *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a string.
    edit(tree, |tree| tree.set_data(NodeId(node), Data::text(&unsafe { text(value, "the text") }?)))
}

/// Gives a link another target, as in `mfy_tree_add_link`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_set_link(
    tree: *mut mfy_tree,
    node: i64,
    file: *const c_char,
    path: *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for strings.
    edit(tree, |tree| unsafe {
        tree.set_link(NodeId(node), &optional_text(file).unwrap_or_default(), &text(path, "the path")?)
    })
}

/// Renames a node. What refers to it by name, such as a link or a connection, stays as it is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_rename(tree: *mut mfy_tree, node: i64, name: *const c_char) -> mfy_status {
    // SAFETY: the header asks for a string.
    edit(tree, |tree| tree.rename(NodeId(node), &unsafe { text(name, "the name") }?))
}

/// Deletes a node and all below it. Deleting a link leaves its target.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_tree_delete(tree: *mut mfy_tree, node: i64) -> mfy_status {
    edit(tree, |tree| tree.delete(NodeId(node)))
}
