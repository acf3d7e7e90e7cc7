/* acoustics MESH SERIES STEPS: a pulse of sound between rigid walls, by upwind finite volumes, with a restart file at
 * every step. Run again after a kill, it goes on from the last step that was finished, and ends with the same bits.
 *
 * Its state is the field Q at cells, with the pressure and the velocity, and the impulse that each patch has taken. */
#include <math.h>
#include <string.h>

#include "check.h"

enum { VARIABLES = 4 };

static mfy_mesh *mesh;
static int64_t cell_count, face_count, patch_count;
static const int32_t (*face_cells)[2];
static const double (*areas)[3], *volumes;
static double (*q)[VARIABLES], (*change)[VARIABLES], *impulse; /* `impulse` is by face. */

static void *zeros(int64_t count, size_t size) {
  void *memory = calloc((size_t)count + 1, size);
  if (!memory) exit(EXIT_FAILURE);
  return memory;
}

static double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/* A step that lets sound cross a fraction of the smallest cell. */
static double stable_step(void) {
  double step = INFINITY;
  for (int64_t face = 0; face < face_count; face++) {
    for (int side = 0; side < 2 && face_cells[face][side] >= 0; side++) {
      step = fmin(step, 0.1 * volumes[face_cells[face][side]] / sqrt(dot(areas[face], areas[face])));
    }
  }
  return step;
}

static void advance(double step) {
  memset(change, 0, (size_t)cell_count * sizeof *change);
  for (int64_t face = 0; face < face_count; face++) {
    const int32_t owner = face_cells[face][0], neighbour = face_cells[face][1];
    const double size = sqrt(dot(areas[face], areas[face]));
    /* A wall mirrors its cell. */
    const double p = q[owner][0], u = dot(q[owner] + 1, areas[face]) / size;
    const double p_across = neighbour < 0 ? p : q[neighbour][0];
    const double u_across = neighbour < 0 ? -u : dot(q[neighbour] + 1, areas[face]) / size;
    const double pressure = (p + p_across + u - u_across) / 2, velocity = (u + u_across + p - p_across) / 2;
    for (int i = 0; i < VARIABLES; i++) {
      const double flux = i == 0 ? velocity * size : pressure * areas[face][i - 1];
      change[owner][i] -= flux;
      if (neighbour >= 0) change[neighbour][i] += flux;
    }
    impulse[face] += step * pressure;
  }
  for (int64_t cell = 0; cell < cell_count; cell++) {
    for (int i = 0; i < VARIABLES; i++) q[cell][i] += step * change[cell][i] / volumes[cell];
  }
}

static void add_state_to_mesh(void) {
  check(mfy_mesh_add_field(mesh, "Q", MFY_AT_CELLS, 0, NULL, &(mfy_array){q, cell_count, VARIABLES, MFY_F64}));
  for (int64_t patch = 0; patch < patch_count; patch++) {
    mfy_array faces;
    check(mfy_patch_faces(mesh, patch, &faces));
    double *values = zeros(faces.rows, sizeof *values);
    for (int64_t row = 0; row < faces.rows; row++) values[row] = impulse[((const int32_t *)faces.data)[row]];
    check(mfy_mesh_add_field(mesh, "Impulse", MFY_AT_FACES, 0, &faces, &(mfy_array){values, faces.rows, 1, MFY_F64}));
    free(values);
  }
}

static void restart_from(const char *path) {
  int64_t field;
  mfy_array view;
  check(mfy_mesh_read_fields(mesh, path, NULL));
  check(mfy_mesh_find_field(mesh, "Q", MFY_AT_CELLS, &field));
  check(mfy_field_values(mesh, field, NULL, &view));
  check(mfy_copy_f64(&view, q[0], cell_count * VARIABLES));
  for (int64_t patch = 0; patch < patch_count; patch++) {
    check(mfy_patch_faces(mesh, patch, &view));
    double *values = zeros(view.rows, sizeof *values);
    check(mfy_mesh_find_field(mesh, "Impulse", MFY_AT_FACES, &field));
    check(mfy_patch_values(mesh, patch, field, values, view.rows));
    for (int64_t row = 0; row < view.rows; row++) impulse[((const int32_t *)view.data)[row]] = values[row];
    free(values);
  }
}

int main(int argc, char **argv) {
  mfy_array pairs, vectors, sizes, centres;
  if (argc != 4) {
    fprintf(stderr, "usage: acoustics MESH SERIES STEPS\n");
    return 2;
  }
  check(mfy_read(argv[1], NULL, &mesh));
  check(mfy_mesh_patch_count(mesh, &patch_count));
  check(mfy_mesh_faces(mesh, NULL, NULL, &pairs));
  check(mfy_mesh_face_geometry(mesh, &vectors, NULL));
  check(mfy_mesh_cell_geometry(mesh, &sizes, &centres));
  if (centres.columns != 3) {
    fprintf(stderr, "the mesh needs three coordinates\n");
    return 2;
  }
  cell_count = sizes.rows, face_count = pairs.rows;
  face_cells = (const int32_t(*)[2])pairs.data, areas = (const double(*)[3])vectors.data, volumes = sizes.data;
  q = zeros(cell_count, sizeof *q), change = zeros(cell_count, sizeof *change);
  impulse = zeros(face_count, sizeof *impulse);
  for (int64_t cell = 0; cell < cell_count; cell++) {
    const double *centre = (const double *)centres.data + 3 * cell;
    q[cell][0] = exp(-4 * dot(centre, centre));
  }

  mfy_series *series;
  int64_t done;
  check(mfy_series_resume(argv[2], NULL, &series));
  check(mfy_series_step_count(series, &done));
  if (done > 0) restart_from(argv[2]);
  fprintf(stderr, "starting after step %lld\n", (long long)done);
  const double step = stable_step();
  for (int64_t number = done + 1; number <= atoi(argv[3]); number++) {
    advance(step);
    add_state_to_mesh();
    check(mfy_series_write_mesh(series, mesh, (double)number * step, number));
    print_warnings();
  }

  /* In hexadecimal, which shows every bit. */
  for (int64_t cell = 0; cell < cell_count; cell++) printf("%a %a %a %a\n", q[cell][0], q[cell][1], q[cell][2], q[cell][3]);
  for (int64_t patch = 0; patch < patch_count; patch++) {
    check(mfy_patch_faces(mesh, patch, &pairs));
    for (int64_t row = 0; row < pairs.rows; row++) printf("%a\n", impulse[((const int32_t *)pairs.data)[row]]);
  }
  free(q), free(change), free(impulse);
  check(mfy_series_free(series));
  check(mfy_mesh_free(mesh));
  return 0;
}
