//! Values on the cells of a zone that is one vertex thick.
//!
//! By the standard such a zone has no cells, and libcgns opens no file that says otherwise. So its one layer of flat
//! cells is stored as the first rind plane above, which every size in the file then agrees with.

use super::ZoneField;
use super::fields::read_fields;
use crate::base::error::Result;
use crate::base::job::Job;
use crate::formats::cgns::standard::index_space::{GridLocation, Rind, ZoneSize};
use crate::formats::cgns::tree::Node;

/// The directions in which the standard gives an array at this location no extent.
fn flat_axes(size: &ZoneSize, location: GridLocation) -> impl Iterator<Item = usize> {
    let counts_cells = move |axis: usize| {
        location == GridLocation::CellCenter || location.across().is_some_and(|own| own != axis)
    };
    (0..size.dimension())
        .filter(move |&axis| size.is_structured && size.vertices[axis] == 1 && counts_cells(axis))
}

pub fn is_flat_at(size: &ZoneSize, location: GridLocation) -> bool {
    flat_axes(size, location).next().is_some()
}

/// The label and the stored rind of a node for arrays with this rind. VTK reports an error for a `FlowSolution_t` on
/// cells that the zone does not count.
pub fn holder_for(size: &ZoneSize, location: GridLocation, mut rind: Rind) -> (&'static str, Rind) {
    flat_axes(size, location).for_each(|axis| rind.0[axis][1] += 1);
    (if is_flat_at(size, location) { "DiscreteData_t" } else { "FlowSolution_t" }, rind)
}

/// The rind around the flat cells, if a node stores those as a plane of its rind.
pub fn rind_around_flat_cells(holder: Node, size: &ZoneSize) -> Option<Rind> {
    let location = GridLocation::of(holder).ok().filter(|&location| is_flat_at(size, location))?;
    let mut rind = Rind::of(holder, size.dimension()).ok()?;
    for axis in flat_axes(size, location) {
        rind.0[axis][1] = rind.0[axis][1].checked_sub(1)?;
    }
    let array = holder.first_labelled("DataArray_t").ok()??;
    (array.dimensions().ok()? == rind.around(&size.extents_at(location)?)).then_some(rind)
}

/// Reads a node's arrays, wherever they have their flat cells.
pub fn read_with_flat_cells(
    holder: Node,
    zone: Node,
    size: &ZoneSize,
    keeps_rind: bool,
    job: &Job,
) -> Result<Vec<ZoneField>> {
    let Some(rind) = rind_around_flat_cells(holder, size) else {
        return read_fields(holder, zone, size, keeps_rind, job);
    };
    let cells = size.vertices.iter().map(|count| count.saturating_sub(1)).collect();
    let mut fields = read_fields(holder, zone, &ZoneSize { cells, ..size.clone() }, true, job)?;
    for array in fields.iter_mut().filter(|field| field.points.is_none()).map(|field| &mut field.array) {
        array.rind = rind.clone();
        if !keeps_rind {
            let (core, whole, components, mut at) = (array.core_sizes(), &array.sizes, array.components, 0);
            let ranges = rind.core(&core);
            array.values.retain(|_| {
                let mut rest = at / components;
                at += 1;
                ranges.iter().zip(whole).all(|(range, size)| {
                    let index = rest % size;
                    rest /= size;
                    range.contains(&index)
                })
            });
            (array.sizes, array.has_rind) = (core, false);
        }
    }
    Ok(fields)
}
