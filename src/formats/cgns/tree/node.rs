//! Moving about a tree. A link keeps its name, and otherwise acts as its target.

use std::fmt;
use std::path::Path;

use super::links::{Mount, StoredAt};
use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::formats::cgns::document::DEEPEST_TREE;
use crate::formats::cgns::document::join_path;
use crate::formats::cgns::document::{DataType, Document, ROOT, Record};
use crate::formats::cgns::tree::{STAMP_LABEL, Tree};

/// Ids from here on are of nodes below links.
const FIRST_MOUNTED: i64 = 1 << 40;

/// Names a node of one [`Tree`] until the node is deleted. Ids are never reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub(crate) i64);

impl NodeId {
    /// The node above the bases.
    pub const ROOT: Self = Self(ROOT as i64);

    /// The index of a node that is stored where it is seen.
    pub(crate) fn record(self) -> Option<usize> {
        usize::try_from(self.0).ok().filter(|_| self.0 < FIRST_MOUNTED)
    }
}

/// A node of a [`Tree`]. What needs a link's target fails if the link is broken.
#[derive(Clone, Copy)]
pub struct Node<'t> {
    pub(super) tree: &'t Tree,
    id: NodeId,
    pub(super) place: StoredAt,
}

impl Tree {
    /// The node above the bases.
    pub fn root(&self) -> Node<'_> {
        self.at(NodeId::ROOT)
    }

    /// The node with this id. It is an error if that was deleted.
    pub fn node(&self, id: NodeId) -> Result<Node<'_>> {
        let is_alive = match id.record() {
            Some(record) => self.main.records.get(record).is_some_and(|record| !record.is_deleted),
            None => self.mount_of(id).is_some_and(|Mount { parent, place }| {
                let (record, parent) = (self.record(place), self.node(parent).and_then(Node::target));
                !record.is_deleted && parent.is_ok_and(|parent| parent == place.sibling(record.parent))
            }),
        };
        match is_alive {
            true => Ok(self.at(id)),
            false => Err(error!(Argument, "node {} was deleted, or never was a node of this tree", id.0)),
        }
    }

    fn mount_of(&self, id: NodeId) -> Option<Mount> {
        self.links.mounts.get(usize::try_from(id.0.checked_sub(FIRST_MOUNTED)?).ok()?).copied()
    }

    pub(crate) fn at(&self, id: NodeId) -> Node<'_> {
        let place = self.mount_of(id).map_or(StoredAt::in_main(id.0 as usize), |mount| mount.place);
        Node { tree: self, id, place }
    }
}

impl<'t> Node<'t> {
    /// Its id, which outlasts changes to the tree.
    pub fn id(self) -> NodeId {
        self.id
    }

    /// Its name. The root's is empty.
    pub fn name(self) -> &'t str {
        self.stored().name.as_str()
    }

    /// Its path from the root, by the way that it was reached.
    pub fn path(self) -> String {
        join_path(self.lineage().filter(|node| node.id != NodeId::ROOT).map(Node::name))
    }

    /// The node that it was reached from.
    pub fn parent(self) -> Option<Self> {
        let parent =
            self.tree.mount_of(self.id).map_or(NodeId(self.stored().parent as i64), |mount| mount.parent);
        (self.id != NodeId::ROOT).then(|| self.tree.at(parent))
    }

    /// The file and the path that it links to, if it is a link. The file is empty within one file.
    pub fn link(self) -> Option<(&'t str, &'t str)> {
        self.stored().link.as_ref().map(|link| (link.file.as_str(), link.path.as_str()))
    }

    /// Its label, such as `Zone_t`.
    pub fn label(self) -> Result<&'t str> {
        Ok(self.record()?.label.as_str())
    }

    /// The type of its values.
    pub fn data_type(self) -> Result<DataType> {
        Ok(self.record()?.content.data_type)
    }

    /// Its dimensions, the fastest first. A node without values has none.
    pub fn dimensions(self) -> Result<&'t [usize]> {
        Ok(&self.record()?.content.dimensions)
    }

    /// Its children, in their stored order.
    pub fn children(self) -> Result<Vec<Self>> {
        let target = self.descend()?;
        let records = &self.tree.record(target).children;
        let mut children = memory::with_capacity(records.len())?;
        for &record in records {
            children.push(self.below(target.sibling(record))?);
        }
        Ok(children)
    }

    /// Its children with this label. Links among them are followed, to learn theirs.
    pub fn children_labelled(self, label: &str) -> Result<Vec<Self>> {
        let mut labelled = Vec::new();
        for child in self.children()? {
            if child.label()? == label {
                memory::push(&mut labelled, child)?;
            }
        }
        Ok(labelled)
    }

    /// Its child of this name.
    pub fn child(self, name: &str) -> Result<Option<Self>> {
        let target = self.descend()?;
        let found = self.tree.document(target).child(target.record, name);
        found.map(|record| self.below(target.sibling(record))).transpose()
    }

    /// The node at a path, which starts here, or at the root if it begins with a slash. `..` goes up.
    pub fn find(self, path: &str) -> Result<Self> {
        let mut node = if path.starts_with('/') { self.tree.root() } else { self };
        for name in path.split('/').filter(|&name| !name.is_empty() && name != ".") {
            node = match if name == ".." { node.parent() } else { node.child(name)? } {
                Some(next) => next,
                None => {
                    let names = crate::base::error::listed(node.children()?.iter().map(|child| child.name()));
                    let has = if names.is_empty() {
                        "it has no children".into()
                    } else {
                        format!("it has {names}")
                    };
                    return Err(node.with_node_path(error!(Argument, "there is no node {name:?}; {has}")));
                }
            };
        }
        Ok(node)
    }

    /// The node that is in force here by the standard's precedence rule: the nearest one on the way to the
    /// root. `label` is `DataClass_t`, `DimensionalUnits_t`, `ReferenceState_t` or `FlowEquationSet_t`.
    pub fn in_force(self, label: &str) -> Result<Option<Self>> {
        const INHERITED: [&str; 4] =
            ["DataClass_t", "DimensionalUnits_t", "ReferenceState_t", "FlowEquationSet_t"];
        if !INHERITED.contains(&label) {
            return Err(error!(Argument, "{label:?} is not inherited; {} are", INHERITED.join(", ")));
        }
        self.lineage().find_map(|node| node.first_labelled(label).transpose()).transpose()
    }

    /// The child that a node has at most one of. Of the links, only one with the usual name is followed.
    pub(crate) fn first_labelled(self, label: &str) -> Result<Option<Self>> {
        match self.child(label.trim_end_matches("_t"))? {
            Some(usual) if usual.label()? == label => return Ok(Some(usual)),
            _ => {}
        }
        let target = self.descend()?;
        let found = self.tree.document(target).first_labelled(target.record, label);
        found.map(|record| self.below(target.sibling(record))).transpose()
    }

    /// The tree's version stamp, times 1000.
    pub(crate) fn stamp(self) -> Option<i64> {
        let stamp = self.tree.root().first_labelled(STAMP_LABEL).ok()??.read::<f64>().ok()?;
        stamp.first().map(|version| (version * 1000.0).round() as i64)
    }

    /// This node, its parent, and so on to the root.
    pub(crate) fn lineage(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    /// Names this node, and the file that was opened, on an error.
    pub(crate) fn with_node_path(self, error: Error) -> Error {
        self.tree.main.with_node_path(error.at(self.path()), ROOT)
    }

    /// The file that was opened, even for a node below a link.
    pub(crate) fn opened_file(self) -> Option<&'t Path> {
        self.tree.main.file()
    }

    /// The record of the node itself, even if it is a link.
    pub(crate) fn stored(self) -> &'t Record<'static> {
        self.tree.record(self.place)
    }

    pub(crate) fn record(self) -> Result<&'t Record<'static>> {
        Ok(self.tree.record(self.target()?))
    }

    pub(super) fn target(self) -> Result<StoredAt> {
        self.tree.resolve(self.place)
    }

    /// The document that holds its values, and its index there.
    pub(crate) fn home(self) -> Result<(&'t Document<'static>, usize)> {
        let target = self.target()?;
        Ok((self.tree.document(target), target.record))
    }

    /// The target, for going further down, which must come to an end.
    fn descend(self) -> Result<StoredAt> {
        let Some(link) = &self.stored().link else { return Ok(self.place) };
        let target = self.target()?;
        if self.lineage().skip(1).any(|above| above.target().is_ok_and(|place| place == target)) {
            return Err(self.with_node_path(error!(
                Format,
                "the link to {} leads back above itself, in a cycle",
                link.describe()
            )));
        } else if self.lineage().count() > DEEPEST_TREE {
            return Err(self
                .with_node_path(error!(Limit, "links make the tree more than {DEEPEST_TREE} levels deep")));
        }
        Ok(target)
    }

    fn below(self, place: StoredAt) -> Result<Self> {
        let id = match self.id.record().filter(|_| self.stored().link.is_none()) {
            Some(_) => place.record as i64,
            None => {
                FIRST_MOUNTED
                    + self
                        .tree
                        .mount(Mount { parent: self.id, place })
                        .map_err(|error| self.with_node_path(error))? as i64
            }
        };
        Ok(Self { tree: self.tree, id: NodeId(id), place })
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.path())
    }
}
