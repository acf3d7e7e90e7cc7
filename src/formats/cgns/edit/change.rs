//! Changes to a tree. Each is checked against the standard, and one that fails changes nothing.

use std::mem;

use crate::base::error::{Result, error};
use crate::formats::cgns::document::{Content, Data, LONGEST_NAME, Link, ROOT, Record, Word, name_fault};
use crate::formats::cgns::standard::{self, Slot};
use crate::formats::cgns::tree::{NodeId, Tree};

pub fn checked_name(name: &str) -> Result<Word> {
    match name_fault(name.as_bytes()) {
        Some(fault) => Err(error!(Argument, "{fault}")),
        None if name.contains('\0') => Err(error!(Argument, "the name {name:?} holds a NUL")),
        None => Ok(Word::new(name)),
    }
}

fn checked_link(file: &str, path: &str) -> Result<Link> {
    const LONGEST: [usize; 2] = [1024, 4096];
    if path.is_empty() || file.len() > LONGEST[0] || path.len() > LONGEST[1] {
        let [file, path] = LONGEST;
        return Err(error!(
            Argument,
            "a link needs a path of 1 to {path} bytes, and a file name of at most {file}"
        ));
    }
    Ok(Link { file: Word::new(file), path: Word::new(path) })
}

impl Tree {
    /// Adds the last child of `parent`. Without a name it gets the one that the standard fixes, or else its
    /// label with the first free number: `Zone1`, `Zone2`.
    ///
    /// A standard node must be allowed there, and its data is given the type and dimensions that the standard
    /// asks for, or refused. So add a `GridLocation`, `Rind` or point set before the arrays that it sizes.
    pub fn add(&mut self, parent: NodeId, name: Option<&str>, label: &str, data: Data) -> Result<NodeId> {
        let record = self.begin_change(parent)?;
        self.try_add(record, name, label, data).map_err(|error| self.at(parent).with_node_path(error))
    }

    fn try_add(&mut self, parent: usize, name: Option<&str>, label: &str, data: Data) -> Result<NodeId> {
        if label.len() > LONGEST_NAME || label.trim() != label || label.contains('\0') {
            return Err(error!(
                Argument,
                "the label {label:?} has more than {LONGEST_NAME} bytes, or blanks around it"
            ));
        }
        let slot = Slot::find(self.at(NodeId(parent as i64)), name, label)?;
        let (label, data) = (slot.label().unwrap_or(label), slot.fit(data, self.validates)?);
        let name = match name.or(slot.fixed_name()) {
            Some(name) => checked_name(name)?,
            None => checked_name(&self.main.default_name(parent, label.strip_suffix("_t").unwrap_or(label)))?,
        };
        let added = self.attach(parent, Record::new(name, Word::new(label), data.into()))?;
        self.refuse_faults(added).inspect_err(|_| self.main.delete(added.0 as usize))?;
        Ok(added)
    }

    /// Adds a link to the node at `path` in `file`, or in this tree if `file` is empty. A relative `file` is
    /// looked for beside the linking file. The target need not exist yet.
    pub fn add_link(&mut self, parent: NodeId, name: &str, file: &str, path: &str) -> Result<NodeId> {
        let record = self.begin_change(parent)?;
        let link = checked_name(name).and_then(|name| Ok(Record::link(name, checked_link(file, path)?)));
        link.and_then(|link| self.attach(record, link)).map_err(|error| self.at(parent).with_node_path(error))
    }

    /// Replaces a node's data, under the rules of [`add`](Self::add).
    pub fn set_data(&mut self, node: NodeId, data: Data) -> Result<()> {
        let (record, seen) = (self.begin_change_below_root(node)?, self.at(node));
        if let Some(link) = &seen.stored().link {
            return Err(seen.with_node_path(error!(
                Argument,
                "it is a link; change its target, {}",
                link.describe()
            )));
        }
        let parent = self.at(NodeId(seen.stored().parent as i64));
        let slot = Slot::find(parent, Some(seen.name()), seen.label()?);
        let content = Content::from(
            slot.and_then(|slot| slot.fit(data, self.validates))
                .map_err(|error| seen.with_node_path(error))?,
        );
        let old = mem::replace(&mut self.main.records[record].content, content);
        self.refuse_faults(node).inspect_err(|_| self.main.records[record].content = old)
    }

    /// Gives a link another target, as in [`add_link`](Self::add_link).
    pub fn set_link(&mut self, node: NodeId, file: &str, path: &str) -> Result<()> {
        let record = self.begin_change_below_root(node)?;
        let link = match self.at(node).link() {
            Some(_) => checked_link(file, path),
            None => Err(error!(Argument, "it is not a link")),
        };
        self.main.records[record].link =
            Some(link.map_err(|error| self.at(node).with_node_path(error))?.into());
        Ok(())
    }

    /// Renames a node. What refers to it by name, such as a link or a connection, stays as it is.
    pub fn rename(&mut self, node: NodeId, name: &str) -> Result<()> {
        let record = self.begin_change_below_root(node)?;
        let old = checked_name(name).and_then(|name| self.main.rename(record, name));
        let old = old.map_err(|error| self.at(node).with_node_path(error))?;
        self.refuse_faults(node).or_else(|fault| self.main.rename(record, old).and(Err(fault)))
    }

    /// Deletes a node and all below it. Deleting a link leaves its target.
    pub fn delete(&mut self, node: NodeId) -> Result<()> {
        let record = self.begin_change_below_root(node)?;
        self.main.delete(record);
        Ok(())
    }

    fn attach(&mut self, parent: usize, record: Record<'static>) -> Result<NodeId> {
        if let Some(link) = &self.main.records[parent].link {
            return Err(error!(Argument, "it is a link; add to its target, {}", link.describe()));
        }
        Ok(NodeId(self.main.push(parent, record)? as i64))
    }

    pub(crate) fn begin_change(&mut self, id: NodeId) -> Result<usize> {
        let node = self.node(id)?;
        let record = id.record().ok_or_else(|| {
            node.with_node_path(error!(Argument, "it lies below a link; change it where it is stored"))
        })?;
        if self.validates && self.known_errors.is_none() {
            let errors = standard::errors_in_memory(self)?;
            self.known_errors = Some(
                errors.into_iter().map(|(node, finding)| (node, finding.message().to_owned())).collect(),
            );
        }
        Ok(record)
    }

    fn begin_change_below_root(&mut self, id: NodeId) -> Result<usize> {
        match self.begin_change(id)? {
            ROOT => Err(error!(Argument, "the root cannot be changed")),
            record => Ok(record),
        }
    }

    fn refuse_faults(&self, id: NodeId) -> Result<()> {
        let node = self.at(id);
        match if self.validates { standard::fault_of_new(node)? } else { None } {
            Some(fault) => Err(node.with_node_path(error!(Argument, "{fault}"))),
            None => Ok(()),
        }
    }
}
