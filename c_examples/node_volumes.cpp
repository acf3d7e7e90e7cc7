// node_volumes MESH RESULT: shares each cell's volume among its nodes, and writes the mesh with that field.
#include <iostream>
#include <meshferry.hpp>

int main(int argc, char **argv) try {
  if (argc != 3) throw std::runtime_error("usage: node_volumes MESH RESULT");
  auto mesh = meshferry::Mesh::read(argv[1]);
  for (const auto &patch : mesh.patches()) std::cout << patch.name() << ": " << patch.face_count() << " faces\n";

  const meshferry::Lists cells = mesh.cell_nodes();
  const meshferry::Span<double> volumes = mesh.cell_volumes();
  std::vector<double> shares(mesh.node_count());
  for (int64_t cell = 0; cell < cells.size(); cell++) {
    for (int32_t node : cells[cell]) shares[node] += volumes[cell] / cells[cell].rows();
  }
  mesh.add_field("NodeVolume", MFY_AT_NODES, shares);
  mesh.write(argv[2], {{"precision", "single"}});
  std::cout << "the first node has " << shares[0] << '\n';
} catch (const std::exception &error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
