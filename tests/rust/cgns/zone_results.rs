//! A zone's results, written into the tree that it came from.

use super::trees::{CONTAINERS, at, block, dump, grow, names, ramp};
use crate::common::*;
use meshferry::ErrorKind::{Argument, Unsupported};
use meshferry::cgns::GridLocation::{self, CellCenter, Vertex};
use meshferry::cgns::{DataType, Series, Tree, Zone};

const STEPS: &str = "  * BaseIterativeData_t 3\n    TimeValues DataArray_t 0.5 1.5 2.5\n";

/// A zone of 2 x 1 cells with these children.
fn tree_with(of_base: &str, of_zone: &str) -> Tree {
    grow(&format!("Base CGNSBase_t 2 2\n{of_base}{}{of_zone}", block("A", &[3, 2], |[i, j, _]| [i, j])), "")
}

fn solution(name: &str, density: f64) -> String {
    format!(
        "    {name} FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      Density DataArray_t {density:?} {density:?}\n"
    )
}

fn pointers(names: &str) -> String {
    format!("    * ZoneIterativeData_t\n      FlowSolutionPointers DataArray_t \"{names}\"\n")
}

fn zone_in(tree: &Tree, settings: &str) -> Zone {
    at(tree, "Base/A").read_zone(&options(settings)).unwrap()
}

/// Reads the zone, gives it the fields, and writes it back twice. Returns the first warnings.
#[track_caller]
fn update(tree: &mut Tree, settings: &str, fields: &[(&str, GridLocation, usize, &[f64])]) -> Vec<String> {
    let (node, mut zone) = (at(tree, "Base/A").id(), zone_in(tree, settings));
    fields
        .iter()
        .for_each(|&(name, at, count, values)| zone.add_field(name, at, &[], count, values).unwrap());
    let warnings = tree.set_zone_fields(node, &zone, &options(settings)).unwrap();
    let once = dump(tree.root());
    tree.set_zone_fields(node, &zone, &options(settings)).unwrap();
    assert_eq!(dump(tree.root()), once);
    warnings
}

/// The first density of each step, on which VTK and we agree.
#[track_caller]
fn densities(folder: &Folder, tree: &Tree) -> Vec<f64> {
    folder.save(tree, "out.cgns", "");
    let (saved, steps) = (folder.open("out.cgns"), folder.read_with_vtk("out.cgns"));
    let density = |(step, shown): (usize, &serde_json::Value)| {
        let zone = zone_in(&saved, &format!("step={}", step + 1));
        let own = zone.find_field("Density", CellCenter).unwrap().array().values();
        assert_eq!(reals(&shown["zones"][0]["cell_data"]["Density"]), own);
        own[0]
    };
    steps.iter().enumerate().map(density).collect()
}

#[test]
fn results_go_among_the_arrays_that_are_there() {
    let flow = "    Flow FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      * Rind_t 1 0 0 0
      Pressure DataArray_t R4:9 1 2\n        * DataConversion_t 2.0 0.0\n      Mach DataArray_t R4:9 0.1 0.2
      VelocityX DataArray_t R4:9 1 2\n      VelocityY DataArray_t R4:9 0 0\n    Note Descriptor_t \"mine\"\n";
    let (folder, mut tree) = (Folder::new(), tree_with("", flow));
    let (mach, pressure) =
        (dump(at(&tree, "Base/A/Flow"))[4].clone(), at(&tree, "Base/A/Flow/Pressure").id());
    let fields = [
        ("SV_P", CellCenter, 1, &[0.1, 0.3][..]),
        ("Velocity", CellCenter, 2, &[0.7, 0.0, 0.9, 0.0]),
        ("Entropy", CellCenter, 1, &[4.0, 5.0]),
        ("Temperature", Vertex, 1, &ramp(6)),
    ];
    assert_warnings(
        &update(&mut tree, "", &fields),
        &[
            "filled the rind planes of \"Entropy\"",
            "DataConversion of \"Pressure\"",
            "kept the old values in the rind",
        ],
    );
    assert_eq!(tree.node(pressure).unwrap().read::<f64>().unwrap(), [9.0, 0.1, 0.3]);
    assert!(mach.contains("Mach") && dump(at(&tree, "Base/A/Flow")).contains(&mach));
    assert_eq!(names(at(&tree, "Base/A"))[2..], ["Flow", "Note", "VertexSolution"]);
    for container in CONTAINERS {
        folder.save(&tree, "out.cgns", container);
        folder.assert_valid_cgns("out.cgns");
        let shown = &folder.read_with_vtk("out.cgns")[0]["zones"][0];
        assert_eq!(reals(&shown["cell_data"]["Velocity"]), [0.7, 0.0, 0.0, 0.9, 0.0, 0.0]);
        assert_eq!(reals(&shown["cell_data"]["Entropy"]), [4.0, 5.0]);
        assert_eq!(reals(&shown["point_data"]["Temperature"]), ramp(6));
    }
}

#[test]
fn only_the_step_that_is_meant_changes() {
    let folder = Folder::new();
    let [one, two, three] = [1, 2, 3].map(|number| solution(&format!("S{number}"), number.into()));
    for (children, step, expected) in [
        (format!("{one}{two}{three}{}", pointers("S1|S2|S3")), "", [1.0, 2.0, 7.0]),
        (format!("{one}{three}{}", pointers("S1|S1|S3")), "step=2", [1.0, 7.0, 3.0]),
        (format!("{one}    L -> :/Base/A/S1\n{three}{}", pointers("S1|L|S3")), "step=2", [1.0, 7.0, 3.0]),
        (format!("{one}    L -> :/Base/A/S1\n{three}{}", pointers("S1|L|S3")), "step=1", [7.0, 1.0, 3.0]),
        (format!("{one}{two}{three}"), "step=2", [1.0, 7.0, 3.0]),
        (solution("Only", 1.0), "", [7.0; 3]),
    ] {
        let mut tree = tree_with(STEPS, &children);
        assert_warnings(&update(&mut tree, step, &[("Density", CellCenter, 1, &[7.0, 8.0])]), &[]);
        assert_eq!(densities(&folder, &tree), expected, "{children}");
        folder.assert_valid_cgns("out.cgns");
    }
}

#[test]
fn a_step_gets_a_solution_where_it_has_none() {
    let children = solution("S", 1.0) + &pointers("S|S|S");
    let (folder, mut tree) = (Folder::new(), tree_with(STEPS, &children));
    update(&mut tree, "", &[("Temperature", Vertex, 1, &ramp(6))]);
    assert_eq!(densities(&folder, &tree), [1.0; 3]);
    folder.assert_valid_cgns("out.cgns");
    let steps = folder.read_with_vtk("out.cgns");
    assert_eq!(reals(&steps[2]["zones"][0]["point_data"]["Temperature"]), ramp(6));
    assert!(steps[1]["zones"][0]["point_data"]["Temperature"].is_null());
}

#[test]
fn vtk_offers_the_new_fields_of_a_late_step() {
    let children = String::from_iter((1..=5).map(|number| solution(&format!("S{number}"), number.into())));
    let steps = "  * BaseIterativeData_t 5\n    TimeValues DataArray_t 0.5 1.5 2.5 3.5 4.5\n";
    let (folder, mut tree) = (Folder::new(), tree_with(steps, &(children + &pointers("S1|S2|S3|S4|S5"))));
    let fields = [("Temperature", Vertex, 1, &ramp(6)[..]), ("Mach", CellCenter, 1, &[0.5; 2])];
    assert_warnings(&update(&mut tree, "", &fields), &["put the solutions with new fields first"]);
    assert_eq!(densities(&folder, &tree), [1.0, 2.0, 3.0, 4.0, 5.0]);
    let shown = &folder.read_with_vtk("out.cgns")[4]["zones"][0];
    assert_eq!(
        (reals(&shown["point_data"]["Temperature"]), reals(&shown["cell_data"]["Mach"])),
        (ramp(6), vec![0.5; 2])
    );
}

#[test]
fn a_linked_solution_of_an_unstructured_zone_is_copied_and_its_file_left_alone() {
    let (folder, mesh) = (Folder::new(), finish(cubes([2, 1, 1])));
    let mut series = Series::create(folder.path("run.cgns"), &options("zone=A")).unwrap();
    folder.write(&mesh, "mesh.cgns", "zone=A");
    let mut state = folder.open("mesh.cgns");
    for time in [1.0, 2.0] {
        update(&mut state, "", &[("Density", CellCenter, 1, &[time; 2]), ("Mach", CellCenter, 1, &[0.5; 2])]);
        series.write_tree(&state, time, 0).unwrap();
    }
    let mut tree = folder.open("run.cgns");
    update(&mut tree, "", &[("Density", CellCenter, 1, &[7.0, 8.0])]);
    assert_eq!(densities(&folder, &tree), [1.0, 7.0]);
    folder.assert_valid_cgns("out.cgns");
    assert_eq!(field(&folder.read("out.cgns"), "Mach").values(), [0.5; 2]);
    assert_eq!(field(&folder.read("run.cgns"), "Density").values(), [2.0; 2]);
}

#[test]
fn names_that_need_respelling_and_earlier_solutions_do_not_multiply() {
    let mut tree = tree_with("", &(solution("Start", 1.0) + &solution("End", 2.0)));
    let fields = [("Density", CellCenter, 1, &[7.0; 2][..]), ("phase-2/Q", CellCenter, 4, &ramp(8))];
    let warnings = update(&mut tree, "", &fields);
    assert!(warnings[0].contains("VTK shows only the first solution"), "{warnings:?}");
    update(&mut tree, "", &[("phase-2/Q_2", CellCenter, 1, &[-1.0; 2])]);
    let again = zone_in(&tree, "");
    assert_eq!(again.find_field("phase-2/Q", CellCenter).unwrap().array().values()[..3], [0.0, -1.0, 2.0]);
    assert_eq!((names(at(&tree, "Base/A/Start")).len(), names(at(&tree, "Base/A/End")).len()), (6, 2));
    let first = |name: &str| at(&tree, &format!("Base/A/{name}/Density")).read::<f64>().unwrap()[0];
    assert_eq!((first("Start"), first("End")), (1.0, 7.0));
}

#[test]
fn a_failure_changes_nothing() {
    let mut tree = tree_with(STEPS, &(solution("S", 1.0) + &pointers("S|S|S")));
    let (node, before, mut zone) = (at(&tree, "Base/A").id(), dump(tree.root()), zone_in(&tree, ""));
    zone.add_field("Density", CellCenter, &[], 1, &[0.1; 2]).unwrap();
    let single = options("precision=single");
    assert_fails(tree.set_zone_fields(node, &zone, &options("step=4")), Argument, "no step 4");
    assert_fails(
        tree.set_zone_fields(node, &zone, &options("precision=single strict=true")),
        Unsupported,
        "rounded",
    );
    assert_fails(tree.set_zone_fields(at(&tree, "Base").id(), &zone, &single), Argument, "expected Zone_t");
    assert_fails(
        tree.set_zone_fields(node, &Zone::new("B", &[2, 3], 0).unwrap(), &single),
        Argument,
        "[2, 3] vertices",
    );
    zone.add_field("Huge", Vertex, &[], 1, &[1e300; 6]).unwrap();
    assert!(tree.set_zone_fields(node, &zone, &single).is_err());
    assert_eq!(dump(tree.root()), before);

    zone.add_field("Huge", Vertex, &[], 1, &[1.0; 6]).unwrap();
    tree.set_zone_fields(node, &zone, &single).unwrap();
    assert_eq!(at(&tree, "Base/A/SAtStep3/Density").data_type().unwrap(), DataType::F32);
}
