//! A CGNS file as a tree of typed nodes, whatever its container.

mod links;
mod node;
mod values;

use std::collections::HashSet;
use std::fmt;
use std::path::Path;

pub use node::{Node, NodeId};

use super::container;
use super::document::{Container, Data, Document, ROOT};
use crate::base::error::Result;
use crate::base::job::{Job, on_file};
use crate::base::options::Options;
use crate::base::options::{OptionInfo, OptionValues};
use crate::base::parallel::Threads;
use crate::io::Source;

pub const VALIDATE_OPTION: OptionInfo = OptionInfo {
    key: "validate",
    values: OptionValues::Flag,
    default: "true",
    on_read: true,
    on_write: true,
    summary: "refuse changes to a CGNS tree that break the standard",
};

pub const STAMP_NAME: &str = "CGNSLibraryVersion";
pub const STAMP_LABEL: &str = "CGNSLibraryVersion_t";

/// A CGNS file's nodes. Arrays stay in the file until they are read, and changes stay in memory until
/// [`save`](Self::save). Threads may read one tree at once.
///
/// ```
/// use meshferry::Options;
/// use meshferry::cgns::{Data, NodeId, Tree};
///
/// let mut tree = Tree::new(&Options::new())?;
/// let base = tree.add(NodeId::ROOT, Some("Base"), "CGNSBase_t", Data::numbers(&[3, 3])?)?;
/// let gravity = tree.add(base, None, "Gravity_t", Data::empty())?;
/// tree.add(gravity, Some("GravityVector"), "DataArray_t", Data::numbers(&[0.0, 0.0, -9.75])?)?;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("case.cgns");
/// tree.save(&path, &Options::new())?;
///
/// let tree = Tree::open(&path, &Options::new())?;
/// assert_eq!(tree.root().find("Base/Gravity/GravityVector")?.read::<f64>()?, [0.0, 0.0, -9.75]);
/// # Ok::<(), meshferry::Error>(())
/// ```
pub struct Tree {
    pub(super) main: Document<'static>,
    links: links::Followed,
    pub(super) validates: bool,
    threads: Threads,
    /// The errors that the tree had before its first change. They do not keep it from being saved.
    pub(super) known_errors: Option<HashSet<(NodeId, String)>>,
    warnings: Vec<String>,
}

impl Tree {
    /// A tree that holds only the version stamp: 3.3, or what the option `cgns_version` says.
    pub fn new(options: &Options) -> Result<Self> {
        let (mut document, job) = (Document::new(), Job::new(options));
        document.add(ROOT, STAMP_NAME, STAMP_LABEL, Data::numbers(&[super::options::stamp(&job)])?)?;
        Ok(Self::of(document, &job))
    }

    /// Reads the nodes of a file in either container, but not their bulk data, and follows no link.
    pub fn open(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        let (tree, warnings) =
            on_file(path, options, |job| Ok(Self::of(container::open(path, true, job)?, job)))?;
        Ok(Self { warnings, ..tree })
    }

    /// Like [`open`](Self::open), within a read.
    pub(crate) fn load(source: &mut Source, job: &Job) -> Result<Self> {
        let path = source.path();
        Ok(Self::of(container::load(source.input()?, path, true, job)?, job))
    }

    fn of(main: Document<'static>, job: &Job) -> Self {
        let (links, validates) = (links::Followed::new(&main), job.flag(&VALIDATE_OPTION));
        Self { main, links, validates, threads: job.threads, known_errors: None, warnings: Vec::new() }
    }

    /// The container of the file that was opened. A new tree has none.
    pub fn container(&self) -> Option<Container> {
        Some(self.main.origin.as_ref()?.container)
    }

    /// What opening the file skipped.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Tree").field("container", &self.container()).finish_non_exhaustive()
    }
}
