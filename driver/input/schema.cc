#include "input/schema.h"

#include "base/text.h"

#include <fmt/format.h>

#include <utility>

namespace asperity::driver {
namespace {

using enum Schema::Naming;

Schema body() {
  return {"Body",
          "The material of a Gmsh group of cells, by name or number. Every cell needs one.",
          required,
          {{"Young modulus", "", "Required."},
           {"Poisson ratio", "", "Required. Above -1 and below 0.5."},
           {"Hardness", "", "The cap on micro pressure. A joint takes its softer body's."},
           {"Thermal conductivity", "", "Required if any boundary has a thermal condition."},
           {"Electrical conductivity", "", "Required if any boundary has a Potential."},
           {"Thermal expansion", "0", "Strain per degree."},
           {"Reference temperature", "", "At which the body is free of thermal strain; else 0."}}};
}

Schema boundary() {
  Schema schema{"Boundary",
                "Conditions on a Gmsh group of points, edges, faces or cells. Every value is an "
                "expression in x, y, z and t. With none, the group is only reported.",
                required};
  for (const auto &[name, description] :
       {std::pair{"Displacement", "Prescribed displacement."},
        {"Traction", "Force per area, per length or on each point."},
        {"Force", "A total, spread evenly: per depth in a plane model, per ring in axisymmetry."}})
    for (const char axis : {'x', 'y', 'z'})
      schema.parameters.push_back({fmt::format("{} {}", name, axis), "", description});
  schema.parameters.insert(schema.parameters.end(),
                           {{"Pressure", "", "Pushes on outer faces."},
                            {"Temperature", "", "Prescribed temperature."},
                            {"Heat flux", "", "Heat per area, into the body."},
                            {"Convection coefficient", "", "Heat per area and degree."},
                            {"Ambient temperature", "", "Required with convection."},
                            {"Potential", "", "Prescribed electric potential."}});
  return schema;
}

Schema surface() {
  return {"Surface",
          "The composite roughness: a File, or a Resolution to generate one. A named surface is "
          "used where its Where holds; the first such wins, and the unnamed one covers the rest.",
          optional,
          {{"File", "", "A scan in any format that asperity-bem reads."},
           {"Size", "", "X or X, Y, for a file that states none. Generated: 1000 um."},
           {"File unit", "", "For a file that states none: one unit, or lateral, height."},
           {"Layout", "auto", "Of a text file: auto, matrix or xyz."},
           {"Decimal", "auto", "A text file's decimal mark: auto, point or comma."},
           {"Channel", "", "Of a Gwyddion file with several."},
           {"Outliers", "", "Replace points this many deviations from their neighbours; try 8."},
           {"Fill", "false", "Interpolate missing points."},
           {"Against", "", "The other side's scan. It is mirrored in x and added."},
           {"Crop", "", "ix, iy, nx, ny, in cells."},
           {"Level", "none", "Form removal: none, plane or quadric."},
           {"Resolution", "", "Random midpoint displacement with 2^n + 1 heights a side."},
           {"Hurst exponent", "0.7", "An expression in x, y, z; if it varies, rounded to 0.01."},
           {"Maximum height", "", "Generated heights run from 0 to this; else 50 um."},
           {"Seed", "1", "An expression in x, y, z, rounded down."},
           {"Height scale", "1", "An expression in x, y, z that multiplies the heights."},
           {"Where", "", "For a named surface: an expression in x, y, z, such as x > 0."}}};
}

Schema micro_problem() {
  return {"Micro problem",
          "How the surface is solved.",
          none,
          {{"Kernel", "love", "love, or the paper's arcsine."},
           {"Correction", "exact", "exact, or the paper's fixed point."},
           {"Tangent", "exact", "For the law bem: exact, finite difference or secant."},
           {"Solver", "auto", "auto, or the paper's nnls."},
           {"Tolerance", "", "Relative. Default: a hundredth of Newton's."},
           {"Correction tolerance", "1e-2", "The fixed point's relative change of pressure."},
           {"Perturbation", "0.01", "Of the finite difference, relative to the closure."},
           {"Fit steps", "100", "The solves behind bem power fit."}}};
}

Schema interface(const LawRegistry &laws) {
  Schema schema{
      "Interface",
      "A joint. Its name is free.",
      required,
      {{"Faces", "", "Two Gmsh groups; or one inside a fused mesh, which is then split."},
       {"Law", "bem table", "One of:"},
       {"Quadrature", "gauss", "On matching faces: gauss or nodal. Others get mortar points."},
       {"Conforming", "false", "Ignore the gap between the meshed faces, and so their faceting."},
       {"Initial gap", "", "An expression in x, y, z, added to the gap. Below 0: interference."},
       {"Initial gap file", "", "A map of the gap, or a list of x y gap (in 2D also x gap)."},
       {"Initial gap origin", "0, 0, 0", "Where that file's x = y = 0 lies in the model."},
       {"Initial gap x axis", "1, 0, 0", "The direction of its x in the model."},
       {"Initial gap y axis", "", "Of its y. Default: 0, 1, 0 in 3D and 0, 0, 1 in 2D."},
       {"Initial gap size", "", "X or X, Y, for a map that states none."},
       {"Initial gap unit", "", "For a file that states none: one unit, or lateral, gap."},
       {"Initial gap factor", "1", "Multiplies the file's values; -1 if they are heights."},
       {"Table error", "1e-3", "A bound on the relative error of bem table's pressure."},
       {"Table folder", "", "Keeps tables here, so that later runs need not solve them."},
       {"Gas conductivity", "0", "Of the gas in the gap; for heat."},
       {"Film resistance", "0",
        "Resistance times area of a film on the real contact: to current, or to heat in a model "
        "without current."},
       {"Thermal film resistance", "", "The same to heat, in any model."},
       {"Friction coefficient", "0", "Coulomb's, on each micro contact."},
       {"Wear coefficient", "0", "Height lost per pressure and distance. Needs the law bem."},
       {"Sliding distance", "", "The total slid by the time t. Default: the computed slip."},
       {"Worn surfaces", "most worn", "Which to write as scans: none, most worn or all."}},
      {surface(), micro_problem()}};
  for (const LawType &law : laws.types()) {
    schema.parameters[1].description += fmt::format(" \"{}\": {}", law.name, law.description);
    if (!law.subsection.empty())
      schema.children.push_back(
          {law.subsection, fmt::format("For the law {}.", law.name), none, law.parameters});
  }
  return schema;
}

std::string heading(const Schema &schema) {
  return schema.name + (schema.naming == required ? " <name>" : "");
}

std::string comment(const std::string &text, const std::string &indent) {
  std::string lines, line = indent + "#";
  for (const std::string &word : words(text)) {
    if (line.size() + word.size() >= 100)
      lines += std::exchange(line, indent + "#") + "\n";
    line += " " + word;
  }
  return lines + line + "\n";
}

std::string as_template(const Schema &schema, const std::string &indent) {
  std::string text;
  for (const Parameter &parameter : schema.parameters)
    text += fmt::format("{}{}set {} ={}{}\n", comment(parameter.description, indent), indent,
                        parameter.name, parameter.value.empty() ? "" : " ", parameter.value);
  for (const Schema &child : schema.children)
    text += fmt::format("\n{0}{1}subsection {2}\n{3}{1}end\n", comment(child.description, indent),
                        indent, heading(child), as_template(child, indent + "  "));
  return text;
}

std::string as_markdown(const Schema &schema, const std::string &title) {
  std::string text =
      fmt::format("\n## {}\n\n{}\n\n| Parameter | Default | Meaning |\n|---|---|---|\n",
                  title.empty() ? "Top level" : '`' + title + '`', schema.description);
  for (const Parameter &parameter : schema.parameters)
    text +=
        fmt::format("| `{}` | {} | {} |\n", parameter.name, parameter.value, parameter.description);
  for (const Schema &child : schema.children)
    text += as_markdown(child, (title.empty() ? "" : schema.name + "/") + heading(child));
  return text;
}

} // namespace

Schema make_schema(const LawRegistry &laws) {
  return {
      "",
      "Any consistent units work. An empty value means the default.",
      none,
      {{"Dimension", "2", "2 or 3."},
       {"Model", "plane strain", "In 2D: plane strain, plane stress or axisymmetric (x radial)."},
       {"Length unit", "", "m, mm, um or nm: what to convert scans to. Else m, with a warning."},
       {"Force unit", "", "Such as N. It only labels the report."},
       {"Law library", "", "A shared library with laws of your own."}},
      {{"Mesh",
        "A Gmsh mesh: MSH 2.2 or 4.1, of one cell type, of first or second order.",
        none,
        {{"File", "", "Required."},
         {"Scale", "1", "Multiplies the coordinates."},
         {"Refinements", "0", "How often every cell is divided."}}},
       body(),
       boundary(),
       interface(laws),
       {"Bolt",
        "A preload across a section of a meshed shank. Its name is free.",
        required,
        {{"Section", "", "A flat Gmsh group of faces that cuts the shank through."},
         {"Preload", "", "The bolt's force until it locks; an expression in t."},
         {"Lock time", "", "From then on it keeps its length. Default: the first step's end."}}},
       {"Loading",
        "The time t runs from 0 in equal steps.",
        none,
        {{"Steps", "10", "Each gets a row of output."}, {"End time", "1", "The last t."}}},
       {"Solver",
        "The macro problem.",
        none,
        {{"Newton tolerance", "1e-9", "On the residual, relative to the forces that act."},
         {"Newton update", "projected", "projected, or the paper's plain."},
         {"Linear solver", "auto", "auto, direct or iterative."},
         {"Maximum iterations", "50", "Newton iterations before a step is cut back."},
         {"Maximum cutbacks", "6", "How often a step may be halved."}}},
       {"Output",
        "What is written at each step, beside the tables.",
        none,
        {{"Fields", "true", "Files for ParaView."}, {"Checkpoints", "true", "For --resume."}}}}};
}

std::string as_template(const Schema &schema) { return as_template(schema, ""); }

std::string as_markdown(const Schema &schema) {
  return "# Parameter reference\n\nGenerated by `asperity --print-parameters --markdown`. "
         "[Models](models.md) explains the file's syntax and its expressions.\n" +
         as_markdown(schema, "");
}

bool is_path(const std::string &name) {
  const std::string folded = fold(name);
  return folded.ends_with("file") || folded.ends_with("folder") || folded == "against" ||
         folded == "law library";
}

} // namespace asperity::driver
