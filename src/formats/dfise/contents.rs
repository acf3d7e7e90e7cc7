//! What a DF-ISE file that is no mesh holds, as far as that can be told without a grid.

use std::path::Path;

use super::dataset::{components_of, read_datasets};
use super::header::{Header, recognises};
use super::plot::read_rows;
use super::syntax::Block;
use crate::Options;
use crate::error::{Result, error};
use crate::io::Input;
use crate::job::Job;
use crate::operations::on_file;

/// The outline of a DF-ISE file of datasets, of curves or of a recursive-tensor grid.
#[derive(Debug)]
#[non_exhaustive]
pub struct Contents {
    /// The type that the file states: `dataset`, `xyplot` or `recursive-tensor`.
    pub file_type: String,
    /// Its datasets, columns or blocks.
    pub entries: Vec<Entry>,
    /// What was skipped.
    pub warnings: Vec<String>,
}

/// One dataset, column or block. What does not apply is empty.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Entry {
    /// The name of the dataset, column, region or block.
    pub name: String,
    /// The function, or a region's material.
    pub type_name: String,
    /// Where a dataset lies, or what a region lists, in the file's words.
    pub location: String,
    /// Its rows, records or members.
    pub rows: usize,
    /// The values in one row.
    pub components: usize,
    /// The regions in which a dataset is valid.
    pub regions: Vec<String>,
}

/// Outlines a DF-ISE file that is no mesh. It gives `None` for any other file.
pub fn contents(path: impl AsRef<Path>, options: &Options) -> Result<Option<Contents>> {
    let (found, warnings) = on_file(path.as_ref(), options, |job| outline(path.as_ref(), job))?;
    Ok(found.map(|contents| Contents { warnings, ..contents }))
}

pub fn outline(path: &Path, job: &Job) -> Result<Option<Contents>> {
    let mut input = Input::open(path, job)?;
    if !recognises(&mut input, path)? {
        return Ok(None);
    }
    let mut header = Header::read(&mut input)?;
    let file_type = header.file_type().to_owned();
    let entries = match file_type.as_str() {
        _ if header.is_grid() => return Ok(None),
        "dataset" => read_datasets(&mut header, job)?.iter().map(of_dataset).collect(),
        "xyplot" => {
            let table = read_rows(&mut header, job)?;
            let entry = |column: &crate::Column| Entry {
                name: column.name().into(),
                type_name: column.function().into(),
                rows: table.row_count(),
                components: 1,
                ..Entry::default()
            };
            table.columns.iter().map(entry).collect()
        }
        word if word.contains("tensor") => match header.read_data()? {
            data if data.is_closed => data.blocks.iter().flat_map(of_tensor_block).collect(),
            data => return Err(header.blame(&data, error!(Format, "the file ends within Data"))),
        },
        _ => return Err(header.refusal("mesh")),
    };
    Ok(Some(Contents { file_type, entries, warnings: Vec::new() }))
}

fn of_dataset(dataset: &Block) -> Entry {
    let components = components_of(dataset);
    Entry {
        name: dataset.argument.clone(),
        type_name: dataset.word("function").into(),
        location: dataset.word("location").into(),
        rows: dataset.named("Values").map(|values| values.reals.len() / components).sum(),
        components,
        regions: dataset.list("validity").unwrap_or_default().to_vec(),
    }
}

/// Only the counts are understood, and not what the records mean.
fn of_tensor_block(block: &Block) -> Vec<Entry> {
    if block.name != "Region" {
        return vec![Entry {
            name: block.name.clone(),
            rows: block.argument.parse().unwrap_or(0),
            components: 1,
            ..Entry::default()
        }];
    }
    let entry = |list: &Block| Entry {
        name: block.argument.clone(),
        type_name: block.word("material").into(),
        location: list.name.to_lowercase(),
        rows: list.integers.len() + list.reals.len(),
        components: 1,
        regions: Vec::new(),
    };
    block.blocks.iter().map(entry).collect()
}
