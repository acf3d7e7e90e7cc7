/* Fills the fixed arrays of an old solver, which counts from 1. A mesh that is too large for them is an error. */
#include "check.h"

enum { MAX_NODES = 1000, MAX_FACES = 5000 };
static float x[MAX_NODES];
static int32_t left[MAX_FACES], right[MAX_FACES];

int main(int argc, char **argv) {
  mfy_mesh *mesh;
  check(mfy_read(argv[argc - 1], NULL, &mesh));

  mfy_array xyz, face_cells;
  check(mfy_mesh_coordinates(mesh, &xyz));
  check(mfy_copy_column_f32(&xyz, 0, x, MAX_NODES));
  check(mfy_mesh_faces(mesh, NULL, NULL, &face_cells));
  check(mfy_copy_column_i32(&face_cells, 0, 1, left, MAX_FACES));
  check(mfy_copy_column_i32(&face_cells, 1, 1, right, MAX_FACES));
  check(mfy_mesh_free(mesh));

  printf("face 1 parts cells %d and %d; the last node is at x = %g\n", left[0], right[0], x[xyz.rows - 1]);
  return EXIT_SUCCESS;
}
