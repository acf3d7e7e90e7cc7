//! Writes a zone's fields into a zone that a tree has, and keeps all else.

mod arrays;
mod plan;
mod pointers;
mod writer;

use std::collections::BTreeMap;

use arrays::{NewArrays, Solution};
use plan::has_same_bits;
use pointers::Pointers;
use writer::Writer;

use crate::base::error::{Result, error, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::base::options::Options;
use crate::formats::cgns::document::DataType;
use crate::formats::cgns::edit::{Batch, Target};
use crate::formats::cgns::options::STEP;
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet, Rind, ZoneSize};
use crate::formats::cgns::tree::{Node, NodeId, Tree};
use crate::formats::cgns::zone::timeline::{ZoneAtStep, read_steps};
use crate::formats::cgns::zone::{Zone, ZoneField, flat};
use crate::formats::common::PRECISION_OPTION;

impl Tree {
    /// Writes the fields of `zone` into the `Zone_t` node of the same sizes, and keeps all else. Returns the warnings.
    /// A failure changes nothing.
    ///
    /// An array takes the values of the field that its name stands for, and stays as it is if it has them already.
    /// Other fields join the solution at their location. The option `step` says which step's solutions change, by
    /// default the last's, and `precision` applies. Other steps and the targets of links keep their values.
    ///
    /// Since 0.2.0.
    pub fn set_zone_fields(&mut self, node: NodeId, zone: &Zone, options: &Options) -> Result<Vec<String>> {
        let (job, record) = (Job::new(options), self.begin_change(node)?);
        let batch =
            stage_fields(self, record, zone, &job).and_then(|batch| job.enforce_strictness().map(|()| batch));
        batch.and_then(|batch| batch.commit(self)).map_err(|error| self.at(node).with_node_path(error))?;
        Ok(job.take_warnings())
    }
}

fn stage_fields(tree: &Tree, record: usize, zone: &Zone, job: &Job) -> Result<Batch> {
    let node = tree.at(NodeId(record as i64));
    let (base, size) = (checked_base(node, zone)?, &zone.size);
    // Reading warns of faults in the steps, and they lose nothing here.
    let (steps, plain) = (read_steps(base, job)?, Job::unattended(job.threads));
    let solutions = solutions_of(&ZoneAtStep::new(node, &steps, &plain)?, size)?;
    let (fields, mut left_out) = writable_fields(zone, node, &solutions)?;
    let data_type =
        if job.given(&PRECISION_OPTION) == Some("single") { DataType::F32 } else { DataType::F64 };
    let new = NewArrays::of(&fields, &plain)?;
    let plan = plan::plan(&new, &solutions, data_type)?;
    left_out.extend(&plan.left_out);
    if !left_out.is_empty() {
        job.warn(format!(
            "left out {}, which are complex, partial or of an earlier solution",
            quoted(left_out)
        ));
    }
    let mut writer = Writer {
        tree,
        zone: Target::Stored(record),
        batch: Batch::new(),
        new: &new,
        data_type,
        notices: BTreeMap::new(),
    };
    if plan.changes.is_empty() && plan.homeless.is_empty() {
        return Ok(writer.batch);
    }
    let mut pointers = Pointers::of(node, &steps, &solutions)?;
    if pointers.is_none() && steps.times.len() > 1 && job.given(&STEP).is_some() {
        job.warn("changed the fields of every step, since the zone's solutions belong to none".into());
    }
    if let Some(pointers) = &mut pointers {
        pointers.adopt(&solutions, |place| plan.changes.contains_key(&place))?;
    }
    let mut extended = Vec::new();
    for (&place, changes) in &plan.changes {
        let solution = &solutions[place];
        let first = solutions.iter().position(|other| other.is_flow_at(solution.location));
        if pointers.is_none() && solution.is_flow_at(solution.location) && first != Some(place) {
            job.remark(format!(
                "VTK shows only the first solution at a location, and not {}",
                solution.node.path()
            ));
        }
        let holder = writer.own_solution(solution.node, pointers.as_mut())?;
        writer.write_arrays(holder, &solution.rind, changes)?;
        // Of two arrays of one name the later counts, so only the first solution at a location may move up.
        let is_first = solutions[..place].iter().all(|other| other.location != solution.location);
        if is_first && first == Some(place) && changes.iter().any(|change| change.old.is_none()) {
            extended.push((holder, Some(solution.node)));
        }
    }
    for changes in plan.homeless.values() {
        let field = changes[0].new.field;
        let holder = writer.add_solution(field, size, pointers.as_mut())?;
        writer.write_arrays(holder, &field.array.held_rind(), changes)?;
        extended.extend((!flat::is_flat_at(size, field.location)).then_some((holder, None)));
    }
    let Writer { mut batch, notices, zone: target, .. } = writer;
    bring_into_view(node, &extended, &mut batch, job)?;
    pointers.into_iter().try_for_each(|pointers| pointers.write(tree, target, &mut batch))?;
    batch.keep_links_as_they_are(tree, record)?;
    for ((before, after), names) in notices {
        job.warn(format!("{before} {}{after}", quoted(names)));
    }
    Ok(batch)
}

/// VTK offers only the names that it finds in a zone's first three solutions, so those with new arrays may have to
/// move up. Each comes with the node that it is, or is a copy of.
fn bring_into_view(
    zone: Node,
    extended: &[(Target, Option<Node>)],
    batch: &mut Batch,
    job: &Job,
) -> Result<()> {
    const LISTED: usize = 3;
    let children = zone.children()?;
    let flows = children
        .iter()
        .enumerate()
        .filter(|(_, child)| child.label().is_ok_and(|label| label == "FlowSolution_t"));
    let flows = Vec::from_iter(flows.take(LISTED));
    // A copy or a new solution pushes the later ones back.
    let staged = extended.iter().filter(|(target, _)| matches!(target, Target::Staged(_))).count();
    let is_listed = |(_, node): &(Target, Option<Node>)| {
        let own = flows.iter().position(|(_, flow)| node.is_some_and(|node| node.id() == flow.id()));
        own.map_or(flows.len(), |own| own + 1) + staged <= LISTED && (own.is_some() || node.is_none())
    };
    if let Some(&(first, _)) = flows.first().filter(|_| !extended.iter().all(is_listed)) {
        extended.iter().for_each(|&(target, _)| batch.move_up(target, first));
        job.remark(
            "put the solutions with new fields first, since VTK lists only those of the first three".into(),
        );
    }
    Ok(())
}

fn quoted(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    listed(names.into_iter().map(|name| format!("{:?}", name.as_ref())))
}

/// The node's base, if it can take the zone's fields.
fn checked_base<'t>(node: Node<'t>, zone: &Zone) -> Result<Node<'t>> {
    let label = node.label()?;
    let Some(base) = node.parent().filter(|_| label == "Zone_t") else {
        return Err(error!(Argument, "its label is {label:?}; expected Zone_t"));
    };
    if let Some(link) = &node.stored().link {
        return Err(error!(Argument, "it is a link; change its target, {}", link.describe()));
    }
    let size = ZoneSize::of(node)?.with_flat_cells();
    if size != zone.size {
        let describe = |size: &ZoneSize| {
            let kind = if size.is_structured { "structured" } else { "unstructured" };
            format!("{kind} with {:?} vertices and {:?} cells", size.vertices, size.cells)
        };
        return Err(error!(Argument, "it is {}, and the zone is {}", describe(&size), describe(&zone.size)));
    }
    Ok(base)
}

/// Those that are malformed are passed over, as in reading.
fn solutions_of<'t>(at_step: &ZoneAtStep<'t>, size: &ZoneSize) -> Result<Vec<Solution<'t>>> {
    let solution = |node: Node<'t>| {
        let (location, rind) = (GridLocation::of(node).ok()?, Rind::of(node, size.dimension()).ok()?);
        let arrays = node.children_labelled("DataArray_t").ok()?;
        let around_flat = flat::rind_around_flat_cells(node, size);
        let takes_new_arrays = match flat::is_flat_at(size, location) {
            true => around_flat.is_some(),
            false => node.label().ok()? == "FlowSolution_t",
        };
        let rind = around_flat.unwrap_or(rind);
        PointSet::node_in(node).ok()?.is_none().then_some(Solution {
            node,
            location,
            rind,
            arrays,
            takes_new_arrays,
        })
    };
    memory::collect(at_step.labelled(&["FlowSolution_t", "DiscreteData_t"]).into_iter().filter_map(solution))
}

/// The real fields over the whole zone, and the names of the others unless the tree has their values.
fn writable_fields<'z>(
    zone: &'z Zone,
    node: Node,
    solutions: &[Solution],
) -> Result<(Vec<&'z ZoneField>, Vec<&'z str>)> {
    let (mut writable, mut left_out) = (Vec::new(), Vec::new());
    for field in zone.fields() {
        let name = field.name_in_its_solution().unwrap_or(field.name());
        let complex = solutions.iter().rev().filter(|own| own.location == field.location).find_map(|own| {
            own.node.child(name).ok()?.filter(|old| old.data_type().is_ok_and(|own| own.parts() > 1))
        });
        if field.points.is_none() && complex.is_none() {
            memory::push(&mut writable, field)?;
            continue;
        }
        let old = complex.or_else(|| node.child(field.holder.as_str()).ok()??.child(name).ok()?);
        if !old.is_some_and(|old| old.read().is_ok_and(|old| has_same_bits(&old, &field.array.values))) {
            memory::push(&mut left_out, field.name())?;
        }
    }
    Ok((writable, left_out))
}
