//! Creates files in the format of HDF5 1.8, with groups that remember the order of their members.

use std::ffi::{CStr, c_int};
use std::fs::File;
use std::path::Path;

use hdf5_sys::h5::hsize_t;
use hdf5_sys::h5a::{H5Acreate2, H5Awrite};
use hdf5_sys::h5d::{H5D_fill_time_t, H5D_layout_t, H5Dcreate2, H5Dwrite};
use hdf5_sys::h5f::{H5F_ACC_RDWR, H5F_ACC_TRUNC, H5F_libver_t, H5F_scope_t, H5Fcreate, H5Fflush, H5Fopen};
use hdf5_sys::h5g::{H5Gcreate2, H5Gopen2};
use hdf5_sys::h5i::hid_t;
use hdf5_sys::h5l::{H5Lcreate_external, H5Lcreate_soft, H5Ldelete, H5Lexists};
use hdf5_sys::h5p::{
    H5P_CLS_DATASET_CREATE, H5P_CLS_FILE_CREATE, H5P_CLS_GROUP_CREATE, H5P_CRT_ORDER_INDEXED,
    H5P_CRT_ORDER_TRACKED, H5P_DEFAULT, H5Pcreate, H5Pset_chunk, H5Pset_deflate, H5Pset_fill_time,
    H5Pset_layout, H5Pset_libver_bounds, H5Pset_link_creation_order, H5Pset_obj_track_times, H5Pset_shuffle,
};
use hdf5_sys::h5s::{H5S_class_t, H5Screate};
use hdf5_sys::h5t::{H5T_C_S1, H5Tcopy, H5Tset_size};

use super::disk_reservation::DiskReservation;
use super::library::{Id, Library, c_name, c_path};
use super::number::{Number, select_run, space};
use crate::base::error::Result;

/// Arrays up to this size go into their dataset's header, and are not worth deflating.
const LARGEST_COMPACT: usize = 1 << 10;
/// It fits HDF5's default chunk cache, so that readers inflate each chunk once.
const LARGEST_CHUNK: usize = 1 << 19;

pub struct NewGroup<'l> {
    library: &'l Library,
    /// How groups are created.
    properties: &'l Id<'l>,
    room: &'l DiskReservation<'l>,
    id: Id<'l>,
}

pub struct Dataset<'l> {
    library: &'l Library,
    id: Id<'l>,
    number: Number,
    shape: Vec<hsize_t>,
}

/// Replaces the content of `path` with what `fill` puts under the root.
pub fn create(library: &Library, path: &Path, fill: impl FnOnce(&NewGroup) -> Result<()>) -> Result<()> {
    let (disk, properties) = (DiskReservation::probe(path)?, ordered(library, *H5P_CLS_FILE_CREATE)?);
    let (path, access) = (c_path(path)?, access_as_18(library)?);
    // SAFETY: the lock is held, the path is a string, and the lists are live.
    let file = library.own(unsafe { H5Fcreate(path.as_ptr(), H5F_ACC_TRUNC, properties.raw, access.raw) })?;
    finish(library, file, disk, fill)
}

/// Lets `change` work on a file that [`create`] made.
pub fn modify(library: &Library, path: &Path, change: impl FnOnce(&NewGroup) -> Result<()>) -> Result<()> {
    let (disk, path, access) = (DiskReservation::probe(path)?, c_path(path)?, access_as_18(library)?);
    // SAFETY: the lock is held, the path is a string, and the list is live.
    let file = library.own(unsafe { H5Fopen(path.as_ptr(), H5F_ACC_RDWR, access.raw) })?;
    finish(library, file, disk, change)
}

fn access_as_18(library: &Library) -> Result<Id<'_>> {
    let (access, version) = (library.walking_access()?, H5F_libver_t::H5F_LIBVER_V18);
    // SAFETY: the lock is held, and the list is live.
    library.check(unsafe { H5Pset_libver_bounds(access.raw, version, version) }).map(|()| access)
}

/// How to create a group, or a file's root, that remembers the order of its members.
fn ordered(library: &Library, class: hid_t) -> Result<Id<'_>> {
    // SAFETY: the lock is held, and the list is live once it is owned.
    unsafe {
        let list = library.own(H5Pcreate(class))?;
        library.check(H5Pset_link_creation_order(list.raw, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED))?;
        library.check(H5Pset_obj_track_times(list.raw, false.into())).map(|()| list)
    }
}

fn finish(library: &Library, file: Id, disk: File, fill: impl FnOnce(&NewGroup) -> Result<()>) -> Result<()> {
    let (properties, room) =
        (ordered(library, *H5P_CLS_GROUP_CREATE)?, DiskReservation::new(library, &file, disk));
    // SAFETY: the lock is held, and the file is open.
    let outcome = unsafe {
        library
            .own(H5Gopen2(file.raw, c"/".as_ptr(), H5P_DEFAULT))
            .and_then(|id| fill(&NewGroup { library, properties: &properties, room: &room, id }))
            .and_then(|()| library.check(H5Fflush(file.raw, H5F_scope_t::H5F_SCOPE_LOCAL)))
            .and_then(|()| room.release())
    };
    if outcome.is_err() {
        room.divert_to_memory();
    }
    outcome.and(file.close(library))
}

impl<'l> NewGroup<'l> {
    /// The group at a path, or this one for an empty path.
    pub fn group(&self, path: &[u8]) -> Result<Self> {
        let path = c_name(if path.is_empty() { b"." } else { path })?;
        // SAFETY: the lock is held, the group is open, and the path is a string.
        let id = self.library.own(unsafe { H5Gopen2(self.id.raw, path.as_ptr(), H5P_DEFAULT) })?;
        Ok(Self { id, ..*self })
    }

    /// Removes a member, if there is one.
    pub fn remove(&self, name: &[u8]) -> Result<()> {
        let name = c_name(name)?;
        // SAFETY: the lock is held, the group is open, and the name is a string.
        self.library.check(unsafe {
            match H5Lexists(self.id.raw, name.as_ptr(), H5P_DEFAULT) {
                1.. => H5Ldelete(self.id.raw, name.as_ptr(), H5P_DEFAULT),
                absent_or_failed => absent_or_failed,
            }
        })
    }

    pub fn add_group(&self, name: &[u8]) -> Result<Self> {
        let (name, properties) = (c_name(name)?, self.properties);
        self.room.reserve(0)?;
        // SAFETY: the lock is held, the ids are live, and the name is a string.
        let raw = unsafe { H5Gcreate2(self.id.raw, name.as_ptr(), H5P_DEFAULT, properties.raw, H5P_DEFAULT) };
        Ok(Self { library: self.library, properties, room: self.room, id: self.library.own(raw)? })
    }

    /// One string, padded with NULs to `size` bytes, or to one more than it has.
    pub fn add_text_attribute(&self, name: &CStr, text: &[u8], size: usize) -> Result<()> {
        let mut padded = text.to_vec();
        padded.resize(size.max(text.len() + 1), 0);
        // SAFETY: the lock is held, each id is live once it is owned, and `padded` is one value of the type.
        unsafe {
            let string = self.library.own(H5Tcopy(*H5T_C_S1))?;
            self.library.check(H5Tset_size(string.raw, padded.len()))?;
            self.add_attribute(name, &string, &self.library.own(H5Screate(H5S_class_t::H5S_SCALAR))?, &padded)
        }
    }

    pub fn add_integer_attribute(&self, name: &CStr, value: i32) -> Result<()> {
        let (integer, one) = (Number::I32.native(self.library)?, space(self.library, &[1])?);
        // SAFETY: the bytes are one value of the type.
        unsafe { self.add_attribute(name, &integer, &one, &value.to_ne_bytes()) }
    }

    /// # Safety
    /// `bytes` fill `space` with values of `of_type`.
    unsafe fn add_attribute(&self, name: &CStr, of_type: &Id, space: &Id, bytes: &[u8]) -> Result<()> {
        // SAFETY: the lock is held, the ids are live, and the caller vouches for the bytes.
        unsafe {
            let raw =
                H5Acreate2(self.id.raw, name.as_ptr(), of_type.raw, space.raw, H5P_DEFAULT, H5P_DEFAULT);
            let attribute = self.library.own(raw)?;
            self.library.check(H5Awrite(attribute.raw, of_type.raw, bytes.as_ptr().cast()))
        }
    }

    /// A link to `path` in `file`, or in this file where that is empty.
    pub fn add_link(&self, name: &CStr, file: &[u8], path: &[u8]) -> Result<()> {
        let (file, path, name) = (c_name(file)?, c_name(path)?, name.as_ptr());
        // SAFETY: the lock is held, the group is open, and the names are strings.
        self.library.check(unsafe {
            match file.is_empty() {
                true => H5Lcreate_soft(path.as_ptr(), self.id.raw, name, H5P_DEFAULT, H5P_DEFAULT),
                false => H5Lcreate_external(
                    file.as_ptr(),
                    path.as_ptr(),
                    self.id.raw,
                    name,
                    H5P_DEFAULT,
                    H5P_DEFAULT,
                ),
            }
        })
    }

    pub fn add_bytes(&self, name: &CStr, bytes: &[u8]) -> Result<()> {
        self.add_dataset(name, Number::I8, vec![bytes.len() as hsize_t], Some(0))?.write_run(0, bytes)
    }

    /// `deflate` is the level of compression, or `None` for a dataset that will stay without values.
    pub fn add_dataset(
        &self,
        name: &CStr,
        number: Number,
        shape: Vec<hsize_t>,
        deflate: Option<u8>,
    ) -> Result<Dataset<'l>> {
        let library = self.library;
        let bytes = shape.iter().fold(number.bytes(), |bytes, &extent| bytes.saturating_mul(extent as usize));
        let bytes = if shape.is_empty() { 0 } else { bytes };
        self.room.reserve(if deflate.is_some() { bytes } else { 0 })?;
        let (of_type, space) = (number.native(library)?, space(library, &shape)?);
        // SAFETY: the lock is held, each id is live once it is owned, and the chunk has the array's rank.
        let id = unsafe {
            let list = library.own(H5Pcreate(*H5P_CLS_DATASET_CREATE))?;
            library.check(H5Pset_obj_track_times(list.raw, false.into()))?;
            library.check(H5Pset_fill_time(list.raw, H5D_fill_time_t::H5D_FILL_TIME_NEVER))?;
            match deflate {
                Some(_) if (1..=LARGEST_COMPACT).contains(&bytes) => {
                    library.check(H5Pset_layout(list.raw, H5D_layout_t::H5D_COMPACT))?;
                }
                Some(level @ 1..) if bytes > 0 => {
                    let chunk = chunk_of(&shape, LARGEST_CHUNK / number.bytes());
                    library.check(H5Pset_chunk(list.raw, chunk.len() as c_int, chunk.as_ptr()))?;
                    library.check(H5Pset_shuffle(list.raw))?;
                    library.check(H5Pset_deflate(list.raw, level.into()))?;
                }
                _ => {}
            }
            let (group, name) = (self.id.raw, name.as_ptr());
            library.own(H5Dcreate2(
                group,
                name,
                of_type.raw,
                space.raw,
                H5P_DEFAULT,
                list.raw,
                H5P_DEFAULT,
            ))?
        };
        Ok(Dataset { library, id, number, shape })
    }
}

/// A chunk of consecutive values, so that runs fill one chunk after another.
fn chunk_of(shape: &[hsize_t], most_values: usize) -> Vec<hsize_t> {
    let (mut chunk, mut room) = (shape.to_vec(), most_values as hsize_t);
    for extent in chunk.iter_mut().rev() {
        *extent = (*extent).min(room);
        room /= *extent;
    }
    chunk
}

impl Dataset<'_> {
    /// Writes consecutive values, from the one at `first` on.
    pub fn write_run(&self, first: usize, bytes: &[u8]) -> Result<()> {
        let count = bytes.len() / self.number.bytes();
        if count == 0 {
            return Ok(());
        }
        let [in_memory, in_file] = select_run(self.library, &self.shape, first, count)?;
        let as_type = self.number.native(self.library)?;
        // SAFETY: the lock is held, the ids are live, and `bytes` holds the `count` values selected.
        self.library.check(unsafe {
            H5Dwrite(self.id.raw, as_type.raw, in_memory.raw, in_file.raw, H5P_DEFAULT, bytes.as_ptr().cast())
        })
    }

    /// Writes what is still cached, which can fail.
    pub fn close(self) -> Result<()> {
        self.id.close(self.library)
    }
}
