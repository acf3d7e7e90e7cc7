//! Keeps HDF5 from meeting a full disk. A file that it cannot finish stays half closed, and then it prints at
//! the process's exit or crashes there.

use std::cell::Cell;
use std::fs::File;
use std::io;
use std::path::Path;

use hdf5_sys::h5f::H5Fget_filesize;

use super::library::{Id, Library};
use crate::base::error::{Error, Result, error};

/// More than one node's bookkeeping can add to a file.
const MARGIN: u64 = 1 << 17;

/// Disk space that is claimed ahead of HDF5's writes.
pub struct DiskReservation<'l> {
    library: &'l Library,
    file: &'l Id<'l>,
    disk: File,
    claimed: Cell<u64>,
}

fn failure(cause: io::Error) -> Error {
    error!(Io, "cannot write: {cause}")
}

fn claim(disk: &File, from: u64, to: u64) -> Result<()> {
    #[cfg(target_os = "linux")]
    {
        let descriptor = std::os::fd::AsRawFd::as_raw_fd(disk);
        // SAFETY: the descriptor is open, and the call touches no memory.
        if unsafe { libc::fallocate(descriptor, 0, from as libc::off_t, (to - from) as libc::off_t) } == 0 {
            return Ok(());
        }
        let cause = io::Error::last_os_error();
        if matches!(cause.raw_os_error(), Some(libc::ENOSPC | libc::EDQUOT)) {
            return Err(failure(cause));
        }
    }
    // Where space cannot be claimed, this still meets a limit on the file's size.
    disk.set_len(to.max(from)).map_err(failure)
}

impl<'l> DiskReservation<'l> {
    /// Opens the file that HDF5 is about to write, if there is room to start it.
    pub fn probe(path: &Path) -> Result<File> {
        let disk = File::options().write(true).open(path).map_err(failure)?;
        let len = disk.metadata().map_err(failure)?.len();
        claim(&disk, len, len + MARGIN)?;
        disk.set_len(len).map_err(failure).map(|()| disk)
    }

    pub fn new(library: &'l Library, file: &'l Id<'l>, disk: File) -> Self {
        Self { library, file, disk, claimed: Cell::new(0) }
    }

    fn used(&self) -> Result<u64> {
        let mut size = 0;
        // SAFETY: the lock is held, the file is open, and the pointer is to a live local.
        self.library.check(unsafe { H5Fget_filesize(self.file.raw, &mut size) }).map(|()| size)
    }

    /// Makes room for a node with this many bytes of values, even if they grow by being deflated.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        let needed = self.used()? + (bytes + bytes / 64) as u64 + MARGIN;
        if needed > self.claimed.get() {
            claim(&self.disk, self.claimed.get(), needed.next_multiple_of(MARGIN / 2))?;
            self.claimed.set(needed.next_multiple_of(MARGIN / 2));
        }
        Ok(())
    }

    /// Gives back what was not needed.
    pub fn release(&self) -> Result<()> {
        self.disk.set_len(self.used()?).map_err(failure)
    }

    /// Some cluster file systems claim nothing ahead. So what is left of a failed file goes where writing
    /// succeeds.
    pub fn divert_to_memory(&self) {
        #[cfg(target_os = "linux")]
        // SAFETY: the lock is held and the file is open. The default driver's handle points to its
        // descriptor, which stays open, on another file, for HDF5 to close.
        unsafe {
            let (mut handle, memory) =
                (std::ptr::null_mut(), libc::memfd_create(c"meshferry".as_ptr(), libc::MFD_CLOEXEC));
            if memory >= 0
                && hdf5_sys::h5f::H5Fget_vfd_handle(self.file.raw, hdf5_sys::h5p::H5P_DEFAULT, &mut handle)
                    >= 0
            {
                libc::dup2(memory, *handle.cast());
            }
            libc::close(memory);
        }
    }
}
