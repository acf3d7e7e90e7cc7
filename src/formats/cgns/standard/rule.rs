//! The terms in which [`table`](super::table) describes nodes.

use crate::formats::cgns::document::DataType;

/// A kind of node, wherever it stands.
pub struct NodeType {
    pub label: &'static str,
    pub data: DataRule,
    /// In groups, since many types share some.
    pub children: &'static [&'static [Child]],
    pub choices: &'static [Choice],
}

/// A place under a parent.
pub struct Child {
    /// `None` where the user chooses.
    pub name: Option<&'static str>,
    pub node_type: &'static NodeType,
    pub count: Count,
    /// Takes the place of the type's own rule, as for arrays, whose meaning comes from their place.
    pub data: Option<DataRule>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Required,
    Optional,
    Many,
}

/// Children, by name, that exclude or replace each other.
pub struct Choice {
    pub names: &'static [&'static str],
    pub least: usize,
    pub most: usize,
}

#[derive(Clone, Copy)]
pub struct DataRule {
    pub types: Types,
    /// The alternatives, the usual one first. Without any, all dimensions do.
    pub shapes: &'static [&'static [Extent]],
    pub values: Allowed,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Types {
    Any,
    Nothing,
    NothingOrReal,
    Text,
    I4,
    /// `cgsize_t`: I4 or I8.
    Size,
    R4,
    Real,
    Number,
}

/// A dimension, or for `DataSize` several. Most are the standard's structure parameters.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Fixed(usize),
    Free,
    IndexDimension,
    TwiceIndexDimension,
    /// 1 + ... + IndexDimension.
    DiffusionTerms,
    CellDimension,
    PhysicalDimension,
    Steps,
    Iterations,
    ListLength,
    Elements,
    ElementsPlusOne,
    ElementDataSize,
    DataSize,
}

#[derive(Clone, Copy)]
pub enum Allowed {
    Any,
    /// One of these words, which blanks separate.
    Word(&'static str),
    /// A table of names, with one of its own words in each row.
    Rows(&'static [&'static str]),
    Between(i64, i64),
    BaseDimensions,
    ZoneSizes,
    ZoneType,
    ElementType,
    ElementRange,
    /// Points, cells or elements that the zone has.
    Indices,
    DonorRange,
    Transform,
    InwardNormal,
    /// The name of a node with this label: a child of the base, or for a pointer of the zone.
    NameOf(&'static str),
    PointersTo(&'static str),
}

impl NodeType {
    pub fn children(&self) -> impl Iterator<Item = &'static Child> + Clone {
        self.children.iter().copied().flatten()
    }

    pub fn has_child(&self, name: &str) -> bool {
        self.children().any(|child| child.name == Some(name))
    }

    /// The place of a child: that of its name, or else one where any name does, or else the label's only one.
    pub fn place_of(&self, name: Option<&str>, label: &str) -> Option<&'static Child> {
        let labelled = self.children().filter(|child| child.node_type.label == label);
        let only = labelled.clone().next().filter(|_| labelled.clone().count() == 1);
        labelled
            .clone()
            .find(|child| child.name == name)
            .or(labelled.clone().find(|child| child.name.is_none()))
            .or(only)
    }
}

impl Child {
    pub fn data(&self) -> DataRule {
        self.data.unwrap_or(self.node_type.data)
    }

    pub fn describe(&self) -> &'static str {
        self.name.unwrap_or(self.node_type.label)
    }
}

impl Types {
    /// The usual one comes first. Any has none.
    pub fn members(self) -> &'static [DataType] {
        use DataType::{Char, ComplexF32, ComplexF64, Empty, F32, F64, I32, I64};
        match self {
            Self::Any => &[],
            Self::Nothing => &[Empty],
            Self::NothingOrReal => &[Empty, F64, F32],
            Self::Text => &[Char],
            Self::I4 => &[I32],
            Self::Size => &[I32, I64],
            Self::R4 => &[F32],
            Self::Real => &[F64, F32],
            Self::Number => &[F64, F32, I32, I64, ComplexF32, ComplexF64],
        }
    }

    pub fn allows(self, data_type: DataType) -> bool {
        self == Self::Any || self.members().contains(&data_type)
    }
}
