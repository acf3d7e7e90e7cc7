/* read_blocks FILE: reads a CGNS file as a multi-block solver does, one structured zone at a time. */
#include "check.h"

/* The library counts from 0, and this solver from 1. */
static void print_range(const mfy_array *range) {
  int32_t ends[6];
  if (range->rows == 0) {
    printf("a list of points");
    return;
  }
  check(mfy_copy_i32(range, 1, ends, 6));
  for (int axis = 0; axis < range->columns; axis++)
    printf("%s%d:%d", axis ? "," : "", ends[axis], ends[range->columns + axis]);
}

static void print_boundaries(const mfy_zone *zone) {
  int64_t count;
  check(mfy_zone_boundary_count(zone, &count));
  for (int64_t i = 0; i < count; i++) {
    const char *name, *type;
    mfy_array range;
    check(mfy_zone_boundary_name(zone, i, &name));
    check(mfy_zone_boundary_type_name(zone, i, &type));
    check(mfy_zone_boundary_points(zone, i, NULL, &range, NULL));
    printf("  boundary %s, %s, on ", name, type);
    print_range(&range);
    printf("\n");
  }
}

static void print_connections(const mfy_zone *zone) {
  int64_t count;
  check(mfy_zone_connection_count(zone, &count));
  for (int64_t i = 0; i < count; i++) {
    const char *donor;
    mfy_array range, donor_range, transform;
    check(mfy_zone_connection_transform(zone, i, &transform));
    if (transform.rows == 0) continue; /* overset, mismatched, or given point by point */
    check(mfy_zone_connection_donor(zone, i, &donor));
    check(mfy_zone_connection_points(zone, i, NULL, &range, NULL));
    check(mfy_zone_connection_donor_points(zone, i, NULL, &donor_range, NULL));
    printf("  ");
    print_range(&range);
    printf(" meets %s at ", donor);
    print_range(&donor_range);
    printf(", transform");
    for (int64_t axis = 0; axis < transform.rows; axis++) printf(" %d", ((const int32_t *)transform.data)[axis]);
    printf("\n");
  }
}

static void print_block(const mfy_zone *zone) {
  const char *name;
  int64_t n[3], fields;
  mfy_array xyz;
  check(mfy_zone_name(zone, &name));
  check(mfy_zone_sizes(zone, NULL, n, NULL));
  check(mfy_zone_field_count(zone, &fields));
  /* x(i, j, k) is x[i + n[0] * (j + n[1] * k)]. */
  double *x = malloc((size_t)(n[0] * n[1] * n[2] + 1) * sizeof *x);
  check(mfy_zone_coordinates(zone, &xyz));
  check(mfy_copy_column_f64(&xyz, 0, x, n[0] * n[1] * n[2]));
  printf("%s: %lld x %lld x %lld, %lld fields", name, (long long)n[0], (long long)n[1], (long long)n[2],
         (long long)fields);
  if (xyz.rows > 0) printf(", x from %g to %g", x[0], x[n[0] - 1]);
  printf("\n");
  free(x);
  print_boundaries(zone);
  print_connections(zone);
}

int main(int argc, char **argv) {
  if (argc != 2) {
    fprintf(stderr, "usage: read_blocks FILE\n");
    return 2;
  }
  mfy_tree *tree;
  int64_t base_count, zone_count;
  check(mfy_tree_open(argv[1], NULL, &tree));
  int64_t *bases = children(tree, MFY_TREE_ROOT, "CGNSBase_t", &base_count);
  for (int64_t base = 0; base < base_count; base++) {
    int64_t *zones = children(tree, bases[base], "Zone_t", &zone_count);
    for (int64_t i = 0; i < zone_count; i++) {
      mfy_zone *zone;
      int32_t is_structured;
      check(mfy_tree_read_zone(tree, zones[i], NULL, &zone));
      print_warnings();
      check(mfy_zone_is_structured(zone, &is_structured));
      if (is_structured) print_block(zone);
      check(mfy_zone_free(zone));
    }
    free(zones);
  }
  free(bases);
  check(mfy_tree_free(tree));
  return 0;
}
