//! Ranges and lists of a zone's points, cells or elements.

use super::{GridLocation, Index3, product};
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::tree::Node;

/// Some points, cells or elements of a zone. Indices count from 0, and each has as many numbers as the zone has
/// index directions.
#[derive(Clone, Debug, PartialEq)]
pub struct PointSet {
    pub(crate) location: GridLocation,
    pub(crate) dimension: usize,
    pub(crate) is_range: bool,
    pub(crate) indices: Vec<i32>,
}

impl PointSet {
    /// What the indices count.
    pub fn location(&self) -> GridLocation {
        self.location
    }

    /// The numbers in one index.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The first index and then the last, if it is a range. It may run backwards.
    pub fn range(&self) -> Option<&[i32]> {
        self.is_range.then_some(&self.indices)
    }

    /// Every index in turn, if it is a list.
    pub fn list(&self) -> Option<&[i32]> {
        (!self.is_range).then_some(&self.indices)
    }

    pub(crate) fn spanning(location: GridLocation, dimension: usize, ends: [Index3; 2]) -> Self {
        let indices = ends.iter().flat_map(|end| &end[..dimension]).map(|&index| index as i32).collect();
        Self { location, dimension, is_range: true, indices }
    }

    pub(crate) fn node_in(owner: Node) -> Result<Option<Node>> {
        ["PointRange", "PointList", "ElementRange", "ElementList"]
            .iter()
            .find_map(|name| owner.child(name).transpose())
            .transpose()
    }

    pub(crate) fn read(node: Node, dimension: usize, location: GridLocation) -> Result<Self> {
        let (count, is_range) = (node.value_count()?, node.label()? == "IndexRange_t");
        if count % dimension != 0 || (is_range && count != 2 * dimension) {
            return Err(node.with_node_path(error!(
                Format,
                "its {count} values do not suit a zone with {dimension} index directions"
            )));
        }
        let indices =
            memory::collect(node.read::<i32>()?.into_iter().map(|number| number.saturating_sub(1)))?;
        Ok(Self { location, dimension, is_range, indices })
    }

    /// [`len`](Self::len), without reading a list.
    pub(crate) fn length_of(node: Node, dimension: usize) -> Result<usize> {
        match node.label()? {
            "IndexRange_t" => Ok(Self::read(node, dimension, GridLocation::Vertex)?.len()),
            _ => Ok(node.value_count()? / dimension),
        }
    }

    fn stored(&self, at: usize) -> Index3 {
        let index = &self.indices[at * self.dimension..][..self.dimension];
        [0, 1, 2].map(|axis| index.get(axis).map_or(0, |&index| index.into()))
    }

    pub(crate) fn ends(&self) -> Option<[Index3; 2]> {
        self.is_range.then(|| [self.stored(0), self.stored(1)])
    }

    /// It saturates far above any zone's size.
    pub(crate) fn len(&self) -> usize {
        match self.ends() {
            Some(ends) => product(&extents_of(&ends)).map_or(1 << 62, |len| len.min(1 << 62)),
            None => self.indices.len() / self.dimension,
        }
    }

    /// Every point, with the first direction running fastest in a range.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Index3> + Clone {
        let range = self.ends().map(|ends| (ends, extents_of(&ends)));
        (0..self.len()).map(move |mut at| {
            let Some(([first, last], extents)) = range else { return self.stored(at) };
            [0, 1, 2].map(|axis| {
                let step = (at % extents[axis]) as i64;
                at /= extents[axis];
                first[axis] + if last[axis] < first[axis] { -step } else { step }
            })
        })
    }

    /// The least and the greatest index in each direction, unless the set is empty.
    pub(crate) fn bounds(&self) -> Option<[Index3; 2]> {
        let mut stored = (0..self.indices.len() / self.dimension).map(|at| self.stored(at));
        let first = stored.next()?;
        Some(stored.fold([first; 2], |[low, high], point| {
            [
                [0, 1, 2].map(|axis| low[axis].min(point[axis])),
                [0, 1, 2].map(|axis| high[axis].max(point[axis])),
            ]
        }))
    }

    /// How it leaves an array of these dimensions, if it does, with indices from 1 as files have them.
    pub(crate) fn overrun(&self, extents: &[usize]) -> Option<String> {
        let [low, high] = self.bounds()?.map(|end| end.map(|index| index + 1));
        let holds =
            extents.iter().enumerate().all(|(axis, &extent)| low[axis] >= 1 && high[axis] <= extent as i64);
        let (low, high) = (&low[..extents.len()], &high[..extents.len()]);
        (!holds)
            .then(|| format!("its indices run from {low:?} to {high:?}; expected them from 1 to {extents:?}"))
    }
}

fn extents_of([first, last]: &[Index3; 2]) -> [usize; 3] {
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
            return found.map(Some).ok_or_else(|| {
                reference.with_node_path(error!(Format, "the zone's {label} has no {wanted:?}"))
            });
        }
    }
    Ok(None)
}
