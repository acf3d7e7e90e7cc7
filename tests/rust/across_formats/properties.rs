//! Random mixed and polyhedral meshes with shuffled numbering keep their cells through faces and through files.

use std::collections::BTreeSet;

use crate::common::*;
use meshferry::{Builder, CellType, Mesh};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SIZE: [usize; 3] = [3, 2, 1];
const CUBES: usize = 6;
const NODES: usize = 24 + CUBES;

/// Each cube stays whole, or becomes two prisms, six pyramids, or five pyramids and two tetrahedra.
fn mixed_mesh(splits: &[u8], numbering: &[usize], jitter: &[f64]) -> Mesh {
    let plain = finish(cubes(SIZE));
    let points = [plain.coordinates(), &plain.cell_geometry().unwrap().centroids].concat();
    let mut xyz = vec![0.0; 3 * NODES];
    (0..xyz.len()).for_each(|at| xyz[3 * numbering[at / 3] + at % 3] = points[at] + jitter[at]);
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, &xyz).unwrap();
    for (cube, (corners, split)) in plain.cell_nodes().iter().zip(splits).enumerate() {
        let mut add = |cell_type, picks: &[usize]| {
            let node = |&pick: &usize| numbering[corners.get(pick).map_or(24 + cube, |&node| node as usize)];
            builder.add_cells(cell_type, &picks.iter().map(node).collect::<Vec<_>>()).unwrap();
        };
        let five_pyramids = [0, 1, 2, 3, 8, 0, 4, 5, 1, 8, 1, 5, 6, 2, 8, 2, 6, 7, 3, 8, 0, 3, 7, 4, 8];
        match split {
            0 => add(CellType::HEXA_8, &[0, 1, 2, 3, 4, 5, 6, 7]),
            1 => add(CellType::PENTA_6, &[0, 1, 2, 4, 5, 6, 0, 2, 3, 4, 6, 7]),
            2 => add(CellType::PYRA_5, &[&five_pyramids[..], &[7, 6, 5, 4, 8]].concat()),
            _ => {
                add(CellType::PYRA_5, &five_pyramids);
                add(CellType::TETRA_4, &[4, 6, 5, 8, 4, 7, 6, 8]);
            }
        }
    }
    finish(builder)
}

/// The first two cubes become one cell, and so does each of the others.
fn merged_by_cube(mesh: &Mesh, splits: &[u8]) -> Mesh {
    let pieces =
        splits.iter().zip(0..).map(|(&split, cube)| vec![cube.max(1) - 1; [1, 2, 6, 7][usize::from(split)]]);
    let owners = Vec::from_iter(pieces.flatten());
    let mut faces = faces_of(mesh);
    faces
        .iter_mut()
        .for_each(|(_, cells)| *cells = cells.map(|cell| if cell < 0 { -1 } else { owners[cell as usize] }));
    faces.retain(|(_, [one, other])| one != other);
    finish(from_faces(3, mesh.coordinates(), &faces))
}

fn meshes() -> impl Strategy<Value = (Vec<u8>, Vec<usize>, Vec<f64>)> {
    let numbering = Just((0..NODES).collect::<Vec<_>>()).prop_shuffle();
    (prop::collection::vec(0..4u8, CUBES), numbering, prop::collection::vec(-0.1..0.1, 3 * NODES))
}

/// Each cell's type, set of nodes and volume, in an order that does not depend on the cells'.
fn cells(mesh: &Mesh) -> (Vec<(CellType, Vec<i32>)>, Vec<f64>) {
    let described = mesh.cell_nodes().iter().zip(mesh.cell_types()).map(|(nodes, &cell_type)| {
        let mut nodes = nodes.to_vec();
        nodes.sort();
        (cell_type, nodes)
    });
    let mut described: Vec<_> = described.zip(volumes(mesh).iter().copied()).collect();
    described.sort_by(|one, other| one.0.cmp(&other.0));
    described.into_iter().unzip()
}

fn assert_same_cells(mesh: &Mesh, original: &Mesh) {
    assert_eq!((mesh.coordinates(), cells(mesh).0), (original.coordinates(), cells(original).0));
    assert_close(&cells(mesh).1, &cells(original).1);
    assert_sound(mesh);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn cells_come_back_from_faces_in_any_order_and_direction(
        (splits, numbering, jitter) in meshes(),
        disorder in prop::collection::vec(any::<(u16, bool, bool)>(), 200),
    ) {
        let original = mixed_mesh(&splits, &numbering, &jitter);
        assert_sound(&original);
        let mut faces: Vec<_> = faces_of(&original).into_iter().zip(disorder).collect();
        for ((nodes, cells), (key, turned, swapped)) in &mut faces {
            nodes.rotate_left(usize::from(*key) % 3);
            if *turned { nodes.reverse() }
            if *swapped { cells.reverse() }
        }
        faces.sort_by_key(|(_, (key, ..))| *key);
        let faces: Vec<_> = faces.into_iter().map(|(face, _)| face).collect();
        assert_same_cells(&finish(from_faces(3, original.coordinates(), &faces)), &original);
    }

    #[test]
    fn cells_survive_every_format((splits, numbering, jitter) in meshes()) {
        let original = mixed_mesh(&splits, &numbering, &jitter);
        for (name, settings) in [("a.msh", ""), ("a.msh.gz", "binary=true"), ("a.ugrid", ""), ("a.r8l.ugrid", ""), ("a.cgns", ""), ("a.adf", "elements=faces"), ("a.grd", "")] {
            let (copy, _) = round_trip(&original, name, settings);
            assert_warnings(copy.warnings(), &[]);
            assert_same_cells(&copy, &original);
        }
    }

    #[test]
    fn polyhedra_survive_every_format_and_splitting((splits, numbering, jitter) in meshes()) {
        let original = merged_by_cube(&mixed_mesh(&splits, &numbering, &jitter), &splits);
        assert_sound(&original);
        let formats = [("a.msh", ""), ("a.msh", "binary=true"), ("a.cgns", ""), ("a.adf", "cgns_version=4.0"), ("a.grd", "")];
        for (name, settings) in formats {
            let (copy, _) = round_trip(&original, name, settings);
            assert_sound(&copy);
            assert_close(volumes(&copy), volumes(&original));
            assert!(cells(&copy).0.iter().map(|cell| &cell.1).collect::<BTreeSet<_>>() == cells(&original).0.iter().map(|cell| &cell.1).collect());
        }
        let (pieces, _) = round_trip(&original, "a.lb8.ugrid", "polyhedra=split");
        assert_sound(&pieces);
        assert!(volumes(&pieces).iter().all(|&volume| volume > 0.0));
        assert_close(&[volumes(&pieces).iter().sum()], &[volumes(&original).iter().sum()]);
    }
}
