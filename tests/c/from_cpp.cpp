// The header is valid C++11, and its functions have C linkage.
#include "expect.h"

int main(int argc, char **argv) {
  EXPECT(argc == 2);
  mfy_mesh *mesh = nullptr;
  mfy_array xyz{};
  OK(mfy_read(argv[1], nullptr, &mesh));
  OK(mfy_mesh_coordinates(mesh, &xyz));
  EXPECT(xyz.rows == 17 && static_cast<const double *>(xyz.data)[48] == 1.5);
  OK(mfy_mesh_free(mesh));
}
