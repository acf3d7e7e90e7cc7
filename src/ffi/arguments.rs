//! Strings that come in, and values that go out.

use std::ffi::{CStr, c_char};
use std::path::PathBuf;

use super::guard::guard;
use super::handles::{Handle, inspect};
use super::mfy_status;
use crate::base::error::{Result, error};
use crate::io::decode_name;

/// # Safety
/// `text` is null or a NUL-terminated string that outlives the call.
unsafe fn bytes<'a>(text: *const c_char, what: &str) -> Result<&'a [u8]> {
    if text.is_null() {
        return Err(error!(Argument, "{what} is NULL"));
    }
    // SAFETY: not null, so the caller vouches for it.
    Ok(unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// UTF-8, or else Latin-1.
///
/// # Safety
/// `text` is null or a NUL-terminated string.
pub unsafe fn text(text: *const c_char, what: &str) -> Result<String> {
    // SAFETY: passed on from the caller.
    Ok(decode_name(unsafe { bytes(text, what) }?))
}

/// Nothing for NULL or "", since Fortran 2008 cannot pass NULL for a string.
///
/// # Safety
/// `given` is null or a NUL-terminated string.
pub unsafe fn optional_text(given: *const c_char) -> Option<String> {
    // SAFETY: passed on from the caller.
    unsafe { text(given, "") }.ok().filter(|text| !text.is_empty())
}

/// # Safety
/// `path` is null or a NUL-terminated string.
pub unsafe fn path(path: *const c_char) -> Result<PathBuf> {
    // SAFETY: passed on from the caller.
    let bytes = unsafe { bytes(path, "the path") }?;
    if bytes.is_empty() {
        return Err(error!(Argument, "the path is empty"));
    }
    #[cfg(unix)]
    return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into());
    #[cfg(not(unix))]
    Ok(decode_name(bytes).into())
}

/// Where a result goes. It may be uninitialised, so it is only ever written.
pub struct Out<T>(*mut T);

impl<T> Out<T> {
    /// # Safety
    /// `place` is null or writable until the call returns.
    pub unsafe fn required(place: *mut T) -> Result<Self> {
        if place.is_null() {
            Err(error!(Argument, "the pointer for the result is NULL"))
        } else {
            Ok(Self(place))
        }
    }

    /// # Safety
    /// As for [`Out::required`].
    pub unsafe fn optional(place: *mut T) -> Self {
        Self(place)
    }

    pub fn set(self, value: T) {
        if !self.0.is_null() {
            // SAFETY: it is not null, and whoever made it vouched for the rest.
            unsafe { self.0.write_unaligned(value) };
        }
    }
}

/// The whole of an export that gives one value of an object.
///
/// # Safety
/// `place` is null or writable.
pub unsafe fn give<H: Handle, T>(
    handle: *const H,
    place: *mut T,
    get: impl FnOnce(&H::Object) -> Result<T>,
) -> mfy_status {
    guard(|| {
        inspect(handle, |object| {
            // SAFETY: passed on from the caller.
            unsafe { Out::required(place) }?.set(get(object)?);
            Ok(())
        })
    })
}
