//! The command on CGNS trees.

use super::trees::grow;
use crate::common::*;

#[test]
fn tree_lists_nodes_and_convert_copies_them() {
    let folder = Folder::new();
    let text = "Base CGNSBase_t 3 3\n  * DimensionalUnits_t \"Gram|Inch|Second|Kelvin|Degree\"\n  \
                Mine Odd_t 1x13:1 2 3 4 5 6 7 8 9 10 11 12 13\n    Half Odd_t 0.5\n  Twin -> :/Base/Mine\n  Lost -> :/No";
    folder.save(&grow(text, ""), "a.cgns", "");
    let [original, copy] = ["a.cgns", "b.cgns"].map(|name| folder.path(name).display().to_string());
    let warning =
        format!("meshferry: warning: {copy}: /Base/Lost links to /No, which the new file does not hold\n");
    assert_eq!(meshferry(&["convert", &original, &copy, "--set", "container=adf"]), (0, "".into(), warning));
    assert!(folder.bytes("b.cgns")[4..].starts_with(b"ADF Database"));
    let expected = "CGNSLibraryVersion  CGNSLibraryVersion_t  R4[1]  3.3\nBase  CGNSBase_t  I4[2]  3 3\n  \
        DimensionalUnits  DimensionalUnits_t  C1[32,5]  \"Gram, Inch, Second, Kelvin, Degree\"\n  \
        Mine  Odd_t  I4[1,13]\n    Half  Odd_t  R8[1]  0.5\n  Twin  -> /Base/Mine\n  Lost  -> /No\n";
    assert_eq!(meshferry(&["tree", &copy]).1, expected);
    assert_eq!(
        meshferry(&["tree", &copy, "/Base/Twin"]).1,
        "Twin  -> /Base/Mine  Odd_t  I4[1,13]\n  Half  Odd_t  R8[1]  0.5\n"
    );
    let followed = meshferry(&["tree", &copy, "--follow-links"]).1;
    assert!(
        followed.matches("Half").count() == 2 && followed.contains("there is no node \"No\""),
        "{followed}"
    );
    assert_eq!(meshferry(&["tree", &copy, "Base/Lost"]).0, 1);
}
