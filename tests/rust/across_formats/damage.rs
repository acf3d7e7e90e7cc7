//! Files that are cut or corrupted.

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
