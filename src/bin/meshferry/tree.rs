//! `meshferry tree`.

use std::fmt::Write;

use meshferry::cgns::{DataType, Node};
use meshferry::{ErrorKind, Result};

use crate::table::printable;

/// Larger arrays are not read.
const MOST_NUMBERS: usize = 12;
const LONGEST_TEXT_READ: usize = 1024;
const LONGEST_TEXT_SHOWN: usize = 72;

fn joined<T: std::fmt::Debug>(values: &[T]) -> String {
    values.iter().map(|value| format!("{value:?}")).collect::<Vec<_>>().join(" ")
}

fn short_values(node: Node) -> Result<String> {
    Ok(match (node.data_type()?, node.value_count()?) {
        (DataType::Char, 1..=LONGEST_TEXT_READ) => {
            let text = node.text()?.replace('\n', if node.dimensions()?.len() > 1 { ", " } else { " " });
            let shown: String = text.chars().take(LONGEST_TEXT_SHOWN).collect();
            format!("\"{shown}{}\"", if shown.len() < text.len() { "..." } else { "" })
        }
        (_, count) if count > MOST_NUMBERS => String::new(),
        (DataType::F32 | DataType::ComplexF32, _) => joined(&node.read::<f32>()?),
        (DataType::F64 | DataType::ComplexF64, _) => joined(&node.read::<f64>()?),
        (DataType::U64, _) => joined(&node.read::<u64>()?),
        _ => joined(&node.read::<i64>()?),
    })
}

fn describe(node: Node) -> Result<String> {
    let dimensions: Vec<_> = node.dimensions()?.iter().map(usize::to_string).collect();
    let shape = if dimensions.is_empty() { String::new() } else { format!("[{}]", dimensions.join(",")) };
    let values = short_values(node).unwrap_or_else(|_| "(its values cannot be read)".into());
    Ok(format!("{}  {}{shape}  {values}", node.label()?, node.data_type()?.name()))
}

/// A line for `node` and each node below it. The link at the top is always followed.
pub fn list(node: Node, follows_links: bool) -> Result<String> {
    let mut text = String::new();
    if node.parent().is_some() {
        node.label()?;
        add(&mut text, node, 0, true, follows_links)?;
    } else {
        node.children()?
            .into_iter()
            .try_for_each(|child| add(&mut text, child, 0, follows_links, follows_links))?;
    }
    Ok(text)
}

fn add(text: &mut String, node: Node, depth: usize, follows_this: bool, follows_links: bool) -> Result<()> {
    let arrow = node.link().map_or(String::new(), |(file, path)| {
        format!("-> {file}{}{path}  ", if file.is_empty() { "" } else { ":" })
    });
    let seen = match node.link().is_none() || follows_this {
        true => describe(node).and_then(|description| Ok((description, node.children()?))),
        false => Ok(Default::default()),
    };
    let (description, children) = match seen {
        Err(cause) if matches!(cause.kind(), ErrorKind::Limit | ErrorKind::Memory) => return Err(cause),
        Err(cause) => (format!("({cause})"), Vec::new()),
        Ok(seen) => seen,
    };
    let line = printable(&format!("{}  {arrow}{description}", node.name()));
    let _ = writeln!(text, "{:1$}{2}", "", 2 * depth, line.trim_end());
    children.into_iter().try_for_each(|child| add(text, child, depth + 1, follows_links, follows_links))
}
