//! Lets a mesh outlive a malformed node that it can do without.

use crate::base::error::{ErrorKind, Result};
use crate::base::job::Job;
use crate::formats::cgns::tree::Node;

/// Turns a fault of the file into a warning. A failure of the system, such as a lack of memory, stays one.
pub fn or_skip<T>(outcome: Result<T>, path: impl FnOnce() -> String, job: &Job) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(cause)
            if matches!(
                cause.kind(),
                ErrorKind::Io | ErrorKind::Memory | ErrorKind::Cancelled | ErrorKind::Internal
            ) =>
        {
            Err(cause)
        }
        Err(cause) => {
            let path = path();
            let closer = cause
                .place()
                .filter(|place| *place != path)
                .map(|place| format!("{place}: "))
                .unwrap_or_default();
            job.warn(format!("skipped {path}: {closer}{}", cause.message()));
            Ok(None)
        }
    }
}

/// Reads each node, and leaves out those that are malformed.
pub fn each<'t, T>(
    nodes: Vec<Node<'t>>,
    job: &Job,
    mut read: impl FnMut(Node<'t>) -> Result<T>,
) -> Result<Vec<T>> {
    nodes.into_iter().filter_map(|node| or_skip(read(node), || node.path(), job).transpose()).collect()
}
