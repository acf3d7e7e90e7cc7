//! The ties between a case's cells and faces: refinement trees, interface overlaps and periodic pairs.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::arrange::Arranged;
use super::case::{Body, Case, Outline, Section, face_zones, number, tables};
use crate::base::error::{Result, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{DROPPED, NO_FACE, Overlaps, PatchKind, Renumbering, Tree, Vector};
use crate::topology::{Draft, loop_area, loop_centroid};

pub fn add_trees(draft: &mut Draft, arranged: &Arranged, outline: &Outline) -> Result<()> {
    let (sections, mesh) = (&arranged.case.sections, draft.mesh());
    let cells =
        tree(sections, number::CELL_TREE, &arranged.cell_parents, &outline.cell_places, mesh.cell_count())?;
    let faces =
        tree(sections, number::FACE_TREE, &arranged.face_parents, &outline.face_places, mesh.faces()?.len())?;
    draft.set_refinement(cells, faces);
    Ok(())
}

fn tree(
    sections: &[Section],
    number: u32,
    parents: &[i32],
    places: &Renumbering,
    leaves: usize,
) -> Result<Tree> {
    let families = tables(sections, number).flat_map(|table| table.numbered_rows());
    let mut families = memory::collect(families.filter(|(_, children)| !children.is_empty()))?;
    if families.is_empty() {
        return Ok(Tree::default());
    }
    families.sort_by_key(|(parent, _)| *parent);
    families.dedup_by_key(|(parent, _)| *parent);
    let new_number = |item: usize| match families.binary_search_by_key(&item, |(parent, _)| *parent) {
        Ok(ancestor) => (leaves + ancestor) as i32,
        Err(_) => places.place_of(item),
    };
    let mut tree = Tree { parents: memory::filled(leaves + families.len(), -1)?, ..Tree::default() };
    for (item, &parent) in parents.iter().enumerate().filter(|&(_, &parent)| parent >= 0) {
        if let Ok(child) = usize::try_from(new_number(item)) {
            tree.parents[child] = new_number(parent as usize);
        }
    }
    for (_, children) in &families {
        let children = children.iter().map(|&child| new_number(child as usize - 1));
        tree.children.push(&memory::collect(children.filter(|&child| child != DROPPED))?)?;
    }
    Ok(tree)
}

pub fn add_overlaps(draft: &mut Draft, case: &Case, outline: &Outline) -> Result<()> {
    let mesh = draft.mesh();
    let first_faces: HashMap<_, _> =
        face_zones(&case.sections).map(|zone| (zone.id as u64, zone.range.start)).collect();
    let stored = tables(&case.sections, number::FACE_GEOMETRY).filter_map(|table| match &table.body {
        Body::Reals(values, _) => Some((*first_faces.get(&table.header[0])?, values)),
        _ => None,
    });
    let stored: BTreeMap<_, _> = stored.collect();
    let geometry = |face: usize| match outline.spare.get(face).map(|(nodes, _)| nodes) {
        Some(nodes) if nodes.len().min(3) == mesh.dimension => {
            let area = loop_area(&mesh.nodes, nodes);
            Some((area, loop_centroid(&mesh.nodes, nodes, area)))
        }
        _ => {
            let (first, values) = stored.range(..=face).next_back()?;
            let row = values.chunks_exact(6).nth(face - first)?;
            Some((Vector([row[3], row[4], row[5]]), Vector([row[0], row[1], row[2]])))
        }
    };

    let (table, columns, mut overlaps) = (mesh.faces()?, mesh.space_dimension(), Overlaps::default());
    for (face, parents) in
        tables(&case.sections, number::FACE_PARENTS).flat_map(|table| table.numbered_rows())
    {
        let place = |parent: i32| {
            if parent == 0 { NO_FACE } else { outline.face_places.place_of(parent as usize - 1) }
        };
        let faces = match [place(parents[0]), place(parents[1])] {
            [NO_FACE, NO_FACE] => continue,
            [NO_FACE, only] => [only, NO_FACE],
            [one, other] => [one, if one == other { NO_FACE } else { other }],
        };
        let (area, centroid) = geometry(face).unwrap_or((Vector([f64::NAN; 3]), Vector([f64::NAN; 3])));
        let outward = loop_area(&mesh.nodes, table.nodes.row(faces[0] as usize));
        let area = area * if area.dot(outward) < 0.0 { -1.0 } else { 1.0 };
        memory::push(&mut overlaps.faces, faces)?;
        memory::append(&mut overlaps.area_vectors, &area.0[..columns])?;
        memory::append(&mut overlaps.centroids, &centroid.0[..columns])?;
    }
    draft.set_overlaps(overlaps);
    Ok(())
}

/// The same section pairs a wall with its shadow, so the zones' kind decides what is periodic.
pub fn add_periodics(draft: &mut Draft, case: &mut Case, outline: &Outline, job: &Job) -> Result<()> {
    let mesh = draft.mesh();
    let patch_of_id: HashMap<_, _> = mesh.patches.iter().map(|patch| patch.id()).zip(0..).collect();
    let zones = face_zones(&case.sections).filter(|zone| !zone.range.is_empty());
    let zones: BTreeMap<_, _> =
        zones.map(|zone| (zone.range.start, patch_of_id.get(&zone.id.into()))).collect();
    let mut groups = BTreeMap::<[usize; 2], Vec<[i32; 2]>>::new();
    for pair in tables(&case.sections, number::PAIRS).flat_map(|table| table.rows()) {
        let pair = [pair[0] as usize - 1, pair[1] as usize - 1];
        let faces = pair.map(|face| outline.face_places.place_of(face));
        let [Some(&one), Some(&other)] = pair.map(|face| *zones.range(..=face).next_back()?.1) else {
            continue;
        };
        let is_periodic =
            [one, other].iter().any(|&patch: &usize| mesh.patches[patch].kind() == PatchKind::Periodic);
        if is_periodic && !faces.contains(&DROPPED) {
            // Some writers list the two faces in either order.
            match groups.get_mut(&[other, one]).filter(|_| one != other) {
                Some(group) => memory::push(group, [faces[1], faces[0]])?,
                None => memory::push(groups.entry([one, other]).or_default(), faces)?,
            }
        }
    }
    for (patches, faces) in groups {
        if !draft.add_periodic(patches, faces, !case.pairs_are_guessed, job)? && case.pairs_are_guessed {
            let id = draft.mesh().patches[patches[0]].id() as u64;
            let is_refuted = |section: &Section| match section {
                Section::Table(table) => table.number == number::PAIRS && table.header.get(2) == Some(&id),
                _ => false,
            };
            case.sections.retain(|section| !is_refuted(section));
        }
    }
    let mesh = draft.mesh();
    let paired: HashSet<_> = mesh.periodics.iter().flat_map(|periodic| periodic.patches).collect();
    let unpaired = mesh
        .patches
        .iter()
        .enumerate()
        .filter(|(at, patch)| patch.kind() == PatchKind::Periodic && !paired.contains(at));
    let names = listed(unpaired.map(|(_, patch)| format!("{:?}", patch.label.name)));
    if !names.is_empty() {
        job.warn(format!("these periodic zones have no face pairs: {names}"));
    }
    Ok(())
}
