//! When two names mean one field. Adding, finding, reading and writing fields all follow this rule.
//!
//! - A quantity's name in another program means the same as its CGNS standard name: `SV_P` is `Pressure`.
//! - A field of several components means the same as its components: `Velocity` is `VelocityX`, `VelocityY` and
//!   `VelocityZ`. Two or three components end in `X`, `Y` and `Z`, and more in `_1`, `_2` and so on.

/// The data-name identifiers of the CGNS standard that flow solvers write most.
const STANDARD_SCALARS: &str = "Density Pressure Temperature Mach Entropy Enthalpy EnergyInternal \
    EnergyStagnation EnergyStagnationDensity PressureStagnation TemperatureStagnation EnthalpyStagnation \
    VelocitySound VelocityMagnitude VorticityMagnitude ViscosityMolecular ViscosityKinematic ViscosityEddy \
    ThermalConductivity TurbulentDistance TurbulentEnergyKinetic TurbulentDissipation TurbulentDissipationRate \
    TurbulentSANuTilde CoefPressure MassFlow Potential";
/// Each of these is standard whole and with X, Y or Z appended.
const STANDARD_VECTORS: &str =
    "Velocity Momentum Vorticity SkinFriction ElectricField MagneticField CurrentDensity";

const AXES: [char; 3] = ['X', 'Y', 'Z'];

/// The standard name of a quantity that another program calls otherwise, with the same definition. Fluent's `SV_H`
/// is not `Enthalpy`, since it includes the kinetic energy of a compressible flow.
fn standard_synonym(name: &str) -> Option<&'static str> {
    Some(match name {
        "SV_P" => "Pressure",
        "SV_T" => "Temperature",

        "SV_DENSITY" => "Density",
        "SV_MACH" => "Mach",
        "SV_U" => "VelocityX",
        "SV_V" => "VelocityY",
        "SV_W" => "VelocityZ",
        "SV_K" => "TurbulentEnergyKinetic",
        "SV_D" => "TurbulentDissipation",
        "SV_O" => "TurbulentDissipationRate",
        "SV_NUT" => "TurbulentSANuTilde",
        "SV_WALL_DIST" => "TurbulentDistance",
        "SV_MU_LAM" => "ViscosityMolecular",
        "SV_MU_T" => "ViscosityEddy",
        _ => return None,
    })
}

/// The one spelling of all names that mean the same: the standard name if there is one, or else the name itself.
pub fn canonical(name: &str) -> &str {
    standard_synonym(name).unwrap_or(name)
}

/// Empty where the standard has none.
pub fn standard_name(name: &str) -> &str {
    let name = canonical(name);
    let is_among = |names: &str, name: &str| names.split(' ').any(|known| known == name);
    let is_standard = is_among(STANDARD_SCALARS, name)
        || is_among(STANDARD_VECTORS, name.strip_suffix(AXES).unwrap_or(name));
    if is_standard { name } else { "" }
}

/// What follows a field's name in that of one of its `count` components: nothing, `Y` or `_2`.
pub fn component_ending(component: usize, count: usize) -> String {
    match count {
        1 => String::new(),
        2 | 3 => AXES[component].into(),
        _ => format!("_{}", component + 1),
    }
}

/// The canonical name of one of a field's `count` components.
pub fn component_name(name: &str, component: usize, count: usize) -> String {
    canonical(name).to_owned() + &component_ending(component, count)
}

/// The field and the component that a name could stand for: `Q_2` gives `Q` and 1, and `SV_W` gives `Velocity` and 2.
/// It does stand for that only if [`component_name`] gives it back.
pub fn split_component(name: &str) -> Option<(&str, usize)> {
    let name = canonical(name);
    match AXES.iter().position(|&axis| name.ends_with(axis)) {
        Some(axis) => Some((&name[..name.len() - 1], axis)),
        None => {
            let (whole, number) = name.rsplit_once('_')?;
            Some((whole, number.parse::<usize>().ok()?.checked_sub(1)?))
        }
    }
}

/// Whether the scalars `name_1`, `name_2` and so on follow a `name_0`. Their numbers are then not those of this rule.
pub fn counts_from_zero(name: &str, has: impl Fn(&str) -> bool) -> bool {
    has(&format!("{}_0", canonical(name)))
}

/// How many components of the field `name` there are among some scalars. `has` tells whether one has a canonical name.
pub fn count_components(name: &str, has: impl Fn(&str) -> bool) -> Option<usize> {
    let run =
        |most: usize| (0..most).take_while(|&component| has(&component_name(name, component, most))).count();
    Some(run(AXES.len()))
        .filter(|&count| count > 1)
        .or_else(|| Some(run(usize::MAX)).filter(|&count| count > 3 && !counts_from_zero(name, &has)))
}

/// Whether a name is one of these, or that of a component of one. A phase or a solution may stand in front, as in
/// `phase-2/SV_FLUX`.
fn is_one_of(name: &str, quantities: &[&str]) -> bool {
    let name = name.rsplit('/').next().unwrap_or(name);
    quantities.contains(&name) || split_component(name).is_some_and(|(whole, _)| quantities.contains(&whole))
}

/// Whether a value on a face is a flow along its normal, and so changes sign when the face is turned over.
pub fn follows_face_normal(name: &str) -> bool {
    is_one_of(name, &["MassFlow", "SV_FLUX"])
}

/// Whether a value on a face is its total and not per unit of area, so that the pieces of a face share it.
pub fn is_total_over_face(name: &str) -> bool {
    // In kg/s, in newtons, and in watts.
    is_one_of(
        name,
        &["SV_FLUX", "SV_WALL_SHEAR", "SV_HEAT_FLUX", "SV_HEAT_FLUX_SENSIBLE", "SV_RAD_HEAT_FLUX"],
    )
}
