//! Fluent zones, their types and their names.

use super::samples::{strip, strip_with};
use crate::common::*;
use meshferry::{CellType, PatchKind};

#[test]
fn quadrilaterals_have_their_areas_and_zones() {
    let mesh = strip();
    assert_eq!((mesh.cell_types(), volumes(&mesh)), (&[CellType::QUAD_4; 3][..], &[2., 4., 6.][..]));
    assert_eq!(
        patches(&mesh),
        [("sides", PatchKind::Wall, 6), ("left", PatchKind::Inlet, 1), ("right", PatchKind::Outlet, 1)]
    );
    let right = &mesh.patches()[2];
    assert_eq!((right.id(), right.type_name(), right.type_code()), (16, "outflow", 36));
    assert_eq!((patch_area(&mesh, "left"), regions(&mesh)), ([-2., 0., 0.], vec![("air", &[0, 1, 2][..])]));
    assert_warnings(mesh.warnings(), &[]);
    assert_sound(&mesh);
}

#[test]
fn every_boundary_type_has_its_kind_by_code_and_by_word() {
    use PatchKind::*;
    let types = [
        (3, "wall", Wall),
        (4, "pressure-inlet inlet-vent intake-fan", Inlet),
        (5, "pressure-outlet exhaust-fan outlet-vent", Outlet),
        (7, "symmetry", Symmetry),
        (8, "periodic-shadow shadow", Periodic),
        (9, "pressure-far-field", FarField),
        (10, "velocity-inlet", Inlet),
        (12, "periodic", Periodic),
        (14, "fan porous-jump radiator", Internal),
        (20, "mass-flow-inlet", Inlet),
        (24, "interface", Interface),
        (36, "outflow", Outlet),
        (37, "axis", Axis),
        (99, "", Unspecified),
    ];
    for (code, words, kind) in types {
        let unnamed = strip_with(&[
            ("(a 9 9 a 2)", &format!("(a 9 9 {code:x} 2)")),
            ("(45 (10 velocity-inlet left)())", ""),
        ])
        .unwrap();
        assert_eq!(unnamed.patches()[1].kind(), kind, "{code}");
        // Fluent itself names no shadow.
        let expected = [
            (code != 8).then_some("the zones 10 have no name"),
            (kind == Periodic).then_some("no face pairs"),
        ];
        assert_warnings(unnamed.warnings(), &expected.into_iter().flatten().collect::<Vec<_>>());
        for word in words.split_whitespace() {
            let mesh = strip_with(&[("wall sides", &format!("{word} sides"))]).unwrap();
            assert_eq!((mesh.patches()[0].kind(), mesh.patches()[0].type_code()), (kind, 3), "{word}");
        }
    }
}

#[test]
fn sidedness_comes_from_the_faces() {
    let fan = strip_with(&[("interior inside", "fan inside")]).unwrap();
    assert_eq!(
        (patches(&fan)[0], fan.patch_faces(0).unwrap()),
        (("inside", PatchKind::Internal, 2), &[0, 1][..])
    );

    let loose = strip_with(&[("wall sides", "interior sides")]).unwrap();
    assert_warnings(loose.warnings(), &["interior zone \"sides\" has 6 boundary faces"]);
    let (copy, warnings) = round_trip(&loose, "a.msh", "");
    assert_warnings(&warnings, &["made a zone of type wall for 6 faces"]);
    assert_eq!(patches(&copy)[2], ("unassigned", PatchKind::Wall, 6));

    let stray = strip_with(&[("(13 (10 a a 24 2)(", "(13 (10 a b 24 2)(1 8 0 0")]).unwrap();
    assert_eq!(stray.patch_faces(2).unwrap(), [9, -1]);
    assert_warnings(stray.warnings(), &["\"right\" has 1 face beside no cell"]);
}

#[test]
fn a_declared_polygon_stays_one_and_a_wrong_type_is_reported() {
    let mesh = strip_with(&[("(12 (2 1 3 1 3))", "(12 (2 1 3 1 0)(7 1 3))")]).unwrap();
    assert_eq!(mesh.cell_types(), [CellType::POLYGON, CellType::QUAD_4, CellType::QUAD_4]);
    assert_warnings(
        mesh.warnings(),
        &["1 cell typed by their faces, which contradict the declared type; the first is cell 2"],
    );
}

const LEFT_OUT: [&str; 3] = [
    "left out 1 cell of the dead or inactive zone 8",
    "\"inside\" has 1 boundary face",
    "left out zone \"left\"",
];

#[test]
fn inactive_cells_that_are_no_parents_are_reported() {
    let mesh = strip_with(&[("(12 (2 1 3 1 3))", "(12 (8 1 1 20 3))(12 (2 2 3 1 3))")]).unwrap();
    assert_warnings(mesh.warnings(), &LEFT_OUT);
}

#[test]
fn zone_names_are_not_confused() {
    let shared_id = [("(12 (2 1", "(12 (4 1"), ("(45 (2 fluid", "(45 (4 fluid"), ("left)", "Inlet 2)")];
    let mesh = strip_with(&shared_id).unwrap();
    assert_eq!(
        (mesh.regions()[0].name(), mesh.patches()[0].name(), mesh.patches()[1].name()),
        ("air", "sides", "Inlet 2")
    );
}

#[test]
fn dead_cells_are_left_out_and_virtual_nodes_marked() {
    let dead = ("(12 (2 1 3 1 3))", "(12 (8 1 1 0 3))(12 (2 2 3 1 3))(10 (9 9 9 0 2)(7 7))");
    let mesh = strip_with(&[dead]).unwrap();
    assert_warnings(mesh.warnings(), &LEFT_OUT);
    assert_eq!((volumes(&mesh), regions(&mesh)), (&[4., 6.][..], vec![("air", &[0, 1][..])]));
    assert_eq!(patches(&mesh), [("sides", PatchKind::Wall, 4), ("right", PatchKind::Outlet, 1)]);
    assert_eq!(
        (mesh.node_count(), mesh.node_sets()[0].name(), mesh.node_sets()[0].nodes()),
        (9, "virtual", &[8][..])
    );
    assert_sound(&mesh);
    let (copy, _) = round_trip(&mesh, "a.msh", "binary=true");
    assert_same(&copy, &mesh);
    assert_warnings(copy.warnings(), &LEFT_OUT);
}

#[test]
fn a_boundary_mesh_has_its_faces_as_cells() {
    let text = "(2 3)(12 (0 0 0 0))(10 (1 1 5 2 3)(0 0 0 2 0 0 2 1 0 0 1 0 0 0 3))\
        (13 (2 1 1 3 4)(1 2 3 4 0 0))(13 (3 2 2 7 0)(3 1 5 2 0 0))(45 (2 wall deck)())(45 (3 symmetry sail)())";
    let mesh = parse("a.msh", text);
    assert_eq!(
        (mesh.cell_dimension(), mesh.cell_nodes().values(), volumes(&mesh)),
        (2, &[0, 1, 2, 3, 0, 4, 1][..], &[2., 3.][..])
    );
    assert_same(&round_trip(&mesh, "a.msh", "").0, &mesh);
    let (through_ugrid, _) = round_trip(&round_trip(&mesh, "a.ugrid", "").0, "a.msh", "");
    assert_same(&through_ugrid, &mesh);
    assert_eq!(
        through_ugrid.regions().iter().map(|region| region.kind()).collect::<Vec<_>>(),
        [PatchKind::Wall, PatchKind::Symmetry]
    );
}
