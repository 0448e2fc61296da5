// A factor's size is known only once its matrix is ordered, which costs a third of a factorisation.
// So a second-order mesh has its small coarse level ordered first, and the whole of it only if that
// shows a chance.
#include "fem/solvers/solver_plan.h"

#include "base/progress.h"
#include "fem/solvers/algebraic_multigrid.h"
#include "fem/solvers/condensed.h"
#include "fem/solvers/two_level.h"
#include "input/memory_budget.h"

#include <fmt/format.h>

#include <deal.II/lac/lapack_templates.h>

namespace asperity::driver {
namespace {

/// With fewer entries in the matrix, a direct solver wins whatever the mesh. In a plane it always
/// does.
constexpr double small_matrix = 5e5;

/// The rest is for the laws' histories and the output.
constexpr double usable_memory = 0.85;

/// To order the whole matrix takes about this much memory for each entry.
constexpr double bytes_to_order_an_entry = 56;

/// ML ends the program if its memory runs out. It is not tried with less than this share of its
/// estimate.
constexpr double least_share_for_multigrid = 0.7;

/// OpenBLAS takes its buffer at its first call, and waits for ever if there is no room.
void give_blas_its_buffer() {
  constexpr double buffer_bytes = 1.5e8;
  [[maybe_unused]] static const bool has_it = [] {
    if (free_bytes(1) < buffer_bytes)
      throw std::bad_alloc();
    const int size = 1;
    double entry = 1;
    int status = 0;
    dealii::potrf("L", &size, &entry, &size, &status);
    return true;
  }();
}

class Chooser {
public:
  Chooser(const Tangent &tangent, const LinearSettings &settings, const SolverHistory &history)
      : tangent(tangent), settings(settings), wanted(settings.method), history(history),
        sharing(tangent.ranks.on_this_machine()) {
    work.unknowns = tangent.ranks.sum(double(tangent.owned()));
    work.matrix_entries = tangent.ranks.sum(double(tangent.bulk.entries()));
    work.spring_directions = double(tangent.springs.rows.rows());
    work.solves = settings.expected_solves;
    work.ranks = tangent.ranks.size;
    work.matrix_varies = settings.matrix_varies;
  }

  SolverPlan choose() {
    const bool has_mid_nodes = tangent.ranks.any(!tangent.bulk.graph.parents.entries.empty());
    const bool is_plane = tangent.bulk.components == 2;
    const bool tries_direct_first =
        wanted != LinearMethod::iterative &&
        (wanted != LinearMethod::automatic || history.multigrid_is_slow || is_plane ||
         work.matrix_entries < small_matrix);
    if (tries_direct_first) {
      if (std::optional<SolverPlan> found = direct())
        return std::move(*found);
      whole.reset();
      fallback.reset();
    }

    std::optional<SolverPlan> iterative = has_mid_nodes ? two_level() : std::nullopt;
    const Costs rival = iterative ? iterative->costs : costs_of(Method::algebraic_multigrid, {});
    if (!tries_direct_first && wanted == LinearMethod::automatic) {
      const bool has_a_chance =
          !iterative || settings.matrix_varies ||
          cheapest_direct(scale_up(iterative->factor, work)).second.whole < rival.whole;
      std::optional<SolverPlan> found = has_a_chance ? direct() : std::nullopt;
      if (found && found->costs.whole < rival.whole)
        return std::move(*found);
    }
    if (!iterative) {
      if (!fits(least_share_for_multigrid * rival.bytes))
        throw std::bad_alloc();
      iterative = {Method::algebraic_multigrid, nullptr, rival};
      iterative->preconditioner = make_algebraic_multigrid(tangent, whole_subspace());
    }
    iterative->fallback = fallback;
    return std::move(*iterative);
  }

private:
  Costs costs_of(Method method, const FactorSize &factor) const {
    return estimate_costs(method, work, factor);
  }

  bool fits(double bytes) const {
    return bytes < history.failed_bytes &&
           !tangent.ranks.any(bytes > usable_memory * free_bytes(sharing));
  }

  std::shared_ptr<const Subspace> whole_subspace() {
    if (!whole)
      whole = std::make_shared<Subspace>(tangent, Subspace::Kind::whole);
    return whole;
  }

  /// Its whole cost is infinite if none fits.
  std::pair<Method, Costs> cheapest_direct(const FactorSize &factor) {
    const Costs kept = costs_of(Method::kept_factor, factor);
    const Costs condensed = costs_of(Method::condensed, factor);
    const bool is_wanted = wanted == LinearMethod::condensed ||
                           (wanted == LinearMethod::automatic && condensed.whole < kept.whole &&
                            !kept.is_update_cheap() && !settings.matrix_varies);
    fallback.reset();
    if (!fits(kept.bytes))
      return {Method::kept_factor, {.whole = HUGE_VAL}};
    const bool condenses = is_wanted && fits(condensed.bytes);
    fallback = condenses ? condensed : kept;
    return {condenses ? Method::condensed : Method::kept_factor, *fallback};
  }

  std::optional<SolverPlan> direct() try {
    if (!fits(bytes_to_order_an_entry * work.matrix_entries / work.ranks))
      return std::nullopt;
    auto factored = std::make_unique<Factored>(whole_subspace(), tangent);
    const FactorSize size = factored->factor->size;
    const auto [method, costs] = cheapest_direct(size);
    if (std::isinf(costs.whole))
      return std::nullopt;
    if (method == Method::kept_factor)
      return SolverPlan{method, std::move(factored), costs, size};
    return SolverPlan{method, std::make_unique<Condensed>(tangent, settings, std::move(factored)),
                      costs, size};
  } catch (const std::bad_alloc &) {
    return std::nullopt;
  }

  std::optional<SolverPlan> two_level() try {
    auto coarse = std::make_unique<Factored>(
        std::make_shared<Subspace>(tangent, Subspace::Kind::first_order), tangent);
    const FactorSize size = coarse->factor->size;
    const Costs costs = costs_of(Method::two_level, size);
    const bool is_leanest = costs.bytes < std::min(history.failed_bytes,
                                                   costs_of(Method::algebraic_multigrid, {}).bytes);
    if (!is_leanest && !fits(costs.bytes))
      return std::nullopt;
    return SolverPlan{Method::two_level, make_two_level(tangent, std::move(coarse)), costs, size};
  } catch (const std::bad_alloc &) {
    return std::nullopt;
  }

  const Tangent &tangent;
  const LinearSettings &settings;
  LinearMethod wanted;
  SolverHistory history;
  int sharing; // the ranks on this machine
  Workload work;
  std::shared_ptr<const Subspace> whole;
  std::optional<Costs> fallback;
};

} // namespace

std::string SolverPlan::describe() const {
  const std::string size = fmt::format("{:.0f} unknowns, {:.3g} MB", factor.unknowns,
                                       sizeof(double) * factor.entries / 1e6);
  switch (method) {
  case Method::kept_factor:
    return fmt::format("direct, with a kept Cholesky factor ({})", size);
  case Method::condensed:
    return fmt::format("condensed onto the interfaces, with a Cholesky factor ({})", size);
  case Method::two_level:
    return fmt::format("iterative, with multigrid over a first-order factor ({})", size);
  case Method::algebraic_multigrid:
    break;
  }
  return "iterative, with algebraic multigrid";
}

SolverPlan choose_method(const Tangent &tangent, const LinearSettings &settings,
                         const SolverHistory &history) {
  const Activity activity("ordering the unknowns");
  tangent.ranks.together(give_blas_its_buffer);
  return Chooser(tangent, settings, history).choose();
}

} // namespace asperity::driver
