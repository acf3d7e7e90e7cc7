//! Structured zones as a solver sees them: read alone with their rind, and built.

use super::trees::{BASE, CONTAINERS, at, block, dump, grow, mesh_of, values};
use crate::common::*;
use meshferry::PatchKind::{Inlet, Interface, Periodic, Wall};
use meshferry::cgns::{ConnectionType, GridLocation, NodeId, Zone};
use meshferry::{ErrorKind, Location};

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
    for &container in CONTAINERS {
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
    assert_fails(Zone::new("Thin", &[1, 1], 0), argument, "2 or more vertices");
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
