//! Solutions in .dat files.

use super::samples::{Described, fields, with_solution};
use crate::common::*;
use meshferry::ErrorKind::{Format, Topology, Unsupported};
use meshferry::Location;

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
    mesh.add_field("Velocity", Location::Cells, None, 3, &[0.; 9]).unwrap();
    meshferry::read_fields(&mut mesh, folder.path("a.dat"), &options("")).unwrap();
    assert_eq!(fields(&mesh)[0], ("Velocity", "Velocity", Location::Cells, None, &centres[..]));
}

#[test]
fn a_field_of_many_components_comes_back_and_omega_has_its_number() {
    let (folder, mut mesh) = (Folder::new(), finish(cubes([1, 1, 1])));
    let set = |mesh: &mut meshferry::Mesh, values: [f64; 4]| {
        mesh.add_field("Q", Location::Cells, None, 4, &values).unwrap()
    };
    set(&mut mesh, [1., 2., 3., 4.]);
    mesh.add_field("TurbulentDissipationRate", Location::Cells, None, 1, &[9.]).unwrap();
    folder.write(&mesh, "a.dat", "");
    assert!(folder.text("a.dat").contains("(300 (63 "));
    set(&mut mesh, [0.; 4]);
    meshferry::read_fields(&mut mesh, folder.path("a.dat"), &options("")).unwrap();
    assert_eq!((mesh.fields().len(), mesh.fields()[0].values()), (2, &[1., 2., 3., 4.][..]));

    // Version 0.1.0 counted the components from 0. They must not land in the wrong ones.
    let old = (1..=4)
        .fold(folder.text("a.dat"), |text, at| text.replace(&format!("Q_{at}"), &format!("Q_{}", at - 1)));
    meshferry::read_fields(&mut mesh, folder.put("old.dat", old), &options("")).unwrap();
    assert_eq!(
        (field(&mesh, "Q").values(), field(&mesh, "Q_0").values()),
        (&[1., 2., 3., 4.][..], &[1.][..])
    );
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
    let later = folder.put("a.dat", "(300 (1 10 1 0 1 9 9)(2))(300 (1 16 1 0 1 10 10)(3))");
    let written = || with_solution("strip.msh", folder.bytes("b.dat")).unwrap().fields()[0].values().to_vec();

    // The later field renews all of the earlier one, so nothing is lost.
    let mut mesh = with_solution("strip.msh", "(300 (1 10 1 0 1 9 9)(1))").unwrap();
    assert_warnings(&meshferry::read_fields(&mut mesh, &later, &options("")).unwrap(), &[]);
    assert_warnings(&folder.write(&mesh, "b.dat", ""), &[]);
    assert_eq!(written(), [2., 3.]);

    // The two only overlap.
    let earlier = "(300 (1 3 1 0 1 1 2)(8 9))(300 (1 10 1 0 1 9 9)(1))";
    let mut mesh = with_solution("strip.msh", earlier).unwrap();
    assert_warnings(
        &meshferry::read_fields(&mut mesh, &later, &options("")).unwrap(),
        &["beside an earlier field"],
    );
    assert_warnings(&folder.write(&mesh, "b.dat", ""), &["dropped \"SV_P\" in zone 10"]);
    assert_eq!(written(), [8., 9., 2., 3.]);
}
