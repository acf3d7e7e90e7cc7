//! The builder takes a solver's arrays as they are, and names what is wrong with them.

use crate::common::*;
use meshferry::ErrorKind::{Argument, Topology};
use meshferry::{Builder, CellType, Location, PatchKind, Rows};

fn square(base: i32) -> Builder {
    let mut builder = Builder::new(2, base).unwrap();
    builder.set_coordinates(2, &[0., 0., 1., 0., 1., 1., 0., 1., 2., 0.]).unwrap();
    builder
}

#[test]
fn any_width_and_base_give_the_same_mesh() {
    let types = [CellType::QUAD_4, CellType::TRI_3];
    let (mut narrow, mut wide, mut fortran) = (square(0), square(1), square(1));
    narrow.add_cells(types[0], &[0i32, 1, 2, 3]).unwrap();
    narrow.add_cells(types[1], &[1u8, 4, 2]).unwrap();
    wide.add_mixed_cells(&types, Rows::Offsets(&[0, 4, 7]), &[1i64, 2, 3, 4, 2, 5, 3]).unwrap();
    fortran.add_mixed_cells(&types, Rows::Offsets(&[1, 5, 8]), &[1usize, 2, 3, 4, 2, 5, 3]).unwrap();
    let narrow = finish(narrow);
    assert_eq!(volumes(&narrow), [1.0, 0.5]);
    assert_same(&narrow, &finish(wide));
    assert_same(&narrow, &finish(fortran));
}

#[test]
fn a_bad_index_is_named_in_the_callers_numbering_and_changes_nothing() {
    let mut builder = square(1);
    builder.add_cells(CellType::TRI_3, &[1, 2, 3]).unwrap();
    assert_fails(
        builder.add_cells(CellType::TRI_3, &[1, 3, 4, 2, 0, 3]),
        Argument,
        "cell 3 names node 0; expected 1 to 5",
    );
    assert_fails(
        builder.add_cells(CellType::TRI_3, &[1, 2, (1i64 << 32) + 3]),
        Argument,
        "cell 2 names node 4294967299",
    );
    assert_fails(
        builder.add_cells(CellType::TRI_3, &[1, 2, i64::MIN]),
        Argument,
        "cell 2 names node -9223372036854775808",
    );
    assert_fails(
        builder.add_region("core", 1, &[1, 2]),
        Argument,
        "entry 2 of region \"core\" names cell 2; expected 1 to 1",
    );
    assert_fails(builder.add_node_set("tip", &[6]), Argument, "entry 1 of node set \"tip\" names node 6");
    let patch = builder.add_patch("lid", 1, PatchKind::Wall, Rows::Offsets(&[0, 2, 4]), &[1, 2, 9, 1]);
    assert_fails(patch, Argument, "entry 2 of patch \"lid\" names node 9");
    let mesh = finish(builder);
    assert_eq!(
        (mesh.cell_count(), mesh.patches().len(), mesh.regions().len(), mesh.node_sets().len()),
        (1, 0, 0, 0)
    );
}

#[test]
fn arrays_of_the_wrong_shape_are_refused() {
    assert_fails(Builder::new(4, 0), Argument, "dimension is 4");
    assert_fails(Builder::new(3, 2), Argument, "base is 2");
    let mut builder = Builder::new(3, 0).unwrap();
    assert_fails(builder.add_cells(CellType::TETRA_4, &[0, 1, 2, 3]), Argument, "set the coordinates first");
    assert_fails(builder.set_coordinates(2, &[0.0; 8]), Argument, "2 coordinates per node");
    assert_fails(builder.set_coordinates(3, &[0.0; 8]), Argument, "do not make rows of 3");
    assert_fails(builder.finish(&options("")), Argument, "no coordinates");

    let mut builder = square(0);
    let mut mixed = |cell_type, offsets: &[i64], nodes: &[i32]| {
        builder.add_mixed_cells(&[cell_type], Rows::Offsets(offsets), nodes)
    };
    assert_fails(mixed(CellType::TRI_3, &[0, 4], &[0, 1, 2, 3]), Argument, "cell 0 is a TRI_3 with 4 nodes");
    assert_fails(mixed(CellType::POLYGON, &[0, 2], &[0, 1]), Argument, "cell 0 is a POLYGON with 2 nodes");
    assert_fails(mixed(CellType::TETRA_4, &[0, 4], &[0, 1, 2, 3]), Argument, "in a mesh of dimension 2");
    assert_fails(mixed(CellType::TRI_3, &[1, 4], &[0, 1, 2]), Argument, "first offset is 1");
    assert_fails(mixed(CellType::TRI_3, &[0, 5, 3], &[0, 1, 2]), Argument, "offset 2 is 3, less than");
    assert_fails(mixed(CellType::TRI_3, &[0, 9], &[0, 1, 2]), Argument, "span 9 node indices, but 3");
    assert_fails(mixed(CellType::TRI_3, &[], &[]), Argument, "offsets are empty");
    assert_fails(builder.add_cells(CellType::TRI_3, &[0, 1]), Argument, "do not make rows of 3");
    assert_fails(
        builder.add_patch("p", 1, PatchKind::Wall, Rows::Width(3), &[0, 1, 2]),
        Argument,
        "has 3 nodes; expected 2",
    );
    assert_fails(builder.finish(&options("")), Argument, "neither cells nor faces");
}

#[test]
fn faces_need_a_cell_and_patches_follow_them() {
    let mut builder = square(1);
    assert_fails(builder.add_faces(Rows::Width(2), &[1, 2], &[0, 0]), Argument, "face 1 has no cell");
    assert_fails(
        builder.add_faces(Rows::Width(2), &[1, 2], &[1, 1]),
        Argument,
        "face 1 has cell 1 on both sides",
    );
    assert_fails(builder.add_faces(Rows::Width(2), &[1, 2], &[1, -1]), Argument, "face 1 names cell -1");
    builder
        .add_faces(Rows::Width(2), &[1, 2, 3, 2, 3, 1, 3, 4, 4, 1], &[1, 0, 0, 1, 1, 2, 2, 0, 2, 0])
        .unwrap();
    assert_fails(builder.add_cells(CellType::TRI_3, &[1, 2, 3]), Argument, "built from faces");
    builder.add_patch_faces("right", 1, PatchKind::Outlet, &[2]).unwrap();
    builder.add_patch("top", 2, PatchKind::Wall, Rows::Width(2), &[4, 3]).unwrap();
    assert_fails(
        builder.add_patch_faces("top", 2, PatchKind::Wall, &[1]),
        Argument,
        "both by nodes and by face",
    );
    let mesh = finish(builder);
    assert_eq!((mesh.patch_faces(0).unwrap(), mesh.patch_faces(1).unwrap()), (&[2][..], &[3][..]));
    assert_eq!((patch_area(&mesh, "right"), patch_area(&mesh, "top")), ([1., 0., 0.], [0., 1., 0.]));
    assert_warnings(mesh.warnings(), &[]);
}

#[test]
fn a_wild_cell_number_allocates_nothing() {
    let mut builder = square(0);
    builder.add_faces(Rows::Width(2), &[0, 1], &[2_000_000_000, -1]).unwrap();
    assert_fails(builder.finish(&options("")), Topology, "1 face cannot enclose 2000000001 cells");
}

#[test]
fn periodic_patches_must_exist_and_be_alike() {
    let size = [1, 2, 1];
    let mut builder = cubes(size);
    add_plane(&mut builder, size, 0, true, ("a", 1, PatchKind::Periodic));
    add_plane(&mut builder, [1, 2, 1], 1, false, ("b", 2, PatchKind::Periodic));
    builder.add_patch("b", 2, PatchKind::Periodic, Rows::Width(4), &[0, 1, 3, 2]).unwrap();
    assert_fails(builder.add_periodic("a", "c"), Argument, "no patch is named \"c\"");
    assert_fails(builder.add_periodic("a", "a"), Argument, "its own shadow");
    builder.add_periodic("a", "b").unwrap();
    assert_fails(builder.finish(&options("")), Topology, "have 2 and 3 faces");
}

#[test]
fn cells_of_one_type_come_with_their_ids() {
    let mut builder = square(0);
    let types = [CellType::TRI_3, CellType::QUAD_4, CellType::TRI_3];
    builder.add_mixed_cells(&types, Rows::Offsets(&[0, 3, 7, 10]), &[1, 4, 2, 0, 1, 2, 3, 2, 4, 3]).unwrap();
    let mesh = finish(builder);
    let block =
        |cell_type| mesh.cells_of_type(cell_type).map(|block| (block.ids.to_vec(), block.nodes.to_vec()));
    assert_eq!(block(CellType::TRI_3).unwrap(), (vec![0, 2], vec![1, 4, 2, 2, 4, 3]));
    assert_eq!(block(CellType::QUAD_4).unwrap(), (vec![1], vec![0, 1, 2, 3]));
    assert_eq!(block(CellType::HEXA_8).unwrap(), (vec![], vec![]));
    assert_fails(block(CellType::POLYGON), Argument, "no rectangular array");
}

#[test]
fn a_field_is_checked_and_updated_in_place() {
    let mut mesh = finish(cubes([2, 1, 1]));
    mesh.add_field("Pressure", Location::Cells, None, 1, &[1., 2.]).unwrap();
    mesh.add_field("Pressure", Location::Faces, Some(&[10]), 1, &[3.]).unwrap();
    let before = mesh.fields()[0].values().as_ptr();
    mesh.add_field("Pressure", Location::Cells, None, 1, &[5., 6.]).unwrap();
    let field = &mesh.fields()[0];
    assert_eq!((mesh.fields().len(), field.values(), field.values().as_ptr()), (2, &[5., 6.][..], before));
    assert_eq!(field.standard_name(), "Pressure");
    assert_fails(
        mesh.add_field("q", Location::Cells, Some(&[1, 1]), 1, &[0.; 2]),
        Argument,
        "lists a cell twice",
    );
    assert_fails(
        mesh.add_field("Pressure", Location::Cells, None, 2, &[0.; 4]),
        Argument,
        "has 1 components",
    );
    assert_fails(mesh.add_field("q", Location::Nodes, None, 1, &[0.; 2]), Argument, "for 12 nodes");
    assert_fails(
        mesh.add_field("q", Location::Faces, Some(&[11]), 1, &[0.]),
        Argument,
        "names face 11; expected 0 to 10",
    );
}

#[test]
fn coordinates_that_are_not_finite_are_reported() {
    let mut builder = Builder::new(1, 1).unwrap();
    builder.set_coordinates(1, &[0.0, f64::INFINITY]).unwrap();
    builder.add_cells(CellType::BAR_2, &[1, 2]).unwrap();
    assert_warnings(finish(builder).warnings(), &["the first is inf at node 2"]);
}
