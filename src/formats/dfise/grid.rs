//! A grid as a file numbers it, and how those numbers relate to a mesh's.

use std::sync::Arc;

use super::header::Header;
use super::syntax::Block;
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::base::parallel::Threads;
use crate::mesh::{CellType, Extra, Lists, NO_CELL, Placement, check_count};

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
    /// Shared with the mesh.
    pub edges: Arc<Vec<[i32; 2]>>,
    pub faces: Lists,
    pub codes: Vec<u8>,
    pub elements: Lists,
    pub regions: Vec<GridRegion>,
    /// The mesh's cell for each element, or `NO_CELL`.
    pub cells: Vec<i32>,
    /// The mesh's face, or `NO_FACE`, for each face of a 3D mesh or edge of a flat 2D one. Otherwise empty.
    pub mesh_faces: Vec<i32>,
}

impl Extra for Grid {}

#[inline]
pub fn index_of(reference: i32) -> usize {
    reference.max(!reference) as usize
}

/// The same items the other way round.
pub fn turn_over(references: &mut [i32]) {
    references.reverse();
    references.iter_mut().for_each(|reference| *reference = !*reference);
}

#[inline]
pub fn ends_of(edges: &[[i32; 2]], reference: i32) -> [i32; 2] {
    // Without a branch, since the sign is as good as random.
    let (ends, is_reversed) = (&edges[index_of(reference)], usize::from(reference < 0));
    [ends[is_reversed], ends[1 - is_reversed]]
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
            return Err(header.with_line_of(open, error!(Format, "the file ends within {}", open.name)));
        }
        let (mut grid, mut coordinates, mut placement) =
            (Self { dimension, ..Self::default() }, Vec::new(), None);
        const ORDER: [&str; 7] =
            ["CoordSystem", "Vertices", "Edges", "Faces", "Locations", "Elements", "Region"];
        data.blocks.sort_by_key(|block| ORDER.iter().position(|&name| name == block.name));
        let mut previous = String::new();
        for mut block in data.blocks {
            let (vertices, numbers) = (coordinates.len() / dimension, std::mem::take(&mut block.integers));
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
                "Edges" => grid.read_edges(numbers, vertices, job.threads),
                "Faces" => grid.read_faces(numbers, job.threads),
                "Elements" => grid.read_elements(numbers, vertices),
                // Half of all files have wrong Locations.
                _ => Ok(()),
            };
            outcome.map_err(|error| header.with_line_of(&block, error))?;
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

    fn read_edges(&mut self, numbers: Vec<i32>, vertices: usize, threads: Threads) -> Result<()> {
        let count = check_count(numbers.len() as u64 / 2, "edges")?;
        if threads.any(&numbers, |&vertex| vertex as u32 >= vertices as u32) {
            (numbers.chunks(2).enumerate())
                .try_for_each(|(edge, ends)| check_references(ends, ("edge", edge), ("vertex", vertices)))?;
        }
        if numbers.len() % 2 == 1 {
            return Err(error!(Format, "edge {count} has one vertex"));
        }
        let edges = bytemuck::try_cast_vec(numbers)
            .or_else(|(_, numbers)| memory::copied(bytemuck::cast_slice(&numbers)));
        self.edges = Arc::new(edges?);
        Ok(())
    }

    fn read_faces(&mut self, numbers: Vec<i32>, threads: Threads) -> Result<()> {
        self.faces = without_heads(numbers, "face", |_, _| Ok((0, None)))?;
        let count = self.edges.len();
        if threads.any(self.faces.values(), |&edge| (edge ^ (edge >> 31)) as u32 >= count as u32) {
            (self.faces.iter().enumerate())
                .try_for_each(|(face, edges)| check_references(edges, ("face", face), ("edge", count)))?;
        }
        Ok(())
    }

    fn read_elements(&mut self, numbers: Vec<i32>, vertices: usize) -> Result<()> {
        let (codes, dimension) = (&mut self.codes, self.dimension);
        self.elements = without_heads(numbers, "element", |element, code| {
            let shape = usize::try_from(code).ok().and_then(|code| SHAPES.get(code));
            let Some(shape) = shape.filter(|shape| shape.dimension <= dimension) else {
                return Err(error!(
                    Format,
                    "element {element} has the code {code}, which is no shape in {dimension}D"
                ));
            };
            memory::push(codes, code as u8).map(|()| (1, shape.parts))
        })?;
        let items = [("vertex", vertices), ("edge", self.edges.len()), ("face", self.faces.len())];
        for (element, parts) in self.elements.iter().enumerate() {
            check_references(
                parts,
                ("element", element),
                items[self.shape(element).dimension.saturating_sub(1)],
            )?;
        }
        self.cells = memory::filled(self.codes.len(), NO_CELL)?;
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

/// Makes rows of the numbers, in place. `head` gets a row's index and first number, and says how many numbers to skip
/// and how many parts the row has, unless a count comes next.
fn without_heads(
    mut numbers: Vec<i32>,
    noun: &str,
    mut head: impl FnMut(usize, i32) -> Result<(usize, Option<usize>)>,
) -> Result<Lists> {
    let (mut runs, mut rows, mut from, mut to) = (Vec::<(usize, usize)>::new(), 0, 0, 0);
    while let Some(&first) = numbers.get(from) {
        let (skipped, parts) = head(rows, first)?;
        let (start, len) = match (parts, numbers.get(from + skipped)) {
            (Some(len), _) => (from + skipped, len),
            (None, Some(&len @ 3..)) => (from + skipped + 1, len as usize),
            _ => return Err(error!(Format, "{noun} {rows} has fewer than 3 parts")),
        };
        match numbers.get(start..start + len) {
            Some(&[a, b, c]) => numbers[to..to + 3].copy_from_slice(&[a, b, c]),
            Some(&[a, b, c, d]) => numbers[to..to + 4].copy_from_slice(&[a, b, c, d]),
            Some(_) => numbers.copy_within(start..start + len, to),
            None => return Err(error!(Format, "the block ends within {noun} {rows}")),
        }
        (from, to, rows) = (start + len, to + len, rows + 1);
        match runs.last_mut() {
            Some((count, width)) if *width == len => *count += 1,
            _ => memory::push(&mut runs, (1, len))?,
        }
    }
    check_count(rows as u64, &format!("{noun}s"))?;
    numbers.truncate(to);
    numbers.shrink_to_fit();
    Lists::in_runs(&runs, numbers)
}

#[inline(always)]
fn check_references(
    references: &[i32],
    (noun, index): (&str, usize),
    (item, count): (&str, usize),
) -> Result<()> {
    let is_stray = |&&reference: &&i32| index_of(reference) >= count;
    let is_signed = matches!(item, "edge" | "face");
    match references.iter().find(|reference| is_stray(reference) | ((**reference < 0) & !is_signed)) {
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
