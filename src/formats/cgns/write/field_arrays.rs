//! A field as an array for each component, under names that bring it back.

use std::collections::{BTreeMap, HashMap};

use super::layout::ZoneLayout;
use super::names::free_names;
use crate::base::error::{Result, listed};
use crate::formats::cgns::document::Content;
use crate::formats::cgns::standard::field_notes::{FIELD_NOTE, FieldNote};
use crate::mesh::field_names::{canonical, component_ending, component_name, count_components};

/// A field whose arrays are in the document.
pub struct WrittenField {
    name: String,
    arrays: Vec<usize>,
    /// The name that its arrays start with.
    stem: String,
}

/// By the node that holds them.
pub type WrittenFields = BTreeMap<usize, Vec<WrittenField>>;

impl WrittenField {
    fn component_names(&self) -> impl Iterator<Item = String> {
        (0..self.arrays.len()).map(|component| component_name(&self.name, component, self.arrays.len()))
    }

    /// Whether a search for its name would give it, among arrays that are read under these names, each so often.
    fn comes_back(&self, neighbours: &HashMap<String, usize>) -> bool {
        let is_whole = || {
            count_components(&self.name, |name| neighbours.contains_key(name)) == Some(self.arrays.len())
                && self.component_names().all(|name| neighbours[&name] == 1)
                && !neighbours.contains_key(canonical(&self.name))
        };
        self.stem == canonical(&self.name) && (self.arrays.len() == 1 || is_whole())
    }
}

impl<'a> ZoneLayout<'a> {
    /// `row` gives the field's row for each place in the file. Arrays take the standard name, for other programs.
    pub fn add_field(
        &mut self,
        holder: usize,
        name: &str,
        sizes: &[usize],
        (values, components): (&'a [f64], usize),
        row: impl Fn(usize) -> usize + Clone + Send + Sync + 'a,
    ) -> Result<()> {
        let endings =
            Vec::from_iter((0..components).map(|component| component_ending(component, components)));
        let (names, mut arrays) = (free_names(&self.document, holder, canonical(name), &endings), Vec::new());
        for (component, name) in names.iter().enumerate() {
            let row = row.clone();
            let content = self.reals(sizes, values, move |at| row(at) * components + component)?;
            arrays.push(self.document.add(holder, name, "DataArray_t", content)?);
        }
        // The last has the longest ending, and so is the first to be cut.
        let stem =
            names[components - 1].strip_suffix(&endings[components - 1]).unwrap_or_default().to_owned();
        self.fields.entry(holder).or_default().push(WrittenField { name: name.to_owned(), arrays, stem });
        Ok(())
    }

    /// Changes the sign of some rows of the field that was last added to `holder`.
    pub(super) fn negate_rows_of_last_field(
        &mut self,
        holder: usize,
        is_negated: impl Fn(usize) -> bool,
    ) -> Result<()> {
        for &array in self.fields[&holder].last().iter().flat_map(|field| &field.arrays) {
            let mut values = self.document.read::<f64>(array)?;
            values
                .iter_mut()
                .enumerate()
                .filter(|(row, _)| is_negated(*row))
                .for_each(|(_, value)| *value = -*value);
            self.document.records[array].content = match self.is_single() {
                true => Content::produced(&[values.len()], move |row| values[row] as f32),
                false => Content::produced(&[values.len()], move |row| values[row]),
            };
        }
        Ok(())
    }

    /// Gives a note to the arrays whose names are not enough, and tells of the names that other programs will see.
    pub(super) fn finish_fields(&mut self) -> Result<()> {
        let mut renamed = BTreeMap::new();
        for fields in std::mem::take(&mut self.fields).into_values() {
            let mut neighbours = HashMap::new();
            fields
                .iter()
                .flat_map(WrittenField::component_names)
                .for_each(|name| *neighbours.entry(name).or_default() += 1);
            for field in &fields {
                if field.stem != field.name {
                    let order = renamed.len();
                    renamed.entry(format!("{:?} to {:?}", field.name, field.stem)).or_insert(order);
                }
                if field.comes_back(&neighbours) {
                    continue;
                }
                for (component, &array) in field.arrays.iter().enumerate() {
                    let note = FieldNote { name: field.name.clone(), component, count: field.arrays.len() };
                    self.document.add_text(array, FIELD_NOTE, "Descriptor_t", &note.text())?;
                }
            }
        }
        if !renamed.is_empty() {
            let mut renamed = Vec::from_iter(renamed);
            renamed.sort_by_key(|&(_, order)| order);
            // Nothing is lost, since the old name still finds each.
            self.job.remark(format!(
                "renamed the fields {}",
                listed(renamed.into_iter().map(|(change, _)| change))
            ));
        }
        Ok(())
    }
}
