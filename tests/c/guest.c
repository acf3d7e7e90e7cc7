/* The library leaves its host alone. It takes the sample mesh and an HDF5 mesh, and must print nothing. */
#define _GNU_SOURCE
#include <fenv.h>
#include <hdf5.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include "expect.h"

enum { THREADS = 8 };

static void floating_point_state_is_kept(void) {
  FILE *file = fopen("guest.ugrid", "w");
  EXPECT(file && fputs("3 1 0 0 0 0 0\n0.1 0 0 1e300 nan 0 0 1e999 1\n1 2 3 1\n", file) >= 0 && fclose(file) == 0);
  const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  fesetround(FE_DOWNWARD);
  feclearexcept(FE_ALL_EXCEPT);
  /* Not every processor can trap. */
  const int enabled = feenableexcept(traps) == -1 ? 0 : traps;

  mfy_mesh *mesh;
  mfy_array xyz;
  OK(mfy_read("guest.ugrid", NULL, &mesh));
  OK(mfy_mesh_cell_geometry(mesh, NULL, NULL));
  OK(mfy_mesh_coordinates(mesh, &xyz));
  EXPECT(fegetround() == FE_DOWNWARD && fegetexcept() == enabled && fetestexcept(FE_ALL_EXCEPT) == 0);
  fesetenv(FE_DFL_ENV);
  EXPECT(*(const double *)xyz.data == 0.1);
  OK(mfy_mesh_free(mesh));
}

static herr_t host_handler(hid_t stack, void *calls) {
  (void)stack;
  ++*(int *)calls;
  return 0;
}

/* In a child, so that the library is the first to touch HDF5 and the exit can be watched. */
static void hdf5_keeps_its_handler_and_its_flush_at_exit(const char *path) {
  if (fork() == 0) {
    mfy_mesh *mesh;
    H5E_auto2_t handler;
    void *context;
    int calls = 0;
    OK(mfy_read(path, NULL, &mesh));
    EXPECT(H5Eget_auto2(H5E_DEFAULT, &handler, &context) >= 0 && handler != NULL);
    H5Eset_auto2(H5E_DEFAULT, host_handler, &calls);
    FAILS(mfy_mesh_read_fields(mesh, path, NULL), MFY_ERROR_UNSUPPORTED, "/results");
    OK(mfy_read(path, NULL, &mesh));
    EXPECT(calls == 0 && H5Fopen("absent.h5", H5F_ACC_RDONLY, H5P_DEFAULT) < 0 && calls == 1);
    hid_t left_open = H5Fcreate("guest.h5", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    EXPECT(H5Gcreate2(left_open, "saved", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT) >= 0);
    exit(EXIT_SUCCESS);
  }
  int status;
  EXPECT(wait(&status) > 0 && status == 0);
  hid_t file = H5Fopen("guest.h5", H5F_ACC_RDONLY, H5P_DEFAULT);
  EXPECT(file >= 0 && H5Lexists(file, "saved", H5P_DEFAULT) > 0 && H5Fclose(file) >= 0);
}

static void *query(void *mesh) {
  mfy_array faces;
  SAME(mfy_last_error(), "");
  OK(mfy_mesh_cell_faces(mesh, NULL, &faces));
  FAILS(mfy_patch_faces(mesh, 99, NULL), MFY_ERROR_ARGUMENT, "no patch 99");
  return (void *)faces.data;
}

static void threads_share_one_mesh(const char *path) {
  mfy_mesh *mesh;
  pthread_t threads[THREADS];
  void *views[THREADS];
  OK(mfy_read(path, NULL, &mesh));
  for (int i = 0; i < THREADS; i++) EXPECT(pthread_create(&threads[i], NULL, query, mesh) == 0);
  for (int i = 0; i < THREADS; i++) EXPECT(pthread_join(threads[i], &views[i]) == 0 && views[i] == views[0]);
  SAME(mfy_last_error(), "");
  OK(mfy_mesh_free(mesh));
}

static const char *const FILES[THREADS] = {"0.msh",       "1.cgns", "2.cgns",   "3.adf",
                                           "4.lb8.ugrid", "5.grd",  "6.msh.gz", "7.cgns"};
enum { SIDE = 160 };

/* Rows of squares, enough for the library to start threads of its own. */
static void write_sheet(const char *path, int32_t rows) {
  static double xy[2 * SIDE * SIDE][2];
  static int32_t quads[2 * SIDE * SIDE][4];
  for (int32_t node = 0; node < (rows + 1) * SIDE; node++) xy[node][0] = node % SIDE, xy[node][1] = node / SIDE;
  for (int32_t cell = 0; cell < rows * (SIDE - 1); cell++) {
    const int32_t node = cell + cell / (SIDE - 1), corners[4] = {node, node + 1, node + SIDE + 1, node + SIDE};
    memcpy(quads[cell], corners, sizeof corners);
  }
  mfy_builder *builder;
  mfy_mesh *mesh;
  OK(mfy_builder_new(2, 0, &builder));
  OK(mfy_builder_set_coordinates(builder, &(mfy_array){xy, (rows + 1) * SIDE, 2, MFY_F64}));
  OK(mfy_builder_add_cells(builder, MFY_QUAD_4, &(mfy_array){quads, rows * (SIDE - 1), 4, MFY_I32}));
  OK(mfy_builder_finish(builder, NULL, &mesh));
  OK(mfy_write(mesh, path, NULL));
  OK(mfy_mesh_free(mesh));
  OK(mfy_builder_free(builder));
}

static void *read_sheet(void *index) {
  const int64_t rows = 300 + (intptr_t)index;
  for (int round = 0; round < 3; round++) {
    mfy_mesh *mesh;
    OK(mfy_read(FILES[(intptr_t)index], NULL, &mesh));
    GIVES(int64_t, rows * (SIDE - 1), mfy_mesh_cell_count, mesh);
    GIVES(int64_t, rows * SIDE + (rows + 1) * (SIDE - 1), mfy_mesh_face_count, mesh);
    OK(mfy_mesh_free(mesh));
  }
  return NULL;
}

static void threads_and_a_child_read_files(void) {
  pthread_t threads[THREADS];
  EXPECT(setenv("MESHFERRY_THREADS", "4", 1) == 0);
  for (int i = 0; i < THREADS; i++) write_sheet(FILES[i], 300 + i);
  for (intptr_t i = 0; i < THREADS; i++) EXPECT(pthread_create(&threads[i], NULL, read_sheet, (void *)i) == 0);
  for (int i = 0; i < THREADS; i++) EXPECT(pthread_join(threads[i], NULL) == 0);
  if (fork() == 0) {
    alarm(100);
    for (intptr_t i = 0; i < THREADS; i++) read_sheet((void *)i);
    exit(EXIT_SUCCESS);
  }
  int status;
  EXPECT(wait(&status) > 0 && status == 0);
}

/* The host's open file and dataset outlast our reads and writes. */
static void hdf5_keeps_its_data(void) {
  const hsize_t size = 3;
  int before[3] = {4, 5, 6}, after[3] = {0};
  hid_t file = H5Fcreate("guest.h5", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT), space = H5Screate_simple(1, &size, NULL);
  hid_t data = H5Dcreate2(file, "state", H5T_NATIVE_INT, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
  EXPECT(H5Dwrite(data, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, before) >= 0);
  write_sheet(FILES[1], 301);
  read_sheet((void *)1);
  EXPECT(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE | H5F_OBJ_GROUP | H5F_OBJ_DATASET) == 2);
  EXPECT(H5Dread(data, H5T_NATIVE_INT, H5S_ALL, H5S_ALL, H5P_DEFAULT, after) >= 0 && after[2] == 6);
  EXPECT(H5Dclose(data) >= 0 && H5Sclose(space) >= 0 && H5Fclose(file) >= 0);
}

int main(int argc, char **argv) {
  EXPECT(argc == 3);
  floating_point_state_is_kept();
  threads_share_one_mesh(argv[1]);
  hdf5_keeps_its_handler_and_its_flush_at_exit(argv[2]);
  hdf5_keeps_its_data();
  threads_and_a_child_read_files();
  return EXIT_SUCCESS;
}
