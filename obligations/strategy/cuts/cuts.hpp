// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/strategies.hpp"

// Strategies that guess a stepping stone, prove it, and go on from there.
namespace uriel::obligations {

/// What a hypothesis says of neighbours, it may say of all pairs: `a[i - 1] <= a[i]` gives
/// `a[i] <= a[j]` for `i < j`. What it says of a parent and its child, it may say of the root and
/// any node. Cuts those that induction proves into a reduction that ends in `goal`'s sequent. False
/// when there are none.
bool carry_neighbours(Rounds& goal, Reduction& reduction);

/// For a goal that something exists: looks for terms that serve on sample values, and shows that
/// they always do.
std::optional<Theorem> prove_by_witnesses(Rounds& goal);

/// Induction on a stronger claim: with the hypotheses that testing shows to be idle let go, lower
/// bounds lowered, and an exact division multiplied out.
std::optional<Theorem> prove_more_generally(Rounds& goal, int rounds, int& tried);

/// For a name with a numeral as its lower bound: takes its first values one by one, and the rest,
/// if there are more than a few, by induction.
std::optional<Theorem> prove_from_first_values(Rounds& goal, int rounds);

/// For a goal `X mod D = 0` about recursive functions: finds by tests how the quotient follows from
/// those of smaller instances, and proves that by induction.
std::optional<Theorem> prove_divisibility(Rounds& goal);

} // namespace uriel::obligations
