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

#[test]
fn any_number_of_threads_reads_and_writes_the_same() {
    let prisms = cut_cubes([24, 21, 18], CellType::PENTA_6, &[0, 1, 2, 4, 5, 6, 0, 2, 3, 4, 6, 7]);
    for (mesh, forms) in [(many_tetrahedra(), &FORMS[..]), (prisms, &[FORMS[0], FORMS[6]])] {
        let folder = Folder::new();
        for (name, setting) in forms {
            folder.write(&mesh, name, format!("threads=1 {setting}").trim());
            let written = folder.bytes(name);
            folder.write(&mesh, name, format!("threads=3 {setting}").trim());
            // HDF5 stamps its files with the time.
            assert!(*name == "e.cgns" || written == folder.bytes(name), "{name}");
            let [one, several] = [1, 3].map(|threads| read_on_threads(&folder, name, threads).unwrap());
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
fn a_fault_deep_in_a_long_run_is_found_at_its_line() {
    let (folder, mesh) = (Folder::new(), many_tetrahedra());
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
        assert_fails(read_on_threads(&folder, name, 3), ErrorKind::Format, &format!("line {}", at + 1));
        with_last_word("7777777");
        let [one, several] =
            [1, 3].map(|threads| read_on_threads(&folder, name, threads).unwrap_err().to_string());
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
