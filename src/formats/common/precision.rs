//! Output in 4-byte reals: what it rounds, and what it would spoil.

use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::base::options::{OptionInfo, OptionValues};
use crate::mesh::{Mesh, Nodes};

pub const PRECISION_OPTION: OptionInfo = OptionInfo {
    key: "precision",
    values: OptionValues::OneOf(&["double", "single"]),
    default: "double",
    on_read: false,
    on_write: true,
    summary: "the width of binary reals",
};

/// For output in 4-byte reals. Says whether any value will be rounded.
pub fn check_single_precision<'a>(
    values: impl IntoIterator<Item = &'a f64> + Clone,
    job: &Job,
) -> Result<bool> {
    if let Some(value) =
        values.clone().into_iter().find(|&&value| value.is_finite() && (value as f32).is_infinite())
    {
        return Err(error!(Unsupported, "the value {value:e} does not fit single precision; write doubles"));
    }
    let rounds = values.into_iter().any(|&value| !value.is_nan() && f64::from(value as f32) != value);
    if rounds {
        job.warn("rounded the reals to single precision".into());
    }
    Ok(rounds)
}

/// Thin cells far from the origin can lose all their thickness to rounding.
pub fn check_single_coordinates(mesh: &Mesh, job: &Job) -> Result<()> {
    if !check_single_precision(mesh.coordinates(), job)? {
        return Ok(());
    }
    let rounded = memory::collect(mesh.coordinates().iter().map(|&value| f64::from(value as f32)))?;
    match mesh.first_cell_spoilt_by(&Nodes::new(mesh.space_dimension(), rounded))? {
        Some(cell) => {
            let number = mesh.origin.numbering.number(cell);
            Err(error!(
                Unsupported,
                "cell {number} would be flat or inverted in single precision; write doubles"
            ))
        }
        None => Ok(()),
    }
}
