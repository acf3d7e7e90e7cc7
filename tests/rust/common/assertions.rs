//! Assertions on errors, warnings and geometry. They do their own arithmetic.

use super::{area_of, point, volumes};
use meshferry::{ErrorKind, Mesh};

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
