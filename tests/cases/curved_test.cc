// Curved faces against Hertz and Lamé.
#include "cases/case.h"

#include <numbers>

namespace asperity::test {
namespace {

using Curved = Case;
using std::numbers::pi;

TEST_F(Curved, SphereAndCylinderMeetHertzInOneStep) {
  use_released("sphere_on_flat.prm");
  const double modulus = 210e3 / 1.82, radius = 10, force = 200;
  const double sphere = 1.5 * force / (pi * std::pow(0.75 * force * radius / modulus, 2.0 / 3));
  const double cylinder = std::sqrt(2 * force * modulus / (pi * radius)); // the mesh is half of it
  for (const auto &[model, peak] : {std::pair{"axisymmetric", sphere}, {"plane strain", cylinder}})
    for (const char *faces : {"ball_face, block_face", "block_face, ball_face"}) {
      auto steps =
          solve({fmt::format("Model={}", model), fmt::format("Interface joint/Faces={}", faces),
                 "Loading/Steps=1", "Interface joint/Surface/Resolution=5",
                 "Interface joint/Surface/Maximum height=1e-5"});
      EXPECT_CLOSE(steps["joint.peak_pressure"][0], peak, 0.02) << model;
      EXPECT_LE(steps["newton_iterations"][0], 15) << model;
    }
}

TEST_F(Curved, APolishedBallWithAHardnessMeetsHertz) {
  use_example("sphere_on_flat.prm");
  const double modulus = 210e3 / 1.82, radius = 10, force = 200;
  const double peak = 1.5 * force / (pi * std::pow(0.75 * force * radius / modulus, 2.0 / 3));
  auto steps = solve({"Interface joint/Surface/Resolution=5", "Solver/Maximum cutbacks=0",
                      "Interface joint/Surface/Maximum height=1e-5"});
  EXPECT_CLOSE(steps["joint.peak_pressure"].back(), peak, 0.02);
}

TEST_F(Curved, ShrinkFitMeetsLame) {
  use_released("shrink_fit.prm");
  const auto check = [&](const Settings &settings) {
    auto steps = solve(settings);
    // Radial interference per pressure of a tube from 8 to 20 in a tube from 20 to 40.
    const double compliance =
        20 / 210e3 * ((400.0 + 64) / (400 - 64) + (1600.0 + 400) / (1600 - 400));
    const double lame = (0.02 - steps["fit.closure"][0]) / compliance;
    EXPECT_THAT(table("fit.points.csv")["pressure"],
                testing::Each(testing::DoubleNear(lame, 0.01 * lame)));
  };
  const auto check_without_warning = [&](const Settings &settings) {
    check(settings);
    EXPECT_THAT(errors, testing::Not(mentions({"sag"})));
  };
  check_without_warning({});
  // A second-order mesh keeps its curves through refinement, so it needs no declaration.
  mesh(read_file(source_folder / "meshes/shrink_fit.geo"), 2, "-order 2");
  check_without_warning(
      {"Mesh/File=mesh.msh", "Mesh/Refinements=1", "Interface fit/Conforming=false"});
  check({"Interface fit/Conforming=false"});
  check_without_warning({"Interface fit/Conforming=false",
                         "Mesh/File=" + (source_folder / "meshes/shrink_fit_fine.msh").string()});
  solve({"Interface fit/Conforming=false", "Interface fit/Smooth facets=false"});
  EXPECT_THAT(errors, mentions({"sag by about 0.021", "Conforming"})); // 20 (1 - cos(pi / 68))
}

TEST_F(Curved, LapJointCarriesItsClampAndLiftsAtItsEdges) {
  use_released("lap_joint.prm");
  auto steps = solve({"Loading/Steps=1"});
  auto points = table("joint.points.csv");
  double force = 0;
  for (std::size_t k = 0; k < points["x"].size(); ++k) {
    force += points["weight"][k] * points["pressure"][k];
    const double radius = std::hypot(points["x"][k], points["y"][k]);
    EXPECT_TRUE(radius < 9 ? points["pressure"][k] > 0 : radius < 24 || points["closure"][k] < 0)
        << radius;
  }
  EXPECT_CLOSE(force, -steps["upper_washer.force_z"][0], 1e-8);
  EXPECT_CLOSE(force, 50 * pi * (8 * 8 - 4.5 * 4.5), 0.01);
}

} // namespace
} // namespace asperity::test
