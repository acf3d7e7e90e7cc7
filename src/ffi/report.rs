//! Checks, and what they found.

use std::ffi::c_char;

use super::arguments::{self, Out, give, text};
use super::arrays::{give_views, mfy_array, view};
use super::guard::guard;
use super::handles::{
    inspect, mfy_mesh, mfy_options, mfy_report, mfy_tree, options_or_defaults, register, release,
};
use super::mfy_status;

use crate::base::error::Result;
use crate::mesh::item;
use crate::{Measure, Report};

/// Holds every node of a tree against the standard. It follows links and reads index arrays, but no field.
/// Faults are findings of the report, not failures of the call. Free the report with `mfy_report_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_check(tree: *const mfy_tree, report: *mut *mut mfy_report) -> mfy_status {
    // SAFETY: the header asks for a writable `report`.
    unsafe { give(tree, report, |tree| Ok(register(tree.check()?))) }
}

/// Finds inverted, flat and open cells, faces with three cells, boundary faces in no patch or in several, unused
/// nodes and coordinates that are not finite, and measures the cells. Faults are findings of the report, not
/// failures of the call. Free the report with `mfy_report_free`; it does not need the mesh.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_mesh_check(mesh: *const mfy_mesh, report: *mut *mut mfy_report) -> mfy_status {
    // SAFETY: the header asks for a writable `report`.
    unsafe { give(mesh, report, |mesh| Ok(register(mesh.check()?))) }
}

/// Does what `meshferry check` does: `mfy_mesh_check` on a file's mesh, and for CGNS `mfy_tree_check` too. What
/// reading repairs is a finding, and so are cells and faces that make no mesh. `options` may be NULL; with
/// `strict`, every finding is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_check(
    path: *const c_char,
    options: *const mfy_options,
    report: *mut *mut mfy_report,
) -> mfy_status {
    guard(|| {
        // SAFETY: the header asks for a string and a writable `report`.
        let (path, out) = unsafe { (arguments::path(path)?, Out::required(report)?) };
        out.set(register(crate::check(path, &options_or_defaults(options)?)?));
        Ok(())
    })
}

/// The number of findings. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_finding_count(report: *const mfy_report, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(report, count, |report| Ok(report.findings().len() as i64)) }
}

/// The number of findings that are errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_error_count(report: *const mfy_report, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(report, count, |report| Ok(report.error_count() as i64)) }
}

/// One finding: an `MFY_SEVERITY_` value, the place, which in a tree is a node's path, and what is wrong.
/// Any of the three may be NULL. The strings live until the report is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_finding(
    report: *const mfy_report,
    finding: i64,
    severity: *mut i32,
    place: *mut *const c_char,
    message: *mut *const c_char,
) -> mfy_status {
    guard(|| {
        inspect(report, |report| {
            let finding = item(report.findings(), finding, "finding")?;
            // SAFETY: the header asks for writable places or NULLs.
            unsafe {
                Out::optional(severity).set(finding.severity() as i32);
                Out::optional(place).set(finding.place.as_ptr());
                Out::optional(message).set(finding.message.as_ptr());
            }
            Ok(())
        })
    })
}

/// What kind of thing a finding is about, such as "inverted_cell" or "standard". The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_finding_fault(
    report: *const mfy_report,
    finding: i64,
    fault: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `fault`.
    unsafe {
        give(report, fault, |report| {
            Ok(item(report.findings(), finding, "finding")?.fault().c_name().as_ptr())
        })
    }
}

/// All the nodes, cells or faces that have the fault. `location` is their `MFY_AT_` value, or -1 for a finding
/// that lists none, and may be NULL.
///
/// ids: MFY_I32, n x 1, ascending from 0. The view lives until the report is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_finding_items(
    report: *const mfy_report,
    finding: i64,
    location: *mut i32,
    ids: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable places or NULLs.
    unsafe {
        give_views(report, [ids], |report| {
            let (found, items) = item(report.findings(), finding, "finding")?.items().unzip();
            Out::optional(location).set(found.map_or(-1, |found| found as i32));
            Ok([view(items.unwrap_or_default(), 1)])
        })
    }
}

fn measure_of(report: &Report, measure: i64) -> Result<&Measure> {
    item(report.measures(), measure, "measure")
}

/// The number of qualities that were measured. They are indexed from 0. A check without a mesh has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_measure_count(report: *const mfy_report, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(report, count, |report| Ok(report.measures().len() as i64)) }
}

/// The index of the measure with this name, as for `mfy_mesh_find_patch`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_find_measure(
    report: *const mfy_report,
    name: *const c_char,
    measure: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `measure`.
    unsafe { give(report, measure, |report| Ok(report.find_measure(&text(name, "the name")?)? as i64)) }
}

/// "volume", "aspect_ratio", "skewness" or "non_orthogonality". The string is static.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_measure_name(
    report: *const mfy_report,
    measure: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(report, name, |report| Ok(measure_of(report, measure)?.name.as_ptr())) }
}

/// The least, the mean and the greatest value over the cells. Any may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_measure_range(
    report: *const mfy_report,
    measure: i64,
    least: *mut f64,
    mean: *mut f64,
    greatest: *mut f64,
) -> mfy_status {
    guard(|| {
        let values = inspect(report, |report| {
            measure_of(report, measure).map(|own| [own.least, own.mean, own.greatest])
        })?;
        for (place, value) in [least, mean, greatest].into_iter().zip(values) {
            // SAFETY: the header asks for writable places or NULLs.
            unsafe { Out::optional(place) }.set(value);
        }
        Ok(())
    })
}

/// The cell, from 0, with the least volume or the greatest of another measure. `cell` may be NULL.
///
/// position: MFY_F64, space dimension x 1, its centre. The view lives until the report is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_measure_worst(
    report: *const mfy_report,
    measure: i64,
    cell: *mut i64,
    position: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable places or NULLs.
    unsafe {
        give_views(report, [position], |report| {
            let measure = measure_of(report, measure)?;
            Out::optional(cell).set(measure.worst_cell as i64);
            Ok([view(&measure.worst_position, 1)])
        })
    }
}

/// How many cells lie in each of n bins. A value on an inner edge is in the bin above.
///
/// edges: MFY_F64, (n + 1) x 1. counts: MFY_I64, n x 1. The views live until the report is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_report_measure_histogram(
    report: *const mfy_report,
    measure: i64,
    edges: *mut mfy_array,
    counts: *mut mfy_array,
) -> mfy_status {
    // SAFETY: the header asks for writable views or NULLs.
    unsafe {
        give_views(report, [edges, counts], |report| {
            measure_of(report, measure).map(|own| [view(&own.edges, 1), view(&own.counts, 1)])
        })
    }
}

/// Frees a report. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_report_free(report: *mut mfy_report) -> mfy_status {
    guard(|| release(report))
}
