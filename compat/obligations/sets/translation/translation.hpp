#pragma once

#include "obligations/sets/lemmas/lemmas.hpp"
#include "obligations/sets/premises/problem.hpp"

namespace uriel::obligations::sets {

// Deprecated: `kernel::SetRules` and `kernel::SetBranch` do this.

/// The ways in which the goal can fail: `f : A --> B` has several. One of them holds if it does.
Terms failures_of(const Problem& problem);

/// First-order formulas that all hold when the facts and the `failure` do: the failure, the
/// `chosen` facts, and lemmas about what is in them. What the other facts say of functions and of
/// the sizes of sets is used as well.
Terms translate(const Problem& problem, Term failure, const Terms& chosen, Detail detail);

} // namespace uriel::obligations::sets
