//! Names for sets and fields, in formats that cannot spell every name or need them distinct.

use std::collections::HashMap;

use crate::base::job::Job;

/// The name of the set that a writer makes for the items that are in none.
pub const UNASSIGNED: &str = "unassigned";

/// The name of a set that its file left unnamed.
pub fn default_name(noun: &str, id: i64) -> String {
    format!("{noun}_{id}")
}

/// Hands out names that differ in more than case.
#[derive(Default)]
pub struct NamePool {
    /// Each name in lower case, with the last number tried after it.
    taken: HashMap<String, usize>,
}

impl NamePool {
    /// Takes `name`, if it is free.
    pub fn take(&mut self, name: &str) -> bool {
        let key = name.to_lowercase();
        !self.taken.contains_key(&key) && self.taken.insert(key, 1).is_none()
    }

    /// `name`, or else the first free one of `name_2`, `name_3` and so on.
    pub fn fresh(&mut self, name: &str) -> String {
        let mut candidate = name.to_owned();
        while !self.take(&candidate) {
            let number = self.taken.entry(name.to_lowercase()).or_insert(1);
            *number += 1;
            candidate = format!("{name}_{number}");
        }
        candidate
    }

    /// Each name as `spell` writes it, and distinct. Names that need no change have first choice.
    pub fn assign<'a>(
        &mut self,
        names: impl IntoIterator<Item = &'a str>,
        spell: impl Fn(&str) -> String,
        job: &Job,
    ) -> Vec<String> {
        let names =
            Vec::from_iter(names.into_iter().map(|name| (name, spell(name) == name && self.take(name))));
        names
            .into_iter()
            .map(|(name, is_kept)| if is_kept { name.to_owned() } else { self.change(name, &spell, job) })
            .collect()
    }

    fn change(&mut self, name: &str, spell: impl Fn(&str) -> String, job: &Job) -> String {
        let changed = self.fresh(&spell(name));
        job.warn(format!("renamed {name:?} to {changed:?}"));
        changed
    }
}

/// For a format in which names may repeat: each name as `spell` writes it. Those that differ still do.
pub fn respell<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    spell: impl Fn(&str) -> String,
    job: &Job,
) -> Vec<String> {
    let (mut pool, mut changed) = (NamePool::default(), HashMap::new());
    names.clone().filter(|name| spell(name) == *name).for_each(|name| _ = pool.take(name));
    let spelt = |name: &'a str| match spell(name) == name {
        true => name.to_owned(),
        false => changed.entry(name).or_insert_with(|| pool.change(name, &spell, job)).clone(),
    };
    names.map(spelt).collect()
}
