//! A case's zones as patches, regions and node sets.

use std::collections::HashMap;

use super::case::{Case, OUR_HEADER, Outline, Section, Zone, ZoneName, cell_zones, face_zones, node_zones};
use super::zone_types;
use crate::base::error::{Result, counted, error, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{DROPPED, Label, Listed, Lists, NO_CELL, Name, PatchKind, Renumbering};
use crate::topology::Draft;

/// Names come last in most files, so a missing one may be the only sign of a cut between two sections.
pub fn check_names(case: &Case, job: &Job) -> Result<()> {
    let is_ours = match case.sections.first() {
        Some(Section::Verbatim(_, bytes)) => bytes.starts_with(OUR_HEADER.as_bytes()),
        _ => false,
    };
    let needs_no_name = [zone_types::INTERIOR, zone_types::SHADOW, zone_types::PARENT_FACES];
    let faces = face_zones(&case.sections)
        .filter(|zone| is_ours || !needs_no_name.contains(&(zone.code % zone_types::INTERSECTION)))
        .filter(|zone| case.names.of_faces(zone.id).is_none());
    let cells = cell_zones(&case.sections)
        .filter(|zone| zone.code == zone_types::ACTIVE_CELLS && case.names.of_cells(zone.id).is_none());
    let unnamed = faces.chain(cells).filter(|zone| !zone.range.is_empty());
    match listed(unnamed.map(|zone| zone.id)) {
        ids if ids.is_empty() => {}
        ids if is_ours => {
            return Err(
                error!(Format, "the zones {ids} have no name; is the file cut off?").at("end of the file")
            );
        }
        ids => job.warn(format!("the zones {ids} have no name; they are named for their type and id")),
    }
    Ok(())
}

fn label(given: Option<&ZoneName>, zone: &Zone, default_word: &str) -> Label {
    let word = given.map_or(default_word, |given| &given.type_name);
    let name = given.map(|given| given.name.clone()).filter(|name| !name.is_empty());
    let name = name.unwrap_or_else(|| format!("{}-{}", if word.is_empty() { "zone" } else { word }, zone.id));
    let plain = Label::new(&name, zone.id.into(), PatchKind::Unspecified);
    Label { type_name: Name::new(word), type_code: zone.code.into(), ..plain }
}

fn cell_label(case: &Case, zone: &Zone) -> Label {
    label(case.names.of_cells(zone.id), zone, "fluid")
}

fn face_label(case: &Case, zone: &Zone) -> Label {
    let label = label(case.names.of_faces(zone.id), zone, zone_types::word_of_code(zone.code).unwrap_or(""));
    let kind = zone_types::kind(label.type_name.as_str(), zone.code);
    let usual = zone_types::boundary_type(kind, "").is_some_and(|(word, _)| word == label.type_name.as_str());
    Label { kind, has_special_type: !usual && kind != PatchKind::Periodic, ..label }
}

/// The sections of each zone id, in the order that the ids first occur.
fn by_id<'a>(zones: impl Iterator<Item = &'a Zone>) -> Result<Vec<Vec<&'a Zone>>> {
    let (mut groups, mut index) = (Vec::<Vec<_>>::new(), HashMap::new());
    for zone in zones {
        let at = *index.entry(zone.id).or_insert(groups.len());
        if at == groups.len() {
            memory::push(&mut groups, Vec::new())?;
        }
        memory::push(&mut groups[at], zone)?;
    }
    Ok(groups)
}

fn items<'a>(group: &'a [&Zone]) -> impl Iterator<Item = usize> + 'a {
    group.iter().flat_map(|zone| zone.range.clone())
}

/// The mesh's numbers for a zone's items.
fn members(group: &[&Zone], places: &Renumbering) -> Result<Vec<i32>> {
    let mut members = memory::with_capacity(group.iter().map(|zone| zone.range.len()).sum())?;
    if places.is_unchanged() {
        group.iter().for_each(|zone| members.extend(zone.range.start as i32..zone.range.end as i32));
    } else {
        members.extend(items(group).map(|item| places.place_of(item)).filter(|&place| place != DROPPED));
    }
    Ok(members)
}

pub fn add_regions(draft: &mut Draft, case: &Case, outline: &Outline) -> Result<()> {
    let (groups, places, label_of): (_, _, fn(&Case, &Zone) -> Label) = match outline.is_surface {
        true => (by_id(face_zones(&case.sections))?, &outline.face_places, face_label),
        false => (by_id(cell_zones(&case.sections))?, &outline.cell_places, cell_label),
    };
    for group in groups {
        let cells = members(&group, places)?;
        if !cells.is_empty() {
            draft.add_region(label_of(case, group[0]), cells)?;
        }
    }
    Ok(())
}

pub fn add_patches(draft: &mut Draft, case: &Case, outline: &mut Outline, job: &Job) -> Result<()> {
    let zones = face_zones(&case.sections)
        .filter(|zone| zone.code != zone_types::PARENT_FACES && zone.code < zone_types::INTERSECTION);

    for group in by_id(zones)? {
        let (label, table) = (face_label(case, group[0]), draft.mesh().faces()?);
        if label.type_name.as_str() == "interior" {
            let on_boundary = |&face: &usize| outline.face_places.place_of(face) >= table.interior as i32;
            if outline.face_places.is_unchanged() && group.iter().all(|zone| zone.range.end <= table.interior)
            {
                continue;
            }
            let loose = memory::collect(items(&group).filter(on_boundary))?;
            if !loose.is_empty() {
                let faces = counted(loose.len(), "boundary face");
                job.warn(format!("interior zone {:?} has {faces}, in no patch", label.name));
            }
            // Those beside a dead zone are interior in the file.
            outline.needs_new_zones |= loose.iter().any(|&face| outline.spare.get(face).is_none());
            continue;
        }
        let faces = members(&group, &outline.face_places)?;
        let strays = items(&group).filter_map(|face| {
            outline.spare.get(face).filter(|_| outline.face_places.place_of(face) == DROPPED)
        });
        let mut strays = strays.filter(|(_, cells)| *cells == [NO_CELL; 2]).peekable();
        let listed = if strays.peek().is_some() {
            let mut loops: Lists = table.nodes.select(faces.iter().map(|&face| face as usize))?;
            strays.try_for_each(|(nodes, _)| loops.push(nodes))?;
            job.warn(format!(
                "zone {:?} has {} beside no cell",
                label.name,
                counted(loops.len() - faces.len(), "face")
            ));
            Listed::Nodes(loops)
        } else if faces.is_empty() {
            if items(&group).next().is_some() {
                job.warn(format!("left out zone {:?}, whose cells are all left out", label.name));
            }
            continue;
        } else {
            Listed::Faces(faces)
        };
        draft.add_patch(label, listed)?;
    }

    Ok(())
}

/// Virtual nodes keep their numbers, so that the file's indices hold, and are marked by a set.
pub fn add_virtual_nodes(draft: &mut Draft, case: &Case) -> Result<()> {
    let zones = node_zones(&case.sections).filter(|zone| !zone.range.is_empty());
    // A writer that gives every node the type 0 means nothing by it.
    if zones.clone().all(|zone| zone.code == zone_types::VIRTUAL_NODES) {
        return Ok(());
    }
    let virtual_zones = memory::collect(zones.filter(|zone| zone.code == zone_types::VIRTUAL_NODES))?;
    let nodes = members(&virtual_zones, &Renumbering::default())?;
    if nodes.is_empty() { Ok(()) } else { draft.add_node_set("virtual", nodes) }
}
