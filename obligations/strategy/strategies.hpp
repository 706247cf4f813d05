// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/rounds.hpp"

// Each of these proposes steps to the kernel, starting from the normal form that `goal` has. None
// is trusted: at worst it fails.
namespace uriel::obligations {

using Method = std::function<std::optional<Theorem>(Rounds&)>;

/// Splits the goal into its conjuncts, or on the condition of an `if` in it, and proves each case
/// afresh. The normaliser then settles much that instances would have had to say under a proviso.
std::optional<Theorem> prove_by_cases(Rounds& goal, int rounds, int depth);

/// The same split, down to cases that have none left, with the method for those that the first
/// rounds do not prove.
std::optional<Theorem> prove_each_case(Rounds& goal, const Method& method, int depth);

/// Names each maximum and minimum and a point that attains it, and compares each with the others'
/// points and with its own corners only. The rounds would try every point, and drown where a range
/// holds a quantifier.
std::optional<Theorem> prove_by_extrema(Rounds& goal, const Method& method);

/// Compares the goal's folds over several variables by their points, instead of taking them as
/// nests of folds. That suits an invariant whose range loses a row or a column in which nothing is.
/// `work` keeps the rounds so far for the next call.
std::optional<Theorem> prove_by_points(Rounds& goal, int rounds, std::optional<Rounds>& work);

/// Tries induction on the measures of the goal's functions, the ranges of its folds and its
/// exponents. `tried` counts the attempts.
std::optional<Theorem> prove_by_induction(Rounds& goal, int rounds, int& tried);

/// Lemmas about a recursive function that its author would take for granted: its sign, its bounds,
/// that it is monotonic or symmetric, how it treats an accumulator. Each is guessed from a pattern,
/// tested on small values, proved by induction from the `context` and the earlier ones, and then
/// cut into the open sequent, among whose hypotheses the context is.
Terms discover_lemmas(const logic::Function& function, const Terms& context, Reduction& reduction,
                      Session& session);

/// Whether the goal divides by a function's value or gives it a changed array or a remainder, of
/// which unfolding alone seldom shows enough.
bool calls_for_lemmas(Term goal);

} // namespace uriel::obligations
