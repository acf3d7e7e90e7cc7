//! A change in the order of items.

use crate::base::error::Result;
use crate::base::memory;

/// The place of an item that was left out.
pub const DROPPED: i32 = -1;

/// Where each item of one numbering lies in another. Leaving all in place costs no memory.
#[derive(Debug, Default)]
pub struct Renumbering(Option<Vec<i32>>);

impl Renumbering {
    pub fn new(places: Vec<i32>) -> Self {
        let unchanged = places.iter().zip(0..).all(|(&place, item)| place == item);
        Self((!unchanged).then_some(places))
    }

    pub fn is_unchanged(&self) -> bool {
        self.0.is_none()
    }

    /// The item's place, or [`DROPPED`].
    #[inline]
    pub fn place_of(&self, item: usize) -> i32 {
        self.0.as_ref().map_or(item as i32, |places| places[item])
    }

    /// This change, followed by another.
    pub fn then(self, next: Self) -> Self {
        let Some(mut places) = self.0 else { return next };
        places
            .iter_mut()
            .filter(|place| **place != DROPPED)
            .for_each(|place| *place = next.place_of(*place as usize));
        Self(Some(places))
    }

    /// The way back from the `count` places.
    pub fn inverse(&self, count: usize) -> Result<Self> {
        let Some(places) = &self.0 else { return Ok(Self(None)) };
        let mut items = memory::filled(count, DROPPED)?;
        for (&place, item) in places.iter().zip(0..).filter(|&(&place, _)| place != DROPPED) {
            items[place as usize] = item;
        }
        Ok(Self(Some(items)))
    }
}
