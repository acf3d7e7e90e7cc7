//! The outline of a file that is no mesh, as far as that can be told without one.

/// What a file holds that is no mesh: DF-ISE datasets, curves or a recursive-tensor grid.
#[derive(Debug)]
#[non_exhaustive]
pub struct Contents {
    /// The name of the file's format. Since 0.2.0.
    pub format: &'static str,
    /// The type that the file states: `dataset`, `xyplot` or `recursive-tensor`.
    pub file_type: String,
    /// Its datasets, columns or blocks.
    pub entries: Vec<Entry>,
    /// What was skipped.
    pub warnings: Vec<String>,
}

/// One dataset, column or block. What does not apply is empty.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Entry {
    /// The name of the dataset, column, region or block.
    pub name: String,
    /// The function, or a region's material.
    pub type_name: String,
    /// Where a dataset lies, or what a region lists, in the file's words.
    pub location: String,
    /// Its rows, records or members.
    pub rows: usize,
    /// The values in one row.
    pub components: usize,
    /// The regions in which a dataset is valid.
    pub regions: Vec<String>,
}
