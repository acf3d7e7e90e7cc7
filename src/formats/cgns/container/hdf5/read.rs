//! Reads the nodes of an HDF5 file, and finds where their values lie.

use std::ffi::CStr;
use std::path::Path;

use super::{DATA, LIBRARY_VERSION, LINK_FILE, LINK_PATH, LINK_TYPE};
use crate::base::error::{Result, error};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::document::{
    Content, Document, LARGEST_SMALL_ARRAY, Link, ROOT, Record, Storage, Word, byte_count,
};
use crate::io::hdf5::read::{Member, OpenDataset, OpenGroup};
use crate::io::hdf5::{Library, Number};
use crate::io::{ByteOrder, GREATEST_EXPANSION, Seekable};

/// Marks the first files, whose shapes are not reversed.
const OLD_VERSION: &CStr = c" version";
/// Less than any group with its attributes takes. Groups that are linked in twice cannot multiply the work.
const SMALLEST_NODE: u64 = 64;
const LONGEST_LINK: u64 = 1 << 16;

struct Hdf5Parser<'j> {
    len: u64,
    shapes_are_reversed: bool,
    document: Document<'static>,
    job: &'j Job,
}

fn has(members: &[Member], name: &CStr) -> bool {
    members.iter().any(|member| member.is_hard && *member.name == *name)
}

fn is_node(member: &Member) -> bool {
    !member.name.as_bytes().starts_with(b" ")
}

fn is_root_of_a_tree(root: &OpenGroup, members: &[Member]) -> bool {
    let is_labelled =
        |member: &Member| root.group(&member.name).and_then(|group| group.text_attribute(c"label")).is_ok();
    has(members, LIBRARY_VERSION)
        || has(members, OLD_VERSION)
        || members.iter().filter(|member| member.is_hard).any(is_labelled)
}

/// Whether an HDF5 file is CGNS rather than some other format.
pub fn holds_a_tree(path: &Path) -> Result<bool> {
    OpenGroup::with_root(&Library::enter(), path, |root| Ok(is_root_of_a_tree(root, &root.members()?)))
}

pub fn read(source: &Seekable, job: &Job) -> Result<Document<'static>> {
    let parse = |root: &OpenGroup| {
        let members = root.members()?;
        if !is_root_of_a_tree(root, &members) {
            return Err(error!(Unsupported, "this is an HDF5 file, but not CGNS: its groups have no labels"));
        }
        let shapes_are_reversed = !has(&members, OLD_VERSION);
        let mut parser =
            Hdf5Parser { len: source.len(), shapes_are_reversed, document: Document::new(), job };
        let label = root.text_attribute(c"label").unwrap_or_default();
        parser.document.records[ROOT].label = Word::from_bytes(label.trim_ascii_end());
        parser.children(ROOT, root, &members)?;
        job.report(stage::READING, 1, 1)?;
        Ok(parser.document)
    };
    OpenGroup::with_root(&Library::enter(), source.path_of_content()?, parse).map_err(|error| error.at("/"))
}

impl Hdf5Parser<'_> {
    fn children(&mut self, parent: usize, group: &OpenGroup, members: &[Member]) -> Result<()> {
        for member in members.iter().filter(|member| is_node(member)) {
            let name = Word::from_bytes(member.name.as_bytes());
            let path = |document: &Document| {
                format!("{}/{}", document.path(parent).trim_end_matches('/'), name.as_str())
            };
            let bytes_used = self.document.records.len() as u64 * SMALLEST_NODE;
            self.job.report(stage::READING, bytes_used, self.len)?;
            if bytes_used > self.len {
                return Err(
                    error!(Format, "there are more nodes than the file can hold").at(path(&self.document))
                );
            }
            let child = match member.is_hard.then(|| group.group(&member.name)) {
                Some(Ok(child)) => child,
                Some(Err(cause)) if group.dataset(&member.name).is_err() => {
                    return Err(cause.at(path(&self.document)));
                }
                _ => {
                    self.job.warn(format!(
                        "skipped {}, which is no HDF5 group and so no node",
                        path(&self.document)
                    ));
                    continue;
                }
            };
            let (record, members) =
                self.record(parent, name.clone(), &child).map_err(|error| error.at(path(&self.document)))?;
            let is_link = record.link.is_some();
            let index = self.document.push(parent, record);
            let index = index.map_err(|error| self.document.with_node_path(error.of_a_file(), parent))?;
            if !is_link {
                self.children(index, &child, &members)?;
            }
        }
        Ok(())
    }

    fn record(&self, parent: usize, name: Word, group: &OpenGroup) -> Result<(Record<'static>, Vec<Member>)> {
        let (members, type_name) = (group.members()?, group.text_attribute(c"type")?);
        if type_name == LINK_TYPE {
            let file = if has(&members, LINK_FILE) { link_text(group, LINK_FILE)? } else { Word::default() };
            return Ok((Record::link(name, Link { file, path: link_text(group, LINK_PATH)? }), members));
        }
        let label = Word::from_bytes(group.text_attribute(c"label")?.trim_ascii_end());
        let declared = DataType::from_name(type_name.trim_ascii_end()).unwrap_or_default();
        let content = match has(&members, DATA) {
            true => self.content(declared, &group.dataset(DATA)?, || self.dataset_path(parent, &name))?,
            false => Content { data_type: declared, ..Content::default() },
        };
        Ok((Record::new(name, label, content), members))
    }

    fn dataset_path(&self, parent: usize, name: &Word) -> Vec<u8> {
        [&self.document.stored_path(parent), b"/".as_slice(), &name.bytes(), b"/", DATA.to_bytes()].concat()
    }

    /// The dataset's own type counts for more than the declared one, so that no digit is lost.
    fn content(
        &self,
        declared: DataType,
        dataset: &OpenDataset,
        path: impl Fn() -> Vec<u8>,
    ) -> Result<Content<'static>> {
        let mut dimensions: Vec<_> =
            dataset.shape.iter().map(|&extent| usize::try_from(extent).unwrap_or(usize::MAX)).collect();
        if self.shapes_are_reversed {
            dimensions.reverse();
        }
        let Some((number, is_native)) = dataset.number()? else {
            let cause = error!(Unsupported, "its values have an HDF5 type that CGNS does not use");
            return Ok(Content { storage: Storage::Unreadable(cause), ..Content::default() });
        };
        let data_type = match number {
            Number::I8 | Number::U8 if declared == DataType::U8 => DataType::U8,
            Number::I8 | Number::U8 => DataType::Char,
            Number::I32 => DataType::I32,
            Number::I64 => DataType::I64,
            Number::U32 => DataType::U32,
            Number::U64 => DataType::U64,
            Number::F32 => DataType::F32,
            Number::F64 => DataType::F64,
            Number::ComplexF32 => DataType::ComplexF32,
            Number::ComplexF64 => DataType::ComplexF64,
        };
        let (bytes, stored) = (byte_count(data_type, &dimensions)?, dataset.stored_bytes());
        let storage = if bytes > 0 && stored == 0 {
            Storage::Unwritten
        } else if bytes <= LARGEST_SMALL_ARRAY {
            let mut values = memory::zeroed(bytes)?;
            dataset.read_run(number, 0, &mut values)?;
            Storage::Memory(values)
        } else if let Some(start) = dataset.offset().filter(|_| is_native && stored >= bytes as u64) {
            let end = start.checked_add(bytes as u64).filter(|&end| end <= self.len);
            let extent =
                start..end.ok_or_else(|| error!(Format, "its values run past the end of the file"))?;
            Storage::Extents(vec![extent], ByteOrder::NATIVE)
        } else if bytes as u64 / 2 <= self.len.saturating_mul(GREATEST_EXPANSION) {
            Storage::Dataset(path(), number)
        } else {
            Storage::Unreadable(error!(
                Format,
                "the dimensions {dimensions:?} need more bytes than the file can hold"
            ))
        };
        Ok(Content { data_type, dimensions, storage })
    }
}

fn link_text(group: &OpenGroup, name: &CStr) -> Result<Word> {
    let dataset = group.dataset(name)?;
    let (&[len @ ..=LONGEST_LINK], Some((number @ (Number::I8 | Number::U8), _))) =
        (&dataset.shape[..], dataset.number()?)
    else {
        return Err(error!(Format, "the link's dataset {name:?} is no short text"));
    };
    let mut text = vec![0; len as usize];
    dataset.read_run(number, 0, &mut text)?;
    Ok(Word::from_bytes(&text))
}
