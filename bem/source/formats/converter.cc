// Gwyddion runs in a private folder that is also its home, since it would load the user's modules
// from there. It sees the file under a plain name. Its status is 0 even when it fails.
#include "formats/converter.h"

#include "base/child_process.h"
#include "base/fail.h"
#include "base/files.h"
#include "base/text.h"

#include <algorithm>
#include <set>

namespace asperity::bem {
namespace {

/// A conversion takes well under a second, and about a tenth more for each megabyte.
constexpr double least_seconds = 20, seconds_per_byte = 1e-6;
constexpr const char *limit_variable = "ASPERITY_GWYDDION_SECONDS";

constexpr std::size_t longest_extension = 12, most_message_bytes = 4096;

constexpr std::string_view other_remedy = "xport the heights as X3P, SDF, GSF or text.";

/// These modules make up a size and heights for what has none.
const std::set<std::string> picture_modules = {
    "tiffbig", "tiff", "png",     "png16",  "jpeg",    "jpeg2000", "gif",
    "bmp",     "pnm",  "pgm16",   "tga",    "pcx",     "xpm",      "ras",
    "icns",    "webp", "openexr", "pixmap", "rawfile", "rawxyz"};

double time_limit(const std::filesystem::path &path) {
  const char *given = std::getenv(limit_variable);
  if (given == nullptr)
    return least_seconds + seconds_per_byte * double(file_size(path));
  const double seconds = parse_number(given).value_or(0);
  if (!(seconds > 0))
    fail("{} is {}. Give a number of seconds above 0.", limit_variable, quote(given));
  return seconds;
}

/// Some modules go by the ending.
std::string plain_name(const std::filesystem::path &path) {
  const std::string ending = path.extension();
  const auto is_plain = [](unsigned char letter) { return letter == '.' || std::isalnum(letter); };
  const bool keeps = ending.size() <= longest_extension && std::ranges::all_of(ending, is_plain);
  return keeps ? "scan" + ending : "scan";
}

/// From the log that Gwyddion keeps with each channel; empty if there is none.
std::string module_of(const std::string &gwy) {
  constexpr std::string_view opening = "file::";
  constexpr std::size_t longest_name = 40;
  const std::size_t start = gwy.find(opening);
  if (start == std::string::npos)
    return "";
  const std::string name = gwy.substr(start + opening.size(), longest_name);
  return name.substr(0, name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-"));
}

/// Gwyddion gives its reason first, after the file's name, and then says that it has no data.
std::string reason_in(const std::filesystem::path &log, const std::string &name) {
  const std::vector<std::string> lines = words(read_file(log, most_message_bytes), "\r\n");
  if (lines.empty())
    return "it gave no reason";
  const std::string start = name + ": ";
  for (const std::string &line : lines)
    if (line.starts_with(start))
      return quote(to_utf8(line.substr(start.size())));
  return quote(to_utf8(lines.back()));
}

} // namespace

RawScan read_by_gwyddion(const std::filesystem::path &path, int channel, std::string_view kind) {
  const auto give_up = [&](const std::string &why) {
    throw ConversionError(fmt::format("is {}. {}", kind, why));
  };
  const std::filesystem::path program = find_program("gwyddion");
  if (program.empty())
    give_up(fmt::format("Asperity reads instruments' own formats through Gwyddion, which is not "
                        "installed. Install the package gwyddion, or e{}",
                        other_remedy));

  const ScratchFolder folder;
  const std::string name = plain_name(path);
  create_symlink(absolute(path), folder / name);
  const double seconds = time_limit(path);
  const ChildEnd end = run_child(program, {"--convert-to-gwy=converted.gwy", name}, folder / "",
                                 folder / "log", seconds);
  const std::filesystem::path converted = folder / "converted.gwy";
  if (end == ChildEnd::timed_out)
    give_up(fmt::format("Gwyddion did not convert it within {:.3g} s. Raise {}, or e{}", seconds,
                        limit_variable, other_remedy));
  if (end == ChildEnd::failed || !is_regular_file(converted) || read_file(converted, 4) != "GWYP")
    give_up(fmt::format("Gwyddion cannot read it: {}. E{}", reason_in(folder / "log", name),
                        other_remedy));

  const std::string module = module_of(read_file(converted));
  if (picture_modules.contains(module))
    give_up(fmt::format("Gwyddion finds a mere picture in it, with no heights. E{}", other_remedy));
  try {
    RawScan scan = read_gwy(converted, channel);
    scan.format = fmt::format("{}, through Gwyddion", module.empty() ? "instrument file" : module);
    scan.preparation.insert(scan.preparation.begin(),
                            "read by Gwyddion" + (module.empty() ? "" : "'s module " + module));
    if (scan.lateral_unit == 0) { // Gwyddion has then made the size up
      scan.dx = 0;
      scan.dy = 0;
    }
    return scan;
  } catch (const InputError &error) {
    fail("as Gwyddion reads it, it {}", replace_all(error.what(), converted.string() + ": ", ""));
  }
}

} // namespace asperity::bem
