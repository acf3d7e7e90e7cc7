//! What the Fluent writer makes, changes and refuses.

use super::samples::strip_with;
use crate::common::*;
use meshferry::ErrorKind::Unsupported;
use meshferry::{Builder, CellType, PatchKind, Rows};

#[test]
fn a_rewrite_adds_the_dimension_and_a_new_layout_says_what_it_drops() {
    let folder = Folder::new();
    let mesh = strip_with(&[("(2 2)\n", ""), ("left)())", "left)((vmag . 3)))")]).unwrap();
    assert_warnings(&folder.write(&mesh, "a.msh", ""), &[]);
    assert!(folder.text("a.msh").contains("\n(2 2)\n(10 (0 "));
    assert_warnings(&folder.write(&mesh, "a.msh", "grid_only=true"), &["dropped the Scheme"]);
}

#[test]
fn a_flat_boundary_mesh_stays_one_through_ugrid() {
    let text =
        "(2 3)(10 (1 1 3 2 3)(0 0 0 2 0 0 2 1 0))(13 (2 1 1 a 3)(1 2 3 0 0))(45 (2 velocity-inlet jet)())";
    let (mesh, warnings) = round_trip(&round_trip(&parse("a.msh", text), "a.ugrid", "").0, "a.msh", "");
    assert_eq!((mesh.space_dimension(), mesh.regions()[0].kind(), warnings.len()), (3, PatchKind::Inlet, 0));
}

#[test]
fn exact_types_are_written_where_the_format_has_them_and_reported_where_not() {
    let mut builder = cubes([1, 1, 1]);
    add_plane(&mut builder, [1, 1, 1], 0, true, ("in", 1, PatchKind::Inlet));
    add_plane(&mut builder, [1, 1, 1], 1, false, ("slip", 2, PatchKind::Wall));
    builder.add_region("block", 3, &[0]).unwrap();
    builder.set_patch_type("in", "pressure-inlet", 7036).unwrap();
    builder.set_patch_type("slip", "", 3000).unwrap();
    builder.set_region_type("block", "solid", PatchKind::Unspecified).unwrap();
    let mesh = finish(builder);
    let (fluent, warnings) = round_trip(&mesh, "a.msh", "");
    assert_eq!(
        (fluent.patches()[0].type_name(), fluent.regions()[0].type_name()),
        ("pressure-inlet", "solid")
    );
    assert!(warnings[0].ends_with("not the exact type of \"slip\" (3000)"));
    let (ugrid, _) = round_trip(&mesh, "a.ugrid", "");
    assert_eq!([0, 1].map(|patch| ugrid.patches()[patch].type_code()), [7036, 3000]);
    assert!(round_trip(&ugrid, "a.msh", "").1[0].ends_with("\"in\" (7036), \"slip\" (3000)"));
    assert!(
        round_trip(&fluent, "a.ugrid", "")
            .1
            .iter()
            .any(|warning| warning.ends_with("exact type of \"in\" (pressure-inlet)"))
    );
}

#[test]
fn text_reals_read_back_exactly() {
    let xy = [0.1 + 0.2, -5e-324, 1e22 / 3.0, f64::MIN_POSITIVE, 1.0 / 3.0, 123456789.12345679];
    let mut builder = Builder::new(2, 0).unwrap();
    builder.set_coordinates(2, &xy).unwrap();
    builder.add_cells(CellType::TRI_3, &[0, 1, 2]).unwrap();
    let mesh = finish(builder);
    assert_eq!(round_trip(&mesh, "a.msh", "").0.coordinates(), xy);
    let (single, warnings) = round_trip(&mesh, "a.msh", "binary=true precision=single");
    assert_eq!(single.coordinates(), xy.map(|value| f64::from(value as f32)));
    assert!(warnings[1].contains("rounded the reals to single precision"));
}

#[test]
fn polyhedra_and_mixed_zones_survive_text_and_binary() {
    for mesh in [finish(l_prism_and_cube()), read(DUCT)] {
        for settings in ["", "binary=true", "binary=true precision=single"] {
            let (copy, _) = round_trip(&mesh, "a.cas", settings);
            assert_eq!(
                (copy.cell_types(), &patches(&copy)[..mesh.patches().len()]),
                (mesh.cell_types(), &patches(&mesh)[..])
            );
            assert_close(volumes(&copy), volumes(&mesh));
            assert_warnings(copy.warnings(), &[]);
        }
    }
}

#[test]
fn the_writer_keeps_each_kind_that_fluent_has() {
    use PatchKind::*;
    for kind in
        [Wall, Inlet, Outlet, Symmetry, FarField, Periodic, Axis, Interface, Internal, Contact, Unspecified]
    {
        let mut builder = cubes([2, 1, 1]);
        add_plane(&mut builder, [2, 1, 1], usize::from(kind == Internal), true, ("it", 7, kind));
        let (copy, warnings) = round_trip(&finish(builder), "a.msh", "");
        let lost = [Contact, Unspecified].contains(&kind);
        assert_eq!(
            (patches(&copy)[0], copy.patches()[0].id()),
            (("it", if lost { Wall } else { kind }, 1), 7)
        );
        assert_eq!(warnings[0].contains("the type wall"), lost);
        assert_eq!(warnings[0].contains("no face pairs"), kind == Periodic);
    }
}

#[test]
fn the_writer_makes_zones_distinct_and_says_what_it_changed() {
    let size = [3, 1, 1];
    let mut builder = cubes(size);
    add_plane(&mut builder, size, 0, true, ("a b)", i64::MAX, PatchKind::Inlet));
    add_plane(&mut builder, size, 3, false, ("a_b_", 1, PatchKind::Wall));
    add_plane(&mut builder, size, 2, false, ("a_b_", 1, PatchKind::Wall));
    add_plane(&mut builder, size, 3, false, ("again", 2, PatchKind::Wall));
    builder.add_region("interior", 5, &[2, 0]).unwrap();
    let (copy, warnings) = round_trip(&finish(builder), "a.msh", "");
    let expected = [
        "dropped 1 face of patch \"again\"",
        "a zone of their own",
        "dropped \"again\"",
        "for 12 faces",
        "id of \"a b)\"",
        "to \"a_b__2\"",
        "renumbered the cells",
    ];
    assert_warnings(&warnings, &expected);
    let names: Vec<_> = patches(&copy).iter().map(|patch| (patch.0, patch.2)).collect();
    assert_eq!(names, [("a_b__2", 1), ("a_b_", 1), ("a_b__3", 1), ("unassigned", 12)]);
    // A zone is a range, so the cells have moved.
    assert_eq!(regions(&copy), [("interior", &[0, 1][..]), ("fluid", &[2])]);
    assert_eq!(
        copy.cell_geometry().unwrap().centroids.iter().step_by(3).collect::<Vec<_>>(),
        [&0.5, &2.5, &1.5]
    );
    assert_sound(&copy);
}

#[test]
fn high_order_cells_are_refused() {
    let mut builder = Builder::new(1, 0).unwrap();
    builder.set_coordinates(1, &[0., 2., 1.]).unwrap();
    builder.add_mixed_cells(&[CellType::BAR_3], Rows::Width(3), &[0, 1, 2]).unwrap();
    let folder = Folder::new();
    assert_fails(
        meshferry::write(&finish(builder), folder.path("a.msh"), &options("")),
        Unsupported,
        "1 BAR_3 cell",
    );
    assert!(folder.names().is_empty());
}
