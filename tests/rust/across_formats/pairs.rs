//! A conversion with solutions writes the `.dat` beside a mesh whose format has one.

use crate::common::*;
use meshferry::Location;

/// `in.cas` and `in.dat`: a polyhedron and a brick, whose pressures are their volumes.
fn case() -> Folder {
    let (folder, mut mesh) = (Folder::new(), finish(l_prism_and_cube()));
    mesh.add_field("Pressure", Location::Cells, None, 1, &[6., 2.]).unwrap();
    ["in.cas", "in.dat"].iter().for_each(|name| drop(folder.write(&mesh, name, "")));
    folder
}

fn convert(folder: &Folder, arguments: &str) -> String {
    meshferry_in_shell(folder, ":", &format!("convert {arguments}"))
}

fn contents(folder: &Folder) -> Vec<(String, Option<Vec<u8>>)> {
    folder.names().into_iter().map(|name| (name.clone(), std::fs::read(folder.path(&name)).ok())).collect()
}

#[test]
fn the_solution_fits_the_mesh_beside_it() {
    let folder = case();
    for (mesh, solution) in
        [("a.cas", "a.dat"), ("b.1.msh.gz", "b.1.dat.gz"), ("c.grd", "c.dat"), ("d.bnd", "d.dat")]
    {
        let split = if mesh.ends_with("bnd") { "keep" } else { "split" };
        let said = convert(&folder, &format!("in.cas {mesh} --fields in.dat --set polyhedra={split}"));
        assert!(said.ends_with("status 0\n") && !said.contains("dropped the fields"), "{said}");
        assert_eq!(folder.bytes(solution).starts_with(b"\x1f\x8b"), solution.ends_with(".gz"));
        let copy =
            meshferry::read_with_fields(folder.path(mesh), &[folder.path(solution)], &options("")).unwrap();
        let pressures = copy.find_field("Pressure", Location::Cells).unwrap().values();
        assert_close(&[pressures.iter().zip(volumes(&copy)).map(|(p, volume)| p * volume).sum()], &[40.0]);
    }
    assert!(folder.text("d.bnd").contains("boundary") && folder.names().len() == 10);
}

#[test]
fn a_solution_of_the_input_is_not_replaced() {
    let folder = case();
    let (old, _) = (folder.bytes("in.dat"), folder.put("other.dat", folder.bytes("in.dat")));
    std::os::unix::fs::symlink("in.dat", folder.path("link.dat")).unwrap();
    for (arguments, reason) in [
        ("in.grd --fields ./in.dat", "in.dat: did not write this file: it is an input"),
        ("link.grd --fields in.dat", "link.dat: did not write this file: it is an input"),
        ("in.grd --fields other.dat", "in.dat: did not write this file: it belongs to in.cas"),
    ] {
        let said = convert(&folder, &format!("in.cas {arguments}"));
        assert!(
            said.contains(reason) && said.contains("dropped the fields") && folder.bytes("in.dat") == old,
            "{said}"
        );
    }
}

#[test]
fn a_failure_of_either_file_writes_neither() {
    let folder = case();
    let mut mesh = folder.read("in.cas");
    mesh.add_field("Unheard of", Location::Cells, None, 1, &[1., 2.]).unwrap();
    folder.write(&mesh, "odd.cgns", "");
    ["old.cas", "old.dat", "blocked.cas"].iter().for_each(|name| drop(folder.put(name, "old")));
    std::fs::create_dir(folder.path("blocked.dat")).unwrap();
    let before = contents(&folder);
    for (arguments, phrase) in [
        ("old.cas --fields odd.cgns --set strict=true", "error: old.dat: strict=true forbids"),
        ("blocked.cas --fields in.dat", "error: blocked.dat: cannot write"),
    ] {
        let said = convert(&folder, &format!("in.cas {arguments}"));
        assert!(said.contains(phrase) && contents(&folder) == before, "{said}");
    }
}

#[test]
fn fields_that_no_solution_file_holds_leave_the_mesh_alone() {
    let (folder, mut mesh) = (Folder::new(), finish(cubes([1, 1, 1])));
    folder.write(&mesh, "in.ugrid", "");
    mesh.add_field("Pressure", Location::Nodes, None, 1, &[1.; 8]).unwrap();
    folder.write(&mesh, "in.cgns", "");
    let said = convert(&folder, "in.ugrid a.cas --fields in.cgns");
    assert!(said.contains("a.dat: did not write this file") && said.ends_with("status 0\n"), "{said}");
    assert!(folder.path("a.cas").exists() && !folder.path("a.dat").exists());
}
