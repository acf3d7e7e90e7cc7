//! `meshferry check`. The JSON keys are permanent.

use std::path::Path;

use meshferry::{Finding, Measure, Report};
use serde_json::{Map, Value, json};

use crate::table::printable;

const LONGEST_BAR: i64 = 30;
/// A finding may have millions.
const MOST_LISTED_ITEMS: usize = 1000;

fn counts(report: &Report) -> [usize; 2] {
    [report.error_count(), report.findings().len() - report.error_count()]
}

/// With four digits.
fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

fn measure_text(measure: &Measure, counted_from: usize) -> String {
    let [least, mean, greatest] = [measure.least, measure.mean, measure.greatest].map(short);
    let position = Vec::from_iter(measure.worst_position.iter().map(|&value| short(value))).join(", ");
    let (name, cell) = (measure.name().replace('_', " "), measure.worst_cell + counted_from);
    let most = measure.counts.iter().copied().fold(1, i64::max);
    let bins = measure.edges.windows(2).zip(&measure.counts).map(|(edges, &count)| {
        let bar = "#".repeat(((count * LONGEST_BAR + most - 1) / most) as usize);
        format!("  {:>9} to {:<9} {count:>10}  {bar}", short(edges[0]), short(edges[1])).trim_end().to_owned()
            + "\n"
    });
    let head =
        format!("{name}: {least} to {greatest}, mean {mean}; the worst is cell {cell} at ({position})\n");
    [head].into_iter().chain(bins).collect()
}

pub fn text(path: &Path, report: &Report) -> String {
    let measures = report.measures().iter().map(|measure| measure_text(measure, report.counted_from()));
    let lines = report.findings().iter().map(|finding| {
        let place = if finding.items().is_some() { "" } else { finding.place() };
        let parts = [finding.severity().name(), place, finding.message()];
        printable(&parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(": ")) + "\n"
    });
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let [errors, warnings] = counts(report);
    let summary =
        format!("{}: {}, {}", path.display(), counted(errors, "error"), counted(warnings, "warning"));
    measures.chain(lines).chain([printable(&summary) + "\n"]).collect()
}

fn finding_json(finding: &Finding, counted_from: usize) -> Value {
    let (location, items) = finding.items().unzip();
    let listed =
        items.unwrap_or_default().iter().take(MOST_LISTED_ITEMS).map(|&item| item as usize + counted_from);
    json!({
        "severity": finding.severity().name(), "fault": finding.fault().name(), "place": finding.place(),
        "message": finding.message(), "location": location.map(|location| location.name()),
        "count": items.map(<[i32]>::len), "items": Vec::from_iter(listed),
    })
}

pub fn json(path: &Path, report: &Report) -> String {
    let (counted_from, [errors, warnings]) = (report.counted_from(), counts(report));
    let findings =
        Vec::from_iter(report.findings().iter().map(|finding| finding_json(finding, counted_from)));
    let measures = Map::from_iter(report.measures().iter().map(|measure| {
        let summary = json!({
            "least": measure.least, "mean": measure.mean, "greatest": measure.greatest,
            "worst_cell": measure.worst_cell + counted_from, "worst_position": measure.worst_position,
            "edges": measure.edges, "counts": measure.counts,
        });
        (measure.name().to_owned(), summary)
    }));
    let summary = json!({
        "file": path.to_string_lossy(), "error_count": errors, "warning_count": warnings,
        "counted_from": counted_from, "findings": findings, "measures": measures,
    });
    format!("{summary:#}\n")
}
