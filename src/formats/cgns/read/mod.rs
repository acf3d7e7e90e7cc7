//! A base's zones as the draft of one mesh.
//!
//! Each zone is read alone and becomes a `Part`. Their cells go into one `ZoneCells`, whose nodes `contacts` joins.
//! `sets`, `boundary` and `fields` then find what the zones' point sets stand for in the mesh.

mod boundary;
mod cells_by_faces;
mod contacts;

mod fields;
mod group;
mod left_out;
mod noted_items;
mod part;
mod sections;
mod sets;
mod settings;
mod skin;
mod solids;
mod transfer;

use std::collections::HashSet;

use part::{Part, ZoneGrid};
use sections::Sections;

use super::base_facts::BaseFacts;
use super::options;
use crate::base::error::{Result, error, listed};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::base::options::{OptionInfo, Options};
use crate::formats::cgns::standard::index_space::ZoneSize;
use crate::formats::cgns::tree::{Node, Tree};
use crate::formats::cgns::zone::read_zone;
use crate::formats::cgns::zone::timeline::{ZoneAtStep, read_steps, zones_at_step};
use crate::io::Source;
use crate::mesh::{Field, Mesh, NO_FACE, Nodes, Renumbering, Steps, check_count};
use crate::topology::{
    Draft, MergedNodes, ORDER_OPTION, ORIENT_OPTION, POLYHEDRA_OPTION, SCALE_OPTION, StructuredBlock,
    ZoneCells,
};

pub const FORMAT_NAME: &str = "cgns";

/// The options that reading a mesh from a tree heeds.
const MESH_OPTIONS: [OptionInfo; 9] = [
    options::BASE,
    options::ZONE,
    options::JOIN,
    options::FAMILIES,
    options::STEP,
    ORDER_OPTION,
    POLYHEDRA_OPTION,
    ORIENT_OPTION,
    SCALE_OPTION,
];

/// A draft whose cells stand, and the zones that it was made of.
struct Assembly<'t> {
    draft: Draft,
    parts: Vec<Part<'t>>,
    merged: MergedNodes,
    /// Where each of `ZoneCells::faces` went.
    face_places: Renumbering,
}

pub fn read_draft(source: &mut Source, job: &Job) -> Result<Draft> {
    draft_at(Tree::load(source, job)?.root(), job)
}

pub fn read_fields(mesh: &Mesh, source: &mut Source, job: &Job) -> Result<Vec<Field>> {
    transfer::transfer_fields(read_draft(source, job)?, mesh, job)
}

impl Node<'_> {
    /// Reads a mesh as [`read`](crate::read) does: of this zone, of the zones of this base, or of the root.
    pub fn read_mesh(self, options: &Options) -> Result<Mesh> {
        let job = Job::for_file(self.opened_file(), options);
        let ignored =
            options.ignored_in_reading("a mesh from a tree", |option| option.is_among(&MESH_OPTIONS));
        ignored.into_iter().for_each(|warning| job.remark(warning));
        draft_at(self, &job)
            .and_then(|draft| draft.finish(FORMAT_NAME, &job))
            .map_err(|error| self.with_node_path(error))
    }
}

fn named<'t>(parent: Node<'t>, label: &str, name: &str) -> Result<Node<'t>> {
    match parent.child(name)? {
        Some(child) if child.label()? == label => Ok(child),
        _ => {
            let names =
                listed(parent.children_labelled(label)?.iter().map(|child| format!("{:?}", child.name())));
            Err(parent
                .with_node_path(error!(Argument, "there is no {label} named {name:?}; it has [{names}]")))
        }
    }
}

fn base_of<'t>(root: Node<'t>, job: &Job) -> Result<Node<'t>> {
    if let Some(name) = job.given(&options::BASE) {
        return named(root, "CGNSBase_t", name);
    }
    let mut bases = root.children_labelled("CGNSBase_t")?;
    bases.retain(|base| !base.children_labelled("Zone_t").is_ok_and(|zones| zones.is_empty()));
    let Some((&first, others)) = bases.split_first() else {
        return Err(root.with_node_path(error!(Unsupported, "it has no base with a zone")));
    };
    if !others.is_empty() {
        let names = listed(others.iter().map(|base| format!("{:?}", base.name())));
        job.warn(format!("read the base {:?}; the option base chooses {names} instead", first.name()));
    }
    Ok(first)
}

fn draft_at(node: Node, job: &Job) -> Result<Draft> {
    let (base, zone) = match (node.parent(), node.label()?) {
        (Some(base), "Zone_t") => (base, Some(node)),
        (None, _) | (_, "CGNSBase_t") => {
            let base = if node.parent().is_some() { node } else { base_of(node, job)? };
            (base, job.given(&options::ZONE).map(|name| named(base, "Zone_t", name)).transpose()?)
        }
        (_, label) => {
            return Err(node
                .with_node_path(error!(Argument, "its label is {label:?}; expected Zone_t or CGNSBase_t")));
        }
    };
    assemble(base, zone, job).map_err(|error| base.with_node_path(error))
}

fn assemble(base: Node, zone: Option<Node>, job: &Job) -> Result<Draft> {
    let steps = read_steps(base, job)?;
    let zones = zone.map_or_else(|| zones_at_step(base, &steps, job), |zone| Ok(vec![zone]))?;
    let (mut parts, dimension) = read_parts(base, &zones, &steps, job)?;
    let (nodes, length_unit) = gather_nodes(&mut parts, dimension, job)?;
    let mut cells = gather_cells(&mut parts, &nodes, job)?;
    let contacts = contacts::sort_contacts(&parts, &nodes, &cells, job)?;
    let (nodes, merged) = contacts.merger.apply(nodes)?;
    if !cells.faces.is_empty() && !merged.is_empty() {
        cells.walls = sets::wall_entries(&parts);
    }
    let (draft, face_places) = cells.into_draft(dimension, nodes, &merged, job)?;
    let mut assembly = Assembly { draft, parts, merged, face_places };

    let mut sets = sets::GatheredSets::collect(&assembly, job)?;
    sets.hand_over(&mut assembly)?;
    boundary::add_remaining_patches(&mut assembly, &mut sets, contacts.open, job)?;
    sets.add_node_sets(&mut assembly)?;

    let mut left_out = left_out::left_in_the_tree(base, &assembly.parts)?;
    left_out.extend(settings::add_settings(base, &mut assembly, job)?);
    give_ids(&mut assembly.draft);
    fields::add_fields(&mut assembly, job)?;

    let Assembly { mut draft, parts, .. } = assembly;
    let in_force = |label| parts[0].node.in_force(label).ok()??.lines().ok();
    draft.extras_mut().keep(BaseFacts {
        base: base.name().to_owned(),
        zone: if parts.len() == 1 { parts[0].zone.name().to_owned() } else { String::new() },
        data_class: in_force("DataClass_t").map(|lines| lines.concat()),
        units: in_force("DimensionalUnits_t"),
    });
    left_out.into_iter().for_each(|what| draft.extras_mut().note_lost(what));
    draft.set_steps(steps);
    draft.set_length_unit(length_unit);
    Ok(draft)
}

/// The zones whose cells have the mesh's dimension, and that dimension. It is the base's if any zone agrees.
fn read_parts<'t>(
    base: Node,
    zones: &[Node<'t>],
    steps: &Steps,
    job: &Job,
) -> Result<(Vec<Part<'t>>, usize)> {
    let declared = base.read::<u32>()?.first().map_or(3, |&dimension| dimension as usize);
    let mut parts = memory::with_capacity(zones.len())?;
    // A parallel writer leaves a zone for each rank, even one that has nothing.
    for &node in zones.iter().filter(|&&zone| !ZoneSize::of(zone).is_ok_and(|size| size.vertex_count() == 0))
    {
        job.report(stage::BUILDING_CELLS, parts.len() as u64, zones.len() as u64 + 1)?;
        let read = || {
            let at_step = ZoneAtStep::new(node, steps, job)?;
            let zone = read_zone(node, &at_step, false, job)?;
            if zone.size.is_structured {
                return Ok((ZoneGrid::Structured(StructuredBlock::new(&zone.size.vertices)), zone));
            }
            let sections = Sections::read(node, &at_step, &zone.size, &zone.coordinates.rind, declared, job)?;
            // A link that leads nowhere may have been a section.
            match at_step.broken.first().filter(|_| {
                sections.top_element_count() < zone.size.cell_count() || sections.dimension < declared
            }) {
                Some((_, cause)) => Err(cause.clone()),
                None => Ok((ZoneGrid::Unstructured(sections), zone)),
            }
        };
        let (grid, zone) = read().map_err(|error| node.with_node_path(error))?;
        parts.push(Part { node, zone, grid, first_node: 0, first_cell: 0 });
    }
    let dimensions = parts.iter().map(Part::dimension).filter(|&dimension| dimension > 0);
    let dimension = dimensions.clone().find(|&own| own == declared).or(dimensions.max());
    let dimension = dimension.ok_or_else(|| error!(Unsupported, "it has no zone with cells"))?;
    let others = listed(
        parts.iter().filter(|part| part.dimension() != dimension).map(|part| format!("{:?}", part.zone.name)),
    );
    if !others.is_empty() {
        job.warn(format!("skipped the zones {others}, which have no cells of dimension {dimension}; the option zone reads one alone"));
    }
    parts.retain(|part| part.dimension() == dimension);
    Ok((parts, dimension))
}

/// The nodes of all zones, and their unit of length, which is the first zone's.
fn gather_nodes(parts: &mut [Part], dimension: usize, job: &Job) -> Result<(Nodes, Option<f64>)> {
    let columns = parts.iter().map(|part| part.zone.coordinates.components).fold(dimension, usize::max);
    let total = check_count(parts.iter().map(|part| part.node_count() as u64).sum(), "nodes")?;
    let (mut values, unit) = (Vec::new(), parts.iter().find_map(|part| part.zone.length_unit));
    for part in parts {
        part.first_node = values.len() / columns;
        let (mut own, width) =
            (std::mem::take(&mut part.zone.coordinates.values), part.zone.coordinates.components);
        if width < dimension {
            return Err(part.node.with_node_path(error!(
                Format,
                "it has {width} coordinates, too few for cells of dimension {dimension}"
            )));
        }
        if let Some(factor) =
            part.zone.length_unit.zip(unit).map(|(own, unit)| own / unit).filter(|&factor| factor != 1.0)
        {
            job.warn(format!(
                "multiplied the coordinates of {} by {factor}, to give all zones one unit",
                part.node.path()
            ));
            own.iter_mut().for_each(|value| *value *= factor);
        }
        if own.len() == total * columns && width == columns {
            values = own;
            continue;
        }
        memory::reserve(&mut values, (total - part.first_node) * columns)?;
        own.chunks_exact(width)
            .for_each(|point| values.extend(point.iter().copied().chain([0.0; 2]).take(columns)));
    }
    Ok((Nodes::new(columns, values), unit))
}

fn gather_cells(parts: &mut [Part], nodes: &Nodes, job: &Job) -> Result<ZoneCells> {
    let mut cells = ZoneCells::new(
        parts
            .iter()
            .any(|part| matches!(&part.grid, ZoneGrid::Unstructured(sections) if sections.needs_faces())),
    );
    for part in parts {
        part.first_cell = cells.cell_count;
        match &mut part.grid {
            ZoneGrid::Structured(block) => {
                cells.add_listed_cells(block.make_cells(nodes, part.first_node)?, 0)?
            }
            ZoneGrid::Unstructured(sections) => {
                sections.add_to(&mut cells, part.first_node, job)?;
                // Some writers count the boundary elements too.
                let (found, declared) = (sections.cell_count, part.zone.size.cell_count());
                if ![found, sections.element_count()].contains(&declared) {
                    job.warn(format!(
                        "{} declares {declared} cells, and its sections hold {found}",
                        part.node.path()
                    ));
                }
            }
        }
    }
    job.report(stage::BUILDING_CELLS, 1, 1)?;
    Ok(cells)
}

/// Sets keep their `Ordinal`, unless an earlier patch has it. The others get the lowest numbers that are free.
fn give_ids(draft: &mut Draft) {
    let (patches, regions, mut taken) =
        (draft.mesh().patches.len(), draft.mesh().regions.len(), HashSet::new());
    for patch in 0..patches {
        let id = &mut draft.patch_label_mut(patch).id;
        *id = if taken.insert(*id) { *id } else { 0 };
    }
    taken.extend(draft.mesh().regions.iter().map(|region| region.id()));
    let mut free = (1..).filter(|id| !taken.contains(id));
    let mut fill = |id: &mut i64| *id = if *id == 0 { free.next().unwrap_or(0) } else { *id };
    (0..patches).for_each(|patch| fill(&mut draft.patch_label_mut(patch).id));
    (0..regions).for_each(|region| fill(&mut draft.region_label_mut(region).id));
}

impl Assembly<'_> {
    /// Whether one of `ZoneCells::faces` has two cells in the mesh.
    fn is_interior(&self, entry: i32) -> bool {
        let table = self.draft.mesh().derived.faces.get().filter(|_| entry != NO_FACE);
        table.is_some_and(|table| (self.face_places.place_of(entry as usize) as usize) < table.interior)
    }

    fn lies_on_a_join(&self, nodes: &[i32]) -> Result<bool> {
        let mut nodes = memory::copied(nodes)?;
        self.merged.renumber(&mut nodes);
        Ok(self.merged.are_all_shared(&nodes))
    }
}
