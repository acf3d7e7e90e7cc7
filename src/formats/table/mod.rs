//! The table of formats, and the choice among them: by content to read, by name to write.

#[cfg(test)]
mod tests;

use std::path::Path;

use super::common::look_alikes;
use super::contract::{Contents, Format, OpenSeries, Recognition};
use super::{cgns, csv, dfise, fluent, ugrid, vtu};
use crate::base::error::{Error, ErrorKind, Result, error};
use crate::base::job::{Job, stage};
use crate::base::options::{OptionInfo, OptionValues, Options};
use crate::io::Source;
use crate::mesh::{Field, Mesh, Report, Table};
use crate::topology::Draft;

/// The order settles only ties: between formats that may own an input, and between those with one suffix.
static FORMATS: [Format; 12] = [
    fluent::FORMAT,
    fluent::DATA_FORMAT,
    cgns::FORMAT,
    fluent::HDF5_FORMAT,
    dfise::FORMAT,
    dfise::DATA_FORMAT,
    dfise::PLOT_FORMAT,
    ugrid::FORMAT,
    vtu::FORMAT,
    vtu::BLOCKS_FORMAT,
    vtu::STEPS_FORMAT,
    csv::FORMAT,
];

pub const FORMAT_OPTION: OptionInfo = OptionInfo {
    key: "format",
    values: OptionValues::OneOfListed(|| names_of(formats(), Format::can_write)),
    default: "from the file name",
    on_read: false,
    on_write: true,
    summary: "the format to write",
};

pub const INPUT_FORMAT_OPTION: OptionInfo = OptionInfo {
    key: "input_format",
    values: OptionValues::OneOfListed(|| names_of(formats(), Format::has_a_probe)),
    default: "from the content",
    on_read: true,
    on_write: false,
    summary: "the format to read, whatever the content seems to be",
};

/// Every format that the library knows.
pub fn formats() -> &'static [Format] {
    &FORMATS
}

fn names_of(formats: &[Format], is_wanted: fn(&Format) -> bool) -> Vec<&'static str> {
    formats.iter().filter(|format| is_wanted(format)).map(Format::name).collect()
}

fn named(name: &str) -> Option<&'static Format> {
    formats().iter().find(|format| format.name == name)
}

/// A source whose format is known. It serves one read.
pub struct Opened<'a> {
    pub format: &'static Format,
    source: Source<'a>,
    /// Neither a signature nor the name nor an option speaks for the format.
    is_a_guess: bool,
    job: &'a Job,
}

pub fn open<'a>(path: &'a Path, job: &'a Job) -> Result<Opened<'a>> {
    job.report(stage::READING, 0, 1)?;
    let mut source = Source::open(path, job)?;
    let (format, recognition) = match job.given(&INPUT_FORMAT_OPTION).and_then(named) {
        Some(format) => (format, Recognition::Sure),
        None => recognise(formats(), &mut source, job)?,
    };
    if let Ok(input) = source.input() {
        input.reporting = true;
    }
    let is_a_guess = recognition == Recognition::Maybe && !format.is_named_by(path);
    Ok(Opened { format, source, is_a_guess, job })
}

fn probe(format: &Format, source: &mut Source) -> Result<Recognition> {
    if source.is_folder() {
        return Ok(format.probe_folder.map_or(Recognition::No, |probe| probe(source)));
    }
    let (path, input) = (source.path(), source.input()?);
    let recognition = format.probe_file.map_or(Ok(Recognition::No), |probe| probe(input, path))?;
    input.seek(0).map(|()| recognition)
}

/// The first format that is sure of the source. Failing that, of those that may own it, the one that its name gives,
/// or else the first.
fn recognise<'f>(formats: &'f [Format], source: &mut Source, job: &Job) -> Result<(&'f Format, Recognition)> {
    let mut possible = Vec::new();
    for format in formats {
        match probe(format, source)? {
            Recognition::Sure => return Ok((format, Recognition::Sure)),
            Recognition::Maybe => possible.push(format),
            Recognition::No => {}
        }
    }
    let path = source.path();
    if !source.is_folder() {
        look_alikes::refuse(source.input()?)?;
    }
    if let Some(format) = possible.iter().find(|format| format.is_named_by(path)).or(possible.first()) {
        return Ok((format, Recognition::Maybe));
    }
    let expected =
        format!("a mesh in one of the formats {}", names_of(formats, Format::has_a_probe).join(", "));
    Err(look_alikes::explain(look_alikes::unknown(source.input()?, &expected), path, job))
}

impl Opened<'_> {
    fn lacks(&self, what: &str) -> Error {
        error!(Unsupported, "a {} file holds no {what}", self.format.name)
    }

    fn explain(&self, error: Error) -> Error {
        let error = look_alikes::explain(error, self.source.path(), self.job);
        match self.is_a_guess && error.kind() == ErrorKind::Format {
            true => error.remarking(&format!(
                "the format {} is only a guess from how the file starts",
                self.format.name
            )),
            false => error,
        }
    }

    pub fn read_mesh(mut self) -> Result<Draft> {
        let read = self.format.read_mesh.ok_or_else(|| self.lacks("mesh"))?;
        read(&mut self.source, self.job).map_err(|error| self.explain(error))
    }

    pub fn read_fields(mut self, mesh: &Mesh) -> Result<Vec<Field>> {
        let read = self.format.read_fields.ok_or_else(|| self.lacks("fields"))?;
        read(mesh, &mut self.source, self.job).map_err(|error| self.explain(error))
    }

    pub fn read_table(mut self) -> Result<Table> {
        self.format.read_table.ok_or_else(|| self.lacks("table"))?(&mut self.source, self.job)
    }

    /// `None` for a mesh.
    pub fn outline(mut self) -> Result<Option<Contents>> {
        self.format.outline.map_or(Ok(None), |outline| outline(&mut self.source, self.job))
    }

    /// `None` if the format has no rules beyond those that reading enforces.
    pub fn check(mut self) -> Result<Option<Report>> {
        self.format.check.map(|check| check(&mut self.source, self.job)).transpose()
    }
}

/// The format that the option `format` names, or else the first with the path's suffix.
pub fn output_format(path: &Path, options: &Options) -> Option<&'static Format> {
    match options.value_of(&FORMAT_OPTION) {
        Some(name) => named(name),
        None => formats().iter().find(|format| format.is_named_by(path)),
    }
}

/// The name of a series' format, and how to open it. Any name will do for the first format that has series.
pub fn series_format(path: &Path, options: &Options) -> Result<(&'static str, OpenSeries)> {
    let by_name = formats().iter().filter(|format| format.is_named_by(path));
    let mut candidates = output_format(path, options).into_iter().chain(by_name).chain(formats());
    let found = candidates.find_map(|format| Some((format.name, format.open_series?)));
    found.ok_or_else(|| error!(Internal, "no format has series"))
}

/// Like [`output_format`], but a suffix that several formats share, such as `.dat`, means the one that belongs to the
/// mesh's own format.
pub fn mesh_output_format(mesh: &Mesh, path: &Path, options: &Options) -> Result<&'static Format> {
    let own = mesh.format().and_then(named).and_then(|format| format.solution_format);
    let own = own.filter(|format| options.value_of(&FORMAT_OPTION).is_none() && format.is_named_by(path));
    own.or_else(|| output_format(path, options)).ok_or_else(|| {
        let suffixes = formats().iter().filter(|format| format.can_write()).flat_map(Format::suffixes);
        let suffixes = Vec::from_iter(suffixes.copied()).join(", ");
        error!(Argument, "the name tells no format; end it in one of {suffixes}, or set the option format")
    })
}
