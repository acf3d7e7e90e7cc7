//! A grid as the draft of a mesh. The grid's signs are put right on the way, for the writer.

use super::TRANSFORM_OPTION;
use super::grid::{Grid, POLYHEDRON, SHAPES, index_of};
use super::header::Header;
use super::loops::{Chainer, to_plain_loop};
use super::shells::Turner;
use crate::base::error::{Result, counted, error};
use crate::base::job::{Job, stage};
use crate::base::memory;
use crate::io::Source;
use crate::mesh::{
    CellType, Cells, FaceTable, Label, Listed, Lists, NO_CELL, NO_FACE, Name, Nodes, Numbering, PatchKind,
    Placement, Renumbering, Vector,
};
use crate::topology::{Draft, FaceMesh, order_faces};

pub fn read(source: &mut Source, job: &Job) -> Result<Draft> {
    let mut header = Header::read(source.input()?)?;
    if !header.is_grid() {
        return Err(header.refusal("mesh"));
    }
    let (mut grid, coordinates, mut placement) = Grid::read(&mut header, job)?;
    let mut nodes = Nodes::new(grid.dimension, coordinates);
    if let Some(placement) = placement.take_if(|_| job.flag(&TRANSFORM_OPTION)) {
        nodes = placed(&nodes, &placement)?;
        grid.dimension = nodes.columns;
    }
    let dimension = (0..grid.codes.len()).map(|element| grid.shape(element).dimension).max().unwrap_or(0);
    let elements =
        memory::collect((0..grid.codes.len()).filter(|&element| grid.shape(element).dimension == dimension))?;
    elements.iter().zip(0..).for_each(|(&element, cell)| grid.cells[element] = cell);
    let mut draft = match dimension {
        0 => return Err(error!(Unsupported, "it has no elements other than points")),
        1 => lines(&mut grid, nodes, &elements, job)?,
        2 => polygons(&mut grid, nodes, &elements, job)?,
        _ => solids(&mut grid, nodes, &elements, job)?,
    };
    add_sets(&mut draft, &mut grid)?;
    draft.set_placement(placement);
    draft.set_numbering(Numbering::FROM_ZERO);
    draft.set_edges(grid.edges.clone());
    draft.extras_mut().keep(grid);
    Ok(draft)
}

/// They get as many coordinates as they need.
fn placed(nodes: &Nodes, placement: &Placement) -> Result<Nodes> {
    let is_zero = |row: &[f64; 4]| row[3] == 0.0 && row[..nodes.columns].iter().all(|&factor| factor == 0.0);
    let columns =
        nodes.columns.max(placement.iter().rposition(|row| !is_zero(row)).map_or(0, |last| last + 1));
    let moved = |node| {
        placement[..columns]
            .iter()
            .map(move |&[x, y, z, shift]| Vector([x, y, z]).dot(nodes.point(node)) + shift)
    };
    Ok(Nodes::new(columns, memory::collect((0..nodes.len() as i32).flat_map(moved))?))
}

fn not_closed(noun: &str, index: usize) -> crate::base::error::Error {
    error!(Topology, "the edges of {noun} {index} do not form closed loops")
}

fn lines(grid: &mut Grid, nodes: Nodes, elements: &[usize], job: &Job) -> Result<Draft> {
    for &element in elements.iter().filter(|_| nodes.constant_from(1)) {
        let ends = grid.elements.row_mut(element);
        if nodes.point(ends[1]).0[0] < nodes.point(ends[0]).0[0] {
            ends.reverse();
        }
    }
    let cells = Cells::new(
        memory::filled(elements.len(), CellType::BAR_2)?,
        grid.elements.select(elements.iter().copied())?,
    );
    Ok(Draft::from_cells(1, nodes, cells, job.threads))
}

fn polygons(grid: &mut Grid, nodes: Nodes, elements: &[usize], job: &Job) -> Result<Draft> {
    let (is_flat, mut chainer, mut loops) =
        (nodes.constant_from(2), Chainer::new(&nodes, &grid.edges), Lists::default());
    for &element in elements {
        if !chainer.chain(grid.elements.row_mut(element), is_flat.then_some(Vector::Z))? {
            return Err(not_closed("element", element));
        }
        loops.push(&chainer.corners)?;
    }
    let types = memory::collect(elements.iter().map(|&element| grid.shape(element).cell_type))?;
    let mut draft = Draft::from_cells(2, nodes, Cells::new(types, loops), job.threads);
    // On a curved surface any number of cells may meet at an edge, which the usual matching allows for.
    if is_flat {
        let mut table = face_table(
            grid,
            Lists::uniform(2, memory::copied(grid.edges.as_flattened())?),
            elements,
            "edge",
        )?;
        warn_of_folds(grid, &table, elements, job);
        renumber(&mut grid.mesh_faces, &order_faces(&mut table, job.threads)?);
        draft.set_faces(table);
    }
    Ok(draft)
}

/// Counterclockwise cells that lie on the same side of their edge cover each other.
fn warn_of_folds(grid: &Grid, table: &FaceTable, elements: &[usize], job: &Job) {
    let is_misplaced = |edge: i32, cell: usize| {
        let sides = table.cells.get(grid.mesh_faces[index_of(edge)] as usize);
        sides.is_some_and(|sides| sides[usize::from(edge < 0)] != cell as i32)
    };
    let mut folded = (0..elements.len())
        .filter(|&cell| grid.elements.row(elements[cell]).iter().any(|&edge| is_misplaced(edge, cell)));
    if let Some(first) = folded.next() {
        job.warn(format!(
            "found {} overlapping a neighbour; the first is cell {first}",
            counted(1 + folded.count(), "cell")
        ));
    }
}

/// The corners of each face, or none for one whose edges do not close.
fn face_loops(grid: &mut Grid, nodes: &Nodes, job: &Job) -> Result<Lists> {
    // Nearly always each face is one loop as it stands, and then has a corner for each edge.
    let (mut loops, edges) = (grid.faces.copied()?, &grid.edges);
    let are_plain =
        loops.change_rows(job.threads, || true, |is_plain, _, row| *is_plain &= to_plain_loop(edges, row));
    if !are_plain.contains(&false) {
        return Ok(loops);
    }
    loops.clear();
    let mut chainer = Chainer::new(nodes, edges);
    for face in 0..grid.faces.len() {
        let is_closed = chainer.chain(grid.faces.row_mut(face), None)?;
        loops.push(if is_closed { &chainer.corners } else { &[] })?;
    }
    Ok(loops)
}

fn solids(grid: &mut Grid, nodes: Nodes, elements: &[usize], job: &Job) -> Result<Draft> {
    job.report(stage::MATCHING_FACES, 0, 2)?;
    let (loops, codes) = (face_loops(grid, &nodes, job)?, &grid.codes);
    job.report(stage::MATCHING_FACES, 1, 2)?;
    let start = || (Turner::new(&nodes, &loops), Ok(()));
    let blocks = grid.elements.change_rows(job.threads, start, |(turner, outcome), element, faces| {
        if SHAPES[usize::from(codes[element])].dimension == 3 && outcome.is_ok() {
            *outcome = match faces.iter().find(|&&face| loops.row(index_of(face)).is_empty()) {
                Some(&face) => Err(not_closed("face", index_of(face))),
                None => turner.turn_outward(faces, codes[element] == POLYHEDRON),
            };
        }
    });
    blocks.into_iter().try_for_each(|(_, outcome)| outcome)?;
    job.report(stage::MATCHING_FACES, 2, 2)?;
    let source = FaceMesh {
        dimension: 3,
        nodes,
        faces: face_table(grid, loops, elements, "face")?,
        cell_count: elements.len(),
        declared: memory::collect(elements.iter().map(|&element| Some(grid.shape(element).cell_type)))?,
        has_hanging_nodes: false,
        keeps_open_cells: true,
        numbering: Numbering::FROM_ZERO,
    };
    let (draft, order) = source.into_draft(job)?;
    renumber(&mut grid.mesh_faces, &order);
    Ok(draft)
}

/// The faces that bound a cell, in the file's order. Notes their places in the grid.
fn face_table(grid: &mut Grid, loops: Lists, elements: &[usize], noun: &str) -> Result<FaceTable> {
    let mut cells = memory::filled(loops.len(), [NO_CELL; 2])?;
    for (&element, cell) in elements.iter().zip(0..) {
        for &face in grid.elements.row(element) {
            let (sides, own) = (&mut cells[index_of(face)], usize::from(face < 0));
            if sides[own] == NO_CELL && sides[1 - own] != cell {
                sides[own] = cell;
                continue;
            }
            // A cell without size has no outside, and takes the side that is free.
            let place = [cell, NO_CELL]
                .iter()
                .find_map(|&wanted| [own, 1 - own].into_iter().find(|&side| sides[side] == wanted));
            let place = place.ok_or_else(|| {
                error!(Topology, "element {element} is the third cell on {noun} {}", index_of(face))
            })?;
            // A face with one cell on both sides bounds nothing.
            sides[place] = if sides[place] == cell { NO_CELL } else { cell };
        }
    }
    if cells.iter().fold(true, |all_used, sides| all_used & ((sides[0] & sides[1]) != NO_CELL)) {
        memory::refill(&mut grid.mesh_faces, 0..cells.len() as i32)?;
        return Ok(FaceTable { nodes: loops, cells, interior: 0 });
    }
    let used = (0..cells.len()).filter(|&face| cells[face] != [NO_CELL; 2]);
    grid.mesh_faces = memory::filled(cells.len(), NO_FACE)?;
    used.clone().zip(0..).for_each(|(face, place)| grid.mesh_faces[face] = place);
    Ok(FaceTable {
        nodes: loops.select(used.clone())?,
        cells: memory::collect(used.map(|face| cells[face]))?,
        interior: 0,
    })
}

fn renumber(faces: &mut [i32], order: &Renumbering) {
    if !order.is_unchanged() {
        faces
            .iter_mut()
            .filter(|face| **face != NO_FACE)
            .for_each(|face| *face = order.place_of(*face as usize));
    }
}

/// An element's dimension tells what it is, since the materials `Contact` and `Interface` are only hints.
fn add_sets(draft: &mut Draft, grid: &mut Grid) -> Result<()> {
    let mut regions = std::mem::take(&mut grid.regions);
    for (region, id) in regions.iter_mut().zip(1..) {
        let (mesh, mut chainer) = (draft.mesh(), Chainer::new(&draft.mesh().nodes, &grid.edges));
        let (mut cells, mut faces, mut nodes) = (Vec::new(), Lists::default(), Vec::new());
        for element in region.elements.iter().map(|&element| element as usize) {
            match (grid.shape(element).dimension, mesh.dimension - grid.shape(element).dimension) {
                (_, 0) => memory::push(&mut cells, grid.cells[element])?,
                (2, _) if !chainer.chain(grid.elements.row_mut(element), None)? => {
                    return Err(not_closed("element", element));
                }
                (2, _) => faces.push(&chainer.corners)?,
                (_, 1) => faces.push(grid.elements.row(element))?,
                _ => memory::append(&mut nodes, grid.elements.row(element))?,
            }
        }
        let label =
            |kind| Label { type_name: Name::new(&region.material), ..Label::new(&region.name, id, kind) };
        if !cells.is_empty() {
            cells.sort_unstable();
            cells.dedup();
            region.region = Some(draft.add_region(label(PatchKind::Unspecified), cells)?);
        }
        if !faces.is_empty() {
            let kind = PatchKind::from_name(&region.material.to_lowercase())
                .filter(|kind| matches!(kind, PatchKind::Contact | PatchKind::Interface));
            region.patch = Some(draft.add_patch(label(kind.unwrap_or_default()), Listed::Nodes(faces))?);
        }
        if !nodes.is_empty() {
            nodes.sort_unstable();
            nodes.dedup();
            draft.add_node_set(&region.name, nodes)?;
        }
    }
    grid.regions = regions;
    Ok(())
}
