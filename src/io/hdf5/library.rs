//! The right to call HDF5, and the ids that it hands out.

use std::ffi::{CString, c_void};
use std::marker::PhantomData;
use std::path::Path;
use std::ptr;

use hdf5_sys::h5::{H5get_libversion, H5open, herr_t};
use hdf5_sys::h5ac::{H5AC__CURR_CACHE_CONFIG_VERSION, H5AC_cache_config_t};
use hdf5_sys::h5c::H5C_cache_incr_mode;
use hdf5_sys::h5e::{H5E_DEFAULT, H5E_auto2_t, H5Eget_auto2, H5Eset_auto2};
use hdf5_sys::h5i::{H5Idec_ref, hid_t};
use hdf5_sys::h5p::{H5P_CLS_FILE_ACCESS, H5Pcreate, H5Pget_mdc_config, H5Pset_mdc_config};
use parking_lot::ReentrantMutexGuard;

use crate::base::error::{Result, error};

const METADATA_CACHE: usize = 1 << 18;

/// Holds the library's lock and silences its error printing. Dropping it gives the host its handler back.
pub struct Library {
    handler: Option<(H5E_auto2_t, *mut c_void)>,
    _lock: ReentrantMutexGuard<'static, ()>,
}

/// An open HDF5 object. It cannot outlive the lock.
pub struct Id<'l> {
    pub(super) raw: hid_t,
    _library: PhantomData<&'l Library>,
}

impl Library {
    pub fn enter() -> Self {
        let lock = hdf5_sys::LOCK.lock();
        let (mut handler, mut context) = (None, ptr::null_mut());
        // SAFETY: the lock is held, and the pointers are to live locals. Opening the library before the `hdf5`
        // crate does keeps HDF5's flush at exit, which the crate would turn off.
        let saved = unsafe {
            H5open();
            H5Eget_auto2(H5E_DEFAULT, &mut handler, &mut context) >= 0
                && H5Eset_auto2(H5E_DEFAULT, None, ptr::null_mut()) >= 0
        };
        Self { handler: saved.then_some((handler, context)), _lock: lock }
    }

    pub fn version(&self) -> String {
        let [mut major, mut minor, mut patch] = [0; 3];
        // SAFETY: the lock is held, and the pointers are to live locals.
        unsafe { H5get_libversion(&mut major, &mut minor, &mut patch) };
        format!("{major}.{minor}.{patch}")
    }

    /// Takes charge of what an HDF5 call returned.
    pub(super) fn own(&self, raw: hid_t) -> Result<Id<'_>> {
        if raw < 0 { Err(self.failure()) } else { Ok(Id { raw, _library: PhantomData }) }
    }

    pub(super) fn check(&self, status: herr_t) -> Result<()> {
        if status < 0 { Err(self.failure()) } else { Ok(()) }
    }

    /// Why the last call failed. HDF5 buries the system's reason in a long sentence.
    fn failure(&self) -> crate::base::error::Error {
        let cause = hdf5::Error::query().map(|cause| cause.to_string()).unwrap_or_default();
        match cause.split_once("error message = '").and_then(|(_, rest)| rest.split_once('\'')) {
            Some((reason, _)) => error!(Io, "HDF5 failed: {reason}"),
            None => error!(Format, "HDF5 failed: {cause}"),
        }
    }

    /// File access for one walk through a tree, and without locks, which fail on many cluster file systems.
    pub(super) fn walking_access(&self) -> Result<Id<'_>> {
        // SAFETY: the lock is held, and the library is open, so its classes exist.
        let access = self.own(unsafe { H5Pcreate(*H5P_CLS_FILE_ACCESS) })?;
        #[cfg(hdf5_file_locking)]
        // SAFETY: the list is live.
        self.check(unsafe { hdf5_sys::h5p::H5Pset_file_locking(access.raw, false.into(), true.into()) })?;
        // A walk meets each node once. HDF5 would take the misses as a reason to grow its cache, to a
        // gigabyte in memory. It may still grow for one large entry.
        // SAFETY: the list is live, zeros are valid in every field, and HDF5 fills the version asked for.
        unsafe {
            let mut cache: H5AC_cache_config_t = std::mem::zeroed();
            cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
            self.check(H5Pget_mdc_config(access.raw, &mut cache))?;
            (cache.initial_size, cache.min_size) = (METADATA_CACHE, METADATA_CACHE);
            cache.incr_mode = H5C_cache_incr_mode::H5C_incr__off;
            self.check(H5Pset_mdc_config(access.raw, &cache))?;
        }
        Ok(access)
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        if let Some((handler, context)) = self.handler {
            // SAFETY: the lock is still held, and these are the values that HDF5 gave us.
            unsafe { H5Eset_auto2(H5E_DEFAULT, handler, context) };
        }
    }
}

impl Id<'_> {
    /// Closes it, for a caller that must know whether that worked.
    pub(super) fn close(self, library: &Library) -> Result<()> {
        let raw = std::mem::ManuallyDrop::new(self).raw;
        // SAFETY: the lock is held, and this is the one reference that we own.
        library.check(unsafe { H5Idec_ref(raw) })
    }
}

impl Drop for Id<'_> {
    fn drop(&mut self) {
        // SAFETY: the lock is held, and this is the one reference that we own.
        unsafe { H5Idec_ref(self.raw) };
    }
}

pub(super) fn c_name(bytes: &[u8]) -> Result<CString> {
    CString::new(bytes).map_err(|_| error!(Argument, "the name \"{}\" holds a NUL", bytes.escape_ascii()))
}

pub(super) fn c_path(path: &Path) -> Result<CString> {
    c_name(path.as_os_str().as_encoded_bytes())
}
