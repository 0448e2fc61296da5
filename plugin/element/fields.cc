// The points' results as named columns, and as a file for ParaView.
#include "base/vtk.h"
#include "plugin/element/state.h"

namespace asperity {

std::vector<PointField> Interface::fields() const {
  std::vector<PointField> all;
  const auto add = [&](const std::string &name, const auto &value_at) {
    std::vector<double> &values = all.emplace_back(PointField{name}).values;
    values.reserve(points().size());
    for (std::size_t k = 0; k < points().size(); ++k)
      values.push_back(value_at(k));
  };
  const auto add_result = [&](const std::string &name, auto member) {
    add(name, [&](std::size_t k) { return std::invoke(member, results()[k]); });
  };
  const auto add_vector = [&](const std::string &prefix, const auto &vector_at) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      add(prefix + "xyz"[axis], [&](std::size_t k) { return vector_at(k)[axis]; });
  };
  const auto in_plane = [&](std::size_t k, const Vector3 &local) {
    const Matrix3 &frame = points()[k].frame;
    return sense() * (local[0] * frame[0] + local[1] * frame[1]);
  };

  add_vector("", [&](std::size_t k) { return points()[k].position; });
  add("weight", [&](std::size_t k) { return points()[k].weight; });
  add_result("closure", &PointResult::closure);
  add_result("pressure", &PointResult::pressure);
  add_result("stiffness", &PointResult::stiffness);
  add_result("area_fraction", &PointResult::area_fraction);
  add_result("mean_gap", &PointResult::mean_gap);
  add("shear", [&](std::size_t k) { return norm(in_plane(k, results()[k].traction)); });
  add_vector("shear_", [&](std::size_t k) { return in_plane(k, results()[k].traction); });
  add_vector("slip_", [&](std::size_t k) { return in_plane(k, results()[k].jump); });
  add_result("slipping", &PointResult::slipping);
  add_result("dissipation", &PointResult::dissipation);
  add_result("worn_depth", &PointResult::worn_depth);
  return all;
}

void Interface::write_vtu(const std::filesystem::path &file) const {
  state->ranks.on_first([&] {
    std::vector<vtk::Field> columns;
    for (PointField &field : fields())
      columns.push_back({field.name, 1, std::move(field.values)});
    vtk::write_pieces(file, {vtk::encode(vtk::as_vertices(std::move(columns)))});
  });
}

} // namespace asperity
