//! Tells a grid's encoding from its content, since names lie and the format has no signature.

use std::path::Path;

use super::flavour::Flavour;
use super::grid::Counts;
use super::values::{NumberStream, Text};
use crate::base::error::{ErrorKind, Result};
use crate::formats::contract::Recognition;
use crate::io::{ByteOrder, GZIP_MAGIC, HDF5_SIGNATURE, Input, Layout, Payload, ReadBytes};

/// A reading of the header that needs this many times more bytes than another is a misreading.
const IMPLAUSIBLE_FACTOR: u64 = 64;

/// One way to read a binary file under which its header makes sense.
#[derive(Clone)]
pub struct Candidate {
    pub layout: Layout,
    pub marker_bytes: usize,
    counts: Counts,
    /// The bytes inside the records, or why the records do not hold.
    pub payload: Result<u64>,
}

impl Candidate {
    pub fn flavour(&self) -> Flavour {
        Flavour::Binary { layout: self.layout, records: self.marker_bytes > 0 }
    }

    fn needed(&self) -> u64 {
        self.counts.binary_bytes(self.layout)
    }

    /// Whether the file ends with the cells, or with one of a volume grid's trailing records.
    fn fits_exactly(&self) -> bool {
        let ends = self.counts.volume_records().into_iter().scan(self.needed(), |end, len| {
            *end += len * self.layout.integer_bytes as u64;
            Some(*end)
        });
        ends.chain([self.needed()]).any(|end| self.payload.as_ref().is_ok_and(|&payload| payload == end))
    }
}

pub fn is_text(input: &mut Input) -> Result<bool> {
    Ok(!input.peek(64)?.iter().take(64).any(|&byte| byte == 0))
}

/// Seven counts that make sense are all that marks a grid, and other files of numbers may start so too.
pub fn probe(input: &mut Input, path: &Path) -> Result<Recognition> {
    let (size, start) = (input.most_remaining(), input.peek(HDF5_SIGNATURE.len())?);
    let has_another_signature = start.starts_with(GZIP_MAGIC) || start.starts_with(HDF5_SIGNATURE);
    let is_named_so = Flavour::from_path(path).is_some() && !has_another_signature;
    let has_a_header = match is_text(input)? {
        true => starts_with_seven_counts(input)?,
        false => headers(input)?.iter().any(|candidate| candidate.needed() <= size),
    };
    // The name alone is enough for the reader to be the one that says what is wrong.
    Ok(if is_named_so || has_a_header { Recognition::Maybe } else { Recognition::No })
}

fn starts_with_seven_counts(input: &mut Input) -> Result<bool> {
    let mut header = [0; 7];
    let count = tolerate(Text::new(input).and_then(|mut text| text.integers(&mut header)))?;
    Ok(count.is_ok_and(|count| count == header.len()) && Counts::from_header(header.map(i64::from)).is_some())
}

/// Keeps a failure that is the file's own, and passes on the rest.
fn tolerate<T>(result: Result<T>) -> Result<Result<T>> {
    match result {
        Err(error) if error.kind() != ErrorKind::Format => Err(error),
        result => Ok(result),
    }
}

fn headers(input: &mut Input) -> Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for order in [ByteOrder::Little, ByteOrder::Big] {
        for (marker_bytes, integer_bytes) in [(0, 4), (4, 4), (8, 4), (0, 8), (4, 8), (8, 8)] {
            let mut payload = Payload::from_start(input, order, marker_bytes)?;
            let mut header = [-1; 7];
            for count in &mut header {
                let Ok(Some(value)) = tolerate(payload.read_integer(order, integer_bytes))? else { break };
                *count = value;
            }
            if let Some(counts) = Counts::from_header(header) {
                let layouts = [8, 4].map(|real_bytes| Layout { order, integer_bytes, real_bytes });
                candidates.extend(layouts.map(|layout| Candidate {
                    layout,
                    marker_bytes,
                    counts,
                    payload: Ok(0),
                }));
            }
        }
    }
    Ok(candidates)
}

/// The readings to try in turn; only the indices can decide among them. If all fail, the first one's error is
/// the one to give.
pub fn candidates(input: &mut Input, claimed: Option<Flavour>) -> Result<Vec<Candidate>> {
    let mut candidates = headers(input)?;
    let framing = |candidate: &Candidate| {
        (candidate.marker_bytes > 0).then_some((candidate.marker_bytes, candidate.layout.order))
    };
    for at in 0..candidates.len() {
        let (order, marker_bytes) = (candidates[at].layout.order, candidates[at].marker_bytes);
        candidates[at].payload =
            match candidates[..at].iter().find(|earlier| framing(earlier) == framing(&candidates[at])) {
                Some(earlier) => earlier.payload.clone(),
                None => tolerate(Payload::from_start(input, order, marker_bytes)?.skip_rest())?,
            };
    }
    let least = candidates.iter().map(Candidate::needed).min().unwrap_or(0);
    let as_claimed = |candidate: &Candidate| Some(candidate.flavour()) == claimed;
    // Markers that all pair up are no accident, and nor is a name that gives the exact size.
    if candidates.iter().any(|candidate| candidate.marker_bytes > 0 && candidate.payload.is_ok()) {
        candidates.retain(|candidate| candidate.marker_bytes > 0);
    }
    if candidates.iter().any(|candidate| as_claimed(candidate) && candidate.fits_exactly()) {
        candidates.retain(as_claimed);
    }
    candidates.sort_by_key(|candidate| {
        let implausible = candidate.needed() / IMPLAUSIBLE_FACTOR > least;
        (!candidate.fits_exactly(), implausible, !as_claimed(candidate), candidate.payload.is_err())
    });
    Ok(candidates)
}
