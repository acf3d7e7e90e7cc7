//! The cells of one .vtu file: some of the mesh's cells, faces or nodes, in VTK's types.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use super::points::Points;
use super::recipe::{Ingredient, Recipe, VERTEX, Version, linear_code};
use super::xml::VtuFile;
use crate::base::error::{Result, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{CellType, Mesh, NO_FACE, Shape};
use crate::topology::has_repeats;

/// What all the files of one mesh share.
pub struct Recipes {
    version: Version,
    /// By the code of the type.
    of_cells: Vec<Option<Rc<Recipe>>>,
    of_faces: HashMap<(CellType, Vec<usize>), Rc<Recipe>>,
}

impl Recipes {
    pub fn new(mesh: &Mesh, job: &Job) -> Self {
        let (version, mut of_cells) = (Version::of(job), vec![None; 1 << u8::BITS]);
        for (cell_type, _) in mesh.cell_type_counts().filter(|(own, _)| own.node_count().is_some()) {
            of_cells[usize::from(cell_type.code())] = Some(Rc::new(Recipe::of_cell(cell_type, version)));
        }
        Self { version, of_cells, of_faces: HashMap::new() }
    }

    pub fn version(&self) -> Version {
        self.version
    }

    fn of_cell(&self, cell_type: CellType) -> Option<&Rc<Recipe>> {
        self.of_cells[usize::from(cell_type.code())].as_ref()
    }

    pub fn remark_on_added_points(&self, mesh: &Mesh, job: &Job) {
        let types = mesh.cell_type_counts().map(|(cell_type, _)| cell_type);
        let completed = types.filter(|&own| self.of_cell(own).is_some_and(|recipe| recipe.adds_points()));
        let (pyramids, others): (BTreeSet<_>, _) = completed.partition(|own| own.shape() == Shape::Pyramid);
        for (types, form) in [(others, "complete Lagrange cells"), (pyramids, "collapsed Lagrange hexahedra")]
        {
            if !types.is_empty() {
                let types = listed(types.iter().map(|cell_type| cell_type.name()));
                job.remark(format!("wrote the {types} cells as {form}, whose added points are interpolated"));
            }
        }
    }
}

/// The points of the cell that is being added.
struct CellPoints<'m> {
    nodes: &'m [i32],
    /// For a cell with values at its own nodes: its first row of those, and each point that has been made for it.
    unshared: Option<(usize, Vec<Option<i32>>)>,
}

impl CellPoints<'_> {
    #[inline]
    fn at_place(&mut self, points: &mut Points, place: usize) -> Result<i32> {
        let Some((first_row, made)) = &mut self.unshared else { return points.shared(self.nodes[place]) };
        let point = made[place].map_or_else(|| points.unshared(self.nodes[place], *first_row + place), Ok)?;
        Ok(*made[place].insert(point))
    }

    fn at_node(&mut self, points: &mut Points, node: i32) -> Result<i32> {
        match self.unshared.as_ref().and_then(|_| self.nodes.iter().position(|&own| own == node)) {
            Some(place) => self.at_place(points, place),
            None => points.shared(node),
        }
    }
}

pub struct Grid<'a> {
    mesh: &'a Mesh,
    recipes: &'a mut Recipes,
    /// Whether each cell needs points of its own. Empty if none does.
    is_apart: &'a [bool],
    pub points: Points<'a>,
    types: Vec<u8>,
    connectivity: Vec<i32>,
    ends: Vec<i64>,
    /// For each polyhedron its count of faces, and each face with its count of nodes.
    faces: Vec<i32>,
    /// Where each cell ends in `faces`, or -1. It stops at the last polyhedron.
    face_ends: Vec<i64>,
}

impl<'a> Grid<'a> {
    pub fn new(mesh: &'a Mesh, recipes: &'a mut Recipes, is_apart: &'a [bool], points: Points<'a>) -> Self {
        let (types, connectivity, ends, faces, face_ends) = Default::default();
        Self { mesh, recipes, is_apart, points, types, connectivity, ends, faces, face_ends }
    }

    pub fn cell_count(&self) -> usize {
        self.types.len()
    }

    fn points_of(&self, cell: usize) -> Result<CellPoints<'a>> {
        let nodes = self.mesh.cell_nodes().row(cell);
        let unshared = match self.is_apart.get(cell) {
            Some(true) => {
                Some((self.mesh.cell_nodes().offsets()?[cell] as usize, memory::filled(nodes.len(), None)?))
            }
            _ => None,
        };
        Ok(CellPoints { nodes, unshared })
    }

    fn end_cell(&mut self, code: u8) -> Result<()> {
        memory::push(&mut self.ends, self.connectivity.len() as i64)?;
        memory::push(&mut self.types, code)
    }

    fn add_by_recipe(&mut self, recipe: &Recipe, own: &mut CellPoints) -> Result<()> {
        memory::reserve(&mut self.connectivity, recipe.points.len())?;
        for ingredient in &recipe.points {
            self.connectivity.push(match ingredient {
                Ingredient::Node(place) => own.at_place(&mut self.points, *place)?,
                Ingredient::Blend(blend) => {
                    self.points.blend(blend, |points, place| own.at_place(points, place))?
                }
            });
        }
        self.end_cell(recipe.code)
    }

    fn add_by_nodes(&mut self, code: u8, nodes: &[i32], own: &mut CellPoints) -> Result<()> {
        for &node in nodes {
            memory::push(&mut self.connectivity, own.at_node(&mut self.points, node)?)?;
        }
        self.end_cell(code)
    }

    pub fn add_cell(&mut self, cell: usize) -> Result<()> {
        let (cell_type, mut own) = (self.mesh.cell_types()[cell], self.points_of(cell)?);
        match self.recipes.of_cell(cell_type).cloned() {
            Some(recipe) => self.add_by_recipe(&recipe, &mut own),
            None if cell_type == CellType::POLYHEDRON => self.add_as_polyhedron(cell),
            None => self.add_by_nodes(linear_code(Shape::Polygon), own.nodes, &mut own),
        }
    }

    /// For any solid of first order.
    pub fn add_as_polyhedron(&mut self, cell: usize) -> Result<()> {
        let (mesh, mut own, start) = (self.mesh, self.points_of(cell)?, self.faces.len());
        let (shape, corners) = mesh.cells.corners(cell);
        memory::push(&mut self.faces, 0)?;
        if shape == Shape::Polyhedron {
            let table = mesh.faces()?;
            for face in mesh.cell_faces()?.row(cell).iter().map(|&face| face as usize) {
                let is_inward = table.cells[face][0] != cell as i32;
                self.add_polyhedron_face(start, table.nodes.row(face), is_inward, &mut own)?;
            }
            self.add_by_nodes(linear_code(shape), corners, &mut own)?;
        } else {
            for places in shape.solid_faces() {
                let face = distinct(places.iter().map(|&place| corners[place]));
                if face.len() > 2 {
                    self.add_polyhedron_face(start, &face, false, &mut own)?;
                }
            }
            self.add_by_nodes(linear_code(Shape::Polyhedron), &distinct(corners.iter().copied()), &mut own)?;
        }
        self.pad_face_ends()?;
        self.face_ends[self.types.len() - 1] = self.faces.len() as i64;
        Ok(())
    }

    fn add_polyhedron_face(
        &mut self,
        cell_start: usize,
        nodes: &[i32],
        is_inward: bool,
        own: &mut CellPoints,
    ) -> Result<()> {
        self.faces[cell_start] += 1;
        memory::push(&mut self.faces, nodes.len() as i32)?;
        let start = self.faces.len();
        for &node in nodes {
            memory::push(&mut self.faces, own.at_node(&mut self.points, node)?)?;
        }
        if is_inward {
            self.faces[start..].reverse();
        }
        Ok(())
    }

    fn pad_face_ends(&mut self) -> Result<()> {
        let more = self.types.len() - self.face_ends.len();
        memory::reserve(&mut self.face_ends, more).map(|()| self.face_ends.resize(self.types.len(), -1))
    }

    /// Each face takes its order, and any values at cells' nodes, from its owner.
    pub fn add_patch(&mut self, patch: usize) -> Result<()> {
        let (mesh, table) = (self.mesh, self.mesh.faces()?);
        for (corners, &face) in mesh.patch_nodes(patch)?.iter().zip(mesh.patch_faces(patch)?) {
            let owner = (face != NO_FACE).then(|| table.cells[face as usize][0] as usize);
            let alone = CellPoints { nodes: corners, unshared: None };
            let mut own = owner.map_or(Ok(alone), |owner| self.points_of(owner))?;
            match owner.and_then(|owner| self.curved_face(owner, corners)) {
                Some(recipe) => self.add_by_recipe(&recipe, &mut own)?,
                None if corners.len() == 1 => self.add_by_nodes(VERTEX, corners, &mut own)?,
                None => self.add_by_nodes(
                    linear_code(CellType::of_loop(corners.len()).shape()),
                    corners,
                    &mut own,
                )?,
            }
        }
        Ok(())
    }

    /// `None` if the cell is of first order, or so collapsed that corners do not tell its faces apart.
    fn curved_face(&mut self, cell: usize, face: &[i32]) -> Option<Rc<Recipe>> {
        let (cell_type, (_, corners)) = (self.mesh.cell_types()[cell], self.mesh.cells.corners(cell));
        if !cell_type.is_high_order() || !(2..=4).contains(&face.len()) || has_repeats(corners) {
            return None;
        }
        let places =
            face.iter().map(|node| corners.iter().position(|own| own == node)).collect::<Option<_>>()?;
        let known = self.recipes.of_faces.entry((cell_type, places));
        Some(known.or_insert_with_key(|(_, places)| Rc::new(Recipe::of_face(cell_type, places))).clone())
    }

    pub fn add_vertex(&mut self, node: i32) -> Result<()> {
        self.add_by_nodes(VERTEX, &[node], &mut CellPoints { nodes: &[], unshared: None })
    }

    pub fn move_cells_to(&mut self, document: &mut VtuFile) -> Result<()> {
        use std::mem::take;
        self.points.settle(&mut self.connectivity);
        if !self.faces.is_empty() {
            self.pad_face_ends()?;
            document.list("faces", take(&mut self.faces))?;
            document.list("faceoffsets", take(&mut self.face_ends))?;
        }
        document.list("connectivity", take(&mut self.connectivity))?;
        document.list("offsets", take(&mut self.ends))?;
        document.list("types", take(&mut self.types))
    }
}

/// The few nodes of a standard cell or its face, each once.
pub fn distinct(nodes: impl Iterator<Item = i32>) -> Vec<i32> {
    nodes.fold(Vec::new(), |mut seen, node| {
        if !seen.contains(&node) {
            seen.push(node);
        }
        seen
    })
}
