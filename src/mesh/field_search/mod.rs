//! Finds and updates a mesh's fields by the rule of `field_names`, in a time that does not grow with their number.

mod attach;
mod find;
mod views;

use once_cell::sync::OnceCell;

use super::extent::ExtentKey;
use super::field_names::{canonical, component_name, split_component};
use super::{Field, KeyIndex, Location, Mesh};
use crate::base::error::Result;

#[derive(Default)]
pub struct FieldSearch {
    /// Built at its first use, and then kept up to date.
    index: OnceCell<KeyIndex>,
    views: views::FieldViews,
}

/// The ways in which a field is looked for. Names are canonical.
#[derive(Hash)]
enum FieldKey<'a> {
    NamedOn(&'a str, ExtentKey),
    /// With whether it has no ids, and so covers all items.
    NamedAt(&'a str, Location, bool),
    /// With one of its stretches, if it is a part that [nests with other parts](parts_nest_at).
    NamedNear(&'a str, Location, i32),
    At(Location),
}

/// One component of one of the mesh's fields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Component {
    field: usize,
    component: usize,
}

/// Two parts at nodes may rightly disagree, as a contact and its region do, so there a part only nests with a whole.
fn parts_nest_at(location: Location) -> bool {
    matches!(location, Location::Cells | Location::Faces | Location::Regions)
}

fn stretches_for_nesting(field: &Field) -> Result<Vec<i32>> {
    if parts_nest_at(field.location) { field.stretches() } else { Ok(Vec::new()) }
}

fn add_to_index(index: &mut KeyIndex, field: &Field, place: usize) -> Result<()> {
    let (name, location) = (canonical(field.name()), field.location);
    let keys = [
        FieldKey::NamedOn(name, field.extent_key()),
        FieldKey::NamedAt(name, location, field.ids.is_none()),
        FieldKey::At(location),
    ];
    let near = stretches_for_nesting(field)?.into_iter().map(|at| FieldKey::NamedNear(name, location, at));
    keys.into_iter().chain(near).try_for_each(|key| index.insert(key, place))
}

/// A mesh's fields with their index.
#[derive(Clone, Copy)]
struct Indexed<'m> {
    fields: &'m [Field],
    index: &'m KeyIndex,
}

impl Mesh {
    fn indexed_fields(&self) -> Result<Indexed<'_>> {
        let index = self.field_search.index.get_or_try_init(|| {
            let mut index = KeyIndex::default();
            self.fields
                .iter()
                .enumerate()
                .try_for_each(|(at, field)| add_to_index(&mut index, field, at))
                .map(|()| index)
        })?;
        Ok(Indexed { fields: &self.fields, index })
    }
}

impl<'m> Indexed<'m> {
    /// The fields, oldest first, whose names mean `name` and that have the extent's key.
    fn named_on(self, name: &str, extent: ExtentKey) -> impl Iterator<Item = usize> {
        let candidates = self.index.candidates(FieldKey::NamedOn(canonical(name), extent));
        candidates.filter(move |&at| canonical(self.fields[at].name()) == canonical(name))
    }

    /// The fields, oldest first, whose names mean `name` and that cover all items at a location, or else only some.
    fn named_at(
        self,
        name: &str,
        location: Location,
        is_whole: bool,
    ) -> impl DoubleEndedIterator<Item = usize> {
        self.index.candidates(FieldKey::NamedAt(canonical(name), location, is_whole)).filter(move |&at| {
            let field = &self.fields[at];
            canonical(field.name()) == canonical(name)
                && field.location == location
                && field.ids.is_none() == is_whole
        })
    }

    /// The parts, some of them repeatedly, whose names mean `name` and that have ids in any of the stretches.
    fn named_near(self, name: &str, location: Location, stretches: &[i32]) -> impl Iterator<Item = usize> {
        let name = canonical(name);
        let in_stretch = move |&at: &i32| self.index.candidates(FieldKey::NamedNear(name, location, at));
        stretches.iter().flat_map(in_stretch).filter(move |&at| {
            canonical(self.fields[at].name()) == name && self.fields[at].location == location
        })
    }

    /// The component of a field that `name` stands for, if the field has several.
    fn component_of(self, field: usize, name: &str) -> Option<Component> {
        let (component, count) = (split_component(name)?.1, self.fields[field].components);
        let is_named_so = || component_name(self.fields[field].name(), component, count) == canonical(name);
        (count > 1 && component < count && is_named_so()).then_some(Component { field, component })
    }

    /// All the scalars and the components of other fields that `name` stands for, among the fields that `named` gives
    /// for a name.
    fn components_among(self, name: &str, named: impl Fn(&str) -> Vec<usize>) -> Vec<Component> {
        let scalars = named(name).into_iter().filter(|&at| self.fields[at].components == 1);
        let wholes = split_component(name).into_iter().flat_map(|(whole, _)| named(whole));
        let scalars = scalars.map(|field| Component { field, component: 0 });
        scalars.chain(wholes.filter_map(|field| self.component_of(field, name))).collect()
    }
}
