//! What a file's name says.

use std::path::{Path, PathBuf};

pub fn ends_in_gz(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

pub fn without_gz(path: &Path) -> PathBuf {
    if ends_in_gz(path) { path.with_extension("") } else { path.to_owned() }
}

/// The file's name in lower case, without `.gz`: `run/Wing.MSH.gz` gives `wing.msh`.
pub fn plain_name(path: &Path) -> String {
    without_gz(path).file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The folder that holds `path`, which is `.` for a bare name.
pub fn parent_folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
