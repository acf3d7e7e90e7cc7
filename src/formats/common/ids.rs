//! Ids for sets, in formats that need them distinct or within a range.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::base::job::Job;
use crate::mesh::Label;

/// Hands out ids that are distinct and within a format's range.
pub struct IdPool {
    valid: RangeInclusive<i32>,
    taken: HashSet<i32>,
    next: i32,
}

impl IdPool {
    pub fn new(valid: RangeInclusive<i32>) -> Self {
        Self { valid, taken: HashSet::new(), next: 0 }
    }

    /// Takes `id`, if it is valid and free.
    pub fn take(&mut self, id: i64) -> Option<i32> {
        i32::try_from(id).ok().filter(|&id| self.valid.contains(&id) && self.taken.insert(id))
    }

    /// The lowest free positive id.
    pub fn fresh(&mut self) -> i32 {
        loop {
            self.next += 1;
            if self.taken.insert(self.next) {
                return self.next;
            }
        }
    }

    /// Each label's own id where it can keep it, and otherwise a fresh one, with a warning.
    pub fn assign<'a>(&mut self, labels: impl Iterator<Item = &'a Label>, job: &Job) -> Vec<i32> {
        let kept: Vec<_> = labels.map(|label| (label, self.take(label.id))).collect();
        let renumber = |(label, kept): (&Label, Option<i32>)| {
            kept.unwrap_or_else(|| {
                let id = self.fresh();
                job.warn(format!("changed the id of {:?} from {} to {id}", label.name, label.id));
                id
            })
        };
        kept.into_iter().map(renumber).collect()
    }
}
