//! Reads an ADF file's nodes, and finds where their values lie.

use std::ops::Range;

use super::{
    BLOCK, ENTRY_BYTES, LINK_SEPARATOR, LINK_TYPE, POINTER_BYTES, PREAMBLE_BYTES, Version, file_header,
    node_header,
};
use crate::base::error::{Error, ErrorKind, Result, error};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::document::{
    Content, Document, LARGEST_SMALL_ARRAY, Link, MOST_DIMENSIONS, ROOT, Record, Storage, Word, byte_count,
    read_extents,
};
use crate::io::{ByteOrder, OpenFile, Seekable};

/// A file name and a path, as libcgns limits them.
const LONGEST_LINK: usize = 1024 + 1 + 4096;

type NodeHeader = [u8; node_header::BYTES];

struct AdfParser<'j> {
    file: OpenFile,
    len: u64,
    version: Version,
    order: ByteOrder,
    /// The bytes that no header or table has claimed yet. Pointers that share one cannot multiply the work.
    unclaimed: u64,
    document: Document<'static>,
    job: &'j Job,
}

fn fault(offset: u64, found: &[u8], expected: &str) -> Error {
    error!(Format, "found \"{}\"; expected {expected}", found.escape_ascii()).at(format!("byte {offset}"))
}

fn hexadecimal(digits: &[u8], offset: u64) -> Result<u64> {
    let value = digits
        .iter()
        .try_fold(0, |value, &digit| Some(value * 16 + u64::from(char::from(digit).to_digit(16)?)));
    value.ok_or_else(|| fault(offset, digits, "a hexadecimal number"))
}

fn expect_tag(bytes: &[u8], tag: &str, offset: u64) -> Result<()> {
    // libcgns too compares tags without regard to case.
    if bytes[..4].eq_ignore_ascii_case(tag.as_bytes()) {
        Ok(())
    } else {
        Err(fault(offset, &bytes[..4], tag))
    }
}

fn unpadded(field: &[u8]) -> &[u8] {
    let field = &field[..memchr::memchr(0, field).unwrap_or(field.len())];
    &field[..field.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)]
}

pub fn read(source: &Seekable, job: &Job) -> Result<Document<'static>> {
    let (file, len) = (source.open()?, source.len());
    let mut header = [0; file_header::BYTES];
    file.read_at(0, &mut header).map_err(|error| error.at("byte 0"))?;
    for (number, offset) in [32, 64, 96, 102, 130, 182].into_iter().enumerate() {
        expect_tag(&header[offset..], &format!("AdF{number}"), offset as u64)?;
    }
    let unknown =
        |at: usize, expected| fault(at as u64, &header[at..=at], expected).with_kind(ErrorKind::Unsupported);
    let version = match header[file_header::VERSION] {
        b'A' => Version::A,
        b'B' => Version::B,
        _ => return Err(unknown(file_header::VERSION, "ADF version A or B")),
    };
    let order = match header[file_header::BYTE_ORDER] {
        b'L' => ByteOrder::Little,
        b'B' => ByteOrder::Big,
        _ => return Err(unknown(file_header::BYTE_ORDER, "IEEE numbers in byte order L or B")),
    };
    let mut parser = AdfParser { file, len, version, order, unclaimed: len, document: Document::new(), job };
    let last = parser.address(&header, file_header::LAST_BYTE, 0)?;
    if last >= len {
        let cut = error!(
            Format,
            "the file is cut off: it has {len} bytes, and its header says {}",
            u128::from(last) + 1
        );
        return Err(cut.at(format!("byte {len}")));
    }
    let root = parser.pointer(&header, file_header::ROOT, 0)?;
    let header = parser.node_header(root)?;
    parser.document.records[ROOT].label = Word::from_bytes(unpadded(&header[node_header::LABEL]));
    parser.children(ROOT, &header, root)?;
    job.report(stage::READING, 1, 1)?;
    Ok(parser.document)
}

impl AdfParser<'_> {
    fn number(&self, field: &[u8], offset: u64) -> Result<u64> {
        let push = |value: u64, &byte: &u8| (value << 8) | u64::from(byte);
        match (self.version, self.order) {
            (Version::A, _) => hexadecimal(field, offset),
            (Version::B, ByteOrder::Big) => Ok(field.iter().fold(0, push)),
            (Version::B, ByteOrder::Little) => Ok(field.iter().rev().fold(0, push)),
        }
    }

    /// The pointer at `at` in a structure that was read from `start`.
    fn address(&self, bytes: &[u8], at: usize, start: u64) -> Result<u64> {
        let (block, within) = bytes[at..at + POINTER_BYTES].split_at(8);
        let offset = start + at as u64;
        Ok(self.number(block, offset)?.saturating_mul(BLOCK).saturating_add(self.number(within, offset + 8)?))
    }

    /// Likewise, for one that must lead into the file.
    fn pointer(&self, bytes: &[u8], at: usize, start: u64) -> Result<u64> {
        match self.address(bytes, at, start)? {
            target if target < self.len => Ok(target),
            target => Err(error!(Format, "a pointer leads to byte {target}, past the end of the file")
                .at(format!("byte {}", start + at as u64))),
        }
    }

    fn claim(&mut self, bytes: usize, offset: u64) -> Result<()> {
        self.unclaimed = self.unclaimed.checked_sub(bytes as u64).ok_or_else(|| {
            error!(Format, "the nodes need more bytes than the file has, or they form a cycle")
                .at(format!("byte {offset}"))
        })?;
        Ok(())
    }

    /// A structure that starts with `tag`.
    fn structure(&mut self, offset: u64, tag: &str, bytes: usize) -> Result<Vec<u8>> {
        self.claim(bytes, offset)?;
        let mut content = memory::zeroed(bytes)?;
        self.file.read_at(offset, &mut content)?;
        expect_tag(&content, tag, offset)?;
        Ok(content)
    }

    fn node_header(&mut self, offset: u64) -> Result<NodeHeader> {
        let mut header = [0; node_header::BYTES];
        header.copy_from_slice(&self.structure(offset, "NoDe", node_header::BYTES)?);
        let tail = node_header::BYTES - 4;
        expect_tag(&header[tail..], "TaiL", offset + tail as u64)?;
        Ok(header)
    }

    fn children(&mut self, parent: usize, header: &NodeHeader, offset: u64) -> Result<()> {
        let children = self.child_offsets(header, offset);
        for child in children.map_err(|error| error.within(&self.document.path(parent)))? {
            self.job.report(stage::READING, self.len - self.unclaimed, self.len)?;
            let header =
                self.node_header(child).map_err(|error| error.within(&self.document.path(parent)))?;
            let name = Word::from_bytes(unpadded(&header[node_header::NAME]));
            let record = self.record(name.clone(), &header, child).map_err(|error| {
                error.within(&format!(
                    "{}/{}",
                    self.document.path(parent).trim_end_matches('/'),
                    name.as_str()
                ))
            })?;
            let is_link = record.link.is_some();
            let index = self.document.push(parent, record);
            let index = index.map_err(|error| self.document.with_node_path(error.of_a_file(), parent))?;
            if !is_link {
                self.children(index, &header, child)?;
            }
        }
        Ok(())
    }

    fn child_offsets(&mut self, header: &NodeHeader, offset: u64) -> Result<Vec<u64>> {
        let count =
            hexadecimal(&header[node_header::CHILD_COUNT], offset + node_header::CHILD_COUNT.start as u64)?;
        if count == 0 {
            return Ok(Vec::new());
        }
        let start = self.pointer(header, node_header::CHILDREN, offset)?;
        let table = self.structure(
            start,
            "SNTb",
            (count as usize).saturating_mul(ENTRY_BYTES).saturating_add(PREAMBLE_BYTES),
        )?;
        let mut offsets = memory::with_capacity(count as usize)?;
        for entry_end in (1..=count as usize).map(|entry| PREAMBLE_BYTES + entry * ENTRY_BYTES) {
            offsets.push(self.pointer(&table, entry_end - POINTER_BYTES, start)?);
        }
        Ok(offsets)
    }

    fn record(&mut self, name: Word, header: &NodeHeader, offset: u64) -> Result<Record<'static>> {
        let (label, type_name) =
            (Word::from_bytes(unpadded(&header[node_header::LABEL])), unpadded(&header[node_header::TYPE]));
        if type_name == LINK_TYPE {
            return Ok(Record::link(name, self.link(header, offset)?));
        }
        let content = match DataType::from_name(type_name) {
            Some(DataType::Empty) => Content::default(),
            Some(data_type) => self.content(data_type, header, offset, LARGEST_SMALL_ARRAY)?,
            None => {
                let cause = error!(
                    Unsupported,
                    "its type is \"{}\", which CGNS does not have",
                    type_name.escape_ascii()
                );
                Content { storage: Storage::Unreadable(cause), ..Content::default() }
            }
        };
        Ok(Record::new(name, label, content))
    }

    fn link(&mut self, header: &NodeHeader, offset: u64) -> Result<Link> {
        let Storage::Memory(text) = self.content(DataType::Char, header, offset, LONGEST_LINK)?.storage
        else {
            return Err(error!(Format, "the link's target is missing, or longer than {LONGEST_LINK} bytes"));
        };
        // The first files separate the two with a blank.
        let split = memchr::memchr(LINK_SEPARATOR, &text).or_else(|| memchr::memchr(b' ', &text));
        let (file, path) = split.map_or((&[][..], &text[..]), |at| (&text[..at], &text[at + 1..]));
        Ok(Link { file: Word::from_bytes(file), path: Word::from_bytes(path) })
    }

    /// Arrays of up to `loaded` bytes are read at once.
    fn content(
        &mut self,
        data_type: DataType,
        header: &NodeHeader,
        offset: u64,
        loaded: usize,
    ) -> Result<Content<'static>> {
        let at = |field: usize| offset + field as u64;
        let rank = hexadecimal(&header[node_header::RANK], at(node_header::RANK.start))? as usize;
        if rank > MOST_DIMENSIONS {
            return Err(fault(
                at(node_header::RANK.start),
                &header[node_header::RANK],
                "at most 12 dimensions",
            ));
        }
        let dimensions = (0..rank).map(|axis| node_header::DIMENSIONS + 8 * axis).map(|field| {
            Ok(usize::try_from(self.number(&header[field..field + 8], at(field))?).unwrap_or(usize::MAX))
        });
        let dimensions = dimensions.collect::<Result<Vec<_>>>()?;
        let bytes = byte_count(data_type, &dimensions)?;
        let chunks =
            hexadecimal(&header[node_header::CHUNK_COUNT], at(node_header::CHUNK_COUNT.start))? as usize;
        let storage = if bytes == 0 {
            Storage::Memory(Vec::new())
        } else if chunks == 0 {
            Storage::Unwritten
        } else {
            let extents = self.extents(self.pointer(header, node_header::DATA, offset)?, chunks)?;
            let stored: u64 = extents.iter().map(|extent| extent.end - extent.start).sum();
            if stored.min(self.len) < bytes as u64 {
                return Err(error!(
                    Format,
                    "the dimensions {dimensions:?} need {bytes} bytes, and {stored} are stored"
                ));
            }
            if bytes > loaded {
                Storage::Extents(extents, self.order)
            } else {
                self.load(data_type, &extents, bytes)?
            }
        };
        Ok(Content { data_type, dimensions, storage })
    }

    fn load(&self, data_type: DataType, extents: &[Range<u64>], bytes: usize) -> Result<Storage<'static>> {
        let mut values = memory::zeroed(bytes)?;
        read_extents(&self.file, extents, 0, &mut values)?;
        if !self.order.is_native() {
            data_type.swap_bytes(&mut values);
        }
        Ok(Storage::Memory(values))
    }

    /// The payloads of one chunk, or of those that a table lists.
    fn extents(&mut self, start: u64, chunks: usize) -> Result<Vec<Range<u64>>> {
        if chunks == 1 {
            return Ok(vec![self.payload(start)?]);
        }
        let table = self.structure(start, "DCtb", PREAMBLE_BYTES + chunks * 2 * POINTER_BYTES)?;
        let entries = (0..chunks).map(|chunk| PREAMBLE_BYTES + chunk * 2 * POINTER_BYTES);
        entries.map(|entry| self.payload(self.pointer(&table, entry, start)?)).collect()
    }

    fn payload(&mut self, chunk: u64) -> Result<Range<u64>> {
        let preamble = self.structure(chunk, "DaTa", PREAMBLE_BYTES)?;
        let (start, end) = (chunk + PREAMBLE_BYTES as u64, self.pointer(&preamble, 4, chunk)?);
        let mut tag = [0; 4];
        self.file.read_at(end, &mut tag)?;
        expect_tag(&tag, "dEnD", end)?;
        Ok(start..end.max(start))
    }
}
