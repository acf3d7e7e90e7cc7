/* Reads a mesh, and writes it in the format that the second name gives. */
#include "check.h"

int main(int argc, char **argv) {
  if (argc != 3) {
    fprintf(stderr, "usage: %s IN OUT\n", argv[0]);
    return EXIT_FAILURE;
  }
  mfy_mesh *mesh;
  check(mfy_read(argv[1], NULL, &mesh));
  print_warnings();
  check(mfy_write(mesh, argv[2], NULL));
  print_warnings();
  check(mfy_mesh_free(mesh));
  return EXIT_SUCCESS;
}
