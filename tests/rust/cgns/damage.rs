//! Trees whose containers are sound and whose content is not: nothing may panic, hang or allocate without bound.

use super::trees::grow;
use crate::common::*;
use meshferry::ErrorKind;
use meshferry::cgns::{Data, DataType, Node, NodeId, Tree};

/// Meshes in each layout, and the tree of every node. They take any change.
fn sources(folder: &Folder) -> Vec<Tree> {
    let mut duct = read(DUCT);
    duct.add_field("MassFlow", meshferry::Location::Faces, Some(&[3, 30]), 1, &[1.0, 2.0]).unwrap();
    let written = |mesh: &meshferry::Mesh, settings: &str| {
        folder.write(mesh, "source.adf", settings);
        Tree::open(folder.path("source.adf"), &options("validate=false")).unwrap()
    };
    let refined = read("tests/data/refined.cas");
    let forms = ["", "elements=ngon", "elements=faces cgns_version=4.0"];
    let mut trees =
        Vec::from_iter(forms.iter().flat_map(|form| [written(&duct, form), written(&refined, form)]));
    trees.push(grow(&data("every_node.tree"), "validate=false"));
    trees
}

fn all_below(node: Node) -> Vec<NodeId> {
    node.children()
        .unwrap()
        .into_iter()
        .flat_map(|child| [vec![child.id()], all_below(child)].concat())
        .collect()
}

/// Everything that a caller can do with a tree, of which only a bug is a failure.
#[track_caller]
fn use_fully(tree: &Tree, change: &str) {
    let mut outcomes = vec![tree.check().map(drop)];
    for settings in ["", "join=false step=1 orient=true"] {
        outcomes.push(tree.root().read_mesh(&options(settings)).and_then(|mesh| {
            (0..mesh.patches().len()).try_for_each(|patch| mesh.patch_nodes(patch).map(drop))?;
            mesh.cell_geometry()?;
            let mut copy = grow(
                &format!("Base CGNSBase_t {} {}", mesh.cell_dimension(), mesh.space_dimension()),
                "validate=false",
            );
            let base = copy.root().find("Base")?.id();
            copy.add_mesh(base, "Copy", &mesh, &options("")).map(drop)
        }));
    }
    for zone in tree.root().find("Base").and_then(|base| base.children_labelled("Zone_t")).unwrap_or_default()
    {
        outcomes.push(zone.read_zone(&options("rind=true")).map(drop));
    }
    for error in outcomes.into_iter().filter_map(Result::err) {
        assert!(![ErrorKind::Internal, ErrorKind::Memory].contains(&error.kind()), "{change}: {error}");
    }
}

#[test]
fn no_number_and_no_missing_node_breaks_a_reader() {
    let folder = Folder::new();
    let mut changes = 0;
    for (source, mut tree) in sources(&folder).into_iter().enumerate() {
        for id in all_below(tree.root()) {
            let node = tree.node(id).unwrap();
            let (path, dimensions, data_type) =
                (node.path(), node.dimensions().unwrap().to_vec(), node.data_type().unwrap());
            let shaped =
                |values: &[i64]| Data::numbers(values).unwrap().with_dimensions(&dimensions).unwrap();
            let (original, mut others) = match data_type {
                DataType::I32 => (node.read::<i64>().unwrap(), Vec::new()),
                _ => continue,
            };
            for at in (0..original.len()).filter(|&at| at < 9 || at + 1 == original.len()) {
                let near = [original[at] - 1, original[at] + 1, -original[at]];
                for value in near.into_iter().chain([
                    0,
                    1,
                    2,
                    20,
                    22,
                    23,
                    i32::MAX.into(),
                    i32::MIN.into(),
                    i64::MAX,
                    i64::MIN,
                ]) {
                    others.push([&original[..at], &[value], &original[at + 1..]].concat());
                }
            }
            let cut = [
                Data::empty(),
                Data::text("Null"),
                Data::numbers(&original[1..]).unwrap(),
                Data::numbers(&[f64::NAN; 6]).unwrap(),
            ];
            for (data, change) in others
                .iter()
                .map(|values| (shaped(values), spaced(&values[..values.len().min(9)])))
                .chain(cut.map(|data| (data, "cut".into())))
            {
                tree.set_data(id, data).unwrap();
                use_fully(&tree, &format!("{path} of source {source} as {change}"));
                changes += 1;
            }
            tree.set_data(id, shaped(&original)).unwrap();
        }
        for id in all_below(tree.root()) {
            let (name, path) = tree.node(id).map(|node| (node.name().to_owned(), node.path())).unwrap();
            tree.rename(id, "Renamed").unwrap();
            use_fully(&tree, &format!("{path} of source {source} renamed"));
            tree.rename(id, &name).unwrap();
        }
        for id in all_below(tree.root()).into_iter().rev() {
            tree.delete(id).unwrap();
            use_fully(&tree, &format!("source {source} cut short"));
        }
    }
    assert!(changes > 5000);
}
