//! What a mesh does not take from its base.

use std::collections::BTreeSet;

use super::part::Part;
use crate::base::error::{Result, listed};
use crate::formats::cgns::standard::boundary_types::FAMILY_NOTE;
use crate::formats::cgns::tree::Node;

/// What a user would miss in a file that is written from the mesh.
pub fn left_in_the_tree(base: Node, parts: &[Part]) -> Result<Vec<String>> {
    const NO_LOSS: &str = "Zone_t ZoneType_t ZoneElementsType_t GridCoordinates_t Elements_t ZoneBC_t ZoneGridConnectivity_t \
        FlowSolution_t DiscreteData_t ZoneSubRegion_t Family_t FamilyName_t GridLocation_t IndexRange_t IndexArray_t \
        DataClass_t DimensionalUnits_t BaseIterativeData_t ZoneIterativeData_t SimulationType_t Ordinal_t Descriptor_t \
        BCDataSet_t ReferenceState_t";
    let mut holders = vec![base];
    for part in parts {
        holders.push(part.node);
        holders.extend(part.node.first_labelled("ZoneBC_t")?.map_or(Ok(Vec::new()), Node::children)?);
    }
    let mut labels = BTreeSet::new();
    for part in parts {
        let names = BTreeSet::from_iter(part.zone.fields.iter().map(|field| field.holder.as_str()))
            .into_iter()
            .chain(["GridCoordinates"]);
        for holder in names.filter_map(|name| part.node.child(name).ok()?) {
            holders.extend(holder.children_labelled("DataArray_t").unwrap_or_default());
        }
    }
    for holder in holders {
        // A link has no label of its own, and is not followed for this.
        labels.extend(
            holder
                .children()?
                .into_iter()
                .filter(|child| child.name() != FAMILY_NOTE)
                .map(|child| child.stored().label.as_str()),
        );
    }
    labels.retain(|label| label.ends_with("_t") && !NO_LOSS.split(' ').any(|known| known == *label));
    let blocks = parts
        .iter()
        .any(|part| part.zone.size.is_structured)
        .then(|| "the i-j-k structure of the zones".into());
    Ok(blocks
        .into_iter()
        .chain((!labels.is_empty()).then(|| format!("the CGNS nodes {}", listed(labels))))
        .collect())
}
