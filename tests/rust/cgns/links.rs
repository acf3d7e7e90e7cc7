//! Links within and between CGNS files.

use super::trees::{CONTAINERS, at, dump, grow, names, ramp, with_ramp};
use crate::common::*;
use meshferry::ErrorKind;
use meshferry::cgns::{Container, Data};

#[test]
fn links_lead_within_and_between_files() {
    for &container in CONTAINERS {
        let folder = Folder::new();
        std::fs::create_dir(folder.path("grids")).unwrap();
        folder.save(&grow("Far Mine 7\n  Deep Mine 8", ""), "grids/far.cgns", container);
        folder.save(&grow("Near -> far.cgns:/Far", ""), "grids/near.cgns", container);
        let text = "Top Mine 1\n  Out -> grids/near.cgns:/Near\nIn -> :/Top/Out/Deep\nBare -> :Top";
        assert_warnings(&folder.save(&grow(text, ""), "top.cgns", container), &[]);

        let mut tree = folder.open("top.cgns");
        let deep = at(&tree, "Bare/Out/Deep");
        assert_eq!((deep.path(), deep.read::<i32>().unwrap()), ("/Bare/Out/Deep".into(), vec![8]));
        assert_eq!(
            (at(&tree, "In").label().unwrap(), at(&tree, "In").link()),
            ("Mine", Some(("", "/Top/Out/Deep")))
        );
        assert_eq!(
            (deep.parent().unwrap().name(), deep.find("../../Out/Deep").unwrap().id()),
            ("Out", deep.id())
        );
        assert!(run(&folder, "cgnslist", &["-f", "grids/near.cgns"]).contains("Deep"));

        let elsewhere = Folder::new();
        assert_warnings(
            &elsewhere.save(&tree, "moved.cgns", container),
            &["/Top/Out links to grids/near.cgns, which is not"],
        );
        assert_warnings(&elsewhere.save(&tree, "whole.cgns", "links=embed"), &[]);
        assert_eq!(dump(elsewhere.open("whole.cgns").root()), dump(tree.root()));
        for other in CONTAINERS.iter().filter(|&&other| other != container) {
            assert_warnings(&folder.save(&tree, "other.cgns", other), &["libcgns cannot follow"]);
            assert_eq!(dump(folder.open("other.cgns").root()), dump(tree.root()));
        }

        let (deep, out) = (deep.id(), at(&tree, "Top/Out").id());
        assert_fails(tree.delete(deep), ErrorKind::Argument, "below a link");
        assert_fails(tree.add(out, None, "Mine", Data::empty()), ErrorKind::Argument, "it is a link");
        tree.set_link(out, "", "/CGNSLibraryVersion").unwrap();
        assert_fails(tree.node(deep), ErrorKind::Argument, "was deleted");
    }
}

#[test]
fn a_broken_link_is_an_error_only_when_followed() {
    for &container in CONTAINERS {
        let folder = Folder::new();
        let text = "Lost -> gone.cgns:/Base\nStray -> :/No/Such\nPing -> :/Pong\nPong -> b.cgns:/Back\nTop Mine\n  Up -> :/Top";
        folder.save(&grow(text, ""), "a.cgns", container);
        folder.save(&grow("Back -> a.cgns:/Ping", ""), "b.cgns", container);
        let tree = folder.open("a.cgns");
        assert_eq!(names(tree.root()).len(), 6);
        assert_fails(
            at(&tree, "Lost").label(),
            ErrorKind::Io,
            "a.cgns: /Lost: the link to /Base in gone.cgns is broken",
        );
        assert_fails(
            at(&tree, "Stray").children(),
            ErrorKind::Format,
            "/Stray: the link to /No/Such is broken: there is no node \"No\"",
        );
        assert_fails(
            at(&tree, "Ping").read::<i32>(),
            ErrorKind::Format,
            "/Ping: the link to /Pong is part of a cycle",
        );
        assert_fails(
            at(&tree, "Top/Up").children(),
            ErrorKind::Format,
            "/Top/Up: the link to /Top leads back above itself",
        );
        assert_fails(tree.save(folder.path("c.cgns"), &options("links=embed")), ErrorKind::Io, "/Lost");
        assert_eq!(tree.check().unwrap().error_count(), 4);
    }
}

#[test]
fn links_that_double_the_tree_at_every_level_meet_a_limit() {
    let level =
        |n: usize| format!("  L{n} UserDefinedData_t\n    A -> :/Base/L{0}\n    B -> :/Base/L{0}\n", n + 1);
    let tree = grow(
        &format!("Base CGNSBase_t 3 3\n{}  L40 UserDefinedData_t", String::from_iter((0..40).map(level))),
        "",
    );
    assert_fails(tree.check(), ErrorKind::Limit, "links make its");
}

#[test]
fn saving_never_cuts_off_what_links_need() {
    let folder = Folder::new();
    folder.save(&with_ramp(&[4]), "grid.cgns", "container=adf");
    folder.save(&folder.open("grid.cgns"), "grid.cgns", "");
    assert_eq!(folder.open("grid.cgns").container(), Some(Container::Adf));

    folder.save(&grow("Ramp -> grid.cgns:/Ramp", ""), "flow.cgns", "container=adf");
    let flow = folder.open("flow.cgns");
    assert_fails(
        flow.save(folder.path("grid.cgns"), &options("")),
        ErrorKind::Argument,
        "which this would replace",
    );
    assert_warnings(
        &Folder::new().save(&flow, "grid.cgns", ""),
        &["/Ramp links to /Ramp in grid.cgns, which the new file does not hold"],
    );
    assert_eq!(at(&flow, "Ramp").read::<f64>().unwrap(), ramp(4));
    assert_warnings(&folder.save(&grow("A -> :/Gone", ""), "inner.cgns", ""), &["/A links to /Gone"]);
}
