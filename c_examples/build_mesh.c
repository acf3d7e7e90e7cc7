/* Makes a mesh from a solver's own arrays, and writes it: a channel of two cubes. */
#include "check.h"

static const double xyz[12][3] = {{0, 0, 0}, {0, 1, 0}, {0, 1, 1}, {0, 0, 1}, {1, 0, 0}, {1, 1, 0},
                                  {1, 1, 1}, {1, 0, 1}, {2, 0, 0}, {2, 1, 0}, {2, 1, 1}, {2, 0, 1}};
/* These arrays count from 1. A patch's faces may run either way round. */
static const int32_t hexahedra[2][8] = {{1, 2, 3, 4, 5, 6, 7, 8}, {5, 6, 7, 8, 9, 10, 11, 12}};
static const int32_t inlet[1][4] = {{1, 2, 3, 4}};
static const int32_t outlet[1][4] = {{9, 10, 11, 12}};
static const int32_t walls[8][4] = {{1, 2, 6, 5},  {2, 3, 7, 6},   {3, 4, 8, 7},   {4, 1, 5, 8},
                                    {5, 6, 10, 9}, {6, 7, 11, 10}, {7, 8, 12, 11}, {8, 5, 9, 12}};

int main(int argc, char **argv) {
  if (argc != 2) {
    fprintf(stderr, "usage: %s OUT\n", argv[0]);
    return EXIT_FAILURE;
  }
  mfy_builder *builder;
  check(mfy_builder_new(3, 1, &builder));
  check(mfy_builder_set_coordinates(builder, &(mfy_array){xyz, 12, 3, MFY_F64}));
  check(mfy_builder_add_cells(builder, MFY_HEXA_8, &(mfy_array){hexahedra, 2, 8, MFY_I32}));
  check(mfy_builder_add_patch(builder, "inlet", 1, MFY_PATCH_INLET, NULL, &(mfy_array){inlet, 1, 4, MFY_I32}));
  check(mfy_builder_add_patch(builder, "outlet", 2, MFY_PATCH_OUTLET, NULL, &(mfy_array){outlet, 1, 4, MFY_I32}));
  check(mfy_builder_add_patch(builder, "walls", 3, MFY_PATCH_WALL, NULL, &(mfy_array){walls, 8, 4, MFY_I32}));

  mfy_mesh *mesh;
  check(mfy_builder_finish(builder, NULL, &mesh));
  check(mfy_builder_free(builder));
  check(mfy_write(mesh, argv[1], NULL));
  print_warnings();
  check(mfy_mesh_free(mesh));
  return EXIT_SUCCESS;
}
