//! The standard's boundary types, as kinds.

use crate::formats::cgns::standard::BC_TYPES;
use crate::mesh::PatchKind;

pub const USER_DEFINED: &str = "UserDefined";
/// The descriptor in which we keep a kind that the standard has no type for.
pub const KIND_NOTE: &str = "PatchKind";
/// The `AdditionalFamilyName_t` that stands for a boundary's `FamilyName`, where VTK must not see that.
pub const FAMILY_NOTE: &str = "Family";
/// The descriptor that holds a region's id, since a sub-region cannot have an `Ordinal`.
pub const ID_NOTE: &str = "RegionId";

/// A type belongs to the first kind whose word it starts with. A kind is written as its first word.
const KINDS: [(&str, PatchKind); 9] = [
    ("BCWall", PatchKind::Wall),
    ("BCInflow", PatchKind::Inlet),
    ("BCTunnelInflow", PatchKind::Inlet),
    ("BCOutflow", PatchKind::Outlet),
    ("BCTunnelOutflow", PatchKind::Outlet),
    ("BCSymmetryPlane", PatchKind::Symmetry),
    ("BCFarfield", PatchKind::FarField),
    ("BCDegenerateLine", PatchKind::Axis),
    ("BCSymmetryPolar", PatchKind::Axis),
];

pub fn kind_of(word: &str) -> PatchKind {
    KINDS.iter().find(|(start, _)| word.starts_with(start)).map_or(PatchKind::Unspecified, |(_, kind)| *kind)
}

/// The type to write: `word` itself where it is the standard's and fits the kind.
pub fn type_of(kind: PatchKind, word: &str) -> &'static str {
    let own = BC_TYPES
        .split(' ')
        .find(|&known| known == word && known != "FamilySpecified" && kind_of(known) == kind);
    own.or_else(|| KINDS.iter().find(|(_, known)| *known == kind).map(|(word, _)| *word))
        .unwrap_or(USER_DEFINED)
}

/// Whether a type says more than its kind, so that another format would lose something.
pub fn is_special(word: &str) -> bool {
    word.starts_with("BC")
        && !word.ends_with("Null")
        && !word.ends_with(USER_DEFINED)
        && word != type_of(kind_of(word), "")
}
