//! Finds the field that a name stands for.

use std::collections::HashSet;

use super::views::Piece;
use super::{Component, FieldKey, Indexed};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::field_names::{canonical, component_name, count_components, split_component};
use crate::mesh::{Field, Location, Mesh, item, not_found};

/// The indices from here on are those of views. They are far from the others, which keep theirs as more are added.
const FIRST_VIEW: usize = 1 << 30;

impl Indexed<'_> {
    fn whole_field(self, field: usize) -> Piece {
        (0..self.fields[field].components).map(|component| Component { field, component }).collect()
    }

    /// The scalars that make up the field `name` together with the scalar `first`, its first component.
    fn joined_scalars(self, name: &str, first: usize) -> Option<Piece> {
        let extent = self.fields[first].extent_key();
        let scalar =
            |name: &str| self.named_on(name, extent).filter(|&at| self.fields[at].components == 1).last();
        let count = count_components(name, |component| scalar(component).is_some())?;
        let component =
            |at| Some(Component { field: scalar(&component_name(name, at, count))?, component: 0 });
        (0..count).map(component).collect()
    }

    /// What a name can stand for among the fields that cover all items, or among the others. The best comes first:
    /// fields of exactly that name, then of another with its meaning, then components, then scalars joined.
    fn pieces_named(self, name: &str, location: Location, is_whole: bool) -> impl Iterator<Item = Piece> {
        let spelt = move |is_exact: bool| {
            let named = self.named_at(name, location, is_whole).rev();
            named
                .filter(move |&at| (self.fields[at].name() == name) == is_exact)
                .map(move |at| self.whole_field(at))
        };
        let wholes = split_component(name)
            .into_iter()
            .flat_map(move |(whole, _)| self.named_at(whole, location, is_whole).rev());
        let components = wholes.filter_map(move |field| Some(vec![self.component_of(field, name)?]));
        // The first component ends in X or in _1.
        let firsts = [3, 4].into_iter().flat_map(move |count| {
            Vec::from_iter(self.named_at(&component_name(name, 0, count), location, is_whole).rev())
        });
        let joined = firsts.filter_map(move |first| self.joined_scalars(name, first));
        spelt(true).chain(spelt(false)).chain(components).chain(joined)
    }

    /// One piece that covers all items, or else the best piece of each extent, oldest first.
    fn pieces_to_show(self, name: &str, location: Location) -> Result<Vec<Piece>> {
        if let Some(whole) = self.pieces_named(name, location, true).next() {
            return Ok(vec![whole]);
        }
        let mut extents = HashSet::new();
        let is_new = |piece: &Piece| extents.insert(self.fields[piece[0].field].extent_key());
        let mut pieces = memory::collect(self.pieces_named(name, location, false).filter(is_new))?;
        pieces.sort_by_key(|piece| piece[0].field);
        Ok(pieces)
    }
}

impl Mesh {
    /// The field at a location that a name stands for.
    ///
    /// The name may be another with the same meaning, such as `Pressure` for `SV_P`. It may be that of one component,
    /// such as `VelocityX` or `Q_2`, or of the whole that such components make. A field over all items goes before
    /// others of its name. Those that each cover some faces, such as one for each patch, are joined. Elsewhere several
    /// parts are an error, and so is a name that stands for nothing.
    ///
    /// What has to be put together is not among [`fields`](Self::fields), but follows later changes to their values.
    ///
    /// Since 0.2.0.
    pub fn find_field(&self, name: &str, location: Location) -> Result<&Field> {
        self.field_at(self.find_field_index(name, location)? as i64)
    }

    /// The same as an index for [`field_at`](Self::field_at), which stays valid as fields are added.
    pub(crate) fn find_field_index(&self, name: &str, location: Location) -> Result<usize> {
        let indexed = self.indexed_fields()?;
        let pieces = if name.is_empty() { Vec::new() } else { indexed.pieces_to_show(name, location)? };
        match &pieces[..] {
            [] => {
                let here = indexed.index.candidates(FieldKey::At(location)).map(|at| self.fields[at].name());
                Err(not_found(here, name, &format!("field at {}", location.name())))
            }
            [only] if *only == indexed.whole_field(only[0].field) => Ok(only[0].field),
            // Parts may disagree where they meet, as the doping of two materials does at their nodes.
            [first, others @ ..]
                if others.iter().any(|other| location != Location::Faces || other.len() != first.len()) =>
            {
                Err(error!(
                    Argument,
                    "{} fields are named {name:?}, each on some of the {}; take them by index, with their ids",
                    pieces.len(),
                    location.name()
                ))
            }
            _ => Ok(FIRST_VIEW + self.field_search.views.find_or_make(name, pieces, self)?),
        }
    }

    /// One of [`fields`](Self::fields), or one that a search has put together.
    pub(crate) fn field_at(&self, index: i64) -> Result<&Field> {
        let view = usize::try_from(index)
            .ok()
            .and_then(|index| self.field_search.views.get(index.checked_sub(FIRST_VIEW)?));
        view.map_or_else(|| item(&self.fields, index, "field"), Ok)
    }

    /// For formats that show vectors as such: the scalars that end in X, Y and perhaps Z, joined, and all other fields.
    pub(crate) fn vectors_and_other_fields(&self) -> Result<(Vec<Field>, Vec<&Field>)> {
        let (indexed, mut vectors) = (self.indexed_fields()?, Vec::new());
        let mut is_joined = memory::zeroed::<bool>(self.fields.len())?;
        for (at, field) in self.fields.iter().enumerate().filter(|(_, field)| field.components == 1) {
            let Some(name) = canonical(field.name()).strip_suffix('X').filter(|name| !name.is_empty()) else {
                continue;
            };
            let is_taken = indexed.named_on(name, field.extent_key()).next().is_some();
            if let Some(piece) =
                indexed.joined_scalars(name, at).filter(|piece| !is_taken && piece[0].field == at)
            {
                piece.iter().for_each(|scalar| is_joined[scalar.field] = true);
                memory::push(&mut vectors, super::views::assemble(name, &[piece], self)?.0)?;
            }
        }
        let others =
            self.fields.iter().zip(is_joined).filter_map(|(field, is_joined)| (!is_joined).then_some(field));
        Ok((vectors, memory::collect(others)?))
    }
}
