//! Named sets of faces, cells and nodes, and the periodic links between patches.

use std::ffi::CStr;
use std::str::FromStr;

use once_cell::sync::OnceCell;

use super::{Lists, Name, Settings};
use crate::base::error::{Error, Result, error, listed};

/// What a boundary does, in terms that every format shares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PatchKind {
    /// The file does not say, or says something with no counterpart here.
    #[default]
    Unspecified = 0,
    /// A slip or no-slip wall.
    Wall = 1,
    /// Any inflow.
    Inlet = 2,
    /// Any outflow.
    Outlet = 3,
    /// A symmetry plane.
    Symmetry = 4,
    /// A free-stream boundary.
    FarField = 5,
    /// Either side of a periodic pair.
    Periodic = 6,
    /// The axis of an axisymmetric mesh.
    Axis = 7,
    /// A side of a join between mesh parts or materials.
    Interface = 8,
    /// A surface that flow passes through, such as a fan.
    Internal = 9,
    /// An electrical contact.
    Contact = 10,
}

const KINDS: [(PatchKind, &CStr); 11] = [
    (PatchKind::Unspecified, c"unspecified"),
    (PatchKind::Wall, c"wall"),
    (PatchKind::Inlet, c"inlet"),
    (PatchKind::Outlet, c"outlet"),
    (PatchKind::Symmetry, c"symmetry"),
    (PatchKind::FarField, c"far-field"),
    (PatchKind::Periodic, c"periodic"),
    (PatchKind::Axis, c"axis"),
    (PatchKind::Interface, c"interface"),
    (PatchKind::Internal, c"internal"),
    (PatchKind::Contact, c"contact"),
];

impl PatchKind {
    /// The kind in lower case, such as `far-field`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        KINDS[self as usize].1
    }

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        KINDS.iter().map(|(kind, _)| *kind).find(|kind| kind.name() == name)
    }

    pub(crate) fn from_code(code: i32) -> Option<Self> {
        Some(KINDS.get(usize::try_from(code).ok()?)?.0)
    }
}

/// Takes a kind's [`name`](Self::name), in any case.
impl FromStr for PatchKind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        Self::from_name(&name.to_lowercase().replace('_', "-")).ok_or_else(|| {
            error!(Argument, "{name:?} is no kind; expected {}", listed(KINDS.map(|(kind, _)| kind.name())))
        })
    }
}

/// What a file says about a patch or a region, apart from its members.
#[derive(Clone, Debug, Default)]
pub struct Label {
    pub name: Name,
    pub id: i64,
    /// Regions have one too: those of a surface mesh are a volume mesh's future patches.
    pub kind: PatchKind,
    pub type_name: Name,
    pub type_code: i64,
    pub family: Name,
    /// The type says more than the kind does, as a slip wall's does, so another format would lose something.
    pub has_special_type: bool,
    pub settings: Settings,
    /// The user has changed these, so what was kept of the file is out of date.
    pub is_renamed: bool,
    pub has_new_kind: bool,
    /// Strings that C may still point at.
    pub former_words: Vec<Name>,
}

impl Label {
    pub fn new(name: &str, id: i64, kind: PatchKind) -> Self {
        Self { name: Name::new(name), id, kind, ..Self::default() }
    }
}

/// A patch's faces as its source gave them.
#[derive(Debug)]
pub enum Listed {
    /// Loops that point outward by the source's convention, which is not to be trusted.
    Nodes(Lists),
    Faces(Vec<i32>),
}

/// A named set of faces. [`Mesh::patch_faces`](super::Mesh::patch_faces) and
/// [`Mesh::patch_nodes`](super::Mesh::patch_nodes) give them.
#[derive(Debug)]
pub struct Patch {
    pub(crate) label: Label,
    pub(crate) listed: Listed,
    pub(crate) oriented: OnceCell<Lists>,
}

impl Patch {
    pub(crate) fn new(label: Label, listed: Listed) -> Self {
        Self { label, listed, oriented: OnceCell::new() }
    }

    /// The name, which other patches may share.
    pub fn name(&self) -> &str {
        self.label.name.as_str()
    }

    /// The file's number for it: a UGRID surface id or a Fluent zone id.
    pub fn id(&self) -> i64 {
        self.label.id
    }

    /// What the boundary does.
    pub fn kind(&self) -> PatchKind {
        self.label.kind
    }

    /// The format's own word for the type, such as `velocity-inlet`. Empty where it has none.
    pub fn type_name(&self) -> &str {
        self.label.type_name.as_str()
    }

    /// The format's own number for the type, such as FUN3D's 4000. Zero where it has none.
    pub fn type_code(&self) -> i64 {
        self.label.type_code
    }

    /// The CGNS family that it belongs to. Empty where it has none.
    pub fn family(&self) -> &str {
        self.label.family.as_str()
    }

    /// The number of faces.
    pub fn face_count(&self) -> usize {
        match &self.listed {
            Listed::Nodes(loops) => loops.len(),
            Listed::Faces(faces) => faces.len(),
        }
    }
}

/// A named set of cells.
#[derive(Debug)]
pub struct Region {
    pub(crate) label: Label,
    pub(crate) cells: Vec<i32>,
}

impl Region {
    /// The name, which other regions may share.
    pub fn name(&self) -> &str {
        self.label.name.as_str()
    }

    /// The file's number for it: a UGRID volume id or a Fluent zone id.
    pub fn id(&self) -> i64 {
        self.label.id
    }

    /// For a region of a surface mesh, what that boundary does. Otherwise unspecified.
    pub fn kind(&self) -> PatchKind {
        self.label.kind
    }

    /// The format's own word for the type, such as `fluid`. Empty where it has none.
    pub fn type_name(&self) -> &str {
        self.label.type_name.as_str()
    }

    /// Its cells.
    pub fn cells(&self) -> &[i32] {
        &self.cells
    }
}

/// A named set of nodes.
#[derive(Debug)]
pub struct NodeSet {
    pub(crate) name: Name,
    pub(crate) nodes: Vec<i32>,
}

impl NodeSet {
    /// The name.
    pub fn name(&self) -> &str {
        self.name.as_str()
    }

    /// Its nodes.
    pub fn nodes(&self) -> &[i32] {
        &self.nodes
    }
}

/// Two patches that a rigid motion maps onto each other.
#[derive(Debug)]
pub struct Periodic {
    pub(crate) patches: [usize; 2],
    pub(crate) faces: Vec<[i32; 2]>,
    pub(crate) nodes: Vec<[i32; 2]>,
    pub(crate) transform: [[f64; 4]; 3],
}

impl Periodic {
    /// The indices of the patch and its shadow.
    pub fn patches(&self) -> [usize; 2] {
        self.patches
    }

    /// Each face of the patch with its face of the shadow.
    pub fn faces(&self) -> &[[i32; 2]] {
        &self.faces
    }

    /// Each node of the patch, ascending, with its node of the shadow.
    pub fn nodes(&self) -> &[[i32; 2]] {
        &self.nodes
    }

    /// Whether the motion is more than a translation.
    pub fn is_rotation(&self) -> bool {
        (0..3).any(|row| (0..3).any(|column| self.transform[row][column] != f64::from(row == column)))
    }

    /// The rows of `[R | t]`: a point `x` of the patch lies at `R x + t` on the shadow.
    pub fn transform(&self) -> &[[f64; 4]; 3] {
        &self.transform
    }
}
