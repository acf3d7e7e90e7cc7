//! How a zone's points are counted and addressed: its size, grid locations, rind, and sets of points.

use std::ops::Range;

use super::tree::Node;
use crate::error::{Result, error};

/// An index in up to three directions, from 1 as files have it. Unused directions hold 1.
pub type Index3 = [i64; 3];

#[derive(Clone, Debug, PartialEq)]
pub struct ZoneSize {
    pub vertices: Vec<usize>,
    pub cells: Vec<usize>,
    pub is_structured: bool,
}

impl ZoneSize {
    /// A zone without a `ZoneType` is structured, as all were at first.
    pub fn of(zone: Node) -> Result<Self> {
        let count = zone.value_count()?;
        let values = if count <= 9 { zone.read::<i64>()? } else { Vec::new() };
        let sizes: Vec<_> = values
            .iter()
            .filter_map(|&size| usize::try_from(size).ok().filter(|&size| size < 1 << 62))
            .collect();
        if !matches!(count, 3 | 6 | 9) || sizes.len() != count {
            return Err(zone.blame(error!(Format, "its sizes are {values:?}; expected 3, 6 or 9 counts")));
        }
        let (vertices, cells) = (sizes[..count / 3].to_vec(), sizes[count / 3..2 * count / 3].to_vec());
        if [&vertices, &cells].iter().any(|sizes| product(sizes).is_none_or(|total| total >= 1 << 62)) {
            return Err(zone.blame(error!(Limit, "its sizes {values:?} are too large")));
        }
        let is_structured = match zone.first_labelled("ZoneType_t")?.map(Node::text).transpose()?.as_deref() {
            Some("Unstructured") if count == 3 => false,
            Some("Structured") | None => true,
            Some(other) => {
                return Err(
                    zone.blame(error!(Format, "its ZoneType {other:?} does not suit the sizes {values:?}"))
                );
            }
        };
        Ok(Self { vertices, cells, is_structured })
    }

    pub fn dimension(&self) -> usize {
        self.vertices.len()
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.iter().product()
    }

    pub fn cell_count(&self) -> usize {
        self.cells.iter().product()
    }

    /// The dimensions of an array over the whole zone, where the location gives it any.
    pub fn extents_at(&self, location: GridLocation) -> Option<Vec<usize>> {
        match location {
            GridLocation::Vertex => Some(self.vertices.clone()),
            GridLocation::Cell => Some(self.cells.clone()),
            GridLocation::FaceAcross(axis) if self.is_structured && axis < self.dimension() => {
                let mut extents = self.cells.clone();
                extents[axis] = self.vertices[axis];
                Some(extents)
            }
            _ => None,
        }
    }
}

fn product(sizes: &[usize]) -> Option<usize> {
    sizes.iter().try_fold(1usize, |total, &size| total.checked_mul(size))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum GridLocation {
    Vertex,
    Cell,
    Face,
    /// The faces of constant i, j or k.
    FaceAcross(usize),
    Edge,
}

const LOCATIONS: [(GridLocation, &str); 7] = [
    (GridLocation::Vertex, "Vertex"),
    (GridLocation::Cell, "CellCenter"),
    (GridLocation::Face, "FaceCenter"),
    (GridLocation::FaceAcross(0), "IFaceCenter"),
    (GridLocation::FaceAcross(1), "JFaceCenter"),
    (GridLocation::FaceAcross(2), "KFaceCenter"),
    (GridLocation::Edge, "EdgeCenter"),
];

impl GridLocation {
    /// What a node's `GridLocation` child says, or the default.
    pub fn of(owner: Node) -> Result<Self> {
        let Some(node) = owner.first_labelled("GridLocation_t")? else { return Ok(Self::Vertex) };
        let word = node.text()?;
        let known = LOCATIONS.iter().find(|(_, name)| *name == word).map(|(location, _)| *location);
        known.ok_or_else(|| node.blame(error!(Format, "{word:?} is no grid location")))
    }

    pub fn name(self) -> &'static str {
        LOCATIONS.iter().find(|(location, _)| *location == self).map_or("", |(_, name)| name)
    }
}

/// The extra planes below and above the zone, in each direction.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rind(pub [[usize; 2]; 3]);

impl Rind {
    pub fn of(owner: Node, dimension: usize) -> Result<Self> {
        let mut rind = Self::default();
        let Some(node) = owner.first_labelled("Rind_t")? else { return Ok(rind) };
        if node.value_count()? != 2 * dimension {
            return Err(node.blame(error!(Format, "expected {} counts of planes", 2 * dimension)));
        }
        rind.0
            .as_flattened_mut()
            .iter_mut()
            .zip(node.read::<u32>()?)
            .for_each(|(planes, count)| *planes = count as usize);
        Ok(rind)
    }

    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }

    /// The dimensions of an array with this rind.
    pub fn around(&self, core: &[usize]) -> Vec<usize> {
        core.iter().zip(self.0).map(|(core, [low, high])| core + low + high).collect()
    }

    /// Where the core lies in such an array.
    pub fn core(&self, core: &[usize]) -> Vec<Range<usize>> {
        core.iter().zip(self.0).map(|(core, [low, _])| low..low + core).collect()
    }
}

/// The points, cells or elements that a node is about.
#[derive(Clone, Debug)]
pub enum PointSet {
    /// The first and the last. It may run backwards.
    Range([Index3; 2]),
    /// As many numbers for each point as the zone has directions.
    List(Vec<i64>, usize),
}

impl PointSet {
    pub fn node_in(owner: Node) -> Result<Option<Node>> {
        ["PointRange", "PointList", "ElementRange", "ElementList"]
            .iter()
            .find_map(|name| owner.child(name).transpose())
            .transpose()
    }

    pub fn read(node: Node, dimension: usize) -> Result<Self> {
        let (count, is_range) = (node.value_count()?, node.label()? == "IndexRange_t");
        if count % dimension != 0 || (is_range && count != 2 * dimension) {
            return Err(node.blame(error!(
                Format,
                "its {count} values do not suit a zone with {dimension} index directions"
            )));
        }
        let values = node.read::<i64>()?;
        if let Some(index) = values.iter().find(|index| index.unsigned_abs() >= 1 << 48) {
            return Err(node.blame(error!(Limit, "the index {index} is too large")));
        }
        Ok(if is_range {
            Self::Range([0, dimension].map(|at| padded(&values[at..at + dimension])))
        } else {
            Self::List(values, dimension)
        })
    }

    /// [`len`](Self::len), without reading a list.
    pub fn length_of(node: Node, dimension: usize) -> Result<usize> {
        match node.label()? {
            "IndexRange_t" => Ok(Self::read(node, dimension)?.len()),
            _ => Ok(node.value_count()? / dimension),
        }
    }

    /// It saturates far above any zone's size.
    pub fn len(&self) -> usize {
        match self {
            Self::Range(range) => product(&extents_of(range)).map_or(1 << 62, |len| len.min(1 << 62)),
            Self::List(values, dimension) => values.len() / dimension,
        }
    }

    /// The point at a position, with the first direction running fastest in a range.
    pub fn get(&self, mut at: usize) -> Index3 {
        match self {
            Self::Range(range @ [first, last]) => {
                let extents = extents_of(range);
                [0, 1, 2].map(|axis| {
                    let step = (at % extents[axis]) as i64;
                    at /= extents[axis];
                    first[axis] + if last[axis] < first[axis] { -step } else { step }
                })
            }
            Self::List(values, dimension) => padded(&values[at * dimension..][..*dimension]),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Index3> + Clone {
        (0..self.len()).map(|at| self.get(at))
    }

    /// The least and the greatest index in each direction, unless the set is empty.
    pub fn bounds(&self) -> Option<[Index3; 2]> {
        let widen = |[low, high]: [Index3; 2], point: Index3| {
            [
                [0, 1, 2].map(|axis| low[axis].min(point[axis])),
                [0, 1, 2].map(|axis| high[axis].max(point[axis])),
            ]
        };
        match self {
            Self::Range([first, last]) => Some(widen([*first; 2], *last)),
            Self::List(..) => Some(self.iter().fold([self.iter().next()?; 2], widen)),
        }
    }
}

fn padded(index: &[i64]) -> Index3 {
    [0, 1, 2].map(|axis| index.get(axis).copied().unwrap_or(1))
}

pub fn extents_of([first, last]: &[Index3; 2]) -> [usize; 3] {
    [0, 1, 2].map(|axis| first[axis].abs_diff(last[axis]) as usize + 1)
}

/// The boundary condition or connection whose points a sub-region borrows.
pub fn referred_to<'t>(region: Node<'t>, zone: Node<'t>) -> Result<Option<Node<'t>>> {
    for (name, label) in
        [("BCRegionName", "ZoneBC_t"), ("GridConnectivityRegionName", "ZoneGridConnectivity_t")]
    {
        if let Some(reference) = region.child(name)? {
            let wanted = reference.text()?;
            let found =
                zone.first_labelled(label)?.map(|holder| holder.child(&wanted)).transpose()?.flatten();
            return found
                .map(Some)
                .ok_or_else(|| reference.blame(error!(Format, "the zone's {label} has no {wanted:?}")));
        }
    }
    Ok(None)
}

/// Whether a one-to-one connection's `Transform` names each direction once. A zero leaves one open.
pub fn is_transform(transform: &[i64]) -> bool {
    let is_once = |(at, image): (usize, &i64)| {
        *image == 0 || transform[..at].iter().all(|other| other.unsigned_abs() != image.unsigned_abs())
    };
    transform.iter().all(|image| image.unsigned_abs() <= transform.len() as u64)
        && transform.iter().enumerate().all(is_once)
}

/// The donor's index of a point of `range`, given the donor's index of its first point.
pub fn transformed(point: Index3, range_start: Index3, mut donor_start: Index3, transform: &[i64]) -> Index3 {
    for (axis, &image) in transform.iter().enumerate().filter(|(_, image)| **image != 0) {
        donor_start[image.unsigned_abs() as usize - 1] += image.signum() * (point[axis] - range_start[axis]);
    }
    donor_start
}
