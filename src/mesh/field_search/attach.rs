//! Gives a mesh new fields. Values go in place wherever it already has their quantity on the same items, under
//! whatever name, so that no copy is left stale and views of them stay valid.

use std::collections::{BTreeMap, HashSet};

use super::{Component, Indexed, add_to_index};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::extent::RowMap;
use crate::mesh::field_names::{canonical, component_name, count_components, counts_from_zero};
use crate::mesh::{Field, KeyIndex, Mesh};

/// Values that go from a new field into one that is there.
struct Overwrite {
    rows: RowMap,
    /// Each component of the new field that it takes, with its own component for it.
    components: Vec<(usize, usize)>,
}

/// What becomes of one new field.
#[derive(Default)]
struct Arrival {
    /// By the index of the field that is overwritten.
    overwrites: BTreeMap<usize, Overwrite>,
    /// False if the fields that it overwrites stand for all of it.
    is_added: bool,
}

fn refuse_another_shape(old: &Field, new: &Field) -> Result<()> {
    match (old.components, new.components) {
        (was, is) if was == is => Ok(()),
        (was, is) => {
            Err(error!(Argument, "field {:?} has {was} components, and its new values have {is}", old.name))
        }
    }
}

impl Indexed<'_> {
    /// The field of exactly the same name on the same items.
    fn twin_of(self, new: &Field) -> Result<Option<usize>> {
        for at in self.named_on(new.name(), new.extent_key()).filter(|&at| self.fields[at].name == new.name) {
            if new.rows_in(&self.fields[at])?.is_some() {
                return refuse_another_shape(&self.fields[at], new).map(|()| Some(at));
            }
        }
        Ok(None)
    }

    /// `is_free` tells which of the mesh's fields the new one may overwrite.
    fn plan_arrival(self, new: &Field, is_free: impl Fn(usize) -> bool) -> Result<Arrival> {
        let (extent, count, mut arrival) = (new.extent_key(), new.components, Arrival::default());
        for from in 0..count {
            let name = component_name(new.name(), from, count);
            for Component { field, component } in self.components_named_on(&name, extent) {
                if !arrival.overwrites.contains_key(&field) && is_free(field) {
                    let rows = new.rows_in(&self.fields[field])?;
                    arrival
                        .overwrites
                        .extend(rows.map(|rows| (field, Overwrite { rows, components: Vec::new() })));
                }
                arrival.overwrites.entry(field).and_modify(|known| known.components.push((from, component)));
            }
        }
        // It need not be added if a search for its name will give its values in its shape.
        let is_overwritten = |at: &usize| arrival.overwrites.contains_key(at);
        let has_scalar = |name: &str| self.named_on(name, extent).any(|at| self.fields[at].components == 1);
        let is_there = match self.named_on(new.name(), extent).last() {
            Some(at) => is_overwritten(&at) && self.fields[at].components == count,
            None if count == 1 => !arrival.overwrites.is_empty(),
            None => {
                arrival.overwrites.len() >= count && count_components(new.name(), has_scalar) == Some(count)
            }
        };
        Ok(Arrival { is_added: !is_there && self.twin_of(new)?.is_none(), ..arrival })
    }

    /// A file may hold different values under two names of one meaning. Each then keeps to the field of its own name.
    fn plan_arrivals(self, fields: &[Field]) -> Result<Vec<Arrival>> {
        let twins = fields.iter().map(|new| self.twin_of(new)).collect::<Result<Vec<_>>>()?;
        let spoken_for: HashSet<_> = twins.iter().flatten().collect();
        let names: HashSet<_> = fields.iter().map(Field::name).collect();
        let is_numbered_otherwise =
            |old: &Field| old.components > 3 && counts_from_zero(old.name(), |name| names.contains(name));
        let is_free = |at: usize| !spoken_for.contains(&at) && !is_numbered_otherwise(&self.fields[at]);
        let plan =
            |(new, twin): (_, &Option<usize>)| self.plan_arrival(new, |at| Some(at) == *twin || is_free(at));
        fields.iter().zip(&twins).map(plan).collect()
    }
}

/// Of the fields that have one name and the same items, the values of the last stay, in the place of the first.
fn without_repeats(fields: Vec<Field>) -> Result<Vec<Field>> {
    let (mut kept, mut index) = (memory::with_capacity::<Field>(fields.len())?, KeyIndex::default());
    for new in fields {
        match (Indexed { fields: &kept, index: &index }).twin_of(&new)? {
            Some(twin) => kept[twin] = new,
            None => {
                add_to_index(&mut index, &new, kept.len())?;
                kept.push(new);
            }
        }
    }
    Ok(kept)
}

impl Mesh {
    /// Adds all of the fields or none.
    pub(crate) fn attach_fields(&mut self, fields: Vec<Field>) -> Result<()> {
        let fields = if fields.len() > 1 { without_repeats(fields)? } else { fields };
        let arrivals = self.indexed_fields()?.plan_arrivals(&fields)?;
        memory::reserve(&mut self.fields, fields.len())?;
        for (new, Arrival { overwrites, is_added }) in fields.into_iter().zip(arrivals) {
            for (place, Overwrite { rows, components }) in overwrites {
                let old = &mut self.fields[place];
                if matches!(rows, RowMap::Same) && old.components == new.components {
                    old.values.copy_from_slice(&new.values);
                } else {
                    components.into_iter().for_each(|(from, to)| old.copy_component(to, &new, from, &rows));
                }
                self.field_search.views.renew(place, old);
            }
            if is_added {
                let (index, place) = (&mut self.field_search.index, self.fields.len());
                if index.get_mut().is_some_and(|index| add_to_index(index, &new, place).is_err()) {
                    // Memory is short. The next search builds the index anew, or says so.
                    index.take();
                }
                self.fields.push(new);
            }
        }
        Ok(())
    }

    /// A warning for each of the mesh's fields that the fields of a file would leave out of date, in whole or in part.
    pub(crate) fn left_stale_by(&self, fields: &[Field]) -> Result<Vec<String>> {
        let indexed = self.indexed_fields()?;
        let (arrivals, mut warnings) = (indexed.plan_arrivals(fields)?, Vec::new());
        let mut renewed = BTreeMap::<usize, HashSet<usize>>::new();
        for (place, overwrite) in arrivals.iter().flat_map(|arrival| &arrival.overwrites) {
            renewed.entry(*place).or_default().extend(overwrite.components.iter().map(|&(_, own)| own));
        }
        for (new, _) in fields.iter().zip(&arrivals).filter(|(_, arrival)| arrival.is_added) {
            let mut namesakes =
                [true, false].map(|is_whole| indexed.named_at(canonical(new.name()), new.location, is_whole));
            if namesakes.iter_mut().flatten().any(|at| !renewed.contains_key(&at)) {
                let (name, items) = (&new.name, new.location.name());
                warnings.push(format!(
                    "added {name:?} beside an earlier field of that name, which covers other {items}"
                ));
            }
        }
        for (field, renewed) in
            renewed.into_iter().map(|(place, renewed)| (&self.fields[place], renewed.len()))
        {
            if renewed < field.components {
                warnings.push(format!(
                    "it has only {renewed} of the {} components of {:?}",
                    field.components, field.name
                ));
            }
        }
        Ok(warnings)
    }
}
