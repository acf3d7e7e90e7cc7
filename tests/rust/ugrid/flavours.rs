//! UGRID as text and in each binary flavour, and telling which a file is.

use super::samples::{bare_duct, duct_arrays, duct_text, encode, flavours, integers, numbers, record};
use crate::common::*;
use meshferry::ErrorKind::Format;

#[test]
fn every_flavour_is_read_and_written_byte_for_byte() {
    let (folder, duct) = (Folder::new(), bare_duct());
    for flavour in flavours() {
        let (name, bytes) = (format!("duct.{flavour}.ugrid"), encode(&flavour, &duct_arrays(&flavour)));
        let mesh = parse(&name, &bytes);
        assert_same(&mesh, &duct);
        assert_warnings(mesh.warnings(), &[]);
        folder.write(&duct, &name, "");
        assert_eq!(folder.bytes(&name), bytes, "{flavour}");
    }
    folder.write(&duct, "duct.lb8.ugrid64", "");
    folder.write(&duct, "grid", "format=ugrid flavour=lb8l");
    assert_eq!(
        [folder.bytes("duct.lb8.ugrid64"), folder.bytes("grid")],
        [(); 2].map(|()| folder.bytes("duct.lb8l.ugrid"))
    );
    folder.write(&duct, "duct.ugrid", "");
    assert_eq!(numbers(&folder.text("duct.ugrid")), numbers(&duct_text()));
}

#[test]
fn the_content_overrules_the_name() {
    let duct = bare_duct();
    for flavour in flavours() {
        let bytes = encode(&flavour, &duct_arrays(&flavour));
        for claimed in flavours().iter().filter(|claimed| **claimed != flavour) {
            let mesh = parse(&format!("a.{claimed}.ugrid"), &bytes);
            assert_same(&mesh, &duct);
            assert_warnings(
                mesh.warnings(),
                &[&format!("the name says {claimed}, but the content is {flavour}")],
            );
        }
        assert_warnings(parse("a.ugrid", &bytes).warnings(), &["the name says text"]);
        assert_same(&parse("no suffix", gzip(&bytes)), &duct);
    }
    assert_warnings(parse("a.b8.ugrid", duct_text()).warnings(), &["the content is text"]);
}

#[test]
fn fortran_records_may_be_split_anywhere() {
    let duct = bare_duct();
    for (flavour, marker_bytes, piece) in
        [("r8", 4, 7), ("lr4", 8, 1000), ("lr8", 4, 4), ("r8l", 8, 33), ("lr8", 4, 9999)]
    {
        let all = duct_arrays(flavour).concat();
        let last = all.len().div_ceil(piece) - 1;
        let signs = |at: usize| (if at < last { -1 } else { 1 }, if at > 0 { -1 } else { 1 });
        let continued = all
            .chunks(piece)
            .enumerate()
            .flat_map(|(at, piece)| record(flavour, marker_bytes, signs(at), piece));
        let with_empties = all
            .chunks(piece)
            .flat_map(|piece| [piece, &[]])
            .flat_map(|piece| record(flavour, marker_bytes, (1, 1), piece));
        for bytes in [continued.collect::<Vec<_>>(), with_empties.collect()] {
            let mesh = parse(&format!("a.{flavour}.ugrid"), bytes);
            assert_same(&mesh, &duct);
            assert_warnings(mesh.warnings(), &[]);
        }
    }
    let mut damaged = encode("lr8", &duct_arrays("lr8"));
    let last_marker = damaged.len() - 4;
    damaged[last_marker] ^= 1;
    assert_fails(try_read("a.lr8.ugrid", damaged), Format, &format!("byte {last_marker}: a record of"));
}

#[test]
fn a_node_count_may_look_like_another_formats_signature() {
    // gzip's three bytes, and Fluent's "(1".
    for nodes in [559_903, 12_584] {
        let mut xyz = vec![0.0; 3 * nodes];
        (xyz[3], xyz[7], xyz[11]) = (1.0, 1.0, 6.0);
        let xyz: Vec<_> = xyz.iter().flat_map(|x: &f64| x.to_le_bytes()).collect();
        let bytes = [integers("lb8", &[nodes as i64, 0, 0, 1, 0, 0, 0]), xyz, integers("lb8", &[1, 2, 3, 4])]
            .concat();
        assert_eq!(volumes(&parse("a.lb8.ugrid", bytes)), [1.0]);
    }
}

#[test]
fn text_is_read_as_fortran_reads_it() {
    let plain = parse("a.ugrid", "4 0 0 1 0 0 0\n0 0 0\n150 0 0\n0 0.25 0\n0 0 1e-100\n1 2 3 4\n");
    for text in [
        "4,2*0, 1 ,3*0\r\n3*0.0D0,1.5d+2,3*0.,+.25,\r\n3*0 1.0-100\t1,2,3,4,\r\n",
        "\u{feff}  4 0 0 1 0 0 4*0 1.5E+002 0 0 0 25e-2 0 0 0 1e-100 1 2 3 4",
    ] {
        let mesh = parse("a.ugrid", text);
        assert_same(&mesh, &plain);
        assert_warnings(mesh.warnings(), &[]);
    }
    let start = "4 0 0 1 0 0 0\n0 0 0\n1 0 0\n";
    assert_fails(
        try_read("a.ugrid", format!("{start}0,,0 0 0 1 1 2 3 4\n")),
        Format,
        "line 4: found \",0\"; expected a coordinate of node 3",
    );
    assert_fails(
        try_read("a.ugrid", format!("{start}0 1 0 0 0 1\n1 2 /\n")),
        Format,
        "line 5: found \"/\"; expected a node of TETRA_4 1 of 1",
    );
    assert_fails(
        try_read("a.ugrid", format!("{start}0 1 0 0 0 1\n1 2 3.0 4\n")),
        Format,
        "line 5: found \"3.0\"",
    );
}

#[test]
fn a_binary_grid_that_starts_like_a_byte_order_mark_is_no_text() {
    let duct = round_trip(&read(DUCT), "a.lb8.ugrid", "").0;
    let mut builder = meshferry::Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, &[duct.coordinates(), &vec![0.0; 3 * (0xfeff - 17)]].concat()).unwrap();
    builder.add_cells(meshferry::CellType::TETRA_4, duct.cell_nodes().row(0)).unwrap();
    assert_eq!(round_trip(&finish(builder), "a.lb8.ugrid", "").0.node_count(), 0xfeff);
}

#[test]
fn unusual_numbers_deep_in_a_long_run_read_as_usual() {
    let (folder, mesh) = (Folder::new(), many_tetrahedra());
    folder.write(&mesh, "plain.ugrid", "side_files=false");
    let (plain, mut unusual) = (folder.text("plain.ugrid"), String::new());
    for (at, word) in plain.split_whitespace().enumerate() {
        let is_index = word.bytes().all(|byte| byte.is_ascii_digit());
        unusual += if is_index && at % 1009 == 0 { ["+", "0000000000"][at % 2] } else { "" };
        unusual += word;
        unusual += &[" ", "\t", "\r\n", "   "][at % 7 % 4].repeat(if at == 150_001 { 600_000 } else { 1 });
    }
    folder.put("unusual.ugrid", unusual);
    for threads in [1, 3] {
        assert_same(
            &read_on_threads(&folder, "unusual.ugrid", threads).unwrap(),
            &folder.read("plain.ugrid"),
        );
    }
}
