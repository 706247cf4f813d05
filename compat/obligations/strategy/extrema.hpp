#pragma once

#include "obligations/strategy/goal.hpp"

#include <functional>

namespace uriel::obligations {

using Approach = std::function<std::optional<Proof>(Goal&)>;

/// Names each maximum and minimum and a point that attains it, and compares each with the others'
/// points and with its own corners only. The rounds would try every point, and drown where a range
/// holds a quantifier.
std::optional<Proof> prove_by_extrema(Goal& goal, const Approach& method);

} // namespace uriel::obligations
