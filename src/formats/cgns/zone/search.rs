//! Finds and updates the fields that cover a zone, by the rule of `mesh::field_names`.

use std::collections::HashMap;
use std::fmt;
use std::panic::RefUnwindSafe;

use once_cell::sync::OnceCell;
use parking_lot::Mutex;

use super::{Zone, ZoneArray, ZoneField};
use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::formats::cgns::standard::index_space::GridLocation;
use crate::mesh::field_names::{canonical, component_name, count_components, split_component};
use crate::mesh::{KeyIndex, Name, item, not_found};

/// The indices from here on are those of views. They are far from the others, which keep theirs as more are added.
const FIRST_VIEW: usize = 1 << 30;

/// One component of one of the zone's fields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Component {
    field: usize,
    component: usize,
}

/// A copy of some components as one field. It is renewed in place when they change.
struct View {
    field: ZoneField,
    sources: Vec<Component>,
}

#[derive(Default)]
pub struct FieldSearch {
    /// Each field under its canonical name and those of its components. Built at its first use.
    index: OnceCell<KeyIndex>,
    /// They never move, since C keeps pointers into them while other threads search.
    views: boxcar::Vec<View>,
    view_places: Mutex<HashMap<(String, Vec<Component>), usize>>,
}

// A search only adds views, each of them whole, so a panic leaves nothing half done.
impl RefUnwindSafe for FieldSearch {}

impl fmt::Debug for FieldSearch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("FieldSearch").finish_non_exhaustive()
    }
}

fn add_to_index(index: &mut KeyIndex, field: &ZoneField, place: usize) -> Result<()> {
    let count = field.array.components;
    index.insert((canonical(field.name()), field.location), place)?;
    (0..count)
        .filter(|_| count > 1)
        .try_for_each(|at| index.insert((component_name(field.name(), at, count), field.location), place))
}

fn other_components(name: &str, was: usize, is: usize) -> Error {
    error!(
        Argument,
        "the new values have another shape: field {name:?} has {was} components, and they have {is}"
    )
}

/// The fields that cover a zone at one location.
#[derive(Clone, Copy)]
struct FieldsAt<'z> {
    fields: &'z [ZoneField],
    index: &'z KeyIndex,
    location: GridLocation,
}

impl FieldsAt<'_> {
    fn candidates(self, name: &str) -> impl Iterator<Item = usize> {
        self.index
            .candidates((canonical(name), self.location))
            .filter(move |&at| self.fields[at].location == self.location && self.fields[at].points.is_none())
    }

    /// The field of exactly this name, or else the last whose name means the same.
    fn named(self, name: &str) -> Option<usize> {
        let alike = self.candidates(name).filter(|&at| canonical(self.fields[at].name()) == canonical(name));
        alike.max_by_key(|&at| self.fields[at].name() == name)
    }

    /// All the scalars, and the components of other fields, that a name stands for.
    fn components_named(self, name: &str) -> impl Iterator<Item = Component> {
        self.candidates(name).filter_map(move |field| {
            let (whole, count) = (self.fields[field].name(), self.fields[field].array.components);
            let component = if count == 1 { 0 } else { split_component(name)?.1 };
            let is_named_so = component < count && component_name(whole, component, count) == canonical(name);
            is_named_so.then_some(Component { field, component })
        })
    }

    /// The components that make up `name`, where no one field has that name.
    fn pieces_of(self, name: &str) -> Result<Vec<Component>> {
        let last = |name: &str| self.components_named(name).last();
        let count =
            if last(name).is_some() { Some(1) } else { count_components(name, |own| last(own).is_some()) };
        let count = count.unwrap_or(0);
        memory::collect((0..count).filter_map(|at| last(&component_name(name, at, count))))
    }
}

impl Zone {
    fn fields_at(&self, location: GridLocation) -> Result<FieldsAt<'_>> {
        let index = self.search.index.get_or_try_init(|| {
            let (mut index, mut fields) = (KeyIndex::default(), self.fields.iter().enumerate());
            fields.try_for_each(|(at, field)| add_to_index(&mut index, field, at)).map(|()| index)
        })?;
        Ok(FieldsAt { fields: &self.fields, index, location })
    }

    /// The field that a name stands for, among those that cover the whole zone at a location.
    ///
    /// The name may be another with the same meaning, such as `Pressure` for `SV_P`. It may be that of one component,
    /// such as `VelocityX` or `Q_2`, or of the whole that such components make. If it stands for nothing, the error
    /// lists the names.
    ///
    /// What has to be put together is not among [`fields`](Self::fields), but follows later changes to their values.
    ///
    /// Since 0.2.0.
    pub fn find_field(&self, name: &str, location: GridLocation) -> Result<&ZoneField> {
        self.field_at(self.find_field_index(name, location)? as i64)
    }

    /// The same as an index for [`field_at`](Self::field_at), which stays valid as fields are added.
    pub(crate) fn find_field_index(&self, name: &str, location: GridLocation) -> Result<usize> {
        let here = self.fields_at(location)?;
        if let Some(place) = here.named(name) {
            return Ok(place);
        }
        let sources = if name.is_empty() { Vec::new() } else { here.pieces_of(name)? };
        let Some(first) = sources.first().map(|first| &self.fields[first.field].array) else {
            let here =
                self.fields.iter().filter(|field| field.location == location && field.points.is_none());
            return Err(not_found(here.map(ZoneField::name), name, &format!("field at {}", location.name())));
        };
        if sources.iter().any(|source| !self.fields[source.field].array.has_rows_of(first)) {
            return Err(error!(
                Argument,
                "the components of {name:?} differ in their rind; ask for each alone"
            ));
        }
        let (mut places, key) = (self.search.view_places.lock(), (name.to_owned(), sources));
        if let Some(place) = places.get(&key) {
            return Ok(FIRST_VIEW + place);
        }
        let field = ZoneField::over_zone(name, location, first.blank(key.1.len())?);
        let mut view = View { field, sources: memory::copied(&key.1)? };
        view.renew(&self.fields, |_| true);
        Ok(FIRST_VIEW + *places.entry(key).or_insert(self.search.views.push(view)))
    }

    /// One of [`fields`](Self::fields), or one that a search has put together.
    pub(crate) fn field_at(&self, index: i64) -> Result<&ZoneField> {
        let view = usize::try_from(index)
            .ok()
            .and_then(|index| self.search.views.get(index.checked_sub(FIRST_VIEW)?));
        view.map_or_else(|| item(&self.fields, index, "field"), |view| Ok(&view.field))
    }

    /// Puts the values in place wherever the zone has their quantity, under whatever name, and adds the rest.
    pub(super) fn attach_field(&mut self, name: &str, location: GridLocation, new: ZoneArray) -> Result<()> {
        let (here, count) = (self.fields_at(location)?, new.components);
        let twin = here.named(name).map(|at| &self.fields[at]).filter(|twin| twin.name() == name);
        if let Some(twin) = twin.filter(|twin| twin.array.components != count) {
            return Err(other_components(name, twin.array.components, count));
        }
        // For each field that is overwritten, the new component and its own.
        let (mut overwrites, mut missing) = (HashMap::<usize, Vec<[usize; 2]>>::new(), Vec::new());
        for from in 0..count {
            let own_name = component_name(name, from, count);
            let mut known = here.components_named(&own_name).peekable();
            if known.peek().is_none() {
                memory::push(&mut missing, from)?;
            }
            known.try_for_each(|old| {
                memory::push(overwrites.entry(old.field).or_default(), [from, old.component])
            })?;
        }
        if overwrites.is_empty() {
            return self.push_fields(vec![ZoneField::over_zone(name, location, new)]);
        }
        let found = if twin.is_none() && count > 1 { here.pieces_of(name)?.len() } else { 0 };
        if found > count {
            return Err(other_components(name, found, count));
        }
        for (&place, components) in &overwrites {
            let old = &self.fields[place];
            // Planes may move from one side to the other only if no component is left as it was.
            let is_whole = components.len() >= old.array.components && old.array.sizes == new.sizes;
            if !is_whole && !old.array.has_rows_of(&new) {
                return Err(error!(
                    Argument,
                    "the new values have another shape or rind than the {:?} x {} of {:?} that they replace",
                    old.array.sizes,
                    old.array.components,
                    old.name
                ));
            }
        }
        let scalar = |&from: &usize| {
            let mut array = new.blank(1)?;
            array.copy_component(0, &new, from);
            Ok(ZoneField::over_zone(&component_name(name, from, count), location, array))
        };
        self.push_fields(missing.iter().map(scalar).collect::<Result<_>>()?)?;
        for (&place, components) in &overwrites {
            components.iter().for_each(|&[from, to]| self.fields[place].array.copy_component(to, &new, from));
        }
        for place in 0..self.search.views.count() {
            if let Some(view) = self.search.views.get_mut(place) {
                view.renew(&self.fields, |field| overwrites.contains_key(&field));
            }
        }
        Ok(())
    }

    fn push_fields(&mut self, fields: Vec<ZoneField>) -> Result<()> {
        memory::reserve(&mut self.fields, fields.len())?;
        for field in fields {
            let (index, place) = (&mut self.search.index, self.fields.len());
            if index.get_mut().is_some_and(|index| add_to_index(index, &field, place).is_err()) {
                // Memory is short. The next search builds the index anew, or says so.
                index.take();
            }
            self.fields.push(field);
        }
        Ok(())
    }
}

impl View {
    fn renew(&mut self, fields: &[ZoneField], has_changed: impl Fn(usize) -> bool) {
        for (to, source) in self.sources.iter().enumerate().filter(|(_, source)| has_changed(source.field)) {
            self.field.array.copy_component(to, &fields[source.field].array, source.component);
        }
    }
}

impl ZoneField {
    fn over_zone(name: &str, location: GridLocation, array: ZoneArray) -> Self {
        Self { name: Name::new(name), holder: Name::default(), location, points: None, array }
    }
}

impl ZoneArray {
    fn has_rows_of(&self, other: &Self) -> bool {
        self.sizes == other.sizes && self.held_rind() == other.held_rind()
    }

    /// Zeros in the same rows.
    fn blank(&self, components: usize) -> Result<Self> {
        let values = memory::zeroed((self.values.len() / self.components).saturating_mul(components))?;
        Ok(Self { values, components, sizes: self.sizes.clone(), rind: self.rind.clone(), ..*self })
    }

    /// The arrays have the same sizes.
    fn copy_component(&mut self, to: usize, source: &Self, from: usize) {
        let rows =
            self.values.chunks_exact_mut(self.components).zip(source.values.chunks_exact(source.components));
        rows.for_each(|(row, source)| row[to] = source[from]);
        (self.rind, self.has_rind) = (source.rind.clone(), source.has_rind);
    }
}
