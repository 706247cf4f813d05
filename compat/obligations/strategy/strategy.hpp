#pragma once

#include "obligations/canonical/problem.hpp"
#include "obligations/dispatch/session.hpp"
#include "obligations/verdicts/decider.hpp"
#include "obligations/verdicts/finding.hpp"

namespace uriel::obligations {

// Deprecated: a `Searcher` does this.

/// Takes all the pieces through each stage, cheapest first, so that a false piece is found before a
/// hard one has used up the time.
Finding solve(const Problem& problem, Session& session, Depth depth);

} // namespace uriel::obligations
