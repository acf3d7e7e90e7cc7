//! DF-ISE grids and boundaries, against known geometry.

use super::sketch::{BRICK, Sketch, box_corners, shifted, three_bricks};
use crate::common::*;
use meshferry::PatchKind::{Contact, Interface};
use meshferry::{CellType, ErrorKind, Mesh, PatchKind};

fn block_of<'t>(text: &'t str, name: &str) -> Vec<&'t str> {
    let rest = text.split_once(&format!("\n  {name} (")).unwrap().1;
    rest.lines().skip(1).take_while(|line| !line.contains('}')).collect()
}

fn numbers<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str, name: &str) -> Vec<Vec<T>> {
    block_of(text, name)
        .iter()
        .map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect())
        .collect()
}

/// The sizes that a reader finds if it takes a record from each line and trusts every sign.
fn sizes_by_signs(text: &str) -> Vec<f64> {
    let (vertices, edges) = (numbers::<f64>(text, "Vertices"), numbers::<usize>(text, "Edges"));
    let ends = |edge: i32| {
        let ends = &edges[edge.max(!edge) as usize];
        [usize::from(edge < 0), usize::from(edge >= 0)]
            .map(|end| [0, 1, 2].map(|axis| *vertices[ends[end]].get(axis).unwrap_or(&0.0)))
    };
    let area = |parts: &[i32]| {
        [0, 1, 2].map(|axis| {
            let [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
            parts.iter().map(|&edge| ends(edge)).map(|[a, b]| (a[j] * b[k] - a[k] * b[j]) / 2.0).sum::<f64>()
        })
    };
    let dimension = vertices[0].len();
    let faces = if dimension == 3 { numbers::<i32>(text, "Faces") } else { Vec::new() };
    let cone = |&face: &i32| {
        let parts = &faces[face.max(!face) as usize][1..];
        let size: f64 = (0..3).map(|axis| area(parts)[axis] * ends(parts[0])[0][axis] / 3.0).sum();
        if face < 0 { -size } else { size }
    };
    let cells = numbers::<i32>(text, "Elements")
        .into_iter()
        .filter(|row| row[0] >= if dimension == 3 { 5 } else { 2 });
    let size = |row: Vec<i32>| {
        let parts = &row[1 + usize::from([4, 10].contains(&row[0]))..];
        if dimension == 3 {
            return parts.iter().map(cone).sum();
        }
        area(parts)[2]
    };
    cells.map(size).collect()
}

/// It has these sizes as read, as rewritten, and by way of CGNS, which keeps nothing of the grid.
#[track_caller]
fn assert_sizes(sketch: &Sketch, sizes: &[f64]) -> (Mesh, String) {
    let (folder, mesh) = (Folder::new(), parse("a.grd", sketch.text()));
    assert_warnings(mesh.warnings(), &[]);
    assert_warnings(&folder.write(&mesh, "same.grd", ""), &[]);
    folder.write(&round_trip(&mesh, "a.adf", "").0, "anew.bnd", "");
    for name in ["same.grd", "anew.bnd"] {
        assert_close(&sizes_by_signs(&folder.text(name)), sizes);
        assert_close(volumes(&folder.read(name)), sizes);
        assert_sound(&folder.read(name));
    }
    assert_close(volumes(&mesh), sizes);
    assert_same(&folder.read("same.grd"), &mesh);
    assert!(folder.text("anew.bnd").contains("type    = boundary"));
    (mesh, folder.text("same.grd"))
}

#[test]
fn every_solid_gets_its_corners_and_its_volume() {
    let tetrabrick: [&[i32]; 7] =
        [&[0, 3, 2, 1], &[0, 1, 5, 4], &[0, 4, 7, 3], &[1, 2, 5], &[2, 3, 7], &[4, 5, 7], &[2, 7, 5]];
    let shapes: [(u8, &[&[i32]], CellType, f64); 6] = [
        (5, &[&[0, 1, 3], &[0, 1, 4], &[0, 3, 4], &[1, 3, 4]], CellType::TETRA_4, 1.0),
        (6, &[&[0, 1, 4], &[1, 2, 4], &[0, 1, 2, 3], &[2, 3, 4], &[3, 0, 4]], CellType::PYRA_5, 2.0),
        (7, &[&[0, 1, 3], &[0, 1, 5, 4], &[4, 5, 7], &[1, 3, 7, 5], &[0, 3, 7, 4]], CellType::PENTA_6, 3.0),
        (8, &BRICK, CellType::HEXA_8, 6.0),
        (9, &tetrabrick, CellType::POLYHEDRON, 5.0),
        (10, &BRICK, CellType::POLYHEDRON, 6.0),
    ];
    for ((code, faces, cell_type, sixths), size) in
        shapes.into_iter().flat_map(|shape| [(shape, 3.0), (shape, -3.0)])
    {
        let mut sketch = Sketch::new(3, &box_corners([1.0, 2.0, 3.0], size));
        let (mesh, text) =
            assert_sizes(sketch.solid(code, faces).region("R", "Silicon", &[0]), &[4.5 * sixths]);
        assert_eq!(
            (mesh.cell_types(), numbers::<i32>(&text, "Elements")[0][0]),
            (&[cell_type][..], code.into())
        );
    }
}

#[test]
fn a_polygon_keeps_its_holes_and_its_islands() {
    let square = |low: f64, high: f64| [low, low, high, low, high, high, low, high];
    let mut sketch =
        Sketch::new(2, &[square(0.0, 9.0), square(1.0, 6.0), square(2.0, 4.0), square(7.0, 8.0)].concat());
    sketch
        .flat(3, &[12, 15, 14, 13])
        .flat(4, &[4, 5, 6, 7, -1, 0, 1, 2, 3, -1, 8, 9, 10, 11, -1, 12, 13, 14, 15])
        .flat(4, &[4, 5, 6, 7, -1, 8, 9, 10, 11]);
    let (mesh, text) = assert_sizes(
        sketch.region("around", "Oxide", &[1]).region("within", "Silicon", &[0, 2]),
        &[1.0, 59.0, 21.0],
    );
    assert_eq!(
        (mesh.faces().unwrap().interior_count(), mesh.faces().unwrap().len(), mesh.edges().unwrap().len()),
        (12, 16, 16)
    );
    assert_eq!(block_of(&text, "Locations").concat(), "ffffffffeeeeffff");
}

#[test]
fn what_other_formats_cannot_hold_is_refused_or_named() {
    let mut sketch = Sketch::new(2, &[0., 0., 4., 0., 4., 4., 0., 4., 1., 1., 2., 1., 2., 2., 1., 2.]);
    sketch.flat(4, &[0, 1, 2, 3, -1, 4, 5, 6, 7]).region("ring", "Oxide", &[0]);
    let turned = "Data { CoordSystem { translate = [ 7 0 0 ] transform = [ 1 0 0 0 1 0 0 0 1 ] }";
    let (folder, mesh) = (Folder::new(), parse("a.grd", replaced(&sketch.text(), "Data {", turned)));
    for (name, settings) in [("a.msh", ""), ("a.adf", "elements=faces"), ("a.adf", "elements=ngon")] {
        let outcome = meshferry::write(&mesh, folder.path(name), &options(settings));
        assert_fails(
            outcome,
            ErrorKind::Unsupported,
            "cell 0, a polygon of several loops; set polyhedra=split",
        );
    }
    for name in ["a.msh", "a.ugrid", "a.vtu"] {
        let warnings = folder.write(&mesh, name, "polyhedra=split").join("\n");
        assert!(warnings.contains("dropped the materials of \"ring\" (Oxide)"), "{name}: {warnings}");
        assert!(warnings.contains("dropped the CoordSystem"), "{name}: {warnings}");
    }
    assert_close(&[volumes(&folder.read("a.msh")).iter().sum()], &[15.0]);
}

#[test]
fn a_contact_inside_a_line_survives_cgns() {
    let mut sketch = Sketch::new(1, &[0., 1., 2.]);
    sketch.flat(1, &[0, 1]).flat(1, &[1, 2]).flat(0, &[1]);
    sketch.region("bar", "Silicon", &[0, 1]).region("tap", "Contact", &[2]);
    let (mesh, _) = round_trip(&parse("a.grd", sketch.text()), "a.adf", "");
    assert_eq!(patches(&mesh), [("tap", PatchKind::Contact, 1)]);
    assert_eq!(mesh.patch_nodes(0).unwrap().values(), [1]);
}

#[test]
fn a_hole_may_touch_its_outline_and_a_fold_is_named() {
    let corners = [0.0, 0.0, 4.0, 0.0, 4.0, 4.0, 0.0, 4.0, 3.0, 2.0, 2.0, 3.0];
    for hole in [[2, 4, 5], [2, 5, 4]] {
        // The hole's edges come before the last two of the outline, so a walk enters it on the way.
        let mut sketch = Sketch::new(2, &corners);
        sketch.flat(2, &[0, 1, 4]).flat(2, &hole).flat(4, &[&[0, 1, 2, 3, -1][..], &hole].concat());
        let mesh = parse("a.grd", sketch.text());
        assert_close(volumes(&mesh), &[4.0, 1.5, 14.5]);
        assert_warnings(mesh.warnings(), &["found 1 cell overlapping a neighbour; the first is cell 2"]);
    }
}

#[test]
fn a_polyhedron_keeps_its_cavities_and_its_tunnels() {
    let boxes = [([0.0; 3], 5.0), ([1.0; 3], 3.0), ([2.0; 3], 1.0), ([9.0; 3], 2.0)]
        .map(|(origin, size)| box_corners(origin, size));
    let shells = |firsts: &[i32]| Vec::from_iter(firsts.iter().flat_map(|&first| shifted(&BRICK, first)));
    let mut sketch = Sketch::new(3, &boxes.concat());
    sketch.solid(10, &shells(&[8, 0, 24, 16])).solid(10, &shells(&[8, 16])).region("R", "Silicon", &[0, 1]);
    assert_eq!(
        assert_sizes(&sketch, &[125.0 - 27.0 + 1.0 + 8.0, 26.0]).0.faces().unwrap().interior_count(),
        12
    );

    let inner =
        box_corners([1.0, 1.0, 0.0], 1.0).chunks(3).flat_map(|xyz| [xyz[0], xyz[1], 3.0 * xyz[2]]).collect();
    let caps = vec![vec![0, 1, 2, 3, -1, 8, 9, 10, 11], vec![4, 5, 6, 7, -1, 12, 13, 14, 15]];
    let mut sketch = Sketch::new(3, &[box_corners([0.0; 3], 3.0), inner].concat());
    sketch.solid(10, &[caps, shifted(&BRICK[2..], 0), shifted(&BRICK[2..], 8)].concat());
    assert_sizes(sketch.region("R", "Silicon", &[0]), &[24.0]);
}

#[test]
fn elements_become_sets_by_their_dimension() {
    let mut sketch = three_bricks();
    sketch.flat(4, &[4, 7, 6, 5]).flat(1, &[0, 4]).flat(0, &[9]).flat(2, &[0, 5, 10]);
    sketch.region("A+B", "Interface", &[4]).region("wire", "Contact", &[5, 6]).region("west", "Metal", &[7]);
    let (mesh, text) = assert_sizes(&sketch, &[1.0; 3]);
    assert_eq!(
        patches(&mesh),
        [("west", Contact, 1), ("A+B", Interface, 1), ("west", PatchKind::Unspecified, 1)]
    );
    assert_eq!(regions(&mesh), [("A", &[0][..]), ("B", &[1]), ("C", &[2])]);
    assert_eq!((mesh.regions()[1].type_name(), mesh.node_sets()[0].nodes()), ("Oxide", &[0, 4, 9][..]));
    assert_eq!(
        (patch_area(&mesh, "west"), mesh.patch_faces(1).unwrap(), mesh.patch_faces(2).unwrap()),
        ([-1.0, 0.0, 0.0], &[0][..], &[-1][..])
    );
    assert_eq!(mesh.face_locations().unwrap(), b"ffeeeeeeeeeeeeee");
    // Existing datasets count on these numbers.
    assert_eq!(
        Vec::from_iter(numbers::<i32>(&text, "Elements").iter().map(|row| row[0])),
        [8, 3, 8, 8, 4, 1, 0, 2]
    );
    assert_eq!(numbers::<i32>(&text, "Edges")[..3], [[0, 1], [1, 2], [2, 3]]);
    assert_eq!(block_of(&text, "Locations").concat(), "efeeeefeeeeeeeee");
    assert!(text.contains("materials   = [ Silicon Contact Oxide Silicon Interface Contact Metal ]"));
}

#[test]
fn lines_run_towards_greater_x_and_points_are_their_contacts() {
    let mut sketch = Sketch::new(1, &[0.0, 3.0, 1.0]);
    sketch.flat(1, &[2, 0]).flat(1, &[1, 2]).flat(0, &[2]).region("R", "GaN", &[1, 0]).region(
        "gate",
        "Contact",
        &[2],
    );
    let mesh = parse("a.grd", sketch.text());
    for mesh in [
        &mesh,
        &round_trip(&mesh, "a.grd.gz", "").0,
        &round_trip(&round_trip(&mesh, "a.adf", "").0, "a.grd", "").0,
    ] {
        assert_eq!((volumes(mesh), mesh.regions()[0].type_name()), (&[1.0, 2.0][..], "GaN"));
    }
    assert_eq!((patches(&mesh), mesh.face_locations().unwrap()), (vec![("gate", Contact, 1)], &b"iee"[..]));
}

#[test]
fn a_coordinate_system_is_kept_and_applied_on_request() {
    let mut sketch = Sketch::new(2, &[0.0, 0.0, 2.0, 0.0, 0.0, 1.0]);
    let text = sketch.flat(2, &[0, 1, 2]).region("R", "Silicon", &[0]).text();
    let folder = Folder::new();
    let path = folder.put(
        "a.grd",
        replaced(
            &text,
            "Data {",
            "Data { CoordSystem { translate = [5 0 0] transform = [1 0 0 0 0 1 0 -1 0] }",
        ),
    );
    let rows = [[1.0, 0.0, 0.0, 5.0], [0.0, 0.0, 1.0, 0.0], [0.0, -1.0, 0.0, 0.0]];
    let mesh = read(&path);
    assert_eq!((point(&mesh, 2), round_trip(&mesh, "b.grd", "").0.transform()), ([0.0, 1.0, 0.0], &rows));
    assert_warnings(&folder.write(&mesh, "a.adf", ""), &["dropped the CoordSystem"]);
    let placed = round_trip(&meshferry::read(&path, &options("transform=true")).unwrap(), "b.grd", "").0;
    assert_eq!(
        (point(&placed, 2), placed.transform()[0], volumes(&placed)),
        ([5.0, 0.0, -1.0], [1.0, 0.0, 0.0, 0.0], &[1.0][..])
    );
}

#[test]
fn another_formats_mesh_is_written_in_the_order_that_readers_expect() {
    let (folder, duct) = (Folder::new(), read(DUCT));
    assert_warnings(&folder.write(&duct, "a.grd", ""), &["dropped the kinds of the patches"]);
    let (text, back) = (folder.text("a.grd"), folder.read("a.grd"));
    assert_close(&sizes_by_signs(&text), volumes(&duct));
    assert_eq!(
        (back.cell_types(), back.edges().unwrap(), regions(&back)[0].0),
        (duct.cell_types(), duct.edges().unwrap(), "unassigned")
    );
    assert_eq!(
        (patches(&back)[3], patch_area(&back, "inlet")),
        (("walls", Contact, 12), patch_area(&duct, "inlet"))
    );
    let faces = numbers::<i32>(&text, "Faces");
    for row in numbers::<i32>(&text, "Elements").iter().filter(|row| row[0] > 5) {
        let own = Vec::from_iter(row[1..].iter().map(|&face| &faces[face.max(!face) as usize][1..]));
        let touch = |one: usize, other: usize| {
            own[one].iter().any(|edge| own[other].contains(edge) || own[other].contains(&!edge))
        };
        match (row[0], Vec::from_iter(own.iter().map(|edges| edges.len()))) {
            (6, sizes) => assert!(sizes == [3, 3, 3, 3, 4] && !touch(0, 2)),
            (7, sizes) => assert_eq!(sizes, [4, 4, 4, 3, 3]),
            _ => assert!(!touch(0, 2) && !touch(1, 3) && !touch(4, 5)),
        }
    }
}

#[test]
fn a_file_is_read_however_it_was_saved() {
    let text = three_bricks().text();
    let stale = replaced(&text, "type = grid", "nb_edges = 3");
    assert_warnings(parse("a.txt", &stale).warnings(), &["Info declares 3 edges, and the file holds 28"]);
    for saved in [
        text.replace('\n', "\r\n"),
        format!("\u{feff}{}", text.replace('\n', " # why\n")),
        text.replace("# drawn for a test", "").replace('\n', " "),
    ] {
        assert_same(&parse("a.grd", &saved), &parse("a.gz", gzip(text.as_bytes())));
    }
}

#[test]
fn a_faulty_or_undocumented_file_is_refused_by_its_place() {
    use ErrorKind::{Format, Topology, Unsupported};
    let text = three_bricks().text();
    for (old, new, kind, phrase) in [
        ("DF-ISE text", "DF-ISE binary", Unsupported, "a binary DF-ISE file"),
        ("= grid", "= layout", Unsupported, "DF-ISE layout file"),
        ("= grid", "= cell", Unsupported, "DF-ISE cell file"),
        ("= grid", "= property", Unsupported, "DF-ISE property file"),
        ("= grid", "= recursive-tensor", Unsupported, "DF-ISE recursive-tensor file"),
        ("= grid", "= dataset", Unsupported, "read its grid"),
        ("dimension = 3", "dimension = 2", Format, "line 5: Vertices has 48 numbers; expected 2"),
        ("3.0 0.0 1.0", "3.0 zero 1.0", Format, "line 21: found \"zero\""),
        ("{\n0 1\n", "{\n0 16\n", Format, "line 23: edge 0 names vertex 16"),
        ("{\n0 1\n", "{\n0 5\n", Topology, "the edges of face 0 do not form closed loops"),
        ("\n8 0 1", "\n11 0 1", Format, "element 0 has the code 11"),
        ("\n8 0 1", "\n8 -99 1", Format, "element 0 names face -99"),
        ("\n8 0 1", "\n8 6 1", Topology, "is the third cell on face 6"),
        ("\n8 0 1", "\n8 12 1", Topology, "cell 0 is not closed"),
        ("(1) {3}", "(1) {4}", Format, "region 3 names element 4"),
    ] {
        assert_fails(try_read("a.grd", replaced(&text, old, new)), kind, phrase);
    }
}

#[test]
fn a_cut_file_is_refused_and_a_changed_byte_never_panics() {
    let (folder, mut flat) = (Folder::new(), Sketch::new(2, &[0.0, 0.0, 2.0, 0.0, 0.0, 1.0, 2.0, 1.0]));
    flat.flat(4, &[0, 1, 2]).flat(2, &[1, 2, 3]).flat(1, &[0, 1]).region("R", "Si", &[0, 1, 2]);
    for text in [three_bricks().text(), flat.text()] {
        for at in 0..text.len() - 1 {
            assert!(try_read("a.grd", &text[..at]).is_err(), "cut at {at}");
            for byte in *b"09-} " {
                let mut changed = text.clone().into_bytes();
                changed[at] = byte;
                let Ok(mesh) = try_read("a.grd", changed) else { continue };
                if mesh.cell_geometry().is_ok() && at % 8 == 0 {
                    folder.write(&mesh, "b.grd", "");
                    assert_eq!(folder.read("b.grd").cell_count(), mesh.cell_count());
                }
            }
        }
    }
}
