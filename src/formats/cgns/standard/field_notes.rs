//! Our own descriptors, for what the standard cannot say of a field. Stored files have them, so they never change.

use crate::formats::cgns::tree::Node;
use crate::mesh::Location;

/// Under an array whose name would not bring its field back.
pub const FIELD_NOTE: &str = "Field";
/// Under a sub-region whose rows lie where the standard has no elements. Its text is a [`Location::name`].
pub const LOCATION_NOTE: &str = "FieldLocation";
/// The array of such a sub-region that tells each row's item, together with the row's vertex:
///
/// | Location | Vertex | `FieldItem` |
/// |---|---|---|
/// | `faces`, of lines | the face | the element number of its owner |
/// | `edges` | one end | the other end |
/// | `cell_nodes` | the node | the element number of the cell |
/// | `regions` | a node of the region | its id |
pub const ITEM_ARRAY: &str = "FieldItem";

/// Which component of which field an array is.
#[derive(PartialEq)]
pub struct FieldNote {
    pub name: String,
    pub component: usize,
    pub count: usize,
}

impl FieldNote {
    /// As in `2 of 3: "wall/shear"`. The quotes keep blanks at the ends of the name.
    pub fn text(&self) -> String {
        format!("{} of {}: \"{}\"", self.component + 1, self.count, self.name)
    }

    pub fn of(array: Node) -> Option<Self> {
        let text = String::from_utf8(array.child(FIELD_NOTE).ok()??.read::<u8>().ok()?).ok()?;
        let (place, name) = text.strip_suffix('"')?.split_once(": \"")?;
        let (number, count) = place.split_once(" of ")?;
        Some(Self {
            name: name.into(),
            component: number.parse::<usize>().ok()?.checked_sub(1)?,
            count: count.parse().ok()?,
        })
    }
}

pub fn noted_location(holder: Node) -> Option<Location> {
    let text = holder.child(LOCATION_NOTE).ok()??.text().ok()?;
    [Location::Faces, Location::Edges, Location::CellNodes, Location::Regions]
        .into_iter()
        .find(|own| own.name() == text)
}
