//! The boundary codes of FUN3D and USM3D, as kinds.

use crate::mesh::PatchKind;

/// x symmetry. y and z follow.
pub const FIRST_SYMMETRY: i64 = 6661;

/// A kind's first code is the one written. FUN3D has none for the last four kinds, so they get codes that it
/// rejects as it would reject 0, and that keep the kind for us.
const FUN3D: [(PatchKind, &[i64]); 10] = [
    (PatchKind::Wall, &[4000, 3000, 4, 5]),
    (PatchKind::Inlet, &[7011, 7036]),
    (PatchKind::Outlet, &[5051, 5026, 5052, 7012, 7031]),
    (PatchKind::Symmetry, &[FIRST_SYMMETRY, 6662, 6663]),
    (PatchKind::FarField, &[5000, 5025, 5050, 3]),
    (PatchKind::Periodic, &[6100]),
    (PatchKind::Axis, &[9907]),
    (PatchKind::Interface, &[9908]),
    (PatchKind::Internal, &[9909]),
    (PatchKind::Contact, &[9910]),
];

pub fn fun3d_kind(code: i64) -> PatchKind {
    FUN3D.iter().find(|(_, codes)| codes.contains(&code)).map_or(PatchKind::Unspecified, |(kind, _)| *kind)
}

pub fn fun3d_code(kind: PatchKind) -> i64 {
    FUN3D.iter().find(|(known, _)| *known == kind).map_or(0, |(_, codes)| codes[0])
}

/// USM3D shares its codes 3, 4 and 5 with early FUN3D.
pub fn usm3d_kind(code: i64) -> PatchKind {
    match code {
        1 => PatchKind::Symmetry,
        2 => PatchKind::Outlet,
        3..=5 => fun3d_kind(code),
        _ => PatchKind::Unspecified,
    }
}
