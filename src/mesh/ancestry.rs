//! How cells and faces relate beyond the face table: by refinement, and across non-conformal interfaces.

use super::Lists;

/// How the cells, or the faces, came from coarser ones.
///
/// The mesh holds the `n` leaves. Their ancestors are not in the mesh, and take the numbers from `n` on.
/// Both arrays are empty for a mesh that was not refined.
#[derive(Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tree {
    /// The parent of each leaf, then of each ancestor, or -1 for none.
    pub parents: Vec<i32>,
    /// Row `k` holds the children of ancestor `n + k`.
    pub children: Lists,
}

/// The pieces in which the two sides of non-conformal interfaces meet.
#[derive(Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overlaps {
    /// The two boundary faces that share each piece. The second is -1 where the first faces nothing.
    pub faces: Vec<[i32; 2]>,
    /// Each piece's area vector, out of the first face's cell and laid out like the coordinates.
    /// NaN where the file gives no geometry.
    pub area_vectors: Vec<f64>,
    /// Each piece's centre, likewise.
    pub centroids: Vec<f64>,
}
