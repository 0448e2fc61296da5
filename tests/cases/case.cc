#include "cases/case.h"

#include "base/text.h"

#include <numbers>

namespace asperity::test {

std::string Blocks::geometry() const {
  const std::string settings = fmt::format(
      "dim = {}; quads = {}; cells[] = {{{}}}; angle = {}; skew = {}; L = {}; fused = {};\n"
      "Mesh.ElementOrder = {};\n",
      dimension, int(!simplex), fmt::join(cells, ","), angle, skew, size, int(fused), order);
  return settings + read_file(source_folder / "tests/cases/blocks.geo") + more + "\n";
}

void expect_same(const Columns &found, const Columns &expected, double tolerance) {
  ASSERT_EQ(found.size(), expected.size());
  // Each column is measured against the largest of its kind, such as any boundary's force.
  const auto kind = [](const std::string &name) {
    return words(name.substr(name.find('.') + 1), "_")[0];
  };
  std::map<std::string, double> largest;
  for (const auto &[name, values] : expected)
    for (const double value : values)
      largest[kind(name)] = std::fmax(largest[kind(name)], std::abs(value));
  // Where nothing turns, these are round-off. No model here is under 1 in size, or strained less.
  constexpr double least_strain = 1e-5;
  largest["moment"] = std::fmax(largest["moment"], largest["force"]);
  largest["rotation"] = std::fmax(largest["rotation"], least_strain);
  for (const auto &[name, values] : expected)
    if (name != "seconds" && name != "bem_solves" && name != "newton_iterations") {
      EXPECT_THAT(found.at(name),
                  testing::Pointwise(
                      testing::NanSensitiveDoubleNear(tolerance * largest[kind(name)]), values))
          << name;
    }
}

BlockDeck::Block box(const std::string &name, const Vector3 &low, const Vector3 &high,
                     const std::array<int, 3> &cells) {
  return {name, cells, [=](const Vector3 &place) {
            return Vector3{std::lerp(low[0], high[0], place[0]),
                           std::lerp(low[1], high[1], place[1]),
                           std::lerp(low[2], high[2], place[2])};
          }};
}

BlockDeck::Block sector(const std::string &name, double inner, double outer, double angle,
                        double depth, const std::array<int, 3> &cells) {
  const auto map = [=](const Vector3 &place) {
    const double radius = std::lerp(inner, outer, place[1]);
    return Vector3{radius * std::cos(angle * place[0]), radius * std::sin(angle * place[0]),
                   depth * place[2]};
  };
  return {name, cells, map, angle == 2 * std::numbers::pi};
}

Vector3 last(const Columns &steps, const std::string &name) {
  return {steps[name + "_x"].back(), steps[name + "_y"].back(), steps[name + "_z"].back()};
}

Settings hold(const std::string &group, const std::string &axes) {
  Settings settings;
  for (const char axis : axes)
    settings.push_back(fmt::format("Boundary {}/Displacement {}=0", group, axis));
  return settings;
}

void Case::use_deck(const BlockDeck &deck, const std::vector<std::string> &bodies) {
  write_file(folder / "mesh.inp", deck.text);
  std::string text = "subsection Mesh\nset File = mesh.inp\nend\n";
  for (const std::string &body : bodies)
    text += fmt::format(
        "subsection Body {}\nset Young modulus = 210e3\nset Poisson ratio = 0.3\nend\n", body);
  write_file(file, text);
}

Case::Case() {
  bem::write_scan(folder / "b.xyz", surface_b());
  write_file(file, R"(subsection Mesh
  set File = mesh.msh
end
subsection Body lower
  set Young modulus = 1
  set Poisson ratio = 0.3
  set Hardness = none
end
subsection Body upper
  set Young modulus = 1
  set Poisson ratio = 0.3
  set Hardness = none
end
subsection Interface joint
  set Faces = lower_face, upper_face
  set Law = bem
  set Friction coefficient = 0
  set Gas conductivity = 0
  set Film resistance = 0
  subsection Surface
    set File = b.xyz
    set Against = smooth
    set Level = none
  end
  subsection Micro problem
    set Kernel = arcsine
  end
end
subsection Mesh
  set Order = as meshed
end
subsection Loading
  set Steps = 1
end
)");
}

void Case::mesh(const std::string &geometry, int dimension, const std::string &options) {
  write_file(folder / "mesh.geo", geometry);
  const Outcome outcome =
      run(words(fmt::format("gmsh -{} mesh.geo -o mesh.msh -v 2 {}", dimension, options)),
          folder / ".");
  ASSERT_EQ(outcome.status, 0) << outcome.errors << outcome.output;
}

void Case::mesh(const Blocks &blocks, const std::string &options) {
  mesh(blocks.geometry(), blocks.dimension, options);
}

std::vector<std::string> Case::command(const Settings &settings, int ranks) const {
  return on_ranks(ranks) + driver_command(file, "out", settings);
}

Outcome Case::attempt(const Settings &settings, int ranks) const {
  return run(command(settings, ranks), folder / ".");
}

Columns Case::solve(const Settings &settings, int ranks) {
  const Outcome outcome = attempt(settings, ranks);
  errors = outcome.errors;
  if (outcome.status != 0)
    throw std::runtime_error(outcome.errors);
  return table("steps.csv");
}

Columns Case::table(const std::string &name) const {
  return parse_csv(read_file(folder / "out" / name));
}

void Case::expect_released(const std::string &name, const std::filesystem::path &released_file,
                           double tolerance) const {
  const Columns released = parse_csv(read_file(released_file));
  Columns found = table(name);
  std::erase_if(found, [&](const auto &column) { return !released.contains(column.first); });
  expect_same(found, released, tolerance);
}

void Case::expect_failure(const Settings &settings, const std::vector<std::string> &parts,
                          int status) const {
  const Outcome outcome = attempt(settings);
  EXPECT_EQ(outcome.status, status) << outcome.errors;
  EXPECT_THAT(outcome.errors, mentions(parts));
}

Settings Case::supports(int dimension) {
  if (dimension == 2)
    return {"Boundary bottom/Displacement y=0", "Boundary x0/Displacement x=0"};
  return {"Dimension=3", "Boundary bottom/Displacement z=0", "Boundary x0/Displacement x=0",
          "Boundary y0/Displacement y=0"};
}

} // namespace asperity::test
