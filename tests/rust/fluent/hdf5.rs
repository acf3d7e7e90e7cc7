//! The HDF5 forms of Fluent meshes and solutions.

use super::samples::{Described, fields, with_solution};
use crate::common::*;
use meshferry::ErrorKind::{Format, Topology, Unsupported};
use meshferry::Location;

fn hdf5_files() -> Folder {
    let folder = Folder::new();
    run_python(&folder, "write_cff.py", &[]);
    folder
}

#[test]
fn an_hdf5_case_is_the_same_mesh_and_becomes_a_legacy_case() {
    let (folder, legacy) = (hdf5_files(), parse("a.cas", data("refined.cas")));
    let mut mesh = folder.read("refined.cas.h5");
    assert_warnings(mesh.warnings(), &["skipped /meshes/1/edges"]);
    assert_eq!(mesh.length_unit(), Some(0.0254));
    assert_eq!(mesh.setting_number(meshferry::Scope::Patch(3), "p").unwrap(), 5.0);
    assert_eq!((mesh.cell_nodes(), mesh.faces().unwrap()), (legacy.cell_nodes(), legacy.faces().unwrap()));
    assert_eq!((mesh.cell_tree(), mesh.face_tree()), (legacy.cell_tree(), legacy.face_tree()));
    assert_eq!(format!("{:?}", mesh.periodics()), format!("{:?}", legacy.periodics()));
    assert_eq!(
        mesh.patches().iter().map(|patch| patch.type_name()).collect::<Vec<_>>(),
        ["periodic", "shadow", "velocity-inlet", "outlet-vent"]
    );
    assert_warnings(&folder.write(&mesh, "a.cas", ""), &["dropped the unit of length, 0.0254 m"]);
    assert_same(&folder.read("a.cas"), &mesh);
    assert!(folder.text("a.cas").starts_with("(37 ((viscous? #t)))\n"));

    meshferry::read_fields(&mut mesh, folder.path("refined.dat.h5"), &options("")).unwrap();
    let expected: [Described; 2] = [
        ("SV_T", "Temperature", Location::Cells, None, &[300., 301., 302., 303., 304., 305.]),
        (
            "SV_WALL_SHEAR",
            "",
            Location::Faces,
            Some(&[7, 8, 9, 10, 15]),
            &[0., 1., 2., 3., 4., 5., 6., 7., 8., 9.],
        ),
    ];
    assert_eq!(fields(&mesh), expected);
}

#[test]
fn hdf5_overlaps_are_read_and_guessed_pairs_need_the_geometry() {
    let folder = hdf5_files();
    assert_eq!(folder.read("overlaps.cas.h5").overlaps().faces, [[15, 16], [15, 17]]);
    let mesh = folder.read("shuffled.cas.h5");
    assert_warnings(mesh.warnings(), &["/edges", "have no face pairs"]);
    assert!(mesh.periodics().is_empty() && round_trip(&mesh, "a.cas", "").0.periodics().is_empty());
}

#[test]
fn a_bad_hdf5_file_is_refused_with_the_path_inside_it() {
    let folder = hdf5_files();
    let read = |name: &str| meshferry::read(folder.path(name), &options(""));
    assert_fails(read("short.cas.h5"), Format, "/meshes/1/faces/nodes/1/nodes: found 43 values; expected 44");
    assert_fails(read("wild.cas.h5"), Format, "/meshes/1/faces: face 1 of zone 4 names node 63");
    assert_fails(
        read("vast.cas.h5"),
        Format,
        "/meshes/1/nodes/coords/1: the shape [1000000000000, 2] needs more bytes",
    );
    assert_fails(read("refined.dat.h5"), Unsupported, "a solution with no mesh");
    assert_fails(read("other.h5"), Unsupported, "a layout that is not known");
    assert_fails(try_read("a.cas.h5", &folder.bytes("refined.cas.h5")[..3000]), Format, "is it cut off?");
    assert_fails(
        with_solution("strip.msh", folder.bytes("refined.dat.h5")),
        Topology,
        "6 cells and 16 faces, in other zones, and the mesh has 3 cells",
    );
    assert_fails(
        meshferry::write(&crate::common::read(DUCT), folder.path("a.msh.h5"), &options("")),
        Unsupported,
        "not written",
    );
}
