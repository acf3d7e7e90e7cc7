//! What only one format can hold of a mesh or a field, kept so that its writer can put it back.

use std::any::Any;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// A type that a format defines for itself. The model carries it along without looking inside.
pub trait Extra: Send + Sync + RefUnwindSafe + 'static {
    /// True if it holds no node, cell or face ids, so that it stays valid when those change.
    fn survives_renumbering(&self) -> bool {
        false
    }

    /// What a user would miss in a format that cannot hold it, as the end of "dropped ...".
    fn in_words(&self) -> Option<&'static str> {
        None
    }
}

/// One value, seen both as its own type and as an [`Extra`].
#[derive(Clone)]
struct KeptExtra {
    value: Arc<dyn Any + Send + Sync + RefUnwindSafe>,
    extra: Arc<dyn Extra>,
}

/// At most one value of each [`Extra`] type.
#[derive(Clone, Default)]
pub struct Extras {
    kept: Vec<KeptExtra>,
    /// What the source had and the mesh lacks, in words. No writer can put that back.
    lost: Vec<String>,
}

impl Extras {
    pub fn keep<T: Extra>(&mut self, extra: T) {
        let extra = Arc::new(extra);
        self.kept.retain(|kept| !(&*kept.value as &dyn Any).is::<T>());
        self.kept.push(KeptExtra { value: extra.clone(), extra });
    }

    pub fn get<T: Extra>(&self) -> Option<&T> {
        self.kept.iter().find_map(|kept| (&*kept.value as &dyn Any).downcast_ref())
    }

    pub fn note_lost(&mut self, what: String) {
        self.lost.push(what);
    }

    pub fn kept_in_words(&self) -> impl Iterator<Item = &'static str> {
        self.kept.iter().filter_map(|kept| kept.extra.in_words())
    }

    pub fn lost_in_words(&self) -> &[String] {
        &self.lost
    }

    /// For a mesh or a field that is made from this one, with other nodes, cells or faces.
    pub fn after_renumbering(&self) -> Self {
        let (kept, outdated): (Vec<_>, Vec<_>) =
            self.kept.iter().cloned().partition(|kept| kept.extra.survives_renumbering());
        let newly_lost = outdated.iter().filter_map(|kept| kept.extra.in_words().map(String::from));
        Self { kept, lost: self.lost.iter().cloned().chain(newly_lost).collect() }
    }
}

impl fmt::Debug for Extras {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.kept_in_words()).finish()
    }
}
