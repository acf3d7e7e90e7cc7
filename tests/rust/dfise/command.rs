//! The command on DF-ISE files that hold no mesh.

use super::sketch::{CURVES, datasets};
use crate::common::*;

#[test]
fn info_lists_the_files_that_are_no_mesh() {
    let folder = Folder::new();
    folder.put("a.dat", datasets(9, &[("Field", "vertex", "A B", 3, spaced(0..27))]));
    folder.put("a.plt", CURVES);
    folder.put(
        "a.ten",
        "DF-ISE text Info { type = recursive-tensor } Data { BaseGrid (3) { 1 2 3 } CellTree (1) { 0 1 1 1 1 0 }
        Properties(1) { 0 1 Silicon } Region (\"top\") { material = Contact Vertices (2) { 0 1 } Faces (1) { 4 } } }",
    );
    let info =
        |arguments: &[&str]| run(&folder, env!("CARGO_BIN_EXE_meshferry"), &[&["info"], arguments].concat());
    let rows = |name| {
        Vec::from_iter(
            info(&[name]).lines().skip(5).map(|line| Vec::from_iter(line.split_whitespace()).join(" ")),
        )
    };
    assert_eq!(rows("a.dat"), ["Field OfField vertex 9 3 A, B"]);
    assert_eq!(
        rows("a.ten"),
        [
            "BaseGrid 3 1",
            "CellTree 1 1",
            "Properties 1 1",
            "top Contact vertices 2 1",
            "top Contact faces 1 1"
        ]
    );
    let json: serde_json::Value = serde_json::from_str(&info(&["a.plt", "--json"])).unwrap();
    assert_eq!(
        (&json["file_type"], &json["entries"][0]["type_name"], &json["entries"][1]["rows"]),
        (&"xyplot".into(), &"Time".into(), &3.into())
    );
}
