//! meshio finds each value on its cell.

use crate::common::*;
use meshferry::{CellType, Location};
use serde_json::{Value, json};

pub fn seen(folder: &Folder, names: &[String]) -> Vec<Value> {
    run_python(folder, "with_meshio_vtu.py", &Vec::from_iter(names.iter().map(String::as_str)));
    serde_json::from_str(&folder.text("meshio.json")).unwrap()
}

/// Whether meshio mistakes one array for another depends on their sizes.
#[test]
fn arrays_of_many_sizes_and_region_ids_keep_their_names() {
    let (folder, counts) = (Folder::new(), 1..=24);
    let names = Vec::from_iter(counts.clone().map(|count| format!("{count}.vtu")));
    let values = |count: usize, at: usize| Vec::from_iter((0..count).map(|cell| (100 * at + cell) as f64));
    for (count, name) in counts.clone().zip(&names) {
        let mut builder = cubes([count, 1, 1]);
        (0..count)
            .for_each(|cell| builder.add_region(&format!("r{cell}"), 50 + cell as i64, &[cell]).unwrap());
        let mut mesh = finish(builder);
        for at in 0..40 {
            mesh.add_field(&format!("f{at}"), Location::Cells, None, 1, &values(count, at)).unwrap();
        }
        folder.write(&mesh, name, "");
    }
    for (count, mesh) in counts.zip(seen(&folder, &names)) {
        assert_eq!(mesh["cell_data"]["region"], json!(Vec::from_iter(50..50 + count)));
        (0..count).for_each(|cell| assert_eq!(mesh["field_data"][format!("r{cell}")], 50 + cell));
        (0..40).for_each(|at| assert_eq!(reals(&mesh["cell_data"][format!("f{at}")]), values(count, at)));
    }
}

#[test]
fn polyhedra_among_other_cells_keep_their_values() {
    let (folder, mut mesh) = (Folder::new(), finish(l_prism_and_cube()));
    assert_eq!(mesh.cell_types(), [CellType::POLYHEDRON, CellType::HEXA_8]);
    mesh.add_field("volume", Location::Cells, None, 1, &[6.0, 2.0]).unwrap();
    assert_warnings(&folder.write(&mesh, "a.vtu", "strict=true"), &["every cell as a polyhedron and sorted"]);
    let found = &seen(&folder, &["a.vtu".into()])[0];
    assert_eq!(found["centres"], json!([[2.5, 0.5, 1.0], [1.0, 1.0, 1.0]]));
    assert_eq!(
        (&found["cell_data"]["volume"], &found["cell_data"]["cell_index"]),
        (&json!([2.0, 6.0]), &json!([1, 0]))
    );
    assert_close(&reals(&folder.read_with_vtk("a.vtu")[0]["zones"][0]["sizes"])[..1], &[2.0]);

    assert_warnings(&folder.write(&mesh, "a.vtu", "vtk_version=9.7"), &[]);
    assert_eq!(folder.read_with_vtk("a.vtu")[0]["zones"][0]["types"], json!([42, 12]));
}
