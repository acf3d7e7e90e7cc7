//! Meshes of known geometry.

use meshferry::{Builder, CellType, Mesh, Options, PatchKind, Rows};

#[track_caller]
pub fn finish(builder: Builder) -> Mesh {
    builder.finish(&Options::new()).unwrap_or_else(|error| panic!("{error}"))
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

/// Unit cubes, each cut into cells of these corners.
pub fn cut_cubes(size: [usize; 3], cell_type: CellType, picks: &[usize]) -> Mesh {
    let whole = finish(cubes(size));
    let corners = whole.cell_nodes().iter().flat_map(|cube| picks.iter().map(|&pick| cube[pick]));
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, whole.coordinates()).unwrap();
    builder.add_cells(cell_type, &corners.collect::<Vec<_>>()).unwrap();
    finish(builder)
}

pub fn many_tetrahedra() -> Mesh {
    let picks = [0, 1, 2, 6, 0, 2, 3, 6, 0, 3, 7, 6, 0, 7, 4, 6, 0, 4, 5, 6, 0, 5, 1, 6];
    cut_cubes([20, 19, 18], CellType::TETRA_4, &picks)
}
