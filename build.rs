//! Gives the shared library its SONAME, which Cargo leaves unset, and tells the code what HDF5 can do.

use std::env;

const SONAME: &str = "libmeshferry.so.1";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(hdf5_file_locking)");
    // File locking became a property in HDF5 1.10.7 and 1.12.1.
    let at_least = |version: &str| env::var_os(format!("DEP_HDF5_VERSION_{version}")).is_some();
    if at_least("1_12_1") || (at_least("1_10_7") && !at_least("1_12_0")) {
        println!("cargo::rustc-cfg=hdf5_file_locking");
    }
    if env::var("CARGO_CFG_TARGET_OS").as_deref() == Ok("linux") {
        // Not `rustc-link-arg-cdylib`: Cargo passes that on to the libraries of crates that depend on this one.
        println!("cargo::rustc-link-arg=-Wl,-soname,{SONAME}");
        link_soname_in_build_folder();
    }
}

/// Lets a program linked in Cargo's output folder start. Installing does not depend on this link.
fn link_soname_in_build_folder() {
    #[cfg(unix)]
    if let Some(out) = env::var_os("OUT_DIR") {
        if let Some(profile) = std::path::Path::new(&out).ancestors().nth(3) {
            let _ = std::os::unix::fs::symlink("libmeshferry.so", profile.join(SONAME));
        }
    }
}
