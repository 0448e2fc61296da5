// ARPACK's Lanczos method on the flexibility. From one start it finds only one shape of a repeated
// eigenvalue, unless round-off helps. So it is run again with the known shapes taken out, until
// what it finds lies above them.
#include "fem/eigensolver.h"

#include "base/progress.h"

#include <asperity/error.h>

#include <arpack/parpack.hpp>
#include <fmt/format.h>

namespace asperity::driver {
namespace {

/// On the residual. An eigenvalue's error is about its square.
constexpr double lanczos_tolerance = 1e-7;
/// A search for what was missed needs only the eigenvalue at first.
constexpr double searching_tolerance = 1e-3;

constexpr std::size_t spare_lanczos_vectors = 8;
constexpr int most_restarts = 300;

/// Eigenvalues within this share of each other are the same.
constexpr double same_eigenvalue = 1e-6;

class Lanczos {
public:
  Lanczos(const Field &field, const Pencil &pencil)
      : field(field), pencil(pencil), length(int(owned(field.zero).size()) + 1) {
    // ARPACK's test has an absolute floor, so the greatest eigenvalue is brought near 1.
    const Vector motion = pencil.flexibility(pencil.mass(irregular_vector(field, 0)));
    const Vector inertia = pencil.mass(motion);
    unit = (inertia * motion) / (inertia * pencil.flexibility(inertia));
  }

  /// The lowest beside the known ones.
  std::vector<Eigenpair> run(std::size_t count, double tolerance,
                             const std::vector<Eigenpair> &known);

  /// The one motion that the known ones leave, which is too few for ARPACK.
  Eigenpair last(const std::vector<Eigenpair> &known) const {
    Vector shape = respond(pencil.mass(irregular_vector(field, known.size())), known);
    const Vector inertia = pencil.mass(shape);
    const double value = (inertia * shape) / (inertia * respond(inertia, known));
    return finish(value, std::move(shape));
  }

private:
  Vector read(const double *entries) const {
    Vector vector = field.zero;
    std::copy_n(entries, length - 1, vector.begin());
    return vector;
  }

  /// Each rank has one idle entry, since ARPACK refuses a rank that has none.
  void write(const Vector &vector, double *entries) const {
    std::copy(vector.begin(), vector.end(), entries);
    entries[length - 1] = 0;
  }

  Vector respond(Vector loads, const std::vector<Eigenpair> &known) const {
    for (const Eigenpair &pair : known)
      loads.add(-(pair.shape * loads), pair.inertia);
    Vector motion = pencil.flexibility(loads);
    for (const Eigenpair &pair : known)
      motion.add(-(pair.inertia * motion), pair.shape);
    motion *= unit;
    return motion;
  }

  Eigenpair finish(double value, Vector shape) const {
    Vector inertia = pencil.mass(shape);
    const double factor =
        std::copysign(1 / std::sqrt(shape * inertia), inertia * irregular_vector(field, 0));
    shape *= factor;
    inertia *= factor;
    return {unit * value, std::move(shape), std::move(inertia)};
  }

  const Field &field;
  const Pencil &pencil;
  int length;
  double unit = 0; // of the eigenvalues
};

std::vector<Eigenpair> Lanczos::run(std::size_t count, double tolerance,
                                    const std::vector<Eigenpair> &known) {
  // ARPACK's requests, and the places in its lists of settings and of pointers.
  enum Request { first_response = -1, response = 1, mass_product = 2 };
  enum Setting { exact_shifts = 0, restarts = 2, converged = 4, mode = 6 };
  enum Pointer { operand = 0, result = 1, its_inertia = 2 };
  constexpr int shift_and_invert = 3;
  constexpr std::size_t list_length = 11;

  const MPI_Fint ranks = MPI_Comm_c2f(field.ranks.communicator);
  const int wanted = int(count);
  const int columns = int(std::min(2 * count + spare_lanczos_vectors, pencil.rank - known.size()));
  std::array<int, list_length> settings{};
  std::array<int, list_length> pointers{};
  settings[exact_shifts] = 1;
  settings[restarts] = most_restarts;
  settings[mode] = shift_and_invert;
  std::vector<double> start(length);
  std::vector<double> basis(std::size_t(length) * columns);
  std::vector<double> work(3 * std::size_t(length));
  std::vector<double> small_work(columns * (columns + 8));
  write(irregular_vector(field, known.size()), start.data());

  Activity activity("Lanczos's method");
  int request = 0;
  int status = 1; // the start is given
  for (int solves = 0;;) {
    arpack::saupd(ranks, request, arpack::bmat::generalized, length,
                  arpack::which::largest_magnitude, wanted, tolerance, start.data(), columns,
                  basis.data(), length, settings.data(), pointers.data(), work.data(),
                  small_work.data(), int(small_work.size()), status);
    if (request != first_response && request != response && request != mass_product)
      break;
    const auto at = [&](Pointer pointer) { return &work[pointers[pointer] - 1]; };
    const Vector inertia =
        request == response ? read(at(its_inertia)) : pencil.mass(read(at(operand)));
    if (request != mass_product)
      activity.set(fmt::format("{} found, solve {}", known.size(), ++solves));
    write(request == mass_product ? inertia : respond(inertia, known), at(result));
  }

  std::vector<double> values(columns);
  std::vector<int> chosen(columns);
  if (status == 0)
    arpack::seupd(ranks, true, arpack::howmny::ritz_vectors, chosen.data(), values.data(),
                  basis.data(), length, 0.0, arpack::bmat::generalized, length,
                  arpack::which::largest_magnitude, wanted, tolerance, start.data(), columns,
                  basis.data(), length, settings.data(), pointers.data(), work.data(),
                  small_work.data(), int(small_work.size()), status);
  if (status != 0 || settings[converged] < wanted)
    throw ConvergenceError(
        fmt::format("ARPACK has found {} of {} modes, and ends with the status {}. "
                    "Ask for another Number.",
                    settings[converged], wanted, status));
  std::vector<Eigenpair> found;
  found.reserve(count);
  for (std::size_t k = 0; k < count; ++k)
    found.push_back(finish(values[k], read(&basis[k * length])));
  return found;
}

} // namespace

Vector irregular_vector(const Field &field, std::size_t seed) {
  constexpr double golden_angle = 2.399963229728653;
  Vector vector = field.zero;
  for (std::size_t row = 0; row < owned(vector).size(); ++row) {
    const auto number = double(
        field.unknown(field.nodes[row / field.components].in_mesh, int(row % field.components)) +
        1);
    owned(vector)[row] = std::sin(golden_angle * number * (number + double(seed)));
  }
  return vector;
}

std::vector<Eigenpair> lowest_eigenpairs(const Field &field, const Pencil &pencil,
                                         std::size_t count) {
  Lanczos lanczos(field, pencil);
  std::vector<Eigenpair> found = lanczos.run(count, lanczos_tolerance, {});
  std::ranges::sort(found, {}, &Eigenpair::value);
  while (found.size() < pencil.rank) {
    const double highest = found[count - 1].value;
    const bool is_last = found.size() + 1 == pencil.rank;
    if (!is_last && lanczos.run(1, searching_tolerance, found)[0].value >
                        (1 + 2 * searching_tolerance) * highest)
      break;
    Eigenpair next =
        is_last ? lanczos.last(found) : std::move(lanczos.run(1, lanczos_tolerance, found)[0]);
    if (next.value > (1 - same_eigenvalue) * highest)
      break;
    found.push_back(std::move(next));
    std::ranges::stable_sort(found, {}, &Eigenpair::value);
  }
  found.resize(count);
  return found;
}

} // namespace asperity::driver
