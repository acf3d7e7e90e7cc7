//! The caller's plain arrays: those that come in, and those that we fill.

use std::ffi::c_char;
use std::slice;

use bytemuck::Pod;

use super::arguments::Out;
use crate::base::error::{Result, error};

/// # Safety
/// `data` is null, or holds `len` values that stay unchanged for `'a`.
pub unsafe fn given_slice<'a, T>(data: *const T, len: usize, what: &str) -> Result<&'a [T]> {
    match data {
        _ if len == 0 => Ok(&[]),
        _ if data.is_null() || !data.is_aligned() => {
            Err(error!(Argument, "the data of the array {what} is NULL or misaligned"))
        }
        // SAFETY: not null and aligned, and the caller vouches for the length.
        _ => Ok(unsafe { slice::from_raw_parts(data, len) }),
    }
}

/// The first `len` values of a buffer, zeroed, since they may be uninitialised.
///
/// # Safety
/// `to` is null, or has room for `capacity` values that nothing else touches for `'a`.
pub unsafe fn buffer<'a, T: Pod>(to: *mut T, capacity: i64, len: usize) -> Result<&'a mut [T]> {
    if usize::try_from(capacity).map_or(true, |capacity| capacity < len) {
        return Err(error!(Argument, "the buffer has room for {capacity} values, and {len} are needed"));
    } else if len == 0 {
        return Ok(&mut []);
    } else if to.is_null() || !to.is_aligned() {
        return Err(error!(Argument, "the buffer is NULL or misaligned"));
    }
    // SAFETY: not null and aligned, the caller vouches for the room, and zeros are valid for `T`.
    unsafe {
        to.write_bytes(0, len);
        Ok(slice::from_raw_parts_mut(to, len))
    }
}

/// # Safety
/// As for [`buffer`].
pub unsafe fn fill_buffer<T: Pod>(to: *mut T, capacity: i64, values: &[T]) -> Result<()> {
    // SAFETY: passed on from the caller.
    unsafe { buffer(to, capacity, values.len()) }?.copy_from_slice(values);
    Ok(())
}

/// Gives a string and its length, as far as each is wanted.
///
/// # Safety
/// `to` is null or has room for `capacity` bytes, and `length` is null or writable.
pub unsafe fn fill_text(to: *mut c_char, capacity: i64, length: *mut i64, text: &str) -> Result<()> {
    // SAFETY: passed on from the caller.
    unsafe {
        if !to.is_null() {
            buffer(to.cast::<u8>(), capacity, text.len() + 1)?[..text.len()].copy_from_slice(text.as_bytes());
        }
        Out::optional(length).set(text.len() as i64);
    }
    Ok(())
}
