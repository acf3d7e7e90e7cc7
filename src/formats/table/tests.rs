use std::fs;
use std::path::PathBuf;

use super::*;
use crate::base::error::ErrorKind;
use crate::formats::contract::{Capacity, MeshWriter, Rule};
use crate::io::{FolderOutput, Sink, read_text};
use crate::mesh::{CellType, Cells, Lists, Nodes};

const MANUAL: &str = "docs/converting.md";

/// The title and the entry of each of a format's rules.
fn manual_entries(capacity: &Capacity) -> Vec<(&'static str, &'static str)> {
    // Without `..`, so that a new rule cannot be left out of the manual.
    let Capacity {
        title: _,
        holds_a_mesh: _,
        standard_cells,
        general_cells,
        high_order_cells,
        patches,
        patch_kinds,
        exact_types,
        families,
        regions,
        region_names,
        region_kinds,
        materials,
        settings,
        node_sets,
        empty_sets,
        periodic_pairs,
        fields,
        field_extras,
        steps,
        length_unit,
        placement,
        ancestry,
        extras,
    } = capacity;
    vec![
        ("Standard cells", standard_cells.manual),
        ("Polygons and polyhedra", general_cells.manual),
        ("High-order cells", high_order_cells.manual),
        ("Patches, with their names", patches.manual),
        ("Patch kinds", patch_kinds.manual),
        ("Exact boundary types", exact_types.manual),
        ("Families", families.manual),
        ("Regions", regions.manual),
        ("Region names", region_names.manual),
        ("Region kinds", region_kinds.manual),
        ("Materials", materials.manual),
        ("[Settings](settings.md)", settings.manual),
        ("Node sets", node_sets.manual),
        ("Empty sets", empty_sets.manual),
        ("Periodic pairs", periodic_pairs.manual),
        ("Fields", fields.manual),
        ("DF-ISE functions of fields", field_extras.manual),
        ("Time steps", steps.manual),
        ("Unit of length", length_unit.manual),
        ("DF-ISE `CoordSystem`", placement.manual),
        ("Refinement trees and overlaps", ancestry.manual),
        ("More, from a file of this format", extras.manual),
    ]
}

fn manual_table(of_meshes: bool) -> String {
    let capacities = formats().iter().filter_map(|format| Some(format.write_mesh?.capacity));
    let capacities = Vec::from_iter(capacities.filter(|capacity| capacity.holds_a_mesh == of_meshes));
    let columns = Vec::from_iter(capacities.iter().map(|capacity| manual_entries(capacity)));
    let titles = Vec::from_iter(capacities.iter().map(|capacity| capacity.title));
    let mut table = format!("| | {} |\n|{}\n", titles.join(" | "), "---|".repeat(titles.len() + 1));
    for (row, (title, _)) in columns[0].iter().enumerate().filter(|(_, (_, entry))| !entry.is_empty()) {
        table +=
            &format!("| {title} | {} |\n", Vec::from_iter(columns.iter().map(|own| own[row].1)).join(" | "));
    }
    table
}

#[test]
fn the_manual_says_what_the_formats_declare() {
    let manual = fs::read_to_string(MANUAL).unwrap();
    for table in [manual_table(true), manual_table(false)] {
        assert!(manual.contains(&format!("\n\n{table}\n")), "{MANUAL} should have this table:\n{table}");
    }
}

#[test]
fn names_are_distinct_and_a_key_means_one_thing() {
    for (at, format) in formats().iter().enumerate() {
        assert_eq!(formats().iter().position(|other| other.name == format.name), Some(at));
        for option in format.options {
            let mut namesakes =
                formats().iter().flat_map(Format::options).filter(|other| other.key == option.key);
            assert!(namesakes.all(|other| other.summary == option.summary), "{}", option.key);
        }
    }
}

/// A folder whose file `x` has the coordinates of a row of lines.
const ROW_OF_LINES: Format = Format {
    name: "row",
    suffixes: &[".row"],
    probe_folder: Some(|source| Recognition::sure_if(source.related_file("x").is_some())),
    read_mesh: Some(|source, job| {
        let text = read_text(&source.related_file("x").unwrap(), job)?;
        let x = Vec::from_iter(text.split_whitespace().map(|word| word.parse().unwrap()));
        let ends = (1..x.len() as i32).flat_map(|node| [node - 1, node]).collect();
        let cells = Cells::new(vec![CellType::BAR_2; x.len() - 1], Lists::uniform(2, ends));
        let mut draft = Draft::from_cells(1, Nodes::new(1, x), cells, job.threads);
        draft.add_node_set("first", vec![0])?;
        Ok(draft)
    }),
    write_mesh: Some(MeshWriter {
        capacity: &Capacity { standard_cells: Rule::ALL, ..Capacity::NOTHING },
        write: |mesh, path, job| {
            let folder = FolderOutput::create(path)?;
            let mut file = folder.file("x")?;
            mesh.coordinates().iter().try_for_each(|x| file.put(format!("{x} ").as_bytes()))?;
            folder.commit([file], |_| false, job)
        },
    }),
    ..Format::EMPTY
};

#[test]
fn a_format_may_be_a_folder_and_what_it_does_not_declare_is_reported() {
    let (case, job) = (tempfile::tempdir().unwrap(), &Job::new(&Options::new()));
    let (table, mut source) = ([ugrid::FORMAT, ROW_OF_LINES], Source::open(case.path(), job).unwrap());
    assert_eq!(recognise(&table, &mut source, job).unwrap_err().kind(), ErrorKind::Io);

    fs::write(case.path().join("x"), "0 1 3").unwrap();
    let format = recognise(&table, &mut source, job).unwrap();
    let mesh = format.read_mesh.unwrap()(&mut source, job).unwrap().finish(format.name, job).unwrap();
    assert_eq!((mesh.format(), &mesh.cell_geometry().unwrap().volumes[..]), (Some("row"), &[1.0, 2.0][..]));

    format.write(&mesh, &case.path().join("copy.row"), job).unwrap();
    assert_eq!(job.take_warnings(), ["dropped the node sets: \"first\""]);
    assert_eq!(fs::read_to_string(case.path().join("copy.row/x")).unwrap(), "0 1 3 ");
}

#[test]
fn a_sure_probe_beats_the_name_and_the_name_beats_the_order() {
    let format = |name, suffixes, probe| Format { name, suffixes, probe_file: Some(probe), ..Format::EMPTY };
    let table = [
        format("never", &[".never"], |_, _| Ok(Recognition::No)),
        format("first", &[".first"], |_, _| Ok(Recognition::Maybe)),
        format("second", &[".second"], |_, _| Ok(Recognition::Maybe)),
        format("marked", &[".marked"], |input, _| Ok(Recognition::sure_if(input.peek(1)?.starts_with(b"!")))),
    ];
    let (folder, job) = (tempfile::tempdir().unwrap(), &Job::new(&Options::new()));
    for (name, content, expected) in [
        ("a.second", "!", "marked"),
        ("a.second", "1", "second"),
        ("a.never", "1", "first"),
        ("a.marked", "1", "first"),
    ] {
        let path: PathBuf = folder.path().join(name);
        fs::write(&path, content).unwrap();
        assert_eq!(recognise(&table, &mut Source::open(&path, job).unwrap(), job).unwrap().name, expected);
    }
}
