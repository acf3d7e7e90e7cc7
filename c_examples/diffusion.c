/* diffusion MESH RESULT.cgns PATCH=VALUE...
 *
 * Solves steady heat conduction by finite volumes, on cells of any shape. The named patches have fixed temperatures,
 * and the others are insulated. A face's flux has a part along the line between the centres on its two sides, which is
 * solved for, and a rest, which comes from the gradients of the previous sweep. */
#include <string.h>

#include "check.h"

typedef struct {
  int32_t owner, neighbour; /* The neighbour is -1 on the boundary. */
  int is_fixed;
  double temperature; /* If it is fixed. */
  double span[3];     /* From the owner's centre to the neighbour's, or to the face. */
  double conductance; /* The area vector is conductance * span + rest. */
  double rest[3];
} Face;

static Face *faces;
static int64_t face_count, cell_count;

static void *zeros(int64_t count, size_t size) {
  void *memory = calloc((size_t)count, size);
  if (!memory) exit(EXIT_FAILURE);
  return memory;
}

static double dot(const double *a, const double *b, int64_t length) {
  double sum = 0;
  for (int64_t i = 0; i < length; i++) sum += a[i] * b[i];
  return sum;
}

static const double *row(mfy_array view, int64_t index) { return (const double *)view.data + index * view.columns; }

static void fix_patch(const mfy_mesh *mesh, const char *name, double temperature) {
  int64_t patch;
  mfy_array ids;
  check(mfy_mesh_find_patch(mesh, name, &patch));
  check(mfy_patch_faces(mesh, patch, &ids));
  for (int64_t i = 0; i < ids.rows; i++) {
    int32_t face = ((const int32_t *)ids.data)[i];
    if (face < 0 || faces[face].neighbour >= 0) continue; /* Not on the boundary. */
    faces[face].is_fixed = 1;
    faces[face].temperature = temperature;
  }
}

static void measure(const mfy_mesh *mesh) {
  mfy_array areas, face_centres, centres;
  check(mfy_mesh_face_geometry(mesh, &areas, &face_centres));
  check(mfy_mesh_cell_geometry(mesh, NULL, &centres));
  for (int64_t f = 0; f < face_count; f++) {
    Face *face = &faces[f];
    const double *area = row(areas, f);
    const double *end = face->neighbour < 0 ? row(face_centres, f) : row(centres, face->neighbour);
    for (int i = 0; i < areas.columns; i++) face->span[i] = end[i] - row(centres, face->owner)[i];
    const double conductance = dot(area, area, areas.columns) / dot(area, face->span, areas.columns);
    const int conducts = face->neighbour >= 0 || face->is_fixed;
    if (conducts) face->conductance = conductance;
    for (int i = 0; i < areas.columns; i++) {
      if (conducts) face->rest[i] = area[i] - conductance * face->span[i];
      else face->span[i] = area[i] / conductance; /* Straight out, the temperature does not change. */
    }
  }
}

static double rise(const Face *face, const double *t) {
  if (face->neighbour >= 0) return t[face->neighbour] - t[face->owner];
  return face->is_fixed ? face->temperature - t[face->owner] : 0;
}

/* A least-squares fit to the rises across each cell's faces. */
static void find_gradients(const double *t, double (*gradients)[3]) {
  double(*systems)[3][4] = zeros(cell_count, sizeof *systems);
  for (const Face *face = faces; face < faces + face_count; face++) {
    const double terms[4] = {face->span[0], face->span[1], face->span[2], rise(face, t)};
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 4; j++) {
        const double term = terms[i] * terms[j] / dot(terms, terms, 3);
        systems[face->owner][i][j] += term;
        if (face->neighbour >= 0) systems[face->neighbour][i][j] += term;
      }
    }
  }
  for (int64_t cell = 0; cell < cell_count; cell++) {
    double(*a)[4] = systems[cell];
    for (int pivot = 0; pivot < 3; pivot++) {
      a[pivot][pivot] += 1e-14; /* A 2D mesh says nothing of the third direction. */
      for (int i = 0; i < 3; i++) {
        const double factor = i == pivot ? 0 : a[i][pivot] / a[pivot][pivot];
        for (int j = 0; j < 4; j++) a[i][j] -= factor * a[pivot][j];
      }
    }
    for (int i = 0; i < 3; i++) gradients[cell][i] = a[i][3] / a[i][i];
  }
  free(systems);
}

/* The heat that each cell gains. */
static void find_imbalance(const double *t, double *gains) {
  double(*gradients)[3] = zeros(cell_count, sizeof *gradients);
  find_gradients(t, gradients);
  memset(gains, 0, (size_t)cell_count * sizeof *gains);
  for (const Face *face = faces; face < faces + face_count; face++) {
    const int32_t other = face->neighbour < 0 ? face->owner : face->neighbour;
    const double flux = face->conductance * rise(face, t) +
                        (dot(face->rest, gradients[face->owner], 3) + dot(face->rest, gradients[other], 3)) / 2;
    gains[face->owner] += flux;
    if (face->neighbour >= 0) gains[other] -= flux;
  }
  free(gradients);
}

/* Conjugate gradients on the conductances, until most of the imbalance is gone. */
static void correct(double *t, double *gains) {
  double *direction = zeros(cell_count, sizeof *direction), *losses = zeros(cell_count, sizeof *losses);
  double norm = dot(gains, gains, cell_count), turn = 0;
  for (const double goal = 1e-4 * norm; norm > goal;) {
    for (int64_t cell = 0; cell < cell_count; cell++) {
      direction[cell] = gains[cell] + turn * direction[cell];
      losses[cell] = 0;
    }
    for (const Face *face = faces; face < faces + face_count; face++) {
      const double drop = direction[face->owner] - (face->neighbour < 0 ? 0 : direction[face->neighbour]);
      losses[face->owner] += face->conductance * drop;
      if (face->neighbour >= 0) losses[face->neighbour] -= face->conductance * drop;
    }
    const double step = norm / dot(direction, losses, cell_count);
    for (int64_t cell = 0; cell < cell_count; cell++) {
      t[cell] += 0.7 * step * direction[cell]; /* Under-relaxed, for skewed cells. */
      gains[cell] -= step * losses[cell];
    }
    turn = dot(gains, gains, cell_count) / norm;
    norm *= turn;
  }
  free(direction);
  free(losses);
}

static int solve(double *t) {
  double *gains = zeros(cell_count, sizeof *gains);
  find_imbalance(t, gains);
  const double goal = 1e-24 * dot(gains, gains, cell_count);
  for (int sweep = 0; sweep < 1000 && dot(gains, gains, cell_count) > goal; sweep++) {
    correct(t, gains);
    find_imbalance(t, gains);
  }
  const int has_converged = dot(gains, gains, cell_count) <= goal;
  free(gains);
  return has_converged;
}

static int fail(const char *message) {
  fprintf(stderr, "%s\n", message);
  return EXIT_FAILURE;
}

int main(int argc, char **argv) {
  if (argc < 4) return fail("usage: diffusion MESH RESULT.cgns PATCH=VALUE...");
  mfy_mesh *mesh;
  mfy_array pairs;
  check(mfy_read(argv[1], NULL, &mesh));
  check(mfy_mesh_cell_count(mesh, &cell_count));
  check(mfy_mesh_faces(mesh, NULL, NULL, &pairs));
  face_count = pairs.rows;
  faces = zeros(face_count, sizeof *faces);
  for (int64_t f = 0; f < face_count; f++) {
    faces[f].owner = ((const int32_t *)pairs.data)[2 * f];
    faces[f].neighbour = ((const int32_t *)pairs.data)[2 * f + 1];
  }
  for (int i = 3; i < argc; i++) {
    char *sign = strrchr(argv[i], '=');
    if (!sign) return fail("expected PATCH=VALUE");
    *sign = '\0';
    fix_patch(mesh, argv[i], atof(sign + 1));
  }
  measure(mesh);

  double *temperature = zeros(cell_count, sizeof *temperature);
  if (!solve(temperature)) return fail("no convergence");
  check(mfy_mesh_add_field(mesh, "Temperature", MFY_AT_CELLS, 0, NULL, &(mfy_array){temperature, cell_count, 1, MFY_F64}));
  check(mfy_write(mesh, argv[2], NULL));
  print_warnings();
  check(mfy_mesh_free(mesh));
  free(temperature);
  free(faces);
  return EXIT_SUCCESS;
}
