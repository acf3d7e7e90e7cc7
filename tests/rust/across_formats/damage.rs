//! Files that are cut or corrupted, and writes that fail.

use std::os::unix::fs::{PermissionsExt, symlink};
use std::sync::{Arc, Mutex};

use crate::cgns::trees::{grow, try_grow};
use crate::common::*;
use meshferry::cgns::NodeId;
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
fn a_small_file_that_claims_two_billion_cells_is_refused_within_2_gib() {
    const MANY: i32 = 2_000_000_000;
    let folder = Folder::new();
    let zone = |sizes: &str, rest: &str| {
        let mut tree = grow("", "validate=false");
        let text = format!("Base CGNSBase_t 3 3\n  Z Zone_t {sizes}\n{rest}");
        try_grow(&mut tree, NodeId::ROOT, &text).unwrap();
        tree
    };
    let grid = "    GridCoordinates GridCoordinates_t\n      CoordinateX DataArray_t 0. 1. 0. 0.\n      \
        CoordinateY DataArray_t 0. 0. 1. 0.\n      CoordinateZ DataArray_t 0. 0. 0. 1.\n";
    let structured = zone(
        "1251 1251 1251 1250 1250 1250 0 0 0",
        &format!("    ZoneType ZoneType_t \"Structured\"\n{grid}"),
    );
    let cells = format!(
        "    T Elements_t 10 0\n      ElementRange IndexRange_t 1 {MANY}\n      ElementConnectivity DataArray_t 1 2 3 4"
    );
    let listed =
        zone(&format!("4 {MANY} 0"), &format!("    ZoneType ZoneType_t \"Unstructured\"\n{grid}{cells}"));
    for (tree, name) in
        [(&structured, "s.cgns"), (&structured, "s.adf"), (&listed, "u.cgns"), (&listed, "u.adf")]
    {
        folder.save(tree, name, "");
    }
    let binary = [4, 0, 0, MANY, 0, 0, 0].map(i32::to_le_bytes).concat();
    folder.put("a.lb8.ugrid", [&binary[..], &[0; 200]].concat());
    folder.put("z.lb8.ugrid", gzip(&[&binary[..], &[0; 200]].concat()));
    folder.put("a.ugrid", format!("4 0 0 {MANY} 0 0 0\n0 0 0 1 0 0 0 1 0 0 0 1\n1 2 3 4\n"));
    folder.put("cells.msh", data("strip.msh") + &format!("(12 (77 4 {MANY:x} 1 3))"));
    folder.put("faces.msh", format!("(2 3)(13 (3 1 {MANY:x} 2 3)(1 2 3 1 2))"));
    folder.put("nodes.msh", format!("(2 3)(3010 (3 1 {MANY:x} 1 3)(12345678))"));
    folder.put("a.grd", format!("DF-ISE text Info {{ dimension = 3 nb_elements = {MANY} }} Data {{ Elements ({MANY}) {{ 10 {MANY} 1"));
    for name in folder.names() {
        let said = meshferry_in_shell(&folder, "ulimit -v 2097152; ulimit -t 20", &format!("info {name}"));
        assert!(said.contains(&format!("error: {name}: ")) && said.ends_with("status 1\n"), "{said}");
        assert!(!said.contains("allocate"), "{said}");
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
