//! From any format to any other, each thing arrives or a warning names it.

use std::collections::BTreeSet;

use crate::common::*;
use meshferry::{ErrorKind, Location, Mesh, PatchKind, Rows};

const TARGETS: [&str; 5] = ["a.msh", "a.cgns", "a.adf", "a.lb8.ugrid", "a.grd"];

const SIZE: [usize; 3] = [3, 1, 1];

fn rich() -> Mesh {
    let mut builder = cubes(SIZE);
    add_plane(&mut builder, SIZE, 0, true, ("entry", 1, PatchKind::Periodic));
    add_plane(&mut builder, SIZE, 3, false, ("exit", 2, PatchKind::Periodic));
    add_plane(&mut builder, SIZE, 1, false, ("screen", 3, PatchKind::Internal));
    builder.add_periodic("entry", "exit").unwrap();
    let kinds = [
        PatchKind::Wall,
        PatchKind::Inlet,
        PatchKind::Outlet,
        PatchKind::FarField,
        PatchKind::Axis,
        PatchKind::Contact,
    ];
    for (at, kind) in (0..).zip(kinds) {
        let first = at % 3 + 8 * (at / 3);
        builder
            .add_patch(
                &format!("{}s", kind.name()),
                4 + at as i64,
                kind,
                Rows::Width(4),
                &[first, first + 1, first + 5, first + 4],
            )
            .unwrap();
    }
    builder.add_region("near", 11, &[0, 1]).unwrap();
    builder.add_region("afar", 12, &[2]).unwrap();
    builder.add_node_set("probes", &[3, 5]).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field("heat", Location::Cells, None, 1, &[1., 2., 3.]).unwrap();
    mesh.add_field("drift", Location::Nodes, None, 3, &[0.5; 48]).unwrap();
    mesh
}

/// What the mesh holds, each with the name that a warning of its loss must give.
fn facts(mesh: &Mesh) -> BTreeSet<(String, String)> {
    let patches = mesh.patches().iter().flat_map(|patch| {
        let kind = Some(patch.kind()).filter(|&kind| kind != PatchKind::Unspecified);
        [Some(format!("{:?}", patch_area(mesh, patch.name()))), kind.map(|kind| kind.name().into())]
            .into_iter()
            .flatten()
            .map(|fact| (patch.name(), fact))
    });
    let regions = mesh.regions().iter().filter(|region| ["near", "afar"].contains(&region.name()));
    let regions = regions.map(|region| (region.name(), format!("{:?}", region.cells())));
    let sets = mesh.node_sets().iter().map(|set| (set.name(), format!("{:?}", set.nodes())));
    let pairs = mesh
        .periodics()
        .iter()
        .map(|pair| (mesh.patches()[pair.patches()[0]].name(), format!("{:?}", pair.nodes())));
    // CGNS has an array for each component.
    let fields =
        mesh.fields().iter().map(|field| (field.name(), field.values().iter().step_by(field.components())));
    let fields = fields.map(|(name, values)| {
        (name.trim_end_matches(['X', 'Y', 'Z']), format!("{:?}", Vec::from_iter(values)))
    });
    let all = patches.chain(regions).chain(sets).chain(pairs).chain(fields);
    all.filter(|(name, _)| !name.starts_with("unassigned"))
        .map(|(name, fact)| (format!("{name:?}"), fact.replace("-0.0", "0.0")))
        .collect()
}

#[test]
fn each_thing_arrives_or_is_named_and_strict_refuses_its_loss() {
    let sources = TARGETS.map(|name| round_trip(&rich(), name, "").0);
    for source in sources.iter().chain([&rich()]) {
        for name in TARGETS {
            let (copy, warnings) = round_trip(source, name, "");
            assert_eq!(volumes(&copy), [1.; 3]);
            let lost = Vec::from_iter(facts(source).difference(&facts(&copy)).cloned());
            for (item, fact) in &lost {
                assert!(
                    warnings.iter().any(|warning| warning.contains(item.trim_end_matches('"'))),
                    "{:?} to {name}: {item} {fact}",
                    source.format()
                );
            }
            let folder = Folder::new();
            let strictly = meshferry::write(source, folder.path(name), &options("strict=true"));
            if warnings.is_empty() {
                strictly.unwrap();
            } else {
                assert_fails(strictly, ErrorKind::Unsupported, warnings[0].split_once(": ").unwrap().1);
                assert_eq!(folder.names(), [""; 0]);
            }
        }
    }
    assert_eq!(facts(&sources[1]), facts(&rich()));
}

#[test]
fn hostile_names_stay_distinct_and_inside_their_quotes() {
    let long = "x".repeat(5000);
    let names = [
        "a b",
        "a_b",
        "a\"b",
        "a\nb",
        "a\\b",
        "a/b",
        "a)b",
        "\" } #",
        "))(12 (",
        "'a b'",
        " ",
        "Ünï",
        "9",
        &long,
        &format!("{long}y"),
    ];
    let (size, mut builder) = ([names.len() + 1, 1, 1], cubes([names.len() + 1, 1, 1]));
    for (at, name) in names.iter().enumerate() {
        add_plane(&mut builder, size, at + 1, false, (name, at as i64 + 1, PatchKind::Internal));
    }
    let mesh = finish(builder);
    for target in TARGETS {
        let (copy, warnings) = round_trip(&mesh, target, "");
        let found = Vec::from_iter(
            copy.patches().iter().map(|patch| patch.name()).filter(|name| !name.starts_with("unassigned")),
        );
        assert_eq!(
            (BTreeSet::from_iter(&found).len(), found.len()),
            (names.len(), names.len()),
            "{target}: {found:?}"
        );
        for (old, new) in names.iter().zip(found).filter(|(old, new)| *old != new) {
            assert!(
                warnings.iter().any(|warning| warning.contains(&format!("{old:?} to {new:?}"))),
                "{target}: {new}"
            );
        }
    }
}

#[test]
fn new_names_and_kinds_reach_every_format_from_every_format() {
    for source in TARGETS {
        let mut mesh = round_trip(&read(DUCT), source, "").0;
        mesh.set_patch_name(0, "outlet").unwrap();
        mesh.set_patch_name(1, "inlet").unwrap();
        mesh.set_patch_kind(3, PatchKind::Interface).unwrap();
        for target in TARGETS {
            let copy = round_trip(&mesh, target, "").0;
            assert_eq!(
                [patch_area(&copy, "outlet"), patch_area(&copy, "inlet")],
                [[-1., 0., 0.], [1., 0., 0.]]
            );
            assert_eq!(patches(&copy)[3], ("walls", PatchKind::Interface, 12), "{source} to {target}");
        }
    }
    assert_fails(rich().set_patch_kind(0, PatchKind::Wall), ErrorKind::Argument, "in a periodic pair");
    assert_fails(rich().set_patch_name(0, ""), ErrorKind::Argument, "is empty");
}
