#include "output/file_names.h"

#include "base/files.h"
#include "base/text.h"
#include "base/vtk.h"
#include "output/frd.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

namespace asperity::driver::file_names {
namespace {

/// Enough of a file's start to know it by.
constexpr std::size_t telling_bytes = 4096;

using MakeName = std::string (*)(const std::string &, std::size_t);

std::optional<Numbered> take_apart(const std::string &name, MakeName make) {
  const std::size_t slash = name.find('/');
  const std::size_t dash = name.rfind('-');
  if (slash == std::string::npos || dash == std::string::npos || dash < slash)
    return std::nullopt;
  Numbered parts{name.substr(slash + 1, dash - slash - 1)};
  std::from_chars(name.data() + dash + 1, name.data() + name.size(), parts.number);
  return make(parts.stem, parts.number) == name ? std::optional(parts) : std::nullopt;
}

/// A run writes every parameter and no comment.
bool is_a_runs_parameter_file(const std::string &text) {
  const bool has_comment = replace_all(text, "\\#", "").find('#') != std::string::npos;
  return text.starts_with("set Dimension = ") &&
         text.find("set Maximum cutbacks = ") != std::string::npos && !has_comment;
}

} // namespace

std::string stem_for(const std::string &name) {
  constexpr std::string_view reserved = "/\\:*?\"<>|%";
  std::string stem;
  for (const unsigned char letter : name) {
    const bool would_hide = letter == '.' && stem.empty();
    if (letter < ' ' || reserved.find(char(letter)) != std::string::npos || would_hide)
      stem += fmt::format("%{:02X}", letter);
    else
      stem += char(letter);
  }
  return stem;
}

std::string points(const std::string &stem) { return stem + ".points.csv"; }
std::string backbone(const std::string &stem) { return stem + ".backbone.csv"; }
std::string response(const std::string &stem) { return stem + ".response.csv"; }
std::string ring_down(const std::string &stem) { return stem + ".ringdown.csv"; }
std::string motion(const std::string &stem) { return stem + ".motion.csv"; }
std::string stage_modes(const std::string &stem) { return stem + "." + modes; }

std::string series(const std::string &stem) { return stem + ".pvd"; }

std::string field(const std::string &stem, std::size_t step) {
  return fmt::format("fields/{}-{:04}.vtu", stem, step);
}
std::string worn(const std::string &stem, std::size_t point) {
  return fmt::format("worn/{}-{}.xyz", stem, point);
}

std::optional<Numbered> as_field(const std::string &name) { return take_apart(name, field); }
std::optional<Numbered> as_worn(const std::string &name) { return take_apart(name, worn); }

bool follows_the_steps(const std::string &name) {
  return name == modes || name == scatter || name == series(modes_stem) ||
         name.starts_with("matrices/") || name.ends_with(backbone("")) ||
         name.ends_with(response("")) || name.ends_with(ring_down("")) ||
         name.ends_with(motion(""));
}

bool has_a_runs_content(const std::filesystem::path &folder, const std::string &name) {
  std::error_code ignored;
  if (!is_regular_file(folder / name, ignored))
    return false;
  if (name == parameters || name == spare_parameters)
    return is_a_runs_parameter_file(read_file(folder / name));
  const std::string start = read_file(folder / name, telling_bytes);
  const std::map<std::string, std::string> headings = {{steps, steps_heading},
                                                       {newton, newton_heading},
                                                       {cycles, cycles_heading},
                                                       {scatter, "scan," + steps_heading},
                                                       {modes, modes_heading},
                                                       {frd, driver::frd::start},
                                                       {stiffness, matrix_heading},
                                                       {mass, matrix_heading},
                                                       {unknowns, unknowns_heading},
                                                       {checkpoint, "asperity checkpoint "},
                                                       {backbone_store, "asperity backbones "}};
  if (headings.contains(name))
    return start.starts_with(headings.at(name));
  if (name == stages)
    return start.starts_with("stage\n") ||
           (start.starts_with("stage,") && (start.find(".force_change") != std::string::npos ||
                                            start.find(".slip_margin") != std::string::npos));
  if (name.ends_with(stage_modes("")))
    return start.starts_with(modes_heading);
  if (name.ends_with(backbone("")) || name.ends_with(ring_down("")))
    return start.starts_with(backbone_heading);
  if (name.ends_with(response("")))
    return start.starts_with(response_heading);
  if (name.ends_with(motion("")))
    return start.starts_with(motion_heading);
  if (name == report)
    return start.find(": Asperity report</title>") != std::string::npos;
  if (name.ends_with(points("")))
    return start.starts_with("x,y,z,weight,closure,");
  if (name.ends_with(series("")) || as_field(name))
    return vtk::has_our_heading(start);
  return as_worn(name).has_value(); // a list of numbers like any other
}

std::size_t rows_in(const std::filesystem::path &folder, const std::string &name) {
  if (!has_a_runs_content(folder, name))
    return 0;
  const std::string text = read_file(folder / name);
  return std::max<std::size_t>(std::count(text.begin(), text.end(), '\n'), 1) - 1;
}

} // namespace asperity::driver::file_names
