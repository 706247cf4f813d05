#pragma once

#include "obligations/sets/lemmas/lemmas.hpp"
#include "obligations/sets/strategy/set_case.hpp"
#include "smt/solvers/method.hpp"

#include <span>
#include <vector>

namespace uriel::obligations::sets {

// Deprecated: the stages of `set_schedule.cpp` hold their own rounds.

/// Settles nearly all goals that can be.
const Round& first_round();
/// A look at all the hypotheses that is over at once when they are consistent.
const Round& consistency_round();
std::span<const Round> short_rounds();
/// For a second look at a goal, in which no function is replaced by its definition.
std::span<const Round> rounds_for_named_functions();
std::span<const Round> long_rounds();

} // namespace uriel::obligations::sets
