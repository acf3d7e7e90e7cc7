//! Writes an ADF file in one pass: each node's header, its table of children, its data, and then its children.

use super::{
    BLOCK, ENTRY_BYTES, LINK_SEPARATOR, LINK_TYPE, PREAMBLE_BYTES, Version, file_header, node_header,
};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::document::{Document, LONGEST_NAME, MOST_DIMENSIONS, ROOT, Record, Storage};
use crate::io::Sink;

const FREE_TABLE_BYTES: usize = 80;
const FIRST_NODE: u64 = (file_header::BYTES + FREE_TABLE_BYTES) as u64;
/// libcgns grows a full table by half, so it could never add to one with a single entry.
const SMALLEST_TABLE: usize = 8;
/// The same tree always gives the same bytes.
const DATE: &[u8] = b"Thu Jan  1 00:00:00 1970";

struct AdfWriter<'w, S> {
    document: &'w Document<'w>,
    /// The bytes that each node takes together with all below it.
    sizes: Vec<u64>,
    version: Version,
    /// What has not gone to the sink yet.
    pending: Vec<u8>,
    sink: &'w mut S,
    job: &'w Job,
}

fn link_text(record: &Record) -> Option<Vec<u8>> {
    record.link.as_ref().map(|link| [&link.file.bytes()[..], &[LINK_SEPARATOR], &link.path.bytes()].concat())
}

fn payload_bytes(record: &Record) -> u64 {
    match (link_text(record), &record.content.storage) {
        (Some(text), _) => text.len() as u64,
        (None, Storage::Unwritten) => 0,
        (None, _) => record.content.bytes() as u64,
    }
}

fn capacity(record: &Record) -> usize {
    if record.children.is_empty() { 0 } else { record.children.len().max(SMALLEST_TABLE) }
}

/// The size of a table or a chunk with its tags. An empty one is left out.
fn framed(payload: u64) -> u64 {
    if payload == 0 { 0 } else { PREAMBLE_BYTES as u64 + payload + 4 }
}

/// Version A, which every libcgns reads, unless an array is too large for it.
pub fn write(document: &Document, sink: &mut impl Sink, job: &Job) -> Result<()> {
    let is_large = |record: &Record| {
        record
            .content
            .dimensions
            .iter()
            .chain([&record.content.bytes()])
            .any(|&size| size > i32::MAX as usize)
    };
    write_version(
        document,
        if document.records.iter().any(is_large) { Version::B } else { Version::A },
        sink,
        job,
    )
}

fn write_version(document: &Document, version: Version, sink: &mut impl Sink, job: &Job) -> Result<()> {
    let own = |record: &Record| {
        node_header::BYTES as u64
            + framed((capacity(record) * ENTRY_BYTES) as u64)
            + framed(payload_bytes(record))
    };
    let mut sizes = memory::collect(document.records.iter().map(own))?;
    // A child always comes after its parent.
    for (index, record) in
        document.records.iter().enumerate().skip(1).rev().filter(|(_, record)| !record.is_deleted)
    {
        sizes[record.parent] += sizes[index];
    }
    let end = FIRST_NODE + sizes[ROOT];
    let mut writer = AdfWriter { document, sizes, version, pending: Vec::new(), sink, job };
    writer.file_header(end);
    writer.node(ROOT, FIRST_NODE)?;
    writer.field(b"", (end.next_multiple_of(BLOCK) - end) as usize);
    writer.flush()
}

impl<S: Sink> AdfWriter<'_, S> {
    fn put(&mut self, bytes: &[u8]) {
        self.pending.extend_from_slice(bytes);
    }

    fn flush(&mut self) -> Result<()> {
        self.sink.put(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    fn field(&mut self, text: &[u8], width: usize) {
        self.pending.extend(text.iter().copied().chain(std::iter::repeat(b' ')).take(width));
    }

    fn hexadecimal(&mut self, value: u64, digits: usize) {
        self.pending
            .extend((0..digits).rev().map(|digit| b"0123456789ABCDEF"[(value >> (4 * digit)) as usize & 15]));
    }

    fn wide(&mut self, value: u64) {
        match self.version {
            Version::A => self.hexadecimal(value, 8),
            Version::B => self.put(&value.to_ne_bytes()),
        }
    }

    fn pointer(&mut self, offset: Option<u64>) {
        let (block, within) = offset.map_or((0, BLOCK), |offset| (offset / BLOCK, offset % BLOCK));
        self.wide(block);
        match self.version {
            Version::A => self.hexadecimal(within, 4),
            Version::B => self.put(&(within as u32).to_ne_bytes()),
        }
    }

    fn file_header(&mut self, end: u64) {
        self.put(b"\xc0\xa8\xa3\xa9ADF Database Version ");
        self.put(if self.version == Version::A { b"A02011>" } else { b"B02012>" });
        for tag in [b"AdF0", b"AdF1"] {
            self.put(tag);
            self.field(DATE, 28);
        }
        self.put(if cfg!(target_endian = "big") { b"AdF2BB" } else { b"AdF2LB" });
        self.put(b"AdF3010204080408080808080808AdF4");
        for offset in [Some(FIRST_NODE), Some(end - 1), Some(file_header::BYTES as u64), None] {
            self.pointer(offset);
        }
        self.put(b"AdF5fCbt");
        (0..6).for_each(|_| self.pointer(None));
        self.put(b"Fcte");
    }

    fn node(&mut self, index: usize, offset: u64) -> Result<()> {
        let document = self.document;
        let record = &document.records[index];
        let table = offset + node_header::BYTES as u64;
        let data = table + framed((capacity(record) * ENTRY_BYTES) as u64);
        let first_child = data + framed(payload_bytes(record));
        self.node_header(index, table, data).map_err(|error| error.at(document.path(index)))?;
        if !record.children.is_empty() {
            self.table(record, first_child, data - 4)?;
        }
        if first_child > data {
            self.put(b"DaTa");
            self.pointer(Some(first_child - 4));
            self.payload(index)?;
            self.put(b"dEnD");
        }
        self.flush()?;
        self.job.wrote_rows(1)?;
        let mut next = first_child;
        for &child in &record.children {
            self.node(child, next)?;
            next += self.sizes[child];
        }
        Ok(())
    }

    fn node_header(&mut self, index: usize, table: u64, data: u64) -> Result<()> {
        let record = &self.document.records[index];
        let (name, label) = match index {
            ROOT => (b"ADF MotherNode".into(), self.document.root_label("Root Node of ADF File")),
            _ => (record.name.bytes(), record.label.bytes()),
        };
        if let Some(word) =
            [&name, &label].iter().find(|word| word.len() > LONGEST_NAME || word.ends_with(b" "))
        {
            let word = word.escape_ascii();
            return Err(error!(
                Unsupported,
                "ADF cannot hold \"{word}\": it is too long, or ends in a blank"
            ));
        }
        if record.link.as_ref().is_some_and(|link| link.file.bytes().contains(&LINK_SEPARATOR)) {
            return Err(error!(Unsupported, "ADF cannot link to a file with \">\" in its name"));
        }
        let bytes = payload_bytes(record);
        let (type_name, dimensions) = match record.link {
            Some(_) => (LINK_TYPE, &[bytes as usize][..]),
            None => (record.content.data_type.name().as_bytes(), &record.content.dimensions[..]),
        };
        self.put(b"NoDe");
        self.field(&name, LONGEST_NAME);
        self.field(&label, LONGEST_NAME);
        self.hexadecimal(record.children.len() as u64, 8);
        self.hexadecimal(capacity(record) as u64, 8);
        self.pointer((!record.children.is_empty()).then_some(table));
        self.field(type_name, node_header::TYPE.len());
        self.hexadecimal(dimensions.len() as u64, 2);
        (0..MOST_DIMENSIONS)
            .for_each(|axis| self.wide(dimensions.get(axis).map_or(0, |&extent| extent as u64)));
        self.hexadecimal(u64::from(bytes > 0), 4);
        self.pointer((bytes > 0).then_some(data));
        self.put(b"TaiL");
        Ok(())
    }

    fn table(&mut self, record: &Record, mut next: u64, end_tag: u64) -> Result<()> {
        memory::reserve(&mut self.pending, framed((capacity(record) * ENTRY_BYTES) as u64) as usize)?;
        self.put(b"SNTb");
        self.pointer(Some(end_tag));
        for &child in &record.children {
            self.field(&self.document.records[child].name.bytes(), LONGEST_NAME);
            self.pointer(Some(next));
            next += self.sizes[child];
        }
        for _ in record.children.len()..capacity(record) {
            self.field(b"unused entry in sub-node-table", LONGEST_NAME);
            self.pointer(None);
        }
        self.put(b"snTE");
        Ok(())
    }

    fn payload(&mut self, index: usize) -> Result<()> {
        if let Some(text) = link_text(&self.document.records[index]) {
            self.put(&text);
            return Ok(());
        }
        self.flush()?;
        self.document.copy_values(index, self.job, |_, bytes| self.sink.put(bytes))
    }
}

#[cfg(test)]
mod tests {
    use super::{Document, Job, ROOT, Version, write_version};
    use crate::Options;
    use crate::formats::cgns::document::Data;
    use crate::formats::cgns::tree::Tree;
    use crate::io::Output;

    /// Arrays large enough to need it are too large for a test.
    #[test]
    fn version_b_is_read_by_us_and_by_libcgns() {
        let mut document = Document::new();
        let base = document.add(ROOT, "Base", "CGNSBase_t", Data::numbers(&[3, 3]).unwrap()).unwrap();
        document.add(base, "Long", "DataArray_t", Data::numbers(&[0.5; 2000]).unwrap()).unwrap();
        let folder = tempfile::tempdir().unwrap();
        let (path, job) = (folder.path().join("b.cgns"), Job::new(&Default::default()));
        let mut output = Output::create(&path).unwrap();
        write_version(&document, Version::B, &mut output, &job).unwrap();
        Output::commit([output], &job).unwrap();

        let tree = Tree::open(&path, &Options::new()).unwrap();
        assert_eq!(tree.root().find("Base/Long").unwrap().read::<f64>().unwrap(), [0.5; 2000]);
        let listed = std::process::Command::new("cgnslist").arg("-a").arg(&path).output().unwrap();
        assert!(String::from_utf8_lossy(&listed.stdout).contains("Long  -- DataArray_t R8 (2000)"));
    }
}
