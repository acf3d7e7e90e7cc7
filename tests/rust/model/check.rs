//! The check of a mesh: each fault, and qualities whose values are known.

use crate::common::*;
use meshferry::{Builder, CellType, Fault, Location, Measure, Mesh, PatchKind, Report, Rows, Severity};

fn faults(report: &Report) -> Vec<(Fault, Severity, Vec<i32>)> {
    let items =
        |finding: &meshferry::Finding| finding.items().map_or(Vec::new(), |(_, items)| items.to_vec());
    report.findings().iter().map(|finding| (finding.fault(), finding.severity(), items(finding))).collect()
}

fn of_cells(cell_type: CellType, columns: usize, xyz: &[f64], nodes: &[i32]) -> Mesh {
    let mut builder = Builder::new(cell_type.dimension(), 0).unwrap();
    builder.set_coordinates(columns, xyz).unwrap();
    builder.add_cells(cell_type, nodes).unwrap();
    finish(builder)
}

fn measure<'r>(report: &'r Report, name: &str) -> &'r Measure {
    report.measures().iter().find(|measure| measure.name() == name).unwrap()
}

#[test]
fn each_fault_is_found_with_its_items() {
    assert_eq!(faults(&read(DUCT).check().unwrap()), []);
    let corner = [0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1.];
    let far_and_flat = [0.1, 0.2, 0.7, 0.3, 0.3, 0.4, 0.7, 0.1, 0.2, 0.2, 0.7, 0.1].map(|value| value + 1e3);
    let xyz =
        [&corner[..], &corner, &far_and_flat, &corner[..9], &[0., f64::NAN, 0.], &[5., 5., 5.]].concat();
    let report =
        of_cells(CellType::TETRA_4, 3, &xyz, &[0, 1, 2, 3, 4, 6, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15])
            .check()
            .unwrap();
    assert_eq!(
        faults(&report),
        [
            (Fault::NotFinite, Severity::Error, vec![15]),
            (Fault::UnusedNode, Severity::Warning, vec![16]),
            (Fault::FlatCell, Severity::Error, vec![2]),
            (Fault::InvertedCell, Severity::Error, vec![1]),
            (Fault::FaceInNoPatch, Severity::Warning, (0..16).collect()),
        ]
    );
    assert_eq!(
        report.findings()[3].message(),
        "1 cell of negative size: 1; the first is at (0.25, 0.25, 0.25)"
    );

    let three = of_cells(
        CellType::TRI_3,
        2,
        &[0., 0., 1., 0., 0., 1., 0., -1., 1., 1.],
        &[0, 1, 2, 1, 0, 3, 0, 1, 4],
    );
    let report = three.check().unwrap();
    assert_eq!(faults(&report), [(Fault::OverusedFace, Severity::Error, vec![])]);
    assert!(
        report.findings()[0].message().contains("belongs to cells 0, 1, 2") && report.measures().len() == 3
    );

    let mut builder = cubes([2, 1, 1]);
    for label in [("in", 1, PatchKind::Inlet), ("again", 2, PatchKind::Wall)] {
        add_plane(&mut builder, [2, 1, 1], 0, true, label);
    }
    builder.add_patch("astray", 3, PatchKind::Wall, Rows::Width(3), &[0, 2, 11]).unwrap();
    let (mesh, kinds) = (finish(builder), [Fault::StrayFace, Fault::FaceInTwoPatches, Fault::FaceInNoPatch]);
    let report = mesh.check().unwrap();
    assert_eq!(Vec::from_iter(report.findings().iter().map(|finding| finding.fault())), kinds);
    assert_eq!(report.findings()[1].items(), Some((Location::Faces, mesh.patch_faces(0).unwrap())));
}

#[test]
fn cells_of_positive_size_may_overlap_or_be_twisted() {
    let of_cells_only = |mesh: Mesh| {
        let mut found = faults(&mesh.check().unwrap());
        found.retain(|(fault, ..)| ![Fault::FaceInNoPatch, Fault::UnusedNode].contains(fault));
        found
    };
    let xyz = [0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1., 0.2, 0.2, 0.5, 0., 0., -1.];
    let overlap = [(Fault::OverlappingCell, Severity::Error, vec![0, 1])];
    let pair = |second: [i32; 4]| {
        of_cells_only(of_cells(CellType::TETRA_4, 3, &xyz, &[[0, 1, 2, 3], second].concat()))
    };
    assert_eq!(pair([0, 1, 2, 4]), overlap);
    assert_eq!(pair([1, 2, 0, 3]), overlap);
    assert_eq!(pair([0, 2, 1, 5]), []);
    assert_eq!(pair([0, 1, 2, 5]), [(Fault::InvertedCell, Severity::Error, vec![1])]);
    let flat = [0., 0., 1., 0., 0., 1., 1., 1.];
    assert_eq!(of_cells_only(of_cells(CellType::TRI_3, 2, &flat, &[0, 1, 2, 0, 1, 3])), overlap);

    let twisted = [(Fault::TwistedCell, Severity::Warning, vec![0])];
    let bow = [0., 0., 4., 0., 1., 2., 2., 2.];
    assert_eq!(of_cells_only(of_cells(CellType::QUAD_4, 2, &bow, &[0, 1, 2, 3])), twisted);
    let solid =
        Vec::from_iter([0., 1.].iter().flat_map(|&z| bow.chunks(2).flat_map(move |xy| [xy[0], xy[1], z])));
    assert_eq!(of_cells_only(of_cells(CellType::HEXA_8, 3, &solid, &[0, 1, 2, 3, 4, 5, 6, 7])), twisted);
    assert_eq!(of_cells_only(of_cells(CellType::HEXA_8, 3, &solid, &[0, 1, 3, 2, 4, 5, 7, 6])), []);
}

#[test]
fn a_cell_that_lacks_a_face_is_found_in_any_format() {
    let (folder, mesh) = (Folder::new(), finish(l_prism_and_cube()));
    folder.write(&mesh, "a.msh", "");
    folder.write(&mesh, "a.grd", "");
    let moved = replaced(&folder.text("a.msh"), " 2 0\n))", " 1 0\n))");
    let report = meshferry::check(folder.put("b.msh", moved), &options("")).unwrap();
    assert_eq!(faults(&report), [(Fault::NoMesh, Severity::Error, vec![])]);
    assert!(report.findings()[0].message().contains("is not closed by its"));
    let text = folder.text("a.grd");
    let line = text.lines().find(|line| line.starts_with("10 8 ")).unwrap();
    let shorter = format!("10 7 {}", line[5..].rsplit_once(' ').unwrap().0);
    let report =
        meshferry::check(folder.put("b.grd", replaced(&text, line, &shorter)), &options("")).unwrap();
    assert!(faults(&report).contains(&(Fault::OpenCell, Severity::Error, vec![0])), "{report:?}");
    for (name, settings) in [("c.msh", ""), ("c.adf", "elements=faces")] {
        let outcome = meshferry::write(&folder.read("b.grd"), folder.path(name), &options(settings));
        assert_fails(outcome, meshferry::ErrorKind::Unsupported, "cell 0, which its faces do not close");
    }
}

#[test]
fn qualities_are_those_of_the_geometry() {
    let report = finish(cubes([2, 2, 2])).check().unwrap();
    assert_close(
        &Vec::from_iter(report.measures().iter().map(|measure| measure.greatest)),
        &[1., 1., 0., 0.],
    );
    let regular = of_cells(
        CellType::TETRA_4,
        3,
        &[1., 1., 1., 1., -1., -1., -1., -1., 1., -1., 1., -1.],
        &[0, 1, 2, 3],
    );
    assert_close(
        &Vec::from_iter(regular.check().unwrap().measures().iter().map(|own| own.least)),
        &[8. / 3., 1., 0., 0.],
    );

    // A 1 x 1 rectangle's neighbour, 8 long and sheared by 45 degrees.
    let xy = [0., 0., 1., 0., 1., 1., 0., 1., 9., 8., 9., 9.];
    let report = of_cells(CellType::QUAD_4, 2, &xy, &[0, 1, 2, 3, 1, 4, 5, 2]).check().unwrap();
    let (volume, skewness) = (measure(&report, "volume"), measure(&report, "skewness"));
    assert_close(&[volume.least, volume.mean, volume.greatest], &[1., 4.5, 8.]);
    assert_eq!((volume.worst_cell, &volume.worst_position[..]), (0, &[0.5, 0.5][..]));
    assert_close(&[skewness.greatest, skewness.worst_cell as f64], &[0.5, 1.]);
    assert_close(&[measure(&report, "aspect_ratio").greatest], &[16.]);
    assert_close(&[measure(&report, "non_orthogonality").least], &[(4.0f64 / 4.5).atan().to_degrees()]);
    assert_eq!(measure(&report, "aspect_ratio").counts, [1, 0, 0, 1, 0, 0]);
}

#[test]
fn the_command_reports_in_text_and_json_and_by_its_status() {
    let folder = Folder::new();
    folder.write(&read(DUCT), "duct.cgns", "");
    folder.put("bad.ugrid", "4 0 0 1 0 0 0\n0 0 0 1 0 0 0 1 0 0 0 1\n1 3 2 4\n");
    folder.put("bare.ugrid", "4 0 0 1 0 0 0\n0 0 0 1 0 0 0 1 0 0 0 1\n1 2 3 4\n");
    let check = |arguments: &str| meshferry_in_shell(&folder, ":", &format!("check {arguments}"));
    let said = check("duct.cgns");
    assert!(
        said.contains("volume: 0.08333 to 1, mean 0.3; the worst is cell 1 at (1.625, 0.375, 0.875)"),
        "{said}"
    );
    assert!(said.contains("#####") && said.ends_with("0 errors, 0 warnings\nstatus 0\n"), "{said}");
    assert!(
        check("bare.ugrid").ends_with("status 0\n")
            && check("bare.ugrid --set strict=true").ends_with("status 1\n")
    );
    let said = check("bad.ugrid --json");
    let json: serde_json::Value = serde_json::from_str(said.strip_suffix("status 1\n").unwrap()).unwrap();
    assert_eq!(
        (&json["findings"][0]["fault"], &json["findings"][0]["items"][0]),
        (&"inverted_cell".into(), &1.into())
    );
    assert_eq!(json["measures"]["volume"]["worst_position"][2], 0.25);
}
