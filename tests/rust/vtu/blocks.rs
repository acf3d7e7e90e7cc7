//! .vtm files.

use super::files_in;
use crate::common::*;
use crate::dfise::sketch::{datasets, three_bricks};
use meshferry::{ErrorKind, Location, Mesh, PatchKind};
use serde_json::{Value, json};

fn blocks(folder: &Folder, name: &str) -> Vec<Value> {
    folder.read_with_vtk(name)[0]["zones"].as_array().unwrap().clone()
}

/// Four cubes in a row. Two regions share the second, and the last is in none.
fn row() -> Mesh {
    let mut builder = cubes([4, 1, 1]);
    add_plane(&mut builder, [4, 1, 1], 0, true, ("in <&> ü", 7, PatchKind::Unspecified));
    add_plane(&mut builder, [4, 1, 1], 4, false, ("out", 8, PatchKind::Unspecified));
    builder.add_region("left", 1, &[0, 1]).unwrap();
    builder.add_region("unassigned", 2, &[2, 1]).unwrap();
    builder.add_node_set("probe", &[3]).unwrap();
    finish(builder)
}

#[test]
fn each_set_is_a_block_with_its_own_nodes_and_values() {
    let (folder, mut mesh) = (Folder::new(), row());
    let (x, outlet) = (
        Vec::from_iter(mesh.coordinates().iter().copied().step_by(3)),
        mesh.patch_faces(1).unwrap().to_vec(),
    );
    mesh.add_field("x", Location::Nodes, None, 1, &x).unwrap();
    mesh.add_field("Mole", Location::Regions, None, 1, &[0.25, 0.75]).unwrap();
    mesh.add_field("Flux", Location::Faces, Some(&outlet), 1, &[9.0]).unwrap();
    for (name, first) in [("SV_U", 10.0), ("SV_V", 20.0), ("SV_W", 30.0)] {
        mesh.add_field(name, Location::Cells, None, 1, &[0.0, 1.0, 2.0, 3.0].map(|cell| first + cell))
            .unwrap();
    }
    assert_warnings(&folder.write(&mesh, "a & b.vtm", ""), &[]);
    let found = blocks(&folder, "a & b.vtm");
    let summary =
        |block: &Value| json!([block["name"], reals(&block["points"]).len() / 3, block["cell_data"]]);
    assert_eq!(
        json!(Vec::from_iter(found.iter().map(summary))),
        json!([
            ["left", 12, {"region": [1, 1], "Mole": [0.25, 0.25], "Velocity": [10., 20., 30., 11., 21., 31.]}],
            ["unassigned", 12, {"region": [2, 2], "Mole": [0.75, 0.75], "Velocity": [12., 22., 32., 11., 21., 31.]}],
            ["unassigned_2", 8, {"region": [-1], "Velocity": [13., 23., 33.]}],
            ["in <&> ü", 4, {"patch": [7]}],
            ["out", 4, {"patch": [8], "Flux": [9.0]}],
            ["probe", 1, {}],
        ])
    );
    for block in &found {
        assert_eq!(
            reals(&block["point_data"]["x"]),
            Vec::from_iter(reals(&block["points"]).into_iter().step_by(3))
        );
    }
    assert_close(&Vec::from_iter(found.iter().flat_map(|block| reals(&block["sizes"])))[..7], &[1.0; 7]);

    mesh.add_field("Area", Location::Faces, None, 1, &[1.0; 21]).unwrap();
    assert_warnings(&folder.write(&mesh, "a.vtm", ""), &["values on faces that are in no patch: \"Area\""]);
}

#[test]
fn polyhedra_and_empty_sets_are_blocks_too() {
    let (folder, mut builder) = (Folder::new(), l_prism_and_cube());
    builder.add_region("both", 1, &[1, 0]).unwrap();
    builder.add_region("none", 2, &[0; 0]).unwrap();
    assert_warnings(&folder.write(&finish(builder), "a.vtm", ""), &[]);
    let found = blocks(&folder, "a.vtm");
    assert_eq!((&found[0]["types"], &found[1]["types"]), (&json!([12, 42]), &json!([])));
}

#[test]
fn vectors_in_a_plane_get_a_third_component() {
    let (folder, mut mesh) = (Folder::new(), read("tests/data/strip.msh"));
    mesh.add_field("SV_U", Location::Cells, None, 1, &[1., 2., 3.]).unwrap();
    mesh.add_field("SV_V", Location::Cells, None, 1, &[4., 5., 6.]).unwrap();
    mesh.add_field("E", Location::Cells, None, 2, &[1., 4., 2., 5., 3., 6.]).unwrap();
    ["a.vtm", "a.vtu"].iter().for_each(|name| drop(folder.write(&mesh, name, "")));
    let (vector, region) = (json!([1., 4., 0., 2., 5., 0., 3., 6., 0.]), json!([2, 2, 2]));
    assert_eq!(
        blocks(&folder, "a.vtm")[0]["cell_data"],
        json!({"region": region, "Velocity": vector, "E": vector})
    );
    assert_eq!(
        blocks(&folder, "a.vtu")[0]["cell_data"],
        json!({
            "region": region, "SV_U": [1., 2., 3.], "SV_V": [4., 5., 6.], "Velocity": vector,
            "E": [1., 4., 2., 5., 3., 6.], "E_3d": vector
        })
    );
}

#[test]
fn values_at_each_cells_own_nodes_keep_their_jumps() {
    let (folder, mut mesh) = (Folder::new(), parse("a.grd", three_bricks().text()));
    let sets = [("u", "vertex_element", "A B", 1, spaced(0..16))];
    meshferry::read_fields(&mut mesh, folder.put("a.dat", datasets(16, &sets)), &options("")).unwrap();
    mesh.add_field("node", Location::Nodes, None, 1, &Vec::from_iter((0..16).map(f64::from))).unwrap();
    ["a.vtm", "a.vtu"].iter().for_each(|name| drop(folder.write(&mesh, name, "")));
    let at_cells = |grid: &Value, name: &str| {
        let values =
            reals(&grid["connectivity"]).into_iter().map(|point| &grid["point_data"][name][point as usize]);
        Vec::from_iter(values.map(Value::as_f64))
    };
    let nodes = Vec::from_iter(mesh.cell_nodes().values().iter().map(|&node| Some(f64::from(node))));
    let own = Vec::from_iter((0..24).map(|row| (row < 16).then_some(f64::from(row))));
    let (whole, parts) = (&blocks(&folder, "a.vtu")[0], blocks(&folder, "a.vtm"));
    assert_close(&reals(&whole["sizes"]), volumes(&mesh));
    for (name, expected) in [("u", &own), ("node", &nodes)] {
        assert_eq!(&at_cells(whole, name), expected);
        assert_eq!(&Vec::from_iter(parts[..3].iter().flat_map(|block| at_cells(block, name))), expected);
    }
    // The patch has the values of the first cell.
    let on_patch = at_cells(&parts[3], "u").into_iter().map(|row| nodes[row.unwrap() as usize]);
    assert_eq!(Vec::from_iter(on_patch), at_cells(&parts[3], "node"));
}

#[test]
fn a_polyhedron_keeps_its_faces_on_points_of_its_own() {
    let (folder, mut mesh) = (Folder::new(), finish(l_prism_and_cube()));
    let cells = Vec::from_iter([0.0; 12].into_iter().chain([1.0; 8]));
    mesh.add_field("cell", Location::CellNodes, None, 1, &cells).unwrap();
    let shared = (folder.write(&finish(l_prism_and_cube()), "a.vtm", ""), blocks(&folder, "a.vtm"));
    assert_warnings(&[shared.0, folder.write(&mesh, "a.vtm", "")].concat(), &[]);
    let apart = &blocks(&folder, "a.vtm")[0];
    assert_close(&reals(&apart["sizes"]), &reals(&shared.1[0]["sizes"]));
    assert_eq!(reals(&apart["point_data"]["cell"]), cells);
}

#[test]
fn a_new_file_takes_the_old_blocks_away_and_nothing_else() {
    let folder = Folder::new();
    folder.write(&row(), "a.vtm", "");
    folder.put("a.vtm.blocks/mesh/region_9.vtu", "theirs");
    folder.put("a.vtm.blocks/mesh/copy.vtu", folder.bytes("a.vtm.blocks/mesh/patch_1.vtu"));
    folder.put("a.vtm.blocks/notes", "theirs");
    folder.write(&finish(cubes([1, 1, 1])), "a.vtm", "");
    let kept = ["mesh/copy.vtu", "mesh/region_9.vtu", "mesh_2/region_1.vtu", "notes"];
    assert_eq!(files_in(&folder)[1..], kept.map(|name| format!("a.vtm.blocks/{name}")));
    assert_eq!(blocks(&folder, "a.vtm")[0]["name"], "unassigned");
}

#[test]
fn a_failure_leaves_all_as_it_was() {
    let folder = Folder::new();
    folder.write(&read(DUCT), "old.vtm", "");
    std::fs::create_dir(folder.path("taken.vtm")).unwrap();
    let before = (files_in(&folder), folder.bytes("old.vtm"));
    let mut cancelling = options("");
    cancelling.set_progress(|stage, fraction| stage != "writing" || fraction < 0.9);
    for name in ["old.vtm", "new.vtm", "new.pvd"] {
        assert_fails(meshferry::write(&row(), folder.path(name), &cancelling), ErrorKind::Cancelled, name);
        let strictly = meshferry::write(&read(DUCT), folder.path(name), &options("strict=true"));
        assert_fails(strictly, ErrorKind::Unsupported, "kinds of the patches");
    }
    let write = |name| meshferry::write(&row(), folder.path(name), &options(""));
    assert_fails(write("taken.vtm"), ErrorKind::Io, "directory");
    assert_fails(write("a.vtm.gz"), ErrorKind::Argument, "gzipped");
    assert_eq!((files_in(&folder), folder.bytes("old.vtm")), before);
}
