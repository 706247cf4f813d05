#pragma once

#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

/// Splits the goal into its conjuncts, or on the condition of an `if` in it, and proves each case
/// afresh. The normaliser then settles much that instances would have had to say under a proviso.
std::optional<Proof> prove_by_cases(Goal& goal, int rounds, int depth);

} // namespace uriel::obligations
