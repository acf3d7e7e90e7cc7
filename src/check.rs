//! The check of a file: its reading, its CGNS tree and its mesh.

use std::path::Path;

use crate::cgns::Tree;
use crate::error::{ErrorKind, Result};
use crate::job::{Job, STRICT_OPTION};
use crate::options::Options;
use crate::report::{Fault, Finding, Report, Severity};
use crate::{formats, topology};

/// Lists the faults of a file, and measures its cells, as [`Mesh::check`](crate::Mesh::check) does. A CGNS file is
/// also held against the standard, as by [`Tree::check`]. With the option `strict`, every finding is an error.
/// A file that cannot be read at all is an error of the call.
pub fn check(path: impl AsRef<Path>, options: &Options) -> Result<Report> {
    let (path, job) = (path.as_ref(), Job::new(&options.settings));
    let mut report = examine(path, &job).map_err(|error| error.in_file(path))?;
    let warnings = job.take_warnings();
    report
        .findings
        .splice(..0, warnings.iter().map(|warning| Finding::of_fault(Fault::Reading, "", warning)));
    if job.flag(&STRICT_OPTION) {
        report.findings.iter_mut().for_each(|finding| finding.severity = Severity::Error);
    }
    Ok(report)
}

fn examine(path: &Path, job: &Job) -> Result<Report> {
    if formats::dfise::outline(path, job)?.is_some() {
        return Ok(Report::default());
    }
    // Reading the mesh opens the tree again, and gives the same warnings.
    let quiet = Job::unattended(job.threads);
    let open = || formats::cgns::open(path, true, &quiet).and_then(|file| Tree::of(file, &quiet).check());
    let of_tree = formats::is_cgns(path, job)?.then(open).transpose()?;
    let mut report = match formats::read(path, job).and_then(|mesh| topology::settle(mesh, job)) {
        Ok(mesh) => topology::check(&mesh, job)?,
        Err(cause) => {
            let is_the_files =
                matches!(cause.kind(), ErrorKind::Format | ErrorKind::Unsupported | ErrorKind::Io);
            if cause.kind() != ErrorKind::Topology && !(of_tree.is_some() && is_the_files) {
                return Err(cause);
            }
            let mut finding = Finding::of_fault(Fault::NoMesh, cause.place().unwrap_or(""), cause.message());
            // A tree may rightly hold other things than a mesh.
            if cause.kind() == ErrorKind::Unsupported {
                finding.severity = Severity::Warning;
            }
            Report::new(vec![finding])
        }
    };
    report.findings.splice(..0, of_tree.into_iter().flat_map(|report| report.findings));
    Ok(report)
}
