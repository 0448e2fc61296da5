#pragma once

#include <asperity/plugin/parameters.h>

namespace asperity::laws {

template <class Value> struct Choice {
  std::string word;
  Value value;
};

template <class Value>
Value choose(const Parameters &parameters, const std::string &name,
             const std::vector<Choice<Value>> &choices) {
  std::vector<std::string> words;
  words.reserve(choices.size());
  for (const Choice<Value> &choice : choices)
    words.push_back(choice.word);
  return choices[parameters.choice(name, words)].value;
}

} // namespace asperity::laws
