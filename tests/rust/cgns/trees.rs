//! CGNS trees from indented text, and the programs that judge them.

use crate::common::*;
use meshferry::Mesh;
use meshferry::cgns::{Data, DataType, Node, NodeId, Tree};

pub const CONTAINERS: &[&str] =
    if cfg!(feature = "hdf5") { &["container=hdf5", "container=adf"] } else { &["container=adf"] };

/// The containers, and compressed HDF5.
pub const STORAGES: &[&str] =
    if cfg!(feature = "hdf5") { &["container=hdf5", "container=adf", "deflate=1"] } else { CONTAINERS };

/// Whole numbers, reals, or "text" with a bar between lines. `R4:`, `I8:` or `2x3:` may come first.
pub fn values(text: &str) -> Data {
    if let Some(quoted) = text.strip_prefix('"') {
        return Data::text(&quoted.trim_end_matches('"').replace('|', "\n"));
    }
    let (prefix, text) = text.split_once(':').unwrap_or(("", text));
    let reals: Vec<f64> = text.split_whitespace().map(|number| number.parse().unwrap()).collect();
    let data = match prefix {
        _ if reals.is_empty() => return Data::empty(),
        "R4" => Data::numbers(&Vec::from_iter(reals.iter().map(|&real| real as f32))),
        "I8" => Data::numbers(&Vec::from_iter(reals.iter().map(|&real| real as i64))),
        _ if text.contains('.') => Data::numbers(&reals),
        _ => Data::numbers(&Vec::from_iter(reals.iter().map(|&real| real as i32))),
    };
    match prefix.split('x').map(str::parse).collect::<Result<Vec<usize>, _>>() {
        Ok(dimensions) => data.unwrap().with_dimensions(&dimensions).unwrap(),
        Err(_) => data.unwrap(),
    }
}

/// Adds lines of `name label values` or `name -> file:path` under `top`. The name `*` is the default.
pub fn try_grow(tree: &mut Tree, top: NodeId, text: &str) -> meshferry::Result<()> {
    let mut parents = vec![(-1, top)];
    for line in text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')) {
        let indent = (line.len() - line.trim_start().len()) as i32;
        parents.retain(|&(above, _)| above < indent);
        let mut words = line.trim().splitn(3, ' ');
        let (name, label, rest) = (words.next().unwrap(), words.next().unwrap(), words.next().unwrap_or(""));
        let parent = parents.last().unwrap().1;
        let node = match rest.split_once(':').filter(|_| label == "->") {
            Some((file, path)) => tree.add_link(parent, name, file, path),
            None => tree.add(parent, Some(name).filter(|&name| name != "*"), label, values(rest)),
        };
        parents.push((indent, node?));
    }
    Ok(())
}

#[track_caller]
pub fn grow(text: &str, settings: &str) -> Tree {
    let mut tree = Tree::new(&options(settings)).unwrap();
    try_grow(&mut tree, NodeId::ROOT, text).unwrap_or_else(|error| panic!("{error}"));
    tree
}

#[track_caller]
pub fn at<'t>(tree: &'t Tree, path: &str) -> Node<'t> {
    tree.root().find(path).unwrap_or_else(|error| panic!("{error}"))
}

pub fn names(node: Node<'_>) -> Vec<&str> {
    node.children().unwrap().into_iter().map(Node::name).collect()
}

/// Path, label, type, dimensions and values of every node below this one, through links.
pub fn dump(node: Node) -> Vec<String> {
    let describe = |node: Node| {
        let (label, data_type, dimensions) =
            (node.label().unwrap(), node.data_type().unwrap(), node.dimensions().unwrap());
        let values = match data_type {
            DataType::I64 => format!("{:?}", node.read::<i64>().unwrap()),
            DataType::U64 => format!("{:?}", node.read::<u64>().unwrap()),
            _ => format!("{:?}", node.read::<f64>().unwrap()),
        };
        format!("{} {label} {} {dimensions:?} {values}", node.path(), data_type.name())
    };
    node.children()
        .unwrap()
        .into_iter()
        .flat_map(|child| [vec![describe(child)], dump(child)].concat())
        .collect()
}

/// The mesh of a tree that need not follow the standard, by way of a file.
pub fn try_mesh_of(text: &str, settings: &str) -> meshferry::Result<Mesh> {
    let (folder, mut tree) = (Folder::new(), grow("", "validate=false"));
    let (stamp, text) =
        text.strip_prefix("stamp ").map_or(("3.3", text), |rest| rest.split_once('\n').unwrap());
    tree.set_data(at(&tree, "CGNSLibraryVersion").id(), values(stamp))?;
    try_grow(&mut tree, NodeId::ROOT, text)?;
    folder.save(&tree, "test.adf", "");
    meshferry::read(folder.path("test.adf"), &options(settings))
}

#[track_caller]
pub fn mesh_of(text: &str, settings: &str) -> Mesh {
    try_mesh_of(text, settings).unwrap_or_else(|error| panic!("{error}"))
}

/// The lines of a structured zone whose vertex of indices `[i, j, k]`, from 0, lies at `place`.
pub fn block<const N: usize>(name: &str, sizes: &[usize], place: impl Fn([f64; 3]) -> [f64; N]) -> String {
    let counts = [sizes.to_vec(), sizes.iter().map(|size| size - 1).collect(), vec![0; sizes.len()]].concat();
    let extents = [0, 1, 2].map(|axis| sizes.get(axis).copied().unwrap_or(1));
    let points: Vec<_> =
        lattice(extents).map(|(k, j, i)| place([i, j, k].map(|index| index as f64))).collect();
    let array = |axis: usize| {
        format!(
            "      Coordinate{} DataArray_t {}\n",
            ["X", "Y", "Z"][axis],
            spaced(points.iter().map(|point| point[axis]))
        )
    };
    format!(
        "  {name} Zone_t {}\n    * ZoneType_t \"Structured\"\n    * GridCoordinates_t\n{}",
        spaced(counts),
        String::from_iter((0..N).map(array))
    )
}

impl Folder {
    #[track_caller]
    pub fn save(&self, tree: &Tree, name: &str, settings: &str) -> Vec<String> {
        tree.save(self.path(name), &options(settings)).unwrap_or_else(|error| panic!("{error}"))
    }

    #[track_caller]
    pub fn open(&self, name: &str) -> Tree {
        Tree::open(self.path(name), &options("")).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Neither `cgnscheck` nor our own validator finds an error.
    #[track_caller]
    pub fn assert_valid_cgns(&self, name: &str) {
        let said = run(self, "cgnscheck", &["-w0", name]);
        assert!(said.contains("checking complete") && !said.to_lowercase().contains("error"), "{said}");
        let report = self.open(name).check().unwrap();
        assert!(report.findings().is_empty(), "{report:#?}");
    }

    /// Builds `tests/peers/with_libcgns.c` here, as `./with_libcgns`.
    pub fn build_libcgns_peer(&self) {
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/with_libcgns.c");
        run(self, "cc", &["-Wall", "-Wextra", "-Werror", source, "-o", "with_libcgns", "-lcgns"]);
    }
}

pub fn ramp(len: usize) -> Vec<f64> {
    (0..len).map(|value| value as f64).collect()
}

pub fn with_ramp(dimensions: &[usize]) -> Tree {
    let mut tree = grow("", "");
    let data =
        Data::numbers(&ramp(dimensions.iter().product())).unwrap().with_dimensions(dimensions).unwrap();
    tree.add(NodeId::ROOT, Some("Ramp"), "Mine", data).unwrap();
    tree
}

pub fn every_node() -> Tree {
    grow(&data("every_node.tree"), "")
}

pub const BASE: &str = "Base CGNSBase_t 3 3\n";
