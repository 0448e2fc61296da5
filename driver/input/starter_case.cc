#include "input/starter_case.h"

namespace asperity::driver {

std::string_view starter_case() {
  return R"(# Two steel parts, pressed together. Units: mm, N and MPa. Put in your own mesh, the names of its
# groups, and your values. asperity --print-parameters lists all that can be added.
set Dimension   = 3
set Length unit = mm
set Force unit  = N

subsection Mesh
  set File = joint.msh                  # or an Abaqus or CalculiX deck
end

subsection Body lower
  set Young modulus = 210e3
  set Poisson ratio = 0.3
  set Hardness      = 2000              # three times the yield stress; none for elastic summits
  # set Yield stress            = 640       # if the body itself may yield
  # set Density                 = 7.85e-9   # for gravity and modes
  # set Thermal conductivity    = 0.05      # for heat, in W/(mm K)
  # set Reference temperature   = 20        # for expansion, or a ramped temperature
  # set Electrical conductivity = 7e3       # for current, in S/mm
end

subsection Body upper
  set Young modulus = 210e3
  set Poisson ratio = 0.3
  set Hardness      = 2000
end

subsection Interface joint
  set Faces                = lower_face, upper_face
  set Friction coefficient = 0.2        # oiled steel has 0.1 to 0.2, and dry steel 0.3 to 0.8
  # set Gas conductivity   = 2.6e-5     # for heat: air, in W/(mm K); 0 is a vacuum
  # set Film resistance    = 1e-6       # for current: a thin tarnish, in Ohm mm^2; 0 is bare metal
  subsection Surface
    set Ra = 0.8 um, 1.6 um             # each face's own, as on the drawing. Or, for a scan:
    # set File    = scan.x3p
    # set Against = same                # the other face's scan or its Ra, same, or smooth
  end
end

subsection Boundary bottom
  set Displacement x = 0
  set Displacement y = 0
  set Displacement z = 0
end

subsection Boundary top
  set Pressure = 50 * t                 # t runs from 0 to 1
end

subsection Loading
  set Steps = 5
end
)";
}

} // namespace asperity::driver
