#![no_main]

use meshferry::cgns::Tree;
use meshferry_fuzz::{as_mesh, options, put};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(tree) = Tree::open(put("in.adf", bytes), &options()) {
        let _ = (tree.check(), tree.save("copy.adf", &options()));
        as_mesh("in.adf", bytes);
    }
});
