/* Reads a mesh in any format, and lists its boundaries with their areas. */
#include <math.h>

#include "check.h"

static double patch_area(const mfy_mesh *mesh, int64_t patch) {
  mfy_array faces, vectors;
  check(mfy_patch_faces(mesh, patch, &faces));
  check(mfy_mesh_face_geometry(mesh, &vectors, NULL));

  double area = 0;
  for (int64_t i = 0; i < faces.rows; i++) {
    int64_t face = ((const int32_t *)faces.data)[i];
    if (face < 0) continue; /* The file lists it, but no cell has it. */
    const double *vector = (const double *)vectors.data + face * vectors.columns;
    double square = 0;
    for (int axis = 0; axis < vectors.columns; axis++) square += vector[axis] * vector[axis];
    area += sqrt(square);
  }
  return area;
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fprintf(stderr, "usage: %s MESH\n", argv[0]);
    return EXIT_FAILURE;
  }
  mfy_mesh *mesh;
  check(mfy_read(argv[1], NULL, &mesh));
  print_warnings();

  int64_t nodes, cells, patches;
  check(mfy_mesh_node_count(mesh, &nodes));
  check(mfy_mesh_cell_count(mesh, &cells));
  check(mfy_mesh_patch_count(mesh, &patches));
  printf("%lld nodes, %lld cells\n", (long long)nodes, (long long)cells);

  for (int64_t patch = 0; patch < patches; patch++) {
    const char *name, *kind_name;
    int32_t kind;
    int64_t faces;
    check(mfy_patch_name(mesh, patch, &name));
    check(mfy_patch_kind(mesh, patch, &kind));
    check(mfy_patch_kind_name(kind, &kind_name));
    check(mfy_patch_face_count(mesh, patch, &faces));
    printf("%s: %s, %lld faces, area %g\n", name, kind_name, (long long)faces, patch_area(mesh, patch));
  }
  check(mfy_mesh_free(mesh));
  return EXIT_SUCCESS;
}
