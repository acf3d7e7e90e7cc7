//! Boundary data sets as the settings of patches and regions, and the reference state as the mesh's.
//!
//! `data_sets` reads what each node says. `merge` puts that together for each set, with the `rows` that it finds.

mod data_sets;
mod merge;
mod rows;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use data_sets::{SettingReader, Stated};
use merge::Merger;

use super::Assembly;
use super::part::Part;
use super::sets::{labelled_sets, merging_key};
use crate::base::error::{Result, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::zone::Boundary;
use crate::mesh::{Scope, SettingList, SettingValue};

/// A boundary condition or a sub-region, which is all or part of a set.
struct Source<'a, 't> {
    part: &'a Part<'t>,
    set: &'a Boundary,
    node: Option<Node<'t>>,
    own: Vec<Stated<'t>>,
    of_family: Rc<[Stated<'t>]>,
}

impl<'t> Source<'_, 't> {
    fn stated(&self) -> impl Iterator<Item = &Stated<'t>> {
        self.own.iter().chain(&*self.of_family)
    }
}

/// Reads each family once, since thousands of zones may name it.
struct Families<'t> {
    base: Node<'t>,
    known: HashMap<String, Rc<[Stated<'t>]>>,
}

impl<'t> Families<'t> {
    fn stated_by(&mut self, name: &str, reader: &mut SettingReader) -> Result<Rc<[Stated<'t>]>> {
        if let Some(known) = self.known.get(name) {
            return Ok(known.clone());
        }
        let family = match name.contains('/') {
            true => self.base.find(&format!("/{name}")).ok(),
            false => self.base.child(name).ok().flatten(),
        };
        let holder = family.and_then(|family| family.first_labelled("FamilyBC_t").ok()?);
        let stated = Rc::from(holder.map_or(Ok(Vec::new()), |holder| reader.of_owner(holder))?);
        Ok(self.known.entry(name.to_owned()).or_insert(stated).clone())
    }
}

/// Returns what the settings do not hold of their nodes, in words.
pub fn add_settings<'t>(base: Node<'t>, assembly: &mut Assembly<'t>, job: &Job) -> Result<Option<String>> {
    let mut reader = SettingReader { job, left_out: BTreeSet::new() };
    let state = reference_state(base, &assembly.parts, &mut reader)?;
    assembly.draft.set_settings(state.into());
    for (scope, list) in settings_of_sets(base, assembly, &mut reader)? {
        match scope {
            Scope::Patch(patch) => assembly.draft.patch_label_mut(patch).settings = list.into(),
            Scope::Region(region) => assembly.draft.region_label_mut(region).settings = list.into(),
            Scope::Mesh => {}
        }
    }
    let labels = listed(&reader.left_out);
    Ok((!labels.is_empty()).then(|| format!("some {labels} nodes of the data sets and reference states")))
}

/// The one that is in force in every zone, or else the base's.
fn reference_state(base: Node, parts: &[Part], reader: &mut SettingReader) -> Result<SettingList> {
    const LABEL: &str = "ReferenceState_t";
    let (mut seen, mut states) = (HashSet::new(), Vec::new());
    for state in parts.iter().map(|part| part.node.in_force(LABEL).ok().flatten()) {
        if seen.insert(state.map(Node::id)) {
            memory::push(&mut states, state.map_or(Ok(Vec::new()), |state| reader.of_state(state))?)?;
        }
    }
    let of_base = base.first_labelled(LABEL).ok().flatten();
    let are_alike = |pair: &[Vec<Stated>]| {
        pair[0].iter().map(|stated| &stated.setting).eq(pair[1].iter().map(|stated| &stated.setting))
    };
    let stated = if states.windows(2).all(are_alike) {
        states.pop().unwrap_or_default()
    } else {
        reader.job.remark("the zones have different reference states; the mesh has only the base's".into());
        reader.left_out.insert(LABEL.into());
        of_base.map_or(Ok(Vec::new()), |state| reader.of_state(state))?
    };
    let is_overridden = of_base.is_some_and(|state| !seen.contains(&Some(state.id())));
    let of_boundaries =
        |part: &Part| part.node.first_labelled("ZoneBC_t").ok()??.first_labelled(LABEL).ok()?.map(drop);
    if is_overridden || parts.iter().any(|part| of_boundaries(part).is_some()) {
        reader.left_out.insert(LABEL.into());
    }
    uniform(&stated, reader)
}

/// The numbers and texts, for an owner that has no points for an array to go with.
fn uniform(all: &[Stated], reader: &mut SettingReader) -> Result<SettingList> {
    let mut list = SettingList::default();
    for stated in all {
        if matches!(stated.setting.value, SettingValue::List(_)) {
            reader.job.remark(format!("skipped {}: expected one value", stated.node.path()));
            reader.leave_out(stated.node);
        } else {
            list.add(stated.setting.clone())?;
        }
    }
    Ok(list)
}

fn settings_of_sets<'t>(
    base: Node<'t>,
    assembly: &Assembly<'t>,
    reader: &mut SettingReader,
) -> Result<Vec<(Scope, SettingList)>> {
    let mut families = Families { base, known: HashMap::new() };
    let mut sources = HashMap::<String, Vec<Source>>::new();
    for part in &assembly.parts {
        let boundaries = part.node.first_labelled("ZoneBC_t").ok().flatten();
        for (set, label, is_boundary) in labelled_sets(part, reader.job) {
            let parent = if is_boundary { boundaries } else { Some(part.node) };
            let node = parent.and_then(|parent| parent.child(set.name()).ok()?);
            let own = node.map_or(Ok(Vec::new()), |node| reader.of_owner(node))?;
            let of_family = families.stated_by(label.family.as_str(), reader)?;
            memory::push(
                sources.entry(merging_key(&label)).or_default(),
                Source { part, set, node, own, of_family },
            )?;
        }
    }
    let (mesh, mut lists, mut used) = (assembly.draft.mesh(), Vec::new(), HashSet::new());
    let patches = mesh.patches.iter().enumerate().map(|(at, patch)| (Scope::Patch(at), &patch.label));
    let regions = mesh.regions.iter().enumerate().map(|(at, region)| (Scope::Region(at), &region.label));
    for (scope, label) in patches.chain(regions) {
        let list = match sources.get_key_value(&merging_key(label)) {
            Some((key, sources)) => {
                used.insert(key);
                Merger::new(assembly, scope, sources, reader).merge()?
            }
            // A section of faces that has its type from the family of its name has the data too.
            None if matches!(scope, Scope::Patch(_)) && !label.type_name.as_str().is_empty() => {
                uniform(&families.stated_by(label.name.as_str(), reader)?, reader)?
            }
            None => continue,
        };
        memory::push(&mut lists, (scope, list))?;
    }
    // These became node sets, or nothing.
    let unused = sources.iter().filter(|(key, _)| !used.contains(key)).flat_map(|(_, sources)| sources);
    unused.flat_map(Source::stated).for_each(|stated| reader.leave_out(stated.node));
    Ok(lists)
}
