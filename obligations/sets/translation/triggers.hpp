#pragma once

#include "obligations/sets/vocabulary.hpp"

// Solvers instantiate a quantifier by matching its terms. These make first-order universal
// formulas that they can match.
namespace uriel::obligations::sets {

/// Each pattern that a solver can use is one way to instantiate the formula.
Term triggered(const Terms& variables, Term body, const Terms& patterns);

/// No term matches `s(i - n)`, so the formula is stated again over `j = i - n`.
Term with_plain_arguments(const Terms& variables, Term body, Scope& scope);

/// Instances, at the names given, for a variable of the formula that no symbol takes, so that no
/// term would ever match.
Terms unmatchable_instances(Term formula, const Terms& names, Scope& scope);

} // namespace uriel::obligations::sets
