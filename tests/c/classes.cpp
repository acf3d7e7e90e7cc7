// Calls every function of meshferry.hpp. The argument is the folder that holds samples/ and tests/.
#include <cmath>
#include <fstream>
#include <meshferry.hpp>

#include "expect.h"

using namespace meshferry;
using Ints = std::vector<int32_t>;
using Reals = std::vector<double>;

#define THROWS(statement, code, phrase)                                      \
  try {                                                                      \
    statement;                                                               \
    EXPECT(!"an exception");                                                 \
  } catch (const Error &error) {                                             \
    EXPECT(error.status() == (code) && strstr(error.what(), phrase));        \
  }

template <class Values>
static bool starts(const Values &values, const Reals &expected) {
  auto found = values.begin();
  for (double value : expected) {
    if (found == values.end() || std::abs(static_cast<double>(*found++) - value) > 1e-12) return false;
  }
  return true;
}

static void the_duct_is_as_drawn(const std::string &path) {
  const Mesh mesh = Mesh::read(path);
  EXPECT(mesh.format() == "ugrid" && mesh.cell_dimension() == 3 && mesh.space_dimension() == 3);
  EXPECT(mesh.node_count() == 17 && mesh.cell_count() == 10 && mesh.face_count() == 33);
  EXPECT(mesh.interior_face_count() == 16 && mesh.coordinates()(16, 0) == 1.5);
  EXPECT(mesh.cell_types()[9] == MFY_HEXA_8 && mesh.cell_type_counts().second[1] == 5);
  EXPECT(mesh.cell_nodes().size() == 10 && starts(mesh.cell_nodes()[1], {5, 7, 11, 16}));
  EXPECT(starts(mesh.cells(MFY_PENTA_6).row(1), {8, 14, 10}) && starts(mesh.cell_ids(MFY_PENTA_6), {7, 8}));
  EXPECT(starts(mesh.face_nodes()[0], {5, 11, 16}) && starts(mesh.cell_faces()[0], {16, 0, 1, 2}));
  EXPECT(starts(mesh.cell_volumes(), {1. / 12}) && starts(mesh.cell_centroids(), {1.625}));
  EXPECT(starts(mesh.face_area_vectors(), {-0.25, 0.25}) && starts(mesh.face_centroids(), {1.5}));

  const Span<int32_t> pairs = mesh.face_cells();
  EXPECT(pairs.copy(1).back() == 0 && pairs.copy<int64_t>()[1] == 1 && pairs.copy<float>()[1] == 1);
  EXPECT(pairs.copy<double>().size() == 66 && pairs.copy_column(1, 1)[0] == 2 && pairs.copy_column<int64_t>(1)[32] == -1);
  EXPECT(mesh.coordinates().copy_column<float>(0)[16] == 1.5f);
  THROWS(mesh.coordinates().copy<int32_t>(), MFY_ERROR_ARGUMENT, "does not fit");
  THROWS((void)Span<float>(mfy_array{nullptr, 0, 1, MFY_F64}), MFY_ERROR_ARGUMENT, "another type");

  const Patch outlet = mesh.patch("outlet");
  EXPECT(mesh.patches().at(1).name() == "outlet" && outlet.index() == 1 && outlet.id() == 2);
  EXPECT(patch_kind_name(outlet.kind()) == "outlet" && outlet.type_code() == 5051 && outlet.type_name().empty());
  EXPECT(outlet.face_count() == 1 && pairs(outlet.faces()[0], 0) == 7 && starts(outlet.nodes()[0], {12, 14, 15, 13}));
  THROWS(mesh.patch("lid"), MFY_ERROR_ARGUMENT, "\"inlet\", \"outlet\"");
  EXPECT(cell_type_name(MFY_TRI_6) == "TRI_6" && cell_type_node_count(MFY_TRI_6) == 6 && version() == mfy_version());
}

static void handles_have_one_owner(const std::string &path) {
  Mesh first = Mesh::read(path), second = std::move(first);
  const Patch patch = second.patch("inlet");
  EXPECT(!first && second);
  THROWS(first.node_count(), MFY_ERROR_HANDLE, "is NULL");
  second = Mesh(second.release_handle());
  EXPECT(patch.name() == "inlet");
  second = Mesh();
  THROWS(patch.name(), MFY_ERROR_HANDLE, "was freed");
  THROWS(Mesh::read("absent.msh"), MFY_ERROR_IO, "absent.msh");
  THROWS(Mesh::read(path, {{"orient", "maybe"}}), MFY_ERROR_ARGUMENT, "maybe");

  Options options;
  options.set_progress([](const char *, double) { return false; });
  THROWS(Mesh::read(path, options), MFY_ERROR_CANCELLED, "cancel");
  options.set_progress([](const char *stage, double) -> bool { throw Error(99, stage); });
  THROWS(Mesh::read(path, options), 99, "reading");
  options.set_progress(nullptr);
  EXPECT(Mesh::read(path, options).node_count() == 17);
}

static void other_formats(const std::string &root) {
  Mesh mesh = Mesh::read(root + "/tests/data/refined.cas");
  EXPECT(last_warnings().at(0).find("unknown sections") != std::string::npos);
  const Periodic pair = mesh.periodics().at(0);
  EXPECT(pair.patch().index() == 0 && pair.shadow().index() == 1 && pair.transform()(1, 3) == 2);
  EXPECT(starts(pair.faces(), {7, 11}) && starts(pair.nodes(), {0, 4}));
  EXPECT(mesh.cell_tree().parents[2] == 6 && starts(mesh.face_tree().children[1], {9, 10}));
  std::ofstream("classes.dat") << "(300 (1 2 1 0 1 1 6)(6 5 4 3 2 1))";
  mesh.read_fields("classes.dat");
  const Field field = mesh.field("Pressure", MFY_AT_CELLS);
  EXPECT(field.name() == "SV_P" && field.standard_name() == "Pressure" && field.function().empty());
  EXPECT(field.location() == MFY_AT_CELLS && field.ids().empty() && starts(field.values(), {6, 5}));
  mesh = Mesh::read(root + "/tests/data/interface.cas");
  EXPECT(starts(mesh.overlaps().faces, {8, 9}) && starts(mesh.overlaps().centroids, {1, 0.25}));

  Table table;
  table.add_column("bias", Reals{0.5, 1.5}, "Voltage");
  table.write("classes.plt");
  table = Table::read("classes.plt");
  EXPECT(table.column_count() == 1 && table.column_name(0) == "bias" && table.column_function(0) == "Voltage");
  EXPECT(table.column("bias") == (Reals{0.5, 1.5}));
}

static void building() {
  Builder builder(2, 1);
  builder.set_coordinates(Reals{0, 2, 2, 0, 4}, Ints{0, 0, 1, 1, 0});
  builder.set_length_unit(0.5);
  builder.add_cells(MFY_QUAD_4, std::vector<std::array<long long, 4>>{{1, 2, 3, 4}});
  builder.add_mixed_cells(Ints{MFY_TRI_3}, Ints{0, 3}, Ints{2, 5, 3});
  builder.add_patch("low", 1, MFY_PATCH_PERIODIC, {Ints{2, 1}, 2});
  builder.add_patch("high", 2, MFY_PATCH_PERIODIC, Ints{3, 4}, Ints{0, 2});
  THROWS(builder.add_patch("odd", 3, MFY_PATCH_WALL, {Ints{2, 5, 3}, 2}), MFY_ERROR_ARGUMENT, "whole rows");
  builder.set_patch_type("low", "periodic");
  builder.add_periodic("low", "high");
  builder.add_region("nose", 8, Ints{2});
  builder.set_region_type("nose", "solid");
  builder.add_node_set("tip", Ints{5});
  Mesh mesh = builder.finish();
  const Region nose = mesh.region("nose");
  EXPECT(mesh.length_unit() == 0.5 && mesh.regions().at(0).name() == "nose" && nose.id() == 8);
  EXPECT(nose.type_name() == "solid" && nose.kind() == MFY_PATCH_UNSPECIFIED && starts(nose.cells(), {1}));
  EXPECT(mesh.node_sets().at(0).name() == "tip" && starts(mesh.node_set("tip").nodes(), {4}));
  EXPECT(mesh.edges().rows() == 6 && mesh.face_locations()[5] == 'e' && mesh.transform()(2, 2) == 1);
  mesh.add_field("v", MFY_AT_NODES, {Reals{7, 8}, 2}, Ints{4});
  EXPECT(starts(mesh.fields().at(0).ids(), {4}) && mesh.fields()[0].values()(0, 1) == 8);

  builder = Builder(2);
  builder.set_coordinates(mesh.coordinates());
  builder.add_faces(mesh.face_nodes().values, mesh.face_cells(), mesh.face_nodes().offsets);
  builder.add_patch_faces("floor", 1, MFY_PATCH_WALL, Ints{1, 4});
  mesh = builder.finish();
  mesh.write("classes.msh");
  const Patch floor = mesh.patch("floor");
  mesh.add_field("flux", MFY_AT_FACES, {Reals{1, 2, 3, 4}, 2}, floor.faces());
  EXPECT(mesh.field("fluxY", MFY_AT_FACES).values_on(floor) == Reals({2, 4}));
  mesh.set_field_function(0, "Current");
  EXPECT(mesh.fields().at(0).function() == "Current");
  mesh = Mesh::read("classes.msh");
  EXPECT(starts(mesh.cell_volumes(), {2, 1}) && mesh.patch("floor").face_count() == 2);
}

static void changes_and_checks(const std::string &path) {
  Mesh mesh = Mesh::read("classes.msh");
  const char *old_name;
  OK(mfy_patch_name(mesh.handle(), 0, &old_name));
  mesh.set_patch_name(mesh.patch("floor").index(), "ground");
  mesh.set_patch_kind(0, MFY_PATCH_SYMMETRY);
  mesh.set_region_name(0, "air");
  EXPECT(mesh.patch("ground").kind() == MFY_PATCH_SYMMETRY && mesh.region("air").index() == 0);
  SAME(old_name, "floor");
  THROWS(mesh.set_region_kind(0, MFY_PATCH_WALL), MFY_ERROR_ARGUMENT, "is no boundary");
  THROWS(mesh.set_patch_kind(0, 99), MFY_ERROR_ARGUMENT, "99 is not one of");
  THROWS(mesh.set_patch_name(-1, "lid"), MFY_ERROR_ARGUMENT, "no patch -1");

  Builder builder(2);
  builder.set_coordinates({Reals{0, 0, 0, 3, 3, 0}, 2});
  builder.add_cells(MFY_TRI_3, Ints{0, 1, 2});
  const Report report = builder.finish().check();
  const Finding finding = report.findings().at(0);
  EXPECT(report.error_count() == 1 && finding.fault == "inverted_cell" && finding.location == MFY_AT_CELLS);
  const Measure volume = report.measure("volume");
  EXPECT(starts(finding.items, {0}) && volume.least == -4.5 && starts(volume.worst_position, {1, 1}));
  EXPECT(volume.worst_cell == 0 && volume.counts[0] == 1 && report.measures().at(2).edges[1] == 0.25);
  EXPECT(check_file(path).findings().empty());
}

static void nodes_of_a_tree() {
  Tree tree = Tree::create();
  Node base = tree.root().add("Base", "CGNSBase_t", Ints{2, 2}), mine = base.add("Mine", "Mine");
  base.add_text("", "DataClass_t", "Dimensional");
  mine.set(Ints{1, 2, 3, 4, 5, 6}, {3, 2});
  THROWS(mine.set(Ints{1, 2}, {3, 2}), MFY_ERROR_ARGUMENT, "more values than there are");
  Node note = base.add_text("", "Descriptor_t", "draft");
  note.set_text("final");
  note.rename("State");
  base.add("Pair", "Mine", std::vector<std::complex<float>>{{1, -2}});
  base.add("Gone", "Mine").remove();
  base.add_link("Again", "", "/Nowhere").set_link("", "/Base/Mine");
  tree.save("classes.cgns", {{"container", "adf"}});

  tree = Tree::open("classes.cgns");
  THROWS(base.name(), MFY_ERROR_HANDLE, "was freed");
  const Node again = tree.at("Base").children("Mine").at(2);
  EXPECT(tree.container() == "adf" && again.name() == "Again" && again.label() == "Mine");
  EXPECT(again.path() == "/Base/Again" && again.link().second == "/Base/Mine" && again.data_type() == MFY_I32);
  EXPECT(again.dimensions() == (Indices{3, 2}) && again.values<float>({1, 0}, {1, 2}) == (std::vector<float>{2, 5}));
  EXPECT(again.dimensional_values().at(5) == 6 && tree.at("Base/Pair").values<double>() == (Reals{1, -2}));
  EXPECT(again.in_force("DataClass_t")->text() == "Dimensional" && again.parent()->at("State").text() == "final");
  EXPECT(!tree.root().parent() && !tree.root().find("Base/Gone") && tree.root().find("Base/Again")->id() == again.id());
  const Report report = tree.check();
  EXPECT(report.error_count() == 0 && report.findings().at(0).place == "/Base/Mine");
}

static void zones_and_steps() {
  Zone ring("Ring", {3, 2});
  ring.set_coordinates({Reals(12), 2});
  ring.set_coordinate_columns(Ints{0, 1, 2, 0, 1, 2}, Ints{0, 0, 0, 1, 1, 1});
  ring.set_length_unit(0.01);
  ring.add_field("Density", MFY_AT_CELLS, Reals{-1, 2, 3}, {1, 0, 0, 0});
  ring.add_boundary("floor", MFY_PATCH_WALL, {0, 0, 2, 0}, "BCWallViscous", "Hull");
  THROWS(ring.add_boundary("roof", MFY_PATCH_WALL, {0, 1}), MFY_ERROR_ARGUMENT, "directions");
  ring.add_connection("there", "Ring", {0, 0, 0, 1}, {2, 0, 2, 1}, {1, 2});
  ring.add_connection("back", "Ring", {2, 0, 2, 1}, {0, 0, 0, 1}, {1, 2});
  ring.set_periodic("there", {}, {}, {2, 0, 0});
  ring.set_periodic("back", {}, {}, {-2, 0, 0});
  Tree tree = Tree::create();
  Node base = tree.root().add("Base", "CGNSBase_t", Ints{2, 2});
  base.add_zone(ring).at("ZoneGridConnectivity").add("Hole", "OversetHoles_t").add("PointList", "IndexArray_t", Ints{2, 1});

  {
    Tree results = Tree::create();
    Node node = results.root().add("Base", "CGNSBase_t", Ints{2, 2}).add_zone(ring);
    Zone solved = node.read_zone();
    solved.add_field("Velocity", MFY_AT_CELLS, {Reals{1, 2, 3, 4}, 2});
    node.set_zone_fields(solved);
    solved = node.read_zone();
    EXPECT(starts(solved.field("Velocity", MFY_AT_CELLS).values(), {1, 2, 3, 4}));
  }

  int reports = 0;
  Series series;
  {
    Options options;
    options.set_progress([&reports](const char *, double) { return ++reports > 0; });
    series = Series::create("classes_run.cgns", options);
  }
  for (int step = 1; step <= 3; step++) series.write(tree, step / 2.0, 100 * step);
  series = Series::resume("classes_run.cgns");
  series.truncate(2);
  EXPECT(reports > 0 && series.step_count() == 2 && series.step_time(1) == 1 && series.step_iteration(1) == 200);

  const Tree run = Tree::open("classes_run.cgns");
  const Zone zone = run.at("Base/Ring").read_zone();
  EXPECT(zone.name() == "Ring" && zone.is_structured() && zone.length_unit() == 0.01 && zone.index_dimension() == 2);
  EXPECT(starts(zone.vertex_sizes(), {3, 2, 1}) && starts(zone.cell_sizes(), {2, 1, 1}));
  EXPECT(zone.coordinates()(5, 0) == 2 && zone.coordinate_shape().sizes[1] == 2);
  EXPECT(starts(zone.times(), {0.5, 1}) && starts(zone.iterations(), {100, 200}));
  const ZoneField density = zone.field("Density", MFY_AT_CELLS);
  EXPECT(zone.fields().at(0).name() == "Density" && density.points().location == MFY_AT_CELLS);
  EXPECT(starts(density.values(), {2, 3}) && density.shape().rind[0] == 1);
  const Boundary floor = zone.boundaries().at(0);
  EXPECT(floor.name() == "floor" && floor.kind() == MFY_PATCH_WALL && floor.type_name() == "BCWallViscous");
  EXPECT(floor.family() == "Hull" && starts(floor.points().range, {0, 0, 2, 0}));
  const Connection back = zone.connections().at(1);
  EXPECT(back.name() == "back" && back.donor() == "Ring" && back.type() == MFY_CONNECTION_ONE_TO_ONE);
  EXPECT(back.points().range(0, 0) == 2 && back.donor_points().range(0, 0) == 0 && starts(back.transform(), {1, 2}));
  EXPECT(back.interpolants().empty() && back.periodic()(2, 0) == -2);
  EXPECT(zone.holes().at(0).name() == "Hole" && starts(zone.holes()[0].points().list, {1, 0}));

  const Mesh mesh = run.root().read_mesh();
  EXPECT(mesh.current_step() == 1 && mesh.times()[1] == 1 && mesh.iterations()[0] == 100);
  EXPECT(mesh.patch("floor").family() == "Hull" && base.add_mesh("Copy", mesh).read_mesh().cell_count() == 2);
  Series::create("classes_run.cgns").write(mesh, 7, 1);
  EXPECT(Series::resume("classes_run.cgns").step_time(0) == 7);
}

int main(int argc, char **argv) {
  EXPECT(argc == 2);
  const std::string root = argv[1];
  the_duct_is_as_drawn(root + "/samples/duct.ugrid");
  handles_have_one_owner(root + "/samples/duct.ugrid");
  other_formats(root);
  building();
  changes_and_checks(root + "/samples/duct.ugrid");
  nodes_of_a_tree();
  zones_and_steps();
}
