//! What only some formats hold is reported by all the others.

use crate::common::*;
use meshferry::cgns::{Data, NodeId, Series, Tree};
use meshferry::{ErrorKind, Location, Mesh, PatchKind};

/// The formats that warn with this phrase. `strict` must refuse just those for it.
fn reporters(mesh: &Mesh, phrase: &str) -> String {
    let targets = [
        ("a.msh", ""),
        ("a.cgns", ""),
        ("a.ugrid", ""),
        ("a.grd", ""),
        ("a.vtu", ""),
        ("surface.vtu", "surface=true"),
        ("fluent.dat", "format=fluent-data"),
        ("dfise.dat", "format=dfise-data"),
    ];
    let reports = |&(name, settings): &(&str, &str)| {
        let folder = Folder::new();
        let strictly =
            meshferry::write(mesh, folder.path(name), &options(&format!("{settings} strict=true")));
        let is_reported = folder.write(mesh, name, settings).concat().contains(phrase);
        assert_eq!(strictly.is_err_and(|error| error.to_string().contains(phrase)), is_reported, "{name}");
        is_reported
    };
    Vec::from_iter(targets.into_iter().filter(reports).map(|(name, _)| name)).join(" ")
}

fn block() -> Mesh {
    let mut builder = cubes([2, 1, 1]);
    add_plane(&mut builder, [2, 1, 1], 0, true, ("entry", 1, PatchKind::Unspecified));
    builder.set_patch_type("entry", "BCExtrapolate", 0).unwrap();
    builder.add_region("plate", 2, &[0, 1]).unwrap();
    builder.set_region_type("plate", "solid", PatchKind::Unspecified).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field("heat", Location::Cells, None, 1, &[1., 2.]).unwrap();
    mesh
}

#[test]
fn time_steps_are_never_dropped_unsaid() {
    let folder = Folder::new();
    let mut series = Series::create(folder.path("run.cgns"), &options("")).unwrap();
    (1..=2).for_each(|step| drop(series.write_mesh(&block(), step as f64, step).unwrap()));
    let restarted = folder.read("run.cgns");
    let phrase = "dropped the time steps; the mesh is at step 2 of 2";
    assert_eq!(reporters(&restarted, phrase), "a.msh a.ugrid a.grd a.vtu surface.vtu fluent.dat dfise.dat");
    assert_eq!(reporters(&restarted, "kept step 2 alone of 2"), "a.cgns");
    assert_warnings(&series.write_mesh(&restarted, 3., 3).unwrap(), &[]);

    let mut tree = Tree::new(&options("")).unwrap();
    let base = tree.add(NodeId::ROOT, None, "CGNSBase_t", Data::numbers(&[3, 3]).unwrap()).unwrap();
    assert_warnings(&tree.add_mesh(base, "Zone", &restarted, &options("")).unwrap().1, &[phrase]);
}

#[test]
fn materials_types_and_families_are_never_dropped_unsaid() {
    assert_eq!(reporters(&block(), "materials of \"plate\" (solid)"), "a.ugrid a.vtu");
    assert_eq!(
        reporters(&block(), "exact type of \"entry\" (BCExtrapolate)"),
        "a.msh a.ugrid a.grd surface.vtu"
    );

    let folder = Folder::new();
    folder.write(&block(), "a.cgns", "");
    let mut tree = Tree::open(folder.path("a.cgns"), &options("")).unwrap();
    tree.rename(tree.root().find("Base/Zone/ZoneBC/entry").unwrap().id(), "left").unwrap();
    let mesh = tree.root().read_mesh(&options("")).unwrap();
    assert_eq!(reporters(&mesh, "families of \"left\" (entry)"), "a.msh a.ugrid a.grd surface.vtu");
}

#[test]
fn a_function_that_is_not_its_fields_name_is_reported() {
    let (folder, mut mesh) = (Folder::new(), block());
    folder.write(&mesh, "a.dat", "format=dfise-data");
    let text = folder.text("a.dat");
    folder.put("a.dat", text.replace("\"heat\"", "\"T\""));
    folder.put("b.dat", text.replace("heat", "cold"));
    for name in ["a.dat", "b.dat"] {
        meshferry::read_fields(&mut mesh, folder.path(name), &options("")).unwrap();
    }
    assert_eq!(["heat", "T", "cold"].map(|name| field(&mesh, name).function()), ["", "heat", "cold"]);
    assert_eq!(reporters(&mesh, "functions of the fields: \"T\""), "a.cgns a.vtu fluent.dat");
    assert_eq!(reporters(&mesh, "functions of the fields: \"T\", "), "");
}

#[test]
fn a_mesh_from_a_tree_names_its_file_in_later_errors() {
    let (folder, mut builder) = (Folder::new(), cubes([1, 1, 1]));
    (0..2).for_each(|_| builder.add_cells(meshferry::CellType::HEXA_8, &[0, 1, 3, 2, 4, 5, 7, 6]).unwrap());
    folder.write(&finish(builder), "thrice.cgns", "");
    let tree = Tree::open(folder.path("thrice.cgns"), &options("")).unwrap();
    assert_fails(tree.root().read_mesh(&options("")).unwrap().faces(), ErrorKind::Topology, "thrice.cgns: ");
}
