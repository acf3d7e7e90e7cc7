//! Solutions in .dat files, and the HDF5 forms of meshes and solutions.

use crate::common::*;
use meshferry::ErrorKind::{Format, Topology, Unsupported};
use meshferry::{Location, Mesh};

/// For `refined.cas`, whose boundary faces come first in the file and last in the mesh.
const SOLUTION: &str = r#"(33 (7 22 13))
(37 ((flow-time 0)))
(0 "SV_P, domain 1, cell zone 2, 6 cells:")
(300 (1 2 1 0 1 1 6)(10 20 30 40 50 60))
(300 (1 9 1 0 1 7 7)(45))
(300 (1 7 1 0 1 17 18)(-1 -2))
(300 (1 6 1 0 1 16 16)(-3))
(0 "SV_NEW, domain 2, velocity-inlet zone 6, 1 faces:")
(300 (4242 6 2 0 1 16 16)
(1.5 2.5
))
(302 (1 1 1 1)(0.5))
"#;

fn with_solution(name: &str, content: impl AsRef<[u8]>) -> meshferry::Result<Mesh> {
    let mut mesh = parse("a.cas", data(name));
    meshferry::read_fields(&mut mesh, Folder::new().put("a.dat", content), &options(""))?;
    Ok(mesh)
}

type Described<'a> = (&'a str, &'a str, Location, Option<&'a [i32]>, &'a [f64]);

fn fields(mesh: &Mesh) -> Vec<Described<'_>> {
    mesh.fields()
        .iter()
        .map(|field| (field.name(), field.standard_name(), field.location(), field.ids(), field.values()))
        .collect()
}

#[test]
fn values_land_on_the_meshs_own_cells_and_faces() {
    let mesh = with_solution("refined.cas", SOLUTION).unwrap();
    let expected: [Described; 3] = [
        ("SV_P", "Pressure", Location::Cells, None, &[10., 20., 30., 40., 50., 60.]),
        ("SV_P", "Pressure", Location::Faces, Some(&[15, 16, 17]), &[-3., -1., -2.]),
        ("phase-2/SV_NEW", "", Location::Faces, Some(&[15]), &[1.5, 2.5]),
    ];
    assert_eq!(fields(&mesh), expected);

    let folder = Folder::new();
    for settings in ["", "binary=true", "binary=true precision=single"] {
        assert_warnings(&folder.write(&mesh, "a.dat", settings), &[]);
        assert_eq!(fields(&with_solution("refined.cas", folder.bytes("a.dat")).unwrap()), expected);
    }
    assert!(String::from_utf8_lossy(&folder.bytes("a.dat")).contains("(2300 (4242 6 2 0 1 16 16)"));
}

#[test]
fn face_values_follow_their_faces_into_the_table() {
    let mesh = with_solution("refined.cas", "(300 (18 4 1 0 1 1 4)(0.5 2 3.75 5.25))").unwrap();
    let (field, centroids) = (&mesh.fields()[0], &mesh.face_geometry().unwrap().centroids);
    let x: Vec<_> = field.ids().unwrap().iter().map(|&face| centroids[2 * face as usize]).collect();
    assert_eq!((field.name(), field.values()), ("SV_FLUX", &x[..]));
}

#[test]
fn a_solution_of_another_mesh_is_refused_with_both_counts() {
    let message = "a.dat: line 1: the solution is for another mesh: it has 7 cells, 22 faces and 13 nodes, \
        and the mesh has 3 cells, 10 faces and 8 nodes";
    assert_fails(with_solution("strip.msh", SOLUTION), Topology, message);
    assert_fails(
        with_solution("strip.msh", "(300 (1 2 1 0 1 1 4)(1 2 3 4))"),
        Topology,
        "the items 1 to 4 in a zone 2",
    );
}

#[test]
fn a_failed_read_adds_nothing_and_each_file_has_its_own_call() {
    let (folder, mut mesh) = (Folder::new(), parse("a.cas", data("refined.cas")));
    let cut = folder.put("a.dat", &SOLUTION[..SOLUTION.find("2.5").unwrap()]);
    assert_fails(
        meshferry::read_fields(&mut mesh, cut, &options("")),
        Format,
        "line 10: found the end of the file",
    );
    assert!(mesh.fields().is_empty());
    assert_fails(try_read("a.dat", SOLUTION), Unsupported, "a solution with no mesh");
    assert_fails(with_solution("strip.msh", data("strip.msh")), Unsupported, "this is a mesh or a case");
    assert_fails(meshferry::read_fields(&mut mesh, DUCT, &options("")), Unsupported, "holds no fields");
    assert_fails(
        meshferry::write(&mesh, folder.path("b.dat"), &options("")),
        Unsupported,
        "the mesh has none",
    );
    assert_eq!(folder.names(), ["a.dat"]);
}

#[test]
fn a_solvers_fields_stay_with_their_cells_when_zones_reorder_them() {
    let mut builder = cubes([3, 1, 1]);
    builder.add_region("ends", 1, &[0, 2]).unwrap();
    let (folder, mut mesh) = (Folder::new(), finish(builder));
    let centres = mesh.cell_geometry().unwrap().centroids.clone();
    mesh.add_field("Velocity", Location::Cells, None, 3, &centres).unwrap();
    mesh.add_field("soot", Location::Cells, Some(&[1, 2]), 1, &[7., 8.]).unwrap();
    mesh.add_field("height", Location::Nodes, None, 1, &[0.; 16]).unwrap();
    folder.write(&mesh, "a.cas", "");
    assert_warnings(
        &folder.write(&mesh, "a.dat", ""),
        &[
            "edges or regions: \"height\"",
            "to SV_U, SV_V, SV_W",
            "soot as user-defined scalar 0",
            "\"soot\" in zone 1, which they cover only in part",
        ],
    );
    assert!(folder.text("a.dat").contains("(300 (700 4 1 0 1 3 3)"));

    let mut copy = folder.read("a.cas");
    meshferry::read_fields(&mut copy, folder.path("a.dat"), &options("")).unwrap();
    assert_eq!(fields(&copy)[0], ("SV_U", "VelocityX", Location::Cells, None, &[0.5, 2.5, 1.5][..]));
    assert_eq!(fields(&copy)[3], ("soot", "", Location::Cells, Some(&[2][..]), &[7.][..]));
    // The solution also fits the mesh that the case was written from.
    meshferry::read_fields(&mut mesh, folder.path("a.dat"), &options("")).unwrap();
    assert_eq!(fields(&mesh)[3], ("SV_U", "VelocityX", Location::Cells, None, &[0.5, 1.5, 2.5][..]));
}

#[test]
fn a_flux_leaves_the_owner_in_the_mesh_and_c0_in_the_file() {
    let folder = Folder::new();
    let mut mesh = parse("a.cas", replaced(&data("strip.msh"), "5 1 1 0", "1 5 0 1"));
    let solution = folder.put("a.dat", "(37 ())(300 (18 10 1 0 1 9 9)(2.5))(300 (18 16 1 0 1 10 10)(2.5))");
    assert_warnings(
        &meshferry::read_fields(&mut mesh, solution, &options("")).unwrap(),
        &["skipped the sections 37"],
    );
    assert_eq!(mesh.fields()[0].values(), [-2.5, 2.5]);
    for (settings, face, flux) in
        [("", "\n1 5 0 1\n", "\n2.5\n"), ("grid_only=true", "\n5 1 1 0\n", "\n-2.5\n")]
    {
        folder.write(&mesh, "b.cas", settings);
        folder.write(&mesh, "b.dat", settings);
        assert!(
            folder.text("b.cas").contains(face) && folder.text("b.dat").contains(&format!(" 9 9)({flux}"))
        );
    }
}

#[test]
fn a_later_field_of_the_same_variable_is_the_one_written() {
    let folder = Folder::new();
    let mut mesh = with_solution("strip.msh", "(300 (1 10 1 0 1 9 9)(1))").unwrap();
    let later = folder.put("a.dat", "(300 (1 10 1 0 1 9 9)(2))(300 (1 16 1 0 1 10 10)(3))");
    assert_warnings(
        &meshferry::read_fields(&mut mesh, later, &options("")).unwrap(),
        &["beside an earlier field"],
    );
    assert_warnings(&folder.write(&mesh, "b.dat", ""), &["dropped \"SV_P\" in zone 10"]);
    assert_eq!(with_solution("strip.msh", folder.bytes("b.dat")).unwrap().fields()[0].values(), [2., 3.]);
}

fn hdf5_files() -> Folder {
    let folder = Folder::new();
    run_python(&folder, "write_cff.py", &[]);
    folder
}

#[cfg(feature = "hdf5")]
#[test]
fn an_hdf5_case_is_the_same_mesh_and_becomes_a_legacy_case() {
    let (folder, legacy) = (hdf5_files(), parse("a.cas", data("refined.cas")));
    let mut mesh = folder.read("refined.cas.h5");
    assert_warnings(mesh.warnings(), &["skipped /meshes/1/edges"]);
    assert_eq!(mesh.length_unit(), Some(0.0254));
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

#[cfg(feature = "hdf5")]
#[test]
fn hdf5_overlaps_are_read_and_guessed_pairs_need_the_geometry() {
    let folder = hdf5_files();
    assert_eq!(folder.read("overlaps.cas.h5").overlaps().faces, [[15, 16], [15, 17]]);
    let mesh = folder.read("shuffled.cas.h5");
    assert_warnings(mesh.warnings(), &["/edges", "have no face pairs"]);
    assert!(mesh.periodics().is_empty() && round_trip(&mesh, "a.cas", "").0.periodics().is_empty());
}

#[cfg(feature = "hdf5")]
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
    assert_fails(read("other.h5"), Unsupported, "not Fluent's");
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

#[cfg(not(feature = "hdf5"))]
#[test]
fn a_build_without_hdf5_says_so() {
    assert_fails(
        meshferry::read(hdf5_files().path("refined.cas.h5"), &options("")),
        Unsupported,
        "without the feature hdf5",
    );
}
