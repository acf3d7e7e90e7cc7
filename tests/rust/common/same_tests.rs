//! Many tests rest on `assert_same`, so it must see each kind of difference.

use std::panic::{AssertUnwindSafe, catch_unwind};

use meshferry::{Location, Mesh, PatchKind};

use super::{add_plane, assert_differ_only_in, assert_same, cubes, finish};

struct Recipe {
    size: [usize; 3],
    patch_id: i64,
    patch_kind: PatchKind,
    patch_x: usize,
    region_id: i64,
    region_cell: i32,
    set_name: &'static str,
    set_node: i32,
    pair: [&'static str; 2],
    field_name: &'static str,
    location: Location,
    ids: &'static [i32],
    values: [f64; 2],
}

const PLAIN: Recipe = Recipe {
    size: [3, 1, 1],
    patch_id: 3,
    patch_kind: PatchKind::Internal,
    patch_x: 1,
    region_id: 4,
    region_cell: 0,
    set_name: "probe",
    set_node: 0,
    pair: ["entry", "exit"],
    field_name: "heat",
    location: Location::Cells,
    ids: &[0, 1],
    values: [0.0, f64::NAN],
};

fn build(recipe: Recipe) -> Mesh {
    let Recipe { size, ids, values, .. } = recipe;
    let mut builder = cubes(size);
    add_plane(&mut builder, size, 0, true, ("entry", 1, PatchKind::Periodic));
    add_plane(&mut builder, size, size[0], false, ("exit", 2, PatchKind::Periodic));
    add_plane(&mut builder, size, recipe.patch_x, false, ("screen", recipe.patch_id, recipe.patch_kind));
    builder.add_periodic(recipe.pair[0], recipe.pair[1]).unwrap();
    builder.add_region("core", recipe.region_id, &[recipe.region_cell]).unwrap();
    builder.add_node_set(recipe.set_name, &[recipe.set_node]).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field(recipe.field_name, recipe.location, Some(ids), values.len() / ids.len(), &values).unwrap();
    mesh
}

#[test]
fn a_difference_of_each_kind_fails_and_is_named() {
    let periodic = ["periodic patches", "periodic faces", "periodic nodes", "periodic transforms"];
    let longer = [&["coordinates", "cells", "faces", "patch faces"], &periodic[1..]].concat();
    let cases: [(Recipe, &[&str]); 16] = [
        (Recipe { size: [4, 1, 1], ..PLAIN }, &longer),
        (Recipe { patch_kind: PatchKind::Interface, ..PLAIN }, &["patches"]),
        (Recipe { patch_id: 9, ..PLAIN }, &["patch ids"]),
        (Recipe { patch_x: 2, ..PLAIN }, &["patch faces"]),
        (Recipe { region_cell: 1, ..PLAIN }, &["regions"]),
        (Recipe { region_id: 9, ..PLAIN }, &["region ids"]),
        (Recipe { set_name: "gauge", ..PLAIN }, &["node sets"]),
        (Recipe { set_node: 1, ..PLAIN }, &["node sets"]),
        (Recipe { pair: ["exit", "entry"], ..PLAIN }, &periodic),
        (Recipe { field_name: "cold", ..PLAIN }, &["field names"]),
        (Recipe { location: Location::Nodes, ..PLAIN }, &["field locations"]),
        (Recipe { ids: &[0, 2], ..PLAIN }, &["field ids"]),
        (Recipe { ids: &[0], ..PLAIN }, &["field ids", "field components"]),
        (Recipe { values: [f64::from_bits(1), f64::NAN], ..PLAIN }, &["field values"]),
        (Recipe { values: [-0.0, f64::NAN], ..PLAIN }, &["field values"]),
        (Recipe { values: [0.0, 0.0], ..PLAIN }, &["field values"]),
    ];
    let plain = build(PLAIN);
    for (recipe, aspects) in cases {
        let changed = build(recipe);
        assert_differ_only_in(&plain, &changed, aspects);
        assert!(catch_unwind(AssertUnwindSafe(|| assert_same(&plain, &changed))).is_err(), "{aspects:?}");
    }
}

#[test]
fn one_nan_is_the_same_as_another() {
    assert_same(&build(PLAIN), &build(Recipe { values: [0.0, -f64::NAN], ..PLAIN }));
}

#[test]
#[should_panic(expected = "the meshes differ in [], expected [\"patch ids\"]")]
fn a_stated_difference_must_be_there() {
    assert_differ_only_in(&build(PLAIN), &build(PLAIN), &["patch ids"]);
}
