//! Reads a .dat file: one section for each variable and zone.

use std::collections::{BTreeSet, HashMap};

use super::case::{Zone, cell_zones, face_zones, number};
use super::lexer::Lexer;
use super::solution::{Quantity, Solution, with_numbering};
use super::variables;
use crate::base::error::{Result, error, listed};
use crate::base::job::{Job, stage};
use crate::io::{ByteOrder, Source, decode_name};
use crate::mesh::{Field, Location, Mesh};

/// Far more than a list of species has.
const MOST_COMPONENTS: u64 = 1 << 16;

pub fn read(mesh: &Mesh, source: &mut Source, job: &Job) -> Result<Vec<Field>> {
    with_numbering(mesh, mesh.extra(), job, |outline| {
        let mut zones = HashMap::<u64, Vec<(Location, &Zone)>>::new();
        let cells = cell_zones(&outline.sections).map(|zone| (Location::Cells, zone));
        for (location, zone) in cells.chain(face_zones(&outline.sections).map(|zone| (Location::Faces, zone)))
        {
            zones.entry(zone.id as u64).or_default().push((location, zone));
        }
        let mut solution = Solution::new(mesh, outline)?;
        let mut lexer = Lexer::new(source.input()?, ByteOrder::Little)?;
        let (mut comment, mut skipped, mut announced) = (Vec::new(), BTreeSet::new(), false);
        while let Some(number) = lexer.next_section()? {
            let label = std::mem::take(&mut comment);
            match number {
                number::COMMENT => comment = lexer.verbatim()?,
                number::GRID_SIZE => check_size(&mut lexer, mesh, &solution)?,
                number::VARIABLE | number::DERIVED_VARIABLE => {
                    read_variable(&mut lexer, number, &label, &zones, &mut solution)?
                }
                number::NODES | number::CELLS | number::FACES => {
                    return Err(error!(
                        Unsupported,
                        "this is a mesh or a case; fields come from a .dat file"
                    ));
                }
                _ => {
                    if number != number::HEADER && number != number::MACHINE {
                        skipped.insert(lexer.number);
                    }
                    lexer.close(None)?;
                }
            }
            announced = name_and_phase(&comment).is_some();
        }
        if announced {
            return Err(error!(
                Format,
                "the last comment announces a variable that does not follow; is the file cut off?"
            )
            .at("end of the file"));
        }
        if !skipped.is_empty() {
            job.warn(format!("skipped the sections {}, which hold no fields", listed(skipped)));
        }
        job.report(stage::READING, 1, 1)?;
        solution.finish(job)
    })
}

fn check_size(lexer: &mut Lexer, mesh: &Mesh, solution: &Solution) -> Result<()> {
    let header = lexer.header(10, 3)?;
    let totals = solution.outline.totals;
    // No public file shows whether a refined case's parents are counted, so both are taken.
    let with_parents = [totals.cells, totals.faces, totals.nodes];
    let leaves = [mesh.cell_count(), mesh.faces()?.len(), totals.nodes];
    if ![with_parents, leaves].iter().any(|counts| counts.map(|count| count as u64) == header[..3]) {
        let fault =
            solution.mismatch(&format!("{} cells, {} faces and {} nodes", header[0], header[1], header[2]));
        return Err(lexer.at_section(fault));
    }
    lexer.close(None)
}

/// From a comment such as `(0 "SV_P, domain 1, cell zone 8, 19200 cells:")`.
fn name_and_phase(comment: &[u8]) -> Option<(String, u64)> {
    let text = decode_name(comment);
    let (name, rest) = text.split_once('"')?.1.split_once(", domain ")?;
    Some((name.to_owned(), rest.split(',').next()?.trim().parse().ok()?))
}

fn read_variable(
    lexer: &mut Lexer,
    number: u32,
    comment: &[u8],
    zones: &HashMap<u64, Vec<(Location, &Zone)>>,
    solution: &mut Solution,
) -> Result<()> {
    let header = lexer.header(10, 7)?;
    let (id, zone, components, first, last) = (header[0], header[1], header[2], header[5], header[6]);
    if components == 0 || first > last || last == 0 || !lexer.open_body()? {
        return lexer.close(None);
    }
    // Only the zone tells cells from faces.
    let holds =
        |(_, zone): &&(Location, &Zone)| first > zone.range.start as u64 && last <= zone.range.end as u64;
    let Some(&(location, _)) = zones.get(&zone).and_then(|sections| sections.iter().find(holds)) else {
        let fault = solution.mismatch(&format!("the items {first} to {last} in a zone {zone}"));
        return Err(lexer.at_section(fault));
    };
    if components > MOST_COMPONENTS {
        return Err(
            lexer.at_section(error!(Limit, "{components} components pass the limit of {MOST_COMPONENTS}"))
        );
    }
    // Derived variables have a numbering of their own.
    let id = i32::try_from(id).ok().filter(|_| number == number::VARIABLE);
    let (name, phase) = name_and_phase(comment).unwrap_or_else(|| {
        (
            id.and_then(variables::by_id)
                .map_or_else(|| format!("SV_{number}_{}", header[0]), |known| known.name.to_owned()),
            1,
        )
    });
    let (items, mut values) = (first as usize - 1..last as usize, Vec::new());
    lexer.reals(items.len() * components as usize, &mut values)?;
    lexer.close_after_body()?;
    let quantity = Quantity { name, phase, id, location, components: components as usize };
    solution.add(&quantity, items, &values).map_err(|error| lexer.at_section(error))
}
