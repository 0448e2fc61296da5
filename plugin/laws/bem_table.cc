// The law "bem table": a bem::Table, which all points with the same surface share.
#include "plugin/laws/friction.h"
#include "plugin/laws/surface_law.h"

#include <cmath>

namespace asperity::laws {
namespace {

/// A pressure below this share of the committed one has unloaded, by more than the table's error.
constexpr double unloaded_share = 0.999;

/// The relative error of the stiffness between nodes, where conduction or friction rests on it.
constexpr double stiffness_error = 0.02;

class TableLaw : public SurfaceLaw {
public:
  explicit TableLaw(const LawInput &input)
      : SurfaceLaw(input), table(make_table(solver, input)), folder(input.micro.table_folder) {}

  Response evaluate(const Vector3 &jump, const LawPoint &point) const override {
    return project(jump, {}, 0, point).response;
  }

  LawState project(const Vector3 &jump, const Vector3 &traction, double compliance,
                   const LawPoint &point) const override {
    const double scale = height_scale(point, &solver);
    const bem::CurvePoint found =
        table.at((jump[2] + compliance * traction[2]) / scale, compliance);
    Response response = to_response(found, scale);
    if (found.closure > table.last_closure())
      response.warnings.emplace_back(full_contact_warning);
    if (std::isfinite(solver.settings().hardness) &&
        response.traction[2] < unloaded_share * point.history.traction[2])
      response.warnings.emplace_back(
          "Some points unload after yielding, and a table holds for first loading only: their "
          "closure and stiffness are too low. Use the law \"bem\".");
    return {{jump[0], jump[1], scale * found.closure}, response};
  }

  double closure_limit(const LawPoint &point) const override {
    return height_scale(point) * solver.closure_limit();
  }
  std::size_t micro_solves() const override { return table.solves(); }
  void store() const override {
    if (!folder.empty())
      table.store(folder);
  }

  const bem::Table table;

private:
  std::filesystem::path folder;
};

std::shared_ptr<const ContactLaw> create_table(LawInput input) {
  if (input.micro.correction != bem::Correction::exact)
    input.warn("The law \"bem table\" uses the exact correction: the fixed point's jumps would "
               "void its error bound.");
  input.micro.correction = bem::Correction::exact;
  const auto law = std::make_shared<const TableLaw>(input);
  return with_friction(law, input, springs_of(law->table, *law->micro_solver()));
}

} // namespace

bem::Table make_table(const bem::ContactSolver &solver, const LawInput &input) {
  const bool uses_stiffness = input.conducts || input.friction_coefficient > 0;
  bem::Table table(solver, {input.micro.table_error, uses_stiffness ? stiffness_error : 0});
  if (!input.micro.table_folder.empty())
    if (const auto warning = table.load(input.micro.table_folder))
      input.warn(*warning);
  return table;
}

LawType bem_table() {
  LawType type{"bem table", "Interpolates between micro solves, within a stated error.",
               create_table};
  type.needs_surface = true;
  type.takes_hardness = true;
  type.takes_friction = true;
  return type;
}

} // namespace asperity::laws
