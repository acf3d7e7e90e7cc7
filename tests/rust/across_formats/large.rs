//! Meshes large enough for the threads and the fast paths give what the plain code gives.

use crate::common::*;
use meshferry::{Builder, CellType, ErrorKind, Mesh, PatchKind};

const FORMS: [(&str, &str); 7] = [
    ("a.msh", ""),
    ("b.msh", "binary=true"),
    ("c.ugrid", ""),
    ("d.b8.ugrid", ""),
    ("e.cgns", ""),
    ("f.cgns", "container=adf"),
    ("g.grd", ""),
];

/// Unit cubes, each cut into cells of these corners.
fn block(size: [usize; 3], cell_type: CellType, picks: &[usize]) -> Mesh {
    let whole = finish(cubes(size));
    let corners = whole.cell_nodes().iter().flat_map(|cube| picks.iter().map(|&pick| cube[pick]));
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, whole.coordinates()).unwrap();
    builder.add_cells(cell_type, &corners.collect::<Vec<_>>()).unwrap();
    finish(builder)
}

fn tetrahedra() -> Mesh {
    let picks = [0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6];
    block([20, 19, 18], CellType::TETRA_4, &picks)
}

fn read_with(folder: &Folder, name: &str, threads: usize) -> meshferry::Result<Mesh> {
    meshferry::read(folder.path(name), &options(&format!("threads={threads}")))
}

#[test]
fn any_number_of_threads_reads_and_writes_the_same() {
    let prisms = block([24, 21, 18], CellType::PENTA_6, &[0, 1, 2, 4, 5, 6, 0, 2, 3, 4, 6, 7]);
    for (mesh, forms) in [(tetrahedra(), &FORMS[..]), (prisms, &[FORMS[0], FORMS[6]])] {
        let folder = Folder::new();
        for (name, setting) in forms {
            folder.write(&mesh, name, format!("threads=1 {setting}").trim());
            let written = folder.bytes(name);
            folder.write(&mesh, name, format!("threads=3 {setting}").trim());
            // HDF5 stamps its files with the time.
            assert!(*name == "e.cgns" || written == folder.bytes(name), "{name}");
            let [one, several] = [1, 3].map(|threads| read_with(&folder, name, threads).unwrap());
            assert_same(&one, &several);
            assert_eq!((one.coordinates(), one.cell_types()), (mesh.coordinates(), mesh.cell_types()));
            let sums =
                |mesh: &Mesh| Vec::from_iter(mesh.cell_nodes().iter().map(|row| row.iter().sum::<i32>()));
            assert!(sums(&one) == sums(&mesh), "{name}");
            assert_close(volumes(&one), volumes(&mesh));
        }
    }
}

#[test]
fn cgns_sections_of_several_solids_join_in_order() {
    let whole = finish(cubes([60, 50, 45]));
    let cuts: [(_, &[usize]); 3] = [
        (CellType::HEXA_8, &[0, 1, 2, 3, 4, 5, 6, 7]),
        (CellType::PENTA_6, &[0, 1, 2, 4, 5, 6]),
        (CellType::PYRA_5, &[0, 1, 2, 3, 4]),
    ];
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, whole.coordinates()).unwrap();
    for (third, (cell_type, picks)) in cuts.into_iter().enumerate() {
        let cubes = whole.cell_nodes().iter().skip(45_000 * third).take(45_000);
        let corners = cubes.flat_map(|cube| picks.iter().map(|&pick| cube[pick]));
        builder.add_cells(cell_type, &corners.collect::<Vec<_>>()).unwrap();
    }
    let (folder, mesh) = (Folder::new(), finish(builder));
    for (name, setting) in &FORMS[4..6] {
        folder.write(&mesh, name, setting);
        for copy in [1, 3].map(|threads| read_with(&folder, name, threads).unwrap()) {
            assert!(copy.coordinates() == mesh.coordinates() && copy.cell_types() == mesh.cell_types());
            assert!(copy.cell_nodes() == mesh.cell_nodes());
            assert_eq!(copy.cell_nodes().offsets().unwrap()[90_001], 45_000 * (8 + 6) + 5);
        }
        let prism = mesh.cell_nodes().row(80_000).iter().flat_map(|node| (node + 1).to_le_bytes());
        let mut bytes = folder.bytes(name);
        let at = memchr::memmem::find(&bytes, &Vec::from_iter(prism)).unwrap();
        bytes[at..at + 4].copy_from_slice(&7_777_777i32.to_le_bytes());
        folder.put(name, bytes);
        assert_fails(read_with(&folder, name, 3), ErrorKind::Format, "element 80001 names node 7777777");
    }
}

#[test]
fn unusual_numbers_deep_in_a_long_run_read_as_usual() {
    let (folder, mesh) = (Folder::new(), tetrahedra());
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
        assert_same(&read_with(&folder, "unusual.ugrid", threads).unwrap(), &folder.read("plain.ugrid"));
    }
}

#[test]
fn a_fault_deep_in_a_long_run_is_found_at_its_line() {
    let (folder, mesh) = (Folder::new(), tetrahedra());
    for name in ["a.msh", "c.ugrid", "g.grd"] {
        folder.write(&mesh, name, "");
        let whole = folder.text(name);
        let at = whole.lines().count() * 2 / 3;
        let with_last_word = |word: &str| {
            let mut lines = Vec::from_iter(whole.lines().map(String::from));
            lines[at] = format!("{} {word}", lines[at].trim_end().rsplit_once(' ').unwrap().0);
            folder.put(name, lines.join("\n") + "\n");
        };
        with_last_word("1x2");
        assert_fails(read_with(&folder, name, 3), ErrorKind::Format, &format!("line {}", at + 1));
        with_last_word("7777777");
        let [one, several] = [1, 3].map(|threads| read_with(&folder, name, threads).unwrap_err().to_string());
        assert_eq!(one, several);
    }
}

#[test]
fn patches_are_written_alike_with_and_without_a_face_table() {
    let size = [3, 2, 2];
    for inner_plane in [false, true] {
        let build = || {
            let mut builder = cubes(size);
            add_plane(&mut builder, size, 0, false, ("inward", 1, PatchKind::Inlet));
            add_plane(
                &mut builder,
                size,
                if inner_plane { 1 } else { 3 },
                false,
                ("other", 2, PatchKind::Wall),
            );
            finish(builder)
        };
        for (name, setting) in [FORMS[2], FORMS[5]] {
            let (folder, with_table) = (Folder::new(), build());
            with_table.faces().unwrap();
            let warnings = folder.write(&with_table, name, setting);
            let written = folder.bytes(name);
            assert_eq!(folder.write(&build(), name, setting), warnings);
            assert!(folder.bytes(name) == written, "{name}");
        }
    }
}

#[test]
fn a_hundred_thousand_cells_may_share_an_edge() {
    const CELLS: usize = 100_000;
    let angle = |at: usize| std::f64::consts::TAU * at as f64 / CELLS as f64;
    let ring = (0..CELLS).flat_map(|at| [angle(at).cos(), angle(at).sin(), 0.0]);
    let cells = (0..CELLS).flat_map(|at| [0, 2 + at, 2 + (at + 1) % CELLS, 1]);
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, &Vec::from_iter([0., 0., -1., 0., 0., 1.].into_iter().chain(ring))).unwrap();
    builder.add_cells(CellType::TETRA_4, &cells.collect::<Vec<_>>()).unwrap();
    let mesh = finish(builder);
    assert_eq!((mesh.faces().unwrap().interior_count(), mesh.faces().unwrap().len()), (CELLS, 3 * CELLS));
    let copy = round_trip(&mesh, "fan.grd", "").0;
    assert!((volumes(&copy).iter().sum::<f64>() - std::f64::consts::TAU / 3.0).abs() < 1e-6);
}
