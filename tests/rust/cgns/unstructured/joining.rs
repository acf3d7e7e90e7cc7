//! Several zones and their connections.

use super::text::{QUADS, boundary, connection, cubes_with, hexahedra, polyhedra, section, two_cubes};
use crate::cgns::trees::{mesh_of, try_mesh_of};
use crate::common::*;
use meshferry::ErrorKind;
use meshferry::PatchKind::{Interface, Periodic, Symmetry, Unspecified};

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
