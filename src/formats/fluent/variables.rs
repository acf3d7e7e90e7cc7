//! Fluent's numbers and names for solution variables.

use crate::mesh::field_names::canonical;

pub struct Variable {
    pub id: i32,
    pub name: &'static str,
}

/// The id of the first user-defined scalar, and how many there can be.
pub const FIRST_USER_SCALAR: i32 = 700;
pub const USER_SCALARS: usize = 50;

const fn variable(id: i32, name: &'static str) -> Variable {
    Variable { id, name }
}

static VARIABLES: [Variable; 28] = [
    variable(1, "SV_P"),
    variable(3, "SV_T"),
    variable(4, "SV_H"),
    variable(5, "SV_K"),
    variable(6, "SV_D"),
    variable(15, "SV_BF_V"),
    variable(18, "SV_FLUX"),
    variable(19, "SV_WALL_SHEAR"),
    variable(20, "SV_HEAT_FLUX"),
    variable(21, "SV_RAD_HEAT_FLUX"),
    variable(35, "SV_WALL_YPLUS"),
    variable(36, "SV_WALL_YPLUS_UTAU"),
    variable(38, "SV_WALL_T_INNER"),
    variable(59, "SV_MACH"),
    variable(63, "SV_O"),
    variable(96, "SV_WALL_DIST"),
    variable(101, "SV_DENSITY"),
    variable(102, "SV_MU_LAM"),
    variable(103, "SV_MU_T"),
    variable(111, "SV_U"),
    variable(112, "SV_V"),
    variable(113, "SV_W"),
    variable(114, "SV_WALL_V"),
    variable(420, "SV_DPM_PARTITION"),
    variable(500, "SV_NUT"),
    variable(1328, "SV_DT_BC_SOURCE"),
    variable(8553, "SV_WALL_VV"),
    variable(9253, "SV_HEAT_FLUX_SENSIBLE"),
];

pub fn by_id(id: i32) -> Option<&'static Variable> {
    VARIABLES.iter().find(|variable| variable.id == id)
}

/// By Fluent's name or by the standard's.
pub fn by_name(name: &str) -> Option<&'static Variable> {
    VARIABLES.iter().find(|variable| canonical(variable.name) == canonical(name))
}
