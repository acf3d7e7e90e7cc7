//! A table as comma-separated values, for spreadsheets.

use std::path::Path;

use super::contract::Format;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::io::{Output, Sink};
use crate::mesh::Table;

pub const FORMAT: Format = Format {
    name: "csv",
    summary: "a table, for spreadsheets",
    suffixes: &[".csv"],
    write_table: Some(write_table),
    ..Format::EMPTY
};

/// An apostrophe keeps a spreadsheet from running a name as a formula.
fn heading(name: &str) -> String {
    let guard = if name.trim_start().starts_with(['=', '+', '-', '@']) || name.starts_with(['\t', '\r']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{}\"", name.replace('"', "\"\""))
}

fn write_table(table: &Table, path: &Path, job: &Job) -> Result<()> {
    let (mut output, mut digits) = (Output::create(path)?, ryu::Buffer::new());
    output.put(
        (Vec::from_iter(table.columns.iter().map(|column| heading(column.name()))).join(",") + "\n")
            .as_bytes(),
    )?;
    job.expect_rows(table.row_count())?;
    for row in (0..table.row_count()).map(|row| table.row(row)) {
        for (at, &value) in row.iter().enumerate() {
            output.put(match value.is_nan() {
                // An empty line would be no row.
                true if row.len() == 1 => b"\"\"",
                true => b"",
                false => digits.format(value).as_bytes(),
            })?;
            output.put(if at + 1 == row.len() { b"\n" } else { b"," })?;
        }
        job.wrote_rows(1)?;
    }
    Output::commit([output], job)
}
