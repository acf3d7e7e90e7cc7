//! DF-ISE datasets.

use super::sketch::{Sketch, datasets, three_bricks};
use crate::common::*;
use meshferry::{ErrorKind, Location, Mesh};

type Row = (String, Location, Option<Vec<i32>>, Vec<f64>);

fn rows(mesh: &Mesh) -> Vec<Row> {
    let row = |field: &meshferry::Field| {
        (field.name().into(), field.location(), field.ids().map(<[_]>::to_vec), field.values().to_vec())
    };
    mesh.fields().iter().map(row).collect()
}

fn attach(mesh: &mut Mesh, text: &str) -> meshferry::Result<Vec<String>> {
    let folder = Folder::new();
    meshferry::read_fields(mesh, folder.put("a.dat", text), &options(""))
}

fn by_files(mesh: &Mesh, settings: &str) -> (Mesh, Vec<String>) {
    let folder = Folder::new();
    folder.write(mesh, "a.grd", "");
    let (warnings, mut back) = (folder.write(mesh, "a.dat", settings), folder.read("a.grd"));
    assert_warnings(&attach(&mut back, &folder.text("a.dat")).unwrap(), &[]);
    (back, warnings)
}

#[test]
fn every_location_maps_a_subset_of_the_regions_to_ids() {
    let mut mesh = parse("a.grd", three_bricks().text());
    let text = datasets(
        16,
        &[
            ("Doping", "vertex", "C west", 1, spaced((0..4).chain(8..16))),
            ("Doping", "vertex", "B", 1, spaced([-1; 8])),
            ("Field", "vertex", "A B C", 2, spaced(0..32)),
            ("Current", "edge", "C", 1, spaced(0..12)),
            ("Flux", "face", "C west", 1, spaced(0..7)),
            ("Strain", "element", "C A", 2, "1 2 3 4".into()),
            ("Mixed", "element", "A west B", 1, "1 2 3".into()),
            ("Mole", "region", "C B", 1, "0.25 0.75".into()),
            ("Measure", "vertex_element", "B C", 1, spaced(0..16)),
            ("Coefficient", "edge_element", "A", 1, spaced(0..12)),
        ],
    );
    assert_warnings(&attach(&mut mesh, &text).unwrap(), &[]);
    let (all, ids) = (rows(&mesh), |name| field(&mesh, name).ids().unwrap());
    assert_eq!(Vec::from_iter(all[0].2.iter().flatten().map(|&id| f64::from(id))), all[0].3);
    assert_eq!(
        (ids("Doping"), field(&mesh, "Doping").function()),
        (&[4, 5, 6, 7, 8, 9, 10, 11][..], "OfDoping")
    );
    assert_eq!((field(&mesh, "Field").ids(), field(&mesh, "Field").components()), (None, 2));
    assert!(ids("Current").iter().all(|&edge| mesh.edges().unwrap()[edge as usize][0] >= 8));
    let value_on =
        |face| field(&mesh, "Flux").values()[ids("Flux").iter().position(|&id| id == face).unwrap()];
    // The contact is the file's face 0, and the face between B and C comes next.
    let west = mesh.patch_faces(0).unwrap()[0];
    assert_eq!(
        (value_on(west), value_on(1), mesh.faces().unwrap().cells()[1].iter().sum::<i32>()),
        (0.0, 1.0, 3)
    );
    let row = |name: &str, location, ids: &[i32], values: &[f64]| {
        (name.into(), location, Some(ids.to_vec()), values.to_vec())
    };
    assert_eq!(
        all[5..9],
        [
            row("Strain", Location::Cells, &[0, 2], &[1.0, 2.0, 3.0, 4.0]),
            row("Mixed", Location::Cells, &[0, 1], &[1.0, 3.0]),
            row("Mixed", Location::Faces, &[west], &[2.0]),
            row("Mole", Location::Regions, &[1, 2], &[0.25, 0.75]),
        ]
    );
    assert_eq!(
        (all[9].1, ids("Measure"), all[10].1, ids("Coefficient")),
        (Location::CellNodes, &[[1; 8], [2; 8]].concat()[..], Location::CellEdges, &[0; 12][..])
    );

    let (back, warnings) = by_files(&mesh, "");
    assert_eq!((rows(&back), field(&back, "Mole").function(), warnings), (all, "OfMole", Vec::new()));
    let lost = Folder::new().write(&mesh, "a.adf", "");
    assert!(
        lost.iter().any(|warning| warning.contains("no elements to lie on: \"Coefficient\"")),
        "{lost:?}"
    );
}

#[test]
fn the_edges_of_a_flat_grid_are_its_faces() {
    let mut sketch = Sketch::new(2, &[0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
    sketch.flat(2, &[0, 1, 2]).flat(2, &[1, 3, 2]).flat(1, &[3, 1]).region("R", "Si", &[1, 0]).region(
        "side",
        "Contact",
        &[2],
    );
    let mut mesh = parse("a.grd", sketch.text());
    // Each edge's value is the sum of its vertices.
    let sets = [
        ("Sum", "edge", "R", 1, "1 3 2 4 5".into()),
        ("Side", "edge", "side", 1, "4".into()),
        ("Order", "element", "R", 1, "0 1".into()),
    ];
    assert_warnings(
        &attach(&mut mesh, &datasets(4, &sets)).unwrap(),
        &["which its regions list in another order"],
    );
    let sums = Vec::from_iter(mesh.faces().unwrap().nodes().iter().map(|ends| f64::from(ends[0] + ends[1])));
    assert_eq!(
        (field(&mesh, "Sum").values(), field(&mesh, "Side").ids()),
        (&sums[..], mesh.patch_faces(0).ok())
    );
}

#[test]
fn any_meshs_fields_are_written_on_whole_regions() {
    let mut duct = read(DUCT);
    let (x, inlet) = (
        Vec::from_iter(duct.coordinates().iter().step_by(3).copied()),
        duct.patch_faces(0).unwrap().to_vec(),
    );
    let (sizes, centres) = (volumes(&duct).to_vec(), duct.face_geometry().unwrap().centroids.clone());
    duct.add_field("x \"east\"", Location::Nodes, None, 1, &x).unwrap();
    duct.add_field("Size", Location::Cells, None, 1, &sizes).unwrap();
    duct.add_field("Centre", Location::Faces, None, 3, &centres).unwrap();
    duct.add_field("Heat", Location::Faces, Some(&inlet), 1, &[f64::NAN]).unwrap();
    duct.add_field("Probe", Location::Cells, Some(&[3]), 1, &[1.0]).unwrap();
    let (back, warnings) = by_files(&duct, "format=dfise-data");
    assert_warnings(&warnings, &["dropped 1 row of \"Probe\"", "to \"x _east_\""]);
    assert_eq!(
        (field(&back, "x _east_").values(), field(&back, "Heat").ids()),
        (&x[..], back.patch_faces(0).ok())
    );
    assert_close(field(&back, "Size").values(), volumes(&back));
    assert_close(field(&back, "Centre").values(), &back.face_geometry().unwrap().centroids);
}

#[test]
fn datasets_of_another_grid_are_refused_and_an_unfinished_file_gives_what_is_whole() {
    let mut mesh = parse("a.grd", three_bricks().text());
    let text = datasets(
        16,
        &[("First", "element", "A", 1, "1".into()), ("Second", "element", "B C", 1, "2 3".into())],
    );
    for (old, new, phrase) in [
        ("= 16", "= 17", "a grid of 17 vertices, and the mesh has 16"),
        ("\"B\"", "\"D\"", "line 6: dataset \"Second\" is valid in \"D\""),
        ("2 3", "2 3 4", "has 3 values; expected 1 for each of the 2 places at element"),
    ] {
        assert_fails(attach(&mut mesh, &replaced(&text, old, new)), ErrorKind::Topology, phrase);
    }
    let ends = ["1} }", "3} }"].map(|end| text.find(end).unwrap() + end.len());
    for at in 0..text.len() - 1 {
        let outcome = attach(&mut mesh, &text[..at]);
        assert_eq!(mesh.fields().len(), ends.iter().filter(|&&end| end <= at).count(), "cut at {at}");
        assert_eq!(outcome.is_ok_and(|warnings| warnings[0].contains("unfinished")), at >= ends[0]);
    }
}
