// Private to uriel: not installed.
#pragma once

#include "obligations/sets/vocabulary.hpp"
#include "obligations/strategy/reduction.hpp"

// Proofs that need a formula or a term which the goal does not hold. Each gives up at once where
// the sequent shows no sign of its kind.
namespace uriel::obligations::sets {

/// Tries the solvers on a premise.
using Closer = std::function<std::optional<Theorem>(const kernel::Sequent&)>;

/// On a number of the goal, where a hypothesis relates something at `i` and at `i + 1`.
std::optional<Theorem> by_induction_on_a_number(const kernel::Sequent& sequent,
                                                const Closer& close);

/// On a finite set of an existential goal: from the set without one member to the whole.
std::optional<Theorem> by_induction_on_a_set(const kernel::Sequent& sequent, const Closer& close);

/// Models state their own induction principles, as hypotheses about all sets. This takes them at
/// the set where the goal holds, and at that where it fails.
std::optional<Theorem> by_stated_induction(const kernel::Sequent& sequent, const Closer& close);

/// For an inclusion of a space of functions: names the member, which is then known as a function.
std::optional<Theorem> by_a_named_member(const kernel::Sequent& sequent, const Closer& close);

/// For an existential goal: names the least and greatest members of its sets of numbers, and the
/// extreme values of its functions on its sets.
std::optional<Theorem> by_extreme_values(const kernel::Sequent& sequent, const Closer& close);

} // namespace uriel::obligations::sets
