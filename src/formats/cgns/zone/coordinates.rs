//! A grid's coordinates in any system, as Cartesian ones.

use super::ZoneArray;
use super::fields::{check_array, read_array};
use crate::base::error::{Result, error, listed};
use crate::base::memory;
use crate::formats::cgns::standard::index_space::{Rind, ZoneSize};
use crate::formats::cgns::tree::Node;
use crate::mesh::length_unit;

const LENGTH: usize = 1;
const ANGLE: usize = 4;
/// The points that a thread takes at a time, and those that it interleaves while they are in its cache.
const PIECE: usize = 1 << 17;
const BATCH: usize = 1 << 13;

/// One of the five units in force at a node.
fn unit(node: Node, which: usize) -> Option<String> {
    node.in_force("DimensionalUnits_t").ok()??.lines().ok()?.into_iter().nth(which)
}

/// What turns the node's angles into radians.
pub fn radians_per_unit(node: Node) -> f64 {
    if unit(node, ANGLE).as_deref() == Some("Degree") { 1f64.to_radians() } else { 1.0 }
}

/// Normalised data has the units of what it was divided by, and is in none itself.
fn length_unit_of(array: Node) -> Option<f64> {
    let class = array.in_force("DataClass_t").ok()?.and_then(|class| class.text().ok());
    let is_plain = class.is_none_or(|class| {
        !["Normalized", "Nondimensional", "Dimensionless"].iter().any(|start| class.starts_with(start))
    });
    length_unit::by_name(&unit(array, LENGTH)?).filter(|_| is_plain)
}

/// The coordinates and their unit of length.
pub fn read_coordinates(
    grid: Node,
    size: &ZoneSize,
    [cell_dimension, space_dimension]: [usize; 2],
    keeps_rind: bool,
) -> Result<(ZoneArray, Option<f64>)> {
    let find = |name| grid.child(&format!("Coordinate{name}"));
    let [x, y, z, r, theta, phi] =
        [find("X")?, find("Y")?, find("Z")?, find("R")?, find("Theta")?, find("Phi")?];
    // The arrays to put side by side, and where the radius and the angle land if there are any.
    let (arrays, radial): (Vec<Option<Node>>, _) = match ([x, y, z], r, theta, phi) {
        ([Some(_), Some(_), Some(_)], ..) | ([Some(_), Some(_), None], _, None, _) => {
            ([x, y, z].into_iter().flatten().map(Some).collect(), None)
        }
        ([None, None, None], Some(_), Some(_), Some(_)) => (vec![r, theta, phi], Some([0, 1])),
        ([None, None, _], Some(_), Some(_), None) => {
            ([r, theta, z].into_iter().flatten().map(Some).collect(), Some([0, 1]))
        }
        ([Some(_), None, None], Some(_), Some(_), None) => (vec![x, r, theta], Some([1, 2])),
        ([None, Some(_), None], Some(_), Some(_), None) => (vec![theta, y, r], Some([2, 0])),
        // A half plane through the axis.
        (_, Some(_), None, None) if x.or(y).or(z).is_some() => (vec![x.or(z).or(y), r], None),
        (axes, None, None, None) if axes.iter().flatten().count() == space_dimension => {
            (axes.into_iter().flatten().map(Some).collect(), None)
        }
        (axes, None, None, None) if axes.iter().any(Option::is_some) => {
            (axes[..=axes.iter().rposition(Option::is_some).unwrap_or(0)].to_vec(), None)
        }
        _ => {
            let names = listed(grid.children()?.iter().map(|child| child.name()));
            return Err(grid.with_node_path(error!(
                Unsupported,
                "found [{names}]; expected Cartesian, cylindrical or spherical coordinates"
            )));
        }
    };
    if let Some(gap) =
        arrays.iter().position(Option::is_none).filter(|_| arrays.iter().flatten().count() < cell_dimension)
    {
        return Err(grid.with_node_path(error!(Format, "it has no Coordinate{}", ["X", "Y", "Z"][gap])));
    }
    let mut joined = side_by_side(&arrays, &size.vertices, &Rind::of(grid, size.dimension())?, keeps_rind)?;
    if let Some([radius, angle]) = radial {
        let [per_theta, per_phi] = [theta, phi].map(|angle| angle.map(radians_per_unit));
        for point in joined.values.chunks_exact_mut(arrays.len()) {
            let (length, (sin, cos)) = (point[radius], (point[angle] * per_theta.unwrap_or(1.0)).sin_cos());
            match per_phi.map(|per_phi| (point[2] * per_phi).sin_cos()) {
                Some((sin_phi, cos_phi)) => {
                    point.copy_from_slice(&[length * sin * cos_phi, length * sin * sin_phi, length * cos])
                }
                None => (point[radius], point[angle]) = (length * cos, length * sin),
            }
        }
    }
    Ok((joined, x.or(y).or(z).or(r).and_then(length_unit_of)))
}

/// A missing array counts as zeros.
fn side_by_side(arrays: &[Option<Node>], core: &[usize], rind: &Rind, keeps_rind: bool) -> Result<ZoneArray> {
    let mut joined = ZoneArray { components: arrays.len(), ..ZoneArray::default() };
    let plain = Vec::from_iter(arrays.iter().flatten().copied().filter(|node| node.suits_threads()));
    if rind.is_none() && plain.len() == arrays.len() {
        plain.iter().try_for_each(|&node| check_array(node, core))?;
        let (sizes, rind) = (core.to_vec(), rind.clone());
        return Ok(ZoneArray { values: interleaved(&plain)?, sizes, rind, has_rind: keeps_rind, ..joined });
    }
    for (column, node) in arrays.iter().enumerate().filter_map(|(column, node)| Some((column, (*node)?))) {
        let array = read_array(node, core, rind, keeps_rind)?;
        if array.components != 1 {
            return Err(node.with_node_path(error!(Format, "it is complex; expected reals")));
        }
        if joined.values.is_empty() {
            joined.values = memory::zeroed(array.values.len() * arrays.len())?;
        }
        joined
            .values
            .chunks_exact_mut(arrays.len())
            .zip(&array.values)
            .for_each(|(point, &value)| point[column] = value);
        joined = ZoneArray { values: joined.values, components: arrays.len(), ..array };
    }
    Ok(joined)
}

/// Reads arrays of one length into their columns, with no whole copy of any.
fn interleaved(arrays: &[Node]) -> Result<Vec<f64>> {
    let (width, count) = (arrays.len(), arrays[0].value_count()?);
    let mut values = memory::zeroed(width * count)?;
    let fill = |(piece, points): (usize, &mut [f64])| {
        let mut buffer = memory::zeroed(BATCH.min(count))?;
        for (first, points) in (piece * PIECE..).step_by(BATCH).zip(points.chunks_mut(BATCH * width)) {
            let own = &mut buffer[..points.len() / width];
            for (column, array) in arrays.iter().enumerate() {
                array.with_reader(|reader| reader.read(first, own))?;
                points.chunks_exact_mut(width).zip(&*own).for_each(|(point, &value)| point[column] = value);
            }
        }
        Ok(())
    };
    let pieces = values.chunks_mut(PIECE * width).enumerate().collect();
    arrays[0].threads().map(pieces, fill).into_iter().collect::<Result<()>>().map(|()| values)
}
