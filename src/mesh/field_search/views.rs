//! Fields that a search puts together from the mesh's own: a component, a vector, or the values of several patches.
//! Each is a copy, which is renewed in place whenever one of its sources changes.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;

use super::Component;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::mesh::extent::{NO_ROW, RowMap};
use crate::mesh::{Field, Mesh};

/// The source of each component of a view, on one extent.
pub type Piece = Vec<Component>;

/// How one component of a field is copied into one of a view.
pub struct Feed {
    source: Component,
    component: usize,
    rows: Arc<RowMap>,
}

#[derive(Default)]
pub struct FieldViews {
    /// They never move, since C keeps pointers into them while other threads search.
    views: boxcar::Vec<Field>,
    registry: Mutex<ViewRegistry>,
}

#[derive(Default)]
struct ViewRegistry {
    by_content: HashMap<(String, Vec<Piece>), usize>,
    /// For each of the mesh's fields, what it gives to which view.
    by_source: HashMap<usize, Vec<(usize, Feed)>>,
}

impl FieldViews {
    pub fn get(&self, view: usize) -> Option<&Field> {
        self.views.get(view)
    }

    pub fn find_or_make(&self, name: &str, pieces: Vec<Piece>, mesh: &Mesh) -> Result<usize> {
        let (mut registry, content) = (self.registry.lock(), (name.to_owned(), pieces));
        if let Some(&view) = registry.by_content.get(&content) {
            return Ok(view);
        }
        let (field, feeds) = assemble(name, &content.1, mesh)?;
        let view = self.views.push(field);
        feeds
            .into_iter()
            .for_each(|feed| registry.by_source.entry(feed.source.field).or_default().push((view, feed)));
        registry.by_content.insert(content, view);
        Ok(view)
    }

    /// Passes on the new values of the mesh's field at `place`.
    pub fn renew(&mut self, place: usize, source: &Field) {
        for (view, feed) in self.registry.get_mut().by_source.get(&place).into_iter().flatten() {
            if let Some(view) = self.views.get_mut(*view) {
                view.copy_component(feed.component, source, feed.source.component, &feed.rows);
            }
        }
    }
}

/// The items of all pieces, ascending, and the place among them of each piece's rows. Where pieces overlap, the last
/// one counts.
fn joined_extent(firsts: &[&Field]) -> Result<(Vec<i32>, Vec<Vec<usize>>)> {
    let (mut all, mut places) = (Vec::new(), memory::with_capacity(firsts.len())?);
    for (piece, field) in firsts.iter().enumerate() {
        memory::reserve(&mut all, field.row_count())?;
        all.extend(field.items()?.iter().zip(0usize..).map(|(&item, row)| (item, piece, row)));
        places.push(memory::filled(field.row_count(), NO_ROW)?);
    }
    all.sort_unstable();
    let mut items = Vec::new();
    for &(item, piece, row) in all.chunk_by(|one, other| one.0 == other.0).filter_map(<[_]>::last) {
        places[piece][row] = items.len();
        memory::push(&mut items, item)?;
    }
    Ok((items, places))
}

/// `rows`, followed by the way from there to `places`.
fn followed_by(rows: RowMap, places: Option<&[usize]>) -> Result<RowMap> {
    Ok(match (rows, places) {
        (rows, None) => rows,
        (RowMap::Same, Some(places)) => RowMap::Each(memory::copied(places)?),
        (RowMap::Each(rows), Some(places)) => {
            RowMap::Each(memory::collect(rows.iter().map(|&row| places[row]))?)
        }
    })
}

/// The field that the pieces make, and how each of their components gets into it.
pub fn assemble(name: &str, pieces: &[Piece], mesh: &Mesh) -> Result<(Field, Vec<Feed>)> {
    let firsts = memory::collect(pieces.iter().map(|piece| &mesh.fields[piece[0].field]))?;
    let (ids, places) = match firsts[..] {
        [only] => (only.ids().map(memory::copied).transpose()?, Vec::new()),
        _ => joined_extent(&firsts).map(|(items, places)| (Some(items), places))?,
    };
    let (rows, components) = (ids.as_ref().map_or(firsts[0].row_count(), Vec::len), pieces[0].len());
    let mut view = Field::new(name, firsts[0].location, ids, components, memory::zeroed(rows * components)?);
    view.extras = firsts[0].extras.after_renumbering();
    let mut feeds = Vec::new();
    for (at, (piece, first)) in pieces.iter().zip(firsts).enumerate() {
        for (component, &source) in piece.iter().enumerate() {
            let field = &mesh.fields[source.field];
            let rows = match feeds.last().filter(|last: &&Feed| last.source.field == source.field) {
                Some(last) => last.rows.clone(),
                None => {
                    let differs = || error!(Argument, "the components of {name:?} cover different items");
                    let rows = field.rows_in(first)?.ok_or_else(differs)?;
                    Arc::new(followed_by(rows, places.get(at).map(Vec::as_slice))?)
                }
            };
            view.copy_component(component, field, source.component, &rows);
            memory::push(&mut feeds, Feed { source, component, rows })?;
        }
    }
    Ok((view, feeds))
}
