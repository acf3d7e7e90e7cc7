//! Gives patches and regions other names and kinds.

use once_cell::sync::OnceCell;

use super::{KeyIndex, Label, Mesh, Name, PatchKind, item};
use crate::base::error::{Result, error};

impl Label {
    /// `index` has the label at `place`, and is kept up to date.
    fn rename(&mut self, name: &str, index: &mut OnceCell<KeyIndex>, place: usize) -> Result<()> {
        if name.is_empty() {
            return Err(error!(Argument, "the new name of {:?} is empty", self.name));
        } else if name == self.name.as_str() {
            return Ok(());
        }
        if let Some(index) = index.get_mut() {
            index.insert(Name::new(name).as_str(), place)?;
            index.remove(self.name.as_str(), place);
        }
        if self.family == self.name {
            self.former_words.push(std::mem::replace(&mut self.family, Name::new(name)));
        }
        self.former_words.push(std::mem::replace(&mut self.name, Name::new(name)));
        self.is_renamed = true;
        Ok(())
    }

    fn set_kind(&mut self, kind: PatchKind) {
        if kind != self.kind {
            self.former_words.push(std::mem::take(&mut self.type_name));
            (self.kind, self.type_code, self.has_special_type, self.has_new_kind) = (kind, 0, false, true);
        }
    }
}

impl Mesh {
    /// Renames a patch, and its family if that has the same name.
    pub fn set_patch_name(&mut self, patch: usize, name: &str) -> Result<()> {
        item(&self.patches, patch, "patch")?;
        self.patches[patch].label.rename(name, &mut self.name_indices.patches, patch)
    }

    /// Changes a patch's kind, which drops the format's own type for it. One of a periodic pair cannot change.
    pub fn set_patch_kind(&mut self, patch: usize, kind: PatchKind) -> Result<()> {
        let label = &item(&self.patches, patch, "patch")?.label;
        if kind != label.kind && self.periodics.iter().any(|periodic| periodic.patches.contains(&patch)) {
            return Err(error!(Argument, "patch {:?} is in a periodic pair, and keeps its kind", label.name));
        }
        self.patches[patch].label.set_kind(kind);
        Ok(())
    }

    /// Renames a region.
    pub fn set_region_name(&mut self, region: usize, name: &str) -> Result<()> {
        item(&self.regions, region, "region")?;
        self.regions[region].label.rename(name, &mut self.name_indices.regions, region)
    }

    /// Says what kind of boundary a region of a surface mesh is.
    pub fn set_region_kind(&mut self, region: usize, kind: PatchKind) -> Result<()> {
        let label = &item(&self.regions, region, "region")?.label;
        if kind != label.kind && (self.dimension == 3 || (self.fills_space() && !self.patches.is_empty())) {
            return Err(error!(Argument, "region {:?} is no boundary, and has no kind", label.name));
        }
        self.regions[region].label.set_kind(kind);
        Ok(())
    }
}
