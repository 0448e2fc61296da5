#include "input/settings.h"

#include "input/body_loads.h"
#include "input/section.h"

namespace asperity::driver {
namespace {

const IntegerKey dimension{{"Dimension", "2", "2 or 3."}, 2, 3};
const ChoiceKey<Idealisation> model{
    {"Model", "plane strain", "In 2D: plane strain, plane stress or axisymmetric (x radial)."},
    {{"plane strain", Idealisation::plane_strain},
     {"plane stress", Idealisation::plane_stress},
     {"axisymmetric", Idealisation::axisymmetric}}};
const PathKey law_library{{"Law library", "", "A shared library with laws of your own."}};

// The deck is taken up before the parameters are read, which then never have it.
const PathKey deck_file{{"Deck", "",
                         "A whole Abaqus or CalculiX deck. This file adds to it and overrides it, "
                         "and * and ? then match names."}};
const FlagKey complete_cells{
    {"Complete cells", "true",
     "Gives a deck's cells of 8, 15 and 20 nodes further unknowns in their middles. With false "
     "they stay as they are, unless they are refined."}};
const FlagKey writes_frd{
    {"Frd", "false", "results.frd, for CalculiX's post-processors. The mesh must be a deck's."}};
const PathKey mesh_file{{"File", "", "Required."}};
const NumberKey mesh_scale{{"Scale", "1", "Multiplies the coordinates."}, Range::positive};
const IntegerKey refinements{{"Refinements", "0", "How often every cell is divided."}, 0, 12};

const ChoiceKey<MeshOrder> mesh_order{{"Order", "auto",
                                       "2 raises a first-order mesh; its faces stay flat. auto "
                                       "does so if it has triangles, tetrahedra "
                                       "or prisms, which would lock. 1 and as meshed never do."},
                                      {{"auto", MeshOrder::automatic},
                                       {"1", MeshOrder::first},
                                       {"2", MeshOrder::second},
                                       {"as meshed", MeshOrder::as_meshed}}};

const NumberKey newton_tolerance{
    {"Newton tolerance", "1e-9", "On the residual, relative to the forces that act."},
    Range::positive};
const ChoiceKey<Update> newton_update{
    {"Newton update", "projected", "projected, or the paper's plain."},
    {{"projected", Update::projected}, {"plain", Update::plain}}};
const ChoiceKey<LinearMethod> linear_solver{
    {"Linear solver", "auto", "auto, direct, condensed or iterative."},
    {{"auto", LinearMethod::automatic},
     {"direct", LinearMethod::direct},
     {"condensed", LinearMethod::condensed},
     {"iterative", LinearMethod::iterative}}};
const IntegerKey maximum_iterations{
    {"Maximum iterations", "50", "Newton iterations before a step is cut back."}, 1};
const IntegerKey maximum_cutbacks{
    {"Maximum cutbacks", "6", "How often a step may be halved."}, 0, 30};

const ChoiceKey<LargeDeflection> large_deflection{
    {"Large deflection", "auto",
     "true, false, or auto: from the step in which it moves a displacement or a reaction by over "
     "1 %, or a joint slides by a quarter of a cell."},
    {{"auto", LargeDeflection::automatic},
     {"true", LargeDeflection::on},
     {"false", LargeDeflection::off}}};

const NumberKey heat_tolerance{
    {"Heat tolerance", "2e-5",
     "The mean error of one step in time, relative to the mean change of the temperature so far."},
    Range::positive};

const NumberKey motion_tolerance{
    {"Motion tolerance", "1e-3",
     "The error of the velocity in one step in time, relative to the greatest velocity."},
    Range::positive};

const FlagKey inertia_relief{
    {"Inertia relief", "false", "For a free structure: its own inertia balances the loads."}};

const FlagKey writes_fields{{"Fields", "true", "Files for ParaView."}};
const FlagKey writes_checkpoints{{"Checkpoints", "true", "For --resume."}};
const FlagKey writes_scatter{
    {"Scatter", "false",
     "Also run the case with each scan alone, and with assumed wavelengths halved and doubled."}};
const FlagKey writes_matrices{
    {"Matrices", "false", "Stiffness and mass after the last step, in Matrix Market form."}};

} // namespace

Schema top_level_schema() {
  Schema schema{"", "Any consistent units work. An empty value means the default."};
  schema.declare(deck_file, dimension, model);
  declare_units(schema);
  schema.declare(law_library);
  declare_body_loads(schema);
  declare_spin_centre(schema);
  return schema;
}

Space read_space(const Section &root) {
  Space space{root.get(dimension), root.get(model), root.origin(model), root.is_set(model)};
  if (space.dimension == 2)
    return space;
  if (root.is_changed(model))
    root.reject(model, "It applies to 2D, and Dimension is 3. Remove one of the two.");
  space.idealisation = Idealisation::solid;
  return space;
}

std::filesystem::path read_law_library(const Section &root) {
  return root.find(law_library).value_or("");
}

Origin law_library_origin(const Section &root) { return root.origin(law_library); }

Schema mesh_schema() {
  Schema schema{"Mesh",
                "Of first or second order: Gmsh's MSH 2.2 or 4.1, or an Abaqus or CalculiX deck."};
  schema.declare(mesh_file, mesh_scale, refinements, mesh_order, complete_cells);
  return schema;
}

MeshSettings read_mesh_settings(const Section &root) {
  const Section &section = root.child("Mesh");
  MeshSettings settings{section.get(mesh_file),      section.get(mesh_scale),
                        section.get(refinements),    section.origin(mesh_file),
                        section.origin(refinements), section.get(mesh_order),
                        section.origin(mesh_order),  section.get(complete_cells)};
  for (const Section *group : root.all("Group"))
    settings.groups.push_back(read_group(*group));
  return settings;
}

Schema solver_schema() {
  Schema schema{"Solver", "The macro problem."};
  schema.declare_incidental(newton_tolerance, newton_update, linear_solver, maximum_iterations,
                            maximum_cutbacks, large_deflection, heat_tolerance, motion_tolerance);
  schema.declare(inertia_relief);
  return schema;
}

SolverSettings read_solver_settings(const Section &root) {
  const Section &section = root.child("Solver");
  if (section.get(newton_tolerance) >= 1)
    section.reject(newton_tolerance, "It is relative. Give a value below 1, such as 1e-9.");
  return {section.get(newton_tolerance),  section.get(newton_update),
          section.get(linear_solver),     section.get(maximum_iterations),
          section.get(maximum_cutbacks),  section.get(inertia_relief),
          section.origin(inertia_relief), section.get(large_deflection),
          section.get(heat_tolerance),    section.get(motion_tolerance)};
}

Schema output_schema() {
  Schema schema{
      .name = "Output", .description = "What is written beside the tables.", .is_incidental = true};
  schema.declare(writes_fields, writes_checkpoints, writes_matrices, writes_scatter, writes_frd);
  return schema;
}

OutputSettings read_output_settings(const Section &root) {
  const Section &section = root.child("Output");
  return {section.get(writes_fields),   section.get(writes_checkpoints),
          section.get(writes_matrices), section.origin(writes_matrices),
          section.get(writes_scatter),  section.get(writes_frd),
          section.origin(writes_frd)};
}

} // namespace asperity::driver
