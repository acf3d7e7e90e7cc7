/* Calls every export for tables and for what DF-ISE adds to a mesh. */
#include "expect.h"

static void put(const char *name, const char *text) {
  FILE *file = fopen(name, "w");
  EXPECT(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void grid_and_dataset(void) {
  mfy_mesh *mesh;
  mfy_array view, ids;
  put("square.grd",
      "DF-ISE text Info { type = grid dimension = 2 } Data { CoordSystem { translate = [ 7 0 0 ] }\n"
      "Vertices (4) { 0 0 1 0 0 1 1 1 } Edges (5) { 0 1 1 2 2 0 1 3 3 2 } Elements (2) { 2 0 1 2 2 3 4 -2 }\n"
      "Region (\"low\") { material = Silicon Elements (1) { 0 } }\n"
      "Region (\"high\") { material = Oxide Elements (1) { 1 } } }\n");
  put("square.dat",
      "DF-ISE text Info { type = dataset } Data { Dataset (\"x\") { function = xMoleFraction\n"
      "location = region validity = [ \"high\" ] Values (1) { 0.25 } } }\n");
  OK(mfy_read("square.grd", NULL, &mesh));
  OK(mfy_mesh_edges(mesh, &view));
  HOLDS(view, MFY_I32, 5, 2, 0, 1, 1, 2, 2, 0);
  OK(mfy_mesh_face_locations(mesh, &view));
  HOLDS(view, MFY_U8, 5, 1, 'f', 'e');
  OK(mfy_mesh_transform(mesh, &view));
  HOLDS(view, MFY_F64, 3, 4, 1, 0, 0, 7, 0, 1);
  OK(mfy_mesh_read_fields(mesh, "square.dat", NULL));
  GIVES(int64_t, 0, mfy_mesh_find_field, mesh, "x", MFY_AT_REGIONS);
  NAMES("xMoleFraction", mfy_field_function, mesh, 0);
  OK(mfy_field_values(mesh, 0, &ids, &view));
  HOLDS(ids, MFY_I32, 1, 1, 1);
  HOLDS(view, MFY_F64, 1, 1, 0.25);
  const char *before;
  OK(mfy_field_function(mesh, 0, &before));
  OK(mfy_field_set_function(mesh, 0, "yMoleFraction"));
  NAMES("yMoleFraction", mfy_field_function, mesh, 0);
  SAME(before, "xMoleFraction");
  FAILS(mfy_field_set_function(mesh, 1, "Doping"), MFY_ERROR_ARGUMENT, "there is no field 1");
  FAILS(mfy_mesh_add_field(mesh, "y", MFY_AT_CELL_NODES, 0, NULL, &view), MFY_ERROR_ARGUMENT, "only from DF-ISE");
  OK(mfy_mesh_free(mesh));
}

static void curves(void) {
  mfy_table *table;
  mfy_array values;
  int64_t column;
  OK(mfy_table_new(&table));
  OK(mfy_table_add_column(table, "time", NULL, INTEGERS(1, 1, 2, 3)));
  OK(mfy_table_values(table, &values));
  OK(mfy_table_add_column(table, "again", "Time", &values));
  FAILS(mfy_table_add_column(table, "short", NULL, INTEGERS(1, 1)), MFY_ERROR_ARGUMENT, "expected 3");
  FAILS(mfy_table_write(table, "sweep.msh", NULL), MFY_ERROR_ARGUMENT, ".plt or .csv");
  OK(mfy_table_write(table, "sweep.plt", NULL));
  OK(mfy_table_free(table));
  FAILS(mfy_table_values(table, &values), MFY_ERROR_HANDLE, "was freed");

  OK(mfy_table_read("sweep.plt", NULL, &table));
  OK(mfy_table_values(table, &values));
  HOLDS(values, MFY_F64, 3, 2, 1, 1, 2, 2, 3, 3);
  GIVES(int64_t, 2, mfy_table_column_count, table);
  GIVES(int64_t, 1, mfy_table_find_column, table, "again");
  FAILS(mfy_table_find_column(table, "other", &column), MFY_ERROR_ARGUMENT, "time");
  NAMES("time", mfy_table_column_name, table, 0);
  NAMES("Time", mfy_table_column_function, table, 1);
  OK(mfy_table_free(table));
}

int main(void) {
  grid_and_dataset();
  curves();
  return 0;
}
