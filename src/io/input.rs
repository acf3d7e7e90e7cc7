//! A file read in large chunks, through gzip or from UTF-16 where its content says so.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::OpenFile;
use super::gzip::Gzip;
use super::text::quote;
use super::utf16;
use crate::base::error::{Error, ErrorKind, Result, error};
use crate::base::job::{Job, stage};
use crate::base::memory;

/// Large enough for parallel file systems, small enough to stay in the cache while it is parsed.
const CHUNK: usize = 1 << 18;
/// Deflate cannot expand further.
pub const GREATEST_EXPANSION: u64 = 1032;
pub const GZIP_MAGIC: &[u8] = b"\x1f\x8b\x08";
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

enum Bytes {
    Plain(File),
    Gzip(Box<Gzip>),
    /// Everything is in the buffer.
    Memory,
}

pub struct Input<'a> {
    job: &'a Job,
    source: Bytes,
    file_len: u64,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Where `buffer[end]` lies in the content.
    fetched: u64,
    exhausted: bool,
    /// Off while the format is being told, which may read ahead and come back.
    pub reporting: bool,
}

fn read_failure(cause: io::Error) -> Error {
    match cause.raw_os_error() {
        Some(_) => error!(Io, "cannot read: {cause}"),
        None => error!(Format, "the gzip stream is damaged or cut off: {cause}"),
    }
}

pub(super) fn open_file(path: &Path) -> Result<(File, Metadata)> {
    let mut options = OpenOptions::new();
    // Opening a pipe would otherwise wait for a writer.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    let file = options.read(true).open(path).map_err(|cause| error!(Io, "cannot open: {cause}"))?;
    let metadata = file.metadata().map_err(read_failure)?;
    if !metadata.is_file() {
        let found = if metadata.is_dir() { "a directory" } else { "a pipe or a device" };
        return Err(error!(Io, "found {found}; expected a file"));
    }
    Ok((file, metadata))
}

impl<'a> Input<'a> {
    pub fn open(path: &Path, job: &'a Job) -> Result<Self> {
        let mut input = Self::open_as_stored(path, job)?;
        if input.peek(GZIP_MAGIC.len())?.starts_with(GZIP_MAGIC) {
            input.restart(true)?;
            // A binary file can start with those bytes by chance: a UGRID of 559,903 nodes does.
            if input.peek(1).is_err_and(|error| error.kind() == ErrorKind::Format) {
                input.restart(false)?;
            }
        }
        match utf16::order_of(input.peek(64)?) {
            Some(order) => Ok(Self::from_bytes(utf16::transcode(&mut input, order)?, job)),
            None => Ok(input),
        }
    }

    /// The bytes on the disk, whatever they hold.
    pub fn open_as_stored(path: &Path, job: &'a Job) -> Result<Self> {
        let (file, metadata) = open_file(path)?;
        Ok(Self::new(Bytes::Plain(file), metadata.len(), memory::zeroed(CHUNK)?, job))
    }

    pub fn from_bytes(bytes: Vec<u8>, job: &'a Job) -> Self {
        let len = bytes.len();
        Self {
            end: len,
            fetched: len as u64,
            exhausted: true,
            ..Self::new(Bytes::Memory, len as u64, bytes, job)
        }
    }

    fn new(source: Bytes, file_len: u64, buffer: Vec<u8>, job: &'a Job) -> Self {
        Self {
            job,
            source,
            file_len,
            buffer,
            start: 0,
            end: 0,
            fetched: 0,
            exhausted: false,
            reporting: false,
        }
    }

    fn restart(&mut self, gzip: bool) -> Result<()> {
        let file = match std::mem::replace(&mut self.source, Bytes::Memory) {
            Bytes::Plain(file) => Some(file),
            Bytes::Gzip(gzip) => gzip.into_file(),
            Bytes::Memory => None,
        };
        let Some(mut file) = file else { return Ok(()) };
        file.rewind().map_err(read_failure)?;
        self.source = match gzip {
            true => Bytes::Gzip(Box::new(Gzip::new(file, CHUNK))),
            false => Bytes::Plain(file),
        };
        (self.start, self.end, self.fetched, self.exhausted) = (0, 0, 0, false);
        Ok(())
    }

    pub fn is_gzip(&self) -> bool {
        matches!(self.source, Bytes::Gzip(_))
    }

    /// The offset of the next byte in the content.
    pub fn position(&self) -> u64 {
        self.fetched - (self.end - self.start) as u64
    }

    /// No more than this many bytes can remain. Counts are checked against it before anything is allocated.
    pub fn most_remaining(&self) -> u64 {
        let expansion = if self.is_gzip() { GREATEST_EXPANSION } else { 1 };
        self.file_len.saturating_mul(expansion).saturating_sub(self.position())
    }

    /// Whether the bytes that [`peek`](Self::peek) last gave run to the end of the content.
    pub fn sees_end(&self) -> bool {
        self.exhausted
    }

    /// The next bytes: at least `wanted` of them, unless the content ends sooner.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> Result<&[u8]> {
        if self.end - self.start < wanted && !self.exhausted {
            self.refill(wanted.min(CHUNK))?;
        }
        Ok(&self.buffer[self.start..self.end])
    }

    #[inline]
    pub fn peek_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.peek(1)?.first().copied())
    }

    /// Passes over bytes that were peeked.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.start = self.end.min(self.start + count);
    }

    pub fn skip_byte_order_mark(&mut self) -> Result<()> {
        if self.peek(BYTE_ORDER_MARK.len())?.starts_with(BYTE_ORDER_MARK) {
            self.advance(BYTE_ORDER_MARK.len());
        }
        Ok(())
    }

    fn refill(&mut self, wanted: usize) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.buffer);
        buffer.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        let mut outcome = Ok(());
        while outcome.is_ok() && self.end < wanted && !self.exhausted {
            outcome = self.fetch(&mut buffer[self.end..]).map(|count| self.end += count);
        }
        self.buffer = buffer;
        outcome
    }

    pub(super) fn job(&self) -> &'a Job {
        self.job
    }

    pub(super) fn report(&self, on_disk: u64) -> Result<()> {
        if self.reporting { self.job.report(stage::READING, on_disk, self.file_len) } else { Ok(()) }
    }

    /// The file, if there are threads to read it and they can start anywhere in it.
    pub(super) fn shared_file(&self) -> Option<OpenFile> {
        let Bytes::Plain(file) = &self.source else { return None };
        (self.job.threads.count() > 1 && cfg!(unix)).then(|| file.try_clone().ok())?.map(OpenFile::from)
    }

    fn fetch_in_parallel(&mut self, into: &mut [u8]) -> Result<Option<usize>> {
        let (from, len) =
            (self.fetched, self.file_len.saturating_sub(self.fetched).min(into.len() as u64) as usize);
        let Some(file) = (len > 4 * CHUNK).then(|| self.shared_file()).flatten() else { return Ok(None) };
        self.report(from)?;
        file.read_in_parallel(from, &mut into[..len], self.job.threads)?;
        self.seek(from + len as u64).map(|()| Some(len))
    }

    fn fetch(&mut self, into: &mut [u8]) -> Result<usize> {
        if let Some(count) = self.fetch_in_parallel(into)? {
            return Ok(count);
        }
        let on_disk = match &mut self.source {
            Bytes::Gzip(gzip) => gzip.file_position().map_err(read_failure)?,
            _ => self.fetched,
        };
        self.report(on_disk)?;
        let count = loop {
            let result = match &mut self.source {
                Bytes::Plain(file) => file.read(into),
                Bytes::Gzip(gzip) => gzip.read(into),
                Bytes::Memory => Ok(0),
            };
            match result {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                result => break result.map_err(|cause| read_failure(cause).at(format!("byte {on_disk}")))?,
            }
        };
        self.fetched += count as u64;
        self.exhausted = count == 0;
        Ok(count)
    }

    /// Fills `into`, or as much of it as the content allows, and returns the count.
    pub fn read_bytes(&mut self, into: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < into.len() && !(self.exhausted && self.start == self.end) {
            let rest = &mut into[filled..];
            if self.start == self.end && rest.len() >= CHUNK / 4 {
                (self.start, self.end) = (0, 0);
                filled += self.fetch(rest)?;
            } else {
                let bytes = self.peek(1)?;
                let count = bytes.len().min(rest.len());
                rest[..count].copy_from_slice(&bytes[..count]);
                self.advance(count);
                filled += count;
            }
        }
        Ok(filled)
    }

    /// Passes over up to `count` bytes, and returns how many there were.
    pub fn skip(&mut self, count: u64) -> Result<u64> {
        let from = self.position();
        self.seek(from.saturating_add(count))?;
        Ok(self.position().saturating_sub(from))
    }

    /// Moves to an offset in the content, or to its end. Going back in a gzip file decompresses it again.
    pub fn seek(&mut self, offset: u64) -> Result<()> {
        let buffered_from = self.fetched - self.end as u64;
        if (buffered_from..=self.fetched).contains(&offset) {
            self.start = (offset - buffered_from) as usize;
        } else if let Bytes::Plain(file) = &mut self.source {
            self.fetched = file.seek(SeekFrom::Start(offset.min(self.file_len))).map_err(read_failure)?;
            (self.start, self.end, self.exhausted) = (0, 0, false);
        } else {
            if offset < buffered_from {
                self.restart(true)?;
            }
            while self.position() < offset && !self.peek(1)?.is_empty() {
                self.advance((offset - self.position()).min(CHUNK as u64) as usize);
            }
        }
        Ok(())
    }

    /// "found X; expected Y" at the current place, for text.
    pub fn unexpected(&mut self, expected: &str) -> Error {
        let found = match self.peek(64) {
            Ok([]) => "the end of the file".to_owned(),
            Ok(bytes) => quote(bytes),
            Err(failure) => return failure,
        };
        self.place(error!(Format, "found {found}; expected {expected}"), self.position())
    }

    /// Adds the line of `offset` to an error, or the byte where binary data comes before it. Lines are counted
    /// here, by reading again, so that a sound file never pays for them.
    pub fn place(&mut self, error: Error, offset: u64) -> Error {
        match self.line_of(offset) {
            Ok(Some(line)) => error.at(format!("line {line}")),
            _ => error.at(format!("byte {offset}")),
        }
    }

    fn line_of(&mut self, offset: u64) -> Result<Option<usize>> {
        self.seek(0)?;
        let mut line = 1;
        while self.position() < offset {
            let left = (offset - self.position()).min(CHUNK as u64) as usize;
            let bytes = self.peek(1)?;
            let bytes = &bytes[..bytes.len().min(left)];
            if bytes.is_empty() || memchr::memchr(0, bytes).is_some() {
                return Ok(None);
            }
            line += memchr::memchr_iter(b'\n', bytes).count();
            let count = bytes.len();
            self.advance(count);
        }
        Ok(Some(line))
    }
}
