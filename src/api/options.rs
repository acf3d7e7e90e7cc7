//! The list of all options, by which a key is checked.

use std::collections::HashSet;

use crate::base::error::{Result, error};
use crate::base::options::{OptionInfo, Options, STRICT_OPTION, THREADS_OPTION};
use crate::formats::{FORMAT_OPTION, Format, INPUT_FORMAT_OPTION, formats};
use crate::topology::{ORDER_OPTION, ORIENT_OPTION, POLYHEDRA_OPTION, SCALE_OPTION};

impl Options {
    /// The options that every format shares. [`Format::options`] has the others.
    pub fn common() -> &'static [OptionInfo] {
        &[
            FORMAT_OPTION,
            INPUT_FORMAT_OPTION,
            STRICT_OPTION,
            ORDER_OPTION,
            POLYHEDRA_OPTION,
            ORIENT_OPTION,
            SCALE_OPTION,
            THREADS_OPTION,
        ]
    }

    /// Sets one option. An unknown key or value is an error that lists the valid ones.
    pub fn set(&mut self, key: &str, value: &str) -> Result<&mut Self> {
        let known = || Self::common().iter().chain(formats().iter().flat_map(Format::options));
        let Some(option) = known().find(|option| option.key == key) else {
            let mut seen = HashSet::new();
            let keys = Vec::from_iter(known().map(|option| option.key).filter(|&key| seen.insert(key)));
            return Err(error!(Argument, "unknown option {key:?}; the options are {}", keys.join(", ")));
        };
        self.set_known(option, value).map(|()| self)
    }
}
