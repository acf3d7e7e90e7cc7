//! Each type of cell has its shape and its values in VTK, before and after 9.7.

use super::{ask_vtk, both_vtks};
use crate::common::*;
use meshferry::{Builder, CellType, Location, Mesh, PatchKind, Rows};

type Point = [f64; 3];

/// A cell of every type, with its order and its nodes in the reference cell.
fn reference_cells() -> Vec<(CellType, i32, Vec<Point>)> {
    let table = data("reference_cells.txt");
    let describe = |cell_type: CellType| {
        let count = cell_type.node_count()?;
        let shape = cell_type.name().split('_').next()?;
        // The codes of each order follow each other, and an incomplete cell has the first nodes of a complete one.
        let lower_orders = match cell_type.code() {
            ..24 => 0,
            24..40 => 2,
            _ => 3,
        };
        let rows =
            table.lines().filter(|line| line.starts_with(shape)).map(|line| Vec::from_iter(line.split(' ')));
        let row = rows.skip(lower_orders).find(|row| row.len() >= count + 2)?;
        let order: i32 = row[1].parse().unwrap();
        let node = |digits: &&str| {
            [0, 1, 2].map(|axis| f64::from(digits.as_bytes()[axis] - b'0') / f64::from(order))
        };
        Some((cell_type, order, row[2..count + 2].iter().map(node).collect()))
    };
    let cells = Vec::from_iter((0..60).filter_map(CellType::from_code).filter_map(describe));
    assert_eq!(cells.len(), 51);
    cells
}

/// A polynomial that a cell of this degree holds exactly, and that no symmetry of a cell leaves alone.
fn value_at([x, y, z]: Point, degree: i32) -> f64 {
    (0.3 + x + 2.0 * y + 5.0 * z).powi(degree)
}

/// Without inner nodes, a cell holds only quadratic values exactly.
fn degree_of(cell_type: CellType, order: i32) -> i32 {
    let is_complete = data("reference_cells.txt").contains(&format!("\n{} ", cell_type.name()));
    if is_complete { order } else { 2 }
}

/// Each of `sides` is a patch, and `shape` moves the nodes.
fn bare_cell(
    (cell_type, _, nodes): &(CellType, i32, Vec<Point>),
    sides: &[&[i32]],
    shape: fn(Point) -> Point,
) -> Mesh {
    let mut builder = Builder::new(cell_type.dimension(), 0).unwrap();
    builder
        .set_coordinates(3, nodes.iter().map(|&node| shape(node)).collect::<Vec<_>>().as_flattened())
        .unwrap();
    builder.add_cells(*cell_type, &Vec::from_iter(0..nodes.len() as i32)).unwrap();
    for (id, side) in (1..).zip(sides) {
        builder
            .add_patch(&format!("side_{id}"), id, PatchKind::Unspecified, Rows::Width(side.len()), side)
            .unwrap();
    }
    finish(builder)
}

/// The same with the field `f`, which has `value_at` each node's place in the reference cell.
fn one_cell(
    cell @ (cell_type, order, nodes): &(CellType, i32, Vec<Point>),
    sides: &[&[i32]],
    shape: fn(Point) -> Point,
) -> Mesh {
    let (mut mesh, degree) = (bare_cell(cell, sides, shape), degree_of(*cell_type, *order));
    let values = Vec::from_iter(nodes.iter().map(|&node| value_at(node, degree)));
    mesh.add_field("f", Location::Nodes, None, 1, &values).unwrap();
    mesh
}

#[track_caller]
fn assert_exact(grid: &serde_json::Value, degree: i32, unbent: fn(Point) -> Point, what: &str) {
    assert!(grid["samples"][0].is_array(), "{what}");
    for sample in grid["samples"].as_array().unwrap().iter().map(reals) {
        let expected = value_at(unbent([sample[0], sample[1], sample[2]]), degree);
        assert!((sample[3] - expected).abs() < 1e-8 * expected, "{what}: {sample:?}, expected {expected}");
    }
}

#[test]
fn every_type_has_its_size_and_its_values_in_both_vtks() {
    let (folder, cells, [new, old]) = (Folder::new(), reference_cells(), both_vtks());
    for (settings, pythons) in
        [("", vec![&new, &old]), ("vtk_version=9.7", vec![&new]), ("vtk_version=9.6", vec![&old])]
    {
        let names = Vec::from_iter(cells.iter().map(|cell| format!("{}.vtu", cell.0.name())));
        for (cell, name) in cells.iter().zip(&names) {
            folder.write(&one_cell(cell, &[], |node| node), name, &format!("{settings} strict=true"));
        }
        for python in pythons {
            let seen = ask_vtk(
                &folder,
                python,
                "with_vtk_cells.py",
                &Vec::from_iter(names.iter().map(String::as_str)),
            );
            for ((cell_type, order, _), name) in cells.iter().zip(&names) {
                let size = match &name[..3] {
                    "TRI" | "PEN" => 0.5,
                    "TET" => 1.0 / 6.0,
                    "PYR" => 1.0 / 3.0,
                    _ => 1.0,
                };
                let (grid, what) = (&seen[name][0], format!("{name} with {settings:?} in {python}"));
                assert!((grid["size"].as_f64().unwrap() - size).abs() < 1e-9, "{what}: {grid}");
                // VTK's own quadratic pyramid does not hold all quadratic values.
                if grid["type"] != 27 {
                    assert_exact(grid, degree_of(*cell_type, *order), |place| place, &what);
                }
            }
        }
    }
}

#[test]
fn curved_cells_and_their_patches_keep_their_shape() {
    let (folder, mut cells) = (Folder::new(), reference_cells());
    cells.retain(|(cell_type, order, _)| *order > 1 && cell_type.dimension() > 1);
    let names = Vec::from_iter(cells.iter().map(|cell| format!("{}.vtm", cell.0.name())));
    for (cell, name) in cells.iter().zip(&names) {
        let sides: &[&[i32]] = match &name[..3] {
            "TRI" | "QUA" => &[&[1, 2], &[0, 1]],
            "TET" => &[&[0, 2, 1], &[1, 2, 3]],
            "PYR" => &[&[0, 3, 2, 1], &[2, 3, 4]],
            "PEN" => &[&[1, 2, 5, 4], &[3, 4, 5]],
            _ => &[&[0, 4, 7, 3], &[2, 3, 7, 6]],
        };
        folder.write(&one_cell(cell, sides, |[x, y, z]| [x, y + 0.3 * x * x, z]), name, "strict=true");
    }
    let files = Vec::from_iter(names.iter().map(String::as_str));
    let seen = ask_vtk(&folder, &both_vtks()[0], "with_vtk_cells.py", &files);
    for ((cell_type, order, _), name) in cells.iter().zip(&names) {
        assert_eq!(seen[name].as_array().unwrap().len(), 3);
        for grid in seen[name].as_array().unwrap() {
            assert_exact(grid, degree_of(*cell_type, *order), |[x, y, z]| [x, y - 0.3 * x * x, z], name);
        }
    }
}

#[test]
fn added_points_are_named_and_neighbours_share_them() {
    let (folder, cells) = (Folder::new(), reference_cells());
    let cell = |wanted| cells.iter().find(|cell| cell.0 == wanted).unwrap();
    let said = |cell_type| folder.write(&one_cell(cell(cell_type), &[], |node| node), "a.vtu", "");
    assert_warnings(&said(CellType::HEXA_125), &[]);
    assert_warnings(&said(CellType::TETRA_16), &["TETRA_16 cells as complete Lagrange cells"]);
    assert_warnings(&said(CellType::PYRA_30), &["PYRA_30 cells as collapsed Lagrange hexahedra"]);

    let (mut places, mut nodes) = (Vec::<Point>::new(), Vec::new());
    for shift in [0.0, 1.0] {
        for place in cell(CellType::HEXA_32).2.iter().map(|&[x, y, z]| [x + shift, y, z]) {
            nodes.push(places.iter().position(|&known| known == place).unwrap_or(places.len()));
            places.extend((!places.contains(&place)).then_some(place));
        }
    }
    let mut builder = Builder::new(3, 0).unwrap();
    builder.set_coordinates(3, places.as_flattened()).unwrap();
    builder.add_cells(CellType::HEXA_32, &nodes).unwrap();
    folder.write(&finish(builder), "a.vtu", "");
    assert_eq!(reals(&folder.read_with_vtk("a.vtu")[0]["zones"][0]["points"]).len(), 3 * 7 * 4 * 4);
}

#[test]
fn the_duct_has_its_volume_in_both_vtks() {
    let (folder, duct) = (Folder::new(), read(DUCT));
    folder.write(&duct, "any.vtu", "");
    folder.write(&duct, "new.vtu", "vtk_version=9.7");
    let [new, old] = both_vtks();
    let sizes =
        |python, name| reals(&ask_vtk(&folder, python, "with_vtk.py", &[name])[0]["zones"][0]["sizes"]);
    assert_close(&sizes(&new, "any.vtu"), volumes(&duct));
    assert_close(&sizes(&old, "any.vtu"), volumes(&duct));
    folder.write(&duct, "any.vtm", "");
    let outer_faces = duct.faces().unwrap().len() - duct.faces().unwrap().interior_count();
    for python in [&new, &old] {
        let region = &ask_vtk(&folder, python, "with_vtk_cells.py", &["any.vtm"])["any.vtm"][0];
        assert_close(
            &reals(&serde_json::json!([region["size"], region["outer_faces"]])),
            &[3.0, outer_faces as f64],
        );
    }
    // This shows that the two do differ.
    assert_close(&[&new, &old].map(|python| sizes(python, "new.vtu").iter().sum()), &[3.0, 1.0]);
}

#[test]
fn meshio_reads_every_type() {
    let (folder, cells) = (Folder::new(), reference_cells());
    let names = Vec::from_iter(cells.iter().map(|cell| format!("{}.vtu", cell.0.name())));
    cells
        .iter()
        .zip(&names)
        .for_each(|(cell, name)| drop(folder.write(&one_cell(cell, &[], |node| node), name, "")));
    assert!(
        super::meshio::seen(&folder, &names).iter().all(|mesh| mesh["types"].as_array().unwrap().len() == 1)
    );
}

#[test]
fn values_at_a_cells_own_nodes_are_interpolated_like_those_at_shared_ones() {
    let (folder, mut cells) = (Folder::new(), reference_cells());
    cells.retain(|cell| [CellType::PENTA_24, CellType::PYRA_30, CellType::HEXA_64].contains(&cell.0));
    let files = ["0.vtm", "1.vtm", "2.vtm"];
    for (cell @ (cell_type, order, nodes), name) in cells.iter().zip(files) {
        let side: &[i32] = if *cell_type == CellType::PENTA_24 { &[0, 2, 1] } else { &[0, 3, 2, 1] };
        let mut mesh = bare_cell(cell, &[side], |node| node);
        let values = Vec::from_iter(nodes.iter().map(|&node| value_at(node, degree_of(*cell_type, *order))));
        mesh.add_field("f", Location::CellNodes, None, 1, &values).unwrap();
        folder.write(&mesh, name, "strict=true");
    }
    let seen = ask_vtk(&folder, &both_vtks()[0], "with_vtk_cells.py", &files);
    for ((cell_type, order, _), name) in cells.iter().zip(files) {
        (0..2).for_each(|block| {
            assert_exact(&seen[name][block], degree_of(*cell_type, *order), |place| place, name)
        });
    }
}
