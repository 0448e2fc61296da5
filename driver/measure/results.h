// What a run has measured. It is all plain data, so that output can neither solve nor need
// deal.II.
#pragma once

#include "analysis/results.h"
#include "fem/wrench.h"
#include "input/case.h"
#include "measure/table.h"
#include "plot/channels.h"
#include "plot/scene.h"

#include <asperity/bem/curve.h>

namespace asperity::driver {

/// What one load step has led to.
struct StepResult {
  Row row;                       ///< of steps.csv
  Row peak_points;               ///< by interface, the number of its most loaded point
  std::vector<double> residuals; ///< of its Newton iterations
  std::vector<Table> points;     ///< for each interface, with a row for each point
  std::vector<std::string> warnings;
};

/// What is kept of all steps so far.
struct StepHistory {
  Table steps, peak_points;
  std::vector<std::vector<double>> residuals;

  std::size_t size() const { return residuals.size(); }

  void add(const StepResult &step) {
    steps.add_row(step.row);
    peak_points.add_row(step.peak_points);
    residuals.push_back(step.residuals);
  }
};

/// A surface under first loading, as fine as a picture needs it.
struct MicroContact {
  double pressure = 0, area_fraction = 0;
  bem::Grid grid;
  plot::Raster micro_pressure; ///< NaN where cells do not touch
  plot::Raster gap;
};

struct WornSurface {
  std::size_t point = 0;
  bem::Surface before, after;
};

struct NamedSurface {
  std::string name; ///< empty for the unnamed one
  bem::Surface surface;
  std::optional<bem::Surface> measured; ///< before its preparation, if that changed it
  std::string source;                   ///< such as its file
  std::vector<std::string> preparation; ///< of a measured one
};

/// The faces that carry a joint's points.
struct JointFaces {
  plot::Polygons facets; ///< none in 2D, but their points
  std::vector<std::vector<std::size_t>>
      points_at;                ///< for each node, the joint's points nearest to it
  std::vector<Vector3> normals; ///< likewise
};

/// The outside of the model, with values at its points.
struct Skin {
  plot::Polygons faces;
  std::vector<Vector3> displacements;
  std::vector<double> stresses;        ///< von Mises's
  std::vector<double> plastic_strains; ///< empty unless a body can yield
  std::vector<double> temperatures;    ///< empty without any
};

struct BodyResults {
  std::string name;
  double yield_stress = NAN;
};

/// Something that acts on the model from outside.
struct Action {
  std::string name, conditions;
  bool is_support = false;
  Wrench total;
  std::optional<Vector3> place; ///< of a boundary
  plot::Polygons cover;
};

/// How far a joint's law rests on its surfaces, on first loading to a typical pressure.
struct LawTrust {
  std::size_t scans = 0;
  std::string assumptions; ///< empty for measured scans
  double pressure = 0, stiffness = 0;
  bem::ConfidenceInterval stiffness_interval; ///< NaN with one scan
  /// With the wavelengths halved, as they are, and doubled; empty unless they were assumed.
  std::vector<bem::CurvePoint> by_wavelength;
};

/// The last step's row and the frequencies of other runs of the case. Rows of NaN did not converge.
struct Scatter {
  Row own;                        ///< of the run itself
  std::vector<std::string> scans; ///< their names
  Table by_scan;
  Table by_wavelength; ///< halved and doubled
};

/// A surface beside the deck's own law that it replaces, at the pressures that the joint ends with.
struct ReplacedLaw {
  double pressure = 0;                          ///< the mean over the loaded area
  double own_stiffness = 0, deck_stiffness = 0; ///< per area, likewise
};

/// The state at one of a deck's nodes.
struct NumberedState {
  DeckNumber number = no_number;
  Vector3 displacement{};
  std::array<double, 6> stress{}; ///< xx, yy, zz, xy, yz, xz: the mean of its cells'
  double temperature = NAN;
};

struct InterfaceResults {
  std::string name;
  bool has_friction = false, is_tie = false;
  std::vector<NamedSurface> surfaces;   ///< the main one first
  double modulus = 0, height_scale = 1; ///< at its first point
  Row law_facts;
  std::optional<LawTrust> trust;
  std::optional<ReplacedLaw> replaced;
  std::vector<MicroContact> contacts; ///< at three loads
  Table points;                       ///< at the last step; empty if the run ended early
  std::optional<WornSurface> most_worn;
  JointFaces faces;
  double area = 0;
  Vector3 resultant{};                  ///< that the first side puts on the second
  double wet_length = 0;                ///< of the edges at which a fluid enters
  double sealing_pressure = 0;          ///< of the contact, where the fluid's pressure falls
  std::vector<plot::Channels> channels; ///< at that pressure
};

struct HottestPlace {
  double temperature = NAN;
  std::string body;
  Vector3 position{};
};

struct VibrationResults {
  Table modes;
  std::vector<Skin> shapes; ///< of the first few
  std::vector<BackboneResults> backbones;
  std::vector<ResponseResults> responses;
  std::vector<RingDownResults> ring_downs;
  std::string failure; ///< why they ended early, if they did
};

/// What a report shows.
struct RunResults {
  std::vector<Fact> overview;
  std::vector<std::string> boundaries, bolts, stages; ///< their names
  int planned_steps = 0;
  std::vector<std::size_t> last_rows_of_stages; ///< as planned
  /// By stage and by interface, the points and the faces at its end. A resumed run lacks the
  /// earlier ones.
  std::map<std::size_t, std::vector<InterfaceResults>> stage_ends;
  StepHistory history;
  Table verdicts; ///< see stage_verdicts
  std::optional<FluidInput> fluid;
  JointSummary summary;
  HottestPlace hottest;         ///< at the last step
  std::string large_deflection; ///< since when and why it is on; empty if it is not
  Skin skin;
  std::vector<BodyResults> bodies;
  std::vector<Fact> yielded; ///< the bodies, bolts and faces that have, and where
  std::vector<Action> actions;
  double mesh_error = NAN; ///< relative, in the energy norm
  std::vector<InterfaceResults> interfaces;
  VibrationResults vibration;
  Scatter scatter;
  std::vector<std::string> warnings;
  std::string failure; ///< why the run ended early, if it did
};

} // namespace asperity::driver
