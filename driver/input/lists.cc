#include "input/lists.h"

#include <algorithm>
#include <cmath>

namespace asperity::driver {

std::vector<std::string> split_list(std::string_view text, char separator) {
  std::vector<std::string> parts;
  bool is_quoted = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (at < text.size() && text[at] == '"')
      is_quoted = !is_quoted;
    if (at < text.size() && (is_quoted || text[at] != separator))
      continue;
    if (const std::string_view part = trim(text.substr(start, at - start)); !part.empty())
      parts.emplace_back(part);
    start = at + 1;
  }
  return parts;
}

std::string unquoted(std::string_view text) {
  const bool is_quoted = text.size() > 2 && text.front() == '"' && text.back() == '"';
  return std::string(is_quoted ? text.substr(1, text.size() - 2) : text);
}

std::string listed(const std::string &name) {
  const bool is_plain = name.find_first_of(" \t,;\\*") == std::string::npos &&
                        std::isdigit(static_cast<unsigned char>(name[0])) == 0;
  return is_plain ? name : '"' + name + '"';
}

std::vector<std::array<double, 2>> read_pairs(const Origin &origin, char between) {
  std::vector<std::array<double, 2>> pairs;
  for (const std::string &part : split_list(origin.text, ';')) {
    const std::size_t middle = part.find(between);
    const std::optional<double> first = parse_number(trim(part.substr(0, middle)));
    const std::optional<double> second =
        middle == std::string::npos ? std::nullopt : parse_number(trim(part.substr(middle + 1)));
    if (!first || !second)
      origin.reject(fmt::format("{0} is not two numbers. Write pairs with decimal points and a ; "
                                "between them: 0{1} 1.5; 20{1} 2.",
                                quote(part), between));
    if (!pairs.empty() && *first <= pairs.back()[0])
      origin.reject(fmt::format("{} is out of order. List the pairs by their rising first numbers.",
                                quote(part)));
    pairs.push_back({*first, *second});
  }
  if (pairs.empty())
    origin.reject(fmt::format("Give pairs of numbers, such as 0{0} 1.5; 20{0} 2.", between));
  return pairs;
}

double interpolate(const std::vector<std::array<double, 2>> &pairs, double x) {
  const auto right =
      std::ranges::partition_point(pairs, [&](const auto &pair) { return pair[0] < x; });
  if (right == pairs.begin() || right == pairs.end())
    return right == pairs.begin() ? pairs.front()[1] : pairs.back()[1];
  const auto [x0, y0] = *(right - 1);
  const auto [x1, y1] = *right;
  return std::lerp(y0, y1, (x - x0) / (x1 - x0));
}

std::vector<std::string> split_outside_brackets(const std::string &text) {
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char letter : text) {
    depth += int(letter == '(') - int(letter == ')');
    if (letter == ',' && depth == 0)
      parts.emplace_back();
    else
      parts.back() += letter;
  }
  return parts;
}

} // namespace asperity::driver
