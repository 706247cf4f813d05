#pragma once

#include "engine/b/goals.hpp"
#include "engine/b/rules/model/rule.hpp"
#include "logic/sets/operators.hpp"

#include <vector>

namespace uriel::engine::b::rules {

/// Applies the rules to the goals that the solvers leave: theory after theory, each from its last
/// rule to its first. A goal that they close leans on them. Empty when there are no rules.
Fallback fallback_of(const std::vector<Theory>& theories, const logic::sets::IntegerBounds& bounds);

} // namespace uriel::engine::b::rules
