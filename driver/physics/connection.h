#pragma once

#include "fem/term.h"
#include "input/origin.h"
#include "mesh/prepared_mesh.h"
#include "physics/bodies_at.h"

#include <asperity/plugin/interface.h>

namespace asperity::driver {

template <int dim> class Discretisation;
struct Field;

/// An InterfaceElement as a term, with what the driver needs to know of its points. Interfaces and
/// bolts are both made of one. Every rank knows all of it.
class Connection : public Term {
public:
  struct SideNode {
    std::size_t number = 0; ///< in a Field
    std::uint32_t piece = 0;
    bool is_on_first_side = false;
    Vector3 position{};
    Node in_mesh = 0;
  };

  /// A term of a point's row.
  struct RowTerm {
    std::size_t node; ///< its place in `nodes`
    double coefficient;
    double share = 0; ///< of its side
  };

  struct Point {
    std::vector<RowTerm> row;
    BodyPair bodies;
    Matrix3 frame;    ///< as it was paired, like the point's place
    double sense = 1; ///< -1 if the element's jump runs from the second side to the first
  };

  virtual Interface &interface() const = 0;

  // See InterfaceElement. Each is collective.
  virtual std::vector<Vector3> jumps_at(const Vector &solution) const = 0;
  virtual std::vector<Vector3> jump_changes(const Vector &increment) const = 0;
  virtual void pair_again(const Vector &solution, const Vector &committed) = 0;
  void follow_faces();
  void load(const std::string &history);
  std::string save() const;

  void revert() override;
  Revision revision() const override { return {0, interface().revision()}; }
  void stop_linearising() override { interface().stop_linearising(); }
  SpringRows springs() const override;
  std::vector<Matrix3> spring_stiffnesses() const override;
  /// The same from other tangents, per area and in the points' frames.
  std::vector<Matrix3> as_springs(const std::vector<Matrix3> &tangents) const;

  /// The jump of a temperature or a potential at each point. Collective.
  std::vector<double> scalar_jumps(const Field &field, const Vector &level) const;

  /// Its value at each point, on the first side and on the second. Collective.
  std::vector<std::array<double, 2>> side_levels(const Field &field, const Vector &level) const;

  /// Adds an amount per area at each point to the owned nodes, half to each side.
  void share_out(const std::vector<double> &per_area, const Field &field, Vector &amounts) const;

  /// What the first side and any fluid now put on the nodes of the second. Collective.
  Wrench on_second_side(const Field &field, const Vector &displacement) const;

  /// Takes up the element's points, and counts a further pairing.
  void describe_points();

  Heading heading;
  std::vector<SideNode> nodes;                   ///< by rising number
  std::vector<Point> points;                     ///< as in interface()
  std::vector<std::vector<std::uint32_t>> faces; ///< of both sides in 3D, by places in `nodes`
  BodiesAt bodies_at;
  std::function<double(const Instant &)> widening; ///< of its gap; may be empty
  std::vector<double> fluid_pressures;             ///< at its points; empty if it is dry
  std::size_t pairings = 0;
  double area = 0;
  double bulk_stiffness = 0; ///< as in the settings
  bool holds_shear = false;
  bool searches_line = true; ///< not where another term moves its law along with the solution
  std::vector<std::size_t> directions; ///< of a frame, that the law looks at
  int dimension = 0;
};

/// What every connection's settings start from.
InterfaceSettings common_settings(const PreparedMesh &whole, const SplitSeam &seam,
                                  const std::vector<Body> &bodies, Update update);

/// Builds the element. The discretisation must outlive it. Collective.
template <int dim>
std::shared_ptr<Connection> connect(const Discretisation<dim> &discretisation,
                                    const SplitSeam &seam, const Heading &heading,
                                    const BodiesAt &bodies_at, InterfaceSettings settings);

/// connect() for one seam, with all but the settings bound.
using Connect = std::function<std::shared_ptr<Connection>(const InterfaceSettings &)>;

} // namespace asperity::driver
