//! The numbering of edges, which fields at edges depend on.

use crate::common::*;
use meshferry::{Builder, CellType, Mesh, PatchKind, Rows};

fn one_cell(cell_type: CellType, xyz: &[f64], stray_face: &[i32]) -> Mesh {
    let mut builder = Builder::new(cell_type.dimension(), 0).unwrap();
    builder.set_coordinates(3, xyz).unwrap();
    builder.add_cells(cell_type, &Vec::from_iter(0..cell_type.node_count().unwrap() as i32)).unwrap();
    if !stray_face.is_empty() {
        builder.add_patch("stray", 1, PatchKind::Contact, Rows::Width(3), stray_face).unwrap();
    }
    finish(builder)
}

#[test]
fn edges_are_numbered_as_the_faces_meet_them() {
    let mut xyz = vec![0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1.];
    xyz.extend([2.; 18]);
    let of_tetrahedron = [[0, 2], [1, 2], [0, 1], [1, 3], [0, 3], [2, 3]];
    assert_eq!(one_cell(CellType::TETRA_4, &xyz, &[]).edges().unwrap(), of_tetrahedron);
    assert_eq!(one_cell(CellType::TETRA_10, &xyz, &[]).edges().unwrap(), of_tetrahedron);
    assert_eq!(one_cell(CellType::TETRA_4, &xyz, &[4, 1, 0]).edges().unwrap()[6..], [[1, 4], [0, 4]]);
    // In a plane they are the faces, and keep their direction.
    assert_eq!(one_cell(CellType::TRI_3, &xyz[..9], &[]).edges().unwrap(), [[0, 1], [1, 2], [2, 0]]);
    assert_eq!(one_cell(CellType::TRI_3, &xyz[3..12], &[]).edges().unwrap(), [[0, 1], [1, 2], [0, 2]]);
    assert!(one_cell(CellType::BAR_2, &xyz, &[]).edges().unwrap().is_empty());
}

#[test]
fn a_dfise_file_has_the_edges_of_the_mesh_that_it_was_written_from() {
    for mesh in [read(DUCT), finish(l_prism_and_cube())] {
        assert_eq!(round_trip(&mesh, "a.grd", "").0.edges().unwrap(), mesh.edges().unwrap());
    }
}
