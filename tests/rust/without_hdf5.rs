//! A build without HDF5 writes CGNS as ADF, and says what it lacks for anything else.

use crate::cgns::trees::grow;
use crate::common::*;
use meshferry::ErrorKind::Unsupported;
use meshferry::cgns::{Container, Series, Tree};

const LACK: &str = "built without the feature hdf5";

#[test]
fn cgns_in_hdf5_is_refused() {
    let folder = Folder::new();
    run_python(&folder, "write_containers.py", &[]);
    for path in [folder.path("deflated.cgns"), folder.put("a.cgns.gz", gzip(&folder.bytes("deflated.cgns")))]
    {
        assert_fails(meshferry::read(&path, &options("")), Unsupported, LACK);
        assert_fails(Tree::open(&path, &options("")), Unsupported, LACK);
        assert_fails(meshferry::convert(&path, folder.path("a.adf"), &options("")), Unsupported, LACK);
    }
}

#[test]
fn fluent_in_hdf5_is_refused() {
    let (folder, mut mesh) = (Folder::new(), parse("a.cas", data("refined.cas")));
    run_python(&folder, "write_cff.py", &[]);
    assert_fails(meshferry::read(folder.path("refined.cas.h5"), &options("")), Unsupported, LACK);
    let solution = meshferry::read_fields(&mut mesh, folder.path("refined.dat.h5"), &options(""));
    assert_fails(solution, Unsupported, LACK);
}

#[test]
fn writing_hdf5_is_refused_and_leaves_the_old_file() {
    let (folder, duct, hdf5) = (Folder::new(), read(DUCT), options("container=hdf5"));
    let path = folder.put("a.cgns", "old");
    assert_fails(meshferry::write(&duct, &path, &hdf5), Unsupported, LACK);
    assert_fails(grow("", "").save(&path, &hdf5), Unsupported, LACK);
    assert_eq!(folder.names(), ["a.cgns"]);
    let step = Series::create(&path, &hdf5).and_then(|mut series| series.write_mesh(&duct, 0.0, 1));
    assert_fails(step, Unsupported, LACK);
    assert_eq!(folder.text("a.cgns"), "old");
}

#[test]
fn a_cgns_name_gives_adf() {
    let folder = Folder::new();
    folder.write(&read(DUCT), "a.cgns", "");
    assert_eq!(folder.open("a.cgns").container(), Some(Container::Adf));
}
