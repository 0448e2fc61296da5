#include "fem/supports.h"

#include "fem/field.h"

namespace asperity::driver {
namespace {

/// Two boundaries agree at a node if they differ by less than this share of the largest value.
constexpr double agreement = 1e-8;

} // namespace

Supports::Supports(const Field &field, std::vector<Prescription> given)
    : field(field), prescriptions(std::move(given)) {
  for (std::size_t k = 0; k < prescriptions.size(); ++k)
    for (const std::size_t node : prescriptions[k].region->owned_nodes)
      by_unknown[field.unknown(node, prescriptions[k].component)].push_back(k);
}

const Vector3 &Supports::position_of(std::size_t unknown) const {
  return field.nodes[unknown / field.components - field.first_node].position;
}

std::vector<std::size_t> Supports::unknowns() const {
  std::vector<std::size_t> found;
  found.reserve(by_unknown.size());
  for (const auto &[unknown, list] : by_unknown)
    found.push_back(unknown);
  return found;
}

void Supports::check_agreement(double time) const {
  double largest = 0;
  field.ranks.together([&] {
    for (const auto &[unknown, list] : by_unknown)
      largest =
          std::max(largest, std::abs(prescriptions[list[0]].value(position_of(unknown), time)));
  });
  largest = field.ranks.max(largest);

  field.ranks.together([&] {
    for (const auto &[unknown, list] : by_unknown) {
      const Vector3 &position = position_of(unknown);
      const Prescription &first = prescriptions[list[0]];
      for (const std::size_t k : std::span(list).subspan(1)) {
        const Expression &other = prescriptions[k].value;
        if (std::abs(other(position, time) - first.value(position, time)) > agreement * largest)
          other.origin.reject(fmt::format("At ({:g}) and t = {:g} it gives {:g}, where the "
                                          "boundary \"{}\" gives {:g}. Make the "
                                          "two agree where they meet.",
                                          fmt::join(position, ", "), time, other(position, time),
                                          first.boundary_name, first.value(position, time)));
      }
    }
  });
}

void Supports::constrain(const Instant &instant, Constraints &constraints) const {
  check_agreement(instant.time);
  const std::vector<Instant::Sample> samples = instant.samples();
  field.ranks.together([&] {
    for (const auto &[unknown, list] : by_unknown) {
      double value = 0;
      for (const auto &[time, factor] : samples)
        value += factor * prescriptions[list[0]].value(position_of(unknown), time);
      constraints.add_line(unknown);
      constraints.set_inhomogeneity(unknown, value);
    }
  });
}

void Supports::add_reactions(const Vector &residual, std::vector<Vector3> &totals) const {
  std::vector<Vector3> own(totals.size());
  const auto dimension_of = [&](std::size_t k) { return prescriptions[k].region->dimension; };
  for (const auto &[unknown, list] : by_unknown) {
    int highest = 0;
    for (const std::size_t k : list)
      highest = std::max(highest, dimension_of(k));
    std::vector<std::size_t> sharing = list;
    std::erase_if(sharing, [&](std::size_t k) { return dimension_of(k) < highest; });
    const double reaction = owned(residual)[unknown - field.first_unknown()];
    for (const std::size_t k : sharing)
      own[prescriptions[k].boundary].at(prescriptions[k].component) +=
          reaction / double(sharing.size());
  }
  add_over_ranks(own, field, totals);
}

void add_over_ranks(const std::vector<Vector3> &own, const Field &field,
                    std::vector<Vector3> &totals) {
  std::vector<double> flat;
  for (const Vector3 &total : own)
    flat.insert(flat.end(), total.begin(), total.end());
  field.ranks.sum(flat);
  for (std::size_t k = 0; k < own.size(); ++k)
    totals[k] += {flat[3 * k], flat[3 * k + 1], flat[3 * k + 2]};
}

} // namespace asperity::driver
