#![no_main]

use meshferry_fuzz::{as_mesh_and_solution, halves, options, put};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    as_mesh_and_solution("in.grd", bytes);
    let path = put("in.plt", halves(bytes).1);
    let _ = meshferry::dfise::contents(&path, &options());
    if let Ok(table) = meshferry::read_table(&path, &options()) {
        let _ = meshferry::write_table(&table, "out.csv", &options());
    }
});
