#pragma once

#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

/// Names each maximum and minimum and a point that attains it, and compares each with the others'
/// points and with its own corners only. The rounds would try every point, and drown where a range
/// holds a quantifier.
std::optional<Proof> prove_by_extrema(Goal& goal, int rounds);

} // namespace uriel::obligations
