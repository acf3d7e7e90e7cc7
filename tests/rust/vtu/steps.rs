//! Converting every step to a .pvd file.

use super::files_in;
use crate::common::*;
use meshferry::cgns::{NodeId, Tree};
use meshferry::{ErrorKind, Location, Series};

/// The time of each step, and the first cell's pressure then.
pub fn history(folder: &Folder, name: &str) -> Vec<(f64, f64)> {
    let steps = folder.read_with_vtk(name).into_iter();
    steps
        .map(|step| (step["time"].as_f64().unwrap(), reals(&step["zones"][0]["cell_data"]["Pressure"])[0]))
        .collect()
}

fn three_steps() -> Folder {
    let (folder, mut mesh) = (Folder::new(), read(DUCT));
    let mut series = Series::create(folder.path("run.cgns"), &options("")).unwrap();
    for step in [1.0, 2.0, 3.0] {
        mesh.add_field("Pressure", Location::Cells, None, 1, &[step; 10]).unwrap();
        series.write_mesh(&mesh, step / 4.0, 10 * step as i64).unwrap();
    }
    folder
}

#[test]
fn every_step_is_converted_from_the_mesh_or_from_a_solution() {
    let folder = three_steps();
    folder.write(&read(DUCT), "duct.ugrid", "");
    folder.write(&read(DUCT), "duct.cgns", "");
    let all = [(0.25, 1.0), (0.5, 2.0), (0.75, 3.0)];
    for (arguments, expected) in [
        ("run.cgns a.pvd", &all[..]),
        ("run.cgns a.pvd --set step=2", &all[1..2]),
        ("duct.cgns a.pvd --fields run.cgns", &all),
        ("duct.ugrid a.pvd --fields run.cgns --rename inlet=entry", &all),
    ] {
        let said = meshferry_in_shell(&folder, ":", &format!("convert {arguments}"));
        assert!(said.ends_with("status 0\n") && said.matches("kinds of the patches").count() == 1, "{said}");
        assert_eq!(said.contains("step"), expected.len() == 1, "{said}");
        assert_eq!(history(&folder, "a.pvd"), expected);
        assert_eq!(std::fs::read_dir(folder.path("a.pvd.steps")).unwrap().count(), expected.len());
    }
    assert!(folder.read_with_vtk("a.pvd").iter().all(|step| step["zones"].to_string().contains("\"entry\"")));
    assert_eq!(Series::resume(folder.path("a.pvd"), &options("")).unwrap().iterations(), [10, 20, 30]);
}

#[test]
fn iterations_or_numbers_stand_in_for_missing_times() {
    let folder = three_steps();
    let mut tree = Tree::open(folder.path("run.cgns"), &options("")).unwrap();
    for (array, what, first) in [("TimeValues", "iterations", 10.0), ("IterationValues", "numbers", 1.0)] {
        let base = tree.root().find("Base").unwrap().children().unwrap();
        let id: NodeId = base.iter().find_map(|child| child.find(array).ok()).unwrap().id();
        tree.delete(id).unwrap();
        tree.save(folder.path("bare.cgns"), &options("validate=false")).unwrap();
        let warnings =
            meshferry::convert(folder.path("bare.cgns"), folder.path("a.pvd"), &options("")).unwrap();
        assert!(warnings[0].ends_with(&format!("no times, so their {what} stand in")), "{warnings:?}");
        assert_eq!(history(&folder, "a.pvd"), [1.0, 2.0, 3.0].map(|step| (step * first, step)));
    }
}

#[test]
fn a_failure_at_the_last_step_leaves_all_as_it_was() {
    let (folder, no_solutions) = (three_steps(), &[""; 0]);
    folder.write(&read(DUCT), "old.pvd", "");
    let before = (files_in(&folder), folder.bytes("old.pvd"));
    for name in ["old.pvd", "new.pvd"] {
        let change =
            |mesh: &mut meshferry::Mesh| mesh.set_patch_name(50 * (mesh.steps().current.unwrap() / 2), "a");
        let outcome = meshferry::convert_with(
            folder.path("run.cgns"),
            no_solutions,
            folder.path(name),
            &options(""),
            change,
        );
        assert_fails(outcome, ErrorKind::Argument, "no patch 50");
    }
    assert_eq!((files_in(&folder), folder.bytes("old.pvd")), before);
}
