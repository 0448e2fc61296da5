#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "formats/formats.h"
#include <algorithm>

namespace asperity::bem {
namespace {

constexpr int most_channels = 1000;

/// One serialised object. Its components are found by skipping, so nesting costs no recursion.
class GwyObject {
public:
  GwyObject(ByteReader in, std::string source) : source(std::move(source)) {
    ByteReader body(object_body(in), this->source);
    while (body.remaining() > 0) {
      const std::string name(body.get_until('\0'));
      const char type = body.get<char>();
      components.emplace(name, Component{type, body});
      skip(body, type);
    }
  }

  bool has(const std::string &name) const { return components.contains(name); }

  ByteReader value(const std::string &name, char type) const {
    if (!has(name) || components.at(name).type != type)
      fail("has no {} of the type '{}'. Save it again in Gwyddion, or export GSF.", quote(name),
           type);
    return components.at(name).value;
  }

  GwyObject object(const std::string &name) const { return {value(name, 'o'), source}; }

  std::string unit_name(const std::string &name) const {
    const bool has_one = has(name) && object(name).has("unitstr");
    return std::string(has_one ? object(name).value("unitstr", 's').get_until('\0') : "");
  }

  double unit(const std::string &name) const {
    return unit_name(name).empty() ? 0 : require_length_unit(unit_name(name), name);
  }

private:
  static std::string_view object_body(ByteReader &in) {
    in.get_until('\0');
    return in.take(in.get<std::uint32_t>());
  }

  static void skip(ByteReader &in, char type) {
    static const std::map<char, int> sizes = {{'b', 1}, {'c', 1}, {'i', 4}, {'q', 8}, {'d', 8}};
    const bool is_array = type >= 'A' && type <= 'Z';
    const char item = is_array ? char(type - 'A' + 'a') : type;
    const std::uint64_t count = is_array ? in.get<std::uint32_t>() : 1;
    if (sizes.contains(item))
      in.take(count * sizes.at(item));
    else if (item == 's')
      for (std::uint64_t k = 0; k < count; ++k)
        in.get_until('\0');
    else if (item == 'o')
      for (std::uint64_t k = 0; k < count; ++k)
        object_body(in);
    else
      fail("has a component of the unknown type {}. Save it again in Gwyddion, or export GSF.",
           quote(std::string(1, type)));
  }

  struct Component {
    char type;
    ByteReader value;
  };

  std::string source;
  std::map<std::string, Component> components;
};

std::string title_of(const GwyObject &container, int channel) {
  const std::string key = fmt::format("/{}/data/title", channel);
  return fmt::format("{} {}", channel,
                     container.has(key) ? quote(to_utf8(container.value(key, 's').get_until('\0')))
                                        : "(no title)");
}

/// Titles mislead, so the heights are known by their unit.
int choose_channel(const GwyObject &container, int wanted, RawScan &scan) {
  std::vector<int> all, lengths;
  std::vector<std::string> titles;
  for (int k = 0; k < most_channels; ++k)
    if (const std::string key = fmt::format("/{}/data", k); container.has(key)) {
      const GwyObject field = container.object(key);
      const std::string unit = field.unit_name("si_unit_z");
      all.push_back(k);
      if (metres(unit))
        lengths.push_back(k);
      titles.push_back(
          fmt::format("{} in {}", title_of(container, k), unit.empty() ? "no unit" : quote(unit)));
    }
  if (all.empty())
    fail("holds no height map. Save one; for a line profile, export x z pairs and use asperity-bem "
         "generate --profile (Profile in a parameter file).");
  if (wanted < 0 && (all.size() == 1 || lengths.size() == 1))
    wanted = lengths.empty() ? all[0] : lengths[0];
  if (std::count(all.begin(), all.end(), wanted) == 0)
    fail("has the channels {}. Choose the heights with --channel (Channel in a parameter file).",
         fmt::join(titles, ", "));
  if (all.size() > 1)
    scan.preparation.push_back(
        fmt::format("took the channel {} of {}", title_of(container, wanted), all.size()));
  return wanted;
}

std::vector<double> values_of(const GwyObject &field, RawScan counts) {
  ByteReader data = field.value("data", 'D');
  ByteReader values(data.take(std::uint64_t{8} * data.get<std::uint32_t>()), "its data");
  counts.decode(values, 'f', 8);
  return std::move(counts.heights);
}

void apply_mask(const GwyObject &mask, RawScan &scan) {
  const std::vector<double> marks = values_of(mask, {.nx = scan.nx, .ny = scan.ny});
  std::size_t count = 0;
  for (std::size_t k = 0; k < marks.size(); ++k)
    if (marks[k] > 0) {
      scan.heights[k] = std::nan("");
      ++count;
    }
  if (count > 0)
    scan.preparation.push_back(fmt::format("took the {} points under the mask as missing", count));
}

} // namespace

RawScan read_gwy(const std::filesystem::path &path, int channel) {
  const std::string bytes = read_file(path);
  ByteReader in(bytes, path);
  in.take(4);
  const GwyObject container(in, path);
  RawScan scan{.format = "Gwyddion GWY", .row_order = RowOrder::top_first};
  channel = choose_channel(container, channel, scan);
  const GwyObject field = container.object(fmt::format("/{}/data", channel));
  scan.set_counts(field.value("xres", 'i').get<std::int32_t>(),
                  field.value("yres", 'i').get<std::int32_t>());
  scan.set_spacing(field.value("xreal", 'd').get<double>() / scan.nx,
                   field.value("yreal", 'd').get<double>() / scan.ny);
  scan.lateral_unit = field.unit("si_unit_xy");
  scan.height_unit = field.unit("si_unit_z");
  scan.heights = values_of(field, {.nx = scan.nx, .ny = scan.ny});
  if (const std::string key = fmt::format("/{}/mask", channel); container.has(key))
    apply_mask(container.object(key), scan);
  return scan;
}

} // namespace asperity::bem
