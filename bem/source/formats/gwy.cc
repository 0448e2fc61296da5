#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"
#include "formats/formats.h"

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

  double unit(const std::string &name) const {
    const auto text = has(name) ? object(name).value("unitstr", 's').get_until('\0') : "";
    return text.empty() ? 0 : require_length_unit(text, name);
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

int only_channel(const GwyObject &container, int wanted) {
  std::vector<int> found;
  std::vector<std::string> titles;
  for (int k = 0; k < most_channels; ++k)
    if (const std::string key = fmt::format("/{}/data", k); container.has(key)) {
      if (k == wanted)
        return k;
      found.push_back(k);
      titles.push_back(fmt::format("{} {}", k,
                                   container.has(key + "/title")
                                       ? quote(container.value(key + "/title", 's').get_until('\0'))
                                       : "(no title)"));
    }
  if (found.empty())
    fail("holds no image channel. Save a height map.");
  if (found.size() > 1 || wanted >= 0)
    fail("has the channels {}. Choose the heights with --channel (Channel in a parameter file).",
         fmt::join(titles, ", "));
  return found[0];
}

} // namespace

RawScan read_gwy(const std::filesystem::path &path, int channel) {
  const std::string bytes = read_file(path);
  const GwyObject container(ByteReader(std::string_view(bytes).substr(4), path), path);
  channel = only_channel(container, channel);
  const GwyObject field = container.object(fmt::format("/{}/data", channel));
  RawScan scan{"Gwyddion GWY"};
  scan.set_counts(field.value("xres", 'i').get<std::int32_t>(),
                  field.value("yres", 'i').get<std::int32_t>());
  scan.set_spacing(field.value("xreal", 'd').get<double>() / scan.nx,
                   field.value("yreal", 'd').get<double>() / scan.ny);
  scan.lateral_unit = field.unit("si_unit_xy");
  scan.height_unit = field.unit("si_unit_z");
  ByteReader data = field.value("data", 'D');
  ByteReader values(data.take(std::uint64_t{8} * data.get<std::uint32_t>()), path);
  scan.decode(values, 'f', 8);
  if (container.has(fmt::format("/{}/mask", channel)))
    scan.warnings.emplace_back("The channel has a mask, and the masked points are read as heights. "
                               "If they are invalid, interpolate them in Gwyddion first.");
  return scan;
}

} // namespace asperity::bem
