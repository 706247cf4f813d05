// Private to uriel: not installed.
#pragma once

#include "obligations/sets/counterexamples/search.hpp"

namespace uriel::obligations::sets {

/// As `find_model`, but it keeps the values and the carriers that are given.
std::optional<b::Interpretation> extend_model(const Terms& formulas, const b::Interpretation& given,
                                              const SearchOptions& options);

/// The formulas in groups that share no name but those that are `settled`. The first group has the
/// first formula, and all that have no other name.
std::vector<Terms> independent_parts(const Terms& formulas, const logic::Valuation& settled);

/// Values for a part that is independent of the goal, given those of the settled names and the
/// carriers' sizes. The answer depends on nothing else, and each thread remembers it, so the goals
/// of a group search once.
std::optional<logic::Valuation> values_for_part(const Terms& part, const b::Interpretation& model,
                                                const SearchOptions& options);

} // namespace uriel::obligations::sets
