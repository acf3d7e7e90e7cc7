//! What the UGRID writer reorders, drops and refuses.

use crate::common::*;
use meshferry::ErrorKind::Unsupported;
use meshferry::{Builder, CellType, Location, PatchKind, Rows};

#[test]
fn faces_are_written_inward_and_cells_by_type_with_their_regions() {
    let mut builder = Builder::new(3, 0).unwrap();
    builder
        .set_coordinates(
            3,
            &[0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1., 1., 0., 1., 0., 1., 1., 0., 0., 2.],
        )
        .unwrap();
    builder.add_cells(CellType::PENTA_6, &[0, 1, 2, 3, 4, 5]).unwrap();
    builder.add_cells(CellType::TETRA_4, &[3, 4, 5, 6]).unwrap();
    builder.add_patch("floor\n", 1, PatchKind::Wall, Rows::Width(3), &[0, 2, 1]).unwrap();
    builder.add_patch("roof", 1, PatchKind::Symmetry, Rows::Width(3), &[4, 5, 6]).unwrap();
    builder.add_region("house", 5, &[0]).unwrap();
    builder.add_region("attic", 6, &[1]).unwrap();
    builder.add_node_set("peak", &[6]).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field("heat", Location::Cells, None, 1, &[1., 2.]).unwrap();
    let folder = Folder::new();
    let lost = [
        "\"house\", \"attic\"",
        "\"peak\"",
        "\"heat\"",
        "id of \"roof\" from 1 to 2",
        "5 boundary faces",
        "not normal to that axis",
        "to \"floor_\"",
        "renumbered the cells",
    ];
    assert_warnings(&folder.write(&mesh, "a.ugrid", ""), &lost);
    assert_eq!(folder.text("a.ugrid").lines().nth(8), Some("1 2 3"));
    let copy = folder.read("a.ugrid");
    assert_eq!(
        (copy.cell_types()[0], regions(&copy)),
        (CellType::TETRA_4, vec![("region_5", &[1][..]), ("region_6", &[0])])
    );
}

#[test]
fn what_would_change_the_geometry_is_refused() {
    let folder = Folder::new();
    let polyhedra = meshferry::write(&finish(l_prism_and_cube()), folder.path("a.ugrid"), &options(""));
    assert_fails(polyhedra, Unsupported, "a.ugrid: UGRID cannot hold the mesh's 1 POLYHEDRON cell");
    let thin = parse("a.ugrid", "4 0 0 1 0 0 0\n0 0 100 1 0 100 0 1 100 0 0 100.000001\n1 2 3 4\n");
    for (name, settings) in [("a.lb4.ugrid", ""), ("a.msh", "binary=true precision=single")] {
        assert_fails(
            meshferry::write(&thin, folder.path(name), &options(settings)),
            Unsupported,
            "cell 1 would be flat",
        );
    }
    let vast = parse("a.ugrid", "4 0 0 1 0 0 0\n0 0 0 1e39 0 0 0 1 0 0 0 1\n1 2 3 4\n");
    assert_fails(
        meshferry::write(&vast, folder.path("a.b4.ugrid"), &options("")),
        Unsupported,
        "1e39 does not fit single",
    );
    assert!(folder.names().is_empty());
}
