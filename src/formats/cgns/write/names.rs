//! Makes any name one that a node can have.

use crate::formats::cgns::document::{Document, LONGEST_NAME};
use crate::formats::cgns::standard::is_reserved;

/// `stem` as a name can hold it, cut so that `ending` fits too.
pub fn spelt(stem: &str, ending: &str) -> String {
    let stem = stem.trim().replace(|letter: char| letter == '/' || letter.is_control(), "_");
    let end = (0..=LONGEST_NAME - ending.len()).rfind(|&end| stem.is_char_boundary(end)).unwrap_or(0);
    match format!("{}{ending}", stem[..end].trim_end()) {
        name if name.chars().all(|letter| letter == '.') && name.len() <= 2 => format!("{name}_"),
        name => name,
    }
}

/// `wanted`, or what comes nearest to it and is free under `parent`: it may end in `_2`, `_3` and so on.
pub fn free_name(document: &Document, parent: usize, wanted: &str) -> String {
    free_names(document, parent, wanted, &[String::new()]).concat()
}

/// Likewise for several names that differ only in their endings.
pub fn free_names(document: &Document, parent: usize, stem: &str, endings: &[String]) -> Vec<String> {
    let label = document.records[parent].label.as_str();
    let is_free = |name: &String| document.child(parent, name).is_none() && !is_reserved(label, name);
    let numbered = |number: usize| {
        let number = if number == 1 { String::new() } else { format!("_{number}") };
        Vec::from_iter(endings.iter().map(|ending| spelt(stem, &format!("{number}{ending}"))))
    };
    (1..).map(numbered).find(|names| names.iter().all(is_free)).unwrap_or_default()
}
