//! What one read, write or build carries along: its settings, its progress callback and its warnings.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ffi::CStr;
use std::sync::Arc;

use crate::error::{Result, counted, error};
use crate::parallel::Threads;

/// Past this many, warnings are only counted.
const MOST_WARNINGS: usize = 1000;

/// One key that [`Options::set`](crate::Options::set) accepts.
#[derive(Clone, Copy, Debug)]
pub struct OptionInfo {
    pub(crate) key: &'static str,
    pub(crate) values: Values,
    pub(crate) default: &'static str,
    pub(crate) on_read: bool,
    pub(crate) on_write: bool,
    pub(crate) summary: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub enum Values {
    Flag,
    OneOf(&'static [&'static str]),
    FormatName,
    CountUpTo(usize),
    CountOrLast,
    PositiveReal,
    Name,
}

pub const STRICT_OPTION: OptionInfo = OptionInfo {
    key: "strict",
    values: Values::Flag,
    default: "false",
    on_read: true,
    on_write: true,
    summary: "fail, and write nothing, where something would be lost or repaired",
};

pub type ProgressFn = dyn Fn(&'static CStr, f64) -> bool + Send + Sync;

/// Option values, already checked and in their canonical spelling.
#[derive(Clone, Default)]
pub struct Settings {
    pub values: BTreeMap<&'static str, String>,
    pub progress: Option<Arc<ProgressFn>>,
}

pub mod stage {
    use std::ffi::CStr;

    pub const READING: &CStr = c"reading";
    pub const BUILDING_CELLS: &CStr = c"building cells";
    pub const MATCHING_FACES: &CStr = c"matching faces";
    pub const CHECKING: &CStr = c"checking";
    pub const WRITING: &CStr = c"writing";
}

pub struct Job {
    settings: Settings,
    pub threads: Threads,
    warnings: RefCell<Vec<String>>,
    unlisted_warnings: Cell<usize>,
    /// The warnings that the option `strict` makes an error of.
    offences: RefCell<Vec<String>>,
    reported: Cell<(&'static CStr, f64)>,
    cancelled: Cell<bool>,
    /// The rows written so far, and those of the whole file.
    rows: Cell<(usize, usize)>,
}

impl Job {
    pub fn new(settings: &Settings) -> Self {
        let threads = Threads::new(settings.values.get("threads").and_then(|count| count.parse().ok()));
        Self { settings: settings.clone(), ..Self::unattended(threads) }
    }

    /// For work that a query starts, where there is no callback and no option.
    pub fn unattended(threads: Threads) -> Self {
        Self {
            settings: Settings::default(),
            threads,
            warnings: RefCell::default(),
            unlisted_warnings: Cell::new(0),
            offences: RefCell::default(),
            reported: Cell::new((c"", 0.0)),
            cancelled: Cell::new(false),
            rows: Cell::new((0, 0)),
        }
    }

    /// The option's value, if the caller set it.
    pub fn given(&self, option: &OptionInfo) -> Option<&str> {
        self.settings.values.get(option.key).map(String::as_str)
    }

    pub fn given_keys(&self) -> impl Iterator<Item = &'static str> {
        self.settings.values.keys().copied()
    }

    pub fn flag(&self, option: &OptionInfo) -> bool {
        self.given(option).unwrap_or(option.default) == "true"
    }

    pub fn warn(&self, message: String) {
        if self.flag(&STRICT_OPTION) && self.offences.borrow().len() < MOST_WARNINGS {
            self.offences.borrow_mut().push(message.clone());
        }
        self.remark(message);
    }

    /// A warning of what loses nothing or was asked for, which `strict` lets pass.
    pub fn remark(&self, message: String) {
        let mut warnings = self.warnings.borrow_mut();
        if warnings.len() < MOST_WARNINGS {
            warnings.push(message);
        } else {
            self.unlisted_warnings.set(self.unlisted_warnings.get() + 1);
        }
    }

    pub fn enforce_strictness(&self) -> Result<()> {
        match &self.offences.borrow()[..] {
            [] => Ok(()),
            offences => {
                Err(error!(Unsupported, "strict=true forbids these changes: {}", offences.join("; ")))
            }
        }
    }

    /// The warnings of work that has gone well, unless `strict` forbids one.
    pub fn finish(&self) -> Result<Vec<String>> {
        self.enforce_strictness().map(|()| self.take_warnings())
    }

    pub fn take_warnings(&self) -> Vec<String> {
        let mut warnings = self.warnings.take();
        match self.unlisted_warnings.take() {
            0 => {}
            more => warnings.push(format!("and {}", counted(more, "more warning"))),
        }
        warnings
    }

    /// Starts the writing stage, whose progress is counted in rows of numbers.
    pub fn expect_rows(&self, total: usize) -> Result<()> {
        self.enforce_strictness()?;
        self.rows.set((0, total));
        self.wrote_rows(0)
    }

    pub fn wrote_rows(&self, count: usize) -> Result<()> {
        let (done, total) = self.rows.get();
        self.rows.set((done + count, total));
        self.report(stage::WRITING, (done + count) as u64, total as u64)
    }

    /// Calls back at most once per percent of a stage, and never with less than before.
    pub fn report(&self, stage: &'static CStr, done: u64, total: u64) -> Result<()> {
        let Some(callback) = &self.settings.progress else { return Ok(()) };
        let fraction = if done >= total { 1.0 } else { done as f64 / total as f64 };
        let (last_stage, last) = self.reported.get();
        let due = stage != last_stage || fraction >= last + 0.01 || (fraction == 1.0 && last < 1.0);
        if due && !self.cancelled.get() {
            self.reported.set((stage, fraction));
            self.cancelled.set(!callback(stage, fraction));
        }
        if self.cancelled.get() {
            Err(error!(Cancelled, "the progress callback cancelled the call"))
        } else {
            Ok(())
        }
    }
}
