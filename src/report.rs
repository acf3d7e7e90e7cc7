//! What a check found.

use crate::mesh::Name;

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

/// One fault, and where it is.
#[derive(Clone, Debug)]
pub struct Finding {
    severity: Severity,
    pub(crate) place: Name,
    pub(crate) message: Name,
}

impl Finding {
    pub(crate) fn new(severity: Severity, place: &str, message: &str) -> Self {
        Self { severity, place: Name::new(place), message: Name::new(message) }
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Where it is: in a CGNS tree, the path of a node.
    pub fn place(&self) -> &str {
        self.place.as_str()
    }

    /// What was found, and what was expected.
    pub fn message(&self) -> &str {
        self.message.as_str()
    }
}

/// The findings of a check, in the order of the file.
#[derive(Clone, Debug)]
pub struct Report {
    findings: Vec<Finding>,
}

impl Report {
    pub(crate) fn new(findings: Vec<Finding>) -> Self {
        Self { findings }
    }

    /// Every finding.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The number of findings that are errors.
    pub fn error_count(&self) -> usize {
        self.findings.iter().filter(|finding| finding.severity == Severity::Error).count()
    }
}
