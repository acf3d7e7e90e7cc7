//! A .pvd file that a solver adds one step after another to.

use std::any::Any;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::CAPACITY_OF_A_STEP;
use super::collection::{Index, store_beside, write_step};
use super::store::Store;
use crate::base::error::{Result, counted, error};
use crate::base::job::{Job, on_file};
use crate::base::options::Options;
use crate::formats::contract::{SeriesStart, SeriesWriter};
use crate::mesh::Mesh;
use crate::topology::simplified;

struct PvdSeries {
    /// As the user spelt it, for messages.
    path: PathBuf,
    options: Options,
    store: Store,
    index: Index,
    /// False until the first step, unless a file was resumed.
    is_on_disk: bool,
    is_swept: bool,
    given_warnings: HashSet<String>,
}

pub fn open(path: &Path, options: &Options, start: SeriesStart) -> Result<Box<dyn SeriesWriter>> {
    let ((store, found), _) = on_file(path, options, |job| {
        let store = store_beside(path)?;
        let is_resumed = start == SeriesStart::Resume && store.index().try_exists().unwrap_or(true);
        is_resumed.then(|| Index::load(&store, job)).transpose().map(|found| (store, found))
    })?;
    Ok(Box::new(PvdSeries {
        path: path.to_owned(),
        options: options.clone(),
        store,
        is_on_disk: found.is_some(),
        index: found.unwrap_or_default(),
        is_swept: false,
        given_warnings: HashSet::new(),
    }))
}

impl PvdSeries {
    fn refuse_bad_step(&self, time: f64, iteration: i64) -> Result<()> {
        match self.index.times.last() {
            _ if !time.is_finite() => Err(error!(Argument, "the time is {time}; expected a finite one")),
            Some(&last) if time <= last => Err(error!(
                Argument,
                "the time {time} is not after the last step's, {last}; truncate the series to go back"
            )),
            _ if iteration < 0 => Err(error!(Argument, "the iteration is {iteration}; expected 0 or more")),
            _ => Ok(()),
        }
    }

    /// Replaces the index, unless that would lose the steps of another writer.
    fn replace_index(&mut self, index: Index, job: &Job) -> Result<()> {
        if self.is_on_disk && Index::load(&self.store, &Job::unattended(job.threads))? != self.index {
            return Err(error!(Io, "another writer has changed the series; resume it to go on"));
        }
        index.save(&self.store, job)?;
        (self.index, self.is_on_disk) = (index, true);
        Ok(())
    }

    fn append(&mut self, mesh: &Mesh, time: f64, iteration: i64, job: &Job) -> Result<()> {
        self.refuse_bad_step(time, iteration)?;
        let simpler = simplified(mesh, job)?;
        let mesh = simpler.as_ref().unwrap_or(mesh);
        CAPACITY_OF_A_STEP.report_losses(mesh, job)?;
        let (folder, mut longer) = (write_step(mesh, &self.store, &self.index, job)?, self.index.clone());
        longer.push(time, iteration, folder.name());
        self.replace_index(longer, job)?;
        folder.keep();
        // What an earlier run or a killed one left goes once, and not at every step.
        if !std::mem::replace(&mut self.is_swept, true) {
            self.store.keep_only(&self.index.folders);
        }
        Ok(())
    }

    fn cut(&mut self, count: usize, job: &Job) -> Result<()> {
        let steps = self.index.times.len();
        if count > steps {
            return Err(error!(Argument, "it has {}, and cannot keep {count}", counted(steps, "step")));
        } else if count < steps {
            let mut shorter = self.index.clone();
            shorter.truncate(count);
            self.replace_index(shorter, job)?;
            self.store.keep_only(&self.index.folders);
        }
        Ok(())
    }
}

impl SeriesWriter for PvdSeries {
    fn times(&self) -> &[f64] {
        &self.index.times
    }

    fn iterations(&self) -> &[i64] {
        &self.index.iterations
    }

    fn write_mesh(&mut self, mesh: &Mesh, time: f64, iteration: i64) -> Result<Vec<String>> {
        let (path, options) = (self.path.clone(), self.options.clone());
        let ((), mut warnings) = on_file(&path, &options, |job| self.append(mesh, time, iteration, job))?;
        warnings.retain(|warning| self.given_warnings.insert(warning.clone()));
        Ok(warnings)
    }

    fn truncate(&mut self, count: usize) -> Result<()> {
        let (path, options) = (self.path.clone(), self.options.clone());
        on_file(&path, &options, |job| self.cut(count, job)).map(drop)
    }

    fn as_any(&mut self) -> &mut dyn Any {
        self
    }
}
