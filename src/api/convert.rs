//! Reads a file and writes it again.

use std::path::Path;

use super::convert_steps::StepConversion;
use super::read::{NO_SOLUTIONS, ignored_options, read_files, read_table};
use super::write::{write, write_table};
use super::write_pair::write_with_solution;
use crate::base::error::{Error, Result};
use crate::base::job::on_file;
use crate::base::options::{OptionInfo, Options, STRICT_OPTION, THREADS_OPTION};
use crate::formats::{self, FORMAT_OPTION, Format, INPUT_FORMAT_OPTION, mesh_output_format, output_format};
use crate::mesh::Mesh;
use crate::topology::{ORDER_OPTION, POLYHEDRA_OPTION};

/// The common options that do not ask for a change to the mesh.
const OPTIONS_OF_ANY_COPY: [OptionInfo; 4] =
    [FORMAT_OPTION, INPUT_FORMAT_OPTION, STRICT_OPTION, THREADS_OPTION];

/// Reads a file and writes it in another format, and returns the warnings of both. From CGNS to CGNS it copies
/// the whole tree, unless an option that only a mesh has is set. A `.pvd` file gets every time step.
pub fn convert(input: impl AsRef<Path>, output: impl AsRef<Path>, options: &Options) -> Result<Vec<String>> {
    let (input, output) = (input.as_ref(), output.as_ref());
    let target = output_format(output, options);
    if target.is_some_and(|format| format.write_table.is_some() && format.write_mesh.is_none()) {
        let table = read_table(input, options)?;
        return Ok([table.warnings(), &write_table(&table, output, options)?].concat());
    }
    if let Some((format, whole)) = target.and_then(|format| Some((format, format.copy?))) {
        let suits =
            |option: &OptionInfo| option.is_among(whole.options) || option.is_among(&OPTIONS_OF_ANY_COPY);
        let is_in_that_format = |job: &_| Ok(formats::open(input, job)?.format.name == format.name);
        if options.given().all(suits) && on_file(input, options, is_in_that_format)?.0 {
            return (whole.copy)(input, output, options);
        }
    }
    if let Some(conversion) = StepConversion::plan(input, NO_SOLUTIONS, output, options)? {
        return conversion.run(|_| Ok(()));
    }
    let (mesh, readers) = read_files(input, NO_SOLUTIONS, options)?;
    write_converted(&mesh, (input, NO_SOLUTIONS, &readers), output, options)
}

/// Like [`convert`] for a mesh, which gets the fields of each solution file and is passed to `change` before it is
/// written. The options `order` and `polyhedra` apply last, since solutions fit the cells as they are stored.
///
/// With solutions, a Fluent or DF-ISE mesh gets its `.dat` file beside it, unless that is an input. For a `.pvd` file,
/// `change` is called at each step.
///
/// Since 0.2.0.
pub fn convert_with<E: From<Error>>(
    input: impl AsRef<Path>,
    solutions: &[impl AsRef<Path>],
    output: impl AsRef<Path>,
    options: &Options,
    mut change: impl FnMut(&mut Mesh) -> std::result::Result<(), E>,
) -> std::result::Result<Vec<String>, E> {
    let (input, output) = (input.as_ref(), output.as_ref());
    let solutions = &Vec::from_iter(solutions.iter().map(AsRef::as_ref))[..];
    if let Some(conversion) = StepConversion::plan(input, solutions, output, options)? {
        return conversion.run(change);
    }
    let (mut mesh, readers) =
        read_files(input, solutions, &options.without(&[ORDER_OPTION, POLYHEDRA_OPTION]))?;
    change(&mut mesh)?;
    Ok(write_converted(&mesh, (input, solutions, &readers), output, options)?)
}

fn write_converted(
    mesh: &Mesh,
    (input, solutions, readers): (&Path, &[&Path], &[&Format]),
    output: &Path,
    options: &Options,
) -> Result<Vec<String>> {
    let of_writing = match solutions {
        [] => write(mesh, output, options)?,
        _ => write_with_solution(mesh, output, (input, solutions), options)?,
    };
    let ignored = ignored_options(options, input, readers, mesh_output_format(mesh, output, options).ok());
    Ok([mesh.warnings(), &ignored, &of_writing].concat())
}
