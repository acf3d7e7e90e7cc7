//! String options, the same in Rust, C, Fortran and the command.

use std::fmt;
use std::sync::Arc;

use crate::error::{Result, error};
use crate::formats::{self, FORMAT_OPTION};
use crate::job::{OptionInfo, STRICT_OPTION, Settings, Values};
use crate::parallel::MOST_THREADS;
use crate::topology::{ORDER_OPTION, ORIENT_OPTION, POLYHEDRA_OPTION, SCALE_OPTION};

pub const THREADS_OPTION: OptionInfo = OptionInfo {
    key: "threads",
    values: Values::CountUpTo(MOST_THREADS),
    default: "the available cores, at most 8; 1 under MPI",
    on_read: true,
    on_write: true,
    summary: "threads to use; MESHFERRY_THREADS sets the default",
};

/// Settings for a read, a write or a build. One value can serve all three.
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) settings: Settings,
}

impl Options {
    /// Every option at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// The options that every format shares. [`Format::options`](crate::Format::options) has the others.
    pub fn common() -> &'static [OptionInfo] {
        &[
            FORMAT_OPTION,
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
        let known = || Self::common().iter().chain(formats::all_options());
        let Some(option) = known().find(|option| option.key == key) else {
            let keys: Vec<_> = known().map(|option| option.key).collect();
            return Err(error!(Argument, "unknown option {key:?}; the options are {}", keys.join(", ")));
        };
        let Some(value) = option.canonical(value) else {
            return Err(error!(Argument, "option {key} is {value:?}; expected {}", option.values()));
        };
        self.settings.values.insert(option.key, value);
        Ok(self)
    }

    /// Reports the stage's name and the fraction of it that is done, on the calling thread.
    /// Returning `false` cancels the call.
    pub fn set_progress(
        &mut self,
        callback: impl Fn(&str, f64) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        self.settings.progress =
            Some(Arc::new(move |stage, fraction| callback(&stage.to_string_lossy(), fraction)));
        self
    }

    pub(crate) fn without_progress(mut self) -> Self {
        self.settings.progress = None;
        self
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(&self.settings.values).finish()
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
            Values::CountUpTo(most) => format!("1 to {most}"),
            Values::CountOrLast => "a number from 1, or last".into(),
            Values::PositiveReal => "a positive number".into(),
            Values::Name => "a name".into(),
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

    fn words(&self) -> Vec<&'static str> {
        match self.values {
            Values::Flag => vec!["true", "false"],
            Values::OneOf(words) => words.to_vec(),
            Values::FormatName => formats::formats()
                .iter()
                .filter(|format| format.can_write())
                .map(|format| format.name())
                .collect(),
            Values::CountOrLast => vec!["last"],
            Values::CountUpTo(_) | Values::PositiveReal | Values::Name => Vec::new(),
        }
    }

    fn canonical(&self, value: &str) -> Option<String> {
        let value = value.trim();
        match self.values {
            Values::CountUpTo(most) => {
                value.parse().ok().filter(|n| (1..=most).contains(n)).map(|n| n.to_string())
            }
            Values::CountOrLast if value.parse::<u32>().is_ok_and(|count| count > 0) => {
                Some(value.to_owned())
            }
            Values::PositiveReal => value
                .parse()
                .ok()
                .filter(|real: &f64| real.is_normal() && *real > 0.0)
                .map(|real| real.to_string()),
            Values::Name => (!value.is_empty()).then(|| value.to_owned()),
            _ => self.words().into_iter().find(|word| word.eq_ignore_ascii_case(value)).map(String::from),
        }
    }
}
