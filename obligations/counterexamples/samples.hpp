// Private to uriel: not installed.
#pragma once

#include "obligations/counterexamples/search.hpp"

// Testing, for strategies that guess. Nothing here is believed.
namespace uriel::obligations {

/// Up to `count` different valuations, of these names too, under which the conditions hold.
std::vector<logic::Valuation> samples_of(Terms conditions, const Terms& names, std::size_t count,
                                         std::uint64_t fuel);

/// Those of the hypotheses, in order, without which testing finds the goal false. The last are the
/// first to be let go. Nothing if it is false even with them all.
std::optional<Terms> needed_hypotheses(const Terms& hypotheses, Term goal,
                                       const std::function<bool()>& must_stop);

} // namespace uriel::obligations
