//! Reads a zone's node: its grid at a step, and its boundary conditions in whatever form they have.

use super::connections::{read_connection, read_holes};
use super::coordinates::read_coordinates;
use super::fields::{FIELD_HOLDERS, points_of, tell_namesakes_apart};
use super::flat::read_with_flat_cells;
use super::left_behind::LeftBehind;
use super::sides::{give_faces_a_direction, give_vertex_ranges};
use super::{Boundary, Zone};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::options::Options;
use crate::formats::cgns::options::{RIND, STEP};
use crate::formats::cgns::standard::boundary_types::{FAMILY_NOTE, ID_NOTE, KIND_NOTE, kind_of};
use crate::formats::cgns::standard::index_space::{PointSet, ZoneSize};
use crate::formats::cgns::tree::Node;
use crate::formats::cgns::zone::salvage;
use crate::formats::cgns::zone::timeline::{ZoneAtStep, read_steps};
use crate::mesh::{Name, Numbering, PatchKind, Steps, check_count, length_unit};
use crate::topology::{SCALE_OPTION, scale_factor};

impl Node<'_> {
    /// Reads this `Zone_t` node alone, without its elements. The options `step`, `rind` and `scale` apply.
    pub fn read_zone(self, options: &Options) -> Result<Zone> {
        let job = Job::for_file(self.opened_file(), options);
        let ignored =
            options.ignored_in_reading("a zone alone", |option| option.is_among(&[STEP, RIND, SCALE_OPTION]));
        ignored.into_iter().for_each(|warning| job.remark(warning));
        let Some(base) = self.parent().filter(|_| self.label().is_ok_and(|label| label == "Zone_t")) else {
            return Err(self.with_node_path(error!(
                Argument,
                "its label is {:?}; expected Zone_t",
                self.label()?
            )));
        };
        let steps = read_steps(base, &job)?;
        let at_step = ZoneAtStep::new(self, &steps, &job)?;
        let mut zone =
            read_zone(self, &at_step, job.flag(&RIND), &job).map_err(|error| self.with_node_path(error))?;
        if zone.is_structured() {
            zone.left_behind = LeftBehind::of(&zone, base, &at_step)?;
        }
        if let Some(factor) = scale_factor(&job) {
            let motions = zone.connections.iter_mut().filter_map(|connection| connection.periodic.as_mut());
            let lengths = motions.flat_map(|[centre, _, translation]| centre.iter_mut().chain(translation));
            zone.coordinates.values.iter_mut().chain(lengths).for_each(|length| *length *= factor);
            zone.length_unit = zone.length_unit.map(|metres| length_unit::scaled(metres, factor));
        }
        Ok(Zone { steps, warnings: job.finish().map_err(|error| self.with_node_path(error))?, ..zone })
    }
}

pub fn read_zone(node: Node, at_step: &ZoneAtStep, keeps_rind: bool, job: &Job) -> Result<Zone> {
    let size = ZoneSize::of(node)?.with_flat_cells();
    check_count(size.vertex_count() as u64, "nodes")?;
    for (link, cause) in &at_step.broken {
        if ["GridCoordinates", "ZoneBC", "ZoneGridConnectivity"].contains(&link.name()) {
            return Err(cause.clone());
        }
        job.warn(format!("skipped {}: {}", link.path(), cause.message()));
    }
    let of_base = node.parent().and_then(|base| base.read::<u32>().ok()).unwrap_or_default();
    let dimensions = [0, 1].map(|at| of_base.get(at).map_or(3, |&dimension| dimension as usize));
    let (coordinates, length_unit) =
        read_coordinates(grid_of(node, at_step, job)?, &size, dimensions, keeps_rind)?;

    let holders = at_step.labelled(&FIELD_HOLDERS);
    let fields = salvage::each(holders.clone(), job, |holder| {
        read_with_flat_cells(holder, node, &size, keeps_rind, job)
    })?;
    let mut fields: Vec<_> = fields.into_iter().flatten().collect();
    tell_namesakes_apart(&mut fields);
    let is_subset = |holder: &Node| {
        holder.label().is_ok_and(|label| label == "ZoneSubRegion_t")
            && holder.children_labelled("DataArray_t").is_ok_and(|arrays| arrays.is_empty())
    };
    let subsets = salvage::each(holders.into_iter().filter(is_subset).collect(), job, |subset| {
        read_boundary(subset, node, &size)
    })?;

    let below = |holder: &str, labels: &[&str]| -> Result<Vec<Node>> {
        let children =
            at_step.labelled(&[holder]).into_iter().map(Node::children).collect::<Result<Vec<_>>>()?;
        let labelled = |child: Node| Ok(labels.contains(&child.label()?));
        children
            .into_iter()
            .flatten()
            .filter_map(|child| labelled(child).map(|is| is.then_some(child)).transpose())
            .collect()
    };
    let mut boundaries =
        salvage::each(below("ZoneBC_t", &["BC_t"])?, job, |bc| read_boundary(bc, node, &size))?;
    if size.is_structured {
        give_vertex_ranges(&mut boundaries, &size);
        fields.iter_mut().for_each(|field| give_faces_a_direction(field, &size));
    } else if boundaries.iter().any(|boundary| boundary.points.list().is_some_and(counts_from_zero)) {
        job.warn(format!("took the boundary lists of {} to count from 0, since one holds a 0", node.path()));
        let lists = boundaries.iter_mut().filter(|boundary| !boundary.points.is_range);
        lists.flat_map(|boundary| &mut boundary.points.indices).for_each(|index| *index += 1);
    }
    let connections = below("ZoneGridConnectivity_t", &["GridConnectivity1to1_t", "GridConnectivity_t"])?;
    let mut connections =
        salvage::each(connections, job, |connection| read_connection(connection, node, &size, job))?;
    let holes = salvage::each(below("ZoneGridConnectivity_t", &["OversetHoles_t"])?, job, |holes| {
        read_holes(holes, &size)
    })?;
    if size.is_structured {
        // A solver indexes its arrays with these.
        let is_inside = |name: &Name, points: &PointSet| {
            let fault = points.overrun(&size.vertices);
            fault.inspect(|fault| job.warn(format!("skipped {name:?} of {}: {fault}", node.path()))).is_none()
        };
        boundaries.retain(|boundary| is_inside(&boundary.name, &boundary.points));
        connections.retain(|connection| is_inside(&connection.name, &connection.points));
    }
    Ok(Zone {
        name: Name::new(node.name()),
        family: Name::new(&family_of(node).unwrap_or_default()),
        size,
        coordinates,
        length_unit,
        fields,
        search: Default::default(),
        left_behind: Default::default(),
        boundaries,
        connections,
        holes: holes.into_iter().flatten().collect(),
        subsets,
        steps: Steps::default(),
        warnings: Vec::new(),
        numbering: Numbering::FROM_ZERO,
    })
}

/// A lone 0, or several, are rather what a writer leaves for nothing.
fn counts_from_zero(indices: &[i32]) -> bool {
    indices.len() > 1 && indices.iter().filter(|&&index| index == -1).count() == 1
}

/// The original grid, unless a step was asked for, or there is only that of the step.
fn grid_of<'t>(zone: Node<'t>, at_step: &ZoneAtStep<'t>, job: &Job) -> Result<Node<'t>> {
    if at_step.has_rigid_motion {
        job.warn(format!("did not apply the rigid motion of {}", zone.path()));
    }
    let original = zone.child("GridCoordinates")?;
    match &at_step.moved_grid {
        Some(moved) if job.given(&STEP).is_some() || original.is_none() => {
            return zone.find(moved).map_err(crate::base::error::Error::of_a_file);
        }
        Some(_) => job.warn(format!(
            "read the original grid of {}, which moves; step=last gives the grid of these fields",
            zone.path()
        )),
        None => {}
    }
    let any = || at_step.labelled(&["GridCoordinates_t"]).first().copied();
    original.or_else(any).ok_or_else(|| zone.with_node_path(error!(Format, "it has no GridCoordinates")))
}

/// The first files hold a family's name as the name of the node.
fn family_of(owner: Node) -> Option<String> {
    let is_additional = |node: &Node| node.label().is_ok_and(|label| label == "AdditionalFamilyName_t");
    let node = owner
        .first_labelled("FamilyName_t")
        .ok()?
        .or_else(|| owner.child(FAMILY_NOTE).ok()?.filter(is_additional))?;
    let name = node.text().ok().filter(|name| !name.is_empty()).unwrap_or_else(|| node.name().to_owned());
    // These are what meshers write for no family.
    (!["ORPHAN", "Unspecified", "FamilyName"].contains(&name.as_str())).then_some(name)
}

/// The boundary type of a family of the zone's base, or of one that is named by its path.
pub fn type_of_family(zone: Node, family: &str) -> Option<String> {
    let base = zone.parent().filter(|_| !family.is_empty())?;
    let holder = base
        .child(family)
        .ok()?
        .or_else(|| base.find(&format!("/{family}")).ok().filter(|_| family.contains('/')))?;
    holder.first_labelled("FamilyBC_t").ok()??.text().ok()
}

fn read_boundary(node: Node, zone: Node, size: &ZoneSize) -> Result<Boundary> {
    let points = points_of(node, zone, size)?
        .ok_or_else(|| node.with_node_path(error!(Format, "it has no set of points")))?;
    let (family, mut type_name) = (family_of(node).unwrap_or_default(), node.text().unwrap_or_default());
    if !type_name.starts_with("BC") || type_name.ends_with("Null") || type_name.ends_with("UserDefined") {
        type_name = type_of_family(zone, &family).unwrap_or(type_name);
    }
    let noted = node.child(KIND_NOTE)?.and_then(|note| PatchKind::from_name(&note.text().ok()?));
    Ok(Boundary {
        name: Name::new(node.name()),
        kind: noted.unwrap_or(kind_of(&type_name)),
        type_name: Name::new(&type_name),
        family: Name::new(&family),
        ordinal: node
            .first_labelled("Ordinal_t")?
            .and_then(|ordinal| ordinal.read::<i64>().ok()?.first().copied())
            .or(node.child(ID_NOTE)?.and_then(|note| note.text().ok()?.parse().ok())),
        states_its_location: node.first_labelled("GridLocation_t")?.is_some(),
        points,
    })
}
