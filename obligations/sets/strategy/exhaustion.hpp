#pragma once

#include "obligations/sets/translation/translation.hpp"

namespace uriel::obligations::sets {

/// Whether the goal or its assumptions list so many values that a solver would be slow.
bool has_long_table(const Problem& problem);

/// Whether the evaluator finds the goal true, within so many steps, for all the values that the
/// facts leave to its names. No set is among those names.
bool holds_by_exhaustion(const Problem& problem, std::int64_t steps);

} // namespace uriel::obligations::sets
