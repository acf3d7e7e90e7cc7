//! Reads a node's values: whole or by range, as any number, or as text.

use std::ops::Range;

use crate::base::error::{Result, error};
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::formats::cgns::document::ValueReader;
use crate::formats::cgns::document::{DataType, Scalar};
use crate::formats::cgns::tree::Node;
use crate::io::decode_name;

impl Node<'_> {
    /// The number of its values.
    pub fn value_count(self) -> Result<usize> {
        Ok(self.record()?.content.len())
    }

    /// All its values, converted, with the first index running fastest. A value that `T` cannot hold, rounding
    /// aside, is an error. A complex value gives two numbers.
    pub fn read<T: Scalar>(self) -> Result<Vec<T>> {
        self.read_range(&self.whole()?)
    }

    pub(crate) fn threads(self) -> Threads {
        self.tree.threads
    }

    /// Whether it has real or whole numbers, of which threads can read parts at once.
    pub(crate) fn suits_threads(self) -> bool {
        self.record().is_ok_and(|record| record.content.suits_threads())
    }

    /// Like [`read`](Self::read), on several threads.
    pub(crate) fn read_bulk<T: Scalar + Send>(self) -> Result<Vec<T>> {
        if !self.suits_threads() {
            return self.read();
        }
        let mut values = memory::zeroed(self.value_count()?).map_err(|error| self.with_node_path(error))?;
        let read = |first, piece: &mut [T]| self.with_reader(|reader| reader.read(first, piece));
        self.threads().each_piece(&mut values, read).into_iter().collect::<Result<()>>().map(|()| values)
    }

    /// The values within a range of indices, from 0, for each dimension. They come as in [`read`](Self::read).
    pub fn read_range<T: Scalar>(self, ranges: &[Range<usize>]) -> Result<Vec<T>> {
        let mut values =
            memory::zeroed(self.numbers_in(ranges)?).map_err(|error| self.with_node_path(error))?;
        self.read_range_into(ranges, &mut values)?;
        Ok(values)
    }

    /// All its values with its `DataConversion`, if it has one, applied: each times the scale, plus the offset.
    pub fn read_dimensional(self) -> Result<Vec<f64>> {
        let mut values = self.read()?;
        self.apply_conversion(&mut values)?;
        Ok(values)
    }

    /// Its text, without the padding. A table of names, as units are, gives a line for each.
    pub fn text(self) -> Result<String> {
        Ok(self.lines()?.join("\n"))
    }

    pub(crate) fn lines(self) -> Result<Vec<String>> {
        let (data_type, dimensions) = (self.data_type()?, self.dimensions()?);
        if !matches!(data_type, DataType::Char | DataType::Empty) {
            return Err(self.with_node_path(error!(
                Argument,
                "its type is {}; expected text, C1",
                data_type.name()
            )));
        }
        let line = |bytes: &[u8]| {
            let bytes = &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())];
            decode_name(bytes).trim_end_matches(' ').to_owned()
        };
        memory::collect(
            self.read::<u8>()?.chunks(dimensions.first().map_or(1, |&width| width.max(1))).map(line),
        )
    }

    pub(crate) fn whole(self) -> Result<Vec<Range<usize>>> {
        Ok(self.dimensions()?.iter().map(|&extent| 0..extent).collect())
    }

    pub(crate) fn apply_conversion(self, values: &mut [f64]) -> Result<()> {
        let Some(conversion) = self.first_labelled("DataConversion_t")? else { return Ok(()) };
        let [scale, offset] = conversion.read::<f64>()?[..] else {
            return Err(
                conversion.with_node_path(error!(Format, "expected two reals: a scale and an offset"))
            );
        };
        values.iter_mut().for_each(|value| *value = *value * scale + offset);
        Ok(())
    }

    /// The numbers that reading these ranges gives.
    pub(crate) fn numbers_in(self, ranges: &[Range<usize>]) -> Result<usize> {
        let content = &self.record()?.content;
        content.refuse_unreadable().map_err(|error| self.with_node_path(error))?;
        let fits =
            |(range, &extent): (&Range<usize>, &usize)| range.start <= range.end && range.end <= extent;
        if ranges.len() != content.dimensions.len() || !ranges.iter().zip(&content.dimensions).all(fits) {
            let dimensions = &content.dimensions;
            return Err(self.with_node_path(error!(
                Argument,
                "the ranges {ranges:?} do not fit its dimensions {dimensions:?}"
            )));
        }
        Ok(ranges.iter().map(Range::len).product::<usize>()
            * content.data_type.parts()
            * usize::from(!ranges.is_empty()))
    }

    /// `into` is as long as [`numbers_in`](Self::numbers_in) says.
    pub(crate) fn read_range_into<T: Scalar>(self, ranges: &[Range<usize>], into: &mut [T]) -> Result<()> {
        if into.is_empty() {
            return Ok(());
        }
        let (dimensions, parts) = (self.dimensions()?, self.data_type()?.parts());
        // Whole leading dimensions join the first partial one in a run.
        let joined =
            (1 + ranges.iter().zip(dimensions).take_while(|(range, extent)| range.len() == **extent).count())
                .min(ranges.len());
        let run: usize = ranges[..joined].iter().map(Range::len).product();
        self.with_reader(|reader| {
            for (number, piece) in into.chunks_exact_mut(run * parts).enumerate() {
                let (mut rest, mut first, mut stride) = (number * run, 0, 1);
                for (range, extent) in ranges.iter().zip(dimensions) {
                    first += (range.start + rest % range.len()) * stride;
                    (rest, stride) = (rest / range.len(), stride * extent);
                }
                reader.read(first, piece)?;
            }
            Ok(())
        })
    }

    pub(crate) fn with_reader<T>(self, work: impl FnOnce(&ValueReader) -> Result<T>) -> Result<T> {
        let (document, index) = self.home()?;
        document.records[index]
            .content
            .with_reader(document, work)
            .map_err(|error| document.with_node_path(error, index))
    }
}
