/* The settings of patches, regions and the mesh. The argument is the folder that holds tests/. */
#include "expect.h"

static void asks(const mfy_mesh *mesh) {
  int64_t inlet;
  double speed, area;
  OK(mfy_mesh_find_patch(mesh, "left", &inlet));
  OK(mfy_setting_number(mesh, MFY_OF_PATCH, inlet, "vmag", &speed));
  OK(mfy_setting_number(mesh, MFY_OF_MESH, 0, "reference-area", &area));
  EXPECT(speed == 12.5 && area == 2.5);

  mfy_array view;
  GIVES(int64_t, 5, mfy_setting_count, mesh, MFY_OF_PATCH, inlet);
  NAMES("u", mfy_setting_name, mesh, MFY_OF_PATCH, inlet, 1);
  NAMES("air", mfy_setting_text, mesh, MFY_OF_REGION, 0, "material");
  GIVES(int32_t, MFY_VALUE_NONE, mfy_setting_kind, mesh, MFY_OF_PATCH, inlet, "t");
  GIVES(int32_t, MFY_VALUE_NUMBER, mfy_setting_kind, mesh, MFY_OF_PATCH, inlet, "vmag");
  GIVES(int32_t, MFY_VALUE_TEXT, mfy_setting_kind, mesh, MFY_OF_PATCH, inlet, "u");
  GIVES(int32_t, MFY_VALUE_LIST, mfy_setting_kind, mesh, MFY_OF_PATCH, 0, "wall-translation-vector");
  OK(mfy_setting_values(mesh, MFY_OF_PATCH, 0, "wall-translation-vector", &view));
  HOLDS(view, MFY_F64, 3, 1, 1, 0, 0);

  const char *word;
  FAILS(mfy_setting_number(mesh, MFY_OF_PATCH, inlet, "u", &speed), MFY_ERROR_ARGUMENT, "the text \"profile\"");
  FAILS(mfy_setting_number(mesh, MFY_OF_PATCH, inlet, "t", &speed), MFY_ERROR_ARGUMENT, "the names are \"vmag\"");
  FAILS(mfy_setting_number(mesh, MFY_OF_PATCH, -1, "t", &speed), MFY_ERROR_ARGUMENT, "no patch -1");
  FAILS(mfy_setting_number(mesh, 3, 0, "t", &speed), MFY_ERROR_ARGUMENT, "MFY_OF_");
  FAILS(mfy_setting_number(mesh, MFY_OF_MESH, 0, NULL, &speed), MFY_ERROR_ARGUMENT, "NULL");
  FAILS(mfy_setting_number(NULL, MFY_OF_MESH, 0, "t", &speed), MFY_ERROR_HANDLE, "NULL");
  FAILS(mfy_setting_text(mesh, MFY_OF_PATCH, inlet, "vmag", &word), MFY_ERROR_ARGUMENT, "the number 12.5");
  FAILS(mfy_setting_name(mesh, MFY_OF_PATCH, inlet, 5, &word), MFY_ERROR_ARGUMENT, "no setting 5");
}

static void sets(mfy_mesh *mesh) {
  const int64_t wall = 0;
  const double heat[] = {1, 2, 3, 4, 5, 6};
  const mfy_array per_face = {heat, 6, 1, MFY_F64};
  OK(mfy_setting_set_number(mesh, MFY_OF_PATCH, wall, "Temperature", 350));
  OK(mfy_setting_set_values(mesh, MFY_OF_PATCH, wall, "Neumann/Temperature", &per_face));
  OK(mfy_setting_set_number(mesh, MFY_OF_MESH, 0, "Mach", 0.8));
  OK(mfy_write(mesh, "set.cgns", NULL));

  FAILS(mfy_setting_set_values(mesh, MFY_OF_PATCH, wall, "a", INTEGERS(1, 1, 2)), MFY_ERROR_ARGUMENT, "expected 6");
  FAILS(mfy_setting_set_values(mesh, MFY_OF_PATCH, wall, "a", INTEGERS(2, 1, 2)), MFY_ERROR_ARGUMENT, "2 columns");

  mfy_mesh *copy;
  mfy_array view;
  OK(mfy_read("set.cgns", NULL, &copy));
  GIVES(double, 0.8, mfy_setting_number, copy, MFY_OF_MESH, 0, "Mach");
  GIVES(int32_t, MFY_VALUE_PER_MEMBER, mfy_setting_kind, copy, MFY_OF_PATCH, wall, "Neumann/Temperature");
  OK(mfy_setting_values(copy, MFY_OF_PATCH, wall, "Neumann/Temperature", &view));
  HOLDS(view, MFY_F64, 6, 1, 1, 2, 3, 4, 5, 6);
  OK(mfy_mesh_free(copy));
}

static void pointers_outlive_changes(mfy_mesh *mesh) {
  const char *name, *word;
  mfy_array view;
  OK(mfy_setting_name(mesh, MFY_OF_REGION, 0, 0, &name));
  OK(mfy_setting_text(mesh, MFY_OF_REGION, 0, name, &word));
  OK(mfy_setting_values(mesh, MFY_OF_PATCH, 0, "Neumann/Temperature", &view));
  OK(mfy_setting_set_values(mesh, MFY_OF_PATCH, 0, "Neumann/Temperature", &view));
  OK(mfy_setting_set_text(mesh, MFY_OF_PATCH, 0, "Neumann/Temperature", "none"));
  OK(mfy_setting_set_text(mesh, MFY_OF_REGION, 0, name, "water"));
  for (int more = 0; more < 100; more++) {
    char other[32];
    sprintf(other, "number %d", more);
    OK(mfy_setting_set_number(mesh, MFY_OF_REGION, 0, other, more));
  }
  SAME(name, "material");
  SAME(word, "air");
  HOLDS(view, MFY_F64, 6, 1, 1, 2, 3, 4, 5, 6);
  NAMES("water", mfy_setting_text, mesh, MFY_OF_REGION, 0, "material");
}

int main(int argc, char **argv) {
  char path[4096];
  mfy_mesh *mesh;
  EXPECT(argc == 2);
  snprintf(path, sizeof path, "%s/tests/data/settings.cas", argv[1]);
  OK(mfy_read(path, NULL, &mesh));
  asks(mesh);
  sets(mesh);
  pointers_outlive_changes(mesh);
  OK(mfy_mesh_free(mesh));
  return 0;
}
