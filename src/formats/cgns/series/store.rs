//! The folder beside a series' index.

use std::collections::HashSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::base::error::{Result, error};
use crate::formats::cgns::document::Word;
use crate::io::TEMPORARY_PREFIX;

const SUFFIX: &str = ".cgns";

pub struct Store {
    /// Absolute, since the host may change its working folder.
    pub index: PathBuf,
    folder_name: OsString,
    pub is_swept: bool,
}

impl Store {
    pub fn beside(index: &Path) -> Result<Self> {
        let index = std::path::absolute(index).map_err(|cause| error!(Io, "cannot write: {cause}"))?;
        let mut folder_name =
            index.file_name().ok_or_else(|| error!(Argument, "the path names no file"))?.to_owned();
        folder_name.push(".steps");
        match index.parent().is_some_and(Path::is_dir) {
            true => Ok(Self { index, folder_name, is_swept: false }),
            false => Err(error!(Io, "cannot write: its folder does not exist")),
        }
    }

    fn folder(&self) -> PathBuf {
        self.index.with_file_name(&self.folder_name)
    }

    pub fn make_folder(&self) -> Result<()> {
        fs::create_dir_all(self.folder())
            .map_err(|cause| error!(Io, "cannot make the folder: {cause}").in_file(&self.folder()))
    }

    pub fn path_of(&self, name: &str) -> PathBuf {
        self.folder().join(name)
    }

    /// How the index names a file.
    pub fn link_to(&self, name: &str) -> Word {
        Word::from_bytes(&[self.folder_name.as_encoded_bytes(), b"/", name.as_bytes()].concat())
    }

    /// A file that is there may belong to the index on disk, so it is never written over.
    pub fn free_name(&self, stem: &str) -> String {
        let names = std::iter::once(format!("{stem}{SUFFIX}"))
            .chain((2..).map(|number| format!("{stem}_{number}{SUFFIX}")));
        names.into_iter().find(|name| self.path_of(name).symlink_metadata().is_err()).unwrap_or_default()
    }

    /// Puts the new names on disk before an index relies on them. Some file systems cannot, which is no failure.
    pub fn sync(&self) {
        let _ = File::open(self.folder()).and_then(|folder| folder.sync_all());
    }

    /// Deletes the files of our own making that are not among these. One that stays only takes room.
    pub fn keep_only(&self, linked: &HashSet<String>) {
        let is_numbered = |rest: &str| {
            rest.strip_suffix(SUFFIX)
                .is_some_and(|rest| rest.bytes().all(|byte| byte == b'_' || byte.is_ascii_digit()))
        };
        let is_ours = |name: &str| {
            name.starts_with(TEMPORARY_PREFIX)
                || ["mesh", "step_"].iter().any(|stem| name.strip_prefix(stem).is_some_and(is_numbered))
        };
        for entry in fs::read_dir(self.folder()).into_iter().flatten().flatten() {
            if entry.file_name().to_str().is_some_and(|name| is_ours(name) && !linked.contains(name)) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}
