/* time_meshferry FILE                        reads it, and takes the views of its coordinates and cell nodes
 * time_meshferry FILE faces                  derives its face table
 * time_meshferry FILE OUT KEY VALUE          writes it with that option */
#include "../../c_examples/check.h"
#include "stopwatch.h"

int main(int argc, char **argv) {
  mfy_mesh *mesh;
  mfy_options *options;
  mfy_array xyz, types, nodes;
  double start = now();
  check(mfy_read(argv[1], NULL, &mesh));
  check(mfy_mesh_coordinates(mesh, &xyz));
  check(mfy_mesh_cells(mesh, &types, NULL, &nodes));
  if (argc > 2) start = now();
  if (argc == 3) check(mfy_mesh_faces(mesh, NULL, &nodes, NULL));
  if (argc == 5) {
    check(mfy_options_new(&options));
    check(mfy_options_set(options, argv[3], argv[4]));
    check(mfy_write(mesh, argv[2], options));
  }
  print_result(start, types.rows);
  return EXIT_SUCCESS;
}
