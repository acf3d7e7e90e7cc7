//! .vtu files, as VTK reads them.

use crate::common::*;
use crate::dfise::sketch::{BRICK, Sketch, box_corners, datasets, three_bricks};
use meshferry::{Location, Mesh};
use serde_json::{Value, json};

fn seen(mesh: &Mesh, settings: &str, warnings: &[&str]) -> Value {
    let folder = Folder::new();
    assert_warnings(&folder.write(mesh, "a.vtu", settings), warnings);
    folder.read_with_vtk("a.vtu")[0]["zones"][0].take()
}

#[test]
fn every_linear_cell_has_its_size() {
    let mut solids = Sketch::new(3, &[box_corners([0.0; 3], 1.0), vec![0.5, 0.5, 4.0]].concat());
    let roof: [&[i32]; 5] = [&[4, 5, 6, 7], &[4, 5, 8], &[5, 6, 8], &[6, 7, 8], &[7, 4, 8]];
    solids.solid(8, &BRICK).solid(10, &roof);
    let mut flat = Sketch::new(2, &[0.0, 0.0, 2.0, 0.0, 2.0, 1.0, 0.0, 1.0, 1.0, 2.0, 3.0, 0.0]);
    flat.flat(4, &[0, 1, 2, 4, 3]).flat(2, &[1, 5, 2]);
    let line = Sketch::new(1, &[1.0, 4.0]).flat(1, &[0, 1]).text();
    for (text, sizes) in [(solids.text(), &[1.0, 1.0][..]), (flat.text(), &[3.0, 0.5]), (line, &[3.0])] {
        assert_close(&reals(&seen(&parse("a.grd", text), "vtk_version=9.7", &[])["sizes"]), sizes);
    }
    assert_close(&reals(&seen(&read(DUCT), "", &["dropped the patches"])["sizes"]), volumes(&read(DUCT)));
}

#[test]
fn regions_and_fields_lie_on_their_cells_and_patches_make_a_surface() {
    let (folder, mut mesh) = (Folder::new(), parse("a.grd", three_bricks().text()));
    let sets = [
        ("Strain", "element", "A", 2, "1 2".into()),
        ("Strain", "element", "C", 2, "5 6".into()),
        ("Mole", "region", "B west", 1, "7 8".into()),
        ("Doping", "vertex", "A", 1, spaced([1; 8])),
        ("Doping", "vertex", "B", 1, spaced([2; 8])),
    ];
    meshferry::read_fields(&mut mesh, folder.put("a.dat", datasets(16, &sets)), &options("")).unwrap();
    mesh.add_field("<a & \"ü\">", Location::Cells, None, 1, &[1.5, 2.5, 3.5]).unwrap();
    let grid = seen(
        &mesh,
        "",
        &[
            "surface=true writes: \"west\"",
            "the materials of \"A\" (Silicon), \"B\" (Oxide)",
            "not on these cells or their nodes: \"Mole\"",
            "functions of the fields: \"Strain\", \"Mole\", \"Doping\"",
            "\"Doping\" to \"Doping_2\"",
        ],
    );
    assert_eq!(
        grid["cell_data"],
        json!({"region": [1, 3, 4], "Strain": [1.0, 2.0, null, null, 5.0, 6.0], "Mole": [null, 8.0, null], "<a & \"ü\">": [1.5, 2.5, 3.5]})
    );
    assert_eq!(grid["field_data"], json!({"A": [1], "B": [3], "C": [4]}));
    assert_eq!([0, 4, 15].map(|node| grid["point_data"]["Doping_2"][node].as_f64()), [None, Some(2.0), None]);

    let surface = seen(
        &mesh,
        "surface=true",
        &["the kinds of the patches: \"west\"", "\"Strain\"", "the DF-ISE functions", "Doping_2"],
    );
    assert_eq!(
        (&surface["sizes"], &surface["cell_data"]),
        (&json!([1.0]), &json!({"patch": [2], "Mole": [7.0]}))
    );
}
