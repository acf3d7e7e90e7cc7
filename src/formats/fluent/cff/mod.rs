//! Fluent's Common Fluids Format: the same case, in HDF5.

mod grid;
mod results;

use std::ops::Range;
use std::path::Path;

pub use grid::read_mesh;
pub use results::read_fields;

use crate::base::error::{Result, error};
use crate::io::Source;
use crate::io::hdf5::{Node, with_file};
use crate::mesh::check_count;

/// The path for HDF5 to open. A folder is an error.
fn file_of<'a>(source: &mut Source<'a>) -> Result<&'a Path> {
    source.input().map(drop).map(|()| source.path())
}

pub fn has_meshes_or_results(path: &Path) -> Result<bool> {
    with_file(path, |root| Ok(root.has("meshes") || root.has("results")))
}

/// The indices from `first` to `last`, which count from 1.
fn range(first: u64, last: u64, place: &str) -> Result<Range<usize>> {
    match check_count(last, "items").map_err(|error| error.at(place))? {
        last if (1..=last as u64 + 1).contains(&first) => Ok(first as usize - 1..last),
        0 => Ok(0..0),
        _ => Err(error!(
            Format,
            "the range is {first} to {last}; expected one that starts at 1 or later and ascends"
        )
        .at(place)),
    }
}

/// A group's numbered members with the items that each covers, in the items' order. They are not zones.
fn sections(node: &Node) -> Result<Vec<(String, Range<usize>)>> {
    let mut sections = Vec::new();
    for name in node.members()?.into_iter().filter(|name| name.parse::<u32>().is_ok()) {
        let items =
            range(node.attribute(&name, "minId")?, node.attribute(&name, "maxId")?, &node.path_of(&name))?;
        sections.push((name, items));
    }
    sections.retain(|(_, items)| !items.is_empty());
    sections.sort_by_key(|(_, items)| items.start);
    Ok(sections)
}
