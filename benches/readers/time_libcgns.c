/* time_libcgns FILE: reads the first zone's coordinates and elements. */
#include <cgnslib.h>
#include <stdlib.h>

#include "stopwatch.h"

static void check(int status) {
  if (status != CG_OK) cg_error_exit();
}

int main(int argc, char **argv) {
  const double start = now();
  const cgsize_t one = 1;
  cgsize_t sizes[3], values;
  char name[] = "Coordinate?", zone[33];
  int file, sections;
  check(cg_open(argv[argc - 1], CG_MODE_READ, &file));
  check(cg_zone_read(file, 1, 1, zone, sizes));
  for (name[10] = 'X'; name[10] <= 'Z'; name[10]++) {
    check(cg_coord_read(file, 1, 1, name, RealDouble, &one, sizes, malloc(sizeof(double) * sizes[0])));
  }
  for (check(cg_nsections(file, 1, 1, &sections)); sections > 0; sections--) {
    check(cg_ElementDataSize(file, 1, 1, sections, &values));
    check(cg_elements_read(file, 1, 1, sections, malloc(sizeof(cgsize_t) * values), NULL));
  }
  print_result(start, sizes[1]);
  return EXIT_SUCCESS;
}
