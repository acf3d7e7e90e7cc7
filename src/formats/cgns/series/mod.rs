//! A time series: a small index, whose links lead to a file of the mesh and a file for each step.
//!
//! No file is ever changed. A step's file is whole before the index that names it replaces the old one, so a
//! kill at any moment leaves the steps that were finished.

mod index;
mod snapshot;
mod store;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use index::SeriesIndex;
use snapshot::Snapshot;
use store::Store;

use super::{container, write};
use crate::base::error::{ErrorKind, Result, counted, error};
use crate::base::job::{Job, on_file};
use crate::base::options::Options;
use crate::formats::cgns::document::{Container, Document};
use crate::formats::cgns::tree::Tree;
use crate::io::{Output, Source, ends_in_gz};
use crate::mesh::Mesh;

use crate::topology::simplified;

/// Writes a CGNS time series, a step at a time. `run.cgns` is its index, and the folder `run.cgns.steps`
/// beside it has the mesh and the steps. One writer at a time may use a series.
///
/// ```
/// use meshferry::cgns::Series;
/// use meshferry::{Location, Options};
///
/// let mut mesh = meshferry::read("samples/duct.ugrid", &Options::new())?;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("run.cgns");
/// let mut series = Series::resume(&path, &Options::new())?;
/// for step in series.times().len()..3 {
///     mesh.add_field("Pressure", Location::Cells, None, 1, &[step as f64; 10])?;
///     series.write_mesh(&mesh, 0.1 * step as f64, step as i64)?;
/// }
/// assert_eq!(meshferry::read(&path, &Options::new())?.fields()[0].values(), [2.0; 10]);
/// # Ok::<(), meshferry::Error>(())
/// ```
pub struct Series {
    /// As the user spelt it, for messages.
    path: PathBuf,
    options: Options,
    store: Store,
    container: Container,
    /// `None` before the first step.
    index: Option<SeriesIndex>,
    /// Read once a step's mesh has had its faces in another order than the first.
    stored_faces: Option<Arc<[write::FaceSection]>>,
    given_warnings: HashSet<String>,
}

impl Series {
    /// Starts a series. One that is there stays readable until the first step replaces it.
    pub fn create(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let path = path.as_ref();
        let new = |job: &Job| match ends_in_gz(path) {
            true => Err(error!(Argument, "a series cannot be gzipped; the option deflate compresses it")),
            false => {
                let container = container::chosen_container(path, job);
                container::refuse_if_not_built(container).and_then(|()| Ok((Store::beside(path)?, container)))
            }
        };
        let ((store, container), _) = on_file(path, options, new)?;
        Ok(Self {
            path: path.to_owned(),
            options: options.clone(),
            store,
            container,
            index: None,
            stored_faces: None,
            given_warnings: HashSet::new(),
        })
    }

    /// Goes on with the series that is there, in its container, or starts one if there is no file.
    pub fn resume(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        let mut series = Self::create(&path, options)?;
        if series.store.index.try_exists().unwrap_or(true) {
            let tree = Tree::open(path, options)?;
            series.index = Some(SeriesIndex::load(&tree).map_err(|error| error.in_file(&series.path))?);
            series.container = tree.container().unwrap_or(series.container);
        }
        Ok(series)
    }

    /// The time of each finished step.
    pub fn times(&self) -> &[f64] {
        self.index.as_ref().map_or(&[], |index| &index.times)
    }

    /// The iteration of each finished step.
    pub fn iterations(&self) -> &[i64] {
        self.index.as_ref().map_or(&[], |index| &index.iterations)
    }

    /// Writes a mesh's fields as the next step, and the mesh too if it is the first. Later steps need the same
    /// cells; where the nodes have moved, the step gets its own grid. Returns the warnings that are new.
    /// `time` must be later than the last.
    pub fn write_mesh(&mut self, mesh: &Mesh, time: f64, iteration: i64) -> Result<Vec<String>> {
        self.with_new_warnings(|series, job| {
            let simpler = simplified(mesh, job)?;
            let mesh = simpler.as_ref().unwrap_or(mesh);
            write::CAPACITY_OF_A_STEP.report_losses(mesh, job)?;
            let write = |series: &mut Self| {
                let stored_faces = series.stored_faces.clone();
                series.write(
                    &write::named_document(mesh, stored_faces.as_deref(), job)?,
                    time,
                    iteration,
                    job,
                )
            };
            match write(series) {
                // A mesh that was read back from the series has the same faces in another order.
                Err(cause) if cause.kind() == ErrorKind::Topology && series.stored_faces.is_none() => {
                    series.stored_faces =
                        Some(series.read_stored_faces(mesh, job).map_err(|_| cause)?.into());
                    write(series).inspect_err(|_| series.stored_faces = None)
                }
                outcome => outcome,
            }
        })
    }

    fn read_stored_faces(&self, mesh: &Mesh, job: &Job) -> Result<Vec<write::FaceSection>> {
        let quiet = Job::unattended(job.threads);
        let index = Tree::load(&mut Source::open(&self.store.index, &quiet)?, &quiet)?;
        let zone = index
            .root()
            .first_labelled("CGNSBase_t")?
            .map(|base| base.first_labelled("Zone_t"))
            .transpose()?;
        match zone.flatten().filter(|_| !self.times().is_empty()) {
            Some(zone) => write::read_face_sections(zone, mesh),
            None => Err(error!(Topology, "the series has no mesh yet")),
        }
    }

    fn with_new_warnings(&mut self, work: impl FnOnce(&mut Self, &Job) -> Result<()>) -> Result<Vec<String>> {
        let (path, options) = (self.path.clone(), self.options.clone());
        let ((), mut warnings) = on_file(&path, &options, |job| work(self, job))?;
        warnings.retain(|warning| self.given_warnings.insert(warning.clone()));
        Ok(warnings)
    }

    /// Like [`write_mesh`](Self::write_mesh), for a tree with one base and any zones. Their solutions, discrete
    /// data, integrals, motions and sub-regions with values are the step, and all else is written once.
    pub fn write_tree(&mut self, tree: &Tree, time: f64, iteration: i64) -> Result<Vec<String>> {
        self.with_new_warnings(|series, job| {
            tree.refuse_new_errors(job).and_then(|()| series.write(&tree.embedded()?, time, iteration, job))
        })
    }

    /// Keeps the first `count` steps and deletes the others, as a restart from an earlier state needs.
    pub fn truncate(&mut self, count: usize) -> Result<()> {
        let (path, options, steps) = (self.path.clone(), self.options.clone(), self.times().len());
        let cut = |job: &Job| match &mut self.index {
            _ if count > steps => {
                Err(error!(Argument, "it has {}, and cannot keep {count}", counted(steps, "step")))
            }
            Some(index) if count < steps => {
                let mut shorter = index.truncated(count)?;
                shorter.commit(&self.store.index, self.container, job)?;
                self.store.keep_only(&shorter.linked_files());
                *index = shorter;
                self.stored_faces = None;
                Ok(())
            }
            _ => Ok(()),
        };
        on_file(&path, &options, cut).map(drop)
    }

    fn write(&mut self, source: &Document, time: f64, iteration: i64, job: &Job) -> Result<()> {
        match self.times().last() {
            _ if !time.is_finite() => {
                return Err(error!(Argument, "the time is {time}; expected a finite one"));
            }
            Some(&last) if time <= last => {
                return Err(error!(
                    Argument,
                    "the time {time} is not after the last step's, {last}; truncate the series to go back"
                ));
            }
            _ if !(0..=i32::MAX.into()).contains(&iteration) => {
                return Err(error!(Argument, "the iteration is {iteration}; expected 0 to {}", i32::MAX));
            }
            _ => {}
        }
        let snapshot = Snapshot::of(source)?;
        if snapshot.has_steps() {
            return Err(error!(Argument, "the tree has several steps of its own; expected one state"));
        }
        let mut outputs = Vec::new();
        let mut prepare = |name: &str, document: &Document| {
            container::prepare(document, &self.store.path_of(name), self.container, job)
                .map(|output| outputs.push(output))
        };
        self.store.make_folder()?;
        let mut fresh = None;
        let index = match self.index.as_mut().filter(|index| !index.times.is_empty()) {
            Some(index) => index,
            None => {
                let name = self.store.free_name("mesh");
                prepare(&name, &snapshot.mesh_file()?)?;
                fresh.insert(SeriesIndex::new(&snapshot, &self.store.link_to(&name))?)
            }
        };
        let (name, step) = (
            self.store.free_name(&format!("step_{:06}", index.times.len() + 1)),
            index.plan_step(&snapshot, job)?,
        );
        prepare(&name, &snapshot.step_file(&step.moved_zones)?)?;
        Output::commit(outputs, job)?;
        self.store.sync();

        let steps = index.times.len();
        let outcome = index.add_step(&snapshot, step, &self.store.link_to(&name), time, iteration);
        if let Err(cause) = outcome.and_then(|()| index.commit(&self.store.index, self.container, job)) {
            *index = index.truncated(steps)?;
            return Err(cause);
        }
        // What an earlier run or a killed one left goes once, and not at every step.
        if !std::mem::replace(&mut self.store.is_swept, true) || steps == 0 {
            self.store.keep_only(&index.linked_files());
        }
        self.index = fresh.or(self.index.take());
        Ok(())
    }
}

impl std::fmt::Debug for Series {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Series")
            .field("path", &self.path)
            .field("steps", &self.times().len())
            .finish_non_exhaustive()
    }
}
