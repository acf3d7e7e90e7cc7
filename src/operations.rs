//! The calls that take [`Options`]: read, write, convert and build.

use std::path::Path;

use crate::cgns::Tree;
use crate::error::Result;
use crate::job::Job;
use crate::mesh::{Builder, Field, Mesh};
use crate::options::Options;
use crate::table::Table;
use crate::{formats, topology};

/// Runs `work` on a file, and puts the file's name on its error and its warnings.
pub(crate) fn on_file<T>(
    path: &Path,
    options: &Options,
    work: impl FnOnce(&Job) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let job = Job::new(&options.settings);
    let result = work(&job).map_err(|error| error.in_file(path))?;
    let warnings = job.finish().map_err(|error| error.in_file(path))?;
    Ok((result, warnings.iter().map(|warning| format!("{}: {warning}", path.display())).collect()))
}

/// Reads a mesh in any format, which it tells from the content. [`Mesh::warnings`] lists what the read
/// repaired or skipped.
pub fn read(path: impl AsRef<Path>, options: &Options) -> Result<Mesh> {
    let path = path.as_ref();
    let (mut mesh, warnings) =
        on_file(path, options, |job| topology::settle(formats::read(path, job)?, job))?;
    mesh.origin.path = Some(path.to_owned());
    mesh.warnings = warnings;
    Ok(mesh)
}

/// Writes a mesh in the format that the name or the option `format` gives, and returns a warning for each
/// thing that it dropped or renamed. After a failure, the files that were there are as they were.
pub fn write(mesh: &Mesh, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
    let path = path.as_ref();
    Ok(on_file(path, options, |job| formats::write(mesh, path, job))?.1)
}

/// Reads the curves of a DF-ISE xyplot file. A run that is still in progress is read up to its last whole row,
/// and [`Table::warnings`] says so.
pub fn read_table(path: impl AsRef<Path>, options: &Options) -> Result<Table> {
    let path = path.as_ref();
    let (table, warnings) = on_file(path, options, |job| formats::read_table(path, job))?;
    Ok(Table { warnings, ..table })
}

/// Writes a table as DF-ISE curves or as CSV, as the name or the option `format` says. Returns the warnings.
pub fn write_table(table: &Table, path: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
    let path = path.as_ref();
    Ok(on_file(path, options, |job| formats::write_table(table, path, job))?.1)
}

/// Reads a file and writes it in another format, and returns the warnings of both. From CGNS to CGNS it copies
/// the whole tree, unless an option that only a mesh has is set.
pub fn convert(input: impl AsRef<Path>, output: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
    let (input, output) = (input.as_ref(), output.as_ref());
    if formats::names_a_table(output, &Job::new(&options.settings)) {
        let table = read_table(input, options)?;
        return Ok([table.warnings(), &write_table(&table, output, options)?].concat());
    } else if on_file(input, options, |job| formats::copies_a_tree(input, output, job))?.0 {
        let tree = Tree::open(input, options)?;
        return Ok([tree.warnings(), &tree.save(output, options)?].concat());
    }
    let mesh = read(input, options)?;
    Ok([mesh.warnings(), &write(&mesh, output, options)?].concat())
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
    on_file(path, options, |job| {
        let fields = formats::read_fields(mesh, path, job)?;
        for new in &fields {
            let mut namesakes = mesh
                .fields()
                .iter()
                .filter(|old| old.name == new.name && old.location == new.location)
                .peekable();
            if namesakes.peek().is_some() && namesakes.all(|old| old.ids != new.ids) {
                let (name, items) = (&new.name, new.location.name());
                job.warn(format!(
                    "added {name:?} beside an earlier field of that name, which covers other {items}"
                ));
            }
        }
        Ok(fields)
    })
}

impl Builder {
    /// Makes the mesh. [`Mesh::warnings`] lists what had to be repaired.
    pub fn finish(self, options: &Options) -> Result<Mesh> {
        let job = Job::new(&options.settings);
        let mut mesh = topology::settle(topology::assemble(self, &job)?, &job)?;
        mesh.warnings = job.finish()?;
        Ok(mesh)
    }
}
