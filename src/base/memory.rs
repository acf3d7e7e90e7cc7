//! Allocation that fails with an error. Everything that grows with the mesh goes through here, because
//! `Vec`'s own failure aborts the solver.

use bytemuck::Zeroable;

use crate::base::error::{Error, Result, error};

fn exhausted<T>(count: usize) -> Error {
    error!(Memory, "cannot allocate {} bytes", count as u128 * size_of::<T>() as u128)
}

/// Page faults are most of the cost of filling a large array, and huge pages need 512 times fewer.
fn prefer_huge_pages<T>(values: &Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let (start, bytes) = (values.as_ptr() as usize, values.capacity() * size_of::<T>());
        if bytes >= 2 * HUGE_PAGE {
            // Advice for part of a mapping splits it, and `realloc` then has to copy what it could have moved.
            // SAFETY: `sysconf` has no precondition. Each advised page holds some of the vector's allocation, and
            // this advice never changes contents.
            unsafe {
                let before = start % libc::sysconf(libc::_SC_PAGESIZE) as usize;
                libc::madvise((start - before) as *mut libc::c_void, before + bytes, libc::MADV_HUGEPAGE);
            }
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = values;
}

pub fn zeroed<T: Zeroable>(count: usize) -> Result<Vec<T>> {
    let values = bytemuck::allocation::try_zeroed_vec(count).map_err(|()| exhausted::<T>(count))?;
    prefer_huge_pages(&values);
    Ok(values)
}

pub fn with_capacity<T>(count: usize) -> Result<Vec<T>> {
    let mut values = Vec::new();
    reserve(&mut values, count)?;
    Ok(values)
}

pub fn filled<T: Clone>(count: usize, value: T) -> Result<Vec<T>> {
    let mut values = with_capacity(count)?;
    values.resize(count, value);
    Ok(values)
}

#[inline]
pub fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    if values.capacity() - values.len() >= more { Ok(()) } else { grow(values, more) }
}

#[cold]
fn grow<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    values.try_reserve(more).map_err(|_| exhausted::<T>(values.len().saturating_add(more)))?;
    prefer_huge_pages(values);
    Ok(())
}

#[inline]
pub fn push<T>(values: &mut Vec<T>, value: T) -> Result<()> {
    reserve(values, 1)?;
    values.push(value);
    Ok(())
}

#[inline]
pub fn append<T: Copy>(values: &mut Vec<T>, more: &[T]) -> Result<()> {
    reserve(values, more.len())?;
    values.extend_from_slice(more);
    Ok(())
}

/// Like [`append`], but with no copy if there is nothing to append to.
pub fn absorb<T: Copy>(values: &mut Vec<T>, more: Vec<T>) -> Result<()> {
    if values.is_empty() {
        *values = more;
        return Ok(());
    }
    append(values, &more)
}

pub fn copied<T: Copy>(values: &[T]) -> Result<Vec<T>> {
    let mut copy = Vec::new();
    append(&mut copy, values)?;
    Ok(copy)
}

/// Puts the items in a buffer, in the place of what it held.
pub fn refill<T>(values: &mut Vec<T>, items: impl ExactSizeIterator<Item = T>) -> Result<()> {
    values.clear();
    reserve(values, items.len())?;
    values.extend(items);
    Ok(())
}

/// Makes a buffer at least this long.
pub fn lengthen<T: Clone + Default>(values: &mut Vec<T>, len: usize) -> Result<()> {
    reserve(values, len.saturating_sub(values.len()))?;
    values.resize(len.max(values.len()), T::default());
    Ok(())
}

pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let mut items = items.into_iter();
    let mut values = with_capacity(items.size_hint().0)?;
    items.try_for_each(|item| push(&mut values, item))?;
    Ok(values)
}

#[cfg(test)]
mod tests {
    use crate::base::error::ErrorKind;

    #[test]
    fn an_impossible_allocation_is_an_error() {
        assert_eq!(super::zeroed::<f64>(1 << 58).unwrap_err().kind(), ErrorKind::Memory);
        assert_eq!(super::filled(usize::MAX, 1i32).unwrap_err().kind(), ErrorKind::Memory);
    }
}
