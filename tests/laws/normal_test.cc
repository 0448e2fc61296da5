#include "base/files.h"
#include "laws/point.h"

namespace asperity::test {
namespace {

TEST(Laws, SolvedAndTabulatedGiveTheReference) {
  for (const auto &[name, error] : {std::pair{"bem", 1e-8}, {"bem table", 1e-3}}) {
    Point point(name, input_for(surface_a()));
    EXPECT_CLOSE(point.pressure(1.2), 0.04150563762, error);
    EXPECT_EQ(point.pressure(-1), 0);
    EXPECT_EQ(point.history.surface.value_or(surface_b()).grid().nx, 24);
    point.context.height_scale = 3;
    EXPECT_CLOSE(point.pressure(1.5), 3 * 0.005692460352, error);
    EXPECT_CLOSE(point.at({0, 0, 1.5}).mean_gap, 3 * 1.352994349, 10 * error);
  }
}

TEST(Laws, TangentsAndProjectionsAreConsistent) {
  const ScratchFolder folder;
  write_file(folder / "law.csv", "0 0\n0.3 0\n0.6 1\n2 9\n");
  for (const auto &[name, input] : std::map<std::string, LawInput>{
           {"bem", input_for(surface_a())},
           {"bem table", input_for(surface_a())},
           {"bem power fit", input_for(surface_a())},
           {"power", with_parameters("power", {{"Coefficient", "3"}, {"Exponent", "2.5"}})},
           {"tabulated", with_parameters("tabulated", {{"File", folder / "law.csv"}})},
           {"bonded", with_parameters("bonded", {{"Stiffness", "7"}})}}) {
    Point point(name, input);
    for (const double closure : {-0.2, 0.45, 1.31, 2.5}) { // the last is past full contact
      SCOPED_TRACE(name + " at " + std::to_string(closure));
      EXPECT_LT(tangent_error(*point.law, {0.1, 0.2, closure}, 1e-5, point.history), 1e-4);
      const double pressure = point.pressure(closure);
      const LawState found = point.law->project({0, 0, closure + 40 * pressure}, {}, 40,
                                                {point.history, point.context, point.cache});
      EXPECT_CLOSE(found.response.traction[2], pressure, 1e-7);
      EXPECT_CLOSE(found.jump[2], closure, 1e-7);
    }
  }
  EXPECT_CLOSE(Point("tabulated", with_parameters("tabulated", {{"File", folder / "law.csv"}}))
                   .pressure(1.3),
               5, 1e-14);
}

TEST(Laws, TheTangentCheckFindsAWrongTangent) {
  struct Wrong : ContactLaw {
    Response evaluate(const Vector3 &jump, const LawPoint & /*point*/) const override {
      return {{0, 0, 4 * jump[2]}, {{{}, {}, {0, 0, 3}}}};
    }
  };
  EXPECT_CLOSE(tangent_error(Wrong(), {0, 0, 1}, 1e-3, {}), 0.25, 1e-9);
}

TEST(Laws, QuasiNewtonTangents) {
  LawInput input = input_for(surface_a());
  input.micro.tangent = Tangent::secant;
  input.micro.perturbation = 1.4;
  Point point("bem", input);
  const double chord = (0.04150563762 - 0.005692460352) / 0.7;
  EXPECT_CLOSE(point.commit({0, 0, 0.5}).tangent[2][2], chord, 1e-7); // a difference, at first
  EXPECT_CLOSE(point.at({0, 0, 0.05}).tangent[2][2], (0.005692460352 - 7.981407991e-05) / 0.45,
               1e-7);
  EXPECT_CLOSE(point.at({0, 0, 0.5}).tangent[2][2], chord, 1e-7); // and where the two coincide
  EXPECT_CLOSE(point.at({0, 0, 0.5}).stiffness, 0.02295582888, 1e-7);
}

TEST(Laws, FixedPointPassesNeverFallWithinAStep) {
  LawInput input{surface_b(), {1, 0.3}, {1, 0.3}};
  input.micro = {bem::Kernel::arcsine, bem::Correction::fixed_point};
  Point point("bem", input);
  EXPECT_CLOSE(point.pressure(1.2), 0.01519749887, 1e-7);
  EXPECT_CLOSE(point.pressure(0.5), 0.002697550224, 5e-4); // 16 passes all but converge here
  ++point.context.attempt;
  EXPECT_CLOSE(point.pressure(0.5), 0.002661421874, 1e-7);
}

TEST(Laws, WarnBeyondTheirRange) {
  const auto warnings = [](Point point, double closure) {
    return testing::PrintToString(point.at({0, 0, closure}).warnings);
  };
  EXPECT_EQ(warnings({"bem power fit", input_for(surface_a())}, 1), "{}");
  EXPECT_THAT(warnings({"bem power fit", input_for(surface_a())}, 1.6), mentions({"beyond"}));
  EXPECT_THAT(warnings({"bem", input_for(surface_a())}, 1.9), mentions({"full contact"}));
}

TEST(Laws, FlatteningIsKeptOnlyOnCommit) {
  LawInput metal = input_for(surface_a());
  metal.hardness = 0.1;
  Point point("bem", metal);
  EXPECT_CLOSE(point.pressure(1.2), 0.02026325884, 1e-7);
  EXPECT_CLOSE(point.pressure(0.5), 0.00377279354, 1e-7);
  point.commit({0, 0, 1.2});
  EXPECT_EQ(point.commit({0, 0, 0.5}).traction[2], 0);
  EXPECT_CLOSE(point.pressure(1.2), 0.02026325884, 1e-7);
}

TEST(Registry, RefusesMisuse) {
  LawRegistry laws = LawRegistry::standard();
  EXPECT_REFUSED(laws.add(laws.type("power")), "twice");
  EXPECT_REFUSED(laws.create("bem tabel", {}), "Did you mean \"bem table\"");
  EXPECT_REFUSED(laws.create("bem", {}), "needs a surface");
  EXPECT_REFUSED(laws.create("power", {}), "Coefficient is not set");
  LawInput input = input_for(surface_a());
  input.wear_coefficient = 1;
  EXPECT_REFUSED(laws.create("bem table", input), "wear", "Use \"bem\"");
  input.friction_coefficient = -1;
  EXPECT_REFUSED(laws.create("bem", input), "negative");
  LawInput concave = with_parameters("power", {{"Coefficient", "1"}, {"Exponent", "0.5"}});
  concave.friction_coefficient = 0.2;
  EXPECT_REFUSED(laws.create("power", concave), "not convex");
}

} // namespace
} // namespace asperity::test
