//! Finds a mesh's sets and fields by name. Each index is built at its first use, and then kept up to date.

use once_cell::sync::OnceCell;

use super::key_index::{KeyIndex, not_found};
use super::{Field, Location, Mesh, NodeSet, Patch, Region};
use crate::base::error::{Result, error};
use crate::base::memory;

#[derive(Default)]
pub struct NameIndices {
    pub(super) patches: OnceCell<KeyIndex>,
    pub(super) regions: OnceCell<KeyIndex>,
    node_sets: OnceCell<KeyIndex>,
    fields: OnceCell<KeyIndex>,
}

/// The ways in which a field is looked for.
#[derive(Hash, PartialEq)]
enum FieldKey<'a> {
    /// What makes two fields one.
    Identity(&'a str, Location, Option<&'a [i32]>),
    Named {
        name: &'a str,
        is_standard: bool,
        location: Location,
        is_whole: bool,
    },
    At(Location),
}

impl Field {
    fn identity(&self) -> FieldKey<'_> {
        FieldKey::Identity(self.name(), self.location, self.ids())
    }

    fn keys(&self) -> impl Iterator<Item = FieldKey<'_>> {
        let (location, is_whole) = (self.location, self.ids.is_none());
        let names = [(self.name(), false), (self.standard_name(), true)].into_iter();
        names
            .filter(|(name, _)| !name.is_empty())
            .map(move |(name, is_standard)| FieldKey::Named { name, is_standard, location, is_whole })
            .chain([self.identity(), FieldKey::At(location)])
    }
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

fn index_field(index: &mut KeyIndex, field: &Field, place: usize) -> Result<()> {
    field.keys().try_for_each(|key| index.insert(key, place))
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

    /// The index of the field at a location with this name, or else with this standard name. Of several, it is the
    /// newest that covers all items. It is an error if there is none, or if there are several that each cover some.
    ///
    /// Since 0.2.0.
    pub fn find_field(&self, name: &str, location: Location) -> Result<usize> {
        for is_standard in [false, true] {
            let named =
                |is_whole| self.fields_with(FieldKey::Named { name, is_standard, location, is_whole });
            if let Some(whole) = named(true)?.next_back() {
                return Ok(whole);
            }
            let mut parts = named(false)?;
            match (parts.next(), parts.count()) {
                (None, _) => {}
                (Some(only), 0) => return Ok(only),
                // A caller that took one part for the whole would index past its end.
                (_, more) => {
                    return Err(error!(
                        Argument,
                        "{} fields are named {name:?}, each on some of the {}; take them by index, with their ids",
                        more + 1,
                        location.name()
                    ));
                }
            }
        }
        let here = self.field_index()?.candidates(FieldKey::At(location));
        Err(not_found(here.map(|at| self.fields[at].name()), name, &format!("field at {}", location.name())))
    }

    fn field_index(&self) -> Result<&KeyIndex> {
        self.name_indices.fields.get_or_try_init(|| {
            let mut index = KeyIndex::default();
            self.fields.iter().enumerate().try_for_each(|(at, field)| index_field(&mut index, field, at))?;
            Ok(index)
        })
    }

    fn fields_with(&self, key: FieldKey) -> Result<impl DoubleEndedIterator<Item = usize>> {
        let candidates = self.field_index()?.candidates(&key);
        Ok(candidates.filter(move |&at| self.fields[at].keys().any(|own| own == key)))
    }

    /// Whether `new` would stand beside a field of its name and location, since their ids differ.
    pub(crate) fn has_namesake_of(&self, new: &Field) -> Result<bool> {
        let (name, location) = (new.name(), new.location);
        let has = |key| Ok(self.fields_with(key)?.next().is_some());
        let named = |is_whole| has(FieldKey::Named { name, is_standard: false, location, is_whole });
        Ok(!has(new.identity())? && (named(true)? || named(false)?))
    }

    /// Adds all of the fields or none. One with the name, location and ids of an earlier one replaces that
    /// one's values in place, so that views of them stay valid.
    pub(crate) fn attach_fields(&mut self, fields: Vec<Field>) -> Result<()> {
        let places = self.places_for(&fields)?;
        memory::reserve(&mut self.fields, fields.len())?;
        for (new, place) in fields.into_iter().zip(places) {
            if let Some(old) = self.fields.get_mut(place) {
                old.values.copy_from_slice(&new.values);
                continue;
            }
            let index = &mut self.name_indices.fields;
            if index.get_mut().is_some_and(|index| index_field(index, &new, place).is_err()) {
                // Memory is short. The next lookup builds the index anew, or says so.
                index.take();
            }
            self.fields.push(new);
        }
        Ok(())
    }

    /// The index that each new field will have: that of the field that it replaces, or else the next free one.
    fn places_for(&self, fields: &[Field]) -> Result<Vec<usize>> {
        let among_new = KeyIndex::of(fields.iter().map(Field::identity))?;
        let (mut places, mut next) = (memory::with_capacity(fields.len())?, self.fields.len());
        for (at, new) in fields.iter().enumerate() {
            let mut twins = among_new.candidates(new.identity()).take_while(|&twin| twin < at);
            let earlier = match self.fields_with(new.identity())?.next() {
                Some(place) => Some((place, &self.fields[place])),
                None => twins
                    .find(|&twin| fields[twin].identity() == new.identity())
                    .map(|twin| (places[twin], &fields[twin])),
            };
            if let Some((_, old)) = earlier.filter(|(_, old)| old.components != new.components) {
                let (name, was, is) = (&old.name, old.components, new.components);
                return Err(error!(
                    Argument,
                    "field {name:?} has {was} components, and its new values have {is}"
                ));
            }
            places.push(earlier.map_or(next, |(place, _)| place));
            next += usize::from(earlier.is_none());
        }
        Ok(places)
    }
}
