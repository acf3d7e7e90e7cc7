//! A file whose parts are read long after it was opened, in any order and from any thread.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use once_cell::sync::OnceCell;
use tempfile::TempPath;

use super::Input;
use super::input::open_file;
use crate::base::error::{Error, Result, error};
use crate::base::parallel::Threads;

/// Tells whether a file is still the one that was opened.
#[derive(Clone, Copy, PartialEq)]
struct Identity {
    len: u64,
    modified: Option<SystemTime>,
    inode: u64,
}

impl Identity {
    fn of(metadata: &Metadata) -> Self {
        #[cfg(unix)]
        let inode = std::os::unix::fs::MetadataExt::ino(metadata);
        #[cfg(not(unix))]
        let inode = 0;
        Self { len: metadata.len(), modified: metadata.modified().ok(), inode }
    }
}

pub struct Seekable {
    /// Absolute, since the host may change its working folder.
    path: PathBuf,
    identity: Identity,
    /// A file that is held open stays readable after another takes its name.
    held: Option<Arc<File>>,
    /// The content under a name of its own, where `path` is gzipped or now leads elsewhere.
    copy: OnceCell<TempPath>,
}

/// A [`Seekable`] that was found unchanged.
pub struct OpenFile(Arc<File>);

fn copy_failure(cause: io::Error) -> Error {
    error!(Io, "cannot make a temporary copy: {cause}")
}

fn temporary_copy(fill: impl FnOnce(&mut File) -> Result<()>) -> Result<TempPath> {
    let mut copy = tempfile::Builder::new().prefix("meshferry-").tempfile().map_err(copy_failure)?;
    fill(copy.as_file_mut())?;
    Ok(copy.into_temp_path())
}

impl Seekable {
    /// `input` is at the start of `path`. Unless `hold` is set, no descriptor stays open between reads.
    pub fn new(input: &mut Input, path: &Path, hold: bool) -> Result<Self> {
        let mut path = std::path::absolute(path).map_err(|cause| error!(Io, "cannot open: {cause}"))?;
        let mut copy = OnceCell::new();
        if input.is_gzip() {
            let plain = temporary_copy(|file| {
                while let bytes @ [_, ..] = input.peek(1)? {
                    let count = bytes.len();
                    file.write_all(bytes).map_err(copy_failure)?;
                    input.advance(count);
                }
                Ok(())
            })?;
            (path, copy) = (plain.to_path_buf(), plain.into());
        }
        let (file, metadata) = open_file(&path)?;
        Ok(Self { path, identity: Identity::of(&metadata), held: hold.then(|| file.into()), copy })
    }

    pub fn len(&self) -> u64 {
        self.identity.len
    }

    pub fn open(&self) -> Result<OpenFile> {
        let file = match &self.held {
            Some(file) => file.clone(),
            None => open_file(&self.path)?.0.into(),
        };
        match file.metadata() {
            Ok(now) if Identity::of(&now) == self.identity => Ok(OpenFile(file)),
            _ => Err(error!(Io, "the file has changed since it was opened")),
        }
    }

    /// A name under which another library finds the content.
    #[cfg_attr(not(feature = "hdf5"), expect(dead_code))]
    pub fn path_of_content(&self) -> Result<&Path> {
        let file = self.open()?;
        if fs::metadata(&self.path).is_ok_and(|now| Identity::of(&now) == self.identity) {
            return Ok(&self.path);
        }
        let copy_all = |copy: &mut File| {
            let mut piece = vec![0; 1 << 18];
            (0..self.len()).step_by(piece.len()).try_for_each(|offset| {
                piece.truncate((self.len() - offset).min(1 << 18) as usize);
                file.read_at(offset, &mut piece)?;
                copy.write_all(&piece).map_err(copy_failure)
            })
        };
        Ok(self.copy.get_or_try_init(|| temporary_copy(copy_all))?)
    }
}

impl From<File> for OpenFile {
    fn from(file: File) -> Self {
        Self(file.into())
    }
}

impl OpenFile {
    pub fn read_in_parallel(&self, offset: u64, into: &mut [u8], threads: Threads) -> Result<()> {
        threads.each_piece(into, |at, piece| self.read_at(offset + at as u64, piece)).into_iter().collect()
    }

    pub fn read_at(&self, offset: u64, into: &mut [u8]) -> Result<()> {
        #[cfg(unix)]
        let outcome = std::os::unix::fs::FileExt::read_exact_at(&*self.0, into, offset);
        #[cfg(not(unix))]
        let outcome = {
            static CURSOR: parking_lot::Mutex<()> = parking_lot::Mutex::new(());
            let (_cursor, mut file) = (CURSOR.lock(), &*self.0);
            io::Seek::seek(&mut file, io::SeekFrom::Start(offset))
                .and_then(|_| io::Read::read_exact(&mut file, into))
        };
        outcome.map_err(|cause| match cause.kind() {
            io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput => {
                error!(Format, "the file ends before the {} bytes at byte {offset}", into.len())
            }
            _ => error!(Io, "cannot read: {cause}"),
        })
    }
}
