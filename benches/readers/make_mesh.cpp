// make_mesh SHAPE N FILE:KEY=VALUE...: writes a mesh of the unit cube, from N x N x N boxes.
//
//   tetrahedra   six in each box
//   layers       a hexahedron or two prisms in each, column by column
//   polyhedra    one of each two boxes, as the bricks of a wall lie
//   fan          6 N^3 tetrahedra around one edge, instead of the cube
//
// Inner nodes are moved at random, so that they need all their digits. Nodes and cells are shuffled within windows, as
// a mesher leaves them.
#include <algorithm>
#include <cmath>
#include <map>
#include <meshferry.hpp>
#include <numeric>
#include <random>

using namespace meshferry;
using Ints = std::vector<int32_t>;

static std::mt19937_64 random_bits(1);

static double random_below(double limit) { return limit * std::ldexp(static_cast<double>(random_bits() >> 11), -53); }

static Ints shuffled(std::size_t count) {
  std::vector<double> keys(count);
  for (std::size_t at = 0; at < count; at++) keys[at] = static_cast<double>(at) + random_below(20000);
  Ints order(count);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int one, int other) { return keys[one] < keys[other]; });
  return order;
}

template <std::size_t N>
static void add_cells(Builder &builder, int32_t type, const std::vector<std::array<int32_t, N>> &cells) {
  std::vector<std::array<int32_t, N>> mixed;
  for (int cell : shuffled(cells.size())) mixed.push_back(cells[cell]);
  builder.add_cells(type, mixed);
}

static Builder boxes(const std::string &shape, int n) {
  const int side = n + 1;
  const Ints numbers = shuffled(side * side * side);
  std::vector<std::array<double, 3>> xyz(numbers.size());
  std::vector<std::array<int32_t, 4>> tetrahedra;
  std::vector<std::array<int32_t, 6>> prisms;
  std::vector<std::array<int32_t, 8>> hexahedra;
  for (int node = 0; node < side * side * side; node++) {
    const int at[] = {node % side, node / side % side, node / side / side};
    for (int axis = 0; axis < 3; axis++)
      xyz[numbers[node]][axis] = (at[axis] + (at[axis] % n ? random_below(0.2) - 0.1 : 0)) / n;
    if (*std::max_element(at, at + 3) == n) continue;
    std::array<int32_t, 8> c{0, 1, side + 1, side};
    for (int corner = 7; corner >= 0; corner--) c[corner] = numbers[node + c[corner % 4] + corner / 4 * side * side];
    if (shape == "tetrahedra") {
      const int ring[] = {1, 2, 3, 7, 4, 5, 1};
      for (int k = 0; k < 6; k++) tetrahedra.push_back({c[0], c[ring[k]], c[ring[k + 1]], c[6]});
    } else if (shape == "layers" && (at[0] + at[1]) % 2) {
      prisms.push_back({c[0], c[1], c[2], c[4], c[5], c[6]});
      prisms.push_back({c[0], c[2], c[3], c[4], c[6], c[7]});
    } else {
      hexahedra.push_back(c);
    }
  }
  Builder builder(3);
  builder.set_coordinates(xyz);
  add_cells(builder, MFY_TETRA_4, tetrahedra);
  add_cells(builder, MFY_PENTA_6, prisms);
  add_cells(builder, MFY_HEXA_8, hexahedra);
  return builder;
}

static Builder bricks(const Mesh &hexahedra, int n) {
  std::map<std::array<int, 3>, int32_t> numbers;
  Ints brick_of;
  const Span<double> centres = hexahedra.cell_centroids();
  for (int64_t cell = 0; cell < centres.rows(); cell++) {
    const auto at = [&](int axis) { return static_cast<int>(centres(cell, axis) * n); };
    const auto next = static_cast<int32_t>(numbers.size());
    brick_of.push_back(numbers.try_emplace({(at(0) + (at(1) + at(2)) % 2) / 2, at(1), at(2)}, next).first->second);
  }
  Ints nodes, pairs;
  const Span<int32_t> cells = hexahedra.face_cells();
  const Lists loops = hexahedra.face_nodes();
  for (int64_t face = 0; face < cells.rows(); face++) {
    const int32_t owner = brick_of[cells(face, 0)], other = cells(face, 1) < 0 ? -1 : brick_of[cells(face, 1)];
    if (owner == other) continue;
    nodes.insert(nodes.end(), loops[face].begin(), loops[face].end());
    pairs.insert(pairs.end(), {owner, other});
  }
  Builder builder(3);
  builder.set_coordinates(hexahedra.coordinates());
  builder.add_faces({nodes, 4}, {pairs, 2});
  return builder;
}

static Builder fan(int count) {
  std::vector<std::array<double, 3>> xyz{{0, 0, 0}, {0, 0, 1}};
  std::vector<std::array<int32_t, 4>> cells;
  for (int k = 0; k < count; k++) {
    xyz.push_back({std::cos(2 * M_PI * k / count), std::sin(2 * M_PI * k / count), 0});
    cells.push_back({0, 2 + k, 2 + (k + 1) % count, 1});
  }
  Builder builder(3);
  builder.set_coordinates(xyz);
  builder.add_cells(MFY_TETRA_4, cells);
  return builder;
}

static Builder unbounded(const std::string &shape, int n) {
  random_bits.seed(1);
  if (shape == "fan") return fan(6 * n * n * n);
  return shape == "polyhedra" ? bricks(boxes(shape, n).finish(), n) : boxes(shape, n);
}

int main(int argc, char **argv) {
  const std::string shape = argv[1];
  const Mesh bare = unbounded(shape, std::stoi(argv[2])).finish();
  Builder builder = unbounded(shape, std::stoi(argv[2]));
  const Lists loops = bare.face_nodes();
  const Span<double> areas = bare.face_area_vectors();
  for (int64_t face = bare.interior_face_count(); face < loops.size(); face++) {
    const Span<double> area = areas.row(face);
    const auto largest = std::max_element(area.begin(), area.end(), [](double a, double b) { return a * a < b * b; });
    const int axis = static_cast<int>(largest - area.begin()), is_high = *largest > 0;
    const std::string name = std::string(1, "xyz"[axis]) + (is_high ? "max" : "min");
    builder.add_patch(name, 1 + 2 * axis + is_high, MFY_PATCH_WALL,
                      {loops[face], static_cast<int32_t>(loops[face].size())});
  }
  const Mesh mesh = builder.finish();
  for (int i = 3; i < argc; i++) {
    const std::string target = argv[i];
    const std::size_t colon = target.rfind(':'), sign = target.rfind('=');
    mesh.write(target.substr(0, colon), {{target.substr(colon + 1, sign - colon - 1), target.substr(sign + 1)}});
  }
}
