//! The zones' arrays as fields of the mesh. Those of one name and location become one field.

use std::collections::HashMap;

use super::Assembly;
use super::boundary::face_ids;
use super::noted_items::{NotedItems, noted_items};
use super::part::{FaceSet, Members, Part, ZoneGrid};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::cgns::standard::field_notes::{ITEM_ARRAY, noted_location};
use crate::formats::cgns::standard::index_space::{GridLocation, PointSet};
use crate::formats::cgns::zone::ZoneField;
use crate::formats::cgns::zone::salvage::or_skip;
use crate::mesh::field_names::follows_face_normal;
use crate::mesh::{Field, Location, NO_FACE, Name};
use crate::topology::{direction, reverse_loop};

/// The items of an array's rows, with `NO_FACE` for a row that has none.
enum ArrayItems {
    /// All of a zone's nodes or cells, from this one on.
    From(usize),
    Ids(Vec<i32>),
    Faces(FaceSet),
}

/// The pieces of one field.
struct Gathered {
    name: String,
    location: Location,
    components: usize,
    is_partial: bool,
    pieces: Vec<(ArrayItems, Vec<f64>)>,
}

pub fn add_fields(assembly: &mut Assembly, job: &Job) -> Result<()> {
    let (mut fields, mut index) = (Vec::<Gathered>::new(), HashMap::new());
    let mut name_holders = HashMap::new();
    for at in 0..assembly.parts.len() {
        let mut of_zone = std::mem::take(&mut assembly.parts[at].zone.fields);
        name_like_other_zones(&mut of_zone, &mut name_holders);
        let part = &assembly.parts[at];
        let noted = take_noted_items(assembly, part, &mut of_zone, job)?;
        for mut field in of_zone {
            let path = || format!("{}/{}/{}", part.node.path(), field.holder.as_str(), field.name());
            let (location, rows) = match noted.get(field.holder.as_str()) {
                Some(None) => continue,
                Some(Some((location, NotedItems::Ids(ids)))) => {
                    (*location, ArrayItems::Ids(memory::copied(ids)?))
                }
                Some(Some((location, NotedItems::CellNodes(order)))) => {
                    field.array.values = order.apply(&field.array.values, field.array.components)?;
                    (*location, ArrayItems::Ids(memory::copied(&order.ids)?))
                }
                None => match or_skip(rows_of(part, &field), path, job)? {
                    Some(found) => found,
                    None => continue,
                },
            };
            let (name, components) = (field.name().to_owned(), field.array.components);
            let holder = field.points.as_ref().map(|_| field.holder.as_str().to_owned());
            let at = *index
                .entry((name.clone(), location as i32, components, holder.clone()))
                .or_insert(fields.len());
            if at == fields.len() {
                fields.push(Gathered {
                    name,
                    location,
                    components,
                    is_partial: holder.is_some(),
                    pieces: Vec::new(),
                });
            }
            fields[at].pieces.push((rows, field.array.values));
        }
    }
    // A caller that keeps the last field of a name should get the one over the whole mesh.
    fields.sort_by_key(|field| !field.is_partial);
    resolve_faces(assembly, &mut fields, job)?;
    for gathered in fields {
        let field = join_pieces(assembly, gathered)?;
        assembly.draft.add_field(field)?;
    }
    Ok(())
}

/// Takes the arrays of items out of our own sub-regions. Gives the items by the sub-region's name, or `None` for one
/// that is malformed.
fn take_noted_items(
    assembly: &Assembly,
    part: &Part,
    fields: &mut Vec<ZoneField>,
    job: &Job,
) -> Result<HashMap<String, Option<(Location, NotedItems)>>> {
    let (mut noted, mut others) = (HashMap::new(), memory::with_capacity(fields.len())?);
    for field in std::mem::take(fields) {
        // A field of the user's may have that name too, and comes later.
        let is_first = field.name() == ITEM_ARRAY && !noted.contains_key(field.holder.as_str());
        let holder = if is_first { part.node.child(field.holder.as_str())? } else { None };
        let Some((holder, location)) = holder.and_then(|holder| Some((holder, noted_location(holder)?)))
        else {
            others.push(field);
            continue;
        };
        let items = or_skip(noted_items(assembly, part, location, &field, job), || holder.path(), job)?;
        noted.insert(holder.name().to_owned(), items.map(|items| (location, items)));
    }
    *fields = others;
    Ok(noted)
}

/// The solution whose array keeps its plain name is the same in every zone: that of the first.
fn name_like_other_zones(fields: &mut [ZoneField], holders: &mut HashMap<(String, GridLocation), String>) {
    let whole = || fields.iter().enumerate().filter(|(_, field)| field.points.is_none());
    let places: HashMap<_, _> =
        whole().map(|(at, field)| ((field.name().to_owned(), field.location), at)).collect();
    for ((name, location), &at) in places.iter().filter(|((name, _), _)| !name.contains('/')) {
        let own = fields[at].holder.as_str().to_owned();
        let holder = holders.entry((name.clone(), *location)).or_insert(own.clone());
        if let Some(&other) = places.get(&(format!("{holder}/{name}"), *location)) {
            (fields[at].name, fields[other].name) = (Name::new(&format!("{own}/{name}")), Name::new(name));
        }
    }
}

/// The faces of a structured zone point towards higher indices, even on its sides.
fn members_along_indices(part: &Part, points: &PointSet) -> Result<Members> {
    let mut members = part.members(points)?;
    if let Some(axis) = points.location.across().filter(|_| part.zone.size.is_structured) {
        let on_low_side = points.iter().enumerate().filter(|(_, index)| index[axis] == 0);
        on_low_side.for_each(|(row, _)| reverse_loop(members.faces.loops.row_mut(row)));
    }
    Ok(members)
}

fn rows_of(part: &Part, field: &ZoneField) -> Result<(Location, ArrayItems)> {
    let count = field.array.values.len() / field.array.components;
    let members = match (&field.points, field.location, &part.grid) {
        (None, GridLocation::Vertex, _) => return Ok((Location::Nodes, ArrayItems::From(part.first_node))),
        (None, GridLocation::CellCenter, _) if count == part.cell_count() => {
            return Ok((Location::Cells, ArrayItems::From(part.first_cell)));
        }
        (None, GridLocation::CellCenter, ZoneGrid::Unstructured(sections))
            if count == sections.element_count() =>
        {
            let cells = sections.groups.iter().flat_map(|group| group.cell_of_each());
            return Ok((
                Location::Cells,
                ArrayItems::Ids(memory::collect(
                    cells.map(|cell| cell.map_or(NO_FACE, |cell| cell + part.first_cell as i32)),
                )?),
            ));
        }
        (None, _, ZoneGrid::Unstructured(sections)) => {
            let mut all = Members::default();
            for group in (0..sections.groups.len()).filter(|_| field.location != GridLocation::CellCenter) {
                all.faces.append(&part.group_members(sections, group)?.faces)?;
            }
            all
        }
        (None, location, ZoneGrid::Structured(_)) => {
            let last = [0, 1, 2].map(|axis| field.array.sizes.get(axis).map_or(0, |&size| size as i64 - 1));
            members_along_indices(
                part,
                &PointSet::spanning(location, field.array.sizes.len(), [[0; 3], last]),
            )?
        }
        (Some(points), ..) => members_along_indices(part, points)?,
    };
    Ok(match members {
        Members { nodes, .. } if field.location == GridLocation::Vertex => {
            (Location::Nodes, ArrayItems::Ids(nodes))
        }
        Members { cells, .. } if cells.len() == count => (Location::Cells, ArrayItems::Ids(cells)),
        Members { faces, .. } if faces.len() == count => (Location::Faces, ArrayItems::Faces(faces)),
        _ => {
            return Err(error!(
                Format,
                "its {count} values at {} are not one for each of some cells or faces",
                field.location.name()
            ));
        }
    })
}

/// Finds the faces of all fields in one pass over the face table.
fn resolve_faces(assembly: &Assembly, fields: &mut [Gathered], job: &Job) -> Result<()> {
    let mut all = FaceSet::default();
    for (rows, _) in fields.iter().flat_map(|field| &field.pieces) {
        if let ArrayItems::Faces(faces) = rows {
            all.append(faces)?;
        }
    }
    if all.len() == 0 {
        return Ok(());
    }
    let (ids, table, mut start) = (face_ids(assembly, &mut all, job)?, assembly.draft.mesh().faces()?, 0);
    for Gathered { name, components, pieces, .. } in fields {
        for (rows, values) in pieces {
            let ArrayItems::Faces(faces) = rows else { continue };
            let own = start..start + faces.len();
            for (at, row) in own
                .clone()
                .zip(values.chunks_exact_mut(*components))
                .filter(|(at, _)| follows_face_normal(name) && ids[*at] != NO_FACE)
            {
                if direction(all.loops.row(at)) != direction(table.nodes.row(ids[at] as usize)) {
                    row.iter_mut().for_each(|value| *value = -*value);
                }
            }
            (start, *rows) = (own.end, ArrayItems::Ids(memory::copied(&ids[own])?));
        }
    }
    Ok(())
}

/// Where zones share an item, the first one's value counts.
fn join_pieces(
    assembly: &Assembly,
    Gathered { name, location, components, mut pieces, .. }: Gathered,
) -> Result<Field> {
    let total = assembly.draft.mesh().count_at(location)?.0;
    // There a cell has several rows.
    let is_at_cell_nodes = location == Location::CellNodes;
    let is_renumbered = location == Location::Nodes && !assembly.merged.is_empty();
    if let ([(ArrayItems::From(0), values)], false) = (&mut pieces[..], is_renumbered) {
        if values.len() == total * components {
            return Ok(Field::new(&name, location, None, components, std::mem::take(values)));
        }
    }
    let (mut ids, mut values, mut seen) = (Vec::new(), Vec::new(), memory::zeroed::<bool>(total)?);
    for (rows, piece) in pieces {
        let mut own = match rows {
            ArrayItems::From(first) => {
                memory::collect(first as i32..(first + piece.len() / components) as i32)?
            }
            ArrayItems::Ids(ids) => ids,
            ArrayItems::Faces(_) => Vec::new(),
        };
        if is_renumbered {
            assembly.merged.renumber(&mut own);
        }
        for (id, row) in own.into_iter().zip(piece.chunks_exact(components)) {
            if id != NO_FACE && (is_at_cell_nodes || !std::mem::replace(&mut seen[id as usize], true)) {
                memory::push(&mut ids, id)?;
                memory::append(&mut values, row)?;
            }
        }
    }
    if ids.len() < total || is_at_cell_nodes {
        return Ok(Field::new(&name, location, Some(ids), components, values));
    }
    let mut in_order = memory::zeroed(values.len())?;
    for (id, row) in ids.into_iter().zip(values.chunks_exact(components)) {
        in_order[id as usize * components..][..components].copy_from_slice(row);
    }
    Ok(Field::new(&name, location, None, components, in_order))
}
