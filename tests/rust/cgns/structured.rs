//! Structured CGNS zones: as meshes, read alone, and written.

use super::trees::{CONTAINERS, at, block, dump, field, grow, mesh_of, spaced, try_mesh_of, values};
use crate::common::*;
use meshferry::PatchKind::{Inlet, Interface, Periodic, Wall};
use meshferry::cgns::{ConnectionType, GridLocation, NodeId, Zone};
use meshferry::{CellType, ErrorKind, Location};

const BASE: &str = "Base CGNSBase_t 3 3\n";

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

fn overset_zone() -> String {
    let coordinates = block("A", &[5, 3], |[i, j, _]| [i - 1.0, j])
        .replace("5 3 4 2", "3 3 2 2")
        .replace("GridCoordinates_t\n", "GridCoordinates_t\n      * Rind_t 1 1 0 0\n");
    format!(
        "Base CGNSBase_t 2 2\n{coordinates}    Flow FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      * Rind_t 1 0 0 1
      Density DataArray_t {}\n    Flux FlowSolution_t\n      * GridLocation_t \"JFaceCenter\"\n      Heat DataArray_t 1 2 3 4 5 6
    * ZoneGridConnectivity_t\n      Fringe GridConnectivity_t \"B\"\n        * GridConnectivityType_t \"Overset\"
        PointList IndexArray_t 3 3\n        CellListDonor IndexArray_t 7 8\n        InterpolantsDonor DataArray_t 0.25 0.5
      Slide GridConnectivity_t \"B\"\n        * GridConnectivityType_t \"Abutting\"\n        PointRange IndexRange_t 1 1 3 1
      Hole OversetHoles_t\n        PointRange IndexRange_t 2 2 2 3\n",
        spaced(0..9)
    )
}

#[test]
fn a_zone_read_alone_has_its_arrays_with_or_without_rind() {
    let tree = grow(&overset_zone(), "");
    let [core, whole] =
        ["", "rind=true"].map(|settings| at(&tree, "Base/A").read_zone(&options(settings)).unwrap());
    assert_eq!(
        (core.vertex_sizes(), core.cell_sizes(), core.is_structured()),
        (&[3, 3][..], &[2, 2][..], true)
    );
    assert_eq!(
        (core.coordinates().sizes(), &core.coordinates().values()[..8]),
        (&[3, 3][..], &[0.0, 0.0, 1.0, 0.0, 2.0, 0.0, 0.0, 1.0][..])
    );
    assert_eq!((whole.coordinates().sizes(), whole.coordinates().values()[0]), (&[5, 3][..], -1.0));
    let [density, ghosted] = [&core, &whole].map(|zone| zone.fields()[0].array());
    assert_eq!((density.values(), density.rind()), (&[1.0, 2.0, 4.0, 5.0][..], [[1, 0], [0, 1], [0, 0]]));
    assert_eq!((ghosted.sizes(), ghosted.values().len()), (&[3, 3][..], 9));

    let [fringe, slide] = core.connections() else { panic!() };
    assert_eq!(
        (fringe.connection_type(), fringe.donor(), slide.connection_type()),
        (ConnectionType::Overset, "B", ConnectionType::Mismatched)
    );
    let donors = fringe.donor_points().unwrap();
    assert_eq!(
        (donors.location(), donors.list(), fringe.interpolants().values()),
        (GridLocation::CellCenter, Some(&[6, 7][..]), &[0.25, 0.5][..])
    );
    assert_eq!((core.holes()[0].name(), core.holes()[0].points().range()), ("Hole", Some(&[1, 1, 1, 2][..])));
    assert_fails(at(&tree, "Base").read_zone(&options("")), ErrorKind::Argument, "expected Zone_t");

    // What was read goes back whole.
    let mut copy = grow("Base CGNSBase_t 2 2", "");
    copy.add_zone(at(&copy, "Base").id(), &whole, &options("")).unwrap();
    let again = at(&copy, "Base/A").read_zone(&options("rind=true")).unwrap();
    assert_eq!(
        format!("{again:?}"),
        format!("{whole:?}")
            .replace("\"Flow\"", "\"CellCenterSolution\"")
            .replace("\"Flux\"", "\"JFaceCenterSolution\"")
    );
}

#[test]
fn as_a_mesh_it_has_no_rind_and_names_what_it_left_out() {
    let mesh = mesh_of(&overset_zone(), "");
    assert_eq!(
        (mesh.node_count(), field(&mesh, "Density").values(), patches(&mesh)),
        (9, &[1.0, 2.0, 4.0, 5.0][..], vec![("Slide", Interface, 2)])
    );
    assert_warnings(mesh.warnings(), &["left out the overset connections and holes \"Hole\", \"Fringe\""]);
    let (heat, centroids) = (field(&mesh, "Heat"), &mesh.face_geometry().unwrap().centroids);
    assert_eq!(heat.location(), Location::Faces);
    for (&face, value) in heat.ids().unwrap().iter().zip(heat.values()) {
        assert_eq!(centroids[2 * face as usize] + 0.5 + 2.0 * centroids[2 * face as usize + 1], *value);
    }
}

#[test]
fn a_step_has_its_own_fields_and_its_own_grid() {
    let solution = |name: &str, value: i32| {
        format!(
            "    {name} FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      {} DataArray_t {value}\n",
            &name[..1]
        )
    };
    let text = format!(
        "Base CGNSBase_t 1 1\n  Times BaseIterativeData_t 3\n    TimeValues DataArray_t 0.5 1.5 2.5\n{}{}
    Moved GridCoordinates_t\n      CoordinateX DataArray_t 0 3\n    * ZoneIterativeData_t
      FlowSolutionPointers DataArray_t \"Pearly|Null|Plate\"\n      GridCoordinatesPointers DataArray_t \"GridCoordinates|Moved|Moved\"\n",
        block("A", &[2], |[i, ..]| [i]),
        [("Pearly", 1), ("Plate", 3), ("Always", 9), ("Q10", 6), ("Q2", 4), ("Q3", 5)].map(|(name, value)| solution(name, value)).concat()
    );
    for (settings, step, length, fields) in [
        ("step=1", 0, 1.0, "P1 A9 Q4"),
        ("step=2", 1, 3.0, "A9 Q5"),
        ("step=last", 2, 3.0, "P3 A9 Q6"),
        ("", 2, 1.0, "P3 A9 Q6"),
    ] {
        let mesh = mesh_of(&text, settings);
        let found = Vec::from_iter(
            mesh.fields().iter().map(|field| format!("{}{}", field.name(), field.values()[0])),
        )
        .join(" ");
        assert_eq!(
            (mesh.steps().current, volumes(&mesh), found.as_str()),
            (Some(step), &[length][..], fields)
        );
        assert_eq!(
            (&mesh.steps().times[..], &mesh.steps().iterations[..]),
            (&[0.5, 1.5, 2.5][..], &[-1; 3][..])
        );
        assert_warnings(
            mesh.warnings(),
            if settings.is_empty() { &["read the original grid of /Base/A, which moves"] } else { &[] },
        );
    }
    assert_fails(try_mesh_of(&text, "step=4"), ErrorKind::Argument, "there is no step 4: it has 3 steps");
}

#[test]
fn a_step_has_its_own_zones_and_says_when_its_solution_is_in_doubt() {
    let steps = "Base CGNSBase_t 1 1\n  Times BaseIterativeData_t 2\n    TimeValues DataArray_t 0.5 1.5\n";
    let zones = [("Coarse", 2), ("Fine", 3), ("Fixed", 5)]
        .map(|(name, size)| block(name, &[size], |[i, ..]| [i]))
        .concat();
    let text = format!("{steps}    ZonePointers DataArray_t \"Coarse|Null|Base/Fine|Null\"\n{zones}");
    assert_eq!(
        ["step=1", "", "zone=Coarse"].map(|settings| mesh_of(&text, settings).cell_count()),
        [5, 6, 1]
    );

    let numbered = |numbers: &[i32], rest: &str| {
        let solution = |number| format!("    Sol{number} FlowSolution_t\n      Q DataArray_t {number} 0\n");
        mesh_of(
            &format!(
                "{steps}{}{}{rest}",
                block("A", &[2], |[i, ..]| [i]),
                String::from_iter(numbers.iter().map(solution))
            ),
            "step=1",
        )
    };
    assert_eq!(field(&numbered(&[0, 1, 2], ""), "Q").values()[0], 1.0);
    assert_warnings(numbered(&[1, 2, 3], "").warnings(), &["cannot tell which of the numbered solutions"]);
    let pointers = "    * ZoneIterativeData_t\n      FlowSolutionPointers DataArray_t \"Gone|Sol2\"";
    assert_warnings(numbered(&[2], pointers).warnings(), &["has no solution \"Gone\""]);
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

/// A block of 2 x 1 x 1 cells from `x` on, joined to its neighbour at the side `i`.
fn solver_block(name: &str, x: f64, (other, i): (&str, i64)) -> Zone {
    let mut zone = Zone::new(name, &[3, 2, 2], 1).unwrap();
    zone.set_coordinates(
        3,
        &[],
        &Vec::from_iter(lattice([3, 2, 2]).flat_map(|(k, j, i)| [x + i as f64, j as f64, k as f64])),
    )
    .unwrap();
    zone.add_boundary("floor", Wall, "BCWallViscous", "", &[1, 1, 1, 3, 2, 1]).unwrap();
    zone.add_connection("across", other, &[i, 1, 1, i, 2, 2], &[4 - i, 1, 1, 4 - i, 2, 2], &[1, 2, 3])
        .unwrap();
    zone.add_connection("round", other, &[4 - i, 1, 1, 4 - i, 2, 2], &[i, 1, 1, i, 2, 2], &[1, 2, 3])
        .unwrap();
    zone.set_periodic("round", [[0.0; 3], [0.0; 3], [4.0 - 4.0 * x, 0.0, 0.0]]).unwrap();
    zone.add_field("Pressure", GridLocation::CellCenter, &[1, 1, 0, 0, 0, 0], 1, &[-1.0, x, x + 1.0, -1.0])
        .unwrap();
    zone.add_field("Velocity", GridLocation::Vertex, &[], 3, &[[1.0, 2.0, 3.0]; 12].concat()).unwrap();
    zone.set_length_unit(0.0254).unwrap();
    zone
}

#[test]
#[cfg(feature = "cli")]
fn a_solver_writes_blocks_that_others_read() {
    let (folder, mut tree) = (Folder::new(), grow(BASE, ""));
    let base = at(&tree, "Base").id();
    for zone in [solver_block("Left", 0.0, ("Right", 3)), solver_block("Right", 2.0, ("Left", 1))] {
        assert_warnings(&tree.add_zone(base, &zone, &options("")).unwrap().1, &[]);
    }
    let mut loose = cubes([1, 1, 1]);
    add_plane(&mut loose, [1, 1, 1], 0, false, ("floor", 4, Wall));
    tree.add_mesh(base, "Loose", &finish(loose), &options("")).unwrap();
    for container in CONTAINERS {
        folder.save(&tree, "blocks.cgns", container);
        folder.assert_valid_cgns("blocks.cgns");
        let zones = &folder.read_with_vtk("blocks.cgns")[0]["zones"];
        assert_eq!(zones[1]["cell_data"]["Pressure"], serde_json::json!([2.0, 3.0]));
        assert_close(&[zones[1]["sizes"][1].as_f64().unwrap()], &[1.0]);
        assert_eq!(
            (&zones[0]["point_data"]["Velocity"][5], &zones[2]["types"]),
            (&3.0.into(), &serde_json::json!([12]))
        );
    }
    let mesh = folder.read("blocks.cgns");
    assert_eq!(
        (mesh.node_count(), field(&mesh, "Pressure").values(), mesh.length_unit()),
        (28, &[0.0, 1.0, 2.0, 3.0][..], Some(0.0254))
    );
    assert_eq!(
        patches(&mesh),
        [("floor", Wall, 4), ("floor", Wall, 1), ("Left:round", Periodic, 1), ("Right:round", Periodic, 1)]
    );
}

#[test]
fn a_zone_that_is_built_wrongly_says_so_and_adds_nothing() {
    let (mut zone, argument) = (solver_block("Left", 0.0, ("Right", 3)), ErrorKind::Argument);
    assert_fails(Zone::new("Thin", &[3, 1], 0), argument, "2 or more vertices");
    assert_fails(
        zone.set_coordinates(3, &[], &[0.0; 35]),
        argument,
        "35 values are given for the coordinates; expected 3 for each of [3, 2, 2]",
    );
    assert_fails(
        zone.add_field("Pressure", GridLocation::CellCenter, &[], 1, &[0.0; 2]),
        argument,
        "another shape",
    );
    assert_fails(
        zone.add_boundary("roof", Wall, "", "", &[1, 1, 3, 3, 2, 3]),
        argument,
        "the range is [1, 1, 3, 3, 2, 3]",
    );
    assert_fails(zone.add_boundary("floor", Wall, "", "", &[1; 6]), argument, "is taken");
    assert_fails(
        zone.add_boundary("roof", Inlet, "BCWall", "", &[1; 6]),
        argument,
        "no CGNS boundary type of the kind inlet",
    );
    assert_fails(
        zone.add_connection("up", "Top", &[1, 1, 2, 3, 2, 2], &[1, 1, 1, 3, 2, 1], &[2, 1, 3]),
        argument,
        "does not take the range",
    );

    let mut tree = grow("Base CGNSBase_t 3 3\n  Left Descriptor_t \"in the way\"", "");
    let (plane, before) =
        (tree.add(NodeId::ROOT, None, "CGNSBase_t", values("2 2")).unwrap(), dump(tree.root()));
    assert_fails(
        tree.add_zone(plane, &zone, &options("")),
        argument,
        "a CGNSBase_t of the dimensions [3, 3]",
    );
    assert_fails(
        tree.add_zone(at(&tree, "Base").id(), &zone, &options("")),
        argument,
        "already has a child named \"Left\"",
    );
    assert_eq!(dump(tree.root()), before);
}
