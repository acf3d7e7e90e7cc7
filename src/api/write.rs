//! Writes meshes and tables.

use std::path::Path;

use crate::base::error::{Result, error};
use crate::base::job::{Job, on_file};
use crate::base::options::Options;
use crate::formats::{Format, formats, mesh_output_format, output_format};
use crate::mesh::{Mesh, Table};

/// Writes a mesh in the format that the name or the option `format` gives, and returns a warning for each
/// thing that it dropped or renamed. After a failure, the files that were there are as they were.
pub fn write(mesh: &Mesh, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
    let path = path.as_ref();
    let ((), warnings) = on_file(path, options, |job| {
        let format = mesh_output_format(mesh, path, options)?;
        remark_on_ignored_options(format, options, job);
        format.write(mesh, path, job)
    })?;
    Ok(warnings)
}

pub(super) fn remark_on_ignored_options(format: &Format, options: &Options, job: &Job) {
    // An option that reading has too may have been meant for the read.
    for option in options.given().filter(|option| !option.on_read && !option.is_among(Options::common())) {
        if !format.uses_for_meshes(option) {
            let (key, name) = (option.key, format.name);
            job.remark(format!("ignored the option {key}, which has no effect on writing this {name} file"));
        }
    }
}

/// Writes a table as DF-ISE curves or as CSV, as the name or the option `format` says. Returns the warnings.
pub fn write_table(table: &Table, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
    let path = path.as_ref();
    let ((), warnings) = on_file(path, options, |job| match output_format(path, options) {
        _ if table.columns.is_empty() => Err(error!(Argument, "the table has no columns")),
        chosen => match chosen.and_then(|format| format.write_table) {
            Some(write) => write(table, path, job),
            None => {
                let of_tables = formats().iter().filter(|format| format.write_table.is_some());
                let suffixes =
                    Vec::from_iter(of_tables.flat_map(|format| format.suffixes).copied()).join(" or ");
                Err(error!(
                    Argument,
                    "the name tells no format of tables; end it in {suffixes}, or set the option format"
                ))
            }
        },
    })?;
    Ok(warnings)
}
