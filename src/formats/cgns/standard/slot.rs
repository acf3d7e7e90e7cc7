//! Gives a new node the name, type and dimensions that its place in the table asks for.

use super::context::Context;
use super::rule::{Child, Extent, Types};
use crate::base::error::{ErrorKind, Result, error, listed};
use crate::formats::cgns::document::LONGEST_NAME;
use crate::formats::cgns::document::{Data, DataType};
use crate::formats::cgns::tree::Node;

/// The names for the first node of their kind, though the standard allows others.
pub const USUAL_NAMES: [&str; 4] =
    ["GridCoordinates", "ZoneGridConnectivity", "ZoneIterativeData", "BaseIterativeData"];

/// The place of a node that is to be added. One that the standard does not have leaves everything as given.
#[derive(Default)]
pub struct Slot {
    place: Option<&'static Child>,
    /// The alternatives for its dimensions, as far as they are known.
    shapes: Vec<Vec<Option<usize>>>,
    first_name: Option<&'static str>,
}

impl Slot {
    pub fn find(parent: Node, name: Option<&str>, label: &str) -> Result<Self> {
        let Some((parent_type, context)) = Context::below(parent) else { return Ok(Self::default()) };
        let quoted = format!("\"{label}\"");
        let Some(place) = parent_type.place_of(name, label).or_else(|| parent_type.place_of(name, &quoted))
        else {
            let names = listed(
                parent_type.children().filter(|child| child.node_type.label == label).map(Child::describe),
            );
            return match name.is_none() && !names.is_empty() {
                true => Err(error!(Argument, "here, {label} needs its name: one of {names}")),
                false => Ok(Self::default()),
            };
        };
        let first_name = USUAL_NAMES
            .into_iter()
            .find(|usual| label.strip_suffix("_t") == Some(usual) && matches!(parent.child(usual), Ok(None)));
        let shapes = place.data().shapes.iter().filter_map(|shape| context.dimensions(shape)).collect();
        Ok(Self { place: Some(place), shapes, first_name })
    }

    /// With its quotes, where the standard has them.
    pub fn label(&self) -> Option<&'static str> {
        Some(self.place?.node_type.label)
    }

    pub fn fixed_name(&self) -> Option<&'static str> {
        self.place?.name.or(self.first_name)
    }

    /// What cannot be made to fit stays as it is, for the validator to name. `is_strict` fails on a
    /// number that the type cannot hold.
    pub fn fit(&self, mut data: Data, is_strict: bool) -> Result<Data> {
        let Some(rule) = self.place.map(Child::data) else { return Ok(data) };
        let is_number =
            |data_type: DataType| data_type.is_integer() || data_type.is_real() || data_type == DataType::U8;
        if is_number(data.data_type) && !rule.types.allows(data.data_type) {
            let wide = (rule.types == Types::Size && data.data_type.size() == 8).then_some(DataType::I64);
            if let Some(wanted) =
                wide.or(rule.types.members().iter().copied().find(|&member| is_number(member)))
            {
                match data.converted(wanted) {
                    Ok(converted) => data = converted,
                    Err(cause) if is_strict || cause.kind() == ErrorKind::Memory => return Err(cause),
                    Err(_) => {}
                }
            }
        }
        if data.dimensions.is_some() || data.len() == 0 {
            return Ok(data);
        }
        if rule.types == Types::Text && matches!(rule.shapes, [[Extent::Fixed(LONGEST_NAME), ..], ..]) {
            let lines = data.bytes.strip_suffix(b"\n").unwrap_or(&data.bytes).split(|&byte| byte == b'\n');
            data = Data::names(lines, LONGEST_NAME)?;
        }
        let solved = self.shapes.iter().find_map(|shape| solve(shape, data.len()));
        Ok(Data { dimensions: solved.or(data.dimensions), ..data })
    }
}

/// The dimensions of this shape that hold `count` values, where at most one is unknown.
fn solve(shape: &[Option<usize>], count: usize) -> Option<Vec<usize>> {
    let known = shape.iter().flatten().try_fold(1usize, |product, &extent| product.checked_mul(extent))?;
    let unknown = count.checked_div(known).filter(|unknown| unknown * known == count)?;
    let fits = match shape.iter().filter(|extent| extent.is_none()).count() {
        0 => unknown == 1,
        free => free == 1,
    };
    fits.then(|| shape.iter().map(|extent| extent.unwrap_or(unknown)).collect())
}
