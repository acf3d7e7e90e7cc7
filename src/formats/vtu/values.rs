//! Fields as arrays over all nodes or cells, with NaN where they have no value.

use std::borrow::Cow;

use super::arrays::VtuFile;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::NamePool;
use crate::mesh::{Field, Location, Mesh};

struct FieldArray<'m> {
    name: &'m str,
    components: usize,
    values: Cow<'m, [f64]>,
}

/// A row for every node, cell or face.
fn spread<'m>(field: &'m Field, mesh: &Mesh) -> Result<Cow<'m, [f64]>> {
    if field.ids.is_none() && field.location != Location::Regions {
        return Ok(field.values().into());
    }
    let location = if field.location == Location::Regions { Location::Cells } else { field.location };
    let mut values = memory::filled(mesh.count_at(location)?.0 * field.components, f64::NAN)?;
    for (at, row) in field.values.chunks_exact(field.components).enumerate() {
        let id = [field.ids().map_or(at as i32, |ids| ids[at])];
        let items =
            if field.location == Location::Regions { mesh.regions[id[0] as usize].cells() } else { &id };
        items.iter().for_each(|&item| values[item as usize * row.len()..][..row.len()].copy_from_slice(row));
    }
    Ok(values.into())
}

/// `faces` picks the rows of a surface. Fields of one name become one array, unless they disagree somewhere.
pub fn add_fields<'m>(
    document: &mut VtuFile<'m>,
    mesh: &'m Mesh,
    locations: &[Location],
    faces: Option<&[i32]>,
    reserved: &str,
    job: &Job,
) -> Result<()> {
    let mut arrays = Vec::<FieldArray>::new();
    for field in mesh.fields.iter().filter(|field| locations.contains(&field.location)) {
        let (name, components, mut values) = (field.name(), field.components, spread(field, mesh)?);
        if let Some(faces) = faces {
            let value = |face: i32, at: usize| {
                usize::try_from(face).map_or(f64::NAN, |face| values[face * components + at])
            };
            values = memory::collect(
                faces.iter().flat_map(|&face| (0..components).map(move |at| value(face, at))),
            )?
            .into();
        }
        let agrees = |(old, new): (&f64, &f64)| old == new || old.is_nan() || new.is_nan();
        let suits = |array: &&mut FieldArray| {
            array.name == name
                && array.components == components
                && array.values.iter().zip(&*values).all(agrees)
        };
        match arrays.iter_mut().find(suits) {
            Some(array) => {
                let either = |(&old, &new): (&f64, &f64)| if old.is_nan() { new } else { old };
                array.values = memory::collect(array.values.iter().zip(&*values).map(either))?.into();
            }
            None => arrays.push(FieldArray { name, components, values }),
        }
    }
    let mut names = NamePool::default();
    names.take(reserved);
    for FieldArray { name, components, values } in arrays {
        let free = names.fresh(name);
        if free != name {
            job.warn(format!("renamed a field {name:?} to {free:?}"));
        }
        document.array(&free, components, values)?;
    }
    Ok(())
}
