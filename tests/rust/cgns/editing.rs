//! Adding and changing nodes under the rules of the standard.

use super::trees::{at, dump, every_node, grow, values};
use crate::common::*;
use meshferry::ErrorKind;
use meshferry::cgns::{Data, DataType, NodeId, Tree};

#[test]
fn faults_that_a_file_came_with_do_not_block_a_change() {
    let folder = Folder::new();
    folder.save(
        &grow("Base CGNSBase_t 3 3\n  Old Zone_t 4 1 0\n  Odd Odd_t 1 2", "validate=false"),
        "a.cgns",
        "",
    );
    let mut tree = folder.open("a.cgns");
    let base = at(&tree, "Base").id();
    tree.add(base, None, "Descriptor_t", Data::text("seen")).unwrap();
    folder.save(&tree, "b.cgns", "");
    assert_eq!(at(&folder.open("b.cgns"), "Base/Odd").read::<i32>().unwrap(), [1, 2]);
    tree.add(base, None, "Zone_t", values("4 1 0")).unwrap();
    assert_fails(
        tree.save(folder.path("c.cgns"), &options("")),
        ErrorKind::Argument,
        "c.cgns: /Base/Zone1: it has no ZoneType (1 new error",
    );
    folder.save(&tree, "c.cgns", "validate=false");
}

#[test]
fn new_nodes_get_the_standards_type_and_dimensions() {
    let tree = every_node();
    for (path, data_type, dimensions) in [
        ("Base/Gravity/GravityVector", DataType::F32, &[3][..]),
        ("Base/DimensionalUnits", DataType::Char, &[32, 5]),
        ("Base/Zone1", DataType::I32, &[3, 3]),
        ("Base/Zone1/GridCoordinates/CoordinateX", DataType::F64, &[2, 2, 2]),
        ("Base/Zone1/ZoneGridConnectivity/Round/PointListDonor", DataType::I32, &[3, 4]),
        ("Base/Zone1/ZoneIterativeData/FlowSolutionPointers", DataType::Char, &[32, 2]),
        ("Base/Tip/Faces/ParentElements", DataType::I32, &[1, 2]),
    ] {
        assert_eq!(
            (at(&tree, path).data_type().unwrap(), at(&tree, path).dimensions().unwrap()),
            (data_type, dimensions),
            "{path}"
        );
    }
}

#[test]
fn default_names_take_the_smallest_free_number() {
    for count in [3, 40] {
        let mut tree = grow("Base CGNSBase_t 3 3\n  Zone2 Zone_t 4 1 0", "");
        let base = at(&tree, "Base").id();
        let add = |tree: &mut Tree| {
            let zone = tree.add(base, None, "Zone_t", values("4 1 0")).unwrap();
            tree.node(zone).unwrap().name().to_owned()
        };
        assert_eq!(Vec::from_iter((0..count).map(|_| add(&mut tree)))[..3], ["Zone1", "Zone3", "Zone4"]);
        tree.delete(at(&tree, "Base/Zone3").id()).unwrap();
        tree.rename(at(&tree, "Base/Zone1").id(), "Wing").unwrap();
        assert_eq!(
            [add(&mut tree), add(&mut tree), add(&mut tree)],
            ["Zone1".into(), "Zone3".into(), format!("Zone{}", count + 2)]
        );
        assert_eq!(at(&tree, "Base").children_labelled("Zone_t").unwrap().len(), count + 3);
    }
}

#[test]
fn a_change_that_fails_changes_nothing() {
    let mut tree = every_node();
    let before = dump(tree.root());
    let [base, tip, class, x] =
        ["Base", "Base/Tip", "Base/DataClass", "Base/Tip/GridCoordinates/CoordinateX"]
            .map(|path| at(&tree, path).id());
    let argument = ErrorKind::Argument;
    for (name, fault) in [
        ("Tip", "already has a child named \"Tip\""),
        (&"é".repeat(17), "has 34 bytes"),
        ("a/b", "slash"),
        (" data", "blank"),
        ("", "empty"),
    ] {
        assert_fails(tree.add(base, Some(name), "Mine", Data::empty()), argument, fault);
        assert_fails(tree.add_link(base, name, "", "/Plane"), argument, fault);
        assert_fails(tree.rename(at(&tree, "Base/Air").id(), name), argument, fault);
    }
    assert_fails(tree.rename(class, "Class"), argument, "goes with the name DataClass");
    assert_fails(
        tree.set_data(class, Data::text("Metric")),
        argument,
        "/Base/DataClass: it holds \"Metric\"",
    );
    assert_fails(tree.set_data(x, values("1 2")), argument, "expected [4]");
    assert_fails(tree.add(tip, None, "Ordinal_t", values("0.5")), ErrorKind::Limit, "0.5 does not fit");
    assert_fails(
        tree.add(at(&tree, "Base/Gravity").id(), None, "DataArray_t", values("1")),
        argument,
        "needs its name: one of GravityVector",
    );
    assert_fails(tree.delete(NodeId::ROOT), argument, "the root");
    assert_eq!(dump(tree.root()), before);

    tree.set_data(x, values("7 8 7 7")).unwrap();
    assert_eq!(tree.node(x).unwrap().read::<f64>().unwrap(), [7.0, 8.0, 7.0, 7.0]);
    tree.delete(tip).unwrap();
    assert_fails(tree.node(x), argument, "was deleted");
    assert_fails(
        tree.root().find("Base/Tip/Cells"),
        argument,
        "/Base: there is no node \"Tip\"; it has About, DataClass",
    );
}
