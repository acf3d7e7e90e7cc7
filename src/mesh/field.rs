//! Values on nodes, cells or faces.

use super::field_names::standard_name;
use super::{Extras, Name};

/// What a field's rows belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Location {
    /// Nodes.
    Nodes = 0,
    /// Cells.
    Cells = 1,
    /// Faces, numbered as in the face table.
    Faces = 2,
    /// The edges of solids, numbered as in [`Mesh::edges`](super::Mesh::edges).
    Edges = 3,
    /// Regions.
    Regions = 7,
    /// A row for each node of a cell, in the cell's order, with the cell as its id. A DF-ISE `vertex_element` dataset
    /// keeps its file's order within a cell.
    CellNodes = 8,
    /// A row for each edge of a cell, as DF-ISE's `edge_element` orders them. The ids are those of the cells.
    CellEdges = 9,
}

impl Location {
    /// The location in lower case, such as `nodes` or `cell_edges`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Nodes => "nodes",
            Self::Cells => "cells",
            Self::Faces => "faces",
            Self::Edges => "edges",
            Self::Regions => "regions",
            Self::CellNodes => "cell_nodes",
            Self::CellEdges => "cell_edges",
        }
    }

    pub(crate) fn from_code(code: i32) -> Option<Self> {
        [Self::Nodes, Self::Cells, Self::Faces, Self::Edges, Self::Regions, Self::CellNodes, Self::CellEdges]
            .into_iter()
            .find(|&location| location as i32 == code)
    }
}

/// Named values on all or some of the nodes, cells or faces.
#[derive(Debug)]
pub struct Field {
    pub(crate) name: Name,
    pub(crate) standard_name: Name,
    pub(crate) extras: Extras,
    pub(crate) location: Location,
    pub(crate) ids: Option<Vec<i32>>,
    pub(crate) components: usize,
    pub(crate) values: Vec<f64>,
}

impl Field {
    pub(crate) fn new(
        name: &str,
        location: Location,
        ids: Option<Vec<i32>>,
        components: usize,
        values: Vec<f64>,
    ) -> Self {
        let standard_name = Name::new(standard_name(name));
        Self {
            name: Name::new(name),
            standard_name,
            extras: Extras::default(),
            location,
            ids,
            components,
            values,
        }
    }

    /// The same quantity on other items.
    pub(crate) fn with_rows(&self, ids: Option<Vec<i32>>, values: Vec<f64>) -> Self {
        let [name, standard_name] = [&self.name, &self.standard_name].map(Name::clone);
        Self { name, standard_name, extras: self.extras.after_renumbering(), ids, values, ..*self }
    }

    /// The name as its source gave it. It may recur with another location or other ids.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// The CGNS standard name. Empty where none is known.
    pub fn standard_name(&self) -> &str {
        self.standard_name.as_str()
    }

    /// What the rows belong to.
    pub fn location(&self) -> Location {
        self.location
    }

    /// The item of each row, or `None` when the rows cover all items in order.
    pub fn ids(&self) -> Option<&[i32]> {
        self.ids.as_deref()
    }

    /// The values in one row.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The rows, one after another.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}
