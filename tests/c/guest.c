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

int main(int argc, char **argv) {
  EXPECT(argc == 3);
  floating_point_state_is_kept();
  threads_share_one_mesh(argv[1]);
  hdf5_keeps_its_handler_and_its_flush_at_exit(argv[2]);
  return EXIT_SUCCESS;
}
