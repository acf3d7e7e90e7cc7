//! DF-ISE text from lists of vertices and loops, with every sign left out.

use crate::common::*;

/// Numbers each edge and face at its first use.
#[derive(Default)]
pub struct Sketch {
    dimension: usize,
    vertices: Vec<f64>,
    edges: Vec<[i32; 2]>,
    faces: Vec<Vec<usize>>,
    elements: Vec<String>,
    regions: String,
}

impl Sketch {
    pub fn new(dimension: usize, vertices: &[f64]) -> Self {
        Self { dimension, vertices: vertices.to_vec(), ..Self::default() }
    }

    /// A -1 ends one loop and starts the next.
    fn edges_of(&mut self, loops: &[i32]) -> Vec<usize> {
        let ends = loops
            .split(|&vertex| vertex < 0)
            .flat_map(|ring| (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]]));
        let mut edges = Vec::from_iter(ends.map(|[a, b]| place_in(&mut self.edges, [a.min(b), a.max(b)])));
        edges.sort_unstable();
        edges
    }

    fn element(&mut self, code: u8, parts: Vec<usize>) -> &mut Self {
        let count = if [4, 10].contains(&code) { format!("{} ", parts.len()) } else { String::new() };
        self.elements.push(format!("{code} {count}{}", spaced(parts)));
        self
    }

    /// A point, a segment or a flat shape.
    pub fn flat(&mut self, code: u8, corners: &[i32]) -> &mut Self {
        let parts = if code < 2 {
            corners.iter().map(|&vertex| vertex as usize).collect()
        } else {
            self.edges_of(corners)
        };
        self.element(code, parts)
    }

    pub fn solid(&mut self, code: u8, faces: &[impl AsRef<[i32]>]) -> &mut Self {
        let faces = Vec::from_iter(faces.iter().map(|face| self.edges_of(face.as_ref())));
        let parts = faces.into_iter().map(|face| place_in(&mut self.faces, face)).collect();
        self.element(code, parts)
    }

    pub fn region(&mut self, name: &str, material: &str, elements: &[i32]) -> &mut Self {
        self.regions += &format!(
            "Region (\"{name}\") {{ material ={material} Elements ({}) {{{}}} }}\n",
            elements.len(),
            spaced(elements)
        );
        self
    }

    pub fn text(&self) -> String {
        let block =
            |name: &str, rows: Vec<String>| format!("{name} ( {}) {{\n{}\n}}\n", rows.len(), rows.join("\n"));
        format!(
            "DF-ISE text\n# drawn for a test\nInfo {{ version = 1.1 type = grid dimension = {} }}\nData {{\n{}{}{}{}{}}}\n",
            self.dimension,
            block("Vertices", self.vertices.chunks(self.dimension).map(spaced).collect()),
            block("Edges", self.edges.iter().map(spaced).collect()),
            block(
                "Faces",
                self.faces.iter().map(|face| format!("{} {}", face.len(), spaced(face))).collect()
            ),
            block("Elements", self.elements.clone()),
            self.regions
        )
    }
}

pub const BRICK: [&[i32]; 6] =
    [&[0, 1, 2, 3], &[4, 5, 6, 7], &[0, 1, 5, 4], &[3, 2, 6, 7], &[0, 3, 7, 4], &[1, 2, 6, 5]];

/// The corners of a box, in the order that `BRICK` expects.
pub fn box_corners([x, y, z]: [f64; 3], size: f64) -> Vec<f64> {
    let ring = [[0.0, 0.0], [size, 0.0], [size, size], [0.0, size]];
    [0.0, size].iter().flat_map(|up| ring.map(|[dx, dy]| [x + dx, y + dy, z + up])).flatten().collect()
}

pub fn shifted(faces: &[&[i32]], by: i32) -> Vec<Vec<i32>> {
    faces.iter().map(|face| face.iter().map(|vertex| vertex + by).collect()).collect()
}

fn place_in<T: PartialEq>(items: &mut Vec<T>, item: T) -> usize {
    items.iter().position(|own| *own == item).unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    })
}

/// Three unit bricks along x in the regions A, B and C. The contact is element 1, on the west side.
pub fn three_bricks() -> Sketch {
    let ring = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
    let mut sketch =
        Sketch::new(3, &Vec::from_iter((0..4).flat_map(|x| ring.map(|[y, z]| [x.into(), y, z])).flatten()));
    sketch
        .solid(8, &BRICK)
        .flat(3, &[0, 1, 2, 3])
        .solid(8, &shifted(&BRICK, 4))
        .solid(8, &shifted(&BRICK, 8));
    sketch.region("A", "Silicon", &[0]).region("west", "Contact", &[1]).region("B", "Oxide", &[2]).region(
        "C",
        "Silicon",
        &[3],
    );
    sketch
}

/// Each dataset is its name, location, regions, components and values.
pub fn datasets(vertices: usize, sets: &[(&str, &str, &str, usize, String)]) -> String {
    let block = |(name, location, validity, components, values): &(&str, &str, &str, usize, String)| {
        let validity = spaced(validity.split(' '));
        format!(
            "Dataset (\"{name}\") {{ function = Of{name} dimension = {components} location = {location}
            validity = [{validity}] Values (1) {{ {values}}} }}\n"
        )
    };
    format!(
        " DF-ISE text\nInfo {{ type = dataset nb_vertices = {vertices} }}\nData {{\n{}}}\n",
        String::from_iter(sets.iter().map(block))
    )
}

pub const CURVES: &str = "DF-ISE text\nInfo { type = xyplot\n datasets = [ \"time\" \"=c(gate,\\\"drain\\\")\" ] functions = [ Time Capacitance ] }
Data {\n 0 1.5e-15\n 0.5\n u\n 1 25\n}\n";
