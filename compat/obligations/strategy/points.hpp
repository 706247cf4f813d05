#pragma once

#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

/// Compares the goal's folds over several variables by their points, instead of taking them as
/// nests of folds. That suits an invariant whose range loses a row or a column in which nothing is.
std::optional<Proof> prove_by_points(Goal& goal, int rounds);

} // namespace uriel::obligations
