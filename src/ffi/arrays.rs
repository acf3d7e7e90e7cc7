//! Views of arrays, going out and coming in.

use std::borrow::Cow;
use std::ffi::c_void;
use std::ptr;

use super::buffers::given_slice;
use super::constants::{MFY_EMPTY, MFY_F32, MFY_F64, MFY_I32, MFY_I64, MFY_U8};
use super::guard::guard;
use super::handles::{Handle, inspect};
use super::mfy_status;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::{CellType, Lists};

/// A view of `rows` x `columns` values, row after row: `a(columns, rows)` in Fortran.
/// It owns nothing. An empty view may have a NULL `data`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct mfy_array {
    pub data: *const c_void,
    pub rows: i64,
    pub columns: i32,
    /// `MFY_I32`, `MFY_I64`, `MFY_F32`, `MFY_F64` or `MFY_U8`.
    pub r#type: i32,
}

pub trait Element {
    const TYPE: i32;
}

impl Element for i32 {
    const TYPE: i32 = MFY_I32;
}

impl Element for i64 {
    const TYPE: i32 = MFY_I64;
}

impl Element for f64 {
    const TYPE: i32 = MFY_F64;
}

impl Element for u8 {
    const TYPE: i32 = MFY_U8;
}

impl Element for CellType {
    const TYPE: i32 = MFY_U8;
}

pub fn view<T: Element>(values: &[T], columns: usize) -> mfy_array {
    let data = if values.is_empty() { ptr::null() } else { values.as_ptr().cast() };
    mfy_array { data, rows: (values.len() / columns) as i64, columns: columns as i32, r#type: T::TYPE }
}

/// Views of the offsets and the values. Offsets may have to be made, so they are only if `wanted` is not null.
pub fn list_views(lists: &Lists, wanted: *mut mfy_array) -> Result<[mfy_array; 2]> {
    Ok([view(if wanted.is_null() { &[] } else { lists.offsets()? }, 1), view(lists.values(), 1)])
}

/// The whole of an export that gives views of an object.
///
/// # Safety
/// Each of `places` is null or writable.
pub unsafe fn give_views<H: Handle, const N: usize>(
    handle: *const H,
    places: [*mut mfy_array; N],
    get: impl FnOnce(&H::Object) -> Result<[mfy_array; N]>,
) -> mfy_status {
    guard(|| {
        for (place, view) in
            places.into_iter().zip(inspect(handle, get)?).filter(|(place, _)| !place.is_null())
        {
            // SAFETY: not null, so the caller vouches for it.
            unsafe { place.write_unaligned(view) };
        }
        Ok(())
    })
}

#[derive(Clone, Copy)]
pub enum Values<'a> {
    I32(&'a [i32]),
    I64(&'a [i64]),
    F32(&'a [f32]),
    F64(&'a [f64]),
    U8(&'a [u8]),
}

/// A caller's array, checked.
pub struct Given<'a> {
    pub values: Values<'a>,
    pub rows: usize,
    pub columns: usize,
    what: &'static str,
}

/// Evaluates `$body` with `$name` bound to the array's integers, whatever their width.
macro_rules! with_integers {
    ($given:expr, |$name:ident| $body:expr) => {
        match $given.values {
            $crate::ffi::arrays::Values::I32($name) => $body,
            $crate::ffi::arrays::Values::I64($name) => $body,
            $crate::ffi::arrays::Values::U8($name) => $body,
            _ => Err($given.wrong_type("integers")),
        }
    };
}
pub(super) use with_integers;

impl<'a> Given<'a> {
    /// # Safety
    /// `array` is null, or a view whose data can be read, and stays unchanged, for `'a`.
    pub unsafe fn required(array: *const mfy_array, what: &'static str) -> Result<Self> {
        // SAFETY: passed on from the caller.
        unsafe { Self::optional(array, what) }?.ok_or_else(|| error!(Argument, "the array {what} is NULL"))
    }

    /// # Safety
    /// As for [`Given::required`].
    pub unsafe fn optional(array: *const mfy_array, what: &'static str) -> Result<Option<Self>> {
        if array.is_null() {
            return Ok(None);
        }
        // SAFETY: not null, so the caller vouches for it.
        let mfy_array { data, rows, columns, r#type } = unsafe { array.read_unaligned() };
        if r#type == MFY_EMPTY && data.is_null() {
            return Ok(None);
        }
        let shape =
            usize::try_from(rows).ok().zip(usize::try_from(columns).ok().filter(|&columns| columns > 0));
        let len = shape
            .and_then(|(rows, columns)| rows.checked_mul(columns))
            .filter(|&len| len <= isize::MAX as usize / 8);
        let (Some((rows, columns)), Some(len)) = (shape, len) else {
            return Err(error!(Argument, "the array {what} has {rows} rows and {columns} columns"));
        };
        // SAFETY: the caller vouches that `data` holds `len` values of the type that the view names.
        let values = unsafe {
            match r#type {
                MFY_I32 => Values::I32(given_slice(data.cast(), len, what)?),
                MFY_I64 => Values::I64(given_slice(data.cast(), len, what)?),
                MFY_F32 => Values::F32(given_slice(data.cast(), len, what)?),
                MFY_F64 => Values::F64(given_slice(data.cast(), len, what)?),
                MFY_U8 => Values::U8(given_slice(data.cast(), len, what)?),
                other => {
                    return Err(error!(Argument, "the array {what} has the type {other}; expected 1 to 5"));
                }
            }
        };
        Ok(Some(Self { values, rows, columns, what }))
    }

    pub fn wrong_type(&self, expected: &str) -> crate::base::error::Error {
        error!(Argument, "the array {} has the wrong type; expected {expected}", self.what)
    }

    pub fn reals(&self) -> Result<Cow<'a, [f64]>> {
        Ok(match self.values {
            Values::F64(values) => Cow::Borrowed(values),
            Values::F32(values) => Cow::Owned(memory::collect(values.iter().map(|&value| value.into()))?),
            _ => Cow::Owned(memory::collect(self.wide_integers()?.iter().map(|&value| value as f64))?),
        })
    }

    pub fn wide_integers(&self) -> Result<Cow<'a, [i64]>> {
        Ok(match self.values {
            Values::I64(values) => Cow::Borrowed(values),
            Values::I32(values) => Cow::Owned(memory::collect(values.iter().map(|&value| value.into()))?),
            Values::U8(values) => Cow::Owned(memory::collect(values.iter().map(|&value| value.into()))?),
            _ => return Err(self.wrong_type("integers")),
        })
    }
}
