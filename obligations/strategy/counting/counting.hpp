// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/strategies.hpp"

// Sums and counts, argued as a person would: by what each point contributes. Every question for a
// solver is then a small one, about one point, with no sum in it.
namespace uriel::obligations {

/// For a goal that compares sums: shows that they agree, or are in order, at every point but a few,
/// or but on a few rows and columns, and then looks at those.
std::optional<Theorem> prove_point_by_point(Rounds& goal);

/// Finds which of the sequent's sums are 0, equal, in order, parts of one another or within bounds,
/// proves that point by point, and gives it to the rounds.
std::optional<Theorem> prove_by_relating_sums(Rounds& goal);

} // namespace uriel::obligations
