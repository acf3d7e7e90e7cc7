/* Writes a structured block with a boundary and a solution to the CGNS file that the argument names. */
#include "check.h"

enum { NI = 3, NJ = 2, NK = 2 };

int main(int argc, char **argv) {
  double points[NK][NJ][NI][3], density[NK - 1][NJ - 1][NI - 1] = {{{1.2, 1.3}}};
  for (int k = 0; k < NK; k++) {
    for (int j = 0; j < NJ; j++) {
      for (int i = 0; i < NI; i++) points[k][j][i][0] = i, points[k][j][i][1] = j, points[k][j][i][2] = k;
    }
  }
  const mfy_array xyz = {points, NI * NJ * NK, 3, MFY_F64}, values = {density, NI - 1, 1, MFY_F64};
  mfy_zone *zone;
  mfy_tree *tree;
  int64_t base;

  check(mfy_zone_new("Wing", 3, (int64_t[]){NI, NJ, NK}, 1, &zone));
  check(mfy_zone_set_coordinates(zone, NULL, &xyz));
  check(mfy_zone_add_boundary(zone, "floor", MFY_PATCH_WALL, NULL, NULL, (int64_t[]){1, 1, 1, NI, NJ, 1}));
  check(mfy_zone_add_field(zone, "Density", MFY_AT_CELLS, NULL, &values));

  check(mfy_tree_new(NULL, &tree));
  check(mfy_tree_add(tree, MFY_TREE_ROOT, "Base", "CGNSBase_t", MFY_I32, 1, (int64_t[]){2}, (int32_t[]){3, 3}, &base));
  check(mfy_tree_add_zone(tree, base, zone, NULL, NULL));
  check(mfy_tree_save(tree, argv[argc - 1], NULL));

  check(mfy_zone_free(zone));
  check(mfy_tree_free(tree));
  return EXIT_SUCCESS;
}
