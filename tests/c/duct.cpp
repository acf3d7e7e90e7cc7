// Serves the tests of the example solvers, on a duct from x = 0 to 3.
//   duct make N MESH   writes it with 18 N^3 uneven tetrahedra
//   duct error RESULT  prints how far a solver's field is from the exact solution
#include <algorithm>
#include <cmath>
#include <iostream>
#include <meshferry.hpp>
#include <random>

using namespace meshferry;

static Mesh make(int n) {
  const std::array<int, 3> sizes{3 * n, n, n}, strides{1, 3 * n + 1, (3 * n + 1) * (n + 1)};
  std::mt19937 random(1);
  std::vector<std::array<double, 3>> xyz;
  std::vector<std::array<int, 4>> tets;
  std::vector<std::array<int, 3>> inlet, outlet;
  for (int node = 0; node < strides[2] * (n + 1); node++) {
    const std::array<int, 3> at{node % strides[1], node % strides[2] / strides[1], node / strides[2]};
    auto &point = xyz.emplace_back();
    for (int axis = 0; axis < 3; axis++) {
      const double shift = at[axis] % sizes[axis] ? static_cast<double>(random() % 101) / 250 - 0.2 : 0;
      point[axis] = (at[axis] + shift) / n;
    }
    if (at[0] == sizes[0] || at[1] == n || at[2] == n) continue;
    std::array<int, 3> steps = strides;
    do {
      const int second = node + steps[0], third = second + steps[1], last = third + steps[2];
      tets.push_back({node, second, third, last});
      if (at[0] == 0 && steps[2] == 1) inlet.push_back({node, second, third});
      if (at[0] == sizes[0] - 1 && steps[0] == 1) outlet.push_back({second, third, last});
    } while (std::next_permutation(steps.begin(), steps.end()));
  }
  Builder builder(3);
  builder.set_coordinates(xyz);
  builder.add_cells(MFY_TETRA_4, tets);
  builder.add_patch("inlet", 1, MFY_PATCH_INLET, inlet);
  builder.add_patch("outlet", 2, MFY_PATCH_OUTLET, outlet);
  return builder.finish({{"orient", "true"}});
}

// The root of the mean square. The temperature is 300 at the inlet and 360 at the outlet, and the potential is 0.
static double error(const Mesh &mesh) {
  const Field field = mesh.fields().at(0);
  const bool is_temperature = field.name() == "Temperature";
  const Span<double> points = is_temperature ? mesh.cell_centroids() : mesh.coordinates(), values = field.values();
  if (values.rows() != points.rows()) throw std::runtime_error("the field is at the wrong location");
  double sum = 0;
  for (int64_t row = 0; row < points.rows(); row++) {
    const double x = points(row, 0);
    sum += std::pow(values[row] - (is_temperature ? 300 + 20 * x : x * (3 - x) / 2), 2);
  }
  return std::sqrt(sum / static_cast<double>(points.rows()));
}

int main(int argc, char **argv) {
  if (argc == 4) make(std::stoi(argv[2])).write(argv[3]);
  else std::cout << error(Mesh::read(argv[argc - 1])) << '\n';
}
