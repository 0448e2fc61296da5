#pragma once

#include "translate/conditions.h"

namespace asperity::driver::translate {

/// Refuses what a *DYNAMIC step would pass over. Throws InputError.
void check_motion(const std::vector<Step> &steps, const Conditions &conditions, Context &context);

/// For a body with these nodes.
void write_initial_velocity(const Path &body, const Entities &nodes, const Conditions &conditions,
                            const std::string &place, Context &context);

/// A *STEADY STATE DYNAMICS step, as a Response. `number` counts the deck's steps from 1.
void write_response(const Step &step, const Step &frequency, std::size_t number, Context &context);

} // namespace asperity::driver::translate
