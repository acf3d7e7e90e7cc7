//! `convert`'s changes to names and kinds.

use std::error::Error;

use clap::Args;
use meshferry::{Mesh, PatchKind};

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

#[derive(Args)]
pub struct Changes {
    /// Rename the patches called OLD, or else the regions; may be repeated
    #[arg(long, value_name = "OLD=NEW", value_parser = renaming)]
    rename: Vec<(String, String)>,
    /// Set the kind, such as wall or far-field, of the patches with that old or new name; may be repeated
    #[arg(long, value_name = "NAME=KIND", value_parser = kind)]
    kind: Vec<(String, PatchKind)>,
}

/// A name from a file may hold an equals sign.
fn renaming(text: &str) -> Outcome<(String, String)> {
    let (old, new) = text.rsplit_once('=').ok_or("expected a name, an equals sign and a value")?;
    Ok((old.to_owned(), new.to_owned()))
}

fn kind(text: &str) -> Outcome<(String, PatchKind)> {
    let (name, kind) = renaming(text)?;
    Ok((name, kind.parse()?))
}

#[derive(Clone, Copy)]
enum Set {
    Patch(usize),
    Region(usize),
}

fn sets_named(mesh: &Mesh, name: &str) -> Outcome<Vec<Set>> {
    let patches = mesh.patches().iter().enumerate().map(|(at, patch)| (patch.name(), Set::Patch(at)));
    let regions = mesh.regions().iter().enumerate().map(|(at, region)| (region.name(), Set::Region(at)));
    let (patches, regions) = (Vec::from_iter(patches), Vec::from_iter(regions));
    let named =
        |sets: &Vec<(&str, Set)>| Vec::from_iter(sets.iter().filter(|set| set.0 == name).map(|set| set.1));
    [&patches, &regions].into_iter().map(named).find(|found| !found.is_empty()).ok_or_else(|| {
        let names = Vec::from_iter(patches.iter().chain(&regions).map(|(name, _)| name));
        format!("no patch or region is named {name:?}; the names are {names:?}").into()
    })
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.rename.is_empty() && self.kind.is_empty()
    }

    /// All old names are looked up first, so that two can be swapped.
    pub fn apply(&self, mesh: &mut Mesh) -> Outcome<()> {
        let by_old_name = Vec::from_iter(self.kind.iter().map(|(name, _)| sets_named(mesh, name)));
        let renamed =
            self.rename.iter().map(|(old, _)| sets_named(mesh, old)).collect::<Outcome<Vec<_>>>()?;
        for (sets, (_, name)) in renamed.into_iter().zip(&self.rename) {
            sets.into_iter().try_for_each(|set| match set {
                Set::Patch(patch) => mesh.set_patch_name(patch, name),
                Set::Region(region) => mesh.set_region_name(region, name),
            })?;
        }
        for (by_old_name, (name, kind)) in by_old_name.into_iter().zip(&self.kind) {
            sets_named(mesh, name).or(by_old_name)?.into_iter().try_for_each(|set| match set {
                Set::Patch(patch) => mesh.set_patch_kind(patch, *kind),
                Set::Region(region) => mesh.set_region_kind(region, *kind),
            })?;
        }
        Ok(())
    }
}
