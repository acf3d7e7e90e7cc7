//! A node's array: its type, its dimensions, and where its values are.

use std::ops::Range;

use super::Document;
use super::data_type::{DataType, Scalar, convert};
use crate::base::error::{Error, Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::io::{ByteOrder, OpenFile};

pub const MOST_DIMENSIONS: usize = 12;
/// Arrays up to this size are loaded with the tree. They are its names, sizes and ranges.
pub const LARGEST_SMALL_ARRAY: usize = 1 << 10;
/// Values are converted and written in pieces that stay in the cache. Every type's size divides it.
const PIECE: usize = 1 << 18;

/// The progress of a write counts each node as a row, and this many bytes of values as another.
pub const BYTES_PER_ROW: usize = 1 << 12;

/// Fills a buffer with consecutive values, from the one at an index on.
pub type Producer<'a> = Box<dyn Fn(usize, &mut [u8]) + Send + Sync + 'a>;

pub enum Storage<'a> {
    /// In this machine's byte order.
    Memory(Vec<u8>),
    /// Byte ranges of the document's file, end to end.
    Extents(Vec<Range<u64>>, ByteOrder),
    /// The path of a dataset that only HDF5 can decode, and the type that it stores.
    #[cfg(feature = "hdf5")]
    Dataset(Vec<u8>, crate::io::hdf5::Number),
    Produced(Producer<'a>),
    /// The values of a record of another document.
    Elsewhere(&'a Document<'a>, usize),
    /// The file gives dimensions, but no values were ever written.
    Unwritten,
    Unreadable(Error),
}

pub struct Content<'a> {
    pub data_type: DataType,
    /// The fastest comes first. Without any, there are no values.
    pub dimensions: Vec<usize>,
    pub storage: Storage<'a>,
}

impl Default for Content<'_> {
    fn default() -> Self {
        Self { data_type: DataType::Empty, dimensions: Vec::new(), storage: Storage::Memory(Vec::new()) }
    }
}

/// The size of an array, if it has one that an allocation could have.
pub fn byte_count(data_type: DataType, dimensions: &[usize]) -> Result<usize> {
    if dimensions.len() > MOST_DIMENSIONS {
        return Err(error!(Limit, "it has {} dimensions; the limit is {MOST_DIMENSIONS}", dimensions.len()));
    }
    // A zero must not hide that the other dimensions overflow.
    let most = dimensions
        .iter()
        .try_fold(data_type.size().max(1), |bytes, &extent| bytes.checked_mul(extent.max(1)));
    match most.filter(|&bytes| isize::try_from(bytes).is_ok()) {
        Some(_) => Ok(value_count(dimensions) * data_type.size()),
        None => Err(error!(Limit, "the dimensions {dimensions:?} are too large for any array")),
    }
}

fn value_count(dimensions: &[usize]) -> usize {
    if dimensions.is_empty() { 0 } else { dimensions.iter().product() }
}

impl<'a> Content<'a> {
    /// An array whose values are worked out as they are written, so that a mesh needs no second copy.
    pub fn produced<T: Scalar>(dimensions: &[usize], value: impl Fn(usize) -> T + Send + Sync + 'a) -> Self {
        let fill = move |first: usize, bytes: &mut [u8]| {
            for (at, place) in bytes.chunks_exact_mut(size_of::<T>()).enumerate() {
                place.copy_from_slice(bytemuck::bytes_of(&value(first + at)));
            }
        };
        Self {
            data_type: T::TYPE,
            dimensions: dimensions.to_vec(),
            storage: Storage::Produced(Box::new(fill)),
        }
    }

    /// Likewise, for indices that count from 0.
    pub fn counted_from_one(indices: impl AsRef<[i32]> + Send + Sync + 'a) -> Self {
        let dimensions = vec![indices.as_ref().len()];
        let fill = move |first: usize, bytes: &mut [u8]| {
            let places = bytes.chunks_exact_mut(4).zip(&indices.as_ref()[first..]);
            places.for_each(|(place, index)| place.copy_from_slice(&(index + 1).to_ne_bytes()));
        };
        Self { data_type: DataType::I32, dimensions, storage: Storage::Produced(Box::new(fill)) }
    }

    pub fn len(&self) -> usize {
        value_count(&self.dimensions)
    }

    pub fn bytes(&self) -> usize {
        self.len() * self.data_type.size()
    }

    /// Fails where there are no values to read, before anything is allocated for them.
    pub fn refuse_unreadable(&self) -> Result<()> {
        match &self.storage {
            Storage::Unwritten => Err(error!(Format, "it has dimensions, but its values were never written")),
            Storage::Unreadable(cause) => Err(cause.clone()),
            _ => Ok(()),
        }
    }

    /// Whether threads gain by reading parts of it at once.
    pub fn suits_threads(&self) -> bool {
        matches!(self.storage, Storage::Extents(..)) && self.data_type.parts() == 1
    }

    /// Calls `work` with a reader of the values. `document` is the one that holds this array.
    pub fn with_reader<T>(
        &self,
        document: &Document,
        work: impl FnOnce(&ValueReader) -> Result<T>,
    ) -> Result<T> {
        let file =
            || Ok::<_, Error>(&document.origin.as_ref().ok_or_else(|| error!(Internal, "no file"))?.file);
        let (data_type, size) = (self.data_type, self.data_type.size());
        self.refuse_unreadable()?;
        match &self.storage {
            Storage::Memory(bytes) => work(&ValueReader::new(data_type, &|first, into| {
                into.copy_from_slice(&bytes[first * size..][..into.len()]);
                Ok(())
            })),
            Storage::Produced(fill) => work(&ValueReader::new(data_type, &|first, into| {
                fill(first, into);
                Ok(())
            })),
            Storage::Extents(extents, order) => {
                let file = file()?.open()?;
                work(&ValueReader::new(data_type, &|first, into| {
                    read_extents(&file, extents, (first * size) as u64, into)?;
                    if !order.is_native() {
                        data_type.swap_bytes(into);
                    }
                    Ok(())
                }))
            }
            #[cfg(feature = "hdf5")]
            Storage::Dataset(path, number) => {
                use crate::io::hdf5::{Library, read::OpenGroup};
                OpenGroup::with_root(&Library::enter(), file()?.path_of_content()?, |root| {
                    let dataset = root.bulk_dataset(path)?;
                    work(&ValueReader::new(data_type, &|first, into| dataset.read_run(*number, first, into)))
                })
            }
            Storage::Elsewhere(home, index) => home.records[*index]
                .content
                .with_reader(home, work)
                .map_err(|error| home.with_node_path(error, *index)),
            Storage::Unwritten | Storage::Unreadable(_) => Err(error!(Internal, "no values")),
        }
    }
}

impl Document<'_> {
    /// Hands a writer the values of a node, piece by piece, each with the index of its first value.
    pub fn copy_values(
        &self,
        index: usize,
        job: &Job,
        mut write: impl FnMut(usize, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let content = &self.records[index].content;
        // A failure to write is not the fault of the file that is read.
        let mut written = Ok(());
        let read = content.with_reader(self, |reader| {
            reader.in_pieces(0..content.len(), |first, bytes| {
                written = write(first, bytes).and_then(|()| job.wrote_rows(bytes.len() / BYTES_PER_ROW));
                written.clone()
            })
        });
        written.and(read.map_err(|error| self.with_node_path(error, index)))
    }

    /// All the values of a record, converted.
    pub fn read<T: Scalar>(&self, index: usize) -> Result<Vec<T>> {
        let content = &self.records[index].content;
        content.with_reader(self, |reader| {
            let mut values = memory::zeroed(content.len() * content.data_type.parts())?;
            reader.read(0, &mut values).map(|()| values)
        })
    }

    /// A record's content, with its values in memory.
    pub fn loaded(&self, index: usize) -> Result<Content<'static>> {
        let content = &self.records[index].content;
        let bytes = content.with_reader(self, |reader| {
            let mut bytes = memory::zeroed(content.bytes())?;
            (reader.read_run)(0, &mut bytes).map(|()| bytes)
        })?;
        Ok(Content {
            data_type: content.data_type,
            dimensions: content.dimensions.clone(),
            storage: Storage::Memory(bytes),
        })
    }
}

pub fn read_extents(
    file: &OpenFile,
    extents: &[Range<u64>],
    mut skip: u64,
    mut into: &mut [u8],
) -> Result<()> {
    for extent in extents {
        let len = extent.end - extent.start;
        if skip < len && !into.is_empty() {
            let piece;
            (piece, into) = into.split_at_mut((len - skip).min(into.len() as u64) as usize);
            file.read_at(extent.start + skip, piece)?;
        }
        skip = skip.saturating_sub(len);
    }
    Ok(())
}

type ReadRun<'r> = &'r dyn Fn(usize, &mut [u8]) -> Result<()>;

/// Gives runs of an array's values. Callers keep within the array.
pub struct ValueReader<'r> {
    data_type: DataType,
    read_run: ReadRun<'r>,
}

impl<'r> ValueReader<'r> {
    fn new(data_type: DataType, read_run: ReadRun<'r>) -> Self {
        Self { data_type, read_run }
    }

    /// Fills `into` from the value at `first` on, converted. A complex value fills two places.
    pub fn read<T: Scalar>(&self, first: usize, into: &mut [T]) -> Result<()> {
        if self.data_type.part() == T::TYPE {
            return (self.read_run)(first, bytemuck::cast_slice_mut(into));
        }
        let parts = self.data_type.parts();
        self.in_pieces(first..first + into.len() / parts, |at, bytes| {
            convert(self.data_type, bytes, &mut into[(at - first) * parts..])
        })
    }

    /// Hands over the bytes of some values, piece by piece, each with the index of its first value.
    pub fn in_pieces(
        &self,
        values: Range<usize>,
        mut take: impl FnMut(usize, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let size = self.data_type.size().max(1);
        let mut piece = memory::zeroed::<u8>(PIECE.min(values.len() * size))?;
        for first in values.clone().step_by(PIECE / size) {
            piece.truncate((values.end - first) * size);
            (self.read_run)(first, &mut piece)?;
            take(first, &piece)?;
        }
        Ok(())
    }
}
