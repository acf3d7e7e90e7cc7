//! The rules of the standard: what breaks one is named, and which node is in force.

use super::trees::{at, block, every_node, grow, try_grow};
use crate::common::*;
use meshferry::cgns::NodeId;
use meshferry::{ErrorKind, Severity};

/// What to replace in the file of every node, by what, and the finding. `!` marks what adding refuses at once.
const FAULTS: &[(&str, &str, &str)] = &[
    // Labels and names.
    (
        "Solver UserDefinedData_t\n    CFL DataArray_t 2.5",
        "Solver BC_t \"BCWall\"",
        "!/Base/Solver: the label BC_t cannot stand under CGNSBase_t",
    ),
    (
        "* Ordinal_t 7",
        "ZoneBC2 Ordinal_t 7",
        "!warning /Base/Zone1/ZoneBC2: under Zone_t, the label Ordinal_t goes with the name Ordinal",
    ),
    (
        "* Ordinal_t 7",
        "Ordinal Descriptor_t \"7\"",
        "!/Base/Zone1/Ordinal: its label is Descriptor_t; under Zone_t this name needs the label Ordinal_t",
    ),
    (
        "SurfaceArea DataArray_t 1.5",
        "SurfaceArea DataArray_t 1.5\n            Size DataArray_t 1",
        "!Area/Size: under Area_t, the label DataArray_t goes with the names SurfaceArea, RegionName",
    ),
    (
        "Solver UserDefinedData_t",
        "Solver Settings_t",
        "warning /Base/Solver: its label \"Settings_t\" is not one",
    ),
    // Types.
    ("* DataClass_t \"Dimensional\"", "* DataClass_t 1", "!/Base/DataClass: its type is I4; expected C1"),
    ("Air Family_t", "Air Family_t 1", "!/Base/Air: its type is I4; expected MT"),
    ("* Ordinal_t 7", "* Ordinal_t \"7\"", "!Ordinal: its type is C1; expected I4"),
    // Dimensions, from each structure parameter.
    (
        "* DataConversion_t 1000.0 5.0",
        "* DataConversion_t 1000.0",
        "!DataConversion: its dimensions are [1]; expected [2]",
    ),
    (
        "GravityVector DataArray_t 0 0 -9.75",
        "GravityVector DataArray_t 0 1",
        "!GravityVector: its dimensions are [2]; expected [3]",
    ),
    (
        "CoordinateZ DataArray_t 0 0 0 0 1 1 1 1",
        "CoordinateZ DataArray_t 8:0 0 0 0 1 1 1 1",
        "!CoordinateZ: its dimensions are [8]; expected [2, 2, 2]",
    ),
    (
        "Pressure DataArray_t 1.0 2.0 3.0",
        "Pressure DataArray_t 2.0",
        "!Pressure: its dimensions are [1]; expected [3, 1, 1]",
    ),
    (
        "Pressure DataArray_t",
        "PointList IndexArray_t 1 1\n      Pressure DataArray_t 0\n      Other DataArray_t",
        "!PointList: its dimensions are [2]; expected [3, any]",
    ),
    ("* Rind_t 1 1 0 0 0 0", "* Rind_t 1 1", "!Rind: its dimensions are [2]; expected [6]"),
    (
        "1 1 1 0 0 0\n    * GasModel_t",
        "1 1 1\n    * GasModel_t",
        "!DiffusionModel: its dimensions are [3]; expected [6]",
    ),
    (
        "TimeValues DataArray_t 0.25 0.5",
        "TimeValues DataArray_t 0.25",
        "!TimeValues: its dimensions are [1]; expected [2]",
    ),
    ("0.5 0.25 0.125", "0.5", "!CoefLift: its dimensions are [1]; expected [3]"),
    ("300.0 301.0 302.0 303.0", "300.0 301.0", "!Temperature: its dimensions are [2]; expected [4]"),
    ("0.5 1.5 2.5 3.5", "0.5", "!SkinFrictionX: its dimensions are [1]; expected [4]"),
    (
        "ElementConnectivity DataArray_t 1 2 3 4",
        "ElementConnectivity DataArray_t 1 2 3",
        "!ElementConnectivity: its dimensions are [3]; expected [4]",
    ),
    (
        "ParentElements DataArray_t 1 0",
        "ParentElements DataArray_t 1",
        "!ParentElements: its dimensions are [1]; expected [1, 2]",
    ),
    // Values.
    (
        "\"Ideal\"",
        "\"SutherlandLaw\"",
        "!GasModel: it holds \"SutherlandLaw\"; expected one of Ideal, VanderWaals",
    ),
    (
        "Gram|Millimeter",
        "Gram|Furlong",
        "!Zone2/DimensionalUnits: it holds \"Furlong\"; expected one of Meter",
    ),
    ("OnFloor ZoneSubRegion_t 2", "OnFloor ZoneSubRegion_t 4", "!OnFloor: it holds 4; expected 0 to 3"),
    ("Plane CGNSBase_t 2 2", "Plane CGNSBase_t 3 2", "!/Plane: it holds [3, 2]; expected a cell dimension"),
    ("Tip Zone_t 4 1 0", "Tip Zone_t 4 1 -1", "!/Base/Tip: it holds [4, 1, -1]"),
    ("\"Unstructured\"", "\"Structured\"", "!Tip/ZoneType: the zone has 1 index directions; expected 3"),
    ("Cells Elements_t 10 0", "Cells Elements_t 99 0", "!Cells: it holds [99, 0]; expected an element type"),
    ("* IndexRange_t 1 1", "* IndexRange_t 5 1", "!ElementRange: it holds [5, 1]"),
    (
        "PointList IndexArray_t 2 2 2",
        "PointList IndexArray_t 2 3 2",
        "!Hole/PointList: its indices run from [2, 3, 2]",
    ),
    ("* int[IndexDimension] 1 2 3", "* int[IndexDimension] 1 -1 3", "!Transform: it holds [1, -1, 3]"),
    ("* int[IndexDimension] 0 0 1", "* int[IndexDimension] 0 1 1", "!InwardNormalIndex: it holds [0, 1, 1]"),
    // Cardinality.
    ("    * ZoneType_t \"Unstructured\"\n", "", "/Base/Tip: it has no ZoneType"),
    ("      * GeometryFile_t \"wing.igs\"\n", "", "CAD: it has no GeometryFile"),
    (
        "Air Family_t",
        "Air Family_t\n  More BaseIterativeData_t 2\n    TimeValues DataArray_t 1 2",
        "!/Base: it has 2 nodes of label BaseIterativeData_t",
    ),
    ("        PointList IndexArray_t 2\n", "", "Foot: it has none of PointRange, PointList"),
    (
        "PointList IndexArray_t 2\n",
        "PointList IndexArray_t 2\n        PointRange IndexRange_t 2 2\n",
        "!Foot: it has PointRange, PointList, which exclude each other",
    ),
    // Between nodes.
    (
        "ElementConnectivity DataArray_t 1 3 2",
        "ElementConnectivity DataArray_t 1 3 5",
        "Faces/ElementConnectivity: element 2 names node 5; expected 1 to 4",
    ),
    (
        "Cells Elements_t 10 0",
        "Cells Elements_t 20 0",
        "Cells/ElementConnectivity: element 1 starts with 1; expected an element type",
    ),
    ("* IndexRange_t 1 1", "* IndexRange_t 2 2", "Faces: its element numbers overlap those of Cells"),
    (
        "PointList IndexArray_t 2\n",
        "PointList IndexArray_t 3\n",
        "Foot/PointList: its indices run from [3] to [3]; expected them from 1 to [2]",
    ),
    (
        "* int[IndexDimension] 1 2 3",
        "* int[IndexDimension] 1 -2 3",
        "Next/PointRangeDonor: it ends at [1, 2, 2]; PointRange and Transform give [1, 0, 2]",
    ),
    (
        "BCRegionName Descriptor_t \"Floor\"",
        "BCRegionName Descriptor_t \"Roof\"",
        "BCRegionName: the zone's ZoneBC_t has no \"Roof\"",
    ),
    (
        "* FamilyName_t \"Air\"",
        "* FamilyName_t \"Water\"",
        "warning /Base/Zone1/FamilyName: /Base has no Family_t named \"Water\"",
    ),
    (
        "\"Flow|Flow\"",
        "\"Flow|Marks\"",
        "warning /Base/Zone1/ZoneIterativeData/FlowSolutionPointers: /Base/Zone1 has no FlowSolution_t named \"Marks\"",
    ),
];

#[test]
fn each_kind_of_rule_is_reported_and_keeps_a_caller_from_breaking_it() {
    let folder = Folder::new();
    for &(old, new, expected) in FAULTS {
        let text = replaced(&data("every_node.tree"), old, new);
        let (refused_at_once, expected) =
            expected.strip_prefix('!').map_or((false, expected), |rest| (true, rest));
        let (severity, expected) = expected
            .strip_prefix("warning ")
            .map_or((Severity::Error, expected), |rest| (Severity::Warning, rest));

        folder.save(&grow(&text, "validate=false"), "broken.adf", "");
        let report = folder.open("broken.adf").check().unwrap();
        let is_it = |finding: &meshferry::Finding| {
            finding.severity() == severity
                && format!("{}: {}", finding.place(), finding.message()).contains(expected)
        };
        assert!(report.findings().iter().any(is_it), "{expected}: {report:#?}");

        let mut tree = grow("", "");
        let added = try_grow(&mut tree, NodeId::ROOT, &text);
        assert_eq!(added.is_err(), refused_at_once, "{expected}: {added:?}");
        let saved = added.and_then(|()| tree.save(folder.path("refused.adf"), &options("")));
        assert_eq!(saved.is_err(), refused_at_once || severity == Severity::Error, "{expected}");
    }
}

#[test]
fn what_libcgns_would_not_open_is_found() {
    let zone = block("A", &[2, 2, 2], |index| index);
    for (lines, phrase) in [
        ("    Flow FlowSolution_t\n      * GridLocation_t \"FooNull\"", "it holds \"FooNull\""),
        (
            "    Flow FlowSolution_t\n      * GridLocation_t \"FaceCenter\"",
            "need a PointRange or a PointList",
        ),
        ("    Moved GridCoordinates_t", "it has 0 of the base's 3 coordinates"),
        ("  Axisymmetry Axisymmetry_t", "two physical dimensions"),
        (
            "  Times BaseIterativeData_t 1\n    ZonePointers DataArray_t \"A\"",
            "it has ZonePointers and no NumberOfZones",
        ),
    ] {
        let lines = lines.replace("* GridLocation_t", "GridLocation GridLocation_t");
        let report = grow(&format!("Base CGNSBase_t 3 3\n{zone}{lines}"), "validate=false").check().unwrap();
        assert!(report.findings().iter().any(|finding| finding.message().contains(phrase)), "{report:#?}");
    }
}

#[test]
fn the_nearest_node_is_in_force_even_through_a_link() {
    let mut tree = every_node();
    let zone = at(&tree, "Base/Zone2").id();
    try_grow(&mut tree, zone, "Borrowed -> :/Base/Zone1/Flow\n* ReferenceState_t").unwrap();
    let in_force = |path, label| at(&tree, path).in_force(label).unwrap().map(|node| node.path());
    for (path, label, holder) in [
        ("Base/Zone1/Flow/Pressure", "DataClass_t", "/Base/Zone1/Flow/Pressure/DataClass"),
        ("Base/Zone1/Flow/Pressure", "DimensionalUnits_t", "/Base/DimensionalUnits"),
        ("Base/Zone2/Borrowed/Pressure", "DimensionalUnits_t", "/Base/Zone2/DimensionalUnits"),
        ("Base/Zone2/GridCoordinates", "ReferenceState_t", "/Base/Zone2/ReferenceState"),
        ("Base/Tip/ZoneBC/Foot", "ReferenceState_t", "/Base/ReferenceState"),
        ("Base/Tip", "FlowEquationSet_t", "/Base/FlowEquationSet"),
    ] {
        assert_eq!(in_force(path, label).as_deref(), Some(holder));
    }
    assert_eq!(in_force("Plane/Axisymmetry", "DimensionalUnits_t"), None);
    assert_fails(tree.root().in_force("Gravity_t"), ErrorKind::Argument, "is not inherited");
    assert_eq!(at(&tree, "Base/Zone1/Flow/Pressure").read_dimensional().unwrap(), [1005.0, 2005.0, 3005.0]);
    assert_eq!(at(&tree, "Base/Solver/CFL").read_dimensional().unwrap(), [2.5]);
}
