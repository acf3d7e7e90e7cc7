#![no_main]

use meshferry_fuzz::as_mesh;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    as_mesh("in.grd", bytes);
});
