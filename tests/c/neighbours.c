/* Links the static library ahead of libm and, with OTHER_ARCHIVE, beside another one of Rust's. */
#include <math.h>

#include "expect.h"

int other_catches_a_panic(void);

int main(int argc, char **argv) {
  mfy_mesh *mesh;
  OK(mfy_read(argv[1], NULL, &mesh));
  GIVES(int64_t, 33, mfy_mesh_face_count, mesh);
  EXPECT(ceilf(argc + 0.5f) == 3 && floor(argc + 0.5) == 2 && fmod(7, argc) == 1);
#ifdef OTHER_ARCHIVE
  EXPECT(other_catches_a_panic());
#endif
  return mfy_mesh_free(mesh);
}
