//! What every writer must decide: which set owns an item, what it is called, and what is lost.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::RangeInclusive;

use crate::error::{Result, counted, error, listed};
use crate::job::{Job, OptionInfo, Values};
use crate::memory;
use crate::mesh::{CellType, Label, Mesh, Name, Nodes, PatchKind};
use crate::topology::{edges, remedy_for};

pub const PRECISION_OPTION: OptionInfo = OptionInfo {
    key: "precision",
    values: Values::OneOf(&["double", "single"]),
    default: "double",
    on_read: false,
    on_write: true,
    summary: "the width of binary reals",
};

/// The owner of an item that is in no set.
pub const UNCLAIMED: u32 = u32::MAX;
/// What the set made for such items is called.
pub const UNASSIGNED: &str = "unassigned";

/// The name of a set that its file left unnamed.
pub fn default_name(noun: &str, id: i64) -> String {
    format!("{noun}_{id}")
}

pub fn refuse_cell_types(mesh: &Mesh, format: &str, holds: impl Fn(CellType) -> bool) -> Result<()> {
    let refused = Vec::from_iter(mesh.cell_type_counts().filter(|&(cell_type, _)| !holds(cell_type)));
    if refused.is_empty() {
        return Ok(());
    }
    let cells =
        listed(refused.iter().map(|(cell_type, count)| counted(*count, &format!("{cell_type:?} cell"))));
    // Lines stay lines, which a format that refuses them cannot hold at any order.
    let remedies = refused
        .iter()
        .map(|&(own, _)| remedy_for(own).filter(|_| own.dimension() > 1 || holds(own.linear())));
    let advice = remedies
        .collect::<Option<BTreeSet<_>>>()
        .map(|all| format!("; set {}", Vec::from_iter(all).join(" and ")));
    Err(error!(Unsupported, "{format} cannot hold the mesh's {cells}{}", advice.unwrap_or_default()))
}

/// For a format whose readers have to rebuild each cell from faces that name it.
pub fn refuse_cells_beyond_rebuilding(mesh: &Mesh, format: &str) -> Result<()> {
    let number = |cell: usize| mesh.origin.numbering.number(cell);
    if let Some(cell) = mesh.origin.open_cell {
        return Err(error!(
            Unsupported,
            "{format} cannot hold cell {}, which its faces do not close",
            number(cell)
        ));
    }
    let mut starts = Vec::new();
    for cell in (0..mesh.cell_count()).filter(|&cell| mesh.cell_types()[cell] == CellType::POLYGON) {
        let own = edges(mesh.cells.nodes.row(cell));
        starts.clear();
        own.filter(|(from, to)| from != to).try_for_each(|(from, _)| memory::push(&mut starts, from))?;
        starts.sort_unstable();
        if starts.windows(2).any(|pair| pair[0] == pair[1]) {
            return Err(error!(
                Unsupported,
                "{format} cannot hold cell {}, a polygon of several loops; set polyhedra=split",
                number(cell)
            ));
        }
    }
    Ok(())
}

/// For output in 4-byte reals. Says whether any value will be rounded.
pub fn check_single_precision<'a>(
    values: impl IntoIterator<Item = &'a f64> + Clone,
    job: &Job,
) -> Result<bool> {
    if let Some(value) =
        values.clone().into_iter().find(|&&value| value.is_finite() && (value as f32).is_infinite())
    {
        return Err(error!(Unsupported, "the value {value:e} does not fit single precision; write doubles"));
    }
    let rounds = values.into_iter().any(|&value| !value.is_nan() && f64::from(value as f32) != value);
    if rounds {
        job.warn("rounded the reals to single precision".into());
    }
    Ok(rounds)
}

/// Thin cells far from the origin can lose all their thickness to rounding.
pub fn check_single_coordinates(mesh: &Mesh, job: &Job) -> Result<()> {
    if !check_single_precision(mesh.coordinates(), job)? {
        return Ok(());
    }
    let rounded = memory::collect(mesh.coordinates().iter().map(|&value| f64::from(value as f32)))?;
    match mesh.first_cell_spoilt_by(&Nodes::new(mesh.space_dimension(), rounded))? {
        Some(cell) => {
            let number = mesh.origin.numbering.number(cell);
            Err(error!(
                Unsupported,
                "cell {number} would be flat or inverted in single precision; write doubles"
            ))
        }
        None => Ok(()),
    }
}

/// Names the boundaries whose own type the writer does not keep, where that says more than their kind.
pub fn warn_of_special_types(mesh: &Mesh, keeps: impl Fn(&Label) -> bool, job: &Job) {
    let labels =
        mesh.patches.iter().map(|patch| &patch.label).chain(mesh.regions.iter().map(|region| &region.label));
    let lost = listed(labels.filter(|label| label.has_special_type && !keeps(label)).map(|label| {
        match label.type_name.as_str() {
            "" => format!("{:?} ({})", label.name, label.type_code),
            word => format!("{:?} ({word})", label.name),
        }
    }));
    if !lost.is_empty() {
        job.warn(format!("kept the kind but not the exact type of {lost}"));
    }
}

/// A region's type that no flow solver has, and that is more than a filler.
fn is_of_a_material(label: &Label) -> bool {
    let word = label.type_name.as_str();
    label.kind == PatchKind::Unspecified
        && !label.has_special_type
        && !word.starts_with("BC")
        && !["", "Unknown", "Null", "UserDefined", "fluid", "solid"].contains(&word)
}

pub fn warn_of_materials(mesh: &Mesh, job: &Job) {
    let labels = mesh.regions.iter().map(|region| &region.label).filter(|label| is_of_a_material(label));
    let lost = listed(labels.map(|label| format!("{:?} ({})", label.name, label.type_name.as_str())));
    if !lost.is_empty() {
        job.warn(format!("dropped the materials of {lost}"));
    }
}

pub fn warn_of_dropped<'a>(what: &str, names: impl IntoIterator<Item = &'a Name>, job: &Job) {
    let names = listed(names.into_iter().map(|name| format!("{name:?}")));
    if !names.is_empty() {
        job.warn(format!("dropped {what}: {names}"));
    }
}

pub fn warn_of_node_sets(mesh: &Mesh, job: &Job) {
    warn_of_dropped("the node sets", mesh.node_sets.iter().map(|set| &set.name), job);
}

/// For a format without units, whose readers take coordinates for metres.
pub fn warn_of_length_unit(mesh: &Mesh, job: &Job) {
    if let Some(metres) = mesh.length_unit.filter(|&metres| metres != 1.0) {
        job.warn(format!("dropped the unit of length, {metres} m; reading with scale={metres} gives metres"));
    }
}

/// For a writer that does not put back what the mesh's own format held.
pub fn warn_of_foreign_extras(mesh: &Mesh, job: &Job) {
    let extras = mesh.origin.extras_worth_a_warning.iter().map(String::as_str);
    mesh.relations_in_words()
        .map(|what| -> &str { what })
        .chain(extras)
        .for_each(|what| job.warn(format!("dropped {what}")));
}

pub fn warn_of_periodic_pairs(mesh: &Mesh, job: &Job) {
    let patches = mesh.periodics.iter().map(|periodic| &mesh.patches[periodic.patches[0]].label.name);
    warn_of_dropped("the face pairs of the periodic patches", patches, job);
}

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

/// Hands out ids that are distinct and within a format's range.
pub struct IdPool {
    valid: RangeInclusive<i32>,
    taken: HashSet<i32>,
    next: i32,
}

impl IdPool {
    pub fn new(valid: RangeInclusive<i32>) -> Self {
        Self { valid, taken: HashSet::new(), next: 0 }
    }

    /// Takes `id`, if it is valid and free.
    pub fn take(&mut self, id: i64) -> Option<i32> {
        i32::try_from(id).ok().filter(|&id| self.valid.contains(&id) && self.taken.insert(id))
    }

    /// The lowest free positive id.
    pub fn fresh(&mut self) -> i32 {
        loop {
            self.next += 1;
            if self.taken.insert(self.next) {
                return self.next;
            }
        }
    }

    /// Each label's own id where it can keep it, and otherwise a fresh one, with a warning.
    pub fn assign<'a>(&mut self, labels: impl Iterator<Item = &'a Label>, job: &Job) -> Vec<i32> {
        let kept: Vec<_> = labels.map(|label| (label, self.take(label.id))).collect();
        let renumber = |(label, kept): (&Label, Option<i32>)| {
            kept.unwrap_or_else(|| {
                let id = self.fresh();
                job.warn(format!("changed the id of {:?} from {} to {id}", label.name, label.id));
                id
            })
        };
        kept.into_iter().map(renumber).collect()
    }
}

/// Hands out names that differ in more than case.
#[derive(Default)]
pub struct NamePool {
    /// Each name in lower case, with the last number tried after it.
    taken: HashMap<String, usize>,
}

impl NamePool {
    /// Takes `name`, if it is free.
    pub fn take(&mut self, name: &str) -> bool {
        let key = name.to_lowercase();
        !self.taken.contains_key(&key) && self.taken.insert(key, 1).is_none()
    }

    /// `name`, or else the first free one of `name_2`, `name_3` and so on.
    pub fn fresh(&mut self, name: &str) -> String {
        let mut candidate = name.to_owned();
        while !self.take(&candidate) {
            let number = self.taken.entry(name.to_lowercase()).or_insert(1);
            *number += 1;
            candidate = format!("{name}_{number}");
        }
        candidate
    }

    /// Each name as `spell` writes it, and distinct. Names that need no change have first choice.
    pub fn assign<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a str>,
        spell: impl Fn(&str) -> String,
        job: &Job,
    ) -> Vec<String> {
        let names =
            Vec::from_iter(names.into_iter().map(|name| (name, spell(name) == name && self.take(name))));
        names
            .into_iter()
            .map(|(name, is_kept)| if is_kept { name.to_owned() } else { self.change(name, &spell, job) })
            .collect()
    }

    fn change(&mut self, name: &str, spell: impl Fn(&str) -> String, job: &Job) -> String {
        let changed = self.fresh(&spell(name));
        job.warn(format!("renamed {name:?} to {changed:?}"));
        changed
    }
}

/// For a format in which names may repeat: each name as `spell` writes it. Those that differ still do.
pub fn respell<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    spell: impl Fn(&str) -> String,
    job: &Job,
) -> Vec<String> {
    let (mut pool, mut changed) = (NamePool::default(), HashMap::new());
    names.clone().filter(|name| spell(name) == *name).for_each(|name| _ = pool.take(name));
    let settle = |name: &'a str| match spell(name) == name {
        true => name.to_owned(),
        false => changed.entry(name).or_insert_with(|| pool.change(name, &spell, job)).clone(),
    };
    names.map(settle).collect()
}
