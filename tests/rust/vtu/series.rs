//! A .pvd file that grows.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use super::files_in;
use super::steps::history;
use crate::common::*;
use meshferry::{ErrorKind, Location, Series};

const VICTIM: &str = "MESHFERRY_TEST_PVD_VICTIM";

fn write(series: &mut Series, step: usize) -> meshferry::Result<Vec<String>> {
    let mut mesh = read(DUCT);
    mesh.add_field("Pressure", Location::Cells, None, 1, &[step as f64; 10]).unwrap();
    series.write_mesh(&mesh, step as f64 / 3.0, step as i64)
}

fn expected(steps: impl IntoIterator<Item = usize>) -> Vec<(f64, f64)> {
    steps.into_iter().map(|step| (step as f64 / 3.0, step as f64)).collect()
}

#[track_caller]
fn assert_history(folder: &Folder, steps: impl IntoIterator<Item = usize>) {
    let flat = |pairs: Vec<(f64, f64)>| Vec::from_iter(pairs.into_iter().flat_map(<[f64; 2]>::from));
    assert_close(&flat(history(folder, "run.pvd")), &flat(expected(steps)));
}

fn stored_steps(folder: &Folder) -> usize {
    std::fs::read_dir(folder.path("run.pvd.steps")).unwrap().count()
}

#[test]
fn a_series_is_resumed_truncated_and_replaced() {
    let (folder, none) = (Folder::new(), options(""));
    let mut series = Series::resume(folder.path("run.pvd"), &none).unwrap();
    assert_warnings(&write(&mut series, 1).unwrap(), &["kinds of the patches"]);
    (2..=3).for_each(|step| assert_warnings(&write(&mut series, step).unwrap(), &[]));
    assert_fails(write(&mut series, 3), ErrorKind::Argument, "not after the last");
    assert_fails(series.write_mesh(&read(DUCT), f64::NAN, 9), ErrorKind::Argument, "finite");

    let mut resumed = Series::resume(folder.path("run.pvd"), &none).unwrap();
    assert_eq!((resumed.times(), resumed.iterations()), (series.times(), &[1, 2, 3][..]));
    assert_fails(resumed.truncate(4), ErrorKind::Argument, "it has 3 steps");
    resumed.truncate(1).unwrap();
    write(&mut resumed, 5).unwrap();
    assert_fails(write(&mut series, 4), ErrorKind::Io, "another writer");

    let mut fresh = Series::create(folder.path("run.pvd"), &none).unwrap();
    assert_history(&folder, [1, 5]);
    assert_eq!(stored_steps(&folder), 2);
    write(&mut fresh, 2).unwrap();
    assert_history(&folder, [2]);
    assert_eq!(stored_steps(&folder), 1);
}

#[test]
fn the_name_or_the_option_chooses_the_format() {
    let folder = Folder::new();
    for (name, settings, start, warning) in [
        ("a", "format=pvd", Some("<?xml"), None),
        ("b.PVD", "", Some("<?xml"), None),
        ("c", "", None, None),
        ("d.vtm", "", None, Some("wrote a cgns series, since the format vtm has none")),
    ] {
        let mut series = Series::create(folder.path(name), &options(settings)).unwrap();
        assert_warnings(&series.write_mesh(&finish(cubes([1, 1, 1])), 0.0, 0).unwrap(), warning.as_slice());
        match start {
            Some(start) => assert!(folder.text(name).starts_with(start)),
            None => assert_eq!(folder.read(name).format(), Some("cgns")),
        }
    }
}

#[test]
fn an_index_that_is_not_ours_is_not_resumed() {
    let folder = Folder::new();
    write(&mut Series::create(folder.path("run.pvd"), &options("")).unwrap(), 1).unwrap();
    let text = folder.text("run.pvd");
    for other in
        [replaced(&text, "part=\"0\"", "part=\"1\""), replaced(&text, "step_000001", ".."), text[..99].into()]
    {
        assert_fails(
            Series::resume(folder.put("run.pvd", other), &options("")),
            ErrorKind::Format,
            "no series",
        );
    }
}

/// The test starts itself again as the writer, which says when each step is finished.
#[test]
fn a_pvd_writer_killed_at_random_moments_loses_no_finished_step() {
    if std::env::var(VICTIM).is_ok() {
        let mut series = Series::resume(std::env::var(VICTIM).unwrap(), &options("")).unwrap();
        for step in series.times().len() + 1.. {
            println!("\nfinished {}", step - 1);
            write(&mut series, step).unwrap();
        }
    }
    let (folder, mut steps) = (Folder::new(), 0);
    let resume = || Series::resume(folder.path("run.pvd"), &options("")).unwrap();
    for round in 0..25 {
        let mut writer = Command::new(std::env::current_exe().unwrap());
        writer.args(["a_pvd_writer_killed", "--nocapture"]).env(VICTIM, folder.path("run.pvd"));
        let mut writer = writer.stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(writer.stdout.take().unwrap()).lines();
        let mut said =
            lines.filter_map(|line| line.unwrap().strip_prefix("finished ")?.parse::<usize>().ok());
        assert_eq!(said.next(), Some(steps));
        // Timing one step spreads the kills over the next, however fast the machine is.
        let start = std::time::Instant::now();
        let timed = if round < 3 { None } else { said.next() };
        std::thread::sleep(start.elapsed().mul_f64(f64::from(round * 7 % 25) / 20.0));
        writer.kill().unwrap();
        writer.wait().unwrap();

        let finished = said.last().or(timed).unwrap_or(steps);
        steps = resume().times().len();
        assert!(steps == finished || steps == finished + 1, "{steps} steps after {finished}");
    }
    assert_history(&folder, 1..=steps);
    write(&mut resume(), steps + 1).unwrap();
    assert_eq!(stored_steps(&folder), steps + 1);
    assert!(!files_in(&folder).iter().any(|path| path.contains("/.")));
}
