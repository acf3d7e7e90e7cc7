//! The nodes of one file, with their bulk data left where it is.

mod content;
mod data;
mod data_type;
mod word;

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub use content::{
    BYTES_PER_ROW, Content, LARGEST_SMALL_ARRAY, MOST_DIMENSIONS, Storage, ValueReader, byte_count,
    read_extents,
};
pub use data::Data;
pub(crate) use data_type::with_scalar;
pub use data_type::{DataType, Scalar};
pub use word::{LONGEST_NAME, Word, join_path, name_fault};

use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::io::Seekable;

pub const ROOT: usize = 0;
/// Real trees are under 20 levels deep. The limit keeps recursion within a small stack.
pub const DEEPEST_TREE: usize = 100;
/// Fewer children than this are searched one by one.
const INDEXED_FROM: usize = 16;

/// The file format that holds a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Container {
    /// HDF5.
    Hdf5,
    /// ADF.
    Adf,
}

impl Container {
    /// The value of the option `container` that selects it.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static std::ffi::CStr {
        match self {
            Self::Hdf5 => c"hdf5",
            Self::Adf => c"adf",
        }
    }
}

#[derive(Clone)]
pub struct Link {
    /// Empty for the linking file itself.
    pub file: Word,
    pub path: Word,
}

/// One node as it is stored.
#[derive(Default)]
pub struct Record<'a> {
    pub name: Word,
    pub label: Word,
    pub content: Content<'a>,
    pub link: Option<Box<Link>>,
    pub parent: usize,
    pub children: Vec<usize>,
    by_name: Option<Box<NameIndex>>,
    pub is_deleted: bool,
}

#[derive(Clone, Default)]
struct NameIndex {
    children: HashMap<String, usize>,
    first_by_label: HashMap<String, usize>,
    /// For each stem of a default name, a number below which none is free.
    taken_below: HashMap<String, usize>,
}

impl<'a> Record<'a> {
    pub fn new(name: Word, label: Word, content: Content<'a>) -> Self {
        Self { name, label, content, ..Self::default() }
    }

    pub fn link(name: Word, link: Link) -> Self {
        Self { name, link: Some(Box::new(link)), ..Self::default() }
    }
}

pub struct Document<'a> {
    /// Indices stay valid: a deleted record is only marked.
    pub records: Vec<Record<'a>>,
    pub origin: Option<OpenedFile>,
}

/// The file that a document was read from, which still holds its bulk data.
pub struct OpenedFile {
    /// As the user spelt it, for messages.
    pub path: PathBuf,
    /// Absolute, for links to start from.
    pub folder: PathBuf,
    pub container: Container,
    pub file: Seekable,
}

impl<'a> Document<'a> {
    pub fn new() -> Self {
        Self { records: vec![Record::default()], origin: None }
    }

    pub fn child(&self, parent: usize, name: &str) -> Option<usize> {
        let parent = &self.records[parent];
        match &parent.by_name {
            Some(index) => index.children.get(name).copied(),
            None => parent.children.iter().copied().find(|&child| self.records[child].name.as_str() == name),
        }
    }

    pub fn first_labelled(&self, parent: usize, label: &str) -> Option<usize> {
        match &self.records[parent].by_name {
            Some(index) => index.first_by_label.get(label).copied(),
            None => self.scan_for_label(parent, label),
        }
    }

    fn scan_for_label(&self, parent: usize, label: &str) -> Option<usize> {
        self.records[parent]
            .children
            .iter()
            .copied()
            .find(|&child| self.records[child].label.as_str() == label)
    }

    /// A copy keeps the root's label, though that names a container, since `cgnsdiff` compares it.
    pub fn root_label(&self, usual: &'static str) -> Cow<'_, [u8]> {
        Some(self.records[ROOT].label.bytes())
            .filter(|label| (1..=LONGEST_NAME).contains(&label.len()))
            .unwrap_or(usual.as_bytes().into())
    }

    /// The record, its parent, and so on, without the root.
    pub fn lineage(&self, record: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(record), |&at| Some(self.records[at].parent)).take_while(|&at| at != ROOT)
    }

    pub fn path(&self, record: usize) -> String {
        join_path(self.lineage(record).map(|at| self.records[at].name.as_str()))
    }

    /// The path in the bytes that the file has.
    pub fn stored_path(&self, record: usize) -> Vec<u8> {
        let mut names: Vec<_> =
            self.lineage(record).map(|at| self.records[at].name.bytes()).chain([Cow::default()]).collect();
        names.reverse();
        names.join(&b'/')
    }

    /// The file that it was read from.
    pub fn file(&self) -> Option<&Path> {
        Some(&self.origin.as_ref()?.path)
    }

    /// Names the file and the node on an error.
    pub fn with_node_path(&self, error: Error, record: usize) -> Error {
        error.at(self.path(record)).in_file_if_any(self.file())
    }

    /// Adds the last child of `parent`.
    pub fn push(&mut self, parent: usize, mut record: Record<'a>) -> Result<usize> {
        self.refuse_taken(parent, record.name.as_str())?;
        if self.lineage(parent).count() >= DEEPEST_TREE {
            return Err(error!(Limit, "the tree is more than {DEEPEST_TREE} levels deep"));
        }
        let index = self.records.len();
        record.parent = parent;
        memory::reserve(&mut self.records[parent].children, 1)?;
        memory::push(&mut self.records, record)?;
        self.records[parent].children.push(index);
        let siblings = &self.records[parent].children;
        if self.records[parent].by_name.is_some() {
            self.index_name(index);
        } else if siblings.len() >= INDEXED_FROM {
            let siblings = siblings.clone();
            self.records[parent].by_name = Some(Box::default());
            siblings.into_iter().for_each(|sibling| self.index_name(sibling));
        }
        Ok(index)
    }

    /// For writers, which make their names fit beforehand.
    pub fn add(
        &mut self,
        parent: usize,
        name: &str,
        label: &str,
        content: impl Into<Content<'a>>,
    ) -> Result<usize> {
        self.push(parent, Record::new(Word::new(name), Word::new(label), content.into()))
    }

    pub fn add_text(&mut self, parent: usize, name: &str, label: &str, text: &str) -> Result<usize> {
        self.add(parent, name, label, Data::text(text))
    }

    /// Gives the child of this name new content, or adds it.
    pub fn set(
        &mut self,
        parent: usize,
        name: &str,
        label: &str,
        content: impl Into<Content<'a>>,
    ) -> Result<usize> {
        let Some(child) = self.child(parent, name) else { return self.add(parent, name, label, content) };
        self.records[child].content = content.into();
        Ok(child)
    }

    /// The same records, with the same indices, and with all their values in memory.
    pub fn detached(&self) -> Result<Document<'static>> {
        let mut records = memory::with_capacity(self.records.len())?;
        for (index, record) in self.records.iter().enumerate() {
            let Record { name, label, link, children, by_name, .. } = record;
            let (name, label, link, children, by_name) =
                (name.clone(), label.clone(), link.clone(), children.clone(), by_name.clone());
            records.push(Record {
                name,
                label,
                content: self.loaded(index)?,
                link,
                parent: record.parent,
                children,
                by_name,
                is_deleted: record.is_deleted,
            });
        }
        Ok(Document { records, origin: None })
    }

    /// Returns the old name.
    pub fn rename(&mut self, record: usize, name: Word) -> Result<Word> {
        if self.records[record].name.as_str() != name.as_str() {
            self.refuse_taken(self.records[record].parent, name.as_str())?;
        }
        self.forget_name(record);
        let old = std::mem::replace(&mut self.records[record].name, name);
        self.index_name(record);
        Ok(old)
    }

    pub fn delete(&mut self, record: usize) {
        self.forget_name(record);
        let parent = self.records[record].parent;
        let siblings = &mut self.records[parent].children;
        siblings.iter().rposition(|&sibling| sibling == record).map(|at| siblings.remove(at));
        let label = self.records[record].label.as_str().to_owned();
        let next = self.scan_for_label(parent, &label);
        if let Some(index) = &mut self.records[parent].by_name {
            index.first_by_label.remove(&label);
            index.first_by_label.extend(next.map(|next| (label, next)));
        }
        let mut doomed = vec![record];
        while let Some(next) = doomed.pop() {
            let tombstone = Record { is_deleted: true, ..Record::default() };
            doomed.extend(std::mem::replace(&mut self.records[next], tombstone).children);
        }
    }

    /// `stem` with the smallest positive number that makes it free.
    pub fn default_name(&mut self, parent: usize, stem: &str) -> String {
        let index = self.records[parent].by_name.as_ref();
        let mut number = index.and_then(|index| index.taken_below.get(stem)).copied().unwrap_or(1);
        while self.child(parent, &format!("{stem}{number}")).is_some() {
            number += 1;
        }
        if let Some(index) = &mut self.records[parent].by_name {
            index.taken_below.insert(stem.to_owned(), number);
        }
        format!("{stem}{number}")
    }

    fn refuse_taken(&self, parent: usize, name: &str) -> Result<()> {
        match self.child(parent, name) {
            Some(_) => Err(error!(Argument, "it already has a child named {name:?}")),
            None => Ok(()),
        }
    }

    fn index_name(&mut self, record: usize) {
        let (parent, name) = (self.records[record].parent, self.records[record].name.as_str().to_owned());
        let label = self.records[record].label.as_str().to_owned();
        if let Some(index) = &mut self.records[parent].by_name {
            index.first_by_label.entry(label).or_insert(record);
            index.children.insert(name, record);
        }
    }

    fn forget_name(&mut self, record: usize) {
        let (parent, name) = (self.records[record].parent, self.records[record].name.clone());
        if let Some(index) = &mut self.records[parent].by_name {
            index.children.remove(name.as_str());
            index.taken_below.clear();
        }
    }
}
