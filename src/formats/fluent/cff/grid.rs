//! Reads `/meshes/1` and `/settings` as the sections that a legacy case would have.

use std::ops::Range;

use super::{range, sections};
use crate::base::error::{Result, error, listed};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::formats::fluent::arrange::{FaultPlace, arrange};
use crate::formats::fluent::case::{
    Body, Case, NumberSection, Place, Section, Totals, Zone, ZoneName, cell_zones, face_zones, number,
};
use crate::formats::fluent::interpret::interpret;
use crate::formats::fluent::lexer::Lexer;
use crate::formats::fluent::parse::parse;
use crate::formats::fluent::plan::{face_element, preamble};
use crate::formats::fluent::zone_types::{self, ACTIVE_CELLS, GENERAL_CELL, INTERSECTION, MIXED, PERIODIC};
use crate::io::hdf5::{Node, with_file};
use crate::io::{ByteOrder, Input, Source, decode_name};
use crate::mesh::{Lists, NO_CELL, length_unit};
use crate::topology::Draft;

/// In the order of a legacy case: these come before the grid, and the zones' settings after it.
const SETTINGS: [&str; 4] = ["Rampant Variables", "Cortex Variables", "TGrid Variables", "Domain Variables"];
const ZONE_SETTINGS: &str = "Thread Variables";

const KNOWN_MEMBERS: [(&str, &[&str]); 3] = [
    (".", &["nodes", "faces", "cells"]),
    ("faces", &["zoneTopology", "nodes", "c0", "c1", "tree", "interface"]),
    ("cells", &["zoneTopology", "ctype", "tree", "partition"]),
];

pub fn read_mesh(source: &mut Source, job: &Job) -> Result<Draft> {
    let (case, units) = with_file(super::file_of(source)?, |root| {
        if !root.has("meshes") {
            return Err(match root.has("results") {
                true => error!(
                    Unsupported,
                    "this is a solution with no mesh; read its case, then add these fields to it"
                ),
                false => error!(Unsupported, "this is an HDF5 file, but not Fluent's: it has no /meshes"),
            });
        }
        let grid = root.child("meshes")?.child("1")?;
        Ok((read_case(root, &grid, job)?, grid.text_attribute("units").map(|units| decode_name(&units))))
    })?;
    job.report(stage::READING, 1, 1)?;
    let arranged = arrange(case, job.threads, |error, fault| match fault {
        FaultPlace::At(Place::Named(place)) => error.at(place),
        _ => error.at("/meshes/1/faces"),
    })?;
    let (mut draft, metres) = (interpret(arranged, job)?, units.as_deref().and_then(length_unit::by_name));
    draft.set_length_unit(metres);
    if let Some(units) = units.filter(|_| metres.is_none()) {
        job.warn(format!("skipped the unknown unit of length {units:?}"));
    }
    Ok(draft)
}

/// A row of `zoneTopology`.
struct Listing {
    zone: Zone,
    name: String,
    shadow: i32,
}

fn read_case(root: &Node, grid: &Node, job: &Job) -> Result<Case> {
    let mut case = Case { pairs_are_guessed: true, ..Case::default() };
    let dimension = match grid.attribute(".", "dimension")? {
        dimension @ (2 | 3) => dimension as usize,
        other => {
            return Err(
                error!(Format, "the dimension is {other}; expected 2 or 3").at(grid.path_of("dimension"))
            );
        }
    };
    (case.dimension, case.columns) = (Some(dimension), Some(dimension));
    let (nodes, faces) = (grid.child("nodes")?, grid.child("faces")?);
    let cells = if grid.has("cells") { Some(grid.child("cells")?) } else { None };
    let (node_list, mut face_list) = (listings(&nodes)?, listings(&faces)?);
    let cell_list = cells.as_ref().map(listings).transpose()?.unwrap_or_default();
    let total = |list: &[Listing]| list.last().map_or(0, |last| last.zone.range.end);
    let totals = Totals { nodes: total(&node_list), cells: total(&cell_list), faces: total(&face_list) };

    SETTINGS.iter().try_for_each(|name| add_settings(root, name, &mut case, job))?;
    case.sections.extend(preamble(dimension, totals));
    let coordinates = nodes.child("coords")?;
    for (name, items) in tiling(&coordinates, totals.nodes)? {
        memory::append(&mut case.coordinates, &sized(&coordinates, &name, items.len() * dimension)?)?;
    }
    case.sections.extend(node_list.into_iter().map(|listing| Section::Nodes(listing.zone)));
    job.report(stage::READING, 1, 4)?;
    read_faces(&faces, totals.faces, &mut case)?;
    job.report(stage::READING, 3, 4)?;
    if let Some(cells) = cells.as_ref().filter(|_| totals.cells > 0) {
        add_cell_zones(cells, &cell_list, totals, &mut case)?;
        add_trees(cells, number::CELL_TREE, &mut case)?;
    }
    for Listing { zone, .. } in &mut face_list {
        zone.element = Some(face_element(zone.range.clone().map(|face| case.faces.nodes.row(face).len())));
        case.sections.push(Section::Faces(zone.clone()));
    }
    add_trees(&faces, number::FACE_TREE, &mut case)?;
    add_face_parents(&faces, &mut case)?;
    guess_pairs(&face_list, &faces, &mut case)?;
    add_settings(root, ZONE_SETTINGS, &mut case, job)?;
    let face_words =
        face_list.iter().map(|listing| (listing, zone_types::word_of_code(listing.zone.code % INTERSECTION)));
    let cell_words =
        cell_list.iter().map(|listing| (listing, (listing.zone.code == ACTIVE_CELLS).then_some("fluid")));
    face_words.chain(cell_words).for_each(|(listing, word)| add_name(listing, word, &mut case));
    warn_of_unknown_members(grid, job)?;
    Ok(case)
}

/// An array that must have `len` values.
fn sized<T: hdf5::H5Type + bytemuck::Zeroable>(node: &Node, name: &str, len: usize) -> Result<Vec<T>> {
    match node.array(name)? {
        values if values.len() == len => Ok(values),
        values => Err(error!(Format, "found {} values; expected {len}", values.len()).at(node.path_of(name))),
    }
}

fn check_tiling<'a>(
    mut ranges: impl Iterator<Item = &'a Range<usize>>,
    total: Option<usize>,
    place: &str,
) -> Result<()> {
    let end = ranges.try_fold(0, |end, items| if items.start == end { Ok(items.end) } else { Err(end) });
    match end {
        Ok(end) if total.is_none_or(|total| total == end) => Ok(()),
        Ok(end) | Err(end) => {
            Err(error!(Format, "after item {end}, the ranges overlap, leave a gap or differ from the zones'")
                .at(place))
        }
    }
}

/// The sections of a group, which must cover `total` items once each.
fn tiling(node: &Node, total: usize) -> Result<Vec<(String, Range<usize>)>> {
    let sections = sections(node)?;
    check_tiling(sections.iter().map(|(_, items)| items), Some(total), &node.path_of(""))?;
    Ok(sections)
}

/// The sections of a group, which may leave some of `total` items out.
fn within(node: &Node, total: usize) -> Result<Vec<(String, Range<usize>)>> {
    let sections = sections(node)?;
    match sections.iter().find(|(_, items)| items.end > total) {
        Some((name, items)) => {
            Err(error!(Format, "maxId is {}; expected at most {total}", items.end).at(node.path_of(name)))
        }
        None => Ok(sections),
    }
}

/// The zones that have any items, in index order.
fn listings(entities: &Node) -> Result<Vec<Listing>> {
    let node = entities.child("zoneTopology")?;
    let ids = node.array::<i32>("id")?;
    let (firsts, lasts) =
        (sized::<u64>(&node, "minId", ids.len())?, sized::<u64>(&node, "maxId", ids.len())?);
    let optional = |name, default| {
        if node.has(name) { sized(&node, name, ids.len()) } else { memory::filled(ids.len(), default) }
    };
    let (codes, shadows) = (optional("zoneType", 1)?, optional("shadowZoneId", 0)?);
    let names = if node.has("name") { decode_name(&node.text("name")?) } else { String::new() };
    let mut names = names.split(';');
    let mut listings = memory::with_capacity(ids.len())?;
    for (at, &id) in ids.iter().enumerate() {
        let items = range(firsts[at], lasts[at], &node.path_of("minId"))?;
        let zone = Zone { id: id.max(0), range: items, code: codes[at].max(0), element: None, body: None };
        listings.push(Listing {
            zone,
            name: names.next().unwrap_or_default().to_owned(),
            shadow: shadows[at],
        });
    }
    listings.retain(|listing| !listing.zone.range.is_empty());
    listings.sort_by_key(|listing| listing.zone.range.start);
    check_tiling(listings.iter().map(|listing| &listing.zone.range), None, &node.path_of("minId"))?;
    Ok(listings)
}

/// Rows of the lengths that one dataset gives, from the values of another.
fn counted_rows(node: &Node, counts: &str, values: &str, rows: usize, shift: i32) -> Result<Lists> {
    let counts = sized::<u32>(node, counts, rows)?;
    let mut values = sized::<i32>(node, values, counts.iter().map(|&count| count as usize).sum())?;
    values.iter_mut().for_each(|value| *value = value.wrapping_add(shift));
    let runs = memory::collect(counts.chunk_by(PartialEq::eq).map(|run| (run.len(), run[0] as usize)))?;
    Lists::in_runs(&runs, values)
}

fn read_faces(faces: &Node, total: usize, case: &mut Case) -> Result<()> {
    let nodes = faces.child("nodes")?;
    for (name, items) in tiling(&nodes, total)? {
        case.faces.nodes.append(&counted_rows(&nodes.child(&name)?, "nnodes", "nodes", items.len(), -1)?)?;
    }
    case.faces.cells = memory::filled(total, [NO_CELL; 2])?;
    for (side, group) in ["c0", "c1"].into_iter().enumerate().filter(|(_, group)| faces.has(group)) {
        let group = faces.child(group)?;
        for (name, items) in within(&group, total)? {
            let numbers = sized::<i32>(&group, &name, items.len())?;
            case.faces.cells[items]
                .iter_mut()
                .zip(numbers)
                .for_each(|(cells, number)| cells[side] = number.wrapping_sub(1));
        }
    }
    Ok(())
}

fn add_cell_zones(cells: &Node, list: &[Listing], totals: Totals<usize>, case: &mut Case) -> Result<()> {
    if totals.cells > totals.faces {
        return Err(error!(Format, "{} faces cannot enclose {} cells", totals.faces, totals.cells)
            .at(cells.path_of("")));
    }
    let (types, mut codes) = (cells.child("ctype")?, memory::zeroed::<u8>(totals.cells)?);
    for (name, items) in within(&types, totals.cells)? {
        match types.attribute(&name, "elementType")? {
            0 => {
                codes[items.clone()].copy_from_slice(&sized(&types.child(&name)?, "cell-types", items.len())?)
            }
            code => codes[items.clone()].fill(code.min(u8::MAX.into()) as u8),
        }
        if let Some(code) = codes[items].iter().find(|&&code| code > GENERAL_CELL) {
            return Err(error!(Format, "found the cell type {code}; expected 0 to {GENERAL_CELL}")
                .at(types.path_of(&name)));
        }
    }
    for Listing { zone, .. } in list {
        let codes = &codes[zone.range.clone()];
        let (element, body) = if codes.iter().all(|&code| code == codes[0]) {
            (codes[0].into(), &[][..])
        } else {
            (MIXED, codes)
        };
        case.sections
            .push(Section::Cells(Zone { element: Some(element), ..zone.clone() }, memory::copied(body)?));
    }
    Ok(())
}

/// A legacy tree section covers one zone of parents, and names the zone of its first child.
fn add_trees(entities: &Node, number: u32, case: &mut Case) -> Result<()> {
    if !entities.has("tree") {
        return Ok(());
    }
    let zones: Vec<_> = match number {
        number::CELL_TREE => cell_zones(&case.sections).cloned().collect(),
        _ => face_zones(&case.sections).cloned().collect(),
    };
    let trees = entities.child("tree")?;
    for (name, items) in within(&trees, zones.last().map_or(0, |zone| zone.range.end))? {
        let children = counted_rows(&trees.child(&name)?, "nkids", "kids", items.len(), 0)?;
        for zone in &zones {
            let parents = zone.range.start.max(items.start)..zone.range.end.min(items.end);
            let rows = children.select(parents.clone().map(|parent| parent - items.start))?;
            let Some(&first_child) = rows.values().first() else { continue };
            let child_zone =
                zones.iter().find(|zone| zone.range.contains(&(first_child.wrapping_sub(1) as usize)));
            let header = vec![
                parents.start as u64 + 1,
                parents.end as u64,
                zone.id as u64,
                child_zone.map_or(0, |zone| zone.id as u64),
            ];
            let place = Place::Named(trees.path_of(&name));
            case.sections.push(Section::Table(NumberSection {
                number,
                header,
                body: Body::CountedIntegers(rows),
                place,
            }));
        }
    }
    Ok(())
}

/// Each row of `nciTopology` starts with an intersection zone's id and range.
fn add_face_parents(faces: &Node, case: &mut Case) -> Result<()> {
    if !faces.has("interface") {
        return Ok(());
    }
    let interfaces = faces.child("interface")?;
    let width = interfaces.attribute(".", "nData")?.max(3) as usize;
    for row in interfaces.array::<u64>("nciTopology")?.chunks_exact(width) {
        let (node, place) = (interfaces.child(&row[0].to_string())?, interfaces.path_of(&row[0].to_string()));
        let len = range(row[1], row[2], &place)?.len();
        let parents = sized::<i32>(&node, "pf0", len)?.into_iter().zip(sized(&node, "pf1", len)?);
        let body = Body::Integers(Lists::uniform(2, memory::collect(parents.flat_map(<[i32; 2]>::from))?));
        let table = NumberSection {
            number: number::FACE_PARENTS,
            header: row[1..3].to_vec(),
            body,
            place: Place::Named(place),
        };
        case.sections.push(Section::Table(table));
    }
    Ok(())
}

/// No public file shows where the pairs are stored. Fluent keeps a zone and its shadow in matching order, so
/// that is tried, and kept if the geometry agrees.
fn guess_pairs(list: &[Listing], faces: &Node, case: &mut Case) -> Result<()> {
    for Listing { zone, shadow, .. } in list.iter().filter(|listing| listing.zone.code == PERIODIC) {
        let mut others = list.iter().map(|listing| &listing.zone);
        if let Some(shadow) =
            others.find(|other| other.id == *shadow && other.range.len() == zone.range.len())
        {
            let pairs = zone
                .range
                .clone()
                .zip(shadow.range.clone())
                .flat_map(|(one, other)| [one as i32 + 1, other as i32 + 1]);
            let header = vec![1, zone.range.len() as u64, zone.id as u64, shadow.id as u64];
            let (body, place) = (
                Body::Integers(Lists::uniform(2, memory::collect(pairs)?)),
                Place::Named(faces.path_of("zoneTopology")),
            );
            case.sections.push(Section::Table(NumberSection { number: number::PAIRS, header, body, place }));
        }
    }
    Ok(())
}

fn add_settings(root: &Node, name: &str, case: &mut Case, job: &Job) -> Result<()> {
    let Some(settings) = root.child("settings").ok().filter(|settings| settings.has(name)) else {
        return Ok(());
    };
    let (mut input, mut parsed) = (Input::from_bytes(settings.text(name)?, job), Case::default());
    let outcome =
        Lexer::new(&mut input, ByteOrder::Little).and_then(|mut lexer| parse(&mut lexer, &mut parsed));
    outcome.map_err(|error| error.within(&settings.path_of(name)))?;
    // Only text is taken, so that a string cannot add to the grid.
    case.sections
        .extend(parsed.sections.into_iter().filter(|section| matches!(section, Section::Verbatim(..))));
    case.names.add_all(parsed.names);
    Ok(())
}

/// Names a zone that the settings leave out.
fn add_name(Listing { zone, name, .. }: &Listing, word: Option<&str>, case: &mut Case) {
    let known =
        if word == Some("fluid") { case.names.of_cells(zone.id) } else { case.names.of_faces(zone.id) };
    if let Some(word) = word.filter(|_| !name.is_empty() && known.is_none()) {
        let spelt = name.replace(|letter: char| letter.is_whitespace() || "()\"\\".contains(letter), "_");
        let section = format!("({} ({} {word} {spelt})())", number::ZONE_NAME, zone.id);
        case.sections.push(Section::Verbatim(number::ZONE_NAME, section.into_bytes()));
        case.names
            .add(zone.id, ZoneName { type_name: word.to_owned(), name: name.clone(), domain: String::new() });
    }
}

fn warn_of_unknown_members(grid: &Node, job: &Job) -> Result<()> {
    let mut unknown = Vec::new();
    for (group, known) in KNOWN_MEMBERS.into_iter().filter(|(group, _)| *group == "." || grid.has(group)) {
        let node = grid.child(group)?;
        let members = node.members()?.into_iter().filter(|member| !known.contains(&member.as_str()));
        unknown.extend(members.map(|member| node.path_of(&member).replace("/./", "/")));
    }
    if !unknown.is_empty() {
        job.warn(format!("skipped {}", listed(unknown)));
    }
    Ok(())
}
