// A cause is named only where the state shows it.
#include "analysis/diagnosis.h"

#include "analysis/linearised.h"

namespace asperity::driver {
namespace {

/// On its way to a balance, an attempt adds far less plastic strain than this.
constexpr double collapsing_flow = 0.02;

/// Hooke's law in Green's strain gives way under a third, so a cell that is strained this far
/// collapses.
constexpr double crushing_strain = 0.2;

/// A state is about to buckle if this factor on its stresses would do it.
constexpr double near_buckling = 1.2;

} // namespace

void Diagnosis::note_current_error() {
  flow = parts.solid->greatest_flow();
  has_flowed_freely = has_flowed_freely || flow.value > collapsing_flow;
  try {
    throw;
  } catch (const InsideOut &error) {
    inverted_cell = error.what();
    has_own_remedy = flow.value <= collapsing_flow;
  } catch (const NoEquilibrium &) {
    has_own_remedy = false;
  } catch (const ConvergenceError &) {
    has_own_remedy = true;
  }
}

/// Under prescribed displacements alone, nothing does.
bool Diagnosis::collapses() const {
  const auto is_pulled = [](const auto &bolt) { return bolt->applied_force().value_or(0) != 0; };
  const bool is_loaded =
      mechanics.problem->loads().linfty_norm() > 0 || std::ranges::any_of(parts.bolts, is_pulled);
  return is_loaded && has_flowed_freely && flow.value > 0;
}

bool Diagnosis::suggests_large_deflection() const {
  return mechanics.may_take_up_large_deflection() && !has_own_remedy && collapses() &&
         !mechanics.overload();
}

std::optional<std::string> Diagnosis::overload_at(const Instant &instant, const Instant &failed) {
  mechanics.set_time(instant);
  if (fluid != nullptr) {
    fluid->set_time(instant);
    fluid->begin_attempt();
  }
  const std::optional<Overload> overload = mechanics.overload();
  if (fluid != nullptr)
    fluid->revert();
  if (!overload)
    return std::nullopt;
  if (fluid != nullptr && overload->opens_a_joint)
    if (const std::optional<std::string> blow_off = fluid->describe_blow_off(failed))
      return *blow_off + " " + overload->description;
  return overload->description;
}

std::string Diagnosis::explain(const std::vector<Instant> &instants, const std::string &balanced) {
  if (has_own_remedy)
    return "";
  const bool has_collapsed = collapses();
  if (mechanics.is_moving())
    return ". Check the size and the units of the loads and densities, or lower the Motion "
           "tolerance.";
  for (const Instant &instant : instants)
    if (const std::optional<std::string> overload = overload_at(instant, instants.front()))
      return ". " + *overload;
  if (has_collapsed) {
    const Body &body = input.bodies[flow.body];
    return fmt::format(
        ". The loads pass the limit load: the body {} flows freely, most of all near "
        "({:.4g}). The last balance was {}. Lower the loads{}, or {}.",
        quote(body.heading.name), fmt::join(flow.position, ", "), balanced,
        parts.bolts.empty() ? "" : " and preloads",
        body.flow_curve.size() > 1
            ? "check that its Hardening reaches far enough, and that it does not buckle"
            : "give the body its Hardening");
  }
  if (inverted_cell)
    return ". On the way to the step's end, " + *inverted_cell;
  if (mechanics.deflection.is_large()) {
    if (const SolidCells::Peak strain = parts.solid->greatest_elastic_strain();
        strain.value > crushing_strain)
      return ". On the way to the step's end, " + parts.solid->describe_inversion(strain);
    mechanics.set_time(instants.front());
    const std::optional<Buckling> buckling =
        Linearised(parts, input, mechanics, Stiffening::included).find_buckling();
    mechanics.problem->stop_linearising();
    if (buckling && buckling->factor < near_buckling)
      return fmt::format(
          ". The last balance was {}, and from there {}. Lower the loads, or prescribe a "
          "displacement in their place.",
          balanced, buckling->description);
  }
  if (const auto blow_off =
          fluid != nullptr ? fluid->describe_blow_off(instants.front()) : std::nullopt)
    return ". It may be that " + *blow_off + " If that is too soon, try more Steps.";
  if (parts.joints.empty())
    return ". Check the size and the units of the loads and densities. If they are right, try more "
           "Steps, or raise Maximum iterations.";
  return ". No rigid motion was found that the joints cannot resist. Try more Steps, or raise "
         "Maximum iterations or Newton tolerance.";
}

void check_stability(const Parts &parts, const Case &input, Mechanics &mechanics) {
  if (mechanics.loose_part())
    return;
  Linearised linearised(parts, input, mechanics, Stiffening::included);
  if (!linearised.is_positive())
    linearised.refuse_if_buckled();
  mechanics.problem->stop_linearising();
}

} // namespace asperity::driver
