//! 2D grids and surface grids.

use super::samples::{PLATE, PLATE_EDGES, numbers};
use crate::common::*;
use meshferry::ErrorKind::Format;
use meshferry::PatchKind;

#[test]
fn a_2d_grid_has_its_edges_as_patches() {
    let folder = Folder::new();
    folder.put("a.mapbc", "3\n1 4000 wall\n3 7011 in\n20 5051 out\n");
    let mesh = read(folder.put("a.ugrid", format!("{PLATE}{PLATE_EDGES}-1 -1 0 -1 0\n.1 .2 .3 .4 .5\n")));
    assert_eq!((mesh.cell_dimension(), mesh.space_dimension(), volumes(&mesh)), (2, 3, &[0.5, 1.0][..]));
    assert_eq!(
        patches(&mesh),
        [("wall", PatchKind::Wall, 3), ("in", PatchKind::Inlet, 1), ("out", PatchKind::Outlet, 1)]
    );
    assert_eq!(patch_area(&mesh, "wall"), [0., -1., 0.]);
    assert_sound(&mesh);
    assert_warnings(&folder.write(&mesh, "b.ugrid", ""), &[]);
    // The one edge that had the domain on its right has been turned.
    assert_eq!(
        numbers(&folder.text("b.ugrid")),
        numbers(&replaced(&folder.text("a.ugrid"), "5 2 1", "2 5 1"))
    );
    assert_same(&round_trip(&mesh, "b.lr4.ugrid", "").0, &read(folder.path("b.ugrid")));

    let (fluent, warnings) = round_trip(&mesh, "a.msh", "");
    assert_warnings(
        &warnings,
        &["mesher's flags", "dropped the constant z = 3", "changed the id of \"region_0\""],
    );
    assert_eq!((fluent.space_dimension(), patches(&fluent)), (2, patches(&mesh)));
}

#[test]
fn a_2d_grid_with_damaged_edges_is_not_taken_for_a_surface() {
    assert_fails(
        try_read("a.ugrid", format!("{PLATE}5\n1 2 1\n5 2 1\n")),
        Format,
        "expected boundary edge 3 of 5",
    );
    let text = format!("{PLATE}{}", replaced(PLATE_EDGES, "5 3 20", "6 3 20"));
    assert_fails(try_read("a.ugrid", text), Format, "line 13: boundary edge 3 names node 6");
    assert_fails(
        try_read("a.ugrid", format!("{PLATE}2\n1 3 9\n1 5 9\n")),
        Format,
        "2 of the 2 boundary edges are no edge",
    );
}

#[test]
fn a_surface_grid_has_its_ids_as_regions() {
    // Flat or not, the tail is flags and spacings.
    for z in ["3", "4"] {
        let folder = Folder::new();
        folder.put("a.mapbc", "2\n4 4000 body\n9 6663 cut\n");
        let text = format!(
            "{}1 2\n-1 -1\n1 2 3 4 5\n.5 .5 .5 .5 .5\n",
            replaced(&PLATE.replace("\n0 0\n", "\n9 4\n"), "2 0 3", &format!("2 0 {z}"))
        );
        let mesh = read(folder.put("a.ugrid", &text));
        assert_eq!((regions(&mesh), mesh.patches().len()), (vec![("body", &[1][..]), ("cut", &[0])], 0));
        assert_warnings(&folder.write(&mesh, "b.ugrid", ""), &[]);
        assert_eq!(
            (numbers(&folder.text("b.ugrid")), folder.text("b.mapbc")),
            (numbers(&text), folder.text("a.mapbc"))
        );
    }
}
