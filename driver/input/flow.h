#pragma once

#include <array>

namespace asperity::driver {

/// What is conducted. Heat and current follow the same equations.
enum class Flow { heat, current };

inline constexpr std::array<Flow, 2> all_flows = {Flow::heat, Flow::current};

/// A value for each flow.
template <class Value> struct ByFlow {
  Value heat{}, current{};

  Value &operator[](Flow flow) { return flow == Flow::heat ? heat : current; }
  const Value &operator[](Flow flow) const { return flow == Flow::heat ? heat : current; }
};

/// What output and messages call a flow, the level that drives it, and its amount.
struct FlowWords {
  const char *flow, *level, *amount;
};

inline constexpr ByFlow<FlowWords> flow_words = {{"heat", "temperature", "heat_flow"},
                                                 {"current", "potential", "current"}};

} // namespace asperity::driver
