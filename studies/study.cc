#include "study.h"

#include "base/files.h"
#include "helpers/driver.h"
#include "plot/frame.h"

#include <cmath>
#include <numeric>

namespace asperity::study {

test::Columns Run::table(const std::string &file) const {
  return test::parse_csv(read_file(folder / file));
}

double Run::total(const std::string &column) const {
  return std::reduce(steps.at(column).begin(), steps.at(column).end());
}

Run Study::run(const std::string &file, const std::string &subfolder,
               const std::vector<std::string> &settings) const {
  Run run{folder / subfolder};
  fmt::print(stderr, "running {}\n", run.folder.string());
  const auto command =
      test::driver_command(test::source_folder / "prm" / file, run.folder, settings);
  if (const test::Outcome outcome = test::run(command); outcome.status != 0)
    throw std::runtime_error(fmt::format("{} failed:\n{}", file, outcome.errors));
  run.steps = run.table("steps.csv");
  return run;
}

void Study::draw(const std::string &name, const std::vector<std::string> &pictures,
                 std::size_t columns) const {
  const auto path = folder / (name + ".svg");
  write_file(path, plot::sheet(pictures, columns));
  fmt::print(stderr, "picture: {}\n", path.string());
}

Values geometric(double first, double last, int count) {
  Values values(count);
  for (int k = 0; k < count; ++k)
    values[k] = first * std::pow(last / first, double(k) / (count - 1));
  return values;
}

plot::Series sorted(plot::Series series) {
  std::multimap<double, double> points;
  for (std::size_t k = 0; k < series.x.size(); ++k)
    points.emplace(series.x[k], series.y[k]);
  std::size_t k = 0;
  for (const auto &[x, y] : points) {
    series.x[k] = x;
    series.y[k++] = y;
  }
  return series;
}

} // namespace asperity::study
