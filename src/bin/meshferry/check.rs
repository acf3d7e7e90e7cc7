//! `meshferry check`. The JSON keys are permanent.

use std::path::Path;

use meshferry::Report;
use serde_json::json;

use crate::table::printable;

fn counts(report: &Report) -> [usize; 2] {
    [report.error_count(), report.findings().len() - report.error_count()]
}

pub fn text(path: &Path, report: &Report) -> String {
    let lines = report.findings().iter().map(|finding| {
        let parts = [finding.severity().name(), finding.place(), finding.message()];
        printable(&parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")) + "\n"
    });
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let [errors, warnings] = counts(report);
    let summary =
        format!("{}: {}, {}", path.display(), counted(errors, "error"), counted(warnings, "warning"));
    lines.chain([printable(&summary) + "\n"]).collect()
}

pub fn json(path: &Path, report: &Report) -> String {
    let findings = report.findings().iter().map(|finding| {
        json!({"severity": finding.severity().name(), "place": finding.place(), "message": finding.message()})
    });
    let [errors, warnings] = counts(report);
    let summary = json!({
        "file": path.to_string_lossy(), "error_count": errors, "warning_count": warnings, "findings": Vec::from_iter(findings),
    });
    format!("{summary:#}\n")
}
