#pragma once

#include "base/fail.h"
#include "base/text.h"

#include <CLI/CLI.hpp>

namespace asperity::cli {

inline std::vector<double> numbers(const std::string &option, const std::string &text,
                                   std::size_t least, std::size_t most) {
  std::vector<double> values;
  for (const std::string &field : split(text, ",")) {
    const auto value = parse_number(field);
    if (!value)
      fail("{} has {}, which is not a finite number. Write decimals with a point.", option,
           quote(field));
    values.push_back(*value);
  }
  if (values.size() < least || values.size() > most) {
    const std::string range =
        least == most ? std::to_string(least) : fmt::format("{} to {}", least, most);
    fail("{} is {}. Give {} number(s).", option, quote(text), range);
  }
  return values;
}

/// A number above 0, or nothing for the word none.
inline std::optional<double> positive_or_none(const std::string &option, const std::string &text) {
  if (fold(text) == "none")
    return std::nullopt;
  const double value = numbers(option, text, 1, 1)[0];
  require_positive(value, option);
  return value;
}

inline int whole(const std::string &option, double value, int least) {
  if (value != std::floor(value) || value < least || value > std::numeric_limits<int>::max())
    fail("{} has {}. Give a whole number of at least {}.", option, value, least);
  return int(value);
}

template <class Value> struct Choice {
  std::string word;
  Value value;
};

/// Declares options, whose values are checked as they are parsed.
struct Options {
  CLI::App &command;

  CLI::Option *text(const std::string &name, const std::string &type, const std::string &help,
                    const std::function<void(const std::string &)> &take) const {
    return command.add_option_function<std::string>(name, take, help)->type_name(type);
  }
  CLI::Option *positive(const std::string &name, double &value, const std::string &help) const {
    return text(name, "NUMBER", help, [name, &value](const std::string &typed) {
      value = numbers(name, typed, 1, 1)[0];
      require_positive(value, name);
    });
  }
  CLI::Option *count(const std::string &name, int &value, int least,
                     const std::string &help) const {
    return text(name, "N", help, [name, least, &value](const std::string &typed) {
      value = whole(name, numbers(name, typed, 1, 1)[0], least);
    });
  }
  template <class Value>
  void choice(const std::string &name, Value &value, const std::vector<Choice<Value>> &choices,
              const std::string &help) const {
    std::vector<std::string> known;
    known.reserve(choices.size());
    for (const Choice<Value> &choice : choices)
      known.push_back(choice.word);
    text(name, fmt::format("{}", fmt::join(known, "|")), help,
         [=, &value](const std::string &typed) {
           const auto found =
               std::find_if(choices.begin(), choices.end(), [&](const Choice<Value> &choice) {
                 return choice.word == fold(typed);
               });
           if (found == choices.end())
             fail("{} is {}. {}", name, quote(typed), suggest(typed, known));
           value = found->value;
         });
  }
};

} // namespace asperity::cli
