//! The table of formats, and the choice among them: by content to read, by name to write.

pub mod cgns;
mod csv;
pub mod dfise;
mod export;
mod fluent;
mod look_alikes;
mod ugrid;
mod vtu;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::error::{Result, error};
use crate::io::{Input, ends_in_gz};
use crate::job::{Job, OptionInfo, Values, stage};
use crate::mesh::{Field, Mesh, Name};
use crate::table::Table;
use crate::topology::simplified;

/// Formats with a signature come first. Fluent takes the HDF5 files that are not CGNS, and UGRID has no signature.
static FORMATS: [Format; 10] = [
    fluent::FORMAT,
    fluent::DATA_FORMAT,
    cgns::FORMAT,
    fluent::HDF5_FORMAT,
    dfise::FORMAT,
    dfise::DATA_FORMAT,
    dfise::PLOT_FORMAT,
    ugrid::FORMAT,
    vtu::FORMAT,
    csv::FORMAT,
];

pub const FORMAT_OPTION: OptionInfo = OptionInfo {
    key: "format",
    values: Values::FormatName,
    default: "from the file name",
    on_read: false,
    on_write: true,
    summary: "the format to write",
};

/// A file format that the library knows.
#[derive(Debug)]
pub struct Format {
    name: &'static str,
    summary: &'static str,
    suffixes: &'static [&'static str],
    options: &'static [OptionInfo],
    needs_hdf5: bool,
    reader: Option<Reader>,
    write: Option<WriteMesh>,
}

type ReadFields = fn(&Mesh, &mut Input, &Path, &Job) -> Result<Vec<Field>>;
type WriteTable = fn(&Table, &Path, &Job) -> Result<()>;
type WriteMesh = fn(&Mesh, &Path, &Job) -> Result<()>;

#[derive(Clone, Copy, Debug)]
struct Reader {
    recognises: fn(&mut Input, &Path) -> Result<bool>,
    mesh: fn(&mut Input, &Path, &Job) -> Result<Mesh>,
    fields: Option<ReadFields>,
}

/// Every format that the library knows.
pub fn formats() -> &'static [Format] {
    &FORMATS
}

/// The options of all formats, each once.
pub fn all_options() -> impl Iterator<Item = &'static OptionInfo> {
    let mut seen = HashSet::new();
    formats().iter().flat_map(Format::options).filter(move |option| seen.insert(option.key))
}

impl Format {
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
        self.reader.is_some() && (cfg!(feature = "hdf5") || !self.needs_hdf5)
    }

    /// Whether this build writes it.
    pub fn can_write(&self) -> bool {
        self.write.is_some()
    }

    /// Its own options.
    pub fn options(&self) -> &'static [OptionInfo] {
        self.options
    }

    fn is_named_by(&self, path: &Path) -> bool {
        let name = plain_name(path);
        self.suffixes.iter().any(|suffix| name.ends_with(suffix))
    }
}

fn without_gz(path: &Path) -> PathBuf {
    if ends_in_gz(path) { path.with_extension("") } else { path.to_owned() }
}

/// The file's name in lower case, without `.gz`.
fn plain_name(path: &Path) -> String {
    without_gz(path).file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn open<'a>(path: &Path, job: &'a Job) -> Result<(Input<'a>, &'static str, Reader)> {
    job.report(stage::READING, 0, 1)?;
    let mut input = Input::open(path, job)?;
    look_alikes::refuse(&mut input)?;
    for (name, reader) in formats().iter().filter_map(|format| Some((format.name, format.reader?))) {
        let recognised = (reader.recognises)(&mut input, path)?;
        input.seek(0)?;
        if recognised {
            input.reporting = true;
            return Ok((input, name, reader));
        }
    }
    let names: Vec<_> = formats().iter().filter(|format| format.reader.is_some()).map(Format::name).collect();
    let expected = format!("a mesh in one of the formats {}", names.join(", "));
    Err(look_alikes::explain(look_alikes::unknown(&mut input, &expected), path, job))
}

pub fn read(path: &Path, job: &Job) -> Result<Mesh> {
    let (mut input, name, reader) = open(path, job)?;
    let mut mesh =
        (reader.mesh)(&mut input, path, job).map_err(|error| look_alikes::explain(error, path, job))?;
    mesh.origin.format = Name::new(name);
    Ok(mesh)
}

pub fn read_fields(mesh: &Mesh, path: &Path, job: &Job) -> Result<Vec<Field>> {
    let (mut input, name, reader) = open(path, job)?;
    let read = reader.fields.ok_or_else(|| error!(Unsupported, "a {name} file holds no fields"))?;
    read(mesh, &mut input, path, job).map_err(|error| look_alikes::explain(error, path, job))
}

fn chosen_for(path: &Path, job: &Job) -> Option<&'static Format> {
    match job.given(&FORMAT_OPTION) {
        Some(name) => formats().iter().find(|format| format.name == name),
        None => formats().iter().find(|format| format.is_named_by(path)),
    }
}

/// Whether a conversion is from CGNS to CGNS, with no option that asks for a change to the mesh.
pub fn copies_a_tree(input: &Path, output: &Path, job: &Job) -> Result<bool> {
    let to_cgns = chosen_for(output, job).is_some_and(|format| format.name == cgns::FORMAT.name);
    Ok(to_cgns && cgns::needs_only_the_tree(job) && is_cgns(input, job)?)
}

pub fn is_cgns(path: &Path, job: &Job) -> Result<bool> {
    Ok(open(path, job)?.1 == cgns::FORMAT.name)
}

pub fn read_table(path: &Path, job: &Job) -> Result<Table> {
    match open(path, job)? {
        (mut input, name, _) if name == dfise::FORMAT.name => dfise::read_table(&mut input, job),
        (_, name, _) => Err(error!(Unsupported, "a {name} file holds no table")),
    }
}

fn table_writer(path: &Path, job: &Job) -> Option<WriteTable> {
    let writers: [(_, WriteTable); 2] =
        [(dfise::PLOT_FORMAT.name, dfise::write_table), (csv::FORMAT.name, csv::write_table)];
    let chosen = chosen_for(path, job)?.name;
    writers.into_iter().find(|(name, _)| *name == chosen).map(|(_, write)| write)
}

pub fn names_a_table(path: &Path, job: &Job) -> bool {
    table_writer(path, job).is_some()
}

pub fn write_table(table: &Table, path: &Path, job: &Job) -> Result<()> {
    match table_writer(path, job) {
        _ if table.columns.is_empty() => Err(error!(Argument, "the table has no columns")),
        Some(write) => write(table, path, job),
        None => Err(error!(
            Argument,
            "the name tells no format of tables; end it in .plt or .csv, or set the option format"
        )),
    }
}

fn refuse_mesh_as_table(_: &Mesh, _: &Path, _: &Job) -> Result<()> {
    Err(error!(Unsupported, "this format holds a table, and no mesh"))
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let Some(format) = chosen_for(path, job) else {
        let suffixes: Vec<_> = formats()
            .iter()
            .filter(|format| format.can_write())
            .flat_map(Format::suffixes)
            .copied()
            .collect();
        let suffixes = suffixes.join(", ");
        return Err(error!(
            Argument,
            "the name tells no format; end it in one of {suffixes}, or set the option format"
        ));
    };
    // Both have the suffix .dat.
    let means_datasets = format.name == fluent::DATA_FORMAT.name
        && job.given(&FORMAT_OPTION).is_none()
        && mesh.format() == Some(dfise::FORMAT.name);
    let format = if means_datasets { &dfise::DATA_FORMAT } else { format };
    let write =
        format.write.ok_or_else(|| error!(Unsupported, "{} files are read, but not written", format.name))?;
    for option in all_options().filter(|option| !option.on_read && job.given(option).is_some()) {
        if !format.options.iter().any(|own| own.key == option.key) {
            job.remark(format!("ignored the option {}, which {} files do not have", option.key, format.name));
        }
    }
    write(simplified(mesh, job)?.as_ref().unwrap_or(mesh), path, job)
}
