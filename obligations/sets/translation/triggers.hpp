#pragma once

#include "obligations/sets/vocabulary.hpp"

// Solvers instantiate a quantifier by matching its terms. These two make first-order universal
// formulas that they can match.
namespace uriel::obligations::sets {

/// Each pattern that a solver can use is one way to instantiate the formula.
Term triggered(const Terms& variables, Term body, const Terms& patterns);

/// No term matches `s(i - n)`, so the formula is stated again over `j = i - n`.
Term with_plain_arguments(const Terms& variables, Term body, Scope& scope);

} // namespace uriel::obligations::sets
