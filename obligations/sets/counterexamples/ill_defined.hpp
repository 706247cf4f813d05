// Private to uriel: not installed.
#pragma once

#include "obligations/sets/counterexamples/search.hpp"

namespace uriel::obligations::sets {

/// Terms that are ill defined under the values, and could be given values of their own that make
/// all the formulas true. Empty when none are found.
Terms ill_defined_obstacles(const Terms& formulas, const b::Interpretation& values);

} // namespace uriel::obligations::sets
