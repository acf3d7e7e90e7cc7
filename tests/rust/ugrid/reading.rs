//! What a volume grid holds, what may trail it, and faults in it.

use super::samples::{bare_duct, duct_arrays, duct_text, encode, integers};
use crate::common::*;
use meshferry::CellType;
use meshferry::ErrorKind::Format;

#[test]
fn the_sample_has_its_known_geometry() {
    let mesh = read(DUCT);
    assert_close(volumes(&mesh), &[&[1. / 12.; 2][..], &[1. / 6.; 5], &[0.5, 0.5, 1.]].concat());
    assert!(mesh.cells_of_type(CellType::PYRA_5).unwrap().nodes.chunks(5).all(|nodes| nodes[4] == 16));
    assert_eq!(
        ["inlet", "outlet", "midplane"].map(|name| patch_area(&mesh, name)),
        [[-1., 0., 0.], [1., 0., 0.], [0., -3., 0.]]
    );
    assert_eq!((mesh.faces().unwrap().len(), mesh.faces().unwrap().interior_count()), (33, 16));
    assert_eq!((mesh.patches()[2].id(), mesh.patches()[2].type_code()), (3, 6662));
    assert_warnings(mesh.warnings(), &[]);
    assert_sound(&mesh);
}

#[test]
fn a_bad_index_is_reported_with_its_place() {
    let text = replaced(&duct_text(), "9 13 15 10 14 16", "9 13 18 10 14 16");
    assert_fails(
        try_read("a.ugrid", text),
        Format,
        "a.ugrid: line 44: PENTA_6 1 of 2 names node 18; expected 1 to 17",
    );
    for flavour in ["b8", "lb8l", "lb4"] {
        let mut bytes = encode(flavour, &duct_arrays(flavour));
        let at = bytes.len() - integers(flavour, &[0]).len();
        bytes[at..].fill(0);
        assert_fails(
            try_read(&format!("a.{flavour}.ugrid"), bytes),
            Format,
            &format!("byte {at}: HEXA_8 1 of 1 names node 0"),
        );
    }
}

#[test]
fn a_header_that_claims_too_much_is_refused_before_any_allocation() {
    assert_fails(
        try_read("a.ugrid", "8 0 0 2000000000 0 0 0\n0 0 0\n"),
        Format,
        "line 1: the header is 8 0 0 2000000000 0 0 0",
    );
    let bytes = [integers("b8", &[8, 0, 0, 2_000_000_000, 0, 0, 0]), vec![0; 500]].concat();
    assert_fails(try_read("a.b8.ugrid", bytes), Format, "needs more bytes than the file has");
    assert_fails(try_read("a.ugrid", "8 -1 0 1 0 0 0\n"), Format, "expected counts");
}

#[test]
fn trailing_records_give_regions_and_survive_a_rewrite() {
    let flags = |from: i64| (from..from + 17).map(|flag| flag % 8).collect::<Vec<_>>();
    let records = [vec![1], vec![7, 7, 7, 7, 7, 7, 7, 2, 2, 7], flags(0), flags(-20)];
    for (flavour, count) in [("lr8", 4), ("b4", 3), ("r4l", 2), ("lb8", 1)] {
        let tail = records[..count].iter().map(|record| integers(flavour, record));
        let bytes = encode(flavour, &duct_arrays(flavour).into_iter().chain(tail).collect::<Vec<_>>());
        let (folder, name) = (Folder::new(), format!("a.{flavour}.ugrid"));
        let mesh = parse(&name, &bytes);
        let expected = [("region_2", &[7, 8][..]), ("region_7", &[0, 1, 2, 3, 4, 5, 6, 9])];
        assert_eq!(regions(&mesh), expected[..if count > 1 { 2 } else { 0 }]);
        assert_warnings(&folder.write(&mesh, "a.ugrid", ""), &[]);
        assert_warnings(&folder.write(&folder.read("a.ugrid"), &name, ""), &[]);
        assert_eq!(folder.bytes(&name), bytes);
        assert_eq!(
            folder.write(&mesh, "a.msh", "").iter().any(|warning| warning.contains("mesher's flags")),
            count > 2
        );
    }
}

#[test]
fn a_tail_that_fits_no_record_is_skipped_whole() {
    for (flavour, junk) in [("lb8", 4000), ("lb8", 30), ("b8l", 800), ("b4", 3)] {
        let mesh =
            parse(&format!("a.{flavour}.ugrid"), [duct_arrays(flavour).concat(), vec![0x41; junk]].concat());
        assert_warnings(mesh.warnings(), &[&format!("skipped {junk} bytes")]);
        assert_same(&mesh, &bare_duct());
    }
}
