//! When two names mean one field, and the fields that a search puts together.

use crate::common::*;
use meshferry::ErrorKind::Argument;
use meshferry::Location::{CellNodes, Cells, Faces};
use meshferry::{Mesh, PatchKind};

fn pair() -> Mesh {
    let mut builder = cubes([2, 2, 1]);
    add_plane(&mut builder, [2, 2, 1], 0, true, ("left", 1, PatchKind::Inlet));
    add_plane(&mut builder, [2, 2, 1], 2, false, ("right", 2, PatchKind::Outlet));
    finish(builder)
}

fn add(mesh: &mut Mesh, name: &str, values: &[f64]) {
    mesh.add_field(name, Cells, Some(&[0, 2]), values.len() / 2, values).unwrap();
}

fn found<'m>(mesh: &'m Mesh, name: &str) -> &'m [f64] {
    mesh.find_field(name, Cells).unwrap().values()
}

fn names(mesh: &Mesh) -> Vec<&str> {
    mesh.fields().iter().map(|field| field.name()).collect()
}

#[test]
fn a_standard_name_and_its_synonym_are_one_field() {
    let mut mesh = pair();
    add(&mut mesh, "SV_P", &[1., 2.]);
    add(&mut mesh, "Temperature", &[3., 4.]);
    add(&mut mesh, "Pressure", &[5., 6.]);
    mesh.add_field("SV_T", Cells, Some(&[2, 0]), 1, &[8., 7.]).unwrap();
    assert_eq!(names(&mesh), ["SV_P", "Temperature"]);
    assert_eq!(
        ["SV_P", "Pressure", "Temperature"].map(|name| found(&mesh, name)),
        [[5., 6.], [5., 6.], [7., 8.]]
    );
}

#[test]
fn a_field_and_its_components_follow_each_other() {
    let mut mesh = pair();
    add(&mut mesh, "Q", &[1., 2., 3., 4., 5., 6., 7., 8.]);
    add(&mut mesh, "SV_U", &[1., 2.]);
    add(&mut mesh, "SV_V", &[3., 4.]);
    assert_eq!((found(&mesh, "Q_2"), found(&mesh, "Velocity")), (&[2., 6.][..], &[1., 3., 2., 4.][..]));
    let views = ["Q_2", "Velocity"].map(|name| found(&mesh, name).as_ptr());

    add(&mut mesh, "Q_2", &[-2., -6.]);
    add(&mut mesh, "Velocity", &[5., 7., 6., 8.]);
    assert_eq!(names(&mesh), ["Q", "SV_U", "SV_V"]);
    assert_eq!(
        (found(&mesh, "Q"), found(&mesh, "SV_V")),
        (&[1., -2., 3., 4., 5., -6., 7., 8.][..], &[7., 8.][..])
    );
    assert_eq!((found(&mesh, "Q_2"), found(&mesh, "Velocity")), (&[-2., -6.][..], &[5., 7., 6., 8.][..]));
    assert_eq!(["Q_2", "Velocity"].map(|name| found(&mesh, name).as_ptr()), views);

    // A third component makes it another shape, which stays in step with the two scalars.
    add(&mut mesh, "Velocity", &[1., 2., 3., 4., 5., 6.]);
    add(&mut mesh, "SV_U", &[0., 0.]);
    assert_eq!(
        (found(&mesh, "Velocity"), found(&mesh, "SV_V")),
        (&[0., 2., 3., 0., 5., 6.][..], &[2., 5.][..])
    );
    for absent in ["Q_0", "Q_5", "Q_02", "QX", "Velocity_1"] {
        assert_fails(mesh.find_field(absent, Cells), Argument, "no field at cells");
    }
}

#[test]
fn scalars_that_count_from_zero_make_no_field() {
    let mut mesh = pair();
    (1..=4).for_each(|number| add(&mut mesh, &format!("Y_{number}"), &[number as f64; 2]));
    assert_eq!(found(&mesh, "Y"), [1., 2., 3., 4., 1., 2., 3., 4.]);
    add(&mut mesh, "Y_0", &[0.; 2]);
    assert_fails(mesh.find_field("Y", Cells), Argument, "no field");
}

#[test]
fn a_field_that_was_added_patch_by_patch_is_one() {
    let mut mesh = pair();
    let [left, right] = [0, 1].map(|patch| mesh.patch_faces(patch).unwrap().to_vec());
    let on = |mesh: &Mesh, patch| mesh.patch_values(patch, mesh.find_field("heat", Faces).unwrap());
    mesh.add_field("heat", Faces, Some(&[right[1], right[0]]), 2, &[3., 4., 1., 2.]).unwrap();
    assert_eq!(on(&mesh, 1).unwrap(), [1., 2., 3., 4.]);
    assert_fails(on(&mesh, 0), Argument, "no value on 2 of the 2 faces of patch \"left\"");

    mesh.add_field("heat", Faces, Some(&left), 2, &[5., 6., 7., 8.]).unwrap();
    assert_eq!(mesh.find_field("heat", Faces).unwrap().ids().unwrap().len(), 4);
    mesh.add_field("heatY", Faces, Some(&right), 1, &[-2., -4.]).unwrap();
    assert_eq!([0, 1].map(|patch| on(&mesh, patch).unwrap()), [[5., 6., 7., 8.], [1., -2., 3., -4.]]);
    assert_eq!(mesh.patch_values(0, mesh.find_field("heatX", Faces).unwrap()).unwrap(), [5., 7.]);
    assert_eq!(names(&mesh), ["heat", "heat"]);
    add(&mut mesh, "heat", &[0.; 2]);
    assert_fails(mesh.patch_values(0, &mesh.fields()[2]), Argument, "expected one at faces");
}

#[test]
fn a_part_and_a_field_that_includes_it_stay_in_step() {
    let mut mesh = pair();
    let [left, right] = [0, 1].map(|patch| mesh.patch_faces(patch).unwrap().to_vec());
    let on =
        |mesh: &Mesh, name, patch| mesh.patch_values(patch, mesh.find_field(name, Faces).unwrap()).unwrap();
    let both = [&right[..], &left].concat();
    mesh.add_field("SV_P", Faces, None, 1, &vec![0.; mesh.faces().unwrap().len()]).unwrap();
    for name in ["SV_U", "SV_V"] {
        mesh.add_field(name, Faces, Some(&both), 1, &[0.; 4]).unwrap();
    }
    mesh.add_field("Pressure", Faces, Some(&left), 1, &[1., 2.]).unwrap();
    mesh.add_field("VelocityY", Faces, Some(&left), 1, &[3., 4.]).unwrap();
    let restarted = round_trip(&mesh, "a.cgns", "").0;
    for mesh in [&mesh, &restarted] {
        assert_eq!([0, 1].map(|patch| on(mesh, "Pressure", patch)), [[1., 2.], [0., 0.]]);
        assert_eq!(on(mesh, "Velocity", 0), [0., 3., 0., 4.]);
    }
    mesh.add_field("SV_V", Faces, Some(&both), 1, &[5., 6., 7., 8.]).unwrap();
    assert_eq!(field(&mesh, "VelocityY").values(), [7., 8.]);

    // Two materials may disagree at the nodes that they share.
    mesh.add_field("Doping", meshferry::Location::Nodes, Some(&[0, 1]), 1, &[1., 1.]).unwrap();
    mesh.add_field("Doping", meshferry::Location::Nodes, Some(&[1]), 1, &[2.]).unwrap();
    assert_eq!(mesh.fields()[mesh.fields().len() - 2].values(), [1., 1.]);
}

#[test]
fn a_cell_has_a_row_for_each_of_its_nodes() {
    let mut mesh = pair();
    mesh.add_field("u", CellNodes, Some(&[3, 1]), 1, &[1.; 16]).unwrap();
    let ids = mesh.fields()[0].ids().unwrap().to_vec();
    assert_eq!(ids, [[3; 8], [1; 8]].concat());
    mesh.add_field("u", CellNodes, Some(&ids), 1, &[2.; 16]).unwrap();
    assert_eq!((mesh.fields().len(), mesh.find_field("u", CellNodes).unwrap().values()), (1, &[2.; 16][..]));
    assert_fails(mesh.add_field("v", CellNodes, None, 1, &[0.; 4]), Argument, "for 32 cell_nodes");
    assert_fails(mesh.add_field("v", CellNodes, Some(&[1, 2, 1]), 1, &[0.; 24]), Argument, "twice");
}

#[test]
fn a_dfise_function_can_be_set() {
    let (mut mesh, folder) = (pair(), Folder::new());
    mesh.add_field("E", Cells, None, 1, &[1.; 4]).unwrap();
    mesh.set_field_function(0, "ElectricField").unwrap();
    assert_fails(mesh.set_field_function(1, "Doping"), Argument, "no field 1");
    assert_warnings(&folder.write(&mesh, "a.dat", "format=dfise-data"), &[]);
    assert!(folder.text("a.dat").contains("function  = ElectricField"));
}

#[test]
fn nested_parts_find_each_other_among_many_cells() {
    let mut mesh = finish(cubes([10, 10, 10]));
    let parts: [&[i32]; 4] = [&[999, 0, 255, 256, 600], &[256, 255], &[999], &[600, 601, 602]];
    for (part, value) in parts.into_iter().zip([1., 2., 3., 4.]) {
        mesh.add_field("q", Cells, Some(part), 1, &vec![value; part.len()]).unwrap();
    }
    // The last part only overlaps the first.
    assert_eq!(mesh.fields()[0].values(), [3., 1., 2., 2., 1.]);
    mesh.add_field("q", Cells, Some(parts[0]), 1, &[5., 6., 7., 8., 9.]).unwrap();
    let values = Vec::from_iter(mesh.fields()[1..].iter().map(|field| field.values()));
    assert_eq!(values, [&[8., 7.][..], &[5.], &[4., 4., 4.]]);
}
