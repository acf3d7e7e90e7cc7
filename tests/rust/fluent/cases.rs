//! Whole cases: periodic pairs, refinement trees, interfaces, and rewriting them without loss.

use std::fmt::Write;

use crate::common::*;
use meshferry::ErrorKind::Format;
use meshferry::{CellType, Mesh, PatchKind};

const PERIODIC_ENDS: [(&str, &str); 4] = [
    ("(a 9 9 a 2)", "(a 9 9 c 2)"),
    ("(10 a a 24 2)", "(10 a a 8 2)"),
    ("velocity-inlet left)())", "periodic left)())(18 (9 9 a 10)(9 a))"),
    ("outflow right", "shadow right"),
];

fn changed(name: &str, changes: &[(&str, &str)]) -> String {
    changes.iter().fold(data(name), |text, (old, new)| replaced(&text, old, new))
}

#[test]
fn a_periodic_pair_has_its_faces_nodes_and_translation() {
    let one_sided = changed("strip.msh", &PERIODIC_ENDS);
    // A face may also name the cell beyond its partner.
    let two_sided = replaced(&replaced(&one_sided, "5 1 1 0", "5 1 1 3"), "4 8 3 0", "4 8 3 1");
    for text in [one_sided, two_sided] {
        let mesh = parse("a.msh", text);
        let [periodic] = mesh.periodics() else { panic!() };
        assert_eq!(
            (periodic.patches(), periodic.faces(), periodic.nodes()),
            ([1, 2], &[[8, 9]][..], &[[0, 3], [4, 7]][..])
        );
        assert_eq!(periodic.transform(), &[[1., 0., 0., 6.], [0., 1., 0., 0.], [0., 0., 1., 0.]]);
        assert_warnings(mesh.warnings(), &[]);
        assert_sound(&mesh);
    }
}

#[test]
fn a_single_periodic_layer_may_name_its_own_cell_on_both_sides() {
    let text = "(2 2)(10 (1 1 4 1)(0 0 1 0 1 1 0 1))(12 (2 1 1 1 3))(13 (3 1 1 c 2)(1 2 1 1))\
        (13 (4 2 2 8 2)(3 4 1 1))(13 (5 3 4 3 2)(2 3 1 0 4 1 1 0))(18 (1 1 3 4)(1 2))";
    let mesh = parse("a.msh", text);
    assert_eq!((volumes(&mesh), mesh.periodics()[0].transform()[1][3]), (&[1.0][..], 1.0));
    assert_fails(
        try_read("a.msh", replaced(text, "(18", "(0")),
        meshferry::ErrorKind::Topology,
        "not closed",
    );
}

#[test]
fn a_2d_rotation_is_told_from_a_translation() {
    let text = "(2 2)(10 (1 1 4 1)(1 0 3 0 0 3 0 1))(12 (2 1 1 1 3))(13 (3 1 1 c 2)(1 2 1 0))\
        (13 (4 2 2 8 2)(3 4 1 0))(13 (5 3 4 3 2)(2 3 1 0 4 1 1 0))(18 (1 1 3 4)(1 2))";
    let mesh = parse("a.msh", text);
    assert_close(
        mesh.periodics()[0].transform().as_flattened(),
        &[0., -1., 0., 0., 1., 0., 0., 0., 0., 0., 1., 0.],
    );
    assert_eq!(mesh.periodics()[0].nodes(), [[0, 3], [1, 2]]);
    assert_warnings(&round_trip(&mesh, "a.msh", "grid_only=true").1, &["is rotational"]);
}

#[test]
fn a_wall_and_its_shadow_are_not_periodic() {
    let split =
        "(13 (3 1 1 2 2)(3 7 2 3))(13 (5 2 2 3 2)(2 6 1 0))(13 (6 b b 3 2)(6 2 2 0))(18 (1 1 5 6)(2 b))";
    let mesh = parse("a.msh", changed("strip.msh", &[("(13 (3 1 2 2 2)(\n2 6 1 2\n3 7 2 3\n))", split)]));
    assert_eq!((mesh.periodics().len(), mesh.faces().unwrap().interior_count()), (0, 1));
    assert_eq!((patch_area(&mesh, "wall-5"), patch_area(&mesh, "wall-6")), ([2., 0., 0.], [-2., 0., 0.]));
}

#[test]
fn the_cell_beside_a_refined_one_has_five_edges() {
    // The children may name the coarse cell, or leave that to their parent.
    for changes in [&[][..], &[("3 c 2 3", "3 c 0 3"), ("c 7 2 6", "7 c 6 0")]] {
        let mesh = parse("a.cas", changed("refined.cas", changes));
        assert_eq!(volumes(&mesh), [2., 4., 1.5, 1.5, 1.5, 1.5]);
        let mut corners = mesh.cell_nodes().row(1).to_vec();
        corners.sort();
        assert_eq!((mesh.cell_types()[1], corners), (CellType::POLYGON, vec![1, 2, 5, 6, 11]));
        assert_eq!((mesh.faces().unwrap().len(), regions(&mesh).len()), (18, 1));
        assert_warnings(mesh.warnings(), &["unknown sections 99"]);
        assert_sound(&mesh);

        let (cells, faces) = (mesh.cell_tree(), mesh.face_tree());
        assert_eq!(
            (&cells.parents[..], cells.children.row(0)),
            (&[-1, -1, 6, 6, 6, 6, -1][..], &[2, 3, 4, 5][..])
        );
        assert_eq!((faces.parents.len(), faces.children.len()), (22, 4));
        for &child in faces.children.row(0) {
            assert_eq!(faces.parents[child as usize], 18);
            assert!(mesh.cell_faces().unwrap().row(1).contains(&child));
        }
        assert_eq!(mesh.periodics()[0].transform().map(|row| row[3]), [0., 2., 0.]);
    }
}

#[test]
fn a_bad_tree_is_refused() {
    for (new, message) in [
        ("4 3 4 5 8", "line 15: section 58 names cell 8; expected 1 to 7"),
        ("4 3 4 5 7", "line 15: in section 58, the ancestors of 3 form a cycle"),
        ("7fffffff 3 4 5 6", "line 15: section 58 needs more bytes"),
    ] {
        assert_fails(try_read("a.cas", changed("refined.cas", &[("4 3 4 5 6", new)])), Format, message);
    }
    let twice = changed("refined.cas", &[("2 8 7\n", "2 8 a\n")]);
    assert_fails(try_read("a.cas", twice), Format, "gives a the parents 13 and 16");
}

/// Four cubes of side 2 in a square, of which the first is cut in eight. It is cell 1, so dropping it renumbers
/// all the others. Every node of a lattice is stored, used or not.
fn refined_cubes() -> String {
    let coarse = lattice([2, 2, 1]).map(|(_, j, i)| ([2 * i, 2 * j, 0], 2));
    let cubes: Vec<([usize; 3], usize)> =
        coarse.chain(lattice([2, 2, 2]).map(|(k, j, i)| ([i, j, k], 1))).collect();
    let mut faces = Vec::new();
    for (cell, &(low, side)) in cubes.iter().enumerate() {
        for (axis, far) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let mut beyond = low.map(|value| value as f64 + 0.5);
            beyond[axis] = low[axis] as f64 + if far == 1 { side as f64 + 0.5 } else { -0.5 };
            let holds = |(low, side): &([usize; 3], usize)| {
                (0..3).all(|at| (0.0..*side as f64).contains(&(beyond[at] - low[at] as f64)))
            };
            let other = cubes.iter().rposition(holds);
            if other.is_none_or(|other| (side, cell) < (cubes[other].1, other)) {
                let mut corners = [[0, 0], [side, 0], [side, side], [0, side]].map(|[u, v]| {
                    let mut at = low;
                    (at[axis], at[(axis + 1) % 3], at[(axis + 2) % 3]) =
                        (at[axis] + far * side, at[(axis + 1) % 3] + u, at[(axis + 2) % 3] + v);
                    cube_node([4, 4, 2], at) + 1
                });
                if far == 1 {
                    corners.reverse();
                }
                let [a, b, c, d] = corners;
                let row = format!(
                    "{a:x} {b:x} {c:x} {d:x} {:x} {:x}\n",
                    cell + 1,
                    other.map_or(0, |other| other + 1)
                );
                faces.push((row, (side == 1 && low[axis] == far).then_some(2 * axis + far)));
            }
        }
    }
    let rows = |faces: &[(String, _)]| faces.iter().map(|(row, _)| row.as_str()).collect::<String>();
    let mut text =
        "(2 3)(12 (1 1 1 20 4))(12 (2 2 c 1 4))(58 (1 1 1 2)(8 5 6 7 8 9 a b c))(10 (1 1 4b 1)(".to_owned();
    lattice([5, 5, 3]).for_each(|(k, j, i)| writeln!(text, "{i} {j} {k}").unwrap());
    write!(
        text,
        "))(13 (3 1 6 1f 4)({}))(13 (4 7 {:x} 3 4)({}))(59 (1 6 3 4)(",
        rows(&faces[..6]),
        faces.len(),
        rows(&faces[6..])
    )
    .unwrap();
    for parent in 0..6 {
        text += "\n4";
        (0..faces.len())
            .filter(|&face| faces[face].1 == Some(parent))
            .for_each(|face| write!(text, " {:x}", face + 1).unwrap());
    }
    text + "))(45 (2 fluid air)())(45 (4 wall all)())"
}

#[test]
fn hexahedra_beside_a_refined_one_become_closed_polyhedra() {
    let mesh = parse("a.cas", refined_cubes());
    assert_warnings(mesh.warnings(), &[]);
    assert_eq!(
        mesh.cell_types()[..4],
        [CellType::POLYHEDRON, CellType::POLYHEDRON, CellType::HEXA_8, CellType::HEXA_8]
    );
    assert_close(volumes(&mesh), &[8., 8., 8., 1., 1., 1., 1., 1., 1., 1., 1.]);
    assert_close(&mesh.cell_geometry().unwrap().centroids[..6], &[3., 1., 1., 1., 3., 1.]);
    assert_eq!((mesh.cell_faces().unwrap().row(0).len(), mesh.cell_nodes().row(0).len()), (9, 13));
    assert_eq!(mesh.cell_tree().children.row(0), [3, 4, 5, 6, 7, 8, 9, 10]);
    assert_sound(&mesh);
    assert_same_case(&round_trip(&mesh, "a.cas", "binary=true").0, &mesh);
}

#[test]
fn cells_close_on_their_own_interface_faces_and_overlaps_can_be_asked_for() {
    let mesh = parse("a.cas", data("interface.cas"));
    assert_eq!((mesh.cell_types(), volumes(&mesh)), (&[CellType::QUAD_4; 3][..], &[2., 0.5, 1.][..]));
    assert_eq!(patches(&mesh)[1..], [("coarse", PatchKind::Interface, 1), ("fine", PatchKind::Interface, 2)]);
    let overlaps = mesh.overlaps();
    assert_eq!(overlaps.faces, [[8, 9], [8, 10], [8, -1]]);
    assert_close(&overlaps.area_vectors, &[0.5, 0., 1., 0., 0.5, 0.]);
    assert_close(&overlaps.centroids, &[1., 0.25, 1., 1., 1., 1.75]);
    assert_warnings(mesh.warnings(), &[]);
    assert_sound(&mesh);
    assert!(
        round_trip(&mesh, "a.ugrid", "").1.iter().any(|warning| warning.contains("dropped the overlaps"))
    );

    let bare = parse("a.cas", changed("interface.cas", &[("(67 (7 2)", "(0 (7 2)")]));
    assert_eq!(bare.overlaps().area_vectors.iter().filter(|value| value.is_nan()).count(), 4);
}

#[test]
fn grid_only_leaves_the_leaves_and_their_zones() {
    let (folder, case) = (Folder::new(), parse("a.cas", data("refined.cas")));
    let warnings = folder.write(&case, "a.msh", "grid_only=true");
    assert_warnings(&warnings, &["dropped the refinement trees", "dropped the Scheme"]);
    let mesh = folder.read("a.msh");
    assert_same(&mesh, &case);
    assert_eq!(
        (mesh.cell_tree().parents.len(), mesh.periodics()[0].faces()),
        (0, case.periodics()[0].faces())
    );
    assert!(!folder.text("a.msh").contains("(37"));
}

fn assert_same_case(one: &Mesh, other: &Mesh) {
    assert_same(one, other);
    assert_eq!(
        (one.cell_tree(), one.face_tree(), one.overlaps()),
        (other.cell_tree(), other.face_tree(), other.overlaps())
    );
    assert_eq!(format!("{:?}", one.periodics()), format!("{:?}", other.periodics()));
}

#[test]
fn a_case_survives_text_binary_text_unchanged() {
    // Apart from blanks and the spelling of reals.
    let words = |text: &str| {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        spaced.split_whitespace().map(|word| word.trim_end_matches(".0").to_owned()).collect::<Vec<_>>()
    };
    for (name, precision) in
        [("refined.cas", "double"), ("refined.cas", "single"), ("interface.cas", "double")]
    {
        let (folder, original) = (Folder::new(), parse(name, data(name)));
        assert_warnings(
            &folder.write(&original, "binary.cas.gz", &format!("binary=true precision={precision}")),
            &[],
        );
        assert_warnings(&folder.write(&folder.read("binary.cas.gz"), "text.cas", ""), &[]);
        assert_same_case(&folder.read("text.cas"), &original);
        assert_eq!(words(&folder.text("text.cas")), words(&data(name)));
    }
    let folder = Folder::new();
    folder.write(&parse("a.cas", data("refined.cas")), "binary.cas", "binary=true");
    let binary = String::from_utf8_lossy(&folder.bytes("binary.cas")).into_owned();
    for part in [
        "(3058 (7 7 9 2)\n(\x04\0\0\0\x03\0",
        "(3018 (",
        "(3041 (",
        "(title \"a ) in a string; and \\\" a quote\")\n",
    ] {
        assert!(binary.contains(part), "{part}");
    }
}

#[test]
fn a_case_keeps_the_settings_of_a_zone_unless_its_kind_changes() {
    let (folder, sections) =
        (Folder::new(), "(39 (1 velocity-inlet inlet 1)((speed . 3)))\n(37 ((monitor inlet)))");
    folder.write(&read(DUCT), "a.cas", "");
    let mut mesh =
        parse("a.cas", replaced(&folder.text("a.cas"), "(45 (1 velocity-inlet inlet)())", sections));
    mesh.set_patch_name(0, "interior").unwrap();
    assert_warnings(
        &folder.write(&mesh, "a.cas", ""),
        &["by its old name, \"inlet\"", "\"interior\" to \"interior_2\""],
    );
    assert!(folder.text("a.cas").contains("(39 (1 velocity-inlet interior_2 1)((speed . 3)))"));
    mesh.set_patch_kind(0, PatchKind::Symmetry).unwrap();
    assert!(folder.write(&mesh, "a.cas", "")[2].contains("dropped the settings"));
    assert_eq!(
        (folder.read("a.cas").patches()[0].type_code(), folder.text("a.cas").contains("speed")),
        (7, false)
    );
}
