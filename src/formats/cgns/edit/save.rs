//! Saves a tree: refuses what changes have broken, and keeps or embeds its links.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use crate::base::error::{Result, counted, error};
use crate::base::job::{Job, on_file};
use crate::base::options::Options;
use crate::base::options::{OptionInfo, OptionValues};
use crate::formats::cgns::document::Storage;
use crate::formats::cgns::document::{Container, Content, Document, Link, ROOT, Record};
use crate::formats::cgns::tree::{Node, Tree, VALIDATE_OPTION};
use crate::formats::cgns::{container, standard};
use crate::io::{Input, Output};

pub const LINKS_OPTION: OptionInfo = OptionInfo {
    key: "links",
    values: OptionValues::OneOf(&["keep", "embed"]),
    default: "keep",
    on_read: false,
    on_write: true,
    summary: "in a copy of a CGNS tree, keep each link, or put its target in its place",
};

impl Tree {
    /// Writes the tree to a file, which appears only when whole and may be the one that was opened. That
    /// one keeps its container, unless the option says otherwise. Returns the warnings.
    ///
    /// It is refused if changes have left an error that the tree did not have, such as a zone without its
    /// `ZoneType`, unless the option `validate` is false.
    pub fn save(&self, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
        let path = path.as_ref();
        Ok(on_file(path, options, |job| self.save_during(path, job))?.1)
    }

    pub(crate) fn save_during(&self, path: &Path, job: &Job) -> Result<()> {
        self.refuse_new_errors(job)?;
        let own = self.main.origin.as_ref().filter(|origin| {
            is_same_file(&origin.folder.join(origin.path.file_name().unwrap_or_default()), path)
        });
        let container = match own.filter(|_| job.given(&container::CONTAINER_OPTION).is_none()) {
            Some(origin) => origin.container,
            None => container::chosen_container(path, job),
        };
        if job.given(&LINKS_OPTION) == Some("embed") {
            return Output::commit([container::prepare(&self.embedded()?, path, container, job)?], job);
        }
        self.check_links(path, container, own.is_none() && path.exists(), job)?;
        Output::commit([container::prepare(&self.main, path, container, job)?], job)
    }

    /// The tree with each link's target in its place.
    pub(crate) fn embedded(&self) -> Result<Document<'_>> {
        let mut whole = Document::new();
        whole.records[ROOT].label = self.main.records[ROOT].label.clone();
        embed(self.root(), ROOT, &mut whole).map(|()| whole)
    }

    pub(crate) fn refuse_new_errors(&self, job: &Job) -> Result<()> {
        let Some(known) = self.known_errors.as_ref().filter(|_| job.flag(&VALIDATE_OPTION)) else {
            return Ok(());
        };
        let mut errors = standard::errors_in_memory(self)?;
        errors.retain(|(node, finding)| !known.contains(&(*node, finding.message().to_owned())));
        let Some((_, first)) = errors.first() else { return Ok(()) };
        let all = counted(errors.len(), "new error");
        Err(error!(Argument, "{} ({all} in all; validate=false saves the tree as it is)", first.message())
            .at(first.place()))
    }

    /// Links to other files work only from the right folder and, for libcgns, within one container.
    fn check_links(
        &self,
        path: &Path,
        container: Container,
        replaces_another: bool,
        job: &Job,
    ) -> Result<()> {
        let folder = container::folder_of(path);
        let (mut seen, mut probed) = (HashMap::new(), HashSet::new());
        for (index, link) in self
            .main
            .records
            .iter()
            .enumerate()
            .filter_map(|(index, record)| Some((index, record.link.as_ref()?)))
        {
            let file = link.file.as_str();
            let is_new_file = *seen
                .entry(file)
                .or_insert_with(|| file.is_empty() || is_same_file(&link.file_from(&folder), path));
            if is_new_file && !self.holds_target_of(index, link) {
                let lost = format!("{} links to {}", self.main.path(index), link.describe());
                if replaces_another && !file.is_empty() {
                    return Err(error!(
                        Argument,
                        "{lost}, which this would replace; choose another name, or set links=embed"
                    ));
                }
                job.warn(format!("{lost}, which the new file does not hold"));
            }
            if is_new_file || !probed.insert(file) {
                continue;
            }
            let found = Input::open(&link.file_from(&folder), job)
                .and_then(|mut input| container::container_of(&mut input));
            let fault = match found {
                Ok(Some(other)) if other == container => continue,
                Ok(Some(Container::Adf)) => {
                    "is ADF, so libcgns cannot follow the link; convert that file too"
                }
                Ok(Some(_)) => "is HDF5, so libcgns cannot follow the link; convert that file too",
                _ => "is not a CGNS file beside the new one; put it there",
            };
            job.warn(format!("{} links to {file}, which {fault}, or set links=embed", self.main.path(index)));
        }
        Ok(())
    }

    /// Whether the link's path leads to a node here, or to another link, which is checked in its turn.
    fn holds_target_of(&self, index: usize, link: &Link) -> bool {
        let mut at = ROOT;
        for name in link.path.as_str().split('/').filter(|name| !name.is_empty()) {
            match self.main.child(at, name) {
                Some(child) if self.main.records[child].link.is_none() => at = child,
                other => return other.is_some_and(|child| child != index),
            }
        }
        true
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let full = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    full(one) == full(other)
}

/// Copies the nodes below `node` as they are seen. Their values stay where they are until they are written.
fn embed<'t>(node: Node<'t>, parent: usize, whole: &mut Document<'t>) -> Result<()> {
    for child in node.children()? {
        let Record { label, content, .. } = child.record()?;
        let storage = match &content.storage {
            Storage::Unwritten => Storage::Unwritten,
            Storage::Unreadable(cause) => return Err(child.with_node_path(cause.clone())),
            _ => Storage::Elsewhere(child.home()?.0, child.home()?.1),
        };
        let content =
            Content { data_type: content.data_type, dimensions: content.dimensions.clone(), storage };
        let index = whole.push(parent, Record::new(child.stored().name.clone(), label.clone(), content));
        embed(child, index.map_err(|error| child.with_node_path(error))?, whole)?;
    }
    Ok(())
}
