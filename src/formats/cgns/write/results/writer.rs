//! Stages the solutions and the arrays that a plan calls for.

use std::collections::{BTreeMap, BTreeSet};

use super::arrays::NewArrays;
use super::plan::Change;
use super::pointers::Pointers;
use crate::base::error::Result;
use crate::formats::cgns::document::{Data, DataType};
use crate::formats::cgns::edit::{Batch, Target};
use crate::formats::cgns::standard::field_notes::FIELD_NOTE;
use crate::formats::cgns::standard::index_space::{GridLocation, Rind, ZoneSize};
use crate::formats::cgns::standard::is_reserved;
use crate::formats::cgns::tree::{Node, Tree};
use crate::formats::cgns::write::spelt;
use crate::formats::cgns::zone::{ZoneField, flat};

/// `stem` and `ending`, with a number between them if a child of `parent` has that name.
pub fn unused_name(tree: &Tree, batch: &Batch, parent: Target, stem: &str, ending: &str) -> String {
    let numbered =
        |number: usize| spelt(stem, &if number == 1 { ending.into() } else { format!("_{number}{ending}") });
    let is_free =
        |name: &String| !batch.has_child(tree, parent, name) && !is_reserved("FlowSolution_t", name);
    (1..).map(numbered).find(is_free).unwrap_or_default()
}

pub struct Writer<'w> {
    pub tree: &'w Tree,
    pub zone: Target,
    pub batch: Batch,
    pub new: &'w NewArrays<'w>,
    pub data_type: DataType,
    /// The arrays that each warning names, by its words before and after them.
    pub notices: BTreeMap<(&'static str, &'static str), BTreeSet<String>>,
}

impl Writer<'_> {
    /// The solution, or a copy for this step if other steps have it too.
    pub fn own_solution(&mut self, solution: Node, pointers: Option<&mut Pointers>) -> Result<Target> {
        let Some(pointers) = pointers.filter(|pointers| pointers.is_shared(solution.name())) else {
            return self.batch.open(self.zone, solution);
        };
        let name = unused_name(
            self.tree,
            &self.batch,
            self.zone,
            solution.name(),
            &format!("AtStep{}", pointers.step + 1),
        );
        pointers.redirect(solution.name(), &name);
        self.batch.duplicate(solution, &name)
    }

    /// A solution with the location and the rind of a field.
    pub fn add_solution(
        &mut self,
        field: &ZoneField,
        size: &ZoneSize,
        pointers: Option<&mut Pointers>,
    ) -> Result<Target> {
        let ending =
            pointers.as_ref().map_or(String::new(), |pointers| format!("AtStep{}", pointers.step + 1));
        let name = unused_name(
            self.tree,
            &self.batch,
            self.zone,
            &format!("{}Solution", field.location.name()),
            &ending,
        );
        let (label, rind) = flat::holder_for(size, field.location, field.array.held_rind());
        pointers.into_iter().try_for_each(|pointers| pointers.point_to(label, &name))?;
        let solution = self.batch.add(self.zone, &name, label, Data::empty())?;
        if field.location != GridLocation::Vertex {
            self.batch.add(solution, "GridLocation", "GridLocation_t", Data::text(field.location.name()))?;
        }
        if !rind.is_none() {
            self.batch.add(solution, "Rind", "Rind_t", Data::numbers(&rind.counts(size.dimension()))?)?;
        }
        Ok(solution)
    }

    pub fn write_arrays(&mut self, solution: Target, rind: &Rind, changes: &[Change]) -> Result<()> {
        for &Change { new, old } in changes {
            let (held, planes) = (new.field.array.held_rind(), rind.0.as_flattened());
            let exceeds =
                |one: &[usize], other: &[usize]| one.iter().zip(other).any(|(one, other)| one > other);
            let lacks_planes = exceeds(planes, held.0.as_flattened());
            let before = old.filter(|_| lacks_planes).map(Node::read_bulk::<f64>).transpose()?;
            let mut data = Data::numbers(&self.new.values(new, rind, before.as_deref())?)?;
            data = data.with_dimensions(&rind.around(&new.field.array.core_sizes()))?;
            if self.data_type != DataType::F64 {
                data = data.converted(self.data_type)?;
            }
            let has_conversion =
                old.map_or(Ok(None), |old| old.first_labelled("DataConversion_t"))?.is_some();
            let name = match old {
                Some(old) => {
                    self.batch.open(solution, old).and_then(|array| self.batch.set(array, data))?;
                    old.name().to_owned()
                }
                None => {
                    let name = unused_name(self.tree, &self.batch, solution, &new.name, "");
                    let array = self.batch.add(solution, &name, "DataArray_t", data)?;
                    if let Some(note) = &new.note {
                        self.batch.add(array, FIELD_NOTE, "Descriptor_t", Data::text(note))?;
                    }
                    name
                }
            };
            let is_renamed = old.is_none() && new.note.is_none() && name != new.name;
            let notices = [
                (is_renamed, "renamed fields to", ", since other nodes have their names"),
                (self.data_type != DataType::F64, "rounded", " to single precision"),
                (has_conversion, "kept the DataConversion of", ", which now applies to the new values"),
                (
                    exceeds(held.0.as_flattened(), planes),
                    "dropped the rind planes of",
                    " that their solution lacks",
                ),
                (lacks_planes && old.is_some(), "kept the old values in the rind planes of", ""),
                (lacks_planes && old.is_none(), "filled the rind planes of", " with the nearest values"),
            ];
            for (_, before, after) in notices.into_iter().filter(|(applies, ..)| *applies) {
                self.notices.entry((before, after)).or_default().insert(name.clone());
            }
        }
        Ok(())
    }
}
