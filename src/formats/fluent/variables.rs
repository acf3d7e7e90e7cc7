//! Fluent's numbers and names for solution variables, and the CGNS standard's names for them.

pub struct Variable {
    pub id: Option<i32>,
    pub name: &'static str,
    /// Empty where the standard has none.
    pub standard_name: &'static str,
}

/// The id of the first user-defined scalar, and how many there can be.
pub const FIRST_USER_SCALAR: i32 = 700;
pub const USER_SCALARS: usize = 50;

const fn variable(id: i32, name: &'static str, standard_name: &'static str) -> Variable {
    Variable { id: Some(id), name, standard_name }
}

static VARIABLES: [Variable; 28] = [
    variable(1, "SV_P", "Pressure"),
    variable(3, "SV_T", "Temperature"),
    variable(4, "SV_H", "Enthalpy"),
    variable(5, "SV_K", "TurbulentEnergyKinetic"),
    variable(6, "SV_D", "TurbulentDissipation"),
    variable(15, "SV_BF_V", ""),
    variable(18, "SV_FLUX", "MassFlow"),
    variable(19, "SV_WALL_SHEAR", ""),
    variable(20, "SV_HEAT_FLUX", ""),
    variable(21, "SV_RAD_HEAT_FLUX", ""),
    variable(35, "SV_WALL_YPLUS", ""),
    variable(36, "SV_WALL_YPLUS_UTAU", ""),
    variable(38, "SV_WALL_T_INNER", ""),
    variable(59, "SV_MACH", "Mach"),
    variable(96, "SV_WALL_DIST", "TurbulentDistance"),
    variable(101, "SV_DENSITY", "Density"),
    variable(102, "SV_MU_LAM", "ViscosityMolecular"),
    variable(103, "SV_MU_T", "ViscosityEddy"),
    variable(111, "SV_U", "VelocityX"),
    variable(112, "SV_V", "VelocityY"),
    variable(113, "SV_W", "VelocityZ"),
    variable(114, "SV_WALL_V", ""),
    variable(420, "SV_DPM_PARTITION", ""),
    variable(500, "SV_NUT", "TurbulentSANuTilde"),
    variable(1328, "SV_DT_BC_SOURCE", ""),
    variable(8553, "SV_WALL_VV", ""),
    variable(9253, "SV_HEAT_FLUX_SENSIBLE", ""),
    Variable { id: None, name: "SV_O", standard_name: "TurbulentDissipationRate" },
];

pub fn by_id(id: i32) -> Option<&'static Variable> {
    VARIABLES.iter().find(|variable| variable.id == Some(id))
}

/// By Fluent's name or by the standard's.
pub fn by_name(name: &str) -> Option<&'static Variable> {
    VARIABLES
        .iter()
        .find(|variable| !name.is_empty() && [variable.name, variable.standard_name].contains(&name))
}
