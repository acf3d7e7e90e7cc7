//! The syntax that real writers of Fluent meshes use, and faults in it.

use super::samples::{strip, strip_with};
use crate::common::*;
use meshferry::ErrorKind::{Format, Limit, Topology};

#[test]
fn spellings_of_real_writers_give_the_same_mesh() {
    let original = strip();
    for change in [
        ("(13 (a 9 9 a 2)(\n5 1 1 0", "(13(A 9 9 A  0 ) \r\n ( 2 5 1 1 0"),
        ("(13 (a 9 9 a 2)(\n5 1 1 0", "(13 (a 9 9 a)(2 1 5 0 1"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 1))"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 1 0))"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 0 0)(3 3 3)())"),
        ("(12 (2 1 3 1 3))", "(12 (2 2 3 1 3))(12 (2 1 1 1 3)())(12 (9 4 3 1 3))"),
        ("(2 2)\n", ""),
        ("(2 2)\n", "(0 \"a 2\" pipe\")\n(0 \"C:\\runs\\\" ) (2 2)\n"),
        ("(10 (1 1 8 1 2)(\n0 0", "(10 (1 1 8 1)(\n0.0e+000 -0"),
        (
            "(10 (1 1 8 1 2)(\n0 0\n1 0\n3 0\n6 0\n0 2\n1 2\n3 2\n6 2",
            "(10 (7 5 8 2)(0 2 1 2 3 2 6 2))(10 (1 1 4 1)(0 0 1 0 3 0 6 0",
        ),
        (
            "(0 \"Three",
            "\u{feff}(0 it's 5\" wide\n (10 (id first last) (x y)))\n(1 'single')(0 \"C:\\runs\\\")\n(0 \":) Three",
        ),
        ("(45 (4 wall sides)())", "(39 (4 wall sides 1)((note . \"))\")))(39 (4 wall other-phase 2)())"),
        ("(45 (16 outflow right)())\n", "(45 (16 outflow right)())\0\0\x1a"),
    ] {
        let mesh = strip_with(&[change]).unwrap_or_else(|error| panic!("{change:?}: {error}"));
        assert_eq!(
            (mesh.coordinates(), mesh.faces().unwrap()),
            (original.coordinates(), original.faces().unwrap())
        );
        assert_eq!(
            (patches(&mesh), volumes(&mesh), mesh.regions().len()),
            (patches(&original), volumes(&original), 1)
        );
        assert_warnings(mesh.warnings(), &[]);
    }
    assert_same(&parse("a.txt", gzip(data("strip.msh").replace('\n', "\r\n").as_bytes())), &original);
}

#[test]
fn gzip_may_have_several_members_and_padding() {
    let text = data("strip.msh");
    let (start, end) = text.as_bytes().split_at(200);
    assert_same(&parse("a.gz", [gzip(start), gzip(b""), gzip(end), vec![0; 512]].concat()), &strip());
}

#[test]
fn face_zones_are_placed_by_their_indices() {
    let interior = "(13 (3 1 2 2 2)(\n2 6 1 2\n3 7 2 3\n))\n";
    assert_same(&strip_with(&[(interior, ""), ("(45 (2", &format!("{interior}(45 (2"))]).unwrap(), &strip());
}

#[test]
fn unknown_sections_are_skipped_and_listed() {
    let binary = "(3071 (1 2)\n())\")(End of Binary Section 3010)\n)\nEnd of Binary Section   3071)\n(71 (x \")\"))(2 2)";
    let mesh = strip_with(&[("(2 2)", binary)]).unwrap();
    assert_warnings(mesh.warnings(), &["skipped the unknown sections 71, 3071"]);
    assert_warnings(&round_trip(&mesh, "a.msh", "").1, &["dropped the unknown binary sections 3071"]);
    assert_warnings(round_trip(&mesh, "a.msh", "binary=true").0.warnings(), &["71, 3071"]);
}

/// A tetrahedron of volume 1 in binary. Its first real has the bytes of `)` and `(`.
fn binary_tetrahedron(big_endian: bool, [nodes, faces]: [u32; 2], ending: &str) -> Vec<u8> {
    let ordered = |mut bytes: Vec<u8>| {
        if big_endian {
            bytes.reverse();
        }
        bytes
    };
    let tiny = if nodes == 3010 { f64::from_bits(0x2829) } else { f32::from_bits(0x2829).into() };
    let real = |&x: &f64| {
        ordered(if nodes == 3010 { x.to_le_bytes().to_vec() } else { (x as f32).to_le_bytes().to_vec() })
    };
    let xyz: Vec<_> = [tiny, 0., 0., 1., 0., 0., 0., 2., 0., 0., 0., 3.].iter().flat_map(real).collect();
    let rows = [3, 1, 2, 3, 1, 0, 3, 1, 4, 2, 1, 0, 3, 2, 4, 3, 1, 0, 3, 3, 4, 1, 1, 0i32];
    let rows: Vec<_> = rows.iter().flat_map(|value| ordered(value.to_le_bytes().to_vec())).collect();
    let end = |number: u32| ending.replace('N', &number.to_string()).into_bytes();
    let start = format!("(2 3)(2012 (2 1 1 1 2)\nEnd of Binary Section 2012)\n({nodes} (1 1 4 1 3)\n(");
    let middle = format!("\n({faces} (3 1 4 3 0)(");
    [
        start.into(),
        xyz,
        end(nodes),
        middle.into(),
        rows,
        end(faces),
        b"(45 (2 solid s)())(45 (3 wall w)())".to_vec(),
    ]
    .concat()
}

#[test]
fn binary_sections_end_in_several_ways_and_mix_precisions() {
    for ending in [
        ")\nEnd of Binary Section   N)",
        "\n)\n\nEnd of Binary Section N)\n",
        "\nEnd of Binary Section  N))",
        "))",
    ] {
        for (big_endian, numbers) in [(false, [3010, 2013]), (false, [2010, 3013]), (true, [3010, 3013])] {
            let mesh = parse("a.msh", binary_tetrahedron(big_endian, numbers, ending));
            assert_close(volumes(&mesh), &[1.0]);
            // No warning of turned faces: the normals point into c0.
            assert_warnings(mesh.warnings(), &[]);
        }
    }
    let longer = binary_tetrahedron(false, [3010, 2013], "\0)\nEnd of Binary Section N)");
    assert_fails(try_read("a.msh", longer), Format, "expected the end of binary section 3010");
}

#[test]
fn faults_are_reported_with_their_line() {
    for (old, new, kind, message) in [
        ("7 6 2 0", "7 9 2 0", Format, "a.msh: line 26: face 7 of zone 4 names node 9; expected 1 to 8"),
        ("3 7 2 3", "3 7 2\n4", Format, "line 20: face 2 of zone 3 names cell 4; expected 0 to 3"),
        ("3 7 2 3", "3 7 2 2", Format, "line 19: face 2 of zone 3 has cell 2 on both sides"),
        (
            "a 2)(\n5 1",
            "a 0)(\n3 5 1 2",
            Format,
            "line 30: face 9 of zone a has 3 nodes in a mesh of dimension 2",
        ),
        ("3 7 2 3", "3 7 2 x", Format, "line 19: found \"x\"; expected a hexadecimal number in section 13"),
        ("3 7 2 3", "3 7 2 3 3", Format, "line 19: found \"3\"; expected the \")\" that ends the body"),
        ("6 2\n", "6\n", Format, "line 15: found \"))\"; expected a real number in section 10"),
        ("(12 (2 1 3 1 3))", "(12 (2 1 3 1 0)(3\n9 3))", Format, "line 17: found the cell type 9"),
        (
            "(12 (2 1 3 1 3))",
            "(12 (2 1 3.0 1 3))",
            Format,
            "line 16: found \"(2 1 3.0 1 3)\"; expected the header",
        ),
        ("(12 (2 1 3 1 3))", "(12 (2 1 77359400 1 3))", Format, "10 faces cannot enclose 2000000000 cells"),
        ("(13 (3 1 2 2 2)", "(13 (3 1 77359400 2 2)", Format, "line 17: section 13 needs more bytes"),
        ("(13 (0 1 a 0))", "(13 (0 1 80000000 0))", Limit, "line 5: 2147483648 faces pass the limit"),
        ("(13 (0 1 a 0))", "(13 (0 1 c 0))", Format, "no zone holds the faces b to c"),
        ("(13 (a 9 9", "(13 (a 8 8", Format, "face zone a: face 8 is in another zone too"),
        ("(2 2)", "(2 4)", Format, "line 2: found \"4)\"; expected the dimension"),
        ("(2 2)", "(2 2) stray", Format, "line 2: found \"stray\""),
        ("right)())", "right)(", Format, "line 39: the file ends inside section 45"),
        ("3 7 2 3", "3 7 2 1", Topology, "a.msh: cell 1 is not closed by its 5 faces (2 open cells in all)"),
    ] {
        assert_fails(strip_with(&[(old, new)]), kind, message);
    }
}
