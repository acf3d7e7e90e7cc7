//! Sections of one type of solid. They can only be cells, so they are read straight into the array of all cells.

use super::group::ElementGroup;
use crate::base::error::{Result, error};
use crate::base::memory;
use crate::formats::cgns::standard::elements::{Codes, ElementType, Section, Types, element_numbers};
use crate::formats::cgns::tree::Node;
use crate::mesh::{CellType, Cells, Lists, count_piece_from_zero};

/// The connectivity of a section that is still in the file.
#[derive(Clone, Copy)]
pub struct UnreadSolids<'t> {
    connectivity: Node<'t>,
    codes: Codes,
    cell_type: CellType,
    width: usize,
    node_count: usize,
}

impl<'t> UnreadSolids<'t> {
    /// Also returns the section, without its rows. Anything unusual is left to [`Section::read`].
    pub fn of(node: Node<'t>, codes: Codes, node_count: usize) -> Option<(Section<'t>, Self)> {
        let ElementType::Cell(cell_type) = codes.decode(*node.read::<i32>().ok()?.first()?)? else {
            return None;
        };
        let width = cell_type.node_count().filter(|_| cell_type.dimension() == 3)?;
        let (numbers, connectivity) = (element_numbers(node).ok()?, node.child("ElementConnectivity").ok()??);
        let count = (numbers.end - numbers.start) as usize;
        if !connectivity.suits_threads() || count.checked_mul(width)? != connectivity.value_count().ok()? {
            return None;
        }
        let (types, rows) = (Types::All(Some(cell_type)), Lists::default());
        let section = Section { node, numbers, types, rows, stored_count: count, first_stored: 0 };
        Some((section, Self { connectivity, codes, cell_type, width, node_count }))
    }

    fn read_into(self, section: Node, nodes: &mut [i32]) -> Result<()> {
        let read = |first, piece: &mut [i32]| {
            self.connectivity.with_reader(|reader| reader.read(first, piece))?;
            Ok(count_piece_from_zero(piece, 1, self.node_count as u32))
        };
        let all_exist = section.threads().each_piece(nodes, read).into_iter().collect::<Result<Vec<_>>>()?;
        if all_exist.contains(&false) {
            // The general reader names the element.
            Section::read(section, self.codes, 1..self.node_count as i64 + 1)?;
            return Err(section.with_node_path(error!(Io, "the file changed while it was read")));
        }
        Ok(())
    }
}

/// The cells of those groups that are unread, in turn.
pub fn read_solids(groups: &[ElementGroup]) -> Result<Cells> {
    let unread = groups.iter().filter_map(|group| Some((group, group.unread?)));
    let runs = memory::collect(unread.clone().map(|(group, solids)| (group.len(), solids.width)))?;
    let mut nodes = memory::zeroed(runs.iter().map(|(rows, width)| rows * width).sum())?;
    let mut types = memory::with_capacity(runs.iter().map(|(rows, _)| rows).sum())?;
    let mut rest = nodes.as_mut_slice();
    for (group, solids) in unread {
        let own;
        (own, rest) = rest.split_at_mut(group.len() * solids.width);
        solids.read_into(group.section.node, own)?;
        types.resize(types.len() + group.len(), solids.cell_type);
    }
    Ok(Cells::new(types, Lists::in_runs(&runs, nodes)?))
}
