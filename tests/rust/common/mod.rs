//! Meshes of known geometry, and checks that do their own arithmetic.

use std::path::{Path, PathBuf};

use meshferry::{Builder, CellType, ErrorKind, Mesh, Options, PatchKind, Rows};

pub const DUCT: &str = "samples/duct.ugrid";

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn put(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.root()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn write(&self, mesh: &Mesh, name: &str, settings: &str) -> Vec<String> {
        meshferry::write(mesh, self.path(name), &options(settings)).unwrap()
    }

    pub fn read(&self, name: &str) -> Mesh {
        read(self.path(name))
    }
}

/// From `key=value key=value`.
pub fn options(settings: &str) -> Options {
    let mut options = Options::new();
    for (key, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        options.set(key, value).unwrap();
    }
    options
}

#[track_caller]
pub fn read(path: impl AsRef<Path>) -> Mesh {
    meshferry::read(path, &Options::new()).unwrap_or_else(|error| panic!("{error}"))
}

pub fn try_read(name: &str, content: impl AsRef<[u8]>) -> meshferry::Result<Mesh> {
    meshferry::read(Folder::new().put(name, content), &Options::new())
}

#[track_caller]
pub fn parse(name: &str, content: impl AsRef<[u8]>) -> Mesh {
    try_read(name, content).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn round_trip(mesh: &Mesh, name: &str, settings: &str) -> (Mesh, Vec<String>) {
    let folder = Folder::new();
    let warnings = folder.write(mesh, name, settings);
    (folder.read(name), warnings)
}

#[track_caller]
pub fn finish(builder: Builder) -> Mesh {
    builder.finish(&Options::new()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn assert_fails<T: std::fmt::Debug>(result: meshferry::Result<T>, kind: ErrorKind, phrase: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(phrase), "{:?}: {error}", error.kind());
}

/// Each warning, in order, contains its phrase, and there are no others.
#[track_caller]
pub fn assert_warnings(warnings: &[String], phrases: &[&str]) {
    let matches = warnings.iter().zip(phrases).all(|(warning, phrase)| warning.contains(phrase));
    assert!(matches && warnings.len() == phrases.len(), "{warnings:#?}");
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64]) {
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-9 * b.abs().max(1.0));
    assert!(close && found.len() == expected.len(), "{found:?}, expected {expected:?}");
}

#[track_caller]
pub fn replaced(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old:?} is not in {text}");
    text.replacen(old, new, 1)
}

pub fn patches(mesh: &Mesh) -> Vec<(&str, PatchKind, usize)> {
    mesh.patches().iter().map(|patch| (patch.name(), patch.kind(), patch.face_count())).collect()
}

pub fn regions(mesh: &Mesh) -> Vec<(&str, &[i32])> {
    mesh.regions().iter().map(|region| (region.name(), region.cells())).collect()
}

pub fn volumes(mesh: &Mesh) -> &[f64] {
    &mesh.cell_geometry().unwrap().volumes
}

pub fn point(mesh: &Mesh, node: i32) -> [f64; 3] {
    let columns = mesh.space_dimension();
    std::array::from_fn(
        |axis| if axis < columns { mesh.coordinates()[node as usize * columns + axis] } else { 0.0 },
    )
}

/// The right-hand area vector of a loop by the shoelace formula, or the right-hand side of an edge.
pub fn area_of(mesh: &Mesh, nodes: &[i32]) -> [f64; 3] {
    let points: Vec<_> = nodes.iter().map(|&node| point(mesh, node)).collect();
    if let [a, b] = points[..] {
        return [b[1] - a[1], a[0] - b[0], 0.0];
    }
    std::array::from_fn(|axis| {
        let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
        points.iter().zip(points.iter().cycle().skip(1)).map(|(a, b)| (a[u] * b[v] - a[v] * b[u]) / 2.0).sum()
    })
}

/// The sum of a patch's area vectors.
pub fn patch_area(mesh: &Mesh, name: &str) -> [f64; 3] {
    let patch = mesh.patches().iter().position(|patch| patch.name() == name).unwrap();
    let areas: Vec<_> = mesh.patch_nodes(patch).unwrap().iter().map(|nodes| area_of(mesh, nodes)).collect();
    std::array::from_fn(|axis| areas.iter().map(|area| area[axis]).sum())
}

/// The faces close every cell, point out of their owners, and enclose the sizes that the cells' nodes give.
#[track_caller]
pub fn assert_sound(mesh: &Mesh) {
    let table = mesh.faces().unwrap();
    let mut sums = vec![[0.0; 4]; mesh.cell_count()];
    for (face, (nodes, cells)) in table.nodes().iter().zip(table.cells()).enumerate() {
        assert!(cells[0] >= 0 && (cells[1] >= 0) == (face < table.interior_count()));
        let area = area_of(mesh, nodes);
        let moment: f64 = nodes
            .iter()
            .map(|&node| (0..3).map(|axis| point(mesh, node)[axis] * area[axis]).sum::<f64>())
            .sum();
        let terms = [area[0], area[1], area[2], moment / (nodes.len() * mesh.cell_dimension()) as f64];
        for (&cell, sign) in cells.iter().zip([1.0, -1.0]).filter(|(cell, _)| **cell >= 0) {
            (0..4).for_each(|at| sums[cell as usize][at] += sign * terms[at]);
            assert!(mesh.cell_faces().unwrap().row(cell as usize).contains(&(face as i32)));
        }
    }
    for (sum, volume) in sums.iter().zip(volumes(mesh)) {
        assert_close(sum, &[0.0, 0.0, 0.0, volume.abs()]);
    }
    for patch in 0..mesh.patches().len() {
        for (nodes, &face) in mesh.patch_nodes(patch).unwrap().iter().zip(mesh.patch_faces(patch).unwrap()) {
            assert!(face < 0 || nodes == table.nodes().row(face as usize));
        }
    }
}

/// Every array and name of the two meshes is the same.
#[track_caller]
pub fn assert_same(one: &Mesh, other: &Mesh) {
    assert_eq!(one.coordinates(), other.coordinates());
    assert_eq!((one.cell_types(), one.cell_nodes()), (other.cell_types(), other.cell_nodes()));
    assert_eq!(one.faces().unwrap(), other.faces().unwrap());
    assert_eq!((patches(one), regions(one)), (patches(other), regions(other)));
    for patch in 0..one.patches().len() {
        assert_eq!(one.patch_faces(patch).unwrap(), other.patch_faces(patch).unwrap());
    }
}

/// Unit cubes, `size` along each axis, as a builder counted from 0 with no patches.
pub fn cubes(size: [usize; 3]) -> Builder {
    let node = |i, j, k| cube_node(size, [i, j, k]);
    let (mut xyz, mut cells) = (Vec::new(), Vec::new());
    for (k, j, i) in lattice(size.map(|n| n + 1)) {
        xyz.extend([i as f64, j as f64, k as f64]);
    }
    for (k, j, i) in lattice(size) {
        for k in [k, k + 1] {
            cells.extend([node(i, j, k), node(i + 1, j, k), node(i + 1, j + 1, k), node(i, j + 1, k)]);
        }
    }
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, &xyz).unwrap();
    builder.add_cells(CellType::HEXA_8, &cells).unwrap();
    builder
}

pub fn lattice([nx, ny, nz]: [usize; 3]) -> impl Iterator<Item = (usize, usize, usize)> {
    (0..nz).flat_map(move |k| (0..ny).flat_map(move |j| (0..nx).map(move |i| (k, j, i))))
}

pub fn cube_node(size: [usize; 3], [i, j, k]: [usize; 3]) -> usize {
    i + (size[0] + 1) * (j + (size[1] + 1) * k)
}

/// Adds the faces of `cubes(size)` at this x, with their normals along +x, or along -x if `turned`.
pub fn add_plane(
    builder: &mut Builder,
    size: [usize; 3],
    x: usize,
    turned: bool,
    (name, id, kind): (&str, i64, PatchKind),
) {
    for (k, j, _) in lattice([1, size[1], size[2]]) {
        let mut face =
            [[j, k], [j + 1, k], [j + 1, k + 1], [j, k + 1]].map(|[j, k]| cube_node(size, [x, j, k]));
        if turned {
            face.reverse();
        }
        builder.add_patch(name, id, kind, Rows::Width(4), &face).unwrap();
    }
}

/// Builds a mesh from loops with their two cells, counted from 0.
pub fn from_faces(dimension: usize, xyz: &[f64], faces: &[(Vec<i32>, [i32; 2])]) -> Builder {
    let mut builder = Builder::new(dimension, 0).unwrap();
    builder.set_coordinates(dimension, xyz).unwrap();
    for (nodes, cells) in faces {
        builder.add_faces(Rows::Width(nodes.len()), nodes, cells).unwrap();
    }
    builder
}

pub fn faces_of(mesh: &Mesh) -> Vec<(Vec<i32>, [i32; 2])> {
    let table = mesh.faces().unwrap();
    table.nodes().iter().map(<[i32]>::to_vec).zip(table.cells().iter().copied()).collect()
}

/// A prism of height 2 on an L of area 3, whose centre of mass is (5/6, 5/6, 1), and a cube on its x = 2 face.
pub fn l_prism_and_cube() -> Builder {
    let outline = [[0., 0.], [2., 0.], [2., 1.], [1., 1.], [1., 2.], [0., 2.], [3., 0.], [3., 1.]];
    let xyz: Vec<_> =
        [0.0, 2.0].iter().flat_map(|&z| outline.iter().flat_map(move |&[x, y]| [x, y, z])).collect();
    let wall = |a: i32, b: i32, cells| (vec![a, b, b + 8, a + 8], cells);
    let mut faces: Vec<_> = (0..6).map(|a| wall(a, (a + 1) % 6, [0, if a == 1 { 1 } else { -1 }])).collect();
    faces.extend([(vec![5, 4, 3, 2, 1, 0], [0, -1]), ((8..14).collect(), [0, -1])]);
    faces.extend([wall(1, 6, [1, -1]), wall(6, 7, [1, -1]), wall(7, 2, [1, -1])]);
    faces.extend([(vec![2, 7, 6, 1], [1, -1]), (vec![9, 14, 15, 10], [1, -1])]);
    from_faces(3, &xyz, &faces)
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

/// Runs another program in a folder, and returns what it printed. One that is missing fails the test.
#[track_caller]
pub fn run(folder: &Folder, program: &str, arguments: &[&str]) -> String {
    let mut command = std::process::Command::new(program);
    let project = std::env::var("WM_PROJECT_DIR").unwrap_or("/usr/share/openfoam".into());
    command
        .args(arguments)
        .current_dir(folder.root())
        .env("PWD", folder.root())
        .env("WM_PROJECT_DIR", project);
    let output =
        command.output().unwrap_or_else(|cause| panic!("{program}: {cause}; scripts/test.sh installs it"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{program} failed:\n{printed}");
    printed
}

/// Runs the command after some lines of shell, and returns what it printed and then its status.
pub fn meshferry_in_shell(folder: &Folder, setup: &str, arguments: &str) -> String {
    let script = format!("({setup}; '{}' {arguments}) 2>&1; echo status $?", env!("CARGO_BIN_EXE_meshferry"));
    run(folder, "bash", &["-c", &script])
}

/// Runs a script of `tests/peers` with the Python that has Debian's packages.
#[track_caller]
pub fn run_python(folder: &Folder, script: &str, arguments: &[&str]) -> String {
    let script = format!("{}/tests/peers/{script}", env!("CARGO_MANIFEST_DIR"));
    let python = std::env::var("PYTHON").unwrap_or("/usr/bin/python3".into());
    run(folder, &python, &[&[script.as_str()], arguments].concat())
}

/// A file of `tests/data`.
pub fn data(name: &str) -> String {
    std::fs::read_to_string(format!("tests/data/{name}")).unwrap()
}
