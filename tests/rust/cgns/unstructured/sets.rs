//! Boundary conditions, groups and fields, on the items that they name.

use super::text::{CUBES, QUADS, boundary, cubes_with, hexahedra, section};
use crate::cgns::trees::mesh_of;
use crate::common::*;
use meshferry::Location;
use meshferry::PatchKind::{Inlet, Outlet, Symmetry, Unspecified, Wall};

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
