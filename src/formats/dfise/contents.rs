//! What a DF-ISE file that is no mesh holds, as far as that can be told without a grid.

use std::path::Path;

use super::dataset::{components_of, read_datasets};
use super::header::{Header, probe};
use super::plot::read_rows;
use super::syntax::Block;
use crate::base::error::{Result, error};
use crate::base::job::{Job, on_file};
use crate::base::options::Options;
use crate::formats::contract::{Contents, Entry, Recognition};
use crate::io::Source;
use crate::mesh::Column;

/// Outlines a DF-ISE file that is no mesh. It gives `None` for any other file.
/// [`contents`](crate::contents) does the same for every format.
pub fn contents(path: impl AsRef<Path>, options: &Options) -> Result<Option<Contents>> {
    let path = path.as_ref();
    let (found, warnings) = on_file(path, options, |job| {
        let mut source = Source::open(path, job)?;
        if probe(source.input()?, path)? == Recognition::No {
            return Ok(None);
        }
        source.input()?.seek(0)?;
        outline(&mut source, job)
    })?;
    Ok(found.map(|contents| Contents { warnings, ..contents }))
}

pub fn outline(source: &mut Source, job: &Job) -> Result<Option<Contents>> {
    let mut header = Header::read(source.input()?)?;
    let file_type = header.file_type().to_owned();
    let entries = match file_type.as_str() {
        _ if header.is_grid() => return Ok(None),
        "dataset" => read_datasets(&mut header, job)?.iter().map(of_dataset).collect(),
        "xyplot" => {
            let table = read_rows(&mut header, job)?;
            let entry = |column: &Column| Entry {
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
            data => return Err(header.with_line_of(&data, error!(Format, "the file ends within Data"))),
        },
        _ => return Err(header.refusal("mesh")),
    };
    Ok(Some(Contents { format: super::FORMAT.name, file_type, entries, warnings: Vec::new() }))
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
