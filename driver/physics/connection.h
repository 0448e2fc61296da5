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
  struct Link {
    std::size_t node; ///< its place in `nodes`
    double coefficient;
  };

  struct Point {
    std::vector<Link> row;
    BodyPair bodies;
    double sense = 1; ///< -1 if the element's jump runs from the second side to the first
  };

  virtual Interface &interface() const = 0;

  SpringRows springs() const override;
  std::vector<Matrix3> spring_stiffnesses() const override;
  /// The same from other tangents, per area and in the points' frames.
  std::vector<Matrix3> as_springs(const std::vector<Matrix3> &tangents) const;

  /// The jump of a field at each point, in the model's axes. Collective.
  std::vector<Vector3> jumps(const Field &field, const Vector &vector) const;

  /// What the first side now puts on the nodes of the second.
  Wrench on_second_side() const;

  Heading heading;
  std::vector<SideNode> nodes;                   ///< by rising number
  std::vector<Point> points;                     ///< as in interface()
  std::vector<std::vector<std::uint32_t>> faces; ///< of both sides in 3D, by places in `nodes`
  double area = 0;
  double bulk_stiffness = 0; ///< as in the settings
  bool holds_shear = false;
  bool searches_line = true; ///< not where another term moves its law along with the solution
  std::vector<std::size_t> directions; ///< of a frame, that the law looks at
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
