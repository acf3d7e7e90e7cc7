//! The names and labels of nodes.

use crate::io::decode_name;
use crate::mesh::Name;
use std::borrow::Cow;

pub const LONGEST_NAME: usize = 32;

/// A name, label or link path. It is shown as UTF-8, and written back in the bytes that it came in.
#[derive(Clone, Default)]
pub struct Word {
    pub text: Name,
    is_latin1: bool,
}

impl Word {
    pub fn new(text: &str) -> Self {
        Self { text: Name::new(text), is_latin1: false }
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        let bytes = &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())];
        Self { text: Name::new(&decode_name(bytes)), is_latin1: std::str::from_utf8(bytes).is_err() }
    }

    pub fn as_str(&self) -> &str {
        self.text.as_str()
    }

    pub fn bytes(&self) -> Cow<'_, [u8]> {
        match self.is_latin1 {
            true => self.as_str().chars().map(|letter| letter as u8).collect(),
            false => self.as_str().as_bytes().into(),
        }
    }
}

/// A path from names that run from a node up to the root.
pub fn join_path<'a>(upward: impl Iterator<Item = &'a str>) -> String {
    let mut names: Vec<_> = upward.collect();
    names.reverse();
    format!("/{}", names.join("/"))
}

/// Why a name cannot be a node's in both containers.
pub fn name_fault(name: &[u8]) -> Option<String> {
    let fault = match name {
        [] => "is empty".into(),
        _ if name.len() > LONGEST_NAME => format!("has {} bytes; the limit is {LONGEST_NAME}", name.len()),
        [b' ', ..] | [.., b' '] => "starts or ends with a blank".into(),
        b"." | b".." => "is a step in a path".into(),
        _ if name.contains(&b'/') => "holds a slash".into(),
        _ => return None,
    };
    Some(format!("the name {:?} {fault}", decode_name(name)))
}
