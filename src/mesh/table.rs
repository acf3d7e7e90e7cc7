//! Columns of numbers, such as the curves of a device simulation.

use once_cell::sync::OnceCell;

use super::{KeyIndex, Name};
use crate::base::error::{Result, counted, error};
use crate::base::memory;

/// Named columns of one length. An undefined value is NaN.
///
/// ```
/// use meshferry::{Options, Table};
///
/// let mut table = Table::new();
/// table.add_column("gate OuterVoltage", "OuterVoltage", &[0.0, 0.5])?;
/// table.add_column("drain TotalCurrent", "TotalCurrent", &[1e-12, 3e-6])?;
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("sweep.plt");
/// meshferry::write_table(&table, &path, &Options::new())?;
/// assert_eq!(meshferry::read_table(&path, &Options::new())?.values(), [0.0, 1e-12, 0.5, 3e-6]);
/// # Ok::<(), meshferry::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Table {
    pub(crate) columns: Vec<Column>,
    pub(crate) values: Vec<f64>,
    pub(crate) warnings: Vec<String>,
    /// Built at the first search.
    pub(crate) by_name: OnceCell<KeyIndex>,
}

/// What a column of a table holds.
#[derive(Debug)]
pub struct Column {
    pub(crate) name: Name,
    pub(crate) function: Name,
}

impl Column {
    pub(crate) fn new(name: &str, function: &str) -> Self {
        Self { name: Name::new(name), function: Name::new(function) }
    }

    /// The name, which other columns may share.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// The DF-ISE function, which names the quantity. Empty where it has none.
    pub fn function(&self) -> &str {
        self.function.as_str()
    }
}

impl Table {
    /// A table without columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// Its columns.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The index of the first column with exactly this name. If there is none, the error lists the names.
    ///
    /// Since 0.2.0.
    pub fn find_column(&self, name: &str) -> Result<usize> {
        let index = self.by_name.get_or_try_init(|| KeyIndex::of(self.columns.iter().map(Column::name)))?;
        index.first_named(&self.columns, Column::name, name, "column")
    }

    /// The values in each column.
    pub fn row_count(&self) -> usize {
        self.values.len() / self.columns.len().max(1)
    }

    /// The rows, one after another.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// What reading the table skipped.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.columns.len()..][..self.columns.len()]
    }

    /// Adds a column, which must be as long as those before it. `function` may be empty.
    pub fn add_column(&mut self, name: &str, function: &str, values: &[f64]) -> Result<()> {
        if !self.columns.is_empty() && values.len() != self.row_count() {
            return Err(error!(
                Argument,
                "column {name:?} has {}; expected {}",
                counted(values.len(), "value"),
                self.row_count()
            ));
        }
        let mut wider = memory::with_capacity(self.values.len() + values.len())?;
        values.iter().enumerate().for_each(|(row, value)| wider.extend(self.row(row).iter().chain([value])));
        memory::push(&mut self.columns, Column::new(name, function))?;
        self.values = wider;
        self.by_name.take();
        Ok(())
    }
}
