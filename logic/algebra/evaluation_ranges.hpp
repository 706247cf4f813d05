// Private to uriel: not installed.
#pragma once

#include "logic/algebra/ranges.hpp"

namespace uriel::logic {

/// As `intervals`, and for a quantifier also the bounds that its predicates' bodies give.
std::vector<Interval> intervals_to_evaluate(Term binder);

} // namespace uriel::logic
