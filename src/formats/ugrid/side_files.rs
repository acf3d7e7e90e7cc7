//! The .mapbc and .tags files, which name a grid's surface ids.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::codes::{fun3d_kind, usm3d_kind};
use super::flavour::{Flavour, NAMES};
use crate::base::error::{Error, Result, counted, error};
use crate::formats::common::default_name;

use crate::base::job::Job;
use crate::io::{Output, Sink, Source, quote, read_text, without_gz};
use crate::mesh::PatchKind;

const USM3D_HEADING_LINES: usize = 4;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SideFileRow {
    /// Empty where the file gives none.
    pub name: String,
    pub code: i64,
    pub kind: PatchKind,
}

pub type SideFileRows = BTreeMap<i32, SideFileRow>;

/// For `wing.lb8.ugrid`: `wing.lb8.EXTENSION`, then `wing.EXTENSION`.
fn names_beside(grid: &Path, extension: &str) -> Vec<PathBuf> {
    let full = without_gz(grid).with_extension(extension);
    let stem = full.with_extension("");
    let flavoured = stem.extension().and_then(|word| Flavour::from_name(&word.to_str()?.to_lowercase()));
    std::iter::once(full).chain(flavoured.map(|_| stem.with_extension(extension))).collect()
}

/// The names that a side file may have, in the order in which they are tried.
fn possible_names(grid: &Path, extension: &str) -> impl Iterator<Item = PathBuf> + use<> {
    let spellings =
        names_beside(grid, extension).into_iter().zip(names_beside(grid, &extension.to_uppercase()));
    spellings.flat_map(<[PathBuf; 2]>::from)
}

fn find(grid: &Path, extension: &str) -> Option<PathBuf> {
    possible_names(grid, extension).find(|path| path != grid && path.is_file())
}

/// The rows of the side files, if there are any. The .mapbc rules, and the .tags fills its gaps.
pub fn read(grid: &Source, job: &Job) -> Result<Option<SideFileRows>> {
    let load = |extension, parse: fn(&str, &Job) -> Result<SideFileRows>| {
        let load = |path: PathBuf| {
            read_text(&path, job).and_then(|text| parse(&text, job)).map_err(|e| e.in_file(&path))
        };
        let mut names = possible_names(grid.path(), extension);
        names.find_map(|path| grid.related_file(path.file_name()?)).map(load).transpose()
    };
    let (mut rows, tags) = (load("mapbc", parse_mapbc)?, load("tags", parse_tags)?);
    for (id, tag) in tags.into_iter().flatten() {
        let row = rows.get_or_insert_default().entry(id).or_default();
        if row.name.is_empty() {
            row.name = tag.name;
        }
        if row.code == 0 {
            row.kind = tag.kind;
        }
    }
    Ok(rows)
}

/// What is left of one line.
#[derive(Clone, Copy)]
struct Line<'a> {
    number: usize,
    rest: &'a str,
}

fn is_separator(letter: char) -> bool {
    letter.is_whitespace() || letter == ','
}

impl<'a> Line<'a> {
    fn word(&mut self) -> &'a str {
        let (word, rest) = self.rest.split_once(is_separator).unwrap_or((self.rest, ""));
        self.rest = rest.trim_start_matches(is_separator);
        word
    }

    fn integer(&mut self, expected: &str) -> Result<i32> {
        let word = self.word();
        word.parse().map_err(|_| {
            let found = if word.is_empty() { "the end of the line".into() } else { quote(word.as_bytes()) };
            self.place(error!(Format, "found {found}; expected {expected}"))
        })
    }

    fn leading_integers(mut self) -> usize {
        std::iter::from_fn(|| self.word().parse::<i64>().ok()).count()
    }

    fn place(&self, error: Error) -> Error {
        error.at(format!("line {}", self.number))
    }
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    // Old DOS editors end a file with control-Z.
    let lines = text
        .trim_end_matches('\x1a')
        .lines()
        .zip(1..)
        .map(|(line, number)| Line { number, rest: line.trim() });
    lines.filter(|line| !line.rest.is_empty() && !line.rest.starts_with(['#', '!']))
}

fn unquoted(name: &str) -> &str {
    ['"', '\''].into_iter().find_map(|mark| name.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(name)
}

fn insert(rows: &mut SideFileRows, id: i32, row: SideFileRow, job: &Job) {
    if *rows.entry(id).or_insert_with(|| row.clone()) != row {
        job.warn(format!("a side file lists id {id} again, as {:?}; kept the first row", row.name));
    }
}

/// FUN3D's layout is a count, then rows of id, code and name. USM3D's has a heading and no count, and three
/// more numbers before the name.
fn parse_mapbc(text: &str, job: &Job) -> Result<SideFileRows> {
    let is_heading = |line: &Line| line.number <= USM3D_HEADING_LINES && line.leading_integers() == 0;
    let mut lines = lines(text).skip_while(is_heading).peekable();
    if lines.peek().is_none() {
        return Err(error!(
            Format,
            "found no count and no rows; the option side_files=false reads without it"
        ));
    }
    let count_line = lines.next_if(|line| line.leading_integers() == 1);
    let count = count_line
        .map(|mut line| line.integer("the number of rows"))
        .transpose()?
        .map(|count| count as usize);
    let (mut rows, mut found) = (SideFileRows::new(), 0);
    for mut line in lines.by_ref().take(count.unwrap_or(usize::MAX)) {
        let usm3d = count.is_none() && line.leading_integers() >= 5;
        let (id, code) = (line.integer("a surface id")?, line.integer("a boundary code")?.into());
        if usm3d {
            (0..3).for_each(|_| _ = line.word());
        }
        let kind = if usm3d { usm3d_kind(code) } else { fun3d_kind(code) };
        insert(&mut rows, id, SideFileRow { name: unquoted(line.rest).to_owned(), code, kind }, job);
        found += 1;
    }
    if let Some(line) = count_line.filter(|_| count != Some(found)) {
        return Err(line.place(error!(
            Format,
            "the count is {}, but the file has {}",
            line.rest,
            counted(found, "row")
        )));
    }
    if let Some(line) = lines.next() {
        job.warn(format!("skipped the .mapbc from line {}, past the rows that it counts", line.number));
    }
    Ok(rows)
}

/// A row is an id, a name, then flags and spacings, of which older files have fewer.
fn parse_tags(text: &str, job: &Job) -> Result<SideFileRows> {
    let mut rows = SideFileRows::new();
    for mut line in lines(text) {
        let (id, name) = (line.integer("a surface id")?, unquoted(line.word()).to_owned());
        let columns: Vec<_> = line.rest.split_whitespace().take(10).collect();
        // The oldest rows lack the "fixed" flag, which comes before "transparent".
        let transparent = if columns.len() < 9 { 4 } else { 5 };
        let kind = match [transparent, 0].map(|column| columns.get(column) == Some(&"1")) {
            [true, _] => PatchKind::Internal,
            [_, true] => PatchKind::Wall,
            _ => PatchKind::Unspecified,
        };
        insert(&mut rows, id, SideFileRow { name, code: 0, kind }, job);
    }
    Ok(rows)
}

/// A name as it will read back: on one line, and with nothing at its ends that a reader strips.
pub fn spell(name: &str) -> String {
    let name = name.replace(|letter: char| letter.is_control(), "_");
    match name.trim_matches(|letter| is_separator(letter) || letter == '"' || letter == '\'') {
        "" => "_".into(),
        name => name.into(),
    }
}

/// A grid of another flavour that takes its names from this .mapbc.
fn other_user(mapbc: &Path, grid: &Path) -> Option<PathBuf> {
    let stems = NAMES.iter().map(|flavour| format!("{flavour}.")).chain([String::new()]);
    let endings =
        stems.flat_map(|stem| ["ugrid", "ugrid.gz", "ugrid64"].map(|suffix| format!("{stem}{suffix}")));
    let mut others =
        endings.map(|ending| mapbc.with_extension(ending)).filter(|other| other != grid && other.is_file());
    others.find(|other| find(other, "mapbc").as_deref() == Some(mapbc))
}

/// The grid's .mapbc, ready to commit: the one that a read would find, or else the one that FUN3D looks for.
/// Grids of several flavours share that, so it is left alone if it already says the same or another needs it.
pub fn prepare_mapbc(grid: &Path, rows: &SideFileRows, job: &Job) -> Result<Option<Output>> {
    let existing = find(grid, "mapbc");
    let quiet = Job::unattended(job.threads);
    let old = existing.as_ref().and_then(|path| parse_mapbc(&read_text(path, &quiet).ok()?, &quiet).ok());
    let agrees = |((id, old), (new_id, new)): ((&i32, &SideFileRow), (&i32, &SideFileRow))| {
        let unnamed = old.name.is_empty()
            && ["patch", "region"].iter().any(|noun| new.name == default_name(noun, (*id).into()));
        id == new_id && old.code == new.code && old.kind == new.kind && (old.name == new.name || unnamed)
    };
    if old.is_some_and(|old| old.len() == rows.len() && old.iter().zip(rows).all(agrees)) {
        return Ok(None);
    }
    let mut names = names_beside(grid, "mapbc");
    let mut path = existing.or_else(|| names.last().cloned()).unwrap_or_default();
    if let Some(other) = other_user(&path, grid) {
        let (shared, other) = (path.display().to_string(), other.display());
        if names[0] == path {
            job.warn(format!("replaced {shared}, which {other} uses too"));
        } else {
            path = names.swap_remove(0);
            job.remark(format!("wrote the names to {}, since {other} uses {shared}", path.display()));
        }
    }
    if path == grid {
        return Err(error!(Argument, "the grid would have its own .mapbc's name"));
    }
    let mut output = Output::create(&path)?;
    output.put(format!("{}\n", rows.len()).as_bytes())?;
    for (id, row) in rows {
        output.put(format!("{id} {} {}\n", row.code, row.name).as_bytes())?;
    }
    Ok(Some(output))
}
