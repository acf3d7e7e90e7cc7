//! Follows links, and remembers the files and nodes that they led to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::Mutex;

use crate::base::error::{ErrorKind, Result, error};
use crate::base::job::Job;
use crate::base::parallel::Threads;
use crate::formats::cgns::container;
use crate::formats::cgns::document::{Document, Link, ROOT, Record};
use crate::formats::cgns::tree::{NodeId, Tree};

/// The links that one lookup may pass through, as in libcgns.
const MOST_HOPS: usize = 100;
/// Links to links can make a few nodes appear at countless paths. This many paths are allowed, and
/// `PATHS_PER_NODE` more for each node that is stored.
const FREE_PATHS: usize = 1 << 17;
const PATHS_PER_NODE: usize = 64;
const MAIN: usize = 0;

/// Where a node is stored.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StoredAt {
    document: usize,
    pub record: usize,
}

impl StoredAt {
    pub fn in_main(record: usize) -> Self {
        Self { document: MAIN, record }
    }

    pub fn sibling(self, record: usize) -> Self {
        Self { record, ..self }
    }
}

/// A stored node, seen below a link.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Mount {
    pub parent: NodeId,
    pub place: StoredAt,
}

#[derive(Default)]
pub struct Followed {
    documents: boxcar::Vec<Document<'static>>,
    /// Each file's number, by its canonical path.
    numbers: Mutex<HashMap<PathBuf, usize>>,
    stored_nodes: AtomicUsize,
    pub mounts: boxcar::Vec<Mount>,
    mount_numbers: Mutex<HashMap<Mount, usize>>,
}

impl Followed {
    pub fn new(main: &Document) -> Self {
        let own = main.origin.as_ref().and_then(|origin| Some((origin.path.canonicalize().ok()?, MAIN)));
        Self { numbers: Mutex::new(own.into_iter().collect()), ..Self::default() }
    }
}

impl Link {
    pub fn describe(&self) -> String {
        match self.file.as_str() {
            "" => self.path.as_str().to_owned(),
            file => format!("{} in {file}", self.path.as_str()),
        }
    }

    pub fn file_from(&self, folder: &Path) -> PathBuf {
        #[cfg(unix)]
        return folder
            .join(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(&self.file.bytes()));
        #[cfg(not(unix))]
        folder.join(self.file.as_str())
    }
}

impl Tree {
    pub(super) fn document(&self, place: StoredAt) -> &Document<'static> {
        if place.document == MAIN { &self.main } else { &self.links.documents[place.document - 1] }
    }

    pub(super) fn record(&self, place: StoredAt) -> &Record<'static> {
        &self.document(place).records[place.record]
    }

    /// The node that `place` stands for: itself, or the end of its links.
    pub(super) fn resolve(&self, place: StoredAt) -> Result<StoredAt> {
        self.follow(place, &mut Vec::new(), &mut 0)
    }

    fn follow(&self, place: StoredAt, trail: &mut Vec<StoredAt>, hops: &mut usize) -> Result<StoredAt> {
        let Some(link) = &self.record(place).link else { return Ok(place) };
        let broken = |why: String| {
            self.document(place)
                .with_node_path(error!(Format, "the link to {} {why}", link.describe()), place.record)
        };
        *hops += 1;
        if trail.contains(&place) {
            return Err(broken("is part of a cycle".into()));
        } else if *hops > MOST_HOPS {
            return Err(
                broken(format!("is one of more than {MOST_HOPS} in a row")).with_kind(ErrorKind::Limit)
            );
        }
        let document = self.linked_document(place, link);
        let document =
            document.map_err(|cause| broken(format!("is broken: {cause}")).with_kind(cause.kind()))?;
        let mut at = StoredAt { document, record: ROOT };
        trail.push(place);
        for name in link.path.as_str().split('/').filter(|name| !name.is_empty()) {
            let child = self.document(at).child(at.record, name);
            let child = child.ok_or_else(|| broken(format!("is broken: there is no node {name:?}")))?;
            at = self.follow(at.sibling(child), trail, hops)?;
        }
        trail.pop();
        Ok(at)
    }

    fn linked_document(&self, place: StoredAt, link: &Link) -> Result<usize> {
        if link.file.as_str().is_empty() {
            return Ok(place.document);
        }
        let path = link
            .file_from(self.document(place).origin.as_ref().map_or(Path::new(""), |origin| &origin.folder));
        let key = path.canonicalize().map_err(|cause| error!(Io, "cannot open: {cause}").in_file(&path))?;
        if let Some(&number) = self.links.numbers.lock().get(&key) {
            return Ok(number);
        }
        // Not held open, since a time series links to more files than a process may have.
        let document = container::open(&path, false, &Job::unattended(Threads::new(Some(1))));
        let document = document.map_err(|error| error.in_file(&path))?;
        self.links.stored_nodes.fetch_add(document.records.len(), Ordering::Relaxed);
        Ok(*self.links.numbers.lock().entry(key).or_insert_with(|| self.links.documents.push(document) + 1))
    }

    /// The number of a mount, which stays the same for the same path.
    pub(super) fn mount(&self, mount: Mount) -> Result<usize> {
        let mut numbers = self.links.mount_numbers.lock();
        let stored = self.main.records.len() + self.links.stored_nodes.load(Ordering::Relaxed);
        if numbers.len() >= FREE_PATHS + PATHS_PER_NODE * stored && !numbers.contains_key(&mount) {
            return Err(error!(
                Limit,
                "links make its {stored} nodes appear at more than {} paths",
                numbers.len()
            ));
        }
        numbers
            .try_reserve(1)
            .map_err(|_| error!(Memory, "cannot allocate room for the nodes below a link"))?;
        Ok(*numbers.entry(mount).or_insert_with(|| self.links.mounts.push(mount)))
    }
}
