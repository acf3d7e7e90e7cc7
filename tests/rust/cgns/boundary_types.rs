//! Boundaries as VTK's reader takes them, with patches on.

use super::trees::{BASE, CONTAINERS, at, grow};
use crate::common::*;
use meshferry::Mesh;
use meshferry::PatchKind::{Inlet, Outlet, Wall};
use meshferry::cgns::{Data, Node, Series, Zone};
use serde_json::{Value, json};

fn blocks_in_vtk(folder: &Folder, name: &str) -> Value {
    let root = env!("CARGO_MANIFEST_DIR");
    let python = std::env::var("VTK_PYTHON").unwrap_or(format!("{root}/build/vtk/bin/python"));
    run(folder, &python, &[&format!("{root}/tests/peers/patches_in_vtk.py"), name]);
    serde_json::from_str(&folder.text("vtk.json")).unwrap()
}

fn channel() -> Mesh {
    let (mut builder, size) = (cubes([1, 2, 1]), [1, 2, 1]);
    add_plane(&mut builder, size, 0, true, ("in", 1, Inlet));
    add_plane(&mut builder, size, 1, false, ("floor", 3, Wall));
    finish(builder)
}

#[test]
fn vtk_opens_every_form_and_shows_every_patch_whose_family_has_its_type() {
    let (folder, mesh) = (Folder::new(), channel());
    let all = json!({"Internal": 2, "in": 2, "floor": 2});
    for (settings, blocks, stamp) in [
        ("", json!({"Internal": 2, "floor": 2}), 3.3),
        ("elements=ngon", json!({"Internal": 2}), 3.3),
        ("boundary_types=families", all.clone(), 3.3),
        ("elements=ngon boundary_types=families", all, 3.4),
        ("elements=ngon boundary_types=families cgns_version=3.3", json!({"Internal": 2}), 3.3),
    ] {
        let warnings = folder.write(&mesh, "channel.cgns", settings);
        assert_warnings(&warnings, if settings.ends_with("3.3") { &["VTK shows no patch"] } else { &[] });
        assert_eq!(blocks_in_vtk(&folder, "channel.cgns"), blocks, "{settings}");
        folder.assert_valid_cgns("channel.cgns");
        assert_eq!(patches(&folder.read("channel.cgns")), patches(&mesh));
        assert_eq!(at(&folder.open("channel.cgns"), "CGNSLibraryVersion").read::<f32>().unwrap(), [stamp]);
    }
}

#[test]
fn no_type_is_lost_to_a_family_that_has_another_or_none() {
    let mut zone = Zone::new("A", &[2, 2, 2], 0).unwrap();
    let xyz = lattice([2, 2, 2]).flat_map(|(k, j, i)| [i, j, k].map(|index| index as f64));
    zone.set_coordinates(3, &[], &Vec::from_iter(xyz)).unwrap();
    zone.add_boundary("in", Inlet, "", "ends", &[0, 0, 0, 0, 1, 1]).unwrap();
    zone.add_boundary("out", Outlet, "", "ends", &[1, 0, 0, 1, 1, 1]).unwrap();
    zone.add_boundary("floor", Wall, "BCWallViscous", "", &[0, 0, 0, 1, 1, 0]).unwrap();
    let (folder, mut tree) = (Folder::new(), grow(&format!("{BASE}  floor Family_t"), ""));
    let (_, warnings) =
        tree.add_zone(at(&tree, "Base").id(), &zone, &options("boundary_types=families")).unwrap();
    assert_warnings(
        &warnings,
        &["moved the BCOutflow boundaries of the family \"ends\"", "renamed the family \"floor\""],
    );
    let again = at(&tree, "Base/A").read_zone(&options("")).unwrap();
    let types = Vec::from_iter(again.boundaries().iter().map(|boundary| boundary.type_name()));
    assert_eq!(types, ["BCInflow", "BCOutflow", "BCWallViscous"]);
    folder.save(&tree, "block.cgns", CONTAINERS[0]);
    folder.assert_valid_cgns("block.cgns");
    assert_eq!(blocks_in_vtk(&folder, "block.cgns"), json!({"Internal": 1, "in": 1, "out": 1, "floor": 1}));
}

#[test]
fn vtk_opens_polyhedra_that_have_the_family_in_which_it_puts_walls() {
    let (folder, mut builder) = (Folder::new(), cubes([1, 1, 1]));
    add_plane(&mut builder, [1, 1, 1], 1, false, ("Wall", 1, Wall));
    assert_warnings(&folder.write(&finish(builder), "cube.cgns", "elements=ngon"), &["left the type BCWall"]);
    assert_eq!(blocks_in_vtk(&folder, "cube.cgns"), json!({"Internal": 1}));
    assert_eq!(patches(&folder.read("cube.cgns")), [("Wall", Wall, 1)]);
    folder.assert_valid_cgns("cube.cgns");
}

#[test]
fn a_series_whose_walls_name_their_families_plainly_is_resumed_without_a_word() {
    let (folder, mesh) = (Folder::new(), channel());
    folder.write(&mesh, "one.cgns", "elements=ngon");
    let mut tree = folder.open("one.cgns");
    let wall = at(&tree, "Base/Zone/ZoneBC/floor");
    let (wall, children) = (wall.id(), wall.children().unwrap());
    let copy = |node: &Node| {
        let data = node
            .text()
            .map_or_else(|_| Data::numbers(&node.read::<i32>().unwrap()).unwrap(), |text| Data::text(&text));
        (
            node.id(),
            node.name().replace("Family", "FamilyName"),
            node.label().unwrap().replace("Additional", ""),
            data,
        )
    };
    for (old, name, label, data) in Vec::from_iter(children.iter().map(copy)) {
        tree.delete(old).unwrap();
        tree.add(wall, Some(&name), &label, data).unwrap();
    }
    let (path, settings) = (folder.path("run.cgns"), options("elements=ngon"));
    Series::create(&path, &settings).unwrap().write_tree(&tree, 0.0, 0).unwrap();
    assert_warnings(&Series::resume(&path, &settings).unwrap().write_mesh(&mesh, 1.0, 1).unwrap(), &[]);
}
