//! Cell types and connectivity, and the same regrouped by type.

use once_cell::sync::OnceCell;

use super::cell_type::CODES;
use super::{CellType, Lists, Shape};
use crate::base::error::{Result, error};
use crate::base::memory;

#[derive(Debug, Default)]
pub struct Cells {
    pub types: Vec<CellType>,
    pub nodes: Lists,
    census: OnceCell<Census>,
}

/// The types that occur, by ascending code.
#[derive(Debug)]
pub struct Census {
    pub types: Vec<CellType>,
    pub counts: Vec<i64>,
    groups: Vec<CellsOfType>,
}

#[derive(Debug, Default)]
struct CellsOfType {
    ids: OnceCell<Vec<i32>>,
    /// Stays unset where the cells are consecutive, and so already rectangular.
    gathered: OnceCell<Lists>,
}

/// The cells of one type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CellBlock<'a> {
    /// Each cell's index in the mesh, ascending.
    pub ids: &'a [i32],
    /// [`CellType::node_count`] nodes for each cell in turn.
    pub nodes: &'a [i32],
}

impl Cells {
    pub fn new(types: Vec<CellType>, nodes: Lists) -> Self {
        Self { types, nodes, census: OnceCell::new() }
    }

    /// Surface or line cells, typed by their number of nodes.
    pub fn from_loops(nodes: Lists) -> Result<Self> {
        Ok(Self::new(memory::collect(nodes.iter().map(|row| CellType::of_loop(row.len())))?, nodes))
    }

    pub fn len(&self) -> usize {
        self.types.len()
    }

    /// A cell's shape and its nodes without the high-order ones.
    #[inline(always)]
    pub fn corners(&self, cell: usize) -> (Shape, &[i32]) {
        let (shape, nodes) = (self.types[cell].shape(), self.nodes.row(cell));
        (shape, &nodes[..shape.corner_count().unwrap_or(nodes.len())])
    }

    /// Adds another's cells. A failure adds none.
    pub fn append(&mut self, other: &Self) -> Result<()> {
        memory::reserve(&mut self.types, other.len())?;
        self.nodes.append(&other.nodes)?;
        self.types.extend_from_slice(&other.types);
        Ok(())
    }

    pub fn census(&self) -> &Census {
        self.census.get_or_init(|| {
            let mut by_code = [0; CODES];
            for piece in self.types.chunks(256) {
                // Most pieces are of one type, and this loop vectorises.
                if piece.iter().fold(true, |is_alike, &own| is_alike & (own == piece[0])) {
                    by_code[usize::from(piece[0].code())] += piece.len() as i64;
                } else {
                    piece.iter().for_each(|own| by_code[usize::from(own.code())] += 1);
                }
            }
            let present = (0..).zip(by_code).filter(|&(_, count)| count > 0);
            let (types, counts): (Vec<_>, _) =
                present.filter_map(|(code, count)| Some((CellType::from_code(code)?, count))).unzip();
            Census { groups: types.iter().map(|_| CellsOfType::default()).collect(), types, counts }
        })
    }

    /// The nodes of the cells of one type, for a caller that needs no ids.
    pub fn nodes_of_type(&self, cell_type: CellType) -> Result<&[i32]> {
        match self.census().types[..] {
            [only] if only == cell_type && only.node_count().is_some() => Ok(self.nodes.values()),
            _ => Ok(self.of_type(cell_type)?.nodes),
        }
    }

    pub fn of_type(&self, cell_type: CellType) -> Result<CellBlock<'_>> {
        if cell_type.node_count().is_none() {
            return Err(error!(Argument, "{cell_type:?} cells vary in length and form no rectangular array"));
        }
        let census = self.census();
        let Some(at) = census.types.iter().position(|&present| present == cell_type) else {
            return Ok(CellBlock { ids: &[], nodes: &[] });
        };
        let group = &census.groups[at];
        let ids = group.ids.get_or_try_init(|| {
            memory::collect((0..self.len() as i32).filter(|&cell| self.types[cell as usize] == cell_type))
        })?;
        let range = ids[0] as usize..ids[ids.len() - 1] as usize + 1;
        let nodes = if range.len() == ids.len() {
            &self.nodes.values()[self.nodes.span(range)]
        } else {
            group.gathered.get_or_try_init(|| self.nodes.select(ids.iter().map(|&id| id as usize)))?.values()
        };
        Ok(CellBlock { ids, nodes })
    }
}
