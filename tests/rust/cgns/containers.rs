//! CGNS trees in HDF5 and ADF: what is stored comes back, and what is damaged is refused.

use super::trees::{CONTAINERS, STORAGES, at, dump, grow, names, ramp, values, with_ramp};
use crate::common::*;
use meshferry::ErrorKind;
use meshferry::cgns::{Container, Data, DataType, NodeId, Tree};

#[test]
fn every_type_in_twelve_dimensions_keeps_its_bytes_and_order() {
    use DataType::*;
    let mut tree = grow("Nothing Mine\nBlank Mine \"\"", "");
    for data_type in [U64, I32, I64, F32, F64, U8, U32, Char, ComplexF32, ComplexF64] {
        for dimensions in [&[3][..], &[2, 1, 3, 1, 2, 2, 1, 2, 5, 1, 2, 3], &[4, 0]] {
            let bytes = Vec::from_iter(
                (0..dimensions.iter().product::<usize>() * data_type.size()).map(|at| (at * 37 % 251) as u8),
            );
            let data = Data::from_bytes(data_type, &bytes).unwrap().with_dimensions(dimensions).unwrap();
            tree.add(NodeId::ROOT, None, &format!("{}_t", data_type.name()), data).unwrap();
        }
    }
    let folder = Folder::new();
    let usual = if cfg!(feature = "hdf5") { Container::Hdf5 } else { Container::Adf };
    for (name, settings) in [
        ("a.cgns", ""),
        ("a.adf", ""),
        ("a.cgns.gz", ""),
        ("a.adf.gz", ""),
        #[cfg(feature = "hdf5")]
        ("z.cgns", "deflate=6"),
    ] {
        folder.save(&tree, name, settings);
        let copy = folder.open(name);
        assert_eq!(copy.container(), Some(if name.contains("adf") { Container::Adf } else { usual }));
        assert_eq!(dump(copy.root()), dump(tree.root()), "{name}");
    }
    #[cfg(feature = "hdf5")]
    assert_eq!(run(&folder, "cgnsdiff", &["-d", "a.cgns", "z.cgns"]), "");
    assert_fails(Data::numbers(&[1]).unwrap().with_dimensions(&[1; 13]), ErrorKind::Limit, "13 dimensions");
}

#[test]
fn ranges_are_read_from_every_storage() {
    let (folder, tree) = (Folder::new(), with_ramp(&[70, 50, 30]));
    for &settings in STORAGES {
        folder.save(&tree, "a.cgns", settings);
        let copy = folder.open("a.cgns");
        let array = at(&copy, "Ramp");
        assert_eq!(array.read::<f32>().unwrap(), Vec::from_iter((0..105_000).map(|value| value as f32)));
        for ranges in [
            [3..5, 7..9, 20..22],
            [0..70, 49..50, 1..3],
            [0..70, 0..50, 28..30],
            [69..70, 0..50, 0..30],
            [0..70, 3..3, 0..30],
        ] {
            let inside = |value: &i32| {
                [value % 70, value / 70 % 50, value / 3500]
                    .iter()
                    .zip(&ranges)
                    .all(|(&at, range)| range.contains(&(at as usize)))
            };
            assert_eq!(
                array.read_range::<i32>(&ranges).unwrap(),
                Vec::from_iter((0..105_000).filter(inside))
            );
        }
        assert_fails(array.read_range::<f64>(&[0..71, 0..1, 0..1]), ErrorKind::Argument, "/Ramp: the ranges");
        assert_fails(array.read::<u8>(), ErrorKind::Limit, "a.cgns: /Ramp: the value 256.0 does not fit");
        assert_eq!(folder.bytes("a.cgns").len() < 105_000 * 8 / 4, settings.starts_with("deflate"));
    }
}

#[test]
fn conversion_loses_nothing_but_rounding() {
    let tree = grow("Half Mine 0.5\nHuge Mine 1.0e300\nWide Mine I8:4294967296\nMinus Mine -1", "");
    assert_fails(at(&tree, "Half").read::<i32>(), ErrorKind::Limit, "0.5 does not fit the type I4");
    assert_fails(at(&tree, "Huge").read::<f32>(), ErrorKind::Limit, "does not fit the type R4");
    assert_fails(at(&tree, "Wide").read::<i32>(), ErrorKind::Limit, "4294967296");
    assert_fails(at(&tree, "Minus").read::<u64>(), ErrorKind::Limit, "-1");
    assert_fails(at(&tree, "Minus").text(), ErrorKind::Argument, "expected text");
    assert_eq!(at(&tree, "Wide").read::<f32>().unwrap(), [4294967296.0]);
}

#[test]
fn other_writers_layouts_give_the_same_array() {
    let folder = Folder::new();
    run_python(&folder, "write_containers.py", &[]);
    let adf = ["A_little", "A_big", "B_little", "B_big"];
    let hdf5 = ["big_endian", "deflated", "loose_strings", "unreversed", "stray"];
    for name in adf.into_iter().chain(hdf5.into_iter().filter(|_| cfg!(feature = "hdf5"))) {
        let tree = folder.open(&format!("{name}.cgns"));
        let array = at(&tree, "Base/Ramp");
        assert_eq!(
            (array.dimensions().unwrap(), array.read::<f64>().unwrap()),
            (&[20, 6, 5][..], ramp(600)),
            "{name}"
        );
        assert_eq!(array.read_range::<i32>(&[4..7, 0..1, 1..2]).unwrap(), [124, 125, 126]);
        assert_eq!(at(&tree, "Base").read::<i32>().unwrap(), [2, 3]);
        assert_warnings(tree.warnings(), if name == "stray" { &["skipped /Base/stray"] } else { &[] });
    }
    // A Latin-1 name, a link of the first kind and an array that was never written, there and back.
    folder.save(&folder.open("B_big.cgns"), "there.cgns", "");
    folder.save(&folder.open("there.cgns"), "back.adf", "");
    let tree = folder.open("back.adf");
    assert_eq!(names(at(&tree, "Base")), ["Ramp", "Café", "Blank", "Old"]);
    assert!(folder.bytes("back.adf").windows(5).any(|name| name == b"Caf\xe9 "));
    assert_eq!(at(&tree, "Base/Old").read::<f64>().unwrap(), ramp(600));
    assert_fails(at(&tree, "Base/Blank").read::<i32>(), ErrorKind::Format, "never written");
}

#[cfg(feature = "hdf5")]
#[test]
fn hdf5_with_a_cycle_or_a_vast_array_is_refused() {
    let folder = Folder::new();
    run_python(&folder, "write_containers.py", &[]);
    assert!(
        Tree::open(folder.path("cycle.cgns"), &options(""))
            .unwrap_err()
            .to_string()
            .contains("/Base/Ramp/Up/Ramp")
    );
    assert_fails(
        at(&folder.open("vast.cgns"), "Base/Vast").read::<f64>(),
        ErrorKind::Format,
        "more bytes than the file can hold",
    );
}

#[test]
fn a_tree_is_saved_over_its_own_file_and_stays_readable() {
    for &settings in STORAGES {
        let folder = Folder::new();
        folder.save(&with_ramp(&[5000]), "a.cgns", settings);
        let mut tree = folder.open("a.cgns");
        tree.rename(at(&tree, "Ramp").id(), "Slope").unwrap();
        tree.add(NodeId::ROOT, Some("First"), "Mine", values("1 2")).unwrap();
        (0..2).for_each(|_| drop(folder.save(&tree, "a.cgns", settings)));
        for tree in [&tree, &folder.open("a.cgns")] {
            assert_eq!(at(tree, "Slope").read::<f64>().unwrap(), ramp(5000));
        }
        assert_eq!(folder.names(), ["a.cgns"]);
    }
}

#[test]
fn bulk_data_is_read_only_on_demand() {
    for &container in CONTAINERS {
        let folder = Folder::new();
        folder.save(&with_ramp(&[5000]), "a.cgns", container);
        let tree = folder.open("a.cgns");
        folder.put("a.cgns", "overwritten in place");
        assert_eq!(at(&tree, "Ramp").dimensions().unwrap(), [5000]);
        assert_fails(at(&tree, "Ramp").read::<f64>(), ErrorKind::Io, "a.cgns: /Ramp: the file has changed");
    }
}

#[test]
fn a_write_that_fails_or_is_cancelled_leaves_the_old_file() {
    for &settings in STORAGES {
        let folder = Folder::new();
        let tree =
            grow(&String::from_iter((0..300).map(|n| format!("N{n} Mine {}\n", "1 ".repeat(n * 2)))), "");
        folder.save(&tree, "in.cgns", "");
        folder.put("out.cgns", "old");
        for blocks in [0, 1, 100, 400] {
            let program = env!("CARGO_BIN_EXE_meshferry");
            let script = format!(
                "trap '' XFSZ; ulimit -f {blocks}; '{program}' convert in.cgns out.cgns --set {settings}; echo status $?"
            );
            let said = run(&folder, "sh", &["-c", &script]);
            assert!(
                said.contains("status 1\n")
                    && said.contains("out.cgns")
                    && said.contains("File too large")
                    && said.lines().count() == 2,
                "{said}"
            );
        }
        let mut cancelling = options(settings);
        cancelling.set_progress(|_, fraction| fraction < 0.5);
        assert_fails(tree.save(folder.path("out.cgns"), &cancelling), ErrorKind::Cancelled, "cancelled");
        assert_eq!((folder.text("out.cgns"), folder.names().len()), ("old".into(), 2));
    }
}

#[test]
fn adf_that_is_cut_or_corrupted_never_panics_and_never_shrinks() {
    let folder = Folder::new();
    run_python(&folder, "write_containers.py", &[]);
    let walk = |bytes: &[u8]| -> meshferry::Result<()> {
        let tree = Tree::open(folder.put("damaged.cgns", bytes), &options(""))?;
        tree.check()?;
        tree.root().find("Base/Ramp")?.read::<f64>().map(drop)
    };
    for name in ["A_little.cgns", "B_big.cgns"] {
        let whole = folder.bytes(name);
        walk(&gzip(&whole)).unwrap();
        for at in (0..whole.len()).filter(|at| !(600..5300).contains(at) || at % 50 == 0) {
            assert_eq!(walk(&whole[..at]).unwrap_err().kind(), ErrorKind::Format);
            for byte in [0, b'0', b'F', 0xff] {
                let outcome = walk(&[&whole[..at], &[byte], &whole[at + 1..]].concat());
                assert!(outcome.err().is_none_or(|error| error.to_string().contains("damaged.cgns: ")));
            }
        }
    }
    // The root's only child becomes the root.
    let mut cyclic = folder.bytes("A_little.cgns");
    let entry = cyclic.windows(5).rposition(|name| name == b"Base ").unwrap() + 32;
    cyclic[entry..entry + 12].copy_from_slice(b"00000000010A");
    assert_fails(walk(&cyclic), ErrorKind::Format, "form a cycle");
}

#[cfg(feature = "hdf5")]
#[test]
fn cut_hdf5_and_other_files_are_refused_by_name() {
    let folder = Folder::new();
    folder.save(&with_ramp(&[5000]), "a.cgns", "");
    let whole = folder.bytes("a.cgns");
    for len in [8, 100, whole.len() / 2, whole.len() - 1] {
        assert_fails(
            Tree::open(folder.put("cut.cgns", &whole[..len]), &options("")),
            ErrorKind::Format,
            "cut.cgns: /: HDF5 failed",
        );
    }
    run_python(&folder, "write_cff.py", &[]);
    assert_fails(Tree::open(folder.path("other.h5"), &options("")), ErrorKind::Unsupported, "not CGNS");
}

#[test]
fn a_mesh_of_another_format_is_no_tree() {
    assert_fails(Tree::open(DUCT, &options("")), ErrorKind::Format, "expected a CGNS file");
}
