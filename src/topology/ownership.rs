//! Gives each cell or face to one set, where a format or a query has room for only one. The first set wins.

use crate::base::error::{Result, counted};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{Label, Mesh};

/// The owner of an item that is in no set.
pub const UNCLAIMED: u32 = u32::MAX;

/// The first set that holds each of `count` items. Negative members are passed over.
fn claim<'a>(
    count: usize,
    sets: impl Iterator<Item = (&'a Label, &'a [i32])>,
    (set_noun, item_noun): (&str, &str),
    job: &Job,
) -> Result<Vec<u32>> {
    let mut owners = memory::filled(count, UNCLAIMED)?;
    for (index, (label, members)) in sets.enumerate() {
        let mut taken = 0;
        for member in members.iter().filter_map(|&member| usize::try_from(member).ok()) {
            match owners[member] {
                UNCLAIMED => owners[member] = index as u32,
                _ => taken += 1,
            }
        }
        if taken > 0 {
            let (items, name) = (counted(taken, item_noun), &label.name);
            job.warn(format!("dropped {items} of {set_noun} {name:?} that had been listed before"));
        }
    }
    Ok(owners)
}

/// The patch of each face, or [`UNCLAIMED`].
pub fn claim_faces(mesh: &Mesh, job: &Job) -> Result<Vec<u32>> {
    let count = mesh.faces_during(job)?.len();
    let faces = (0..mesh.patches.len()).map(|patch| mesh.patch_faces(patch)).collect::<Result<Vec<_>>>()?;
    claim(count, mesh.patches.iter().map(|patch| &patch.label).zip(faces), ("patch", "face"), job)
}

/// The region of each cell, or [`UNCLAIMED`].
pub fn claim_cells(mesh: &Mesh, job: &Job) -> Result<Vec<u32>> {
    let regions = mesh.regions.iter().map(|region| (&region.label, region.cells()));
    claim(mesh.cell_count(), regions, ("region", "cell"), job)
}
