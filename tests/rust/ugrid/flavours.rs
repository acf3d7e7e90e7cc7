//! UGRID files, made here byte by byte and without the library's writer.

use crate::common::*;
use meshferry::ErrorKind::{Format, Unsupported};
use meshferry::{Builder, CellType, Location, Mesh, PatchKind, Rows};

/// The sample's numbers: the header, the coordinates, and the rest.
fn duct_numbers() -> (Vec<i64>, Vec<f64>, Vec<i64>) {
    let text = std::fs::read_to_string(DUCT).unwrap();
    let all: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let whole = |values: &[f64]| values.iter().map(|&value| value as i64).collect();
    (whole(&all[..7]), all[7..58].to_vec(), whole(&all[58..]))
}

fn ordered(flavour: &str, mut little_endian: Vec<u8>) -> Vec<u8> {
    if !flavour.starts_with('l') {
        little_endian.reverse();
    }
    little_endian
}

fn integers(flavour: &str, values: &[i64]) -> Vec<u8> {
    let width = if flavour.ends_with('l') { 8 } else { 4 };
    values.iter().flat_map(|value| ordered(flavour, value.to_le_bytes()[..width].to_vec())).collect()
}

/// The header, and everything else.
fn duct_arrays(flavour: &str) -> [Vec<u8>; 2] {
    let (header, xyz, rest) = duct_numbers();
    let real = |&x: &f64| {
        if flavour.contains('8') { x.to_le_bytes().to_vec() } else { (x as f32).to_le_bytes().to_vec() }
    };
    let xyz: Vec<_> = xyz.iter().flat_map(|x| ordered(flavour, real(x))).collect();
    [integers(flavour, &header), [xyz, integers(flavour, &rest)].concat()]
}

fn record(flavour: &str, marker_bytes: usize, (opening, closing): (i64, i64), content: &[u8]) -> Vec<u8> {
    let marker =
        |sign: i64| ordered(flavour, (sign * content.len() as i64).to_le_bytes()[..marker_bytes].to_vec());
    [marker(opening), content.to_vec(), marker(closing)].concat()
}

fn encode(flavour: &str, arrays: &[Vec<u8>]) -> Vec<u8> {
    let framed = |array: &Vec<u8>| {
        if flavour.contains('r') { record(flavour, 4, (1, 1), array) } else { array.clone() }
    };
    arrays.iter().flat_map(framed).collect()
}

fn flavours() -> Vec<String> {
    let stems = ["b8", "b4", "r8", "r4"];
    stems
        .iter()
        .flat_map(|stem| [stem.to_string(), format!("l{stem}"), format!("{stem}l"), format!("l{stem}l")])
        .collect()
}

fn duct_text() -> String {
    std::fs::read_to_string(DUCT).unwrap()
}

fn bare_duct() -> Mesh {
    parse("duct.ugrid", duct_text())
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

#[test]
fn the_sample_has_its_known_geometry() {
    let mesh = read(DUCT);
    assert_close(volumes(&mesh), &[&[1. / 12.; 2][..], &[1. / 6.; 5], &[0.5, 0.5, 1.]].concat());
    assert!(mesh.cells_of_type(CellType::PYRA_5).unwrap().nodes.chunks(5).all(|nodes| nodes[4] == 16));
    assert_eq!(
        ["inlet", "outlet", "midplane"].map(|name| patch_area(&mesh, name)),
        [[-1., 0., 0.], [1., 0., 0.], [0., -3., 0.]]
    );
    assert_eq!((mesh.faces().unwrap().len(), mesh.faces().unwrap().interior_count()), (33, 16));
    assert_eq!((mesh.patches()[2].id(), mesh.patches()[2].type_code()), (3, 6662));
    assert_warnings(mesh.warnings(), &[]);
    assert_sound(&mesh);
}

#[test]
fn every_flavour_is_read_and_written_byte_for_byte() {
    let (folder, duct) = (Folder::new(), bare_duct());
    for flavour in flavours() {
        let (name, bytes) = (format!("duct.{flavour}.ugrid"), encode(&flavour, &duct_arrays(&flavour)));
        let mesh = parse(&name, &bytes);
        assert_same(&mesh, &duct);
        assert_warnings(mesh.warnings(), &[]);
        folder.write(&duct, &name, "");
        assert_eq!(folder.bytes(&name), bytes, "{flavour}");
    }
    folder.write(&duct, "duct.lb8.ugrid64", "");
    folder.write(&duct, "grid", "format=ugrid flavour=lb8l");
    assert_eq!(
        [folder.bytes("duct.lb8.ugrid64"), folder.bytes("grid")],
        [(); 2].map(|()| folder.bytes("duct.lb8l.ugrid"))
    );
    folder.write(&duct, "duct.ugrid", "");
    assert_eq!(numbers(&folder.text("duct.ugrid")), numbers(&duct_text()));
}

#[test]
fn the_content_overrules_the_name() {
    let duct = bare_duct();
    for flavour in flavours() {
        let bytes = encode(&flavour, &duct_arrays(&flavour));
        for claimed in flavours().iter().filter(|claimed| **claimed != flavour) {
            let mesh = parse(&format!("a.{claimed}.ugrid"), &bytes);
            assert_same(&mesh, &duct);
            assert_warnings(
                mesh.warnings(),
                &[&format!("the name says {claimed}, but the content is {flavour}")],
            );
        }
        assert_warnings(parse("a.ugrid", &bytes).warnings(), &["the name says text"]);
        assert_same(&parse("no suffix", gzip(&bytes)), &duct);
    }
    assert_warnings(parse("a.b8.ugrid", duct_text()).warnings(), &["the content is text"]);
}

#[test]
fn fortran_records_may_be_split_anywhere() {
    let duct = bare_duct();
    for (flavour, marker_bytes, piece) in
        [("r8", 4, 7), ("lr4", 8, 1000), ("lr8", 4, 4), ("r8l", 8, 33), ("lr8", 4, 9999)]
    {
        let all = duct_arrays(flavour).concat();
        let last = all.len().div_ceil(piece) - 1;
        let signs = |at: usize| (if at < last { -1 } else { 1 }, if at > 0 { -1 } else { 1 });
        let continued = all
            .chunks(piece)
            .enumerate()
            .flat_map(|(at, piece)| record(flavour, marker_bytes, signs(at), piece));
        let with_empties = all
            .chunks(piece)
            .flat_map(|piece| [piece, &[]])
            .flat_map(|piece| record(flavour, marker_bytes, (1, 1), piece));
        for bytes in [continued.collect::<Vec<_>>(), with_empties.collect()] {
            let mesh = parse(&format!("a.{flavour}.ugrid"), bytes);
            assert_same(&mesh, &duct);
            assert_warnings(mesh.warnings(), &[]);
        }
    }
    let mut damaged = encode("lr8", &duct_arrays("lr8"));
    let last_marker = damaged.len() - 4;
    damaged[last_marker] ^= 1;
    assert_fails(try_read("a.lr8.ugrid", damaged), Format, &format!("byte {last_marker}: a record of"));
}

#[test]
fn a_node_count_may_look_like_another_formats_signature() {
    // gzip's three bytes, and Fluent's "(1".
    for nodes in [559_903, 12_584] {
        let mut xyz = vec![0.0; 3 * nodes];
        (xyz[3], xyz[7], xyz[11]) = (1.0, 1.0, 6.0);
        let xyz: Vec<_> = xyz.iter().flat_map(|x: &f64| x.to_le_bytes()).collect();
        let bytes = [integers("lb8", &[nodes as i64, 0, 0, 1, 0, 0, 0]), xyz, integers("lb8", &[1, 2, 3, 4])]
            .concat();
        assert_eq!(volumes(&parse("a.lb8.ugrid", bytes)), [1.0]);
    }
}

#[test]
fn text_is_read_as_fortran_reads_it() {
    let plain = parse("a.ugrid", "4 0 0 1 0 0 0\n0 0 0\n150 0 0\n0 0.25 0\n0 0 1e-100\n1 2 3 4\n");
    for text in [
        "4,2*0, 1 ,3*0\r\n3*0.0D0,1.5d+2,3*0.,+.25,\r\n3*0 1.0-100\t1,2,3,4,\r\n",
        "\u{feff}  4 0 0 1 0 0 4*0 1.5E+002 0 0 0 25e-2 0 0 0 1e-100 1 2 3 4",
    ] {
        let mesh = parse("a.ugrid", text);
        assert_same(&mesh, &plain);
        assert_warnings(mesh.warnings(), &[]);
    }
    let start = "4 0 0 1 0 0 0\n0 0 0\n1 0 0\n";
    assert_fails(
        try_read("a.ugrid", format!("{start}0,,0 0 0 1 1 2 3 4\n")),
        Format,
        "line 4: found \",0\"; expected a coordinate of node 3",
    );
    assert_fails(
        try_read("a.ugrid", format!("{start}0 1 0 0 0 1\n1 2 /\n")),
        Format,
        "line 5: found \"/\"; expected a node of TETRA_4 1 of 1",
    );
    assert_fails(
        try_read("a.ugrid", format!("{start}0 1 0 0 0 1\n1 2 3.0 4\n")),
        Format,
        "line 5: found \"3.0\"",
    );
}

#[test]
fn a_bad_index_is_reported_with_its_place() {
    let text = replaced(&duct_text(), "9 13 15 10 14 16", "9 13 18 10 14 16");
    assert_fails(
        try_read("a.ugrid", text),
        Format,
        "a.ugrid: line 44: PENTA_6 1 of 2 names node 18; expected 1 to 17",
    );
    for flavour in ["b8", "lb8l", "lb4"] {
        let mut bytes = encode(flavour, &duct_arrays(flavour));
        let at = bytes.len() - integers(flavour, &[0]).len();
        bytes[at..].fill(0);
        assert_fails(
            try_read(&format!("a.{flavour}.ugrid"), bytes),
            Format,
            &format!("byte {at}: HEXA_8 1 of 1 names node 0"),
        );
    }
}

#[test]
fn a_header_that_claims_too_much_is_refused_before_any_allocation() {
    assert_fails(
        try_read("a.ugrid", "8 0 0 2000000000 0 0 0\n0 0 0\n"),
        Format,
        "line 1: the header is 8 0 0 2000000000 0 0 0",
    );
    let bytes = [integers("b8", &[8, 0, 0, 2_000_000_000, 0, 0, 0]), vec![0; 500]].concat();
    assert_fails(try_read("a.b8.ugrid", bytes), Format, "needs more bytes than the file has");
    assert_fails(try_read("a.ugrid", "8 -1 0 1 0 0 0\n"), Format, "expected counts");
}

#[test]
fn trailing_records_give_regions_and_survive_a_rewrite() {
    let flags = |from: i64| (from..from + 17).map(|flag| flag % 8).collect::<Vec<_>>();
    let records = [vec![1], vec![7, 7, 7, 7, 7, 7, 7, 2, 2, 7], flags(0), flags(-20)];
    for (flavour, count) in [("lr8", 4), ("b4", 3), ("r4l", 2), ("lb8", 1)] {
        let tail = records[..count].iter().map(|record| integers(flavour, record));
        let bytes = encode(flavour, &duct_arrays(flavour).into_iter().chain(tail).collect::<Vec<_>>());
        let (folder, name) = (Folder::new(), format!("a.{flavour}.ugrid"));
        let mesh = parse(&name, &bytes);
        let expected = [("region_2", &[7, 8][..]), ("region_7", &[0, 1, 2, 3, 4, 5, 6, 9])];
        assert_eq!(regions(&mesh), expected[..if count > 1 { 2 } else { 0 }]);
        assert_warnings(&folder.write(&mesh, "a.ugrid", ""), &[]);
        assert_warnings(&folder.write(&folder.read("a.ugrid"), &name, ""), &[]);
        assert_eq!(folder.bytes(&name), bytes);
        assert_eq!(
            folder.write(&mesh, "a.msh", "").iter().any(|warning| warning.contains("mesher's flags")),
            count > 2
        );
    }
}

#[test]
fn a_tail_that_fits_no_record_is_skipped_whole() {
    for (flavour, junk) in [("lb8", 4000), ("lb8", 30), ("b8l", 800), ("b4", 3)] {
        let mesh =
            parse(&format!("a.{flavour}.ugrid"), [duct_arrays(flavour).concat(), vec![0x41; junk]].concat());
        assert_warnings(mesh.warnings(), &[&format!("skipped {junk} bytes")]);
        assert_same(&mesh, &bare_duct());
    }
}

const PLATE: &str = "5 1 1 0 0 0 0\n0 0 3\n1 0 3\n1 1 3\n0 1 3\n2 0 3\n2 5 3\n1 2 3 4\n0 0\n";
const PLATE_EDGES: &str = "5\n1 2 1\n5 2 1\n5 3 20\n3 4 1\n4 1 3\n";

#[test]
fn a_2d_grid_has_its_edges_as_patches() {
    let folder = Folder::new();
    folder.put("a.mapbc", "3\n1 4000 wall\n3 7011 in\n20 5051 out\n");
    let mesh = read(folder.put("a.ugrid", format!("{PLATE}{PLATE_EDGES}-1 -1 0 -1 0\n.1 .2 .3 .4 .5\n")));
    assert_eq!((mesh.cell_dimension(), mesh.space_dimension(), volumes(&mesh)), (2, 3, &[0.5, 1.0][..]));
    assert_eq!(
        patches(&mesh),
        [("wall", PatchKind::Wall, 3), ("in", PatchKind::Inlet, 1), ("out", PatchKind::Outlet, 1)]
    );
    assert_eq!(patch_area(&mesh, "wall"), [0., -1., 0.]);
    assert_sound(&mesh);
    assert_warnings(&folder.write(&mesh, "b.ugrid", ""), &[]);
    // The one edge that had the domain on its right has been turned.
    assert_eq!(
        numbers(&folder.text("b.ugrid")),
        numbers(&replaced(&folder.text("a.ugrid"), "5 2 1", "2 5 1"))
    );
    assert_same(&round_trip(&mesh, "b.lr4.ugrid", "").0, &read(folder.path("b.ugrid")));

    let (fluent, warnings) = round_trip(&mesh, "a.msh", "");
    assert_warnings(
        &warnings,
        &["dropped the constant z = 3", "mesher's flags", "changed the id of \"region_0\""],
    );
    assert_eq!((fluent.space_dimension(), patches(&fluent)), (2, patches(&mesh)));
}

#[test]
fn a_2d_grid_with_damaged_edges_is_not_taken_for_a_surface() {
    assert_fails(
        try_read("a.ugrid", format!("{PLATE}5\n1 2 1\n5 2 1\n")),
        Format,
        "expected boundary edge 3 of 5",
    );
    let text = format!("{PLATE}{}", replaced(PLATE_EDGES, "5 3 20", "6 3 20"));
    assert_fails(try_read("a.ugrid", text), Format, "line 13: boundary edge 3 names node 6");
    assert_fails(
        try_read("a.ugrid", format!("{PLATE}2\n1 3 9\n1 5 9\n")),
        Format,
        "2 of the 2 boundary edges are no edge",
    );
}

#[test]
fn a_surface_grid_has_its_ids_as_regions() {
    // Flat or not, the tail is flags and spacings.
    for z in ["3", "4"] {
        let folder = Folder::new();
        folder.put("a.mapbc", "2\n4 4000 body\n9 6663 cut\n");
        let text = format!(
            "{}1 2\n-1 -1\n1 2 3 4 5\n.5 .5 .5 .5 .5\n",
            replaced(&PLATE.replace("\n0 0\n", "\n9 4\n"), "2 0 3", &format!("2 0 {z}"))
        );
        let mesh = read(folder.put("a.ugrid", &text));
        assert_eq!((regions(&mesh), mesh.patches().len()), (vec![("body", &[1][..]), ("cut", &[0])], 0));
        assert_warnings(&folder.write(&mesh, "b.ugrid", ""), &[]);
        assert_eq!(
            (numbers(&folder.text("b.ugrid")), folder.text("b.mapbc")),
            (numbers(&text), folder.text("a.mapbc"))
        );
    }
}

fn with_side_file(grid: &str, side: &str, content: impl AsRef<[u8]>) -> meshferry::Result<Mesh> {
    let folder = Folder::new();
    folder.put(side, content);
    meshferry::read(folder.put(grid, encode("lb8", &duct_arrays("lb8"))), &options(""))
}

fn labels(mesh: &Mesh) -> Vec<(&str, &str)> {
    mesh.patches().iter().map(|patch| (patch.name(), patch.kind().name())).collect()
}

#[test]
fn side_files_give_names_and_kinds_however_they_were_saved() {
    let text = "  4 ! patches\n4 3000 côté wall \n# note\n2 5026\n\n1, 5050, \"far away\"\n3 0 far away";
    let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<_> = text.replace('\n', "\r\n").chars().map(|letter| letter as u8).collect();
    for (side, content) in [("a.mapbc", text.as_bytes()), ("a.lb8.mapbc", &utf16), ("a.MAPBC", &latin1)] {
        let mesh = with_side_file("a.lb8.ugrid", side, content).unwrap();
        assert_eq!(
            labels(&mesh),
            [
                ("far away", "far-field"),
                ("patch_2", "outlet"),
                ("far away", "unspecified"),
                ("côté wall", "wall")
            ]
        );
        assert_warnings(mesh.warnings(), &[]);
    }

    let usm3d = "#date\n#bc.map\nPatch # BC Family #surf surfIDs Family\n#---\n\
        1 3 3 0 0 in\n2 2 2 0 0 out\n3 1 1 0 0 y\n4 4 4 0 0 skin\n";
    let mesh = with_side_file("a.lb8.ugrid", "a.mapbc", usm3d).unwrap();
    assert_eq!(labels(&mesh), [("in", "far-field"), ("out", "outlet"), ("y", "symmetry"), ("skin", "wall")]);

    let tags = "#ID Group\n4\tskin\t1 1 0 0 0 0 0 1e-4 0 0\n2 wake 0 0 0 0 0 1 0 0 0 0\n1 in\n9 spare\n";
    let mesh = with_side_file("a.lb8.ugrid", "a.tags", tags).unwrap();
    assert_eq!(
        labels(&mesh),
        [("in", "unspecified"), ("wake", "internal"), ("patch_3", "unspecified"), ("skin", "wall")]
    );
    assert_warnings(mesh.warnings(), &["no face has: 9", "does not name the ids 3"]);
}

#[test]
fn a_bad_side_file_is_named_and_can_be_ignored() {
    assert_fails(
        with_side_file("a.lb8.ugrid", "a.mapbc", "2\n1 4000 a\n2 wall b\n"),
        Format,
        "a.mapbc: line 3: found \"wall\"",
    );
    assert_fails(
        with_side_file("a.lb8.ugrid", "a.mapbc", "4\n1 4000 a\n"),
        Format,
        "a.mapbc: line 1: the count is 4, but the file has 1 row",
    );
    assert_eq!(meshferry::read(DUCT, &options("side_files=false")).unwrap().patches()[0].name(), "patch_1");
}

#[test]
fn every_kind_survives_and_the_mapbc_that_a_read_finds_is_the_one_written() {
    use PatchKind::*;
    let kinds =
        [Unspecified, Wall, Inlet, Outlet, Symmetry, FarField, Periodic, Axis, Interface, Internal, Contact];
    let (size, folder) = ([10, 1, 1], Folder::new());
    let mut builder = cubes(size);
    for (x, kind) in kinds.into_iter().enumerate() {
        add_plane(&mut builder, size, x, false, (&format!("a {}", kind.name()), x as i64 + 1, kind));
    }
    let mesh = finish(builder);
    folder.put("a.lb8.mapbc", "1\n1 4000 stale\n");
    assert_warnings(
        &folder.write(&mesh, "a.lb8.ugrid", ""),
        &["the id 12 and the name \"unassigned\" to 40 boundary faces"],
    );
    assert_eq!(folder.names(), ["a.lb8.mapbc", "a.lb8.ugrid"]);
    assert_eq!(patches(&folder.read("a.lb8.ugrid"))[..11], patches(&mesh));
    assert!(folder.text("a.lb8.mapbc").contains("\n5 6661 a symmetry\n"));
}

#[test]
fn a_mapbc_that_already_agrees_is_left_as_its_author_wrote_it() {
    let folder = Folder::new();
    let original = "4\n# by hand\n1 7011 in\n2 5026\n3 6662 y\n4 3000 skin\n";
    folder.put("a.mapbc", original);
    folder.write(&read(folder.put("a.ugrid", duct_text())), "a.b8.ugrid", "");
    assert_eq!(folder.text("a.mapbc"), original);
}

#[test]
fn a_mapbc_that_another_grid_uses_is_not_replaced_unawares() {
    let folder = Folder::new();
    folder.write(&read(DUCT), "a.b8.ugrid", "");
    let (original, other) = (folder.text("a.mapbc"), bare_duct());
    assert_warnings(&folder.write(&other, "a.lb8.ugrid", ""), &["a.lb8.mapbc, since"]);
    assert_eq!((folder.text("a.mapbc"), patches(&folder.read("a.lb8.ugrid"))), (original, patches(&other)));
    // A text grid has no other name to use.
    assert_warnings(&folder.write(&other, "a.ugrid", ""), &["a.b8.ugrid uses too"]);
}

#[test]
fn a_flat_surface_whose_ids_are_all_named_may_have_spare_rows() {
    let folder = Folder::new();
    folder.put("a.mapbc", "3\n4 4000 body\n9 4000 fin\n5 0 spare\n");
    assert_warnings(
        read(folder.put("a.ugrid", PLATE.replace("\n0 0\n", "\n9 4\n"))).warnings(),
        &["no face has: 5"],
    );
}

#[test]
fn faces_are_written_inward_and_cells_by_type_with_their_regions() {
    let mut builder = Builder::new(3, 0).unwrap();
    builder
        .set_coordinates(
            3,
            &[0., 0., 0., 1., 0., 0., 0., 1., 0., 0., 0., 1., 1., 0., 1., 0., 1., 1., 0., 0., 2.],
        )
        .unwrap();
    builder.add_cells(CellType::PENTA_6, &[0, 1, 2, 3, 4, 5]).unwrap();
    builder.add_cells(CellType::TETRA_4, &[3, 4, 5, 6]).unwrap();
    builder.add_patch("floor\n", 1, PatchKind::Wall, Rows::Width(3), &[0, 2, 1]).unwrap();
    builder.add_patch("roof", 1, PatchKind::Symmetry, Rows::Width(3), &[4, 5, 6]).unwrap();
    builder.add_region("house", 5, &[0]).unwrap();
    builder.add_region("attic", 6, &[1]).unwrap();
    builder.add_node_set("peak", &[6]).unwrap();
    let mut mesh = finish(builder);
    mesh.add_field("heat", Location::Cells, None, 1, &[1., 2.]).unwrap();
    let folder = Folder::new();
    let lost = [
        "id of \"roof\" from 1 to 2",
        "5 boundary faces",
        "not normal to that axis",
        "\"house\", \"attic\"",
        "\"peak\"",
        "\"heat\"",
        "to \"floor_\"",
        "renumbered the cells",
    ];
    assert_warnings(&folder.write(&mesh, "a.ugrid", ""), &lost);
    assert_eq!(folder.text("a.ugrid").lines().nth(8), Some("1 2 3"));
    let copy = folder.read("a.ugrid");
    assert_eq!(
        (copy.cell_types()[0], regions(&copy)),
        (CellType::TETRA_4, vec![("region_5", &[1][..]), ("region_6", &[0])])
    );
}

#[test]
fn what_would_change_the_geometry_is_refused() {
    let folder = Folder::new();
    let polyhedra = meshferry::write(&finish(l_prism_and_cube()), folder.path("a.ugrid"), &options(""));
    assert_fails(polyhedra, Unsupported, "a.ugrid: UGRID cannot hold the mesh's 1 POLYHEDRON cell");
    let thin = parse("a.ugrid", "4 0 0 1 0 0 0\n0 0 100 1 0 100 0 1 100 0 0 100.000001\n1 2 3 4\n");
    for (name, settings) in [("a.lb4.ugrid", ""), ("a.msh", "binary=true precision=single")] {
        assert_fails(
            meshferry::write(&thin, folder.path(name), &options(settings)),
            Unsupported,
            "cell 1 would be flat",
        );
    }
    let vast = parse("a.ugrid", "4 0 0 1 0 0 0\n0 0 0 1e39 0 0 0 1 0 0 0 1\n1 2 3 4\n");
    assert_fails(
        meshferry::write(&vast, folder.path("a.b4.ugrid"), &options("")),
        Unsupported,
        "1e39 does not fit single",
    );
    assert!(folder.names().is_empty());
}
