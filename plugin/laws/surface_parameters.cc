// The subsection Surface: scans, or one of four ways to generate a surface.
#include "base/text.h"
#include "plugin/laws/surface_sources.h"

#include <fmt/format.h>
#include <map>
#include <set>

namespace asperity {
namespace {

using Names = std::vector<std::string>;
using Source = SurfaceSet::Source;

const Names sources = {"File", "Files", "Resolution", "Sq", "Ra", "Profile", "Summit radius"};
const Names of_scans = {"Layout", "Outliers", "Fill", "Mirror", "Crop"};
const Names of_files = {"File unit", "Decimal", "Channel"};
const Names of_statistics = {"Longest wavelength", "Shortest wavelength", "Rms slope"};
const Names of_summits = {"Summit density", "Summit deviation"};
const Names of_samples = {"Points", "Samples"};

/// Values that ask for nothing to be done, which suits every surface.
const std::map<std::string, std::set<std::string>> idle_values = {
    {"Level", {"none"}}, {"Outliers", {"none"}},  {"Fill", {"false", "no", "off"}},
    {"Crop", {"none"}},  {"Against", {"smooth"}}, {"Mirror", {"x"}},
    {"Points", {"256"}}};

void refuse_changes(const Parameters &surface, const Names &names, const std::string &owner) {
  for (const std::string &name : names) {
    if (!asks_for_nothing(surface, name))
      surface.reject(name,
                     fmt::format("It applies to {}, and this surface comes from its {}. Remove it.",
                                 owner, surface_source(surface)));
  }
}

void refuse_foreign_keys(const Parameters &surface, Source source) {
  if (source != Source::scans)
    refuse_changes(surface, of_scans, "a File");
  else
    refuse_changes(surface, {"Lay ratio"}, "a generated surface");
  if (source != Source::scans && source != Source::profile) {
    refuse_changes(surface, of_files, "a File");
    refuse_changes(surface, {"Against"}, "a File or a Profile");
  }
  if (source != Source::statistics)
    refuse_changes(surface, of_statistics, "Sq or Ra");
  if (source != Source::summits)
    refuse_changes(surface, of_summits, "a Summit radius");
  if (source == Source::scans || source == Source::midpoint_displacement)
    refuse_changes(surface, of_samples, "Sq, Ra, a Profile or summits");
  else
    refuse_changes(surface, {"Maximum height"}, "other surfaces");
  if (source == Source::statistics || source == Source::summits)
    refuse_changes(surface, {"Level"}, "other surfaces");
  if (source == Source::profile || source == Source::summits)
    refuse_changes(surface, {"Hurst exponent"}, "Sq, Ra or a Resolution");
}

SurfaceSet generate_surfaces(Source kind, const Parameters &surface,
                             const SurfaceContext &context) {
  if (kind == Source::midpoint_displacement)
    return laws::displace_midpoints(surface, context);
  if (kind == Source::summits)
    return laws::sample_summits(surface, context);
  return kind == Source::statistics ? laws::sample_statistics(surface, context)
                                    : laws::sample_profile(surface, context);
}

void add_lay(bem::Scan &scan, double ratio) {
  const std::string assumed = ", no lay";
  scan.surface = stretched(scan.surface, ratio);
  for (std::string &step : scan.preparation)
    if (const std::size_t place = step.find(assumed); place != std::string::npos)
      step.erase(place, assumed.size());
  scan.preparation.push_back(fmt::format("stretched {:g} times along x", ratio));
}

} // namespace

std::vector<Parameter> surface_parameters() {
  return {
      {"File", "", "A scan in any format that asperity-bem reads."},
      {"Files", "", "Several scans of one face, pooled, with commas between them; * and ? work."},
      {"Against", "",
       "The other face: its scan, same for a like finish, its Ra such as 1.6 um, or smooth. "
       "Required "
       "with File, Files and Profile."},
      {"Size", "", "X or X, Y, for a file that states none. Resolution: 1000 um. Samples: chosen."},
      {"File unit", "", "For a file that states none: one unit, or lateral, height."},
      {"Layout", "auto", "Of a text file: auto, matrix or xyz."},
      {"Decimal", "auto", "A text file's decimal mark: auto, point or comma."},
      {"Channel", "", "Of a file with several."},
      {"Outliers", "auto",
       "Replace points this many deviations from their neighbours, or none. auto is 8, and spares "
       "true summits and flanks."},
      {"Fill", "true", "Interpolate missing points."},
      {"Mirror", "auto",
       "Of the other face's scan: x, y, both or none. auto is x, or both if the files' rows run in "
       "opposite order."},
      {"Crop", "auto",
       "ix, iy, nx, ny in cells, or none. With Fill, auto leaves out large unmeasured regions."},
      {"Level", "auto",
       "Form removal: none, plane or quadric. auto takes a plane from a file, or a quadric where "
       "it is curved."},
      {"Resolution", "", "Random midpoint displacement with 2^n + 1 heights a side."},
      {"Hurst exponent", "0.7", "An expression in x, y, z; if it varies, rounded to 0.01."},
      {"Maximum height", "", "Its heights run from 0 to this; else 50 um."},
      {"Ra", "",
       "Samples of the finish on the drawing, with its unit: 0.8 um for each face, or 0.8 um, 1.6 "
       "um."},
      {"Sq", "", "Or of these rms heights, likewise."},
      {"Profile", "", "Or with the spectrum of this stylus trace."},
      {"Summit radius", "", "Or of round summits with this radius, of both faces together."},
      {"Summit density", "", "Their number per area, such as 1.4 /mm^2."},
      {"Summit deviation", "", "The standard deviation of their heights."},
      {"Points", "auto",
       "Of a sample: N or NX, NY. auto is 256, or up to 2048 where the waves need it."},
      {"Samples", "8", "How many are pooled."},
      {"Longest wavelength", "", "The roll-off. Default: a quarter of Size, or else 100 Sq."},
      {"Shortest wavelength", "", "Default: four cells."},
      {"Rms slope", "", "Is met by whichever of the wavelengths and the exponent is not set."},
      {"Lay ratio", "1",
       "Stretches a generated surface and its window along x by this factor, which gives it a "
       "lay."},
      {"Seed", "1", "An expression in x, y, z, rounded down."}};
}

std::vector<bem::Surface> SurfaceSet::surfaces() const {
  std::vector<bem::Surface> all;
  all.reserve(scans.size());
  for (const bem::Scan &scan : scans)
    all.push_back(scan.surface);
  return all;
}

std::string surface_source(const Parameters &surface) {
  std::string found;
  for (const std::string &source : sources) {
    // A scan may be put in place of an example's generated surface.
    if (!surface.is_set(source) || (source == "Resolution" && !found.empty()))
      continue;
    if (!found.empty())
      surface.reject(
          source,
          fmt::format("The surface already comes from its {}. Keep one of the two.", found));
    found = source;
  }
  return found;
}

bool asks_for_nothing(const Parameters &surface, const std::string &name) {
  return !surface.is_changed(name) ||
         (idle_values.contains(name) && idle_values.at(name).contains(fold(surface.text(name))));
}

bool lacks_other_face(const Parameters &surface) {
  const std::string source = surface_source(surface);
  return (source.starts_with("File") || source == "Profile") && surface.text("Against").empty();
}

bool faces_a_file(const Parameters &surface) {
  const std::string word = fold(surface.text("Against"));
  return !word.empty() && word != "same" && word != "smooth" &&
         !laws::is_length_with_unit(surface.text("Against"));
}

SurfaceSet read_surfaces(const Parameters &surface, const SurfaceContext &context) {
  const std::map<std::string, Source> kinds = {{"File", Source::scans},
                                               {"Files", Source::scans},
                                               {"Resolution", Source::midpoint_displacement},
                                               {"Sq", Source::statistics},
                                               {"Ra", Source::statistics},
                                               {"Profile", Source::profile},
                                               {"Summit radius", Source::summits}};
  const std::string source = surface_source(surface);
  if (source.empty())
    surface.reject(
        "File",
        "Name a scan, or set Ra, Sq, Profile, Summit radius or Resolution to generate a surface.");
  const Source kind = kinds.at(source);
  refuse_foreign_keys(surface, kind);
  if (kind == Source::scans)
    return laws::read_scans(surface, context);
  SurfaceSet set = generate_surfaces(kind, surface, context);
  if (surface.is_changed("Lay ratio"))
    for (bem::Scan &scan : set.scans)
      add_lay(scan, surface.positive("Lay ratio"));
  return set;
}

} // namespace asperity
