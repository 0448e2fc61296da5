// What ten times the steps, the interfaces or the points of a gap list cost. The smaller run of
// each pair is large enough that the driver's start does not hide the growth.
#include "runs.h"

#include <fmt/format.h>

#include <cmath>
#include <random>

namespace asperity::benchmark {
namespace {

constexpr int growth = 10;

const Settings linear_joint = {"Interface joint/Law=power",
                               "Interface joint/Power law/Coefficient=1e-3"};

void report_growth(Bench &bench, const std::string &what, int size,
                   const std::function<Run(int)> &run) {
  const double small = run(size).seconds;
  const double large = run(growth * size).seconds;
  bench.report(fmt::format("{} against {} {}: time", growth * size, size, what), large / small,
               "×");
}

/// A stack of sheets of three cells each, pressed together. Returns its parameter file.
std::string write_stack(const Bench &bench, int joints) {
  write_file(bench.scratch / "stack.geo", fmt::format(R"(SetFactory("OpenCASCADE"); joints = {};
For k In {{0:joints}}
  Rectangle(k + 1) = {{0, k, 0, 10, 1}};
  Physical Curve(Sprintf("bottom%g", k)) = 4 * k + 1;
  Physical Curve(Sprintf("top%g", k)) = 4 * k + 3;
EndFor
last = 4 * joints + 4;
Transfinite Curve{{1:last:2}} = 4; Transfinite Curve{{2:last:2}} = 2;
Transfinite Surface{{:}}; Recombine Surface{{:}};
Physical Surface("sheets") = Surface{{:}}; Physical Curve("left") = {{4:last:4}};
)",
                                                      joints));
  std::string text = fmt::format(R"(subsection Body sheets
  set Young modulus = 210000
  set Poisson ratio = 0.3
end
subsection Boundary left
  set Displacement x = 0
end
subsection Boundary bottom0
  set Displacement y = 0
end
subsection Boundary top{}
  set Pressure = 10 * t
end
)",
                                 joints);
  for (int k = 1; k <= joints; ++k)
    text += fmt::format(R"(subsection Interface j{0}
  set Faces = top{1}, bottom{0}
  set Law = power
  subsection Power law
    set Coefficient = 1e7
    set Exponent = 2
  end
end
)",
                        k, k - 1);
  write_file(bench.scratch / "stack.prm", text);
  return bench.scratch / "stack.prm";
}

/// Two plates of 10 by 10 whose every node is held, with a gap from a list of scattered points in
/// the order of x. The plates have a cell for every 25 points. Returns their parameter file.
std::string write_plates(const Bench &bench, int points) {
  constexpr double points_per_cell = 25;
  write_file(bench.scratch / "plates.geo",
             fmt::format(R"(SetFactory("OpenCASCADE");
Box(1) = {{0, 0, 0, 10, 10, 1}}; Box(2) = {{0, 0, 1, 10, 10, 1}};
Transfinite Curve{{:}} = {}; Transfinite Curve{{1:7:2, 13:19:2}} = 2;
Transfinite Surface{{:}}; Recombine Surface{{:}}; Transfinite Volume{{:}};
Physical Volume("plates") = {{1, 2}};
Physical Surface("lower_top") = 6; Physical Surface("upper_bottom") = 11;
)",
                         1 + std::lround(std::sqrt(points / points_per_cell))));

  constexpr double low = -0.1, high = 10.1, depth = 1e-4;
  std::mt19937 engine(1); // NOLINT(cert-msc51-cpp): every run gets the same list
  std::uniform_real_distribution<double> across(low, high);
  write_file(bench.scratch / "gap.txt", [&](std::ostream &out) {
    for (int k = 0; k < points; ++k) {
      const double x = std::lerp(low, high, double(k) / points);
      out << fmt::format("{:.7f} {:.7f} {:g}\n", x, across(engine), depth * std::sin(x));
    }
  });

  write_file(bench.scratch / "plates.prm", R"(set Dimension = 3
subsection Body plates
  set Young modulus = 210000
  set Poisson ratio = 0.3
end
subsection Boundary plates
  set Displacement x = 0
  set Displacement y = 0
  set Displacement z = 0
end
subsection Interface joint
  set Faces = lower_top, upper_bottom
  set Initial gap file = gap.txt
end
)");
  return bench.scratch / "plates.prm";
}

} // namespace

void many_steps(Bench &bench) {
  report_growth(bench, "steps, with fields and checkpoints", 1000, [&](int steps) {
    return run_case(bench, "two_blocks.prm",
                    linear_joint + Settings{fmt::format("Loading/Steps={}", steps)});
  });
}

void many_interfaces(Bench &bench) {
  report_growth(bench, "interfaces", 100, [&](int joints) {
    const std::string file = write_stack(bench, joints);
    return run_case(bench, file,
                    mesh(bench, bench.scratch / "stack.geo", "-2") + Settings{"Loading/Steps=2"});
  });
}

// The interface grows with the list, since a poor search costs their product.
void sorted_gap_list(Bench &bench) {
  report_growth(bench, "sorted points of a gap list", 100000, [&](int points) {
    const std::string file = write_plates(bench, points);
    return run_case(bench, file,
                    mesh(bench, bench.scratch / "plates.geo", "-3") + linear_joint +
                        Settings{"Loading/Steps=1"});
  });
}

} // namespace asperity::benchmark
