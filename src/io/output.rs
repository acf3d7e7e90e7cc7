//! A file that appears under its name only when it is whole.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
#[cfg(unix)]
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::TempPath;

use super::paths::{ends_in_gz, parent_folder, without_gz};
use crate::base::error::{Error, Result, error};
use crate::base::job::Job;

pub const TEMPORARY_PREFIX: &str = ".meshferry-";
/// As many symbolic links in a row as Linux follows.
const LONGEST_LINK_CHAIN: usize = 40;
#[cfg(unix)]
const OWNER_READS_AND_WRITES: u32 = 0o600;

pub trait Sink {
    fn put(&mut self, bytes: &[u8]) -> Result<()>;
}

enum Stream {
    Plain(BufWriter<File>),
    Gzip(Box<GzEncoder<File>>),
}

/// A temporary file beside its target. Dropping it removes it.
pub struct Output {
    stream: Stream,
    names: OutputPaths,
}

struct OutputPaths {
    given: PathBuf,
    /// Where `given` leads, so that writing to a link changes the file and keeps the link.
    target: PathBuf,
    temporary: TempPath,
    /// Those of the file that it replaces.
    permissions: Option<Permissions>,
}

pub(super) fn write_failure(path: &Path, cause: io::Error) -> Error {
    error!(Io, "cannot write: {cause}").in_file(path)
}

pub(super) fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..LONGEST_LINK_CHAIN {
        match fs::read_link(&target) {
            Ok(next) => target = target.parent().unwrap_or(Path::new("")).join(next),
            Err(_) => return Ok(target),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

impl Output {
    /// A name that ends in `.gz` is compressed.
    pub fn create(path: &Path) -> Result<Self> {
        Self::create_for(path, path)
    }

    /// A file at `path` that errors call by the name that it will have in the end.
    pub(super) fn create_for(path: &Path, final_name: &Path) -> Result<Self> {
        let mut output = Self::try_create(path, "").map_err(|cause| write_failure(final_name, cause))?;
        output.names.given = final_name.to_owned();
        Ok(output)
    }

    /// The temporary file's name ends in `suffix`.
    fn try_create(path: &Path, suffix: &str) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("the name belongs to a directory, a pipe or a device"));
        }
        let target = follow_links(path)?;

        let created = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .suffix(suffix)
            .make_in(parent_folder(&target), |name| File::create_new(name))?;
        let (file, temporary) = created.into_parts();
        let permissions = old.map(|old| old.permissions());
        if let Some(permissions) = permissions.clone() {
            // Until it is whole, another library may have to open it for writing.
            #[cfg(unix)]
            let permissions = Permissions::from_mode(permissions.mode() | OWNER_READS_AND_WRITES);
            // Some file systems keep no permissions, which is no reason to fail.
            let _ = file.set_permissions(permissions);
        }
        let stream = match ends_in_gz(path) {
            true => Stream::Gzip(Box::new(GzEncoder::new(file, Compression::default()))),
            false => Stream::Plain(BufWriter::with_capacity(1 << 16, file)),
        };
        Ok(Self { stream, names: OutputPaths { given: path.to_owned(), target, temporary, permissions } })
    }

    /// Lets a library that needs a path write the whole content.
    #[cfg(feature = "hdf5")]
    pub fn fill_by_path(&mut self, write: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        let Stream::Gzip(encoder) = &mut self.stream else { return write(&self.names.temporary) };
        let mut plain = Self::try_create(&self.names.temporary, "")
            .map_err(|cause| write_failure(&self.names.given, cause))?;
        plain.fill_by_path(write)?;
        let copied = File::open(&plain.names.temporary).and_then(|mut file| io::copy(&mut file, encoder));
        copied.map(drop).map_err(|cause| write_failure(&self.names.given, cause))
    }

    /// Puts every file on disk before it renames any, so that a full disk cannot leave a mixed set.
    pub fn commit(outputs: impl IntoIterator<Item = Self>, job: &Job) -> Result<()> {
        job.enforce_strictness()?;
        let mut whole = Vec::new();
        for Self { stream, names } in outputs {
            let file = match stream {
                Stream::Plain(writer) => writer.into_inner().map_err(io::IntoInnerError::into_error),
                Stream::Gzip(encoder) => encoder.finish(),
            };
            let file = file.map_err(|cause| write_failure(&names.given, cause))?;
            let _ = names.permissions.clone().map(|permissions| file.set_permissions(permissions));
            file.sync_all().map_err(|cause| write_failure(&names.given, cause))?;
            whole.push(names);
        }
        rename_all(&mut whole.into_iter())
    }
}

/// A whole file under a temporary name, so that the files of several writers can appear together. Dropping it
/// removes it.
pub struct StagedFile(OutputPaths);

impl StagedFile {
    /// `write` gets a path with the suffixes of `path`, since those may tell it what to write.
    pub fn write(path: &Path, write: impl FnOnce(&Path) -> Result<()>) -> Result<Self> {
        let (plain, gz) = (without_gz(path), if ends_in_gz(path) { ".gz" } else { "" });
        let suffix = format!(".{}{gz}", plain.extension().unwrap_or_default().to_string_lossy());
        let Output { stream, names } =
            Output::try_create(path, &suffix).map_err(|cause| write_failure(path, cause))?;
        drop(stream);
        // The temporary name would mean nothing to the user.
        write(&names.temporary)
            .map_err(|error| Error::new(error.kind(), error.message().into()).in_file(path))?;
        let _ =
            names.permissions.clone().map(|permissions| fs::set_permissions(&names.temporary, permissions));
        Ok(Self(names))
    }

    pub fn commit(files: impl IntoIterator<Item = Self>) -> Result<()> {
        rename_all(&mut Vec::from_iter(files.into_iter().map(|file| file.0)).into_iter())
    }
}

/// If a later file cannot take its name, each earlier one gives way again to the file that it replaced, or to none.
fn rename_all(files: &mut std::vec::IntoIter<OutputPaths>) -> Result<()> {
    let Some(OutputPaths { given, target, temporary, .. }) = files.next() else { return Ok(()) };
    let spare = TempPath::try_from_path(temporary.with_extension("old")).ok();
    let old = spare.filter(|spare| files.len() > 0 && fs::hard_link(&target, spare).is_ok());
    let is_new = !target.exists();
    temporary.persist(&target).map_err(|cause| write_failure(&given, cause.error))?;
    rename_all(files).inspect_err(|_| match old {
        Some(old) => drop(old.persist(&target)),
        None if is_new => drop(fs::remove_file(&target)),
        None => {}
    })
}

impl Sink for Output {
    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let result = match &mut self.stream {
            Stream::Plain(writer) => writer.write_all(bytes),
            Stream::Gzip(encoder) => encoder.write_all(bytes),
        };
        result.map_err(|cause| write_failure(&self.names.given, cause))
    }
}
