//! What a step of a time series costs, early and late: `cargo bench --bench cgns_series`.

use std::time::Instant;

use meshferry::cgns::Series;
use meshferry::{Builder, CellType, Location, Mesh, Options, Result};

const SIDE: usize = 30;
const STEPS: usize = 3000;
/// The steps that each figure is the mean of.
const WINDOW: usize = 100;

fn cubes() -> Result<Mesh> {
    let lattice = |n: usize| (0..n * n * n).map(move |at| [at % n, at / n % n, at / n / n]);
    let corners = [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]];
    let nodes =
        |[i, j, k]: [usize; 3]| corners.map(|[a, b, c]| i + a + (SIDE + 1) * (j + b + (SIDE + 1) * (k + c)));
    let mut builder = Builder::new(3, 0)?;
    builder.set_coordinates(3, &Vec::from_iter(lattice(SIDE + 1).flatten().map(|index| index as f64)))?;
    builder.add_cells(CellType::HEXA_8, &Vec::from_iter(lattice(SIDE).flat_map(nodes)))?;
    builder.finish(&Options::new())
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let mut mesh = cubes()?;
    mesh.add_field("Pressure", Location::Cells, None, 1, &vec![1.0; mesh.cell_count()])?;
    for name in ["run.cgns", "run.adf"] {
        let folder = tempfile::tempdir()?;
        let path = folder.path().join(name);
        let mut series = Series::create(&path, &Options::new())?;
        for first in (0..STEPS).step_by(WINDOW) {
            let start = Instant::now();
            (first..first + WINDOW)
                .try_for_each(|step| series.write_mesh(&mesh, step as f64, step as i64).map(drop))?;
            if [WINDOW, 1000, STEPS].contains(&(first + WINDOW)) {
                let (milliseconds, index) =
                    (start.elapsed().as_secs_f64() * 1e3 / WINDOW as f64, path.metadata()?.len() >> 10);
                println!("{name:9} step {:5} {milliseconds:6.1} ms, index {index:5} KiB", first + WINDOW);
            }
        }
    }
    Ok(())
}
