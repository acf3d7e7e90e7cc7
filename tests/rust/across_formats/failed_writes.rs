//! A write that cannot end leaves the old file whole, and its side file with it.

use std::os::unix::fs::{PermissionsExt, symlink};

use crate::common::*;
use meshferry::{ErrorKind, Options, PatchKind};

const NAMES: [&str; 7] = ["a.msh", "a.msh.gz", "a.lb8.ugrid", "a.cgns", "a.adf", "a.grd", "a.vtu"];

fn assert_old_files_stay(setup: &str, outcome: &str) {
    let (folder, mut large) = (Folder::new(), cubes([30, 10, 10]));
    add_plane(&mut large, [30, 10, 10], 0, true, ("start", 1, PatchKind::Inlet));
    folder.write(&finish(large), "large.msh", "");
    NAMES.iter().for_each(|name| drop(folder.write(&read(DUCT), name, "")));
    let visible = || Vec::from_iter(folder.names().into_iter().filter(|name| !name.starts_with('.')));
    let contents = || Vec::from_iter(visible().iter().map(|name| folder.bytes(name)));
    let before = contents();
    for name in NAMES {
        let said = meshferry_in_shell(&folder, setup, &format!("convert large.msh {name}"));
        assert!(said.contains(outcome), "{name}: {said}");
        assert!(contents() == before, "{name}");
        // Only a kill leaves the temporary file.
        assert!(said.contains("status 153") || folder.names() == visible(), "{name}");
    }
}

#[test]
fn on_a_full_disk() {
    assert_old_files_stay("trap '' XFSZ; ulimit -f 16", "File too large");
}

#[test]
fn after_a_kill() {
    assert_old_files_stay("ulimit -c 0; ulimit -f 16", "status 153");
}

#[test]
fn in_a_read_only_folder() {
    // Root may write anywhere until it gives up that capability.
    let setup = "chmod 555 .; [ $(id -u) != 0 ] || exec setpriv --bounding-set=-dac_override \\\n";
    let folder = Folder::new();
    let program = env!("CARGO_BIN_EXE_meshferry");
    folder.write(&read(DUCT), "a.lb8.ugrid", "");
    let before = (folder.names(), folder.bytes("a.lb8.ugrid"), folder.bytes("a.mapbc"));
    let arguments = "convert a.lb8.ugrid a.lb8.ugrid --rename inlet=entry --set scale=2";
    let said = meshferry_in_shell(&folder, &format!("{setup} '{program}' {arguments}"), arguments);
    assert!(said.contains("cannot write: Permission denied") && said.ends_with("status 1\n"), "{said}");
    assert!((folder.names(), folder.bytes("a.lb8.ugrid"), folder.bytes("a.mapbc")) == before);
    std::fs::set_permissions(folder.root(), PermissionsExt::from_mode(0o755)).unwrap();
}

#[test]
fn a_side_file_comes_back_if_the_grid_cannot_take_its_name() {
    let (folder, mut duct) = (Folder::new(), read(DUCT));
    folder.write(&duct, "a.ugrid", "");
    let (old, grid, mut options) = (folder.bytes("a.mapbc"), folder.path("a.ugrid"), options(""));
    options.set_progress(move |stage, _| {
        let _ = (stage == "writing")
            .then(|| std::fs::remove_file(&grid).and_then(|()| std::fs::create_dir(&grid)));
        true
    });
    duct.set_patch_name(0, "entry").unwrap();
    assert_fails(
        meshferry::write(&duct, folder.path("a.ugrid"), &options),
        meshferry::ErrorKind::Io,
        "a.ugrid",
    );
    assert_eq!((folder.bytes("a.mapbc"), folder.names().len()), (old, 2));
}

#[test]
fn a_write_keeps_links_and_permissions_and_refuses_what_is_no_file() {
    let (folder, duct) = (Folder::new(), read(DUCT));
    std::fs::set_permissions(folder.put("real.msh", "old"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.msh", folder.path("link.MSH")).unwrap();
    assert_warnings(&folder.write(&duct, "link.MSH", "flavour=b8"), &["ignored the option flavour"]);
    assert!(folder.path("link.MSH").is_symlink() && folder.read("real.msh").cell_count() == 10);
    assert_eq!(folder.path("real.msh").metadata().unwrap().permissions().mode() & 0o777, 0o640);

    std::fs::create_dir(folder.path("a.mapbc")).unwrap();
    let write = |name| meshferry::write(&duct, folder.path(name), &Options::new());
    assert_fails(write("a.ugrid"), ErrorKind::Io, "a.mapbc: cannot write");
    assert_fails(write("absent/a.msh"), ErrorKind::Io, "absent/a.msh: cannot write");
    assert_fails(write("a.stl"), ErrorKind::Argument, ".msh, .cas, .dat, .cgns");
    assert_eq!(folder.names(), ["a.mapbc", "link.MSH", "real.msh"]);
}
