//! Walks a file's groups and reads its arrays by range.

use std::ffi::{CStr, CString, c_char, c_void};
use std::path::Path;
use std::ptr;

use hdf5_sys::h5::{H5_index_t, H5_iter_order_t, H5free_memory, HADDR_UNDEF, herr_t, hsize_t};
use hdf5_sys::h5a::{H5Aget_space, H5Aget_type, H5Aopen, H5Aread};
use hdf5_sys::h5d::{H5Dget_offset, H5Dget_space, H5Dget_storage_size, H5Dget_type, H5Dopen2, H5Dread};
use hdf5_sys::h5f::{H5F_ACC_RDONLY, H5F_close_degree_t, H5Fopen};
use hdf5_sys::h5g::H5Gopen2;
use hdf5_sys::h5i::hid_t;
use hdf5_sys::h5l::{H5L_info_t, H5L_type_t, H5Literate};
use hdf5_sys::h5p::{
    H5P_CLS_DATASET_ACCESS, H5P_CLS_FILE_ACCESS, H5P_DEFAULT, H5Pcreate, H5Pset_chunk_cache,
    H5Pset_fclose_degree,
};
use hdf5_sys::h5s::{H5Sget_simple_extent_dims, H5Sget_simple_extent_ndims, H5Sget_simple_extent_npoints};
use hdf5_sys::h5t::{
    H5T_class_t, H5T_sign_t, H5Tequal, H5Tget_class, H5Tget_sign, H5Tget_size, H5Tis_variable_str,
};

use super::library::{Id, Library, c_name, c_path};
use super::number::{Number, select_run};
use crate::base::error::{Result, error};

const LONGEST_ATTRIBUTE: usize = 4096;
/// libcgns deflates an array as one chunk, which a smaller cache would inflate again for every run.
const CHUNK_CACHE: usize = 1 << 30;

pub struct OpenGroup<'l> {
    library: &'l Library,
    id: Id<'l>,
}

pub struct Member {
    pub name: CString,
    /// Neither a soft nor an external link.
    pub is_hard: bool,
}

pub struct OpenDataset<'l> {
    library: &'l Library,
    id: Id<'l>,
    /// The slowest dimension comes first.
    pub shape: Vec<hsize_t>,
}

impl<'l> OpenGroup<'l> {
    /// The file stays open as long as anything in it does.
    pub fn with_root<T>(
        library: &'l Library,
        path: &Path,
        work: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let path = c_path(path)?;
        // SAFETY: the lock is held, the path is a string, and the list is live or the default.
        let open = |access: hid_t| library.own(unsafe { H5Fopen(path.as_ptr(), H5F_ACC_RDONLY, access) });
        // A file that the host has open must be opened as the host did: plainly, or as libcgns does.
        let as_libcgns = || {
            // SAFETY: the lock is held, and the list is live once it is owned.
            unsafe {
                let access = library.own(H5Pcreate(*H5P_CLS_FILE_ACCESS))?;
                library.check(H5Pset_fclose_degree(access.raw, H5F_close_degree_t::H5F_CLOSE_STRONG))?;
                open(access.raw)
            }
        };
        let file = open(library.walking_access()?.raw)
            .or_else(|cause| open(H5P_DEFAULT).or_else(|_| as_libcgns()).map_err(|_| cause))?;
        // SAFETY: the lock is held, and the file is open.
        let id = library.own(unsafe { H5Gopen2(file.raw, c"/".as_ptr(), H5P_DEFAULT) })?;
        work(&Self { library, id })
    }

    /// In the order of their creation where the file kept it, and otherwise by name.
    pub fn members(&self) -> Result<Vec<Member>> {
        type Found = Vec<(Option<i64>, Member)>;
        unsafe extern "C" fn note(
            _: hid_t,
            name: *const c_char,
            info: *const H5L_info_t,
            found: *mut c_void,
        ) -> herr_t {
            // SAFETY: HDF5 passes a string, a link's description, and the pointer that it was given below.
            let (name, info, found) = unsafe { (CStr::from_ptr(name), &*info, &mut *found.cast::<Found>()) };
            if found.try_reserve(1).is_err() {
                return -1;
            }
            let member = Member { name: name.into(), is_hard: info.type_ == H5L_type_t::H5L_TYPE_HARD };
            found.push(((u32::from(info.corder_valid) != 0).then_some(info.corder), member));
            0
        }
        let mut found = Found::new();
        let (index, order) = (H5_index_t::H5_INDEX_NAME, H5_iter_order_t::H5_ITER_NATIVE);
        // SAFETY: the lock is held, the group is open, and `found` outlives the iteration.
        self.library.check(unsafe {
            H5Literate(self.id.raw, index, order, ptr::null_mut(), Some(note), (&raw mut found).cast())
        })?;
        found.sort_unstable_by(|one, other| (one.0, &one.1.name).cmp(&(other.0, &other.1.name)));
        Ok(found.into_iter().map(|(_, member)| member).collect())
    }

    pub fn group(&self, name: &CStr) -> Result<Self> {
        // SAFETY: the lock is held, the group is open, and the name is a string.
        let id = self.library.own(unsafe { H5Gopen2(self.id.raw, name.as_ptr(), H5P_DEFAULT) })?;
        Ok(Self { library: self.library, id })
    }

    /// A string attribute of either kind, up to its first NUL.
    pub fn text_attribute(&self, name: &CStr) -> Result<Vec<u8>> {
        let library = self.library;
        // SAFETY: the lock is held and the ids are live. The attribute is one string, and is read into a
        // pointer if its length varies, or else into as many bytes as its type has.
        unsafe {
            let attribute = library.own(H5Aopen(self.id.raw, name.as_ptr(), H5P_DEFAULT))?;
            let (stored, space) =
                (library.own(H5Aget_type(attribute.raw))?, library.own(H5Aget_space(attribute.raw))?);
            let size = H5Tget_size(stored.raw);
            if H5Tget_class(stored.raw) != H5T_class_t::H5T_STRING
                || H5Sget_simple_extent_npoints(space.raw) != 1
                || size > LONGEST_ATTRIBUTE
            {
                return Err(error!(Format, "the attribute {name:?} is not one short string"));
            }
            if H5Tis_variable_str(stored.raw) != 0 {
                let mut text: *mut c_char = ptr::null_mut();
                library.check(H5Aread(attribute.raw, stored.raw, (&raw mut text).cast()))?;
                let bytes =
                    if text.is_null() { Vec::new() } else { CStr::from_ptr(text).to_bytes().to_vec() };
                H5free_memory(text.cast());
                return Ok(bytes);
            }
            let mut bytes = vec![0u8; size];
            library.check(H5Aread(attribute.raw, stored.raw, bytes.as_mut_ptr().cast()))?;
            bytes.truncate(memchr::memchr(0, &bytes).unwrap_or(size));
            Ok(bytes)
        }
    }

    pub fn dataset(&self, name: &CStr) -> Result<OpenDataset<'l>> {
        self.open_dataset(name, H5P_DEFAULT)
    }

    /// A dataset that is to be read in many runs.
    pub fn bulk_dataset(&self, path: &[u8]) -> Result<OpenDataset<'l>> {
        const SLOTS: usize = 12421;
        // SAFETY: the lock is held, and the library is open, so its classes exist.
        let access = self.library.own(unsafe { H5Pcreate(*H5P_CLS_DATASET_ACCESS) })?;
        // SAFETY: the list is live.
        self.library.check(unsafe { H5Pset_chunk_cache(access.raw, SLOTS, CHUNK_CACHE, 1.0) })?;
        self.open_dataset(&c_name(path)?, access.raw)
    }

    fn open_dataset(&self, name: &CStr, access: hid_t) -> Result<OpenDataset<'l>> {
        let library = self.library;
        // SAFETY: the lock is held, the ids are live, and `shape` is as long as the rank.
        unsafe {
            let id = library.own(H5Dopen2(self.id.raw, name.as_ptr(), access))?;
            let space = library.own(H5Dget_space(id.raw))?;
            let rank = H5Sget_simple_extent_ndims(space.raw);
            library.check(rank)?;
            let mut shape = vec![0; rank as usize];
            library.check(H5Sget_simple_extent_dims(space.raw, shape.as_mut_ptr(), ptr::null_mut()))?;
            // A scalar has one value, and a null space none.
            if shape.is_empty() && H5Sget_simple_extent_npoints(space.raw) == 1 {
                shape.push(1);
            }
            Ok(OpenDataset { library, id, shape })
        }
    }
}

impl OpenDataset<'_> {
    /// The smallest type that holds its values, and whether they are stored as this machine holds that type.
    pub fn number(&self) -> Result<Option<(Number, bool)>> {
        // SAFETY: the lock is held, and the ids are live.
        unsafe {
            let stored = self.library.own(H5Dget_type(self.id.raw))?;
            let signed = || H5Tget_sign(stored.raw) != H5T_sign_t::H5T_SGN_NONE;
            let number = match (H5Tget_class(stored.raw), H5Tget_size(stored.raw)) {
                (H5T_class_t::H5T_INTEGER, 1) => [Number::U8, Number::I8][usize::from(signed())],
                (H5T_class_t::H5T_INTEGER, 2..=4) => [Number::U32, Number::I32][usize::from(signed())],
                (H5T_class_t::H5T_INTEGER, 8) => [Number::U64, Number::I64][usize::from(signed())],
                (H5T_class_t::H5T_FLOAT, 4) => Number::F32,
                (H5T_class_t::H5T_FLOAT, 8) => Number::F64,
                (H5T_class_t::H5T_COMPOUND, 8) => Number::ComplexF32,
                (H5T_class_t::H5T_COMPOUND, 16) => Number::ComplexF64,
                _ => return Ok(None),
            };
            let is_native = H5Tequal(stored.raw, number.native(self.library)?.raw) > 0;
            // HDF5 would convert a compound of other members to zeros.
            let is_foreign_pair = !is_native && matches!(number, Number::ComplexF32 | Number::ComplexF64);
            Ok((!is_foreign_pair).then_some((number, is_native)))
        }
    }

    /// Where its values lie in the file, if they lie there in one piece.
    pub fn offset(&self) -> Option<u64> {
        // SAFETY: the lock is held, and the dataset is open.
        Some(unsafe { H5Dget_offset(self.id.raw) }).filter(|&offset| offset != HADDR_UNDEF)
    }

    pub fn stored_bytes(&self) -> u64 {
        // SAFETY: the lock is held, and the dataset is open.
        unsafe { H5Dget_storage_size(self.id.raw) }
    }

    /// Fills `into` with consecutive values, from the one at `first` on.
    pub fn read_run(&self, number: Number, first: usize, into: &mut [u8]) -> Result<()> {
        let count = into.len() / number.bytes();
        if count == 0 {
            return Ok(());
        }
        let [in_memory, in_file] = select_run(self.library, &self.shape, first, count)?;
        // Selecting everything also suits a scalar.
        let in_file = if self.shape == [1] { hdf5_sys::h5s::H5S_ALL } else { in_file.raw };
        let as_type = number.native(self.library)?;
        // SAFETY: the lock is held, the ids are live, and `into` has room for the `count` values selected.
        self.library.check(unsafe {
            H5Dread(self.id.raw, as_type.raw, in_memory.raw, in_file, H5P_DEFAULT, into.as_mut_ptr().cast())
        })
    }
}
