//! The arrays of solutions, discrete data and sub-regions.

use std::collections::{HashSet, VecDeque};

use super::{ZoneArray, ZoneField};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::standard::field_notes::FieldNote;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet, Rind, ZoneSize, referred_to};
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::zone::salvage;
use crate::mesh::Name;

pub const FIELD_HOLDERS: [&str; 3] = ["FlowSolution_t", "DiscreteData_t", "ZoneSubRegion_t"];

/// Some writers flatten an array, so only its count must be right.
pub fn check_array(node: Node, whole: &[usize]) -> Result<()> {
    let (dimensions, data_type) = (node.dimensions()?, node.data_type()?);
    let count = whole.iter().try_fold(1usize, |count, &extent| count.checked_mul(extent));
    if count != Some(node.value_count()?) || (dimensions.len() == whole.len() && dimensions != whole) {
        return Err(
            node.with_node_path(error!(Format, "its dimensions are {dimensions:?}; expected {whole:?}"))
        );
    } else if data_type == DataType::Char {
        return Err(node.with_node_path(error!(Format, "it holds text; expected numbers")));
    }
    Ok(())
}

/// An array over `core`, inside its rind.
pub fn read_array(node: Node, core: &[usize], rind: &Rind, keeps_rind: bool) -> Result<ZoneArray> {
    let whole = rind.around(core);
    check_array(node, &whole)?;
    let (mut values, components) = (node.read_bulk::<f64>()?, node.data_type()?.parts());
    if !keeps_rind && !rind.is_none() {
        let (ranges, mut kept) = (rind.core(core), 0);
        let range = |axis: usize| ranges.get(axis).cloned().unwrap_or(0..1);
        for (k, j) in range(2).flat_map(|k| range(1).map(move |j| (k, j))).take(values.len()) {
            let (row, len) =
                ((k * whole.get(1).unwrap_or(&1) + j) * whole[0] + ranges[0].start, core[0] * components);
            values.copy_within(row * components..row * components + len, kept);
            kept += len;
        }
        values.truncate(kept);
    }
    let sizes = if keeps_rind { whole } else { core.to_vec() };
    Ok(ZoneArray { values, components, sizes, rind: rind.clone(), has_rind: keeps_rind })
}

/// The points of a node that has its own, or that borrows those of a boundary or a connection.
pub fn points_of(owner: Node, zone: Node, size: &ZoneSize) -> Result<Option<PointSet>> {
    let owner = referred_to(owner, zone)?.unwrap_or(owner);
    let Some(node) = PointSet::node_in(owner)? else { return Ok(None) };
    let location = match GridLocation::of(owner)? {
        GridLocation::Vertex if node.name().starts_with("Element") && !size.is_structured => {
            GridLocation::FaceCenter
        }
        location => location,
    };
    PointSet::read(node, size.dimension(), location).map(Some)
}

pub fn read_fields(
    holder: Node,
    zone: Node,
    size: &ZoneSize,
    keeps_rind: bool,
    job: &Job,
) -> Result<Vec<ZoneField>> {
    let (points, mut rind) = (points_of(holder, zone, size)?, Rind::of(holder, size.dimension())?);
    let location = points.as_ref().map_or_else(|| GridLocation::of(holder), |points| Ok(points.location))?;
    if points.is_some() && size.dimension() > 1 && !rind.is_none() {
        return Err(holder.with_node_path(error!(Unsupported, "it has both rind planes and a set of points")));
    }
    let planes: usize = rind.0[0].iter().sum();
    let arrays = salvage::each(holder.children_labelled("DataArray_t")?, job, |array| {
        let core = match (&points, size.extents_at(location)) {
            (Some(points), _) => vec![points.len()],
            (None, Some(extents)) if size.is_structured || location == GridLocation::Vertex => extents,
            // Zones miscount their cells, so the elements decide later whether it fits.
            (None, _) if !size.is_structured => vec![array.value_count()?.saturating_sub(planes)],
            (None, _) => {
                return Err(array.with_node_path(error!(
                    Unsupported,
                    "an array at {} needs a set of points",
                    location.name()
                )));
            }
        };
        if points.is_some() && array.value_count()? == core[0] {
            rind = Rind::default();
        }
        let (name, holder) = (Name::new(array.name()), Name::new(holder.name()));
        let points = points.as_ref().map(|points| {
            Ok::<_, crate::base::error::Error>(PointSet {
                indices: memory::copied(&points.indices)?,
                ..*points
            })
        });
        let (points, note) = (points.transpose()?, FieldNote::of(array));
        Ok((
            ZoneField { name, holder, location, points, array: read_array(array, &core, &rind, keeps_rind)? },
            note,
        ))
    })?;
    join_noted_arrays(arrays)
}

/// Gives arrays that we wrote under other names their own back, and joins those that are the components of one field.
/// If one of those is missing, the others stay as they are.
fn join_noted_arrays(arrays: Vec<(ZoneField, Option<FieldNote>)>) -> Result<Vec<ZoneField>> {
    let (mut fields, mut arrays) = (memory::with_capacity(arrays.len())?, VecDeque::from(arrays));
    while let Some((mut field, note)) = arrays.pop_front() {
        let (rows, count) = (field.array.values.len(), note.as_ref().map_or(0, |note| note.count));
        let is_component = |(component, (other, own)): (usize, &(ZoneField, Option<FieldNote>))| {
            let suits =
                |(first, own): (&FieldNote, &FieldNote)| own.name == first.name && own.component == component;
            note.as_ref().zip(own.as_ref()).is_some_and(suits) && other.array.values.len() == rows
        };
        let others = (1..count).zip(&arrays).take_while(|&entry| is_component(entry)).count();
        if let Some(note) =
            note.filter(|note| note.component == 0 && others + 1 == count && field.array.components == 1)
        {
            let mut values = memory::zeroed(rows * count)?;
            let columns = [field.array.values]
                .into_iter()
                .chain(arrays.drain(..others).map(|(other, _)| other.array.values));
            for (component, column) in columns.enumerate() {
                values
                    .iter_mut()
                    .skip(component)
                    .step_by(count)
                    .zip(column)
                    .for_each(|(own, value)| *own = value);
            }
            (field.name, field.array.values, field.array.components) = (Name::new(&note.name), values, count);
        }
        fields.push(field);
    }
    Ok(fields)
}

/// Of the arrays over the whole zone that share a name and a location, the last keeps the name.
pub fn tell_namesakes_apart(fields: &mut [ZoneField]) {
    let mut seen = HashSet::new();
    for field in fields.iter_mut().rev().filter(|field| field.points.is_none()) {
        if !seen.insert((field.name.as_str().to_owned(), field.location)) {
            field.name = Name::new(&format!("{}/{}", field.holder.as_str(), field.name.as_str()));
        }
    }
}
