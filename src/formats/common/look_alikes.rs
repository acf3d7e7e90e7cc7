//! Files that get mistaken for ours, named for what they are.

use std::path::Path;

use crate::base::error::{Error, ErrorKind, Result, error};
use crate::base::job::Job;
use crate::io::{GZIP_MAGIC, HDF5_SIGNATURE, Input, plain_name};

const GMSH: &str = "a Gmsh mesh, which shares only its suffix with Fluent's";
const NETCDF: &str = "a NetCDF file; its UGRID convention is not AFLR3's format";
const SILVACO: &str = "a Silvaco structure file, and not DF-ISE";
const LINE_ENDS: &str = "damaged by a conversion of line ends; copy the original in binary mode";

const SIGNATURES: [(&[u8], &str); 9] = [
    (b"$MeshFormat", GMSH),
    (b"$NOD", GMSH),
    (b"CDF\x01", NETCDF),
    (b"CDF\x02", NETCDF),
    (b"CDF\x05", NETCDF),
    (b"v ATLAS", SILVACO),
    (b"v ATHENA", SILVACO),
    (b"v DEVEDIT", SILVACO),
    (b"v VICTORY", SILVACO),
];

/// Judges by the first bytes, and leaves the input at its start.
pub fn refuse(input: &mut Input) -> Result<()> {
    input.skip_byte_order_mark()?;
    let start = input.peek(64)?;
    let text = start.trim_ascii_start();
    if text.is_empty() && start.len() < 64 {
        Err(error!(Format, "the file is empty"))
    } else if let Some((_, what)) = SIGNATURES.iter().find(|(signature, _)| text.starts_with(signature)) {
        Err(error!(Unsupported, "this is {what}"))
    } else if text.starts_with(b"version https://git-lfs") {
        Err(error!(Format, "this is a Git LFS pointer; `git lfs pull` fetches the file itself"))
    } else if matches!(start, [0x89, b'H', b'D', b'F', b'\r' | b'\n', _, _, _, ..])
        && !start.starts_with(HDF5_SIGNATURE)
    {
        Err(error!(Format, "this is an HDF5 file that was {LINE_ENDS}").at("byte 4"))
    } else {
        input.seek(0)
    }
}

/// The error for a file that no format claims.
pub fn unknown(input: &mut Input, expected: &str) -> Error {
    match input.peek(GZIP_MAGIC.len()) {
        Ok(start) if start.starts_with(GZIP_MAGIC) => {
            error!(Format, "the gzip stream is damaged or cut off").at("byte 0")
        }
        Ok(start) if start.starts_with(HDF5_SIGNATURE) => {
            error!(Unsupported, "this is an HDF5 file of a layout that is not known; expected {expected}")
        }
        _ => input.unexpected(expected),
    }
}

/// Adds what a file that could not be read seems to be, where it has no signature to say so.
pub fn explain(error: Error, path: &Path, job: &Job) -> Error {
    if !matches!(error.kind(), ErrorKind::Format | ErrorKind::Topology | ErrorKind::Unsupported) {
        return error;
    }
    match Input::open_as_stored(path, job).and_then(|mut input| suspicion(&mut input, &plain_name(path))) {
        Ok(Some(suspicion)) => error.remarking(&suspicion),
        _ => error,
    }
}

fn suspicion(input: &mut Input, name: &str) -> Result<Option<String>> {
    const HEAD: usize = 1 << 16;
    let head = input.peek(HEAD)?;
    let head = &head[..head.len().min(HEAD)];
    let has = |word: &[u8]| memchr::memmem::find(head, word).is_some();
    let is_text = !has(b"\0") && !head.starts_with(GZIP_MAGIC);
    Ok(if head.starts_with(HDF5_SIGNATURE) {
        (has(b"_NCProperties") || has(b"DIMENSION_SCALE")).then(|| format!("this seems to be {NETCDF}"))
    } else if is_text && name.ends_with(".grd") && !has(b"DF-ISE") && !has(b"(") {
        Some("a .grd that does not start with DF-ISE is most likely Silvaco's, which is not read".into())
    } else if is_text && name.ends_with(".bnd") && !has(b"DF-ISE") && has(b"{") {
        Some("this seems to be a geometry script, and not a DF-ISE boundary".into())
    } else {
        has_only_dos_line_ends(input)?.then(|| format!("this binary file seems {LINE_ENDS}"))
    })
}

/// Whether the file is binary, and yet has line feeds that all follow a carriage return.
fn has_only_dos_line_ends(input: &mut Input) -> Result<bool> {
    let (mut is_binary, mut has_line_feeds, mut before) = (false, false, 0);
    while let bytes @ [.., last] = input.peek(1)? {
        for at in memchr::memchr_iter(b'\n', bytes) {
            if at.checked_sub(1).map_or(before, |at| bytes[at]) != b'\r' {
                return Ok(false);
            }
            has_line_feeds = true;
        }
        is_binary |= bytes.contains(&0);
        before = *last;
        let len = bytes.len();
        input.advance(len);
    }
    Ok(is_binary && has_line_feeds)
}
