#pragma once

#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

/// The claim for all values of the variables whose measure is smaller, and not negative. Where the
/// variables are arbitrary, a proof of the claim may assume this.
Term induction_hypothesis(const Terms& variables, Term measure, Term claim);

/// Tries induction on the measures of the goal's functions, the ranges of its folds and its
/// exponents. `tried` counts the attempts.
std::optional<Proof> prove_by_induction(Goal& goal, int rounds, int& tried);

} // namespace uriel::obligations
