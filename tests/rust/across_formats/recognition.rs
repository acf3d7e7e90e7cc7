//! Which format an input is taken for, and the option that overrides it.

use crate::common::*;
use meshferry::{ErrorKind, Options};

#[test]
fn text_of_numbers_is_a_ugrid_only_with_its_header_or_its_name() {
    let duct = std::fs::read_to_string(DUCT).unwrap();
    assert_eq!(parse("grid.txt", &duct).format(), Some("ugrid"));
    for other in ["1\n3 3 3\n0.0 0.5 1.0 0.0\n", "2026-01-01 started\n", "0 0 0 0 0 0 0 0\n"] {
        assert_fails(try_read("grid.xyz", other), ErrorKind::Format, "expected a mesh in one of the formats");
        assert_fails(try_read("grid.ugrid", other), ErrorKind::Format, "counts");
    }
}

#[test]
#[cfg(feature = "hdf5")]
fn an_hdf5_file_of_another_layout_is_no_formats() {
    let folder = Folder::new();
    hdf5::File::create(folder.path("a.cas.h5")).unwrap().create_group("collection").unwrap();
    let read = |settings| meshferry::read(folder.path("a.cas.h5"), &options(settings));
    assert_fails(read(""), ErrorKind::Unsupported, "an HDF5 file of a layout that is not known");
    assert_fails(read("input_format=fluent-hdf5"), ErrorKind::Unsupported, "it has no /meshes");
    assert_fails(read("input_format=cgns"), ErrorKind::Unsupported, "not CGNS");
}

#[test]
fn a_signature_goes_before_the_name_of_a_format_without_one() {
    let folder = Folder::new();
    folder.write(&read(DUCT), "a.ugrid.gz", "format=cgns");
    assert_eq!(folder.read("a.ugrid.gz").format(), Some("cgns"));
}

#[test]
fn input_format_passes_the_probes_by() {
    let folder = Folder::new();
    let cut = folder.put("grid.txt", "17 4 6");
    assert_fails(meshferry::read(&cut, &Options::new()), ErrorKind::Format, "one of the formats");
    assert_fails(
        meshferry::read(&cut, &options("input_format=UGRID")),
        ErrorKind::Format,
        "the seven counts",
    );
    assert_fails(Options::new().set("input_format", "vtu"), ErrorKind::Argument, "expected fluent, cgns");
}

#[test]
fn each_reader_takes_its_own_files_and_refuses_all_others() {
    let (folder, duct) = (Folder::new(), read(DUCT));
    let files = [
        ("a.msh", "fluent"),
        ("a.cgns", "cgns"),
        ("a.grd", "dfise"),
        ("a.b8.ugrid", "ugrid"),
        ("a.vtu", "vtu"),
    ];
    files.iter().for_each(|(name, _)| drop(folder.write(&duct, name, "")));
    folder.put("empty", "");
    for format in ["fluent", "cgns", "fluent-hdf5", "dfise", "ugrid"] {
        for (name, owner) in files.into_iter().chain([("empty", "none"), (".", "none")]) {
            let outcome = meshferry::read(folder.path(name), &options(&format!("input_format={format}")));
            if format == owner {
                assert_eq!(outcome.unwrap().format(), Some(owner), "{name} as {format}");
            } else {
                let error = outcome.unwrap_err();
                assert!(error.kind() != ErrorKind::Internal, "{name} as {format}: {error}");
                assert!(error.to_string().starts_with(folder.root().to_str().unwrap()), "{error}");
            }
        }
    }
}
