//! DF-ISE curves, and tables as CSV.

use super::sketch::{CURVES, three_bricks};
use crate::common::*;
use meshferry::{ErrorKind, Table};

#[test]
fn curves_are_read_up_to_their_last_whole_row() {
    let folder = Folder::new();
    let read = |text: &str| meshferry::read_table(folder.put("a.plt", text), &options(""));
    let table = read(CURVES).unwrap();
    assert_eq!(format!("{:?}", table.values()), "[0.0, 1.5e-15, 0.5, NaN, 1.0, 25.0]");
    assert_eq!(
        (table.columns()[1].name(), table.columns()[1].function(), table.warnings()),
        ("=c(gate,\"drain\")", "Capacitance", &[][..])
    );
    for (cut, rows) in [("}\n", 3), ("\n}\n", 2), ("5\n}\n", 2), ("25\n}\n", 2)] {
        let table = read(CURVES.strip_suffix(cut).unwrap()).unwrap();
        assert_eq!(table.row_count(), rows);
        assert_warnings(table.warnings(), &["the run is unfinished"]);
    }
    assert_fails(
        read(&replaced(CURVES, " u", "")),
        ErrorKind::Format,
        "line 4: Data has 5 values, which do not fill rows of 2",
    );
    assert_fails(read(&replaced(CURVES, " u", " x")), ErrorKind::Format, "line 7: found \"x\"");
    assert_fails(read(&three_bricks().text()), ErrorKind::Unsupported, "read it as a mesh");
    assert_fails(try_read("a.plt", CURVES), ErrorKind::Unsupported, "read it as a table");
}

#[test]
fn tables_are_built_and_written_and_no_name_becomes_a_formula() {
    let (folder, mut table) = (Folder::new(), Table::new());
    meshferry::convert(folder.put("a.plt", CURVES), folder.path("a.csv"), &options("")).unwrap();
    assert_eq!(folder.text("a.csv"), "\"time\",\"'=c(gate,\"\"drain\"\")\"\n0.0,1.5e-15\n0.5,\n1.0,25.0\n");

    assert_fails(
        meshferry::write_table(&table, folder.path("b.plt"), &options("")),
        ErrorKind::Argument,
        "no columns",
    );
    table.add_column("gate Voltage", "", &[0.1, 0.2]).unwrap();
    table.add_column("I", "Total Current", &[f64::NAN, 1e-300]).unwrap();
    assert_fails(table.add_column("short", "", &[1.0]), ErrorKind::Argument, "has 1 value; expected 2");
    meshferry::write_table(&table, folder.path("b.plt"), &options("")).unwrap();
    assert!(folder.text("b.plt").ends_with("[ \"gate Voltage\" \"I\" ]\n  functions   = [ Default Total_Current ]\n}\n\nData {\n0.1 u\n0.2 1e-300\n}\n"));
    assert_fails(
        meshferry::write(&read(DUCT), folder.path("c.csv"), &options("")),
        ErrorKind::Unsupported,
        "no mesh",
    );
}
