//! A field comes back from a file or a series under the name, shape, location and extent with which it was added.
//!
//! Each value is a function of where its item lies, so it can be checked on a mesh of any numbering.

use std::collections::BTreeMap;

use super::trees::CONTAINERS;
use crate::common::*;
use meshferry::Location::{self, CellNodes, Cells, Edges, Faces, Nodes, Regions};
use meshferry::cgns::Series;
use meshferry::{Builder, CellType, ErrorKind, Mesh, PatchKind, Rows};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Names that are standard, synonyms, reserved, too long, or near the name of another's component.
const NAMES: [&str; 14] = [
    "Q",
    "Q_9",
    "SV_P",
    "Velocity",
    "MassFlow",
    "phase-2/SV_FLUX",
    "A",
    "A_1",
    "GridLocation",
    "FieldItem",
    " padded ",
    "a name that is thirty-two long!!",
    "a name that is longer than CGNS allows",
    "a name that is longer than CGNS allows, too",
];

#[derive(Clone, Debug)]
struct Wanted {
    name: &'static str,
    location: Location,
    components: usize,
    /// It covers the items whose label hashes to a multiple of this.
    sparseness: u64,
}

/// What tells each item from the others on any copy of the mesh, with the id and the sign of its normal.
fn labelled_items(mesh: &Mesh, location: Location) -> Vec<(Vec<i32>, i32, f64)> {
    let sorted = |nodes: &[i32]| Vec::from_iter(std::collections::BTreeSet::from_iter(nodes.iter().copied()));
    let (cells, faces) = (mesh.cell_nodes().iter().zip(0..), mesh.faces().unwrap());
    let sign = |face: i32| {
        let vector = &mesh.face_geometry().unwrap().area_vectors[face as usize * mesh.space_dimension()..];
        vector[..mesh.space_dimension()]
            .iter()
            .zip([1.0, 0.37, 0.11])
            .map(|(own, along)| own * along)
            .sum::<f64>()
            .signum()
    };
    match location {
        Nodes => (0..mesh.node_count() as i32).map(|node| (vec![node], node, 1.0)).collect(),
        Cells | CellNodes => cells.map(|(nodes, cell)| (sorted(nodes), cell, 1.0)).collect(),
        Faces => {
            faces.nodes().iter().zip(0..).map(|(nodes, face)| (sorted(nodes), face, sign(face))).collect()
        }
        Edges => {
            mesh.edges().unwrap().iter().zip(0..).map(|(ends, edge)| (sorted(ends), edge, 1.0)).collect()
        }
        _ => mesh.regions().iter().zip(0..).map(|(region, at)| (vec![region.id() as i32], at, 1.0)).collect(),
    }
}

impl Wanted {
    /// The rows of each id that it covers.
    fn rows(&self, mesh: &Mesh, round: usize) -> BTreeMap<i32, Vec<f64>> {
        let mut rows = BTreeMap::new();
        for (label, id, sign) in labelled_items(mesh, self.location) {
            let hash = label.iter().fold(7u64, |hash, &node| (hash * 31 + node as u64) % 100_003);
            let sign = if self.name.ends_with("Flow") || self.name.ends_with("FLUX") { sign } else { 1.0 };
            let nodes = if self.location == CellNodes { mesh.cell_nodes().row(id as usize) } else { &[0] };
            let value = |node: i32, component: usize| {
                sign * (hash as f64
                    + 0.1 * node as f64
                    + 1e6 * (component + 10 * round + 100 * self.name.len()) as f64)
            };
            if hash % self.sparseness == 0 {
                rows.insert(
                    id,
                    nodes
                        .iter()
                        .flat_map(|&node| (0..self.components).map(move |at| value(node, at)))
                        .collect(),
                );
            }
        }
        rows
    }

    fn add_to(&self, mesh: &mut Mesh, round: usize) {
        let rows = Vec::from_iter(self.rows(mesh, round).into_iter().rev());
        let ids = Vec::from_iter(rows.iter().map(|row| row.0));
        let values = Vec::from_iter(rows.into_iter().flat_map(|row| row.1));
        mesh.add_field(self.name, self.location, Some(&ids), self.components, &values).unwrap();
    }

    #[track_caller]
    fn assert_in(&self, mesh: &Mesh, round: usize) {
        let field =
            mesh.find_field(self.name, self.location).unwrap_or_else(|error| panic!("{self:?}: {error}"));
        let mut found = BTreeMap::<_, Vec<f64>>::new();
        for (values, row) in field.values().chunks(field.components()).zip(0..) {
            found.entry(field.ids().map_or(row, |ids| ids[row as usize])).or_default().extend(values);
        }
        assert_eq!((field.components(), found), (self.components, self.rows(mesh, round)), "{self:?}");
    }
}

/// Squares in a row, of which the `split` ones are two triangles, or a line with a node for each.
fn flat_mesh(dimension: usize, split: &[bool]) -> Builder {
    let (mut builder, count) = (Builder::new(dimension, 0).unwrap(), split.len() as i32);
    let xy = Vec::from_iter((0..=count).flat_map(|x| [x as f64, 0.0, x as f64, 1.0]));
    if dimension == 1 {
        builder.set_coordinates(1, &Vec::from_iter((0..=count).map(f64::from))).unwrap();
        (0..count).rev().for_each(|node| builder.add_cells(CellType::BAR_2, &[node, node + 1]).unwrap());
        builder.add_patch("start", 1, PatchKind::Inlet, Rows::Width(1), &[0]).unwrap();
        return builder;
    }
    builder.set_coordinates(2, &xy).unwrap();
    for (&is_split, at) in split.iter().zip((0..).step_by(2)) {
        match is_split {
            true => builder.add_cells(CellType::TRI_3, &[at, at + 2, at + 3, at, at + 3, at + 1]).unwrap(),
            false => builder.add_cells(CellType::QUAD_4, &[at, at + 2, at + 3, at + 1]).unwrap(),
        }
    }
    builder.add_patch("start", 1, PatchKind::Inlet, Rows::Width(2), &[1, 0]).unwrap();
    builder.add_patch("screen", 2, PatchKind::Internal, Rows::Width(2), &[4, 5]).unwrap();
    builder
}

/// Cubes in a row, of which the `split` ones are two prisms.
fn solid_mesh(split: &[bool]) -> Builder {
    let size = [split.len(), 1, 1];
    let (plain, mut builder) = (finish(cubes(size)), Builder::new(3, 0).unwrap());
    builder.set_coordinates(3, plain.coordinates()).unwrap();
    for (cube, &is_split) in plain.cell_nodes().iter().zip(split) {
        match is_split {
            true => builder
                .add_cells(CellType::PENTA_6, &[0, 1, 2, 4, 5, 6, 0, 2, 3, 4, 6, 7].map(|at| cube[at]))
                .unwrap(),
            false => builder.add_cells(CellType::HEXA_8, cube).unwrap(),
        }
    }
    add_plane(&mut builder, size, 0, true, ("start", 1, PatchKind::Inlet));
    add_plane(&mut builder, size, 2, false, ("screen", 2, PatchKind::Internal));
    builder
}

/// Shapes 1 to 3 are the dimension, and 4 has a polyhedron.
fn mesh_of(shape: usize, split: &[bool]) -> Mesh {
    let mut builder = match shape {
        1 | 2 => flat_mesh(shape, split),
        3 => solid_mesh(split),
        _ => l_prism_and_cube(),
    };
    builder.add_region("second", 20, &[1]).unwrap();
    builder.add_region("first", 10, &[0]).unwrap();
    finish(builder)
}

fn any_field() -> impl Strategy<Value = Wanted> {
    let location = prop::sample::select(&[Nodes, Cells, Faces, Edges, Regions, CellNodes]);
    (prop::sample::select(&NAMES), location, 1..7usize, 1..3u64).prop_map(
        |(name, location, components, sparseness)| Wanted { name, location, components, sparseness },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn random_fields_survive_three_restarts(
        shape in 1..5usize,
        split in prop::collection::vec(any::<bool>(), 4),
        mut wanted in prop::collection::vec(any_field(), 1..9),
        container in prop::sample::select(CONTAINERS),
        layout in prop::sample::select(&["", "", "cgns_version=4.0", "elements=ngon"]),
        in_series: bool,
        reads_the_mesh_too: [bool; 3],
    ) {
        let settings = options(&format!("{container} {}", if shape == 1 { "" } else { layout }));
        let (folder, mut mesh) = (Folder::new(), mesh_of(shape, &split));
        let mut seen = std::collections::HashSet::new();
        wanted.retain(|field| {
            let is_a_component = field.name == "A_1" && field.components == 1;
            (field.location != Edges || shape > 2) && !is_a_component && !field.rows(&mesh, 0).is_empty()
                && seen.insert((field.name, field.location))
        });
        prop_assume!(!wanted.is_empty());
        let (path, mut counts) = (folder.path("run.cgns"), Vec::new());
        for (round, reads_the_mesh_too) in reads_the_mesh_too.into_iter().enumerate() {
            wanted.iter().for_each(|field| field.add_to(&mut mesh, round));
            let warnings = match in_series {
                true => Series::resume(&path, &settings).unwrap().write_mesh(&mesh, round as f64, 0),
                false => meshferry::write(&mesh, &path, &settings),
            };
            prop_assert!(!warnings.as_ref().unwrap().concat().contains("dropped"), "{warnings:?}");

            // A solver that still has older values gets the file's in their place.
            wanted.iter().for_each(|field| field.add_to(&mut mesh, 9));
            let before = mesh.fields().len();
            assert_warnings(&meshferry::read_fields(&mut mesh, &path, &options("")).unwrap(), &[]);
            wanted.iter().for_each(|field| field.assert_in(&mesh, round));
            prop_assert_eq!(mesh.fields().len(), before);

            mesh = if reads_the_mesh_too { read(&path) } else { mesh_of(shape, &split) };
            meshferry::read_fields(&mut mesh, &path, &options("")).unwrap();
            wanted.iter().for_each(|field| field.assert_in(&mesh, round));
            counts.push(mesh.fields().len());
        }
        prop_assert_eq!(&counts, &[counts[0]; 3]);
    }
}

#[test]
fn what_we_note_of_fields_is_valid_cgns() {
    for shape in [1, 3] {
        let (folder, mut mesh) = (Folder::new(), mesh_of(shape, &[true, false, true]));
        let locations = [Faces, Regions, CellNodes, Edges].into_iter().take(shape + 2);
        locations.for_each(|location| {
            Wanted { name: NAMES[12], location, components: 2, sparseness: 1 }.add_to(&mut mesh, 0)
        });
        folder.write(&mesh, "a.cgns", "strict=true");
        folder.assert_valid_cgns("a.cgns");
    }
}

#[test]
fn a_scalar_beside_a_vector_does_not_become_its_third_component() {
    let mut mesh = mesh_of(2, &[false; 3]);
    let wanted = [("A", 2), ("AZ", 1)].map(|(name, components)| Wanted {
        name,
        location: Cells,
        components,
        sparseness: 1,
    });
    wanted.iter().for_each(|field| field.add_to(&mut mesh, 0));
    let (copy, warnings) = round_trip(&mesh, "a.cgns", "");
    wanted.iter().for_each(|field| field.assert_in(&copy, 0));
    assert_warnings(&warnings, &[]);
}

#[test]
fn a_file_that_has_another_number_of_components_says_so() {
    let (folder, mut mesh) = (Folder::new(), mesh_of(2, &[false; 3]));
    let velocity = |components| Wanted { name: "Velocity", location: Cells, components, sparseness: 1 };
    velocity(2).add_to(&mut mesh, 0);
    folder.write(&mesh, "a.cgns", "");
    mesh = mesh_of(2, &[false; 3]);
    velocity(3).add_to(&mut mesh, 0);
    let warnings = meshferry::read_fields(&mut mesh, folder.path("a.cgns"), &options("")).unwrap();
    assert_warnings(&warnings, &["it has 2 components of \"Velocity\", and the mesh has 3"]);

    velocity(3).add_to(&mut mesh, 0);
    folder.write(&mesh, "a.cgns", "");
    for components in [1, 2, 5] {
        mesh = mesh_of(2, &[false; 3]);
        velocity(components).add_to(&mut mesh, 0);
        let warnings = meshferry::read_fields(&mut mesh, folder.path("a.cgns"), &options("")).unwrap();
        assert_warnings(
            &warnings,
            &[&format!("3 components of \"Velocity\", and the mesh has {components}")],
        );
    }
}

#[test]
fn a_step_cannot_have_fields_on_faces_that_the_series_lacks() {
    let (folder, mut mesh) = (Folder::new(), mesh_of(3, &[false; 3]));
    let mut series = Series::create(folder.path("run.cgns"), &options("")).unwrap();
    series.write_mesh(&mesh, 0.0, 0).unwrap();
    assert_fails(series.write_mesh(&mesh_of(2, &[false; 3]), 1.0, 1), ErrorKind::Topology, "other sizes");
    Wanted { name: "Q", location: Faces, components: 1, sparseness: 1 }.add_to(&mut mesh, 0);
    assert_fails(series.write_mesh(&mesh, 1.0, 1), ErrorKind::Topology, "\"Q\" lies on other faces");
    assert_warnings(&series.write_mesh(&mesh_of(3, &[false; 3]), 1.0, 1).unwrap(), &[]);
}

#[test]
fn values_at_the_nodes_of_cells_follow_them_through_mirroring_and_a_lower_order() {
    let mut builder = Builder::new(2, 0).unwrap();
    builder.set_coordinates(2, &[0., 0., 0., 2., 2., 0., 0., 1., 1., 1., 1., 0.]).unwrap();
    builder.add_cells(CellType::TRI_6, &[0, 1, 2, 3, 4, 5]).unwrap();
    let (folder, mut mesh) = (Folder::new(), finish(builder));
    let xy = mesh.coordinates().to_vec();
    mesh.add_field("xy", CellNodes, None, 2, &xy).unwrap();
    folder.write(&mesh, "a.cgns", "");
    for settings in ["orient=true", "order=1", "order=1 orient=true"] {
        let copy = meshferry::read(folder.path("a.cgns"), &options(settings)).unwrap();
        let places = copy.cell_nodes().row(0).iter().flat_map(|&node| point(&copy, node)[..2].to_vec());
        assert_ne!(copy.cell_nodes(), mesh.cell_nodes());
        assert_eq!(copy.find_field("xy", CellNodes).unwrap().values(), Vec::from_iter(places));
    }
}
