//! The options order and polyhedra.

use crate::common::*;
use meshferry::{Builder, CellType, ErrorKind, Location, Mesh, PatchKind, Rows};

fn split(builder: Builder) -> Mesh {
    builder.finish(&options("polyhedra=split strict=true")).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn assert_conforms(mesh: &Mesh, size: f64, surface: f64) {
    assert_sound(mesh);
    assert!(
        mesh.cell_types().iter().all(|own| own.node_count().is_some())
            && volumes(mesh).iter().all(|&size| size > 1e-9)
    );
    let table = mesh.faces().unwrap();
    let length = |nodes| area_of(mesh, nodes).iter().map(|part| part * part).sum::<f64>().sqrt();
    let outside = table.nodes().iter().skip(table.interior_count()).map(length).sum();
    assert_close(&[volumes(mesh).iter().sum(), outside], &[size, surface]);
}

#[test]
fn order_one_keeps_the_corners_with_their_sets_and_values() {
    let mut builder = Builder::new(2, 0).unwrap();
    builder.set_coordinates(2, &[1., 0., 0., 0., 2., 0., 1.2, 1.2, 0., 2., 0., 1., 7., 7.]).unwrap();
    builder.add_cells(CellType::TRI_6, &[1, 2, 4, 0, 3, 5]).unwrap();
    builder.add_patch("floor", 1, PatchKind::Wall, Rows::Width(2), &[1, 2]).unwrap();
    builder.add_node_set("some", &[0, 4]).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field("n", Location::Nodes, None, 1, &[0., 1., 2., 3., 4., 5., 6.]).unwrap();
    mesh.add_field("few", Location::Nodes, Some(&[3, 2]), 1, &[30., 20.]).unwrap();
    mesh.add_field("f", Location::Faces, Some(&[0]), 1, &[9.]).unwrap();
    let folder = Folder::new();
    for name in ["a.msh", "a.ugrid", "a.grd"] {
        assert_fails(
            meshferry::write(&mesh, folder.path(name), &options("")),
            ErrorKind::Unsupported,
            "1 TRI_6 cell; set order=1",
        );
        assert_eq!(patch_area(&round_trip(&mesh, name, "order=1").0, "floor"), [0., -2., 0.]);
    }
    folder.write(&mesh, "a.cgns", "");
    let read_so = meshferry::read(folder.path("a.cgns"), &options("order=1 strict=true")).unwrap();
    assert_warnings(read_so.warnings(), &["dropped 3 high-order nodes"]);
    for linear in [read_so, round_trip(&mesh, "a.cgns", "order=1").0] {
        assert_eq!(linear.coordinates(), [0., 0., 2., 0., 0., 2., 7., 7.]);
        assert_eq!((linear.cell_types(), linear.node_sets()[0].nodes()), (&[CellType::TRI_3][..], &[2][..]));
        let values = |name| field(&linear, name).values();
        assert_eq!([values("n"), values("few"), values("f")], [&[1., 2., 4., 6.][..], &[20.], &[9.]]);
    }
}

#[test]
fn a_concave_polyhedron_splits_with_its_sets_and_values() {
    let mut builder = l_prism_and_cube();
    builder.add_region("bend", 1, &[0]).unwrap();
    builder.add_patch_faces("low", 1, PatchKind::Periodic, &[6, 11]).unwrap();
    builder.add_patch_faces("high", 2, PatchKind::Periodic, &[7, 12]).unwrap();
    let mut mesh = finish(builder);
    let heights = Vec::from_iter(mesh.coordinates().chunks(3).map(|point| point[2]));
    mesh.add_field("z", Location::Nodes, None, 1, &heights).unwrap();
    mesh.add_field("c", Location::Cells, None, 1, &[5., 6.]).unwrap();
    let (low, folder) = (mesh.patch_faces(0).unwrap().to_vec(), Folder::new());
    mesh.add_field("SV_FLUX", Location::Faces, Some(&low), 1, &[30., 10.]).unwrap();
    mesh.add_field("MassFlow", Location::Faces, Some(&low), 1, &[10., 10.]).unwrap();
    assert_fails(
        meshferry::write(&mesh, folder.path("a.ugrid"), &options("")),
        ErrorKind::Unsupported,
        "set polyhedra=split",
    );

    let (pieces, _) = round_trip(&mesh, "a.cgns", "polyhedra=split");
    assert_conforms(&pieces, 8., 28.);
    assert_eq!([patch_area(&pieces, "low"), patch_area(&pieces, "high")], [[0., 0., -4.], [0., 0., 4.]]);
    let (bend, values) = (pieces.regions()[0].cells(), |name| field(&pieces, name).values());
    assert_close(&[bend.iter().map(|&cell| volumes(&pieces)[cell as usize]).sum()], &[6.]);
    assert!(
        (0..pieces.cell_count())
            .all(|cell| values("c")[cell] == if bend.contains(&(cell as i32)) { 5. } else { 6. })
    );
    assert_close(values("z"), &Vec::from_iter(pieces.coordinates().chunks(3).map(|point| point[2])));
    // The first is per unit of area, and the second the total through a face.
    assert_eq!(values("MassFlow"), [10.; 5]);
    for (&face, &flow) in field(&pieces, "SV_FLUX").ids().unwrap().iter().zip(values("SV_FLUX")) {
        assert_close(
            &[flow],
            &[-10. * area_of(&pieces, pieces.faces().unwrap().nodes().row(face as usize))[2]],
        );
    }
}

/// An upright prism of height 1 on one loop, whose bottom is face 0 and whose top is face 1.
fn prism_on(outline: &[[f64; 2]]) -> Builder {
    let n = outline.len() as i32;
    let xyz =
        Vec::from_iter([0., 1.].into_iter().flat_map(|z| outline.iter().flat_map(move |&[x, y]| [x, y, z])));
    let mut faces = vec![((0..n).rev().collect(), [0, -1]), ((n..2 * n).collect(), [0, -1])];
    faces.extend((0..n).map(|a| (vec![a, (a + 1) % n, (a + 1) % n + n, a + n], [0, -1])));
    from_faces(3, &xyz, &faces)
}

#[test]
fn periodic_pairs_split_alike() {
    let mut builder = prism_on(&[[0., 0.], [2., 0.], [2., 1.], [1., 2.], [0., 1.]]);
    builder.add_patch_faces("low", 1, PatchKind::Periodic, &[0]).unwrap();
    builder.add_patch_faces("high", 2, PatchKind::Periodic, &[1]).unwrap();
    builder.add_periodic("low", "high").unwrap();
    let mesh = split(builder);
    let periodic = &mesh.periodics()[0];
    assert_eq!((periodic.faces().len(), periodic.nodes().len(), periodic.transform()[2][3]), (5, 6, 1.));
}

#[test]
fn a_cell_is_split_from_any_point_that_sees_all_of_it_or_else_refused() {
    let long_l = [[0., 0.], [9., 0.], [9., 1.], [1., 1.], [1., 9.], [0., 9.]];
    assert_conforms(&split(prism_on(&long_l)), 17., 70.);
    let u = [[0., 0.], [3., 0.], [3., 3.], [2., 3.], [2., 1.], [1., 1.], [1., 3.], [0., 3.]];
    assert_fails(
        prism_on(&u).finish(&options("polyhedra=split")),
        ErrorKind::Unsupported,
        "cannot split cell 0: no point",
    );

    let mut flat = Builder::new(2, 0).unwrap();
    flat.set_coordinates(2, u.as_flattened()).unwrap();
    flat.add_mixed_cells(&[CellType::POLYGON], Rows::Width(8), &[0, 1, 2, 3, 4, 5, 6, 7]).unwrap();
    assert_conforms(&split(flat), 7., 16.);
}

#[test]
fn nodes_that_hang_on_an_edge_reach_every_cell_around_it() {
    // Two cubes. The first has its face at y = 0 in halves, so node 12 hangs on the edge that both share.
    let plain = finish(cubes([2, 1, 1]));
    let xyz = [plain.coordinates(), &[1., 0., 0.5, 0., 0., 0.5]].concat();
    let mut faces = faces_of(&plain);
    faces.retain(|(nodes, _)| nodes[..] != [0, 1, 7, 6]);
    faces.extend([(vec![0, 1, 12, 13], [0, -1]), (vec![13, 12, 7, 6], [0, -1])]);
    let mesh = finish(from_faces(3, &xyz, &faces));
    assert_eq!(mesh.cell_types(), [CellType::POLYHEDRON, CellType::HEXA_8]);
    assert_conforms(&round_trip(&mesh, "a.ugrid", "polyhedra=split").0, 2., 10.);
}
