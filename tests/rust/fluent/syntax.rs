//! Fluent meshes: the syntax that real writers use, zones and their types, and what the writer makes.

use crate::common::*;
use meshferry::ErrorKind::{Format, Limit, Topology, Unsupported};
use meshferry::{Builder, CellType, Mesh, PatchKind, Rows};

fn strip_with(changes: &[(&str, &str)]) -> meshferry::Result<Mesh> {
    try_read("a.msh", changes.iter().fold(data("strip.msh"), |text, (old, new)| replaced(&text, old, new)))
}

fn strip() -> Mesh {
    strip_with(&[]).unwrap()
}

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
fn spellings_of_real_writers_give_the_same_mesh() {
    let original = strip();
    for change in [
        ("(13 (a 9 9 a 2)(\n5 1 1 0", "(13(A 9 9 A  0 ) \r\n ( 2 5 1 1 0"),
        ("(13 (a 9 9 a 2)(\n5 1 1 0", "(13 (a 9 9 a)(2 1 5 0 1"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 1))"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 1 0))"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 0 0)(3 3 3)())"),
        ("(12 (2 1 3 1 3))", "(12 (2 2 3 1 3))(12 (2 1 1 1 3)())(12 (9 4 3 1 3))"),
        ("(2 2)\n", ""),
        ("(2 2)\n", "(0 \"a 2\" pipe\")\n(0 \"C:\\runs\\\" ) (2 2)\n"),
        ("(10 (1 1 8 1 2)(\n0 0", "(10 (1 1 8 1)(\n0.0e+000 -0"),
        (
            "(10 (1 1 8 1 2)(\n0 0\n1 0\n3 0\n6 0\n0 2\n1 2\n3 2\n6 2",
            "(10 (7 5 8 2)(0 2 1 2 3 2 6 2))(10 (1 1 4 1)(0 0 1 0 3 0 6 0",
        ),
        (
            "(0 \"Three",
            "\u{feff}(0 it's 5\" wide\n (10 (id first last) (x y)))\n(1 'single')(0 \"C:\\runs\\\")\n(0 \":) Three",
        ),
        ("(45 (4 wall sides)())", "(39 (4 wall sides 1)((note . \"))\")))(39 (4 wall other-phase 2)())"),
        ("(45 (16 outflow right)())\n", "(45 (16 outflow right)())\0\0\x1a"),
    ] {
        let mesh = strip_with(&[change]).unwrap_or_else(|error| panic!("{change:?}: {error}"));
        assert_eq!(
            (mesh.coordinates(), mesh.faces().unwrap()),
            (original.coordinates(), original.faces().unwrap())
        );
        assert_eq!(
            (patches(&mesh), volumes(&mesh), mesh.regions().len()),
            (patches(&original), volumes(&original), 1)
        );
        assert_warnings(mesh.warnings(), &[]);
    }
    assert_same(&parse("a.txt", gzip(data("strip.msh").replace('\n', "\r\n").as_bytes())), &original);
}

#[test]
fn gzip_may_have_several_members_and_padding() {
    let text = data("strip.msh");
    let (start, end) = text.as_bytes().split_at(200);
    assert_same(&parse("a.gz", [gzip(start), gzip(b""), gzip(end), vec![0; 512]].concat()), &strip());
}

#[test]
fn face_zones_are_placed_by_their_indices() {
    let interior = "(13 (3 1 2 2 2)(\n2 6 1 2\n3 7 2 3\n))\n";
    assert_same(&strip_with(&[(interior, ""), ("(45 (2", &format!("{interior}(45 (2"))]).unwrap(), &strip());
}

#[test]
fn unknown_sections_are_skipped_and_listed() {
    let binary = "(3071 (1 2)\n())\")(End of Binary Section 3010)\n)\nEnd of Binary Section   3071)\n(71 (x \")\"))(2 2)";
    let mesh = strip_with(&[("(2 2)", binary)]).unwrap();
    assert_warnings(mesh.warnings(), &["skipped the unknown sections 71, 3071"]);
    assert_warnings(&round_trip(&mesh, "a.msh", "").1, &["dropped the unknown binary sections 3071"]);
    assert_warnings(round_trip(&mesh, "a.msh", "binary=true").0.warnings(), &["71, 3071"]);
}

/// A tetrahedron of volume 1 in binary. Its first real has the bytes of `)` and `(`.
fn binary_tetrahedron(big_endian: bool, [nodes, faces]: [u32; 2], ending: &str) -> Vec<u8> {
    let ordered = |mut bytes: Vec<u8>| {
        if big_endian {
            bytes.reverse();
        }
        bytes
    };
    let tiny = if nodes == 3010 { f64::from_bits(0x2829) } else { f32::from_bits(0x2829).into() };
    let real = |&x: &f64| {
        ordered(if nodes == 3010 { x.to_le_bytes().to_vec() } else { (x as f32).to_le_bytes().to_vec() })
    };
    let xyz: Vec<_> = [tiny, 0., 0., 1., 0., 0., 0., 2., 0., 0., 0., 3.].iter().flat_map(real).collect();
    let rows = [3, 1, 2, 3, 1, 0, 3, 1, 4, 2, 1, 0, 3, 2, 4, 3, 1, 0, 3, 3, 4, 1, 1, 0i32];
    let rows: Vec<_> = rows.iter().flat_map(|value| ordered(value.to_le_bytes().to_vec())).collect();
    let end = |number: u32| ending.replace('N', &number.to_string()).into_bytes();
    let start = format!("(2 3)(2012 (2 1 1 1 2)\nEnd of Binary Section 2012)\n({nodes} (1 1 4 1 3)\n(");
    let middle = format!("\n({faces} (3 1 4 3 0)(");
    [
        start.into(),
        xyz,
        end(nodes),
        middle.into(),
        rows,
        end(faces),
        b"(45 (2 solid s)())(45 (3 wall w)())".to_vec(),
    ]
    .concat()
}

#[test]
fn binary_sections_end_in_several_ways_and_mix_precisions() {
    for ending in [
        ")\nEnd of Binary Section   N)",
        "\n)\n\nEnd of Binary Section N)\n",
        "\nEnd of Binary Section  N))",
        "))",
    ] {
        for (big_endian, numbers) in [(false, [3010, 2013]), (false, [2010, 3013]), (true, [3010, 3013])] {
            let mesh = parse("a.msh", binary_tetrahedron(big_endian, numbers, ending));
            assert_close(volumes(&mesh), &[1.0]);
            // No warning of turned faces: the normals point into c0.
            assert_warnings(mesh.warnings(), &[]);
        }
    }
    let longer = binary_tetrahedron(false, [3010, 2013], "\0)\nEnd of Binary Section N)");
    assert_fails(try_read("a.msh", longer), Format, "expected the end of binary section 3010");
}

#[test]
fn faults_are_reported_with_their_line() {
    for (old, new, kind, message) in [
        ("7 6 2 0", "7 9 2 0", Format, "a.msh: line 26: face 7 of zone 4 names node 9; expected 1 to 8"),
        ("3 7 2 3", "3 7 2\n4", Format, "line 20: face 2 of zone 3 names cell 4; expected 0 to 3"),
        ("3 7 2 3", "3 7 2 2", Format, "line 19: face 2 of zone 3 has cell 2 on both sides"),
        (
            "a 2)(\n5 1",
            "a 0)(\n3 5 1 2",
            Format,
            "line 30: face 9 of zone a has 3 nodes in a mesh of dimension 2",
        ),
        ("3 7 2 3", "3 7 2 x", Format, "line 19: found \"x\"; expected a hexadecimal number in section 13"),
        ("3 7 2 3", "3 7 2 3 3", Format, "line 19: found \"3\"; expected the \")\" that ends the body"),
        ("6 2\n", "6\n", Format, "line 15: found \"))\"; expected a real number in section 10"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 1 0)(3\n9 3))", Format, "line 17: found the cell type 9"),
        (
            "(12 (2 1 3 1 3))",
            "(12 (2 1 3.0 1 3))",
            Format,
            "line 16: found \"(2 1 3.0 1 3)\"; expected the header",
        ),
        ("(12 (2 1 3 1 3))", "(12 (2 1 77359400 1 3))", Format, "10 faces cannot enclose 2000000000 cells"),
        ("(13 (3 1 2 2 2)", "(13 (3 1 77359400 2 2)", Format, "line 17: section 13 needs more bytes"),
        ("(13 (0 1 a 0))", "(13 (0 1 80000000 0))", Limit, "line 5: 2147483648 faces pass the limit"),
        ("(13 (0 1 a 0))", "(13 (0 1 c 0))", Format, "no zone holds the faces b to c"),
        ("(13 (a 9 9", "(13 (a 8 8", Format, "face zone a: face 8 is in another zone too"),
        ("(2 2)", "(2 4)", Format, "line 2: found \"4)\"; expected the dimension"),
        ("(2 2)", "(2 2) stray", Format, "line 2: found \"stray\""),
        ("right)())", "right)(", Format, "line 39: the file ends inside section 45"),
        ("3 7 2 3", "3 7 2 1", Topology, "a.msh: cell 1 is not closed by its 5 faces (2 open cells in all)"),
    ] {
        assert_fails(strip_with(&[(old, new)]), kind, message);
    }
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
fn a_rewrite_adds_the_dimension_and_a_new_layout_says_what_it_drops() {
    let folder = Folder::new();
    let mesh = strip_with(&[("(2 2)\n", ""), ("left)())", "left)((vmag . 3)))")]).unwrap();
    assert_warnings(&folder.write(&mesh, "a.msh", ""), &[]);
    assert!(folder.text("a.msh").contains("\n(2 2)\n(10 (0 "));
    assert_warnings(&folder.write(&mesh, "a.msh", "grid_only=true"), &["dropped the Scheme"]);
}

#[test]
fn a_flat_boundary_mesh_stays_one_through_ugrid() {
    let text =
        "(2 3)(10 (1 1 3 2 3)(0 0 0 2 0 0 2 1 0))(13 (2 1 1 a 3)(1 2 3 0 0))(45 (2 velocity-inlet jet)())";
    let (mesh, warnings) = round_trip(&round_trip(&parse("a.msh", text), "a.ugrid", "").0, "a.msh", "");
    assert_eq!((mesh.space_dimension(), mesh.regions()[0].kind(), warnings.len()), (3, PatchKind::Inlet, 0));
}

#[test]
fn exact_types_are_written_where_the_format_has_them_and_reported_where_not() {
    let mut builder = cubes([1, 1, 1]);
    add_plane(&mut builder, [1, 1, 1], 0, true, ("in", 1, PatchKind::Inlet));
    add_plane(&mut builder, [1, 1, 1], 1, false, ("slip", 2, PatchKind::Wall));
    builder.add_region("block", 3, &[0]).unwrap();
    builder.set_patch_type("in", "pressure-inlet", 7036).unwrap();
    builder.set_patch_type("slip", "", 3000).unwrap();
    builder.set_region_type("block", "solid", PatchKind::Unspecified).unwrap();
    let mesh = finish(builder);
    let (fluent, warnings) = round_trip(&mesh, "a.msh", "");
    assert_eq!(
        (fluent.patches()[0].type_name(), fluent.regions()[0].type_name()),
        ("pressure-inlet", "solid")
    );
    assert!(warnings[0].ends_with("not the exact type of \"slip\" (3000)"));
    let (ugrid, _) = round_trip(&mesh, "a.ugrid", "");
    assert_eq!([0, 1].map(|patch| ugrid.patches()[patch].type_code()), [7036, 3000]);
    assert!(round_trip(&ugrid, "a.msh", "").1[0].ends_with("\"in\" (7036), \"slip\" (3000)"));
    assert!(round_trip(&fluent, "a.ugrid", "").1[1].ends_with("exact type of \"in\" (pressure-inlet)"));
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

#[test]
fn text_reals_read_back_exactly() {
    let xy = [0.1 + 0.2, -5e-324, 1e22 / 3.0, f64::MIN_POSITIVE, 1.0 / 3.0, 123456789.12345679];
    let mut builder = Builder::new(2, 0).unwrap();
    builder.set_coordinates(2, &xy).unwrap();
    builder.add_cells(CellType::TRI_3, &[0, 1, 2]).unwrap();
    let mesh = finish(builder);
    assert_eq!(round_trip(&mesh, "a.msh", "").0.coordinates(), xy);
    let (single, warnings) = round_trip(&mesh, "a.msh", "binary=true precision=single");
    assert_eq!(single.coordinates(), xy.map(|value| f64::from(value as f32)));
    assert!(warnings[1].contains("rounded the reals to single precision"));
}

#[test]
fn polyhedra_and_mixed_zones_survive_text_and_binary() {
    for mesh in [finish(l_prism_and_cube()), read(DUCT)] {
        for settings in ["", "binary=true", "binary=true precision=single"] {
            let (copy, _) = round_trip(&mesh, "a.cas", settings);
            assert_eq!(
                (copy.cell_types(), &patches(&copy)[..mesh.patches().len()]),
                (mesh.cell_types(), &patches(&mesh)[..])
            );
            assert_close(volumes(&copy), volumes(&mesh));
            assert_warnings(copy.warnings(), &[]);
        }
    }
}

#[test]
fn the_writer_keeps_each_kind_that_fluent_has() {
    use PatchKind::*;
    for kind in
        [Wall, Inlet, Outlet, Symmetry, FarField, Periodic, Axis, Interface, Internal, Contact, Unspecified]
    {
        let mut builder = cubes([2, 1, 1]);
        add_plane(&mut builder, [2, 1, 1], usize::from(kind == Internal), true, ("it", 7, kind));
        let (copy, warnings) = round_trip(&finish(builder), "a.msh", "");
        let lost = [Contact, Unspecified].contains(&kind);
        assert_eq!(
            (patches(&copy)[0], copy.patches()[0].id()),
            (("it", if lost { Wall } else { kind }, 1), 7)
        );
        assert_eq!(warnings[0].contains("the type wall"), lost);
        assert_eq!(warnings[0].contains("no face pairs"), kind == Periodic);
    }
}

#[test]
fn the_writer_makes_zones_distinct_and_says_what_it_changed() {
    let size = [3, 1, 1];
    let mut builder = cubes(size);
    add_plane(&mut builder, size, 0, true, ("a b)", i64::MAX, PatchKind::Inlet));
    add_plane(&mut builder, size, 3, false, ("a_b_", 1, PatchKind::Wall));
    add_plane(&mut builder, size, 2, false, ("a_b_", 1, PatchKind::Wall));
    add_plane(&mut builder, size, 3, false, ("again", 2, PatchKind::Wall));
    builder.add_region("interior", 5, &[2, 0]).unwrap();
    let (copy, warnings) = round_trip(&finish(builder), "a.msh", "");
    let expected = [
        "dropped 1 face of patch \"again\"",
        "a zone of their own",
        "dropped \"again\"",
        "for 12 faces",
        "id of \"a b)\"",
        "to \"a_b__2\"",
        "renumbered the cells",
    ];
    assert_warnings(&warnings, &expected);
    let names: Vec<_> = patches(&copy).iter().map(|patch| (patch.0, patch.2)).collect();
    assert_eq!(names, [("a_b__2", 1), ("a_b_", 1), ("a_b__3", 1), ("unassigned", 12)]);
    // A zone is a range, so the cells have moved.
    assert_eq!(regions(&copy), [("interior", &[0, 1][..]), ("fluid", &[2])]);
    assert_eq!(
        copy.cell_geometry().unwrap().centroids.iter().step_by(3).collect::<Vec<_>>(),
        [&0.5, &2.5, &1.5]
    );
    assert_sound(&copy);
}

#[test]
fn high_order_cells_are_refused() {
    let mut builder = Builder::new(1, 0).unwrap();
    builder.set_coordinates(1, &[0., 2., 1.]).unwrap();
    builder.add_mixed_cells(&[CellType::BAR_3], Rows::Width(3), &[0, 1, 2]).unwrap();
    let folder = Folder::new();
    assert_fails(
        meshferry::write(&finish(builder), folder.path("a.msh"), &options("")),
        Unsupported,
        "1 BAR_3 cell",
    );
    assert!(folder.names().is_empty());
}
