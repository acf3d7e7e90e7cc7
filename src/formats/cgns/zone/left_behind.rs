//! What a zone that is read alone does not take from its tree, and so cannot give to another.

use std::collections::{BTreeSet, HashSet};

use super::timeline::ZoneAtStep;
use super::{Zone, ZoneField};
use crate::base::error::{Result, counted, listed};
use crate::base::memory;
use crate::formats::cgns::standard::boundary_types::KIND_NOTE;
use crate::formats::cgns::standard::field_notes::FIELD_NOTE;
use crate::formats::cgns::tree::Node;
use crate::mesh::length_unit;

/// The labels of the nodes that a zone takes, or whose meaning it does.
const TAKEN: &str = "ZoneType_t GridCoordinates_t FlowSolution_t DiscreteData_t ZoneSubRegion_t DataArray_t ZoneBC_t \
    BC_t ZoneGridConnectivity_t GridConnectivity1to1_t GridConnectivity_t GridConnectivityType_t \
    GridConnectivityProperty_t OversetHoles_t GridLocation_t Rind_t IndexRange_t IndexArray_t FamilyName_t FamilyBC_t";
/// Likewise, with all that is below them.
const TAKEN_WHOLE: [&str; 2] = ["Periodic_t", "ZoneIterativeData_t"];
const TAKEN_NAMES: [&str; 5] =
    ["Transform", KIND_NOTE, FIELD_NOTE, "BCRegionName", "GridConnectivityRegionName"];
const UNITS: [&str; 2] = ["DataClass_t", "DimensionalUnits_t"];
/// These of a base hold for its zones.
const INHERITED: [&str; 7] = [
    UNITS[0],
    UNITS[1],
    "ReferenceState_t",
    "FlowEquationSet_t",
    "Gravity_t",
    "Axisymmetry_t",
    "RotatingCoordinates_t",
];

/// Each is a label, with one of its words if it is among `UNITS`.
type Losses = BTreeSet<(String, String)>;

#[derive(Debug, Default)]
pub struct LeftBehind {
    of_zone: Losses,
    of_base: Losses,
}

fn losses_in(node: Node, label: &str, zone: &Zone) -> Losses {
    if !UNITS.contains(&label) {
        return [(label.to_owned(), String::new())].into();
    }
    let length = zone.length_unit.and_then(length_unit::name_of).unwrap_or_default();
    let is_taken =
        |word: &str| ["", "Dimensional", "Radian", length].contains(&word) || word.ends_with("Null");
    let words = node.lines().unwrap_or_default().into_iter();
    words.filter(|word| !is_taken(word)).map(|word| (label.to_owned(), word)).collect()
}

fn inherited_from(base: Node, zone: &Zone) -> Losses {
    let found =
        INHERITED.iter().filter_map(|label| Some(losses_in(base.first_labelled(label).ok()??, label, zone)));
    found.flatten().collect()
}

impl LeftBehind {
    /// Broken links are passed over: reading has warned of those that matter.
    pub fn of(zone: &Zone, base: Node, at_step: &ZoneAtStep) -> Result<Self> {
        let mut of_zone = Losses::new();
        let mut waiting = Vec::from_iter(at_step.children.iter().map(|(_, node)| *node));
        let families = zone.boundaries.iter().map(|boundary| boundary.family()).chain([zone.family.as_str()]);
        for family in
            HashSet::<_>::from_iter(families).into_iter().filter_map(|name| base.child(name).ok()?)
        {
            if family.label().is_ok_and(|label| label == "Family_t") {
                waiting.extend(family.children().unwrap_or_default());
            }
        }
        if at_step.labelled(&["GridCoordinates_t"]).len() > 1 {
            of_zone.insert(("GridCoordinates_t".into(), String::new()));
        }
        while let Some(node) = waiting.pop() {
            let Ok(label) = node.label() else { continue };
            if node.name().starts_with("InwardNormal") {
                of_zone.insert((node.name().into(), String::new()));
            } else if TAKEN.split(' ').any(|known| known == label) {
                memory::append(&mut waiting, &node.children().unwrap_or_default())?;
            } else if !TAKEN_WHOLE.contains(&label) && !TAKEN_NAMES.contains(&node.name()) {
                of_zone.extend(losses_in(node, label, zone));
            }
        }
        Ok(Self { of_zone, of_base: inherited_from(base, zone) })
    }
}

impl Zone {
    /// The warnings for adding it to `base`. What its old base had is not missed if the new one has that too.
    pub(crate) fn left_behind_on_way_to(&self, base: Node) -> Vec<String> {
        let (LeftBehind { of_zone, of_base }, present) = (&self.left_behind, inherited_from(base, self));
        let (nodes, units): (BTreeSet<_>, BTreeSet<_>) =
            of_zone.iter().chain(of_base.difference(&present)).partition(|(_, word)| word.is_empty());
        let mut arrays = self.fields.iter().map(ZoneField::array).chain([&self.coordinates]);
        let losses = [
            (!nodes.is_empty())
                .then(|| format!("the nodes {}", listed(nodes.iter().map(|(label, _)| label)))),
            (!units.is_empty()).then(|| format!("the units {}", listed(units.iter().map(|(_, word)| word)))),
            match self.steps.times.len() {
                0 => None,
                1 => Some("the time and the iteration".into()),
                count => Some(format!("the times and {}", counted(count - 1, "other step"))),
            },
            arrays
                .any(|array| array.rind != array.held_rind())
                .then(|| "the rind planes, which reading with rind=true keeps,".into()),
        ];
        losses
            .into_iter()
            .flatten()
            .map(|what| format!("left {what} of zone {:?} behind", self.name))
            .collect()
    }
}
