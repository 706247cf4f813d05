// Private to uriel: not installed.
#pragma once

#include "obligations/sets/premises/problem.hpp"

namespace uriel::obligations::sets {

/// How many entries the longest list of values in the goal or its assumptions has.
std::size_t longest_table(const Problem& problem);

/// Whether the evaluator finds the goal true, within so many steps, for all the values that the
/// facts leave to its names. No set is among those names.
bool holds_by_exhaustion(const Problem& problem, std::int64_t steps);

} // namespace uriel::obligations::sets
