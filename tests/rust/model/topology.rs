//! Faces, cells, orientation and geometry, against known values.

use crate::common::*;
use meshferry::{Builder, CellType, ErrorKind, Mesh, PatchKind, Rows};

fn one_cell(cell_type: CellType, columns: usize, xyz: &[f64]) -> Mesh {
    let nodes: Vec<_> = (0..xyz.len() / columns).collect();
    let mut builder = Builder::new(cell_type.dimension(), 0).unwrap();
    builder.set_coordinates(columns, xyz).unwrap();
    builder.add_mixed_cells(&[cell_type], Rows::Width(nodes.len()), &nodes).unwrap();
    finish(builder)
}

const SQUARE: [f64; 12] = [0., 0., 0., 2., 0., 0., 2., 2., 0., 0., 2., 0.];

#[test]
fn each_shape_has_its_textbook_size_and_centre() {
    let frustum = [&SQUARE[..], &[0.5, 0.5, 3., 1.5, 0.5, 3., 1.5, 1.5, 3., 0.5, 1.5, 3.]].concat();
    let cases: [(_, &[f64], f64, &[f64]); 8] = [
        (CellType::BAR_2, &[1., 4.], 3., &[2.5]),
        (CellType::TRI_3, &[0., 0., 3., 0., 0., 6.], 9., &[1., 2.]),
        (CellType::QUAD_4, &[0., 0., 4., 0., 3., 3., 1., 3.], 9., &[2., 4. / 3.]),
        (CellType::POLYGON, &[0., 0., 2., 0., 2., 1., 1., 1., 1., 2., 0., 2.], 3., &[5. / 6., 5. / 6.]),
        (CellType::TETRA_4, &[0., 0., 0., 2., 0., 0., 0., 3., 0., 0., 0., 4.], 4., &[0.5, 0.75, 1.]),
        (CellType::PYRA_5, &[&SQUARE[..], &[1., 1., 6.]].concat(), 8., &[1., 1., 1.5]),
        (
            CellType::PENTA_6,
            &[0., 0., 0., 3., 0., 0., 0., 3., 0., 0., 0., 2., 3., 0., 2., 0., 3., 2.],
            9.,
            &[1., 1., 1.],
        ),
        (CellType::HEXA_8, &frustum, 7., &[1., 1., 33. / 28.]),
    ];
    for (cell_type, xyz, size, centre) in cases {
        let mesh = one_cell(cell_type, centre.len(), xyz);
        assert_close(volumes(&mesh), &[size]);
        assert_close(&mesh.cell_geometry().unwrap().centroids, centre);
        if centre.len() > 1 {
            assert_sound(&mesh);
        }
    }
}

#[test]
fn faces_follow_the_cgns_order_and_have_true_centres() {
    let mesh = one_cell(CellType::PYRA_5, 3, &[0., 0., 0., 4., 0., 0., 3., 3., 0., 1., 3., 0., 2., 1., 5.]);
    let table = mesh.faces().unwrap();
    let faces: Vec<_> =
        mesh.cell_faces().unwrap().row(0).iter().map(|&face| table.nodes().row(face as usize)).collect();
    assert_eq!(faces, [&[0, 3, 2, 1][..], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]]);
    let geometry = mesh.face_geometry().unwrap();
    assert_close(&geometry.area_vectors[..6], &[0., 0., -9., 0., -10., 2.]);
    assert_close(&geometry.centroids[..6], &[2., 4. / 3., 0., 2., 1. / 3., 5. / 3.]);
}

#[test]
fn a_rebuilt_cell_lists_its_faces_in_the_order_of_its_sides() {
    let duct = read(DUCT);
    let mesh = finish(from_faces(3, duct.coordinates(), &faces_of(&duct)));
    let hexahedron = mesh.cell_nodes().row(9);
    for (&face, side) in
        mesh.cell_faces().unwrap().row(9).iter().zip([[0, 2], [0, 5], [1, 6], [2, 7], [0, 7], [4, 6]])
    {
        let nodes = mesh.faces().unwrap().nodes().row(face as usize);
        assert!(side.iter().all(|&corner| nodes.contains(&hexahedron[corner])));
    }
}

#[test]
fn a_mesh_far_from_the_origin_keeps_its_digits() {
    let xyz = [0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 3.].map(|value| value + 1e9);
    assert_eq!(volumes(&one_cell(CellType::TETRA_4, 3, &xyz)), [0.5]);
}

#[test]
fn a_high_order_cell_is_measured_by_its_corners() {
    let mesh = one_cell(CellType::TRI_6, 2, &[0., 0., 2., 0., 0., 2., 1., -0.3, 1., 1., 0., 1.]);
    assert_eq!(
        (volumes(&mesh), mesh.faces().unwrap().nodes().values()),
        (&[2.0][..], &[0, 1, 1, 2, 2, 0][..])
    );
}

#[test]
fn a_concave_polyhedron_is_rebuilt_and_measured() {
    let mesh = finish(l_prism_and_cube());
    assert_eq!(mesh.cell_types(), [CellType::POLYHEDRON, CellType::HEXA_8]);
    assert_eq!(mesh.cell_nodes().row(0), [0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13]);
    assert_close(volumes(&mesh), &[6., 2.]);
    assert_close(&mesh.cell_geometry().unwrap().centroids, &[5. / 6., 5. / 6., 1., 2.5, 0.5, 1.]);
    assert_warnings(mesh.warnings(), &[]);
    assert_sound(&mesh);
}

#[test]
fn faces_that_point_the_wrong_way_are_turned() {
    let original = finish(l_prism_and_cube());
    let mut faces = faces_of(&original);
    faces.iter_mut().step_by(2).for_each(|(nodes, _)| nodes.reverse());
    let mesh = finish(from_faces(3, original.coordinates(), &faces));
    assert_warnings(mesh.warnings(), &["turned 7 faces"]);
    assert_close(volumes(&mesh), &[6., 2.]);
    assert_sound(&mesh);
}

#[test]
fn a_cell_that_lacks_a_face_is_refused() {
    for original in [finish(l_prism_and_cube()), read(DUCT)] {
        let faces = faces_of(&original);
        for missing in 0..faces.len() {
            let builder =
                from_faces(3, original.coordinates(), &[&faces[..missing], &faces[missing + 1..]].concat());
            let owner = faces[missing].1[0];
            assert_fails(
                builder.finish(&options("")),
                ErrorKind::Topology,
                &format!("cell {owner} is not closed"),
            );
        }
    }
}

#[test]
fn a_polygon_is_one_loop() {
    let xy = [0., 0., 1., 0., 0., 1., 5., 0., 6., 0., 5., 1.];
    let edges = [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]].map(|edge| (edge.to_vec(), [0, -1]));
    assert_fails(
        from_faces(2, &xy, &edges).finish(&options("")),
        ErrorKind::Topology,
        "cell 0 is not closed by its 6 faces",
    );
}

#[test]
fn lines_have_points_for_faces() {
    let points = [(vec![2], [1, -1]), (vec![0], [1, 0]), (vec![1], [-1, 0])];
    let mesh = finish(from_faces(1, &[1., 0., 4.], &points));
    assert_eq!(mesh.cell_nodes().values(), [1, 0, 0, 2]);
    assert_eq!(mesh.faces().unwrap().cells(), [[1, 0], [1, -1], [0, -1]]);
    assert_eq!(volumes(&mesh), [1., 3.]);
    assert_eq!(mesh.face_geometry().unwrap().area_vectors, [-1., 1., -1.]);

    let mut builder = Builder::new(1, 0).unwrap();
    builder.set_coordinates(1, &[1., 0., 4.]).unwrap();
    builder.add_cells(CellType::BAR_2, &[1, 0, 0, 2]).unwrap();
    builder.add_patch("anode", 1, PatchKind::Contact, Rows::Width(1), &[2]).unwrap();
    let mesh = finish(builder);
    assert_eq!(mesh.faces().unwrap().cells(), [[0, 1], [0, -1], [1, -1]]);
    assert_eq!(mesh.patch_faces(0).unwrap(), [2]);
}

#[test]
fn mirrored_cells_stay_as_stored_but_their_faces_point_out() {
    let duct = read(DUCT);
    let build = |mirrored: &dyn Fn(usize) -> bool| {
        let mut builder = Builder::new(3, 0).unwrap();
        builder.set_coordinates(3, duct.coordinates()).unwrap();
        for (cell, (&cell_type, nodes)) in duct.cell_types().iter().zip(duct.cell_nodes().iter()).enumerate()
        {
            let mut nodes = nodes.to_vec();
            match nodes.len() {
                _ if !mirrored(cell) => {}
                4 | 5 => nodes.swap(0, 2),
                len => nodes.rotate_left(len / 2),
            }
            builder.add_cells(cell_type, &nodes).unwrap();
        }
        builder
    };
    for (mirrored, count) in [(&(|_| true) as &dyn Fn(usize) -> bool, 10), (&|cell| cell % 3 == 0, 4)] {
        let mesh = finish(build(mirrored));
        assert!(volumes(&mesh).iter().enumerate().all(|(cell, &volume)| (volume < 0.0) == mirrored(cell)));
        assert_sound(&mesh);

        let oriented = build(mirrored).finish(&options("orient=true")).unwrap();
        assert_warnings(oriented.warnings(), &[&format!("mirrored {count} cells")]);
        assert_close(volumes(&oriented), volumes(&duct));
        assert_sound(&oriented);
    }
}

#[test]
fn a_folded_cell_keeps_the_orientation_of_its_neighbours() {
    // The middle node has crossed the square's lower edge.
    let xy = [0., 0., 2., 0., 2., 2., 0., 2., 1., -0.5];
    let mut builder = Builder::new(2, 0).unwrap();
    builder.set_coordinates(2, &xy).unwrap();
    builder.add_cells(CellType::TRI_3, &[0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4]).unwrap();
    let by_cells = finish(builder);
    let by_faces = finish(from_faces(2, &xy, &faces_of(&by_cells)));
    assert_warnings(by_faces.warnings(), &["1 cell folded over, with a negative size; the first is cell 0"]);
    assert_eq!(volumes(&by_faces), [-0.5, 1., 2.5, 1.]);
    assert_eq!(by_faces.faces().unwrap(), by_cells.faces().unwrap());
}

#[test]
fn three_cells_on_one_face_are_an_error_except_on_a_curved_surface() {
    let fan = |z: f64| {
        let mut builder = Builder::new(2, 1).unwrap();
        builder.set_coordinates(3, &[0., 0., 0., 2., 0., 0., 0., 1., 0., 0., -1., 0., 0., 0., z]).unwrap();
        builder.add_cells(CellType::TRI_3, &[1, 2, 3, 2, 1, 4, 1, 2, 5]).unwrap();
        finish(builder)
    };
    assert_fails(fan(0.0).faces(), ErrorKind::Topology, "the face on nodes 1, 2 belongs to cells 1, 2, 3");
    let sheets = fan(3.0);
    assert_eq!((sheets.faces().unwrap().len(), sheets.faces().unwrap().interior_count()), (9, 0));
    assert_eq!(volumes(&sheets), [1., 1., 3.]);
    // The upright sheet's edge on the x axis points down, in its own plane.
    assert_close(&sheets.face_geometry().unwrap().area_vectors[18..21], &[0., 0., -2.]);
}

#[test]
fn a_collapsed_hexahedron_has_the_faces_of_a_prism() {
    let mut builder = Builder::new(3, 0).unwrap();
    builder
        .set_coordinates(
            3,
            &[0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1., 1., 0., 1., 0., 1., 1., 0., 0., 2.],
        )
        .unwrap();
    builder.add_cells(CellType::HEXA_8, &[0, 1, 2, 2, 3, 4, 5, 5]).unwrap();
    builder.add_cells(CellType::TETRA_4, &[3, 4, 5, 6]).unwrap();
    builder.add_patch("floor", 1, PatchKind::Wall, Rows::Width(4), &[0, 1, 2, 2]).unwrap();
    let mesh = finish(builder);
    assert_eq!((mesh.faces().unwrap().len(), mesh.faces().unwrap().interior_count()), (8, 1));
    assert_close(&patch_area(&mesh, "floor"), &[0., 0., -0.5]);
    assert_sound(&mesh);
    let (copy, _) = round_trip(&mesh, "a.msh", "");
    assert_eq!((copy.cell_types(), copy.warnings()), (&[CellType::PENTA_6, CellType::TETRA_4][..], &[][..]));
}

#[test]
fn patch_faces_are_matched_whichever_way_they_were_given() {
    let size = [2, 2, 1];
    let mut builder = cubes(size);
    add_plane(&mut builder, size, 0, false, ("left", 1, PatchKind::Inlet));
    add_plane(&mut builder, size, 2, false, ("right", 2, PatchKind::Outlet));
    add_plane(&mut builder, size, 1, true, ("fan", 3, PatchKind::Internal));
    builder.add_patch("stray", 4, PatchKind::Wall, Rows::Width(3), &[8, 0, 9]).unwrap();
    let mesh = finish(builder);
    assert_eq!(["left", "right", "fan"].map(|name| patch_area(&mesh, name)[0]), [-2., 2., 2.]);
    assert_eq!(mesh.faces().unwrap().interior_count(), 4);
    assert_eq!(
        (mesh.patch_faces(3).unwrap(), mesh.patch_nodes(3).unwrap().values()),
        (&[-1][..], &[8, 0, 9][..])
    );
    assert_sound(&mesh);
}

#[test]
fn a_wall_and_its_shadow_stay_two_faces_in_every_format() {
    let size = [2, 1, 1];
    let mut builder = cubes(size);
    add_plane(&mut builder, size, 1, true, ("back", 1, PatchKind::Wall));
    add_plane(&mut builder, size, 1, false, ("front", 2, PatchKind::Wall));
    let mesh = finish(builder);
    for mesh in [&mesh, &round_trip(&mesh, "a.ugrid", "").0, &round_trip(&mesh, "a.msh", "").0] {
        let table = mesh.faces().unwrap();
        assert_eq!((table.len(), table.interior_count()), (12, 0));
        assert_eq!(
            [0, 1].map(|patch| table.cells()[mesh.patch_faces(patch).unwrap()[0] as usize]),
            [[1, -1], [0, -1]]
        );
        assert_sound(mesh);
    }
}

#[test]
fn a_node_shared_by_very_many_cells_is_no_trouble() {
    let count = 200_000;
    let rim = (0..count)
        .flat_map(|at| <[f64; 2]>::from((at as f64 * std::f64::consts::TAU / count as f64).sin_cos()));
    let mut builder = Builder::new(2, 0).unwrap();
    builder.set_coordinates(2, &[0., 0.].into_iter().chain(rim).collect::<Vec<_>>()).unwrap();
    builder
        .add_cells(
            CellType::TRI_3,
            &(0..count).flat_map(|at| [0, (at + 1) % count + 1, at + 1]).collect::<Vec<_>>(),
        )
        .unwrap();
    let fan = finish(builder);
    assert_eq!(fan.faces().unwrap().interior_count(), count);

    let rim: Vec<_> = faces_of(&fan).into_iter().skip(count).map(|(nodes, _)| (nodes, [0, -1])).collect();
    let disc = finish(from_faces(2, fan.coordinates(), &rim));
    assert_close(volumes(&disc), &[std::f64::consts::PI]);
    assert_eq!(disc.cell_faces().unwrap().row(0).len(), count);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let folder = Folder::new();
    let meshes = ["threads=1", "threads=5"].map(|threads| {
        folder.write(
            &cubes([40, 30, 30]).finish(&options(threads)).unwrap(),
            &format!("{threads}.msh"),
            threads,
        );
        meshferry::read(folder.path(&format!("{threads}.msh")), &options(threads)).unwrap()
    });
    assert!(folder.bytes("threads=1.msh") == folder.bytes("threads=5.msh"));
    assert_same(&meshes[0], &meshes[1]);
    assert!(meshes.iter().all(|mesh| volumes(mesh) == [1.0; 36_000]));
}

/// Two hexahedra in a sector of a ring about an axis that is parallel to z and passes through (5, 7).
fn sector(degrees: f64) -> Builder {
    let corners = lattice([3, 2, 2]).flat_map(|(z, side, radius)| {
        let (sin, cos) = (side as f64 * degrees + 10.0).to_radians().sin_cos();
        [5.0 + (radius + 1) as f64 * cos, 7.0 + (radius + 1) as f64 * sin, z as f64]
    });
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, &corners.collect::<Vec<_>>()).unwrap();
    builder.add_cells(CellType::HEXA_8, &[0, 1, 4, 3, 6, 7, 10, 9, 1, 2, 5, 4, 7, 8, 11, 10]).unwrap();
    builder
}

#[test]
fn a_periodic_rotation_is_found_from_the_geometry() {
    // One square face alone fits four rotations.
    for faces in [1, 2] {
        let mut builder = sector(60.0);
        builder
            .add_patch("low", 1, PatchKind::Periodic, Rows::Width(4), &[0, 1, 7, 6, 1, 2, 8, 7][..4 * faces])
            .unwrap();
        builder
            .add_patch(
                "high",
                2,
                PatchKind::Periodic,
                Rows::Width(4),
                &[10, 9, 3, 4, 4, 5, 11, 10][..4 * faces],
            )
            .unwrap();
        builder.add_periodic("low", "high").unwrap();
        let mesh = finish(builder);
        assert_warnings(mesh.warnings(), &[]);
        let (sin, cos) = 60f64.to_radians().sin_cos();
        let expected =
            [cos, -sin, 0., 5. - 5. * cos + 7. * sin, sin, cos, 0., 7. - 5. * sin - 7. * cos, 0., 0., 1., 0.];
        for mesh in [&mesh, &round_trip(&mesh, "a.msh", "binary=true").0] {
            let periodic = &mesh.periodics()[0];
            assert_close(periodic.transform().as_flattened(), &expected);
            assert_eq!((periodic.patches(), periodic.nodes().len()), ([0, 1], 2 + 2 * faces));
            assert!(periodic.nodes().iter().all(|[node, image]| image - node == 3));
        }
    }
}

#[test]
fn a_periodic_pair_that_is_no_rigid_image_is_reported() {
    let mut builder = sector(60.0);
    builder.add_patch("inner", 1, PatchKind::Periodic, Rows::Width(4), &[0, 3, 9, 6]).unwrap();
    builder.add_patch("outer", 2, PatchKind::Periodic, Rows::Width(4), &[2, 5, 11, 8]).unwrap();
    builder.add_periodic("inner", "outer").unwrap();
    assert_warnings(finish(builder).warnings(), &["\"outer\" is no rigid image of \"inner\""]);
}

#[test]
fn a_face_with_any_one_wrong_node_leaves_its_cell_open() {
    let duct = read(DUCT);
    let xyz = [duct.coordinates(), &[9.0, 7.0, 5.0]].concat();
    for (face, (nodes, _)) in faces_of(&duct).into_iter().enumerate() {
        for at in 0..nodes.len() {
            let mut faces = faces_of(&duct);
            faces[face].0[at] = duct.node_count() as i32;
            assert_fails(from_faces(3, &xyz, &faces).finish(&options("")), ErrorKind::Topology, "not closed");
        }
    }
}
