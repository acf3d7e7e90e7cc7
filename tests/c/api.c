/* Calls every export for meshes. The argument is the folder that holds samples/ and tests/. */
#include "expect.h"

static const char *root;

static mfy_mesh *open_mesh(const char *name) {
  char path[4096];
  mfy_mesh *mesh;
  snprintf(path, sizeof path, "%s/%s", root, name);
  OK(mfy_read(path, NULL, &mesh));
  return mesh;
}

static void constants_have_names(void) {
  /* A later library may serve this program, so its version need not be the header's. */
  int major, minor, patch;
  EXPECT(sscanf(mfy_version(), "%d.%d.%d", &major, &minor, &patch) == 3);
  EXPECT(major > MFY_VERSION_MAJOR || (major == MFY_VERSION_MAJOR && minor >= MFY_VERSION_MINOR));
  SAME(mfy_last_error(), "");
  NAMES("far-field", mfy_patch_kind_name, MFY_PATCH_FAR_FIELD);
  NAMES("PENTA_15", mfy_cell_type_name, MFY_PENTA_15);
  GIVES(int32_t, 125, mfy_cell_type_node_count, MFY_HEXA_125);
  GIVES(int32_t, 0, mfy_cell_type_node_count, MFY_POLYHEDRON);
  const char *name;
  FAILS(mfy_cell_type_name(20, &name), MFY_ERROR_ARGUMENT, "20 is not a cell type");
  FAILS(mfy_patch_kind_name(-1, &name), MFY_ERROR_ARGUMENT, "-1 is not one of");
}

static void the_duct_is_as_drawn(void) {
  mfy_mesh *mesh = open_mesh("samples/duct.ugrid");
  mfy_array a, b, c;
  NAMES("ugrid", mfy_mesh_format, mesh);
  GIVES(int32_t, 3, mfy_mesh_cell_dimension, mesh);
  GIVES(int32_t, 3, mfy_mesh_space_dimension, mesh);
  GIVES(int64_t, 17, mfy_mesh_node_count, mesh);
  GIVES(int64_t, 10, mfy_mesh_cell_count, mesh);
  GIVES(int64_t, 33, mfy_mesh_face_count, mesh);
  GIVES(int64_t, 16, mfy_mesh_interior_face_count, mesh);
  OK(mfy_mesh_coordinates(mesh, &a));
  HOLDS(a, MFY_F64, 17, 3, 0, 0, 0, 0, 0, 1);
  OK(mfy_mesh_cells(mesh, &a, &b, &c));
  HOLDS(a, MFY_U8, 10, 1, MFY_TETRA_4, MFY_TETRA_4, MFY_PYRA_5);
  HOLDS(b, MFY_I64, 11, 1, 0, 4, 8, 13);
  HOLDS(c, MFY_I32, 53, 1, 5, 11, 9, 16);
  OK(mfy_mesh_cells(mesh, NULL, NULL, NULL));
  OK(mfy_mesh_cell_type_counts(mesh, &a, &b));
  HOLDS(a, MFY_U8, 4, 1, MFY_TETRA_4, MFY_PYRA_5, MFY_PENTA_6, MFY_HEXA_8);
  HOLDS(b, MFY_I64, 4, 1, 2, 5, 2, 1);
  OK(mfy_mesh_cells_of_type(mesh, MFY_PENTA_6, &a, &b));
  HOLDS(a, MFY_I32, 2, 1, 7, 8);
  HOLDS(b, MFY_I32, 2, 6, 8, 12, 14, 9, 13, 15);
  OK(mfy_mesh_cells_of_type(mesh, MFY_HEXA_27, NULL, &b));
  EXPECT(b.rows == 0 && b.columns == 27);
  OK(mfy_mesh_faces(mesh, &a, &b, &c));
  HOLDS(a, MFY_I64, 34, 1, 0, 3);
  HOLDS(c, MFY_I32, 33, 2, 0, 1);
  OK(mfy_mesh_cell_faces(mesh, &a, &b));
  HOLDS(b, MFY_I32, 49, 1, 16, 0, 1, 2);
  OK(mfy_mesh_cell_geometry(mesh, &a, &b));
  HOLDS(a, MFY_F64, 10, 1, 1. / 12, 1. / 12, 1. / 6);
  HOLDS(b, MFY_F64, 10, 3, 1.625, 0.375, 0.875);
  OK(mfy_mesh_face_geometry(mesh, &a, &b));
  HOLDS(a, MFY_F64, 33, 3, -0.25, 0.25, 0);
  HOLDS(b, MFY_F64, 33, 3, 1.5, 0.5, 5. / 6);

  GIVES(int64_t, 4, mfy_mesh_patch_count, mesh);
  GIVES(int64_t, 1, mfy_mesh_find_patch, mesh, "outlet");
  NAMES("outlet", mfy_patch_name, mesh, 1);
  NAMES("", mfy_patch_type_name, mesh, 1);
  GIVES(int64_t, 5051, mfy_patch_type_code, mesh, 1);
  GIVES(int64_t, 2, mfy_patch_id, mesh, 1);
  GIVES(int32_t, MFY_PATCH_OUTLET, mfy_patch_kind, mesh, 1);
  GIVES(int64_t, 12, mfy_patch_face_count, mesh, 3);
  OK(mfy_patch_nodes(mesh, 1, &a, &b));
  HOLDS(b, MFY_I32, 4, 1, 12, 14, 15, 13);
  OK(mfy_patch_faces(mesh, 1, &a));
  EXPECT(a.rows == 1 && ((const int32_t *)c.data)[2 * *(const int32_t *)a.data] == 7);

  int64_t untouched = 99;
  FAILS(mfy_mesh_find_patch(mesh, "lid", &untouched), MFY_ERROR_ARGUMENT, "\"inlet\", \"outlet\"");
  FAILS(mfy_patch_id(mesh, 4, &untouched), MFY_ERROR_ARGUMENT, "no patch 4");
  FAILS(mfy_patch_nodes(mesh, -1, &a, &b), MFY_ERROR_ARGUMENT, "no patch -1");
  FAILS(mfy_mesh_node_count(mesh, NULL), MFY_ERROR_ARGUMENT, "NULL");
  EXPECT(untouched == 99);
  OK(mfy_mesh_free(mesh));
}

static void a_case_gives_its_relations_and_its_solution(void) {
  mfy_mesh *mesh = open_mesh("tests/data/refined.cas");
  mfy_array a, b, c;
  int64_t warnings;
  const char *warning;
  OK(mfy_last_warning_count(&warnings));
  OK(mfy_last_warning(0, &warning));
  EXPECT(warnings == 1 && strstr(warning, "refined.cas: skipped the unknown sections 99"));
  FAILS(mfy_last_warning(1, &warning), MFY_ERROR_ARGUMENT, "no warning 1");

  GIVES(int64_t, 1, mfy_mesh_periodic_count, mesh);
  GIVES(int64_t, 0, mfy_periodic_patch, mesh, 0);
  GIVES(int64_t, 1, mfy_periodic_shadow, mesh, 0);
  OK(mfy_periodic_faces(mesh, 0, &a));
  HOLDS(a, MFY_I32, 4, 2, 7, 11, 8, 12);
  OK(mfy_periodic_nodes(mesh, 0, &a));
  HOLDS(a, MFY_I32, 5, 2, 0, 4, 1, 5);
  OK(mfy_periodic_transform(mesh, 0, &a));
  HOLDS(a, MFY_F64, 3, 4, 1, 0, 0, 0, 0, 1, 0, 2, 0, 0, 1, 0);
  OK(mfy_mesh_cell_tree(mesh, &a, &b, &c));
  HOLDS(a, MFY_I32, 7, 1, -1, -1, 6, 6, 6, 6, -1);
  HOLDS(b, MFY_I64, 2, 1, 0, 4);
  HOLDS(c, MFY_I32, 4, 1, 2, 3, 4, 5);
  OK(mfy_mesh_face_tree(mesh, NULL, NULL, &c));
  HOLDS(c, MFY_I32, 8, 1, 1, 2, 9, 10);
  NAMES("fluid", mfy_region_type_name, mesh, 0);

  FILE *file = fopen("api.dat", "w");
  EXPECT(file && fputs("(300 (1 2 1 0 1 1 6)(6 5 4 3 2 1))", file) >= 0 && fclose(file) == 0);
  OK(mfy_mesh_read_fields(mesh, "api.dat", NULL));
  GIVES(int64_t, 0, mfy_mesh_find_field, mesh, "Pressure", MFY_AT_CELLS);
  NAMES("SV_P", mfy_field_name, mesh, 0);
  NAMES("Pressure", mfy_field_standard_name, mesh, 0);
  OK(mfy_field_values(mesh, 0, &a, &b));
  EXPECT(a.rows == 0);
  HOLDS(b, MFY_F64, 6, 1, 6, 5, 4, 3, 2, 1);
  /* A view stays valid, and sees the next step's values. It may also be the source of a field. */
  OK(mfy_mesh_add_field(mesh, "before", MFY_AT_CELLS, 0, &a, &b));
  OK(mfy_mesh_add_field(mesh, "SV_P", MFY_AT_CELLS, 0, NULL, INTEGERS(1, 1, 2, 3, 4, 5, 6)));
  HOLDS(b, MFY_F64, 6, 1, 1, 2, 3, 4, 5, 6);
  OK(mfy_mesh_add_field(mesh, "SV_P", MFY_AT_NODES, 1, INTEGERS(1, 13), INTEGERS(2, 7, 8)));
  GIVES(int64_t, 3, mfy_mesh_field_count, mesh);
  GIVES(int64_t, 2, mfy_mesh_find_field, mesh, "SV_P", MFY_AT_NODES);
  GIVES(int32_t, MFY_AT_NODES, mfy_field_location, mesh, 2);
  OK(mfy_field_values(mesh, 2, &a, &b));
  HOLDS(a, MFY_I32, 1, 1, 12);
  OK(mfy_mesh_add_field(mesh, "SV_P", MFY_AT_NODES, 1, INTEGERS(1, 2), INTEGERS(1, 9)));
  /* Two parts are no answer to a name, and a whole field goes before a newer part. */
  int64_t field;
  FAILS(mfy_mesh_find_field(mesh, "SV_P", MFY_AT_NODES, &field), MFY_ERROR_ARGUMENT, "2 fields are named");
  OK(mfy_mesh_add_field(mesh, "SV_P", MFY_AT_CELLS, 1, INTEGERS(1, 2), INTEGERS(1, 9)));
  GIVES(int64_t, 0, mfy_mesh_find_field, mesh, "SV_P", MFY_AT_CELLS);
  FAILS(mfy_mesh_add_field(mesh, "q", 99, 0, NULL, &b), MFY_ERROR_ARGUMENT, "99 is not one of");
  OK(mfy_mesh_free(mesh));

  mesh = open_mesh("tests/data/interface.cas");
  OK(mfy_mesh_overlaps(mesh, &a, &b, &c));
  HOLDS(a, MFY_I32, 3, 2, 8, 9, 8, 10, 8, -1);
  HOLDS(b, MFY_F64, 3, 2, 0.5, 0, 1, 0);
  HOLDS(c, MFY_F64, 3, 2, 1, 0.25);
  OK(mfy_mesh_free(mesh));
}

static void copies_convert_and_never_overrun(void) {
  const mfy_array *pairs = INTEGERS(2, 4, -1, 2147483647, 0);
  int32_t narrow[4] = {7, 7, 7, 7};
  int64_t wide[4];
  float single[4];
  double reals[2] = {1e300, 2.5};
  OK(mfy_copy_i64(pairs, 1, wide, 4));
  EXPECT(wide[0] == 5 && wide[1] == 0 && wide[2] == 2147483648 && wide[3] == 1);
  FAILS(mfy_copy_i32(pairs, 1, narrow, 4), MFY_ERROR_ARGUMENT, "value 2, counted from 0, does not fit int32_t");
  FAILS(mfy_copy_i32(pairs, 0, narrow, 3), MFY_ERROR_ARGUMENT, "room for 3 values, and there are 4");
  FAILS(mfy_copy_i32(&(mfy_array){reals + 1, 1, 1, MFY_F64}, 0, narrow, 4), MFY_ERROR_ARGUMENT, "does not fit");
  FAILS(mfy_copy_f32(&(mfy_array){reals, 2, 1, MFY_F64}, single, 4), MFY_ERROR_ARGUMENT, "does not fit float");
  FAILS(mfy_copy_f64(&(mfy_array){reals, 2, 1, MFY_F64}, reals, 2), MFY_ERROR_ARGUMENT, "overlaps");
  FAILS(mfy_copy_f64(&(mfy_array){NULL, 2, 1, MFY_F64}, reals, 2), MFY_ERROR_ARGUMENT, "NULL");
  FAILS(mfy_copy_f64(&(mfy_array){wide, -1, 1, MFY_I64}, reals, 2), MFY_ERROR_ARGUMENT, "-1 rows");
  FAILS(mfy_copy_f64(&(mfy_array){wide, 1, 1, 6}, reals, 2), MFY_ERROR_ARGUMENT, "the type 6");
  FAILS(mfy_copy_column_f64(pairs, 2, reals, 2), MFY_ERROR_ARGUMENT, "no column 2");
  EXPECT(narrow[0] == 7);
  OK(mfy_copy_column_i32(pairs, 1, 1, narrow, 2));
  OK(mfy_copy_column_i64(pairs, 0, 0, wide, 2));
  OK(mfy_copy_column_f32(pairs, 1, single, 2));
  OK(mfy_copy_column_f64(pairs, 0, reals, 2));
  EXPECT(narrow[0] == 0 && narrow[1] == 1 && narrow[2] == 7 && wide[1] == 2147483647);
  EXPECT(single[0] == -1 && reals[0] == 4);
  OK(mfy_copy_i32(&(mfy_array){NULL, 0, 1, MFY_I32}, 0, NULL, 0));
}

static void the_builder_takes_cells_or_faces(void) {
  const float x[] = {0, 2, 2, 0, 4}, y[] = {0, 0, 1, 1, 0};
  const int64_t offsets[] = {1, 5, 8};
  const uint8_t types[] = {MFY_QUAD_4, MFY_TRI_3};
  mfy_builder *builder;
  mfy_mesh *mesh, *rebuilt;
  mfy_array a, b, c;
  FAILS(mfy_builder_new(-1, 0, &builder), MFY_ERROR_ARGUMENT, "negative");
  OK(mfy_builder_new(2, 1, &builder));
  OK(mfy_builder_set_coordinate_columns(builder, &(mfy_array){x, 5, 1, MFY_F32}, &(mfy_array){y, 5, 1, MFY_F32},
                                        NULL));
  FAILS(mfy_builder_add_cells(builder, MFY_TRI_3, INTEGERS(3, 1, 2, 6)), MFY_ERROR_ARGUMENT, "cell 1 names node 6");
  FAILS(mfy_builder_add_cells(builder, MFY_TRI_3, INTEGERS(2, 1, 2, 3, 1, 3, 4)), MFY_ERROR_ARGUMENT, "2 columns");
  FAILS(mfy_builder_add_cells(builder, MFY_TRI_3, &(mfy_array){x, 1, 3, MFY_F32}), MFY_ERROR_ARGUMENT, "integers");
  OK(mfy_builder_add_mixed_cells(builder, &(mfy_array){types, 2, 1, MFY_U8}, &(mfy_array){offsets, 3, 1, MFY_I64},
                                 INTEGERS(1, 1, 2, 3, 4, 2, 5, 3)));
  OK(mfy_builder_add_patch(builder, "low", 1, MFY_PATCH_PERIODIC, NULL, INTEGERS(2, 2, 1)));
  OK(mfy_builder_add_patch(builder, "high", 2, MFY_PATCH_PERIODIC, INTEGERS(1, 0, 2), INTEGERS(1, 3, 4)));
  OK(mfy_builder_add_periodic(builder, "low", "high"));
  OK(mfy_builder_add_region(builder, "nose", 8, INTEGERS(1, 2)));
  OK(mfy_builder_set_region_type(builder, "nose", "solid", MFY_PATCH_UNSPECIFIED));
  OK(mfy_builder_set_patch_type(builder, "low", "periodic", 6100));
  FAILS(mfy_builder_set_patch_type(builder, "lid", "", 0), MFY_ERROR_ARGUMENT, "no patch is named");
  OK(mfy_builder_add_node_set(builder, "tip", INTEGERS(1, 5)));
  OK(mfy_builder_finish(builder, NULL, &mesh));
  FAILS(mfy_builder_finish(builder, NULL, &rebuilt), MFY_ERROR_ARGUMENT, "no coordinates");
  OK(mfy_builder_free(builder));

  NAMES("", mfy_mesh_format, mesh);
  GIVES(int64_t, 1, mfy_mesh_periodic_count, mesh);
  GIVES(int64_t, 1, mfy_mesh_region_count, mesh);
  GIVES(int64_t, 0, mfy_mesh_find_region, mesh, "nose");
  NAMES("nose", mfy_region_name, mesh, 0);
  NAMES("solid", mfy_region_type_name, mesh, 0);
  GIVES(int64_t, 6100, mfy_patch_type_code, mesh, 0);
  GIVES(int64_t, 8, mfy_region_id, mesh, 0);
  GIVES(int32_t, MFY_PATCH_UNSPECIFIED, mfy_region_kind, mesh, 0);
  OK(mfy_region_cells(mesh, 0, &a));
  HOLDS(a, MFY_I32, 1, 1, 1);
  GIVES(int64_t, 1, mfy_mesh_node_set_count, mesh);
  GIVES(int64_t, 0, mfy_mesh_find_node_set, mesh, "tip");
  NAMES("tip", mfy_node_set_name, mesh, 0);
  OK(mfy_node_set_nodes(mesh, 0, &a));
  HOLDS(a, MFY_I32, 1, 1, 4);

  /* One mesh's views can build another. */
  OK(mfy_builder_new(2, 0, &builder));
  OK(mfy_mesh_coordinates(mesh, &a));
  OK(mfy_builder_set_coordinates(builder, &a));
  OK(mfy_mesh_faces(mesh, &a, &b, &c));
  OK(mfy_builder_add_faces(builder, &a, &b, &c));
  OK(mfy_builder_add_patch_faces(builder, "floor", 1, MFY_PATCH_WALL, INTEGERS(1, 1, 4)));
  OK(mfy_builder_finish(builder, NULL, &rebuilt));
  OK(mfy_mesh_cell_geometry(rebuilt, &a, NULL));
  HOLDS(a, MFY_F64, 2, 1, 2, 1);
  OK(mfy_patch_nodes(rebuilt, 0, NULL, &a));
  HOLDS(a, MFY_I32, 4, 1, 0, 1, 1, 4);
  OK(mfy_builder_free(builder));
  OK(mfy_mesh_free(rebuilt));
  OK(mfy_mesh_free(mesh));
}

static void bad_handles_are_told_apart(void) {
  mfy_mesh *mesh = open_mesh("samples/duct.ugrid"), *untouched = NULL;
  mfy_options *options;
  int64_t count;
  OK(mfy_options_new(&options));
  FAILS(mfy_mesh_node_count(NULL, &count), MFY_ERROR_HANDLE, "is NULL");
  FAILS(mfy_mesh_node_count((mfy_mesh *)options, &count), MFY_ERROR_HANDLE, "another type");
  FAILS(mfy_mesh_free((mfy_mesh *)options), MFY_ERROR_HANDLE, "another type");
  FAILS(mfy_mesh_node_count((mfy_mesh *)&count, &count), MFY_ERROR_HANDLE, "never was a handle");
  FAILS(mfy_options_set(options, "colour", "red"), MFY_ERROR_ARGUMENT, "the options are");
  FAILS(mfy_options_set(options, "binary", NULL), MFY_ERROR_ARGUMENT, "the value is NULL");
  FAILS(mfy_read(NULL, options, &untouched), MFY_ERROR_ARGUMENT, "the path is NULL");
  FAILS(mfy_read("absent.msh", options, &untouched), MFY_ERROR_IO, "absent.msh");
  OK(mfy_options_free(options));
  FAILS(mfy_write(mesh, "api.msh", options), MFY_ERROR_HANDLE, "the options handle was freed");
  OK(mfy_mesh_free(mesh));
  FAILS(mfy_mesh_free(mesh), MFY_ERROR_HANDLE, "was freed");
  EXPECT(untouched == NULL);
  OK(mfy_mesh_free(NULL));
  OK(mfy_options_free(NULL));
  OK(mfy_builder_free(NULL));
}

/* Cancels when writing is done, and on the way uses the mesh that is being written. */
static int32_t cancel_at_the_end(void *mesh, const char *stage, double fraction) {
  GIVES(int64_t, 10, mfy_mesh_cell_count, mesh);
  FAILS(mfy_mesh_add_field(mesh, "q", MFY_AT_CELLS, 0, INTEGERS(1, 0), INTEGERS(1, 0)), MFY_ERROR_ARGUMENT,
        "cannot change a mesh");
  GIVES(int64_t, 33, mfy_mesh_face_count, mesh);
  return strcmp(stage, "writing") == 0 && fraction == 1;
}

static void a_callback_may_query_and_cancel(void) {
  mfy_mesh *mesh = open_mesh("samples/duct.ugrid");
  mfy_options *options;
  OK(mfy_options_new(&options));
  OK(mfy_options_set(options, "binary", "true"));
  OK(mfy_options_set_progress(options, cancel_at_the_end, mesh));
  remove("api.msh");
  FAILS(mfy_write(mesh, "api.msh", options), MFY_ERROR_CANCELLED, "api.msh");
  EXPECT(remove("api.msh") != 0);
  OK(mfy_options_set_progress(options, NULL, NULL));
  OK(mfy_write(mesh, "api.msh", options));
  EXPECT(remove("api.msh") == 0);
  OK(mfy_options_free(options));
  OK(mfy_mesh_free(mesh));
}

int main(int argc, char **argv) {
  EXPECT(argc == 2);
  root = argv[1];
  constants_have_names();
  the_duct_is_as_drawn();
  a_case_gives_its_relations_and_its_solution();
  copies_convert_and_never_overrun();
  the_builder_takes_cells_or_faces();
  bad_handles_are_told_apart();
  a_callback_may_query_and_cancel();
  return EXIT_SUCCESS;
}
