//! libcgns reads and extends our trees, and we read its.

use super::trees::{CONTAINERS, at, dump, every_node, names};
use crate::common::*;

/// The labels of section 5 of the file mapping.
const LABELS: &str = "Descriptor_t Ordinal_t DataClass_t DimensionalUnits_t AdditionalUnits_t DataConversion_t \
    DimensionalExponents_t AdditionalExponents_t DataArray_t \"int\" \"int[IndexDimension]\" \
    \"int[1+...+IndexDimension]\" GridLocation_t Rind_t IndexRange_t IndexArray_t ReferenceState_t \
    ConvergenceHistory_t IntegralData_t UserDefinedData_t Gravity_t GridCoordinates_t Elements_t Axisymmetry_t \
    RotatingCoordinates_t FlowSolution_t DiscreteData_t ZoneSubRegion_t GridConnectivityType_t \
    GridConnectivity1to1_t GridConnectivity_t GridConnectivityProperty_t Periodic_t AverageInterface_t \
    OversetHoles_t ZoneGridConnectivity_t BCData_t BCDataSet_t BC_t ZoneBC_t BCProperty_t WallFunction_t Area_t \
    GoverningEquations_t GasModel_t ViscosityModel_t ThermalConductivityModel_t TurbulenceClosure_t \
    TurbulenceModel_t ThermalRelaxationModel_t ChemicalKineticsModel_t EMElectricFieldModel_t \
    EMMagneticFieldModel_t EMConductivityModel_t FlowEquationSet_t Family_t FamilyName_t FamilyBC_t \
    FamilyBCDataSet_t GeometryReference_t GeometryFile_t GeometryFormat_t GeometryEntity_t BaseIterativeData_t \
    ZoneIterativeData_t RigidGridMotion_t ArbitraryGridMotion_t Zone_t CGNSBase_t SimulationType_t ZoneType_t \
    CGNSLibraryVersion_t";

#[test]
fn libcgns_accepts_reads_and_extends_a_file_of_every_node_type() {
    let (folder, tree) = (Folder::new(), every_node());
    let nodes = dump(tree.root());
    for label in LABELS.split(' ') {
        assert!(nodes.iter().any(|node| node.split(' ').nth(1) == Some(label)), "{label}");
    }
    folder.build_libcgns_peer();
    for &container in CONTAINERS {
        folder.save(&tree, "all.cgns", container);
        folder.assert_valid_cgns("all.cgns");
        let expected = "units Meter Mole\ngravity -9.75\nrotation 100 about 2\nhistory 3 L2\ntimes 0.25 0.5\n\
            model OneEquation_SpalartAllmaras 10\nfamily BCWallViscous wing.igs IGES 1\naxis 1 0\nx 1000 2000\n\
            pressure 1 2 3 rind 1 0\nconversion 1000 5\nconnection Next Zone2 2 1 3\nshift 2 area 1.5 Slot\n\
            face 1 3 2 of 1\n";
        assert_eq!(run(&folder, "./with_libcgns", &["read", "all.cgns"]), expected);
        run(&folder, "./with_libcgns", &["extend", "all.cgns"]);
        let extended = folder.open("all.cgns");
        assert_eq!(
            (names(at(&extended, "Base/Solver")).len(), at(&extended, "Base/Solver/Note19").text().unwrap()),
            (20, "added".into())
        );
        assert_eq!(dump(at(&extended, "Base/Zone1")), dump(at(&tree, "Base/Zone1")));
    }
}

#[test]
fn we_read_what_libcgns_writes() {
    let folder = Folder::new();
    folder.build_libcgns_peer();
    for container in CONTAINERS.iter().map(|setting| setting.trim_start_matches("container=")) {
        run(&folder, "./with_libcgns", &["write", container, container]);
        let tree = folder.open(container);
        assert_eq!(tree.container().unwrap().name(), container);
        assert!(tree.check().unwrap().findings().is_empty(), "{:#?}", tree.check());
        let density = at(&tree, "Theirs/Block/Again/Density");
        assert_eq!(density.read_dimensional().unwrap(), [[1.0; 200], [3.0; 200]].concat());
        assert_eq!(
            density.in_force("DimensionalUnits_t").unwrap().unwrap().text().unwrap(),
            "Gram\nInch\nSecond\nRankine\nDegree"
        );
        let y = at(&tree, "Theirs/Block/GridCoordinates/CoordinateY");
        assert_eq!(y.read_range::<i32>(&[19..20, 7..10, 1..2]).unwrap(), [7, 8, 9]);
        assert_eq!(at(&tree, "Theirs/Gravity/GravityVector").read::<f64>().unwrap(), [0.0, 0.0, -9.75]);
        assert_eq!(
            at(&tree, "Theirs/Block/ZoneBC/Floor/BCProperty/Area/RegionName").text().unwrap(),
            "Intake"
        );
        assert_eq!(
            at(&tree, "Theirs/Block/ZoneGridConnectivity/Round/PointRangeDonor").read::<i64>().unwrap(),
            [20, 1, 1, 20, 10, 2]
        );
    }
}
