//! String options, the same in Rust, C, Fortran and the command. Each layer declares the keys that it uses, and
//! `api` knows them all.

use std::collections::BTreeMap;
use std::ffi::CStr;
use std::fmt;
use std::sync::Arc;

use super::error::{Result, error};
use super::parallel::MOST_THREADS;

pub const STRICT_OPTION: OptionInfo = OptionInfo {
    key: "strict",
    values: OptionValues::Flag,
    default: "false",
    on_read: true,
    on_write: true,
    summary: "fail, and write nothing, where something would be lost or repaired",
};

pub const THREADS_OPTION: OptionInfo = OptionInfo {
    key: "threads",
    values: OptionValues::CountUpTo(MOST_THREADS),
    default: "the available cores, at most 8; 1 under MPI",
    on_read: true,
    on_write: true,
    summary: "threads to use; MESHFERRY_THREADS sets the default",
};

/// One key that [`Options::set`] accepts.
#[derive(Clone, Copy, Debug)]
pub struct OptionInfo {
    pub(crate) key: &'static str,
    pub(crate) values: OptionValues,
    pub(crate) default: &'static str,
    pub(crate) on_read: bool,
    pub(crate) on_write: bool,
    pub(crate) summary: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub enum OptionValues {
    Flag,
    OneOf(&'static [&'static str]),
    /// One of the words that a function lists, such as the names of the formats.
    OneOfListed(fn() -> Vec<&'static str>),
    CountUpTo(usize),
    CountOrLast,
    PositiveReal,
    Name,
}

pub type ProgressFn = dyn Fn(&'static CStr, f64) -> bool + Send + Sync;

/// Settings for a read, a write or a build. One value can serve all three.
#[derive(Clone, Default)]
pub struct Options {
    /// By key. The values have been checked, and are in their canonical spelling.
    given: BTreeMap<&'static str, (OptionInfo, String)>,
    pub(crate) progress: Option<Arc<ProgressFn>>,
}

impl Options {
    /// Every option at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reports the stage's name and the fraction of it that is done, on the calling thread.
    /// Returning `false` cancels the call.
    pub fn set_progress(
        &mut self,
        callback: impl Fn(&str, f64) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        self.progress = Some(Arc::new(move |stage, fraction| callback(&stage.to_string_lossy(), fraction)));
        self
    }

    pub(crate) fn without_progress(mut self) -> Self {
        self.progress = None;
        self
    }

    /// A copy in which these options are back at their defaults.
    pub(crate) fn without(&self, unwanted: &[OptionInfo]) -> Self {
        let mut copy = self.clone();
        copy.given.retain(|_, (option, _)| !option.is_among(unwanted));
        copy
    }

    pub(crate) fn set_known(&mut self, option: &OptionInfo, value: &str) -> Result<()> {
        let Some(canonical) = option.canonical(value) else {
            return Err(error!(Argument, "option {} is {value:?}; expected {}", option.key, option.values()));
        };
        self.given.insert(option.key, (*option, canonical));
        Ok(())
    }

    /// The option's value, if the caller set it.
    pub(crate) fn value_of(&self, option: &OptionInfo) -> Option<&str> {
        self.given.get(option.key).map(|(_, value)| value.as_str())
    }

    /// The options that the caller set.
    pub(crate) fn given(&self) -> impl Iterator<Item = &OptionInfo> {
        self.given.values().map(|(option, _)| option)
    }

    /// A warning for each option of reading that the caller set in vain. `what` is the thing that was read.
    pub(crate) fn ignored_in_reading(
        &self,
        what: &str,
        is_used: impl Fn(&OptionInfo) -> bool,
    ) -> Vec<String> {
        let is_of_every_call = |option: &OptionInfo| option.is_among(&[STRICT_OPTION, THREADS_OPTION]);
        let ignored =
            self.given().filter(|option| option.on_read && !is_of_every_call(option) && !is_used(option));
        ignored
            .map(|option| format!("ignored the option {}, which has no effect on reading {what}", option.key))
            .collect()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(self.given.iter().map(|(key, (_, value))| (key, value))).finish()
    }
}

impl OptionInfo {
    /// The option's name.
    pub fn key(&self) -> &'static str {
        self.key
    }

    /// The values that it takes, in words.
    pub fn values(&self) -> String {
        match self.values {
            OptionValues::CountUpTo(most) => format!("1 to {most}"),
            OptionValues::CountOrLast => "a number from 1, or last".into(),
            OptionValues::PositiveReal => "a positive number".into(),
            OptionValues::Name => "a name".into(),
            _ => self.words().join(", "),
        }
    }

    /// What applies when it is not set, in words.
    pub fn default_value(&self) -> &'static str {
        self.default
    }

    /// Whether reading uses it.
    pub fn affects_reading(&self) -> bool {
        self.on_read
    }

    /// Whether writing uses it.
    pub fn affects_writing(&self) -> bool {
        self.on_write
    }

    /// What it does, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    pub(crate) fn is_among(&self, options: &[Self]) -> bool {
        options.iter().any(|option| option.key == self.key)
    }

    fn words(&self) -> Vec<&'static str> {
        match self.values {
            OptionValues::Flag => vec!["true", "false"],
            OptionValues::OneOf(words) => words.to_vec(),
            OptionValues::OneOfListed(list) => list(),
            OptionValues::CountOrLast => vec!["last"],
            OptionValues::CountUpTo(_) | OptionValues::PositiveReal | OptionValues::Name => Vec::new(),
        }
    }

    fn canonical(&self, value: &str) -> Option<String> {
        let value = value.trim();
        match self.values {
            OptionValues::CountUpTo(most) => {
                value.parse().ok().filter(|n| (1..=most).contains(n)).map(|n| n.to_string())
            }
            OptionValues::CountOrLast if value.parse::<u32>().is_ok_and(|count| count > 0) => {
                Some(value.to_owned())
            }
            OptionValues::PositiveReal => value
                .parse()
                .ok()
                .filter(|real: &f64| real.is_normal() && *real > 0.0)
                .map(|real| real.to_string()),
            OptionValues::Name => (!value.is_empty()).then(|| value.to_owned()),
            _ => self.words().into_iter().find(|word| word.eq_ignore_ascii_case(value)).map(String::from),
        }
    }
}
