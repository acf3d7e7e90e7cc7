//! Reads groups, attributes and whole arrays by name.

use std::ffi::c_void;
use std::path::Path;

use bytemuck::Zeroable;
use hdf5::{Container, Datatype, Group, H5Type};
use hdf5_sys::h5a::H5Aread;
use hdf5_sys::h5d::H5Dread;
use hdf5_sys::h5i::{H5I_type_t, hid_t};
use hdf5_sys::h5p::H5P_DEFAULT;
use hdf5_sys::h5s::H5S_ALL;
use hdf5_sys::h5t::{H5T_class_t, H5Tget_class, H5Tis_variable_str};

use super::Library;
use crate::base::error::{Error, Result, error};
use crate::base::memory;
use crate::io::GREATEST_EXPANSION;

/// A group of an open file.
pub struct Node {
    group: Group,
    path: String,
    /// No array of the file can be larger.
    most_bytes: u64,
}

/// Calls `work` with the root of a file. No handle outlives the call.
pub fn with_file<T>(path: &Path, work: impl FnOnce(&Node) -> Result<T>) -> Result<T> {
    let _library = Library::enter();
    #[allow(unused_mut, reason = "older HDF5 has no such property")]
    let mut builder = hdf5::File::with_options();
    // Locks fail on many cluster file systems. A host that has the file open with them gets them too.
    #[cfg(hdf5_file_locking)]
    builder.with_fapl(|access| access.file_locking(false));
    let file = builder.open(path).or_else(|_| hdf5::File::open(path));
    let file = file.map_err(|cause| error!(Format, "HDF5 cannot open it; is it cut off? {cause}").at("/"))?;
    let group = file.as_group().map_err(|cause| failure("/", &cause))?;
    work(&Node { group, path: String::new(), most_bytes: file.size().saturating_mul(GREATEST_EXPANSION) })
}

fn failure(path: &str, cause: &hdf5::Error) -> Error {
    error!(Format, "missing or damaged: {cause}").at(path)
}

impl Node {
    pub fn path_of(&self, name: &str) -> String {
        format!("{}/{name}", self.path)
    }

    pub fn has(&self, name: &str) -> bool {
        self.group.link_exists(name)
    }

    pub fn child(&self, name: &str) -> Result<Self> {
        let path = self.path_of(name);
        let group = self.group.group(name).map_err(|cause| failure(&path, &cause))?;
        Ok(Self { group, path, most_bytes: self.most_bytes })
    }

    pub fn members(&self) -> Result<Vec<String>> {
        self.group.member_names().map_err(|cause| failure(&self.path, &cause))
    }

    /// A whole-number attribute of a member, or of this group for `"."`.
    pub fn attribute(&self, member: &str, name: &str) -> Result<u64> {
        let path = format!("{} attribute {name}", self.path_of(member).trim_end_matches("/."));
        let attribute = match self.group.dataset(member) {
            Ok(dataset) => dataset.attr(name),
            Err(_) => self.group.group(member).and_then(|group| group.attr(name)),
        };
        let attribute = attribute.map_err(|cause| failure(&path, &cause))?;
        match self.numbers::<u64>(&attribute, &path)?[..] {
            [value] => Ok(value),
            _ => Err(error!(Format, "expected one number").at(path)),
        }
    }

    /// All the values of a dataset, converted. Whole numbers that do not fit become the nearest that does.
    pub fn array<T: H5Type + Zeroable>(&self, name: &str) -> Result<Vec<T>> {
        let path = self.path_of(name);
        self.numbers(&*self.group.dataset(name).map_err(|cause| failure(&path, &cause))?, &path)
    }

    /// A dataset that holds one string of fixed length, up to its first NUL.
    pub fn text(&self, name: &str) -> Result<Vec<u8>> {
        let path = self.path_of(name);
        self.string(&*self.group.dataset(name).map_err(|cause| failure(&path, &cause))?, &path)
    }

    /// Likewise for an attribute of this group, if it has such a one.
    pub fn text_attribute(&self, name: &str) -> Option<Vec<u8>> {
        self.string(&*self.group.attr(name).ok()?, name).ok()
    }

    fn string(&self, container: &Container, path: &str) -> Result<Vec<u8>> {
        let stored = container.dtype().map_err(|cause| failure(path, &cause))?;
        // SAFETY: the lock is held, and the id is that of a live type.
        let is_text = unsafe {
            H5Tget_class(stored.id()) == H5T_class_t::H5T_STRING && H5Tis_variable_str(stored.id()) == 0
        };
        if !is_text || container.size() != 1 {
            return Err(error!(Format, "expected one string of fixed length").at(path));
        }
        let mut bytes = self.read::<u8>(container, &stored, path)?;
        bytes.truncate(memchr::memchr(0, &bytes).unwrap_or(bytes.len()));
        Ok(bytes)
    }

    fn numbers<T: H5Type + Zeroable>(&self, container: &Container, path: &str) -> Result<Vec<T>> {
        self.read(container, &Datatype::from_type::<T>().map_err(|cause| failure(path, &cause))?, path)
    }

    /// Reads into our own allocation, since the crate's would abort when it fails.
    /// `as_type` is made of `T`s, and `T` is a plain number.
    fn read<T: Zeroable>(&self, container: &Container, as_type: &Datatype, path: &str) -> Result<Vec<T>> {
        let shape = container.space().map_err(|cause| failure(path, &cause))?.shape();
        let bytes = shape.iter().try_fold(as_type.size(), |bytes, &extent| bytes.checked_mul(extent));
        let Some(bytes) = bytes.filter(|&bytes| bytes as u64 / 8 <= self.most_bytes) else {
            return Err(
                error!(Format, "the shape {shape:?} needs more bytes than the file can hold").at(path)
            );
        };
        let mut values = memory::zeroed::<T>(bytes / size_of::<T>())?;
        let (id, type_id, into): (hid_t, hid_t, *mut c_void) =
            (container.id(), as_type.id(), values.as_mut_ptr().cast());
        // SAFETY: the lock is held, the ids are live, and `values` has room for the whole extent in `as_type`.
        let status = unsafe {
            match container.id_type() {
                H5I_type_t::H5I_ATTR => H5Aread(id, type_id, into),
                _ => H5Dread(id, type_id, H5S_ALL, H5S_ALL, H5P_DEFAULT, into),
            }
        };
        if status < 0 {
            Err(error!(Format, "the values are damaged, or not numbers").at(path))
        } else {
            Ok(values)
        }
    }
}
