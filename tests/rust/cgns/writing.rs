//! Meshes as CGNS files, judged by `cgnscheck`, by VTK and by reading them back.

use super::trees::{CONTAINERS, at, grow, names, values};
use crate::common::*;
use meshferry::cgns::DataType;
use meshferry::{Builder, CellType, ErrorKind, Location, Mesh, PatchKind, Rows};
use serde_json::Value;

/// The duct with its cells in no order, and fields that tell where they lie.
fn shuffled_duct() -> Mesh {
    let (duct, mut builder) = (read(DUCT), Builder::new(3, 0).unwrap());
    builder.set_coordinates(3, duct.coordinates()).unwrap();
    builder.set_length_unit(0.001).unwrap();
    for cell in [9, 2, 0, 7, 3, 1, 4, 8, 5, 6] {
        builder.add_cells(duct.cell_types()[cell], duct.cell_nodes().row(cell)).unwrap();
    }
    for (at, patch) in duct.patches().iter().enumerate() {
        let loops = duct.patch_nodes(at).unwrap();
        builder
            .add_patch(
                patch.name(),
                10 * patch.id(),
                patch.kind(),
                Rows::Offsets(loops.offsets().unwrap()),
                loops.values(),
            )
            .unwrap();
    }
    builder.set_patch_type("walls", "BCWallInviscid", 0).unwrap();
    builder.add_region("some", 1, &[0, 2, 7]).unwrap();
    builder.set_region_type("some", "solid", PatchKind::Unspecified).unwrap();
    builder.add_node_set("probes", &[5, 1]).unwrap();
    let mut mesh = finish(builder);
    add_telling_fields(&mut mesh);
    mesh
}

fn add_telling_fields(mesh: &mut Mesh) {
    let (columns, xyz, sizes) = (mesh.space_dimension(), mesh.coordinates().to_vec(), volumes(mesh).to_vec());
    let (centres, middles) =
        (mesh.cell_geometry().unwrap().centroids.clone(), mesh.face_geometry().unwrap().centroids.clone());
    mesh.add_field("Velocity", Location::Nodes, None, columns, &xyz).unwrap();
    mesh.add_field("Size", Location::Cells, None, 1, &sizes).unwrap();
    mesh.add_field("Centre", Location::Cells, Some(&[1]), columns, &centres[columns..2 * columns]).unwrap();
    mesh.add_field("Middle", Location::Faces, None, columns, &middles).unwrap();
    let fluxes = Vec::from_iter(mesh.face_geometry().unwrap().area_vectors.iter().step_by(columns).copied());
    mesh.add_field("MassFlow", Location::Faces, None, 1, &fluxes).unwrap();
}

#[track_caller]
fn assert_fields_tell_the_truth(mesh: &Mesh) {
    let (columns, faces) = (mesh.space_dimension(), mesh.face_geometry().unwrap());
    let column = |values: &[f64], axis| Vec::from_iter(values.iter().skip(axis).step_by(columns).copied());
    assert_close(
        mesh.find_field("VelocityY", Location::Nodes).unwrap().values(),
        &column(mesh.coordinates(), 1),
    );
    assert_close(field(mesh, "Size").values(), volumes(mesh));
    let centre = mesh.find_field("CentreX", Location::Cells).unwrap();
    assert_close(
        centre.values(),
        &[mesh.cell_geometry().unwrap().centroids[centre.ids().unwrap()[0] as usize * columns]],
    );
    assert_close(mesh.find_field("MiddleY", Location::Faces).unwrap().values(), &column(&faces.centroids, 1));
    assert_close(field(mesh, "MassFlow").values(), &column(&faces.area_vectors, 0));
}

#[track_caller]
fn assert_vtk_agrees(folder: &Folder, name: &str, mesh: &Mesh) -> Value {
    let zone = folder.read_with_vtk(name)[0]["zones"][0].clone();
    assert_close(&reals(&zone["sizes"]), volumes(mesh));
    assert_close(&reals(&zone["cell_data"]["Size"]), volumes(mesh));
    assert_eq!(zone["point_data"]["Velocity"], zone["points"]);
    zone
}

#[test]
fn a_mixed_mesh_keeps_its_sets_and_its_fields_stay_with_their_cells() {
    let (folder, mesh) = (Folder::new(), shuffled_duct());
    for settings in CONTAINERS.iter().copied().chain(cfg!(feature = "hdf5").then_some("deflate=9")) {
        assert_warnings(
            &folder.write(&mesh, "duct.cgns", settings),
            &["renumbered the cells, to group them by type"],
        );
        folder.assert_valid_cgns("duct.cgns");
        let copy = folder.read("duct.cgns");
        assert_eq!(
            (patches(&copy), copy.length_unit(), copy.warnings().len()),
            (patches(&mesh), Some(0.001), 0)
        );
        assert_eq!(
            (copy.patches()[3].id(), copy.patches()[3].type_name(), copy.patches()[3].family()),
            (40, "BCWallInviscid", "walls")
        );
        assert_eq!(
            (copy.regions()[0].type_name(), copy.regions().len(), copy.node_sets()[0].nodes()),
            ("solid", 1, &[5, 1][..])
        );
        let cells = |mesh: &Mesh| {
            Vec::from_iter(
                mesh.regions()[0].cells().iter().map(|&cell| mesh.cell_nodes().row(cell as usize).to_vec()),
            )
        };
        assert_eq!(cells(&copy), cells(&mesh));
        assert_fields_tell_the_truth(&copy);
        assert_sound(&copy);
        assert_eq!(
            assert_vtk_agrees(&folder, "duct.cgns", &copy)["types"],
            serde_json::json!([12, 14, 14, 14, 14, 14, 10, 10, 13, 13])
        );
    }
    let tree = folder.open("duct.cgns");
    assert_eq!(at(&tree, "CGNSLibraryVersion").read::<f32>().unwrap(), [3.3]);
    assert_eq!(names(at(&tree, "Base/Zone"))[2..6], ["HEXA_8", "PYRA_5", "TETRA_4", "PENTA_6"]);
    assert_eq!(at(&tree, "Base/Zone/HEXA_8/ElementConnectivity").data_type().unwrap(), DataType::I32);
    assert_eq!(at(&tree, "Base/inlet/FamilyBC").text().unwrap(), "BCInflow");

    // A restart puts the file's values back on the solver's own order of cells.
    let mut restarted = shuffled_duct();
    restarted.add_field("Size", Location::Cells, None, 1, &[0.0; 10]).unwrap();
    meshferry::read_fields(&mut restarted, folder.path("duct.cgns"), &options("")).unwrap();
    assert_fields_tell_the_truth(&restarted);
    assert_fails(
        meshferry::read_fields(&mut finish(cubes([2, 2, 2])), folder.path("duct.cgns"), &options("")),
        ErrorKind::Topology,
        "it has 17 nodes and 10 cells",
    );
}

#[test]
fn cells_can_be_written_by_their_faces_in_either_layout() {
    let (folder, mesh) = (Folder::new(), shuffled_duct());
    for (form, version) in [("ngon", "3.3"), ("ngon", "4.0"), ("faces", "3.3"), ("faces", "4.0")] {
        assert_warnings(
            &folder.write(&mesh, "duct.cgns", &format!("elements={form} cgns_version={version}")),
            &[],
        );
        let (copy, tree) = (folder.read("duct.cgns"), folder.open("duct.cgns"));
        assert_eq!(
            (copy.faces().unwrap(), patches(&copy), regions(&copy)),
            (mesh.faces().unwrap(), patches(&mesh), regions(&mesh))
        );
        assert_eq!(
            copy.cell_types(),
            if form == "faces" { mesh.cell_types() } else { &[CellType::POLYHEDRON; 10] }
        );
        assert_eq!(
            at(&tree, "Base/Zone/NGON_n").child("ElementStartOffset").unwrap().is_some(),
            version == "4.0"
        );
        assert!(
            tree.check().unwrap().findings().is_empty() && copy.warnings().is_empty(),
            "{:#?}",
            tree.check()
        );
        assert_fields_tell_the_truth(&copy);
        assert_vtk_agrees(&folder, "duct.cgns", &copy);
        // Debian's libcgns opens no stamp of 4, and no libcgns knows a zone without cells.
        if (form, version) == ("ngon", "3.3") {
            folder.assert_valid_cgns("duct.cgns");
        }
    }
}

/// A regular hexagon beside a triangle, or the prisms on them.
fn hexagon_and_triangle(dimension: usize) -> Mesh {
    let outline = [[2.0, 0.0], [1.0, 2.0], [-1.0, 2.0], [-2.0, 0.0], [-1.0, -2.0], [1.0, -2.0], [3.0, 2.0]];
    let mut edges = Vec::from_iter((0..6).map(|a| (vec![a, (a + 1) % 6], [0, if a == 0 { 1 } else { -1 }])));
    edges.extend([(vec![0, 6], [1, -1]), (vec![6, 1], [1, -1])]);
    let mut builder = if dimension == 2 {
        from_faces(2, outline.as_flattened(), &edges)
    } else {
        let mut faces = Vec::from_iter(
            edges.iter().map(|(ends, cells)| (vec![ends[0], ends[1], ends[1] + 7, ends[0] + 7], *cells)),
        );
        faces.extend([
            (vec![5, 4, 3, 2, 1, 0], [0, -1]),
            ((7..13).collect(), [0, -1]),
            (vec![0, 1, 6], [1, -1]),
            (vec![7, 13, 8], [1, -1]),
        ]);
        from_faces(
            3,
            &Vec::from_iter(
                [0.0, 1.0].iter().flat_map(|&z| outline.iter().flat_map(move |&[x, y]| [x, y, z])),
            ),
            &faces,
        )
    };
    builder.add_patch_faces("tip", 1, PatchKind::Outlet, &[7, 6]).unwrap();
    builder.add_patch_faces("fan", 2, PatchKind::Internal, &[0]).unwrap();
    let mut mesh = finish(builder);
    add_telling_fields(&mut mesh);
    mesh
}

#[test]
fn polyhedra_and_polygons_are_valid_and_whole() {
    let folder = Folder::new();
    for (dimension, settings, warnings) in [
        (3, "", &["wrote 1 standard cell as polyhedra"][..]),
        (3, "container=adf", &["as polyhedra"]),
        (2, "", &["renumbered the cells"]),
        (2, "elements=ngon", &[]),
    ] {
        let mesh = hexagon_and_triangle(dimension);
        assert_warnings(&folder.write(&mesh, "poly.cgns", settings), warnings);
        folder.assert_valid_cgns("poly.cgns");
        let copy = folder.read("poly.cgns");
        assert_close(
            volumes(&copy),
            if (dimension, settings) == (2, "") { &[2.0, 12.0] } else { &[12.0, 2.0] },
        );
        assert_eq!((patches(&copy), copy.faces().unwrap().interior_count()), (patches(&mesh), 1));
        assert_fields_tell_the_truth(&copy);
        let zone = &folder.read_with_vtk("poly.cgns")[0]["zones"][0];
        assert_close(
            &[reals(&zone["sizes"]), reals(&zone["cell_data"]["Size"])].concat(),
            &volumes(&copy).repeat(2),
        );
    }
}

/// Each type's corners, and the corners that each further node is the mean of, from 1.
const QUADRATIC: [(CellType, &[[f64; 3]], &str, f64); 4] = [
    (CellType::TETRA_10, &[[0., 0., 0.], [1., 0., 0.], [0., 2., 0.], [0., 0., 3.]], "12 23 31 14 24 34", 1.0),
    (
        CellType::PYRA_14,
        &[[0., 0., 0.], [1., 0., 0.], [1., 2., 0.], [0., 2., 0.], [0., 0., 3.]],
        "12 23 34 41 15 25 35 45 1234",
        2.0,
    ),
    (
        CellType::PENTA_18,
        &[[0., 0., 0.], [1., 0., 0.], [0., 2., 0.], [0., 0., 3.], [1., 0., 3.], [0., 2., 3.]],
        "12 23 31 14 25 36 45 56 64 1254 2365 3146",
        3.0,
    ),
    (
        CellType::HEXA_27,
        &[
            [0., 0., 0.],
            [1., 0., 0.],
            [1., 2., 0.],
            [0., 2., 0.],
            [0., 0., 3.],
            [1., 0., 3.],
            [1., 2., 3.],
            [0., 2., 3.],
        ],
        "12 23 34 41 15 26 37 48 56 67 78 85 1234 1265 2376 3487 1584 5678 12345678",
        6.0,
    ),
];

fn mean(points: impl Iterator<Item = [f64; 3]> + Clone) -> [f64; 3] {
    [0, 1, 2].map(|axis| points.clone().map(|point| point[axis]).sum::<f64>() / points.clone().count() as f64)
}

#[test]
fn high_order_cells_keep_their_nodes_and_give_them_to_their_faces() {
    let folder = Folder::new();
    for ((cell_type, corners, means, volume), sign) in
        QUADRATIC.into_iter().flat_map(|case| [(case, 1.0), (case, -1.0)])
    {
        let further =
            means.split(' ').map(|among| mean(among.bytes().map(|digit| corners[usize::from(digit - b'1')])));
        let xyz =
            Vec::from_iter(corners.iter().copied().chain(further).flat_map(|[x, y, z]| [sign * x, y, z]));
        let mut builder = Builder::new(3, 0).unwrap();
        builder.set_coordinates(3, &xyz).unwrap();
        builder.add_cells(cell_type, &Vec::from_iter(0..xyz.len() / 3)).unwrap();
        let floor = Vec::from_iter((0..corners.len()).filter(|&corner| corners[corner][2] == 0.0));
        builder.add_patch("floor", 1, PatchKind::Wall, Rows::Width(floor.len()), &floor).unwrap();
        let mesh = builder.finish(&options("orient=true")).unwrap();
        folder.write(&mesh, "curved.cgns", "");
        folder.assert_valid_cgns("curved.cgns");
        assert_same(&folder.read("curved.cgns"), &mesh);
        // VTK measures through every node, so one in the wrong place shows.
        assert_close(
            &[reals(&folder.read_with_vtk("curved.cgns")[0]["zones"][0]["sizes"]), volumes(&mesh).to_vec()]
                .concat(),
            &[volume; 2],
        );

        let face =
            at(&folder.open("curved.cgns"), "Base/Zone/floor/ElementConnectivity").read::<i32>().unwrap();
        let (place, count) = (|at: usize| point(&mesh, face[at] - 1), floor.len());
        assert_eq!(face.len(), 2 * count + usize::from(count == 4));
        (0..count).for_each(|edge| {
            assert_eq!(place(count + edge), mean([edge, (edge + 1) % count].into_iter().map(place)))
        });
        assert_fails(
            meshferry::write(&mesh, folder.path("flat.cgns"), &options("elements=ngon")),
            ErrorKind::Unsupported,
            "cannot hold",
        );
    }
}

#[test]
fn a_periodic_pair_keeps_its_motion() {
    let folder = Folder::new();
    // The axis of each turn passes through (5, 6, 7).
    let tilts: [fn([f64; 3]) -> [f64; 3]; 3] =
        [|point| point, |[x, y, z]| [z, x, y], |[x, y, z]| [0.6 * x - 0.8 * z, y, 0.8 * x + 0.6 * z]];
    for (tilt, degrees) in tilts.into_iter().flat_map(|tilt| [(tilt, 120.0f64), (tilt, 180.0), (tilt, 20.0)])
    {
        let ring = |(k, j, i): (usize, usize, usize)| {
            let (sin, cos) = (degrees * i as f64 / 4.0).to_radians().sin_cos();
            let [x, y, z] = tilt([(3.0 - j as f64) * cos, (3.0 - j as f64) * sin, (k * k) as f64]);
            [x + 5.0, y + 6.0, z + 7.0]
        };
        let (size, plain, mut builder) = ([4, 1, 2], finish(cubes([4, 1, 2])), Builder::new(3, 0).unwrap());
        builder.set_coordinates(3, &Vec::from_iter(lattice([5, 2, 3]).flat_map(ring))).unwrap();
        builder.add_cells(CellType::HEXA_8, plain.cell_nodes().values()).unwrap();
        add_plane(&mut builder, size, 0, true, ("low", 1, PatchKind::Periodic));
        add_plane(&mut builder, size, 4, false, ("high", 2, PatchKind::Periodic));
        builder.add_periodic("low", "high").unwrap();
        let mesh = finish(builder);
        assert_warnings(&folder.write(&mesh, "ring.cgns", ""), &[]);
        folder.assert_valid_cgns("ring.cgns");
        let (copy, zone) = (
            folder.read("ring.cgns"),
            at(&folder.open("ring.cgns"), "Base/Zone").read_zone(&options("")).unwrap(),
        );
        assert_eq!(
            (patches(&copy), copy.periodics().len(), copy.periodics()[0].nodes()),
            (patches(&mesh), 1, mesh.periodics()[0].nodes())
        );
        for connection in zone.connections() {
            let [centre, angles, shift] = connection.periodic().unwrap();
            for (&from, &to) in connection
                .points()
                .list()
                .unwrap()
                .iter()
                .zip(connection.donor_points().unwrap().list().unwrap())
            {
                let mut moved = [0, 1, 2].map(|axis| point(&mesh, from)[axis] - centre[axis]);
                for (axis, (sin, cos)) in angles.iter().map(|angle| angle.sin_cos()).enumerate() {
                    let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
                    (moved[u], moved[v]) = (cos * moved[u] - sin * moved[v], sin * moved[u] + cos * moved[v]);
                }
                assert!(
                    (0..3).all(|axis| (moved[axis] + centre[axis] + shift[axis] - point(&mesh, to)[axis])
                        .abs()
                        < 1e-5),
                    "{connection:?}"
                );
            }
        }
    }
}

#[test]
fn names_are_made_to_fit_and_thin_walls_stay_two_faces() {
    let (size, long) = ([3, 1, 1], "a name that goes on for more than 32 bytes");
    let mut builder = cubes(size);
    add_plane(&mut builder, size, 0, true, ("in/out", 1, PatchKind::Contact));
    add_plane(&mut builder, size, 1, false, (long, 2, PatchKind::Wall));
    add_plane(&mut builder, size, 1, true, (long, 3, PatchKind::Wall));
    add_plane(&mut builder, size, 3, false, ("Zone", 4, PatchKind::Axis));
    add_plane(&mut builder, size, 3, false, ("ZoneBC", 5, PatchKind::Unspecified));
    builder.add_region("GridCoordinates", 1, &[0]).unwrap();
    builder.add_region("nothing", 2, &[0; 0]).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field("GridLocation", Location::Cells, Some(&[2, 0, 1]), 1, &[2.0, 0.0, 1.0]).unwrap();
    mesh.add_field("Stress", Location::Cells, None, 6, &[0.1; 18]).unwrap();
    let folder = Folder::new();
    let renames = ["\"in/out\" to \"in_out\"", "more tha\"", "more t_2\"", "\"GridCoordinates_2\""];
    let warnings = folder.write(&mesh, "names.cgns", "precision=single base=Case");
    assert_warnings(
        &warnings,
        &[
            &["dropped the empty sets: \"nothing\""],
            &renames[..],
            &["renamed the fields \"GridLocation\"", "single precision"],
        ]
        .concat(),
    );
    folder.assert_valid_cgns("names.cgns");
    let copy = meshferry::read(folder.path("names.cgns"), &options("base=Case")).unwrap();
    let kinds = |mesh: &Mesh| Vec::from_iter(mesh.patches().iter().map(|patch| (patch.id(), patch.kind())));
    assert_eq!((kinds(&copy), copy.faces().unwrap()), (kinds(&mesh), mesh.faces().unwrap()));
    assert_eq!(
        (field(&copy, "GridLocation").values(), field(&copy, "Stress_6").values()),
        (&[0.0, 1.0, 2.0][..], &[f64::from(0.1f32); 3][..])
    );
}

#[test]
fn other_formats_come_through_with_standard_names_and_a_scale() {
    let folder = Folder::new();
    let mut strip = meshferry::read("tests/data/strip.msh", &options("scale=2")).unwrap();
    meshferry::read_fields(
        &mut strip,
        folder.put("strip.dat", "(300 (3 2 1 0 1 1 3)(300 310 320))"),
        &options(""),
    )
    .unwrap();
    assert!(
        folder
            .write(&strip, "strip.cgns", "")
            .iter()
            .any(|warning| warning.contains("\"SV_T\" to \"Temperature\""))
    );
    folder.assert_valid_cgns("strip.cgns");
    let copy = folder.read("strip.cgns");
    assert_eq!(
        (field(&copy, "Temperature").values(), patches(&copy)),
        (field(&strip, "SV_T").values(), patches(&strip))
    );
    assert_close(
        volumes(&copy),
        &Vec::from_iter(volumes(&read("tests/data/strip.msh")).iter().map(|area| 4.0 * area)),
    );

    assert!(
        folder
            .write(&shuffled_duct(), "duct.ugrid", "")
            .iter()
            .any(|warning| warning.contains("dropped the unit of length, 0.001 m"))
    );
    assert_fails(
        meshferry::Options::new().set("scale", "-1").map(drop),
        ErrorKind::Argument,
        "expected a positive number",
    );
}

#[test]
fn zones_in_one_base_keep_their_own_types_and_ids() {
    let part = |patch: &str, kind: PatchKind| {
        let mut builder = cubes([1, 1, 1]);
        add_plane(&mut builder, [1, 1, 1], 0, true, (patch, 1, kind));
        builder.add_region("fluid", 8, &[0]).unwrap();
        finish(builder)
    };
    let (folder, mut tree) = (Folder::new(), grow("Base CGNSBase_t 3 3", ""));
    let base = at(&tree, "Base").id();
    let mut add = |zone, kind| tree.add_mesh(base, zone, &part("outlet", kind), &options("")).unwrap().1;
    assert_warnings(&add("inlet", PatchKind::Wall), &[]);
    assert_warnings(&add("middle", PatchKind::Outlet), &["renamed the family \"outlet\" to \"outlet_2\""]);
    assert_warnings(
        &add("outlet", PatchKind::Inlet),
        &["renamed the family \"outlet\" to \"outlet_3\"", "renamed the family \"outlet_2\""],
    );
    for (zone, word) in [("inlet", "BCWall"), ("middle", "BCOutflow"), ("outlet", "BCInflow")] {
        let family = at(&tree, &format!("Base/{zone}/ZoneBC/outlet/FamilyName")).text().unwrap();
        assert_eq!(at(&tree, &format!("Base/{family}/FamilyBC")).text().unwrap(), word);
    }
    folder.save(&tree, "a.cgns", "");
    folder.assert_valid_cgns("a.cgns");
    assert_eq!(at(&tree, "Base/middle").read_mesh(&options("")).unwrap().regions()[0].id(), 8);
}

#[test]
fn polyhedra_suit_the_stamp_of_the_tree_that_they_join() {
    let (folder, mut tree) = (Folder::new(), grow("Base CGNSBase_t 3 3", ""));
    tree.set_data(at(&tree, "CGNSLibraryVersion").id(), values("3.4")).unwrap();
    tree.add_mesh(at(&tree, "Base").id(), "Duct", &read(DUCT), &options("elements=ngon")).unwrap();
    assert!(names(at(&tree, "Base/Duct/NGON_n")).contains(&"ElementStartOffset"));
    folder.save(&tree, "a.cgns", "");
    folder.assert_valid_cgns("a.cgns");
}

#[test]
fn lines_and_surfaces_keep_their_boundaries() {
    let mut line = Builder::new(1, 0).unwrap();
    line.set_coordinates(1, &[0.0, 1.0, 3.0]).unwrap();
    line.add_cells(CellType::BAR_2, &[0, 1, 1, 2]).unwrap();
    line.add_patch("end", 1, PatchKind::Outlet, Rows::Width(1), &[2]).unwrap();
    let mut surface = Builder::new(2, 0).unwrap();
    surface.set_coordinates(3, &[0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1.]).unwrap();
    surface.add_cells(CellType::TRI_3, &[0, 2, 1, 0, 1, 3]).unwrap();
    surface.add_region("wing", 1, &[1]).unwrap();
    surface.set_region_type("wing", "", PatchKind::Wall).unwrap();
    let folder = Folder::new();
    for mesh in [finish(line), finish(surface)] {
        assert_warnings(&folder.write(&mesh, "low.cgns", ""), &[]);
        folder.assert_valid_cgns("low.cgns");
        let copy = folder.read("low.cgns");
        assert_same(&copy, &mesh);
        assert!(copy.regions().iter().all(|region| region.kind() == PatchKind::Wall));
    }
}
