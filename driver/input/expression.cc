#include "input/expression.h"

#include "base/text.h"

#include <fmt/format.h>
#include <muParser.h>

#include <numbers>

namespace asperity::driver {

struct Expression::Formula {
  Parameters section;
  std::string key, used;
  mu::Parser parser;
  std::array<double, 4> values{};
};

Expression::Expression(const Parameters &section, const std::string &key,
                       const Constants &constants, const std::string &variables) {
  const std::string &text = section.text(key);
  if (text.empty())
    return;
  formula = std::make_shared<Formula>(Formula{section, key});
  mu::Parser &parser = formula->parser;
  std::vector<std::string> known = {"pi"};
  try {
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineFun(
        "if", +[](double c, double a, double b) { return c != 0 ? a : b; });
    parser.DefineFun(
        "pow", +[](double a, double b) { return std::pow(a, b); });
    parser.DefineFun(
        "floor", +[](double a) { return std::floor(a); });
    parser.DefineFun(
        "ceil", +[](double a) { return std::ceil(a); });
    for (const auto &[name, value] : constants)
      parser.DefineConst(known.emplace_back(name), value);
    for (const char letter : variables)
      parser.DefineVar(known.emplace_back(1, letter),
                       &formula->values.at(std::string_view("xyzt").find(letter)));
    parser.SetExpr(text);
    for (const auto &[name, address] : parser.GetUsedVar()) {
      if (name.size() > 1 || variables.find(name) == std::string::npos)
        section.reject(key, fmt::format("It cannot use {}. {}", quote(name), suggest(name, known)));
      formula->used += name;
    }
    parser.Eval();
  } catch (const mu::ParserError &error) {
    section.reject(key, fmt::format("It cannot be read: {}. Write a formula such as -2.5 * t, with "
                                    "no units.",
                                    error.GetMsg()));
  }
  // The parser would take 1,5 for a list of two results, and x = 1 for an assignment.
  if (parser.GetNumResults() != 1)
    section.reject(key, "Give one value, with a decimal point and not a comma.");
  for (std::size_t at = 1; at < text.size(); ++at)
    if (text[at] == '=' && text[at + 1] != '=' &&
        std::string_view("<>!=").find(text[at - 1]) == std::string_view::npos)
      section.reject(key, "Compare with ==, not with =.");
}

double Expression::operator()(const Vector3 &position, double time) const {
  if (!formula)
    return 0;
  formula->values = {position[0], position[1], position[2], time};
  const double value = formula->parser.Eval();
  if (!std::isfinite(value))
    formula->section.reject(formula->key,
                            fmt::format("It gives {} at ({:g}) and t = {:g}. Make it finite there.",
                                        value, fmt::join(position, ", "), time));
  return value;
}

bool Expression::uses(const std::string &variables) const {
  return formula && formula->used.find_first_of(variables) != std::string::npos;
}

} // namespace asperity::driver
