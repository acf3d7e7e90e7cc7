//! The types of an array's values, and the selection of a run of them.

use std::ops::Range;
use std::ptr;

use hdf5_sys::h5::hsize_t;
use hdf5_sys::h5s::{H5S_class_t, H5S_seloper_t, H5Screate, H5Screate_simple, H5Sselect_hyperslab};
use hdf5_sys::h5t::{
    H5T_NATIVE_DOUBLE, H5T_NATIVE_FLOAT, H5T_NATIVE_INT8, H5T_NATIVE_INT32, H5T_NATIVE_INT64,
    H5T_NATIVE_UINT8, H5T_NATIVE_UINT32, H5T_NATIVE_UINT64, H5T_class_t, H5Tcopy, H5Tcreate, H5Tinsert,
};

use super::library::{Id, Library};
use crate::base::error::{Result, error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    I8,
    U8,
    I32,
    I64,
    U32,
    U64,
    F32,
    F64,
    /// Compounds of two reals, `r` and `i`.
    ComplexF32,
    ComplexF64,
}

impl Number {
    pub fn bytes(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 | Self::ComplexF32 => 8,
            Self::ComplexF64 => 16,
        }
    }

    /// The type as this machine holds it in memory.
    pub(super) fn native(self, library: &Library) -> Result<Id<'_>> {
        let part = match self {
            Self::I8 => *H5T_NATIVE_INT8,
            Self::U8 => *H5T_NATIVE_UINT8,
            Self::I32 => *H5T_NATIVE_INT32,
            Self::I64 => *H5T_NATIVE_INT64,
            Self::U32 => *H5T_NATIVE_UINT32,
            Self::U64 => *H5T_NATIVE_UINT64,
            Self::F32 | Self::ComplexF32 => *H5T_NATIVE_FLOAT,
            Self::F64 | Self::ComplexF64 => *H5T_NATIVE_DOUBLE,
        };
        // SAFETY: the lock is held, the library is open, so its types exist, and the names are strings.
        unsafe {
            if !matches!(self, Self::ComplexF32 | Self::ComplexF64) {
                return library.own(H5Tcopy(part));
            }
            let pair = library.own(H5Tcreate(H5T_class_t::H5T_COMPOUND, self.bytes()))?;
            library.check(H5Tinsert(pair.raw, c"r".as_ptr(), 0, part))?;
            library.check(H5Tinsert(pair.raw, c"i".as_ptr(), self.bytes() / 2, part))?;
            Ok(pair)
        }
    }
}

/// Without dimensions it holds nothing.
pub(super) fn space<'l>(library: &'l Library, shape: &[hsize_t]) -> Result<Id<'l>> {
    // SAFETY: the lock is held, and the rank is the slice's length.
    library.own(unsafe {
        match shape {
            [] => H5Screate(H5S_class_t::H5S_NULL),
            _ => H5Screate_simple(shape.len() as i32, shape.as_ptr(), ptr::null()),
        }
    })
}

/// The spaces, in memory and in the file, of `count` consecutive values of an array.
pub(super) fn select_run<'l>(
    library: &'l Library,
    shape: &[hsize_t],
    first: usize,
    count: usize,
) -> Result<[Id<'l>; 2]> {
    let run = first as hsize_t..(first + count) as hsize_t;
    let total = shape.iter().try_fold(1, |total: hsize_t, &extent| total.checked_mul(extent));
    if total.is_none_or(|total| run.end > total) {
        return Err(error!(Format, "the array is smaller than it was"));
    }
    let in_file = space(library, shape)?;
    if total == Some(count as hsize_t) {
        // Like shapes let HDF5 move whole chunks.
        return Ok([space(library, shape)?, in_file]);
    }
    let mut operation = H5S_seloper_t::H5S_SELECT_SET;
    for (start, extent) in boxes(shape, run) {
        // SAFETY: the lock is held, the space is live, and both arrays are as long as its rank.
        library.check(unsafe {
            H5Sselect_hyperslab(
                in_file.raw,
                operation,
                start.as_ptr(),
                ptr::null(),
                extent.as_ptr(),
                ptr::null(),
            )
        })?;
        operation = H5S_seloper_t::H5S_SELECT_OR;
    }
    Ok([space(library, &[count as hsize_t])?, in_file])
}

/// Cuts a run into boxes, each as large as its start allows. There are fewer than two for each dimension.
fn boxes(shape: &[hsize_t], mut run: Range<hsize_t>) -> Vec<(Vec<hsize_t>, Vec<hsize_t>)> {
    let strides: Vec<hsize_t> = (0..shape.len()).map(|axis| shape[axis + 1..].iter().product()).collect();
    let mut boxes = Vec::new();
    while let Some(axis) =
        strides.iter().position(|&stride| run.start % stride == 0 && stride <= run.end - run.start)
    {
        let start: Vec<_> =
            strides.iter().zip(shape).map(|(stride, extent)| run.start / stride % extent).collect();
        let mut extent = shape.to_vec();
        extent[..axis].fill(1);
        extent[axis] = ((run.end - run.start) / strides[axis]).min(shape[axis] - start[axis]);
        run.start += extent[axis] * strides[axis];
        boxes.push((start, extent));
    }
    boxes
}

#[cfg(test)]
mod tests {
    #[test]
    fn boxes_cover_every_run_exactly() {
        for (first, end) in (0..24).flat_map(|first| (first..=24).map(move |end| (first, end))) {
            let mut covered = Vec::new();
            for (start, extent) in super::boxes(&[2, 3, 4], first..end) {
                let inside = |at: [u64; 3]| (0..3).all(|a| (start[a]..start[a] + extent[a]).contains(&at[a]));
                covered.extend((0..24).filter(|value| inside([value / 12, value / 4 % 3, value % 4])));
            }
            assert_eq!(covered, Vec::from_iter(first..end));
        }
    }
}
