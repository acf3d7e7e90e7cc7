// meshferry for C++17: owning handles, typed spans and exceptions. MIT OR Apache-2.0.
//
// Each function is a thin cover of one in meshferry.h, which says what it does. Indices count from 0, and -1 is none.
// A failure throws meshferry::Error. A span lives as long as the object that gave it.
#ifndef MESHFERRY_HPP
#define MESHFERRY_HPP

#include <meshferry.h>

#include <array>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace meshferry {

class Error : public std::runtime_error {
 public:
  Error(mfy_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
  // One of the MFY_ERROR_ values.
  mfy_status status() const noexcept { return status_; }

 private:
  mfy_status status_;
};

namespace detail {

// What a progress callback threw. It cannot pass through the library, so it waits here.
inline thread_local std::exception_ptr interruption;

inline void check(mfy_status status) {
  if (interruption) std::rethrow_exception(std::exchange(interruption, nullptr));
  if (status != MFY_OK) throw Error(status, mfy_last_error());
}

inline void require(bool condition, const char *message) {
  if (!condition) throw Error(MFY_ERROR_ARGUMENT, message);
}

// The last argument of a C function, as a result.
template <class T, class Function, class... Inputs>
T get(Function function, Inputs... inputs) {
  T result{};
  check(function(inputs..., &result));
  return result;
}

template <class Function, class... Inputs>
std::string text(Function function, Inputs... inputs) {
  return get<const char *>(function, inputs...);
}

template <class T>
constexpr int32_t type_code() {
  if constexpr (std::is_same_v<T, float>) return MFY_F32;
  else if constexpr (std::is_same_v<T, double>) return MFY_F64;
  else if constexpr (std::is_same_v<T, uint8_t>) return MFY_U8;
  else if constexpr (std::is_same_v<T, std::complex<float>>) return MFY_COMPLEX_F32;
  else if constexpr (std::is_same_v<T, std::complex<double>>) return MFY_COMPLEX_F64;
  else {
    static_assert(std::is_integral_v<T> && (sizeof(T) == 4 || sizeof(T) == 8), "meshferry has no such type");
    return std::is_signed_v<T> ? (sizeof(T) == 4 ? MFY_I32 : MFY_I64) : (sizeof(T) == 4 ? MFY_U32 : MFY_U64);
  }
}

template <class C, mfy_status (*release)(C *)>
class Owner {
 public:
  // Takes over a handle from C.
  explicit Owner(C *handle = nullptr) noexcept : handle_(handle) {}
  C *handle() const noexcept { return handle_.get(); }
  // Leaves freeing the handle to the caller.
  C *release_handle() noexcept { return handle_.release(); }
  explicit operator bool() const noexcept { return handle_ != nullptr; }

 private:
  struct Release {
    void operator()(C *handle) const noexcept { release(handle); }
  };
  std::unique_ptr<C, Release> handle_;
};

// One of the patches, fields or the like of an object.
template <class C>
class Item {
 public:
  Item(const C *owner, int64_t index) noexcept : owner_(owner), index_(index) {}
  int64_t index() const noexcept { return index_; }

 protected:
  template <class T, class Function, class... Inputs>
  T get(Function function, Inputs... inputs) const {
    return detail::get<T>(function, owner_, index_, inputs...);
  }
  template <class Function>
  std::string text(Function function) const {
    return get<const char *>(function);
  }

  const C *owner_;
  int64_t index_;
};

template <class Member, class C, class Function>
std::vector<Member> items(const C *owner, Function count) {
  std::vector<Member> all;
  for (int64_t index = 0, end = get<int64_t>(count, owner); index < end; index++) all.emplace_back(owner, index);
  return all;
}

}  // namespace detail

// A view of rows x columns values, row after row.
template <class T>
class Span {
 public:
  using value_type = T;

  Span() noexcept = default;
  Span(const T *data, int64_t rows, int32_t columns = 1) noexcept : data_(data), rows_(rows), columns_(columns) {}
  Span(const mfy_array &view) : Span(static_cast<const T *>(view.data), view.rows, view.columns) {
    detail::require(view.type == detail::type_code<T>(), "the view is of another type");
  }

  int64_t rows() const noexcept { return rows_; }
  int32_t columns() const noexcept { return columns_; }
  std::size_t size() const noexcept { return static_cast<std::size_t>(rows_ * columns_); }
  bool empty() const noexcept { return rows_ == 0; }
  const T *data() const noexcept { return data_; }
  const T *begin() const noexcept { return data_; }
  const T *end() const noexcept { return data_ + size(); }
  const T &operator[](int64_t index) const noexcept { return data_[index]; }
  const T &operator()(int64_t row, int64_t column) const noexcept { return data_[row * columns_ + column]; }
  Span row(int64_t row) const noexcept { return {data_ + row * columns_, columns_}; }

  // A checked copy as int32_t, int64_t, float or double. `base` is added to integers.
  template <class To = T>
  std::vector<To> copy(int32_t base = 0) const {
    std::vector<To> to(size());
    const mfy_array from{data_, rows_, columns_, detail::type_code<T>()};
    const int64_t room = rows_ * columns_;
    if constexpr (std::is_same_v<To, float>) detail::check(mfy_copy_f32(&from, to.data(), room));
    else if constexpr (std::is_same_v<To, double>) detail::check(mfy_copy_f64(&from, to.data(), room));
    else if constexpr (sizeof(To) == 4) detail::check(mfy_copy_i32(&from, base, to.data(), room));
    else detail::check(mfy_copy_i64(&from, base, to.data(), room));
    return to;
  }

  template <class To = T>
  std::vector<To> copy_column(int32_t column, int32_t base = 0) const {
    std::vector<To> to(static_cast<std::size_t>(rows_));
    const mfy_array from{data_, rows_, columns_, detail::type_code<T>()};
    if constexpr (std::is_same_v<To, float>) detail::check(mfy_copy_column_f32(&from, column, to.data(), rows_));
    else if constexpr (std::is_same_v<To, double>) detail::check(mfy_copy_column_f64(&from, column, to.data(), rows_));
    else if constexpr (sizeof(To) == 4) detail::check(mfy_copy_column_i32(&from, column, base, to.data(), rows_));
    else detail::check(mfy_copy_column_i64(&from, column, base, to.data(), rows_));
    return to;
  }

 private:
  const T *data_ = nullptr;
  int64_t rows_ = 0;
  int32_t columns_ = 1;
};

// Lists of indices that differ in length, such as the nodes of each cell.
struct Lists {
  Span<int64_t> offsets;
  Span<int32_t> values;

  int64_t size() const noexcept { return offsets.empty() ? 0 : offsets.rows() - 1; }
  Span<int32_t> operator[](int64_t list) const noexcept {
    return {values.data() + offsets[list], offsets[list + 1] - offsets[list]};
  }
};

// Your data, going in: a span, a contiguous container with or without a number of columns, or a container of
// std::array rows. It is read during the call only.
class Input {
 public:
  Input() noexcept = default;
  template <class T>
  Input(const Span<T> &span) : view_{span.data(), span.rows(), span.columns(), detail::type_code<T>()} {}
  template <class Container, class = decltype(std::data(std::declval<const Container &>()))>
  Input(const Container &values) : Input(span_of(std::data(values), static_cast<int64_t>(std::size(values)))) {}
  template <class Container, class = decltype(std::data(std::declval<const Container &>()))>
  Input(const Container &values, int32_t columns) : Input(values) {
    detail::require(columns > 0 && size() % columns == 0, "the values do not make whole rows");
    view_.rows = size() / columns;
    view_.columns = columns;
  }

  const mfy_array *view() const noexcept { return &view_; }
  int64_t size() const noexcept { return view_.rows * view_.columns; }

 private:
  template <class T>
  static Span<T> span_of(const T *values, int64_t rows) {
    return {values, rows};
  }
  template <class T, std::size_t N>
  static Span<T> span_of(const std::array<T, N> *values, int64_t rows) {
    return {rows ? values->data() : nullptr, rows, N};
  }

  mfy_array view_{};
};

using Indices = std::vector<int64_t>;

inline std::string version() { return mfy_version(); }
inline std::string patch_kind_name(int32_t kind) { return detail::text(mfy_patch_kind_name, kind); }
inline std::string cell_type_name(int32_t type) { return detail::text(mfy_cell_type_name, type); }
inline int32_t cell_type_node_count(int32_t type) { return detail::get<int32_t>(mfy_cell_type_node_count, type); }

// Those of this thread's last call that read, wrote or built something.
inline std::vector<std::string> last_warnings() {
  std::vector<std::string> all;
  for (int64_t index = 0, end = detail::get<int64_t>(mfy_last_warning_count); index < end; index++) {
    all.push_back(detail::text(mfy_last_warning, index));
  }
  return all;
}

class Options : public detail::Owner<mfy_options, mfy_options_free> {
 public:
  // Returns true to go on and false to cancel. What it throws comes out of the call that it was watching.
  using Progress = std::function<bool(const char *stage, double fraction)>;

  Options() : Owner(detail::get<mfy_options *>(mfy_options_new)) {}
  Options(std::initializer_list<std::pair<std::string, std::string>> settings) : Options() {
    for (const auto &[key, value] : settings) set(key, value);
  }

  void set(const std::string &key, const std::string &value) {
    detail::check(mfy_options_set(handle(), key.c_str(), value.c_str()));
  }
  void set_progress(Progress progress) {
    auto kept = progress ? std::make_shared<Progress>(std::move(progress)) : nullptr;
    detail::check(mfy_options_set_progress(handle(), kept ? relay : nullptr, kept.get()));
    progress_ = std::move(kept);
  }

 private:
  friend class Series;

  static int32_t relay(void *progress, const char *stage, double fraction) noexcept {
    try {
      return (*static_cast<Progress *>(progress))(stage, fraction) ? 0 : 1;
    } catch (...) {
      detail::interruption = std::current_exception();
      return 1;
    }
  }

  std::shared_ptr<Progress> progress_;
};

namespace detail {

template <class Function, class... Inputs>
std::array<mfy_array, 2> two_views(Function function, Inputs... inputs) {
  std::array<mfy_array, 2> views;
  check(function(inputs..., &views[0], &views[1]));
  return views;
}

template <class Function, class... Inputs>
Lists lists(Function function, Inputs... inputs) {
  const auto views = two_views(function, inputs...);
  return {views[0], views[1]};
}

}  // namespace detail

struct Finding {
  int32_t severity;
  std::string fault, place, message;
  // The MFY_AT_ value of the items, or -1 if there are none.
  int32_t location;
  Span<int32_t> items;
};

struct Measure {
  std::string name;
  double least, mean, greatest;
  int64_t worst_cell;
  Span<double> worst_position, edges;
  Span<int64_t> counts;
};

class Report : public detail::Owner<mfy_report, mfy_report_free> {
 public:
  using Owner::Owner;

  int64_t error_count() const { return detail::get<int64_t>(mfy_report_error_count, handle()); }
  std::vector<Finding> findings() const {
    std::vector<Finding> all;
    for (int64_t index = 0, end = detail::get<int64_t>(mfy_report_finding_count, handle()); index < end; index++) {
      int32_t severity, location;
      const char *place, *message;
      detail::check(mfy_report_finding(handle(), index, &severity, &place, &message));
      const auto items = detail::get<mfy_array>(mfy_report_finding_items, handle(), index, &location);
      all.push_back({severity, detail::text(mfy_report_finding_fault, handle(), index), place, message, location, items});
    }
    return all;
  }
  std::vector<Measure> measures() const {
    std::vector<Measure> all;
    for (int64_t index = 0, end = detail::get<int64_t>(mfy_report_measure_count, handle()); index < end; index++) {
      all.push_back(measure_at(index));
    }
    return all;
  }
  Measure measure(const std::string &name) const {
    return measure_at(detail::get<int64_t>(mfy_report_find_measure, handle(), name.c_str()));
  }

 private:
  Measure measure_at(int64_t index) const {
    Measure found{};
    found.name = detail::text(mfy_report_measure_name, handle(), index);
    detail::check(mfy_report_measure_range(handle(), index, &found.least, &found.mean, &found.greatest));
    found.worst_position = detail::get<mfy_array>(mfy_report_measure_worst, handle(), index, &found.worst_cell);
    const auto histogram = detail::two_views(mfy_report_measure_histogram, handle(), index);
    found.edges = histogram[0];
    found.counts = histogram[1];
    return found;
  }
};

inline Report check_file(const std::string &path, const Options &options = {}) {
  return Report(detail::get<mfy_report *>(mfy_check, path.c_str(), options.handle()));
}

// The settings of a patch, a region or the mesh. Since 0.2.0.
class Settings {
 public:
  // `scope` is one of the MFY_OF_ values.
  Settings(const mfy_mesh *mesh, int32_t scope, int64_t index) noexcept : mesh_(mesh), scope_(scope), index_(index) {}

  std::vector<std::string> names() const {
    std::vector<std::string> all;
    for (int64_t at = 0, end = detail::get<int64_t>(mfy_setting_count, mesh_, scope_, index_); at < end; at++) {
      all.push_back(detail::text(mfy_setting_name, mesh_, scope_, index_, at));
    }
    return all;
  }
  // One of the MFY_VALUE_ values. For a name that is not there it is MFY_VALUE_NONE, and the others throw.
  int32_t kind(const std::string &name) const { return get<int32_t>(mfy_setting_kind, name); }
  double number(const std::string &name) const { return get<double>(mfy_setting_number, name); }
  Span<double> values(const std::string &name) const { return get<mfy_array>(mfy_setting_values, name); }
  std::string text(const std::string &name) const { return get<const char *>(mfy_setting_text, name); }

 private:
  template <class T, class Function>
  T get(Function function, const std::string &name) const {
    return detail::get<T>(function, mesh_, scope_, index_, name.c_str());
  }

  const mfy_mesh *mesh_;
  int32_t scope_;
  int64_t index_;
};

class Patch : public detail::Item<mfy_mesh> {
 public:
  using Item::Item;

  std::string name() const { return text(mfy_patch_name); }
  int64_t id() const { return get<int64_t>(mfy_patch_id); }
  int32_t kind() const { return get<int32_t>(mfy_patch_kind); }
  std::string type_name() const { return text(mfy_patch_type_name); }
  int64_t type_code() const { return get<int64_t>(mfy_patch_type_code); }
  std::string family() const { return text(mfy_patch_family); }
  int64_t face_count() const { return get<int64_t>(mfy_patch_face_count); }
  Span<int32_t> faces() const { return get<mfy_array>(mfy_patch_faces); }
  Lists nodes() const { return detail::lists(mfy_patch_nodes, owner_, index_); }
  Settings settings() const { return {owner_, MFY_OF_PATCH, index_}; }
};

class Region : public detail::Item<mfy_mesh> {
 public:
  using Item::Item;

  std::string name() const { return text(mfy_region_name); }
  int64_t id() const { return get<int64_t>(mfy_region_id); }
  int32_t kind() const { return get<int32_t>(mfy_region_kind); }
  std::string type_name() const { return text(mfy_region_type_name); }
  Span<int32_t> cells() const { return get<mfy_array>(mfy_region_cells); }
  Settings settings() const { return {owner_, MFY_OF_REGION, index_}; }
};

class NodeSet : public detail::Item<mfy_mesh> {
 public:
  using Item::Item;

  std::string name() const { return text(mfy_node_set_name); }
  Span<int32_t> nodes() const { return get<mfy_array>(mfy_node_set_nodes); }
};

class Periodic : public detail::Item<mfy_mesh> {
 public:
  using Item::Item;

  Patch patch() const { return {owner_, get<int64_t>(mfy_periodic_patch)}; }
  Patch shadow() const { return {owner_, get<int64_t>(mfy_periodic_shadow)}; }
  Span<int32_t> faces() const { return get<mfy_array>(mfy_periodic_faces); }
  Span<int32_t> nodes() const { return get<mfy_array>(mfy_periodic_nodes); }
  Span<double> transform() const { return get<mfy_array>(mfy_periodic_transform); }
};

class Field : public detail::Item<mfy_mesh> {
 public:
  using Item::Item;

  std::string name() const { return text(mfy_field_name); }
  std::string standard_name() const { return text(mfy_field_standard_name); }
  std::string function() const { return text(mfy_field_function); }
  int32_t location() const { return get<int32_t>(mfy_field_location); }
  // Empty if the field covers everything in order.
  Span<int32_t> ids() const { return detail::two_views(mfy_field_values, owner_, index_)[0]; }
  Span<double> values() const { return get<mfy_array>(mfy_field_values, nullptr); }
  // For a field at faces: a row for each face of the patch, in its order.
  std::vector<double> values_on(const Patch &patch) const {
    std::vector<double> rows(static_cast<size_t>(patch.face_count() * values().columns()));
    detail::check(mfy_patch_values(owner_, patch.index(), index_, rows.data(), static_cast<int64_t>(rows.size())));
    return rows;
  }
};

struct Ancestry {
  Span<int32_t> parents;
  Lists children;
};

struct Overlaps {
  Span<int32_t> faces;
  Span<double> area_vectors, centroids;
};

class Mesh : public detail::Owner<mfy_mesh, mfy_mesh_free> {
 public:
  using Owner::Owner;

  static Mesh read(const std::string &path, const Options &options = {}) {
    return Mesh(detail::get<mfy_mesh *>(mfy_read, path.c_str(), options.handle()));
  }
  void write(const std::string &path, const Options &options = {}) const {
    detail::check(mfy_write(handle(), path.c_str(), options.handle()));
  }
  void read_fields(const std::string &path, const Options &options = {}) {
    detail::check(mfy_mesh_read_fields(handle(), path.c_str(), options.handle()));
  }

  Report check() const { return Report(get<mfy_report *>(mfy_mesh_check)); }

  std::string format() const { return get<const char *>(mfy_mesh_format); }
  double length_unit() const { return get<double>(mfy_mesh_length_unit); }
  int32_t cell_dimension() const { return get<int32_t>(mfy_mesh_cell_dimension); }
  int32_t space_dimension() const { return get<int32_t>(mfy_mesh_space_dimension); }
  int64_t node_count() const { return get<int64_t>(mfy_mesh_node_count); }
  int64_t cell_count() const { return get<int64_t>(mfy_mesh_cell_count); }
  int64_t face_count() const { return get<int64_t>(mfy_mesh_face_count); }
  int64_t interior_face_count() const { return get<int64_t>(mfy_mesh_interior_face_count); }

  Span<double> coordinates() const { return get<mfy_array>(mfy_mesh_coordinates); }
  Span<uint8_t> cell_types() const {
    mfy_array types;
    detail::check(mfy_mesh_cells(handle(), &types, nullptr, nullptr));
    return types;
  }
  Lists cell_nodes() const { return detail::lists(mfy_mesh_cells, handle(), nullptr); }
  // The types that occur, and how many cells each has.
  std::pair<Span<uint8_t>, Span<int64_t>> cell_type_counts() const {
    const auto views = detail::two_views(mfy_mesh_cell_type_counts, handle());
    return {views[0], views[1]};
  }
  // The nodes of the cells of one type, a row for each, and those cells' indices.
  Span<int32_t> cells(int32_t type) const { return get<mfy_array>(mfy_mesh_cells_of_type, type, nullptr); }
  Span<int32_t> cell_ids(int32_t type) const { return detail::two_views(mfy_mesh_cells_of_type, handle(), type)[0]; }

  Lists face_nodes() const {
    mfy_array offsets, nodes;
    detail::check(mfy_mesh_faces(handle(), &offsets, &nodes, nullptr));
    return {offsets, nodes};
  }
  Span<int32_t> face_cells() const { return get<mfy_array>(mfy_mesh_faces, nullptr, nullptr); }
  Lists cell_faces() const { return detail::lists(mfy_mesh_cell_faces, handle()); }
  Span<double> cell_volumes() const { return detail::two_views(mfy_mesh_cell_geometry, handle())[0]; }
  Span<double> cell_centroids() const { return get<mfy_array>(mfy_mesh_cell_geometry, nullptr); }
  Span<double> face_area_vectors() const { return detail::two_views(mfy_mesh_face_geometry, handle())[0]; }
  Span<double> face_centroids() const { return get<mfy_array>(mfy_mesh_face_geometry, nullptr); }

  std::vector<Patch> patches() const { return detail::items<Patch>(handle(), mfy_mesh_patch_count); }
  std::vector<Region> regions() const { return detail::items<Region>(handle(), mfy_mesh_region_count); }
  std::vector<NodeSet> node_sets() const { return detail::items<NodeSet>(handle(), mfy_mesh_node_set_count); }
  std::vector<Periodic> periodics() const { return detail::items<Periodic>(handle(), mfy_mesh_periodic_count); }
  std::vector<Field> fields() const { return detail::items<Field>(handle(), mfy_mesh_field_count); }

  // A name that is not there throws an error that lists those that are.
  Patch patch(const std::string &name) const { return {handle(), get<int64_t>(mfy_mesh_find_patch, name.c_str())}; }
  Region region(const std::string &name) const { return {handle(), get<int64_t>(mfy_mesh_find_region, name.c_str())}; }
  NodeSet node_set(const std::string &name) const {
    return {handle(), get<int64_t>(mfy_mesh_find_node_set, name.c_str())};
  }
  Field field(const std::string &name, int32_t location) const {
    return {handle(), get<int64_t>(mfy_mesh_find_field, name.c_str(), location)};
  }
  void add_field(const std::string &name, int32_t location, Input values, Input ids = {}) {
    detail::check(mfy_mesh_add_field(handle(), name.c_str(), location, 0, ids.view(), values.view()));
  }

  // Each takes the index() of a patch or a region.
  void set_field_function(int64_t index, const std::string &function) {
    detail::check(mfy_field_set_function(handle(), index, function.c_str()));
  }
  void set_patch_name(int64_t index, const std::string &name) {
    detail::check(mfy_patch_set_name(handle(), index, name.c_str()));
  }
  void set_patch_kind(int64_t index, int32_t kind) { detail::check(mfy_patch_set_kind(handle(), index, kind)); }
  void set_region_name(int64_t index, const std::string &name) {
    detail::check(mfy_region_set_name(handle(), index, name.c_str()));
  }
  void set_region_kind(int64_t index, int32_t kind) { detail::check(mfy_region_set_kind(handle(), index, kind)); }

  // The reference values.
  Settings settings() const { return {handle(), MFY_OF_MESH, 0}; }
  // Each takes one of the MFY_OF_ values, and the index() of that patch or region.
  void set_setting_number(int32_t scope, int64_t index, const std::string &name, double number) {
    detail::check(mfy_setting_set_number(handle(), scope, index, name.c_str(), number));
  }
  void set_setting_values(int32_t scope, int64_t index, const std::string &name, Input values) {
    detail::check(mfy_setting_set_values(handle(), scope, index, name.c_str(), values.view()));
  }
  void set_setting_text(int32_t scope, int64_t index, const std::string &name, const std::string &text) {
    detail::check(mfy_setting_set_text(handle(), scope, index, name.c_str(), text.c_str()));
  }

  Ancestry cell_tree() const { return three_views<Ancestry>(mfy_mesh_cell_tree); }
  Ancestry face_tree() const { return three_views<Ancestry>(mfy_mesh_face_tree); }
  Overlaps overlaps() const { return three_views<Overlaps>(mfy_mesh_overlaps); }
  Span<int32_t> edges() const { return get<mfy_array>(mfy_mesh_edges); }
  Span<uint8_t> face_locations() const { return get<mfy_array>(mfy_mesh_face_locations); }
  Span<double> transform() const { return get<mfy_array>(mfy_mesh_transform); }
  Span<double> times() const { return detail::two_views(mfy_mesh_steps, handle())[0]; }
  Span<int64_t> iterations() const { return get<mfy_array>(mfy_mesh_steps, nullptr); }
  int64_t current_step() const { return get<int64_t>(mfy_mesh_current_step); }

 private:
  template <class T, class Function, class... Inputs>
  T get(Function function, Inputs... inputs) const {
    return detail::get<T>(function, handle(), inputs...);
  }
  template <class Result, class Function>
  Result three_views(Function function) const {
    mfy_array first, second, third;
    detail::check(function(handle(), &first, &second, &third));
    if constexpr (std::is_same_v<Result, Ancestry>) return {first, {second, third}};
    else return {first, second, third};
  }
};

// Where a call takes `offsets`, leave them out if each row of `nodes` is one face.
class Builder : public detail::Owner<mfy_builder, mfy_builder_free> {
 public:
  explicit Builder(int32_t cell_dimension, int32_t base = 0)
      : Owner(detail::get<mfy_builder *>(mfy_builder_new, cell_dimension, base)) {}

  void set_coordinates(Input xyz) { call(mfy_builder_set_coordinates, xyz.view()); }
  void set_coordinates(Input x, Input y, Input z = {}) {
    call(mfy_builder_set_coordinate_columns, x.view(), y.view(), z.view());
  }
  void set_length_unit(double metres) { call(mfy_builder_set_length_unit, metres); }
  void add_cells(int32_t type, Input nodes) { call(mfy_builder_add_cells, type, nodes.view()); }
  void add_mixed_cells(Input types, Input offsets, Input nodes) {
    call(mfy_builder_add_mixed_cells, types.view(), offsets.view(), nodes.view());
  }
  void add_faces(Input nodes, Input cells, Input offsets = {}) {
    call(mfy_builder_add_faces, offsets.view(), nodes.view(), cells.view());
  }
  void add_patch(const std::string &name, int64_t id, int32_t kind, Input nodes, Input offsets = {}) {
    call(mfy_builder_add_patch, name.c_str(), id, kind, offsets.view(), nodes.view());
  }
  void add_patch_faces(const std::string &name, int64_t id, int32_t kind, Input faces) {
    call(mfy_builder_add_patch_faces, name.c_str(), id, kind, faces.view());
  }
  void add_region(const std::string &name, int64_t id, Input cells) {
    call(mfy_builder_add_region, name.c_str(), id, cells.view());
  }
  void add_node_set(const std::string &name, Input nodes) { call(mfy_builder_add_node_set, name.c_str(), nodes.view()); }
  void set_patch_type(const std::string &name, const std::string &type_name, int64_t type_code = 0) {
    call(mfy_builder_set_patch_type, name.c_str(), type_name.c_str(), type_code);
  }
  void set_region_type(const std::string &name, const std::string &type_name, int32_t kind = MFY_PATCH_UNSPECIFIED) {
    call(mfy_builder_set_region_type, name.c_str(), type_name.c_str(), kind);
  }
  void add_periodic(const std::string &patch, const std::string &shadow) {
    call(mfy_builder_add_periodic, patch.c_str(), shadow.c_str());
  }
  Mesh finish(const Options &options = {}) {
    return Mesh(detail::get<mfy_mesh *>(mfy_builder_finish, handle(), options.handle()));
  }

 private:
  template <class Function, class... Inputs>
  void call(Function function, Inputs... inputs) {
    detail::check(function(handle(), inputs...));
  }
};

class Table : public detail::Owner<mfy_table, mfy_table_free> {
 public:
  Table() : Owner(detail::get<mfy_table *>(mfy_table_new)) {}
  explicit Table(mfy_table *handle) noexcept : Owner(handle) {}

  static Table read(const std::string &path, const Options &options = {}) {
    return Table(detail::get<mfy_table *>(mfy_table_read, path.c_str(), options.handle()));
  }
  void write(const std::string &path, const Options &options = {}) const {
    detail::check(mfy_table_write(handle(), path.c_str(), options.handle()));
  }
  // Until a column is added.
  Span<double> values() const { return detail::get<mfy_array>(mfy_table_values, handle()); }
  int64_t column_count() const { return detail::get<int64_t>(mfy_table_column_count, handle()); }
  std::string column_name(int64_t column) const { return detail::text(mfy_table_column_name, handle(), column); }
  std::string column_function(int64_t column) const { return detail::text(mfy_table_column_function, handle(), column); }
  std::vector<double> column(const std::string &name) const {
    const int64_t index = detail::get<int64_t>(mfy_table_find_column, handle(), name.c_str());
    return values().copy_column(static_cast<int32_t>(index));
  }
  void add_column(const std::string &name, Input values, const std::string &function = "") {
    detail::check(mfy_table_add_column(handle(), name.c_str(), function.c_str(), values.view()));
  }
};

// Part of a zone: a range, whose two rows are the first index and the last, or else a list.
struct Points {
  int32_t location;
  Span<int32_t> range, list;
};

// The sizes of an array over a zone, and the file's rind: low i, high i, low j and so on.
struct Shape {
  std::array<int64_t, 3> sizes;
  std::array<int64_t, 6> rind;
};

namespace detail {

class ZoneItem : public Item<mfy_zone> {
 public:
  using Item::Item;

 protected:
  template <class Function>
  Points points_by(Function function) const {
    int32_t location;
    const auto views = two_views(function, owner_, index_, &location);
    return {location, views[0], views[1]};
  }
};

}  // namespace detail

class ZoneField : public detail::ZoneItem {
 public:
  using ZoneItem::ZoneItem;

  std::string name() const { return text(mfy_zone_field_name); }
  Points points() const { return points_by(mfy_zone_field_points); }
  Span<double> values() const { return get<mfy_array>(mfy_zone_field_values); }
  Shape shape() const {
    Shape found;
    detail::check(mfy_zone_field_shape(owner_, index_, found.sizes.data(), found.rind.data()));
    return found;
  }
};

class Boundary : public detail::ZoneItem {
 public:
  using ZoneItem::ZoneItem;

  std::string name() const { return text(mfy_zone_boundary_name); }
  int32_t kind() const { return get<int32_t>(mfy_zone_boundary_kind); }
  std::string type_name() const { return text(mfy_zone_boundary_type_name); }
  std::string family() const { return text(mfy_zone_boundary_family); }
  Points points() const { return points_by(mfy_zone_boundary_points); }
};

class Connection : public detail::ZoneItem {
 public:
  using ZoneItem::ZoneItem;

  std::string name() const { return text(mfy_zone_connection_name); }
  std::string donor() const { return text(mfy_zone_connection_donor); }
  int32_t type() const { return get<int32_t>(mfy_zone_connection_type); }
  Points points() const { return points_by(mfy_zone_connection_points); }
  Points donor_points() const { return points_by(mfy_zone_connection_donor_points); }
  Span<int32_t> transform() const { return get<mfy_array>(mfy_zone_connection_transform); }
  Span<double> interpolants() const { return get<mfy_array>(mfy_zone_connection_interpolants); }
  Span<double> periodic() const { return get<mfy_array>(mfy_zone_connection_periodic); }
};

class Hole : public detail::ZoneItem {
 public:
  using ZoneItem::ZoneItem;

  std::string name() const { return text(mfy_zone_hole_name); }
  Points points() const { return points_by(mfy_zone_hole_points); }
};

// A range is the first vertex and then the last, and a rind is empty or has two widths for each direction.
class Zone : public detail::Owner<mfy_zone, mfy_zone_free> {
 public:
  using Owner::Owner;
  using Vector = std::array<double, 3>;

  Zone(const std::string &name, const Indices &sizes, int32_t base = 0)
      : Owner(detail::get<mfy_zone *>(mfy_zone_new, name.c_str(), static_cast<int32_t>(sizes.size()), sizes.data(),
                                      base)) {}

  std::string name() const { return detail::text(mfy_zone_name, handle()); }
  bool is_structured() const { return detail::get<int32_t>(mfy_zone_is_structured, handle()) != 0; }
  double length_unit() const { return detail::get<double>(mfy_zone_length_unit, handle()); }
  int32_t index_dimension() const {
    int32_t dimension;
    detail::check(mfy_zone_sizes(handle(), &dimension, nullptr, nullptr));
    return dimension;
  }
  std::array<int64_t, 3> vertex_sizes() const {
    std::array<int64_t, 3> sizes;
    detail::check(mfy_zone_sizes(handle(), nullptr, sizes.data(), nullptr));
    return sizes;
  }
  std::array<int64_t, 3> cell_sizes() const {
    std::array<int64_t, 3> sizes;
    detail::check(mfy_zone_sizes(handle(), nullptr, nullptr, sizes.data()));
    return sizes;
  }
  Span<double> coordinates() const { return detail::get<mfy_array>(mfy_zone_coordinates, handle()); }
  Shape coordinate_shape() const {
    Shape found;
    detail::check(mfy_zone_coordinate_shape(handle(), found.sizes.data(), found.rind.data()));
    return found;
  }
  Span<double> times() const { return detail::two_views(mfy_zone_steps, handle())[0]; }
  Span<int64_t> iterations() const { return detail::two_views(mfy_zone_steps, handle())[1]; }

  std::vector<ZoneField> fields() const { return detail::items<ZoneField>(handle(), mfy_zone_field_count); }
  std::vector<Boundary> boundaries() const { return detail::items<Boundary>(handle(), mfy_zone_boundary_count); }
  std::vector<Connection> connections() const { return detail::items<Connection>(handle(), mfy_zone_connection_count); }
  std::vector<Hole> holes() const { return detail::items<Hole>(handle(), mfy_zone_hole_count); }
  ZoneField field(const std::string &name, int32_t location) const {
    return {handle(), detail::get<int64_t>(mfy_zone_find_field, handle(), name.c_str(), location)};
  }

  void set_coordinates(Input xyz, const Indices &rind = {}) {
    detail::check(mfy_zone_set_coordinates(handle(), per_direction(rind, 2), xyz.view()));
  }
  void set_coordinate_columns(Input x, Input y = {}, Input z = {}, const Indices &rind = {}) {
    detail::check(mfy_zone_set_coordinate_columns(handle(), per_direction(rind, 2), x.view(), y.view(), z.view()));
  }
  void set_length_unit(double metres) { detail::check(mfy_zone_set_length_unit(handle(), metres)); }
  void add_field(const std::string &name, int32_t location, Input values, const Indices &rind = {}) {
    detail::check(mfy_zone_add_field(handle(), name.c_str(), location, per_direction(rind, 2), values.view()));
  }
  void add_boundary(const std::string &name, int32_t kind, const Indices &range, const std::string &type_name = "",
                    const std::string &family = "") {
    detail::check(
        mfy_zone_add_boundary(handle(), name.c_str(), kind, type_name.c_str(), family.c_str(), per_direction(range, 2)));
  }
  void add_connection(const std::string &name, const std::string &donor, const Indices &range,
                      const Indices &donor_range, const Indices &transform) {
    detail::check(mfy_zone_add_connection(handle(), name.c_str(), donor.c_str(), per_direction(range, 2),
                                          per_direction(donor_range, 2), per_direction(transform, 1)));
  }
  void set_periodic(const std::string &connection, const Vector &centre, const Vector &angles,
                    const Vector &translation) {
    detail::check(mfy_zone_set_periodic(handle(), connection.c_str(), centre.data(), angles.data(), translation.data()));
  }

 private:
  // C takes these without their length.
  const int64_t *per_direction(const Indices &numbers, std::size_t each) const {
    if (numbers.empty()) return nullptr;
    detail::require(numbers.size() == each * static_cast<std::size_t>(index_dimension()),
                    "a range, rind or transform does not suit the zone's directions");
    return numbers.data();
  }
};

// A node of a tree. It owns nothing, and using it after its tree is gone throws. An empty name gives the default one.
class Node {
 public:
  Node(mfy_tree *tree, int64_t id) noexcept : tree_(tree), id_(id) {}
  int64_t id() const noexcept { return id_; }

  Node at(const std::string &path) const { return {tree_, get<int64_t>(mfy_tree_find, path.c_str())}; }
  std::optional<Node> find(const std::string &path) const {
    int64_t found = -1;
    const mfy_status status = mfy_tree_find(tree_, id_, path.c_str(), &found);
    if (status != MFY_ERROR_ARGUMENT) detail::check(status);
    return if_any(found);
  }
  std::optional<Node> parent() const { return if_any(get<int64_t>(mfy_tree_parent)); }
  std::optional<Node> in_force(const std::string &label) const {
    return if_any(get<int64_t>(mfy_tree_in_force, label.c_str()));
  }
  std::vector<Node> children(const std::string &label = "") const {
    const int64_t count = get<int64_t>(mfy_tree_children, label.c_str(), nullptr, 0);
    Indices ids(static_cast<std::size_t>(count));
    get<int64_t>(mfy_tree_children, label.c_str(), ids.data(), count);
    std::vector<Node> all;
    for (int64_t child : ids) all.emplace_back(tree_, child);
    return all;
  }

  std::string name() const { return get<const char *>(mfy_tree_name); }
  std::string label() const { return get<const char *>(mfy_tree_label); }
  std::string path() const { return long_text(mfy_tree_path); }
  int32_t data_type() const { return get<int32_t>(mfy_tree_type); }
  int64_t value_count() const { return get<int64_t>(mfy_tree_value_count); }
  Indices dimensions() const {
    int32_t rank;
    int64_t sizes[MFY_MAX_RANK];
    detail::check(mfy_tree_dimensions(tree_, id_, &rank, sizes));
    return Indices(sizes, sizes + rank);
  }
  // The file and the path that a link leads to, or two empty strings.
  std::pair<std::string, std::string> link() const {
    const char *file, *target;
    detail::check(mfy_tree_link(tree_, id_, &file, &target));
    return {file, target};
  }

  std::string text() const { return long_text(mfy_tree_read_text); }
  template <class T>
  std::vector<T> values() const {
    std::vector<T> all = room_for<T>(value_count());
    detail::check(mfy_tree_read(tree_, id_, detail::type_code<T>(), all.data(), static_cast<int64_t>(all.size())));
    return all;
  }
  template <class T>
  std::vector<T> values(const Indices &first, const Indices &count) const {
    detail::require(first.size() == count.size(), "first and count differ in length");
    std::vector<T> part = room_for<T>(product(count, value_count()));
    detail::check(mfy_tree_read_range(tree_, id_, static_cast<int32_t>(first.size()), first.data(), count.data(),
                                      detail::type_code<T>(), part.data(), static_cast<int64_t>(part.size())));
    return part;
  }
  std::vector<double> dimensional_values() const {
    std::vector<double> all = room_for<double>(value_count());
    detail::check(mfy_tree_read_dimensional(tree_, id_, all.data(), static_cast<int64_t>(all.size())));
    return all;
  }

  // Without dimensions, the values have rank 1 or the shape that the standard gives them.
  Node add(const std::string &name, const std::string &label, Input values = {}, Indices dimensions = {}) {
    const int32_t rank = settle(values, dimensions);
    return {tree_, get<int64_t>(mfy_tree_add, name.c_str(), label.c_str(), values.view()->type, rank, dimensions.data(),
                                values.view()->data)};
  }
  Node add_text(const std::string &name, const std::string &label, const std::string &value) {
    return {tree_, get<int64_t>(mfy_tree_add_text, name.c_str(), label.c_str(), value.c_str())};
  }
  Node add_link(const std::string &name, const std::string &file, const std::string &target) {
    return {tree_, get<int64_t>(mfy_tree_add_link, name.c_str(), file.c_str(), target.c_str())};
  }
  void set(Input values, Indices dimensions = {}) {
    const int32_t rank = settle(values, dimensions);
    detail::check(mfy_tree_set(tree_, id_, values.view()->type, rank, dimensions.data(), values.view()->data));
  }
  void set_text(const std::string &value) { detail::check(mfy_tree_set_text(tree_, id_, value.c_str())); }
  void set_link(const std::string &file, const std::string &target) {
    detail::check(mfy_tree_set_link(tree_, id_, file.c_str(), target.c_str()));
  }
  void rename(const std::string &name) { detail::check(mfy_tree_rename(tree_, id_, name.c_str())); }
  void remove() { detail::check(mfy_tree_delete(tree_, id_)); }

  Mesh read_mesh(const Options &options = {}) const { return Mesh(get<mfy_mesh *>(mfy_tree_read_mesh, options.handle())); }
  Zone read_zone(const Options &options = {}) const { return Zone(get<mfy_zone *>(mfy_tree_read_zone, options.handle())); }
  Node add_mesh(const std::string &name, const Mesh &mesh, const Options &options = {}) {
    return {tree_, get<int64_t>(mfy_tree_add_mesh, name.c_str(), mesh.handle(), options.handle())};
  }
  Node add_zone(const Zone &zone, const Options &options = {}) {
    return {tree_, get<int64_t>(mfy_tree_add_zone, zone.handle(), options.handle())};
  }
  // Writes the zone's fields into this Zone_t, and keeps all else.
  void set_zone_fields(const Zone &zone, const Options &options = {}) {
    detail::check(mfy_tree_set_zone_fields(tree_, id_, zone.handle(), options.handle()));
  }

 private:
  template <class T, class Function, class... Inputs>
  T get(Function function, Inputs... inputs) const {
    return detail::get<T>(function, tree_, id_, inputs...);
  }
  std::optional<Node> if_any(int64_t other) const {
    return other < 0 ? std::nullopt : std::optional<Node>({tree_, other});
  }
  template <class Function>
  std::string long_text(Function function) const {
    const int64_t length = get<int64_t>(function, nullptr, 0);
    std::string letters(static_cast<std::size_t>(length), ' ');
    detail::check(function(tree_, id_, letters.data(), length + 1, nullptr));
    return letters;
  }
  // A complex value that is read as reals gives two.
  template <class T>
  std::vector<T> room_for(int64_t count) const {
    const int32_t stored = data_type();
    const bool is_split = std::is_arithmetic_v<T> && (stored == MFY_COMPLEX_F32 || stored == MFY_COMPLEX_F64);
    return std::vector<T>(static_cast<std::size_t>(count) * (is_split ? 2 : 1));
  }
  static int64_t product(const Indices &sizes, int64_t most) {
    int64_t all = 1;
    for (int64_t size : sizes) {
      if (size == 0) return 0;
    }
    for (int64_t size : sizes) {
      detail::require(size > 0 && all <= most / size, "the sizes are negative, or make more values than there are");
      all *= size;
    }
    return all;
  }
  static int32_t settle(const Input &values, Indices &dimensions) {
    if (values.view()->type == MFY_EMPTY) return 0;
    if (dimensions.empty()) dimensions.push_back(values.size());
    detail::require(product(dimensions, values.size()) == values.size(), "the dimensions leave values over");
    return static_cast<int32_t>(dimensions.size());
  }

  mfy_tree *tree_;
  int64_t id_;
};

class Tree : public detail::Owner<mfy_tree, mfy_tree_free> {
 public:
  using Owner::Owner;

  static Tree open(const std::string &path, const Options &options = {}) {
    return Tree(detail::get<mfy_tree *>(mfy_tree_open, path.c_str(), options.handle()));
  }
  static Tree create(const Options &options = {}) {
    return Tree(detail::get<mfy_tree *>(mfy_tree_new, options.handle()));
  }
  void save(const std::string &path, const Options &options = {}) const {
    detail::check(mfy_tree_save(handle(), path.c_str(), options.handle()));
  }
  std::string container() const { return detail::text(mfy_tree_container, handle()); }
  Report check() const { return Report(detail::get<mfy_report *>(mfy_tree_check, handle())); }
  Node root() const noexcept { return {handle(), MFY_TREE_ROOT}; }
  Node at(const std::string &path) const { return root().at(path); }
};

class Series : public detail::Owner<mfy_series, mfy_series_free> {
 public:
  using Owner::Owner;

  static Series create(const std::string &path, const Options &options = {}) {
    return start(mfy_series_create, path, options);
  }
  static Series resume(const std::string &path, const Options &options = {}) {
    return start(mfy_series_resume, path, options);
  }
  void write(const Mesh &mesh, double time, int64_t iteration) {
    detail::check(mfy_series_write_mesh(handle(), mesh.handle(), time, iteration));
  }
  void write(const Tree &tree, double time, int64_t iteration) {
    detail::check(mfy_series_write_tree(handle(), tree.handle(), time, iteration));
  }
  int64_t step_count() const { return detail::get<int64_t>(mfy_series_step_count, handle()); }
  double step_time(int64_t step) const {
    double time;
    detail::check(mfy_series_step(handle(), step, &time, nullptr));
    return time;
  }
  int64_t step_iteration(int64_t step) const { return detail::get<int64_t>(mfy_series_step, handle(), step, nullptr); }
  void truncate(int64_t count) { detail::check(mfy_series_truncate(handle(), count)); }

 private:
  template <class Function>
  static Series start(Function function, const std::string &path, const Options &options) {
    Series series(detail::get<mfy_series *>(function, path.c_str(), options.handle()));
    series.progress_ = options.progress_;
    return series;
  }

  // Every step reports to the callback, which so outlives the options.
  std::shared_ptr<Options::Progress> progress_;
};

}  // namespace meshferry

#endif
