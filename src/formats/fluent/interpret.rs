//! A case as a mesh: its cells, and its zones as patches, regions and node sets.

use std::collections::{BTreeSet, HashMap};

use super::arrange::Arranged;
use super::case::{Case, OUR_HEADER, Outline, Section, Zone, cell_zones, face_zones, node_zones, number};
use super::prune::{Pruned, prune};
use super::{links, zone_types};
use crate::error::{Result, counted, error, listed};
use crate::job::Job;
use crate::memory;
use crate::mesh::{
    CellType, Cells, DROPPED, Label, Listed, Lists, Mesh, NO_CELL, Name, NodeSet, Nodes, Numbering, Patch,
    PatchKind, Region, Renumbering,
};
use crate::topology::{FaceMesh, reverse_loop};

pub fn interpret(mut arranged: Arranged, job: &Job) -> Result<Mesh> {
    check_names(&arranged.case, job)?;
    let has_settings = warn_of_unknown_sections(&arranged.case, job);
    let mut pruned = prune(&mut arranged, job)?;
    let (dimension, totals) = (arranged.dimension, arranged.totals);
    let (columns, is_surface) = (arranged.case.columns.unwrap_or(dimension), totals.cells == 0);
    let nodes = Nodes::new(columns, std::mem::take(&mut arranged.case.coordinates));
    let mut faces = std::mem::take(&mut pruned.faces);
    let (mut mesh, order) = if is_surface {
        (
            Mesh::new(dimension - 1, nodes, Cells::from_loops(faces.nodes)?, job.threads),
            Renumbering::default(),
        )
    } else {
        // In 3D the file's normals point into c0, which is our owner. In 2D c0 is on the left, as the owner is.
        if dimension == 3 {
            (0..faces.len()).for_each(|face| reverse_loop(faces.nodes.row_mut(face)));
        }
        let (declared, has_hanging_nodes) =
            (declared_types(&arranged, &pruned)?, !pruned.split_cells.is_empty());
        let (cell_count, numbering) = (pruned.cell_count, Numbering::default());
        FaceMesh { dimension, nodes, faces, cell_count, declared, has_hanging_nodes, numbering }
            .into_mesh(job)?
    };
    let Pruned { cell_places, face_places, spare, .. } = pruned;
    let face_places = face_places.then(order);
    let mut outline =
        Outline { totals, columns, is_surface, cell_places, face_places, spare, ..Outline::default() };

    let case = &arranged.case;
    if is_surface {
        mesh.regions =
            regions(face_zones(&case.sections), &outline.face_places, |zone| face_label(case, zone))?;
    } else {
        mesh.regions =
            regions(cell_zones(&case.sections), &outline.cell_places, |zone| cell_label(case, zone))?;
        add_patches(&mut mesh, case, &mut outline, job)?;
        links::add_trees(&mut mesh, &arranged, &outline)?;
        links::add_overlaps(&mut mesh, case, &outline)?;
        links::add_periodics(&mut mesh, &mut arranged.case, &outline, job)?;
    }
    mesh.node_sets = node_sets(&arranged.case)?;
    outline.sections = arranged.case.sections;
    mesh.origin.extras = Some(Box::new(outline));
    mesh.origin.extras_worth_a_warning =
        has_settings.then_some("the Scheme sections with the case's settings");
    Ok(mesh)
}

/// Names come last in most files, so a file cut between two sections lacks only them.
fn check_names(case: &Case, job: &Job) -> Result<()> {
    let is_ours = matches!(case.sections.first(), Some(Section::Verbatim(_, bytes)) if bytes.starts_with(OUR_HEADER.as_bytes()));
    let faces = face_zones(&case.sections).filter(|zone| {
        is_ours
            || ![zone_types::INTERIOR, zone_types::SHADOW, zone_types::PARENT_FACES]
                .contains(&(zone.code % zone_types::INTERSECTION))
    });
    let cells = cell_zones(&case.sections).filter(|zone| zone.code == zone_types::ACTIVE_CELLS);
    let unnamed =
        faces.chain(cells).filter(|zone| !zone.range.is_empty() && !case.names.contains_key(&zone.id));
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

/// Also says whether the file has settings.
fn warn_of_unknown_sections(case: &Case, job: &Job) -> bool {
    use number::{COMMENT, DIMENSION, GRID_SIZE, HEADER, MACHINE, SCHEME, ZONE_NAME, ZONE_SETTINGS};

    let kept = case.sections.iter().filter_map(|section| match section {
        Section::Verbatim(number, _) => Some(*number),
        _ => None,
    });
    let mut numbers: BTreeSet<_> = kept.collect();
    let has_settings = SCHEME.iter().any(|number| numbers.contains(number));
    for known in
        [COMMENT, HEADER, DIMENSION, MACHINE, GRID_SIZE, ZONE_SETTINGS, ZONE_NAME].iter().chain(&SCHEME)
    {
        numbers.remove(known);
    }
    if !numbers.is_empty() {
        job.warn(format!("skipped the unknown sections {}", listed(numbers)));
    }
    has_settings
}

fn declared_types(arranged: &Arranged, pruned: &Pruned) -> Result<Vec<Option<CellType>>> {
    let by_code: [_; 8] = std::array::from_fn(|code| zone_types::cell_type(code as u8, arranged.dimension));
    let mut declared = memory::filled(pruned.cell_count, None)?;
    for section in &arranged.case.sections {
        let Section::Cells(zone, codes) = section else { continue };
        for (at, cell) in zone.range.clone().enumerate() {
            if let Ok(place) = usize::try_from(pruned.cell_places.place_of(cell)) {
                let code = codes.get(at).map_or(zone.element.unwrap_or(0) as usize, |&code| code.into());
                declared[place] = by_code.get(code).copied().flatten();
            }
        }
    }
    for &cell in &pruned.split_cells {
        declared[cell as usize] = by_code[usize::from(zone_types::GENERAL_CELL)];
    }
    Ok(declared)
}

fn label(case: &Case, zone: &Zone, default_word: &str) -> Label {
    let given = case.names.get(&zone.id);
    let word = given.map_or(default_word, |given| &given.type_name);
    let name = given.map(|given| given.name.clone()).filter(|name| !name.is_empty());
    let name = name.unwrap_or_else(|| format!("{}-{}", if word.is_empty() { "zone" } else { word }, zone.id));
    let plain = Label::new(&name, zone.id.into(), PatchKind::Unspecified);
    Label { type_name: Name::new(word), type_code: zone.code.into(), ..plain }
}

fn cell_label(case: &Case, zone: &Zone) -> Label {
    label(case, zone, "fluid")
}

fn face_label(case: &Case, zone: &Zone) -> Label {
    let label = label(case, zone, zone_types::word_of_code(zone.code).unwrap_or(""));
    Label { kind: zone_types::kind(label.type_name.as_str(), zone.code), ..label }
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
    members.extend(items(group).map(|item| places.place_of(item)).filter(|&place| place != DROPPED));
    Ok(members)
}

fn regions<'a>(
    zones: impl Iterator<Item = &'a Zone>,
    places: &Renumbering,
    label: impl Fn(&Zone) -> Label,
) -> Result<Vec<Region>> {
    let mut regions = Vec::new();
    for group in by_id(zones)? {
        let cells = members(&group, places)?;
        if !cells.is_empty() {
            memory::push(&mut regions, Region { label: label(group[0]), cells })?;
        }
    }
    Ok(regions)
}

fn add_patches(mesh: &mut Mesh, case: &Case, outline: &mut Outline, job: &Job) -> Result<()> {
    let zones = face_zones(&case.sections)
        .filter(|zone| zone.code != zone_types::PARENT_FACES && zone.code < zone_types::INTERSECTION);
    let (table, mut patches) = (mesh.faces()?, Vec::new());
    for group in by_id(zones)? {
        let label = face_label(case, group[0]);
        if label.type_name.as_str() == "interior" {
            let on_boundary = |&face: &usize| outline.face_places.place_of(face) >= table.interior as i32;
            // Those beside a dead zone were interior when the file was written.
            let loose =
                items(&group).filter(on_boundary).filter(|&face| outline.spare.get(face).is_none()).count();
            if loose > 0 {
                job.warn(format!(
                    "interior zone {:?} has {}, in no patch",
                    label.name,
                    counted(loose, "boundary face")
                ));
                outline.needs_new_zones = true;
            }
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
            continue;
        } else {
            Listed::Faces(faces)
        };
        memory::push(&mut patches, Patch::new(label, listed))?;
    }
    mesh.patches = patches;
    Ok(())
}

/// Virtual nodes keep their numbers, so that the file's indices hold, and are marked by a set.
fn node_sets(case: &Case) -> Result<Vec<NodeSet>> {
    let zones = node_zones(&case.sections).filter(|zone| !zone.range.is_empty());
    // A writer that gives every node the type 0 means nothing by it.
    if zones.clone().all(|zone| zone.code == zone_types::VIRTUAL_NODES) {
        return Ok(Vec::new());
    }
    let virtual_zones = memory::collect(zones.filter(|zone| zone.code == zone_types::VIRTUAL_NODES))?;
    let nodes = members(&virtual_zones, &Renumbering::default())?;
    Ok(if nodes.is_empty() { Vec::new() } else { vec![NodeSet { name: Name::new("virtual"), nodes }] })
}
