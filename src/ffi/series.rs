//! Time series.

use std::ffi::c_char;
use std::path::PathBuf;

use super::arguments::{self, Out};
use super::guard::{guard, refuse_in_callback, set_warnings};
use super::handles::{
    change, inspect, mfy_mesh, mfy_options, mfy_series, mfy_tree, options_or_defaults, register, release,
};
use super::mfy_status;
use crate::base::error::{Result, error};
use crate::base::options::Options;
use crate::mesh::item;
use crate::{Series, cgns};

/// # Safety
/// `path` is null or a string, and `series` is null or writable.
unsafe fn start(
    path: *const c_char,
    options: *const mfy_options,
    series: *mut *mut mfy_series,
    how: fn(PathBuf, &Options) -> Result<Series>,
) -> mfy_status {
    guard(|| {
        // SAFETY: passed on from the caller.
        let (path, out) = unsafe { (arguments::path(path)?, Out::required(series)?) };
        out.set(register(how(path, &options_or_defaults(options)?)?));
        Ok(())
    })
}

/// A series is locked while it writes, so its progress callback cannot even ask about one.
fn with_series(series: *const mfy_series, work: impl FnOnce(&mut Series) -> Result<()>) -> mfy_status {
    guard(|| {
        refuse_in_callback()
            .map_err(|_| error!(Argument, "a progress callback cannot use a series"))
            .and_then(|()| change(series.cast_mut(), work))
    })
}

/// Starts a time series: for ParaView if `path` ends in .pvd or the option format is pvd, and otherwise as CGNS.
/// `path` is its index, which any reader opens, and the folder `path`.steps has the mesh and the steps.
/// A series that is there stays readable until the first step replaces it.
/// `options` may be NULL, and apply to every step. One writer at a time may use a series.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_series_create(
    path: *const c_char,
    options: *const mfy_options,
    series: *mut *mut mfy_series,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `series`.
    unsafe { start(path, options, series, Series::create) }
}

/// Like `mfy_series_create`, but it goes on with the series that is there, if there is a file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_series_resume(
    path: *const c_char,
    options: *const mfy_options,
    series: *mut *mut mfy_series,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `series`.
    unsafe { start(path, options, series, Series::resume) }
}

/// Writes a mesh's fields as the next step, and the mesh too if it is the first. Once this returns, the step is
/// on disk; a failure or a kill leaves the earlier steps. `time` must be later than the last step's.
/// In CGNS, later steps need the same cells and patches; where the nodes have moved, the step gets its own grid.
/// In a .pvd file, each step has its own mesh.
/// `mfy_last_warning` lists what was dropped or renamed, each thing once.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_series_write_mesh(
    series: *mut mfy_series,
    mesh: *const mfy_mesh,
    time: f64,
    iteration: i64,
) -> mfy_status {
    set_warnings(&[]);
    with_series(series, |series| {
        inspect(mesh, |mesh| series.write_mesh(mesh, time, iteration)).map(|warnings| set_warnings(&warnings))
    })
}

/// Like `mfy_series_write_mesh`, for a tree with one base and any zones. Their solutions, discrete data,
/// integrals, motions and sub-regions with values are the step, and all else is written once. The series must be CGNS.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_series_write_tree(
    series: *mut mfy_series,
    tree: *const mfy_tree,
    time: f64,
    iteration: i64,
) -> mfy_status {
    set_warnings(&[]);
    with_series(series, |series| {
        let series = series.downcast::<cgns::Series>();
        let series =
            series.ok_or_else(|| error!(Unsupported, "only a CGNS series takes a tree; write a mesh"))?;
        inspect(tree, |tree| series.write_tree(tree, time, iteration)).map(|warnings| set_warnings(&warnings))
    })
}

/// The number of finished steps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_series_step_count(series: *const mfy_series, count: *mut i64) -> mfy_status {
    with_series(series, |series| {
        // SAFETY: the header asks for a writable `count`.
        unsafe { Out::required(count) }.map(|count| count.set(series.times().len() as i64))
    })
}

/// The time and the iteration of a step, whose index counts from 0. Either may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_series_step(
    series: *const mfy_series,
    step: i64,
    time: *mut f64,
    iteration: *mut i64,
) -> mfy_status {
    with_series(series, |series| {
        let found = (*item(series.times(), step, "step")?, *item(series.iterations(), step, "step")?);
        // SAFETY: the header asks for writable places or NULLs.
        unsafe {
            Out::optional(time).set(found.0);
            Out::optional(iteration).set(found.1);
        }
        Ok(())
    })
}

/// Keeps the first `count` steps and deletes the others, as a restart from an earlier state needs.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_series_truncate(series: *mut mfy_series, count: i64) -> mfy_status {
    with_series(series, |series| {
        series.truncate(usize::try_from(count).map_err(|_| error!(Argument, "cannot keep {count} steps"))?)
    })
}

/// Frees a series. Its files are whole without this. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_series_free(series: *mut mfy_series) -> mfy_status {
    guard(|| release(series))
}
