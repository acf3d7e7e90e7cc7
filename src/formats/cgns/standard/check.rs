//! The validator: holds each node of a tree against its place in the table.

use super::context::Context;
use super::rule::{Child, Count, DataRule, NodeType};
use super::{table, value_rules};
use crate::base::error::{ErrorKind, Result, listed};
use crate::base::memory;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::document::{Storage, name_fault};
use crate::formats::cgns::standard::elements::{Section, element_numbers, has_no_type};
use crate::formats::cgns::standard::index_space::{Rind, referred_to};
use crate::formats::cgns::tree::{Node, NodeId, Tree};
use crate::mesh::{Finding, Report, Severity};

#[derive(Clone, Copy, PartialEq)]
enum Depth {
    /// One node against what stands above it.
    NewNode,
    /// All but what needs a link followed or bulk data read from a file.
    InMemory,
    Whole,
}

struct Checker {
    depth: Depth,
    findings: Vec<(NodeId, Finding)>,
}

impl Tree {
    /// Holds every node against the standard. It follows links and reads index arrays, but no field.
    /// Nodes with unknown labels give a warning, and what is below them is not checked.
    pub fn check(&self) -> Result<Report> {
        Ok(Report::new(memory::collect(
            Checker::run(self, Depth::Whole)?.into_iter().map(|(_, finding)| finding),
        )?))
    }
}

/// The errors that can be seen without reading from any file.
pub fn errors_in_memory(tree: &Tree) -> Result<Vec<(NodeId, Finding)>> {
    let mut findings = Checker::run(tree, Depth::InMemory)?;
    findings.retain(|(_, finding)| finding.severity() == Severity::Error);
    Ok(findings)
}

/// The first error of a node that was just added or changed, apart from children that it lacks.
pub fn fault_of_new(node: Node) -> Result<Option<String>> {
    let Some((parent, (parent_type, context))) =
        node.parent().and_then(|parent| Some((parent, Context::below(parent)?)))
    else {
        return Ok(None);
    };
    let mut checker = Checker { depth: Depth::NewNode, findings: Vec::new() };
    if let Some(place) =
        checker.child(node, parent_type, &context)?.filter(|place| place.count != Count::Many)
    {
        checker.family(parent, parent_type, Some(place))?;
    }
    let mut errors =
        checker.findings.into_iter().filter(|(_, finding)| finding.severity() == Severity::Error);
    Ok(errors.next().map(|(at, finding)| match at == node.id() {
        true => finding.message().to_owned(),
        false => format!("it does not suit its parent: {}", finding.message()),
    }))
}

impl Checker {
    fn run(tree: &Tree, depth: Depth) -> Result<Vec<(NodeId, Finding)>> {
        let mut checker = Self { depth, findings: Vec::new() };
        checker.subtree(tree.root(), &table::ROOT, &Context::of_root(tree.root()))?;
        Ok(checker.findings)
    }

    fn note(&mut self, severity: Severity, node: Node, message: &str) -> Result<()> {
        memory::push(&mut self.findings, (node.id(), Finding::new(severity, &node.path(), message)))
    }

    /// Notes a failure to read as an error of the node. Running out of memory ends the check.
    fn attempt<T>(&mut self, node: Node, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(cause) if cause.kind() == ErrorKind::Memory => Err(cause),
            Err(cause) => {
                let place = cause
                    .place()
                    .filter(|place| place.starts_with(&node.path()))
                    .map_or_else(|| node.path(), String::from);
                memory::push(
                    &mut self.findings,
                    (node.id(), Finding::new(Severity::Error, &place, cause.message())),
                )
                .map(|()| None)
            }
        }
    }

    fn judge(&mut self, severity: Severity, node: Node, fault: Result<Option<String>>) -> Result<bool> {
        match self.attempt(node, fault)? {
            Some(None) => Ok(true),
            Some(Some(fault)) => self.note(severity, node, &fault).map(|()| false),
            None => Ok(false),
        }
    }

    fn subtree(&mut self, node: Node, node_type: &NodeType, context: &Context) -> Result<()> {
        let children = match node.children() {
            Err(cause) if cause.kind() == ErrorKind::Limit => return Err(cause),
            outcome => self.attempt(node, outcome)?,
        };
        let Some(children) = children else { return Ok(()) };
        self.family(node, node_type, None)?;
        let before = self.findings.len();
        for child in children {
            if let Some(place) = self.child(child, node_type, context)? {
                self.subtree(child, place.node_type, &context.enter(child, place.node_type))?;
            }
        }
        match node_type.label {
            "Elements_t" if self.findings.len() == before => self.section(node, context),
            "ZoneSubRegion_t" => context
                .zone
                .as_ref()
                .map_or(Ok(None), |zone| self.attempt(node, referred_to(node, zone.node)))
                .map(drop),
            "Zone_t" => self.element_ranges(node),
            label => value_rules::setting_fault(node, label, context)
                .map_or(Ok(()), |(severity, fault)| self.note(severity, node, &fault)),
        }
    }

    fn label_of<'t>(&self, node: Node<'t>) -> Option<&'t str> {
        (self.depth == Depth::Whole || node.link().is_none()).then(|| node.label().ok())?
    }

    /// Checks a node's name, place and data, and returns its place in the table.
    fn child(
        &mut self,
        node: Node,
        parent_type: &NodeType,
        context: &Context,
    ) -> Result<Option<&'static Child>> {
        self.judge(Severity::Error, node, Ok(name_fault(&node.stored().name.bytes())))?;
        if self.depth != Depth::Whole && node.link().is_some() {
            return Ok(None);
        }
        let Some(label) = self.attempt(node, node.label())? else { return Ok(None) };
        let (name, parent) =
            (node.name(), if parent_type.label.is_empty() { "the root" } else { parent_type.label });
        let reserved =
            parent_type.children().find(|child| child.name == Some(name) && child.node_type.label != label);
        let place = parent_type.place_of(Some(name), label);
        let siblings =
            || parent_type.children().filter(|child| child.node_type.label == label).map(Child::describe);
        let (severity, fault) = match (reserved, place) {
            (Some(reserved), _) => (
                Severity::Error,
                format!(
                    "its label is {label}; under {parent} this name needs the label {}",
                    reserved.node_type.label
                ),
            ),
            (None, Some(place)) => {
                if let Some(fixed) = place.name.filter(|&fixed| fixed != name) {
                    // Readers find these by label, so a file may have it, but a caller should not make it.
                    let severity =
                        if self.depth == Depth::NewNode || matches!(label, "DataArray_t" | "IndexRange_t") {
                            Severity::Error
                        } else {
                            Severity::Warning
                        };
                    self.note(
                        severity,
                        node,
                        &format!("under {parent}, the label {label} goes with the name {fixed}"),
                    )?;
                }
                return self.data(node, place.data(), context).map(|()| Some(place));
            }
            _ if siblings().next().is_some() => (
                Severity::Error,
                format!("under {parent}, the label {label} goes with the names {}", listed(siblings())),
            ),
            _ if table::by_label(label).is_some() => {
                (Severity::Error, format!("the label {label} cannot stand under {parent}"))
            }
            _ => (
                Severity::Warning,
                format!("its label {label:?} is not one that meshferry knows, so it is not checked"),
            ),
        };
        self.note(severity, node, &fault).map(|()| None)
    }

    fn data(&mut self, node: Node, rule: DataRule, context: &Context) -> Result<()> {
        let content = &node.record()?.content;
        let (data_type, dimensions) = (content.data_type, &content.dimensions);
        if self.attempt(node, content.refuse_unreadable())?.is_none() {
            return Ok(());
        }
        if !rule.types.allows(data_type) {
            let expected: Vec<_> = rule.types.members().iter().map(|member| member.name()).collect();
            return self.note(
                Severity::Error,
                node,
                &format!("its type is {}; expected {}", data_type.name(), expected.join(" or ")),
            );
        }
        let shapes: Vec<_> = rule.shapes.iter().map(|shape| context.dimensions(shape)).collect();
        let suits = |shape: &Option<Vec<Option<usize>>>| {
            shape.as_ref().is_none_or(|shape| {
                // An empty array has no dimensions in libcgns.
                let is_empty =
                    content.len() == 0 && shape.iter().any(|extent| extent.is_none_or(|extent| extent == 0));
                is_empty
                    || (shape.len() == dimensions.len()
                        && shape
                            .iter()
                            .zip(dimensions)
                            .all(|(wanted, found)| wanted.is_none_or(|wanted| wanted == *found)))
            })
        };
        if let (Some(Some(usual)), false) =
            (shapes.first(), data_type == DataType::Empty || shapes.iter().any(suits))
        {
            let usual = usual.iter().map(|extent| extent.map_or("any".into(), |extent| extent.to_string()));
            return self.note(
                Severity::Error,
                node,
                &format!("its dimensions are {dimensions:?}; expected [{}]", listed(usual)),
            );
        }
        if self.may_read(node)
            && self.judge(Severity::Error, node, value_rules::fault(node, rule.values, context))?
            && self.depth != Depth::NewNode
        {
            self.judge(Severity::Error, node, value_rules::relation_fault(node, rule.values, context))?;
            self.judge(Severity::Warning, node, value_rules::dangling_name(node, rule.values, context))?;
        }
        Ok(())
    }

    fn may_read(&self, node: Node) -> bool {
        self.depth == Depth::Whole
            || (node.link().is_none() && matches!(node.stored().content.storage, Storage::Memory(_)))
    }

    /// Counts the children of a node: all kinds, or only the kind at `new`, of which too few is no fault yet.
    fn family(&mut self, node: Node, node_type: &NodeType, new: Option<&Child>) -> Result<()> {
        let children = node.children()?;
        let is_in = |place: &Child, child: &Node| match self.label_of(*child) {
            Some(label) => {
                label == place.node_type.label
                    && node_type
                        .place_of(Some(child.name()), label)
                        .is_some_and(|own| std::ptr::eq(own, place))
            }
            None => place.name == Some(child.name()),
        };
        let mut faults = Vec::new();
        for place in node_type
            .children()
            .filter(|place| place.count != Count::Many && new.is_none_or(|new| std::ptr::eq(new, *place)))
        {
            match children.iter().filter(|child| is_in(place, child)).count() {
                0 if place.count == Count::Required => faults.push(format!("it has no {}", place.describe())),
                count @ 2.. => faults.push(format!(
                    "it has {count} nodes of label {}; expected at most one",
                    place.node_type.label
                )),
                _ => {}
            }
        }
        for choice in node_type
            .choices
            .iter()
            .filter(|choice| new.is_none_or(|new| choice.names.contains(&new.describe())))
        {
            let present: Vec<_> =
                choice.names.iter().filter(|name| matches!(node.child(name), Ok(Some(_)))).collect();
            if present.len() < choice.least {
                faults.push(format!("it has none of {}", listed(choice.names)));
            } else if present.len() > choice.most {
                faults.push(format!("it has {}, which exclude each other", listed(present)));
            }
        }
        faults.iter().try_for_each(|fault| self.note(Severity::Error, node, fault))
    }

    /// The connectivity splits into the section's elements, and names nodes that the zone has.
    fn section(&mut self, node: Node, context: &Context) -> Result<()> {
        let Some((zone, size)) =
            context.zone.as_ref().and_then(|zone| Some((zone.node, zone.size.as_ref()?)))
        else {
            return Ok(());
        };
        let has_its_parts = ["ElementRange", "ElementConnectivity"]
            .iter()
            .all(|name| matches!(node.child(name), Ok(Some(_))));
        if has_no_type(node)
            || !has_its_parts
            || !node.children()?.into_iter().all(|child| self.may_read(child))
        {
            return Ok(());
        }
        let grid = zone.child("GridCoordinates").ok().flatten();
        let rind = grid.and_then(|grid| Rind::of(grid, 1).ok()).unwrap_or_default();
        self.attempt(node, Section::read(node, context.codes, rind.node_numbers(size.vertex_count())))
            .map(drop)
    }

    fn element_ranges(&mut self, zone: Node) -> Result<()> {
        let sections =
            zone.children()?.into_iter().filter(|child| self.label_of(*child) == Some("Elements_t"));
        let mut ranges =
            memory::collect(sections.filter_map(|section| Some((element_numbers(section).ok()?, section))))?;
        ranges.retain(|(numbers, _)| !numbers.is_empty());
        ranges.sort_by_key(|(numbers, _)| numbers.start);
        for pair in ranges.windows(2).filter(|pair| pair[1].0.start < pair[0].0.end) {
            self.note(
                Severity::Error,
                pair[1].1,
                &format!("its element numbers overlap those of {}", pair[0].1.name()),
            )?;
        }
        Ok(())
    }
}
