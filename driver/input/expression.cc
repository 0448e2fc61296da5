#include "input/expression.h"

#include <muParser.h>

#include <list>
#include <numbers>

namespace asperity::driver {
namespace {

constexpr std::string_view all_variables = "xyztpT";

double choose(double condition, double then, double otherwise) {
  return condition != 0 ? then : otherwise;
}

/// What deal.II's function parser has, and muParser itself lacks.
void define_functions(mu::Parser &parser) {
  using Unary = double (*)(double);
  using Binary = double (*)(double, double);
  parser.DefineConst("pi", std::numbers::pi);
  parser.DefineFun("if", choose);
  parser.DefineFun("pow", Binary{std::pow});
  parser.DefineFun("floor", Unary{std::floor});
  parser.DefineFun("ceil", Unary{std::ceil});
}

[[noreturn]] void reject_name(const Origin &origin, const std::string &name,
                              const Constants &constants, const std::string &variables) {
  if (name == "T")
    origin.reject(
        "It cannot use the temperature T. Only a body's conductivities and specific heat can.");
  std::vector<std::string> known = {"pi"};
  for (const auto &[constant_name, constant] : constants)
    known.push_back(constant_name);
  for (const char letter : variables)
    known.emplace_back(1, letter);
  origin.reject(fmt::format("It cannot use {}. {}", quote(name), suggest(name, known)));
}

/// That which a table stands for. One by nodes or cells varies in space.
char variable_of(const ValueTable &table) {
  if (table.argument == ValueTable::Argument::time)
    return 't';
  return table.argument == ValueTable::Argument::pressure ? 'p' : 'x';
}

bool has_assignment(const std::string &text) {
  constexpr std::string_view comparisons = "<>!=";
  for (std::size_t at = 1; at < text.size(); ++at) {
    const bool compares = text[at + 1] == '=' || comparisons.find(text[at - 1]) != comparisons.npos;
    if (text[at] == '=' && !compares)
      return true;
  }
  return false;
}

} // namespace

struct Expression::Formula {
  mu::Parser parser;
  std::array<double, all_variables.size()> values{};
  std::string used; ///< of the variables

  struct Lookup {
    std::shared_ptr<const ValueTable> table;
    double value = 0;
  };
  std::list<Lookup> lookups; ///< the parser has the addresses of their values

  enum class Placed { by_tables, anywhere };

  double evaluate(const Place &place, double time, double pressure,
                  Placed placed = Placed::by_tables) {
    values = {place.position[0], place.position[1], place.position[2], time, pressure};
    for (auto &[table, value] : lookups) {
      if (table->argument == ValueTable::Argument::time)
        value = table->at(time);
      else if (table->argument == ValueTable::Argument::pressure)
        value = table->at(pressure);
      else
        value = placed == Placed::by_tables ? table->at(place) : 1;
    }
    return parser.Eval();
  }
};

Expression::Expression(Origin given, const Constants &constants, const std::string &variables)
    : origin(std::move(given)) {
  if (origin.text.empty())
    return;
  formula = std::make_shared<Formula>();
  mu::Parser &parser = formula->parser;
  try {
    define_functions(parser);
    parser.SetExpr(origin.text);
    const mu::varmap_type names = parser.GetUsedVar();
    for (const auto &[name, address] : names) {
      if (name.size() == 1 && variables.find(name) != std::string::npos) {
        parser.DefineVar(name, &formula->values.at(all_variables.find(name)));
        formula->used += name;
        continue;
      }
      const auto constant = constants.find(name);
      if (constant == constants.end())
        reject_name(origin, name, constants, variables);
      if (!constant->second.objection.empty())
        origin.reject(constant->second.objection);
      const std::shared_ptr<const ValueTable> &table = constant->second.table;
      if (!table) {
        parser.DefineConst(name, constant->second.value);
        continue;
      }
      if (variables.find(variable_of(*table)) == std::string::npos)
        origin.reject(fmt::format("It cannot use {}, since it may depend only on {}.",
                                  table->heading.title(), fmt::join(variables, ", ")));
      parser.DefineVar(name, &formula->lookups.emplace_back(Formula::Lookup{table}).value);
      formula->used += variable_of(*table);
    }
    parser.Eval();
  } catch (const mu::ParserError &error) {
    origin.reject(fmt::format(
        "It cannot be read: {}. Write a formula such as -2.5 * t, with no units.", error.GetMsg()));
  }
  // The parser would take 1,5 for a list of two results, and x = 1 for an assignment.
  if (parser.GetNumResults() != 1)
    origin.reject("Give one value, with a decimal point and not a comma.");
  if (has_assignment(origin.text))
    origin.reject("Compare with ==, not with =.");
}

double Expression::operator()(const Place &place, double time) const {
  if (!formula)
    return 0;
  const double value = formula->evaluate(place, time, 0);
  if (!std::isfinite(value))
    origin.reject(fmt::format("It gives {} at ({:g}) and t = {:g}. Make it finite there.", value,
                              fmt::join(place.position, ", "), time));
  return value;
}

double Expression::at_pressure(const Vector3 &position, double pressure) const {
  const double value = formula->evaluate(position, 0, pressure);
  if (!std::isfinite(value))
    origin.reject(fmt::format("It gives {} at ({:g}) and p = {:g}. Make it finite there.", value,
                              fmt::join(position, ", "), pressure));
  return value;
}

double Expression::at_temperature(double temperature) const {
  formula->values.at(all_variables.find('T')) = temperature;
  return formula->parser.Eval();
}

double Expression::course(const Vector3 &position, double time) const {
  return formula->evaluate(position, time, 0, Formula::Placed::anywhere);
}

bool Expression::uses(const std::string &variables) const {
  return formula && formula->used.find_first_of(variables) != std::string::npos;
}

} // namespace asperity::driver
