//! A zone as a part of the mesh, and what its sets of points stand for there.

use super::group::Element;
use super::sections::Sections;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::standard::index_space::{GridLocation, Index3, PointSet};
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::zone::Zone;
use crate::mesh::{Lists, NO_FACE};
use crate::topology::StructuredBlock;

pub enum ZoneGrid<'t> {
    Structured(StructuredBlock),
    Unstructured(Sections<'t>),
}

pub struct Part<'t> {
    pub node: Node<'t>,
    pub zone: Zone,
    pub grid: ZoneGrid<'t>,
    pub first_node: usize,
    pub first_cell: usize,
}

/// Faces by their corners. In a mesh that is built from faces they may be known by their places too.
#[derive(Default)]
pub struct FaceSet {
    pub loops: Lists,
    /// Each face's place in `ZoneCells::faces`, or `NO_FACE`.
    pub entries: Vec<i32>,
}

/// Items in the mesh's numbering, with the nodes not yet joined.
#[derive(Default)]
pub struct Members {
    pub cells: Vec<i32>,
    pub faces: FaceSet,
    pub nodes: Vec<i32>,
    /// The groups of an unstructured zone that its elements are in.
    pub groups: Vec<usize>,
}

impl FaceSet {
    pub fn len(&self) -> usize {
        self.loops.len()
    }

    pub fn append(&mut self, other: &Self) -> Result<()> {
        self.loops.append(&other.loops)?;
        memory::append(&mut self.entries, &other.entries)
    }
}

impl Part<'_> {
    pub fn dimension(&self) -> usize {
        match &self.grid {
            ZoneGrid::Structured(block) => block.axes.len(),
            ZoneGrid::Unstructured(sections) => sections.dimension,
        }
    }

    pub fn node_count(&self) -> usize {
        self.zone.size.vertex_count()
    }

    pub fn cell_count(&self) -> usize {
        match &self.grid {
            ZoneGrid::Structured(block) => block.cell_count(),
            ZoneGrid::Unstructured(sections) => sections.cell_count,
        }
    }

    /// One member for each point, in order, unless a point is an element of a lower dimension than a face.
    pub fn members(&self, points: &PointSet) -> Result<Members> {
        if points.dimension != self.zone.size.dimension() {
            return Err(error!(
                Format,
                "its indices have {} numbers; expected {}",
                points.dimension,
                self.zone.size.dimension()
            ));
        }
        let mut members = Members::default();
        match (&self.grid, points.location) {
            (ZoneGrid::Unstructured(sections), location) if location != GridLocation::Vertex => {
                self.add_elements(sections, points, &mut members)?
            }
            (ZoneGrid::Unstructured(_), _) => {
                members.nodes = memory::collect(self.inside(points)?.map(|index| index[0] as i32))?
            }
            (ZoneGrid::Structured(block), GridLocation::Vertex) => {
                members.nodes = memory::collect(self.inside(points)?.map(|index| block.node(index)))?
            }
            (ZoneGrid::Structured(block), GridLocation::CellCenter) => {
                members.cells = memory::collect(self.inside(points)?.map(|index| block.cell(index)))?
            }
            (ZoneGrid::Structured(block), location) => {
                let axis = location.across().filter(|axis| block.axes.contains(axis));
                let axis = axis.ok_or_else(|| {
                    error!(Unsupported, "{} does not tell the direction of its faces", location.name())
                })?;
                block.add_faces(axis, self.inside(points)?, &mut members.faces.loops)?;
            }
        }
        self.in_mesh_numbering(members)
    }

    /// Like [`members`](Self::members), but a structured range of vertices stands for the faces or cells in it.
    pub fn spanned_by(&self, points: &PointSet) -> Result<Members> {
        let (ZoneGrid::Structured(block), GridLocation::Vertex, true) =
            (&self.grid, points.location, points.is_range)
        else {
            return self.members(points);
        };
        self.inside(points).map(drop)?;
        let [low, mut high] = points.bounds().unwrap_or_default();
        let (flat, along): (Vec<usize>, Vec<usize>) =
            block.axes.iter().partition(|&&axis| low[axis] == high[axis]);
        along.iter().for_each(|&axis| high[axis] -= 1);
        let location = match flat[..] {
            [] => GridLocation::CellCenter,
            [axis] => GridLocation::FACES_ACROSS[axis],
            _ => return self.members(points),
        };
        self.members(&PointSet::spanning(location, points.dimension, [low, high]))
    }

    /// All the elements of one group of an unstructured zone.
    pub fn group_members(&self, sections: &Sections, group: usize) -> Result<Members> {
        let mut members = Members::default();
        (0..sections.groups[group].len()).try_for_each(|row| members.add(sections.element((group, row))))?;
        self.in_mesh_numbering(members)
    }

    fn inside(&self, points: &PointSet) -> Result<impl ExactSizeIterator<Item = Index3> + Clone> {
        let extents = self.zone.size.extents_at(points.location).unwrap_or_default();
        points.overrun(&extents).map_or(Ok(points.iter()), |fault| Err(error!(Format, "{fault}")))
    }

    fn add_elements(&self, sections: &Sections, points: &PointSet, members: &mut Members) -> Result<()> {
        let numbers = points.iter().map(|index| index[0] + 1);
        let at_cells = points.location == GridLocation::CellCenter;
        for number in numbers {
            match (sections.implied_cell(number), sections.locate(number)) {
                (Some(cell), None) => members.add(Element::Cell(cell))?,
                (Some(cell), _) if at_cells => members.add(Element::Cell(cell))?,
                (_, Some(place)) => {
                    members.add(sections.element(place))?;
                    if members.groups.last() != Some(&place.0) {
                        memory::push(&mut members.groups, place.0)?;
                    }
                }
                (None, None) => {
                    return Err(error!(Format, "it names element {number}, which the zone does not have"));
                }
            }
        }
        Ok(())
    }

    fn in_mesh_numbering(&self, mut members: Members) -> Result<Members> {
        members.cells.iter_mut().for_each(|cell| *cell += self.first_cell as i32);
        members
            .nodes
            .iter_mut()
            .chain(members.faces.loops.values_mut())
            .for_each(|node| *node += self.first_node as i32);
        if members.faces.entries.is_empty() {
            members.faces.entries = memory::filled(members.faces.len(), NO_FACE)?;
        }
        Ok(members)
    }
}

impl Members {
    fn add(&mut self, element: Element) -> Result<()> {
        match element {
            Element::Cell(cell) => memory::push(&mut self.cells, cell),
            Element::Face(corners, entry) => {
                self.faces.loops.push(corners).and_then(|()| memory::push(&mut self.faces.entries, entry))
            }
            Element::Lower(nodes) => memory::append(&mut self.nodes, nodes),
        }
    }
}
