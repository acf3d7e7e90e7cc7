//! Writes a tree as libcgns lays it out, so that its versions 3 and 4 both open it.

use std::fs::File;
use std::io;
use std::path::Path;

use super::{DATA, LIBRARY_VERSION, LINK_FILE, LINK_PATH, LINK_TYPE};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::document::{Document, LONGEST_NAME, Link, ROOT, Storage};
use crate::io::hdf5::write::{NewGroup, create, modify};
use crate::io::hdf5::{Library, Number};

pub fn write(document: &Document, path: &Path, deflate: u8, job: &Job) -> Result<()> {
    let library = Library::enter();
    create(&library, path, |root| {
        describe(root, b"HDF5 MotherNode", &document.root_label("Root Node of HDF5 File"), b"MT")?;
        root.add_bytes(
            c" format",
            if cfg!(target_endian = "big") { b"IEEE_BIG_32\0" } else { b"IEEE_LITTLE_32\0" },
        )?;
        let mut version = format!("HDF5 Version {}", library.version()).into_bytes();
        version.resize(LONGEST_NAME + 1, 0);
        root.add_bytes(LIBRARY_VERSION, &version)?;
        children(document, ROOT, root, deflate, job)
    })
}

/// Makes `copy` a copy of the file `old` in which these records, and all below them, are written anew.
pub fn update(document: &Document, changed: &[usize], old: &Path, copy: &Path, job: &Job) -> Result<()> {
    let copied =
        File::open(old).and_then(|mut old| io::copy(&mut old, &mut File::options().write(true).open(copy)?));
    copied.map_err(|cause| error!(Io, "cannot write: {cause}"))?;
    modify(&Library::enter(), copy, |root| {
        for &index in changed {
            let parent = root.group(&document.stored_path(document.records[index].parent))?;
            parent.remove(&document.records[index].name.bytes())?;
            children(document, index, &node(document, index, &parent, 0, job)?, 0, job)?;
        }
        Ok(())
    })
}

fn describe(group: &NewGroup, name: &[u8], label: &[u8], type_name: &[u8]) -> Result<()> {
    group.add_text_attribute(c"name", name, LONGEST_NAME + 1)?;
    group.add_text_attribute(c"label", label, LONGEST_NAME + 1)?;
    group.add_text_attribute(c"type", type_name, 3)
}

fn children(document: &Document, parent: usize, group: &NewGroup, deflate: u8, job: &Job) -> Result<()> {
    for &index in &document.records[parent].children {
        let child =
            node(document, index, group, deflate, job).map_err(|error| error.at(document.path(index)))?;
        job.wrote_rows(1)?;
        children(document, index, &child, deflate, job)?;
    }
    Ok(())
}

fn node<'l>(
    document: &Document,
    index: usize,
    parent: &NewGroup<'l>,
    deflate: u8,
    job: &Job,
) -> Result<NewGroup<'l>> {
    let record = &document.records[index];
    let (name, content) = (record.name.bytes(), &record.content);
    if matches!(*name, [] | [b' ', ..] | [b'.']) || name.contains(&b'/') {
        return Err(error!(Unsupported, "HDF5 cannot hold the name {:?}", record.name.text));
    }
    let group = parent.add_group(&name)?;
    let type_name = if record.link.is_some() { LINK_TYPE } else { content.data_type.name().as_bytes() };
    describe(&group, &name, &record.label.bytes(), type_name)?;
    group.add_integer_attribute(c"flags", 1)?;
    if let Some(target) = &record.link {
        link(&group, target)?;
    } else if let Some(number) = number_of(content.data_type) {
        let shape = content.dimensions.iter().rev().map(|&extent| extent as u64).collect();
        let has_values = !matches!(content.storage, Storage::Unwritten);
        let dataset = group.add_dataset(DATA, number, shape, has_values.then_some(deflate))?;
        if has_values {
            document.copy_values(index, job, |first, bytes| dataset.write_run(first, bytes))?;
        }
        dataset.close()?;
    }
    Ok(group)
}

fn link(group: &NewGroup, link: &Link) -> Result<()> {
    let (file, path) = (link.file.bytes(), link.path.bytes());
    // CGNS paths start at the root with or without the slash, and HDF5's only with it.
    group.add_link(c" link", &file, &[b"/", path.strip_prefix(b"/").unwrap_or(&path)].concat())?;
    group.add_bytes(LINK_PATH, &[&path[..], b"\0"].concat())?;
    if file.is_empty() { Ok(()) } else { group.add_bytes(LINK_FILE, &[&file[..], b"\0"].concat()) }
}

fn number_of(data_type: DataType) -> Option<Number> {
    Some(match data_type {
        DataType::Empty => return None,
        DataType::Char => Number::I8,
        DataType::U8 => Number::U8,
        DataType::I32 => Number::I32,
        DataType::I64 => Number::I64,
        DataType::U32 => Number::U32,
        DataType::U64 => Number::U64,
        DataType::F32 => Number::F32,
        DataType::F64 => Number::F64,
        DataType::ComplexF32 => Number::ComplexF32,
        DataType::ComplexF64 => Number::ComplexF64,
    })
}
