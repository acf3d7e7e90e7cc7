//! Several changes to a tree that happen together or not at all.

use std::collections::{HashMap, HashSet};

use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::formats::cgns::document::{Content, Document, ROOT, Record, Word};
use crate::formats::cgns::tree::{Node, NodeId, Tree};

/// A node that may be changed.
#[derive(Clone, Copy)]
pub enum Target {
    /// A record of the tree.
    Stored(usize),
    /// A record of the batch, which is not yet in the tree.
    Staged(usize),
}

/// Where a staged node goes among the children of its parent in the tree.
#[derive(Clone, Copy)]
enum Position {
    Last,
    After(usize),
    InsteadOf(usize),
}

pub struct Batch {
    staged: Document<'static>,
    /// A record of the tree, the staged node that becomes its child, and where.
    arrivals: Vec<(usize, usize, Position)>,
    contents: Vec<(usize, Content<'static>)>,
    /// By a record of the tree, the names of its new children.
    new_names: HashSet<(usize, String)>,
    /// The staged copy of each link that has been opened.
    opened: HashMap<usize, usize>,
    /// Nodes that move up among their siblings, each with its new place.
    moves: Vec<(Target, usize)>,
}

impl Batch {
    pub fn new() -> Self {
        let (arrivals, contents, new_names, opened, moves) = Default::default();
        Self { staged: Document::new(), arrivals, contents, new_names, opened, moves }
    }

    fn stage(&mut self, parent: usize, record: Record<'static>, position: Position) -> Result<usize> {
        self.new_names.insert((parent, record.name.as_str().to_owned()));
        // Each has a parent of its own here, since their names may be the same.
        let holder = self.staged.add(ROOT, &self.arrivals.len().to_string(), "", Content::default())?;
        let staged = self.staged.push(holder, record)?;
        memory::push(&mut self.arrivals, (parent, staged, position)).map(|()| staged)
    }

    fn stage_copy(&mut self, node: Node, name: Word, position: Position) -> Result<usize> {
        let copy = self.stage(node.stored().parent, loaded(node, name)?, position)?;
        copy_children(node, &mut self.staged, copy).map(|()| copy)
    }

    /// Makes the child of `parent` that `node` is, or was copied from, ready for change. A link gives way to a copy
    /// of its target, which stays as it is.
    pub fn open(&mut self, parent: Target, node: Node) -> Result<Target> {
        match (parent, node.id().record()) {
            (Target::Stored(_), Some(record)) if node.link().is_none() => Ok(Target::Stored(record)),
            (Target::Stored(_), Some(record)) => {
                if !self.opened.contains_key(&record) {
                    let copy =
                        self.stage_copy(node, node.stored().name.clone(), Position::InsteadOf(record))?;
                    self.opened.insert(record, copy);
                }
                Ok(Target::Staged(self.opened[&record]))
            }
            (Target::Staged(parent), _) => {
                self.staged.child(parent, node.name()).map(Target::Staged).ok_or_else(lost)
            }
            (Target::Stored(_), None) => Err(lost()),
        }
    }

    /// A copy of a node of the tree, which follows it among its siblings.
    pub fn duplicate(&mut self, node: Node, name: &str) -> Result<Target> {
        let original = node.id().record().ok_or_else(lost)?;
        self.stage_copy(node, Word::new(name), Position::After(original)).map(Target::Staged)
    }

    pub fn has_child(&self, tree: &Tree, parent: Target, name: &str) -> bool {
        match parent {
            Target::Staged(parent) => self.staged.child(parent, name).is_some(),
            Target::Stored(parent) => {
                tree.main.child(parent, name).is_some() || self.new_names.contains(&(parent, name.to_owned()))
            }
        }
    }

    pub fn add(
        &mut self,
        parent: Target,
        name: &str,
        label: &str,
        content: impl Into<Content<'static>>,
    ) -> Result<Target> {
        let record = Record::new(Word::new(name), Word::new(label), content.into());
        Ok(Target::Staged(match parent {
            Target::Stored(parent) => self.stage(parent, record, Position::Last)?,
            Target::Staged(parent) => self.staged.push(parent, record)?,
        }))
    }

    pub fn set(&mut self, node: Target, content: impl Into<Content<'static>>) -> Result<()> {
        match node {
            Target::Stored(record) => return memory::push(&mut self.contents, (record, content.into())),
            Target::Staged(record) => self.staged.records[record].content = content.into(),
        }
        Ok(())
    }

    /// Moves a child of a node of the tree up to this place among its siblings, after all other changes.
    pub fn move_up(&mut self, node: Target, place: usize) {
        self.moves.push((node, place));
    }

    /// Other links of the tree that lead to a changed node below `top` become copies, and so keep the old values.
    pub fn keep_links_as_they_are(&mut self, tree: &Tree, top: usize) -> Result<()> {
        let main = &tree.main;
        let changed = self.contents.iter().map(|(record, _)| *record).chain(self.arrivals.iter().map(
            |&(parent, _, position)| if let Position::InsteadOf(link) = position { link } else { parent },
        ));
        let changed: HashSet<_> =
            changed.flat_map(|record| main.lineage(record).take_while(|&at| at != top)).collect();
        for index in (0..main.records.len()).filter(|_| !changed.is_empty()) {
            let mut at = index;
            // A link to a link changes with it. More hops than this make a broken link.
            let hops = std::iter::from_fn(|| {
                let link = main.records[at].link.as_ref().filter(|link| link.file.as_str().is_empty())?;
                let mut names = link.path.as_str().split('/').filter(|name| !name.is_empty());
                at = names.try_fold(ROOT, |parent, name| main.child(parent, name))?;
                Some(at)
            });
            if hops.take(100).any(|target| changed.contains(&target)) {
                self.open(Target::Stored(main.records[index].parent), tree.at(NodeId(index as i64)))?;
            }
        }
        Ok(())
    }

    /// First adds the new nodes under spare names, which can fail and be undone, and then puts them in place.
    pub fn commit(mut self, tree: &mut Tree) -> Result<()> {
        let (main, mut added) = (&mut tree.main, memory::with_capacity(self.arrivals.len())?);
        for (number, &(parent, staged, _)) in self.arrivals.iter().enumerate() {
            // No node's own name has a slash.
            let outcome = main.add(
                parent,
                &format!("/{number}"),
                self.staged.records[staged].label.as_str(),
                Content::default(),
            );
            added.extend(outcome.as_ref().ok().copied());
            if let Err(cause) = outcome.and_then(|new| move_into(&mut self.staged, staged, main, new)) {
                added.into_iter().for_each(|new| main.delete(new));
                return Err(cause);
            }
        }
        for (&(parent, _, position), &new) in self.arrivals.iter().zip(&added) {
            if let Position::After(old) | Position::InsteadOf(old) = position {
                let siblings = &mut main.records[parent].children;
                let [old, new] =
                    [old, new].map(|record| siblings.iter().rposition(|&sibling| sibling == record));
                old.zip(new).into_iter().for_each(|(old, new)| siblings[old + 1..=new].rotate_right(1));
            }
        }
        for (&(_, staged, position), &new) in self.arrivals.iter().zip(&added) {
            if let Position::InsteadOf(old) = position {
                main.delete(old);
            }
            main.rename(new, self.staged.records[staged].name.clone())?;
        }
        for (node, place) in self.moves {
            let record = match node {
                Target::Stored(record) => Some(record),
                Target::Staged(staged) => {
                    self.arrivals.iter().position(|arrival| arrival.1 == staged).map(|at| added[at])
                }
            };
            let Some(record) = record else { continue };
            let parent = main.records[record].parent;
            let siblings = &mut main.records[parent].children;
            let now = siblings.iter().position(|&sibling| sibling == record);
            now.filter(|&now| now > place).into_iter().for_each(|now| siblings[place..=now].rotate_right(1));
        }
        self.contents.into_iter().for_each(|(record, content)| main.records[record].content = content);
        Ok(())
    }
}

fn lost() -> Error {
    error!(Internal, "a node to change is not where it was")
}

fn loaded(node: Node, name: Word) -> Result<Record<'static>> {
    let (home, index) = node.home()?;
    let content = home.loaded(index).map_err(|error| node.with_node_path(error))?;
    Ok(Record::new(name, home.records[index].label.clone(), content))
}

fn copy_children(node: Node, into: &mut Document<'static>, copy: usize) -> Result<()> {
    node.children()?.into_iter().try_for_each(|child| {
        let added = into.push(copy, loaded(child, child.stored().name.clone())?)?;
        copy_children(child, into, added)
    })
}

/// Moves the values and the children of one record to another, without copying an array.
fn move_into(
    source: &mut Document<'static>,
    from: usize,
    into: &mut Document<'static>,
    to: usize,
) -> Result<()> {
    into.records[to].content = std::mem::take(&mut source.records[from].content);
    std::mem::take(&mut source.records[from].children).into_iter().try_for_each(|child| {
        let Record { name, label, .. } = &source.records[child];
        let added = into.push(to, Record::new(name.clone(), label.clone(), Content::default()))?;
        move_into(source, child, into, added)
    })
}
