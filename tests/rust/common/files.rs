//! Scratch folders, and short ways to make, write and read files.

use std::path::{Path, PathBuf};

use meshferry::{Mesh, Options};

pub const DUCT: &str = "samples/duct.ugrid";

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn put(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.root()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn write(&self, mesh: &Mesh, name: &str, settings: &str) -> Vec<String> {
        meshferry::write(mesh, self.path(name), &options(settings)).unwrap()
    }

    pub fn read(&self, name: &str) -> Mesh {
        read(self.path(name))
    }
}

/// From `key=value key=value`.
pub fn options(settings: &str) -> Options {
    let mut options = Options::new();
    for (key, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        options.set(key, value).unwrap();
    }
    options
}

#[track_caller]
pub fn read(path: impl AsRef<Path>) -> Mesh {
    meshferry::read(path, &Options::new()).unwrap_or_else(|error| panic!("{error}"))
}

pub fn try_read(name: &str, content: impl AsRef<[u8]>) -> meshferry::Result<Mesh> {
    meshferry::read(Folder::new().put(name, content), &Options::new())
}

#[track_caller]
pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Mesh {
    try_read(name, content).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn round_trip(mesh: &Mesh, name: &str, settings: &str) -> (Mesh, Vec<String>) {
    let folder = Folder::new();
    let warnings = folder.write(mesh, name, settings);
    (folder.read(name), warnings)
}

#[track_caller]
pub fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old:?} is not in {text}");
    text.replacen(old, new, 1)
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

/// A file of `tests/data`.
pub fn data(name: &str) -> String {
    std::fs::read_to_string(format!("tests/data/{name}")).unwrap()
}

pub fn spaced<T: std::fmt::Debug>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| format!("{value:?}")).collect::<Vec<_>>().join(" ")
}

pub fn read_on_threads(folder: &Folder, name: &str, threads: usize) -> meshferry::Result<Mesh> {
    meshferry::read(folder.path(name), &options(&format!("threads={threads}")))
}
