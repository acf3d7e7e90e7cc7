//! The standard's enumerations, as files spell them. `Null` and `UserDefined` are allowed in each.

pub const DATA_CLASSES: &str = "Dimensional NormalizedByDimensional NormalizedByUnknownDimensional NondimensionalParameter DimensionlessConstant";
/// Celcius is how libcgns spelt it up to version 2.5.
pub const UNITS: [&str; 5] = [
    "Kilogram Gram Slug PoundMass",
    "Meter Centimeter Millimeter Foot Inch",
    "Second",
    "Kelvin Celsius Rankine Fahrenheit Celcius",
    "Degree Radian",
];
pub const ADDITIONAL_UNITS: [&str; 3] = [
    "Ampere Abampere Statampere Edison auCurrent a.u.",
    "Mole Entities StandardCubicFoot StandardCubicMeter",
    "Candela Candle Carcel Hefner Violle",
];
pub const LOCATIONS: &str = "Vertex CellCenter FaceCenter IFaceCenter JFaceCenter KFaceCenter EdgeCenter";
pub const ZONE_TYPES: &str = "Structured Unstructured";
pub const ZONE_ELEMENTS_TYPES: &str = "CellBased FaceBased";
pub const SIMULATION_TYPES: &str = "TimeAccurate NonTimeAccurate";
pub const CONNECTION_TYPES: &str = "Abutting Abutting1to1 Overset";
pub const AVERAGES: &str = "AverageAll AverageCircumferential AverageRadial AverageI AverageJ AverageK";
pub const BC_TYPES: &str = "BCAxisymmetricWedge BCDegenerateLine BCDegeneratePoint BCDirichlet BCExtrapolate \
    BCFarfield BCGeneral BCInflow BCInflowSubsonic BCInflowSupersonic BCNeumann BCOutflow BCOutflowSubsonic \
    BCOutflowSupersonic BCSymmetryPlane BCSymmetryPolar BCTunnelInflow BCTunnelOutflow BCWall BCWallInviscid \
    BCWallViscous BCWallViscousHeatFlux BCWallViscousIsothermal FamilySpecified";
pub const WALL_FUNCTIONS: &str = "Generic";
pub const AREAS: &str = "BleedArea CaptureArea";
pub const EQUATIONS: &str = "FullPotential Euler NSLaminar NSTurbulent NSLaminarIncompressible \
    NSTurbulentIncompressible LatticeBoltzmann";
pub const GAS_MODELS: &str =
    "Ideal VanderWaals CaloricallyPerfect ThermallyPerfect ConstantDensity RedlichKwong";
pub const VISCOSITY_MODELS: &str = "Constant PowerLaw SutherlandLaw";
pub const CONDUCTIVITY_MODELS: &str = "ConstantPrandtl PowerLaw SutherlandLaw";
pub const CLOSURES: &str = "EddyViscosity ReynoldsStress ReynoldsStressAlgebraic";
pub const TURBULENCE_MODELS: &str = "Algebraic_BaldwinLomax Algebraic_CebeciSmith HalfEquation_JohnsonKing \
    OneEquation_BaldwinBarth OneEquation_SpalartAllmaras TwoEquation_JonesLaunder TwoEquation_MenterSST \
    TwoEquation_Wilcox";
pub const RELAXATION_MODELS: &str = "Frozen ThermalEquilib ThermalNonequilib";
pub const KINETICS_MODELS: &str =
    "Frozen ChemicalEquilibCurveFit ChemicalEquilibMinimization ChemicalNonequilib";
pub const ELECTRIC_MODELS: &str = "Constant Frozen Interpolated Voltage";
pub const MAGNETIC_MODELS: &str = "Constant Frozen Interpolated";
pub const EM_CONDUCTIVITY_MODELS: &str = "Constant Frozen Equilibrium_LinRessler Chemistry_LinRessler";
pub const RIGID_MOTIONS: &str = "ConstantRate VariableRate";
pub const ARBITRARY_MOTIONS: &str = "NonDeformingGrid DeformingGrid";

/// Some writers put the enumeration's name in front of the two shared words, as in `MassUnitsNull`.
pub fn is_one_of(word: &str, words: &str) -> bool {
    let names_an_enumeration = |start: &str| {
        start.is_empty()
            || ["Type", "Units", "Location", "Class", "Equations"].iter().any(|end| start.ends_with(end))
    };
    word.strip_suffix("Null").or(word.strip_suffix("UserDefined")).is_some_and(names_an_enumeration)
        || words.split(' ').any(|known| known == word)
}
