//! The time steps that a mesh's file has.

/// The steps of the file that a mesh was read from. A file without steps leaves all of it empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Steps {
    /// The time of each step, or NaN where the file gives none.
    pub times: Vec<f64>,
    /// The iteration of each step, or -1 where the file gives none.
    pub iterations: Vec<i64>,
    /// The index, from 0, of the step whose fields were read.
    pub current: Option<usize>,
}
