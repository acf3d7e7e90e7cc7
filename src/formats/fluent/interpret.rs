//! A case as the draft of a mesh.

use std::collections::BTreeSet;

use super::arrange::Arranged;
use super::case::{Case, Outline, Section, number};
use super::prune::{Pruned, prune};
use super::{links, settings, zone_types, zones};
use crate::base::error::{Result, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{CellType, Cells, Extra, NO_CELL, Nodes, Numbering, Renumbering};
use crate::topology::{Draft, FaceMesh, reverse_loop};

pub fn interpret(mut arranged: Arranged, job: &Job) -> Result<Draft> {
    zones::check_names(&arranged.case, job)?;
    warn_of_unknown_sections(&arranged.case, job);
    let mut pruned = prune(&mut arranged, job)?;
    let (dimension, totals) = (arranged.dimension, arranged.totals);
    let (columns, is_surface) = (arranged.case.columns.unwrap_or(dimension), totals.cells == 0);
    let nodes = Nodes::new(columns, std::mem::take(&mut arranged.case.coordinates));
    let mut faces = std::mem::take(&mut pruned.faces);
    let any_lacks_c0 = !is_surface && job.threads.any(&faces.cells, |cells| cells[0] == NO_CELL);
    let suspects = 0..if any_lacks_c0 { faces.len() } else { 0 };
    let without_c0 = memory::collect(suspects.filter(|&face| faces.cells[face][0] == NO_CELL))?;
    let (mut draft, order) = if is_surface {
        (
            Draft::from_cells(dimension - 1, nodes, Cells::from_loops(faces.nodes)?, job.threads),
            Renumbering::default(),
        )
    } else {
        // In 3D the file's normals point into c0, which is our owner. In 2D c0 is on the left, as the owner is.
        if dimension == 3 {
            faces.nodes.change_rows(job.threads, || (), |(), _, corners| reverse_loop(corners));
        }
        let (declared, has_hanging_nodes) =
            (declared_types(&arranged, &pruned)?, !pruned.split_cells.is_empty());
        let (cell_count, numbering) = (pruned.cell_count, Numbering::default());
        FaceMesh {
            dimension,
            nodes,
            faces,
            cell_count,
            declared,
            has_hanging_nodes,
            keeps_open_cells: false,
            numbering,
        }
        .into_draft(job)?
    };
    let Pruned { cell_places, face_places, spare, .. } = pruned;
    let swapped = memory::collect(without_c0.iter().map(|&face| order.place_of(face)))?;
    let face_places = face_places.then(order);
    let mut outline = Outline {
        totals,
        columns,
        is_surface,
        cell_places,
        face_places,
        spare,
        swapped,
        ..Outline::default()
    };

    let case = &arranged.case;
    zones::add_regions(&mut draft, case, &outline)?;
    if !is_surface {
        zones::add_patches(&mut draft, case, &mut outline, job)?;
        links::add_trees(&mut draft, &arranged, &outline)?;
        links::add_overlaps(&mut draft, case, &outline)?;
        links::add_periodics(&mut draft, &mut arranged.case, &outline, job)?;
    }
    zones::add_virtual_nodes(&mut draft, &arranged.case)?;
    settings::add_settings(&mut draft, &arranged.case.sections)?;
    outline.sections = arranged.case.sections;
    draft.extras_mut().keep(outline);
    Ok(draft)
}

impl Extra for Outline {
    fn in_words(&self) -> Option<&'static str> {
        self.sections
            .iter()
            .any(holds_settings)
            .then_some("the Scheme and the other sections that are not the grid")
    }
}

/// Sections that only describe the file or name its zones.
const PLAIN_SECTIONS: [u32; 7] = [
    number::COMMENT,
    number::HEADER,
    number::DIMENSION,
    number::MACHINE,
    number::GRID_SIZE,
    number::ZONE_SETTINGS,
    number::ZONE_NAME,
];

fn holds_settings(section: &Section) -> bool {
    match section {
        // The section, its header and its list of settings open three parentheses.
        Section::Verbatim(number::ZONE_SETTINGS | number::ZONE_NAME, bytes) => {
            memchr::memchr_iter(b'(', bytes).count() > 3
        }
        Section::Verbatim(number, _) => !PLAIN_SECTIONS.contains(number),
        Section::Table(table) => table.number == number::PARTITIONS,
        _ => false,
    }
}

fn warn_of_unknown_sections(case: &Case, job: &Job) {
    let unknown = case.sections.iter().filter_map(|section| match section {
        Section::Verbatim(number, _)
            if !PLAIN_SECTIONS.contains(number) && !number::SCHEME.contains(number) =>
        {
            Some(number)
        }
        _ => None,
    });
    let unknown: BTreeSet<_> = unknown.collect();
    if !unknown.is_empty() {
        job.warn(format!("skipped the unknown sections {}", listed(unknown)));
    }
}

fn declared_types(arranged: &Arranged, pruned: &Pruned) -> Result<Vec<Option<CellType>>> {
    let by_code: [_; 8] = std::array::from_fn(|code| zone_types::cell_type(code as u8, arranged.dimension));
    let mut declared = memory::filled(pruned.cell_count, None)?;
    for section in &arranged.case.sections {
        let Section::Cells(zone, codes) = section else { continue };
        if codes.is_empty() && pruned.cell_places.is_unchanged() && !zone.range.is_empty() {
            declared[zone.range.clone()]
                .fill(by_code.get(zone.element.unwrap_or(0) as usize).copied().flatten());
            continue;
        }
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
