//! Unstructured CGNS zones, in every layout, as meshes.

use super::trees::{field, mesh_of, spaced, try_mesh_of};
use crate::common::*;
use meshferry::PatchKind::{Inlet, Interface, Outlet, Periodic, Symmetry, Unspecified, Wall};
use meshferry::{CellType, ErrorKind, Location, Mesh};

/// The six nodes of the three tetrahedra in the standard's examples 7-D and 7-E.
const THREE_TETRAHEDRA: &str = "Base CGNSBase_t 3 3
  Zone Zone_t 6 3 0
    * ZoneType_t \"Unstructured\"
    * GridCoordinates_t
      CoordinateX DataArray_t 0 1 0 0 1 1
      CoordinateY DataArray_t 0 0 1 0 1 1
      CoordinateZ DataArray_t 0 0 0 1 0 1
";
const FACES: [[i32; 3]; 10] = [
    [1, 3, 2],
    [1, 2, 4],
    [2, 3, 4],
    [1, 4, 3],
    [2, 3, 5],
    [2, 5, 6],
    [3, 6, 5],
    [2, 6, 3],
    [2, 6, 4],
    [3, 4, 6],
];
const PARENTS: [[i32; 4]; 10] = [
    [1, 0, 1, 0],
    [1, 0, 2, 0],
    [1, 3, 3, 1],
    [1, 0, 4, 0],
    [2, 0, 1, 0],
    [2, 0, 2, 0],
    [2, 0, 3, 0],
    [2, 3, 4, 2],
    [3, 0, 4, 0],
    [3, 0, 3, 0],
];

/// Two unit cubes along x, whose nodes run with x fastest.
fn two_cubes(zone: &str, shift: i32) -> String {
    let x = spaced((0..12).map(|node| node % 3 + shift));
    format!(
        "  {zone} Zone_t 12 2 0\n    * ZoneType_t \"Unstructured\"\n    * GridCoordinates_t\n      CoordinateX DataArray_t {x}
      CoordinateY DataArray_t 0 0 0 1 1 1 0 0 0 1 1 1\n      CoordinateZ DataArray_t 0 0 0 0 0 0 1 1 1 1 1 1\n"
    )
}
const CUBES: [&str; 2] = ["1 2 5 4 7 8 11 10", "2 3 6 5 8 9 12 11"];
/// West, middle, east, then the floor, roof, front and back of each cube.
const QUADS: [&str; 11] = [
    "1 7 10 4",
    "2 5 11 8",
    "3 6 12 9",
    "1 4 5 2",
    "7 8 11 10",
    "1 2 8 7",
    "4 10 11 5",
    "2 5 6 3",
    "8 9 12 11",
    "2 3 9 8",
    "5 11 12 6",
];
const CUBE_FACES: [&str; 2] = ["1 2 4 5 6 7", "-2 3 8 9 10 11"];

fn section(name: &str, code: i32, [first, last]: [usize; 2], connectivity: &str) -> String {
    format!(
        "    {name} Elements_t {code} 0\n      * IndexRange_t {first} {last}\n      ElementConnectivity DataArray_t {connectivity}\n"
    )
}

fn prefixed(prefix: i32, rows: &[&str]) -> String {
    rows.iter().map(|row| format!("{prefix} {row} ")).collect()
}

fn cubes_with(rest: &str) -> String {
    format!("Base CGNSBase_t 3 3\n{}{rest}", two_cubes("Zone", 0))
}

fn hexahedra() -> String {
    section("HEXA_8", 17, [1, 2], &CUBES.join(" "))
}

fn polyhedra() -> String {
    section("NGON_n", 22, [1, 11], &prefixed(4, &QUADS))
        + &section("NFACE_n", 23, [12, 13], &prefixed(6, &CUBE_FACES))
}

fn sorted_rows(rows: &meshferry::Lists) -> Vec<Vec<i32>> {
    let sorted = |row: &[i32]| Vec::from_iter(std::collections::BTreeSet::from_iter(row.iter().copied()));
    rows.iter().map(sorted).collect()
}

/// Each face's nodes with its cells, whichever owns it.
fn face_set(mesh: &Mesh) -> std::collections::BTreeSet<(Vec<i32>, i32, i32)> {
    let table = mesh.faces().unwrap();
    sorted_rows(table.nodes())
        .into_iter()
        .zip(table.cells())
        .map(|(nodes, &[a, b])| (nodes, a.min(b), a.max(b)))
        .collect()
}

#[test]
fn three_tetrahedra_are_the_same_cell_based_and_face_based() {
    let by_cells = mesh_of(
        &format!(
            "{THREE_TETRAHEDRA}    * ZoneElementsType_t \"CellBased\"\n{}",
            section("TETRA_4", 10, [1, 3], "1 2 3 4 2 5 3 6 2 6 3 4")
        ),
        "",
    );
    assert_close(volumes(&by_cells), &[1.0 / 6.0, 1.0 / 6.0, 1.0 / 3.0]);
    let column = |at: usize, shift: i32| spaced(PARENTS.map(|row| row[at] + shift * row[at].signum()));
    let flag = "    * ZoneElementsType_t \"FaceBased\"\n";
    let (triangles, polygons) = (
        section("Faces", 5, [1, 10], &spaced(FACES.concat())),
        section("Faces", 22, [1, 10], &spaced(FACES.iter().flat_map(|&[a, b, c]| [3, a, b, c]))),
    );
    for faces in [
        // As the example lists its parents, as libcgns stores them, and as polygons whose cells count on from them.
        format!("{flag}{triangles}      ParentData DataArray_t 4x10:{}", spaced(PARENTS.concat())),
        format!("{flag}{triangles}      ParentData DataArray_t 40:{}", spaced(PARENTS.concat())),
        format!(
            "{flag}{triangles}      ParentData DataArray_t {}",
            [0, 1, 2, 3].map(|at| column(at, 0)).join(" ")
        ),
        format!("{polygons}      ParentElements DataArray_t {} {}", column(0, 10), column(1, 10)),
    ] {
        let by_faces = mesh_of(&format!("{THREE_TETRAHEDRA}{faces}"), "");
        assert_eq!(
            (by_faces.cell_types(), sorted_rows(by_faces.cell_nodes())),
            (by_cells.cell_types(), sorted_rows(by_cells.cell_nodes()))
        );
        assert_eq!(
            (by_faces.coordinates(), face_set(&by_faces)),
            (by_cells.coordinates(), face_set(&by_cells))
        );
        assert_close(volumes(&by_faces), volumes(&by_cells));
        assert_sound(&by_faces);
        assert!(by_faces.warnings().is_empty() && by_faces.patches().is_empty(), "{:?}", by_faces.warnings());
    }
}

#[test]
fn every_layout_of_the_cells_gives_the_same_mesh() {
    let plain = mesh_of(&cubes_with(&hexahedra()), "");
    assert_close(volumes(&plain), &[1.0, 1.0]);
    let mixed = |code| section("HEXA_8", 20, [1, 2], &prefixed(code, &CUBES));
    let wide = format!("I8:{}", CUBES.join(" "));
    let with_rind =
        section("HEXA_8", 17, [1, 3], &format!("{} {0} {}", CUBES[0], CUBES[1])) + "      * Rind_t 1 0\n";
    for (stamp, sections) in [
        ("3.3", mixed(17)),
        ("4.2", mixed(17) + "      ElementStartOffset DataArray_t 0 9 18\n"),
        ("3.3", section("HEXA_8", 17, [1, 2], &wide)),
        ("1.1", section("HEXA_8", 17, [1, 2], &format!("8x2:{}", CUBES.join(" ")))),
        ("3.0", section("HEXA_8", 18, [1, 2], &CUBES.join(" "))),
        ("3.0", section("HEXA_8", 21, [1, 2], &prefixed(18, &CUBES))),
        ("3.0", hexahedra()),
        ("3.3", section("B", 17, [8, 8], CUBES[1]) + &section("A", 17, [7, 7], CUBES[0])),
        ("3.3", with_rind),
    ] {
        let mesh = mesh_of(&format!("stamp {stamp}\n{}", cubes_with(&sections)), "");
        assert_eq!(
            (mesh.cell_types(), mesh.cell_nodes()),
            (plain.cell_types(), plain.cell_nodes()),
            "{sections}"
        );
        assert_warnings(mesh.warnings(), &[]);
    }
    let offsets = |step: usize, rows: usize| {
        format!("      ElementStartOffset DataArray_t {}\n", spaced((0..=rows).map(|row| row * step)))
    };
    let new_layout = section("NGON_n", 22, [1, 11], &QUADS.join(" "))
        + &offsets(4, 11)
        + &section("NFACE_n", 23, [12, 13], &CUBE_FACES.join(" "))
        + &offsets(6, 2);
    for (stamp, sections, warnings) in [
        ("4.0", polyhedra(), &[][..]),
        ("2.4", polyhedra(), &[]),
        ("3.2", new_layout, &[]),
        ("3.3", replaced(&polyhedra(), "6 1 2 4 5 6 7 6 -2", "6 -1 -2 4 5 6 7 6 -2"), &["turned 2 faces"]),
    ] {
        let mesh = mesh_of(&format!("stamp {stamp}\n{}", cubes_with(&sections)), "");
        assert_eq!((mesh.cell_types(), face_set(&mesh)), (&[CellType::POLYHEDRON; 2][..], face_set(&plain)));
        assert_warnings(mesh.warnings(), warnings);
        assert_sound(&mesh);
    }
    let half = section("NGON_n", 22, [1, 11], &prefixed(4, &QUADS))
        + &section("NFACE_n", 23, [12, 12], &prefixed(6, &CUBE_FACES[..1]))
        + &section("HEXA_8", 17, [13, 13], CUBES[1]);
    let mesh = mesh_of(&cubes_with(&half), "");
    assert_eq!(
        (mesh.cell_types(), mesh.cell_nodes().row(1)),
        (&[CellType::POLYHEDRON, CellType::HEXA_8][..], plain.cell_nodes().row(1))
    );
    assert_eq!(face_set(&mesh), face_set(&plain));
}

#[test]
fn old_polygon_codes_and_every_fixed_type_are_read() {
    let zone = |nodes: usize, dimension: usize| {
        let array = |axis| format!("      Coordinate{axis} DataArray_t {}\n", spaced(0..nodes));
        format!(
            "Base CGNSBase_t {dimension} 3\n  Zone Zone_t {nodes} 1 0\n    * ZoneType_t \"Unstructured\"\n    * GridCoordinates_t\n{}",
            ["X", "Y", "Z"].map(array).concat()
        )
    };
    for (stamp, code, connectivity) in [
        ("2.5", 26, "1 2 3 4 5"),
        ("2.5", 20, "26 1 2 3 4 5"),
        ("3.1", 20, "27 1 2 3 4 5"),
        ("2.5", 21, "5 1 2 3 4 5"),
    ] {
        let mesh = mesh_of(
            &format!("stamp {stamp}\n{}{}", zone(5, 2), section("A", code, [1, 1], connectivity)),
            "",
        );
        assert_eq!(
            (mesh.cell_types(), mesh.cell_nodes().values()),
            (&[CellType::POLYGON][..], &[0, 1, 2, 3, 4][..])
        );
    }
    let fixed: Vec<_> = (0..57)
        .filter_map(CellType::from_code)
        .filter_map(|cell_type| Some((cell_type, cell_type.node_count()?)))
        .collect();
    assert_eq!(fixed.len(), 51);
    for (cell_type, nodes) in fixed {
        let mesh = mesh_of(
            &(zone(nodes, cell_type.dimension())
                + &section("A", 20, [1, 1], &format!("{} {}", cell_type.code(), spaced(1..=nodes)))),
            "",
        );
        assert_eq!((mesh.cell_types(), mesh.cell_nodes().values().len()), (&[cell_type][..], nodes));
        assert_same(&round_trip(&mesh, "a.adf", "").0, &mesh);
    }
}

fn boundary(name: &str, word: &str, points: &str) -> String {
    format!(
        "      {name} BC_t \"{word}\"\n{}",
        points.split('|').map(|line| format!("        {line}\n")).collect::<String>()
    )
}

#[test]
fn every_form_of_boundary_condition_gives_the_same_patch() {
    let faces = section("ends", 7, [3, 4], &[QUADS[2], QUADS[0]].join(" "));
    let at_faces = "* GridLocation_t \"FaceCenter\"";
    for (sections, points) in [
        (&faces, format!("{at_faces}|PointRange IndexRange_t 4 4")),
        (&faces, format!("{at_faces}|PointList IndexArray_t 4")),
        (&faces, "* GridLocation_t \"CellCenter\"|PointList IndexArray_t 4".into()),
        (&faces, "ElementList IndexArray_t 1:4".into()),
        (&faces, "ElementRange IndexRange_t 4 4".into()),
        (&section("west", 7, [3, 3], "1 4 10 7"), "PointRange IndexRange_t 3 3".into()),
        (&section("similar", 20, [3, 3], "7 1 7 10 4"), "PointList IndexArray_t 10 1 4 7".into()),
        (&String::new(), "PointList IndexArray_t 10 1 4 7".into()),
    ] {
        let mesh = mesh_of(
            &cubes_with(&format!(
                "{}{sections}    * ZoneBC_t\n{}",
                hexahedra(),
                boundary("west", "BCInflowSubsonic", &points)
            )),
            "",
        );
        assert_eq!(
            (patches(&mesh), patch_area(&mesh, "west")),
            (vec![("west", Inlet, 1)], [-1.0, 0.0, 0.0]),
            "{points}"
        );
        assert_eq!((mesh.patches()[0].type_name(), mesh.warnings().len()), ("BCInflowSubsonic", 0));
    }
}

#[test]
fn groups_become_patches_regions_and_node_sets_by_what_they_hold() {
    let sections = section("steel", 17, [1, 1], CUBES[0])
        + &section("air", 17, [2, 2], CUBES[1])
        + &section("east", 7, [3, 3], QUADS[2])
        + &section("rim", 3, [4, 4], "1 2")
        + &section("interior", 7, [5, 5], QUADS[1]);
    let sets = [
        boundary("flat", "BCSymmetryPlane", &format!("PointList IndexArray_t {}", spaced(1..=12))),
        boundary("west", "FamilySpecified", "PointList IndexArray_t 1 4 7 10|* FamilyName_t \"Hull\""),
        boundary("probe", "BCDirichlet", "PointList IndexArray_t 5"),
        boundary("hot", "UserDefined", "* GridLocation_t \"CellCenter\"|PointRange IndexRange_t 2 2"),
        boundary("broken", "BCWall", "* GridLocation_t \"FaceCenter\"|PointList IndexArray_t 99"),
    ];
    let text = cubes_with(&format!(
        "{sections}    * ZoneBC_t\n{}  Hull Family_t\n    FamBC FamilyBC_t \"BCWallViscous\"",
        sets.concat()
    ));
    let mesh = mesh_of(&text, "");
    assert_eq!(patches(&mesh), [("east", Unspecified, 1), ("flat", Symmetry, 8), ("west", Wall, 1)]);
    assert_eq!(regions(&mesh), [("hot", &[1][..]), ("steel", &[0]), ("air", &[1])]);
    assert_eq!(
        Vec::from_iter(mesh.node_sets().iter().map(|set| (set.name(), set.nodes()))),
        [("rim", &[0, 1][..]), ("probe", &[4])]
    );
    assert_warnings(mesh.warnings(), &["skipped \"broken\" of /Base/Zone: it names element 99"]);
    assert_eq!(
        (mesh.patches()[2].family(), patches(&mesh_of(&text, "families=true"))[2]),
        ("Hull", ("Hull", Wall, 1))
    );

    let mesh =
        mesh_of(&cubes_with(&format!("{sections}  east Family_t\n    * FamilyBC_t \"BCOutflow\"")), "");
    assert_eq!((patches(&mesh), mesh.node_sets()[0].nodes()), (vec![("east", Outlet, 1)], &[0, 1][..]));
}

#[test]
fn fields_follow_their_items() {
    let solutions = "    Start FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      Pressure DataArray_t 0 0
    End FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      * Rind_t 1 0\n      Pressure DataArray_t R4:9 1 2\n      Short DataArray_t 1 2
    Marks DiscreteData_t\n      PointList IndexArray_t 12 3\n      Flag DataArray_t 7 8
    Ends ZoneSubRegion_t 2\n      BCRegionName Descriptor_t \"ends\"\n      MassFlow DataArray_t 3.0 4.0\n      Heat DataArray_t 5.0 6.0
    * ZoneBC_t\n";
    let faces = section("QUAD_4", 7, [3, 4], &[QUADS[2], "1 4 10 7"].join(" "));
    let mesh = mesh_of(
        &cubes_with(&format!(
            "{}{faces}{solutions}{}",
            hexahedra(),
            boundary("ends", "BCWall", "ElementList IndexArray_t 3 4")
        )),
        "",
    );
    assert_warnings(mesh.warnings(), &["skipped /Base/Zone/End/Short"]);
    assert_eq!(
        (field(&mesh, "Pressure").values(), field(&mesh, "Start/Pressure").values()),
        (&[1.0, 2.0][..], &[0.0, 0.0][..])
    );
    assert_eq!(
        (field(&mesh, "Pressure").standard_name(), field(&mesh, "Pressure").ids()),
        ("Pressure", None)
    );
    assert_eq!(
        (field(&mesh, "Flag").location(), field(&mesh, "Flag").ids()),
        (Location::Nodes, Some(&[11, 2][..]))
    );
    let heat = field(&mesh, "Heat");
    assert_eq!(
        (heat.location(), heat.ids(), heat.values()),
        (Location::Faces, mesh.patch_faces(0).ok(), &[5.0, 6.0][..])
    );
    // The second element points inward, and the mesh's face outward.
    assert_eq!(field(&mesh, "MassFlow").values(), [3.0, -4.0]);
}

fn connection(donor: &str, lines: &str) -> String {
    let lines: String = lines.split('|').map(|line| format!("        {line}\n")).collect();
    format!("    * ZoneGridConnectivity_t\n      To{donor} GridConnectivity_t \"{donor}\"\n{lines}")
}

#[test]
fn zones_join_by_their_vertices_or_their_faces() {
    let one_to_one = "* GridConnectivityType_t \"Abutting1to1\"";
    let by_vertices =
        format!("{one_to_one}|PointList IndexArray_t 3 6 9 12|PointListDonor IndexArray_t 1 4 7 10");
    let by_faces = format!(
        "{one_to_one}|* GridLocation_t \"FaceCenter\"|PointList IndexArray_t 3|PointListDonor IndexArray_t 1"
    );
    for (first, second, lines) in [
        (hexahedra(), hexahedra(), &by_vertices),
        (polyhedra(), polyhedra(), &by_faces),
        (hexahedra(), polyhedra(), &by_vertices),
    ] {
        let nodal = |shift| {
            format!(
                "    Flow FlowSolution_t\n      Height DataArray_t {}\n",
                spaced((0..12).map(|node| node % 3 + shift))
            )
        };
        let text = format!(
            "{}{}{}{second}{}",
            cubes_with(&first),
            nodal(0) + &connection("Next", lines),
            two_cubes("Next", 2),
            nodal(2)
        );
        let mesh = mesh_of(&text, "");
        assert_eq!(
            (mesh.node_count(), mesh.faces().unwrap().interior_count(), mesh.patches().len()),
            (20, 3, 0)
        );
        assert_eq!(regions(&mesh), [("Zone", &[0, 1][..]), ("Next", &[2, 3])]);
        assert_eq!(
            field(&mesh, "Height").values(),
            Vec::from_iter(mesh.coordinates().iter().step_by(3).copied())
        );
        assert_warnings(mesh.warnings(), &[]);
        assert_sound(&mesh);

        let apart = mesh_of(&text, "join=false");
        assert_eq!(
            (apart.node_count(), patches(&apart), patch_area(&apart, "ToNext")),
            (24, vec![("ToNext", Interface, 1)], [1.0, 0.0, 0.0])
        );
        assert_eq!(mesh_of(&text, "zone=Next").coordinates()[0], 2.0);
        assert_fails(
            try_mesh_of(&text, "zone=Other"),
            ErrorKind::Argument,
            "no Zone_t named \"Other\"; it has [\"Zone\", \"Next\"]",
        );
    }
}

#[test]
fn a_connection_whose_sides_lie_apart_is_periodic_and_never_merged() {
    let lists = "* GridConnectivityType_t \"Abutting1to1\"|PointList IndexArray_t 1 4 7 10|PointListDonor IndexArray_t 3 6 9 12";
    let property = "* GridConnectivityProperty_t|  * Periodic_t|    Translation DataArray_t 2 0 0";
    for (lines, warnings) in [
        (format!("{lists}|{property}"), &[][..]),
        (lists.into(), &["took the connection \"ToZone\" for periodic"]),
    ] {
        let mesh = mesh_of(&cubes_with(&(hexahedra() + &connection("Zone", &lines))), "scale=0.5");
        assert_eq!(
            (mesh.node_count(), patches(&mesh)),
            (12, vec![("ToZone", Periodic, 1), ("ToZone_shadow", Periodic, 1)])
        );
        assert_eq!(
            (mesh.periodics()[0].nodes(), mesh.periodics()[0].transform().map(|row| row[3])),
            (&[[0, 2], [3, 5], [6, 8], [9, 11]][..], [1.0, 0.0, 0.0])
        );
        assert_warnings(mesh.warnings(), warnings);
    }
}

#[test]
fn a_list_of_every_node_leaves_connections_and_sections_their_faces() {
    let flat = format!(
        "    * ZoneBC_t\n{}",
        boundary("frontAndBack", "BCSymmetryPlane", &format!("PointList IndexArray_t {}", spaced(1..=12)))
    );
    let lists = "* GridConnectivityType_t \"Abutting1to1\"|PointList IndexArray_t 1 4 7 10|PointListDonor IndexArray_t 3 6 9 12";
    let sections = section("front", 7, [3, 3], QUADS[5]) + &section("interior_lid", 7, [4, 4], QUADS[4]);
    let mesh = mesh_of(&cubes_with(&(hexahedra() + &sections + &flat + &connection("Zone", lists))), "");
    assert_eq!(
        patches(&mesh),
        [
            ("interior_lid", Unspecified, 1),
            ("frontAndBack", Symmetry, 7),
            ("ToZone", Periodic, 1),
            ("ToZone_shadow", Periodic, 1)
        ]
    );
}

#[test]
fn a_guess_about_a_list_needs_good_grounds() {
    let lid =
        section("lid", 7, [1, 6], &QUADS[4..10].join(" ")) + &section("HEXA_8", 17, [7, 8], &CUBES.join(" "));
    let floor = boundary("floor", "BCWall", "* GridLocation_t \"Vertex\"|PointRange IndexRange_t 1 6");
    let others = boundary("west", "BCWall", "PointList IndexArray_t 1 4 7 10")
        + &boundary("none", "BCWall", "PointList IndexArray_t 0");
    let mesh = mesh_of(
        &cubes_with(&format!("{}    * ZoneBC_t\n{floor}{others}", replaced(&lid, QUADS[7], QUADS[10]))),
        "",
    );
    assert_eq!((patch_area(&mesh, "floor"), patch_area(&mesh, "west")), ([0.0, 0.0, -2.0], [-1.0, 0.0, 0.0]));
    assert_warnings(mesh.warnings(), &["skipped \"none\""]);
}

#[test]
fn zones_keep_their_families_and_agree_on_their_solutions() {
    let zone = |name, shift, family: &str, solutions: [(&str, i32); 2]| {
        let wall = boundary(
            "BC1",
            "BCWall",
            &format!("PointList IndexArray_t 1 2 4 5|* FamilyName_t \"{family}\"|* Ordinal_t 2"),
        );
        let solutions = solutions.map(|(name, value)| format!("    {name} FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      Density DataArray_t {value} {value}\n"));
        format!("{}{}{}    * ZoneBC_t\n{wall}", two_cubes(name, shift), hexahedra(), solutions.concat())
    };
    let zones =
        zone("A", 0, "Wing", [("Init", 0), ("End", 1)]) + &zone("B", 5, "Body", [("End", 1), ("Init", 0)]);
    let mesh = mesh_of(&format!("Base CGNSBase_t 3 3\n{zones}"), "");
    assert_eq!(
        Vec::from_iter(mesh.patches().iter().map(|patch| (patch.family(), patch.id()))),
        [("Wing", 2), ("Body", 1)]
    );
    assert_eq!(
        (field(&mesh, "Density").values(), field(&mesh, "Init/Density").values()),
        (&[1.0; 4][..], &[0.0; 4][..])
    );
}

#[test]
fn a_wall_on_both_sides_of_a_join_stays_thin() {
    let lines = "* GridConnectivityType_t \"Abutting1to1\"|PointList IndexArray_t 3 6 9 12|PointListDonor IndexArray_t 1 4 7 10";
    let wall = |name, face| {
        format!("    * ZoneBC_t\n{}", boundary(name, "BCWall", &format!("ElementList IndexArray_t {face}")))
    };
    let first = cubes_with(&(polyhedra() + &wall("hot", 3) + &connection("Next", lines)));
    let mesh = mesh_of(&(first + &two_cubes("Next", 2) + &polyhedra() + &wall("cold", 1)), "");
    assert_eq!((mesh.node_count(), mesh.faces().unwrap().interior_count()), (20, 2));
    assert_eq!((patch_area(&mesh, "hot"), patch_area(&mesh, "cold")), ([1.0, 0.0, 0.0], [-1.0, 0.0, 0.0]));
}

#[test]
fn high_order_zones_that_join_by_faces_share_every_node() {
    let zone = |name: &str, x: &str, edge: &str| {
        format!(
            "  {name} Zone_t 9 1 0\n    * ZoneType_t \"Unstructured\"\n    * GridCoordinates_t\n      CoordinateX DataArray_t {x}
      CoordinateY DataArray_t 0 0 2 2 0 1 2 1 1\n{}{}",
            section("QUAD_9", 9, [1, 1], &spaced(1..=9)),
            section("BAR_2", 3, [2, 2], edge)
        )
    };
    let lines = "* GridConnectivityType_t \"Abutting1to1\"|* GridLocation_t \"EdgeCenter\"|PointList IndexArray_t 2|PointListDonor IndexArray_t 2";
    let zones = zone("A", "0 2 2 0 1 2 1 0 1", "2 3")
        + &connection("B", lines)
        + &zone("B", "2 4 4 2 3 4 3 2 3", "4 1");
    let mesh = mesh_of(&format!("Base CGNSBase_t 2 2\n{zones}"), "");
    assert_eq!((mesh.node_count(), mesh.cell_nodes().row(1)[7]), (15, 5));
}

#[test]
fn what_holds_no_cells_is_passed_over() {
    let skin = two_cubes("Skin", 0)
        + &section("QUAD_4", 7, [1, 2], &QUADS[3..5].join(" "))
        + "      ParentElements DataArray_t 2x2:7 7 0 0\n";
    let empty = "  Idle Zone_t 0 0 0\n    * ZoneType_t \"Unstructured\"\n";
    let mesh =
        mesh_of(&(cubes_with(&(hexahedra() + &section("Mine", 1, [3, 3], "1 2 3"))) + &skin + empty), "");
    assert_eq!((mesh.node_count(), volumes(&mesh)), (12, &[1.0, 1.0][..]));
    assert_warnings(mesh.warnings(), &["skipped /Base/Zone/Mine", "skipped the zones \"Skin\""]);
    assert_fails(
        try_mesh_of(&cubes_with(&hexahedra()).replace("CoordinateY", "Other"), ""),
        ErrorKind::Format,
        "it has no CoordinateY",
    );
}

#[test]
fn writing_a_mesh_names_the_nodes_that_it_left_behind() {
    let scaled = "    Flow FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      Density DataArray_t 1 1\n        * DataConversion_t 1000.0 0.0\n  * Gravity_t";
    let mesh = mesh_of(&cubes_with(&(hexahedra() + scaled)), "");
    assert_warnings(
        &Folder::new().write(&mesh, "a.cgns", ""),
        &["dropped the CGNS nodes DataConversion_t, Gravity_t"],
    );
}

#[test]
fn an_open_polyhedron_is_kept_with_a_warning() {
    let mesh = mesh_of(&cubes_with(&replaced(&polyhedra(), "6 -2 3 8", "5 -2 8")), "");
    assert_warnings(
        mesh.warnings(),
        &["1 cell not closed by their faces, and so without a true size; the first is cell 2"],
    );
    assert_eq!((mesh.cell_count(), mesh.cell_nodes().row(1).len()), (2, 8));
}

#[test]
fn a_zone_that_cannot_be_trusted_is_refused_by_its_path() {
    let format = ErrorKind::Format;
    for (sections, kind, phrase) in [
        (
            replaced(&hexahedra(), "12 11", "13 11"),
            format,
            "/Base/Zone/HEXA_8/ElementConnectivity: element 2 names node 13; expected 1 to 12",
        ),
        (replaced(&hexahedra(), "t 1 2 5", "t 0 2 5"), format, "element 1 names node 0"),
        (
            replaced(&hexahedra(), "IndexRange_t 1 2", "IndexRange_t 1 2000000000"),
            format,
            "it has 16 values; expected 8 for each of 2000000000",
        ),
        (replaced(&hexahedra(), "17 0", "77 0"), format, "/Base/Zone/HEXA_8: 77 is no element type"),
        (section("A", 20, [1, 2], &prefixed(17, &[CUBES[0], "1 2"])), format, "it ends within element 2"),
        (
            section("A", 22, [1, 2], "1 2 3 4 5 6") + "      ElementStartOffset DataArray_t 0 7 6\n",
            format,
            "expected 3 offsets that rise from 0 to 6",
        ),
        (
            replaced(&polyhedra(), "6 -2 3", "6 -2 12"),
            format,
            "/Base/Zone/NFACE_n: a cell names element 12, which is no face",
        ),
        (replaced(&polyhedra(), "6 -2 3", "6 -2 2"), ErrorKind::Topology, "cell 13 names face 2"),
        (
            section("A", 17, [1, 1], CUBES[0]) + "    B -> gone.cgns:/B\n",
            ErrorKind::Io,
            "/Base/Zone/B: the link to /B in gone.cgns is broken",
        ),
        (String::new(), ErrorKind::Unsupported, "/Base: it has no zone with cells"),
    ] {
        assert_fails(try_mesh_of(&cubes_with(&sections), ""), kind, phrase);
    }
    let text = cubes_with(&hexahedra());
    assert_fails(
        try_mesh_of(&replaced(&text, "12 2 0", "13 2 0"), ""),
        format,
        "CoordinateX: its dimensions are [12]; expected [13]",
    );
    assert_fails(
        try_mesh_of(&replaced(&text, "12 2 0", "I8:4000000000 2 0"), ""),
        ErrorKind::Limit,
        "test.adf: /Base/Zone: 4000000000 nodes",
    );
    let mesh = mesh_of(&(text + "    Flow -> gone.cgns:/Flow\n"), "");
    assert_warnings(mesh.warnings(), &["skipped /Base/Zone/Flow: the link"]);
}
