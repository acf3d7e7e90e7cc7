//! Finding sets, fields, columns and measures by name.

use crate::common::*;
use meshferry::cgns::{GridLocation, Zone};
use meshferry::{ErrorKind, Location, PatchKind, Table};

#[test]
fn a_name_finds_its_first_set_also_after_renaming() {
    let mut builder = cubes([3, 1, 1]);
    for (x, name) in ["end", "screen", "screen", "exit"].into_iter().enumerate() {
        add_plane(&mut builder, [3, 1, 1], x, false, (name, x as i64 + 1, PatchKind::Wall));
    }
    builder.add_region("near", 5, &[0]).unwrap();
    builder.add_region("afar", 6, &[1, 2]).unwrap();
    builder.add_node_set("probes", &[3]).unwrap();
    let mut mesh = finish(builder);
    assert_eq!(["end", "screen", "exit"].map(|name| mesh.find_patch(name).unwrap()), [0, 1, 3]);
    assert_eq!((mesh.find_region("afar").unwrap(), mesh.find_node_set("probes").unwrap()), (1, 0));
    assert_fails(mesh.find_region("Near"), ErrorKind::Argument, r#"the names are "near", "afar""#);

    mesh.set_patch_name(1, "exit").unwrap();
    mesh.set_region_name(1, "near").unwrap();
    mesh.set_region_name(0, "first").unwrap();
    assert_eq!(["screen", "exit"].map(|name| mesh.find_patch(name).unwrap()), [2, 1]);
    assert_eq!(["near", "first"].map(|name| mesh.find_region(name).unwrap()), [1, 0]);
    assert_fails(mesh.find_region("afar"), ErrorKind::Argument, "no region is named");
}

#[test]
fn fields_are_found_as_they_are_added() {
    let mut mesh = finish(cubes([3, 1, 1]));
    assert_fails(mesh.find_field("f0", Location::Cells), ErrorKind::Argument, "there is none");
    for index in 0..300 {
        let name = format!("f{}", index % 100);
        mesh.add_field(&name, Location::Cells, None, 1, &[index as f64; 3]).unwrap();
        let found = mesh.find_field(&name, Location::Cells).unwrap();
        assert!(std::ptr::eq(found, &mesh.fields()[index % 100]) && found.values()[0] == index as f64);
    }
    assert_fails(mesh.find_field("f100", Location::Cells), ErrorKind::Argument, r#""f19" and 80 more"#);
    assert_fails(mesh.find_field("f0", Location::Nodes), ErrorKind::Argument, "no field at nodes");
}

#[test]
fn a_repeated_id_is_refused_in_a_small_field_of_a_large_mesh() {
    let mut mesh = finish(cubes([20, 10, 10]));
    let outcome = mesh.add_field("a", Location::Cells, Some(&[7, 1999, 1999, 7]), 1, &[0.; 4]);
    assert_fails(outcome, ErrorKind::Argument, "twice, among its first 3 ids");
}

#[test]
fn columns_measures_and_the_fields_of_a_zone_are_found() {
    let mut table = Table::new();
    for (at, name) in ["time", "current"].into_iter().enumerate() {
        table.add_column(name, "", &[0.]).unwrap();
        assert_eq!(table.find_column(name).unwrap(), at);
    }
    assert_fails(table.find_column("voltage"), ErrorKind::Argument, r#""time", "current""#);

    let report = read(DUCT).check().unwrap();
    assert_eq!(report.measures()[report.find_measure("skewness").unwrap()].name(), "skewness");
    assert_fails(report.find_measure("beauty"), ErrorKind::Argument, "\"volume\"");

    let mut zone = Zone::new("line", &[3], 0).unwrap();
    zone.add_field("a", GridLocation::Vertex, &[], 1, &[0.; 3]).unwrap();
    zone.add_field("a", GridLocation::CellCenter, &[], 1, &[0.; 2]).unwrap();
    assert_eq!(zone.find_field("a", GridLocation::CellCenter).unwrap().array().sizes(), [2]);
    assert_fails(zone.find_field("b", GridLocation::Vertex), ErrorKind::Argument, "the names are \"a\"");
}
