//! Files that get mistaken for ours, named for what they are.

use crate::error::{Error, ErrorKind, Result, error};
use crate::io::{GZIP_MAGIC, Input};

const SIGNATURES: [(&[u8], ErrorKind, &str); 5] = [
    (b"$MeshFormat", ErrorKind::Unsupported, "a Gmsh mesh, which shares only its suffix with Fluent's"),
    (b"CDF\x01", ErrorKind::Unsupported, "a NetCDF file; its UGRID convention is not AFLR3's format"),
    (b"CDF\x02", ErrorKind::Unsupported, "a NetCDF file; its UGRID convention is not AFLR3's format"),
    (b"CDF\x05", ErrorKind::Unsupported, "a NetCDF file; its UGRID convention is not AFLR3's format"),
    (
        b"version https://git-lfs",
        ErrorKind::Format,
        "a Git LFS pointer; `git lfs pull` fetches the file itself",
    ),
];

pub fn refuse(start: &[u8]) -> Result<()> {
    if start.is_empty() {
        return Err(error!(Format, "the file is empty"));
    }
    match SIGNATURES.iter().find(|(signature, ..)| start.trim_ascii_start().starts_with(signature)) {
        Some(&(_, kind, what)) => Err(Error::new(kind, format!("this is {what}"))),
        None => Ok(()),
    }
}

/// The error for a file that no format claims.
pub fn unknown(input: &mut Input, expected: &str) -> Error {
    match input.peek(GZIP_MAGIC.len()) {
        Ok(start) if start.starts_with(GZIP_MAGIC) => {
            error!(Format, "the gzip stream is damaged or cut off").at("byte 0")
        }
        _ => input.unexpected(expected),
    }
}
