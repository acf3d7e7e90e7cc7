/* The README's example. It converts duct.ugrid in the current folder. */
#include <meshferry.h>
#include <stdio.h>

int main(void) {
  mfy_mesh *mesh;
  if (mfy_read("duct.ugrid", NULL, &mesh) != MFY_OK) {
    fprintf(stderr, "%s\n", mfy_last_error());
    return 1;
  }
  mfy_array xyz, tets, face_cells;
  mfy_mesh_coordinates(mesh, &xyz);                        /* double, nodes x 3 */
  mfy_mesh_cells_of_type(mesh, MFY_TETRA_4, NULL, &tets);  /* int32_t, tetrahedra x 4 */
  mfy_mesh_faces(mesh, NULL, NULL, &face_cells);           /* int32_t, faces x 2 */
  mfy_write(mesh, "duct.msh", NULL);
  mfy_mesh_free(mesh);
  printf("%d nodes, %d tetrahedra, %d faces\n", (int)xyz.rows, (int)tets.rows, (int)face_cells.rows);
  return 0;
}
