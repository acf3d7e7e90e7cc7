//! Puts the names and kinds that the user has changed into the sections of the mesh's own file.

use std::collections::{BTreeMap, HashSet};

use super::case::{Outline, Section, Zone, ZoneName, number};
use super::parse::{content_of, zone_name};
use super::plan::{spell, type_for};
use super::zone_types::CELL_ZONE_TYPES;
use crate::base::job::Job;
use crate::formats::common::NamePool;
use crate::mesh::{Label, Mesh};

/// A zone's id, and whether it is one of cells.
type Key = (i64, bool);

struct Change<'m> {
    label: &'m Label,
    name: String,
    /// The word and the code, if the kind has changed.
    new_type: Option<(&'static str, i32)>,
}

#[derive(Default)]
pub struct Relabeller<'m> {
    changes: BTreeMap<Key, Change<'m>>,
    named: HashSet<Key>,
}

/// The zone that a section names, and the length of the section up to the end of its header.
fn named_in(section: &Section) -> Option<(Key, ZoneName, usize)> {
    let Section::Verbatim(number @ (number::ZONE_SETTINGS | number::ZONE_NAME), bytes) = section else {
        return None;
    };
    let (id, name, rest) = zone_name(*number, content_of(bytes))?;
    Some(((id.into(), CELL_ZONE_TYPES.contains(&name.type_name.as_str())), name, bytes.len() - rest.len()))
}

impl<'m> Relabeller<'m> {
    pub fn new(mesh: &'m Mesh, outline: &Outline, job: &Job) -> Self {
        let patches = mesh.patches.iter().map(|patch| (&patch.label, false));
        let labels = patches.chain(mesh.regions.iter().map(|region| (&region.label, !outline.is_surface)));
        let changed = Vec::from_iter(labels.filter(|(label, _)| label.is_renamed || label.has_new_kind));
        let renamed: HashSet<_> = changed
            .iter()
            .filter(|(label, _)| label.is_renamed)
            .map(|&(label, cells)| (label.id, cells))
            .collect();
        let (mut pool, mut named) = (NamePool::default(), HashSet::new());
        for (key, old, _) in outline.sections.iter().filter(|_| !changed.is_empty()).filter_map(named_in) {
            named.insert(key);
            if !renamed.contains(&key) {
                pool.take(&old.name);
            } else if outline.sections.iter().any(|section| mentions(section, &old.name)) {
                job.warn(format!("the case's Scheme may still call a zone by its old name, {:?}", old.name));
            }
        }
        let change = |(label, is_of_cells): (&'m Label, bool)| {
            let name = match label.is_renamed {
                true => pool.assign([label.name.as_str()], spell, job).concat(),
                false => label.name.as_str().to_owned(),
            };
            let new_type = (label.has_new_kind && !is_of_cells).then(|| type_for(label, false, job));
            ((label.id, is_of_cells), Change { label, name, new_type })
        };
        Self { changes: changed.into_iter().map(change).collect(), named }
    }

    /// The section as it has to be now, if that differs.
    pub fn changed(&self, section: &Section, job: &Job) -> Option<Section> {
        if let Section::Faces(zone) = section {
            let (_, code) = self.changes.get(&(zone.id.into(), false))?.new_type?;
            return Some(Section::Faces(Zone { code, ..zone.clone() }));
        }
        let Section::Verbatim(number, bytes) = section else { return None };
        let (key, old, header_len) = named_in(section)?;
        let (Change { name, new_type, .. }, settings) = (self.changes.get(&key)?, &bytes[header_len..]);
        let Some((word, _)) = new_type else {
            let header = format!("({number} ({} {} {name}{})", key.0, old.type_name, old.domain);
            return Some(Section::Verbatim(*number, [header.as_bytes(), settings].concat()));
        };
        if settings.iter().any(u8::is_ascii_alphanumeric) {
            job.warn(format!("dropped the settings that {name:?} had as a {}", old.type_name));
        }
        Some(name_section(key.0, word, name))
    }

    /// For the changed zones that the file did not name.
    pub fn added(&self) -> impl Iterator<Item = Section> {
        self.changes.iter().filter(|(key, _)| !self.named.contains(key)).map(|(key, change)| {
            let word = change.new_type.map_or(change.label.type_name.as_str(), |(word, _)| word);
            name_section(key.0, if word.is_empty() { "wall" } else { word }, &change.name)
        })
    }
}

pub fn name_section(id: i64, word: &str, name: &str) -> Section {
    Section::Verbatim(
        number::ZONE_NAME,
        format!("({} ({id} {word} {name})())", number::ZONE_NAME).into_bytes(),
    )
}

fn mentions(section: &Section, name: &str) -> bool {
    matches!(section, Section::Verbatim(number, bytes)
        if number::SCHEME.contains(number) && memchr::memmem::find(bytes, name.as_bytes()).is_some())
}
