/* time_series MESH SERIES STEPS: lets a temperature decay in every cell, and writes each step to a CGNS series.
 * Run again with more steps, or after a kill, it goes on from the last step that was finished. */
#include "check.h"

int main(int argc, char **argv) {
  if (argc != 4) {
    fprintf(stderr, "usage: time_series MESH SERIES STEPS\n");
    return 2;
  }
  mfy_mesh *mesh;
  mfy_series *series;
  int64_t cells, done;
  double time = 0;
  check(mfy_read(argv[1], NULL, &mesh));
  check(mfy_mesh_cell_count(mesh, &cells));
  double *temperature = malloc((size_t)cells * sizeof *temperature);
  for (int64_t cell = 0; cell < cells; cell++) temperature[cell] = 400;

  check(mfy_series_resume(argv[2], NULL, &series));
  check(mfy_series_step_count(series, &done));
  if (done > 0) {
    int64_t field;
    mfy_array values;
    check(mfy_series_step(series, done - 1, &time, NULL));
    check(mfy_mesh_read_fields(mesh, argv[2], NULL));
    check(mfy_mesh_find_field(mesh, "Temperature", MFY_AT_CELLS, &field));
    check(mfy_field_values(mesh, field, NULL, &values));
    check(mfy_copy_f64(&values, temperature, cells));
  }

  for (int64_t step = done + 1; step <= atoi(argv[3]); step++) {
    time += 0.5;
    for (int64_t cell = 0; cell < cells; cell++) temperature[cell] += (300 - temperature[cell]) / 2;
    mfy_array values = {temperature, cells, 1, MFY_F64};
    check(mfy_mesh_add_field(mesh, "Temperature", MFY_AT_CELLS, 0, NULL, &values));
    check(mfy_series_write_mesh(series, mesh, time, step));
    print_warnings();
    printf("step %lld, time %g: %g K\n", (long long)step, time, temperature[0]);
  }
  free(temperature);
  check(mfy_series_free(series));
  check(mfy_mesh_free(mesh));
  return 0;
}
