//! Every node type of the SIDS file mapping, section 5, with the children that the SIDS gives it. It also has
//! what later versions added to those types, and the draft's `ZoneElementsType`.

use super::rule::Extent::*;
use super::rule::Types::{self, I4, Number, R4, Real, Size, Text};
use super::rule::{Allowed, Child, Choice, Count, DataRule, Extent, NodeType};
use super::words::*;

type Shapes = &'static [&'static [Extent]];

const fn data(types: Types, shapes: Shapes) -> DataRule {
    DataRule { types, shapes, values: Allowed::Any }
}

impl DataRule {
    const fn of(self, values: Allowed) -> Self {
        Self { values, ..self }
    }
}

const fn word(words: &'static str) -> DataRule {
    TEXT.of(Allowed::Word(words))
}

const fn node(label: &'static str, data: DataRule, children: &'static [&'static [Child]]) -> NodeType {
    NodeType { label, data, children, choices: &[] }
}

impl NodeType {
    const fn choosing(self, choices: &'static [Choice]) -> Self {
        Self { choices, ..self }
    }
}

const fn required(name: &'static str, node_type: &'static NodeType) -> Child {
    Child { name: Some(name), node_type, count: Count::Required, data: None }
}

const fn optional(name: &'static str, node_type: &'static NodeType) -> Child {
    Child { count: Count::Optional, ..required(name, node_type) }
}

/// At most one, under any name.
const fn single(node_type: &'static NodeType) -> Child {
    Child { name: None, node_type, count: Count::Optional, data: None }
}

const fn many(node_type: &'static NodeType) -> Child {
    Child { count: Count::Many, ..single(node_type) }
}

impl Child {
    const fn with(self, data: DataRule) -> Self {
        Self { data: Some(data), ..self }
    }
}

const fn one_of(names: &'static [&'static str]) -> Choice {
    Choice { names, least: 1, most: 1 }
}

const fn at_most_one_of(names: &'static [&'static str]) -> Choice {
    Choice { names, least: 0, most: 1 }
}

const fn pointers(name: &'static str, label: &'static str) -> Child {
    optional(name, &ARRAY).with(data(Text, &[&[Fixed(32), Steps]]).of(Allowed::PointersTo(label)))
}

const NOTHING: DataRule = data(Types::Nothing, &[]);
const ANYTHING: DataRule = data(Types::Any, &[]);
const TEXT: DataRule = data(Text, &[&[Free]]);
const ONE: Shapes = &[&[Fixed(1)]];
const COUNTER: DataRule = data(I4, ONE).of(Allowed::Between(0, i32::MAX as i64));
/// libcgns refuses these in double precision.
const VECTOR: DataRule = data(R4, &[&[PhysicalDimension]]);
const RANGE: DataRule = data(Size, &[&[IndexDimension, Fixed(2)]]);
const DONORS: DataRule = data(Size, &[&[Free, ListLength], &[Free, Free]]).of(Allowed::Between(1, i64::MAX));
const DONOR_ZONE: DataRule = TEXT.of(Allowed::NameOf("Zone_t"));
const NAMES_BY_STEP: DataRule = data(Text, &[&[Fixed(32), Free, Steps], &[Fixed(65), Free, Steps]]);
const POINT_SETS: &[&str] = &["PointRange", "PointList"];

#[rustfmt::skip]
mod types {
    use super::*;

    // Groups of children that many types share.
    static NOTES: [Child; 2] = [many(&DESCRIPTOR), many(&USER_DATA)];
    static SCALE: [Child; 2] = [optional("DataClass", &DATA_CLASS), optional("DimensionalUnits", &DIMENSIONAL_UNITS)];
    static POINTS: [Child; 3] = [optional("GridLocation", &LOCATION), optional("PointRange", &INDEX_RANGE), optional("PointList", &INDEX_ARRAY)];
    static FAMILIES: [Child; 2] = [optional("FamilyName", &FAMILY_NAME), many(&ADDITIONAL_FAMILY_NAME)];
    static SCALARS: [Child; 1] = [many(&ARRAY).with(data(Types::Any, ONE))];
    static ORDERED: [Child; 1] = [optional("Ordinal", &ORDINAL)];
    static WITH_RIND: [Child; 1] = [optional("Rind", &RIND)];
    static WITH_STATE: [Child; 1] = [optional("ReferenceState", &REFERENCE_STATE)];
    static WITH_DIFFUSION: [Child; 1] = [optional("DiffusionModel", &DIFFUSION_MODEL)];
    static BC_VALUES: [Child; 2] = [optional("DirichletData", &BC_DATA), optional("NeumannData", &BC_DATA)];
    static FIELDS: [&[Child]; 5] = [&NOTES, &SCALE, &POINTS, &WITH_RIND, &[many(&ARRAY).with(data(Number, &[&[DataSize]]))]];
    static CONSTANTS: [&[Child]; 3] = [&NOTES, &SCALE, &SCALARS];

    // 5.1: basic nodes.
    static DESCRIPTOR: NodeType = node("Descriptor_t", TEXT, &[]);
    static ORDINAL: NodeType = node("Ordinal_t", data(I4, ONE), &[]);
    static DATA_CLASS: NodeType = node("DataClass_t", word(DATA_CLASSES), &[]);
    static DIMENSIONAL_UNITS: NodeType = node("DimensionalUnits_t", data(Text, &[&[Fixed(32), Fixed(5)]]).of(Allowed::Rows(&UNITS)), &[&[
        optional("AdditionalUnits", &MORE_UNITS),
    ]]);
    static MORE_UNITS: NodeType = node("AdditionalUnits_t", data(Text, &[&[Fixed(32), Fixed(3)]]).of(Allowed::Rows(&ADDITIONAL_UNITS)), &[]);
    static CONVERSION: NodeType = node("DataConversion_t", data(Real, &[&[Fixed(2)]]), &[]);
    static EXPONENTS: NodeType = node("DimensionalExponents_t", data(Real, &[&[Fixed(5)]]), &[&[optional("AdditionalExponents", &MORE_EXPONENTS)]]);
    static MORE_EXPONENTS: NodeType = node("AdditionalExponents_t", data(Real, &[&[Fixed(3)]]), &[]);
    pub static ARRAY: NodeType = node("DataArray_t", ANYTHING, &[&SCALE, &[
        many(&DESCRIPTOR), optional("DimensionalExponents", &EXPONENTS), optional("DataConversion", &CONVERSION),
    ]]);
    static LOCATION: NodeType = node("GridLocation_t", word(LOCATIONS), &[]);
    static RIND: NodeType = node("Rind_t", data(I4, &[&[TwiceIndexDimension]]).of(Allowed::Between(0, i32::MAX as i64)), &[]);
    static INDEX_RANGE: NodeType = node("IndexRange_t", RANGE.of(Allowed::Indices), &[]);
    static INDEX_ARRAY: NodeType = node("IndexArray_t", data(Size, &[&[IndexDimension, Free]]).of(Allowed::Indices), &[]);
    static REFERENCE_STATE: NodeType = node("ReferenceState_t", NOTHING, &CONSTANTS);
    static HISTORY: NodeType = node("ConvergenceHistory_t", COUNTER, &[&NOTES, &SCALE, &[many(&ARRAY).with(data(Types::Any, &[&[Iterations]]))]]);
    static INTEGRALS: NodeType = node("IntegralData_t", NOTHING, &CONSTANTS);
    static USER_DATA: NodeType = node("UserDefinedData_t", NOTHING, &[&NOTES, &SCALE, &FAMILIES, &ORDERED, &[
        many(&ARRAY), optional("GridLocation", &LOCATION), optional("PointRange", &INDEX_RANGE).with(RANGE),
        optional("PointList", &INDEX_ARRAY).with(data(Size, &[&[IndexDimension, Free]])),
    ]])
        .choosing(&[at_most_one_of(POINT_SETS)]);
    static GRAVITY: NodeType = node("Gravity_t", NOTHING, &[&NOTES, &SCALE, &[
        required("GravityVector", &ARRAY).with(VECTOR), optional("GravityReferencePoint", &ARRAY).with(VECTOR),
    ]]);

    // 5.2.1 and 5.2.2: grids and fields. Since version 4.1 a grid may hold its bounding box.
    static GRID: NodeType = node("GridCoordinates_t", data(Types::NothingOrReal, &[&[PhysicalDimension, Fixed(2)]]), &[&NOTES, &SCALE, &WITH_RIND, &[
        many(&ARRAY).with(data(Real, &[&[DataSize]])),
    ]]);
    static ELEMENTS: NodeType = node("Elements_t", data(I4, &[&[Fixed(2)]]).of(Allowed::ElementType), &[&NOTES, &WITH_RIND, &[
        required("ElementRange", &INDEX_RANGE).with(data(Size, &[&[Fixed(2)], &[Fixed(1), Fixed(2)]]).of(Allowed::ElementRange)),
        required("ElementConnectivity", &ARRAY).with(data(Size, &[&[ElementDataSize]])),
        optional("ElementStartOffset", &ARRAY).with(data(Size, &[&[ElementsPlusOne]])),
        optional("ParentData", &ARRAY).with(data(Size, &[&[Elements, Fixed(4)]])),
        optional("ParentElements", &ARRAY).with(data(Size, &[&[Elements, Fixed(2)]])),
        optional("ParentElementsPosition", &ARRAY).with(data(Size, &[&[Elements, Fixed(2)]])),
    ]]).choosing(&[at_most_one_of(&["ParentData", "ParentElements"])]);
    static AXISYMMETRY: NodeType = node("Axisymmetry_t", NOTHING, &[&NOTES, &SCALE, &[
        required("AxisymmetryReferencePoint", &ARRAY).with(data(R4, &[&[Fixed(2)]])),
        required("AxisymmetryAxisVector", &ARRAY).with(data(R4, &[&[Fixed(2)]])),
        optional("AxisymmetryAngle", &ARRAY).with(data(R4, ONE)),
        optional("CoordinateNames", &ARRAY).with(data(Text, &[&[Fixed(32), Fixed(2)]])),
    ]]);
    static ROTATION: NodeType = node("RotatingCoordinates_t", NOTHING, &[&NOTES, &SCALE, &[
        required("RotationCenter", &ARRAY).with(VECTOR), required("RotationRateVector", &ARRAY).with(VECTOR),
    ]]);
    static SOLUTION: NodeType = node("FlowSolution_t", NOTHING, &FIELDS).choosing(&[at_most_one_of(POINT_SETS)]);
    static DISCRETE_DATA: NodeType = node("DiscreteData_t", NOTHING, &FIELDS).choosing(&[at_most_one_of(POINT_SETS)]);
    static SUB_REGION: NodeType = node("ZoneSubRegion_t", data(I4, ONE).of(Allowed::Between(0, 3)), &[&NOTES, &SCALE, &POINTS, &WITH_RIND, &FAMILIES, &[
        optional("BCRegionName", &DESCRIPTOR), optional("GridConnectivityRegionName", &DESCRIPTOR),
        many(&ARRAY).with(data(Types::Any, &[&[DataSize]])),
    ]]).choosing(&[one_of(&["PointRange", "PointList", "BCRegionName", "GridConnectivityRegionName"])]);

    // 5.2.3: connections. The labels of integer arrays include their quotes.
    static TRANSFORM: NodeType = node("\"int[IndexDimension]\"", data(I4, &[&[IndexDimension]]).of(Allowed::Transform), &[]);
    static CONNECTION_TYPE: NodeType = node("GridConnectivityType_t", word(CONNECTION_TYPES), &[]);
    static ONE_TO_ONE: NodeType = node("GridConnectivity1to1_t", DONOR_ZONE, &[&NOTES, &ORDERED, &[
        required("PointRange", &INDEX_RANGE), required("PointRangeDonor", &INDEX_RANGE).with(RANGE.of(Allowed::DonorRange)),
        optional("Transform", &TRANSFORM), optional("GridConnectivityProperty", &CONNECTION_PROPERTY),
    ]]);
    static CONNECTION: NodeType = node("GridConnectivity_t", DONOR_ZONE, &[&NOTES, &POINTS, &ORDERED, &[
        optional("GridConnectivityType", &CONNECTION_TYPE), optional("GridConnectivityProperty", &CONNECTION_PROPERTY),
        optional("PointListDonor", &INDEX_ARRAY).with(DONORS), optional("CellListDonor", &INDEX_ARRAY).with(DONORS),
        optional("InterpolantsDonor", &ARRAY).with(data(Real, &[&[CellDimension, Free], &[Free, Free]])),
    ]]).choosing(&[one_of(POINT_SETS), at_most_one_of(&["PointListDonor", "CellListDonor"])]);
    static CONNECTION_PROPERTY: NodeType = node("GridConnectivityProperty_t", NOTHING, &[&NOTES, &[
        optional("Periodic", &PERIODIC), optional("AverageInterface", &AVERAGE),
    ]]);
    static PERIODIC: NodeType = node("Periodic_t", NOTHING, &[&NOTES, &SCALE, &[
        required("RotationCenter", &ARRAY).with(VECTOR), required("RotationAngle", &ARRAY).with(VECTOR), required("Translation", &ARRAY).with(VECTOR),
    ]]);
    static AVERAGE: NodeType = node("AverageInterface_t", NOTHING, &[&NOTES, &[required("AverageInterfaceType", &AVERAGE_TYPE)]]);
    static AVERAGE_TYPE: NodeType = node("AverageInterfaceType_t", word(AVERAGES), &[]);
    static HOLES: NodeType = node("OversetHoles_t", NOTHING, &[&NOTES, &POINTS, &[many(&INDEX_RANGE)]]).choosing(&[at_most_one_of(POINT_SETS)]);
    static CONNECTIONS: NodeType = node("ZoneGridConnectivity_t", NOTHING, &[&NOTES, &[many(&ONE_TO_ONE), many(&CONNECTION), many(&HOLES)]]);

    // 5.2.4: boundary conditions. `ElementRange` and `ElementList` are those of versions before 3.1.
    static INWARD_NORMAL: NodeType = node("\"int[IndexDimension]\"", data(I4, &[&[IndexDimension]]).of(Allowed::InwardNormal), &[]);
    static BC_DATA: NodeType = node("BCData_t", NOTHING, &[&NOTES, &SCALE, &[many(&ARRAY).with(data(Types::Any, &[&[ListLength], &[Fixed(1)]]))]]);
    static BC_DATA_SET: NodeType = node("BCDataSet_t", word(BC_TYPES), &[&NOTES, &SCALE, &POINTS, &BC_VALUES, &WITH_STATE])
        .choosing(&[at_most_one_of(POINT_SETS)]);
    static BC: NodeType = node("BC_t", word(BC_TYPES), &[&NOTES, &SCALE, &POINTS, &FAMILIES, &WITH_STATE, &ORDERED, &[
        optional("ElementRange", &INDEX_RANGE), optional("ElementList", &INDEX_ARRAY), optional("InwardNormalIndex", &INWARD_NORMAL),
        optional("InwardNormalList", &INDEX_ARRAY).with(data(Real, &[&[PhysicalDimension, ListLength]])),
        many(&BC_DATA_SET), optional("BCProperty", &BC_PROPERTY),
    ]]).choosing(&[one_of(&["PointRange", "PointList", "ElementRange", "ElementList"])]);
    static ZONE_BC: NodeType = node("ZoneBC_t", NOTHING, &[&NOTES, &SCALE, &WITH_STATE, &[many(&BC)]]);
    static BC_PROPERTY: NodeType = node("BCProperty_t", NOTHING, &[&NOTES, &[optional("WallFunction", &WALL_FUNCTION), optional("Area", &AREA)]]);
    static WALL_FUNCTION: NodeType = node("WallFunction_t", NOTHING, &[&NOTES, &[required("WallFunctionType", &WALL_FUNCTION_TYPE)]]);
    static WALL_FUNCTION_TYPE: NodeType = node("WallFunctionType_t", word(WALL_FUNCTIONS), &[]);
    static AREA: NodeType = node("Area_t", NOTHING, &[&NOTES, &[
        required("AreaType", &AREA_TYPE), required("SurfaceArea", &ARRAY).with(data(R4, ONE)),
        required("RegionName", &ARRAY).with(data(Text, &[&[Fixed(32)]])),
    ]]);
    static AREA_TYPE: NodeType = node("AreaType_t", word(AREAS), &[]);

    // 5.2.5: equations.
    static GOVERNING: NodeType = node("GoverningEquations_t", word(EQUATIONS), &[&NOTES, &WITH_DIFFUSION]);
    static DIFFUSION_MODEL: NodeType = node("\"int[1+...+IndexDimension]\"", data(I4, &[&[DiffusionTerms]]).of(Allowed::Between(0, 1)), &[]);
    static EQUATION_DIMENSION: NodeType = node("\"int\"", COUNTER, &[]);
    static GAS: NodeType = node("GasModel_t", word(GAS_MODELS), &CONSTANTS);
    static VISCOSITY: NodeType = node("ViscosityModel_t", word(VISCOSITY_MODELS), &CONSTANTS);
    static CONDUCTIVITY: NodeType = node("ThermalConductivityModel_t", word(CONDUCTIVITY_MODELS), &CONSTANTS);
    static CLOSURE: NodeType = node("TurbulenceClosure_t", word(CLOSURES), &CONSTANTS);
    static TURBULENCE: NodeType = node("TurbulenceModel_t", word(TURBULENCE_MODELS), &[&NOTES, &SCALE, &SCALARS, &WITH_DIFFUSION]);
    static RELAXATION: NodeType = node("ThermalRelaxationModel_t", word(RELAXATION_MODELS), &CONSTANTS);
    static KINETICS: NodeType = node("ChemicalKineticsModel_t", word(KINETICS_MODELS), &CONSTANTS);
    static ELECTRIC: NodeType = node("EMElectricFieldModel_t", word(ELECTRIC_MODELS), &CONSTANTS);
    static MAGNETIC: NodeType = node("EMMagneticFieldModel_t", word(MAGNETIC_MODELS), &CONSTANTS);
    static EM_CONDUCTIVITY: NodeType = node("EMConductivityModel_t", word(EM_CONDUCTIVITY_MODELS), &CONSTANTS);
    static EQUATION_SET: NodeType = node("FlowEquationSet_t", NOTHING, &[&NOTES, &SCALE, &[
        optional("EquationDimension", &EQUATION_DIMENSION), optional("GoverningEquations", &GOVERNING), optional("GasModel", &GAS),
        optional("ViscosityModel", &VISCOSITY), optional("ThermalConductivityModel", &CONDUCTIVITY),
        optional("TurbulenceClosure", &CLOSURE), optional("TurbulenceModel", &TURBULENCE),
        optional("ThermalRelaxationModel", &RELAXATION), optional("ChemicalKineticsModel", &KINETICS),
        optional("EMElectricFieldModel", &ELECTRIC), optional("EMMagneticFieldModel", &MAGNETIC),
        optional("EMConductivityModel", &EM_CONDUCTIVITY),
    ]]);

    // 5.2.6: families.
    static FAMILY: NodeType = node("Family_t", NOTHING, &[&NOTES, &ORDERED, &[
        optional("FamilyBC", &FAMILY_BC), many(&GEOMETRY), optional("RotatingCoordinates", &ROTATION), many(&FAMILY_NAME).with(TEXT), many(&FAMILY),
    ]]);
    static FAMILY_NAME: NodeType = node("FamilyName_t", TEXT.of(Allowed::NameOf("Family_t")), &[]);
    static ADDITIONAL_FAMILY_NAME: NodeType = node("AdditionalFamilyName_t", TEXT.of(Allowed::NameOf("Family_t")), &[]);
    static FAMILY_BC: NodeType = node("FamilyBC_t", word(BC_TYPES), &[&[many(&FAMILY_DATA_SET)]]);
    static FAMILY_DATA_SET: NodeType = node("FamilyBCDataSet_t", word(BC_TYPES), &[&NOTES, &SCALE, &BC_VALUES, &WITH_STATE]);
    static GEOMETRY: NodeType = node("GeometryReference_t", NOTHING, &[&NOTES, &[
        required("GeometryFile", &GEOMETRY_FILE), required("GeometryFormat", &GEOMETRY_FORMAT), many(&GEOMETRY_ENTITY),
    ]]);
    static GEOMETRY_FILE: NodeType = node("GeometryFile_t", TEXT, &[]);
    static GEOMETRY_FORMAT: NodeType = node("GeometryFormat_t", TEXT, &[]);
    static GEOMETRY_ENTITY: NodeType = node("GeometryEntity_t", NOTHING, &[]);

    // 5.2.7: time.
    static BASE_STEPS: NodeType = node("BaseIterativeData_t", COUNTER, &[&NOTES, &SCALE, &[
        optional("TimeValues", &ARRAY).with(data(Real, &[&[Steps]])), optional("IterationValues", &ARRAY).with(data(I4, &[&[Steps]])),
        optional("NumberOfZones", &ARRAY).with(data(I4, &[&[Steps]])), optional("NumberOfFamilies", &ARRAY).with(data(I4, &[&[Steps]])),
        optional("ZonePointers", &ARRAY).with(NAMES_BY_STEP), optional("FamilyPointers", &ARRAY).with(NAMES_BY_STEP), many(&ARRAY),
    ]]).choosing(&[Choice { names: &["TimeValues", "IterationValues"], least: 1, most: 2 }]);
    static ZONE_STEPS: NodeType = node("ZoneIterativeData_t", NOTHING, &[&NOTES, &SCALE, &[
        pointers("RigidGridMotionPointers", "RigidGridMotion_t"), pointers("ArbitraryGridMotionPointers", "ArbitraryGridMotion_t"),
        pointers("GridCoordinatesPointers", "GridCoordinates_t"), pointers("FlowSolutionPointers", "FlowSolution_t"),
        pointers("ZoneGridConnectivityPointers", "ZoneGridConnectivity_t"), pointers("ZoneSubRegionPointers", "ZoneSubRegion_t"), many(&ARRAY),
    ]]);
    static RIGID_MOTION: NodeType = node("RigidGridMotion_t", word(RIGID_MOTIONS), &[&NOTES, &SCALE, &[
        required("OriginLocation", &ARRAY).with(data(Real, &[&[PhysicalDimension, Fixed(2)]])),
        optional("RigidRotationAngle", &ARRAY).with(data(Real, &[&[PhysicalDimension]])),
        optional("RigidVelocity", &ARRAY).with(data(Real, &[&[PhysicalDimension]])),
        optional("RigidRotationRate", &ARRAY).with(data(Real, &[&[PhysicalDimension]])), many(&ARRAY),
    ]]);
    static ARBITRARY_MOTION: NodeType = node("ArbitraryGridMotion_t", word(ARBITRARY_MOTIONS), &[&NOTES, &SCALE, &WITH_RIND, &[
        optional("GridLocation", &LOCATION), many(&ARRAY).with(data(Real, &[&[DataSize]])),
    ]]);

    // 5.2.8: structure.
    static ZONE: NodeType = node("Zone_t", data(Size, &[&[Free, Fixed(3)]]).of(Allowed::ZoneSizes), &[&NOTES, &SCALE, &FAMILIES, &WITH_STATE, &ORDERED, &[
        required("ZoneType", &ZONE_TYPE), optional("ZoneElementsType", &ZONE_ELEMENTS_TYPE), many(&GRID), many(&ELEMENTS), many(&SOLUTION),
        many(&DISCRETE_DATA), many(&SUB_REGION), many(&INTEGRALS), many(&CONNECTIONS), optional("ZoneBC", &ZONE_BC),
        many(&RIGID_MOTION), many(&ARBITRARY_MOTION), single(&ZONE_STEPS), optional("RotatingCoordinates", &ROTATION),
        optional("FlowEquationSet", &EQUATION_SET), optional("ZoneConvergenceHistory", &HISTORY),
    ]]);
    static ZONE_TYPE: NodeType = node("ZoneType_t", TEXT.of(Allowed::ZoneType), &[]);
    static ZONE_ELEMENTS_TYPE: NodeType = node("ZoneElementsType_t", word(ZONE_ELEMENTS_TYPES), &[]);
    static SIMULATION_TYPE: NodeType = node("SimulationType_t", word(SIMULATION_TYPES), &[]);
    static BASE: NodeType = node("CGNSBase_t", data(I4, &[&[Fixed(2)]]).of(Allowed::BaseDimensions), &[&NOTES, &SCALE, &WITH_STATE, &[
        many(&ZONE), many(&FAMILY), many(&INTEGRALS), single(&BASE_STEPS), optional("SimulationType", &SIMULATION_TYPE),
        optional("FlowEquationSet", &EQUATION_SET), optional("GlobalConvergenceHistory", &HISTORY), optional("Gravity", &GRAVITY),
        optional("Axisymmetry", &AXISYMMETRY), optional("RotatingCoordinates", &ROTATION),
    ]]);
    static VERSION: NodeType = node("CGNSLibraryVersion_t", data(R4, ONE), &[]);
    pub static ROOT: NodeType = node("", NOTHING, &[&[required("CGNSLibraryVersion", &VERSION), many(&BASE)]]);
}

use types::ARRAY;
pub use types::ROOT;

/// The first type with this label.
pub fn by_label(label: &str) -> Option<&'static NodeType> {
    static TYPES: std::sync::LazyLock<Vec<&NodeType>> = std::sync::LazyLock::new(|| {
        let (mut types, mut waiting) = (Vec::<&NodeType>::new(), vec![&ROOT]);
        while let Some(parent) = waiting.pop() {
            for child in parent.children().map(|child| child.node_type) {
                if !types.iter().any(|known| known.label == child.label) {
                    types.push(child);
                    waiting.push(child);
                }
            }
        }
        types
    });
    TYPES.iter().copied().find(|known| known.label == label)
}
