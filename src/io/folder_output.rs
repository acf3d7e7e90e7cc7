//! A folder whose files are replaced all together or not at all.
//!
//! The new files go into a temporary folder beside the target. What is to stay of the old folder is linked into that
//! one, and the two then change places in one step.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use super::output::{Output, TEMPORARY_PREFIX, follow_links, write_failure};
use super::paths::parent_folder;
use crate::base::error::Result;
use crate::base::job::Job;

/// Dropping it leaves everything as it was.
pub struct FolderOutput {
    given: PathBuf,
    /// Where `given` leads, so that a link to the folder stays a link.
    target: PathBuf,
    staging: TempDir,
    /// After `staging`, so that they are empty when they are dropped.
    parents: MadeFolders,
}

/// Folders that had to be made on the way to the target, the deepest first. Dropping removes them.
struct MadeFolders(Vec<PathBuf>);

impl Drop for MadeFolders {
    fn drop(&mut self) {
        self.0.iter().for_each(|folder| drop(fs::remove_dir(folder)));
    }
}

impl FolderOutput {
    pub fn create(folder: &Path) -> Result<Self> {
        Self::try_create(folder).map_err(|cause| write_failure(folder, cause))
    }

    fn try_create(folder: &Path) -> io::Result<Self> {
        if folder.exists() && !folder.is_dir() {
            return Err(io::Error::other("the name belongs to a file; expected a folder"));
        }
        // `.` and `..` cannot be renamed under those names.
        let target = folder.canonicalize().or_else(|_| follow_links(folder))?;
        let parent = parent_folder(&target);
        let missing = parent.ancestors().take_while(|above| !above.exists());
        let parents = MadeFolders(missing.map(Path::to_owned).collect());
        fs::create_dir_all(parent)?;
        let staging = tempfile::Builder::new().prefix(TEMPORARY_PREFIX).tempdir_in(parent)?;
        Ok(Self { given: folder.to_owned(), target, staging, parents })
    }

    /// A file of the new folder. A name that ends in `.gz` is compressed.
    pub fn file(&self, name: &str) -> Result<Output> {
        Output::create_for(&self.staging.path().join(name), &self.given.join(name))
    }

    /// Puts `files` in place. Of the old folder's other entries, those that are `outdated` go and the rest stay.
    pub fn commit(
        mut self,
        files: impl IntoIterator<Item = Output>,
        outdated: impl Fn(&OsStr) -> bool,
        job: &Job,
    ) -> Result<()> {
        Output::commit(files, job)?;
        self.take_the_place_of_target(&outdated).map_err(|cause| write_failure(&self.given, cause))?;
        self.parents.0.clear();
        Ok(())
    }

    /// Afterwards `staging` holds the old files, which go with it.
    fn take_the_place_of_target(&self, outdated: &dyn Fn(&OsStr) -> bool) -> io::Result<()> {
        let staging = self.staging.path();
        if !self.target.exists() {
            return fs::rename(staging, &self.target);
        }
        link_entries(&self.target, staging, outdated)?;
        exchange(staging, &self.target).or_else(|_| exchange_by_renaming(staging, &self.target))
    }
}

/// Gives `to` each entry of `from` that it lacks, and the permissions of `from`.
fn link_entries(from: &Path, to: &Path, skipped: &dyn Fn(&OsStr) -> bool) -> io::Result<()> {
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (old, new) = (entry.path(), to.join(entry.file_name()));
        if skipped(&entry.file_name()) || new.exists() {
            continue;
        } else if entry.file_type()?.is_dir() {
            fs::create_dir(&new)?;
            link_entries(&old, &new, &|_| false)?;
        } else {
            // Some file systems have no hard links.
            fs::hard_link(&old, &new).or_else(|_| fs::copy(&old, &new).map(drop))?;
        }
    }
    fs::set_permissions(to, fs::metadata(from)?.permissions())
}

#[cfg(target_os = "linux")]
fn exchange(one: &Path, other: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE)?)
}

#[cfg(not(target_os = "linux"))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// For file systems that cannot exchange, such as NFS. A kill between the first two steps leaves no `target`, but
/// both folders whole beside it; never a mix of the two.
fn exchange_by_renaming(staging: &Path, target: &Path) -> io::Result<()> {
    let aside = staging.with_extension("old");
    fs::rename(target, &aside)?;
    fs::rename(staging, target).inspect_err(|_| drop(fs::rename(&aside, target)))?;
    // The new folder is in place, so failing to tidy up is no failure to write.
    let _ = fs::rename(&aside, staging);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::options::{Options, STRICT_OPTION};
    use crate::io::Sink;

    /// Every file below a folder as `path=content`, and every empty folder as `path/`.
    fn listing(folder: &Path) -> Vec<String> {
        let mut lines = Vec::new();
        for entry in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap()) {
            let name = entry.file_name().into_string().unwrap();
            match entry.path().is_dir().then(|| listing(&entry.path())) {
                Some(below) if below.is_empty() => lines.push(format!("{name}/")),
                Some(below) => lines.extend(below.iter().map(|line| format!("{name}/{line}"))),
                None => lines.push(format!("{name}={}", fs::read_to_string(entry.path()).unwrap())),
            }
        }
        lines.sort();
        lines
    }

    fn old_case() -> TempDir {
        let case = tempfile::tempdir().unwrap();
        fs::create_dir_all(case.path().join("mesh/sets")).unwrap();
        for name in ["control", "mesh/points", "mesh/faces.gz", "mesh/notes", "mesh/sets/faces.gz"] {
            fs::write(case.path().join(name), "old").unwrap();
        }
        case
    }

    fn write(folder: &Path, job: &Job) -> Result<()> {
        let output = FolderOutput::create(folder)?;
        let mut files = [output.file("points")?, output.file("faces")?];
        files.iter_mut().try_for_each(|file| file.put(b"new"))?;
        output.commit(files, |name| name == "faces.gz", job)
    }

    #[test]
    fn new_files_replace_old_and_outdated_ones_and_the_rest_stay() {
        let case = old_case();
        std::os::unix::fs::symlink("mesh", case.path().join("link")).unwrap();
        write(&case.path().join("link"), &Job::new(&Options::new())).unwrap();
        fs::remove_file(case.path().join("link")).unwrap();
        let expected =
            ["control=old", "mesh/faces=new", "mesh/notes=old", "mesh/points=new", "mesh/sets/faces.gz=old"];
        assert_eq!(listing(case.path()), expected);
    }

    #[test]
    fn missing_folders_are_made() {
        let case = tempfile::tempdir().unwrap();
        write(&case.path().join("constant/mesh"), &Job::new(&Options::new())).unwrap();
        assert_eq!(listing(case.path()), ["constant/mesh/faces=new", "constant/mesh/points=new"]);
    }

    #[test]
    fn a_failure_changes_nothing() {
        let (case, mut options) = (old_case(), Options::new());
        let before = listing(case.path());
        options.set_known(&STRICT_OPTION, "true").unwrap();
        let job = Job::new(&options);
        job.warn("dropped something".into());
        for (name, phrase) in [("mesh", "strict"), ("a/b/mesh", "strict"), ("control", "expected a folder")] {
            assert!(write(&case.path().join(name), &job).unwrap_err().to_string().contains(phrase));
            assert_eq!(listing(case.path()), before);
        }
    }

    #[test]
    fn folders_also_change_places_by_renaming() {
        let case = old_case();
        fs::create_dir(case.path().join("new")).unwrap();
        exchange_by_renaming(&case.path().join("new"), &case.path().join("mesh")).unwrap();
        assert_eq!(listing(case.path())[..3], ["control=old", "mesh/", "new/faces.gz=old"]);
    }
}
