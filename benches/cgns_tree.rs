//! How the cost of a CGNS tree grows with its number of zones: `cargo bench --bench cgns_tree`.

use std::time::Instant;

use meshferry::cgns::{Data, NodeId, Tree};
use meshferry::{Options, Result};

/// The zone, its type, its grid and three coordinates, and one boundary with its holder and range.
const NODES_PER_ZONE: usize = 9;

fn build(zones: usize) -> Result<Tree> {
    let mut tree = Tree::new(&Options::new())?;
    let base = tree.add(NodeId::ROOT, None, "CGNSBase_t", Data::numbers(&[3, 3])?)?;
    for _ in 0..zones {
        let zone = tree.add(base, None, "Zone_t", Data::numbers(&[6, 6, 6, 5, 5, 5, 0, 0, 0])?)?;
        tree.add(zone, None, "ZoneType_t", Data::text("Structured"))?;
        let grid = tree.add(zone, None, "GridCoordinates_t", Data::empty())?;
        for name in ["CoordinateX", "CoordinateY", "CoordinateZ"] {
            tree.add(grid, Some(name), "DataArray_t", Data::numbers(&[0.5; 216])?)?;
        }
        let boundaries = tree.add(zone, None, "ZoneBC_t", Data::empty())?;
        let wall = tree.add(boundaries, None, "BC_t", Data::text("BCWall"))?;
        tree.add(wall, Some("PointRange"), "IndexRange_t", Data::numbers(&[1, 1, 1, 6, 6, 1])?)?;
    }
    Ok(tree)
}

fn timed<T>(what: &str, zones: usize, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let start = Instant::now();
    let result = work()?;
    let seconds = start.elapsed().as_secs_f64();
    println!(
        "{what:10} {zones:6} zones {seconds:8.3} s {:7.2} us/node",
        seconds * 1e6 / (zones * NODES_PER_ZONE) as f64
    );
    Ok(result)
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let (folder, options) = (tempfile::tempdir()?, Options::new());
    for zones in [3_000, 30_000] {
        let tree = timed("build", zones, || build(zones))?;
        timed("check", zones, || tree.check())?;
        for (container, name) in [("adf", "zones.adf"), ("hdf5", "zones.cgns")] {
            let path = folder.path().join(name);
            timed(&format!("save {container}"), zones, || tree.save(&path, &options))?;
            timed(&format!("open {container}"), zones, || Tree::open(&path, &options))?;
        }
    }
    Ok(())
}
