//! Progress reports, and cancelling through them.

use std::sync::{Arc, Mutex};

use crate::common::*;
use meshferry::{ErrorKind, Options};

type Log = Arc<Mutex<Vec<(String, f64)>>>;
type Call<'a> = &'a dyn Fn(&Options) -> meshferry::Result<()>;

/// Options whose callback logs its calls, and cancels at the one with this index.
fn cancelling_at(call: usize) -> (Options, Log) {
    let (mut options, log) = (Options::new(), Arc::new(Mutex::new(Vec::new())));
    let calls = Arc::clone(&log);
    options.set_progress(move |stage, fraction| {
        let mut calls = calls.lock().unwrap();
        calls.push((stage.to_owned(), fraction));
        calls.len() <= call
    });
    (options, log)
}

#[test]
fn progress_rises_to_one_and_a_cancel_at_any_point_leaves_the_old_files() {
    for (name, reading) in [("a.msh", &["reading", "building cells"][..]), ("a.lb8.ugrid", &["reading"])] {
        let folder = Folder::new();
        let write = |options: &Options| {
            meshferry::write(&finish(cubes([30, 30, 20])), folder.path(name), options).map(drop)
        };
        let read = |options: &Options| meshferry::read(folder.path(name), options).map(drop);
        let calls: [(Call, &[&str]); 2] = [(&write, &["matching faces", "writing"]), (&read, reading)];
        for (call, expected) in calls {
            let (options, log) = cancelling_at(usize::MAX);
            call(&options).unwrap();
            let log = log.lock().unwrap();
            let stages: Vec<_> = log.chunk_by(|one, next| one.0 == next.0).collect();
            assert_eq!(stages.iter().map(|stage| &stage[0].0).collect::<Vec<_>>(), expected);
            assert!(stages.iter().all(
                |stage| stage.is_sorted_by(|one, next| one.1 < next.1) && stage.last().unwrap().1 == 1.0
            ));

            let snapshot = || {
                folder
                    .names()
                    .iter()
                    .map(|name| folder.path(name).metadata().unwrap().modified().unwrap())
                    .collect::<Vec<_>>()
            };
            let before = snapshot();
            for at in 0..log.len() {
                assert_fails(call(&cancelling_at(at).0), ErrorKind::Cancelled, name);
            }
            assert_eq!(snapshot(), before);
        }
    }
}
