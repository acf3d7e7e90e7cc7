//! How a zone's points are counted and addressed: its size, grid locations, rind, and sets of points.

mod point_set;

use std::ops::Range;

pub use point_set::{PointSet, referred_to};

use crate::base::error::{Result, error};
use crate::formats::cgns::tree::Node;
pub use crate::topology::Index3;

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
            return Err(
                zone.with_node_path(error!(Format, "its sizes are {values:?}; expected 3, 6 or 9 counts"))
            );
        }
        let (vertices, cells) = (sizes[..count / 3].to_vec(), sizes[count / 3..2 * count / 3].to_vec());
        if [&vertices, &cells].iter().any(|sizes| product(sizes).is_none_or(|total| total >= 1 << 62)) {
            return Err(zone.with_node_path(error!(Limit, "its sizes {values:?} are too large")));
        }
        let is_structured = match zone.first_labelled("ZoneType_t")?.map(Node::text).transpose()?.as_deref() {
            Some("Unstructured") if count == 3 => false,
            Some("Structured") | None => true,
            Some(other) => {
                return Err(zone.with_node_path(error!(
                    Format,
                    "its ZoneType {other:?} does not suit the sizes {values:?}"
                )));
            }
        };
        Ok(Self { vertices, cells, is_structured })
    }

    /// With a structured zone's cells counted from its vertices. One that is a vertex thick has a layer of flat cells.
    pub fn with_flat_cells(mut self) -> Self {
        if self.is_structured {
            self.cells =
                self.vertices.iter().map(|&count| count.saturating_sub(1).max(count.min(1))).collect();
        }
        self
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
            GridLocation::CellCenter => Some(self.cells.clone()),
            _ => {
                let axis = location.across().filter(|&axis| self.is_structured && axis < self.dimension())?;
                let mut extents = self.cells.clone();
                extents[axis] = self.vertices[axis];
                Some(extents)
            }
        }
    }
}

fn product(sizes: &[usize]) -> Option<usize> {
    sizes.iter().try_fold(1usize, |total, &size| total.checked_mul(size))
}

/// What the indices of a zone's point set or array count. The numbers are those of `MFY_AT_` in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GridLocation {
    /// Vertices.
    Vertex = 0,
    /// Cells.
    CellCenter = 1,
    /// Faces; in an unstructured zone, elements.
    FaceCenter = 2,
    /// Edges; in an unstructured zone, elements.
    EdgeCenter = 3,
    /// The faces of constant i.
    IFaceCenter = 4,
    /// The faces of constant j.
    JFaceCenter = 5,
    /// The faces of constant k.
    KFaceCenter = 6,
}

const LOCATIONS: [(GridLocation, &str); 7] = [
    (GridLocation::Vertex, "Vertex"),
    (GridLocation::CellCenter, "CellCenter"),
    (GridLocation::FaceCenter, "FaceCenter"),
    (GridLocation::EdgeCenter, "EdgeCenter"),
    (GridLocation::IFaceCenter, "IFaceCenter"),
    (GridLocation::JFaceCenter, "JFaceCenter"),
    (GridLocation::KFaceCenter, "KFaceCenter"),
];

impl GridLocation {
    /// By index direction.
    pub(crate) const FACES_ACROSS: [Self; 3] = [Self::IFaceCenter, Self::JFaceCenter, Self::KFaceCenter];

    /// The standard's word for it.
    pub fn name(self) -> &'static str {
        LOCATIONS[self as usize].1
    }

    pub(crate) fn from_code(code: i32) -> Option<Self> {
        Some(LOCATIONS.get(usize::try_from(code).ok()?)?.0)
    }

    /// What a node's `GridLocation` child says, or the default.
    pub(crate) fn of(owner: Node) -> Result<Self> {
        let Some(node) = owner.first_labelled("GridLocation_t")? else { return Ok(Self::Vertex) };
        let word = node.text()?;
        let known = LOCATIONS.iter().find(|(_, name)| *name == word).map(|(location, _)| *location);
        known.ok_or_else(|| node.with_node_path(error!(Format, "{word:?} is no grid location")))
    }

    /// The direction in which the index of these faces counts vertices.
    pub(crate) fn across(self) -> Option<usize> {
        (self as usize).checked_sub(Self::IFaceCenter as usize)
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
            return Err(node.with_node_path(error!(Format, "expected {} counts of planes", 2 * dimension)));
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

    /// The values of its node.
    pub fn counts(&self, dimension: usize) -> Vec<i32> {
        self.0[..dimension].iter().flatten().map(|&count| count as i32).collect()
    }

    /// The dimensions of an array with this rind.
    pub fn around(&self, core: &[usize]) -> Vec<usize> {
        core.iter().zip(self.0).map(|(core, [low, high])| core + low + high).collect()
    }

    /// The numbers that an unstructured zone's elements may name. The core starts at 1.
    pub fn node_numbers(&self, core: usize) -> Range<i64> {
        let [low, high] = self.0[0].map(|count| count.min(i32::MAX as usize) as i64);
        1 - low..(core as i64 + high).min(i32::MAX.into()) + 1
    }

    /// Where the core lies in such an array.
    pub fn core(&self, core: &[usize]) -> Vec<Range<usize>> {
        core.iter().zip(self.0).map(|(core, [low, _])| low..low + core).collect()
    }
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
