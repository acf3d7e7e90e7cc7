//! Whether two meshes are the same.

use super::{patches, regions};
use meshferry::Mesh;

/// Every array and name of the two meshes is the same.
#[track_caller]
pub fn assert_same(one: &Mesh, other: &Mesh) {
    assert_eq!(one.coordinates(), other.coordinates());
    assert_eq!((one.cell_types(), one.cell_nodes()), (other.cell_types(), other.cell_nodes()));
    assert_eq!(one.faces().unwrap(), other.faces().unwrap());
    assert_eq!((patches(one), regions(one)), (patches(other), regions(other)));
    for patch in 0..one.patches().len() {
        assert_eq!(one.patch_faces(patch).unwrap(), other.patch_faces(patch).unwrap());
    }
}
