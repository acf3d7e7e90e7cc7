//! A zone's fields as the arrays that a file has for them, and those that a tree has already.

use std::collections::HashMap;

use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::document::Document;
use crate::formats::cgns::standard::field_notes::{FIELD_NOTE, FieldNote};
use crate::formats::cgns::standard::index_space::{GridLocation, Rind};
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::write::layout::ZoneLayout;
use crate::formats::cgns::zone::{ZoneArray, ZoneField};
use crate::mesh::field_names::component_ending;

/// One component of a field.
pub struct NewArray<'z> {
    pub field: &'z ZoneField,
    pub name: String,
    /// The name that it would have if CGNS could hold any.
    pub wanted_name: String,
    /// The text that tells its field, where its name is not enough.
    pub note: Option<String>,
    record: usize,
}

pub struct NewArrays<'z> {
    pub arrays: Vec<NewArray<'z>>,
    document: Document<'z>,
}

impl<'z> NewArrays<'z> {
    /// Lays the fields out as a new zone would have them. `job` has no options, so the values stay as they are.
    pub fn of(fields: &[&'z ZoneField], job: &'z Job) -> Result<Self> {
        let mut layout = ZoneLayout::new("Zone", &[2, 1], [1, 1], true, job)?;
        let (mut solutions, mut arrays) = (HashMap::new(), Vec::new());
        for &field in fields {
            let key = (field.location, field.name_in_its_solution().map(|_| field.holder.as_str()));
            let solution = match solutions.get(&key) {
                Some(&known) => known,
                None => *solutions.entry(key).or_insert(layout.add_solution(field.location)?),
            };
            let (name, before) = (
                field.name_in_its_solution().unwrap_or(field.name()),
                layout.document.records[solution].children.len(),
            );
            let ZoneArray { values, components, sizes, .. } = &field.array;
            layout.add_field(solution, name, sizes, (values, *components), |row| row)?;
            for (component, &record) in
                layout.document.records[solution].children[before..].iter().enumerate()
            {
                let wanted_name = name.to_owned() + &component_ending(component, *components);
                let name = layout.document.records[record].name.as_str().to_owned();
                memory::push(&mut arrays, NewArray { field, name, wanted_name, note: None, record })?;
            }
        }
        let document = layout.finish()?;
        for array in &mut arrays {
            let note =
                document.child(array.record, FIELD_NOTE).map(|note| document.read::<u8>(note)).transpose()?;
            array.note = note.map(|text| String::from_utf8_lossy(&text).into_owned());
        }
        Ok(Self { arrays, document })
    }

    /// The values of an array for a solution with this rind. Planes that the field lacks keep their `old` values, or
    /// else repeat the nearest plane that it has.
    pub fn values(&self, array: &NewArray, rind: &Rind, old: Option<&[f64]>) -> Result<Vec<f64>> {
        let (values, own) = (self.document.read::<f64>(array.record)?, &array.field.array);
        let held = own.held_rind();
        if held == *rind {
            return Ok(values);
        }
        let sizes = rind.around(&own.core_sizes());
        let mut fitted =
            memory::zeroed(sizes.iter().fold(1, |count: usize, &size| count.saturating_mul(size)))?;
        for (at, value) in fitted.iter_mut().enumerate() {
            let (mut rest, mut source, mut stride, mut is_held) = (at, 0, 1, true);
            for (axis, (&size, &own_size)) in sizes.iter().zip(&own.sizes).enumerate() {
                let index = (rest % size + held.0[axis][0]).checked_sub(rind.0[axis][0]);
                is_held &= index.is_some_and(|index| index < own_size);
                source += index.unwrap_or(0).min(own_size.saturating_sub(1)) * stride;
                (rest, stride) = (rest / size, stride * own_size);
            }
            let kept = old.filter(|_| !is_held).and_then(|old| old.get(at));
            *value = kept.or(values.get(source)).copied().unwrap_or_default();
        }
        Ok(fitted)
    }
}

/// A solution or discrete data over the whole zone, at the step that is written.
pub struct Solution<'t> {
    pub node: Node<'t>,
    pub location: GridLocation,
    pub rind: Rind,
    pub arrays: Vec<Node<'t>>,
    /// Whether it is of the sort that we would make for new arrays.
    pub takes_new_arrays: bool,
}

impl Solution<'_> {
    pub fn is_flow_at(&self, location: GridLocation) -> bool {
        self.location == location && self.node.label().is_ok_and(|label| label == "FlowSolution_t")
    }
}

/// The name that an array of a tree would have if CGNS could hold any.
pub fn wanted_name_of(array: Node) -> String {
    match FieldNote::of(array).filter(|note| note.component < note.count) {
        Some(note) => note.name + &component_ending(note.component, note.count),
        None => array.name().to_owned(),
    }
}
