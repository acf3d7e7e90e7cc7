//! A mesh as a .vtm file, which names a .vtu file for each region, patch and node set.

use std::path::Path;

use super::grid::{Grid, Recipes};
use super::piece::{Items, MeshValues, NO_SET, PATCH_IDS, Piece, REGION_IDS};
use super::points::{PointOfNode, Points};
use super::recipe::Version;
use super::store::{NewFolder, Store};
use super::values::{Merger, fits_its_cells};
use super::vectors::ShownFields;
use super::xml::{enclosed, escaped, save_text, spell};
use crate::base::error::{Result, listed};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::{NamePool, UNASSIGNED, respell};
use crate::mesh::{CellType, Field, Label, Location, Mesh};

pub fn holds(field: &Field, mesh: &Mesh, _: &Job) -> bool {
    match field.location {
        Location::Nodes | Location::Cells | Location::Faces | Location::Regions => true,
        Location::CellNodes => fits_its_cells(field, mesh),
        Location::Edges | Location::CellEdges => false,
    }
}

pub fn write(mesh: &Mesh, path: &Path, job: &Job) -> Result<()> {
    let store = Store::beside(path, ".blocks")?;
    let folder = store.new_folder("mesh")?;
    let index = write_blocks(mesh, &folder, &format!("{}/", store.link_to(folder.name())), job)?;
    folder.sync();
    save_text(&index, store.index(), job)?;
    store.keep_only(&[folder.keep()]);
    Ok(())
}

#[derive(Clone, Copy)]
enum Content<'m> {
    Region(usize),
    UnassignedCells(&'m [i32]),
    Patch(usize),
    NodeSet(usize),
}

struct Block<'m> {
    name: &'m str,
    content: Content<'m>,
    cell_count: usize,
}

fn unassigned_cells(mesh: &Mesh) -> Result<Vec<i32>> {
    let mut is_assigned = memory::zeroed::<bool>(mesh.cell_count())?;
    mesh.regions.iter().flat_map(|region| region.cells()).for_each(|&cell| is_assigned[cell as usize] = true);
    memory::collect((0..mesh.cell_count() as i32).filter(|&cell| !is_assigned[cell as usize]))
}

/// Each group's name, how the names of its files start, and its blocks.
fn groups<'m>(
    mesh: &'m Mesh,
    rest: (&'m str, &'m [i32]),
) -> Result<[(&'static str, &'static str, Vec<Block<'m>>); 3]> {
    let block = |name, content, cell_count| Block { name, content, cell_count };
    let regions =
        (0..).zip(&mesh.regions).map(|(at, set)| block(set.name(), Content::Region(at), set.cells().len()));
    let rest = (!rest.1.is_empty()).then(|| block(rest.0, Content::UnassignedCells(rest.1), rest.1.len()));
    let patches =
        (0..).zip(&mesh.patches).map(|(at, set)| block(set.name(), Content::Patch(at), set.face_count()));
    let node_sets = (0..)
        .zip(&mesh.node_sets)
        .map(|(at, set)| block(set.name(), Content::NodeSet(at), set.nodes().len()));
    Ok([
        ("regions", "region", memory::collect(regions.chain(rest))?),
        ("patches", "patch", memory::collect(patches)?),
        ("node_sets", "node_set", memory::collect(node_sets)?),
    ])
}

/// Writes the blocks into a folder, and returns the text of a .vtm file that finds that folder by `link`.
pub fn write_blocks(mesh: &Mesh, folder: &NewFolder, link: &str, job: &Job) -> Result<String> {
    if !mesh.patches.is_empty() {
        mesh.faces_during(job)?;
    }
    let (fields, mut merger) = (ShownFields::with_vectors_instead(mesh)?, Merger::new(mesh));
    fields
        .iter()
        .filter(|field| holds(field, mesh, job))
        .try_for_each(|field| merger.add(field, field.location))?;
    let values = MeshValues::new(mesh, merger.finish(&[REGION_IDS, PATCH_IDS], job))?;
    warn_of_values_off_patches(mesh, job)?;
    let mut writer = BlockWriter {
        mesh,
        values,
        recipes: Recipes::new(mesh, job),
        picked: PointOfNode::new(mesh.node_count())?,
        has_prisms_as_polyhedra: Version::of(job) == Version::Any && mesh.cell_type_counts().count() > 1,
    };
    writer.recipes.remark_on_added_points(mesh, job);

    let mut taken = NamePool::default();
    mesh.regions.iter().for_each(|region| _ = taken.take(region.name()));
    let (rest_name, rest) = (taken.fresh(UNASSIGNED), unassigned_cells(mesh)?);
    let groups = groups(mesh, (&rest_name, &rest))?;
    job.expect_rows(groups.iter().flat_map(|(.., blocks)| blocks).map(|block| block.cell_count).sum())?;
    let mut xml = String::new();
    for (at, (group, stem, blocks)) in groups.iter().filter(|(.., blocks)| !blocks.is_empty()).enumerate() {
        xml += &format!("<Block index=\"{at}\" name=\"{group}\">\n");
        let names = respell(blocks.iter().map(|block| block.name), spell, job);
        for (at, (block, name)) in blocks.iter().zip(names).enumerate() {
            let (file, name) = (format!("{stem}_{}.vtu", at + 1), escaped(&name));
            writer.write(block, &folder.path_of(&file), job)?;
            xml += &format!("<DataSet index=\"{at}\" name=\"{name}\" file=\"{link}{file}\"/>\n");
        }
        xml += "</Block>\n";
    }
    Ok(enclosed("vtkMultiBlockDataSet", &xml))
}

fn warn_of_values_off_patches(mesh: &Mesh, job: &Job) -> Result<()> {
    let mut on_faces = mesh.fields.iter().filter(|field| field.location == Location::Faces).peekable();
    if on_faces.peek().is_none() {
        return Ok(());
    }
    let mut is_shown = memory::zeroed::<bool>(mesh.faces()?.len())?;
    for patch in 0..mesh.patches.len() {
        let faces = mesh.patch_faces(patch)?.iter().filter_map(|&face| usize::try_from(face).ok());
        faces.for_each(|face| is_shown[face] = true);
    }
    let (are_all_shown, mut named) = (!is_shown.contains(&false), NamePool::default());
    let is_whole =
        |field: &Field| field.ids().map_or(are_all_shown, |ids| ids.iter().all(|&at| is_shown[at as usize]));
    let cut = on_faces.filter(|field| !is_whole(field) && named.take(field.name()));
    let names = listed(cut.map(|field| format!("{:?}", field.name())));
    if !names.is_empty() {
        job.warn(format!("dropped the values on faces that are in no patch: {names}"));
    }
    Ok(())
}

struct BlockWriter<'m> {
    mesh: &'m Mesh,
    values: MeshValues<'m>,
    recipes: Recipes,
    picked: PointOfNode,
    /// VTK would not match a Lagrange wedge's faces with its plain neighbours', and would show them as a surface.
    has_prisms_as_polyhedra: bool,
}

impl BlockWriter<'_> {
    fn write(&mut self, block: &Block, path: &Path, job: &Job) -> Result<()> {
        let (mesh, points) = (self.mesh, Points::of_used_nodes(&mut self.picked));
        let mut grid = Grid::new(mesh, &mut self.recipes, &self.values.is_apart, points);
        let (items, ids, label): (_, _, Option<&Label>) = match block.content {
            Content::Region(at) => {
                (Items::Region(at, mesh.regions[at].cells()), Some(REGION_IDS), Some(&mesh.regions[at].label))
            }
            Content::UnassignedCells(cells) => (Items::Cells(cells), Some(REGION_IDS), None),
            Content::Patch(at) => {
                grid.add_patch(at)?;
                (Items::Faces(mesh.patch_faces(at)?), Some(PATCH_IDS), Some(&mesh.patches[at].label))
            }
            Content::NodeSet(at) => {
                mesh.node_sets[at].nodes().iter().try_for_each(|&node| grid.add_vertex(node))?;
                (Items::Nodes, None, None)
            }
        };
        if let Items::Region(_, cells) | Items::Cells(cells) = items {
            for cell in cells.iter().map(|&cell| cell as usize) {
                match self.has_prisms_as_polyhedra && mesh.cell_types()[cell] == CellType::PENTA_6 {
                    true => grid.add_as_polyhedron(cell)?,
                    false => grid.add_cell(cell)?,
                }
            }
        }
        let id = label.map_or(NO_SET, |label| label.id);
        let numbers =
            ids.map(|name| memory::filled(grid.cell_count(), id).map(|ids| (name, ids))).transpose()?;
        let piece = Piece {
            items,
            labels: Vec::from_iter(label),
            numbers: Vec::from_iter(numbers),
            has_every_array: false,
        };
        piece.document(grid, &self.values)?.save(path, block.cell_count, job)
    }
}
