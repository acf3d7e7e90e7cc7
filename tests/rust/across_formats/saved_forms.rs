//! Files as people save them give the clean file's result, and look-alikes are named for what they are.

use crate::common::*;
use meshferry::{ErrorKind, Location, Options};

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

type Saving = fn(&str) -> Vec<u8>;

const FORMS: [(&str, Saving); 11] = [
    ("crlf", |text| text.replace('\n', "\r\n").into()),
    ("cr", |text| text.replace('\n', "\r").into()),
    ("bom", |text| format!("\u{feff}{text}").into()),
    ("utf-16le", |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
    ("utf-16be", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
    ("utf-16 without a mark", |text| utf16(text, u16::to_le_bytes)),
    ("latin-1", |text| text.chars().map(|letter| letter as u8).collect()),
    ("tabs", |text| text.replace(' ', "\t").into()),
    ("no last newline", |text| text.trim_end().into()),
    ("gzip", |text| gzip(text.as_bytes())),
    ("gzipped utf-16", |text| gzip(&utf16(&format!("\u{feff}{text}"), u16::to_le_bytes))),
];

#[test]
fn every_text_format_and_side_file_reads_in_every_form() {
    let (clean, mut duct) = (Folder::new(), read(DUCT));
    duct.add_field("Pressure", Location::Cells, None, 1, &[1., 2., 3., 4., 5., 6., 7., 8., 9., 10.5])
        .unwrap();
    for (name, settings) in
        [("a.msh", ""), ("a.dat", ""), ("a.ugrid", ""), ("a.grd", ""), ("b.dat", "format=dfise-data")]
    {
        clean.write(&duct, name, settings);
    }
    clean.put("t.ugrid", clean.bytes("a.ugrid"));
    clean.put("t.tags", "# id name\n1 inlet 0\n2 outlet 0\n3 midplane 0\n4 walls 1\n");
    clean.put("a.plt", "DF-ISE text\nInfo { type = xyplot datasets = [ \"inlet\" ] }\nData {\n1.5\n2.5\n}\n");
    for (form, save) in FORMS {
        let folder = Folder::new();
        std::fs::create_dir(folder.path("mes données")).unwrap();
        let path = |name: &str| folder.path(&format!("mes données/É {}", name.to_uppercase()));
        for name in clean.names() {
            std::fs::write(
                path(&name),
                save(&clean.text(&name).replace("inlet\"", "entrée\"").replace(" inlet", " entrée")),
            )
            .unwrap();
        }
        for (name, solution) in
            [("a.msh", Some("a.dat")), ("a.ugrid", None), ("t.ugrid", None), ("a.grd", Some("b.dat"))]
        {
            let (mut mesh, mut expected) = (read(path(name)), clean.read(name));
            expected.set_patch_name(0, "entrée").unwrap();
            assert_same(&mesh, &expected);
            assert_eq!(mesh.warnings(), [""; 0], "{form}");
            if let Some(solution) = solution {
                meshferry::read_fields(&mut mesh, path(solution), &options("strict=true")).unwrap();
                assert_eq!(mesh.fields()[0].values(), duct.fields()[0].values(), "{form}");
            }
        }
        let table = meshferry::read_table(path("a.plt"), &options("strict=true")).unwrap();
        assert_eq!((table.columns()[0].name(), table.values()), ("entrée", &[1.5, 2.5][..]), "{form}");
    }
}

#[test]
fn what_is_no_mesh_is_named_for_what_it_is() {
    for (name, content, kind, phrase) in [
        ("a.msh", &b""[..], ErrorKind::Format, "the file is empty"),
        ("a.msh", b"\xef\xbb\xbf\r\n", ErrorKind::Format, "the file is empty"),
        ("a.msh", b"$MeshFormat\n4.1 0 8\n", ErrorKind::Unsupported, "a Gmsh mesh"),
        ("a.msh", b"\xef\xbb\xbf$NOD\n4\n", ErrorKind::Unsupported, "a Gmsh mesh"),
        ("a.ugrid", b"CDF\x01\0\0\0\0", ErrorKind::Unsupported, "a NetCDF file"),
        ("a.grd", b"v ATLAS 5.26.1.R\nk 2 0 0\n", ErrorKind::Unsupported, "a Silvaco structure"),
        ("a.grd", b"0.5 0 0\n1.5 0 0\n", ErrorKind::Format, "most likely Silvaco's"),
        ("a.GRD", b"# x y\n0.5 0\n", ErrorKind::Format, "most likely Silvaco's"),
        ("a.bnd", b"Silicon \"bulk\" { cuboid [ (0 0 0) (1 1 1) ] }", ErrorKind::Format, "a geometry script"),
        ("a.cgns", b"version https://git-lfs.github.com/spec/v1\n", ErrorKind::Format, "a Git LFS pointer"),
        ("a.msh", b"\n<html>", ErrorKind::Format, "line 1: found \"\\n<html>\"; expected a mesh"),
        ("a.msh", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xff\xff", ErrorKind::Format, "the gzip stream is damaged"),
    ] {
        assert_fails(try_read(name, content), kind, phrase);
    }
    let folder = Folder::new();
    run(&folder, "mkfifo", &["pipe.msh"]);
    for (name, phrase) in
        [("", "found a directory"), ("pipe.msh", "found a pipe"), ("absent.msh", "absent.msh: cannot open")]
    {
        assert_fails(meshferry::read(folder.path(name), &Options::new()), ErrorKind::Io, phrase);
    }
}

#[cfg(feature = "hdf5")]
#[test]
fn netcdf_inside_hdf5_is_named_for_what_it_is() {
    let folder = Folder::new();
    let python = std::env::var("PYTHON").unwrap_or("/usr/bin/python3".into());
    run(
        &folder,
        &python,
        &["-c", "import h5py; h5py.File('a.nc', 'w').attrs['_NCProperties'] = 'version=2'"],
    );
    assert!(
        meshferry::read(folder.path("a.nc"), &Options::new())
            .unwrap_err()
            .to_string()
            .contains("a NetCDF file")
    );
}

#[test]
fn a_binary_file_whose_line_ends_were_converted_is_named_so() {
    let folder = Folder::new();
    for (name, settings) in
        [("a.cgns", ""), ("a.adf", ""), ("a.lb8.ugrid", ""), ("a.r8.ugrid", ""), ("a.msh", "binary=true")]
    {
        folder.write(&read(DUCT), name, settings);
        let pieces = Vec::from_iter(folder.bytes(name).split(|&byte| byte == b'\n').map(<[u8]>::to_vec));
        assert_fails(
            try_read(name, pieces.join(&b"\r\n"[..])),
            ErrorKind::Format,
            "damaged by a conversion of line ends",
        );
    }
    run_python(&folder, "write_containers.py", &[]);
    let to_unix = [b"\x89HDF", &folder.bytes("deflated.cgns")[5..]].concat();
    assert_fails(try_read("a.cgns", to_unix), ErrorKind::Format, "damaged by a conversion of line ends");
}
