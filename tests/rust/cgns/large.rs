//! CGNS sections large enough to be read on several threads.

use super::trees::CONTAINERS;
use crate::common::*;
use meshferry::{Builder, CellType, ErrorKind};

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
    let name = "a.cgns";
    for &container in CONTAINERS {
        folder.write(&mesh, name, container);
        for copy in [1, 3].map(|threads| read_on_threads(&folder, name, threads).unwrap()) {
            assert!(copy.coordinates() == mesh.coordinates() && copy.cell_types() == mesh.cell_types());
            assert!(copy.cell_nodes() == mesh.cell_nodes());
            assert_eq!(copy.cell_nodes().offsets().unwrap()[90_001], 45_000 * (8 + 6) + 5);
        }
        let prism = mesh.cell_nodes().row(80_000).iter().flat_map(|node| (node + 1).to_le_bytes());
        let mut bytes = folder.bytes(name);
        let at = memchr::memmem::find(&bytes, &Vec::from_iter(prism)).unwrap();
        bytes[at..at + 4].copy_from_slice(&7_777_777i32.to_le_bytes());
        folder.put(name, bytes);
        assert_fails(
            read_on_threads(&folder, name, 3),
            ErrorKind::Format,
            "element 80001 names node 7777777",
        );
    }
}
