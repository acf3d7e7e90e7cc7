/* Calls every export for zones, steps and series. It leaves blocks.cgns behind. */
#include "expect.h"

/* Two unit squares from x on. */
static void add_block(mfy_tree *tree, const char *name, int32_t x, const char *other) {
  const int64_t near = x ? 1 : 3, far = 4 - near;
  mfy_zone *zone;
  OK(mfy_zone_new(name, 2, SIZES(3, 2), 1, &zone));
  OK(mfy_zone_set_coordinates(zone, NULL, INTEGERS(2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)));
  OK(mfy_zone_set_coordinate_columns(zone, NULL, INTEGERS(3, x, x + 1, x + 2, x, x + 1, x + 2),
                                     INTEGERS(1, 0, 0, 0, 1, 1, 1), NULL));
  OK(mfy_zone_set_length_unit(zone, 0.01));
  OK(mfy_zone_add_field(zone, "Density", MFY_AT_CELLS, SIZES(1, 0, 0, 0), INTEGERS(1, -1, x, x + 1)));
  OK(mfy_zone_add_boundary(zone, "floor", MFY_PATCH_WALL, "BCWallViscous", "Hull", SIZES(1, 1, 3, 1)));
  OK(mfy_zone_add_connection(zone, "across", other, SIZES(near, 1, near, 2), SIZES(far, 1, far, 2), SIZES(1, 2)));
  OK(mfy_zone_add_connection(zone, "round", other, SIZES(far, 1, far, 2), SIZES(near, 1, near, 2), SIZES(1, 2)));
  OK(mfy_zone_set_periodic(zone, "round", NULL, NULL, (const double[]){x ? -4 : 4, 0, 0}));
  FAILS(mfy_zone_add_field(zone, "Q", MFY_AT_FACES, NULL, INTEGERS(1, 1)), MFY_ERROR_ARGUMENT, "cannot lie at");
  FAILS(mfy_zone_add_field(zone, "Q", MFY_AT_CELLS, SIZES(-1, 0, 0, 0), INTEGERS(1, 1)), MFY_ERROR_ARGUMENT, "negative");
  FAILS(mfy_zone_add_boundary(zone, "roof", MFY_PATCH_WALL, NULL, NULL, NULL), MFY_ERROR_ARGUMENT, "NULL");
  OK(mfy_tree_add_zone(tree, find(tree, "Base"), zone, NULL, NULL));
  OK(mfy_zone_free(zone));
}

static mfy_tree *two_blocks(void) {
  mfy_tree *tree;
  int64_t node;
  OK(mfy_tree_new(NULL, &tree));
  OK(mfy_tree_add(tree, MFY_TREE_ROOT, "Base", "CGNSBase_t", MFY_I64, 1, SIZES(2), SIZES(2, 2), NULL));
  add_block(tree, "Left", 0, "Right");
  add_block(tree, "Right", 2, "Left");
  const int64_t connections = find(tree, "Base/Right/ZoneGridConnectivity");
  OK(mfy_tree_add(tree, connections, "Hole", "OversetHoles_t", MFY_EMPTY, 0, NULL, NULL, &node));
  OK(mfy_tree_add(tree, node, "PointList", "IndexArray_t", MFY_I64, 1, SIZES(2), SIZES(2, 1), NULL));
  OK(mfy_tree_save(tree, "blocks.cgns", NULL));
  return tree;
}

static void a_zone_alone(const mfy_tree *tree) {
  mfy_zone *zone;
  mfy_array a, b;
  int32_t number;
  int64_t sizes[3], cells[3], rind[6];
  OK(mfy_tree_read_zone(tree, find(tree, "Base/Right"), NULL, &zone));
  NAMES("Right", mfy_zone_name, zone);
  GIVES(int32_t, 1, mfy_zone_is_structured, zone);
  GIVES(double, 0.01, mfy_zone_length_unit, zone);
  OK(mfy_zone_sizes(zone, &number, sizes, cells));
  EXPECT(number == 2 && sizes[0] == 3 && sizes[2] == 1 && cells[0] == 2 && cells[1] == 1);
  OK(mfy_zone_coordinates(zone, &a));
  HOLDS(a, MFY_F64, 6, 2, 2, 0, 3, 0, 4, 0, 2, 1);
  OK(mfy_zone_coordinate_shape(zone, sizes, rind));
  EXPECT(sizes[1] == 2 && rind[0] == 0);
  OK(mfy_zone_steps(zone, &a, NULL));
  EXPECT(a.rows == 0);

  GIVES(int64_t, 1, mfy_zone_field_count, zone);
  GIVES(int64_t, 0, mfy_zone_find_field, zone, "Density", MFY_AT_CELLS);
  FAILS(mfy_zone_find_field(zone, "Mach", MFY_AT_CELLS, sizes), MFY_ERROR_ARGUMENT, "the names are \"Density\"");
  NAMES("Density", mfy_zone_field_name, zone, 0);
  OK(mfy_zone_field_points(zone, 0, &number, &a, &b));
  EXPECT(number == MFY_AT_CELLS && a.rows == 0 && b.rows == 0);
  OK(mfy_zone_field_values(zone, 0, &a));
  HOLDS(a, MFY_F64, 2, 1, 2, 3);
  OK(mfy_zone_field_shape(zone, 0, sizes, rind));
  EXPECT(sizes[0] == 2 && rind[0] == 1 && rind[1] == 0);

  GIVES(int64_t, 1, mfy_zone_boundary_count, zone);
  NAMES("floor", mfy_zone_boundary_name, zone, 0);
  NAMES("BCWallViscous", mfy_zone_boundary_type_name, zone, 0);
  NAMES("Hull", mfy_zone_boundary_family, zone, 0);
  GIVES(int32_t, MFY_PATCH_WALL, mfy_zone_boundary_kind, zone, 0);
  OK(mfy_zone_boundary_points(zone, 0, NULL, &a, NULL));
  HOLDS(a, MFY_I32, 2, 2, 0, 0, 2, 0);

  GIVES(int64_t, 2, mfy_zone_connection_count, zone);
  NAMES("round", mfy_zone_connection_name, zone, 1);
  NAMES("Left", mfy_zone_connection_donor, zone, 1);
  GIVES(int32_t, MFY_CONNECTION_ONE_TO_ONE, mfy_zone_connection_type, zone, 1);
  OK(mfy_zone_connection_points(zone, 1, NULL, &a, NULL));
  HOLDS(a, MFY_I32, 2, 2, 2, 0, 2, 1);
  OK(mfy_zone_connection_donor_points(zone, 1, NULL, &a, NULL));
  HOLDS(a, MFY_I32, 2, 2, 0, 0, 0, 1);
  OK(mfy_zone_connection_transform(zone, 1, &a));
  HOLDS(a, MFY_I32, 2, 1, 1, 2);
  OK(mfy_zone_connection_periodic(zone, 1, &a));
  HOLDS(a, MFY_F64, 3, 3, 0, 0, 0, 0, 0, 0, -4, 0, 0);
  OK(mfy_zone_connection_periodic(zone, 0, &a));
  OK(mfy_zone_connection_interpolants(zone, 0, &b));
  EXPECT(a.rows == 0 && b.rows == 0);
  FAILS(mfy_zone_connection_transform(zone, 2, &a), MFY_ERROR_ARGUMENT, "no connection 2");

  GIVES(int64_t, 1, mfy_zone_hole_count, zone);
  NAMES("Hole", mfy_zone_hole_name, zone, 0);
  OK(mfy_zone_hole_points(zone, 0, &number, NULL, &b));
  HOLDS(b, MFY_I32, 1, 2, 1, 0);
  OK(mfy_zone_free(zone));
}

static void a_mesh_goes_into_a_tree_and_back(mfy_tree *tree) {
  mfy_builder *builder;
  mfy_mesh *mesh;
  int64_t zone;
  OK(mfy_builder_new(2, 0, &builder));
  OK(mfy_builder_set_coordinates(builder, INTEGERS(2, 0, 5, 1, 5, 0, 6)));
  OK(mfy_builder_add_cells(builder, MFY_TRI_3, INTEGERS(3, 0, 1, 2)));
  FAILS(mfy_builder_set_length_unit(builder, 0), MFY_ERROR_ARGUMENT, "positive");
  OK(mfy_builder_set_length_unit(builder, 0.01));
  OK(mfy_builder_finish(builder, NULL, &mesh));
  GIVES(int64_t, -1, mfy_mesh_current_step, mesh);
  OK(mfy_tree_add_mesh(tree, find(tree, "Base"), "Island", mesh, NULL, &zone));
  OK(mfy_mesh_free(mesh));
  OK(mfy_builder_free(builder));
  OK(mfy_tree_read_mesh(tree, zone, NULL, &mesh));
  GIVES(int64_t, 3, mfy_mesh_node_count, mesh);
  GIVES(double, 0.01, mfy_mesh_length_unit, mesh);
  OK(mfy_mesh_free(mesh));
}

static void a_series(const mfy_tree *tree) {
  mfy_series *series;
  mfy_mesh *mesh;
  mfy_array times, iterations;
  double time;
  int64_t iteration;
  OK(mfy_series_create("zones.cgns", NULL, &series));
  for (int step = 1; step <= 3; step++) OK(mfy_series_write_tree(series, tree, step, 100 * step));
  OK(mfy_series_free(series));
  OK(mfy_series_resume("zones.cgns", NULL, &series));
  OK(mfy_series_truncate(series, 2));
  GIVES(int64_t, 2, mfy_series_step_count, series);
  OK(mfy_series_step(series, 1, &time, &iteration));
  EXPECT(time == 2 && iteration == 200);

  OK(mfy_read("zones.cgns", NULL, &mesh));
  GIVES(int64_t, 13, mfy_mesh_node_count, mesh);
  GIVES(int64_t, 1, mfy_mesh_periodic_count, mesh);
  GIVES(int64_t, 1, mfy_mesh_current_step, mesh);
  NAMES("Hull", mfy_patch_family, mesh, 0);
  OK(mfy_mesh_steps(mesh, &times, &iterations));
  HOLDS(times, MFY_F64, 2, 1, 1, 2);
  HOLDS(iterations, MFY_I64, 2, 1, 100, 200);
  FAILS(mfy_series_write_mesh(series, mesh, 3, 300), MFY_ERROR_TOPOLOGY, "the step has 1 zone");
  OK(mfy_mesh_free(mesh));
  OK(mfy_series_free(series));
}

int main(void) {
  mfy_tree *tree = two_blocks();
  a_zone_alone(tree);
  a_mesh_goes_into_a_tree_and_back(tree);
  a_series(tree);
  OK(mfy_tree_free(tree));
  return EXIT_SUCCESS;
}
