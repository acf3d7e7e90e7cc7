//! Copies a view into the caller's own buffer, in the caller's type and index base.

use super::arrays::{Given, Values, mfy_array};
use super::guard::guard;
use super::mfy_status;
use crate::base::error::{Result, error};

/// A value of any of the five types.
#[derive(Clone, Copy)]
enum Number {
    Whole(i64),
    Real(f64),
}

trait Target: Copy {
    const NAME: &'static str;

    /// `None` if it does not fit.
    fn convert(number: Number, base: i32) -> Option<Self>;
}

impl Target for i64 {
    const NAME: &'static str = "int64_t";

    #[inline]
    fn convert(number: Number, base: i32) -> Option<Self> {
        const END: f64 = -(i64::MIN as f64);
        match number {
            Number::Whole(value) => value.checked_add(base.into()),
            Number::Real(value) if value.fract() == 0.0 && (-END..END).contains(&value) => {
                (value as i64).checked_add(base.into())
            }
            Number::Real(_) => None,
        }
    }
}

impl Target for i32 {
    const NAME: &'static str = "int32_t";

    #[inline]
    fn convert(number: Number, base: i32) -> Option<Self> {
        i64::convert(number, base)?.try_into().ok()
    }
}

impl Target for f64 {
    const NAME: &'static str = "double";

    #[inline]
    fn convert(number: Number, _: i32) -> Option<Self> {
        Some(match number {
            Number::Whole(value) => value as f64,
            Number::Real(value) => value,
        })
    }
}

impl Target for f32 {
    const NAME: &'static str = "float";

    #[inline]
    fn convert(number: Number, base: i32) -> Option<Self> {
        let wide = f64::convert(number, base)?;
        Some(wide as f32).filter(|narrow| narrow.is_finite() == wide.is_finite())
    }
}

struct Request<T> {
    first: usize,
    step: usize,
    base: i32,
    to: *mut T,
    capacity: i64,
}

impl<T: Target> Request<T> {
    /// # Safety
    /// `to` is null, or has room for `capacity` values.
    unsafe fn fill<S: Copy>(&self, from: &[S], number: impl Fn(S) -> Number) -> Result<()> {
        let (count, capacity) = (from.len() / self.step, self.capacity);
        if capacity < count as i64 {
            return Err(error!(Argument, "the buffer has room for {capacity} values, and there are {count}"));
        }
        let (source, start) = (from.as_ptr_range(), self.to.addr());
        let overlaps =
            start < source.end.addr() && source.start.addr() < start.saturating_add(count * size_of::<T>());
        if count > 0 && (self.to.is_null() || overlaps) {
            return Err(error!(Argument, "the buffer is NULL, or overlaps the array"));
        }
        let converted = (0..count).map(|at| T::convert(number(from[self.first + at * self.step]), self.base));
        // Checked first, so that a failure leaves the buffer as it was.
        if let Some(at) = converted.clone().position(|value| value.is_none()) {
            return Err(error!(Argument, "value {at}, counted from 0, does not fit {}", T::NAME));
        }
        for (at, value) in converted.flatten().enumerate() {
            // SAFETY: `at` is below `count`, for which the caller vouches room, and the buffer is apart from `from`.
            unsafe { self.to.add(at).write_unaligned(value) };
        }
        Ok(())
    }
}

/// # Safety
/// `from` is null or a readable view, and `to` is null or has room for `capacity` values.
unsafe fn copy<T: Target>(
    from: *const mfy_array,
    column: Option<i32>,
    base: i32,
    to: *mut T,
    capacity: i64,
) -> mfy_status {
    guard(|| {
        // SAFETY: passed on from the caller.
        let from = unsafe { Given::required(from, "from") }?;
        let (first, step) = match column {
            None => (0, 1),
            Some(column) if (0..from.columns as i32).contains(&column) => (column as usize, from.columns),
            Some(column) => {
                return Err(error!(
                    Argument,
                    "there is no column {column}: there are {}, counted from 0", from.columns
                ));
            }
        };
        let request = Request { first, step, base, to, capacity };
        // SAFETY: passed on from the caller.
        unsafe {
            match from.values {
                Values::I32(values) => request.fill(values, |value| Number::Whole(value.into())),
                Values::I64(values) => request.fill(values, Number::Whole),
                Values::U8(values) => request.fill(values, |value| Number::Whole(value.into())),
                Values::F32(values) => request.fill(values, |value| Number::Real(value.into())),
                Values::F64(values) => request.fill(values, Number::Real),
            }
        }
    })
}

/// Copies all rows x columns values of a view, whatever its type, into a buffer with room for `capacity`.
/// `base` is added to every value: with 1, indices count as in Fortran and -1 becomes 0.
/// Too small a capacity, or a value that does not fit, is an error and leaves the buffer as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_i32(
    from: *const mfy_array,
    base: i32,
    to: *mut i32,
    capacity: i64,
) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, None, base, to, capacity) }
}

/// As `mfy_copy_i32`, into `int64_t`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_i64(
    from: *const mfy_array,
    base: i32,
    to: *mut i64,
    capacity: i64,
) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, None, base, to, capacity) }
}

/// As `mfy_copy_i32`, into `float`, with no base. Rounding is no error; overflow is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_f32(from: *const mfy_array, to: *mut f32, capacity: i64) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, None, 0, to, capacity) }
}

/// As `mfy_copy_i32`, into `double`, with no base.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_f64(from: *const mfy_array, to: *mut f64, capacity: i64) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, None, 0, to, capacity) }
}

/// As `mfy_copy_i32`, for the `rows` values of one column, counted from 0: the owners of the faces, say.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_column_i32(
    from: *const mfy_array,
    column: i32,
    base: i32,
    to: *mut i32,
    capacity: i64,
) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, Some(column), base, to, capacity) }
}

/// As `mfy_copy_i64`, for the `rows` values of one column, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_column_i64(
    from: *const mfy_array,
    column: i32,
    base: i32,
    to: *mut i64,
    capacity: i64,
) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, Some(column), base, to, capacity) }
}

/// As `mfy_copy_f32`, for the `rows` values of one column, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_column_f32(
    from: *const mfy_array,
    column: i32,
    to: *mut f32,
    capacity: i64,
) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, Some(column), 0, to, capacity) }
}

/// As `mfy_copy_f64`, for the `rows` values of one column, counted from 0: x, y or z, or one component.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_copy_column_f64(
    from: *const mfy_array,
    column: i32,
    to: *mut f64,
    capacity: i64,
) -> mfy_status {
    // SAFETY: the header asks for a readable view and room for `capacity` values.
    unsafe { copy(from, Some(column), 0, to, capacity) }
}
