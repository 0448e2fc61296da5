#include "translate/keywords.h"

#include "base/fail.h"
#include "base/text.h"

#include <algorithm>

namespace asperity::driver::translate {
namespace {

const std::set<std::string> passed_over = {
    // Output
    "heading", "preprint", "nodeprint", "elprint", "nodefile", "elfile", "contactprint",
    "contactfile", "sectionprint", "faceprint", "output", "nodeoutput", "elementoutput",
    "contactoutput", "energyoutput", "energyprint", "energyfile", "integratedoutput", "timepoints",
    "restart", "print", "monitor", "fileformat",
    // Controls of the solver
    "controls", "solvercontrols", "sectioncontrols", "contactcontrols",
    // Of no effect on the steps that are read, or only through an option that is refused
    "damping", "contactdamping", "physicalconstants", "orientation", "electricalconductivity"};

const std::string amplitudes = "op=new|mod amplitude timedelay";

/// Each with its options. Those with = take only the values after it.
const std::map<std::string, std::string> known_keywords = {
    {"material", "name"},
    {"elastic", "type=iso|isotropic"},
    {"plastic", "hardening=isotropic"},
    {"density", ""},
    {"expansion", "zero type=iso"},
    {"conductivity", "type=iso"},
    {"specificheat", ""},
    {"solidsection", "elset material orientation offset controls"},
    {"initialconditions", "type=temperature|velocity"},
    {"transform", "nset type=r|c"},
    {"amplitude", "name time=totaltime|steptime definition=tabular shiftx shifty input"},
    {"surfaceinteraction", "name"},
    {"surfacebehavior", "pressure-overclosure=linear|exponential|tabular|tied|hard penalty=|linear "
                        "augmentedlagrange direct"},
    {"friction", "sliptolerance"},
    {"gapconductance", "pressure"},
    {"contactpair", "interaction smallsliding adjust "
                    "type=nodetosurface|surfacetosurface|mortar|linmortar|pglinmortar|pgmortar"},
    {"clearance", "master slave main secondary value"},
    {"tie", "name positiontolerance adjust=yes|no type=surfacetosurface|nodetosurface norotation"},
    {"modelchange", "type=contactpair add remove"},
    {"pre-tensionsection", "surface node"},
    {"rigidbody", "nset elset pinnset tienset refnode rotnode"},
    {"coupling", "refnode surface constraintname"},
    {"kinematic", ""},
    {"distributing", "weightingmethod=uniform"},
    {"distributingcoupling", "elset"},
    {"equation", "input"},
    {"spring", "elset"},
    {"mass", "elset"},
    {"step", "name nlgeom=|yes|no perturbation inc incf amplitude=ramp|step unsymm"},
    {"endstep", ""},
    {"static", "solver direct stabilize factor allsdtol continue"},
    {"frequency", "solver storage global eigensolver normalization acousticcoupling sim"},
    {"dynamic", "solver direct alpha haftol application initial nohaf"},
    {"steadystatedynamics", "harmonic=yes solver"},
    {"modaldamping", "modal=direct definition=modenumbers"},
    {"heattransfer", "solver direct steadystate deltmx timereset"},
    {"coupledtemperature-displacement", "solver direct steadystate deltmx timereset"},
    {"uncoupledtemperature-displacement", "solver direct steadystate deltmx timereset"},
    {"boundary", amplitudes + " fixed type=displacement input"},
    {"cload", amplitudes + " input"},
    {"dload", amplitudes + " input"},
    {"dsload", amplitudes + " input"},
    {"temperature", amplitudes + " input"},
    {"cflux", amplitudes + " input"},
    {"dflux", amplitudes + " input"},
    {"dsflux", amplitudes},
    {"film", amplitudes + " filmamplitude filmtimedelay input"},
    {"sfilm", amplitudes + " filmamplitude filmtimedelay"},
    {"radiate", amplitudes + " radiationamplitude radiationtimedelay input"},
    {"sradiate", amplitudes}};

/// More numbers than these on a line come from decimal commas.
const std::map<std::string, std::size_t> most_fields = {{"boundary", 4},
                                                        {"cload", 3},
                                                        {"cflux", 3},
                                                        {"temperature", 2},
                                                        {"initialconditions", 3},
                                                        {"dsload", 9},
                                                        {"dload", 9},
                                                        {"dflux", 3},
                                                        {"film", 4},
                                                        {"radiate", 4},
                                                        {"specificheat", 2},
                                                        {"elastic", 3},
                                                        {"plastic", 3},
                                                        {"density", 2},
                                                        {"expansion", 2},
                                                        {"conductivity", 2},
                                                        {"mass", 1},
                                                        {"friction", 2},
                                                        {"solidsection", 1}};

/// A name from the deck, in capitals and without control characters.
std::string in_capitals(const std::string &name) {
  std::string text = quote(name);
  std::ranges::transform(text, text.begin(),
                         [](unsigned char letter) { return std::toupper(letter); });
  return text.substr(1, text.size() - 2);
}

std::string shown_keyword(const Card &card) { return in_capitals(card.spelled); }

std::string reason_against(const Card &card) {
  const std::vector<std::pair<std::string, std::string>> reasons = {
      {"buckle modaldynamic complexfrequency visco cfd "
       "electromagnetics green sensitivity noanalysis",
       "The steps that are read are *STATIC, *DYNAMIC, *FREQUENCY, *STEADY STATE DYNAMICS and heat "
       "transfer."},
      {"hyperelastic hyperfoam creep usermaterial depvar cyclichardening deformationplasticity "
       "viscoelastic",
       "A material is isotropic, and elastic or plastic with isotropic hardening."},
      {"shellsection beamsection membranesection beamgeneralsection nodalthickness normal",
       "Mesh that part with solid cells."},
      {"ngen nfill ncopy nmap elgen elcopy import",
       "Write the mesh out in full, with *NODE and *ELEMENT."},
      {"contact contactinclusions contactpropertyassignment",
       "Give each joint a *CONTACT PAIR, or remove it and give a parameter file an Interface with "
       "Bodies = *."}};
  for (const auto &[names, reason] : reasons)
    if (std::ranges::count(words(names), card.name) > 0)
      return reason;
  return "It is not read.";
}

/// False if one is refused.
bool check_options(const Card &card, CaseWriter &out) {
  std::map<std::string, std::vector<std::string>> allowed;
  for (const std::string &entry : words(known_keywords.at(card.name))) {
    const std::vector<std::string> parts = split(entry, "=|");
    allowed[parts[0]].assign(parts.begin() + 1, parts.end());
  }
  bool are_known = true;
  for (const auto &[option, value] : card.options) {
    const std::string what = fmt::format("{}, {}", shown_keyword(card), in_capitals(option));
    if (option.empty())
      continue;
    if (!allowed.contains(option)) {
      out.refuse(card.place, what, "That option is not read.");
      are_known = false;
    } else if (const std::vector<std::string> &values = allowed[option];
               !values.empty() && std::ranges::count(values, word_of(card, option)) == 0) {
      out.refuse(card.place, fmt::format("{}={}", what, in_capitals(value)),
                 fmt::format("The values that are read: {}.", fmt::join(values, ", ")));
      are_known = false;
    }
  }
  return are_known;
}

void check_fields(const Card &card, CaseWriter &out) {
  constexpr std::size_t fields_of_a_pressure = 3, fields_of_a_temperature = 2;
  if (!most_fields.contains(card.name))
    return;
  for (const Row &row : card.rows) {
    std::size_t most = most_fields.at(card.name);
    if ((card.name == "dload" || card.name == "dsload") && fold(row.text(1)).starts_with('p'))
      most = fields_of_a_pressure;
    if (card.name == "initialconditions" && word_of(card, "type") == "temperature")
      most = fields_of_a_temperature;
    for (std::size_t field = most; field < row.fields.size(); ++field)
      if (parse_number(row.fields[field]).value_or(0) != 0)
        return out.refuse(
            row.place,
            fmt::format("{} with the further number {}", shown_keyword(card),
                        quote(row.fields[field])),
            fmt::format("It takes {} on a line. Write numbers with a decimal point.", most));
  }
}

} // namespace

bool is_passed_over(const std::string &name) { return passed_over.contains(name); }

std::string word_of(const Card &card, const std::string &option) {
  return replace_all(fold(card.value(option)), " ", "");
}

double number_of(const Card &card, const std::string &option, double fallback) {
  if (!card.has(option))
    return fallback;
  const std::optional<double> value = parse_number(card.value(option));
  if (!value)
    fail("{}: {} is {}. Give a number, such as 2.5e-3.", card.place, option,
         quote(card.value(option)));
  return *value;
}

const Row &first_row(const Card &card) {
  if (card.rows.empty())
    fail("{}: {} has no line of data. Add it, and check whether the file is cut short.", card.place,
         quote(card.spelled));
  return card.rows[0];
}

void check_keywords(Context &context) {
  for (const deck::Scope &scope : context.index.deck.scopes)
    for (const deck::ElementBlock &block : scope.blocks)
      if (block.type.basis == nullptr || block.type.helper == deck::Helper::cohesive ||
          (block.is_of_mesh() && context.dimension < 2))
        context.out.refuse(block.place,
                           fmt::format("The element type {}, {}", quote(block.type_name),
                                       deck::describe_foreign_type(block.type_name)),
                           "Mesh that part with solid, plane or axisymmetric cells.");
  for (const ScopedCard &scoped : context.cards({})) {
    const Card &card = *scoped.card;
    if (card.name == "restart" && card.has("read"))
      context.out.refuse(card.place, "*RESTART, READ", "Put all steps into one deck.");
    else if (known_keywords.contains(card.name) && check_options(card, context.out))
      check_fields(card, context.out);
    else if (!known_keywords.contains(card.name) && !is_passed_over(card.name))
      context.out.refuse(card.place, shown_keyword(card), reason_against(card));
  }
}

} // namespace asperity::driver::translate
