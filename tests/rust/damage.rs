//! Files that are cut, corrupted or not ours, and writes that fail.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::sync::{Arc, Mutex};

use crate::common::*;
use meshferry::{ErrorKind, Mesh, Options, PatchKind};

/// Files of every encoding, each in a folder with its side file.
fn specimens() -> Vec<(Folder, &'static str)> {
    let duct = read(DUCT);
    let plane = round_trip(&parse("a.msh", data("strip.msh")), "a.ugrid", "").0;
    let mut cubes = cubes([11, 1, 1]);
    add_plane(&mut cubes, [11, 1, 1], 0, true, ("start", 1, PatchKind::Inlet));
    let cubes = finish(cubes);
    let cases: [(&Mesh, _, _); 12] = [
        (&duct, "a.ugrid", ""),
        (&cubes, "a.ugrid", ""),
        (&duct, "a.b8.ugrid", ""),
        (&duct, "a.lb4l.ugrid", ""),
        (&duct, "a.lr8.ugrid", ""),
        (&duct, "a.b8.ugrid.gz", ""),
        (&plane, "a.ugrid", ""),
        (&plane, "a.r4.ugrid", ""),
        (&plane, "a.lb8.ugrid", ""),
        (&duct, "a.msh", ""),
        (&duct, "a.msh", "binary=true"),
        (&plane, "a.msh.gz", ""),
    ];
    let specimen = |(mesh, name, settings)| {
        let folder = Folder::new();
        folder.write(mesh, name, settings);
        (folder, name)
    };
    cases.into_iter().map(specimen).collect()
}

#[test]
fn cut_at_any_byte_a_file_is_refused_or_read_whole() {
    for (folder, name) in specimens() {
        let (bytes, whole) = (folder.bytes(name), folder.read(name));
        for len in 0..bytes.len() {
            match meshferry::read(folder.put(name, &bytes[..len]), &Options::new()) {
                Ok(mesh) => {
                    assert!(
                        bytes[len..].trim_ascii().is_empty(),
                        "{name} was read from {len} of {} bytes",
                        bytes.len()
                    );
                    assert_same(&mesh, &whole);
                }
                Err(error) => {
                    let text = error.to_string();
                    let placed = len == 0
                        || [": line ", ": byte ", ": end of the file: "]
                            .iter()
                            .any(|place| text.contains(place));
                    assert!(
                        error.kind() == ErrorKind::Format && text.contains(name) && placed,
                        "{len}: {text}"
                    );
                }
            }
        }
    }
}

#[test]
fn with_any_byte_changed_a_file_is_refused_or_gives_a_usable_mesh() {
    let mut specimens = specimens();
    for (name, settings) in [("refined.cas", ""), ("refined.cas", "binary=true"), ("interface.cas", "")] {
        let folder = Folder::new();
        folder.write(&parse(name, data(name)), name, settings);
        specimens.push((folder, name));
    }
    for (folder, name) in specimens {
        let (bytes, mut refused) = (folder.bytes(name), 0);
        for (at, byte) in
            (0..bytes.len()).flat_map(|at| [bytes[at] ^ 1, b"0(f\xff)\x007"[at % 7]].map(|byte| (at, byte)))
        {
            let changed = [&bytes[..at], &[byte], &bytes[at + 1..]].concat();
            let Ok(mesh) = meshferry::read(folder.put(name, changed), &options("threads=1")) else {
                refused += 1;
                continue;
            };
            assert!(mesh.cell_nodes().values().iter().all(|&node| (node as usize) < mesh.node_count()));
            assert_eq!(volumes(&mesh).len(), mesh.cell_count());
            if let Ok(table) = mesh.faces() {
                assert_eq!(mesh.cell_faces().unwrap().values().len(), table.len() + table.interior_count());
                assert_eq!(
                    mesh.face_geometry().unwrap().centroids.len(),
                    table.len() * mesh.space_dimension()
                );
            }
        }
        assert!(refused > bytes.len() / 4, "{name}");
    }
}

#[test]
fn what_is_no_mesh_is_named_for_what_it_is() {
    for (content, kind, phrase) in [
        (&b""[..], ErrorKind::Format, "the file is empty"),
        (b"$MeshFormat\n4.1 0 8\n", ErrorKind::Unsupported, "a Gmsh mesh"),
        (b"CDF\x01\0\0\0\0", ErrorKind::Unsupported, "a NetCDF file"),
        (b"version https://git-lfs.github.com/spec/v1\n", ErrorKind::Format, "a Git LFS pointer"),
        (b"\n<html>", ErrorKind::Format, "line 1: found \"\\n<html>\"; expected a mesh"),
        (b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xff\xff", ErrorKind::Format, "the gzip stream is damaged"),
    ] {
        assert_fails(try_read("a.msh", content), kind, phrase);
    }
    let folder = Folder::new();
    run(&folder, "mkfifo", &["pipe.msh"]);
    for (name, phrase) in
        [("", "found a directory"), ("pipe.msh", "found a pipe"), ("absent.msh", "absent.msh: cannot open")]
    {
        assert_fails(meshferry::read(folder.path(name), &Options::new()), ErrorKind::Io, phrase);
    }
}

#[test]
fn a_write_keeps_links_and_permissions_and_refuses_what_is_no_file() {
    let (folder, duct) = (Folder::new(), read(DUCT));
    std::fs::set_permissions(folder.put("real.msh", "old"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.msh", folder.path("link.MSH")).unwrap();
    assert_warnings(&folder.write(&duct, "link.MSH", "flavour=b8"), &["ignored the option flavour"]);
    assert!(folder.path("link.MSH").is_symlink() && folder.read("real.msh").cell_count() == 10);
    assert_eq!(folder.path("real.msh").metadata().unwrap().permissions().mode() & 0o777, 0o640);

    std::fs::create_dir(folder.path("a.mapbc")).unwrap();
    let write = |name| meshferry::write(&duct, folder.path(name), &Options::new());
    assert_fails(write("a.ugrid"), ErrorKind::Io, "a.mapbc: cannot write");
    assert_fails(write("absent/a.msh"), ErrorKind::Io, "absent/a.msh: cannot write");
    assert_fails(write("a.stl"), ErrorKind::Argument, ".msh, .cas, .dat, .cgns");
    assert_eq!(folder.names(), ["a.mapbc", "link.MSH", "real.msh"]);
}

type Log = Arc<Mutex<Vec<(String, f64)>>>;
type Call<'a> = &'a dyn Fn(&Options) -> meshferry::Result<()>;

/// Options whose callback logs its calls, and cancels at the one with this index.
fn cancelling_at(call: usize) -> (Options, Log) {
    let (mut options, log) = (Options::new(), Arc::new(Mutex::new(Vec::new())));
    let calls = Arc::clone(&log);
    options.set_progress(move |stage, fraction| {
        let mut calls = calls.lock().unwrap();
        calls.push((stage.to_owned(), fraction));
        calls.len() <= call
    });
    (options, log)
}

#[test]
fn progress_rises_to_one_and_a_cancel_at_any_point_leaves_the_old_files() {
    for (name, reading) in [("a.msh", &["reading", "building cells"][..]), ("a.lb8.ugrid", &["reading"])] {
        let folder = Folder::new();
        let write = |options: &Options| {
            meshferry::write(&finish(cubes([30, 30, 20])), folder.path(name), options).map(drop)
        };
        let read = |options: &Options| meshferry::read(folder.path(name), options).map(drop);
        let calls: [(Call, &[&str]); 2] = [(&write, &["matching faces", "writing"]), (&read, reading)];
        for (call, expected) in calls {
            let (options, log) = cancelling_at(usize::MAX);
            call(&options).unwrap();
            let log = log.lock().unwrap();
            let stages: Vec<_> = log.chunk_by(|one, next| one.0 == next.0).collect();
            assert_eq!(stages.iter().map(|stage| &stage[0].0).collect::<Vec<_>>(), expected);
            assert!(stages.iter().all(
                |stage| stage.is_sorted_by(|one, next| one.1 < next.1) && stage.last().unwrap().1 == 1.0
            ));

            let snapshot = || {
                folder
                    .names()
                    .iter()
                    .map(|name| folder.path(name).metadata().unwrap().modified().unwrap())
                    .collect::<Vec<_>>()
            };
            let before = snapshot();
            for at in 0..log.len() {
                assert_fails(call(&cancelling_at(at).0), ErrorKind::Cancelled, name);
            }
            assert_eq!(snapshot(), before);
        }
    }
}
