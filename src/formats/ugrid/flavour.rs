//! The encodings of a grid, and the names that stand for them.

use std::path::Path;

use crate::io::{ByteOrder, Layout, plain_name};

/// `l` in front is little-endian, `b` a plain stream and `r` Fortran records, the digit the bytes in a real,
/// and `l` behind means 8-byte integers.
pub const NAMES: [&str; 17] = [
    "text", "b8", "lb8", "b4", "lb4", "r8", "lr8", "r4", "lr4", "b8l", "lb8l", "b4l", "lb4l", "r8l", "lr8l",
    "r4l", "lr4l",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavour {
    Text,
    Binary { layout: Layout, records: bool },
}

impl Flavour {
    pub fn from_name(name: &str) -> Option<Self> {
        if name == "text" {
            return Some(Self::Text);
        }
        let layout = Layout {
            order: if name.starts_with('l') { ByteOrder::Little } else { ByteOrder::Big },
            integer_bytes: if name.ends_with('l') { 8 } else { 4 },
            real_bytes: if name.contains('8') { 8 } else { 4 },
        };
        NAMES.contains(&name).then(|| Self::Binary { layout, records: name.contains('r') })
    }

    pub fn name(self) -> &'static str {
        NAMES.into_iter().find(|name| Self::from_name(name) == Some(self)).unwrap_or_default()
    }

    /// What the file's name claims, if it is a UGRID name.
    pub fn from_path(path: &Path) -> Option<Self> {
        let name = plain_name(path);
        let (stem, wide) = match name.strip_suffix(".ugrid64") {
            Some(stem) => (stem, true),
            None => (name.strip_suffix(".ugrid")?, false),
        };
        Some(match stem.rsplit_once('.').and_then(|(_, word)| Self::from_name(word)) {
            Some(Self::Binary { layout, records }) if wide => {
                Self::Binary { layout: Layout { integer_bytes: 8, ..layout }, records }
            }
            flavour => flavour.unwrap_or(Self::Text),
        })
    }
}
