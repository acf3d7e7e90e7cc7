//! A zone's fields under all their names, on flat blocks too, and what stays behind when a zone moves.

use super::trees::{BASE, CONTAINERS, at, block, dump, grow, ramp};
use crate::common::*;
use meshferry::ErrorKind::{Argument, Unsupported};
use meshferry::cgns::GridLocation::{CellCenter, Vertex};
use meshferry::cgns::{Series, Tree, Zone};

fn box_of(sizes: [usize; 3]) -> Zone {
    let mut zone = Zone::new("A", &sizes, 0).unwrap();
    let xyz = lattice(sizes).flat_map(|(k, j, i)| [i, j, k].map(|index| index as f64));
    zone.set_coordinates(3, &[], &Vec::from_iter(xyz)).unwrap();
    zone
}

fn tree_of(zone: &Zone) -> Tree {
    let mut tree = grow(BASE, "");
    tree.add_zone(at(&tree, "Base").id(), zone, &options("")).unwrap();
    tree
}

fn zone_in(tree: &Tree) -> Zone {
    at(tree, "Base/A").read_zone(&options("")).unwrap()
}

fn on_cells<'z>(zone: &'z Zone, name: &str) -> &'z [f64] {
    zone.find_field(name, CellCenter).unwrap().array().values()
}

#[test]
fn fields_of_any_shape_come_back_from_a_series_and_do_not_multiply() {
    let (folder, mut zone) = (Folder::new(), box_of([3, 2, 2]));
    let shapes = [("Pressure", 1), ("Plane", 2), ("Velocity", 3), ("Q", 5), ("R", 12)];
    for restart in 0..3 {
        let values =
            |count: usize| Vec::from_iter(ramp(2 * count).iter().map(|value| value + f64::from(restart)));
        shapes
            .iter()
            .for_each(|&(name, count)| zone.add_field(name, CellCenter, &[], count, &values(count)).unwrap());
        let mut series = Series::resume(folder.path("run.cgns"), &options("")).unwrap();
        series.write_tree(&tree_of(&zone), restart.into(), 0).unwrap();
        zone = zone_in(&folder.open("run.cgns"));
        assert_eq!(zone.fields().len(), 23);
        for (name, count) in shapes {
            let found = zone.find_field(name, CellCenter).unwrap();
            assert_eq!(
                (found.name(), found.array().components(), found.array().values()),
                (name, count, &values(count)[..])
            );
        }
    }
    assert_fails(zone.find_field("Velocity", Vertex), Argument, "Velocity");
    assert_fails(zone.add_field("Q", CellCenter, &[], 4, &[0.0; 8]), Argument, "has 5 components");
}

#[test]
fn an_update_under_any_name_reaches_all_the_others() {
    let mut zone = box_of([3, 2, 2]);
    zone.add_field("Q", CellCenter, &[], 4, &ramp(8)).unwrap();
    zone.add_field("SV_U", CellCenter, &[], 1, &[1.0, 2.0]).unwrap();
    zone.add_field("VelocityY", CellCenter, &[], 1, &[3.0, 4.0]).unwrap();
    assert_eq!(
        (on_cells(&zone, "Q_2"), on_cells(&zone, "Velocity")),
        (&[1.0, 5.0][..], &[1.0, 3.0, 2.0, 4.0][..])
    );
    let view = on_cells(&zone, "Q_2").as_ptr();

    zone.add_field("Q_2", CellCenter, &[], 1, &[-1.0, -5.0]).unwrap();
    zone.add_field("Velocity", CellCenter, &[], 3, &ramp(6)).unwrap();
    assert_eq!((on_cells(&zone, "Q_2").as_ptr(), on_cells(&zone, "Q_2")), (view, &[-1.0, -5.0][..]));
    assert_eq!((on_cells(&zone, "Q")[5], on_cells(&zone, "SV_U")), (-5.0, &[0.0, 3.0][..]));
    assert_eq!(on_cells(&zone, "Velocity"), ramp(6));
    assert_eq!(
        Vec::from_iter(zone.fields().iter().map(|field| field.name())),
        ["Q", "SV_U", "VelocityY", "VelocityZ"]
    );

    assert_fails(zone.add_field("Velocity", CellCenter, &[1, 0, 0, 0, 0, 0], 3, &[9.0; 9]), Argument, "rind");
    assert_fails(zone.find_field("Q_5", CellCenter), Argument, "Q_5");
    assert_eq!(on_cells(&zone, "Velocity"), ramp(6));
}

#[test]
fn a_block_that_is_one_vertex_thick_has_cell_fields() {
    let folder = Folder::new();
    for (sizes, container) in [[3, 2, 1], [3, 1, 2], [1, 3, 1]].into_iter().zip(CONTAINERS.iter().cycle()) {
        let mut zone = box_of(sizes);
        let mut bare = tree_of(&zone);
        zone.add_field("Density", CellCenter, &[], 1, &[5.0, 6.0]).unwrap();
        let warnings = bare.set_zone_fields(at(&bare, "Base/A").id(), &zone, &options("")).unwrap();
        assert_warnings(&warnings, &[]);
        folder.save(&bare, "later.cgns", container);
        folder.save(&tree_of(&zone), "flat.cgns", container);
        Series::create(folder.path("run.cgns"), &options(""))
            .unwrap()
            .write_tree(&tree_of(&zone), 0.0, 0)
            .unwrap();
        for name in ["later.cgns", "flat.cgns", "run.cgns"] {
            assert_eq!(on_cells(&zone_in(&folder.open(name)), "Density"), [5.0, 6.0]);
            assert_eq!(field(&folder.read(name), "Density").values(), [5.0, 6.0]);
        }
        assert!(folder.open("flat.cgns").check().unwrap().findings().is_empty());
        assert_eq!(dump(folder.open("later.cgns").root()), dump(folder.open("flat.cgns").root()));
        assert_eq!(reals(&folder.read_with_vtk("flat.cgns")[0]["zones"][0]["sizes"]).len(), 2);
        // It objects to any such block, with or without fields.
        let said = run(&folder, "bash", &["-c", "cgnscheck -w0 flat.cgns; true"]);
        let mut errors = said.lines().filter(|line| line.contains("ERROR"));
        assert!(
            said.contains("checking complete") && errors.all(|line| line.contains("-direction")),
            "{said}"
        );
    }
}

#[test]
fn flat_cells_keep_their_rind_and_take_new_values() {
    let mut zone = box_of([3, 2, 1]);
    zone.add_field("Density", CellCenter, &[1, 0, 0, 0, 1, 1], 1, &ramp(9)).unwrap();
    let mut tree = tree_of(&zone);
    assert_eq!(on_cells(&zone_in(&tree), "Density"), [4.0, 5.0]);
    let mut whole = at(&tree, "Base/A").read_zone(&options("rind=true")).unwrap();
    assert_eq!(
        (on_cells(&whole, "Density"), whole.fields()[0].array().rind()),
        (&ramp(9)[..], [[1, 0], [0, 0], [1, 1]])
    );
    for name in ["Density", "Mach"] {
        whole.add_field(name, CellCenter, &[1, 0, 0, 0, 1, 1], 1, &[7.0; 9]).unwrap();
    }
    assert_warnings(&tree.set_zone_fields(at(&tree, "Base/A").id(), &whole, &options("")).unwrap(), &[]);
    assert_eq!([on_cells(&zone_in(&tree), "Density"), on_cells(&zone_in(&tree), "Mach")], [[7.0; 2]; 2]);
    assert!(tree.check().unwrap().findings().is_empty());
}

#[test]
fn a_zone_that_moves_to_another_tree_names_what_stays() {
    let inherited = "  * DimensionalUnits_t \"Kilogram|Meter|Null|Null|Radian\"\n  * ReferenceState_t\n";
    let source = grow(
        &format!(
            "Base CGNSBase_t 1 1\n{inherited}  * BaseIterativeData_t 3\n    TimeValues DataArray_t 0.5 1.5 2.5\n{}    Flow FlowSolution_t
      * Rind_t 1 0\n      Density DataArray_t 0.5 1.5 2.5\n        * DataConversion_t 2.0 0.0\n    * ZoneBC_t\n      in BC_t \"BCInflow\"
        PointRange IndexRange_t 1 1\n        Set BCDataSet_t \"BCInflow\"",
            block("A", &[2], |[i, ..]| [i])
        ),
        "",
    );
    let mut bare = grow("Base CGNSBase_t 1 1", "");
    let (base, zone) = (at(&bare, "Base").id(), zone_in(&source));
    assert_fails(bare.add_zone(base, &zone, &options("strict=true")), Unsupported, "behind");
    assert_warnings(
        &bare.add_zone(base, &zone, &options("")).unwrap().1,
        &[
            "left the nodes BCDataSet_t, DataConversion_t, ReferenceState_t of zone \"A\" behind",
            "the units Kilogram of",
            "the times and 2 other steps",
            "the rind planes",
        ],
    );
    let mut alike = grow(&format!("Base CGNSBase_t 1 1\n{inherited}"), "");
    let whole = at(&source, "Base/A").read_zone(&options("rind=true")).unwrap();
    let (_, warnings) = alike.add_zone(at(&alike, "Base").id(), &whole, &options("")).unwrap();
    assert_warnings(&warnings, &["DataConversion_t of", "2 other steps"]);

    let mut again = grow("Base CGNSBase_t 1 1", "");
    assert_warnings(&again.add_zone(at(&again, "Base").id(), &zone_in(&bare), &options("")).unwrap().1, &[]);
}
