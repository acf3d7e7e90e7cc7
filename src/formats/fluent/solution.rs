//! Gathers a solution, which comes in runs of the file's cells or faces, into fields of the mesh.

use std::collections::HashMap;
use std::ops::Range;

use super::case::{Outline, Totals};
use super::plan::plan;

use crate::base::error::{Error, Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{DROPPED, Extra, Field, Location, Mesh};

/// Fluent's number for a field's quantity.
struct VariableId(i32);

impl Extra for VariableId {
    fn survives_renumbering(&self) -> bool {
        true
    }
}

/// The number that a field had in the solution that it was read from.
pub fn variable_id(field: &Field) -> Option<i32> {
    field.extras.get().map(|&VariableId(id)| id)
}

/// What a run of values is of.
pub struct Quantity {
    pub name: String,
    /// 1 is the mixture, or the only phase.
    pub phase: u64,
    pub id: Option<i32>,
    pub location: Location,
    pub components: usize,
}

pub struct Solution<'a> {
    mesh: &'a Mesh,
    pub outline: &'a Outline,
    fields: Vec<Field>,
    index: HashMap<(String, i32), usize>,
}

impl<'a> Solution<'a> {
    pub fn new(mesh: &'a Mesh, outline: &'a Outline) -> Result<Self> {
        if outline.is_surface {
            return Err(error!(Topology, "a Fluent solution needs cells, and the mesh is a surface"));
        }
        Ok(Self { mesh, outline, fields: Vec::new(), index: HashMap::new() })
    }

    /// The error for a solution that has `found` where the mesh has something else.
    pub fn mismatch(&self, found: &str) -> Error {
        let Totals { nodes, cells, faces } = self.outline.totals;
        error!(
            Topology,
            "the solution is for another mesh: it has {found}, \
             and the mesh has {cells} cells, {faces} faces and {nodes} nodes"
        )
    }

    pub fn add(&mut self, quantity: &Quantity, items: Range<usize>, values: &[f64]) -> Result<()> {
        let Quantity { location, components, .. } = *quantity;
        let name = match quantity.phase {
            0 | 1 => quantity.name.clone(),
            phase => format!("phase-{phase}/{}", quantity.name),
        };
        let at = *self.index.entry((name.clone(), location as i32)).or_insert(self.fields.len());
        if at == self.fields.len() {
            let mut field = Field::new(&name, location, Some(Vec::new()), components, Vec::new());
            if let Some(id) = quantity.id {
                field.extras.keep(VariableId(id));
            }

            memory::push(&mut self.fields, field)?;
        }
        let field = &mut self.fields[at];
        if field.components != components {
            return Err(error!(
                Format,
                "{name} has {components} components here and {} before", field.components
            ));
        }
        let places =
            if location == Location::Cells { &self.outline.cell_places } else { &self.outline.face_places };
        let ids = field.ids.get_or_insert_default();
        memory::reserve(ids, items.len())?;
        memory::reserve(&mut field.values, values.len())?;
        for (item, row) in items.zip(values.chunks_exact(components)) {
            let place = places.place_of(item);
            if place != DROPPED {
                let sign =
                    if location == Location::Faces { self.outline.sign(&quantity.name, place) } else { 1.0 };
                ids.push(place);
                field.values.extend(row.iter().map(|value| value * sign));
            }
        }
        Ok(())
    }

    /// Puts each field's rows in the mesh's order.
    pub fn finish(mut self, job: &Job) -> Result<Vec<Field>> {
        self.fields.retain(|field| !field.values.is_empty());
        if self.fields.is_empty() {
            return Err(error!(Format, "found no solution variables").at("end of the file"));
        }
        for field in &mut self.fields {
            let mut ids = field.ids.take().unwrap_or_default();
            if !ids.is_sorted_by(|one, next| one < next) {
                let mut order = memory::collect(0..ids.len())?;
                order.sort_unstable_by_key(|&row| (ids[row], row));
                order.dedup_by_key(|row| ids[*row]);
                if order.len() < ids.len() {
                    job.warn(format!("the file gives some values of {:?} twice; kept the first", field.name));
                }
                let rows =
                    order.iter().flat_map(|row| &field.values[row * field.components..][..field.components]);
                field.values = memory::collect(rows.copied())?;
                ids = memory::collect(order.iter().map(|&row| ids[row]))?;
            }
            let all = if field.location == Location::Cells {
                self.mesh.cell_count()
            } else {
                self.mesh.faces()?.len()
            };
            field.ids = (ids.len() < all).then_some(ids);
        }
        Ok(self.fields)
    }
}

/// Calls `work` with the numbering that a solution of this mesh has: its `own` file's, or else that of the
/// case that we would write for it.
pub fn with_numbering<T>(
    mesh: &Mesh,
    own: Option<&Outline>,
    job: &Job,
    work: impl FnOnce(&Outline) -> Result<T>,
) -> Result<T> {
    match own {
        Some(outline) => work(outline),
        // What that case would drop or rename is no news here.
        None => work(&plan(mesh, &Job::unattended(job.threads))?),
    }
}
