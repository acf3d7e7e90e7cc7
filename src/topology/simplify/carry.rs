//! Takes what a mesh holds over to one that is made from it.

use crate::base::error::Result;
use crate::base::memory;
use crate::mesh::{Cells, Field, Mesh, Nodes, Origin};

/// A mesh of these nodes and cells with all that does not depend on them, and no sets or fields yet.
pub fn successor(mesh: &Mesh, nodes: Nodes, cells: Cells) -> Mesh {
    let origin = &mesh.origin;
    let extras = origin.extras.after_renumbering();
    Mesh {
        settings: mesh.settings.clone(),
        steps: mesh.steps.clone(),
        length_unit: mesh.length_unit,
        placement: mesh.placement,
        origin: Origin { extras, ..origin.clone() },
        ..Mesh::new(mesh.dimension, nodes, cells, mesh.threads)
    }
}

/// The field on the second of two counts of items. `sources` gives the old items of a new one, each with its weight.
/// An item has a value if it has sources and all of them do.
pub fn carried<S: IntoIterator<Item = (i32, f64)>>(
    field: &Field,
    [old_count, new_count]: [usize; 2],
    sources: impl Fn(usize) -> S,
) -> Result<Field> {
    let mut rows = memory::filled(if field.ids.is_some() { old_count } else { 0 }, None)?;
    field.ids.iter().flatten().zip(0u32..).for_each(|(&item, row)| rows[item as usize] = Some(row));
    let row_of = |item: i32| rows.get(item as usize).copied().unwrap_or(Some(item as u32));
    let (mut ids, mut values, width) = (Vec::new(), Vec::new(), field.components);
    for item in 0..new_count {
        let start = values.len();
        for (source, weight) in sources(item) {
            let Some(row) = row_of(source) else {
                values.truncate(start);
                break;
            };
            if values.len() == start {
                memory::reserve(&mut values, width)?;
                // Adding to this zero changes no value, not even another zero.
                values.resize(start + width, -0.0);
            }
            let given = &field.values[row as usize * width..][..width];
            values[start..].iter_mut().zip(given).for_each(|(sum, value)| *sum += weight * value);
        }
        if values.len() > start {
            memory::push(&mut ids, item as i32)?;
        }
    }
    Ok(field.with_rows((ids.len() < new_count).then_some(ids), values))
}

pub fn copied(field: &Field) -> Result<Field> {
    Ok(field.with_rows(field.ids().map(memory::copied).transpose()?, memory::copied(&field.values)?))
}
