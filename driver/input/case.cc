#include "input/case.h"

#include "base/fail.h"
#include "base/text.h"

namespace asperity::driver {

std::vector<Statement> read_statements(const std::filesystem::path &file,
                                       const std::vector<std::string> &overrides) {
  std::vector<Statement> statements;
  if (!file.empty())
    statements = read_parameter_file(file);
  for (const std::string &text : overrides)
    statements.push_back(parse_override(text, file.parent_path()));
  return statements;
}

LawRegistry laws_for(const std::vector<Statement> &statements) {
  const std::string key = "Law library";
  Parameters library({{key, "", ""}});
  for (const Statement &statement : statements)
    if (statement.subsections.empty() && fold(statement.key) == fold(key))
      library.set(key, statement.value, statement.place, statement.folder);
  LawRegistry laws = LawRegistry::standard();
  try {
    if (library.is_set(key))
      laws.load(library.path(key));
  } catch (const InputError &error) {
    fail("{}: {}: {}", library.place(key), key, error.what());
  }
  return laws;
}

Case::Case(const std::filesystem::path &file, const std::vector<std::string> &overrides, Log &log)
    : file(file), statements(read_statements(file, overrides)), laws(laws_for(statements)),
      schema(make_schema(laws)), root(schema, "", file) {
  for (const Statement &statement : statements)
    root.apply(statement);
  read_settings();
  read_surfaces(log);
  for (const Section *section : root.all("Boundary")) {
    const Boundary &b = boundaries.emplace_back(read_boundary(*section));
    conducts[heat] = conducts[heat] || b.level[heat] || b.heat_flux || b.convection;
    conducts[current] = conducts[current] || b.level[current];
  }
  for (const Section *section : root.all("Body"))
    bodies.push_back(read_body(*section, log));
  for (const Section *section : root.all("Bolt"))
    bolts.push_back(read_bolt(*section));
}

void Case::read_settings() {
  dimension = root.integer("Dimension", 2, 3);
  idealisation =
      Idealisation(root.choice("Model", {"plane strain", "plane stress", "axisymmetric"}));
  if (dimension == 3 && root.is_changed("Model"))
    root.reject("Model", "It applies to 2D, and Dimension is 3. Remove one of the two.");
  idealisation = dimension == 3 ? Idealisation::solid : idealisation;
  unit = root.text("Length unit");
  if (!unit.empty() && !bem::metres(unit))
    root.reject("Length unit", "Use m, mm, um or nm.");

  const Section &loading = root.child("Loading"), &solver = root.child("Solver");
  steps = loading.integer("Steps", 1, 1000000);
  end_time = loading.positive("End time");
  tolerance = solver.positive("Newton tolerance");
  if (tolerance >= 1)
    solver.reject("Newton tolerance", "It is relative. Give a value below 1, such as 1e-9.");
  update = Update(solver.choice("Newton update", {"projected", "plain"}));
  linear_solver = LinearSolver(solver.choice("Linear solver", {"auto", "direct", "iterative"}));
  maximum_iterations = solver.integer("Maximum iterations", 1);
  maximum_cutbacks = solver.integer("Maximum cutbacks", 0, 30);
  writes_fields = root.child("Output").flag("Fields");
  writes_checkpoints = root.child("Output").flag("Checkpoints");
}

void Case::read_surfaces(Log &log) {
  for (const Section *section : root.all("Interface")) {
    if (fold(section->name) == "solution")
      fail("{}: an interface called \"solution\" would overwrite solution.pvd. Rename it.",
           section->start);
    if (roughness.emplace_back(*section, unit, log).empty())
      continue;
    std::string name = "Sq_" + section->name.substr(0, 90);
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return c > 127 || std::isalnum(c) == 0; },
        '_');
    constants.emplace(name, statistics(roughness.back().main().surface).sq);
  }
  for (Roughness &surfaces : roughness)
    surfaces.bind(constants);
}

Boundary Case::read_boundary(const Section &section) const {
  const auto read = [&](const std::string &key, const char *variables = "xyzt") {
    return Expression(section, key, constants, variables);
  };
  Boundary boundary{&section};
  for (int c = 0; c < 3; ++c) {
    const auto key = [c](const char *name) { return fmt::format("{} {}", name, "xyz"[c]); };
    boundary.displacement[c] = read(key("Displacement"));
    boundary.traction[c] = read(key("Traction"));
    boundary.force[c] = read(key("Force"), "t");
    for (const char *name : {"Displacement", "Traction", "Force"})
      if (c >= dimension && section.is_set(key(name)))
        section.reject(key(name), "A 2D model has no z. Remove it, or set Dimension = 3.");
    for (const char *name : {"Traction", "Force"})
      if (boundary.displacement[c] && section.is_set(key(name)))
        section.reject(key(name), fmt::format("{} is prescribed here too, so it would do nothing. "
                                              "Keep one of the two.",
                                              key("Displacement")));
  }
  boundary.pressure = read("Pressure");
  boundary.level = {read("Temperature"), read("Potential")};
  boundary.heat_flux = read("Heat flux");
  boundary.convection = read("Convection coefficient");
  boundary.ambient = read("Ambient temperature");
  if (bool(boundary.convection) != bool(boundary.ambient))
    section.reject(boundary.ambient ? "Convection coefficient" : "Ambient temperature",
                   "Convection needs both a coefficient and an ambient temperature. Set it.");
  if (boundary.level[heat] && (boundary.heat_flux || boundary.convection))
    section.reject("Temperature", "A heat flux or convection here would do nothing. Keep one.");
  return boundary;
}

Body Case::read_body(const Section &section, Log &log) const {
  Body body{&section, {section.positive("Young modulus"), section.number("Poisson ratio")}};
  if (body.elasticity.poisson_ratio <= -1 || body.elasticity.poisson_ratio >= 0.5)
    section.reject("Poisson ratio", "Give a value above -1 and below 0.5; for a nearly "
                                    "incompressible body, 0.49 on a second-order mesh.");
  if (section.is_set("Hardness"))
    body.hardness = section.positive("Hardness");
  for (const auto &[flow, key] :
       {std::pair{heat, "Thermal conductivity"}, {current, "Electrical conductivity"}}) {
    if (conducts.at(flow) && !section.is_set(key))
      section.reject(key, fmt::format("A boundary asks for {}, so the body {} needs it. Set it.",
                                      flow == heat ? "heat" : "current", quote(section.name)));
    if (section.is_set(key))
      body.conductivity.at(flow) = section.positive(key);
  }
  body.expansion = conducts[heat] ? section.number("Thermal expansion") : 0;
  if (section.is_set("Reference temperature"))
    body.reference_temperature = section.number("Reference temperature");
  else if (body.expansion != 0)
    log.warn(fmt::format("{}: the body {} has no Reference temperature, so it expands from 0.",
                         section.start, quote(section.name)));
  if (!conducts[heat] && section.number("Thermal expansion") != 0)
    log.warn("No boundary has a thermal condition, so Thermal expansion is not used.");
  return body;
}

Bolt Case::read_bolt(const Section &section) const {
  Bolt bolt{&section, Expression(section, "Preload", constants, "t"), time_of(1)};
  if (!bolt.preload)
    section.reject("Preload", "Give the bolt's force.");
  if (section.is_set("Lock time"))
    bolt.lock_time = section.positive("Lock time");
  else if (bolt.preload.uses("t"))
    section.reject("Lock time", "The Preload changes with time. Say when the bolt is locked.");
  if (bolt.preload({}, std::min(bolt.lock_time, end_time)) < 0)
    section.reject("Preload", "A bolt's tension is positive. Give 0 or more.");
  return bolt;
}

} // namespace asperity::driver
