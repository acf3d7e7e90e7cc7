//! Checks, and what they found.

use std::ffi::c_char;

use super::arguments::{Out, give};
use super::guard::guard;
use super::handles::{inspect, mfy_report, mfy_tree, register, release};
use super::mfy_status;
use crate::mesh::item;

/// Holds every node of a tree against the standard. It follows links and reads index arrays, but no field.
/// Faults are findings of the report, not failures of the call. Free the report with `mfy_report_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_tree_check(tree: *const mfy_tree, report: *mut *mut mfy_report) -> mfy_status {
    // SAFETY: the header asks for a writable `report`.
    unsafe { give(tree, report, |tree| Ok(register(tree.check()?))) }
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

/// Frees a report. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_report_free(report: *mut mfy_report) -> mfy_status {
    guard(|| release(report))
}
