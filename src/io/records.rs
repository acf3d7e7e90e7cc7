//! Fortran's sequential unformatted records, each between two markers that give its length.
//!
//! gfortran cuts a long record into pieces. A negative opening marker says that another piece follows, and a
//! negative closing marker that one came before.

use super::{ByteOrder, Input, ReadBytes, Sink};
use crate::base::error::{Error, Result, error};
use crate::base::parallel::Threads;

/// gfortran's limit. It is odd, so numbers straddle pieces.
const LONGEST_PIECE: u64 = 2_147_483_639;

/// The content of a file's records as one stream, however they are split.
pub struct Payload<'a, 'job> {
    input: &'a mut Input<'job>,
    order: ByteOrder,
    /// 4 or 8, or 0 for a file without records.
    marker_bytes: usize,
    /// The opening marker of the piece being read.
    opening: Option<i64>,
    left_in_piece: u64,
}

impl<'a, 'job> Payload<'a, 'job> {
    pub fn from_start(input: &'a mut Input<'job>, order: ByteOrder, marker_bytes: usize) -> Result<Self> {
        input.seek(0)?;
        Ok(Self { input, order, marker_bytes, opening: None, left_in_piece: 0 })
    }

    pub fn restart(&mut self) -> Result<()> {
        (self.opening, self.left_in_piece) = (None, 0);
        self.input.seek(0)
    }

    /// Passes over the rest, checking every marker, and returns how many bytes of content there were.
    pub fn skip_rest(&mut self) -> Result<u64> {
        if self.marker_bytes == 0 {
            return self.input.skip(u64::MAX);
        }
        let mut total = 0;
        while self.enter_piece()? {
            let skipped = self.input.skip(self.left_in_piece)?;
            self.took(skipped, self.left_in_piece)?;
            total += skipped;
        }
        Ok(total)
    }

    /// Moves to a piece with bytes left in it, if there is one.
    fn enter_piece(&mut self) -> Result<bool> {
        while self.left_in_piece == 0 {
            if let Some(opening) = self.opening.take() {
                let (at, closing) = (self.input.position(), self.marker()?.unsigned_abs());
                if closing != opening.unsigned_abs() {
                    let length = opening.unsigned_abs();
                    let fault = error!(Format, "a record of {length} bytes closes with the length {closing}");
                    return Err(fault.at(format!("byte {at}")));
                }
                if opening < 0 && self.input.peek_byte()?.is_none() {
                    return Err(self.cut_off());
                }
            }
            if self.input.peek_byte()?.is_none() {
                return Ok(false);
            }
            let opening = self.marker()?;
            (self.opening, self.left_in_piece) = (Some(opening), opening.unsigned_abs());
        }
        Ok(true)
    }

    fn marker(&mut self) -> Result<i64> {
        self.input.read_integer(self.order, self.marker_bytes)?.ok_or_else(|| self.cut_off())
    }

    fn took(&mut self, count: u64, wanted: u64) -> Result<()> {
        self.left_in_piece -= count;
        if count < wanted { Err(self.cut_off()) } else { Ok(()) }
    }

    fn cut_off(&self) -> Error {
        error!(Format, "the file ends inside a Fortran record").at(format!("byte {}", self.input.position()))
    }
}

impl ReadBytes for Payload<'_, '_> {
    fn read_bytes(&mut self, into: &mut [u8]) -> Result<usize> {
        if self.marker_bytes == 0 {
            return self.input.read_bytes(into);
        }
        let mut filled = 0;
        while filled < into.len() && self.enter_piece()? {
            let wanted = self.left_in_piece.min((into.len() - filled) as u64);
            let count = self.input.read_bytes(&mut into[filled..filled + wanted as usize])?;
            self.took(count as u64, wanted)?;
            filled += count;
        }
        Ok(filled)
    }

    fn offset(&self) -> u64 {
        self.input.position()
    }

    fn threads(&self) -> Threads {
        self.input.threads()
    }
}

/// Writes one record whose length is known beforehand, with 4-byte markers.
pub struct RecordWriter<'a> {
    sink: &'a mut dyn Sink,
    order: ByteOrder,
    longest_piece: u64,
    left_in_record: u64,
    piece: u64,
    left_in_piece: u64,
    first_piece: bool,
}

impl<'a> RecordWriter<'a> {
    /// The record closes itself with its last byte. One of no length leaves no trace.
    pub fn new(sink: &'a mut dyn Sink, order: ByteOrder, length: u64) -> Self {
        let longest_piece = LONGEST_PIECE;
        Self {
            sink,
            order,
            longest_piece,
            left_in_record: length,
            piece: 0,
            left_in_piece: 0,
            first_piece: true,
        }
    }

    fn marker(&mut self, negative: bool) -> Result<()> {
        let marker = self.piece as i32 * if negative { -1 } else { 1 };
        self.sink.put(&if self.order == ByteOrder::Big { marker.to_be_bytes() } else { marker.to_le_bytes() })
    }
}

impl Sink for RecordWriter<'_> {
    fn put(&mut self, mut bytes: &[u8]) -> Result<()> {
        if bytes.len() as u64 > self.left_in_record {
            return Err(error!(Internal, "a Fortran record outgrew its stated length"));
        }
        while !bytes.is_empty() {
            if self.left_in_piece == 0 {
                self.piece = self.left_in_record.min(self.longest_piece);
                self.left_in_piece = self.piece;
                self.marker(self.piece < self.left_in_record)?;
            }
            let now;
            (now, bytes) = bytes.split_at(self.left_in_piece.min(bytes.len() as u64) as usize);
            self.sink.put(now)?;
            self.left_in_piece -= now.len() as u64;
            self.left_in_record -= now.len() as u64;
            if self.left_in_piece == 0 {
                self.marker(!self.first_piece)?;
                self.first_piece = false;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Sink for Vec<u8> {
        fn put(&mut self, bytes: &[u8]) -> Result<()> {
            self.extend_from_slice(bytes);
            Ok(())
        }
    }

    #[test]
    fn a_long_record_is_cut_as_gfortran_cuts_it() {
        let mut file = Vec::new();
        let mut record = RecordWriter { longest_piece: 3, ..RecordWriter::new(&mut file, ByteOrder::Big, 7) };
        record.put(b"ab").unwrap();
        record.put(b"cdefg").unwrap();
        let piece = |opening: i32, text: &[u8], closing: i32| {
            [&opening.to_be_bytes(), text, &closing.to_be_bytes()].concat()
        };
        assert_eq!(file, [piece(-3, b"abc", 3), piece(-3, b"def", -3), piece(1, b"g", -1)].concat());
    }
}
