//! Names that Rust and C can both borrow.

use std::ffi::c_char;
use std::fmt;

/// UTF-8 with a terminating NUL and no other. The bytes stay in place when the value moves.
#[derive(Clone, PartialEq, Eq)]
pub struct Name(String);

impl Name {
    pub fn new(text: &str) -> Self {
        Self(text.replace('\0', "\u{fffd}") + "\0")
    }

    pub fn as_str(&self) -> &str {
        &self.0[..self.0.len() - 1]
    }

    pub fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr().cast()
    }
}

impl Default for Name {
    fn default() -> Self {
        Self::new("")
    }
}

/// Quoted and escaped, as messages show names.
impl fmt::Debug for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(out)
    }
}
