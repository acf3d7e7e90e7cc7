//! Finds the items of a list by a key, such as a name, in constant time.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::iter::Copied;
use std::slice;

use crate::base::error::{Error, Result, error, listed};
use crate::base::memory;

/// It stores only the hash of each key, so a caller compares the key of each candidate that it is given.
#[derive(Clone, Debug, Default)]
pub struct KeyIndex {
    /// The places of the items with each hash, ascending.
    places: HashMap<u64, Vec<usize>>,
}

impl KeyIndex {
    pub fn of<K: Hash>(keys: impl IntoIterator<Item = K>) -> Result<Self> {
        let mut index = Self::default();
        keys.into_iter().enumerate().try_for_each(|(place, key)| index.insert(key, place))?;
        Ok(index)
    }

    pub fn insert(&mut self, key: impl Hash, place: usize) -> Result<()> {
        self.places
            .try_reserve(1)
            .map_err(|_| error!(Memory, "cannot allocate room for an index of names"))?;
        let places = self.places.entry(self.places.hasher().hash_one(key)).or_default();
        memory::reserve(places, 1)?;
        places.insert(places.partition_point(|&earlier| earlier < place), place);
        Ok(())
    }

    pub fn remove(&mut self, key: impl Hash, place: usize) {
        if let Some(places) = self.places.get_mut(&self.places.hasher().hash_one(key)) {
            let _ = places.binary_search(&place).map(|at| places.remove(at));
        }
    }

    /// The places, ascending, of all items with this key, and very rarely of others.
    pub fn candidates(&self, key: impl Hash) -> Copied<slice::Iter<'_, usize>> {
        self.places.get(&self.places.hasher().hash_one(key)).map_or(&[][..], Vec::as_slice).iter().copied()
    }

    /// For an index of names: the first of `items` with this name, or an error that lists the names.
    pub fn first_named<T>(
        &self,
        items: &[T],
        name_of: fn(&T) -> &str,
        name: &str,
        noun: &str,
    ) -> Result<usize> {
        let found = self.candidates(name).find(|&place| name_of(&items[place]) == name);
        found.ok_or_else(|| not_found(items.iter().map(name_of), name, noun))
    }
}

/// The error for a name that is not among `names`, which it lists.
pub fn not_found<'a>(names: impl Iterator<Item = &'a str>, name: &str, noun: &str) -> Error {
    match listed(names.map(|known| format!("{known:?}"))) {
        names if names.is_empty() => error!(Argument, "no {noun} is named {name:?}; there is none"),
        names => error!(Argument, "no {noun} is named {name:?}; the names are {names}"),
    }
}
