//! The rules on a node's values. Type and dimensions have been checked before.

use super::context::Context;
use super::rule::Allowed;
use super::words::{ZONE_TYPES, is_one_of};
use crate::base::error::Result;
use crate::formats::cgns::standard::index_space::{
    GridLocation, PointSet, ZoneSize, is_transform, transformed,
};
use crate::formats::cgns::tree::Node;
use crate::mesh::Severity;

fn unless(holds: bool, fault: impl FnOnce() -> String) -> Option<String> {
    (!holds).then(fault)
}

fn word_fault(word: &str, words: &str) -> Option<String> {
    unless(is_one_of(word, words), || {
        format!("it holds {word:?}; expected one of {}", words.replace(' ', ", "))
    })
}

/// What is wrong with the values in themselves, or with what the nodes above say.
pub fn fault(node: Node, allowed: Allowed, context: &Context) -> Result<Option<String>> {
    let integers = || node.read::<i64>();
    let expect = |holds: &dyn Fn(&[i64]) -> bool, expected: &str| {
        integers()
            .map(|values| unless(holds(&values), || format!("it holds {values:?}; expected {expected}")))
    };
    match allowed {
        Allowed::Any | Allowed::NameOf(_) | Allowed::PointersTo(_) => Ok(None),
        Allowed::Word(words) => Ok(word_fault(&node.text()?, words)),
        Allowed::Rows(rows) => {
            Ok(node.lines()?.iter().zip(rows).find_map(|(word, words)| word_fault(word, words)))
        }
        Allowed::Between(least, most) => {
            Ok(integers()?.into_iter().find(|value| !(least..=most).contains(value)).map(|value| {
                let bound = if most < i32::MAX.into() {
                    format!("{least} to {most}")
                } else {
                    format!("{least} or more")
                };
                format!("it holds {value}; expected {bound}")
            }))
        }
        Allowed::BaseDimensions => expect(
            &|values| matches!(*values, [cell @ 0..=3, physical @ 1..=3] if cell <= physical),
            "a cell dimension, and a physical one from that to 3",
        ),
        Allowed::ZoneSizes => expect(
            &are_zone_sizes,
            "the counts of vertices, cells and boundary vertices, with one cell fewer than vertices in each structured direction",
        ),
        Allowed::ZoneType => zone_type_fault(node, context),
        Allowed::ElementType => expect(
            &|values| matches!(*values, [code @ 0..=0xffff, (0..)] if code < 2 || context.codes.candidates().any(|codes| codes.decode(code as i32).is_some())),
            "an element type and a count of boundary elements",
        ),
        Allowed::ElementRange => expect(
            &|values| matches!(*values, [first @ (1..), last] if last >= first - 1),
            "a first element from 1, and a last one",
        ),
        Allowed::Indices => index_fault(node, context),
        Allowed::DonorRange => Ok(integers()?
            .into_iter()
            .find(|&index| index < 1)
            .map(|index| format!("it holds {index}; expected 1 or more"))),
        Allowed::Transform => expect(&is_transform, "each index direction at most once, with a sign"),
        Allowed::InwardNormal => expect(
            &|values| values.iter().map(|step| step.unsigned_abs().min(2)).sum::<u64>() == 1,
            "zeros, and one 1 or -1",
        ),
    }
}

fn are_zone_sizes(values: &[i64]) -> bool {
    let (vertices, rest) = values.split_at(values.len() / 3);
    let one_fewer =
        vertices.iter().zip(rest).all(|(&vertices, &cells)| vertices >= 1 && cells == vertices - 1);
    (1..=3).contains(&vertices.len())
        && values.iter().all(|&count| count >= 0)
        && (vertices.len() == 1 || one_fewer)
}

fn zone_type_fault(node: Node, context: &Context) -> Result<Option<String>> {
    let (word, sizes) =
        (node.text()?, node.parent().map_or(Ok(Vec::new()), Node::read::<i64>).unwrap_or_default());
    let directions = sizes.len() / 3;
    Ok(match (word.as_str(), context.cell_dimension) {
        ("Unstructured", _) => {
            unless(directions == 1, || format!("the zone has {directions} index directions; expected 1"))
        }
        ("Structured", Some(cells)) if directions != cells => Some(format!(
            "the zone has {directions} index directions; expected {cells}, the base's cell dimension"
        )),
        ("Structured", _) => unless(
            !matches!(sizes[..], [vertices, cells, _] if vertices.checked_sub(cells) != Some(1)),
            || format!("the zone's sizes are {sizes:?}; expected one cell fewer than vertices"),
        ),
        _ => Some(format!("it holds {word:?}; expected one of {}", ZONE_TYPES.replace(' ', ", "))),
    })
}

fn size_and_location<'c>(node: Node, context: &'c Context) -> Option<(&'c ZoneSize, GridLocation)> {
    let location =
        if node.name().starts_with("Element") { GridLocation::FaceCenter } else { context.location? };
    Some((context.zone.as_ref()?.size.as_ref()?, location))
}

fn outside(node: Node, extents: &[usize]) -> Result<Option<String>> {
    Ok(PointSet::read(node, extents.len(), GridLocation::Vertex)?.overrun(extents))
}

fn index_fault(node: Node, context: &Context) -> Result<Option<String>> {
    match size_and_location(node, context) {
        // Files mark a structured range as anything, and mean vertices, so those are the bound.
        Some((size, location)) if size.is_structured || location == GridLocation::Vertex => {
            outside(node, &size.vertices)
        }
        _ => Ok(None),
    }
}

/// What is wrong between the values and nodes elsewhere, which a caller may add later.
pub fn relation_fault(node: Node, allowed: Allowed, context: &Context) -> Result<Option<String>> {
    match (allowed, size_and_location(node, context)) {
        (Allowed::Indices, Some((size, location)))
            if !size.is_structured && location != GridLocation::Vertex =>
        {
            let last = context.zone.as_ref().and_then(|zone| zone.last_element());
            last.map_or(Ok(None), |last| outside(node, &[last as usize]))
        }
        (Allowed::DonorRange, Some((size, _))) => Ok(donor_range_fault(node, size.dimension())),
        _ => Ok(None),
    }
}

/// Faults of the range and the transform themselves are reported at those.
fn donor_range_fault(donor: Node, dimension: usize) -> Option<String> {
    let connection = donor.parent()?;
    let ends = |range| PointSet::read(range, dimension, GridLocation::Vertex).ok()?.ends();
    let ([first, last], [donor_first, donor_last]) =
        (ends(connection.child("PointRange").ok()??)?, ends(donor)?);
    let transform =
        connection.child("Transform").ok()?.map_or(Ok((1..=dimension as i64).collect()), Node::read).ok()?;
    let expected = (transform.len() == dimension && is_transform(&transform))
        .then(|| transformed(last, first, donor_first, &transform))?;
    let [found, expected] = [donor_last, expected].map(|end| end.map(|index| index + 1));
    unless(found == expected, || {
        format!(
            "it ends at {:?}; PointRange and Transform give {:?}",
            &found[..dimension],
            &expected[..dimension]
        )
    })
}

/// What is wrong with a whole node where it stands. `context` is that of its children.
pub fn setting_fault(node: Node, label: &str, context: &Context) -> Option<(Severity, String)> {
    let has = |name| matches!(node.child(name), Ok(Some(_)));
    let fault = match label {
        "Axisymmetry_t" if context.physical_dimension? != 2 => {
            "it needs a base with two physical dimensions".into()
        }
        "BaseIterativeData_t" => [["ZonePointers", "NumberOfZones"], ["FamilyPointers", "NumberOfFamilies"]]
            .into_iter()
            .find(|&[names, counts]| has(names) && !has(counts))
            .map(|[names, counts]| format!("it has {names} and no {counts}"))?,
        "FlowSolution_t" | "DiscreteData_t" if !context.is_listed => {
            let location = context
                .location
                .filter(|location| matches!(location, GridLocation::FaceCenter | GridLocation::EdgeCenter))?;
            format!("values at {} need a PointRange or a PointList", location.name())
        }
        "GridCoordinates_t" => {
            let (found, wanted) = (
                node.children().ok()?.iter().filter(|child| child.name().starts_with("Coordinate")).count(),
                context.physical_dimension?,
            );
            return (found < wanted)
                .then(|| (Severity::Warning, format!("it has {found} of the base's {wanted} coordinates")));
        }
        _ => return None,
    };
    Some((Severity::Error, fault))
}

/// A name that leads to no node. The standard allows it in a file that is not finished.
pub fn dangling_name(node: Node, allowed: Allowed, context: &Context) -> Result<Option<String>> {
    let (label, holder) = match (allowed, context.base, &context.zone) {
        (Allowed::NameOf(label), Some(base), _) => (label, base),
        (Allowed::PointersTo(label), _, Some(zone)) => (label, zone.node),
        _ => return Ok(None),
    };
    // Since version 3.2 a name may start with that of a base.
    let exists = |name: &String| match name.contains('/') {
        true => [format!("/{name}"), name.clone()].iter().any(|path| holder.find(path).is_ok()),
        false => {
            name == "Null"
                || matches!(holder.child(name), Ok(Some(found)) if found.link().is_some() || found.label().is_ok_and(|own| own == label))
        }
    };
    Ok(node
        .lines()?
        .iter()
        .find(|name| !exists(name))
        .map(|name| format!("{} has no {label} named {name:?}", holder.path())))
}
