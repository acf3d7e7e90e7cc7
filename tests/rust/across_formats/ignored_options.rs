//! An option that has no effect is reported, once, and one that some step heeds is not.

use crate::common::*;
use meshferry::cgns::Tree;
use meshferry::{Error, Location, Table};

#[test]
fn a_read_reports_the_options_of_other_formats_and_calls() {
    let folder = Folder::new();
    folder.write(&read(DUCT), "a.cgns", "");
    let warnings = |path, settings| meshferry::read(path, &options(settings)).unwrap().warnings().to_vec();
    assert_warnings(
        &warnings(DUCT.into(), "step=2 zone=a side_files=true scale=2 binary=true strict=true"),
        &[
            "duct.ugrid: ignored the option step, which has no effect on reading this ugrid file",
            "option zone",
        ],
    );
    assert_warnings(
        &warnings(folder.path("a.cgns"), "zone=Zone rind=true transform=true"),
        &["rind", "transform"],
    );

    let report = meshferry::check(DUCT, &options("join=false strict=true")).unwrap();
    assert_eq!(report.error_count(), 0);
    assert!(report.findings()[0].message().starts_with("ignored the option join"));

    let tree = Tree::open(folder.path("a.cgns"), &options("")).unwrap();
    let (zone, settings) = (tree.root().find("Base/Zone").unwrap(), options("rind=true orient=true scale=2"));
    assert_warnings(zone.read_mesh(&settings).unwrap().warnings(), &["a.cgns: ignored the option rind"]);
    assert_warnings(zone.read_zone(&settings).unwrap().warnings(), &["a.cgns: ignored the option orient"]);

    let mut table = Table::new();
    table.add_column("time", "", &[1.]).unwrap();
    meshferry::write_table(&table, folder.path("a.plt"), &options("")).unwrap();
    let table = meshferry::read_table(folder.path("a.plt"), &options("scale=2 threads=1")).unwrap();
    assert_warnings(table.warnings(), &["ignored the option scale"]);
}

#[test]
fn a_conversion_reports_only_what_none_of_its_files_heeds() {
    let (folder, mut duct) = (Folder::new(), read(DUCT));
    let convert = |name, settings| meshferry::convert(DUCT, folder.path(name), &options(settings)).unwrap();
    assert_warnings(&convert("a.cgns", "zone=duct"), &[]);
    assert_warnings(&convert("a.cgns", "step=1 links=embed"), &["option step", "option links"]);
    assert_warnings(&convert("a.msh", "zone=duct"), &["option zone"]);

    duct.add_field("heat", Location::Cells, None, 1, &[1.; 10]).unwrap();
    folder.write(&duct, "heat.cgns", "");
    let (solutions, settings) =
        ([folder.path("heat.cgns")], options("zone=Zone input_format=ugrid side_files=true"));
    let mut mesh = meshferry::read_with_fields(DUCT, &solutions, &settings).unwrap();
    assert_warnings(mesh.warnings(), &[]);
    assert_eq!(field(&mesh, "heat").values(), [1.; 10]);
    let warnings =
        meshferry::read_fields(&mut mesh, &solutions[0], &options("side_files=true transform=true"));
    assert_warnings(&warnings.unwrap(), &["heat.cgns: ignored the option transform"]);

    let rename = |mesh: &mut meshferry::Mesh| mesh.set_patch_name(0, "entry");
    let warnings =
        meshferry::convert_with::<Error>(DUCT, &solutions, folder.path("b.cgns"), &settings, rename);
    assert_warnings(&warnings.unwrap(), &[]);
    let copy = folder.read("b.cgns");
    assert_eq!((copy.patches()[0].name(), field(&copy, "heat").values()), ("entry", &[1.; 10][..]));
}
