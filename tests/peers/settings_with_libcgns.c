/* Prints the first data set of a file's first boundary condition, and adds a second that has its first array. */
#include <cgnslib.h>
#include <stdio.h>

#define OK(call) \
  if (call) cg_error_exit()

int main(int argc, char **argv) {
  int file, count, rank, added;
  char name[33];
  double values[64];
  cgsize_t size;
  CGNS_ENUMT(DataType_t) type;
  if (argc != 2) return 1;
  OK(cg_open(argv[1], CG_MODE_MODIFY, &file));
  OK(cg_goto(file, 1, "Zone_t", 1, "ZoneBC_t", 1, "BC_t", 1, "BCDataSet_t", 1, "BCData_t", CGNS_ENUMV(Dirichlet), "end"));
  OK(cg_narrays(&count));
  for (int array = count; array > 0; array--) {
    OK(cg_array_info(array, name, &type, &rank, &size));
    if (rank != 1 || size > 64) return 1;
    OK(cg_array_read_as(array, CGNS_ENUMV(RealDouble), values));
    printf("%s %d %g\n", name, (int)size, values[0]);
  }
  OK(cg_dataset_write(file, 1, 1, 1, "Theirs", CGNS_ENUMV(BCWallViscousHeatFlux), &added));
  OK(cg_bcdata_write(file, 1, 1, 1, added, CGNS_ENUMV(Neumann)));
  OK(cg_goto(file, 1, "Zone_t", 1, "ZoneBC_t", 1, "BC_t", 1, "BCDataSet_t", added, "BCData_t", CGNS_ENUMV(Neumann), "end"));
  OK(cg_array_write("Density", CGNS_ENUMV(RealDouble), 1, &size, values));
  OK(cg_close(file));
  return 0;
}
