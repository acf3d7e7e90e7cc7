//! Structured CGNS zones as meshes.

use super::trees::{BASE, at, block, grow, mesh_of, try_mesh_of};
use crate::common::*;
use meshferry::PatchKind::{Inlet, Interface, Periodic, Wall};
use meshferry::cgns::GridLocation;
use meshferry::{CellType, ErrorKind};

fn one_to_one(name: &str, donor: &str, [range, donor_range, transform]: [&str; 3]) -> String {
    format!(
        "      {name} GridConnectivity1to1_t \"{donor}\"\n        PointRange IndexRange_t {range}
        PointRangeDonor IndexRange_t {donor_range}\n        * int[IndexDimension] {transform}\n"
    )
}

fn side(name: &str, location: &str, range: &str) -> String {
    format!(
        "      {name} BC_t \"BCWall\"\n        * GridLocation_t \"{location}\"\n        PointRange IndexRange_t {range}\n"
    )
}

#[test]
fn blocks_of_any_dimension_and_handedness_come_out_positive() {
    for sign in [1.0, -1.0] {
        let walls = |ranges: &[&str]| {
            format!(
                "    * ZoneBC_t\n{}",
                String::from_iter(ranges.iter().enumerate().map(|(at, range)| side(
                    &format!("w{at}"),
                    "Vertex",
                    range
                )))
            )
        };
        let line =
            format!("Base CGNSBase_t 1 1\n{}{}", block("A", &[4], |[i, ..]| [sign * i]), walls(&["4 4"]));
        let plane = format!(
            "Base CGNSBase_t 2 2\n{}{}",
            block("A", &[4, 3], |[i, j, _]| [sign * i, j]),
            walls(&["4 1 4 3", "4 1 1 1"])
        );
        let sheet = format!(
            "{BASE}{}{}",
            block("A", &[4, 1, 3], |[i, _, k]| [sign * i, k, 5.0]),
            walls(&["4 1 1 4 1 3"])
        );
        let solid = format!(
            "{BASE}{}{}",
            block("A", &[4, 3, 2], |[i, j, k]| [sign * i, j, k]),
            walls(&["4 1 1 4 3 2", "1 1 1 4 1 2"])
        );
        for (text, cell_type, count) in [
            (line, CellType::BAR_2, 3),
            (plane, CellType::QUAD_4, 6),
            (sheet, CellType::QUAD_4, 6),
            (solid, CellType::HEXA_8, 6),
        ] {
            let mesh = mesh_of(&text, "");
            assert_eq!(
                (mesh.cell_types(), volumes(&mesh)),
                (&vec![cell_type; count][..], &vec![1.0; count][..]),
                "{text}"
            );
            assert_eq!(mesh.cell_geometry().unwrap().centroids[mesh.space_dimension()], sign * 1.5);
            if count == 3 {
                assert_eq!(mesh.patch_nodes(0).unwrap().values(), [3]);
                continue;
            }
            assert_sound(&mesh);
            assert_close(&patch_area(&mesh, "w0"), &[2.0 * sign, 0.0, 0.0]);
            mesh.patches()
                .get(1)
                .into_iter()
                .for_each(|_| assert_close(&patch_area(&mesh, "w1"), &[0.0, -3.0, 0.0]));
        }
    }
}

#[test]
fn every_way_to_name_a_side_gives_its_vertices_and_faces() {
    let zone = block("A", &[4, 3, 3], |index| index);
    for (location, range) in [
        ("Vertex", "4 1 1 4 3 3"),
        ("FaceCenter", "4 1 1 4 3 3"),
        ("FaceCenter", "4 1 1 4 2 2"),
        ("IFaceCenter", "4 1 1 4 2 2"),
        ("IFaceCenter", "4 1 1 4 3 3"),
        ("CellCenter", "3 1 1 3 2 2"),
    ] {
        let text = format!("{BASE}{zone}    * ZoneBC_t\n{}", side("east", location, range));
        let mesh = mesh_of(&text, "");
        assert_eq!(
            (patches(&mesh), patch_area(&mesh, "east")),
            (vec![("east", Wall, 4)], [4.0, 0.0, 0.0]),
            "{location}"
        );
        let alone = at(&grow(&text, ""), "Base/A").read_zone(&options("")).unwrap();
        let points = alone.boundaries()[0].points();
        assert_eq!(
            (points.location(), points.range()),
            (GridLocation::Vertex, Some(&[3, 0, 0, 3, 2, 2][..]))
        );
    }
    let lists = "      faces BC_t \"BCWall\"\n        * GridLocation_t \"KFaceCenter\"\n        PointList IndexArray_t 1 1 3 3 2 3
      corners BC_t \"BCInflow\"\n        PointList IndexArray_t 1 1 1 1 2 1 1 1 2 1 2 2\n";
    let others = side("edge", "Vertex", "1 1 1 4 1 1")
        + &side("core", "CellCenter", "2 1 1 2 2 2")
        + &side("beyond", "Vertex", "5 1 1 5 3 3");
    let mesh = mesh_of(&format!("{BASE}{zone}    * ZoneBC_t\n{lists}{others}"), "");
    assert_eq!(patches(&mesh), [("faces", Wall, 2), ("corners", Inlet, 1)]);
    assert_eq!(
        (patch_area(&mesh, "faces"), patch_area(&mesh, "corners")),
        ([0.0, 0.0, 2.0], [-1.0, 0.0, 0.0])
    );
    assert_eq!(
        (regions(&mesh)[1], mesh.node_sets()[0].nodes()),
        (("core", &[1, 4, 7, 10][..]), &[0, 1, 2, 3][..])
    );
    assert_warnings(mesh.warnings(), &["skipped \"beyond\" of /Base/A: its indices run from [5, 1, 1]"]);
}

#[test]
fn blocks_join_under_any_transform_even_one_with_a_wrong_sign() {
    // The second block's i runs down y, its j along z, and its k along x.
    let (first, second) =
        (block("A", &[2, 3, 4], |index| index), block("B", &[3, 4, 2], |[i, j, k]| [1.0 + k, 2.0 - i, j]));
    for parts in [
        ["2 1 1 2 3 4", "3 1 1 1 4 1", "3 -1 2"],
        ["2 3 4 2 1 1", "1 4 1 3 1 1", "3 -1 2"],
        ["2 1 1 2 3 4", "3 1 1 1 4 1", "3 1 2"],
        ["2 1 1 2 3 4", "1 1 1 3 4 1", "3 -1 2"],
    ] {
        let floor = |range| format!("    * ZoneBC_t\n{}", side("floor", "Vertex", range));
        let text = format!(
            "{BASE}{first}{}    * ZoneGridConnectivity_t\n{}{second}{}",
            floor("1 1 1 2 3 1"),
            one_to_one("AB", "Base/B", parts),
            floor("1 1 1 3 1 2")
        );
        let mesh = mesh_of(&text, "");
        assert_eq!(
            (mesh.node_count(), patches(&mesh), patch_area(&mesh, "floor")),
            (36, vec![("floor", Wall, 4)], [0.0, 0.0, -4.0]),
            "{parts:?}"
        );
        assert_eq!(volumes(&mesh), [1.0; 12]);
        assert_warnings(mesh.warnings(), &[]);
        assert_sound(&mesh);
        assert_eq!(patches(&mesh_of(&text, "zone=A"))[1], ("AB", Interface, 6));
    }
}

#[test]
fn a_wedge_in_cylindrical_degrees_is_periodic_by_its_angle() {
    let zone = block("A", &[2, 4, 2], |[i, j, k]| [1.0 + i, 10.0 * j, k])
        .replace("CoordinateX", "CoordinateR")
        .replace("CoordinateY", "CoordinateTheta");
    let property = |angle| {
        format!("        * GridConnectivityProperty_t\n          * Periodic_t\n            RotationCenter DataArray_t 0 0 0
            RotationAngle DataArray_t 0 0 {angle}\n            Translation DataArray_t 0 0 0\n")
    };
    let (low, high) = ("1 1 1 2 1 2", "1 4 1 2 4 2");
    let text = format!(
        "{BASE}  * DimensionalUnits_t \"Gram|Millimeter|Second|Kelvin|Degree\"\n{zone}    * ZoneGridConnectivity_t\n{}{}{}{}",
        one_to_one("low", "A", [low, high, "1 2 3"]),
        property(30),
        one_to_one("high", "A", [high, low, "1 2 3"]),
        property(-30)
    );
    let mesh = mesh_of(&text, "");
    assert_close(&point(&mesh, 7), &[3f64.sqrt(), 1.0, 0.0]);
    assert_eq!(
        (patches(&mesh), mesh.periodics().len(), mesh.length_unit()),
        (vec![("low", Periodic, 1), ("high", Periodic, 1)], 1, Some(0.001))
    );
    assert_close(&mesh.periodics()[0].transform()[1], &[0.5, 0.75f64.sqrt(), 0.0, 0.0]);
    let metres = mesh_of(&text, "scale=0.001");
    assert_eq!((metres.length_unit(), metres.coordinates()[0]), (Some(1.0), 0.001));

    let alone = at(&grow(&text, ""), "Base/A").read_zone(&options("")).unwrap();
    assert_close(&alone.connections()[1].periodic().unwrap()[1], &[0.0, 0.0, -30f64.to_radians()]);
}

#[test]
fn every_coordinate_system_becomes_cartesian() {
    let quarter = std::f64::consts::FRAC_PI_2;
    for (names, stored, expected) in [
        (["R", "Theta", "X"], [2.0, quarter, 5.0], [5.0, 0.0, 2.0]),
        (["R", "Theta", "Y"], [2.0, quarter, 5.0], [2.0, 5.0, 0.0]),
        (["R", "Theta", "Phi"], [2.0, quarter, quarter], [0.0, 2.0, 0.0]),
        (["R", "Theta", "Phi"], [2.0, 0.0, 1.0], [0.0, 0.0, 2.0]),
        (["Z", "X", "Y"], [1.0, 2.0, 3.0], [2.0, 3.0, 1.0]),
    ] {
        let arrays = String::from_iter(
            names
                .iter()
                .zip(stored)
                .map(|(name, value)| format!("      Coordinate{name} DataArray_t {value:?} 1.0\n")),
        );
        let text = format!(
            "Base CGNSBase_t 1 3\n  A Zone_t 2 1 0\n    * ZoneType_t \"Structured\"\n    * GridCoordinates_t\n{arrays}"
        );
        assert_close(&point(&mesh_of(&text, ""), 0), &expected);
        assert_fails(
            try_mesh_of(&text.replace("Coordinate", "Co").replace("GridCos", "GridCoordinates"), ""),
            ErrorKind::Unsupported,
            "expected Cartesian",
        );
    }
}

#[test]
fn zones_in_other_units_or_dimensions_do_not_spoil_the_mesh() {
    let units = |length| format!("    * DimensionalUnits_t \"Gram|{length}|Second|Kelvin|Radian\"\n");
    let zones = block("A", &[2, 2, 2], |index| index)
        + &units("Meter")
        + &block("B", &[2, 2, 2], |index| index.map(|x| 100.0 * x))
        + &units("Centimeter");
    let text = format!(
        "Empty CGNSBase_t 3 3\n{BASE}{zones}{}Other CGNSBase_t 1 1\n{}",
        block("Skin", &[2, 2], |index| index),
        block("C", &[2], |[i, ..]| [i])
    );
    let mesh = mesh_of(&text, "");
    assert_close(volumes(&mesh), &[1.0, 1.0]);
    assert_warnings(
        mesh.warnings(),
        &[
            "the option base chooses \"Other\"",
            "skipped the zones \"Skin\"",
            "multiplied the coordinates of /Base/B by 0.01",
        ],
    );
    assert_eq!(
        (mesh_of(&text, "base=Other").cell_dimension(), mesh_of(&text, "zone=Skin").cell_dimension()),
        (1, 2)
    );
}

#[test]
fn values_on_a_side_keep_their_faces_and_their_direction() {
    let data = "    OnFloor ZoneSubRegion_t 2\n      BCRegionName Descriptor_t \"floor\"\n      Heat DataArray_t 1 2 3 4
    Across FlowSolution_t\n      * GridLocation_t \"IFaceCenter\"\n      MassFlow DataArray_t 1 1 1 1 1 1\n";
    let zone = block("A", &[3, 3, 2], |index| index);
    let sides = side("floor", "FaceCenter", "1 1 1 2 2 1") + &side("west", "Vertex", "1 1 1 1 3 2");
    let mesh = mesh_of(&format!("{BASE}{zone}{data}    * ZoneBC_t\n{sides}"), "");
    assert_warnings(mesh.warnings(), &[]);
    assert_eq!(
        (patch_area(&mesh, "floor"), field(&mesh, "Heat").ids()),
        ([0.0, 0.0, -4.0], mesh.patch_faces(0).ok())
    );
    // The flow runs along i, and so against the faces of the west side.
    assert_eq!(field(&mesh, "MassFlow").values(), [-1.0, 1.0, 1.0, -1.0, 1.0, 1.0]);
}

#[test]
fn a_stated_rotation_settles_what_the_nodes_leave_open() {
    let sector = block("A", &[3, 3], |[i, j, _]| [(i * 0.5).cos(), (i * 0.5).sin(), j]);
    for angle in [1.0, -1.0] {
        let text = format!(
            "Base CGNSBase_t 2 3\n{sector}    * ZoneGridConnectivity_t\n{}        * GridConnectivityProperty_t
          * Periodic_t\n            RotationAngle DataArray_t 0 0 {angle:?}",
            one_to_one("cut", "A", ["1 1 1 3", "3 1 3 3", "1 2"])
        );
        assert_close(&mesh_of(&text, "").periodics()[0].transform()[0], &[1f64.cos(), -1f64.sin(), 0.0, 0.0]);
    }
}

#[test]
fn sides_that_lie_apart_stay_so_far_from_the_origin() {
    let zone = block("A", &[5, 3], |[i, j, _]| [i / 4.0, 5e6 + j]);
    let cut = one_to_one("cut", "A", ["1 1 1 3", "5 1 5 3", "1 2"]);
    let mesh = mesh_of(&format!("Base CGNSBase_t 2 2\n{zone}    * ZoneGridConnectivity_t\n{cut}"), "");
    assert_eq!((mesh.node_count(), mesh.periodics().len()), (15, 1));
}
