//! The two containers behind one interface: a file becomes a [`Document`], and a document a file.

mod adf;
#[cfg(feature = "hdf5")]
mod hdf5;

use std::path::Path;

use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::options::{OptionInfo, OptionValues};
use crate::formats::cgns::document::BYTES_PER_ROW;
use crate::formats::cgns::document::{Container, Document, OpenedFile, Storage};
use crate::formats::common::look_alikes;
use crate::formats::contract::Recognition;
use crate::io::{HDF5_SIGNATURE, Input, Output, Seekable, plain_name};

pub const CONTAINER_OPTION: OptionInfo = OptionInfo {
    key: "container",
    values: OptionValues::OneOf(&["hdf5", "adf"]),
    default: "hdf5; adf for a name that ends in .adf, and in a build without HDF5",
    on_read: false,
    on_write: true,
    summary: "the file format that holds the CGNS tree",
};

pub const DEFLATE_OPTION: OptionInfo = OptionInfo {
    key: "deflate",
    values: OptionValues::OneOf(&["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"]),
    default: "0",
    on_read: false,
    on_write: true,
    summary: "the level at which HDF5 compresses arrays",
};

pub fn container_of(input: &mut Input) -> Result<Option<Container>> {
    Ok(match input.peek(32)? {
        start if adf::has_signature(start) => Some(Container::Adf),
        start if start.starts_with(HDF5_SIGNATURE) => Some(Container::Hdf5),
        _ => None,
    })
}

pub fn probe(input: &mut Input, path: &Path) -> Result<Recognition> {
    let container = container_of(input)?;
    if container != Some(Container::Hdf5) {
        return Ok(Recognition::sure_if(container.is_some()));
    }
    #[cfg(feature = "hdf5")]
    if let Some(is_ours) = (!input.is_gzip()).then(|| hdf5::holds_a_tree(path).ok()).flatten() {
        return Ok(Recognition::sure_if(is_ours));
    }
    // Other formats use HDF5 too, and its groups cannot be seen.
    let _ = path;
    Ok(Recognition::Maybe)
}

/// A file that is held stays readable after another takes its name, but keeps a descriptor open.
pub fn open(path: &Path, hold: bool, job: &Job) -> Result<Document<'static>> {
    let mut input = Input::open(path, job)?;
    look_alikes::refuse(&mut input)?;
    load(&mut input, path, hold, job)
}

pub fn load(input: &mut Input, path: &Path, hold: bool, job: &Job) -> Result<Document<'static>> {
    let container =
        container_of(input)?.ok_or_else(|| look_alikes::unknown(input, "a CGNS file, in HDF5 or ADF"))?;
    let file = Seekable::new(input, path, hold)?;
    let document = match container {
        Container::Adf => adf::read(&file, job)?,
        #[cfg(feature = "hdf5")]
        Container::Hdf5 => hdf5::read(&file, job)?,
        #[cfg(not(feature = "hdf5"))]
        Container::Hdf5 => return Err(crate::io::no_hdf5()),
    };
    Ok(Document {
        origin: Some(OpenedFile { path: path.to_owned(), folder: folder_of(path), container, file }),
        ..document
    })
}

/// The absolute folder that a file's links start from.
pub fn folder_of(path: &Path) -> std::path::PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    path.parent().map(Path::to_owned).unwrap_or_default()
}

pub fn chosen_container(path: &Path, job: &Job) -> Container {
    match job.given(&CONTAINER_OPTION) {
        Some("adf") => Container::Adf,
        None if !cfg!(feature = "hdf5") || plain_name(path).ends_with(".adf") => Container::Adf,
        _ => Container::Hdf5,
    }
}

pub fn refuse_if_not_built(container: Container) -> Result<()> {
    match container {
        #[cfg(not(feature = "hdf5"))]
        Container::Hdf5 => Err(error!(Unsupported, "cannot write HDF5: {}", crate::io::NO_HDF5)),
        _ => Ok(()),
    }
}

/// Writes the file whole, but leaves it to the caller to put it under its name.
pub fn prepare(document: &Document, path: &Path, container: Container, job: &Job) -> Result<Output> {
    let mut rows = 0;
    for (index, record) in document.records.iter().enumerate().filter(|(_, record)| !record.is_deleted) {
        match &record.content.storage {
            Storage::Unreadable(cause) => return Err(document.with_node_path(cause.clone(), index)),
            Storage::Unwritten => rows += 1,
            _ => rows += 1 + record.content.bytes() / BYTES_PER_ROW,
        }
    }
    // The root is not counted in both containers, so the end is reported apart.
    job.expect_rows(rows + 1)?;
    let deflate = job.given(&DEFLATE_OPTION).and_then(|level| level.parse().ok()).unwrap_or(0u8);
    let mut output = Output::create(path)?;
    match container {
        Container::Adf if deflate > 0 => return Err(error!(Argument, "ADF cannot deflate; HDF5 can")),
        Container::Adf => adf::write(document, &mut output, job)?,
        #[cfg(feature = "hdf5")]
        Container::Hdf5 => output.fill_by_path(|path| hdf5::write(document, path, deflate, job))?,
        #[cfg(not(feature = "hdf5"))]
        Container::Hdf5 => refuse_if_not_built(container)?,
    }
    job.wrote_rows(rows + 1)?;
    Ok(output)
}

/// Like [`prepare`] for HDF5, where the file at `path` lacks only these records, or has older ones.
pub fn prepare_update(document: &Document, changed: &[usize], path: &Path, job: &Job) -> Result<Output> {
    #[cfg(feature = "hdf5")]
    if path.is_file() {
        let mut output = Output::create(path)?;
        output.fill_by_path(|copy| hdf5::update(document, changed, path, copy, job))?;
        return Ok(output);
    }
    let _ = changed;
    prepare(document, path, Container::Hdf5, job)
}

pub fn save(document: &Document, path: &Path, job: &Job) -> Result<()> {
    Output::commit([prepare(document, path, chosen_container(path, job), job)?], job)
}
