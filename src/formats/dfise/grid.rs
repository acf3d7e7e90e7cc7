//! A grid as a file numbers it, and how those numbers relate to a mesh's.

use super::header::Header;
use super::syntax::Block;
use crate::error::{Result, error};
use crate::job::Job;
use crate::memory;
use crate::mesh::{CellType, Lists, NO_CELL, Placement, check_count};

/// What an element's first number stands for.
pub struct ShapeCode {
    pub dimension: usize,
    /// Its vertices, edges or faces. `None` where a count comes first.
    pub parts: Option<usize>,
    pub cell_type: CellType,
}

const fn shape(dimension: usize, parts: Option<usize>, cell_type: CellType) -> ShapeCode {
    ShapeCode { dimension, parts, cell_type }
}

pub const POINT: u8 = 0;
pub const SEGMENT: u8 = 1;
pub const POLYGON: u8 = 4;
pub const POLYHEDRON: u8 = 10;
/// By code. A point is no cell, so its type means nothing. The tetrabrick is 9.
pub static SHAPES: [ShapeCode; 11] = [
    shape(0, Some(1), CellType::BAR_2),
    shape(1, Some(2), CellType::BAR_2),
    shape(2, Some(3), CellType::TRI_3),
    shape(2, Some(4), CellType::QUAD_4),
    shape(2, None, CellType::POLYGON),
    shape(3, Some(4), CellType::TETRA_4),
    shape(3, Some(5), CellType::PYRA_5),
    shape(3, Some(5), CellType::PENTA_6),
    shape(3, Some(6), CellType::HEXA_8),
    shape(3, Some(7), CellType::POLYHEDRON),
    shape(3, None, CellType::POLYHEDRON),
];

#[derive(Default)]
pub struct GridRegion {
    pub name: String,
    pub material: String,
    pub elements: Vec<i32>,
    /// The mesh's region that has its cells, and the patch that has its faces in the same order.
    pub region: Option<usize>,
    pub patch: Option<usize>,
}

/// A reference `r` below zero is the item `!r`, reversed.
#[derive(Default)]
pub struct Grid {
    pub dimension: usize,
    pub edges: Vec<[i32; 2]>,
    pub faces: Lists,
    pub codes: Vec<u8>,
    pub elements: Lists,
    pub regions: Vec<GridRegion>,
    /// The mesh's cell for each element, or `NO_CELL`.
    pub cells: Vec<i32>,
    /// The mesh's face, or `NO_FACE`, for each face of a 3D mesh or edge of a flat 2D one. Otherwise empty.
    pub mesh_faces: Vec<i32>,
}

pub fn index_of(reference: i32) -> usize {
    reference.max(!reference) as usize
}

/// The same items the other way round.
pub fn turn_over(references: &mut [i32]) {
    references.reverse();
    references.iter_mut().for_each(|reference| *reference = !*reference);
}

pub fn ends_of(edges: &[[i32; 2]], reference: i32) -> [i32; 2] {
    let [from, to] = edges[index_of(reference)];
    if reference < 0 { [to, from] } else { [from, to] }
}

impl Grid {
    pub fn shape(&self, element: usize) -> &'static ShapeCode {
        &SHAPES[usize::from(self.codes[element])]
    }

    pub fn add_element(&mut self, code: u8, parts: &[i32]) -> Result<i32> {
        let element = check_count(self.codes.len() as u64 + 1, "elements")? - 1;
        self.elements.push(parts)?;
        memory::push(&mut self.cells, NO_CELL)?;
        memory::push(&mut self.codes, code).map(|()| element as i32)
    }

    /// Also returns the coordinates and the `CoordSystem`. Every reference is in range.
    pub fn read(header: &mut Header, job: &Job) -> Result<(Self, Vec<f64>, Option<Placement>)> {
        let Some(dimension @ 1..=3) = header.info.count("dimension") else {
            let found = header.info.word("dimension");
            return Err(error!(Format, "the dimension is {found:?}; expected 1, 2 or 3").at("Info"));
        };
        let mut data = header.read_data()?;
        if !data.is_closed {
            let open = data.blocks.last().filter(|block| !block.is_closed).unwrap_or(&data);
            return Err(header.blame(open, error!(Format, "the file ends within {}", open.name)));
        }
        let (mut grid, mut coordinates, mut placement) =
            (Self { dimension, ..Self::default() }, Vec::new(), None);
        const ORDER: [&str; 7] =
            ["CoordSystem", "Vertices", "Edges", "Faces", "Locations", "Elements", "Region"];
        data.blocks.sort_by_key(|block| ORDER.iter().position(|&name| name == block.name));
        let mut previous = String::new();
        for mut block in data.blocks {
            let vertices = coordinates.len() / dimension;
            let outcome = match block.name.as_str() {
                "Region" => grid.read_region(&mut block),
                name if !ORDER.contains(&name) => {
                    job.warn(format!("skipped the unknown block {name:?}"));
                    Ok(())
                }
                name if name == previous => Err(error!(Format, "there is a second block {name}")),
                "CoordSystem" => read_placement(&block).map(|found| placement = found),
                "Vertices" => {
                    check_vertices(&block, dimension).map(|()| coordinates = std::mem::take(&mut block.reals))
                }
                "Edges" => grid.read_edges(&block.integers, vertices),
                "Faces" => grid.read_faces(&block.integers),
                "Elements" => grid.read_elements(&block.integers, vertices),
                // Half of all files have wrong Locations.
                _ => Ok(()),
            };
            outcome.map_err(|error| header.blame(&block, error))?;
            previous = block.name;
        }
        for (noun, found) in grid.counts(coordinates.len() / dimension) {
            if let Some(stated) = header.info.count(&format!("nb_{noun}")).filter(|&stated| stated != found) {
                job.warn(format!("Info declares {stated} {noun}, and the file holds {found}"));
            }
        }
        Ok((grid, coordinates, placement))
    }

    pub fn counts(&self, vertices: usize) -> [(&'static str, usize); 5] {
        [
            ("vertices", vertices),
            ("edges", self.edges.len()),
            ("faces", self.faces.len()),
            ("elements", self.codes.len()),
            ("regions", self.regions.len()),
        ]
    }

    fn read_edges(&mut self, numbers: &[i32], vertices: usize) -> Result<()> {
        check_count(numbers.len() as u64 / 2, "edges")?;
        for (edge, ends) in numbers.chunks(2).enumerate() {
            let &[from, to] = ends else { return Err(error!(Format, "edge {edge} has one vertex")) };
            check_references(ends, ("edge", edge), ("vertex", vertices))?;
            memory::push(&mut self.edges, [from, to])?;
        }
        Ok(())
    }

    fn read_faces(&mut self, mut numbers: &[i32]) -> Result<()> {
        while !numbers.is_empty() {
            let owner = ("face", check_count(self.faces.len() as u64, "faces")?);
            let edges = take_parts(&mut numbers, None, owner)?;
            check_references(edges, owner, ("edge", self.edges.len()))?;
            self.faces.push(edges)?;
        }
        Ok(())
    }

    fn read_elements(&mut self, mut numbers: &[i32], vertices: usize) -> Result<()> {
        while let Some((&code, rest)) = numbers.split_first() {
            let owner = ("element", self.codes.len());
            let shape = usize::try_from(code).ok().and_then(|code| SHAPES.get(code));
            let Some(shape) = shape.filter(|shape| shape.dimension <= self.dimension) else {
                return Err(error!(
                    Format,
                    "element {} has the code {code}, which is no shape in {}D", owner.1, self.dimension
                ));
            };
            numbers = rest;
            let parts = take_parts(&mut numbers, shape.parts, owner)?;
            let items = [("vertex", vertices), ("edge", self.edges.len()), ("face", self.faces.len())];
            check_references(parts, owner, items[shape.dimension.saturating_sub(1)])?;
            self.add_element(code as u8, parts)?;
        }
        Ok(())
    }

    fn read_region(&mut self, block: &mut Block) -> Result<()> {
        let mut elements = Vec::new();
        block.named("Elements").try_for_each(|list| memory::append(&mut elements, &list.integers))?;
        check_references(&elements, ("region", self.regions.len()), ("element", self.codes.len()))?;
        let (material, name) = (block.word("material").to_owned(), std::mem::take(&mut block.argument));
        memory::push(&mut self.regions, GridRegion { name, material, elements, ..GridRegion::default() })
    }
}

fn check_vertices(block: &Block, dimension: usize) -> Result<()> {
    let (len, stated) = (block.reals.len(), block.argument.parse::<usize>().unwrap_or(0));
    // A stale count is harmless, but one that suits another dimension would scramble the nodes.
    let suits_another =
        stated > 0 && (1..=3).any(|other| other != dimension && stated.checked_mul(other) == Some(len));
    if len % dimension != 0 || suits_another {
        return Err(error!(
            Format,
            "Vertices has {len} numbers; expected {dimension} for each of {stated} vertices"
        ));
    }
    check_count((len / dimension) as u64, "nodes").map(drop)
}

fn take_parts<'n>(
    numbers: &mut &'n [i32],
    count: Option<usize>,
    (noun, index): (&str, usize),
) -> Result<&'n [i32]> {
    let (count, rest) = match (count, numbers.split_first()) {
        (Some(count), _) => (count, *numbers),
        (None, Some((&count @ 3.., rest))) => (count as usize, rest),
        _ => return Err(error!(Format, "{noun} {index} has fewer than 3 parts")),
    };
    let parts;
    (parts, *numbers) =
        rest.split_at_checked(count).ok_or_else(|| error!(Format, "the block ends within {noun} {index}"))?;
    Ok(parts)
}

fn check_references(
    references: &[i32],
    (noun, index): (&str, usize),
    (item, count): (&str, usize),
) -> Result<()> {
    let is_signed = matches!(item, "edge" | "face");
    match references.iter().find(|&&reference| index_of(reference) >= count || (reference < 0 && !is_signed))
    {
        Some(reference) => Err(error!(
            Format,
            "{noun} {index} names {item} {reference}, and there are {count}, counted from 0"
        )),
        None => Ok(()),
    }
}

/// `None` for the identity.
fn read_placement(block: &Block) -> Result<Option<Placement>> {
    let reals = |key: &str, usual: &[f64]| {
        let Some(words) = block.list(key) else { return Ok(usual.to_vec()) };
        let values = words.iter().map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>();
        values
            .filter(|values| values.len() == usual.len())
            .ok_or_else(|| error!(Format, "{key} needs {} numbers", usual.len()))
    };
    const IDENTITY: [f64; 9] = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
    let (shift, matrix) = (reals("translate", &[0.0; 3])?, reals("transform", &IDENTITY)?);
    let rows = [0, 1, 2].map(|row| [matrix[3 * row], matrix[3 * row + 1], matrix[3 * row + 2], shift[row]]);
    Ok((shift != [0.0; 3] || matrix != IDENTITY).then_some(rows))
}
