#![no_main]

use meshferry_fuzz::as_mesh_and_solution;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    as_mesh_and_solution("in.cas", bytes);
});
