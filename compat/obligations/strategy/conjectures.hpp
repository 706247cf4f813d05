#pragma once

#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

/// Lemmas about a recursive function that its author would take for granted: its sign, its bounds,
/// that it is monotonic or symmetric, how it treats an accumulator. Each is guessed from a pattern,
/// tested on small values, and then proved by induction from the context and the earlier ones.
Terms discover_lemmas(const logic::Function& function, const Background& background,
                      const Terms& context);

/// Whether the goal divides by a function's value or gives it a changed array or a remainder, of
/// which unfolding alone seldom shows enough.
bool calls_for_lemmas(Term goal);

} // namespace uriel::obligations
