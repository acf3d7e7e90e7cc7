//! Element sections in every layout, and those that are left out or refused.

use super::text::{CUBE_FACES, CUBES, QUADS, cubes_with, hexahedra, polyhedra, prefixed, section, two_cubes};
use crate::cgns::trees::{mesh_of, try_mesh_of};
use crate::common::*;
use meshferry::{CellType, ErrorKind, Mesh};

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
