//! Lays out a mesh from elsewhere as a Fluent file: its zones, their ids and names, and the numbering.

use std::ops::Range;

use super::capacity::OF_CASES;
use super::case::{Body, NumberSection, OUR_HEADER, Outline, Place, Section, Totals, Zone, number};
use super::relabel::name_section;
use super::zone_types::{
    self, ACTIVE_CELLS, INTERIOR, MIXED, ORDINARY_NODES, PERIODIC, POLYGONAL_FACES, SHADOW,
};
use crate::base::error::{Result, counted, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::{IdPool, NamePool, UNASSIGNED, refuse_cells_beyond_rebuilding};
use crate::mesh::{CellType, FaceTable, Label, Lists, Mesh, NO_FACE, PatchKind, Periodic, Renumbering};
use crate::topology::{claim_cells, claim_faces, has_repeats, sides};

/// Readers size tables by the greatest id.
const GREATEST_ID: i32 = 999_999;

/// A zone to be: some of the mesh's faces or cells, and the set that they came from.
struct PlannedZone<'a> {
    members: Vec<i32>,
    source: ZoneOrigin<'a>,
    word: &'a str,
    code: i32,
}

#[derive(Clone, Copy)]
enum ZoneOrigin<'a> {
    Set(&'a Label),
    /// A zone of our own making, with the name to give it.
    Made(&'a str),
}

/// Nothing but letters, digits and a few marks: Scheme and other readers give the rest a meaning.
pub fn spell(name: &str) -> String {
    let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric() && !"_-.:".contains(letter), "_");
    if name.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_') {
        name
    } else {
        format!("zone_{name}")
    }
}

/// Whether the cells become the file's faces. A flat mesh whose regions are boundaries is a surface all the same.
pub fn is_surface(mesh: &Mesh) -> bool {
    let has_boundary_regions =
        mesh.patches.is_empty() && mesh.regions.iter().any(|region| region.kind() != PatchKind::Unspecified);
    mesh.dimension == 1 || !mesh.fills_space() || (mesh.dimension == 2 && has_boundary_regions)
}

pub fn plan(mesh: &Mesh, job: &Job) -> Result<Outline> {
    // A solution is numbered by this plan too, and has not been through that check.
    OF_CASES.refuse_cell_types(mesh, job)?;
    let is_surface = is_surface(mesh);
    let columns = mesh.dimension + usize::from(is_surface);
    if !mesh.nodes.constant_from(columns) {
        return Err(error!(Unsupported, "Fluent cannot hold lines that leave a plane of constant z"));
    }
    if let Some(z) = Some(mesh.nodes.point(0).0[2]).filter(|&z| columns == 2 && z != 0.0) {
        job.warn(format!("dropped the constant z = {z}, since a 2D file has two coordinates"));
    }
    if !is_surface {
        refuse_cells_beyond_rebuilding(mesh, "Fluent")?;
    }

    let regions = claim_cells(mesh, job)?;
    let (face_groups, cell_groups, loops) = if is_surface {
        (surface_groups(mesh, &regions, job)?, Vec::new(), &mesh.cells.nodes)
    } else {
        (face_groups(mesh, job)?, cell_groups(mesh, &regions, job)?, &mesh.faces()?.nodes)
    };
    let (ids, names, node_id) = identify(&face_groups, &cell_groups, job);
    let order =
        |groups: &[PlannedZone]| memory::collect(groups.iter().flat_map(|group| &group.members).copied());
    let (face_order, cell_order) = (order(&face_groups)?, order(&cell_groups)?);
    if !(if is_surface { &face_order } else { &cell_order }).is_sorted() {
        job.remark("renumbered the cells, to group them by region".into());
    }
    let totals = Totals { nodes: mesh.node_count(), cells: cell_order.len(), faces: face_order.len() };
    let (face_places, cell_places) = (Renumbering::new(face_order), Renumbering::new(cell_order));

    let text = |number: u32, text: String| Section::Verbatim(number, text.into_bytes());
    let zone = |id, range, code, element| Zone { id, range, code, element: Some(element), body: None };
    let mut sections = vec![text(number::HEADER, format!("{OUR_HEADER}{}\")", crate::base::VERSION))];
    sections.extend(preamble(columns, totals));
    sections.push(Section::Nodes(zone(node_id, 0..totals.nodes, ORDINARY_NODES, columns as i32)));
    for ((group, range), &id) in with_ranges(&cell_groups).zip(&ids[face_groups.len()..]) {
        let mut codes = memory::with_capacity(range.len())?;
        group
            .members
            .iter()
            .try_for_each(|&cell| cell_code(mesh, cell as usize).map(|code| codes.push(code)))?;
        sections.push(match codes.iter().all(|&code| code == codes[0]) {
            true => Section::Cells(zone(id, range, group.code, codes[0].into()), Vec::new()),
            false => Section::Cells(zone(id, range, group.code, MIXED), codes),
        });
    }
    for ((group, range), &id) in with_ranges(&face_groups).zip(&ids) {
        let sizes = group.members.iter().map(|&face| loops.row(face as usize).len());
        sections.push(Section::Faces(zone(id, range, group.code, face_element(sizes))));
    }
    if !is_surface {
        sections.extend(pair_tables(mesh, &face_groups, &ids, &face_places)?);
    }
    for ((group, id), name) in face_groups.iter().chain(&cell_groups).zip(&ids).zip(&names) {
        sections.push(name_section((*id).into(), group.word, name));
    }
    Ok(Outline { sections, totals, columns, is_surface, cell_places, face_places, ..Outline::default() })
}

/// The dimension, and the declarations of the totals.
pub fn preamble(dimension: usize, totals: Totals<usize>) -> [Section; 4] {
    let declare = |number, total: usize, more: &[u64]| {
        let header = [&[0, total.min(1) as u64, total as u64, 0], more].concat();
        Section::Table(NumberSection { number, header, body: Body::None, place: Place::Offset(0) })
    };
    [
        Section::Verbatim(number::DIMENSION, format!("({} {dimension})", number::DIMENSION).into_bytes()),
        declare(number::NODES, totals.nodes, &[dimension as u64]),
        declare(number::CELLS, totals.cells, &[]),
        declare(number::FACES, totals.faces, &[]),
    ]
}

/// The face type of a zone whose faces have these numbers of nodes.
pub fn face_element(sizes: impl Iterator<Item = usize>) -> i32 {
    match sizes.fold((usize::MAX, 0), |(least, most), size| (least.min(size), most.max(size))) {
        (least, most @ 2..=4) if least == most => most as i32,
        (_, ..=4) => MIXED,
        _ => POLYGONAL_FACES,
    }
}

fn with_ranges<'a, 'b>(
    groups: &'a [PlannedZone<'b>],
) -> impl Iterator<Item = (&'a PlannedZone<'b>, Range<usize>)> {
    groups.iter().scan(0, |next, group| {
        *next += group.members.len();
        Some((group, *next - group.members.len()..*next))
    })
}

/// The items of each of `sets` owners, and last those that have none.
fn split(owners: &[u32], items: Range<usize>, sets: usize) -> Result<Vec<Vec<i32>>> {
    let mut members = memory::filled(sets + 1, Vec::new())?;
    for item in items {
        memory::push(&mut members[(owners[item] as usize).min(sets)], item as i32)?;
    }
    Ok(members)
}

fn warn_if_empty(label: &Label, is_empty: bool, job: &Job) {
    if is_empty {
        job.warn(format!("dropped {:?}, which has nothing to write", label.name));
    }
}

fn cell_groups<'a>(mesh: &'a Mesh, owners: &[u32], job: &Job) -> Result<Vec<PlannedZone<'a>>> {
    let mut groups = Vec::new();
    for (index, members) in split(owners, 0..owners.len(), mesh.regions.len())?.into_iter().enumerate() {
        let label = mesh.regions.get(index).map(|region| &region.label);
        label.inspect(|label| warn_if_empty(label, members.is_empty(), job));
        let word =
            if label.is_some_and(|label| label.type_name.as_str() == "solid") { "solid" } else { "fluid" };
        groups.push(PlannedZone {
            members,
            source: label.map_or(ZoneOrigin::Made("fluid"), ZoneOrigin::Set),
            word,
            code: ACTIVE_CELLS,
        });
    }
    groups.retain(|group| !group.members.is_empty());
    Ok(groups)
}

/// The word and the code to write. Fluent has no zone without a type, so a kind that it lacks gets the one that
/// changes least.
pub fn type_for(label: &Label, two_sided: bool, job: &Job) -> (&'static str, i32) {
    zone_types::boundary_type(label.kind, label.type_name.as_str()).unwrap_or_else(|| {
        let (word, code) = plain_type(two_sided);
        job.warn(format!("gave {:?}, whose kind is {}, the type {word}", label.name, label.kind.name()));
        (word, code)
    })
}

fn plain_type(two_sided: bool) -> (&'static str, i32) {
    zone_types::boundary_type(if two_sided { PatchKind::Internal } else { PatchKind::Wall }, "")
        .unwrap_or_default()
}

/// Faces of a set, or of none.
fn boundary_group<'a>(
    members: Vec<i32>,
    label: Option<&'a Label>,
    two_sided: bool,
    job: &Job,
) -> PlannedZone<'a> {
    let own = label.filter(|_| !members.is_empty()).map(|label| type_for(label, two_sided, job));
    let (word, code) = own.unwrap_or_else(|| plain_type(two_sided));
    if label.is_none() && !members.is_empty() {
        job.warn(format!("made a zone of type {word} for {} that had none", counted(members.len(), "face")));
    }
    PlannedZone { members, source: label.map_or(ZoneOrigin::Made(UNASSIGNED), ZoneOrigin::Set), word, code }
}

fn surface_groups<'a>(mesh: &'a Mesh, owners: &[u32], job: &Job) -> Result<Vec<PlannedZone<'a>>> {
    let mut groups = Vec::new();
    for (index, members) in split(owners, 0..owners.len(), mesh.regions.len())?.into_iter().enumerate() {
        let label = mesh.regions.get(index).map(|region| &region.label);
        label.inspect(|label| warn_if_empty(label, members.is_empty(), job));
        groups.push(boundary_group(members, label, false, job));
    }
    groups.retain(|group| !group.members.is_empty());
    Ok(groups)
}

/// A zone's faces all have two cells or all have one, so a patch with both kinds becomes two zones.
fn face_groups<'a>(mesh: &'a Mesh, job: &Job) -> Result<Vec<PlannedZone<'a>>> {
    let (owners, count) = (claim_faces(mesh, job)?, mesh.patches.len());
    let table: &FaceTable = mesh.faces()?;
    let mut inside = split(&owners, 0..table.interior, count)?;
    let mut outside = split(&owners, table.interior..table.len(), count)?;
    let take = |lists: &mut [Vec<i32>], index: usize| std::mem::take(&mut lists[index]);
    let interior = PlannedZone {
        members: take(&mut inside, count),
        source: ZoneOrigin::Made("interior"),
        word: "interior",
        code: INTERIOR,
    };
    let mut groups = vec![interior];
    let mut periodic_types = vec![None; count];
    for periodic in mesh.periodics.iter().filter(|periodic| is_writable(periodic, &owners, table)) {
        if periodic.is_rotation() {
            let name = &mesh.patches[periodic.patches[0]].label.name;
            job.warn(format!("periodic patch {name:?} is rotational; set that, and the axis, in Fluent"));
        }
        periodic_types[periodic.patches[0]] = Some(("periodic", PERIODIC));
        periodic_types[periodic.patches[1]] = Some(("shadow", SHADOW));
    }
    for (index, patch) in mesh.patches.iter().enumerate() {
        let (label, outer, inner) = (&patch.label, take(&mut outside, index), take(&mut inside, index));
        let (name, strays) =
            (&label.name, mesh.patch_faces(index)?.iter().filter(|&&face| face == NO_FACE).count());
        if strays > 0 {
            job.warn(format!("dropped {} of patch {name:?} that no cell has", counted(strays, "face")));
        }
        warn_if_empty(label, outer.is_empty() && inner.is_empty(), job);
        let is_divided = !outer.is_empty() && !inner.is_empty();
        let mut inner = boundary_group(inner, Some(label), true, job);
        if is_divided {
            job.warn(format!("gave the interior faces of patch {name:?} a zone of their own"));
            inner.source = ZoneOrigin::Made(name.as_str());
        }
        groups.push(match periodic_types[index] {
            Some((word, code)) => PlannedZone { members: outer, source: ZoneOrigin::Set(label), word, code },
            None => boundary_group(outer, Some(label), false, job),
        });
        groups.push(inner);
        if label.kind == PatchKind::Periodic && periodic_types[index].is_none() {
            job.warn(format!("periodic patch {name:?} has no face pairs, which Fluent needs"));
        }
    }
    groups.push(boundary_group(take(&mut outside, count), None, false, job));
    groups.retain(|group| !group.members.is_empty());
    Ok(groups)
}

/// Whether every paired face is on the boundary, and in the zone of its own patch.
fn is_writable(periodic: &Periodic, owners: &[u32], table: &FaceTable) -> bool {
    let owned =
        |face: i32, patch: usize| face as usize >= table.interior && owners[face as usize] == patch as u32;
    periodic
        .faces
        .iter()
        .all(|pair| owned(pair[0], periodic.patches[0]) && owned(pair[1], periodic.patches[1]))
}

fn pair_tables(
    mesh: &Mesh,
    groups: &[PlannedZone],
    ids: &[i32],
    places: &Renumbering,
) -> Result<Vec<Section>> {
    if mesh.periodics.is_empty() {
        return Ok(Vec::new());
    }
    let in_file = places.inverse(mesh.faces()?.len())?;
    let zone_of = |patch: usize, code: i32| {
        let is_patch = |group: &PlannedZone| match group.source {
            ZoneOrigin::Set(label) => std::ptr::eq(label, &mesh.patches[patch].label),
            ZoneOrigin::Made(_) => false,
        };
        groups.iter().position(|group| is_patch(group) && group.code == code).map(|at| ids[at] as u64)
    };
    let mut sections = Vec::new();
    for periodic in &mesh.periodics {
        let (Some(zone), Some(shadow)) =
            (zone_of(periodic.patches[0], PERIODIC), zone_of(periodic.patches[1], SHADOW))
        else {
            continue;
        };
        let faces = memory::collect(
            periodic.faces.as_flattened().iter().map(|&face| in_file.place_of(face as usize) + 1),
        )?;
        let (header, body) =
            (vec![1, periodic.faces.len() as u64, zone, shadow], Body::Integers(Lists::uniform(2, faces)));
        sections.push(Section::Table(NumberSection {
            number: number::PAIRS,
            header,
            body,
            place: Place::Offset(0),
        }));
    }
    Ok(sections)
}

/// The ids and names of the face zones, then of the cell zones, and an id for the nodes.
fn identify(faces: &[PlannedZone], cells: &[PlannedZone], job: &Job) -> (Vec<i32>, Vec<String>, i32) {
    fn labels<'a>(groups: &'a [PlannedZone]) -> impl Iterator<Item = &'a Label> {
        groups
            .iter()
            .filter_map(|group| if let ZoneOrigin::Set(label) = group.source { Some(label) } else { None })
    }
    let (mut id_pool, mut name_pool) = (IdPool::new(1..=GREATEST_ID), NamePool::default());
    let mut own_ids = id_pool.assign(labels(faces).chain(labels(cells)), job).into_iter();
    let mut own_names = name_pool
        .assign(labels(faces).chain(labels(cells)).map(|label| label.name.as_str()), spell, job)
        .into_iter();
    let identity = |group: &PlannedZone| match group.source {
        ZoneOrigin::Set(_) => own_ids.next().zip(own_names.next()).unwrap_or_default(),
        ZoneOrigin::Made(name) => (id_pool.fresh(), name_pool.fresh(&spell(name))),
    };
    let (ids, names) = faces.iter().chain(cells).map(identity).unzip();
    (ids, names, id_pool.fresh())
}

/// A cell that repeats nodes has the type of the faces that are left to it.
fn cell_code(mesh: &Mesh, cell: usize) -> Result<u8> {
    let (cell_type, (shape, corners)) = (mesh.cells.types[cell], mesh.cells.corners(cell));
    if shape.corner_count().is_none() || !has_repeats(corners) {
        return Ok(zone_types::cell_code(cell_type));
    }
    let mut sizes = Vec::new();
    sides(shape, corners, |side| sizes.push(side.nodes().len()));
    if sizes.len() <= mesh.dimension {
        let number = mesh.origin.numbering.number(cell);
        return Err(error!(
            Unsupported,
            "cell {number} repeats so many nodes that it encloses nothing, which Fluent cannot hold"
        ));
    }
    Ok(zone_types::cell_code(match mesh.dimension {
        2 => CellType::of_loop(sizes.len()),
        _ => CellType::of_solid(sizes.into_iter()).unwrap_or(CellType::POLYHEDRON),
    }))
}
