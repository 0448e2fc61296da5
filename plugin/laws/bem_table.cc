// The law "bem table": a bem::Table, which all points with the same surface share. With a
// hardness, a point below its greatest closure so far is on a curve of an UnloadingTable.
#include "plugin/laws/friction.h"
#include "plugin/laws/surface_law.h"
#include "plugin/laws/yielding_friction.h"

#include <cmath>

namespace asperity::laws {
namespace {

/// The relative error of the stiffness between nodes, where conduction or friction rests on it.
constexpr double stiffness_error = 0.02;

/// A point within this share of its greatest load is still at it, and needs no curve of unloading.
constexpr double at_the_peak = 1e-13;

class TableLaw : public SurfaceLaw {
public:
  TableLaw(const LawInput &input, Scans scans)
      : SurfaceLaw(input, scans), table(make_table(pool, input)), folder(input.micro.table_folder) {
    if (!std::isfinite(input.hardness))
      return;
    unloading = make_unloading_table(pool, table, input);
    own_traits.has_memory = true;
  }

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    return project(jump, {}, 0, point).response;
  }

  LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                   const LawPoint &point) const override {
    const double scale = height_scale(point, &solver);
    const double value = (jump[2] + compliance * traction[2]) / scale;
    if (unloading)
      return project_yielding(jump, value, compliance, point.history);
    const bem::CurvePoint found = table.at(value, compliance);
    Response response = to_response(found, scale);
    if (found.closure > table.last_closure())
      response.warnings.emplace_back(full_contact_warning);
    return {{jump[0], jump[1], scale * found.closure}, response};
  }

  std::optional<bem::GapFlow> flow(double closure, const PointHistory &history,
                                   const PointContext &context, bool has_slip) const override {
    std::any no_cache;
    const Response state = evaluate({0, 0, closure}, {history, context, no_cache});
    const double greatest = state.history ? greatest_closure_in(*state.history).value() : 0;
    const double scale = context.height_scale;
    return flows.at(state.mean_gap / scale, table.at(greatest).mean_gap, scale, has_slip);
  }

  double closure_limit(const LawPoint &point) const override {
    return height_scale(point) * pool.closure_limit();
  }
  std::size_t micro_solves() const override {
    return table.solves() + flows.solves() + (unloading ? unloading->solves() : 0);
  }
  void store() const override {
    SurfaceLaw::store();
    if (folder.empty())
      return;
    table.store(folder);
    if (unloading)
      unloading->store(folder);
  }

  const bem::Table table;
  std::shared_ptr<const UnloadingTable> unloading; ///< null without a hardness

private:
  LawState project_yielding(const Vector3 &jump, double value, double compliance,
                            const PointHistory &history) const {
    // A history from before tables could unload knows only its last closure. An interference that
    // has carried no pressure yet has flattened nothing.
    const double last_loaded = history.traction[2] > 0 ? history.jump[2] : 0;
    const double greatest = greatest_closure_in(history).value_or(last_loaded);
    const bem::CurvePoint peak = table.at(greatest);
    const bool unloads =
        greatest > 0 && value < (1 - at_the_peak) * (greatest + compliance * peak.pressure);
    std::optional<UnloadingCurve> curve;
    if (unloads)
      curve = unloading->from(greatest);
    const bem::CurvePoint found =
        curve && curve->is_flattened ? curve->at(value, compliance) : table.at(value, compliance);
    Response response = to_response(found, 1);
    keep_greatest_closure(response.history.emplace(history), std::max(greatest, found.closure));
    return {{jump[0], jump[1], found.closure}, response};
  }

  std::filesystem::path folder;
};

} // namespace

std::shared_ptr<const ContactLaw> create_table(LawInput input, Scans scans) {
  if (input.micro.correction != bem::Correction::exact)
    input.warn("The law \"bem table\" uses the exact correction: the fixed point's jumps would "
               "void its error bound.");
  if (input.micro.correction != bem::Correction::exact &&
      input.micro.kernel == bem::Kernel::automatic)
    input.micro.kernel = bem::Kernel::love; // only a punch has a correction to choose
  input.micro.correction = bem::Correction::exact;
  const auto law = std::make_shared<const TableLaw>(input, scans);
  if (law->unloading && input.friction_coefficient > 0)
    return with_yielding_friction(law, input, law->unloading, nullptr);
  return with_friction(law, input, springs_of(law->table, law->pool));
}

bem::Table make_table(const bem::Pool &pool, const LawInput &input) {
  const bool uses_stiffness = input.conducts || input.friction_coefficient > 0;
  bem::TableSettings settings{input.micro.table_error, uses_stiffness ? stiffness_error : 0};
  settings.is_sparse = !input.micro.has_former_tables;
  if (const auto unit = bem::metres(input.length_unit); unit && !input.micro.has_former_tables)
    settings.millimetre = 1e-3 / *unit;
  bem::Table table(pool, settings);
  if (!input.micro.table_folder.empty())
    if (const auto warning = table.load(input.micro.table_folder))
      input.warn(*warning);
  return table;
}

std::shared_ptr<const UnloadingTable>
make_unloading_table(const bem::Pool &pool, const bem::Table &loading, const LawInput &input) {
  const std::filesystem::path &folder = input.micro.table_folder;
  const bool is_dense = input.micro.has_former_tables ||
                        (!folder.empty() && UnloadingTable::has_dense_curves(folder, pool));
  auto table = std::make_shared<const UnloadingTable>(pool, loading, !is_dense);
  if (!folder.empty())
    if (const auto warning = table->load(folder))
      input.warn(*warning);
  return table;
}

LawType bem_table() {
  LawType type{"bem table", "Interpolates between micro solves, within a stated error.",
               [](const LawInput &input) { return create_table(input, {}); }};
  type.needs_surface = true;
  type.takes_hardness = true;
  type.takes_friction = true;
  type.create_pooled = create_table;
  return type;
}

} // namespace asperity::laws
