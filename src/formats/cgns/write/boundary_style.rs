//! Where a boundary has its type and its family. That decides whether VTK's reader makes a patch of it.

use crate::base::job::Job;
use crate::formats::cgns::options::types_are_in_families;
use crate::formats::cgns::standard::boundary_types::USER_DEFINED;
use crate::mesh::Mesh;

/// VTK puts a wall that names no family into this one, and shows it only if the file has that.
const FAMILY_OF_WALLS: &str = "Wall";

#[derive(Clone, Copy, PartialEq)]
pub enum BoundaryStyle {
    /// Each has its type and its family. VTK shows the walls.
    Own,
    /// Only the family has the type. VTK shows them all.
    Families,
    /// VTK shows none. It fails on the whole file if it looks for a patch's faces among polygons without offsets.
    Unseen { has_family_of_walls: bool },
}

impl BoundaryStyle {
    pub fn asked_for(job: &Job) -> Self {
        if types_are_in_families(job) { Self::Families } else { Self::Own }
    }

    pub fn unseen(mesh: &Mesh) -> Self {
        let labels = mesh
            .patches
            .iter()
            .map(|patch| &patch.label)
            .chain(mesh.regions.iter().map(|region| &region.label));
        let mut names = labels.flat_map(|label| [&label.name, &label.family, &label.type_name]);
        Self::Unseen { has_family_of_walls: names.any(|name| name.as_str().trim() == FAMILY_OF_WALLS) }
    }

    /// What a boundary of the type `word` holds itself.
    pub fn own_type(self, word: &'static str) -> &'static str {
        let is_read_by_vtk = word.starts_with("BCWall") || ["BCDirichlet", "BCNeumann"].contains(&word);
        match self {
            Self::Families => "FamilySpecified",
            Self::Unseen { .. } if is_read_by_vtk && !self.hides_family(word) => USER_DEFINED,
            _ => word,
        }
    }

    /// Whether it names its family only as an additional one, and so can keep its type.
    pub fn hides_family(self, word: &str) -> bool {
        self == Self::Unseen { has_family_of_walls: false } && word.starts_with("BCWall")
    }
}
