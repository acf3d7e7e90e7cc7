//! What a format is to the rest of the library: a row of slots, each of which it may leave empty.

mod capacity;
mod contents;
mod losses;
mod steps;

use std::fmt;
use std::path::Path;

pub use capacity::{Capacity, Rule};
pub use contents::{Contents, Entry};
pub use steps::{AllSteps, OpenSeries, SeriesStart, SeriesWriter, StepsWriter};

use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::options::{OptionInfo, Options};
use crate::io::{Input, Source, plain_name};
use crate::mesh::{Field, Mesh, Report, Table};
use crate::topology::{Draft, simplified};

/// A probe's answer to "is this yours?".
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Recognition {
    No,
    /// Nothing speaks against it, but the content could be another format's too. The name then decides.
    Maybe,
    /// The content has a mark that only this format has.
    Sure,
}

impl Recognition {
    pub fn sure_if(has_its_mark: bool) -> Self {
        if has_its_mark { Self::Sure } else { Self::No }
    }
}

type Read<T> = fn(&mut Source, &Job) -> Result<T>;
type ReadFields = fn(&Mesh, &mut Source, &Job) -> Result<Vec<Field>>;
type ProbeFile = fn(&mut Input, &Path) -> Result<Recognition>;
type Write<T> = fn(&T, &Path, &Job) -> Result<()>;

/// A file format that the library knows.
pub struct Format {
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) suffixes: &'static [&'static str],
    pub(crate) options: &'static [OptionInfo],
    /// Those of `options` that only the format's own calls use, and not the reading or writing of a mesh.
    pub(crate) options_of_own_calls: &'static [OptionInfo],
    pub(crate) needs_hdf5: bool,

    /// Gets the input at its start, and may leave it anywhere. A file that it cannot make sense of is no error.
    pub(crate) probe_file: Option<ProbeFile>,
    pub(crate) probe_folder: Option<fn(&Source) -> Recognition>,

    // The option `input_format` passes the probes by, so each of these must refuse any input that is not its own.
    pub(crate) read_mesh: Option<Read<Draft>>,
    pub(crate) read_fields: Option<ReadFields>,
    pub(crate) read_table: Option<Read<Table>>,
    /// Lists what a file holds that is no mesh. It gives `None` for a mesh.
    pub(crate) outline: Option<Read<Option<Contents>>>,
    /// Holds a file against the format's own rules, whether or not it has a mesh.
    pub(crate) check: Option<Read<Report>>,
    /// The one of `options` that picks a time step to read, counted from 1.
    pub(crate) step_option: Option<OptionInfo>,

    pub(crate) write_mesh: Option<MeshWriter>,
    pub(crate) write_steps: Option<AllSteps>,
    pub(crate) open_series: Option<OpenSeries>,
    pub(crate) write_table: Option<Write<Table>>,
    pub(crate) copy: Option<WholeCopy>,
    /// The format of the separate file that holds the fields of this one's meshes.
    pub(crate) solution_format: Option<&'static Format>,
}

#[derive(Clone, Copy)]
pub struct MeshWriter {
    /// Whatever a mesh has beyond this is refused or reported before `write` is called.
    pub capacity: &'static Capacity,
    pub write: Write<Mesh>,
}

/// Converts a file to its own format without making a mesh of it, which keeps all that a mesh would lose.
#[derive(Clone, Copy)]
pub struct WholeCopy {
    /// Those of the format's options that a copy honours. Any other needs the mesh.
    pub options: &'static [OptionInfo],
    /// From the first path to the second. Returns the warnings.
    pub copy: fn(&Path, &Path, &Options) -> Result<Vec<String>>,
}

impl Format {
    /// Every slot empty, for a row to start from.
    pub(crate) const EMPTY: Self = Self {
        name: "",
        summary: "",
        suffixes: &[],
        options: &[],
        options_of_own_calls: &[],
        needs_hdf5: false,
        probe_file: None,
        probe_folder: None,
        read_mesh: None,
        read_fields: None,
        read_table: None,
        outline: None,
        check: None,
        step_option: None,
        write_mesh: None,
        write_steps: None,
        open_series: None,
        write_table: None,
        copy: None,
        solution_format: None,
    };

    /// The value of the option `format` that selects it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What its files hold, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The endings of a file name that select it, with their dots. `.gz` may follow.
    pub fn suffixes(&self) -> &'static [&'static str] {
        self.suffixes
    }

    /// Whether this build reads it.
    pub fn can_read(&self) -> bool {
        let has_a_reader =
            self.read_mesh.is_some() || self.read_fields.is_some() || self.read_table.is_some();
        has_a_reader && (cfg!(feature = "hdf5") || !self.needs_hdf5)
    }

    /// Whether this build writes it.
    pub fn can_write(&self) -> bool {
        self.write_mesh.is_some() || self.write_table.is_some()
    }

    /// Its own options.
    pub fn options(&self) -> &'static [OptionInfo] {
        self.options
    }

    /// Formats whose files start alike, such as Fluent's meshes and solutions, share the probe and readers of one.
    pub(crate) fn has_a_probe(&self) -> bool {
        self.probe_file.is_some() || self.probe_folder.is_some()
    }

    pub(crate) fn is_named_by(&self, path: &Path) -> bool {
        let name = plain_name(path);
        self.suffixes.iter().any(|suffix| name.ends_with(suffix))
    }

    /// Whether the option is one of its own that has an effect on a mesh.
    pub(crate) fn uses_for_meshes(&self, option: &OptionInfo) -> bool {
        option.is_among(self.options) && !option.is_among(self.options_of_own_calls)
    }

    /// Applies the options `order` and `polyhedra`, reports what the format cannot hold, and writes the rest.
    pub(crate) fn write(&self, mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
        let MeshWriter { capacity, write } = self.mesh_writer()?;
        let simpler = simplified(mesh, job)?;
        let mesh = simpler.as_ref().unwrap_or(mesh);
        capacity.report_losses(mesh, job)?;
        write(mesh, path, job)
    }

    /// Writes a mesh as it is, and leaves it to its solution file to report what is lost of the fields and steps.
    pub(crate) fn write_without_fields(&self, mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
        let MeshWriter { capacity, write } = self.mesh_writer()?;
        Capacity { fields: Rule::ALL, field_extras: Rule::ALL, steps: Rule::ALL, ..*capacity }
            .report_losses(mesh, job)?;
        write(mesh, path, job)
    }

    fn mesh_writer(&self) -> Result<MeshWriter> {
        self.write_mesh.ok_or_else(|| match self.write_table {
            Some(_) => error!(Unsupported, "this format holds a table, and no mesh"),
            None => error!(Unsupported, "{} files are read, but not written", self.name),
        })
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Format").field("name", &self.name).finish_non_exhaustive()
    }
}
