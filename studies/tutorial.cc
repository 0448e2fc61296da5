// The pictures of the README and the tutorial, taken from the report of the tutorial's run.
#include "study.h"

#include "base/files.h"

namespace asperity::study {
namespace {

/// The first picture of the report whose title starts like this.
std::string picture_in(const std::string &report, const std::string &title) {
  const std::string closing = "</svg>";
  for (std::size_t start = report.find("<svg"); start != std::string::npos;
       start = report.find("<svg", start + 1)) {
    std::string picture =
        report.substr(start, report.find(closing, start) + closing.size() - start);
    if (picture.find("<title>" + title) != std::string::npos)
      return picture;
  }
  throw std::runtime_error("The report has no picture of " + title);
}

} // namespace

void tutorial(const Study &study) {
  const std::string report =
      read_file(study.run("tutorial.prm", "tutorial").folder / "report.html");
  const auto pictures = [&](const std::vector<std::string> &titles) {
    std::vector<std::string> found;
    found.reserve(titles.size());
    for (const std::string &title : titles)
      found.push_back(picture_in(report, title));
    return found;
  };
  study.draw("first-page", pictures({"Stress from above", "Pressure<", "Micro pressure at"}), 3);
  study.draw("tutorial",
             pictures({"Supports and loads from above", "Forces", "Real contact area", "Heights"}));
}

} // namespace asperity::study
