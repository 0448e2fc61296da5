#include "helpers/deck_comparison.h"

#include "base/files.h"
#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>

namespace asperity::test {
namespace {

constexpr double deck_agreement = 0.01, agreement_with_contact = 0.05;
/// CalculiX counts rigid motions among the modes. Their frequencies are below this share of the
/// highest.
constexpr double rigid_frequency = 1e-3;
const std::string seconds_for_a_deck = "900";

std::string keyword_in(const std::string &line) {
  const std::string bare = replace_all(fold(line), " ", "");
  return bare.starts_with('*') && !bare.starts_with("**") ? bare.substr(1, bare.find(',') - 1) : "";
}

bool has_keyword(const std::string &deck, const std::string &keyword) {
  return std::ranges::count(split(deck, "\n"), keyword, keyword_in) > 0;
}

/// With its own requests for a .frd file replaced, so that each step ends with the same ones.
std::string asking_for_results(const std::string &deck) {
  std::string text;
  bool is_left_out = false;
  std::string request;
  for (const std::string &line : split(deck, "\n")) {
    const std::string keyword = keyword_in(line);
    if (!keyword.empty())
      is_left_out = keyword.ends_with("file") || keyword.ends_with("output");
    if (keyword == "static" || keyword == "dynamic" || keyword == "frequency")
      request = keyword == "frequency" ? "U" : "U\n*EL FILE\nS";
    if (keyword == "steadystatedynamics") // its curve is in no .frd file of ours
      request = "PU";

    if (keyword == "heattransfer" || keyword.ends_with("displacement"))
      request = keyword == "heattransfer" ? "NT" : "U, NT\n*EL FILE\nS";
    if (keyword == "endstep")
      text += "*NODE FILE, OUTPUT=2D\n" + request + "\n";
    if (!is_left_out)
      text += line + "\n";
  }
  return text;
}

double length_of(const std::vector<double> &values) {
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0));
}

double difference_of_frequencies(const std::filesystem::path &output, const FrdFile &theirs) {
  double difference = 0;
  for (auto [step, frequencies] : theirs.frequencies) {
    const std::filesystem::path of_stage = output / fmt::format("step-{}.modes.csv", step);
    const std::vector<double> own =
        parse_csv(read_file(exists(of_stage) ? of_stage : output / "modes.csv"))["frequency"];
    std::ranges::sort(frequencies);
    std::erase_if(frequencies, [least = rigid_frequency * frequencies.back()](double frequency) {
      return frequency < least;
    });
    for (std::size_t k = 0; k < frequencies.size(); ++k)
      difference = std::max(difference, std::abs(own.at(k) / frequencies[k] - 1));
  }
  return difference;
}

} // namespace

FrdFile::FrdFile(const std::filesystem::path &file) {
  constexpr std::size_t number_start = 3, number_width = 10, value_width = 12;
  std::ifstream in(file);
  Values *values = nullptr;
  int step = 0;
  double moment = 0;
  bool is_modal = false;
  for (std::string line; std::getline(in, line);) {
    if (line.starts_with("    2C")) {
      values = &nodes;
    } else if (line.starts_with("    1PSTEP")) {
      step = std::stoi(words(line).back());
    } else if (line.starts_with("  100CL")) {
      moment = std::stod(line.substr(value_width, value_width));
      is_modal = line.find("MODAL") != std::string::npos;
    } else if (line.starts_with(" -4") && is_modal && words(line)[1] == "DISP") {
      frequencies[step].push_back(moment);
    } else if (line.starts_with(" -4") && !is_modal) {
      values = &steps[step][words(line)[1]];
      values->clear();
    } else if (line.starts_with(" -3")) {
      values = nullptr;
    } else if (line.starts_with(" -1") && values != nullptr) {
      std::vector<double> &row = (*values)[std::stol(line.substr(number_start, number_width))];
      for (std::size_t at = number_start + number_width; at + value_width <= line.size();
           at += value_width)
        row.push_back(std::strtod(line.substr(at, value_width).c_str(), nullptr));
    }
  }
}

double difference_in(const std::string &name, const FrdFile &ours, const FrdFile &theirs) {
  double greatest = 0;
  double difference = 0;
  for (const auto &[step, blocks] : theirs.steps) {
    if (!blocks.contains(name))
      continue;
    const FrdFile::Values &own = ours.steps.at(step).at(name);
    for (const auto &[node, position] : ours.nodes) {
      std::vector<double> values = blocks.at(name).at(node);
      greatest = std::max(greatest, length_of(values));
      std::ranges::transform(values, own.at(node), values.begin(), std::minus());
      difference = std::max(difference, length_of(values));
    }
  }
  return difference == 0 ? 0 : difference / greatest;
}

DeckComparison compare_with_calculix(const std::string &deck, const std::filesystem::path &folder,
                                     const std::string &calculix) {
  using Result = DeckComparison::Result;
  create_directories(folder);
  write_file(folder / "deck.inp", deck);
  DeckComparison found{.has_contact = has_keyword(deck, "contactpair")};
  const Outcome ours = run({"timeout", seconds_for_a_deck, driver_program, "deck.inp", "--output",
                            "out", "--threads", "1"},
                           folder);
  if (ours.status != 0) {
    found.result = ours.errors.find("has what Asperity lacks") != std::string::npos
                       ? Result::refused
                       : Result::failed;
    found.message = ours.errors.substr(std::min(ours.errors.rfind("error: "), ours.errors.size()));
    return found;
  }

  const std::string reference = asking_for_results(deck);
  if (!exists(folder / "reference.log") || read_file(folder / "reference.inp") != reference) {
    write_file(folder / "reference.inp", reference);
    write_file(folder / "reference.log",
               run({"timeout", seconds_for_a_deck, calculix, "reference"}, folder).output);
  }
  const std::string log = read_file(folder / "reference.log");
  if (log.find("Job finished") == std::string::npos) {
    found.result = Result::no_reference;
    found.message = log.substr(std::min(log.find("*ERROR"), log.size()));
    return found;
  }

  const FrdFile own(folder / "out/results.frd");
  const FrdFile theirs(folder / "reference.frd");
  if (theirs.steps.empty() && theirs.frequencies.empty())
    throw std::runtime_error(folder.string() + ": CalculiX has written no results.");
  found.displacement = difference_in("DISP", own, theirs);
  found.temperature = difference_in("NDTEMP", own, theirs);
  found.stress = difference_in("STRESS", own, theirs);
  found.frequency = difference_of_frequencies(folder / "out", theirs);
  const double allowed = found.has_contact ? agreement_with_contact : deck_agreement;
  const bool agrees = found.displacement <= allowed && found.temperature <= allowed &&
                      found.frequency <= deck_agreement;
  found.result = agrees ? Result::agrees : Result::differs;
  return found;
}

std::string find_calculix() {
  const char *named = std::getenv("ASPERITY_CALCULIX");
  const std::string program = named != nullptr ? named : "ccx";
  const std::string version = run({program, "-v"}).output;
  const std::size_t start = version.find("Version 2.");
  return start != std::string::npos && version.substr(start) >= "Version 2.23" ? program : "";
}

std::map<std::string, std::filesystem::path> calculix_test_decks() {
  std::map<std::string, std::filesystem::path> decks;
  std::error_code absent;
  for (const auto &entry : std::filesystem::directory_iterator(
           "/usr/share/doc/calculix-ccx-test/examples/test", absent))
    if (const std::string name = entry.path().filename();
        name.ends_with(".inp") || name.ends_with(".inp.gz"))
      decks[name.substr(0, name.find(".inp"))] = entry.path();
  return decks;
}

std::string read_deck_text(const std::filesystem::path &file) {
  return file.extension() == ".gz" ? run({"gzip", "-dc", file}).output : read_file(file);
}

} // namespace asperity::test
