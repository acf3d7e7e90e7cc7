//! What one read, write or build carries along: its options, its progress callback and its warnings.

use std::cell::{Cell, RefCell};
use std::ffi::CStr;
use std::path::{Path, PathBuf};

use super::error::{Error, Result, counted, error};
use super::options::{OptionInfo, Options, STRICT_OPTION, THREADS_OPTION};
use super::parallel::Threads;

/// Past this many, warnings are only counted.
const MOST_WARNINGS: usize = 1000;

pub mod stage {
    use std::ffi::CStr;

    pub const READING: &CStr = c"reading";
    pub const BUILDING_CELLS: &CStr = c"building cells";
    pub const MATCHING_FACES: &CStr = c"matching faces";
    pub const CHECKING: &CStr = c"checking";
    pub const WRITING: &CStr = c"writing";
}

pub struct Job {
    options: Options,
    /// The file that its errors and warnings name.
    file: Option<PathBuf>,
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

/// Runs `work` on a file, and puts the file's name on its error and its warnings.
pub fn on_file<T>(
    path: &Path,
    options: &Options,
    work: impl FnOnce(&Job) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let job = Job::for_file(Some(path), options);
    let result = work(&job).map_err(|error| error.in_file(path))?;
    Ok((result, job.finish()?))
}

/// Puts a file's name in front of each warning.
pub fn with_path(path: &Path, warnings: Vec<String>) -> Vec<String> {
    warnings.iter().map(|warning| format!("{}: {warning}", path.display())).collect()
}

impl Job {
    pub fn new(options: &Options) -> Self {
        Self::for_file(None, options)
    }

    pub fn for_file(file: Option<&Path>, options: &Options) -> Self {
        let threads = Threads::new(options.value_of(&THREADS_OPTION).and_then(|count| count.parse().ok()));
        Self { options: options.clone(), file: file.map(Path::to_owned), ..Self::unattended(threads) }
    }

    /// For work that a query starts, where there is no callback and no option.
    pub fn unattended(threads: Threads) -> Self {
        Self {
            options: Options::new(),
            file: None,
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
        self.options.value_of(option)
    }

    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    pub fn with_file_name(&self, error: Error) -> Error {
        error.in_file_if_any(self.file())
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
        self.enforce_strictness().map_err(|error| self.with_file_name(error))?;
        Ok(match self.file() {
            Some(path) => with_path(path, self.take_warnings()),
            None => self.take_warnings(),
        })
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
        let Some(callback) = &self.options.progress else { return Ok(()) };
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
