//! A gzip file's members as one stream.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};

use flate2::bufread::GzDecoder;

/// Unlike flate2's own joining decoder, and like gzip, it takes the zeros that pad a file from a tape or an archive.
pub struct Gzip {
    /// Empty only while one member gives way to the next.
    member: Option<GzDecoder<BufReader<File>>>,
}

impl Gzip {
    pub fn new(file: File, buffer_len: usize) -> Self {
        Self { member: Some(GzDecoder::new(BufReader::with_capacity(buffer_len, file))) }
    }

    pub fn into_file(self) -> Option<File> {
        Some(self.member?.into_inner().into_inner())
    }

    pub fn file_position(&mut self) -> io::Result<u64> {
        self.member.as_mut().map_or(Ok(0), |member| member.get_mut().stream_position())
    }
}

impl Read for Gzip {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(into)?;
            if count > 0 || into.is_empty() || !skip_padding(member.get_mut())? {
                return Ok(count);
            }
            self.member = self.member.take().map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Whether anything follows the zeros.
fn skip_padding(file: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = file.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => file.consume(zeros),
        }
    }
}
