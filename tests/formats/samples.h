#pragma once

#include <map>
#include <string>
#include <vector>

namespace asperity::test {

/// One scan in every format: 4 x 3 points, 2 x 0.5 um apart, with the heights 10 ix + iy^2 nm.
std::map<std::string, std::string> sample_files();

/// Its heights in a unit of `nanometres`, x fastest.
std::vector<double> sample_heights(double nanometres);

std::string zip_archive(const std::map<std::string, std::string> &members);
std::string x3p_description(const std::string &height_axis, const std::string &data);
std::string npy_file(const std::string &description, const std::string &data);
std::string gwy_file(const std::vector<std::string> &channel_titles);

template <class Value, class From> std::string raw(const std::vector<From> &values) {
  const std::vector<Value> converted(values.begin(), values.end());
  return {reinterpret_cast<const char *>(converted.data()), converted.size() * sizeof(Value)};
}

} // namespace asperity::test
