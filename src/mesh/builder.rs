//! Collects a solver's arrays and checks them. `topology` turns the result into a mesh.

use std::collections::HashMap;

use super::{
    CellType, Cells, FaceTable, Index, Label, Listed, Lists, MOST_ITEMS, NO_CELL, Name, NodeSet, Nodes,
    Numbering, Patch, PatchKind, Region, Rows, check_count, length_unit,
};
use crate::base::error::{Result, counted, error};
use crate::base::memory;

/// Makes a [`Mesh`](super::Mesh) from a solver's own arrays.
///
/// Set the coordinates first, then add either cells or faces, then the named sets. Each call checks and
/// copies its arrays; one that fails names the item and changes nothing.
///
/// ```
/// use meshferry::{Builder, CellType, Options, PatchKind, Rows};
///
/// let mut builder = Builder::new(2, 1)?;
/// builder.set_coordinates(2, &[0.0, 0.0, 2.0, 0.0, 0.0, 1.0])?;
/// builder.add_cells(CellType::TRI_3, &[1, 2, 3])?;
/// builder.add_patch("floor", 1, PatchKind::Wall, Rows::Width(2), &[1, 2])?;
/// let mesh = builder.finish(&Options::new())?;
/// assert_eq!(mesh.cell_geometry()?.volumes, [1.0]);
/// # Ok::<(), meshferry::Error>(())
/// ```
#[derive(Debug)]
pub struct Builder {
    pub(crate) dimension: usize,
    pub(crate) numbering: Numbering,
    pub(crate) nodes: Option<Nodes>,
    pub(crate) cells: Cells,
    /// In the caller's order; either cell of a face may be missing.
    pub(crate) faces: FaceTable,
    /// One more than the highest cell that a face names.
    pub(crate) cells_in_faces: usize,
    pub(crate) patches: Vec<Patch>,
    patch_by_label: HashMap<(String, i64), usize>,
    pub(crate) regions: Vec<Region>,
    pub(crate) node_sets: Vec<NodeSet>,
    pub(crate) periodics: Vec<[usize; 2]>,
    pub(crate) length_unit: Option<f64>,
}

impl Builder {
    /// Starts a mesh whose cells have 1, 2 or 3 dimensions. Every node, cell and face index given to this
    /// builder counts from `base`, 0 or 1.
    pub fn new(cell_dimension: usize, base: i32) -> Result<Self> {
        if !(1..=3).contains(&cell_dimension) {
            return Err(error!(Argument, "the cell dimension is {cell_dimension}; expected 1, 2 or 3"));
        }
        Ok(Self::empty(cell_dimension, Numbering::new(base)?))
    }

    pub(crate) fn empty(dimension: usize, numbering: Numbering) -> Self {
        Self {
            dimension,
            numbering,
            nodes: None,
            cells: Cells::default(),
            faces: FaceTable::default(),
            cells_in_faces: 0,
            patches: Vec::new(),
            patch_by_label: HashMap::new(),
            regions: Vec::new(),
            node_sets: Vec::new(),
            periodics: Vec::new(),
            length_unit: None,
        }
    }

    /// Sets the nodes, once: `columns` values for each in turn.
    pub fn set_coordinates(&mut self, columns: usize, values: &[f64]) -> Result<()> {
        if self.nodes.is_some() {
            return Err(error!(Argument, "the coordinates are already set"));
        }
        if !(self.dimension..=3).contains(&columns) {
            return Err(error!(Argument, "{columns} coordinates per node; expected {} to 3", self.dimension));
        }
        if values.len() % columns != 0 {
            return Err(error!(Argument, "{} coordinates do not make rows of {columns}", values.len()));
        }
        check_count((values.len() / columns) as u64, "nodes")?;
        self.nodes = Some(Nodes::new(columns, memory::copied(values)?));
        Ok(())
    }

    /// Says what unit the coordinates are in, by its size in metres.
    pub fn set_length_unit(&mut self, metres: f64) -> Result<()> {
        self.length_unit = Some(length_unit::checked(metres)?);
        Ok(())
    }

    /// Adds cells of one fixed-size type, in CGNS node order.
    pub fn add_cells<I: Index>(&mut self, cell_type: CellType, nodes: &[I]) -> Result<()> {
        let Some(width) = cell_type.node_count() else {
            return Err(error!(Argument, "add polygons as mixed cells, and polyhedra by their faces"));
        };
        self.add_mixed_cells(&memory::filled(nodes.len() / width, cell_type)?, Rows::Width(width), nodes)
    }

    /// Adds cells of any types but polyhedra, which need [`add_faces`](Self::add_faces).
    pub fn add_mixed_cells<I: Index>(
        &mut self,
        types: &[CellType],
        rows: Rows<'_>,
        nodes: &[I],
    ) -> Result<()> {
        if !self.faces.is_empty() {
            return Err(error!(Argument, "this mesh is being built from faces, so it takes no cells"));
        }
        let name = |row| format!("cell {}", self.numbering.number(self.cells.len() + row));
        let lists = self.numbering.node_lists(rows, nodes, self.node_count()?, name)?;
        if lists.len() != types.len() {
            return Err(error!(Argument, "{} cell types are given for {} cells", types.len(), lists.len()));
        }
        check_count((self.cells.len() + types.len()) as u64, "cells")?;
        for (row, (&cell_type, nodes)) in types.iter().zip(lists.iter()).enumerate() {
            let fault = match cell_type.node_count() {
                _ if cell_type.dimension() != self.dimension => {
                    format!(" in a mesh of dimension {}", self.dimension)
                }
                _ if cell_type == CellType::POLYHEDRON => ": build such a mesh from its faces".into(),
                Some(count) if count != nodes.len() => format!(" with {} nodes", nodes.len()),
                None if nodes.len() < 3 => format!(" with {} nodes", nodes.len()),
                _ => continue,
            };
            return Err(error!(Argument, "{} is a {cell_type:?}{fault}", name(row)));
        }
        self.cells.append(&Cells::new(memory::copied(types)?, lists))
    }

    /// Adds faces, from which the cells are rebuilt. `cells` holds the two cells of each face in turn, with
    /// `base - 1` for none. Normals should point out of the first; those that do not are turned.
    pub fn add_faces<I: Index, J: Index>(&mut self, rows: Rows<'_>, nodes: &[I], cells: &[J]) -> Result<()> {
        if self.cells.len() > 0 {
            return Err(error!(Argument, "this mesh is being built from cells, so it takes no faces"));
        }
        let numbering = self.numbering;
        let name = |row| format!("face {}", numbering.number(self.faces.len() + row));
        let loops = self.face_loops(rows, nodes, name)?;
        if cells.len() != 2 * loops.len() {
            return Err(error!(Argument, "{} cell indices are given for {} faces", cells.len(), loops.len()));
        }
        check_count((self.faces.len() + loops.len()) as u64, "faces")?;
        let mut pairs = memory::with_capacity(loops.len())?;
        for (row, pair) in cells.chunks_exact(2).enumerate() {
            let cell = |number: J| match numbering.index(number, MOST_ITEMS) {
                Some(cell) => Ok(cell),
                None if numbering.is_none(number) => Ok(NO_CELL),
                None => {
                    let none = numbering.number(0) - 1;
                    Err(error!(
                        Argument,
                        "{} names cell {number}; expected a cell, or {none} for none",
                        name(row)
                    ))
                }
            };
            match [cell(pair[0])?, cell(pair[1])?] {
                [NO_CELL, NO_CELL] => {
                    return Err(error!(Argument, "{} has no cell on either side", name(row)));
                }
                [a, b] if a == b => {
                    return Err(error!(Argument, "{} has cell {} on both sides", name(row), pair[0]));
                }
                pair => pairs.push(pair),
            }
        }
        memory::reserve(&mut self.faces.cells, pairs.len())?;
        self.faces.nodes.append(&loops)?;
        self.faces.cells.extend_from_slice(&pairs);
        self.cells_in_faces =
            pairs.as_flattened().iter().fold(self.cells_in_faces, |n, &c| n.max((c + 1) as usize));
        Ok(())
    }

    /// Adds a patch by its faces' corner nodes, in either direction. Another call with the same name and id
    /// adds faces to the same patch.
    pub fn add_patch<I: Index>(
        &mut self,
        name: &str,
        id: i64,
        kind: PatchKind,
        rows: Rows<'_>,
        nodes: &[I],
    ) -> Result<()> {
        let loops = self.face_loops(rows, nodes, |row| self.entry(row, "patch", name))?;
        self.extend_patch(Label::new(name, id, kind), Listed::Nodes(loops))
    }

    /// Adds a patch by the indices of faces given to [`add_faces`](Self::add_faces). Another call with the
    /// same name and id adds faces to the same patch.
    pub fn add_patch_faces<I: Index>(
        &mut self,
        name: &str,
        id: i64,
        kind: PatchKind,
        faces: &[I],
    ) -> Result<()> {
        let faces =
            self.numbering.indices(faces, (self.faces.len(), "face"), |at| self.entry(at, "patch", name))?;
        self.extend_patch(Label::new(name, id, kind), Listed::Faces(faces))
    }

    /// Adds a named set of cells.
    pub fn add_region<I: Index>(&mut self, name: &str, id: i64, cells: &[I]) -> Result<()> {
        let known = (self.cells.len().max(self.cells_in_faces), "cell");
        let cells = self.numbering.indices(cells, known, |at| self.entry(at, "region", name))?;
        memory::push(&mut self.regions, Region { label: Label::new(name, id, PatchKind::Unspecified), cells })
    }

    /// Adds a named set of nodes.
    pub fn add_node_set<I: Index>(&mut self, name: &str, nodes: &[I]) -> Result<()> {
        let known = (self.node_count()?, "node");
        let nodes = self.numbering.indices(nodes, known, |at| self.entry(at, "node set", name))?;
        memory::push(&mut self.node_sets, NodeSet { name: Name::new(name), nodes })
    }

    /// Gives the patches of this name a format's own type: a Fluent word such as `pressure-inlet`, a FUN3D code
    /// such as 3000, or both. Use `""` or 0 for neither. A writer takes the one that it knows, if it fits the kind.
    pub fn set_patch_type(&mut self, name: &str, type_name: &str, type_code: i64) -> Result<()> {
        retype(self.patches.iter_mut().map(|patch| &mut patch.label), ("patch", name), |label| {
            (label.type_name, label.type_code) = (Name::new(type_name), type_code);
            label.has_special_type = !type_name.is_empty() || type_code != 0;
        })
    }

    /// Gives the regions of this name a format's own word for their type, such as Fluent's `solid`, and on a
    /// surface mesh the kind of boundary that they are.
    pub fn set_region_type(&mut self, name: &str, type_name: &str, kind: PatchKind) -> Result<()> {
        retype(self.regions.iter_mut().map(|region| &mut region.label), ("region", name), |label| {
            (label.type_name, label.kind) = (Name::new(type_name), kind);
        })
    }

    /// Pairs two patches face by face, in the order that their faces were given. The translation or rotation
    /// between them is found from the geometry.
    pub fn add_periodic(&mut self, patch: &str, shadow: &str) -> Result<()> {
        let find = |name: &str| {
            let mut named = (0..self.patches.len()).filter(|&index| self.patches[index].name() == name);
            match (named.next(), named.next()) {
                (Some(index), None) if self.periodics.as_flattened().contains(&index) => {
                    Err(error!(Argument, "patch {name:?} is already in a periodic pair"))
                }
                (Some(index), None) => Ok(index),
                (None, _) => Err(error!(Argument, "no patch is named {name:?}")),
                _ => Err(error!(Argument, "several patches are named {name:?}")),
            }
        };
        match [find(patch)?, find(shadow)?] {
            [one, other] if one == other => Err(error!(Argument, "patch {patch:?} cannot be its own shadow")),
            pair => memory::push(&mut self.periodics, pair),
        }
    }

    fn node_count(&self) -> Result<usize> {
        self.nodes.as_ref().map(Nodes::len).ok_or_else(|| error!(Argument, "set the coordinates first"))
    }

    fn entry(&self, at: usize, noun: &str, name: &str) -> String {
        format!("entry {} of {noun} {name:?}", self.numbering.number(at))
    }

    fn face_loops<I: Index>(
        &self,
        rows: Rows<'_>,
        nodes: &[I],
        name: impl Fn(usize) -> String,
    ) -> Result<Lists> {
        let loops = self.numbering.node_lists(rows, nodes, self.node_count()?, &name)?;
        let dimension = self.dimension;
        let wrong = loops.iter().position(|nodes| nodes.len().min(3) != dimension);
        match wrong {
            None => Ok(loops),
            Some(row) => {
                let (found, more) =
                    (counted(loops.row(row).len(), "node"), if dimension == 3 { " or more" } else { "" });
                Err(error!(Argument, "{} has {found}; expected {dimension}{more}", name(row)))
            }
        }
    }

    fn extend_patch(&mut self, label: Label, listed: Listed) -> Result<()> {
        let key = (label.name.as_str().to_owned(), label.id);
        let Some(&index) = self.patch_by_label.get(&key) else {
            memory::push(&mut self.patches, Patch::new(label, listed))?;
            self.patch_by_label.insert(key, self.patches.len() - 1);
            return Ok(());
        };
        let (patch, name) = (&mut self.patches[index], &label.name);
        match (&mut patch.listed, listed) {
            _ if patch.label.kind != label.kind => {
                Err(error!(Argument, "patch {name:?} already has the kind {}", patch.label.kind.name()))
            }
            (Listed::Nodes(loops), Listed::Nodes(more)) => loops.append(&more),
            (Listed::Faces(faces), Listed::Faces(more)) => memory::append(faces, &more),
            _ => Err(error!(Argument, "patch {name:?} is given both by nodes and by face indices")),
        }
    }
}

fn retype<'a>(
    labels: impl Iterator<Item = &'a mut Label>,
    (noun, name): (&str, &str),
    change: impl Fn(&mut Label),
) -> Result<()> {
    match labels.filter(|label| label.name.as_str() == name).map(change).count() {
        0 => Err(error!(Argument, "no {noun} is named {name:?}")),
        _ => Ok(()),
    }
}
