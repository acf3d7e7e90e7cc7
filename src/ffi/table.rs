//! Tables.

use std::ffi::c_char;

use super::arguments::{self, Out, give, optional_text, text};
use super::arrays::{Given, give_views, mfy_array, view};
use super::guard::{guard, refuse_in_callback, set_warnings};
use super::handles::{change, inspect, mfy_options, mfy_table, options_or_defaults, register, release};
use super::mfy_status;

use crate::Table;
use crate::mesh::item;

/// Reads the curves of a DF-ISE xyplot file. `options` may be NULL. Free the table with `mfy_table_free`.
/// A run that is still in progress is read up to its last whole row, and `mfy_last_warning` says so.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_read(
    path: *const c_char,
    options: *const mfy_options,
    table: *mut *mut mfy_table,
) -> mfy_status {
    guard(|| {
        set_warnings(&[]);
        // SAFETY: the header asks for a string and a writable `table`.
        let (path, out) = unsafe { (arguments::path(path)?, Out::required(table)?) };
        let table = crate::read_table(path, &options_or_defaults(options)?)?;
        set_warnings(table.warnings());
        out.set(register(table));
        Ok(())
    })
}

/// The table's values.
///
/// values: MFY_F64, rows x columns, NaN where undefined. A table without columns gives 0 x 1.
/// The view lives until a column is added or the table is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_values(table: *const mfy_table, values: *mut mfy_array) -> mfy_status {
    // SAFETY: the header asks for a writable view.
    unsafe { give_views(table, [values], |table| Ok([view(table.values(), table.columns().len().max(1))])) }
}

/// The number of columns. They are indexed from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_column_count(table: *const mfy_table, count: *mut i64) -> mfy_status {
    // SAFETY: the header asks for a writable `count`.
    unsafe { give(table, count, |table| Ok(table.columns().len() as i64)) }
}

/// A column's name. The string lives until the table is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_column_name(
    table: *const mfy_table,
    column: i64,
    name: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `name`.
    unsafe { give(table, name, |table| Ok(item(table.columns(), column, "column")?.name.as_ptr())) }
}

/// A column's DF-ISE function, or "". The string lives until the table is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_column_function(
    table: *const mfy_table,
    column: i64,
    function: *mut *const c_char,
) -> mfy_status {
    // SAFETY: the header asks for a writable `function`.
    unsafe { give(table, function, |table| Ok(item(table.columns(), column, "column")?.function.as_ptr())) }
}

/// The index, from 0, of the first column with this name. If there is none, the status is
/// `MFY_ERROR_ARGUMENT` and the message lists the names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_find_column(
    table: *const mfy_table,
    name: *const c_char,
    column: *mut i64,
) -> mfy_status {
    // SAFETY: the header asks for a string and a writable `column`.
    unsafe { give(table, column, |table| Ok(table.find_column(&text(name, "the name")?)? as i64)) }
}

/// A table without columns. Free it with `mfy_table_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_new(table: *mut *mut mfy_table) -> mfy_status {
    // SAFETY: the header asks for a writable `table`.
    guard(|| unsafe { Out::required(table) }.map(|out| out.set(register(Table::new()))))
}

/// Adds a copy of `values` as a column. `function` may be NULL.
///
/// values: any type and shape, with as many values as the table has rows. It is not kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_add_column(
    table: *mut mfy_table,
    name: *const c_char,
    function: *const c_char,
    values: *const mfy_array,
) -> mfy_status {
    guard(|| {
        refuse_in_callback()?;
        // SAFETY: the header asks for strings and a readable view.
        let (name, function, values) =
            unsafe { (text(name, "the name")?, optional_text(function), Given::required(values, "values")?) };
        // Copied before the table changes, since the values may be a view of it.
        let values = crate::base::memory::copied(&values.reals()?)?;
        change(table, |table| table.add_column(&name, &function.unwrap_or_default(), &values))
    })
}

/// Writes a table as DF-ISE curves or as CSV, as the name or the option `format` says. `options` may be NULL.
/// The file appears only when whole. `mfy_last_warning` lists what was renamed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_table_write(
    table: *const mfy_table,
    path: *const c_char,
    options: *const mfy_options,
) -> mfy_status {
    guard(|| {
        set_warnings(&[]);
        // SAFETY: the header asks for a string.
        let (path, options) = (unsafe { arguments::path(path) }?, options_or_defaults(options)?);
        inspect(table, |table| crate::write_table(table, path, &options))
            .map(|warnings| set_warnings(&warnings))
    })
}

/// Frees a table. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_table_free(table: *mut mfy_table) -> mfy_status {
    guard(|| release(table))
}
