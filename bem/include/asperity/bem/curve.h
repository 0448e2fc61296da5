#pragma once

#include <asperity/bem/pool.h>
#include <asperity/bem/scan.h>

#include <functional>

namespace asperity::bem {

/// A point of a contact law. The fields mean what they do in Solution.
struct CurvePoint {
  double closure = 0, pressure = 0, stiffness = 0, area_fraction = 0, mean_gap = 0, tangent = 0;
};

CurvePoint to_point(const Solution &solution);

/// The large finite stiffness that laws take at full contact, where the true one is infinite.
double full_contact_stiffness(const ContactSolver &solver);

struct TableSettings {
  /// A bound on the relative error of the pressure. With a hardness it is an estimate, and no
  /// finer than one cell's force.
  double error = 1e-3;
  /// If above 0, neighbouring nodes' stiffnesses also differ by at most this share, or by one cell.
  double stiffness_error = 0;
  /// In the surface's unit. The nodes' places are rounded in it, so they are the same in any unit.
  double millimetre = 1;
  /// With a hardness: solves fewer nodes, each only as finely as the error needs, and bends the law
  /// between them. The stiffness error is then an estimate too, and rows() are too far apart for
  /// straight lines.
  bool is_sparse = false;
};

/// A surface's law on first loading, interpolated between solves. Nodes are solved when a query
/// needs them, on a fixed ladder, so no result depends on the order of queries. All members may be
/// called from several threads at once, and copies share their nodes.
class Table {
public:
  /// The solver must use the exact correction.
  Table(const ContactSolver &solver, const TableSettings &settings);
  Table(const Pool &pool, const TableSettings &settings);

  /// The point at which closure + series_compliance * pressure equals `value`. Within a millionth
  /// of the closure limit and past it, the law goes on with a large finite stiffness.
  CurvePoint at(double value, double series_compliance = 0) const;

  /// Rows from 0 to a closure or pressure, close enough for linear interpolation to keep the
  /// error. `progress` receives the share of the work that is done.
  std::vector<CurvePoint> rows(Control control, double end,
                               const std::function<void(double)> &progress = {}) const;

  /// The closure at which the continuation starts; infinite where there is no limit.
  double last_closure() const;

  /// The micro problems solved so far.
  std::size_t solves() const;

  /// Takes the nodes that store() left in `folder` for this surface and these settings. Returns a
  /// warning if the file is stale or damaged; it is then ignored.
  std::optional<std::string> load(const std::filesystem::path &folder) const;

  /// Writes the known nodes, together with those already there.
  void store(const std::filesystem::path &folder) const;

private:
  struct Implementation;
  std::shared_ptr<Implementation> implementation;
};

/// y = coefficient * x^exponent, with the sums of squares of its errors, regression and total.
struct PowerFit {
  double coefficient = 0, exponent = 1;
  double sse = 0, ssr = 0, sst = 0, r_squared = 0;
};

/// Least squares on y itself, not on its logarithm. Needs two points with x and y above 0.
PowerFit fit_power(std::span<const double> x, std::span<const double> y);

struct FittedLaw {
  PowerFit pressure;               ///< against closure
  PowerFit area;                   ///< area fraction against pressure
  std::vector<CurvePoint> samples; ///< from closure 0 to the end of the fit's range
  std::size_t solves = 0;
};

/// Fits `steps` solves at even closures up to `end`. With 0 for `end`, that is 3 Sq, or 80 % of
/// the full closure if less.
FittedLaw fit_law(const ContactSolver &solver, int steps = 100, double end = 0);
FittedLaw fit_law(const Pool &pool, int steps = 100, double end = 0);

/// Reads a law from a text file with the columns closure and pressure, and optionally
/// area_fraction and mean_gap (NaN where absent). The rows returned rise from 0, 0. If the file
/// states the unit of its lengths, they are converted to `unit`, unless that is empty.
std::vector<CurvePoint> read_curve(const std::filesystem::path &path,
                                   Decimal decimal = Decimal::automatic,
                                   const std::string &unit = {});

/// A further column of such a file.
struct CurveColumn {
  std::string unit;        ///< that its heading states, if any
  std::string length_unit; ///< that a note of asperity-bem states for the whole table, if any
  std::vector<std::array<double, 2>> rows; ///< the closure, as read_curve gives it, and the value
};

/// The column that has one of these names, in small letters and with blanks for underscores.
std::optional<CurveColumn> read_curve_column(const std::filesystem::path &path,
                                             const std::vector<std::string> &names,
                                             Decimal decimal = Decimal::automatic,
                                             const std::string &unit = {});

/// The names of the columns that read_curve does not read, spelt as for read_curve_column.
std::vector<std::string> further_curve_columns(const std::filesystem::path &path,
                                               Decimal decimal = Decimal::automatic);

/// The unit that such a file states for its closures, if any.
std::string closure_unit_of(const std::filesystem::path &path,
                            Decimal decimal = Decimal::automatic);

/// The unit that such a file states for its pressures, if any. read_curve does not apply it.
std::string pressure_unit_of(const std::filesystem::path &path,
                             Decimal decimal = Decimal::automatic);

/// The size of a unit such as "MPa" or "N/mm^2" in pascals, if it is one.
std::optional<double> pascals(std::string_view unit);

} // namespace asperity::bem
