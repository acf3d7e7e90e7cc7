//! Curves: an xyplot file as a table.

use std::path::Path;

use super::header::Header;
use super::syntax::{bare, bracketed, quoted, spell};
use super::write::opening;
use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::formats::common::respell;
use crate::io::{Encoding, Output, Sink, Source, print_rows};
use crate::mesh::{Column, Table};

pub fn read_table(source: &mut Source, job: &Job) -> Result<Table> {
    let mut header = Header::read(source.input()?)?;
    if header.file_type() == "xyplot" { read_rows(&mut header, job) } else { Err(header.refusal("table")) }
}

pub fn read_rows(header: &mut Header, job: &Job) -> Result<Table> {
    let [names, functions] = ["datasets", "functions"].map(|key| header.info.list(key).unwrap_or_default());
    let column =
        |(at, name): (usize, &String)| Column::new(name, functions.get(at).map_or("", String::as_str));
    let columns = Vec::from_iter(names.iter().enumerate().map(column));
    if columns.is_empty() {
        return Err(error!(Format, "it names no datasets, and so no columns").at("Info"));
    }
    let mut data = header.read_data()?;
    let (rows, spare) = (data.reals.len() / columns.len(), data.reals.len() % columns.len());
    if !data.is_closed {
        job.warn(format!("the run is unfinished; read its {}", counted(rows, "whole row")));
    } else if spare > 0 {
        let fault = error!(
            Format,
            "Data has {}, which do not fill rows of {}",
            counted(data.reals.len(), "value"),
            columns.len()
        );
        return Err(header.with_line_of(&data, fault));
    }
    data.reals.truncate(rows * columns.len());
    Ok(Table { columns, values: data.reals, ..Table::new() })
}

pub fn write_table(table: &Table, path: &Path, job: &Job) -> Result<()> {
    let names = respell(table.columns.iter().map(Column::name), spell, job);
    let names = bracketed(names.iter().map(|name| quoted(name)));
    let function =
        |column: &Column| bare(if column.function().is_empty() { "Default" } else { column.function() });
    let mut output = Output::create(path)?;
    output.put(
        opening(
            "xyplot",
            None,
            [("datasets", names), ("functions", bracketed(table.columns.iter().map(function)))],
        )
        .as_bytes(),
    )?;
    job.expect_rows(table.row_count())?;
    print_rows(&mut output, Encoding::Decimal, job, table.row_count(), |row, out| {
        table
            .row(row)
            .iter()
            .try_for_each(|&value| if value.is_nan() { out.letter(b'u') } else { out.real(value) })
    })?;
    output.put(b"}\n")?;
    Output::commit([output], job)
}
