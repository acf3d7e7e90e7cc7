/* annotate_tree IN OUT: lists the zones of a CGNS file with their length units, adds gravity to each base that
 * has none, and saves the tree with everything else as it was. */
#include <string.h>

#include "check.h"

static void describe_zone(mfy_tree *tree, int64_t zone) {
  const char *name;
  int64_t sizes[9], units;
  char text[256] = "\nunknown\n";
  check(mfy_tree_name(tree, zone, &name));
  check(mfy_tree_read(tree, zone, MFY_I64, sizes, 9));
  check(mfy_tree_in_force(tree, zone, "DimensionalUnits_t", &units));
  if (units >= 0) check(mfy_tree_read_text(tree, units, text, sizeof text, NULL));
  /* The units come a line each: mass, length, time, temperature and angle. */
  const char *length = text + strcspn(text, "\n") + 1;
  printf("%s: first size %lld, length unit %.*s\n", name, (long long)sizes[0], (int)strcspn(length, "\n"), length);
}

static void add_gravity(mfy_tree *tree, int64_t base) {
  int64_t dimensions[2], existing, gravity;
  double vector[3] = {0, 0, 0};
  check(mfy_tree_children(tree, base, "Gravity_t", NULL, 0, &existing));
  if (existing > 0) return;
  check(mfy_tree_read(tree, base, MFY_I64, dimensions, 2));
  if (dimensions[1] < 1 || dimensions[1] > 3) return;
  vector[dimensions[1] - 1] = -9.81;
  /* The standard fixes the name, and wants 4-byte reals. The library sees to both. */
  check(mfy_tree_add(tree, base, NULL, "Gravity_t", MFY_EMPTY, 0, NULL, NULL, &gravity));
  check(mfy_tree_add(tree, gravity, "GravityVector", "DataArray_t", MFY_F64, 1, &dimensions[1], vector, NULL));
}

int main(int argc, char **argv) {
  if (argc != 3) {
    fprintf(stderr, "usage: annotate_tree IN OUT\n");
    return 2;
  }
  mfy_tree *tree;
  int64_t base_count, zone_count;
  check(mfy_tree_open(argv[1], NULL, &tree));
  int64_t *bases = children(tree, MFY_TREE_ROOT, "CGNSBase_t", &base_count);
  for (int64_t base = 0; base < base_count; base++) {
    int64_t *zones = children(tree, bases[base], "Zone_t", &zone_count);
    for (int64_t zone = 0; zone < zone_count; zone++) describe_zone(tree, zones[zone]);
    free(zones);
    add_gravity(tree, bases[base]);
  }
  free(bases);
  check(mfy_tree_save(tree, argv[2], NULL));
  print_warnings();
  check(mfy_tree_free(tree));
  return 0;
}
