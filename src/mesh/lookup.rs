//! Finds a mesh's sets by name. Each index is built at its first use, and then kept up to date.

use once_cell::sync::OnceCell;

use super::{KeyIndex, Mesh, NodeSet, Patch, Region};
use crate::base::error::Result;

#[derive(Default)]
pub struct NameIndices {
    pub(super) patches: OnceCell<KeyIndex>,
    pub(super) regions: OnceCell<KeyIndex>,
    node_sets: OnceCell<KeyIndex>,
}

fn find_set<T>(
    index: &OnceCell<KeyIndex>,
    sets: &[T],
    name_of: fn(&T) -> &str,
    name: &str,
    noun: &str,
) -> Result<usize> {
    index.get_or_try_init(|| KeyIndex::of(sets.iter().map(name_of)))?.first_named(sets, name_of, name, noun)
}

impl Mesh {
    /// The index of the first patch with exactly this name. If there is none, the error lists the names.
    ///
    /// Since 0.2.0.
    pub fn find_patch(&self, name: &str) -> Result<usize> {
        find_set(&self.name_indices.patches, &self.patches, Patch::name, name, "patch")
    }

    /// The index of the first region with this name, as for [`find_patch`](Self::find_patch).
    ///
    /// Since 0.2.0.
    pub fn find_region(&self, name: &str) -> Result<usize> {
        find_set(&self.name_indices.regions, &self.regions, Region::name, name, "region")
    }

    /// The index of the first node set with this name, as for [`find_patch`](Self::find_patch).
    ///
    /// Since 0.2.0.
    pub fn find_node_set(&self, name: &str) -> Result<usize> {
        find_set(&self.name_indices.node_sets, &self.node_sets, NodeSet::name, name, "node set")
    }
}
