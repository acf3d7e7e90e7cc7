//! An `Elements_t` node's connectivity, in every layout and numbering of types that CGNS has had.

use std::ops::Range;

use crate::base::error::{Result, error};
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::formats::cgns::standard::index_space::Rind;
use crate::formats::cgns::tree::Node;
use crate::mesh::{self, CellType, Lists, check_count};

pub const NODE_CODE: i32 = 2;
pub const MIXED_CODE: i32 = 20;

/// What the codes of element types mean. They moved in version 3.0, and moved back in 3.1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Codes {
    Before30,
    Of30,
    Of31,
    Current,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ElementType {
    Node,
    Mixed,
    /// `NGON_n` is a polygon, and `NFACE_n` a polyhedron.
    Cell(CellType),
    /// The old `NGON_n + n`.
    PolygonOf(usize),
}

impl Codes {
    pub fn of_tree(node: Node) -> Self {
        match node.stamp() {
            Some(..3000) => Self::Before30,
            Some(3000..3100) => Self::Of30,
            Some(3100..3200) => Self::Of31,
            _ => Self::Current,
        }
    }

    pub fn decode(self, code: i32) -> Option<ElementType> {
        let code = match (self, code) {
            (Self::Before30, 21) => CellType::POLYGON.code().into(),
            (Self::Before30, 24..) => return Some(ElementType::PolygonOf(code as usize - 21)),
            (Self::Of30 | Self::Of31, 25..) => return Some(ElementType::PolygonOf(code as usize - 22)),
            (Self::Of30, 13) => CellType::PYRA_13.code().into(),
            (Self::Of30, 14..=21) => code - 1,
            _ => code,
        };
        match code {
            NODE_CODE => Some(ElementType::Node),
            MIXED_CODE => Some(ElementType::Mixed),
            _ => CellType::from_code(code).map(ElementType::Cell),
        }
    }

    /// Libraries of their own stamp what they like, so today's codes get a second try.
    pub fn candidates(self) -> impl Iterator<Item = Self> {
        std::iter::once(self).chain((self != Self::Current).then_some(Self::Current))
    }
}

impl ElementType {
    pub fn node_count(self) -> Option<usize> {
        match self {
            Self::Node => Some(1),
            Self::Mixed => None,
            Self::Cell(cell_type) => cell_type.node_count(),
            Self::PolygonOf(nodes) => Some(nodes),
        }
    }

    /// `None` for a node.
    fn cell_type(self) -> Option<CellType> {
        match self {
            Self::Cell(cell_type) => Some(cell_type),
            Self::PolygonOf(_) => Some(CellType::POLYGON),
            Self::Node | Self::Mixed => None,
        }
    }
}

/// The type of each element of a section. `None` is a node.
pub enum Types {
    All(Option<CellType>),
    Each(Vec<Option<CellType>>),
}

pub struct Section<'t> {
    pub node: Node<'t>,
    /// The elements' numbers within the zone.
    pub numbers: Range<i64>,
    pub types: Types,
    /// Each element's nodes, from 0. A polyhedron has the signed numbers of its faces instead.
    pub rows: Lists,
    /// How many elements its arrays have, and the first of them that is kept.
    pub stored_count: usize,
    pub first_stored: usize,
}

/// A section that is named after its type, as ours are, is no set that anyone named.
pub fn is_plain_section_name(name: &str) -> bool {
    let is_type = |code| CellType::from_code(code).is_some_and(|cell_type| cell_type.name() == name);
    ["NGON_n", "NFACE_n", "NGonElements", "NFaceElements"].contains(&name)
        || (0..=i32::from(CellType::HEXA_125.code())).any(is_type)
}

/// Whether a section's type is `Null` or `UserDefined`, so that nothing can be said of its elements.
pub fn has_no_type(section: Node) -> bool {
    section.read::<i32>().is_ok_and(|data| matches!(data[..], [0 | 1, _]))
}

pub fn required<'t>(parent: Node<'t>, name: &str) -> Result<Node<'t>> {
    parent.child(name)?.ok_or_else(|| parent.with_node_path(error!(Format, "it has no {name}")))
}

pub fn element_numbers(section: Node) -> Result<Range<i64>> {
    let range = required(section, "ElementRange")?;
    match range.read::<i64>()?[..] {
        [first @ 0..=0xffff_ffff_ffff, last] if (first - 1..1 << 48).contains(&last) => {
            check_count((last + 1 - first) as u64, "elements")
                .map_err(|error| range.with_node_path(error))?;
            Ok(first..last + 1)
        }
        ref found => Err(range.with_node_path(error!(
            Format,
            "found {:?}; expected a first and a last element",
            &found[..found.len().min(6)]
        ))),
    }
}

impl<'t> Section<'t> {
    /// `nodes` holds the numbers that an element may name.
    pub fn read(node: Node<'t>, codes: Codes, nodes: Range<i64>) -> Result<Self> {
        let code = node
            .read::<i32>()?
            .first()
            .copied()
            .ok_or_else(|| node.with_node_path(error!(Format, "it has no element type")))?;
        let (numbers, connectivity) = (element_numbers(node)?, node.child("ElementConnectivity")?);
        let count = (numbers.end - numbers.start) as usize;
        if count == 0 {
            return Ok(Self {
                node,
                numbers,
                types: Types::All(None),
                rows: Lists::default(),
                stored_count: 0,
                first_stored: 0,
            });
        }
        let connectivity = connectivity.map_or_else(|| required(node, "ElementConnectivity"), Ok)?;
        let parse = |codes: Codes| {
            let element_type = codes
                .decode(code)
                .ok_or_else(|| node.with_node_path(error!(Format, "{code} is no element type")))?;
            split(node, connectivity, (element_type, codes), numbers.clone())
                .map_err(|error| connectivity.with_node_path(error))
        };
        let (types, mut rows) = parse(codes)
            .or_else(|first| codes.candidates().skip(1).find_map(|other| parse(other).ok()).ok_or(first))?;
        if !matches!(types, Types::All(Some(CellType::POLYHEDRON))) {
            count_from_zero(&mut rows, nodes, numbers.start, node.threads())
                .map_err(|error| connectivity.with_node_path(error))?;
        }
        Ok(Self { node, numbers, types, rows, stored_count: count, first_stored: 0 })
    }

    /// Leaves out the rind elements, and counts the nodes from the first one of the grid's core.
    pub fn drop_rind(&mut self, rind: &Rind, grid_rind: &Rind, core_nodes: usize) -> Result<()> {
        let [low, high] = rind.0[0];
        if low + high > self.stored_count {
            return Err(self.node.with_node_path(error!(
                Format,
                "its rind has more than its {} elements", self.stored_count
            )));
        } else if low + high > 0 {
            let core = low..self.stored_count - high;
            if let Types::Each(types) = &mut self.types {
                *types = memory::copied(&types[core.clone()])?;
            }
            (self.rows, self.first_stored) = (self.rows.select(core)?, low);
            self.numbers = self.numbers.start + low as i64..self.numbers.end - high as i64;
        }
        if grid_rind.is_none() || matches!(self.types, Types::All(Some(CellType::POLYHEDRON))) {
            return Ok(());
        }
        let first = grid_rind.node_numbers(core_nodes).start as i32;
        self.rows.values_mut().iter_mut().for_each(|node| *node = node.wrapping_add(first));
        count_from_zero(&mut self.rows, 1..core_nodes as i64 + 1, self.numbers.start, self.node.threads())
            .map_err(|error| self.node.with_node_path(error))
    }

    pub fn type_of(&self, row: usize) -> Option<CellType> {
        match &self.types {
            Types::All(cell_type) => *cell_type,
            Types::Each(types) => types[row],
        }
    }
}

fn split(
    section: Node,
    connectivity: Node,
    (element_type, codes): (ElementType, Codes),
    numbers: Range<i64>,
) -> Result<(Types, Lists)> {
    let (count, len) = ((numbers.end - numbers.start) as usize, connectivity.value_count()?);
    let all = Types::All(element_type.cell_type());
    if let Some(width) = element_type.node_count() {
        if count.checked_mul(width) != Some(len) {
            return Err(error!(Format, "it has {len} values; expected {width} for each of {count} elements"));
        }
        return Ok((all, Lists::uniform(width, connectivity.read_bulk()?)));
    }
    if count > len {
        return Err(error!(Format, "it has {len} values, too few for {count} elements"));
    }
    if element_type == ElementType::Mixed {
        let mut types = memory::with_capacity(count)?;
        let rows = without_prefixes(connectivity.read_bulk()?, numbers, "an element type", |code| {
            let element_type = codes.decode(code)?;
            types.push(element_type.cell_type());
            element_type.node_count()
        })?;
        return Ok((
            if types.iter().all(|other| *other == types[0]) {
                Types::All(types[0])
            } else {
                Types::Each(types)
            },
            rows,
        ));
    }
    // The stamp does not tell the layout: libcgns 3.4.0 brought offsets in, and 3.4.1 took them out again.
    let rows = match section.child("ElementStartOffset")? {
        Some(offsets) => Lists::ragged(checked_offsets(offsets, count, len)?, connectivity.read_bulk()?),
        None => without_prefixes(connectivity.read_bulk()?, numbers, "a count", |count| {
            usize::try_from(count).ok()
        })?,
    };
    Ok((all, rows))
}

fn checked_offsets(node: Node, count: usize, len: usize) -> Result<Vec<i64>> {
    let offsets = node.read::<i64>()?;
    if offsets.len() != count + 1 || offsets[0] != 0 || offsets[count] != len as i64 || !offsets.is_sorted() {
        return Err(node.with_node_path(error!(
            Format,
            "expected {} offsets that rise from 0 to {len}",
            count + 1
        )));
    }
    Ok(offsets)
}

/// Rows that each start with one value that tells their length.
fn without_prefixes(
    mut values: Vec<i32>,
    numbers: Range<i64>,
    prefix_is: &str,
    mut length: impl FnMut(i32) -> Option<usize>,
) -> Result<Lists> {
    let (mut runs, mut from, mut to) = (Vec::<(usize, usize)>::new(), 0, 0);
    for number in numbers {
        let ended = || error!(Format, "it ends within element {number}");
        let prefix = *values.get(from).ok_or_else(ended)?;
        let len = length(prefix)
            .ok_or_else(|| error!(Format, "element {number} starts with {prefix}; expected {prefix_is}"))?;
        if len >= values.len() - from {
            return Err(ended());
        }
        values.copy_within(from + 1..from + 1 + len, to);
        (from, to) = (from + 1 + len, to + len);
        match runs.last_mut() {
            Some((rows, width)) if *width == len => *rows += 1,
            _ => memory::push(&mut runs, (1, len))?,
        }
    }
    if from < values.len() {
        return Err(error!(Format, "it has {} values, and its elements need {from}", values.len()));
    }
    values.truncate(to);
    Lists::in_runs(&runs, values)
}

fn count_from_zero(rows: &mut Lists, nodes: Range<i64>, first_element: i64, threads: Threads) -> Result<()> {
    let (first, count) = (nodes.start as i32, (nodes.end - nodes.start) as u32);
    let all_exist = mesh::count_from_zero(rows.values_mut(), first, count, threads);
    let strays = rows.iter().zip(first_element..).take(if all_exist { 0 } else { usize::MAX });
    match strays
        .filter_map(|(row, element)| Some((element, *row.iter().find(|&&node| node as u32 >= count)?)))
        .next()
    {
        Some((element, node)) => {
            let (node, last) = (node.wrapping_add(first), nodes.end - 1);
            Err(error!(Format, "element {element} names node {node}; expected {first} to {last}"))
        }
        None => Ok(()),
    }
}
