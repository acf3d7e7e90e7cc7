//! OpenFOAM reads our Fluent meshes, and we read its.

use crate::common::*;
use meshferry::{CellType, Mesh, PatchKind};

/// Runs `fluent3DMeshToFoam`, and returns the case and what `checkMesh` printed, with single blanks.
fn through_openfoam(mesh: &Mesh) -> (Folder, String) {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("system")).unwrap();
    for (name, entries) in [
        ("controlDict", "deltaT 1; writeInterval 1; writePrecision 17;"),
        ("fvSchemes", "gradSchemes {} divSchemes {} laplacianSchemes {}"),
        ("fvSolution", ""),
    ] {
        let header = format!("FoamFile {{ version 2.0; format ascii; class dictionary; object {name}; }}");
        folder.put(&format!("system/{name}"), format!("{header}\n{entries}\n"));
    }
    folder.write(mesh, "ours.msh", "");
    run(&folder, "fluent3DMeshToFoam", &["ours.msh"]);
    let report = run(&folder, "checkMesh", &[]).split_whitespace().collect::<Vec<_>>().join(" ");
    (folder, report)
}

fn total_volume(report: &str) -> f64 {
    let rest = report.split_once("Total volume = ").unwrap_or_else(|| panic!("{report}")).1;
    rest.split(' ').next().unwrap().trim_end_matches('.').parse().unwrap()
}

#[test]
fn openfoam_accepts_all_four_cell_types_with_their_patches() {
    let duct = read(DUCT);
    let (folder, report) = through_openfoam(&duct);
    for phrase in
        ["hexahedra: 1 prisms: 2 wedges: 0 pyramids: 5 tet wedges: 0 tetrahedra: 2 polyhedra: 0", "Mesh OK."]
    {
        assert!(report.contains(phrase), "{report}");
    }
    assert_close(&[total_volume(&report)], &[3.0]);
    let boundary = folder.text("constant/polyMesh/boundary");
    for (name, kind, faces) in
        [("inlet", "patch", 1), ("outlet", "patch", 1), ("midplane", "symmetry", 3), ("walls", "wall", 12)]
    {
        let entry = boundary.split_once(&format!(" {name}\n")).unwrap().1.split_once('}').unwrap().0;
        assert!(
            entry.contains(&format!(" {kind};")) && entry.contains(&format!(" {faces};")),
            "{name}: {entry}"
        );
    }

    run(&folder, "foamMeshToFluent", &[]);
    let theirs = std::fs::read_dir(folder.path("fluentInterface")).unwrap().next().unwrap().unwrap().path();
    let theirs = read(theirs);
    assert_eq!(theirs.cell_types(), duct.cell_types());
    assert_close(volumes(&theirs), volumes(&duct));
    assert_eq!(patch_area(&theirs, "midplane"), [0., -3., 0.]);
    assert_warnings(theirs.warnings(), &[]);
}

#[test]
fn openfoam_accepts_polyhedra_regions_and_changed_names() {
    let mut builder = l_prism_and_cube();
    builder.add_region("the cube", 1, &[1]).unwrap();
    builder.add_patch_faces("1st (é)", 1, PatchKind::Inlet, &[6, 11]).unwrap();
    builder.add_patch_faces("screen", 2, PatchKind::Internal, &[1]).unwrap();
    let mesh = finish(builder);
    assert_eq!(mesh.cell_types()[0], CellType::POLYHEDRON);
    let (folder, report) = through_openfoam(&mesh);
    assert_close(&[total_volume(&report)], &[8.0]);
    assert!(report.contains("polyhedra: 1") && report.contains("zone_1st____ 2 "), "{report}");
    assert!(folder.text("constant/polyMesh/cellZones").contains("the_cube"));
    assert!(folder.text("constant/polyMesh/faceZones").contains("screen"));
}
