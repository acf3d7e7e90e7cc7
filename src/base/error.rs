//! The one error type: a kind, the file, the place in it, and what was wrong.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of every fallible call.
pub type Result<T> = std::result::Result<T, Error>;

/// What went wrong. The values are those of `mfy_status` in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The caller passed a bad value, index or option.
    Argument = 1,
    /// A C handle is null, freed or of another type.
    Handle = 2,
    /// The system could not open, read or write a file.
    Io = 3,
    /// A file is malformed, cut off or of no known format.
    Format = 4,
    /// The input is sound, but the library or the target format cannot hold it.
    Unsupported = 5,
    /// The cells and faces do not fit together.
    Topology = 6,
    /// A count passes a stated limit.
    Limit = 7,
    /// An allocation failed.
    Memory = 8,
    /// The progress callback asked to stop.
    Cancelled = 9,
    /// A bug in the library.
    Internal = 10,
}

/// A failure. It displays as `file: place: message`.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    file: Option<PathBuf>,
    place: Option<String>,
    message: String,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details { kind, file: None, place: None, message }))
    }

    /// The class of the failure.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The same failure as another class, where the caller knows better what it means.
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// What would be the caller's mistake in an argument is a fault of the format in a file.
    pub(crate) fn of_a_file(self) -> Self {
        if self.kind() == ErrorKind::Argument { self.with_kind(ErrorKind::Format) } else { self }
    }

    pub(crate) fn place(&self) -> Option<&str> {
        self.0.place.as_deref()
    }

    /// What was wrong, without the file and the place.
    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn remarking(mut self, remark: &str) -> Self {
        self.0.message += &format!(" ({remark})");
        self
    }

    /// Names the file, unless a side file has been named already.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.file.get_or_insert_with(|| path.to_owned());
        self
    }

    pub(crate) fn in_file_if_any(self, path: Option<&Path>) -> Self {
        path.into_iter().fold(self, Self::in_file)
    }

    /// Names the place, unless a closer one has been named already.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Names what holds the place that has been named.
    pub(crate) fn within(mut self, outer: &str) -> Self {
        self.0.place =
            Some(self.0.place.map_or_else(|| outer.to_owned(), |place| format!("{outer}, {place}")));
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.0.file {
            write!(out, "{}: ", file.display())?;
        }
        if let Some(place) = &self.0.place {
            write!(out, "{place}: ")?;
        }
        out.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// `error!(Format, "found {x}")` makes an [`Error`] of that kind.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::base::error::Error::new($crate::base::error::ErrorKind::$kind, format!($($message)+))
    };
}
pub(crate) use error;

/// "1 face" or "2 faces", for messages.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few items, joined by commas, so that a message stays short on any mesh.
pub(crate) fn listed<T: fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 20;
    let mut items = items.into_iter();
    let text = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    // Counting by iterating would take as long as listing all.
    let (least, most) = items.size_hint();
    match if most == Some(least) { least } else { items.count() } {
        0 => text,
        rest => format!("{text} and {rest} more"),
    }
}
