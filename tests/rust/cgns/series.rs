//! CGNS time series: written a step at a time, killed, and resumed.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use super::trees::{CONTAINERS, at, block, grow, values};
use crate::common::*;
use meshferry::cgns::Series;
use meshferry::{Builder, CellType, ErrorKind, Location, Mesh, PatchKind};

const SIZE: [usize; 3] = [4, 3, 2];

/// Cubes that are `stretch` long, with fields that tell the step.
fn state(step: usize, stretch: f64) -> Mesh {
    let (plain, mut builder) = (finish(cubes(SIZE)), Builder::new(3, 0).unwrap());
    builder
        .set_coordinates(
            3,
            &Vec::from_iter(plain.coordinates().chunks(3).flat_map(|xyz| [stretch * xyz[0], xyz[1], xyz[2]])),
        )
        .unwrap();
    builder.add_cells(CellType::HEXA_8, plain.cell_nodes().values()).unwrap();
    add_plane(&mut builder, SIZE, 0, true, ("inlet", 1, PatchKind::Inlet));
    builder.add_region("first", 1, &[0]).unwrap();
    let mut mesh = finish(builder);
    let inlet = mesh.patch_faces(0).unwrap().to_vec();
    mesh.add_field("Pressure", Location::Cells, None, 1, &[step as f64; 24]).unwrap();
    mesh.add_field("Temperature", Location::Nodes, None, 1, &[step as f64 + 0.5; 60]).unwrap();
    mesh.add_field("Heat", Location::Faces, Some(&inlet), 1, &[-(step as f64); 6]).unwrap();
    mesh
}

fn write(series: &mut Series, step: usize, stretch: f64) {
    assert_warnings(
        &series.write_mesh(&state(step, stretch), step as f64 / 4.0, 10 * step as i64).unwrap(),
        &[],
    );
}

/// The mesh at a step, whose fields have been found to be that step's.
#[track_caller]
fn at_step(folder: &Folder, step: usize) -> Mesh {
    let mesh = meshferry::read(folder.path("run.cgns"), &options(&format!("step={step}"))).unwrap();
    let firsts = ["Pressure", "Temperature", "Heat"].map(|name| field(&mesh, name).values()[0]);
    assert_eq!((firsts, mesh.fields().len()), ([step as f64, step as f64 + 0.5, -(step as f64)], 3));
    assert_eq!(
        (patches(&mesh), regions(&mesh)),
        (vec![("inlet", PatchKind::Inlet, 6)], vec![("first", &[0][..])])
    );
    assert_eq!(
        (mesh.steps().times[step - 1], mesh.steps().iterations[step - 1]),
        (step as f64 / 4.0, 10 * step as i64)
    );
    assert_warnings(mesh.warnings(), &[]);
    mesh
}

fn stored(folder: &Folder) -> Vec<String> {
    let mut names = Vec::from_iter(
        std::fs::read_dir(folder.path("run.cgns.steps"))
            .unwrap()
            .map(|entry| entry.unwrap().file_name().into_string().unwrap()),
    );
    names.sort();
    names
}

#[test]
fn others_read_every_step_with_its_fields_and_its_grid() {
    for &container in CONTAINERS {
        let (folder, stretches) = (Folder::new(), [1.0, 1.0, 2.0, 2.0, 3.0]);
        let mut series = Series::create(folder.path("run.cgns"), &options(container)).unwrap();
        (1..).zip(stretches).for_each(|(step, stretch)| write(&mut series, step, stretch));
        folder.assert_valid_cgns("run.cgns");
        let seen = folder.read_with_vtk("run.cgns");
        assert_eq!(seen.len(), 5);
        for ((step, stretch), seen) in (1..).zip(stretches).zip(&seen) {
            assert_close(volumes(&at_step(&folder, step)), &[stretch; 24]);
            let zone = &seen["zones"][0];
            let found = [
                &seen["time"],
                &zone["sizes"][23],
                &zone["cell_data"]["Pressure"][23],
                &zone["point_data"]["Temperature"][59],
            ];
            assert_close(
                &found.map(|value| value.as_f64().unwrap()),
                &[step as f64 / 4.0, stretch, step as f64, step as f64 + 0.5],
            );
        }
        // A step holds no elements, and a grid only where that has moved.
        let holds = |step: usize, name| {
            at(&folder.open(&format!("run.cgns.steps/step_00000{step}.cgns")), "Base/Zone")
                .child(name)
                .unwrap()
                .is_some()
        };
        assert_eq!(
            [1, 2, 3, 4, 5].map(|step| (holds(step, "GridCoordinates"), holds(step, "HEXA_8"))),
            [false, false, true, false, true].map(|grid| (grid, false))
        );

        let moved = Folder::new();
        assert_warnings(
            &meshferry::convert(folder.path("run.cgns"), moved.path("run.cgns"), &options("links=embed"))
                .unwrap(),
            &[],
        );
        at_step(&moved, 4);
    }
}

#[test]
fn a_step_writes_as_much_as_any_other_and_touches_no_earlier_one() {
    let folder = Folder::new();
    let mut series = Series::create(folder.path("run.cgns"), &options("")).unwrap();
    let facts = |name: &str| {
        std::fs::metadata(folder.path(name)).map(|file| (file.len(), file.modified().unwrap())).unwrap()
    };
    write(&mut series, 1, 1.0);
    let first = ["run.cgns.steps/mesh.cgns", "run.cgns.steps/step_000001.cgns"].map(facts);
    (2..=150).for_each(|step| write(&mut series, step, 1.0));
    assert_eq!(["run.cgns.steps/mesh.cgns", "run.cgns.steps/step_000001.cgns"].map(facts), first);
    assert!(facts("run.cgns.steps/step_000150.cgns").0 == first[1].0 && facts("run.cgns").0 < 150 * 3 * 3000);
    // Reading a step needs no other.
    std::fs::remove_file(folder.path("run.cgns.steps/step_000002.cgns")).unwrap();
    [1, 77, 150].into_iter().for_each(|step| drop(at_step(&folder, step)));
}

#[test]
fn a_series_resumes_goes_back_and_is_replaced_only_by_a_finished_step() {
    for &container in CONTAINERS {
        let folder = Folder::new();
        let path = folder.path("run.cgns");
        let mut series = Series::resume(&path, &options(container)).unwrap();
        [(1, 1.0), (2, 2.0), (3, 3.0)]
            .into_iter()
            .for_each(|(step, stretch)| write(&mut series, step, stretch));

        let mut series = Series::resume(&path, &options("")).unwrap();
        assert_eq!((series.times(), series.iterations()), (&[0.25, 0.5, 0.75][..], &[10, 20, 30][..]));
        assert_fails(
            series.write_mesh(&state(3, 1.0), 0.75, 30),
            ErrorKind::Argument,
            "is not after the last step's, 0.75",
        );
        assert_fails(
            series.write_mesh(&finish(cubes([2, 3, 4])), 9.0, 90),
            ErrorKind::Topology,
            "other sizes, cells or faces",
        );
        assert_fails(series.truncate(4), ErrorKind::Argument, "it has 3 steps");
        write(&mut series, 4, 3.0);
        series.truncate(2).unwrap();
        assert_eq!(stored(&folder), ["mesh.cgns", "step_000001.cgns", "step_000002.cgns"]);
        write(&mut series, 3, 1.0);
        assert_eq!([1, 2, 3].map(|step| volumes(&at_step(&folder, step))[0]), [1.0, 2.0, 1.0]);
        assert_eq!(folder.open("run.cgns").container().unwrap().name(), &container[10..]);
        folder.assert_valid_cgns("run.cgns");

        folder.put("run.cgns.steps/notes.txt", "mine");
        let mut cancelling = options(container);
        cancelling.set_progress(|_, fraction| fraction < 1.0);
        assert_fails(
            Series::create(&path, &cancelling).unwrap().write_mesh(&state(1, 5.0), 0.25, 10),
            ErrorKind::Cancelled,
            "run.cgns",
        );
        at_step(&folder, 3);
        write(&mut Series::create(&path, &options(container)).unwrap(), 1, 5.0);
        assert_eq!(
            (volumes(&at_step(&folder, 1))[0], stored(&folder)),
            (5.0, ["mesh_2.cgns", "notes.txt", "step_000001_2.cgns"].map(String::from).to_vec())
        );

        let mut series = Series::resume(&path, &options("")).unwrap();
        series.truncate(0).unwrap();
        write(&mut Series::resume(&path, &options("")).unwrap(), 1, 5.0);
        assert_eq!(at_step(&folder, 1).steps().times.len(), 1);

        folder.write(&state(1, 1.0), "plain.cgns", "");
        assert_fails(
            Series::resume(folder.path("plain.cgns"), &options("")),
            ErrorKind::Unsupported,
            "plain.cgns: it is not the index of a series",
        );
    }
}

#[test]
fn a_step_that_fails_at_any_point_can_be_written_again() {
    let (folder, allowed) =
        (Folder::new(), std::sync::Arc::new(std::sync::atomic::AtomicIsize::new(isize::MAX)));
    let (mut settings, calls) = (options(""), allowed.clone());
    settings.set_progress(move |_, _| calls.fetch_sub(1, std::sync::atomic::Ordering::Relaxed) > 0);
    let mut series = Series::create(folder.path("run.cgns"), &settings).unwrap();
    for step in 1..=3 {
        let attempt = |calls: &isize| {
            allowed.store(*calls, std::sync::atomic::Ordering::Relaxed);
            series.write_mesh(&state(step, step as f64), step as f64 / 4.0, 10 * step as i64).is_ok()
        };
        assert!((0..).find(attempt).unwrap() > 5);
        assert_eq!(
            (at_step(&folder, step).steps().times.len(), volumes(&at_step(&folder, step))[0]),
            (step, step as f64)
        );
    }
    folder.assert_valid_cgns("run.cgns");
    assert_eq!(stored(&folder).len(), 4);
}

#[test]
fn blocks_make_a_series_through_a_tree() {
    let solution =
        "    Flow FlowSolution_t\n      * GridLocation_t \"CellCenter\"\n      Density DataArray_t 0\n";
    let zone = |name, x: f64| block(name, &[2, 2], |[i, j, _]| [x + i, j]) + solution;
    let mut tree = grow(
        &format!(
            "Base CGNSBase_t 2 2\n  * DataClass_t \"NormalizedByUnknownDimensional\"\n{}{}",
            zone("A", 0.0),
            zone("B", 1.0)
        ),
        "",
    );
    let folder = Folder::new();
    for step in 1..=3 {
        tree.set_data(at(&tree, "Base/B/Flow/Density").id(), values(&step.to_string())).unwrap();
        Series::resume(folder.path("run.cgns"), &options(""))
            .unwrap()
            .write_tree(&tree, step.into(), 0)
            .unwrap();
    }
    folder.assert_valid_cgns("run.cgns");
    assert_eq!(
        Vec::from_iter(
            folder
                .read_with_vtk("run.cgns")
                .iter()
                .map(|step| step["zones"][1]["cell_data"]["Density"][0].as_f64().unwrap())
        ),
        [1.0, 2.0, 3.0]
    );
    let zone = at(&folder.open("run.cgns"), "Base/B").read_zone(&options("step=2")).unwrap();
    assert_eq!(
        (zone.fields()[0].array().values(), zone.fields().len(), zone.steps().current),
        (&[2.0][..], 1, Some(1))
    );
}

#[test]
fn zones_are_told_by_name_and_changes_that_do_not_fit_are_named() {
    let zone = |name: &str, value: i32, word: &str| {
        block(name, &[2], |[i, ..]| [i + f64::from(value)])
            + &format!(
                "    Flow FlowSolution_t\n      Density DataArray_t {value} 0\n    Forces IntegralData_t\n      Lift DataArray_t {}
    * ZoneBC_t\n      End BC_t \"{word}\"\n        PointRange IndexRange_t 1 1\n", word.len()
            )
    };
    let tree = |zones: [String; 2]| grow(&format!("Base CGNSBase_t 1 1\n{}", zones.concat()), "");
    let folder = Folder::new();
    let write = |tree, time| {
        Series::resume(folder.path("run.cgns"), &options("")).unwrap().write_tree(&tree, time, 0)
    };
    assert_warnings(&write(tree([zone("L", 1, "BCWall"), zone("R", 2, "BCWall")]), 1.0).unwrap(), &[]);
    assert_warnings(
        &write(tree([zone("R", 2, "BCWall"), zone("L", 1, "BCInflow")]), 2.0).unwrap(),
        &["dropped the changes to ZoneBC"],
    );
    let index = folder.open("run.cgns");
    let left = at(&index, "Base/L").read_zone(&options("step=2")).unwrap();
    assert_eq!((left.coordinates().values()[0], left.fields()[0].array().values()[0]), (1.0, 1.0));
    assert_eq!(at(&index, "Base/L/ForcesAtStep2/Lift").read::<i32>().unwrap(), [8]);
    folder.assert_valid_cgns("run.cgns");
    assert_fails(
        write(tree([zone("L", 1, "BCWall"), zone("S", 2, "BCWall")]), 3.0),
        ErrorKind::Topology,
        "lacks the series' zone \"R\"",
    );
    assert_fails(write(index, 3.0), ErrorKind::Argument, "several steps of its own");
}

#[test]
fn a_run_restarts_from_its_own_series_and_an_empty_one_takes_any_mesh() {
    let folder = Folder::new();
    let mut series = Series::create(folder.path("run.cgns"), &options("zone=TimeSeries")).unwrap();
    let sample =
        meshferry::read(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/duct.ugrid"), &options("")).unwrap();
    series.write_mesh(&round_trip(&sample, "a.msh", "").0, 1.0, 1).unwrap();
    let mut series = Series::resume(folder.path("run.cgns"), &options("")).unwrap();
    assert_warnings(&series.write_mesh(&folder.read("run.cgns"), 2.0, 2).unwrap(), &[]);
    series.truncate(0).unwrap();
    write(&mut series, 1, 1.0);
    at_step(&folder, 1);
    assert_eq!(stored(&folder).len(), 2);
}

const VICTIM: &str = "MESHFERRY_TEST_SERIES";

/// The test starts itself again as the writer, which says when each step is finished.
#[test]
fn a_writer_killed_at_random_moments_loses_no_finished_step() {
    if let Ok(container) = std::env::var(VICTIM) {
        let mut series = Series::resume("run.cgns", &options(&container)).unwrap();
        for step in series.times().len() + 1.. {
            println!("\nfinished {}", step - 1);
            write(&mut series, step, (1 + step / 3) as f64);
        }
    }
    for &container in CONTAINERS {
        let (folder, mut random, mut steps) = (Folder::new(), 12345u64, 0);
        for round in 0..40 {
            let mut writer = Command::new(std::env::current_exe().unwrap());
            writer.args(["a_writer_killed", "--nocapture"]).env(VICTIM, container).current_dir(folder.root());
            let mut writer = writer.stdout(Stdio::piped()).spawn().unwrap();
            let mut said = BufReader::new(writer.stdout.take().unwrap())
                .lines()
                .filter_map(|line| line.unwrap().strip_prefix("finished ")?.parse::<usize>().ok());
            assert_eq!(said.next(), Some(steps));
            // Timing one step spreads the kills over the next, however fast the machine is.
            let start = std::time::Instant::now();
            let timed = if round < 5 { None } else { said.next() };
            random = random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            std::thread::sleep(
                start
                    .elapsed()
                    .max(std::time::Duration::from_millis(2))
                    .mul_f64((random >> 54) as f64 / 600.0),
            );
            writer.kill().unwrap();
            writer.wait().unwrap();

            let finished = said.last().or(timed).unwrap_or(steps);
            steps = if folder.path("run.cgns").exists() {
                folder.read("run.cgns").steps().times.len()
            } else {
                0
            };
            assert!(steps == finished || steps == finished + 1, "{steps} steps after {finished}");
        }
        assert!(steps >= 35);
        (1..=steps).for_each(|step| assert_eq!(volumes(&at_step(&folder, step))[0], (1 + step / 3) as f64));
        write(&mut Series::resume(folder.path("run.cgns"), &options("")).unwrap(), steps + 1, 1.0);
        assert_eq!(stored(&folder).len(), steps + 2);
        folder.assert_valid_cgns("run.cgns");
    }
}
