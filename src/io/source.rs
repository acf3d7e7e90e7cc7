//! What a read starts from: a file, which may have others beside it, or a folder of files.

use std::path::{Path, PathBuf};

use super::Input;
use crate::base::error::{Result, error};
use crate::base::job::Job;

pub struct Source<'a> {
    path: &'a Path,
    /// `None` for a folder.
    file: Option<Input<'a>>,
}

impl<'a> Source<'a> {
    pub fn open(path: &'a Path, job: &'a Job) -> Result<Self> {
        let file = if path.is_dir() { None } else { Some(Input::open(path, job)?) };
        Ok(Self { path, file })
    }

    /// As the caller spelt it.
    pub fn path(&self) -> &'a Path {
        self.path
    }

    pub fn is_folder(&self) -> bool {
        self.file.is_none()
    }

    /// The content of the file. A folder is an error.
    pub fn input(&mut self) -> Result<&mut Input<'a>> {
        self.file.as_mut().ok_or_else(|| error!(Io, "found a directory; expected a file"))
    }

    /// Another file of the source, if it exists. `name` starts inside a folder, or beside a file.
    pub fn related_file(&self, name: impl AsRef<Path>) -> Option<PathBuf> {
        let folder = if self.is_folder() { self.path } else { self.path.parent()? };
        Some(folder.join(name)).filter(|path| path != self.path && path.is_file())
    }
}
