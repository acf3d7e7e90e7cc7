//! Writes a mesh and, beside it, the solution file that holds its fields.

use std::path::{Path, PathBuf};

use super::write::{remark_on_ignored_options, write};
use crate::base::error::{ErrorKind, Result};
use crate::base::job::{on_file, with_path};
use crate::base::options::{Options, STRICT_OPTION};
use crate::formats::{Format, mesh_output_format};
use crate::io::{StagedFile, ends_in_gz, without_gz};
use crate::mesh::Mesh;
use crate::topology::simplified;

/// `run.cas.gz` gives `run.dat.gz`.
fn solution_beside(mesh_file: &Path, format: &Format) -> PathBuf {
    let suffix = format.suffixes[0].trim_start_matches('.');
    without_gz(mesh_file)
        .with_extension(format!("{suffix}{}", if ends_in_gz(mesh_file) { ".gz" } else { "" }))
}

fn are_one_file(one: &Path, other: &Path) -> bool {
    one == other || one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// Like [`write`], but a format that keeps its fields in a file of their own gets that too: both files or neither.
/// `input` and `solutions` are what the mesh was read from.
pub fn write_with_solution(
    mesh: &Mesh,
    path: &Path,
    (input, solutions): (&Path, &[&Path]),
    options: &Options,
) -> Result<Vec<String>> {
    let format = mesh_output_format(mesh, path, options).map_err(|error| error.in_file(path))?;
    let Some(of_fields) = format.solution_format.filter(|_| !mesh.fields.is_empty()) else {
        return write(mesh, path, options);
    };
    let beside = solution_beside(path, of_fields);
    let obstacle = if solutions.iter().chain([&input]).any(|read| are_one_file(read, &beside)) {
        "it is an input".into()
    } else if are_one_file(path, &beside) {
        "the mesh has that name".into()
    } else if beside.exists()
        && are_one_file(&solution_beside(input, of_fields), &beside)
        && !are_one_file(input, path)
    {
        format!("it belongs to {}", input.display())
    } else {
        match write_both(mesh, (path, format), (&beside, of_fields), options) {
            // Such as fields of which the file holds none. A fault of the mesh comes up again below.
            Err(error)
                if error.kind() == ErrorKind::Unsupported
                    && options.value_of(&STRICT_OPTION) != Some("true") =>
            {
                error.message().to_owned()
            }
            outcome => return outcome,
        }
    };
    let excuse = with_path(&beside, vec![format!("did not write this file: {obstacle}")]);
    Ok([write(mesh, path, options)?, excuse].concat())
}

fn write_both(
    mesh: &Mesh,
    (path, format): (&Path, &Format),
    (beside, of_fields): (&Path, &Format),
    options: &Options,
) -> Result<Vec<String>> {
    let ((simpler, mesh_file), of_mesh) = on_file(path, options, |job| {
        remark_on_ignored_options(format, options, job);
        let simpler = simplified(mesh, job)?;
        let mesh = simpler.as_ref().unwrap_or(mesh);
        let file = StagedFile::write(path, |staged| format.write_without_fields(mesh, staged, job))?;
        Ok((simpler, file))
    })?;
    let mesh = simpler.as_ref().unwrap_or(mesh);
    let (solution_file, of_solution) = on_file(beside, options, |job| {
        StagedFile::write(beside, |staged| of_fields.write(mesh, staged, job))
    })?;
    StagedFile::commit([solution_file, mesh_file])?;
    Ok([of_mesh, of_solution].concat())
}
