//! Gives a mesh new fields. Values go in place wherever it already has their quantity on the same items, under
//! whatever name, so that no copy is left stale and views of them stay valid.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::{Component, Indexed, add_to_index, stretches_for_nesting};
use crate::base::error::{Result, counted, error};
use crate::base::memory;
use crate::mesh::extent::RowMap;
use crate::mesh::field_names::{
    canonical, component_name, count_components, counts_from_zero, split_component,
};
use crate::mesh::{Field, KeyIndex, Mesh};

/// Values that go from a new field into one that is there.
struct Overwrite {
    rows: RowMap,
    /// Each component of the new field that it takes, with its own component for it.
    components: Vec<(usize, usize)>,
}

/// What becomes of one new field.
struct Arrival {
    /// By the index of the field that is overwritten.
    overwrites: BTreeMap<usize, Overwrite>,
    /// Likewise for the fields that cover only some of its items, or more than those.
    nested: BTreeMap<usize, Overwrite>,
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

    /// The fields whose names mean `name`, and that may cover only some of the items of `new`, or more than those.
    fn named_and_may_nest(self, name: &str, new: &Field, stretches: &[i32]) -> Vec<usize> {
        let mut found = BTreeSet::from_iter(self.named_at(name, new.location, true));
        match new.ids {
            None => found.extend(self.named_at(name, new.location, false)),
            Some(_) => found.extend(self.named_near(name, new.location, stretches)),
        }
        found.into_iter().filter(|&at| self.fields[at].row_count() != new.row_count()).collect()
    }

    /// `named` gives the fields that a name may stand for, and `rows_in` whether and where the values fit.
    fn plan_overwrites(
        self,
        new: &Field,
        named: impl Fn(&str) -> Vec<usize>,
        is_free: impl Fn(usize) -> bool,
        rows_in: fn(&Field, &Field) -> Result<Option<RowMap>>,
    ) -> Result<BTreeMap<usize, Overwrite>> {
        let mut overwrites = BTreeMap::new();
        for from in 0..new.components {
            let name = component_name(new.name(), from, new.components);
            for Component { field, component } in self.components_among(&name, &named) {
                if !overwrites.contains_key(&field) && is_free(field) {
                    let rows = rows_in(new, &self.fields[field])?;
                    overwrites.extend(rows.map(|rows| (field, Overwrite { rows, components: Vec::new() })));
                }
                overwrites.entry(field).and_modify(|known| known.components.push((from, component)));
            }
        }
        Ok(overwrites)
    }

    /// `is_free` tells which of the mesh's fields the new one may overwrite.
    fn plan_arrival(self, new: &Field, is_free: impl Fn(usize) -> bool) -> Result<Arrival> {
        let (extent, count) = (new.extent_key(), new.components);
        let on_same_items = |name: &str| Vec::from_iter(self.named_on(name, extent));
        let overwrites = self.plan_overwrites(new, on_same_items, &is_free, Field::rows_in)?;
        let stretches = stretches_for_nesting(new)?;
        let on_other_items = |name: &str| self.named_and_may_nest(name, new, &stretches);
        let nested = self.plan_overwrites(new, on_other_items, &is_free, Field::rows_in_nested)?;
        let arrival = Arrival { overwrites, nested, is_added: false };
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
        for (new, Arrival { overwrites, nested, is_added }) in fields.into_iter().zip(arrivals) {
            for (place, Overwrite { rows, components }) in overwrites.into_iter().chain(nested) {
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
        for (new, Arrival { overwrites, nested, .. }) in fields.iter().zip(&arrivals) {
            let parts = nested.iter().filter(|&(&place, _)| self.fields[place].row_count() < new.row_count());
            for (place, overwrite) in overwrites.iter().chain(parts) {
                renewed.entry(*place).or_default().extend(overwrite.components.iter().map(|&(_, own)| own));
            }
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
        let names: HashSet<_> =
            fields.iter().map(|field| (canonical(field.name()), field.location)).collect();
        let mut in_file = BTreeMap::from_iter(renewed.iter().map(|(&place, renewed)| (place, renewed.len())));
        for first in fields.iter().filter(|field| field.components == 1) {
            let has = |name: &str| names.contains(&(name, first.location));
            let Some((whole, 0)) = split_component(first.name()).filter(|(whole, _)| !has(whole)) else {
                continue;
            };
            if let Some(count) = count_components(whole, has) {
                in_file.extend(indexed.named_on(whole, first.extent_key()).map(|place| (place, count)));
            }
        }
        for (Field { name, components, .. }, count) in
            in_file.into_iter().map(|(place, count)| (&self.fields[place], count))
        {
            if count != *components {
                warnings.push(format!(
                    "it has {} of {name:?}, and the mesh has {components}",
                    counted(count, "component")
                ));
            }
        }
        Ok(warnings)
    }
}
