//! The two ways in which a format can hold several time steps.

use std::any::Any;
use std::path::Path;

use super::capacity::Capacity;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::options::Options;
use crate::mesh::Mesh;

/// Writes all the steps of a conversion.
#[derive(Clone, Copy)]
pub struct AllSteps {
    /// What it holds of each step.
    pub capacity: &'static Capacity,
    pub begin: fn(&Path) -> Result<Box<dyn StepsWriter>>,
}

/// Dropping it before the commit leaves the files as they were.
pub trait StepsWriter {
    /// Times are finite and rise. An iteration that is not known is -1.
    fn add_step(&mut self, mesh: &Mesh, time: f64, iteration: i64, job: &Job) -> Result<()>;
    fn commit(self: Box<Self>, job: &Job) -> Result<()>;
}

#[derive(Clone, Copy, PartialEq)]
pub enum SeriesStart {
    Create,
    Resume,
}

pub type OpenSeries = fn(&Path, &Options, SeriesStart) -> Result<Box<dyn SeriesWriter>>;

/// A series that a solver appends to. The public `Series` says what each call promises.
pub trait SeriesWriter: Send + Sync {
    fn times(&self) -> &[f64];
    fn iterations(&self) -> &[i64];
    fn write_mesh(&mut self, mesh: &Mesh, time: f64, iteration: i64) -> Result<Vec<String>>;
    fn truncate(&mut self, count: usize) -> Result<()>;
    /// For the calls that only one format has.
    fn as_any(&mut self) -> &mut dyn Any;
}
