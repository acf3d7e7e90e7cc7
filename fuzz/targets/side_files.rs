#![no_main]

use meshferry_fuzz::{as_mesh, halves, put};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mapbc, tags) = halves(bytes);
    for (name, content) in [("in.mapbc", mapbc), ("in.tags", tags)] {
        let path = put(name, content);
        if content.is_empty() {
            std::fs::remove_file(path).unwrap();
        }
    }
    as_mesh("in.ugrid", include_bytes!("../../samples/duct.ugrid"));
});
