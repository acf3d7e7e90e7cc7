//! The .mapbc and .tags files that name the ids of a grid.

use super::samples::{PLATE, bare_duct, duct_arrays, duct_text, encode};
use crate::common::*;
use meshferry::ErrorKind::Format;
use meshferry::{Mesh, PatchKind};

fn with_side_file(grid: &str, side: &str, content: impl AsRef<[u8]>) -> meshferry::Result<Mesh> {
    let folder = Folder::new();
    folder.put(side, content);
    meshferry::read(folder.put(grid, encode("lb8", &duct_arrays("lb8"))), &options(""))
}

fn labels(mesh: &Mesh) -> Vec<(&str, &str)> {
    mesh.patches().iter().map(|patch| (patch.name(), patch.kind().name())).collect()
}

#[test]
fn side_files_give_names_and_kinds_however_they_were_saved() {
    let text = "  4 ! patches\n4 3000 côté wall \n# note\n2 5026\n\n1, 5050, \"far away\"\n3 0 far away";
    let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<_> = text.replace('\n', "\r\n").chars().map(|letter| letter as u8).collect();
    for (side, content) in [("a.mapbc", text.as_bytes()), ("a.lb8.mapbc", &utf16), ("a.MAPBC", &latin1)] {
        let mesh = with_side_file("a.lb8.ugrid", side, content).unwrap();
        assert_eq!(
            labels(&mesh),
            [
                ("far away", "far-field"),
                ("patch_2", "outlet"),
                ("far away", "unspecified"),
                ("côté wall", "wall")
            ]
        );
        assert_warnings(mesh.warnings(), &[]);
    }

    let usm3d = "#date\n#bc.map\nPatch # BC Family #surf surfIDs Family\n#---\n\
        1 3 3 0 0 in\n2 2 2 0 0 out\n3 1 1 0 0 y\n4 4 4 0 0 skin\n";
    let mesh = with_side_file("a.lb8.ugrid", "a.mapbc", usm3d).unwrap();
    assert_eq!(labels(&mesh), [("in", "far-field"), ("out", "outlet"), ("y", "symmetry"), ("skin", "wall")]);

    let tags = "#ID Group\n4\tskin\t1 1 0 0 0 0 0 1e-4 0 0\n2 wake 0 0 0 0 0 1 0 0 0 0\n1 in\n9 spare\n";
    let mesh = with_side_file("a.lb8.ugrid", "a.tags", tags).unwrap();
    assert_eq!(
        labels(&mesh),
        [("in", "unspecified"), ("wake", "internal"), ("patch_3", "unspecified"), ("skin", "wall")]
    );
    assert_warnings(mesh.warnings(), &["no face has: 9", "does not name the ids 3"]);
}

#[test]
fn a_bad_side_file_is_named_and_can_be_ignored() {
    assert_fails(
        with_side_file("a.lb8.ugrid", "a.mapbc", "2\n1 4000 a\n2 wall b\n"),
        Format,
        "a.mapbc: line 3: found \"wall\"",
    );
    assert_fails(
        with_side_file("a.lb8.ugrid", "a.mapbc", "4\n1 4000 a\n"),
        Format,
        "a.mapbc: line 1: the count is 4, but the file has 1 row",
    );
    assert_eq!(meshferry::read(DUCT, &options("side_files=false")).unwrap().patches()[0].name(), "patch_1");
}

#[test]
fn every_kind_survives_and_the_mapbc_that_a_read_finds_is_the_one_written() {
    use PatchKind::*;
    let kinds =
        [Unspecified, Wall, Inlet, Outlet, Symmetry, FarField, Periodic, Axis, Interface, Internal, Contact];
    let (size, folder) = ([10, 1, 1], Folder::new());
    let mut builder = cubes(size);
    for (x, kind) in kinds.into_iter().enumerate() {
        add_plane(&mut builder, size, x, false, (&format!("a {}", kind.name()), x as i64 + 1, kind));
    }
    let mesh = finish(builder);
    folder.put("a.lb8.mapbc", "1\n1 4000 stale\n");
    assert_warnings(
        &folder.write(&mesh, "a.lb8.ugrid", ""),
        &["the id 12 and the name \"unassigned\" to 40 boundary faces"],
    );
    assert_eq!(folder.names(), ["a.lb8.mapbc", "a.lb8.ugrid"]);
    assert_eq!(patches(&folder.read("a.lb8.ugrid"))[..11], patches(&mesh));
    assert!(folder.text("a.lb8.mapbc").contains("\n5 6661 a symmetry\n"));
}

#[test]
fn a_mapbc_that_already_agrees_is_left_as_its_author_wrote_it() {
    let folder = Folder::new();
    let original = "4\n# by hand\n1 7011 in\n2 5026\n3 6662 y\n4 3000 skin\n";
    folder.put("a.mapbc", original);
    folder.write(&read(folder.put("a.ugrid", duct_text())), "a.b8.ugrid", "");
    assert_eq!(folder.text("a.mapbc"), original);
}

#[test]
fn a_mapbc_that_another_grid_uses_is_not_replaced_unawares() {
    let folder = Folder::new();
    folder.write(&read(DUCT), "a.b8.ugrid", "");
    let (original, other) = (folder.text("a.mapbc"), bare_duct());
    assert_warnings(&folder.write(&other, "a.lb8.ugrid", ""), &["a.lb8.mapbc, since"]);
    assert_eq!((folder.text("a.mapbc"), patches(&folder.read("a.lb8.ugrid"))), (original, patches(&other)));
    // A text grid has no other name to use.
    assert_warnings(&folder.write(&other, "a.ugrid", ""), &["a.b8.ugrid uses too"]);
}

#[test]
fn a_flat_surface_whose_ids_are_all_named_may_have_spare_rows() {
    let folder = Folder::new();
    folder.put("a.mapbc", "3\n4 4000 body\n9 4000 fin\n5 0 spare\n");
    assert_warnings(
        read(folder.put("a.ugrid", PLATE.replace("\n0 0\n", "\n9 4\n"))).warnings(),
        &["no face has: 5"],
    );
}
