//! Reads meshes, fields and tables, and finishes built meshes.

use std::path::Path;

use crate::base::error::Result;
use crate::base::job::{Job, on_file, with_path};
use crate::base::options::{OptionInfo, Options};
use crate::formats::{self, Contents, Format, INPUT_FORMAT_OPTION};
use crate::mesh::{Builder, Field, Mesh, Table};
use crate::topology::Draft;

pub(super) const NO_SOLUTIONS: &[&Path] = &[];

/// Reads a mesh in any format, which it tells from the content. [`Mesh::warnings`] lists what the read
/// repaired or skipped, and the options that had no effect on it.
pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Mesh> {
    read_with_fields(path, NO_SOLUTIONS, options)
}

/// Reads a mesh, and adds the fields of each solution file as [`read_fields`] does. [`Mesh::warnings`] has the
/// warnings of all. The option `input_format` applies to the mesh's file alone.
///
/// Since 0.2.0.
pub fn read_with_fields(
    path: impl AsRef<Path>,
    solutions: &[impl AsRef<Path>],
    options: &Options,
) -> Result<Mesh> {
    let (mut mesh, formats) = read_files(path.as_ref(), solutions, options)?;
    mesh.warnings.extend(ignored_options(options, path.as_ref(), &formats, None));
    Ok(mesh)
}

/// Also returns the format of each file, the mesh's first. It says nothing of ignored options, since a later step
/// may use them.
pub(super) fn read_files(
    path: &Path,
    solutions: &[impl AsRef<Path>],
    options: &Options,
) -> Result<(Mesh, Vec<&'static Format>)> {
    let job = Job::for_file(Some(path), options);
    let (mut mesh, format) = read_mesh(path, &job).map_err(|error| error.in_file(path))?;
    let (mut formats, options) = (vec![format], options.without(&[INPUT_FORMAT_OPTION]));
    for solution in solutions {
        let ((fields, format), warnings) = fields_of(&mesh, solution.as_ref(), &options)?;
        mesh.attach_fields(fields)?;
        mesh.warnings.extend(warnings);
        formats.push(format);
    }
    Ok((mesh, formats))
}

pub(super) fn read_mesh(path: &Path, job: &Job) -> Result<(Mesh, &'static Format)> {
    let opened = formats::open(path, job)?;
    let format = opened.format;
    Ok((opened.read_mesh()?.finish(format.name, job)?, format))
}

/// Whether reading a mesh and its fields in these formats heeds an option.
pub(super) fn is_used_by(readers: &[&Format], option: &OptionInfo) -> bool {
    option.is_among(Options::common()) || readers.iter().any(|format| format.uses_for_meshes(option))
}

/// A warning for each option of reading that neither the `readers` nor the `writer` of a conversion heed.
/// `path` is the file of the first reader.
pub(super) fn ignored_options(
    options: &Options,
    path: &Path,
    readers: &[&Format],
    writer: Option<&Format>,
) -> Vec<String> {
    let is_used = |option: &OptionInfo| {
        is_used_by(readers, option)
            || (option.on_write && writer.is_some_and(|format| format.uses_for_meshes(option)))
    };
    with_path(path, options.ignored_in_reading(&format!("this {} file", readers[0].name), is_used))
}

/// Adds the fields of a solution file to a mesh, and returns the warnings. After a failure the mesh is as
/// it was.
pub fn read_fields(mesh: &mut Mesh, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
    let (fields, warnings) = load_fields(mesh, path.as_ref(), options)?;
    mesh.attach_fields(fields)?;
    Ok(warnings)
}

/// The half of [`read_fields`] that lets other threads go on querying the mesh.
pub(crate) fn load_fields(mesh: &Mesh, path: &Path, options: &Options) -> Result<(Vec<Field>, Vec<String>)> {
    let ((fields, format), mut warnings) = fields_of(mesh, path, options)?;
    // A solver may well pass the options with which it read the mesh.
    let of_mesh = formats::formats().iter().filter(|format| Some(format.name) == mesh.format());
    warnings.extend(ignored_options(
        options,
        path,
        &Vec::from_iter([format].into_iter().chain(of_mesh)),
        None,
    ));
    Ok((fields, warnings))
}

type FieldsWithFormat = (Vec<Field>, &'static Format);

fn fields_of(mesh: &Mesh, path: &Path, options: &Options) -> Result<(FieldsWithFormat, Vec<String>)> {
    on_file(path, options, |job| {
        let opened = formats::open(path, job)?;
        let (format, fields) = (opened.format, opened.read_fields(mesh)?);
        mesh.left_stale_by(&fields)?.into_iter().for_each(|warning| job.warn(warning));
        Ok((fields, format))
    })
}

/// The options of meshes mean nothing to a file that is none.
fn remark_on_mesh_options(what: &str, options: &Options, job: &Job) {
    let ignored = options.ignored_in_reading(what, |option| option.is_among(&[INPUT_FORMAT_OPTION]));
    ignored.into_iter().for_each(|warning| job.remark(warning));
}

/// Reads the curves of a DF-ISE xyplot file. A run that is still in progress is read up to its last whole row,
/// and [`Table::warnings`] says so.
pub fn read_table(path: impl AsRef<Path>, options: &Options) -> Result<Table> {
    let path = path.as_ref();
    let (table, warnings) = on_file(path, options, |job| {
        remark_on_mesh_options("a table", options, job);
        formats::open(path, job)?.read_table()
    })?;
    Ok(Table { warnings, ..table })
}

/// Lists what a file holds that is no mesh, such as DF-ISE datasets or curves. It gives `None` for a mesh.
///
/// Since 0.2.0.
pub fn contents(path: impl AsRef<Path>, options: &Options) -> Result<Option<Contents>> {
    let path = path.as_ref();
    let (found, warnings) = on_file(path, options, |job| {
        remark_on_mesh_options("a file that is no mesh", options, job);
        formats::open(path, job)?.outline()
    })?;
    Ok(found.map(|contents| Contents { warnings, ..contents }))
}

impl Builder {
    /// Makes the mesh. [`Mesh::warnings`] lists what had to be repaired.
    pub fn finish(self, options: &Options) -> Result<Mesh> {
        let job = Job::new(options);
        Draft::from_builder(self, &job)?.finish("", &job)
    }
}
