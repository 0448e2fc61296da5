#pragma once

#include <asperity/bem/curve.h>
#include <asperity/bem/flow.h>
#include <asperity/bem/synthetic.h>

namespace asperity::cli {

enum class Format { csv, abaqus, calculix };

/// Everything typed on the command line, checked and converted.
struct Arguments {
  std::vector<std::string> scans;
  std::string output, maps, picture, channels, cache, profile;
  Format format = Format::csv;
  bem::ScanOptions scan_options;
  bem::SolverSettings solver;
  bem::Control control = bem::Control::closure;
  std::vector<double> values;
  int windows = 0;
  bool json = false, fit = false, flow = false;
  double lay_ratio = 1;
  double error = 1e-3, conductivity = 0;
  bem::MidpointSettings midpoint;
  std::optional<bem::Sample> sample; ///< of any surface but that of midpoint displacement
  bem::Finish finish;
  std::optional<bem::Summits> summits;
};

void generate(const Arguments &arguments);
void inspect(const Arguments &arguments);
void solve(const Arguments &arguments);
void curve(const Arguments &arguments);

void warn(const std::string &message);

/// Reads the scan, and tells the user what was done to it and what looks wrong.
bem::Scan load_scan(const std::string &file, const Arguments &arguments, bool needs_size);

/// All scans of the command line, as one law.
struct LoadedPool {
  bem::Pool pool;
  std::string unit;
  std::vector<std::string> preparation;
  std::string conditions; ///< the edges, the other face and the hardness, in words

  bool is_single() const { return pool.solvers().size() == 1; }
};
LoadedPool load_pool(const Arguments &arguments);

/// The rows of a law as a card of Abaqus or CalculiX. Adds to the notes what that has cost.
std::string as_card(const std::vector<bem::CurvePoint> &rows, const Arguments &arguments,
                    std::vector<std::string> &notes);

/// The maps and the channels of the first scan, if they are asked for.
void write_views(const Arguments &arguments, const LoadedPool &loaded,
                 const bem::Solution &solution);

/// The columns that --flow adds, by name.
std::vector<std::pair<std::string, double>> flow_columns(const bem::Transmissivity &flow,
                                                         bool is_pooled);

/// Says along which axes the surface is sealed; empty if along none.
std::string describe_sealing(const bem::Transmissivity &flow, double pressure);

void draw_channels(const std::string &path, const bem::Gap &gap, const std::string &unit);

/// The least, mean and greatest of a result over the sub-windows.
struct Spread {
  double minimum = 0, mean = 0, maximum = 0;
};

/// The stiffness and the closure of each sub-window, all under the same pressure.
class Windows {
public:
  Windows(const bem::ContactSolver &whole, int count);

  struct Spreads {
    Spread stiffness, closure;
  };
  Spreads at(double pressure);

private:
  std::vector<bem::ContactSolver> solvers;
  std::vector<bem::Solution> solutions;
};

} // namespace asperity::cli
