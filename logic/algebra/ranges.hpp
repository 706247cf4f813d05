#pragma once

#include "logic/terms/term.hpp"

#include <vector>

namespace uriel::logic {

/// Inclusive bounds on an integer variable. An empty list leaves that side unbounded.
struct Interval {
    Terms lower;
    Terms upper;
};

/// For each variable of a binder, bounds that hold at every point that matters to it: `i < j < n`
/// also bounds `i` by `n - 2`. Bounds stand in the scope of the binder's range, and mention of its
/// variables only the earlier ones.
std::vector<Interval> intervals(Term binder);

/// Whether every variable is Boolean or bounded on both sides.
bool has_finite_range(Term binder);

} // namespace uriel::logic
