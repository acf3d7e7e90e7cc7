//! The connectivity of polygons and polyhedra, worked out as it is written.

use std::borrow::Borrow;
use std::sync::Arc;

use crate::formats::cgns::document::{Content, DataType, Storage};
use crate::mesh::{FaceTable, Lists};

/// Rows that follow each other, each after its length unless `has_offsets`.
pub fn ragged<'a>(rows: Arc<dyn RaggedRows + 'a>, has_offsets: bool, greatest: usize) -> Content<'a> {
    let (count, extra) = (rows.count(), usize::from(!has_offsets));
    let (len, is_wide) = (rows.start(count) + extra * count, i32::try_from(greatest).is_err());
    let fill = move |first: usize, bytes: &mut [u8]| {
        let start = |row: usize| rows.start(row) + extra * row;
        let (mut row, mut beyond) = (0, count);
        while beyond - row > 1 {
            let middle = row.midpoint(beyond);
            (row, beyond) = if start(middle) <= first { (middle, beyond) } else { (row, middle) };
        }
        for (at, place) in (first..).zip(bytes.chunks_exact_mut(if is_wide { 8 } else { 4 })) {
            while at >= start(row + 1) {
                row += 1;
            }
            let value = (at - start(row))
                .checked_sub(extra)
                .map_or((start(row + 1) - at - 1) as i64, |column| rows.value(row, column));
            if is_wide {
                place.copy_from_slice(&value.to_ne_bytes())
            } else {
                place.copy_from_slice(&(value as i32).to_ne_bytes())
            }
        }
    };
    let data_type = if is_wide { DataType::I64 } else { DataType::I32 };
    Content { data_type, dimensions: vec![len], storage: Storage::Produced(Box::new(fill)) }
}

/// The values of a section whose elements differ in length.
pub trait RaggedRows: Send + Sync {
    fn count(&self) -> usize;
    /// The values before a row.
    fn start(&self, row: usize) -> usize;
    fn value(&self, row: usize, column: usize) -> i64;
}

/// Loops of nodes.
impl<L: Borrow<Lists> + Send + Sync> RaggedRows for L {
    fn count(&self) -> usize {
        self.borrow().len()
    }

    fn start(&self, row: usize) -> usize {
        self.borrow().span(row..row).start
    }

    fn value(&self, row: usize, column: usize) -> i64 {
        i64::from(self.borrow().row(row)[column]) + 1
    }
}

/// The faces of each cell, negative where they point into it.
pub struct SignedFaces<'a>(pub &'a Lists, pub &'a FaceTable);

impl RaggedRows for SignedFaces<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn start(&self, row: usize) -> usize {
        self.0.span(row..row).start
    }

    fn value(&self, row: usize, column: usize) -> i64 {
        let face = self.0.row(row)[column];
        (i64::from(face) + 1) * if self.1.cells[face as usize][0] == row as i32 { 1 } else { -1 }
    }
}
