//! Cell types and shapes, with the codes, node order and face order of CGNS.

use std::fmt;

/// A CGNS element type. The number in a name is the count of nodes; corners come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct CellType(u8);

/// What the corners of a cell form, whatever its order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Line,
    Triangle,
    Quadrilateral,
    Polygon,
    Tetrahedron,
    Pyramid,
    Prism,
    Hexahedron,
    Polyhedron,
}

#[derive(Clone, Copy)]
struct Facts {
    /// Empty for a code that is no cell type; otherwise it ends in a NUL, for C.
    name: &'static str,
    shape: Shape,
    /// Zero where it varies.
    nodes: u8,
}

pub const CODES: usize = 57;

macro_rules! cell_types {
    ($($name:ident = $code:literal, $shape:ident, $nodes:literal;)+) => {
        impl CellType {
            $(#[doc = concat!("CGNS code ", $code, ".")] pub const $name: Self = Self($code);)+
        }

        static FACTS: [Facts; CODES] = {
            let mut facts = [Facts { name: "", shape: Shape::Line, nodes: 0 }; CODES];
            $(facts[$code] = Facts { name: concat!(stringify!($name), "\0"), shape: Shape::$shape, nodes: $nodes };)+
            facts
        };
    };
}

cell_types! {
    BAR_2 = 3, Line, 2;
    BAR_3 = 4, Line, 3;
    TRI_3 = 5, Triangle, 3;
    TRI_6 = 6, Triangle, 6;
    QUAD_4 = 7, Quadrilateral, 4;
    QUAD_8 = 8, Quadrilateral, 8;
    QUAD_9 = 9, Quadrilateral, 9;
    TETRA_4 = 10, Tetrahedron, 4;
    TETRA_10 = 11, Tetrahedron, 10;
    PYRA_5 = 12, Pyramid, 5;
    PYRA_14 = 13, Pyramid, 14;
    PENTA_6 = 14, Prism, 6;
    PENTA_15 = 15, Prism, 15;
    PENTA_18 = 16, Prism, 18;
    HEXA_8 = 17, Hexahedron, 8;
    HEXA_20 = 18, Hexahedron, 20;
    HEXA_27 = 19, Hexahedron, 27;
    PYRA_13 = 21, Pyramid, 13;
    POLYGON = 22, Polygon, 0;
    POLYHEDRON = 23, Polyhedron, 0;
    BAR_4 = 24, Line, 4;
    TRI_9 = 25, Triangle, 9;
    TRI_10 = 26, Triangle, 10;
    QUAD_12 = 27, Quadrilateral, 12;
    QUAD_16 = 28, Quadrilateral, 16;
    TETRA_16 = 29, Tetrahedron, 16;
    TETRA_20 = 30, Tetrahedron, 20;
    PYRA_21 = 31, Pyramid, 21;
    PYRA_29 = 32, Pyramid, 29;
    PYRA_30 = 33, Pyramid, 30;
    PENTA_24 = 34, Prism, 24;
    PENTA_38 = 35, Prism, 38;
    PENTA_40 = 36, Prism, 40;
    HEXA_32 = 37, Hexahedron, 32;
    HEXA_56 = 38, Hexahedron, 56;
    HEXA_64 = 39, Hexahedron, 64;
    BAR_5 = 40, Line, 5;
    TRI_12 = 41, Triangle, 12;
    TRI_15 = 42, Triangle, 15;
    QUAD_P4_16 = 43, Quadrilateral, 16;
    QUAD_25 = 44, Quadrilateral, 25;
    TETRA_22 = 45, Tetrahedron, 22;
    TETRA_34 = 46, Tetrahedron, 34;
    TETRA_35 = 47, Tetrahedron, 35;
    PYRA_P4_29 = 48, Pyramid, 29;
    PYRA_50 = 49, Pyramid, 50;
    PYRA_55 = 50, Pyramid, 55;
    PENTA_33 = 51, Prism, 33;
    PENTA_66 = 52, Prism, 66;
    PENTA_75 = 53, Prism, 75;
    HEXA_44 = 54, Hexahedron, 44;
    HEXA_98 = 55, Hexahedron, 98;
    HEXA_125 = 56, Hexahedron, 125;
}

impl CellType {
    /// The type with this CGNS code, if there is one.
    pub fn from_code(code: i32) -> Option<Self> {
        let facts = FACTS.get(usize::try_from(code).ok()?)?;
        (!facts.name.is_empty()).then_some(Self(code as u8))
    }

    /// The CGNS code.
    pub fn code(self) -> u8 {
        self.0
    }

    /// The constant's name, such as `TETRA_4`.
    pub fn name(self) -> &'static str {
        self.name_with_nul().trim_end_matches('\0')
    }

    /// The nodes in one cell. Polygons and polyhedra have no fixed number.
    pub fn node_count(self) -> Option<usize> {
        Some(usize::from(self.facts().nodes)).filter(|&nodes| nodes > 0)
    }

    /// 1, 2 or 3.
    pub fn dimension(self) -> usize {
        match self.shape() {
            Shape::Line => 1,
            Shape::Triangle | Shape::Quadrilateral | Shape::Polygon => 2,
            _ => 3,
        }
    }

    /// The type of a loop of nodes, or of a line for two.
    pub(crate) fn of_loop(nodes: usize) -> Self {
        match nodes {
            2 => Self::BAR_2,
            3 => Self::TRI_3,
            4 => Self::QUAD_4,
            _ => Self::POLYGON,
        }
    }

    /// The standard solid whose faces have these numbers of corners, if there is one.
    #[inline]
    pub(crate) fn of_solid(face_sizes: impl Iterator<Item = usize>) -> Option<Self> {
        let mut counts = [0usize; 3];
        face_sizes.for_each(|corners| counts[corners.wrapping_sub(3).min(2)] += 1);
        match counts {
            [4, 0, 0] => Some(Self::TETRA_4),
            [4, 1, 0] => Some(Self::PYRA_5),
            [2, 3, 0] => Some(Self::PENTA_6),
            [0, 6, 0] => Some(Self::HEXA_8),
            _ => None,
        }
    }

    pub(crate) fn name_with_nul(self) -> &'static str {
        self.facts().name
    }

    #[inline]
    pub(crate) fn shape(self) -> Shape {
        self.facts().shape
    }

    /// The type of its corners alone.
    pub(crate) fn linear(self) -> Self {
        match self.shape() {
            Shape::Line => Self::BAR_2,
            Shape::Triangle => Self::TRI_3,
            Shape::Quadrilateral => Self::QUAD_4,
            Shape::Tetrahedron => Self::TETRA_4,
            Shape::Pyramid => Self::PYRA_5,
            Shape::Prism => Self::PENTA_6,
            Shape::Hexahedron => Self::HEXA_8,
            Shape::Polygon | Shape::Polyhedron => self,
        }
    }

    /// The degree of its edges.
    pub(crate) fn order(self) -> usize {
        match self.0 {
            40.. => 4,
            24.. => 3,
            _ => 1 + usize::from(self.is_high_order()),
        }
    }

    pub(crate) fn is_high_order(self) -> bool {
        self.node_count() != self.shape().corner_count()
    }

    #[inline]
    fn facts(self) -> &'static Facts {
        &FACTS[usize::from(self.0)]
    }
}

impl fmt::Debug for CellType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

impl Shape {
    #[inline]
    pub fn corner_count(self) -> Option<usize> {
        match self {
            Self::Line => Some(2),
            Self::Triangle => Some(3),
            Self::Quadrilateral | Self::Tetrahedron => Some(4),
            Self::Pyramid => Some(5),
            Self::Prism => Some(6),
            Self::Hexahedron => Some(8),
            Self::Polygon | Self::Polyhedron => None,
        }
    }

    /// The corners of each face of a standard solid, with right-hand normals outward. Other shapes have none.
    #[inline]
    pub const fn solid_faces(self) -> &'static [&'static [usize]] {
        match self {
            Self::Tetrahedron => &[&[0, 2, 1], &[0, 1, 3], &[1, 2, 3], &[2, 0, 3]],
            Self::Pyramid => &[&[0, 3, 2, 1], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
            Self::Prism => &[&[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5], &[0, 2, 1], &[3, 4, 5]],
            Self::Hexahedron => {
                &[&[0, 3, 2, 1], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[0, 4, 7, 3], &[4, 5, 6, 7]]
            }
            _ => &[],
        }
    }

    /// Reorders corners so that the cell's size changes sign.
    pub fn mirror(self, corners: &mut [i32]) {
        match self {
            Self::Line => corners.reverse(),
            Self::Triangle | Self::Quadrilateral | Self::Polygon => corners[1..].reverse(),
            Self::Tetrahedron => corners.swap(1, 2),
            Self::Pyramid => corners.swap(1, 3),
            Self::Prism | Self::Hexahedron => {
                corners.chunks_mut(corners.len() / 2).for_each(|cap| cap[1..].reverse());
            }
            Self::Polyhedron => {}
        }
    }
}
