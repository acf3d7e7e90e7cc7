//! A time series in any format that has one.

use std::fmt;
use std::path::Path;

use crate::base::error::Result;
use crate::base::job::with_path;
use crate::base::options::Options;
use crate::formats::{SeriesStart, SeriesWriter, output_format, series_format};
use crate::mesh::Mesh;

/// Writes a time series, a step at a time: for ParaView if the name ends in `.pvd` or the option `format` says so, and
/// otherwise as CGNS. The file is the index, and a folder with `.steps` after its name has the steps. One writer at a
/// time may use a series.
///
/// ```
/// use meshferry::{Location, Options, Series};
///
/// let mut mesh = meshferry::read("samples/duct.ugrid", &Options::new())?;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("run.pvd");
/// let mut series = Series::resume(&path, &Options::new())?;
/// for step in series.times().len()..3 {
///     mesh.add_field("Pressure", Location::Cells, None, 1, &[step as f64; 10])?;
///     series.write_mesh(&mesh, 0.1 * step as f64, step as i64)?;
/// }
/// # Ok::<(), meshferry::Error>(())
/// ```
///
/// Since 0.2.0.
pub struct Series {
    writer: Box<dyn SeriesWriter>,
    /// They go out with those of the first step.
    first_warnings: Vec<String>,
}

impl Series {
    /// Starts a series. One that is there stays readable until the first step replaces it.
    ///
    /// Since 0.2.0.
    pub fn create(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        Self::open(path.as_ref(), options, SeriesStart::Create)
    }

    /// Goes on with the series that is there, or starts one if there is no file.
    ///
    /// Since 0.2.0.
    pub fn resume(path: impl AsRef<Path>, options: &Options) -> Result<Self> {
        Self::open(path.as_ref(), options, SeriesStart::Resume)
    }

    fn open(path: &Path, options: &Options, start: SeriesStart) -> Result<Self> {
        let (name, open) = series_format(path, options)?;
        let asked = output_format(path, options).map(|format| format.name).filter(|&asked| asked != name);
        let surprise = asked.map(|asked| format!("wrote a {name} series, since the format {asked} has none"));
        Ok(Self {
            writer: open(path, options, start)?,
            first_warnings: with_path(path, Vec::from_iter(surprise)),
        })
    }

    /// The time of each finished step.
    ///
    /// Since 0.2.0.
    pub fn times(&self) -> &[f64] {
        self.writer.times()
    }

    /// The iteration of each finished step.
    ///
    /// Since 0.2.0.
    pub fn iterations(&self) -> &[i64] {
        self.writer.iterations()
    }

    /// Writes a mesh and its fields as the next step, and returns the warnings that are new. Once this returns, the
    /// step is on disk; a failure or a kill leaves the earlier steps. `time` must be later than the last. In CGNS,
    /// every step needs the same cells.
    ///
    /// Since 0.2.0.
    pub fn write_mesh(&mut self, mesh: &Mesh, time: f64, iteration: i64) -> Result<Vec<String>> {
        let warnings = self.writer.write_mesh(mesh, time, iteration)?;
        Ok([std::mem::take(&mut self.first_warnings), warnings].concat())
    }

    /// Keeps the first `count` steps and deletes the others, as a restart from an earlier state needs.
    ///
    /// Since 0.2.0.
    pub fn truncate(&mut self, count: usize) -> Result<()> {
        self.writer.truncate(count)
    }

    /// The format's own series, if it is of this type.
    pub(crate) fn downcast<T: 'static>(&mut self) -> Option<&mut T> {
        self.writer.as_any().downcast_mut()
    }
}

impl fmt::Debug for Series {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Series").field("steps", &self.times().len()).finish_non_exhaustive()
    }
}
