//! Finds the side of a structured zone that a range of faces or cells means.

use super::{Boundary, ZoneField};
use crate::formats::cgns::standard::index_space::{GridLocation, Index3, PointSet, ZoneSize};

fn last_vertex(size: &ZoneSize) -> Index3 {
    [0, 1, 2].map(|axis| size.vertices.get(axis).map_or(0, |&count| count as i64 - 1))
}

fn is_undirected(points: &PointSet) -> bool {
    matches!(points.location, GridLocation::FaceCenter | GridLocation::EdgeCenter)
}

/// The direction across the one side that the points lie on.
fn side_of(points: &PointSet, last: Index3) -> Option<usize> {
    let ([low, high], is_cells) = (points.bounds()?, points.location == GridLocation::CellCenter);
    let is_side = |&axis: &usize| {
        last[axis] > 0
            && low[axis] == high[axis]
            && (low[axis] == 0 || low[axis] >= last[axis] - i64::from(is_cells))
    };
    // A direction with one cell is flat in any range, so it counts only where no other is.
    let (plain, thin): (Vec<_>, Vec<_>) =
        (0..3).filter(is_side).partition(|&axis| last[axis] > 1 || low[axis] == 1);
    match (&plain[..], &thin[..]) {
        (&[axis], _) => Some(axis),
        ([], &[axis]) if !is_cells => Some(axis),
        _ => None,
    }
}

/// Turns `FaceCenter` into the location that names the direction, for values on a side.
pub fn give_faces_a_direction(field: &mut ZoneField, size: &ZoneSize) {
    let Some(points) = field.points.as_mut().filter(|points| is_undirected(points)) else { return };
    if let Some(axis) = side_of(points, last_vertex(size)) {
        points.location = GridLocation::FACES_ACROSS[axis];
        field.location = points.location;
    }
}

/// Turns the ranges of faces, and of the cells along a side, into those of their vertices.
pub fn give_vertex_ranges(boundaries: &mut [Boundary], size: &ZoneSize) {
    let last = last_vertex(size);
    let axes = || (0..3).filter(|&axis| last[axis] > 0);
    // Only a vertex has an index this high along a side.
    let reaches_the_end =
        |[low, high]: [Index3; 2]| axes().any(|axis| low[axis] < high[axis] && high[axis] == last[axis]);
    let undirected_mean_vertices = boundaries.iter().any(|boundary| {
        is_undirected(&boundary.points) && boundary.points.bounds().is_some_and(reaches_the_end)
    });

    for points in boundaries.iter_mut().map(|boundary| &mut boundary.points).filter(|points| points.is_range)
    {
        let Some([mut low, mut high]) = points.bounds().filter(|_| points.location != GridLocation::Vertex)
        else {
            continue;
        };
        if reaches_the_end([low, high]) || (is_undirected(points) && undirected_mean_vertices) {
            points.location = GridLocation::Vertex;
            continue;
        }
        let Some(across) = points.location.across().or(side_of(points, last)) else { continue };
        axes().filter(|&axis| axis != across).for_each(|axis| high[axis] += 1);
        if points.location == GridLocation::CellCenter && low[across] > 0 {
            (low[across], high[across]) = (last[across], last[across]);
        }
        *points = PointSet::spanning(GridLocation::Vertex, size.dimension(), [low, high]);
    }
}
