#pragma once

#include "obligations/model/verdict.hpp"
#include "obligations/sets/counterexamples/search.hpp"
#include "obligations/sets/premises/premises.hpp"

namespace uriel::obligations::sets {

/// Values under which the premises hold and the goal fails, in B's notation. `hypotheses` are what
/// the premises were made from: the values are checked against them, and named after them.
std::optional<std::vector<NamedValue>> refute(Premises premises, const Terms& hypotheses, Term goal,
                                              const SearchOptions& options);

} // namespace uriel::obligations::sets
