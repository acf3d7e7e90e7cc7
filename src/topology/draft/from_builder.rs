//! Turns the arrays that a solver gave to a builder into a draft.

use super::{Draft, FaceMesh};
use crate::base::error::{Result, error};
use crate::base::job::Job;
use crate::base::memory;
use crate::mesh::{Builder, Listed, Mesh, NO_FACE, NodeSet, Patch, Region, Renumbering};

impl Draft {
    pub fn from_builder(builder: Builder, job: &Job) -> Result<Self> {
        let Builder { dimension, numbering, nodes, cells, faces, cells_in_faces, .. } = builder;
        let nodes = nodes.ok_or_else(|| error!(Argument, "the builder has no coordinates"))?;
        let (mut draft, face_places) = if cells.len() > 0 {
            (Self::from_cells(dimension, nodes, cells, job.threads), Renumbering::default())
        } else if faces.is_empty() {
            return Err(error!(Argument, "the builder has neither cells nor faces"));
        } else {
            let source = FaceMesh {
                dimension,
                nodes,
                faces,
                cell_count: cells_in_faces,
                declared: Vec::new(),
                has_hanging_nodes: false,
                keeps_open_cells: false,
                numbering,
            };
            source.into_draft(job)?
        };
        draft.set_numbering(numbering);
        draft.set_length_unit(builder.length_unit);
        for Patch { label, mut listed, .. } in builder.patches {
            if let Listed::Faces(faces) = &mut listed {
                faces.iter_mut().for_each(|face| *face = face_places.place_of(*face as usize));
            }
            draft.add_patch(label, listed)?;
        }
        for Region { label, cells } in builder.regions {
            draft.add_region(label, cells)?;
        }
        for NodeSet { name, nodes } in builder.node_sets {
            draft.add_node_set(name.as_str(), nodes)?;
        }
        for patches in builder.periodics {
            draft.mesh.faces_during(job)?;
            let faces = pair_in_order(&draft.mesh, patches)?;
            draft.add_periodic(patches, faces, true, job)?;
        }
        Ok(draft)
    }
}

/// Each face of a patch with the face at the same place in its shadow.
fn pair_in_order(mesh: &Mesh, patches: [usize; 2]) -> Result<Vec<[i32; 2]>> {
    let [name, shadow] = patches.map(|patch| &mesh.patches[patch].label.name);
    let (first, second) = (mesh.patch_faces(patches[0])?, mesh.patch_faces(patches[1])?);
    if first.len() != second.len() || first.is_empty() {
        let counts = format!("{} and {}", first.len(), second.len());
        return Err(error!(Topology, "periodic patches {name:?} and {shadow:?} have {counts} faces"));
    }
    let pairs = memory::collect(first.iter().zip(second).map(|(&one, &other)| [one, other]))?;
    match pairs.iter().position(|pair| pair.contains(&NO_FACE)).map(|at| mesh.origin.numbering.number(at)) {
        Some(entry) => {
            Err(error!(Topology, "entry {entry} of periodic patch {name:?} or {shadow:?} is no cell's face"))
        }
        None => Ok(pairs),
    }
}
