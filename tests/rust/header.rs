//! The committed header is the one that the source gives. `UPDATE_HEADER=1 cargo test header` renews it.

use std::{env, fs};

const HEADER: &str = "include/meshferry.h";

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/ffi/mod.rs")
        .generate()
        .unwrap()
        .write(&mut generated);
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(HEADER, &generated).unwrap();
    }
    assert!(fs::read(HEADER).unwrap() == generated, "{HEADER} is stale; see the top of {}", file!());
}

#[test]
fn the_header_has_the_crates_version() {
    let header = fs::read_to_string(HEADER).unwrap();
    for (part, number) in ["MAJOR", "MINOR", "PATCH"].into_iter().zip(meshferry::VERSION.split('.')) {
        assert!(header.contains(&format!("#define MFY_VERSION_{part} {number}\n")), "{part}");
    }
}
