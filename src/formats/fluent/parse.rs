//! Reads the sections of a mesh or case file.

use super::arrange::{Arranged, FaultPlace, arrange};
use super::case::{Body, Case, NumberSection, Place, Section, Zone, ZoneName, number};
use super::interpret::interpret;
use super::lexer::Lexer;
use super::zone_types::{GENERAL_CELL, MIXED, POLYGONAL_FACES};
use crate::base::error::{ErrorKind, Result, error};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::io::{ByteOrder, ReadBytes, Source, decode_name, quote};
use crate::mesh::{FaceTable, Lists, check_count};
use crate::topology::Draft;

pub fn read(source: &mut Source, job: &Job) -> Result<Draft> {
    let input = source.input()?;
    let mut lexer = Lexer::new(input, ByteOrder::Little)?;
    let arranged = match parse_and_arrange(&mut lexer) {
        // Nothing reliable marks a big-endian file, but read the wrong way its indices are out of range.
        Err(error) if error.kind() == ErrorKind::Format && lexer.met_binary => {
            let mut arranged =
                parse_and_arrange(&mut Lexer::new(input, ByteOrder::Big)?).map_err(|_| error)?;
            // These would be wrong beside the little-endian sections that we write.
            let is_foreign = |number: u32| number == number::MACHINE || number >= number::SINGLE;
            arranged
                .case
                .sections
                .retain(|section| !matches!(section, Section::Verbatim(number, _) if is_foreign(*number)));
            arranged
        }
        result => result?,
    };
    job.report(stage::READING, 1, 1)?;
    interpret(arranged, job)
}

fn parse_and_arrange(lexer: &mut Lexer) -> Result<Arranged> {
    let mut case = Case::default();
    parse(lexer, &mut case)?;
    arrange(case, lexer.input.threads(), |error, fault| match fault {
        FaultPlace::Value(Zone { body: Some(body), .. }, before) => lexer.at_integer(error, *body, before),
        FaultPlace::Value(..) => error,
        FaultPlace::At(Place::Offset(offset)) => lexer.input.place(error, *offset),
        FaultPlace::At(Place::Named(place)) => error.at(place),
    })
}

/// Adds every section of the input to `case`.
pub fn parse(lexer: &mut Lexer, case: &mut Case) -> Result<()> {
    while let Some(number) = lexer.next_section()? {
        let section = match number {
            number::NODES | number::CELLS | number::FACES => zone(lexer, number, case)?,
            number::PAIRS | number::CELL_TREE | number::FACE_TREE | number::FACE_PARENTS => {
                table(lexer, number)?
            }
            // No document gives these layouts, so a section that differs from the files we have seen is kept whole.
            number::PARTITIONS | number::NODE_FLAGS | number::FACE_GEOMETRY => match table(lexer, number) {
                Err(error) if error.kind() == ErrorKind::Format => {
                    lexer.reopen()?;
                    Section::Verbatim(lexer.number, lexer.verbatim()?)
                }
                result => result?,
            },
            number::VARIABLE if case.coordinates.is_empty() && case.faces.is_empty() => {
                return Err(error!(
                    Unsupported,
                    "this is a solution with no mesh; read its case, then add these fields to it"
                ));
            }
            _ => {
                let bytes = lexer.verbatim()?;
                note_contents(number, &bytes, case).map_err(|error| lexer.at_section(error))?;
                Section::Verbatim(lexer.number, bytes)
            }
        };
        memory::push(&mut case.sections, section)?;
    }
    Ok(())
}

/// What follows the number of a section that was kept whole.
pub fn content_of(section: &[u8]) -> &[u8] {
    &section[1 + section[1..].iter().take_while(|byte| byte.is_ascii_digit()).count()..]
}

/// Takes what the mesh needs from a section that is otherwise kept as it is.
fn note_contents(number: u32, section: &[u8], case: &mut Case) -> Result<()> {
    let content = content_of(section);
    match number {
        number::DIMENSION => {
            let digits: Vec<_> = content.iter().filter(|byte| byte.is_ascii_alphanumeric()).take(2).collect();
            let [&digit @ (b'2' | b'3')] = digits[..] else {
                return Err(error!(
                    Format,
                    "found {}; expected the dimension 2 or 3",
                    quote(content.trim_ascii())
                ));
            };
            case.dimension = Some(usize::from(digit - b'0'));
        }
        number::ZONE_SETTINGS | number::ZONE_NAME => {
            let (id, name, _) = zone_name(number, content).ok_or_else(|| {
                error!(Format, "expected section {number} to start with a zone's id, type and name")
            })?;
            case.names.add(id, name);
        }
        _ => {}
    }
    Ok(())
}

/// From `(id type name)` or `(id type name domain)`. This id alone is decimal. Also gives what follows.
pub fn zone_name(number: u32, content: &[u8]) -> Option<(i32, ZoneName, &[u8])> {
    let content = content.trim_ascii_start().strip_prefix(b"(")?;
    let mut depth = 1;
    let end = content.iter().position(|&byte| {
        depth += i64::from(byte == b'(') - i64::from(byte == b')');
        depth == 0
    })?;
    let header = decode_name(&content[..end]);
    let words: Vec<_> = header.split_ascii_whitespace().take(64).collect();
    // Only the solver writes further domains, in section 39. Elsewhere a number is more likely part of the name.
    let is_domain =
        |word: &str| word == "1" || (number == number::ZONE_SETTINGS && word.parse::<u32>().is_ok());
    let (id, type_name, name, domain) = match &words[..] {
        [id, type_name, name @ .., domain] if !name.is_empty() && is_domain(domain) => {
            (id, type_name, name, format!(" {domain}"))
        }
        [id, type_name, name @ ..] => (id, type_name, name, String::new()),
        _ => return None,
    };
    let id = id.parse().or_else(|_| i32::from_str_radix(id, 16)).ok()?;
    Some((
        id,
        ZoneName {
            type_name: (*type_name).to_owned(),
            name: name.join(" ").trim_matches('"').to_owned(),
            domain,
        },
        &content[end + 1..],
    ))
}

/// The indices from `first` to `last`, which count from 1.
fn range(first: u64, last: u64, noun: &str) -> Result<std::ops::Range<usize>> {
    match (first, check_count(last, noun)?) {
        (_, 0) => Ok(0..0),
        (1.., last) if first <= last as u64 + 1 => Ok(first as usize - 1..last),
        _ => Err(error!(
            Format,
            "the header's range is {first:x} to {last:x}; expected one that starts at 1 or later and ascends"
        )),
    }
}

fn zone(lexer: &mut Lexer, number: u32, case: &mut Case) -> Result<Section> {
    let header = lexer.header(16, 3)?;
    let noun = match number {
        number::NODES => "nodes",
        number::CELLS => "cells",
        _ => "faces",
    };
    let has_body = lexer.open_body()?;
    let field = |at: usize| header.get(at).map(|&value| i32::try_from(value).unwrap_or(i32::MAX));
    if !has_body && (header[0] == 0 || number == number::NODES) {
        let count = check_count(header[2], noun).map_err(|error| lexer.at_section(error))?;
        match number {
            _ if header[0] != 0 => {}
            number::NODES => case.declared.nodes = Some(count),
            number::CELLS => case.declared.cells = Some(count),
            _ => case.declared.faces = Some(count),
        }
        if let (number::NODES, Some(dimension @ (2 | 3))) = (number, field(4)) {
            case.dimension.get_or_insert(dimension as usize);
        }
        lexer.close(None)?;
        return Ok(Section::Table(NumberSection {
            number,
            header,
            body: Body::None,
            place: Place::Offset(lexer.start),
        }));
    }
    let zone = Zone {
        id: field(0).unwrap_or(0),
        range: range(header[1], header[2], noun).map_err(|error| lexer.at_section(error))?,
        code: field(3).unwrap_or(1),
        element: field(4),
        body: Some((lexer.input.position(), lexer.layout)),
    };
    let mut cell_types = Vec::new();
    let was_read = match number {
        number::CELLS => read_cell_types(lexer, &zone, has_body, &mut cell_types)?,
        _ if zone.range.is_empty() => false,
        _ if !has_body => return Err(lexer.input.unexpected(&format!("the {noun} of zone {:x}", zone.id))),
        number::NODES => read_nodes(lexer, &zone, case).map(|()| true)?,
        _ => read_faces(lexer, &zone, case).map(|()| true)?,
    };
    if was_read { lexer.close_after_body() } else { lexer.close(None) }?;
    Ok(match number {
        number::NODES => Section::Nodes(zone),
        number::CELLS => Section::Cells(zone, cell_types),
        _ => Section::Faces(zone),
    })
}

fn read_nodes(lexer: &mut Lexer, zone: &Zone, case: &mut Case) -> Result<()> {
    let given = zone.element.filter(|&columns| columns != 0).map(|columns| columns as usize);
    let fault = match given.or(case.columns).or(case.dimension) {
        Some(columns @ (2 | 3)) if *case.columns.get_or_insert(columns) == columns => {
            return lexer.reals(zone.range.len() * columns, &mut case.coordinates);
        }
        Some(columns) => {
            error!(Format, "these nodes have {columns} coordinates; expected 2 or 3, alike in every zone")
        }
        None => error!(Format, "neither this header nor an earlier section gives the dimension"),
    };
    Err(lexer.at_section(fault))
}

/// Whether the zone had a body of types.
fn read_cell_types(lexer: &mut Lexer, zone: &Zone, has_body: bool, types: &mut Vec<u8>) -> Result<bool> {
    let unknown = |code: i32| error!(Format, "found the cell type {code:x}; expected 0 to {GENERAL_CELL}");
    let is_known = |code: &i32| (0..=GENERAL_CELL.into()).contains(code);
    if let Some(code) = zone.element.filter(|code| !is_known(code)) {
        return Err(lexer.at_section(unknown(code)));
    }
    if !has_body || zone.element.unwrap_or(MIXED) != MIXED {
        return Ok(false);
    }
    let mut fault = None;
    lexer.fixed_rows(zone.range.len(), 1, |codes| {
        fault =
            fault.or(codes.iter().position(|code| !is_known(code)).map(|at| (types.len() + at, codes[at])));
        memory::reserve(types, codes.len())?;
        types.extend(codes.iter().map(|&code| code as u8));
        Ok(())
    })?;
    match fault.zip(zone.body) {
        Some(((before, code), body)) => Err(lexer.at_integer(unknown(code), body, before)),
        None => Ok(true),
    }
}

fn read_faces(lexer: &mut Lexer, zone: &Zone, case: &mut Case) -> Result<()> {
    let (rows, faces, width) = (zone.range.len(), &mut case.faces, zone.face_width());
    if let (None, Some(code)) = (width, zone.element.filter(|&code| code != MIXED && code != POLYGONAL_FACES))
    {
        return Err(lexer.at_section(error!(Format, "found the face type {code:x}; expected 0 or 2 to 5")));
    }
    lexer.check_room(rows as u64 * (2 + width.unwrap_or(1) as u64), 0)?;
    memory::reserve(&mut faces.cells, rows)?;
    faces.nodes.reserve(rows * width.unwrap_or(3))?;
    let mut nodes = Vec::new();
    match width {
        Some(2) => lexer.fixed_rows(rows, 4, |values| add_faces::<2>(values, &mut nodes, faces)),
        Some(3) => lexer.fixed_rows(rows, 5, |values| add_faces::<3>(values, &mut nodes, faces)),
        Some(_) => lexer.fixed_rows(rows, 6, |values| add_faces::<4>(values, &mut nodes, faces)),
        None => {
            let start = faces.nodes.values().len();
            lexer.counted_rows(rows, 2, |row| {
                let (nodes, cells) = row.split_at(row.len() - 2);
                faces.cells.push([cells[0].wrapping_sub(1), cells[1].wrapping_sub(1)]);
                faces.nodes.push(nodes)
            })?;
            faces.nodes.values_mut()[start..].iter_mut().for_each(|node| *node = node.wrapping_sub(1));
            Ok(())
        }
    }
}

/// From rows of `N` nodes and two cells, for which `faces` has room.
fn add_faces<const N: usize>(values: &[i32], nodes: &mut Vec<i32>, faces: &mut FaceTable) -> Result<()> {
    let rows = values.chunks_exact(N + 2);
    memory::lengthen(nodes, rows.len() * N)?;
    for (place, row) in nodes.chunks_exact_mut(N).zip(rows.clone()) {
        place.copy_from_slice(&std::array::from_fn::<_, N, _>(|at| row[at].wrapping_sub(1)));
    }
    faces.nodes.push_rows(rows.len(), N, &nodes[..rows.len() * N])?;
    faces.cells.extend(rows.map(|row| [row[N].wrapping_sub(1), row[N + 1].wrapping_sub(1)]));
    Ok(())
}

fn table(lexer: &mut Lexer, number: u32) -> Result<Section> {
    let header = lexer.header(16, if number == number::PARTITIONS { 3 } else { 2 })?;
    let rows = match number {
        number::PARTITIONS => range(header[1], header[2], "rows"),
        number::FACE_GEOMETRY => range(1, header[1], "rows"),
        _ => range(header[0], header[1], "rows"),
    };
    let rows = rows.map_err(|error| lexer.at_section(error))?.len();
    let mut lists = Lists::default();
    let body = match (number, lexer.open_body()?) {
        _ if rows == 0 => Body::Integers(lists),
        (_, false) => return Err(lexer.input.unexpected(&format!("the body of section {}", lexer.number))),
        (number::FACE_GEOMETRY, _) => {
            let mut values = Vec::new();
            lexer.reals(6 * rows, &mut values)?;
            Body::Reals(values, 6)
        }
        (number::CELL_TREE | number::FACE_TREE, _) => {
            lexer.counted_rows(rows, 0, |row| lists.push(row))?;
            Body::CountedIntegers(lists)
        }
        _ => {
            let width = if matches!(number, number::PAIRS | number::FACE_PARENTS) { 2 } else { 1 };
            lexer.fixed_rows(rows, width, |values| lists.push_rows(values.len() / width, width, values))?;
            Body::Integers(lists)
        }
    };
    if rows == 0 { lexer.close(None) } else { lexer.close_after_body() }?;
    Ok(Section::Table(NumberSection { number, header, body, place: Place::Offset(lexer.start) }))
}
