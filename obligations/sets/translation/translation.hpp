#pragma once

#include "obligations/sets/lemmas/lemmas.hpp"

namespace uriel::obligations::sets {

/// A sequent whose definitions have been substituted.
struct Problem {
    Terms facts;
    Term goal;
    /// The facts that were antecedents of the goal.
    Terms assumptions;
};

/// First-order formulas that all hold when the facts do and the goal does not: the `chosen`
/// facts, the negated goal, and lemmas about what is in them. What the other facts say of functions
/// and of the sizes of sets is used as well.
Terms translate(const Problem& problem, const Terms& chosen, Detail detail);

} // namespace uriel::obligations::sets
