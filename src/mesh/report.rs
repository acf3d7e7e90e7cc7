//! What a check found.

use std::ffi::CStr;

use super::{Location, Name, Numbering, not_found};
use crate::base::error::Result;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Allowed, but probably not meant, or not checked.
    Warning = 1,
    /// It breaks a rule.
    Error = 2,
}

impl Severity {
    /// `warning` or `error`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// What kind of thing a finding is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Something that reading the file repaired or skipped.
    Reading,
    /// A node of a CGNS tree that breaks the standard, or that it does not know.
    Standard,
    /// The file is sound, but its cells and faces make no mesh.
    NoMesh,
    /// Nodes with a coordinate that is infinite or NaN.
    NotFinite,
    /// Nodes that no cell has.
    UnusedNode,
    /// Cells of negative size.
    InvertedCell,
    /// Cells whose size is no more than rounding gives.
    FlatCell,
    /// Polyhedra that their faces do not close.
    OpenCell,
    /// Cells of positive size that lie on the same side of a face that they share.
    OverlappingCell,
    /// Standard cells of positive size that are so bent that their centre is behind part of a face.
    TwistedCell,
    /// A face of three cells or more.
    OverusedFace,
    /// Boundary faces that no patch has.
    FaceInNoPatch,
    /// Boundary faces that several patches have.
    FaceInTwoPatches,
    /// Faces of a patch that no cell has.
    StrayFace,
}

impl Fault {
    /// The fault in lower case, such as `inverted_cell`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        match self {
            Self::Reading => c"reading",
            Self::Standard => c"standard",
            Self::NoMesh => c"no_mesh",
            Self::NotFinite => c"not_finite",
            Self::UnusedNode => c"unused_node",
            Self::InvertedCell => c"inverted_cell",
            Self::FlatCell => c"flat_cell",
            Self::OpenCell => c"open_cell",
            Self::OverlappingCell => c"overlapping_cell",
            Self::TwistedCell => c"twisted_cell",
            Self::OverusedFace => c"overused_face",
            Self::FaceInNoPatch => c"face_in_no_patch",
            Self::FaceInTwoPatches => c"face_in_two_patches",
            Self::StrayFace => c"stray_face",
        }
    }

    fn severity(self) -> Severity {
        match self {
            Self::Reading
            | Self::UnusedNode
            | Self::TwistedCell
            | Self::FaceInNoPatch
            | Self::FaceInTwoPatches
            | Self::StrayFace => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

/// One fault, and where it is.
#[derive(Clone, Debug)]
pub struct Finding {
    pub(crate) severity: Severity,
    fault: Fault,
    pub(crate) place: Name,
    pub(crate) message: Name,
    items: Option<(Location, Vec<i32>)>,
}

impl Finding {
    /// One of a CGNS tree.
    pub(crate) fn new(severity: Severity, place: &str, message: &str) -> Self {
        Self { severity, ..Self::of_fault(Fault::Standard, place, message) }
    }

    pub(crate) fn of_fault(fault: Fault, place: &str, message: &str) -> Self {
        let (place, message) = (Name::new(place), Name::new(message));
        Self { severity: fault.severity(), fault, place, message, items: None }
    }

    pub(crate) fn with_items(self, location: Location, items: Vec<i32>) -> Self {
        Self { items: Some((location, items)), ..self }
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What kind of thing it is about.
    pub fn fault(&self) -> Fault {
        self.fault
    }

    /// Where it is: the path of a node of a CGNS tree, or the first item of a mesh.
    pub fn place(&self) -> &str {
        self.place.as_str()
    }

    /// What was found, and what was expected.
    pub fn message(&self) -> &str {
        self.message.as_str()
    }

    /// All the nodes, cells or faces that have the fault, ascending and counted from 0.
    pub fn items(&self) -> Option<(Location, &[i32])> {
        self.items.as_ref().map(|(location, items)| (*location, items.as_slice()))
    }
}

/// One quality over a mesh's cells.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measure {
    pub(crate) name: &'static CStr,
    /// The least value.
    pub least: f64,
    /// The mean over the cells.
    pub mean: f64,
    /// The greatest value.
    pub greatest: f64,
    /// The cell with the least volume, or the greatest of another quality, counted from 0.
    pub worst_cell: usize,
    /// Its centre.
    pub worst_position: Vec<f64>,
    /// The edges of the histogram's bins, ascending. A value on an inner edge is in the bin above.
    pub edges: Vec<f64>,
    /// The cells in each bin.
    pub counts: Vec<i64>,
}

impl Measure {
    /// `volume`, `aspect_ratio`, `skewness` or `non_orthogonality`.
    pub fn name(&self) -> &'static str {
        self.name.to_str().unwrap_or_default()
    }
}

/// The findings of a check and, for a mesh, the quality of its cells.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) findings: Vec<Finding>,
    pub(crate) measures: Vec<Measure>,
    pub(crate) numbering: Numbering,
}

impl Report {
    pub(crate) fn new(findings: Vec<Finding>) -> Self {
        Self { findings, ..Self::default() }
    }

    /// Every finding.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The number of findings that are errors.
    pub fn error_count(&self) -> usize {
        self.findings.iter().filter(|finding| finding.severity == Severity::Error).count()
    }

    /// The qualities that the mesh's cells have. A check without a mesh has none.
    pub fn measures(&self) -> &[Measure] {
        &self.measures
    }

    /// The index of the measure with this name. If there is none, the error lists the names.
    ///
    /// Since 0.2.0.
    pub fn find_measure(&self, name: &str) -> Result<usize> {
        let names = self.measures.iter().map(Measure::name);
        names.clone().position(|known| known == name).ok_or_else(|| not_found(names, name, "measure"))
    }

    /// The number that messages give the first node, cell or face: 0 or 1, as the mesh's source counts.
    pub fn counted_from(&self) -> usize {
        self.numbering.number(0) as usize
    }
}
