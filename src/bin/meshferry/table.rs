//! Text in aligned columns.

/// Names come from files, and must not carry escape sequences to a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

/// A blank line, the headings and the rows, or nothing where there are no rows. Whole numbers align right.
pub fn table<const N: usize>(headings: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = rows.map(|row| row.map(|cell| printable(&cell))).collect();
    if rows.is_empty() {
        return String::new();
    }
    let headings = headings.map(String::from);
    let all = || std::iter::once(&headings).chain(&rows);
    let widths: [_; N] =
        std::array::from_fn(|at| all().map(|row| row[at].chars().count()).max().unwrap_or(0));
    let numeric: [_; N] = std::array::from_fn(|at| rows.iter().all(|row| row[at].parse::<i64>().is_ok()));
    let line = |row: &[String; N]| {
        let cells = (0..N).map(|at| {
            let gap = " ".repeat(widths[at] - row[at].chars().count());
            if numeric[at] { gap + &row[at] } else { row[at].clone() + &gap }
        });
        format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
    };
    format!("\n{}", all().map(line).collect::<String>())
}
