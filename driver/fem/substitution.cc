#include "fem/substitution.h"

#include "base/archive.h"
#include "fem/field.h"

namespace asperity::driver {

Substitution::Substitution(const Field &field, const Rows &own_rows) : field(&field) {
  ByteWriter out;
  for (const auto &[unknown, entries] : own_rows) {
    out.put(unknown);
    out.put_list(entries);
  }
  for (const std::string &bytes : field.ranks.gather(out.bytes))
    for (ByteReader in(bytes, "supports"); in.remaining() > 0;) {
      const auto unknown = in.get<std::uint64_t>();
      rows[unknown] = in.get_list<Entry>();
      for (const Entry &entry : rows[unknown])
        used.push_back(entry.column);
    }
  std::sort(used.begin(), used.end());
  used.erase(std::unique(used.begin(), used.end()), used.end());
}

bool Substitution::has_pattern_of(const Substitution &other) const {
  return std::ranges::equal(rows, other.rows, [](const auto &a, const auto &b) {
    return a.first == b.first &&
           std::ranges::equal(a.second, b.second, {}, &Entry::column, &Entry::column);
  });
}

std::size_t Substitution::place_of(std::uint64_t column) const {
  return std::lower_bound(used.begin(), used.end(), column) - used.begin();
}

bool Substitution::owns(std::uint64_t unknown) const {
  return field->owns(unknown / field->components);
}

const std::vector<Substitution::Entry> *Substitution::row(std::uint64_t unknown) const {
  const auto found = rows.find(unknown);
  return found == rows.end() ? nullptr : &found->second;
}

void Substitution::reduce(std::span<double> entries) const {
  if (is_identity())
    return;
  std::vector<double> sums(used.size());
  for (const auto &[unknown, row] : rows) {
    if (!owns(unknown))
      continue;
    double &value = entries[unknown - field->first_unknown()];
    for (const auto &[column, weight] : row)
      sums[place_of(column)] += weight * value;
    value = 0;
  }
  field->ranks.sum(sums);
  for (std::size_t k = 0; k < used.size(); ++k)
    if (owns(used[k]))
      entries[used[k] - field->first_unknown()] = sums[k];
}

void Substitution::expand(std::span<double> entries) const {
  if (is_identity())
    return;
  std::vector<double> values(used.size());
  for (std::size_t k = 0; k < used.size(); ++k)
    if (owns(used[k]))
      values[k] = entries[used[k] - field->first_unknown()];
  field->ranks.sum(values);
  for (const auto &[unknown, row] : rows) {
    if (!owns(unknown))
      continue;
    double sum = 0;
    for (const auto &[column, weight] : row)
      sum += weight * values[place_of(column)];
    entries[unknown - field->first_unknown()] = sum;
  }
}

} // namespace asperity::driver
