//! meshio and gfortran read our UGRID files, and we read theirs.

use crate::common::*;

#[test]
fn meshio_reads_our_grids_and_we_read_its() {
    let (folder, duct) = (Folder::new(), read(DUCT));
    let seen = "triangle 4 4 4 4 4 4\nquad 1 2 3 3 3 4 4 4 4 4 4\n\
        tetra 0.5 0.5\npyramid 0.5 0.5 0.5 0.5 0.5\nwedge 1 1\nhexahedron 1\n";
    // Debian's meshio writes wrong record lengths, so its files are unframed ones.
    for (ours, theirs) in
        [("a.b8.ugrid", "b.lb4.ugrid"), ("a.lr8.ugrid", "a.b8l.ugrid"), ("a.lb4.ugrid", "b.lb8.ugrid")]
    {
        folder.write(&duct, ours, "");
        assert_eq!(run_python(&folder, "with_meshio.py", &[ours, theirs]), seen);
        let copy = folder.read(theirs);
        assert_eq!((copy.coordinates(), copy.cell_nodes()), (duct.coordinates(), duct.cell_nodes()));
        assert_eq!(copy.faces().unwrap(), duct.faces().unwrap());
    }
}

#[test]
fn gfortran_reads_our_records_and_we_read_its_pieces() {
    let (folder, duct) = (Folder::new(), read(DUCT));
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/reframe.f90");
    run(&folder, "gfortran", &["-Wall", "-Werror", "-fmax-subrecord-length=101", source, "-o", "reframe"]);
    folder.write(&duct, "ours.r8.ugrid", "");
    run(&folder, folder.path("reframe").to_str().unwrap(), &[]);
    folder.put("theirs.mapbc", folder.bytes("ours.mapbc"));
    assert_same(&folder.read("theirs.lr8.ugrid"), &duct);
    assert_same(&folder.read("theirs.ugrid"), &duct);
}
