//! `meshferry info` for a file that is no mesh. The JSON keys are permanent.

use std::path::Path;

use meshferry::Contents;
use serde_json::json;

use crate::table::{printable, table};

pub fn text(path: &Path, contents: &Contents) -> String {
    let rows = contents.entries.iter().map(|entry| {
        let [name, type_name, location] = [&entry.name, &entry.type_name, &entry.location].map(String::clone);
        [
            name,
            type_name,
            location,
            entry.rows.to_string(),
            entry.components.to_string(),
            entry.regions.join(", "),
        ]
    });
    let (file, file_type) = (printable(&path.to_string_lossy()), printable(&contents.file_type));
    format!(
        "file       {file}\nformat     {}\nfile type  {file_type}\n{}",
        contents.format,
        table(["name", "type", "at", "rows", "components", "regions"], rows)
    )
}

pub fn json(path: &Path, contents: &Contents) -> String {
    let entries = contents.entries.iter().map(|entry| {
        json!({
            "name": entry.name, "type_name": entry.type_name, "location": entry.location, "rows": entry.rows,
            "components": entry.components, "regions": entry.regions,
        })
    });
    let summary = json!({
        "file": path.to_string_lossy(), "format": contents.format, "file_type": contents.file_type,
        "entries": Vec::from_iter(entries), "warnings": contents.warnings,
    });
    format!("{summary:#}\n")
}
