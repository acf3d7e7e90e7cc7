//! The check of a file: its reading, the rules of its format, and its mesh.

use std::path::Path;

use super::read::{is_used_by, read_mesh};
use crate::base::error::{ErrorKind, Result};
use crate::base::job::Job;
use crate::base::options::{Options, STRICT_OPTION};
use crate::formats::{self, Format};
use crate::mesh::{Fault, Finding, Report, Severity};
use crate::topology;

/// Lists the faults of a file, and measures its cells, as [`Mesh::check`](crate::Mesh::check) does. A CGNS file is
/// also held against the standard, as by [`Tree::check`](crate::cgns::Tree::check). With the option `strict`, every
/// fault is an error. A file that cannot be read at all is an error of the call.
pub fn check(path: impl AsRef<Path>, options: &Options) -> Result<Report> {
    // What `strict` would refuse is to become a finding.
    let (path, lenient) = (path.as_ref(), options.without(&[STRICT_OPTION]));
    let (mut report, format) = examine(path, &lenient).map_err(|error| error.in_file(path))?;
    if options.value_of(&STRICT_OPTION) == Some("true") {
        report.findings.iter_mut().for_each(|finding| finding.severity = Severity::Error);
    }
    // These are no faults of the file, so `strict` leaves them warnings.
    if let Some(format) = format {
        let ignored = options.ignored_in_reading(&format!("this {} file", format.name), |option| {
            is_used_by(&[format], option)
        });
        report.findings.splice(..0, as_findings(&ignored));
    }
    Ok(report)
}

fn as_findings(warnings: &[String]) -> Vec<Finding> {
    warnings.iter().map(|warning| Finding::of_fault(Fault::Reading, "", warning)).collect()
}

/// Also returns the format, if the file has a mesh.
fn examine(path: &Path, options: &Options) -> Result<(Report, Option<&'static Format>)> {
    let job = &Job::new(options);
    if formats::open(path, job)?.outline()?.is_some() {
        return Ok((Report::new(as_findings(&job.take_warnings())), None));
    }
    // Reading the mesh parses the file again, with the same warnings and progress.
    let quiet = Job::new(&options.clone().without_progress());
    let of_format = formats::open(path, &quiet)?.check()?;
    let (mut warnings, mut report, format) = match read_mesh(path, job) {
        Ok((mesh, format)) => (mesh.warnings().to_vec(), topology::check(&mesh, job)?, Some(format)),
        Err(cause) => {
            let is_the_files =
                matches!(cause.kind(), ErrorKind::Format | ErrorKind::Unsupported | ErrorKind::Io);
            if cause.kind() != ErrorKind::Topology && !(of_format.is_some() && is_the_files) {
                return Err(cause);
            }
            let mut finding = Finding::of_fault(Fault::NoMesh, cause.place().unwrap_or(""), cause.message());
            // A file that keeps its format's rules may rightly hold other things than a mesh.
            if cause.kind() == ErrorKind::Unsupported {
                finding.severity = Severity::Warning;
            }
            (Vec::new(), Report::new(vec![finding]), None)
        }
    };
    warnings.extend(job.take_warnings());
    let of_format = of_format.into_iter().flat_map(|report| report.findings);
    report.findings.splice(..0, as_findings(&warnings).into_iter().chain(of_format));
    Ok((report, format))
}
