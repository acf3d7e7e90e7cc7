//! Data sets and reference states as settings, read and written.

use super::text::{QUADS, boundary, cubes_with, hexahedra, polyhedra, section, two_cubes};
use crate::cgns::trees::{BASE, CONTAINERS, at, block, grow, mesh_of};
use crate::common::*;
use meshferry::Setting::{List, Number, PerMember, Text};
use meshferry::{ErrorKind, Mesh, PatchKind, Rows, Scope};

const FIRST: Scope = Scope::Patch(0);
const AT_FACES: &str = "* GridLocation_t \"FaceCenter\"";

/// Lines for `boundary`: a data set with one Dirichlet array.
fn data_set(name: &str, array: &str, values: &str) -> String {
    format!("{name} BCDataSet_t \"BCWall\"|  DirichletData BCData_t|    {array} DataArray_t {values}")
}

/// The cubes, whose elements 3 and 4 are their floors.
fn floors(boundaries: &str) -> String {
    let faces = section("floors", 7, [3, 4], &[QUADS[3], QUADS[7]].join(" "));
    format!("{}{faces}    * ZoneBC_t\n{boundaries}", hexahedra())
}

/// For each face of the patch, a number that only its centre has: x + 10 y + 100 z.
fn marks(mesh: &Mesh, patch: usize) -> Vec<f64> {
    let mark =
        |&node: &i32| point(mesh, node).iter().zip([1.0, 10.0, 100.0]).map(|(a, b)| a * b).sum::<f64>();
    let loops = mesh.patch_nodes(patch).unwrap();
    loops.iter().map(|nodes| nodes.iter().map(mark).sum::<f64>() / nodes.len() as f64).collect()
}

fn walled_cubes() -> Mesh {
    let mut builder = cubes([1, 2, 2]);
    add_plane(&mut builder, [1, 2, 2], 1, false, ("walls", 1, PatchKind::Wall));
    builder.add_region("all", 2, &[3, 2, 1, 0]).unwrap();
    finish(builder)
}

#[track_caller]
fn per_member<'m>(mesh: &'m Mesh, scope: Scope, name: &str) -> &'m [f64] {
    match mesh.setting(scope, name).unwrap() {
        Some(PerMember(values)) => values,
        other => panic!("{other:?} among {:?}; {:?}", mesh.setting_names(scope), mesh.warnings()),
    }
}

#[test]
fn data_sets_families_and_states_give_settings_that_survive_a_rewrite() {
    let own = data_set("Hot", "Temperature", "6.5 5.5");
    let lines = format!(
        "{AT_FACES}|PointList IndexArray_t 4 3|* FamilyName_t \"Hull\"|{own}|  NeumannData BCData_t\
         |    Pressure DataArray_t 2|* ReferenceState_t|  Mach DataArray_t 0.1"
    );
    let rest = "  Hull Family_t\n    FamilyBC FamilyBC_t \"BCWall\"\n      Usual FamilyBCDataSet_t \"BCWall\"
        DirichletData BCData_t\n          Temperature DataArray_t 300.0\n          Density DataArray_t 1.25
  * ReferenceState_t\n    Mach DataArray_t 0.8\n    ReferenceStateDescription Descriptor_t \"cruise\"\n";
    let mesh = mesh_of(&(cubes_with(&floors(&boundary("floor", "BCWall", &lines))) + rest), "");
    let folder = Folder::new();
    assert_warnings(&folder.write(&mesh, "a.cgns", "container=adf"), &[]);
    folder.assert_valid_cgns("a.cgns");
    for mesh in [&mesh, &folder.read("a.cgns")] {
        assert_eq!(
            mesh.setting_names(FIRST).unwrap().join(" "),
            "Hot Hot/Temperature Hot/Neumann/Pressure ReferenceState/Mach Usual Usual/Temperature Usual/Density"
        );
        assert_eq!(per_member(mesh, FIRST, "Temperature"), marks(mesh, 0));
        for (name, number) in [("Neumann/Pressure", 2.0), ("Density", 1.25), ("Usual/Temperature", 300.0)] {
            assert_eq!(mesh.setting_number(FIRST, name).unwrap(), number);
        }
        assert_eq!(mesh.setting(FIRST, "Hot").unwrap(), Some(Text("BCWall")));
        assert_eq!(mesh.setting(FIRST, "Pressure").unwrap(), None);
        assert_eq!(mesh.setting_number(Scope::Mesh, "Mach").unwrap(), 0.8);
        assert_eq!(mesh.setting(Scope::Mesh, "ReferenceStateDescription").unwrap(), Some(Text("cruise")));
        assert_warnings(mesh.warnings(), &[]);
    }
    let warnings = folder.write(&mesh, "a.ugrid", "").join("\n");
    assert!(warnings.contains("dropped the settings: \"floor\" (Hot, Hot/Temperature,"), "{warnings}");
    assert!(warnings.contains("dropped the reference values: \"Mach\"") && !warnings.contains("_t"));
}

#[test]
fn the_zones_of_one_patch_give_each_face_its_own_value() {
    let zone = |name, shift, data: &str| {
        let lines = format!("{AT_FACES}|PointRange IndexRange_t 3 4|{data}");
        two_cubes(name, shift) + &floors(&boundary("floor", "BCWall", &lines))
    };
    let first = data_set("A", "T", "5.5 6.5") + "|    Same DataArray_t 1.0|    Half DataArray_t 2.0";
    let second = data_set("B", "T", "9.0") + "|    Same DataArray_t 1.0";
    let mesh = mesh_of(&format!("{BASE}{}{}", zone("One", 0, &first), zone("Two", 2, &second)), "");
    assert_eq!(per_member(&mesh, FIRST, "T"), [5.5, 6.5, 9.0, 9.0]);
    assert_eq!(format!("{:?}", per_member(&mesh, FIRST, "Half")), "[2.0, 2.0, NaN, NaN]");
    assert_eq!(mesh.setting_number(FIRST, "Same").unwrap(), 1.0);
}

#[test]
fn structured_values_at_faces_or_vertices_reach_their_faces() {
    let read = |data: &str| {
        let floor = boundary("floor", "BCWall", &format!("PointRange IndexRange_t 3x2:1 1 1 3 3 1|{data}"));
        mesh_of(
            &format!("{BASE}{}    * ZoneBC_t\n{floor}", block("Zone", &[3, 3, 2], |place| place)),
            "strict=true",
        )
    };
    let at_faces = data_set("A", "T", "5.5 6.5 15.5 16.5");
    for (data, remarks) in [
        (format!("{at_faces}|  {AT_FACES}"), &[][..]),
        (format!("{at_faces}|  {AT_FACES}|  PointRange IndexRange_t 3x2:1 1 1 2 2 1"), &[]),
        (
            data_set("A", "T", "0 1 2 10 11 12 20 21 22"),
            &["the mean of /Base/Zone/ZoneBC/floor/A/DirichletData/T"],
        ),
    ] {
        let mesh = read(&data);
        assert_eq!(per_member(&mesh, FIRST, "T"), marks(&mesh, 0));
        assert_warnings(mesh.warnings(), remarks);
    }
    let mesh =
        read(&format!("{}|  {AT_FACES}|  PointList IndexArray_t 3x1:2 1 1", data_set("A", "T", "6.5")));
    assert_eq!(format!("{:?}", per_member(&mesh, FIRST, "T")), "[NaN, 6.5, NaN, NaN]");

    let mesh = read(&data_set("A", "T", "1 2 3"));
    assert_warnings(mesh.warnings(), &["it has 3 values; expected 1 or 9"]);
    assert_eq!(mesh.setting(FIRST, "T").unwrap(), None);
    assert_warnings(&round_trip(&mesh, "a.adf", "").1, &["i-j-k", "some DataArray_t nodes of the data sets"]);
}

#[test]
fn zones_with_different_reference_states_are_reported() {
    let zone = |name, shift, mach| {
        format!(
            "{}{}    * ReferenceState_t\n      Mach DataArray_t {mach}\n",
            two_cubes(name, shift),
            hexahedra()
        )
    };
    let read = |mach| mesh_of(&format!("{BASE}{}{}", zone("One", 0, "0.5"), zone("Two", 2, mach)), "");
    assert_eq!(read("0.5").setting_number(Scope::Mesh, "Mach").unwrap(), 0.5);
    assert_eq!(read("0.6").setting(Scope::Mesh, "Mach").unwrap(), None);
    assert_warnings(read("0.6").warnings(), &["different reference states"]);
}

#[test]
fn values_follow_their_faces_through_sorting_and_splitting() {
    let lines = format!("{AT_FACES}|PointList IndexArray_t 8 1 4|{}", data_set("A", "T", "6.5 55.0 5.5"));
    let text = cubes_with(&format!("{}    * ZoneBC_t\n{}", polyhedra(), boundary("some", "BCWall", &lines)));
    let mesh = mesh_of(&text, "");
    for mesh in [&round_trip(&mesh, "a.adf", "").0, &mesh] {
        assert_eq!(per_member(mesh, FIRST, "T"), marks(mesh, 0));
    }

    let mut builder = l_prism_and_cube();
    let (offsets, nodes) = ([0, 4, 10, 14], [2, 7, 6, 1, 8, 9, 10, 11, 12, 13, 0, 1, 9, 8]);
    builder.add_patch("some", 1, PatchKind::Wall, Rows::Offsets(&offsets), &nodes).unwrap();
    builder.add_region("both", 2, &[1, 0]).unwrap();
    let mut mesh = finish(builder);
    mesh.set_setting(FIRST, "Height", PerMember(&[0.0, 2.0, 1.0])).unwrap();
    mesh.set_setting(Scope::Region(0), "IsCube", PerMember(&[1.0, 0.0])).unwrap();
    for settings in ["", "polyhedra=split"] {
        let copy = round_trip(&mesh, "a.adf", settings).0;
        let heights =
            copy.patch_nodes(0).unwrap().iter().map(|nodes| {
                nodes.iter().map(|&node| point(&copy, node)[2]).sum::<f64>() / nodes.len() as f64
            });
        assert_close(per_member(&copy, FIRST, "Height"), &Vec::from_iter(heights));
        let centres = &copy.cell_geometry().unwrap().centroids;
        let is_cube =
            copy.regions()[0].cells().iter().map(|&cell| f64::from(centres[3 * cell as usize] > 2.0));
        assert_eq!(per_member(&copy, Scope::Region(0), "IsCube"), Vec::from_iter(is_cube));
    }
}

#[test]
fn what_is_set_reads_back_under_its_name_and_libcgns_accepts_it() {
    let (mut mesh, folder, walls) = (walled_cubes(), Folder::new(), 0);
    let (scope, values) = (Scope::Patch(walls), marks(&mesh, walls));
    let given = [
        (scope, "Temperature", Number(300.0)),
        (scope, "Neumann/Temperature", Number(-1.0)),
        (scope, "Finish", Text("rough\nand rusty")),
        (scope, "Empty", Text("")),
        (scope, "Cold", Text("BCWallViscousIsothermal")),
        (scope, "Cold/Temperature", Number(200.0)),
        (scope, "u/profile", Text("udf")),
        (scope, "u", Text("profile")),
        (scope, "ReferenceState/Mach", Number(0.1)),
        (Scope::Region(0), "Porosity", Number(0.5)),
        (Scope::Mesh, "Mach", Number(0.8)),
    ];
    given.iter().for_each(|&(scope, name, value)| mesh.set_setting(scope, name, value).unwrap());
    mesh.set_setting(scope, "Mark", PerMember(&values)).unwrap();
    for container in CONTAINERS {
        assert_warnings(&folder.write(&mesh, "a.cgns", container), &[]);
        folder.assert_valid_cgns("a.cgns");
        let copy = folder.read("a.cgns");
        for (scope, name, value) in given {
            assert_eq!(copy.setting(scope, name).unwrap(), Some(value), "{name}");
        }
        assert_close(per_member(&copy, scope, "Mark"), &marks(&copy, walls));
    }
    let mut tree = grow(BASE, "");
    let zone = tree.add_mesh(at(&tree, "Base").id(), "Duct", &mesh, &options("")).unwrap().0;
    let copy = tree.node(zone).unwrap().read_mesh(&options("")).unwrap();
    assert_eq!(copy.setting_number(Scope::Mesh, "Mach").unwrap(), 0.8);

    mesh.set_setting(Scope::Mesh, "gravity/y", Number(-9.81)).unwrap();
    assert_warnings(&folder.write(&mesh, "a.adf", ""), &["renamed \"gravity/y\" to \"gravity_y\""]);
    assert_fails(mesh.set_setting(scope, "a", PerMember(&[1.0])), ErrorKind::Argument, "expected 4");
    assert_fails(mesh.set_setting(scope, "a", List(&[1.0])), ErrorKind::Argument, "is a list");
    assert_fails(mesh.set_setting(scope, "", Number(1.0)), ErrorKind::Argument, "cannot be the name");
    assert_fails(mesh.set_setting(Scope::Patch(99), "a", Number(1.0)), ErrorKind::Argument, "no patch 99");
}

#[test]
fn libcgns_reads_our_data_set_and_we_read_its_own() {
    let (mut mesh, folder) = (walled_cubes(), Folder::new());
    mesh.set_setting(FIRST, "Mark", PerMember(&marks(&mesh, 0))).unwrap();
    mesh.set_setting(FIRST, "Temperature", Number(300.0)).unwrap();
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/settings_with_libcgns.c");
    run(&folder, "cc", &["-Wall", "-Wextra", "-Werror", source, "-o", "peer", "-lcgns"]);
    for container in CONTAINERS {
        folder.write(&mesh, "a.cgns", container);
        assert_eq!(run(&folder, "./peer", &["a.cgns"]), "Temperature 1 300\nMark 4 56\n");
        let copy = folder.read("a.cgns");
        assert_eq!(per_member(&copy, FIRST, "Neumann/Density"), marks(&copy, 0));
        assert_eq!(copy.setting(FIRST, "Theirs").unwrap(), Some(Text("BCWallViscousHeatFlux")));
    }
}

#[test]
fn each_side_of_a_thin_wall_keeps_its_value() {
    let mut builder = cubes([2, 1, 1]);
    for is_turned in [true, false] {
        add_plane(&mut builder, [2, 1, 1], 1, is_turned, ("baffle", 1, PatchKind::Wall));
    }
    let mut mesh = finish(builder);
    let owners = |mesh: &Mesh| {
        let cells = mesh.faces().unwrap().cells();
        Vec::from_iter(mesh.patch_faces(0).unwrap().iter().map(|&face| f64::from(cells[face as usize][0])))
    };
    assert_eq!(owners(&mesh), [1.0, 0.0]);
    mesh.set_setting(FIRST, "Owner", PerMember(&[1.0, 0.0])).unwrap();
    let copy = round_trip(&mesh, "a.adf", "").0;
    assert_eq!(per_member(&copy, FIRST, "Owner"), owners(&copy));
}
