#include "base/fail.h"
#include "base/text.h"
#include "formats/formats.h"
#include "surface/grid_limit.h"

#include <algorithm>

namespace asperity::bem {
namespace {

template <class Value> std::vector<double> decode_as(std::string_view bytes) {
  std::vector<double> values(bytes.size() / sizeof(Value));
  for (std::size_t k = 0; k < values.size(); ++k) {
    Value value;
    std::memcpy(&value, &bytes[k * sizeof value], sizeof value);
    values[k] = std::isfinite(double(value)) ? double(value) : std::nan("");
  }
  return values;
}

std::optional<double> parse_either_mark(std::string text) {
  std::replace(text.begin(), text.end(), ',', '.');
  return parse_number(text);
}

} // namespace

std::optional<double> metres(std::string_view unit) {
  static const std::map<std::string, double> units = {{"m", 1},
                                                      {"cm", 1e-2},
                                                      {"mm", 1e-3},
                                                      {"um", 1e-6},
                                                      {"\u00B5m", 1e-6},
                                                      {"\u03BCm", 1e-6},
                                                      {"nm", 1e-9},
                                                      {"pm", 1e-12},
                                                      {"millimeter", 1e-3},
                                                      {"millimetre", 1e-3},
                                                      {"micrometer", 1e-6},
                                                      {"micrometre", 1e-6},
                                                      {"nanometer", 1e-9},
                                                      {"nanometre", 1e-9},
                                                      {"micron", 1e-6},
                                                      {"microns", 1e-6},
                                                      {"\u00C5", 1e-10},
                                                      {"\u212B", 1e-10},
                                                      {"in", 0.0254},
                                                      {"inch", 0.0254},
                                                      {"uin", 2.54e-8},
                                                      {"angstrom", 1e-10},
                                                      {"mil", 2.54e-5},
                                                      {"mils", 2.54e-5},
                                                      {"thou", 2.54e-5},
                                                      {"\u00B5in", 2.54e-8},
                                                      {"\u03BCin", 2.54e-8}};
  const auto found = units.find(fold(to_utf8(unit)));
  return found == units.end() ? std::nullopt : std::optional(found->second);
}

double require_length_unit(std::string_view unit, std::string_view what) {
  if (!metres(unit))
    fail("{} has the unit {}, which is no length. A height map needs m, mm, um or nm; export the "
         "height channel.",
         what, quote(unit));
  return metres(unit).value_or(0);
}

void RawScan::set_counts(double count_x, double count_y) {
  check_counts(count_x, count_y);
  nx = int(count_x);
  ny = int(count_y);
}

LineProfileError::LineProfileError(const std::string &what, const std::string &other_remedy)
    : InputError(fmt::format(
          "is a line profile of {}, and contact needs an areal scan. Export the whole height map, "
          "or "
          "make a surface from this line with asperity-bem generate --profile (Profile in a "
          "parameter file){}.",
          what, other_remedy)) {}

void RawScan::set_spacing(double x, double y) {
  x = nx == 1 && ny > 1 ? y : x;
  y = ny == 1 ? x : y;
  require_positive(x, "The spacing in x");
  require_positive(y, "The spacing in y");
  dx = x;
  dy = y;
}

void RawScan::decode(ByteReader &in, char type, int bytes) {
  using Decoder = std::vector<double> (*)(std::string_view);
  static const std::map<std::pair<char, int>, Decoder> decoders = {
      {{'f', 4}, decode_as<float>},         {{'f', 8}, decode_as<double>},
      {{'i', 1}, decode_as<std::int8_t>},   {{'i', 2}, decode_as<std::int16_t>},
      {{'i', 4}, decode_as<std::int32_t>},  {{'i', 8}, decode_as<std::int64_t>},
      {{'u', 1}, decode_as<std::uint8_t>},  {{'u', 2}, decode_as<std::uint16_t>},
      {{'u', 4}, decode_as<std::uint32_t>}, {{'u', 8}, decode_as<std::uint64_t>}};
  const auto decoder = decoders.find({type, bytes});
  if (decoder == decoders.end())
    fail("holds values of the type {}, which Asperity does not read. Save them as float64.",
         quote(type + std::to_string(bytes)));
  if (in.remaining() != cells() * bytes)
    fail("is truncated or holds a false count: {} x {} points need {} bytes, and it has {}. Copy "
         "or export it again.",
         nx, ny, cells() * bytes, in.remaining());
  heights = decoder->second(in.take(cells() * bytes));
}

void Fields::add(std::string_view line, char separator) {
  line.remove_prefix(std::min(line.find_first_not_of("#\" "), line.size()));
  line = line.substr(0, line.find_last_not_of(",;\" \t") + 1); // a spreadsheet pads short rows
  if (const std::size_t at = line.find(separator); at != std::string_view::npos)
    values.emplace(fold(replace_all(std::string(line.substr(0, at)), "\u00A0", " ")),
                   trim(line.substr(at + 1)));
}

bool Fields::has(const std::string &key) const { return values.contains(fold(key)); }

std::string Fields::one_of(const std::vector<std::string> &keys) const {
  const auto found =
      std::find_if(keys.begin(), keys.end(), [&](const auto &key) { return has(key); });
  return found == keys.end() ? keys.front() : *found;
}

std::string Fields::text(const std::string &key) const {
  if (!has(key))
    fail("the header has no {}. Add it, or export the scan again.", quote(key));
  return values.at(fold(key));
}

double Fields::number(const std::string &key) const {
  const auto value = parse_either_mark(text(key));
  if (!value)
    fail("{} is {}, which is not a number. Correct it, or export the scan again.", key,
         quote(text(key)));
  return *value;
}

double Fields::length(const std::string &key) const {
  const std::string value = text(key);
  const std::size_t end = value.find_last_of("0123456789") + 1;
  const auto amount = parse_either_mark(value.substr(0, end));
  if (!amount)
    fail("{} is {}. Give a number and its unit, such as 10 um.", key, quote(value));
  return *amount * require_length_unit(value.substr(end), key);
}

} // namespace asperity::bem
