//! The structure parameters: what the nodes above a node say about its size. Each is `None` where the node
//! that should give it is missing or malformed, and the rules that need it then pass.

use std::cell::OnceCell;
use std::rc::Rc;

use super::rule::{Extent, NodeType};
use super::table;
use crate::formats::cgns::standard::elements::{Codes, ElementType, element_numbers};
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet, Rind, ZoneSize, referred_to};
use crate::formats::cgns::tree::Node;

pub struct ZoneContext<'t> {
    pub node: Node<'t>,
    pub size: Option<ZoneSize>,
    last_element: OnceCell<Option<i64>>,
}

#[derive(Clone)]
pub struct Context<'t> {
    pub codes: Codes,
    pub base: Option<Node<'t>>,
    pub cell_dimension: Option<usize>,
    pub physical_dimension: Option<usize>,
    steps: Option<usize>,
    iterations: Option<usize>,
    pub zone: Option<Rc<ZoneContext<'t>>>,
    pub location: Option<GridLocation>,
    rind: Option<Rind>,
    /// Whether a point set, and not the whole zone, gives the size of arrays.
    pub is_listed: bool,
    list_length: Option<usize>,
    elements: Option<usize>,
    nodes_per_element: Option<usize>,
}

fn count_in(node: Node, at: usize) -> Option<usize> {
    usize::try_from(*node.read::<i64>().ok().filter(|values| values.len() <= 2)?.get(at)?).ok()
}

impl ZoneContext<'_> {
    /// The highest element number, which a face-based zone's cells may pass.
    pub fn last_element(&self) -> Option<i64> {
        *self.last_element.get_or_init(|| {
            let sections = self.node.children().ok()?.into_iter();
            let mut sections =
                sections.filter(|child| child.label().ok().is_none_or(|label| label == "Elements_t"));
            let last = sections
                .try_fold(0, |last, section| Some(last.max(element_numbers(section).ok()?.end - 1)))?;
            Some(last + self.size.as_ref()?.cell_count() as i64 * i64::from(self.lists_no_cells(last)))
        })
    }

    fn lists_no_cells(&self, last: i64) -> bool {
        let has_parents = |child: &Node| {
            ["ParentData", "ParentElements"].iter().any(|name| matches!(child.child(name), Ok(Some(_))))
        };
        let sections = self.node.children_labelled("Elements_t").unwrap_or_default();
        last == 0 || sections.iter().all(has_parents)
    }
}

impl<'t> Context<'t> {
    pub fn of_root(root: Node<'t>) -> Self {
        Self {
            codes: Codes::of_tree(root),
            base: None,
            cell_dimension: None,
            physical_dimension: None,
            steps: None,
            iterations: None,
            zone: None,
            location: None,
            rind: None,
            is_listed: false,
            list_length: None,
            elements: None,
            nodes_per_element: None,
        }
    }

    /// The type of a node and the context of its children, unless the standard has no such node there.
    pub fn below(node: Node<'t>) -> Option<(&'static NodeType, Self)> {
        let Some(parent) = node.parent() else { return Some((&table::ROOT, Self::of_root(node))) };
        let (parent_type, context) = Self::below(parent)?;
        let node_type = parent_type.place_of(Some(node.name()), node.label().ok()?)?.node_type;
        Some((node_type, context.enter(node, node_type)))
    }

    /// The context of the children of `node`.
    pub fn enter(&self, node: Node<'t>, node_type: &NodeType) -> Self {
        let mut inner = self.clone();
        match node_type.label {
            "CGNSBase_t" => {
                let dimension = |at| count_in(node, at).filter(|dimension| *dimension <= 3);
                (inner.base, inner.cell_dimension, inner.physical_dimension) =
                    (Some(node), dimension(0), dimension(1));
                inner.steps = node
                    .first_labelled("BaseIterativeData_t")
                    .ok()
                    .flatten()
                    .and_then(|steps| count_in(steps, 0));
            }
            "Zone_t" => {
                inner.zone = Some(Rc::new(ZoneContext {
                    node,
                    size: ZoneSize::of(node).ok(),
                    last_element: OnceCell::new(),
                }))
            }
            "ConvergenceHistory_t" => inner.iterations = count_in(node, 0),
            "GridConnectivity1to1_t" | "GridCoordinates_t" => inner.location = Some(GridLocation::Vertex),
            "Elements_t" => {
                inner.elements =
                    element_numbers(node).ok().map(|numbers| (numbers.end - numbers.start) as usize);
                // With an old stamp the code may mean either of two types, which reading the section settles.
                let element_type =
                    count_in(node, 0).and_then(|code| Codes::Current.decode(code.try_into().ok()?));
                inner.nodes_per_element =
                    element_type.filter(|_| self.codes == Codes::Current).and_then(ElementType::node_count);
            }
            _ => {}
        }
        if node_type.has_child("Rind") {
            inner.rind = self.index_dimension().and_then(|dimension| Rind::of(node, dimension).ok());
        }
        if node_type.has_child("GridLocation") {
            inner.enter_point_set(node, node_type.label == "BCDataSet_t");
        }
        inner
    }

    fn enter_point_set(&mut self, node: Node<'t>, inherits: bool) {
        let Some(zone) = self.zone.clone() else { return };
        let owner = referred_to(node, zone.node).map(|other| other.unwrap_or(node));
        let set = owner.clone().and_then(PointSet::node_in);
        if inherits && matches!(set, Ok(None)) {
            return;
        }
        self.location = owner.and_then(GridLocation::of).ok();
        self.is_listed = !matches!(set, Ok(None));
        self.list_length = set
            .ok()
            .flatten()
            .zip(self.index_dimension())
            .and_then(|(set, dimension)| PointSet::length_of(set, dimension).ok());
    }

    /// Outside a zone, structured zones are meant.
    pub fn index_dimension(&self) -> Option<usize> {
        self.zone.as_ref().map_or(self.cell_dimension, |zone| Some(zone.size.as_ref()?.dimension()))
    }

    /// The dimensions that a shape stands for here, or `None` where even their number is unknown.
    pub fn dimensions(&self, shape: &[Extent]) -> Option<Vec<Option<usize>>> {
        if shape == [Extent::DataSize] {
            return self.data_size();
        }
        let index = self.index_dimension();
        let value = |extent: &Extent| match *extent {
            Extent::Fixed(extent) => Some(extent),
            Extent::Free | Extent::DataSize => None,
            Extent::IndexDimension => index.filter(|_| self.zone.is_some()),
            Extent::TwiceIndexDimension => Some(2 * index?),
            Extent::DiffusionTerms => Some((1..=index?).sum()),
            Extent::CellDimension => self.cell_dimension,
            Extent::PhysicalDimension => self.physical_dimension,
            Extent::Steps => self.steps,
            Extent::Iterations => self.iterations,
            Extent::ListLength => self.list_length,
            Extent::Elements => self.elements,
            Extent::ElementsPlusOne => Some(self.elements? + 1),
            Extent::ElementDataSize => self.elements?.checked_mul(self.nodes_per_element?),
        };
        Some(shape.iter().map(value).collect())
    }

    fn data_size(&self) -> Option<Vec<Option<usize>>> {
        let (size, rind) = (self.zone.as_ref()?.size.as_ref()?, self.rind.as_ref()?);
        if self.is_listed {
            return Some(vec![
                self.list_length
                    .filter(|_| size.dimension() == 1 || rind.is_none())
                    .map(|length| rind.around(&[length])[0]),
            ]);
        }
        Some(rind.around(&size.extents_at(self.location?)?).into_iter().map(Some).collect())
    }
}
