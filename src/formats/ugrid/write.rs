//! Writes a grid and its .mapbc.

use std::ops::Range;
use std::path::Path;

use super::flavour::Flavour;
use super::grid::{FACE_TYPES, PYRAMID_ORDER, SOLID_TYPES};
use super::plan::{BoundaryLoops, Plan, plan};
use super::{FLAVOUR_OPTION, KeptRecords, SIDE_FILES_OPTION, side_files};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::check_single_coordinates;
use crate::io::{Encoding, Output, Printer, RecordWriter, Sink, print_blocks, print_rows};
use crate::mesh::{CellType, Mesh};

/// One array of the file.
enum FileArray<'a> {
    Integers(&'a [i32], usize),
    Reals(&'a [f64]),
    Coordinates(&'a Mesh),
    Elements(CellType, &'a [i32]),
    Edges(&'a BoundaryLoops),
}

impl FileArray<'_> {
    /// Its rows, and the integers and reals in each.
    fn shape(&self) -> (usize, usize, usize) {
        match *self {
            Self::Integers(values, width) => (values.len() / width, width, 0),
            Self::Reals(values) => (values.len(), 0, 1),
            Self::Coordinates(mesh) => (mesh.node_count(), 0, 3),
            Self::Elements(cell_type, nodes) => {
                let width = cell_type.node_count().unwrap_or(1);
                (nodes.len() / width, width, 0)
            }
            Self::Edges(edges) => (edges.ids.len(), 3, 0),
        }
    }

    fn print(&self, sink: &mut dyn Sink, encoding: Encoding, job: &Job) -> Result<()> {
        let (rows, width, _) = self.shape();
        if let (&Self::Elements(cell_type, nodes), Encoding::Binary(_)) = (self, encoding) {
            if cell_type != CellType::PYRA_5 {
                let print = |rows: Range<usize>, out: &mut Printer| {
                    out.binary_indices(&nodes[rows.start * width..rows.end * width])
                };
                return print_blocks(sink, encoding, job, rows, print);
            }
        }
        print_rows(sink, encoding, job, rows, |row, out: &mut Printer| match *self {
            Self::Integers(values, _) => {
                values[row * width..][..width].iter().try_for_each(|&value| out.integer(value))
            }
            Self::Reals(values) => out.real(values[row]),
            Self::Coordinates(mesh) => out.reals(&mesh.nodes.point(row as i32).0),
            Self::Elements(CellType::PYRA_5, nodes) => {
                let mut stored = [0; 5];
                PYRAMID_ORDER.iter().zip(&nodes[row * width..]).for_each(|(&at, &node)| stored[at] = node);
                out.indices(stored)
            }
            Self::Elements(_, nodes) => out.indices(nodes[row * width..][..width].iter().copied()),
            Self::Edges(edges) => {
                out.indices(edges.loops.row(row).iter().copied())?;
                out.integer(edges.ids[row])
            }
        })
    }
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let named = Flavour::from_path(path);
    let flavour = job.given(&FLAVOUR_OPTION).and_then(Flavour::from_name).or(named).unwrap_or(Flavour::Text);

    if matches!(flavour, Flavour::Binary { layout, .. } if layout.real_bytes == 4) {
        check_single_coordinates(mesh, job)?;
    }
    if let Some(named) = named.filter(|&named| named != flavour) {
        job.warn(format!("wrote {} under a name that says {}", flavour.name(), named.name()));
    }
    let plan = plan(mesh, job)?;

    if !mesh.cell_types().is_sorted() {
        job.remark("renumbered the cells, to group them by type".into());
    }
    let mut grid = Output::create(path)?;
    write_grid(mesh, &plan, flavour, &mut grid, job)?;
    let mut mapbc = None;
    if job.flag(&SIDE_FILES_OPTION) {
        mapbc = side_files::prepare_mapbc(path, &plan.rows, job)?;
    } else if !plan.rows.is_empty() {
        job.warn("dropped the boundary names and kinds, as side_files is false".into());
    }
    Output::commit(mapbc.into_iter().chain([grid]), job)
}

/// The nodes of the triangles and of the quadrilaterals, and the ids of both in that order.
fn sort_surface<'a>(
    faces: impl Iterator<Item = (&'a [i32], &'a i32)> + Clone,
) -> Result<([Vec<i32>; 2], Vec<i32>)> {
    let (mut nodes, mut ids) = ([Vec::new(), Vec::new()], Vec::new());
    for (corners, nodes) in (3..).zip(&mut nodes) {
        for (face, &id) in faces.clone().filter(|(face, _)| face.len() == corners) {
            memory::append(nodes, face)?;
            memory::push(&mut ids, id)?;
        }
    }
    Ok((nodes, ids))
}

fn write_grid(mesh: &Mesh, plan: &Plan, flavour: Flavour, output: &mut Output, job: &Job) -> Result<()> {
    let (surface, surface_ids) = match &plan.boundary {
        Some(boundary) if mesh.dimension == 3 => sort_surface(boundary.loops.iter().zip(&boundary.ids))?,
        _ => sort_surface(mesh.cells.nodes.iter().zip(&plan.cell_ids))?,
    };
    let mut body = vec![FileArray::Coordinates(mesh)];
    body.extend(
        FACE_TYPES.into_iter().zip(&surface).map(|(cell_type, nodes)| FileArray::Elements(cell_type, nodes)),
    );
    body.push(FileArray::Integers(&surface_ids, 1));
    let mut volume_ids = Vec::new();
    for cell_type in SOLID_TYPES {
        body.push(FileArray::Elements(cell_type, mesh.cells.nodes_of_type(cell_type)?));
        if !plan.cell_ids.is_empty() {
            let cells = mesh.cells_of_type(cell_type)?.ids;
            memory::reserve(&mut volume_ids, cells.len())?;
            volume_ids.extend(cells.iter().map(|&cell| plan.cell_ids[cell as usize]));
        }
    }
    let counted = body.iter().filter(|array| !matches!(array, FileArray::Integers(..)));
    let header: Vec<_> = counted
        .map(|array| i32::try_from(array.shape().0))
        .collect::<std::result::Result<_, _>>()
        .map_err(|_| error!(Limit, "the patches have more faces than a grid can count"))?;

    // One Fortran record each: the header, the body, then every trailing array.
    let mut records = vec![vec![FileArray::Integers(&header, header.len())], body];
    let edge_count = [plan.boundary.as_ref().map_or(0, |boundary| boundary.ids.len() as i32)];
    if let Some(edges) = plan.boundary.as_ref().filter(|_| mesh.dimension == 2) {
        records.extend([vec![FileArray::Integers(&edge_count, 1)], vec![FileArray::Edges(edges)]]);
    }
    let lengths;
    if let Some(KeptRecords { records: kept, .. }) = mesh.extra() {
        // The reals are spacings and thicknesses.
        let scaled = |values: &Vec<f64>| {
            memory::collect(values.iter().map(|value| value * mesh.origin.scale.unwrap_or(1.0)))
        };
        lengths = kept.reals.iter().map(scaled).collect::<Result<Vec<_>>>()?;
        records.extend(kept.integers.iter().map(|values| vec![FileArray::Integers(values, 1)]));
        records.extend(lengths.iter().map(|values| vec![FileArray::Reals(values)]));
    } else if !volume_ids.is_empty() {
        // The number of boundary-layer tetrahedra has to come before the volume ids.
        records.extend([vec![FileArray::Integers(&[0], 1)], vec![FileArray::Integers(&volume_ids, 1)]]);
    }

    job.expect_rows(records.iter().flatten().map(|array| array.shape().0).sum())?;
    records.iter().try_for_each(|arrays| write_record(arrays, flavour, output, job))
}

fn write_record(arrays: &[FileArray], flavour: Flavour, output: &mut Output, job: &Job) -> Result<()> {
    let print =
        |sink: &mut dyn Sink, encoding| arrays.iter().try_for_each(|array| array.print(sink, encoding, job));
    match flavour {
        Flavour::Text => print(output, Encoding::Decimal),
        Flavour::Binary { layout, records: false } => print(output, Encoding::Binary(layout)),
        Flavour::Binary { layout, records: true } => {
            let bytes = |(rows, integers, reals)| {
                rows * (integers * layout.integer_bytes + reals * layout.real_bytes)
            };
            let length = arrays.iter().map(FileArray::shape).map(bytes).sum::<usize>();
            print(&mut RecordWriter::new(output, layout.order, length as u64), Encoding::Binary(layout))
        }
    }
}
