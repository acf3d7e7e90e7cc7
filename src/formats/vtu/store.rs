//! The folder beside a .vtm or .pvd file, which has a folder of blocks for the mesh or for each step.
//!
//! Blocks always go into a new folder, which is whole before the index that names it replaces the old one. So a failure
//! or a kill at any moment leaves an index with all its files.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::xml::{OUR_MARK, escaped, spell};
use crate::base::error::{Error, Result, error};
use crate::io::{TEMPORARY_PREFIX, ends_in_gz};

/// The .vtm file in the folder of a step.
pub const STEP_FILE: &str = "blocks.vtm";

pub struct Store {
    /// Absolute, since the host may change its working folder.
    index: PathBuf,
    folder_name: String,
}

fn cannot_write(cause: io::Error) -> Error {
    error!(Io, "cannot write: {cause}")
}

impl Store {
    /// The folder's name is that of the index, and then `ending`.
    pub fn beside(index: &Path, ending: &str) -> Result<Self> {
        if ends_in_gz(index) {
            return Err(error!(Argument, "a file that names other files cannot be gzipped"));
        }
        // A link leads to the file that is replaced, and the folder belongs beside that.
        let index = index.canonicalize().or_else(|_| std::path::absolute(index)).map_err(cannot_write)?;
        let name = index.file_name().and_then(|name| name.to_str()).filter(|name| spell(name) == *name);
        let name = name.ok_or_else(|| error!(Argument, "XML cannot spell the name of this file"))?;
        match index.parent().is_some_and(Path::is_dir) {
            true => Ok(Self { folder_name: format!("{name}{ending}"), index }),
            false => Err(error!(Io, "cannot write: its folder does not exist")),
        }
    }

    pub fn index(&self) -> &Path {
        &self.index
    }

    fn folder(&self) -> PathBuf {
        self.index.with_file_name(&self.folder_name)
    }

    /// How the index names one of the folders.
    pub fn link_to(&self, name: &str) -> String {
        escaped(&format!("{}/{name}", self.folder_name))
    }

    /// A folder that is there may belong to the index on disk, so the new one may end in `_2`, `_3` and so on.
    pub fn new_folder(&self, stem: &str) -> Result<NewFolder> {
        let failure = |cause| cannot_write(cause).in_file(&self.folder());
        let is_first = !self.folder().is_dir();
        fs::create_dir_all(self.folder()).map_err(failure)?;
        let mut name = stem.to_owned();
        for number in 2u64.. {
            match fs::create_dir(self.folder().join(&name)) {
                Ok(()) => break,
                Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {
                    name = format!("{stem}_{number}")
                }
                Err(cause) => return Err(failure(cause)),
            }
        }
        Ok(NewFolder { path: self.folder().join(&name), name, is_first, is_kept: false })
    }

    /// Deletes the folders of our own making that are not among these. One that stays only takes room.
    pub fn keep_only<'n>(&self, linked: impl IntoIterator<Item = &'n String>) {
        // Until the new index is on disk, the old one may come back.
        self.index.parent().into_iter().for_each(sync);
        let linked = HashSet::<&str>::from_iter(linked.into_iter().map(String::as_str));
        for entry in fs::read_dir(self.folder()).into_iter().flatten().flatten() {
            let is_stale = |name: &str| is_numbered(name, &["mesh", "step"]) && !linked.contains(name);
            if entry.file_name().to_str().is_some_and(is_stale)
                && entry.file_type().is_ok_and(|kind| kind.is_dir())
            {
                remove_blocks(&entry.path());
            }
        }
    }
}

/// Whether a name is one of the stems with nothing after it but numbers, as `step_000001_2` is.
pub fn is_numbered(name: &str, stems: &[&str]) -> bool {
    let mut rests = stems.iter().filter_map(|stem| name.strip_prefix(stem));
    rests.any(|rest| rest.bytes().all(|byte| byte == b'_' || byte.is_ascii_digit()))
}

/// Some file systems cannot, which is no failure.
fn sync(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

fn has_our_mark(file: &Path) -> bool {
    let mut start = [0; OUR_MARK.len()];
    File::open(file).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == OUR_MARK.as_bytes()
}

/// Deletes the files that are ours by both name and content, and the folder if it has no others.
fn remove_blocks(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let (name, path) = (entry.file_name().to_string_lossy().into_owned(), entry.path());
        let is_block =
            name.strip_suffix(".vtu").is_some_and(|stem| is_numbered(stem, &["region", "patch", "node_set"]));
        if entry.file_type().is_ok_and(|kind| kind.is_file())
            && (name.starts_with(TEMPORARY_PREFIX)
                || ((is_block || name == STEP_FILE) && has_our_mark(&path)))
        {
            let _ = fs::remove_file(path);
        }
    }
    let _ = fs::remove_dir(folder);
}

/// Dropping it removes it, unless it is kept.
pub struct NewFolder {
    path: PathBuf,
    name: String,
    /// Whether the store's folder was made for it.
    is_first: bool,
    is_kept: bool,
}

impl NewFolder {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn path_of(&self, file: &str) -> PathBuf {
        self.path.join(file)
    }

    /// Puts the new names on disk before an index relies on them.
    pub fn sync(&self) {
        self.path.ancestors().take(2 + usize::from(self.is_first)).for_each(sync);
    }

    /// Returns its name.
    pub fn keep(mut self) -> String {
        self.is_kept = true;
        std::mem::take(&mut self.name)
    }
}

impl Drop for NewFolder {
    fn drop(&mut self) {
        if !self.is_kept {
            remove_blocks(&self.path);
            let _ = self.path.parent().filter(|_| self.is_first).map(fs::remove_dir);
        }
    }
}
