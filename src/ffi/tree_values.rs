//! CGNS trees: reading a node's values into the caller's buffer.

use std::ffi::{c_char, c_void};
use std::ops::Range;

use super::buffers::{buffer, fill_text, given_slice};
use super::handles::mfy_tree;
use super::mfy_status;
use super::tree::with_node;
use crate::base::error::{Result, error};
use crate::cgns::{DataType, Node};
use crate::formats::cgns::with_scalar;

pub fn data_type_of(code: i32) -> Result<DataType> {
    DataType::from_code(code).ok_or_else(|| error!(Argument, "{code} is not one of the MFY_ types"))
}

/// # Safety
/// `to` is null, or has room for `capacity` values of the type.
unsafe fn read_into(
    node: Node,
    ranges: &[Range<usize>],
    code: i32,
    to: *mut c_void,
    capacity: i64,
) -> Result<()> {
    let (wanted, stored) = (data_type_of(code)?, node.data_type()?);
    let is_text = |data_type: DataType| data_type.part() == DataType::U8;
    let suits = match wanted {
        DataType::Empty => false,
        DataType::Char => is_text(stored),
        DataType::U8 => true,
        _ => stored != DataType::Char && wanted.parts() <= stored.parts(),
    };
    if !suits && stored != DataType::Empty {
        return Err(node.with_node_path(error!(
            Argument,
            "its type is {}, which cannot be read as {}",
            stored.name(),
            wanted.name()
        )));
    }
    let (count, capacity) = (node.numbers_in(ranges)?, capacity.saturating_mul(wanted.parts() as i64));
    with_scalar!(wanted, T => {
        // SAFETY: passed on from the caller.
        node.read_range_into(ranges, unsafe { buffer::<T>(to.cast(), capacity, count) }.map_err(|error| node.with_node_path(error))?)
    })
}

/// Reads all of a node's values as `data_type`, with the first index running fastest. `to` has room for
/// `capacity` of them. A value that the type cannot hold, rounding aside, is `MFY_ERROR_LIMIT`. A complex value
/// that is read as reals gives two. After a failure, part of `to` may have been overwritten.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_read(
    tree: *const mfy_tree,
    node: i64,
    data_type: i32,
    to: *mut c_void,
    capacity: i64,
) -> mfy_status {
    // SAFETY: the header asks for room for `capacity` values.
    with_node(tree, node, |node| unsafe { read_into(node, &node.whole()?, data_type, to, capacity) })
}

/// Like `mfy_tree_read`, for `count[d]` indices from `first[d]` on in each of the node's `rank` dimensions.
/// Indices count from 0. Only that part is read from the file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_read_range(
    tree: *const mfy_tree,
    node: i64,
    rank: i32,
    first: *const i64,
    count: *const i64,
    data_type: i32,
    to: *mut c_void,
    capacity: i64,
) -> mfy_status {
    with_node(tree, node, |node| {
        if usize::try_from(rank) != Ok(node.dimensions()?.len()) {
            return Err(node.with_node_path(error!(
                Argument,
                "the rank is {rank}, and its dimensions are {:?}",
                node.dimensions()?
            )));
        }
        // SAFETY: the header asks for `rank` numbers in each.
        let (first, count) = unsafe {
            (given_slice(first, rank as usize, "first")?, given_slice(count, rank as usize, "count")?)
        };
        let range = |(&first, &count): (&i64, &i64)| match (usize::try_from(first), usize::try_from(count)) {
            (Ok(first), Ok(count)) => Ok(first..first.saturating_add(count)),
            _ => Err(node
                .with_node_path(error!(Argument, "the range of {count} indices from {first} is negative"))),
        };
        let ranges = first.iter().zip(count).map(range).collect::<Result<Vec<_>>>()?;
        // SAFETY: the header asks for room for `capacity` values.
        unsafe { read_into(node, &ranges, data_type, to, capacity) }
    })
}

/// Like `mfy_tree_read` as `MFY_F64`, with the array's DataConversion, if it has one, applied: each value times
/// the scale, plus the offset.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_read_dimensional(
    tree: *const mfy_tree,
    node: i64,
    to: *mut f64,
    capacity: i64,
) -> mfy_status {
    with_node(tree, node, |node| {
        let ranges = node.whole()?;
        // SAFETY: the header asks for room for `capacity` values.
        let values = unsafe { buffer(to, capacity, node.numbers_in(&ranges)?) }
            .map_err(|error| node.with_node_path(error))?;
        node.read_range_into(&ranges, values)?;
        node.apply_conversion(values)
    })
}

/// A node's text, without its padding. A table of names, as units are, gives a line for each.
/// `text` has room for `capacity` bytes with the NUL, or is NULL. `length`, without the NUL, may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_read_text(
    tree: *const mfy_tree,
    node: i64,
    text: *mut c_char,
    capacity: i64,
    length: *mut i64,
) -> mfy_status {
    with_node(tree, node, |node| {
        // SAFETY: the header asks for room for `capacity` bytes and a writable `length`, or for NULLs.
        unsafe { fill_text(text, capacity, length, &node.text()?) }
            .map_err(|error| node.with_node_path(error))
    })
}
