//! Decides what a mesh becomes as a grid: its surface, its ids and the rows of its .mapbc.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::codes::{FIRST_SYMMETRY, fun3d_code, fun3d_kind};
use super::side_files::{SideFileRow, SideFileRows, spell};
use super::{FORMAT, KeptRecords};
use crate::base::error::{Result, counted};
use crate::base::job::Job;
use crate::base::memory;
use crate::formats::common::{IdPool, NamePool, UNASSIGNED, respell};
use crate::mesh::{Label, Listed, Lists, Mesh, NO_FACE, Patch, PatchKind, Vector};
use crate::topology::{UNCLAIMED, claim_cells, claim_faces, direction, loop_area, reverse_loop};

/// The share of a symmetry patch's area that may lie across its axis.
const ALIGNMENT_TOLERANCE: f64 = 1e-3;

/// Surface faces or 2D boundary edges, as the file directs them.
#[derive(Default)]
pub struct BoundaryLoops {
    pub loops: Lists,
    pub ids: Vec<i32>,
}

#[derive(Default)]
pub struct Plan {
    /// None for a surface grid, whose cells are its faces.
    pub boundary: Option<BoundaryLoops>,
    /// The id of each cell. Empty for a volume grid that needs none, or has them in its kept records.
    pub cell_ids: Vec<i32>,
    pub rows: SideFileRows,
}

struct UgridPlanner<'a> {
    mesh: &'a Mesh,
    /// Present when the mesh was read from a grid, which is then written back as it was.
    extras: Option<&'a KeptRecords>,
    job: &'a Job,
    plan: Plan,
}

/// Whether the cells become the grid's surface faces, with no boundary edges after them.
pub fn is_surface(mesh: &Mesh) -> bool {
    mesh.dimension == 2 && !(mesh.fills_space() && (mesh.space_dimension() == 2 || !mesh.patches.is_empty()))
}

pub fn plan(mesh: &Mesh, job: &Job) -> Result<Plan> {
    let mut planner = UgridPlanner { mesh, extras: mesh.extra(), job, plan: Plan::default() };
    let is_surface = is_surface(mesh);
    if !is_surface {
        planner.plan_boundary()?;
    }
    if mesh.dimension == 2 || (planner.extras.is_none() && mesh.regions.len() > 1) {
        planner.plan_cell_ids(is_surface)?;
    }

    let rows = &mut planner.plan.rows;
    let names = respell(rows.values().map(|row| row.name.as_str()), spell, job);
    rows.values_mut().zip(names).for_each(|(row, name)| row.name = name);
    Ok(planner.plan)
}

/// Whether the label's code is FUN3D's for its kind. Another format's codes mean other things.
pub fn keeps_code(mesh: &Mesh, label: &Label) -> bool {
    let is_fun3d = mesh.format().is_none_or(|format| format == FORMAT.name);
    is_fun3d && label.type_code != 0 && fun3d_kind(label.type_code) == label.kind
}

impl UgridPlanner<'_> {
    fn id_pool(&self) -> IdPool {
        IdPool::new(if self.extras.is_some() { i32::MIN } else { 1 }..=i32::MAX)
    }

    fn plan_boundary(&mut self) -> Result<()> {
        let (mesh, job) = (self.mesh, self.job);
        let mut pool = self.id_pool();
        let ids = pool.assign(mesh.patches.iter().map(|patch| &patch.label), job);
        if self.extras.is_none() {
            mesh.faces_during(job)?;
        }
        let outward = mesh.patch_loops(job)?;
        let boundary = match self.extras {
            Some(extras) => boundary_as_read(mesh, &outward, &ids, &extras.boundary_ids)?,
            None => self.new_boundary(&ids, pool.fresh())?,
        };
        let written: HashSet<_> = boundary.ids.chunk_by(PartialEq::eq).map(|run| run[0]).collect();
        for ((patch, id), loops) in mesh.patches.iter().zip(&ids).zip(&outward) {
            self.add_row(&patch.label, *id, written.contains(id), loops.iter());
        }
        self.plan.boundary = Some(boundary);
        Ok(())
    }

    /// Each face once, patch by patch, and then those that are in none.
    fn new_boundary(&mut self, ids: &[i32], spare_id: i32) -> Result<BoundaryLoops> {
        let (mesh, mut boundary) = (self.mesh, BoundaryLoops::default());
        let (mut owners, table) = (claim_faces(mesh, self.job)?, mesh.faces()?);
        let loose = memory::collect((table.interior..table.len()).filter(|&face| owners[face] == UNCLAIMED))?;
        let mut is_first_listing =
            |face: i32| std::mem::replace(&mut owners[face as usize], UNCLAIMED) != UNCLAIMED;
        for (patch, &id) in ids.iter().enumerate() {
            let (loops, mut polygons) = (mesh.patch_nodes(patch)?, 0);
            for (row, &face) in mesh.patch_faces(patch)?.iter().enumerate() {
                if loops.row(row).len() > 4 {
                    polygons += 1;
                } else if face == NO_FACE || is_first_listing(face) {
                    boundary.add_patch_face(&mesh.patches[patch], loops, row, id)?;
                }
            }
            if polygons > 0 {
                let (polygons, name) = (counted(polygons, "polygon"), &mesh.patches[patch].label.name);
                self.job.warn(format!("dropped {polygons} of patch {name:?} that no cell has"));
            }
        }
        if !loose.is_empty() {
            loose.iter().try_for_each(|&face| boundary.add(table.nodes.row(face), true, spare_id))?;
            let labels = mesh.patches.iter().map(|patch| &patch.label);
            self.add_unassigned_row(spare_id, labels, &counted(loose.len(), "boundary face"));
        }
        Ok(boundary)
    }

    fn plan_cell_ids(&mut self, named_in_mapbc: bool) -> Result<()> {
        let (mesh, job) = (self.mesh, self.job);
        let labels = mesh.regions.iter().map(|region| &region.label);
        let mut pool = self.id_pool();
        let mut ids = pool.assign(labels.clone(), job);
        ids.push(pool.fresh());
        let owners = claim_cells(mesh, job)?;
        let places = owners.iter().map(|&owner| (owner as usize).min(mesh.regions.len()));
        self.plan.cell_ids = memory::collect(places.clone().map(|place| ids[place]))?;
        if named_in_mapbc {
            let mut written = vec![0; ids.len()];
            places.for_each(|place| written[place] += 1);
            for (index, region) in mesh.regions.iter().enumerate() {
                let loops = region.cells.iter().map(|&cell| mesh.cells.nodes.row(cell as usize));
                self.add_row(&region.label, ids[index], written[index] > 0, loops);
            }
            if let loose @ 1.. = written[mesh.regions.len()] {
                self.add_unassigned_row(ids[mesh.regions.len()], labels, &counted(loose, "cell"));
            }
        }
        Ok(())
    }

    fn add_unassigned_row<'a>(&mut self, id: i32, others: impl Iterator<Item = &'a Label>, what: &str) {
        let mut names = NamePool::default();
        others.for_each(|label| _ = names.take(label.name.as_str()));
        let name = names.fresh(UNASSIGNED);
        self.job.warn(format!("gave the id {id} and the name {name:?} to {what} that had none"));
        self.plan.rows.insert(id, SideFileRow { name, ..SideFileRow::default() });
    }

    fn add_row<'a>(
        &mut self,
        label: &Label,
        id: i32,
        has_faces: bool,
        loops: impl Iterator<Item = &'a [i32]>,
    ) {
        if !has_faces {
            return self.job.warn(format!("dropped {:?}, which has no faces to write", label.name));
        }
        let code = match label.kind {
            _ if keeps_code(self.mesh, label) => label.type_code,
            PatchKind::Symmetry => FIRST_SYMMETRY + self.symmetry_axis(label, loops) as i64,
            kind => fun3d_code(kind),
        };
        self.plan
            .rows
            .insert(id, SideFileRow { name: label.name.as_str().to_owned(), code, kind: label.kind });
    }

    /// FUN3D has a code for each coordinate plane, and none for any other.
    fn symmetry_axis<'a>(&self, label: &Label, loops: impl Iterator<Item = &'a [i32]>) -> usize {
        let Vector(areas) =
            loops.map(|nodes| Vector(loop_area(&self.mesh.nodes, nodes).0.map(f64::abs))).sum();
        let axis = (0..3).max_by(|&one, &other| areas[one].total_cmp(&areas[other])).unwrap_or(0);
        if areas.iter().sum::<f64>() > areas[axis] * (1.0 + ALIGNMENT_TOLERANCE) {
            let (name, axis) = (&label.name, ["x", "y", "z"][axis]);
            self.job.warn(format!(
                "symmetry patch {name:?} has the code for {axis}, but is not normal to that axis"
            ));
        }
        axis
    }
}

/// The faces in the order of the file that they came from, whose patches have the `ids`.
fn boundary_as_read(
    mesh: &Mesh,
    outward: &[Cow<Lists>],
    ids: &[i32],
    ids_in_file: &[i32],
) -> Result<BoundaryLoops> {
    let patch_of: HashMap<_, _> = ids.iter().zip(0..).collect();
    let (mut boundary, mut next_row) = (BoundaryLoops::default(), memory::zeroed(ids.len())?);
    for id in ids_in_file {
        let patch: usize = patch_of[id];
        boundary.add_patch_face(&mesh.patches[patch], &outward[patch], next_row[patch], *id)?;
        next_row[patch] += 1;
    }
    Ok(boundary)
}

impl BoundaryLoops {
    /// A listed loop keeps its first node, on which the meaning of its reconnection flag depends.
    fn add_patch_face(&mut self, patch: &Patch, outward: &Lists, row: usize, id: i32) -> Result<()> {
        let outward = outward.row(row);
        match &patch.listed {
            Listed::Nodes(loops) if loops.row(row).len() <= 4 => {
                self.add(loops.row(row), direction(loops.row(row)) == direction(outward), id)
            }
            _ => self.add(outward, true, id),
        }
    }

    /// Faces point into the domain. Edges have it on their left, as outward ones do.
    fn add(&mut self, nodes: &[i32], outward: bool, id: i32) -> Result<()> {
        self.loops.push(nodes)?;
        if outward == (nodes.len() > 2) {
            reverse_loop(self.loops.row_mut(self.ids.len()));
        }
        memory::push(&mut self.ids, id)
    }
}
