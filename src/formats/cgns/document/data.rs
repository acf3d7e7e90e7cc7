//! Values on their way into a tree.

use super::content::{Content, Storage, byte_count};
use super::data_type::{DataType, Scalar, convert, with_scalar};
use super::word::LONGEST_NAME;
use crate::base::error::{Result, counted, error};
use crate::base::memory;

/// The data for a new or changed node. A standard node gets the type and dimensions that the standard asks
/// for, as far as they are not given here.
#[derive(Clone, Debug, Default)]
pub struct Data {
    pub(crate) data_type: DataType,
    /// `None` leaves them to the standard, and otherwise to the number of values.
    pub(crate) dimensions: Option<Vec<usize>>,
    pub(crate) bytes: Vec<u8>,
}

impl Data {
    /// No data.
    pub fn empty() -> Self {
        Self::default()
    }

    /// Text. Where the standard wants a table of names, as for units, each line is one name.
    pub fn text(text: &str) -> Self {
        Self { data_type: DataType::Char, dimensions: None, bytes: text.into() }
    }

    /// A copy of some numbers, with the first index running fastest.
    pub fn numbers<T: Scalar>(values: &[T]) -> Result<Self> {
        Self::from_bytes(T::TYPE, bytemuck::cast_slice(values))
    }

    /// A copy of values of any type, in this machine's byte order.
    pub fn from_bytes(data_type: DataType, bytes: &[u8]) -> Result<Self> {
        if bytes.len().checked_rem(data_type.size()).unwrap_or(bytes.len()) != 0 {
            return Err(error!(Argument, "{} bytes are no array of {}", bytes.len(), data_type.name()));
        }
        Ok(Self { data_type, dimensions: None, bytes: memory::copied(bytes)? })
    }

    /// Sets the dimensions, the fastest first. They must multiply to the number of values.
    pub fn with_dimensions(self, dimensions: &[usize]) -> Result<Self> {
        if byte_count(self.data_type, dimensions)? != self.bytes.len() {
            let values = counted(self.len(), "value");
            return Err(error!(Argument, "the dimensions {dimensions:?} do not fit {values}"));
        }
        Ok(Self { dimensions: Some(dimensions.to_vec()), ..self })
    }

    /// A table of names, each padded with blanks to `width` bytes.
    pub(crate) fn names<'a>(names: impl IntoIterator<Item = &'a [u8]>, width: usize) -> Result<Self> {
        let mut bytes = Vec::new();
        for name in names {
            if name.len() > width {
                return Err(error!(Argument, "\"{}\" has more than {width} bytes", name.escape_ascii()));
            }
            memory::reserve(&mut bytes, width)?;
            bytes.extend(name.iter().copied().chain(std::iter::repeat(b' ')).take(width));
        }
        Ok(Self { data_type: DataType::Char, dimensions: Some(vec![width, bytes.len() / width]), bytes })
    }

    pub(crate) fn words(words: &[impl AsRef<str>]) -> Result<Self> {
        Self::names(words.iter().map(|word| word.as_ref().as_bytes()), LONGEST_NAME)
    }

    pub(crate) fn len(&self) -> usize {
        self.bytes.len().checked_div(self.data_type.size()).unwrap_or(0)
    }

    /// The same numbers in another plain type.
    pub(crate) fn converted(&self, data_type: DataType) -> Result<Self> {
        with_scalar!(data_type, T => {
            let mut values = memory::zeroed::<T>(self.len())?;
            convert(self.data_type, &self.bytes, &mut values)?;
            Ok(Self { dimensions: self.dimensions.clone(), ..Self::numbers(&values)? })
        })
    }
}

impl From<Data> for Content<'_> {
    fn from(data: Data) -> Self {
        let len = data.len();
        let dimensions = match data.data_type {
            DataType::Empty => Vec::new(),
            _ => data.dimensions.unwrap_or_else(|| if len == 0 { Vec::new() } else { vec![len] }),
        };
        Self { data_type: data.data_type, dimensions, storage: Storage::Memory(data.bytes) }
    }
}
