//! Prints a mesh as the sections of an outline.

use std::collections::BTreeSet;
use std::path::Path;

use super::case::{Body, NumberSection, Outline, Section, Zone, number};
use super::plan::plan;
use super::relabel::Relabeller;
use super::{BINARY_OPTION, GRID_ONLY_OPTION, PRECISION_OPTION};
use crate::base::error::{Result, listed};
use crate::base::job::Job;
use crate::formats::common::check_single_coordinates;
use crate::io::{ByteOrder, Encoding, Layout, Output, Printer, Sink, print_rows};
use crate::mesh::{Mesh, NO_CELL, Renumbering};

/// Writes sections in the encoding that the options ask for.
pub struct SectionWriter<'a> {
    output: Output,
    layout: Option<Layout>,
    job: &'a Job,
}

impl<'a> SectionWriter<'a> {
    pub fn create(path: &Path, job: &'a Job) -> Result<Self> {
        let (binary, single) = (job.flag(&BINARY_OPTION), job.given(&PRECISION_OPTION) == Some("single"));
        if single && !binary {
            job.remark("ignored the option precision, which applies with binary=true".into());
        }
        let layout =
            Layout { order: ByteOrder::Little, integer_bytes: 4, real_bytes: if single { 4 } else { 8 } };
        Ok(Self { output: Output::create(path)?, layout: binary.then_some(layout), job })
    }

    pub fn is_single(&self) -> bool {
        self.layout.is_some_and(|layout| layout.real_bytes == 4)
    }

    pub fn line(&mut self, text: impl AsRef<[u8]>) -> Result<()> {
        self.output.put(text.as_ref())?;
        self.output.put(b"\n")
    }

    /// Section 4 as Fluent writes it on a little-endian machine. The tenth number is the bytes in a real.
    pub fn machine(&mut self) -> Result<()> {
        self.line(format!(
            "({} (60 0 0 1 2 4 4 4 8 {} 4))",
            number::MACHINE,
            if self.is_single() { 4 } else { 8 }
        ))
    }

    pub fn section(
        &mut self,
        number: u32,
        header: &str,
        rows: usize,
        row: impl Fn(usize, &mut Printer) -> Result<()> + Sync,
    ) -> Result<()> {
        let Some(layout) = self.layout else {
            self.line(format!("({number} ({header})("))?;
            print_rows(&mut self.output, Encoding::Hexadecimal, self.job, rows, row)?;
            return self.line("))");
        };
        let number = number + if self.is_single() { number::SINGLE } else { number::DOUBLE };
        self.output.put(format!("({number} ({header})\n(").as_bytes())?;
        print_rows(&mut self.output, Encoding::Binary(layout), self.job, rows, row)?;
        self.line(format!(")\nEnd of Binary Section   {number})"))
    }

    pub fn commit(self) -> Result<()> {
        Output::commit([self.output], self.job)
    }
}

/// The outline of the mesh's own file, if the mesh is to be written under it.
pub fn own_outline<'a>(mesh: &'a Mesh, job: &Job) -> Option<&'a Outline> {
    mesh.extra::<Outline>().filter(|outline| !outline.needs_new_zones && !job.flag(&GRID_ONLY_OPTION))
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    match own_outline(mesh, job) {
        Some(outline) => write_outline(mesh, outline, &Relabeller::new(mesh, outline, job), path, job),
        None => write_outline(mesh, &plan(mesh, job)?, &Relabeller::default(), path, job),
    }
}

fn write_outline(
    mesh: &Mesh,
    outline: &Outline,
    relabeller: &Relabeller,
    path: &Path,
    job: &Job,
) -> Result<()> {
    let mut writer = SectionWriter::create(path, job)?;
    if writer.is_single() {
        check_single_coordinates(mesh, job)?;
    }
    job.expect_rows(outline.sections.iter().map(rows).sum())?;
    let cell_numbers = outline.cell_places.inverse(mesh.cell_count())?;
    let mut still_binary = BTreeSet::new();
    let mut lacks_dimension =
        !outline.sections.iter().any(|section| matches!(section, Section::Verbatim(number::DIMENSION, _)));
    let added = Vec::from_iter(relabeller.added());
    for section in outline.sections.iter().chain(&added) {
        let changed = relabeller.changed(section, job);
        let section = changed.as_ref().unwrap_or(section);
        // The format makes it optional, but other readers need it.
        if !matches!(section, Section::Verbatim(..)) && std::mem::take(&mut lacks_dimension) {
            writer.line(format!(
                "({} {})",
                number::DIMENSION,
                mesh.dimension + usize::from(outline.is_surface)
            ))?;
        }
        match section {
            Section::Verbatim(number, bytes) => {
                if writer.layout.is_none() && (number::SINGLE..number::DOUBLE + 1000).contains(number) {
                    still_binary.insert(*number);
                } else {
                    writer.line(bytes)?;
                }
            }
            Section::Nodes(zone) => write_nodes(&mut writer, zone, mesh, outline.columns)?,
            Section::Cells(zone, types) => write_cells(&mut writer, zone, types)?,
            Section::Faces(zone) => write_faces(&mut writer, zone, mesh, outline, &cell_numbers)?,
            Section::Table(table) => write_table(&mut writer, table, mesh)?,
        }
    }
    if !still_binary.is_empty() {
        job.warn(format!(
            "dropped the unknown binary sections {}, which binary=true keeps",
            listed(still_binary)
        ));
    }
    writer.commit()
}

fn rows(section: &Section) -> usize {
    match section {
        Section::Verbatim(..) => 0,
        Section::Nodes(zone) | Section::Faces(zone) => zone.range.len(),
        Section::Cells(_, types) => types.len(),
        Section::Table(table) => table_rows(table),
    }
}

fn table_rows(table: &NumberSection) -> usize {
    match &table.body {
        Body::None => 0,
        Body::Integers(rows) | Body::CountedIntegers(rows) => rows.len(),
        Body::Reals(values, width) => values.len() / width,
    }
}

fn zone_header(zone: &Zone, element: Option<i32>) -> String {
    let last = element.map(|element| format!(" {element:x}")).unwrap_or_default();
    format!("{:x} {:x} {:x} {:x}{last}", zone.id, zone.range.start + 1, zone.range.end, zone.code)
}

fn write_nodes(writer: &mut SectionWriter, zone: &Zone, mesh: &Mesh, columns: usize) -> Result<()> {
    writer.section(number::NODES, &zone_header(zone, Some(columns as i32)), zone.range.len(), |row, out| {
        out.reals(&mesh.nodes.point((zone.range.start + row) as i32).0[..columns])
    })
}

fn write_cells(writer: &mut SectionWriter, zone: &Zone, types: &[u8]) -> Result<()> {
    let header = zone_header(zone, zone.element);
    if types.is_empty() {
        return writer.line(format!("({} ({header}))", number::CELLS));
    }
    writer.section(number::CELLS, &header, types.len(), |row, out| out.integer(types[row].into()))
}

fn write_faces(
    writer: &mut SectionWriter,
    zone: &Zone,
    mesh: &Mesh,
    outline: &Outline,
    cell_numbers: &Renumbering,
) -> Result<()> {
    let table = if outline.is_surface { None } else { Some(mesh.faces()?) };
    let in_file = |cell: i32| if cell == NO_CELL { NO_CELL } else { cell_numbers.place_of(cell as usize) };
    writer.section(
        number::FACES,
        &zone_header(zone, zone.element.or(Some(0))),
        zone.range.len(),
        |row, out| {
            let face = zone.range.start + row;
            let place = outline.face_places.place_of(face) as usize;
            let (nodes, cells, turned) = match (outline.spare.get(face), table) {
                (Some((nodes, cells)), _) => (nodes, cells, false),
                (None, Some(table)) => {
                    let ([owner, neighbour], swapped) =
                        (table.cells[place].map(in_file), outline.is_swapped(place as i32));
                    // In 3D the file's normals point into c0.
                    let turned = (mesh.dimension == 3) != swapped;
                    (
                        table.nodes.row(place),
                        if swapped { [neighbour, owner] } else { [owner, neighbour] },
                        turned,
                    )
                }
                (None, None) => (mesh.cells.nodes.row(place), [NO_CELL; 2], false),
            };
            if zone.face_width().is_none() {
                out.integer(nodes.len() as i32)?;
            }
            if turned {
                let (kept, rest) = nodes.split_at(usize::from(nodes.len() > 2));
                out.indices(kept.iter().chain(rest.iter().rev()).copied())?;
            } else {
                out.indices(nodes.iter().copied())?;
            }
            out.indices(cells)
        },
    )
}

fn write_table(writer: &mut SectionWriter, table: &NumberSection, mesh: &Mesh) -> Result<()> {
    let scale = mesh.origin.scale.filter(|_| table.number == number::FACE_GEOMETRY);
    let header = table.header.iter().map(|field| format!("{field:x}")).collect::<Vec<_>>().join(" ");
    if matches!(table.body, Body::None) {
        return writer.line(format!("({} ({header}))", table.number));
    }
    writer.section(table.number, &header, table_rows(table), |row, out| match &table.body {
        Body::None => Ok(()),
        Body::Reals(values, width) => match (&values[row * width..][..*width], scale) {
            (&[x, y, z, a, b, c], Some(length)) => {
                let area = length.powi(mesh.dimension as i32 - 1);
                out.reals(&[x * length, y * length, z * length, a * area, b * area, c * area])
            }
            (row, _) => out.reals(row),
        },
        Body::Integers(rows) => rows.row(row).iter().try_for_each(|&value| out.integer(value)),
        Body::CountedIntegers(rows) => {
            out.integer(rows.row(row).len() as i32)?;
            rows.row(row).iter().try_for_each(|&value| out.integer(value))
        }
    })
}
