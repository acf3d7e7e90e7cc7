//! Units of length, as metres.

use crate::base::error::{Result, error};

/// Their sizes, the names that CGNS has for them, and their symbols.
const UNITS: [(f64, &str, &str); 5] = [
    (1.0, "Meter", "m"),
    (0.01, "Centimeter", "cm"),
    (0.001, "Millimeter", "mm"),
    (0.3048, "Foot", "ft"),
    (0.0254, "Inch", "in"),
];

pub fn checked(metres: f64) -> Result<f64> {
    match metres.is_normal() && metres > 0.0 {
        true => Ok(metres),
        false => Err(error!(Argument, "the unit of length is {metres} metres; expected a positive size")),
    }
}

pub fn by_name(name: &str) -> Option<f64> {
    UNITS.iter().find(|unit| name == unit.1 || name == unit.2).map(|unit| unit.0)
}

fn named(metres: f64) -> Option<(f64, &'static str, &'static str)> {
    UNITS.into_iter().find(|unit| (metres / unit.0 - 1.0).abs() < 1e-6)
}

pub fn name_of(metres: f64) -> Option<&'static str> {
    named(metres).map(|unit| unit.1)
}

/// The unit of coordinates that were multiplied by `factor`. Inches times 0.0254 are exactly metres.
pub fn scaled(metres: f64, factor: f64) -> f64 {
    named(metres / factor).map_or(metres / factor, |unit| unit.0)
}
